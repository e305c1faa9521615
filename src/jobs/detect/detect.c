/* Finds the framing and the rate at which a display answers, and hands over to profile-probe.c. */

#include "jobs/detect/detect.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/detect/id-sweep.h"
#include "jobs/detect/noise.h"
#include "jobs/detect/profile-probe.h"
#include "link/engine/request.h"

#define QUEUE_KEY "mln-detect-queue"

typedef struct {
    guint8 id;
    MlnDetectFlags flags;
    GArray *probes;
    guint swept_at;    /* the connection's rate at the last sweep; 0 before the first */
    guint n_alone;     /* how many of the probes have been made alone, with the full wait */
    gboolean searched; /* the worker may be at another rate */
    guint found_at;    /* that rate */
    char *noise;       /* what the sweep heard that cannot be replies, in words; or NULL */
    GError *failure;   /* the most telling one so far */
} Search;

static void
free_search(gpointer data)
{
    Search *search = data;

    g_array_unref(search->probes);
    g_clear_error(&search->failure);
    g_free(search->noise);
    g_free(search);
}

/* The detections of one connection take turns, since one of them may change its rate. The head of
 * the queue is the one under way. */
static GQueue *
get_queue(GTask *task)
{
    GObject *connection = g_task_get_source_object(task);

    if (g_object_get_data(connection, QUEUE_KEY) == NULL)
        g_object_set_data_full(connection, QUEUE_KEY, g_queue_new(), (GDestroyNotify)g_queue_free);
    return g_object_get_data(connection, QUEUE_KEY);
}

static void take_turn(GTask *task);

/* Takes the detection. Without one, the search's failure is the result. */
static void
finish(GTask *task, MlnDetection *detection)
{
    Search *search = g_task_get_task_data(task);
    GQueue *queue = get_queue(task);

    if (search->searched)
        mln_baud_search_end(g_task_get_source_object(task),
                            detection != NULL ? search->found_at : 0);
    g_queue_pop_head(queue);
    if (!g_queue_is_empty(queue))
        take_turn(g_queue_peek_head(queue));
    if (detection != NULL)
        g_task_return_pointer(task, detection, (GDestroyNotify)mln_detection_free);
    else
        g_task_return_error(task, g_steal_pointer(&search->failure));
    g_object_unref(task);
}

/* Takes the error. */
static void
set_failure(Search *search, GError *error)
{
    g_clear_error(&search->failure);
    search->failure = error;
}

static GError *
explain_silence(MlnConnection *connection, const Search *search)
{
    const char *address = mln_connection_get_address(connection);

    if (!mln_connection_is_serial(connection))
        return g_error_new(
            MLN_ERROR, MLN_ERROR_NO_REPLY,
            _("No reply from monitor ID %u at %s, in any framing. Check that LAN "
              "control is chosen in the display's menu, or scan for its monitor ID."),
            search->id, address);
    if (search->searched)
        return g_error_new(MLN_ERROR, MLN_ERROR_NO_REPLY,
                           _("No reply from monitor ID %u on %s, at any baud rate. Try both a "
                             "straight and a crossed (null-modem) cable, or scan for its monitor "
                             "ID."),
                           search->id, address);
    return g_error_new(MLN_ERROR, MLN_ERROR_NO_REPLY,
                       _("No reply from monitor ID %u on %s, in any framing. Check the cable, and "
                         "the monitor ID and the baud rate (now %u) in the display's menu."),
                       search->id, address, mln_connection_get_baud(connection));
}

static void try_harder(GTask *task);

static void
on_probed(GObject *worker, GAsyncResult *result, gpointer data)
{
    GTask *task = data;
    Search *search = g_task_get_task_data(task);
    g_autoptr(GError) error = NULL;
    MlnDetection *detection = mln_profile_probe_finish(MLN_WORKER(worker), result, &error);
    const gboolean garbled = g_error_matches(error, MLN_ERROR, MLN_ERROR_GARBLED);
    const gboolean silent = g_error_matches(error, MLN_ERROR, MLN_ERROR_NO_REPLY);

    if (!silent)
        set_failure(search, g_steal_pointer(&error));
    if (silent || garbled)
        try_harder(task);
    else
        finish(task, detection);
}

static void
ask_alone(GTask *task, const MlnProbe *target, guint tries)
{
    const MlnProfileProbe probe = {
        .id = target->id,
        .framing = target->framing,
        .tries = tries,
    };

    mln_profile_probe_async(mln_connection_get_worker(g_task_get_source_object(task)), &probe,
                            g_task_get_cancellable(task), on_probed, task);
}

/* Lets the others that wait be asked at the present rate before any other is tried. */
static void
step_back(GTask *task)
{
    MlnConnection *connection = g_task_get_source_object(task);
    const Search *search = g_task_get_task_data(task);
    MlnDisplay *display = mln_connection_find_id(connection, search->id);
    g_autoptr(GError) silence = explain_silence(connection, search);
    GQueue *queue = get_queue(task);

    if (display != NULL && mln_display_get_profile(display) == NULL)
        mln_display_note_contact(display, silence);
    g_queue_push_tail(queue, g_queue_pop_head(queue));
    take_turn(g_queue_peek_head(queue));
}

static void
on_swept(GObject *connection, GAsyncResult *result, gpointer data)
{
    GTask *task = data;
    Search *search = g_task_get_task_data(task);
    GError *error = NULL;
    g_autoptr(MlnSweep) sweep = (search->searched ? mln_baud_search_finish : mln_sweep_finish)(
        MLN_CONNECTION(connection), result, &error);

    if (sweep != NULL && search->noise == NULL && !search->searched && sweep->heard->len == 0 &&
        sweep->noise->len > 0 && !mln_noise_may_be_replies(sweep->noise))
        search->noise =
            mln_noise_describe(sweep->noise, mln_connection_get_address(MLN_CONNECTION(connection)),
                               mln_connection_is_serial(MLN_CONNECTION(connection)));
    if (sweep == NULL) {
        set_failure(search, error);
        finish(task, NULL);
    } else if (sweep->heard->len > 0) {
        search->found_at = sweep->baud;
        ask_alone(task, &g_array_index(sweep->heard, MlnProbe, 0), MLN_TRIES);
    } else if (search->searched || g_queue_get_length(get_queue(task)) == 1) {
        try_harder(task);
    } else {
        step_back(task);
    }
}

/* The sweep's reply may have been lost or damaged, or the display may need a longer pause between
 * framings. So each is tried alone, and after that the other rates. */
static void
try_harder(GTask *task)
{
    MlnConnection *connection = g_task_get_source_object(task);
    Search *search = g_task_get_task_data(task);
    const gboolean patient = (search->flags & MLN_DETECT_BACKGROUND) == 0 && !search->searched;

    if (patient && search->n_alone < search->probes->len) {
        ask_alone(task, &g_array_index(search->probes, MlnProbe, search->n_alone++), 1);
    } else if (patient && mln_baud_search_is_allowed(connection, search->id)) {
        search->searched = TRUE;
        mln_baud_search_async(connection, search->probes, g_task_get_cancellable(task), on_swept,
                              task);
    } else {
        if (search->noise != NULL)
            set_failure(search, g_error_new_literal(MLN_ERROR, MLN_ERROR_GARBLED, search->noise));
        else if (search->failure == NULL)
            set_failure(search, explain_silence(connection, search));
        finish(task, NULL);
    }
}

static void
take_turn(GTask *task)
{
    MlnConnection *connection = g_task_get_source_object(task);
    Search *search = g_task_get_task_data(task);

    if (search->swept_at == mln_connection_get_baud(connection)) {
        try_harder(task);
        return;
    }
    search->swept_at = mln_connection_get_baud(connection);
    mln_sweep_async(connection, search->probes, &(MlnSweepOptions){.until_heard = TRUE},
                    g_task_get_cancellable(task), on_swept, task);
}

MlnConnection *
mln_detect_dup_connection(MlnSite *site, const char *address, const MlnLinkOptions *options,
                          GError **error)
{
    MlnConnection *own = site != NULL ? mln_site_find_connection(site, address) : NULL;

    return own != NULL ? g_object_ref(own) : mln_connection_new(address, options, error);
}

void
mln_detect_async(MlnConnection *connection, guint8 id, MlnDetectFlags flags,
                 GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(connection, cancellable, callback, data);
    Search *search = g_new(Search, 1);

    *search = (Search){.id = id, .flags = flags, .probes = mln_probes_new(id, id)};
    g_task_set_task_data(task, search, free_search);
    g_task_set_check_cancellable(task, FALSE);
    if (id == MLN_ID_BROADCAST) {
        g_task_return_new_error(task, MLN_ERROR, MLN_ERROR_INVALID,
                                _("Monitor ID 0 and groups never reply, so their profile cannot "
                                  "be detected. Name the profile."));
        g_object_unref(task);
        return;
    }
    g_queue_push_tail(get_queue(task), task);
    if (g_queue_get_length(get_queue(task)) == 1)
        take_turn(task);
}

MlnDetection *
mln_detect_finish(MlnConnection *connection, GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

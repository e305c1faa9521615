#include "jobs/scan/scan-connection.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/detect/id-sweep.h"
#include "jobs/detect/noise.h"
#include "jobs/scan/probe-rounds.h"
#include "link/engine/request.h"

/* Most chains are numbered from 1, so the first IDs are swept by themselves, for early results. */
#define HEAD_IDS 16
/* So many are tried at each other baud rate. */
#define RATE_IDS 4
/* Garble at more IDs than this is noise, or a device that speaks something else. */
#define SHARED_IDS_MAX 8
/* An ID that nobody is likely to give, and long enough to hear a gateway's heartbeat. */
#define CONTROL_ID 243
#define CONTROL_LISTEN_MS 1200
#define SICP_FRAMINGS (1U << MLN_FRAMING_SICP | 1U << MLN_FRAMING_SICP_GROUP)

typedef enum {
    STAGE_HEAD,
    STAGE_REST,
    STAGE_NEIGHBORS, /* once more beside each find, in case a reply was lost */
    STAGE_RATES,
    STAGE_END,
} Stage;

/* Garbled bytes mean a shared monitor ID only if they stay away when nobody is addressed. */
typedef enum {
    GARBLE_NONE,
    GARBLE_UNTESTED,
    GARBLE_OF_IDS,
    GARBLE_OF_LINE,
} Garble;

typedef struct {
    MlnScanOptions options;
    gboolean in_range, ids_given;
    const MlnChainEvents *events;
    gpointer caller;

    Stage stage;      /* the next one */
    GQueue sweeps;    /* arrays of MlnProbe */
    GArray *alone;    /* MlnProfileProbe */
    guint n_probed;   /* of the first two stages */
    gboolean counted; /* the sweep under way belongs to those */
    guint trial_baud; /* the worker's rate until a find confirms it; else 0 */
    gboolean searched;

    guint8 settled[MLN_ID_MAX + 1]; /* the framings in which each ID need not be asked again */
    gboolean repeated[MLN_ID_MAX + 1];
    guint highest_found;
    MlnScanResult *last; /* the latest find, or NULL */
    gboolean rounds_due; /* a sweep has added to `alone` */

    GByteArray *noise; /* the latest bytes that were no reply, or NULL */
    Garble garble;
    GPtrArray *shared; /* MlnScanResult, kept back until it is clear that they are not noise */
} Chain;

static void
clear_probe(gpointer data)
{
    g_clear_pointer(&((MlnProfileProbe *)data)->ranking, mln_profile_ranking_free);
}

static void
free_chain(gpointer data)
{
    Chain *chain = data;

    g_queue_clear_full(&chain->sweeps, (GDestroyNotify)g_array_unref);
    g_array_unref(chain->alone);
    g_ptr_array_unref(chain->shared);
    g_clear_object(&chain->last);
    g_clear_pointer(&chain->noise, g_byte_array_unref);
    g_free(chain);
}

/* A line that carries nothing but noise is a failure. Beside displays, noise is worth a remark. */
static GError *
report_noise(MlnConnection *connection, const Chain *chain)
{
    const gboolean of_line = chain->garble == GARBLE_OF_LINE;

    if (chain->noise == NULL || (!of_line && (chain->last != NULL || chain->shared->len > 0)))
        return NULL;

    g_autofree char *text = mln_noise_describe(chain->noise, mln_connection_get_address(connection),
                                               mln_connection_is_serial(connection));

    if (of_line && chain->last == NULL && !chain->in_range)
        return g_error_new_literal(MLN_ERROR, MLN_ERROR_GARBLED, text);
    chain->events->overheard(chain->caller, text);
    return NULL;
}

/* Takes the error. */
static void
finish(GTask *task, GError *error)
{
    MlnConnection *connection = g_task_get_source_object(task);
    const Chain *chain = g_task_get_task_data(task);

    for (guint i = 0; chain->shared->len <= SHARED_IDS_MAX && i < chain->shared->len; i++)
        chain->events->found(chain->caller, chain->shared->pdata[i]);
    if (error == NULL)
        error = report_noise(connection, chain);
    if (chain->trial_baud != 0)
        mln_baud_search_end(connection, 0);
    mln_connection_release(connection);
    if (error != NULL)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
    g_object_unref(task);
}

static void
count_probe(Chain *chain)
{
    const guint total = (chain->options.last_id - chain->options.first_id + 1) * MLN_N_FRAMINGS;

    chain->n_probed++;
    chain->events->progressed(chain->caller, (double)MIN(chain->n_probed, total) / total);
}

static void
on_probe_sent(gpointer task)
{
    Chain *chain = g_task_get_task_data(task);

    if (chain->counted)
        count_probe(chain);
}

static gboolean
is_settled(const Chain *chain, guint id, MlnFraming framing)
{
    return (chain->settled[id] & (1U << framing)) != 0;
}

static void
ask_alone(Chain *chain, const GArray *probes, guint tries)
{
    for (guint i = 0; i < probes->len; i++) {
        const MlnProbe *probe = &g_array_index(probes, MlnProbe, i);
        const MlnProfileProbe alone = {
            .id = probe->id,
            .framing = probe->framing,
            .tries = tries,
            .power_code = probe->power_code,
        };

        g_array_append_val(chain->alone, alone);
    }
}

static void proceed(GTask *task);

static void
take_find(GTask *task, MlnDetection *detection, MlnFraming framing)
{
    MlnConnection *connection = g_task_get_source_object(task);
    Chain *chain = g_task_get_task_data(task);

    if (chain->trial_baud != 0)
        mln_baud_search_end(connection, chain->trial_baud);
    chain->trial_baud = 0;
    chain->settled[detection->id] |= framing == MLN_FRAMING_A6 ? 1U << framing : SICP_FRAMINGS;
    chain->highest_found = MAX(chain->highest_found, detection->id);
    g_clear_object(&chain->last);
    chain->last = mln_scan_result_new(connection, detection, chain->in_range);
    chain->events->found(chain->caller, chain->last);
}

static void
take_garble(GTask *task, guint8 id)
{
    Chain *chain = g_task_get_task_data(task);

    if (chain->garble == GARBLE_OF_LINE)
        return;
    chain->settled[id] = G_MAXUINT8;
    if (chain->in_range && chain->highest_found == 0)
        return;
    chain->garble = MAX(chain->garble, GARBLE_UNTESTED);

    GError *error = g_error_new(
        MLN_ERROR, MLN_ERROR_GARBLED,
        _("The replies of monitor ID %u are garbled, so two displays probably share it. "
          "Give each its own ID in its menu."),
        id);

    g_ptr_array_add(chain->shared,
                    mln_scan_result_new(g_task_get_source_object(task),
                                        mln_detection_new(id, error), chain->in_range));
}

static void
on_probed(GObject *worker, GAsyncResult *result, gpointer data)
{
    GTask *task = data;
    Chain *chain = g_task_get_task_data(task);
    const MlnProfileProbe asked = g_array_index(chain->alone, MlnProfileProbe, 0);
    g_autoptr(GError) error = NULL;
    MlnDetection *detection = mln_profile_probe_finish(MLN_WORKER(worker), result, &error);

    g_array_remove_index(chain->alone, 0);
    if (chain->options.thorough)
        count_probe(chain);
    if (detection != NULL) {
        take_find(task, detection, asked.framing);
    } else if (g_error_matches(error, MLN_ERROR, MLN_ERROR_GARBLED)) {
        take_garble(task, asked.id);
    } else if (!g_error_matches(error, MLN_ERROR, MLN_ERROR_NO_REPLY)) {
        finish(task, g_steal_pointer(&error));
        return;
    }
    proceed(task);
}

/* Garbled bytes do not say whose they are, so the suspects are halved until one is left. */
static void
narrow_down(Chain *chain, const GArray *suspects)
{
    const guint bounds[] = {suspects->len, suspects->len / 2, 0};

    if (suspects->len <= 1) {
        ask_alone(chain, suspects, 1);
        return;
    }
    for (guint i = 1; i < G_N_ELEMENTS(bounds); i++) {
        GArray *half = g_array_new(FALSE, FALSE, sizeof(MlnProbe));

        g_array_append_vals(half, &g_array_index(suspects, MlnProbe, bounds[i]),
                            bounds[i - 1] - bounds[i]);
        g_queue_push_head(&chain->sweeps, half);
    }
}

static void
take_noise(Chain *chain, const MlnSweep *sweep)
{
    if (sweep->noise->len == 0)
        return;
    g_clear_pointer(&chain->noise, g_byte_array_unref);
    chain->noise = g_byte_array_ref(sweep->noise);
}

static void
on_swept(GObject *connection, GAsyncResult *result, gpointer data)
{
    GTask *task = data;
    Chain *chain = g_task_get_task_data(task);
    GError *error = NULL;
    g_autoptr(MlnSweep) sweep = mln_sweep_finish(MLN_CONNECTION(connection), result, &error);

    if (sweep == NULL) {
        finish(task, error);
        return;
    }
    chain->counted = FALSE;
    ask_alone(chain, sweep->heard, MLN_TRIES);
    chain->rounds_due = sweep->heard->len > 1;
    take_noise(chain, sweep);
    if (sweep->suspects->len > 0 && chain->garble != GARBLE_OF_LINE &&
        (!chain->in_range || chain->highest_found > 0 || sweep->heard->len > 0)) {
        chain->garble = MAX(chain->garble, GARBLE_UNTESTED);
        narrow_down(chain, sweep->suspects);
    }
    proceed(task);
}

static void
on_rates_searched(GObject *connection, GAsyncResult *result, gpointer data)
{
    GTask *task = data;
    Chain *chain = g_task_get_task_data(task);
    GError *error = NULL;
    g_autoptr(MlnSweep) sweep = mln_baud_search_finish(MLN_CONNECTION(connection), result, &error);

    if (sweep == NULL || sweep->baud == 0) {
        mln_baud_search_end(MLN_CONNECTION(connection), 0);
        finish(task, error);
        return;
    }
    chain->trial_baud = sweep->baud;
    chain->stage = STAGE_HEAD;
    chain->n_probed = 0;
    memset(chain->repeated, 0, sizeof chain->repeated);
    proceed(task);
}

static void
plan_ids(Chain *chain, guint first, guint last)
{
    for (guint id = first; chain->options.thorough && id <= last; id++) {
        g_autoptr(GArray) probes = mln_probes_new(id, id);

        ask_alone(chain, probes, 1);
    }
    if (!chain->options.thorough)
        g_queue_push_tail(&chain->sweeps, mln_probes_new(first, last));
    chain->counted = !chain->options.thorough;
}

/* Returns whether there are any. */
static gboolean
plan_neighbors(Chain *chain)
{
    g_autoptr(GArray) all = mln_probes_new(chain->options.first_id, chain->options.last_id);
    GArray *probes = g_array_new(FALSE, FALSE, sizeof(MlnProbe));

    for (guint i = 0; i < all->len; i++) {
        const MlnProbe probe = g_array_index(all, MlnProbe, i);

        if (chain->settled[probe.id] == 0 && !chain->repeated[probe.id] &&
            (probe.id == chain->options.first_id || chain->settled[probe.id - 1] != 0 ||
             (probe.id < MLN_ID_MAX && chain->settled[probe.id + 1] != 0)))
            g_array_append_val(probes, probe);
    }
    for (guint i = 0; i < probes->len; i++)
        chain->repeated[g_array_index(probes, MlnProbe, i).id] = TRUE;
    g_queue_push_tail(&chain->sweeps, probes);
    return probes->len > 0;
}

/* Returns whether it has started something that calls proceed() when it is done. */
static gboolean
begin_stage(GTask *task)
{
    MlnConnection *connection = g_task_get_source_object(task);
    Chain *chain = g_task_get_task_data(task);
    const guint first = chain->options.first_id;
    const guint last = chain->options.last_id;
    const Stage stage = chain->stage++;

    if (stage == STAGE_HEAD) {
        plan_ids(chain, first, MIN(first + HEAD_IDS - 1, last));
    } else if (stage == STAGE_REST) {
        if (!chain->in_range || chain->ids_given || chain->highest_found > first)
            plan_ids(chain, first + HEAD_IDS, last);
    } else if (stage == STAGE_NEIGHBORS) {
        if (plan_neighbors(chain))
            chain->stage = STAGE_NEIGHBORS;
    } else if (chain->highest_found == 0 && chain->shared->len == 0 && !chain->searched &&
               mln_baud_search_is_allowed(connection, MLN_ID_BROADCAST)) {
        g_autoptr(GArray) probes = mln_probes_new(first, MIN(first + RATE_IDS - 1, last));

        chain->searched = TRUE;
        mln_baud_search_async(connection, probes, g_task_get_cancellable(task), on_rates_searched,
                              task);
        return TRUE;
    }
    return FALSE;
}

static const MlnDetection *
get_neighbor(const Chain *chain)
{
    return chain->last != NULL ? mln_scan_result_get_detection(chain->last) : NULL;
}

static void
on_rounds_ended(GObject *connection, GAsyncResult *result, gpointer task)
{
    GError *error = NULL;

    if (mln_probe_rounds_finish(MLN_CONNECTION(connection), result, &error))
        proceed(task);
    else
        finish(task, error);
}

static void
start_rounds(GTask *task)
{
    Chain *chain = g_task_get_task_data(task);

    chain->rounds_due = FALSE;
    for (guint i = 0; i < chain->alone->len; i++)
        g_array_index(chain->alone, MlnProfileProbe, i).neighbor = get_neighbor(chain);
    mln_probe_rounds_async(g_task_get_source_object(task), chain->alone,
                           g_task_get_cancellable(task), on_rounds_ended, task);
}

static void
on_garble_tested(GObject *connection, GAsyncResult *result, gpointer task)
{
    Chain *chain = g_task_get_task_data(task);
    GError *error = NULL;
    g_autoptr(MlnSweep) sweep = mln_sweep_finish(MLN_CONNECTION(connection), result, &error);

    if (sweep == NULL) {
        finish(task, error);
        return;
    }
    take_noise(chain, sweep);
    chain->garble = GARBLE_OF_IDS;
    if ((sweep->noise->len > 0 && sweep->heard->len == 0) ||
        (chain->noise != NULL && mln_noise_is_text(chain->noise))) {
        chain->garble = GARBLE_OF_LINE;
        g_queue_clear_full(&chain->sweeps, (GDestroyNotify)g_array_unref);
        g_ptr_array_set_size(chain->shared, 0);
    }
    proceed(task);
}

static void
start_garble_test(GTask *task)
{
    const Chain *chain = g_task_get_task_data(task);
    g_autoptr(GArray) probes = mln_probes_new(CONTROL_ID, CONTROL_ID);

    mln_sweep_async(g_task_get_source_object(task), probes,
                    &(MlnSweepOptions){.baud = chain->trial_baud, .listen_ms = CONTROL_LISTEN_MS},
                    g_task_get_cancellable(task), on_garble_tested, task);
}

/* These two return whether there was anything left to ask. */

static gboolean
start_profile_probe(GTask *task)
{
    Chain *chain = g_task_get_task_data(task);
    MlnProfileProbe *probe = &g_array_index(chain->alone, MlnProfileProbe, 0);

    if (is_settled(chain, probe->id, probe->framing)) {
        g_array_remove_index(chain->alone, 0);
        return FALSE;
    }
    probe->neighbor = get_neighbor(chain);
    mln_profile_probe_async(mln_connection_get_worker(g_task_get_source_object(task)), probe,
                            g_task_get_cancellable(task), on_probed, task);
    probe->ranking = NULL;
    return TRUE;
}

static gboolean
start_sweep(GTask *task)
{
    Chain *chain = g_task_get_task_data(task);
    g_autoptr(GArray) probes = g_queue_pop_head(&chain->sweeps);

    for (guint i = probes->len; i-- > 0;) {
        const MlnProbe *probe = &g_array_index(probes, MlnProbe, i);

        if (is_settled(chain, probe->id, probe->framing))
            g_array_remove_index(probes, i);
    }
    if (probes->len > 0)
        mln_sweep_async(g_task_get_source_object(task), probes,
                        &(MlnSweepOptions){.baud = chain->trial_baud, .sent = on_probe_sent},
                        g_task_get_cancellable(task), on_swept, task);
    return probes->len > 0;
}

static void
proceed(GTask *task)
{
    const Chain *chain = g_task_get_task_data(task);
    gboolean started = FALSE;

    if (chain->shared->len > SHARED_IDS_MAX) {
        finish(task, g_error_new(MLN_ERROR, MLN_ERROR_GARBLED,
                                 _("%s answers every monitor ID with bytes that are no display's "
                                   "reply. Check what is connected there, and the baud rate."),
                                 mln_connection_get_address(g_task_get_source_object(task))));
        return;
    }
    if (chain->garble == GARBLE_UNTESTED) {
        start_garble_test(task);
        return;
    }
    /* A baud rate on trial is first confirmed by one display alone. */
    if (chain->rounds_due && chain->trial_baud == 0) {
        start_rounds(task);
        return;
    }
    while (!started) {
        if (chain->alone->len > 0) {
            started = start_profile_probe(task);
        } else if (chain->sweeps.length > 0) {
            started = start_sweep(task);
        } else if (chain->stage < STAGE_END) {
            started = begin_stage(task);
        } else {
            finish(task, NULL);
            return;
        }
    }
}

void
mln_chain_scan_async(MlnConnection *connection, const MlnScanOptions *options, gboolean in_range,
                     const MlnChainEvents *events, GCancellable *cancellable,
                     GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(connection, cancellable, callback, data);
    Chain *chain = g_new(Chain, 1);

    *chain = (Chain){
        .options = *options,
        .in_range = in_range,
        .ids_given = options->first_id != 0,
        .events = events,
        .caller = data,
        .alone = g_array_new(FALSE, FALSE, sizeof(MlnProfileProbe)),
        .shared = g_ptr_array_new_with_free_func(g_object_unref),
    };
    if (!chain->ids_given) {
        chain->options.first_id = 1;
        chain->options.last_id = MLN_ID_MAX;
    }
    g_array_set_clear_func(chain->alone, clear_probe);
    g_task_set_task_data(task, chain, free_chain);
    mln_connection_hold(connection);
    proceed(task);
}

gboolean
mln_chain_scan_finish(MlnConnection *connection, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

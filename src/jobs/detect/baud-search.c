/* Finding the baud rate of a serial port. Only the worker's rate changes during the search, so that
 * no wrong one is ever saved. */

#include "jobs/detect/id-sweep.h"

#include "site/display/display.h"

/* The likeliest first. */
static const guint rates[] = {9600, 115200, 19200, 38400, 57600, 4800, 2400, 1200};

typedef struct {
    GArray *probes;
    guint at;
} Search;

guint
mln_connection_get_baud(MlnConnection *connection)
{
    const guint baud = mln_connection_get_options(connection)->baud;

    return baud != 0 ? baud : MLN_DEFAULT_BAUD;
}

gboolean
mln_baud_search_is_allowed(MlnConnection *connection, guint asked_id)
{
    for (guint i = 0; i < mln_connection_get_n_displays(connection); i++) {
        MlnDisplay *display = mln_connection_get_display(connection, i);

        if (mln_display_get_id(display) != asked_id && !mln_display_is_broadcast(display) &&
            mln_display_get_state(display) != MLN_STATE_NO_REPLY)
            return FALSE;
    }
    return mln_connection_is_serial(connection);
}

static void
free_search(gpointer data)
{
    g_array_unref(((Search *)data)->probes);
    g_free(data);
}

/* FALSE if there is no rate left. */
static gboolean
skip_own_rate(MlnConnection *connection, Search *search)
{
    if (search->at < G_N_ELEMENTS(rates) &&
        rates[search->at] == mln_connection_get_baud(connection))
        search->at++;
    return search->at < G_N_ELEMENTS(rates);
}

static void try_rate(GTask *task);

static void
on_swept(GObject *connection, GAsyncResult *result, gpointer data)
{
    GTask *task = data;
    Search *search = g_task_get_task_data(task);
    GError *error = NULL;
    g_autoptr(MlnSweep) sweep = mln_sweep_finish(MLN_CONNECTION(connection), result, &error);
    const guint baud = rates[search->at++];

    if (sweep == NULL) {
        g_task_return_error(task, error);
    } else if (sweep->heard->len == 0 && skip_own_rate(MLN_CONNECTION(connection), search)) {
        try_rate(task);
        return;
    } else {
        sweep->baud = sweep->heard->len > 0 ? baud : 0;
        g_task_return_pointer(task, g_steal_pointer(&sweep), (GDestroyNotify)mln_sweep_free);
    }
    g_object_unref(task);
}

static void
try_rate(GTask *task)
{
    MlnConnection *connection = g_task_get_source_object(task);
    const Search *search = g_task_get_task_data(task);
    MlnLinkOptions options = *mln_connection_get_options(connection);

    options.baud = rates[search->at];
    mln_worker_set_options(mln_connection_get_worker(connection), &options);
    mln_sweep_async(connection, search->probes,
                    &(MlnSweepOptions){.baud = options.baud, .until_heard = TRUE},
                    g_task_get_cancellable(task), on_swept, task);
}

void
mln_baud_search_async(MlnConnection *connection, GArray *probes, GCancellable *cancellable,
                      GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(connection, cancellable, callback, data);
    Search *search = g_new(Search, 1);

    *search = (Search){.probes = g_array_ref(probes)};
    g_task_set_task_data(task, search, free_search);
    mln_connection_hold(connection);
    skip_own_rate(connection, search);
    try_rate(task);
}

MlnSweep *
mln_baud_search_finish(MlnConnection *connection, GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

void
mln_baud_search_end(MlnConnection *connection, guint baud)
{
    MlnLinkOptions options = *mln_connection_get_options(connection);
    g_autofree char *address = g_strdup(mln_connection_get_address(connection));

    if (baud != 0) {
        options.baud = baud;
        mln_connection_configure(connection, address, &options, NULL);
    } else {
        mln_worker_set_options(mln_connection_get_worker(connection), &options);
    }
    mln_connection_release(connection);
}

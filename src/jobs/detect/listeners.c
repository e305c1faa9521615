#include "jobs/detect/listeners.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/detect/id-sweep.h"
#include "protocol/field.h"
#include "site/display/display-edition.h"

#define SWEEPS_MAX 2

typedef struct {
    MlnJobItem *item;
    guint epoch;
    MlnFraming framing;
    guint n_sweeps;
    GByteArray *ids;
} Search;

gboolean
mln_job_item_needs_listeners(MlnJobItem *item)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const MlnValues *intent = mln_job_item_get_values(item);

    if (!mln_display_is_broadcast(display) ||
        mln_job_get_kind(mln_job_item_get_job(item)) == MLN_JOB_READS)
        return FALSE;

    g_autoptr(MlnValues) writable = mln_values_new();

    /* A preset may hold settings that this profile lacks. */
    for (guint i = 0; i < mln_values_get_size(intent); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(display, mln_values_get_name_at(intent, i));
        const char *text = mln_values_get_at(intent, i);
        g_autofree char *checked = setting != NULL && setting->writable
                                       ? mln_field_check(setting->field, text, NULL)
                                       : NULL;

        if (checked != NULL || (setting != NULL && setting->action))
            mln_values_set(writable, setting->name, checked != NULL ? checked : text);
    }
    return mln_display_needs_listeners(display, writable);
}

/* Takes the error. A dry run does without a link. */
static void
finish(Search *search, GError *error)
{
    MlnJobItem *item = search->item;
    const MlnWriteFlags flags = mln_job_get_write_flags(mln_job_item_get_job(item));

    g_byte_array_unref(search->ids);
    g_free(search);
    if ((flags & MLN_WRITE_DRY_RUN) != 0 && mln_error_is_silence(error))
        g_clear_error(&error);
    if (error != NULL)
        mln_job_item_complete(item, error);
    else
        mln_job_item_begin(item);
}

static void sweep(Search *search);

static void
on_swept(GObject *connection, GAsyncResult *result, gpointer data)
{
    Search *search = data;
    MlnDisplay *display = mln_job_item_get_display(search->item);
    GError *error = NULL;
    g_autoptr(MlnSweep) found = mln_sweep_finish(MLN_CONNECTION(connection), result, &error);

    if (found == NULL || !mln_display_check_epoch(display, search->epoch, &error)) {
        finish(search, error);
        return;
    }
    for (guint i = 0; i < found->heard->len; i++) {
        const MlnProbe *probe = &g_array_index(found->heard, MlnProbe, i);

        if (probe->framing == search->framing)
            g_byte_array_append(search->ids, &probe->id, 1);
    }
    /* Garbled bytes may be the reply of a display that must not get the broadcast. */
    if (found->suspects->len > 0 && search->n_sweeps < SWEEPS_MAX) {
        sweep(search);
        return;
    }
    if (found->suspects->len > 0)
        error = g_error_new(MLN_ERROR, MLN_ERROR_GARBLED,
                            _("Garbled replies hide which displays would hear this broadcast, and "
                              "it depends on their protocol versions. List them in the site, or "
                              "choose them by their own monitor IDs."));
    else if (search->ids->len > 0)
        mln_display_set_listeners(display, search->ids->data, search->ids->len);
    finish(search, error);
}

static void
sweep(Search *search)
{
    g_autoptr(GArray) probes = g_array_new(FALSE, FALSE, sizeof(MlnProbe));

    for (guint id = 1; id <= MLN_ID_MAX; id++)
        g_array_append_vals(probes, &(MlnProbe){.id = id, .framing = search->framing}, 1);
    search->n_sweeps++;
    mln_sweep_async(mln_display_get_connection(mln_job_item_get_display(search->item)), probes,
                    &(MlnSweepOptions){0}, mln_job_item_get_cancellable(search->item), on_swept,
                    search);
}

void
mln_job_item_begin_with_listeners(MlnJobItem *item)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    Search *search = g_new(Search, 1);

    *search = (Search){
        .item = item,
        .epoch = mln_display_get_epoch(display),
        .framing = mln_display_get_profile(display)->framing,
        .ids = g_byte_array_new(),
    };
    sweep(search);
}

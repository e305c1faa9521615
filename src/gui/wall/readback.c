#include "gui/wall/readback.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/wall/layout-undo.h"
#include "jobs/wall/wall-readback.h"

#define NOTES_SHOWN_MAX 6

typedef struct {
    MlnWindow *window;
    MlnWall *wall;
    MlnWallReadback *survey;
} Reading;

static void
conclude(gboolean adopt, gpointer data)
{
    g_autofree Reading *self = data;

    if (adopt) {
        mln_layout_undo_remember(self->wall);
        mln_wall_readback_apply(self->survey, self->wall);
        mln_window_toast(self->window, _("The layout was read from the displays"));
    }
    g_clear_pointer(&self->survey, mln_wall_readback_free);
    g_object_unref(self->wall);
    g_object_unref(self->window);
}

static void
ask_despite_notes(Reading *self)
{
    const GPtrArray *notes = self->survey->notes;
    const guint shown = MIN(notes->len, NOTES_SHOWN_MAX);
    g_autofree char *heading =
        g_strdup_printf(_("Use This Wall of %u × %u?"), self->survey->columns, self->survey->rows);
    g_autoptr(GString) body = g_string_new(NULL);

    for (guint i = 0; i < shown; i++)
        g_string_append_printf(body, "%s%s", i > 0 ? "\n\n" : "", (const char *)notes->pdata[i]);
    if (shown < notes->len) {
        g_string_append(body, "\n\n");
        g_string_append_printf(body,
                               ngettext("There is %u more finding.", "There are %u more findings.",
                                        notes->len - shown),
                               notes->len - shown);
    }
    mln_confirm(GTK_WINDOW(self->window), heading, body->str, _("_Use Layout"), conclude, self);
}

static gboolean
was_cancelled(MlnJob *job)
{
    return g_cancellable_is_cancelled(mln_job_item_get_cancellable(mln_job_get_item(job, 0)));
}

static void
on_read(GObject *job, GAsyncResult *result, gpointer data)
{
    Reading *self = data;
    g_autoptr(GError) error = NULL;

    self->survey = mln_wall_readback_new(MLN_JOB(job), &error);
    if (was_cancelled(MLN_JOB(job)) || !gtk_widget_get_realized(GTK_WIDGET(self->window))) {
        conclude(FALSE, self);
    } else if (self->survey == NULL) {
        mln_alert(GTK_WINDOW(self->window), _("No Wall Found"), error->message);
        conclude(FALSE, self);
    } else if (self->survey->notes->len > 0) {
        ask_despite_notes(self);
    } else {
        conclude(TRUE, self);
    }
}

void
mln_wall_read_back(MlnWindow *window, MlnWall *wall, const GPtrArray *displays)
{
    g_autoptr(MlnJob) job = mln_wall_readback_job_new(displays);
    Reading *self = g_new(Reading, 1);

    *self = (Reading){g_object_ref(window), g_object_ref(wall), NULL};
    mln_job_run_async(job, on_read, self);
    mln_window_watch_job(window, job);
}

#include "gui/wall/readback.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/common/form-dialog.h"
#include "gui/jobs/job-runner.h"
#include "gui/wall/layout-undo.h"
#include "jobs/wall/wall-readback.h"

#define WALL_KEY "mln-wall"
#define NOTES_SHOWN_MAX 6

typedef struct {
    MlnWindow *window;
    MlnWall *wall;
    MlnWallReadback *readback;
} Question;

static void
conclude(gboolean adopt, gpointer data)
{
    Question *self = data;

    /* The wall may have been removed meanwhile, and an undo is to bring it back as it was. */
    if (adopt && mln_form_check_in_site(self->window, self->wall, NULL)) {
        mln_layout_undo_remember(self->wall);
        mln_wall_readback_apply(self->readback, self->wall);
        mln_window_toast(self->window, _("The layout was read from the displays"));
    }
    g_clear_pointer(&self->readback, mln_wall_readback_free);
    g_object_unref(self->wall);
    g_free(self);
}

static void
ask_despite_notes(Question *self)
{
    const GPtrArray *notes = self->readback->notes;
    const guint shown = MIN(notes->len, NOTES_SHOWN_MAX);
    g_autofree char *heading = g_strdup_printf(_("Use This Wall of %u × %u?"),
                                               self->readback->columns, self->readback->rows);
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

static void
on_read(MlnWindow *window, MlnJob *job)
{
    MlnWall *wall = g_object_get_data(G_OBJECT(job), WALL_KEY);
    const MlnWallLayout *layout = mln_wall_readback_find_layout(wall);

    if (layout != NULL) {
        g_autofree char *text = mln_wall_readback_explain_layout(layout);

        mln_alert(GTK_WINDOW(window), _("The Wall Is Split"), text);
        return;
    }

    g_autoptr(GError) error = NULL;
    MlnWallReadback *readback = mln_wall_readback_new(job, mln_wall_get_rotation(wall), &error);

    if (readback == NULL) {
        mln_alert(GTK_WINDOW(window), _("No Wall Found"), error->message);
        return;
    }

    Question *self = g_new(Question, 1);

    *self = (Question){window, g_object_ref(wall), readback};
    if (readback->notes->len > 0)
        ask_despite_notes(self);
    else
        conclude(TRUE, self);
}

void
mln_wall_read_back(MlnWindow *window, MlnWall *wall, const GPtrArray *displays)
{
    g_autoptr(MlnJob) job = mln_wall_readback_job_new(displays);

    g_object_set_data_full(G_OBJECT(job), WALL_KEY, g_object_ref(wall), g_object_unref);
    g_signal_connect_swapped(job, "completed", G_CALLBACK(on_read), window);
    mln_window_run_job(window, job);
}

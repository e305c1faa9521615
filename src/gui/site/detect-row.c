#include "gui/site/detect-row.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "jobs/detect/detect.h"
#include "protocol/profile/catalog.h"

struct _MlnDetectRow {
    AdwActionRow parent_instance;
    GtkButton *button;
    GtkWidget *spinner;
    MlnConnectionForm *link;   /* lives while the row is mapped */
    GCancellable *cancellable; /* while it runs */
};

G_DEFINE_FINAL_TYPE(MlnDetectRow, mln_detect_row, ADW_TYPE_ACTION_ROW)

static guint asked_signal, detected_signal;

static void
show(MlnDetectRow *self, const char *text)
{
    const gboolean running = self->cancellable != NULL;

    adw_action_row_set_subtitle(ADW_ACTION_ROW(self), text);
    gtk_widget_set_visible(self->spinner, running);
    mln_button_set_label(self->button, running ? _("S_top") : _("De_tect"));
}

static void
stop(MlnDetectRow *self)
{
    g_cancellable_cancel(self->cancellable);
    g_clear_object(&self->cancellable);
}

static void
on_clicked(MlnDetectRow *self)
{
    if (self->cancellable == NULL) {
        g_signal_emit(self, asked_signal, 0);
        return;
    }
    stop(self);
    show(self, _("Stopped."));
}

/* The form lists profiles by their titles, so these are named here, not as in the error. */
static char *
describe(const MlnDetection *detection)
{
    if (detection->profile != NULL)
        return g_strdup_printf(_("Found: %s"), detection->model != NULL
                                                   ? detection->model
                                                   : mln_catalog_get_title(detection->profile));
    if (detection->unknown)
        return mln_detection_dup_misfit(detection);

    GString *text = g_string_new(
        detection->awake ? _("The replies fit these profiles alike. Choose one:")
                         : _("Standby hides the profile. Switch the display on, or choose one:"));

    for (guint i = 0; i < detection->candidates->len; i++)
        g_string_append_printf(text, "\n• %s",
                               mln_catalog_get_title(detection->candidates->pdata[i]));
    return g_string_free(text, FALSE);
}

/* A list of candidates or an error takes several lines. */
static void
fit_dialog(MlnDetectRow *self)
{
    GtkRoot *dialog = gtk_widget_get_root(GTK_WIDGET(self));
    int width = 0;
    int height = 0;

    gtk_window_get_default_size(GTK_WINDOW(dialog), &width, &height);
    gtk_window_set_default_size(GTK_WINDOW(dialog), width, -1);
}

static void
on_detected(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(MlnDetectRow) self = data;
    MlnConnection *connection = MLN_CONNECTION(source);
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnDetection) detection = mln_detect_finish(connection, result, &error);

    if (g_task_get_cancellable(G_TASK(result)) != self->cancellable)
        return;

    g_autofree char *text = detection != NULL ? describe(detection) : g_strdup(error->message);

    g_clear_object(&self->cancellable);
    show(self, text);
    fit_dialog(self);
    if (detection == NULL)
        return;
    mln_connection_form_show_baud(self->link, mln_connection_get_options(connection)->baud);
    if (detection->profile != NULL)
        g_signal_emit(self, detected_signal, 0, detection->profile);
}

void
mln_detect_row_start(MlnDetectRow *self, MlnConnectionForm *link, guint id)
{
    MlnLinkOptions options;
    g_autofree char *address = mln_connection_form_read(link, &options);
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnConnection) connection = mln_detect_dup_connection(
        mln_window_get_site(mln_window_of(self)), address, &options, &error);

    if (connection == NULL) {
        show(self, error->message);
        return;
    }
    self->link = link;
    self->cancellable = g_cancellable_new();
    show(self, _("Asking the display…"));
    mln_detect_async(connection, id, MLN_DETECT_DEFAULT, self->cancellable, on_detected,
                     g_object_ref(self));
}

static void
mln_detect_row_unmap(GtkWidget *widget)
{
    stop(MLN_DETECT_ROW(widget));
    GTK_WIDGET_CLASS(mln_detect_row_parent_class)->unmap(widget);
}

static void
mln_detect_row_class_init(MlnDetectRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    widget_class->unmap = mln_detect_row_unmap;
    asked_signal = g_signal_new("asked", MLN_TYPE_DETECT_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
    detected_signal = g_signal_new("detected", MLN_TYPE_DETECT_ROW, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "site/detect-row.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnDetectRow, button);
    gtk_widget_class_bind_template_child(widget_class, MlnDetectRow, spinner);
    gtk_widget_class_bind_template_callback(widget_class, on_clicked);
}

static void
mln_detect_row_init(MlnDetectRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    show(self, _("Finds the profile and the baud rate, and changes nothing"));
}

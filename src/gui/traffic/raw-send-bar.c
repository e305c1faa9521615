#include "gui/traffic/raw-send-bar.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/jobs/job-runner.h"
#include "jobs/raw-send.h"

struct _MlnRawSendBar {
    GtkBox parent_instance;
    GtkEntry *hex;
    GtkCheckButton *add_framing;
    GtkLabel *problem;
    MlnDisplay *display; /* NULL unless just one is selected */
};

G_DEFINE_FINAL_TYPE(MlnRawSendBar, mln_raw_send_bar, GTK_TYPE_BOX)

typedef struct {
    MlnRawSendBar *bar;
    MlnJob *job;
} Question;

/* `error` may be NULL. */
static void
show_problem(MlnRawSendBar *self, const GError *error)
{
    gtk_label_set_label(self->problem, error != NULL ? error->message : "");
    gtk_widget_set_visible(GTK_WIDGET(self->problem), error != NULL);
}

static void
on_typed(MlnRawSendBar *self)
{
    const char *hint = gtk_check_button_get_active(self->add_framing)
                           ? _("Opcode and payload in hex, such as 19")
                           : _("A whole frame in hex");

    gtk_entry_set_placeholder_text(
        self->hex, self->display != NULL ? hint : _("Select one display to send bytes to it"));
    gtk_widget_set_sensitive(GTK_WIDGET(self), self->display != NULL);
    show_problem(self, NULL);
}

/* A reply shows in the log above. */
static void
on_sent(MlnRawSendBar *self, MlnJob *job)
{
    MlnJobItem *item = mln_job_get_item(job, 0);

    if (gtk_widget_get_mapped(GTK_WIDGET(self)) && mln_job_item_get_display(item) == self->display)
        show_problem(self, mln_job_item_get_result(item)->error);
}

static void
send_bytes(MlnRawSendBar *self, MlnJob *job)
{
    g_signal_connect_object(job, "completed", G_CALLBACK(on_sent), self, G_CONNECT_SWAPPED);
    mln_window_run_job_async(mln_window_of(self), job, MLN_RUN_QUIETLY, NULL, NULL, NULL);
}

static void
on_answered(gboolean agreed, gpointer data)
{
    g_autofree Question *question = data;
    g_autoptr(MlnRawSendBar) self = question->bar;
    g_autoptr(MlnJob) job = question->job;

    if (agreed)
        send_bytes(self, job);
}

static void
on_send(MlnRawSendBar *self)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->hex));
    const gboolean add_framing = gtk_check_button_get_active(self->add_framing);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = mln_raw_send_compose(self->display, text, add_framing, &error);

    show_problem(self, error);
    if (bytes == NULL)
        return;

    const GPtrArray one = {.pdata = (gpointer *)&self->display, .len = 1};
    const MlnCommand *destructive = mln_raw_send_find_destructive(self->display, bytes);
    g_autoptr(MlnJob) job = mln_raw_send_job_new(&one, text, add_framing, TRUE, NULL);

    if (destructive == NULL) {
        send_bytes(self, job);
        return;
    }

    const Question question = {g_object_ref(self), g_steal_pointer(&job)};
    g_autofree char *label = mln_vocabulary_dup_label(destructive->name);
    g_autofree char *body =
        g_strdup_printf(_("These bytes mean “%s”, which cannot be undone from here. They go to %s, "
                          "and no backup is taken first."),
                        label, mln_display_get_name(self->display));

    mln_confirm(GTK_WINDOW(mln_window_of(self)), _("Send These Bytes?"), body, _("_Send"),
                on_answered, g_memdup2(&question, sizeof question));
}

void
mln_raw_send_bar_set_selection(MlnRawSendBar *self, MlnSelection *selection)
{
    g_set_object(&self->display, mln_selection_get_only(selection));
    on_typed(self);
}

static void
mln_raw_send_bar_finalize(GObject *object)
{
    g_clear_object(&MLN_RAW_SEND_BAR(object)->display);
    G_OBJECT_CLASS(mln_raw_send_bar_parent_class)->finalize(object);
}

static void
mln_raw_send_bar_class_init(MlnRawSendBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_raw_send_bar_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "traffic/raw-send-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnRawSendBar, hex);
    gtk_widget_class_bind_template_child(widget_class, MlnRawSendBar, add_framing);
    gtk_widget_class_bind_template_child(widget_class, MlnRawSendBar, problem);
    gtk_widget_class_bind_template_callback(widget_class, on_typed);
    gtk_widget_class_bind_template_callback(widget_class, on_send);
}

static void
mln_raw_send_bar_init(MlnRawSendBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

#include "gui/common/dialogs.h"

#include <glib/gi18n.h>

#define HEADING_MIN_WIDTH 100

typedef struct {
    MlnAnswered answered;
    MlnFileChosen chosen;
    gpointer data;
} Caller;

/* A message whose width does not depend on its height. Asked for that, GTK 4.18's box of heading
 * and body gives sizes that contradict each other for some texts, and warns. */
G_DECLARE_FINAL_TYPE(MlnMessage, mln_message, MLN, MESSAGE, AdwMessageDialog)

struct _MlnMessage {
    AdwMessageDialog parent_instance;
};

G_DEFINE_FINAL_TYPE(MlnMessage, mln_message, ADW_TYPE_MESSAGE_DIALOG)

static void
mln_message_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    GTK_WIDGET_CLASS(mln_message_parent_class)
        ->measure(widget, orientation, orientation == GTK_ORIENTATION_HORIZONTAL ? -1 : for_size,
                  minimum, natural, minimum_baseline, natural_baseline);
}

static void
mln_message_class_init(MlnMessageClass *klass)
{
    GTK_WIDGET_CLASS(klass)->measure = mln_message_measure;
}

static void
mln_message_init(MlnMessage *self)
{
}

/* libadwaita 1.7 has a large heading that cannot shrink, and a small one for when that does not
 * fit. It measures both at any width that either allows, and GTK warns of each that is too narrow.
 */
static void
let_headings_shrink_alike(GtkWidget *dialog)
{
    GObject *large =
        gtk_widget_get_template_child(dialog, ADW_TYPE_MESSAGE_DIALOG, "heading_label");
    GObject *small =
        gtk_widget_get_template_child(dialog, ADW_TYPE_MESSAGE_DIALOG, "heading_label_small");

    if (!GTK_IS_LABEL(large) || !GTK_IS_LABEL(small))
        return;
    g_object_set(large, "ellipsize", PANGO_ELLIPSIZE_END, "width-request", HEADING_MIN_WIDTH, NULL);
    g_object_set(small, "width-request", HEADING_MIN_WIDTH, NULL);
}

AdwMessageDialog *
mln_message_new(GtkWindow *parent, const char *heading, const char *body, const char *way_out)
{
    /* Messages name files, and a file's name need not be UTF-8. */
    g_autofree char *text = g_utf8_make_valid(body, -1);
    AdwMessageDialog *dialog = g_object_new(mln_message_get_type(), "transient-for", parent,
                                            "heading", heading, "body", text, NULL);

    let_headings_shrink_alike(GTK_WIDGET(dialog));
    adw_message_dialog_add_response(dialog, "close", way_out);
    adw_message_dialog_set_default_response(dialog, "close");
    gtk_accessible_update_property(GTK_ACCESSIBLE(dialog), GTK_ACCESSIBLE_PROPERTY_LABEL, heading,
                                   -1);
    return dialog;
}

void
mln_alert(GtkWindow *parent, const char *heading, const char *body)
{
    gtk_window_present(GTK_WINDOW(mln_message_new(parent, heading, body, _("_Close"))));
}

void
mln_close_dialogs(GtkWindow *parent)
{
    g_autolist(GtkWindow) windows = gtk_window_list_toplevels();

    /* Closing one may destroy another. */
    for (const GList *each = windows; each != NULL; each = each->next)
        g_object_ref(each->data);
    for (const GList *each = windows; each != NULL; each = each->next) {
        if (gtk_window_get_transient_for(each->data) == parent) {
            mln_close_dialogs(each->data);
            gtk_window_close(each->data);
        }
    }
}

static void
on_response(AdwMessageDialog *dialog, const char *response, gpointer data)
{
    g_autofree Caller *caller = data;

    g_signal_handlers_disconnect_by_func(dialog, on_response, data);
    /* The answer may close the parent, which the dialog would touch when it goes. */
    gtk_window_set_transient_for(GTK_WINDOW(dialog), NULL);
    caller->answered(g_str_equal(response, "agree"), caller->data);
}

void
mln_confirm(GtkWindow *parent, const char *heading, const char *body, const char *verb,
            MlnAnswered answered, gpointer data)
{
    AdwMessageDialog *dialog = mln_message_new(parent, heading, body, _("_Cancel"));
    Caller caller = {.answered = answered, .data = data};

    adw_message_dialog_add_response(dialog, "agree", verb);
    adw_message_dialog_set_response_appearance(dialog, "agree", ADW_RESPONSE_DESTRUCTIVE);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response),
                     g_memdup2(&caller, sizeof caller));
    gtk_window_present(GTK_WINDOW(dialog));
}

static void
on_file_response(GtkFileChooser *chooser, int response, gpointer data)
{
    g_autofree Caller *caller = data;
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;

    if (file != NULL && g_file_peek_path(file) == NULL) {
        mln_alert(gtk_native_dialog_get_transient_for(GTK_NATIVE_DIALOG(chooser)),
                  _("Cannot Use That Place"), _("Choose a folder on this computer."));
    }
    caller->chosen(file != NULL ? g_file_peek_path(file) : NULL, caller->data);
    g_object_unref(chooser);
}

static void
add_filter(GtkFileChooser *chooser, const char *name, const char *suffix)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    g_auto(GStrv) suffixes = g_strsplit(suffix != NULL ? suffix : "", " ", 0);

    gtk_file_filter_set_name(filter, name);
    for (guint i = 0; suffixes[i] != NULL; i++)
        gtk_file_filter_add_suffix(filter, suffixes[i]);
    if (suffix == NULL)
        gtk_file_filter_add_pattern(filter, "*");
    gtk_file_chooser_add_filter(chooser, filter);
}

void
mln_choose_file(GtkWindow *parent, const MlnFileRequest *request, MlnFileChosen chosen,
                gpointer data)
{
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        request->title, parent,
        request->name != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL,
        NULL);
    Caller caller = {.chosen = chosen, .data = data};

    add_filter(GTK_FILE_CHOOSER(chooser), request->kind, request->suffix);
    add_filter(GTK_FILE_CHOOSER(chooser), _("All Files"), NULL);
    if (request->name != NULL)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), request->name);
    g_signal_connect(chooser, "response", G_CALLBACK(on_file_response),
                     g_memdup2(&caller, sizeof caller));
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

char *
mln_propose_file_name(const char *site, const char *kind, GDateTime *day, const char *suffix)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(day != NULL ? day : now, "%F");
    char *name = g_strdup_printf("%s %s %s.%s", site, kind, date, suffix);

    return g_strchug(g_strdelimit(name, "/\\:*?\"<>|\n", '-'));
}

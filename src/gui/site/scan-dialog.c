#include "gui/site/scan-dialog.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/site/connection-form.h"
#include "jobs/scan/scan.h"
#include "protocol/profile/catalog.h"

#define TICK_KEY "mln-tick"
#define REMARKS_MAX 3

struct _MlnScanDialog {
    AdwWindow parent_instance;
    GtkButton *add, *start;
    MlnConnectionForm *link;
    GtkWidget *options;
    GtkEditable *ids;
    GtkSwitch *thorough;
    GtkLabel *status;
    GtkProgressBar *progress;
    GtkListBox *list;

    MlnSite *site;
    MlnScan *scan; /* the latest, or NULL */
    gboolean running;
    gboolean adding; /* once the scan has let go of the port */
};

G_DEFINE_FINAL_TYPE(MlnScanDialog, mln_scan_dialog, ADW_TYPE_WINDOW)

/* MlnScanResult */
static GPtrArray *
dup_ticked(MlnScanDialog *self)
{
    GPtrArray *ticked = g_ptr_array_new();
    GtkListBoxRow *row = NULL;

    for (int i = 0; (row = gtk_list_box_get_row_at_index(self->list, i)) != NULL; i++) {
        GtkCheckButton *tick = g_object_get_data(G_OBJECT(row), TICK_KEY);

        if (tick != NULL && gtk_check_button_get_active(tick))
            g_ptr_array_add(ticked, mln_scan_get_result(self->scan, i));
    }
    return ticked;
}

static void
update_add_button(MlnScanDialog *self)
{
    g_autoptr(GPtrArray) ticked = dup_ticked(self);
    g_autofree char *label =
        g_strdup_printf(ngettext("_Add %u Display", "_Add %u Displays", ticked->len), ticked->len);

    mln_button_set_label(self->add, ticked->len > 0 ? label : _("_Add"));
    gtk_widget_set_sensitive(GTK_WIDGET(self->add), ticked->len > 0);
    /* The next step stands out: first the scan, then adding what it found. */
    if (ticked->len > 0 || self->running)
        gtk_widget_remove_css_class(GTK_WIDGET(self->start), "suggested-action");
    else
        gtk_widget_add_css_class(GTK_WIDGET(self->start), "suggested-action");
}

static void
show_status(MlnScanDialog *self, const char *text, gboolean is_error)
{
    const char *const styles[] = {is_error ? "error" : "dim-label", NULL};

    gtk_label_set_label(self->status, text);
    gtk_widget_set_css_classes(GTK_WIDGET(self->status), (const char **)styles);
}

static void
show_count(MlnScanDialog *self)
{
    const guint count = mln_scan_get_n_results(self->scan);
    g_autofree char *text = NULL;

    if (self->running)
        text = g_strdup_printf(ngettext("Scanning… %u found", "Scanning… %u found", count), count);
    else if (count > 0)
        text = g_strdup_printf(ngettext("Found %u display.", "Found %u displays.", count), count);
    else
        text = g_strconcat(_("No display answered."), " ", mln_scan_get_advice(self->scan), NULL);

    const GPtrArray *remarks = mln_scan_get_remarks(self->scan);
    g_autoptr(GString) status = g_string_new(text);

    for (guint i = 0; !self->running && i < MIN(remarks->len, REMARKS_MAX); i++)
        g_string_append_printf(status, "\n%s", (const char *)remarks->pdata[i]);
    show_status(self, status->str, FALSE);
    gtk_widget_set_visible(GTK_WIDGET(self->list), count > 0);
    update_add_button(self);
}

static char *
describe(MlnScanResult *result)
{
    const MlnDetection *detection = mln_scan_result_get_detection(result);
    const char *undecided = _("Its profile is detected once it is on");
    g_autofree char *misfit = detection->unknown ? mln_detection_dup_misfit(detection) : NULL;
    GString *text = g_string_new(NULL);

    if (mln_scan_result_get_problem(result) != NULL) {
        g_string_assign(text, mln_scan_result_get_problem(result)->message);
        return g_string_free(text, FALSE);
    }
    if (misfit != NULL)
        undecided = misfit;
    else if (detection->awake)
        undecided = _("Several profiles fit; choose one after adding it");
    g_string_printf(text, _("ID %u"), detection->id);
    if (detection->model != NULL)
        g_string_append_printf(text, " · %s", detection->model);
    if (detection->standby)
        g_string_append_printf(text, " · %s", mln_state_get_label(MLN_STATE_STANDBY));
    g_string_append_printf(text, " · %s",
                           detection->profile != NULL ? mln_catalog_get_title(detection->profile)
                                                      : undecided);
    return g_string_free(text, FALSE);
}

static GtkWidget *
new_mark(const char *icon_name)
{
    return g_object_new(GTK_TYPE_IMAGE, "icon-name", icon_name, "margin-start", 5, "margin-end", 5,
                        "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
}

static GtkWidget *
new_row(gpointer result, gpointer data)
{
    MlnScanDialog *self = data;
    g_autofree char *name = mln_scan_result_dup_name(result, self->site);
    g_autofree char *details = describe(result);
    AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, NULL);

    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), name);
    adw_action_row_set_subtitle(row, details);
    if (mln_scan_result_get_problem(result) != NULL) {
        adw_action_row_add_prefix(row, new_mark("dialog-warning-symbolic"));
    } else if (mln_scan_result_find_display(result, self->site) != NULL) {
        GtkWidget *note = gtk_label_new(_("In the site"));

        gtk_widget_add_css_class(note, "dim-label");
        adw_action_row_add_prefix(row, new_mark("object-select-symbolic"));
        adw_action_row_add_suffix(row, note);
    } else {
        GtkWidget *tick =
            g_object_new(GTK_TYPE_CHECK_BUTTON, "active", TRUE, "valign", GTK_ALIGN_CENTER, NULL);

        adw_action_row_add_prefix(row, tick);
        adw_action_row_set_activatable_widget(row, tick);
        mln_accessible_set_name(tick, name);
        g_signal_connect_swapped(tick, "toggled", G_CALLBACK(update_add_button), self);
        g_object_set_data(G_OBJECT(row), TICK_KEY, tick);
    }
    return GTK_WIDGET(row);
}

static void
add_ticked(MlnScanDialog *self)
{
    MlnWindow *window = mln_window_of(self);
    g_autoptr(GPtrArray) ticked = dup_ticked(self);
    g_autoptr(GPtrArray) added = g_ptr_array_new();
    g_autoptr(GError) error = NULL;

    mln_site_freeze(self->site);
    for (guint i = 0; i < ticked->len; i++) {
        MlnDisplay *display =
            mln_scan_result_add(ticked->pdata[i], self->site, 0, error == NULL ? &error : NULL);

        if (display != NULL)
            g_ptr_array_add(added, display);
    }
    mln_site_thaw(self->site);
    if (added->len > 0)
        mln_window_select(window, added->pdata[0]);
    if (error != NULL)
        mln_window_toast_error(window, NULL, error);
    gtk_window_destroy(GTK_WINDOW(self));
}

static void
set_running(MlnScanDialog *self, gboolean running)
{
    self->running = running;
    mln_button_set_label(self->start, running ? _("_Stop") : _("_Scan"));
    gtk_widget_set_sensitive(GTK_WIDGET(self->link), !running);
    gtk_widget_set_sensitive(self->options, !running);
    gtk_widget_set_visible(GTK_WIDGET(self->progress), running);
    show_count(self);
}

static void
on_scanned(GObject *scan, GAsyncResult *result, gpointer data)
{
    g_autoptr(MlnScanDialog) self = data;
    g_autoptr(GError) error = NULL;

    mln_scan_run_finish(MLN_SCAN(scan), result, &error);
    if (self->scan == NULL)
        return;
    set_running(self, FALSE);
    if (self->adding) {
        add_ticked(self);
    } else if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        show_status(self, _("The scan was stopped before its end."), FALSE);
    } else if (error != NULL) {
        show_status(self, error->message, TRUE);
    } else if (mln_scan_get_n_results(self->scan) > 0) {
        const MlnValues *values = mln_scan_result_get_values(mln_scan_get_result(self->scan, 0));

        mln_connection_form_show_baud(self->link, mln_values_get_int(values, "baud", 0));
    }
}

static void
drop_scan(MlnScanDialog *self)
{
    if (self->scan == NULL)
        return;
    mln_scan_cancel(self->scan);
    g_signal_handlers_disconnect_by_data(self->scan, self);
    gtk_list_box_bind_model(self->list, NULL, NULL, NULL, NULL);
    g_clear_object(&self->scan);
}

static MlnScan *
new_scan(MlnScanDialog *self, GError **error)
{
    MlnScanOptions options = {.thorough = gtk_switch_get_active(self->thorough)};
    g_autofree char *where = mln_connection_form_read(self->link, &options.link);
    const char *ids = gtk_editable_get_text(self->ids);

    if (ids[0] != '\0' && !mln_scan_options_set_ids(&options, ids, error))
        return NULL;
    return mln_scan_new(self->site, where, &options, error);
}

static void
show_progress(MlnScanDialog *self)
{
    gtk_progress_bar_set_fraction(self->progress, mln_scan_get_fraction(self->scan));
}

static void
on_start_clicked(MlnScanDialog *self)
{
    g_autoptr(GError) error = NULL;

    if (self->running) {
        mln_scan_cancel(self->scan);
        return;
    }

    MlnScan *scan = new_scan(self, &error);

    if (scan == NULL) {
        show_status(self, error->message, TRUE);
        return;
    }
    drop_scan(self);
    self->scan = scan;
    gtk_list_box_bind_model(self->list, G_LIST_MODEL(scan), new_row, self, NULL);
    g_signal_connect_swapped(scan, "items-changed", G_CALLBACK(show_count), self);
    g_signal_connect_swapped(scan, "notify::fraction", G_CALLBACK(show_progress), self);
    gtk_widget_grab_focus(GTK_WIDGET(self->start));
    show_progress(self);
    set_running(self, TRUE);
    mln_scan_run_async(scan, on_scanned, g_object_ref(self));
}

static void
on_add_clicked(MlnScanDialog *self)
{
    self->adding = TRUE;
    if (self->running)
        mln_scan_cancel(self->scan);
    else
        add_ticked(self);
}

/* Not in dispose, which waits for the running scan's reference. */
static void
mln_scan_dialog_unrealize(GtkWidget *widget)
{
    drop_scan(MLN_SCAN_DIALOG(widget));
    GTK_WIDGET_CLASS(mln_scan_dialog_parent_class)->unrealize(widget);
}

static void
mln_scan_dialog_finalize(GObject *object)
{
    g_object_unref(MLN_SCAN_DIALOG(object)->site);
    G_OBJECT_CLASS(mln_scan_dialog_parent_class)->finalize(object);
}

static void
mln_scan_dialog_class_init(MlnScanDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_scan_dialog_finalize;
    widget_class->unrealize = mln_scan_dialog_unrealize;
    g_type_ensure(MLN_TYPE_CONNECTION_FORM);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "site/scan-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnScanDialog, add);
    gtk_widget_class_bind_template_child(widget_class, MlnScanDialog, start);
    gtk_widget_class_bind_template_child(widget_class, MlnScanDialog, link);
    gtk_widget_class_bind_template_child(widget_class, MlnScanDialog, options);
    gtk_widget_class_bind_template_child(widget_class, MlnScanDialog, ids);
    gtk_widget_class_bind_template_child(widget_class, MlnScanDialog, thorough);
    gtk_widget_class_bind_template_child(widget_class, MlnScanDialog, status);
    gtk_widget_class_bind_template_child(widget_class, MlnScanDialog, progress);
    gtk_widget_class_bind_template_child(widget_class, MlnScanDialog, list);
    gtk_widget_class_bind_template_callback(widget_class, on_start_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_add_clicked);
}

static void
mln_scan_dialog_init(MlnScanDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

static void
present(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    MlnScanDialog *self = g_object_new(MLN_TYPE_SCAN_DIALOG, "transient-for", window, NULL);
    gpointer item = mln_window_get_selected_item(window);
    AdwEntryRow *address = mln_connection_form_get_address_row(self->link);

    self->site = g_object_ref(mln_window_get_site(window));
    mln_connection_form_fill(self->link, MLN_IS_CONNECTION(item) ? item : NULL, self->site);
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(address),
                                  _("Serial port, address or range of addresses"));
    adw_entry_row_set_activates_default(address, TRUE);
    gtk_widget_grab_focus(GTK_WIDGET(address));
    gtk_window_present(GTK_WINDOW(self));
}

void
mln_scan_dialog_install(MlnWindow *window)
{
    static const GActionEntry actions[] = {{.name = "open", .activate = present}};

    mln_window_add_actions(window, "scan", actions, G_N_ELEMENTS(actions), window);
    g_menu_append(mln_window_get_menu(window, MLN_MENU_ADD), _("_Scan for Displays…"), "scan.open");
    mln_window_add_empty_button(window, _("_Scan for Displays…"), "scan.open");
}

#include "gui/backups/compare-dialog.h"

#include <glib/gi18n.h>

#include "gui/backups/backup-jobs.h"
#include "gui/backups/backup-store.h"
#include "gui/common/accessible.h"
#include "gui/common/dialogs.h"
#include "gui/common/result-line.h"
#include "gui/jobs/job-runner.h"
#include "gui/jobs/job-view.h"
#include "jobs/backup/restore.h"
#include "protocol/field.h"

#define COLUMN_GAP 12

struct _MlnCompareDialog {
    AdwWindow parent_instance;
    AdwWindowTitle *heading;
    MlnJobView *view;
    GtkLabel *summary;
    GtkWidget *restore, *results, *alike;
    GtkListView *list;
    GtkListItemFactory *factory;

    MlnBackup *backup;
    MlnJob *job;
    GListStore *findings; /* the MlnJobItem objects of which there is something to say */
    GPtrArray *drifted;   /* MlnDisplay, but for those that have been sent to be restored */
};

G_DEFINE_FINAL_TYPE(MlnCompareDialog, mln_compare_dialog, ADW_TYPE_WINDOW)

static void
update(MlnCompareDialog *self)
{
    const gboolean running = mln_job_is_running(self->job);
    const gboolean alike = !running && g_list_model_get_n_items(G_LIST_MODEL(self->findings)) == 0;
    g_autofree char *summary =
        g_strdup_printf(ngettext("%u display differs from the backup.",
                                 "%u displays differ from the backup.", self->drifted->len),
                        self->drifted->len);

    gtk_label_set_label(self->summary, summary);
    gtk_widget_set_visible(GTK_WIDGET(self->summary), self->drifted->len > 0);
    gtk_widget_set_sensitive(self->restore, !running && self->drifted->len > 0);
    gtk_widget_set_visible(self->results, !alike);
    gtk_widget_set_visible(self->alike, alike);
}

static int
compare_places(gconstpointer first, gconstpointer second, gpointer data)
{
    return (int)mln_job_item_get_index((MlnJobItem *)first) -
           (int)mln_job_item_get_index((MlnJobItem *)second);
}

static void
on_item_finished(MlnCompareDialog *self, MlnJobItem *item)
{
    g_autofree char *replacement = mln_restore_dup_replacement(item);
    const gboolean drifted = mln_compare_count_drift(item) > 0;

    if (drifted)
        g_ptr_array_add(self->drifted, mln_job_item_get_display(item));
    if (drifted || replacement != NULL || mln_job_item_get_state(item) == MLN_JOB_ITEM_FAILED)
        g_list_store_insert_sorted(self->findings, item, compare_places, NULL);
    update(self);
}

/* A retry starts by taking back the failures. */
static void
on_running_changed(MlnCompareDialog *self)
{
    for (guint i = g_list_model_get_n_items(G_LIST_MODEL(self->findings)); i-- > 0;) {
        g_autoptr(MlnJobItem) item = g_list_model_get_item(G_LIST_MODEL(self->findings), i);

        if (mln_job_item_get_state(item) == MLN_JOB_ITEM_WAITING)
            g_list_store_remove(self->findings, i);
    }
    update(self);
}

static void
on_restore_all_clicked(MlnCompareDialog *self)
{
    mln_window_restore_backup(mln_window_of(self), self->backup, self->drifted, NULL);
    gtk_window_close(GTK_WINDOW(self));
}

static void
on_restore_one_clicked(GtkListItem *item, GtkWidget *button)
{
    MlnCompareDialog *self = MLN_COMPARE_DIALOG(gtk_widget_get_root(button));
    g_autoptr(GPtrArray) one = g_ptr_array_new();

    g_ptr_array_add(one, mln_job_item_get_display(gtk_list_item_get_item(item)));
    mln_window_restore_backup(mln_window_of(self), self->backup, one, NULL);
    g_ptr_array_remove(self->drifted, one->pdata[0]);
    update(self);
    /* The job bar tells how it goes. */
    if (self->drifted->len == 0 && !mln_job_is_running(self->job))
        gtk_window_close(GTK_WINDOW(self));
    else
        g_list_store_remove(self->findings, gtk_list_item_get_position(item));
}

/* Not a GtkGrid: one of labels that wrap tells GTK 4.18 the height of its narrowest form. */
static void
add_row(GtkBox *table, const char *style, const char *const cells[3])
{
    GtkBox *row = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "spacing", COLUMN_GAP, NULL);

    for (int i = 0; i < 3; i++)
        gtk_box_append(row, mln_result_label_new(cells[i], style));
    gtk_box_append(table, GTK_WIDGET(row));
}

static GtkWidget *
new_table(MlnJobItem *item)
{
    const MlnValues *held = mln_job_item_get_result(item)->values;
    GtkBox *table = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));

    add_row(table, "column-title", (const char *[]){_("Setting"), _("In the backup"), _("Now")});
    for (guint i = 0; i < mln_values_get_size(held); i++) {
        const char *name = mln_values_get_name_at(held, i);
        const MlnSetting *setting = mln_display_find_setting(mln_job_item_get_display(item), name);

        /* Another program may have given the display another profile since. */
        if (setting == NULL)
            continue;

        g_autofree char *label = mln_field_dup_label(setting->field);
        g_autofree char *now =
            mln_field_dup_value_label(setting->field, mln_values_get_at(held, i));
        g_autofree char *saved = mln_field_dup_value_label(
            setting->field, mln_values_get(mln_restore_get_entry(item)->values, name));

        add_row(table, NULL, (const char *[]){label, saved, now});
    }
    return GTK_WIDGET(table);
}

static GtkWidget *
new_restore_button(GtkListItem *item, const char *display)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "label", _("Restore"), "valign", GTK_ALIGN_START, NULL);
    g_autofree char *name = g_strdup_printf(_("Restore %s"), display);

    mln_accessible_set_name(button, name);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_restore_one_clicked), item);
    return button;
}

static void
on_bind(GtkListItemFactory *factory, GtkListItem *list_item)
{
    MlnJobItem *item = gtk_list_item_get_item(list_item);
    const GError *error = mln_job_item_get_result(item)->error;
    const char *name = mln_display_get_name(mln_job_item_get_display(item));
    g_autofree char *replacement = mln_restore_dup_replacement(item);
    GtkBox *details = NULL;
    GtkBox *line = error != NULL
                       ? mln_result_line_new("dialog-error-symbolic", "error", name, &details)
                       : mln_result_line_new("document-edit-symbolic", "accent", name, &details);

    if (replacement != NULL)
        gtk_box_append(details, mln_result_label_new(replacement, "warning"));
    if (error != NULL)
        gtk_box_append(details, mln_result_label_new(error->message, NULL));
    if (mln_compare_count_drift(item) > 0) {
        gtk_box_append(details, new_table(item));
        gtk_box_append(line, new_restore_button(list_item, name));
    }
    gtk_list_item_set_activatable(list_item, FALSE);
    gtk_list_item_set_child(list_item, GTK_WIDGET(line));
}

static void
on_closed(MlnCompareDialog *self)
{
    g_signal_handlers_disconnect_by_data(self->job, self);
    mln_job_cancel(self->job);
}

static void
mln_compare_dialog_finalize(GObject *object)
{
    MlnCompareDialog *self = MLN_COMPARE_DIALOG(object);

    g_object_unref(self->findings);
    g_ptr_array_unref(self->drifted);
    g_object_unref(self->job);
    mln_backup_unref(self->backup);
    G_OBJECT_CLASS(mln_compare_dialog_parent_class)->finalize(object);
}

static void
mln_compare_dialog_class_init(MlnCompareDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_compare_dialog_finalize;
    g_type_ensure(MLN_TYPE_JOB_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "backups/compare-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnCompareDialog, heading);
    gtk_widget_class_bind_template_child(widget_class, MlnCompareDialog, view);
    gtk_widget_class_bind_template_child(widget_class, MlnCompareDialog, summary);
    gtk_widget_class_bind_template_child(widget_class, MlnCompareDialog, restore);
    gtk_widget_class_bind_template_child(widget_class, MlnCompareDialog, results);
    gtk_widget_class_bind_template_child(widget_class, MlnCompareDialog, alike);
    gtk_widget_class_bind_template_child(widget_class, MlnCompareDialog, list);
    gtk_widget_class_bind_template_child(widget_class, MlnCompareDialog, factory);
    gtk_widget_class_bind_template_callback(widget_class, on_restore_all_clicked);
}

static void
mln_compare_dialog_init(MlnCompareDialog *self)
{
    self->findings = g_list_store_new(MLN_TYPE_JOB_ITEM);
    self->drifted = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self->factory, "bind", G_CALLBACK(on_bind), NULL);
    g_signal_connect(self, "unrealize", G_CALLBACK(on_closed), NULL);

    g_autoptr(GtkNoSelection) model =
        gtk_no_selection_new(g_object_ref(G_LIST_MODEL(self->findings)));

    gtk_list_view_set_model(self->list, GTK_SELECTION_MODEL(model));
}

void
mln_compare_dialog_present(MlnWindow *window, MlnBackup *backup, const GPtrArray *displays)
{
    g_autoptr(GError) error = NULL;
    MlnJob *job = mln_compare_job_new(backup, mln_window_get_site(window), displays,
                                      MLN_RESTORE_KNOWN_ONLY, &error);

    if (job == NULL) {
        mln_alert(GTK_WINDOW(window), _("Cannot Compare"), error->message);
        return;
    }

    MlnCompareDialog *self = g_object_new(MLN_TYPE_COMPARE_DIALOG, "transient-for", window, NULL);
    /* Of backups that were merged, a sole display's own time says more than the latest. */
    const MlnBackupEntry *first = mln_restore_get_entry(mln_job_get_item(job, 0));
    g_autofree char *when = mln_backup_store_describe_time(
        mln_job_get_n_items(job) == 1 && first->taken != NULL ? first->taken : backup->taken);

    self->backup = mln_backup_ref(backup);
    self->job = job;
    adw_window_title_set_subtitle(self->heading, when);
    mln_job_view_set_job(self->view, job);
    g_signal_connect_swapped(job, "item-finished", G_CALLBACK(on_item_finished), self);
    g_signal_connect_swapped(job, "notify::running", G_CALLBACK(on_running_changed), self);
    mln_window_run_job_async(window, job, MLN_RUN_QUIETLY, NULL, NULL, NULL);
    gtk_window_present(GTK_WINDOW(self));
}

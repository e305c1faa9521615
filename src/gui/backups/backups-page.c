#include "gui/backups/backups-page.h"

#include <glib/gi18n.h>

#include "gui/backups/backup-store.h"
#include "gui/common/save-file.h"
#include "gui/site/file-actions.h"

#define DEMO_BACKUP "/org/mullion/Mullion/demo/backup.json"
#define DEMO_BACKUP_NAME "0-demo.json" /* sorts as the oldest */
#define FOLDER_MODE 0700

struct _MlnBackupsPage {
    AdwBin parent_instance;
    GtkListBox *list;
    GtkLabel *folder;
    MlnBackupStore *store;
};

G_DEFINE_FINAL_TYPE(MlnBackupsPage, mln_backups_page, ADW_TYPE_BIN)

static char *
describe(const MlnBackupInfo *file)
{
    GString *text = g_string_new(file->sole_name);

    if (file->sole_name == NULL)
        g_string_printf(text, ngettext("%u display", "%u displays", file->n_read), file->n_read);
    if (file->n_unread > 0) {
        g_string_append(text, " · ");
        g_string_append_printf(
            text,
            ngettext("%u was silent or in standby", "%u were silent or in standby", file->n_unread),
            file->n_unread);
    }
    if (file->before_reset)
        g_string_append_printf(text, " · %s", _("Taken before a factory reset"));
    if (file->before_calibration)
        g_string_append_printf(text, " · %s", _("Only color and light, from before a calibration"));
    return g_string_free(text, FALSE);
}

static void
add_button(AdwActionRow *row, GtkWidget *button, const char *action, const MlnBackupInfo *file)
{
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "^ay", file->path);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    adw_action_row_add_suffix(row, button);
}

static GtkWidget *
new_row(const MlnBackupInfo *file)
{
    AdwActionRow *row =
        g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "focusable", FALSE, NULL);
    g_autofree char *title = mln_backup_store_describe_time(file->taken);
    g_autofree char *subtitle = describe(file);
    GtkWidget *copy = g_object_new(GTK_TYPE_BUTTON, "icon-name", "document-save-symbolic",
                                   "tooltip-text", _("Save a Copy"), "has-frame", FALSE, NULL);

    g_object_set(row, "title", title, "subtitle", subtitle, NULL);
    add_button(row, gtk_button_new_with_label(_("Compare…")), "backup.compare", file);
    add_button(row, gtk_button_new_with_label(_("Restore…")), "backup.restore", file);
    add_button(row, copy, "backup.copy", file);
    return GTK_WIDGET(row);
}

static void
update(MlnBackupsPage *self)
{
    const GPtrArray *files = mln_backup_store_get_files(self->store);
    g_autofree char *folder = g_filename_display_name(mln_backup_store_get_folder(self->store));
    g_autofree char *where = g_strdup_printf(_("They are kept in %s"), folder);
    GtkListBoxRow *row = NULL;

    while ((row = gtk_list_box_get_row_at_index(self->list, 0)) != NULL)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    for (guint i = 0; gtk_widget_get_mapped(GTK_WIDGET(self)) && i < files->len; i++)
        gtk_list_box_append(self->list, new_row(files->pdata[i]));
    gtk_label_set_label(self->folder, where);
}

static void
on_demo_backup_saved(MlnWindow *window, const char *path, gpointer store)
{
    mln_backup_store_rescan(store);
}

/* The demo has a past: some drift, and a panel that was replaced. It comes to light here, so that
 * the demo does not open with a notice. */
static void
add_demo_backup(MlnBackupsPage *self)
{
    const char *folder = mln_backup_store_get_folder(self->store);
    g_autoptr(GBytes) json = g_resources_lookup_data(DEMO_BACKUP, 0, NULL);
    g_autofree char *path = g_build_filename(folder, DEMO_BACKUP_NAME, NULL);
    const MlnFileSave save = {path, MLN_FILE_BACKUP, _("Cannot Save the Backup"),
                              on_demo_backup_saved, self->store};

    if (!g_file_test(path, G_FILE_TEST_EXISTS) && g_mkdir_with_parents(folder, FOLDER_MODE) == 0)
        mln_window_save_file(mln_window_of(self), &save, json);
}

/* mullionctl may have added a file. */
static void
on_mapped(MlnBackupsPage *self)
{
    if (mln_file_actions_get_demo_folder(mln_window_of(self)) != NULL)
        add_demo_backup(self);
    update(self);
    mln_backup_store_rescan(self->store);
}

static void
mln_backups_page_class_init(MlnBackupsPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "backups/backups-page.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnBackupsPage, list);
    gtk_widget_class_bind_template_child(widget_class, MlnBackupsPage, folder);
}

static void
mln_backups_page_init(MlnBackupsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_after(self, "map", G_CALLBACK(on_mapped), NULL);
}

GtkWidget *
mln_backups_page_new(MlnWindow *window)
{
    MlnBackupsPage *self = g_object_new(MLN_TYPE_BACKUPS_PAGE, NULL);

    self->store = mln_window_get_backup_store(window);
    g_signal_connect_object(self->store, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

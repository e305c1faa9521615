#include "gui/backups/replacement-bar.h"

#include <glib/gi18n.h>

#include "gui/backups/backup-actions.h"
#include "gui/backups/backup-store.h"
#include "jobs/backup/backup-match.h"

/* On a display: the serial number that the user has been asked about. */
#define SETTLED_KEY "mln-settled-serial"

struct _MlnReplacementBar {
    AdwBin parent_instance;
    GtkLabel *message;
    MlnWindow *window;
    GListModel *displays;
    GHashTable *entries; /* each MlnDisplay whose serial number is in the backup, to its entry */
    GPtrArray *replaced; /* MlnDisplay; the first is on show */
};

G_DEFINE_FINAL_TYPE(MlnReplacementBar, mln_replacement_bar, ADW_TYPE_BIN)

static void
update(MlnReplacementBar *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self), self->replaced->len > 0);
    if (self->replaced->len == 0)
        return;

    MlnDisplay *display = self->replaced->pdata[0];
    g_autofree char *news = mln_backup_entry_describe_replacement(
        g_hash_table_lookup(self->entries, display), mln_display_get_value(display, "serial"));
    g_autofree char *text = g_strdup_printf(_("%s: %s"), mln_display_get_name(display), news);

    gtk_label_set_label(self->message, text);
}

static void
judge(MlnReplacementBar *self, const char *name, MlnDisplay *display)
{
    const char *serial = mln_display_get_value(display, "serial");
    const gboolean was_listed = g_ptr_array_remove(self->replaced, display);
    const gboolean is_news =
        mln_backup_entry_is_replaced(g_hash_table_lookup(self->entries, display), serial) &&
        g_strcmp0(g_object_get_data(G_OBJECT(display), SETTLED_KEY), serial) != 0;

    if (is_news)
        g_ptr_array_add(self->replaced, display);
    if (is_news || was_listed)
        update(self);
}

/* A display that tells its source is awake. It forgets its serial number after any silence, so
 * this asks again just when another panel may have been put up. */
static void
ask_if_awake(MlnReplacementBar *self, const char *name, MlnDisplay *display)
{
    if (mln_display_get_value(display, "source") != NULL &&
        mln_display_get_value(display, "serial") == NULL)
        mln_display_read_async(display, (const char *const[]){"serial", NULL}, MLN_READ_LENIENT,
                               MLN_PRIORITY_POLL, NULL, NULL, NULL);
}

static void
stop_watching(MlnReplacementBar *self)
{
    GHashTableIter iter;
    gpointer display = NULL;

    g_hash_table_iter_init(&iter, self->entries);
    while (g_hash_table_iter_next(&iter, &display, NULL))
        g_signal_handlers_disconnect_by_data(display, self);
    g_ptr_array_set_size(self->replaced, 0);
    g_hash_table_remove_all(self->entries);
}

static void
watch(MlnReplacementBar *self)
{
    MlnSite *site = mln_window_get_site(self->window);
    const MlnBackup *latest =
        mln_backup_store_get_latest(mln_window_get_backup_store(self->window));
    g_autoptr(GPtrArray) all = latest != NULL ? mln_site_select_all(site) : NULL;
    g_autoptr(GPtrArray) entries = latest != NULL ? mln_backup_match(latest, site, all) : NULL;

    stop_watching(self);
    for (guint i = 0; entries != NULL && i < entries->len; i++) {
        MlnBackupEntry *entry = entries->pdata[i];
        MlnDisplay *display = all->pdata[i];

        if (entry == NULL || mln_values_get(entry->values, "serial") == NULL)
            continue;
        g_hash_table_insert(self->entries, g_object_ref(display), mln_backup_entry_ref(entry));
        g_signal_connect_swapped(display, "value-changed::serial", G_CALLBACK(judge), self);
        g_signal_connect_swapped(display, "value-changed::source", G_CALLBACK(ask_if_awake), self);
        ask_if_awake(self, NULL, display);
        judge(self, NULL, display);
    }
    update(self);
}

static void
on_store_changed(MlnReplacementBar *self)
{
    if (self->displays != NULL)
        g_signal_handlers_disconnect_by_data(self->displays, self);
    g_set_object(&self->displays, mln_site_get_displays(mln_window_get_site(self->window)));
    g_signal_connect_object(self->displays, "items-changed", G_CALLBACK(watch), self,
                            G_CONNECT_SWAPPED);
    watch(self);
}

static void
dismiss(MlnReplacementBar *self)
{
    if (self->replaced->len == 0)
        return;

    MlnDisplay *display = g_ptr_array_steal_index(self->replaced, 0);

    g_object_set_data_full(G_OBJECT(display), SETTLED_KEY,
                           g_strdup(mln_display_get_value(display, "serial")), g_free);
    update(self);
}

/* A backup of the restored panel records its serial number, which ends the matter for good. */
static void
on_restored(MlnReplacementBar *self, MlnJobItem *item)
{
    g_autoptr(GPtrArray) one = g_ptr_array_new();

    g_ptr_array_add(one, mln_job_item_get_display(item));
    if (mln_job_item_get_state(item) == MLN_JOB_ITEM_DONE &&
        g_hash_table_contains(self->entries, one->pdata[0]))
        mln_window_take_backup(self->window, one);
}

static void
on_restore_clicked(MlnReplacementBar *self)
{
    if (self->replaced->len == 0)
        return;

    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_autoptr(MlnBackup) place = mln_backup_new("", NULL);

    g_ptr_array_add(one, self->replaced->pdata[0]);
    g_ptr_array_add(place->entries,
                    mln_backup_entry_ref(g_hash_table_lookup(self->entries, one->pdata[0])));
    dismiss(self);

    MlnJob *job = mln_window_restore_backup(self->window, place, one);

    if (job != NULL)
        g_signal_connect_object(job, "item-finished", G_CALLBACK(on_restored), self,
                                G_CONNECT_SWAPPED);
}

static void
mln_replacement_bar_finalize(GObject *object)
{
    MlnReplacementBar *self = MLN_REPLACEMENT_BAR(object);

    stop_watching(self);
    g_hash_table_unref(self->entries);
    g_ptr_array_unref(self->replaced);
    g_clear_object(&self->displays);
    G_OBJECT_CLASS(mln_replacement_bar_parent_class)->finalize(object);
}

static void
mln_replacement_bar_class_init(MlnReplacementBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_replacement_bar_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "backups/replacement-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnReplacementBar, message);
    gtk_widget_class_bind_template_callback(widget_class, on_restore_clicked);
    gtk_widget_class_bind_template_callback(widget_class, dismiss);
}

static void
mln_replacement_bar_init(MlnReplacementBar *self)
{
    self->entries =
        g_hash_table_new_full(NULL, NULL, g_object_unref, (GDestroyNotify)mln_backup_entry_unref);
    self->replaced = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
mln_replacement_bar_new(MlnWindow *window)
{
    MlnReplacementBar *self = g_object_new(MLN_TYPE_REPLACEMENT_BAR, NULL);

    self->window = window;
    g_signal_connect_object(mln_window_get_backup_store(window), "changed",
                            G_CALLBACK(on_store_changed), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

#include "gui/backups/replacement-bar.h"

#include <glib/gi18n.h>

#include "gui/backups/backup-jobs.h"
#include "gui/backups/backup-store.h"
#include "jobs/backup/replacement-watch.h"

struct _MlnReplacementBar {
    AdwBin parent_instance;
    GtkLabel *message;
    MlnWindow *window;
    MlnReplacementWatch *watch; /* NULL while there is no backup */
};

G_DEFINE_FINAL_TYPE(MlnReplacementBar, mln_replacement_bar, ADW_TYPE_BIN)

static MlnDisplay *
get_shown(MlnReplacementBar *self, MlnBackupEntry **entry)
{
    return self->watch != NULL ? mln_replacement_watch_get_first(self->watch, entry) : NULL;
}

static void
update(MlnReplacementBar *self)
{
    MlnBackupEntry *entry = NULL;
    MlnDisplay *display = get_shown(self, &entry);

    gtk_widget_set_visible(GTK_WIDGET(self), display != NULL);
    if (display == NULL)
        return;

    g_autofree char *news =
        mln_backup_entry_describe_replacement(entry, mln_display_get_value(display, "serial"));
    g_autofree char *text = g_strdup_printf(_("%s: %s"), mln_display_get_name(display), news);

    gtk_label_set_label(self->message, text);
}

static void
on_store_changed(MlnReplacementBar *self, MlnBackupStore *store)
{
    MlnBackup *latest = mln_backup_store_get_latest(store);

    g_clear_object(&self->watch);
    if (latest != NULL) {
        self->watch = mln_replacement_watch_new(mln_window_get_site(self->window), latest);
        g_signal_connect_swapped(self->watch, "changed", G_CALLBACK(update), self);
    }
    update(self);
}

static void
dismiss(MlnReplacementBar *self)
{
    if (self->watch != NULL)
        mln_replacement_watch_dismiss_first(self->watch);
}

/* A backup of the restored panel records its serial number, which ends the matter for good. */
static void
on_restored(MlnWindow *window, MlnJob *job)
{
    gpointer display = mln_job_item_get_display(mln_job_get_item(job, 0));

    if (mln_job_get_n_failed(job) == 0)
        mln_window_take_backup(window, &(GPtrArray){&display, 1});
}

static void
on_restore_clicked(MlnReplacementBar *self)
{
    MlnBackupEntry *entry = NULL;
    gpointer display = get_shown(self, &entry);

    if (display == NULL)
        return;

    g_autoptr(MlnBackup) place = mln_backup_new("", NULL);

    g_ptr_array_add(place->entries, mln_backup_entry_ref(entry));
    dismiss(self);
    mln_window_restore_backup(self->window, place, &(GPtrArray){&display, 1}, on_restored);
}

static void
mln_replacement_bar_finalize(GObject *object)
{
    g_clear_object(&MLN_REPLACEMENT_BAR(object)->watch);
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

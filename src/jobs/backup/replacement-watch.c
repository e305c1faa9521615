#include "jobs/backup/replacement-watch.h"

#include "jobs/backup/backup-match.h"
#include "site/display/display-network.h"

/* On a display: the serial number that the user has been asked about. */
#define DISMISSED_KEY "mln-dismissed-serial"

struct _MlnReplacementWatch {
    GObject parent;
    MlnSite *site;
    MlnBackup *latest;
    GHashTable *entries; /* each MlnDisplay whose serial number is in the backup, to its entry */
    GPtrArray *replaced; /* MlnDisplay */
};

G_DEFINE_FINAL_TYPE(MlnReplacementWatch, mln_replacement_watch, G_TYPE_OBJECT)

static guint changed_signal;

static void
judge(MlnReplacementWatch *self, const char *name, MlnDisplay *display)
{
    const char *serial = mln_display_get_value(display, "serial");
    const gboolean was_listed = g_ptr_array_remove(self->replaced, display);
    const gboolean is_news =
        mln_backup_entry_is_replaced(g_hash_table_lookup(self->entries, display), serial) &&
        g_strcmp0(g_object_get_data(G_OBJECT(display), DISMISSED_KEY), serial) != 0;

    if (is_news && !was_listed)
        mln_display_renew_mac(display);
    if (is_news)
        g_ptr_array_add(self->replaced, display);
    if (is_news || was_listed)
        g_signal_emit(self, changed_signal, 0);
}

/* A display that tells its source is awake. It forgets its serial number after any silence, so
 * this asks again just when another panel may have been put up. */
static void
ask_if_awake(MlnReplacementWatch *self, const char *name, MlnDisplay *display)
{
    if (mln_display_get_value(display, "source") != NULL &&
        mln_display_get_value(display, "serial") == NULL)
        mln_display_read_async(display, (const char *const[]){"serial", NULL}, MLN_READ_LENIENT,
                               MLN_PRIORITY_POLL, NULL, NULL, NULL);
}

static void
stop_watching(MlnReplacementWatch *self)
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
watch(MlnReplacementWatch *self)
{
    g_autoptr(GPtrArray) all = mln_site_select_all(self->site);
    g_autoptr(GPtrArray) entries = mln_backup_match(self->latest, self->site, all);

    stop_watching(self);
    for (guint i = 0; i < entries->len; i++) {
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
    g_signal_emit(self, changed_signal, 0);
}

static void
mln_replacement_watch_finalize(GObject *object)
{
    MlnReplacementWatch *self = MLN_REPLACEMENT_WATCH(object);

    stop_watching(self);
    g_hash_table_unref(self->entries);
    g_ptr_array_unref(self->replaced);
    mln_backup_unref(self->latest);
    g_object_unref(self->site);
    G_OBJECT_CLASS(mln_replacement_watch_parent_class)->finalize(object);
}

static void
mln_replacement_watch_class_init(MlnReplacementWatchClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_replacement_watch_finalize;
    changed_signal = g_signal_new("changed", MLN_TYPE_REPLACEMENT_WATCH, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
}

static void
mln_replacement_watch_init(MlnReplacementWatch *self)
{
    self->entries =
        g_hash_table_new_full(NULL, NULL, g_object_unref, (GDestroyNotify)mln_backup_entry_unref);
    self->replaced = g_ptr_array_new();
}

MlnReplacementWatch *
mln_replacement_watch_new(MlnSite *site, MlnBackup *latest)
{
    MlnReplacementWatch *self = g_object_new(MLN_TYPE_REPLACEMENT_WATCH, NULL);

    self->site = g_object_ref(site);
    self->latest = mln_backup_ref(latest);
    g_signal_connect_object(mln_site_get_displays(site), "items-changed", G_CALLBACK(watch), self,
                            G_CONNECT_SWAPPED);
    watch(self);
    return self;
}

MlnDisplay *
mln_replacement_watch_get_first(MlnReplacementWatch *self, MlnBackupEntry **entry)
{
    if (self->replaced->len == 0)
        return NULL;
    *entry = g_hash_table_lookup(self->entries, self->replaced->pdata[0]);
    return self->replaced->pdata[0];
}

void
mln_replacement_watch_dismiss_first(MlnReplacementWatch *self)
{
    if (self->replaced->len == 0)
        return;

    MlnDisplay *display = g_ptr_array_steal_index(self->replaced, 0);

    g_object_set_data_full(G_OBJECT(display), DISMISSED_KEY,
                           g_strdup(mln_display_get_value(display, "serial")), g_free);
    g_signal_emit(self, changed_signal, 0);
}

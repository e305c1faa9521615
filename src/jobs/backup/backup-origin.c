#include "jobs/backup/backup-origin.h"

#include <glib/gi18n.h>

#include "jobs/backup/backup-match.h"
#include "jobs/backup/restore.h"

#define ORIGIN_KEY "mln-backup-origin"

typedef struct {
    MlnBackup *backup;
    MlnSite *site;
} Origin;

/* Counts of displays, each compared with its entry. */
typedef struct {
    guint same_address, same_panel, other_panel;
    guint unchanged; /* the same panel at the same address */
    guint strangers; /* another panel at another address */
} Evidence;

static void
free_origin(gpointer data)
{
    g_autofree Origin *origin = data;

    mln_backup_unref(origin->backup);
    g_clear_object(&origin->site);
}

void
mln_backup_origin_attach(MlnJob *job, const MlnBackup *backup, MlnSite *site)
{
    const Origin origin = {mln_backup_ref((MlnBackup *)backup),
                           site != NULL ? g_object_ref(site) : NULL};

    g_object_set_data_full(G_OBJECT(job), ORIGIN_KEY, g_memdup2(&origin, sizeof origin),
                           free_origin);
}

static const char *
get_site_name(const Origin *origin)
{
    return origin->site != NULL ? mln_site_get_name(origin->site) : "";
}

static guint
count_named(const Origin *origin)
{
    return (origin->backup->site[0] != '\0') + (get_site_name(origin)[0] != '\0');
}

static void
weigh(Evidence *evidence, MlnDisplay *display, const MlnBackupEntry *entry)
{
    if (entry == NULL)
        return;

    g_autoptr(MlnBackupEntry) now = mln_backup_entry_new_for_display(display, NULL);
    g_autoptr(MlnAddress) address = mln_address_parse(entry->address, NULL);
    g_autofree char *spelling = address != NULL ? mln_address_to_string(address) : NULL;
    const char *serial = mln_display_get_value(display, "serial");
    const gboolean same_address = g_strcmp0(spelling, now->address) == 0;
    const gboolean other_panel = mln_backup_entry_is_replaced(entry, serial);
    const gboolean same_panel = serial != NULL && serial[0] != '\0' &&
                                g_strcmp0(serial, mln_values_get(entry->values, "serial")) == 0;

    evidence->same_address += same_address;
    evidence->same_panel += same_panel;
    evidence->other_panel += other_panel;
    evidence->unchanged += same_panel && same_address;
    evidence->strangers += other_panel && !same_address;
}

/* From the job's displays, and from what is known of the site's others. */
static Evidence
gather(MlnJob *job, const Origin *origin)
{
    g_autoptr(GHashTable) weighed = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) all =
        origin->site != NULL ? mln_site_select_all(origin->site) : g_ptr_array_new();
    g_autoptr(GPtrArray) entries = mln_backup_match(origin->backup, origin->site, all);
    Evidence evidence = {0};

    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        MlnJobItem *item = mln_job_get_item(job, i);

        g_hash_table_add(weighed, mln_job_item_get_display(item));
        weigh(&evidence, mln_job_item_get_display(item), mln_restore_get_entry(item));
    }
    for (guint i = 0; i < all->len; i++) {
        if (!g_hash_table_contains(weighed, all->pdata[i]))
            weigh(&evidence, all->pdata[i], entries->pdata[i]);
    }
    return evidence;
}

/* A backup of one display that is given to a display of another name is a copy that was asked for,
 * unless it names another site. */
static gboolean
is_copy(MlnJob *job, const Origin *origin)
{
    MlnJobItem *item = mln_job_get_item(job, 0);

    return count_named(origin) < 2 && origin->backup->entries->len == 1 &&
           mln_job_get_n_items(job) == 1 &&
           !g_str_equal(mln_restore_get_entry(item)->name,
                        mln_display_get_name(mln_job_item_get_display(item)));
}

gboolean
mln_backup_origin_needs_serials(MlnJob *job)
{
    const Origin *origin = g_object_get_data(G_OBJECT(job), ORIGIN_KEY);

    if (origin == NULL || is_copy(job, origin))
        return FALSE;
    return count_named(origin) > 0 ? !g_str_equal(origin->backup->site, get_site_name(origin))
                                   : mln_job_get_n_items(job) > 1;
}

gboolean
mln_backup_origin_is_foreign(MlnJob *job)
{
    if (!mln_backup_origin_needs_serials(job))
        return FALSE;

    const Origin *origin = g_object_get_data(G_OBJECT(job), ORIGIN_KEY);
    const Evidence seen = gather(job, origin);

    if (seen.unchanged > 0 || seen.same_panel > seen.other_panel)
        return FALSE;
    /* With no names to go by, one stranger may be a new panel that was given a new address. */
    if (count_named(origin) == 0)
        return seen.strangers > 1 && seen.same_panel == 0;
    if (seen.strangers > 0)
        return TRUE;
    /* Many sites have the same addresses, such as the first serial port; and some families tell no
     * serial number. */
    return count_named(origin) == 2 && seen.same_panel == 0 &&
           (seen.other_panel > 1 || seen.same_address == 0);
}

char *
mln_backup_origin_describe(MlnJob *job)
{
    const Origin *origin = g_object_get_data(G_OBJECT(job), ORIGIN_KEY);

    g_return_val_if_fail(origin != NULL, NULL);
    if (origin->backup->site[0] == '\0')
        return g_strdup(_("The backup seems to be of another site: its displays have other "
                          "addresses and serial numbers than these."));
    return g_strdup_printf(_("The backup seems to be of another site: it was taken of “%s”, and "
                             "its displays do not match these by address and serial number."),
                           origin->backup->site);
}

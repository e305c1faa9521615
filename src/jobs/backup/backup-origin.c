#include "jobs/backup/backup-origin.h"

#include <glib/gi18n.h>

#include "base/error.h"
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

/* `now` gives the display's address, and `serial` may be NULL. */
static void
weigh_entry(Evidence *evidence, const MlnBackupEntry *entry, const MlnBackupEntry *now,
            const char *serial)
{
    g_autoptr(MlnAddress) address = mln_address_parse(entry->address, NULL);
    g_autofree char *spelling = address != NULL ? mln_address_to_string(address) : NULL;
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

static void
weigh(Evidence *evidence, MlnDisplay *display, const MlnBackupEntry *entry)
{
    if (entry == NULL)
        return;

    g_autoptr(MlnBackupEntry) now = mln_backup_entry_new_for_display(display, NULL);

    weigh_entry(evidence, entry, now, mln_display_get_value(display, "serial"));
}

/* For two sites that do not share a name. `n_named` of them have one. */
static gboolean
shows_another_site(const Evidence *seen, guint n_named)
{
    if (seen->unchanged > 0 || seen->same_panel > seen->other_panel)
        return FALSE;
    /* With no names to go by, one stranger may be a new panel that was given a new address. */
    if (n_named == 0)
        return seen->strangers > 1 && seen->same_panel == 0;
    if (seen->strangers > 0)
        return TRUE;
    /* Many sites have the same addresses, such as the first serial port; and some families tell no
     * serial number. */
    return n_named == 2 && seen->same_panel == 0 &&
           (seen->other_panel > 1 || seen->same_address == 0);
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

    return shows_another_site(&seen, count_named(origin));
}

static char *
describe(const MlnBackup *backup)
{
    if (backup->site[0] == '\0')
        return g_strdup(_("The backup seems to be of another site: its displays have other "
                          "addresses and serial numbers than these."));
    return g_strdup_printf(_("The backup seems to be of another site: it was taken of “%s”, and "
                             "its displays do not match these by address and serial number."),
                           backup->site);
}

gboolean
mln_backup_origin_check_update(const MlnBackup *older, const MlnBackup *newer, GError **error)
{
    const guint n_named = (older->site[0] != '\0') + (newer->site[0] != '\0');

    if (n_named > 0 && g_str_equal(older->site, newer->site))
        return TRUE;

    g_autoptr(GPtrArray) successors = mln_backup_find_successors(older, newer);
    Evidence seen = {0};
    gboolean replaces = FALSE;

    for (guint i = 0; i < successors->len; i++) {
        const MlnBackupEntry *entry = older->entries->pdata[i];
        const MlnBackupEntry *now = successors->pdata[i];

        if (now == NULL)
            continue;
        weigh_entry(&seen, entry, now, mln_values_get(now->values, "serial"));
        replaces |= mln_backup_entry_has_settings(entry) && mln_backup_entry_has_settings(now);
    }

    /* What is overwritten is gone, so under another name one other panel is doubt enough. */
    const gboolean in_doubt = n_named == 2 && seen.same_panel == 0 && seen.other_panel > 0;

    if (!replaces || (!in_doubt && !shows_another_site(&seen, n_named)))
        return TRUE;

    g_autofree char *fact = describe(older);

    return mln_set_invalid_error(error, _("%s It was not replaced; save under another name."),
                                 fact);
}

char *
mln_backup_origin_describe(MlnJob *job)
{
    const Origin *origin = g_object_get_data(G_OBJECT(job), ORIGIN_KEY);

    g_return_val_if_fail(origin != NULL, NULL);
    return describe(origin->backup);
}

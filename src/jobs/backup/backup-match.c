#include "jobs/backup/backup-match.h"

/* What makes two entries stand for one display, or NULL if this entry lacks it. */
typedef char *(*DupKey)(const MlnBackupEntry *entry);

static char *
dup_address(const MlnBackupEntry *entry)
{
    g_autoptr(MlnAddress) address = mln_address_parse(entry->address, NULL);
    g_autofree char *spelling = address != NULL ? mln_address_to_string(address) : NULL;

    return spelling != NULL ? g_strdup_printf("%u %s", entry->id, spelling) : NULL;
}

/* A display of no site is named for its address, which all of a chain have in common. */
static char *
dup_name(const MlnBackupEntry *entry)
{
    g_autoptr(MlnAddress) address = mln_address_parse(entry->name, NULL);
    g_autofree char *spelling = address != NULL ? mln_address_to_string(address) : NULL;

    return g_strcmp0(spelling, entry->address) != 0 ? g_strdup(entry->name) : NULL;
}

static char *
dup_place(const MlnBackupEntry *entry)
{
    return entry->wall != NULL ? g_strdup_printf("%u %s", entry->position, entry->wall) : NULL;
}

static void
pair_by(DupKey dup_key, const GPtrArray *entries, const GPtrArray *sought, GPtrArray *found)
{
    g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) unused = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (guint i = 0; i < found->len; i++)
        g_hash_table_add(used, found->pdata[i]);
    for (guint i = 0; i < entries->len; i++) {
        char *key =
            g_hash_table_contains(used, entries->pdata[i]) ? NULL : dup_key(entries->pdata[i]);

        if (key != NULL)
            g_hash_table_insert(unused, key, entries->pdata[i]);
    }
    for (guint i = 0; i < sought->len; i++) {
        g_autofree char *key = found->pdata[i] == NULL ? dup_key(sought->pdata[i]) : NULL;
        MlnBackupEntry *entry = key != NULL ? g_hash_table_lookup(unused, key) : NULL;

        if (entry != NULL) {
            found->pdata[i] = mln_backup_entry_ref(entry);
            g_hash_table_remove(unused, key);
        }
    }
}

static GPtrArray *
new_entries(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)mln_backup_entry_unref);
}

/* For each of `sought`, the one of `entries` with its name or its address, or NULL. */
static GPtrArray *
pair(const GPtrArray *entries, const GPtrArray *sought)
{
    GPtrArray *found = new_entries();

    g_ptr_array_set_size(found, (int)sought->len);
    pair_by(dup_name, entries, sought, found);
    pair_by(dup_address, entries, sought, found);
    return found;
}

GPtrArray *
mln_backup_match(const MlnBackup *self, MlnSite *site, const GPtrArray *displays)
{
    g_autoptr(GPtrArray) sought = new_entries();

    for (guint i = 0; i < displays->len; i++)
        g_ptr_array_add(sought, mln_backup_entry_new_for_display(displays->pdata[i], site));

    GPtrArray *found = pair(self->entries, sought);

    pair_by(dup_place, self->entries, sought, found);
    return found;
}

static gboolean
is_same_panel(const MlnBackupEntry *older, const MlnBackupEntry *newer)
{
    return g_strcmp0(older->profile, newer->profile) == 0 &&
           !mln_backup_entry_is_replaced(older, mln_values_get(newer->values, "serial"));
}

static MlnBackupEntry *
fill_gaps(const MlnBackupEntry *older, const MlnBackupEntry *newer)
{
    MlnBackupEntry *filled = mln_backup_entry_new();

    filled->name = g_strdup(newer->name);
    filled->address = g_strdup(newer->address);
    filled->id = newer->id;
    filled->profile = g_strdup(newer->profile);
    filled->wall = g_strdup(newer->wall);
    filled->position = newer->position;
    filled->taken = newer->taken != NULL ? g_date_time_ref(newer->taken) : NULL;
    g_strfreev(filled->skipped);
    filled->skipped = g_strdupv(newer->skipped);
    mln_values_merge(filled->values, newer->values);
    for (char **name = newer->skipped; *name != NULL; name++) {
        if (mln_values_get(filled->values, *name) == NULL)
            mln_values_set(filled->values, *name, mln_values_get(older->values, *name));
    }
    return filled;
}

static MlnBackupEntry *
merge_entries(MlnBackupEntry *older, MlnBackupEntry *newer)
{
    if (!mln_backup_entry_has_settings(older))
        return mln_backup_entry_ref(newer);
    if (!mln_backup_entry_has_settings(newer))
        return mln_backup_entry_ref(older);
    return newer->skipped[0] != NULL && is_same_panel(older, newer) ? fill_gaps(older, newer)
                                                                    : mln_backup_entry_ref(newer);
}

GPtrArray *
mln_backup_find_successors(const MlnBackup *older, const MlnBackup *newer)
{
    return pair(newer->entries, older->entries);
}

MlnBackup *
mln_backup_merge(const MlnBackup *older, const MlnBackup *newer)
{
    MlnBackup *merged =
        mln_backup_new(newer->site[0] != '\0' ? newer->site : older->site, newer->taken);
    g_autoptr(GPtrArray) successors = mln_backup_find_successors(older, newer);
    g_autoptr(GHashTable) placed = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < older->entries->len; i++) {
        MlnBackupEntry *entry = older->entries->pdata[i];
        MlnBackupEntry *successor = successors->pdata[i];

        g_hash_table_add(placed, successor);
        g_ptr_array_add(merged->entries, successor != NULL ? merge_entries(entry, successor)
                                                           : mln_backup_entry_ref(entry));
    }
    for (guint i = 0; i < newer->entries->len; i++) {
        if (!g_hash_table_contains(placed, newer->entries->pdata[i]))
            g_ptr_array_add(merged->entries, mln_backup_entry_ref(newer->entries->pdata[i]));
    }
    return merged;
}

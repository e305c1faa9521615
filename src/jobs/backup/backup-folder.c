#include "jobs/backup/backup-folder.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <string.h>

#include "base/atomic-file.h"
#include "base/error.h"

#define SUFFIX ".json"
#define HASH_LENGTH 8
#define LABEL_LENGTH_MAX 60
#define FOLDER_MODE 0700

/* Fit for a file's name on any system. */
static char *
dup_plain(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    char *plain = g_str_to_ascii(valid, "C");

    plain[MIN(strlen(plain), LABEL_LENGTH_MAX)] = '\0';
    return g_strcanon(plain, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS, '-');
}

char *
mln_backup_folder_dup_path(const char *root, const char *site_path)
{
    g_autofree char *usual = g_build_filename(g_get_user_data_dir(), "mullion", "backups", NULL);

    if (site_path == NULL)
        return g_strdup(root != NULL ? root : usual);

    /* Many sites are called site.json, so the name alone would mix their backups. */
    g_autofree char *target = mln_file_dup_target(site_path);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, target, -1);
    g_autofree char *stem = g_path_get_basename(target);

    if (g_str_has_suffix(stem, SUFFIX))
        stem[strlen(stem) - strlen(SUFFIX)] = '\0';

    g_autofree char *plain = dup_plain(stem);
    g_autofree char *name = g_strdup_printf("%s-%.*s", plain, HASH_LENGTH, hash);

    return g_build_filename(root != NULL ? root : usual, name, NULL);
}

char *
mln_backup_folder_dup_new_file(const char *folder, const char *label, GError **error)
{
    if (g_mkdir_with_parents(folder, FOLDER_MODE) != 0) {
        mln_set_invalid_error(error,
                              _("The folder cannot be made (%s). Check that you may write there."),
                              g_strerror(errno));
        mln_file_prefix_error(error, folder);
        return NULL;
    }

    /* In UTC and to the microsecond, names sort by age and no two are alike. */
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *time = g_date_time_format(now, "%FT%H%M%S.%fZ");
    g_autofree char *plain = dup_plain(label != NULL ? label : "");
    g_autofree char *name = g_strconcat(time, label != NULL ? "-" : "", plain, SUFFIX, NULL);

    return g_build_filename(folder, name, NULL);
}

static int
compare_newest_first(gconstpointer first, gconstpointer second)
{
    return strcmp(*(char *const *)second, *(char *const *)first);
}

GStrv
mln_backup_folder_list(const char *folder)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    GPtrArray *paths = g_ptr_array_new();
    const char *name = NULL;

    while (dir != NULL && (name = g_dir_read_name(dir)) != NULL) {
        if (g_str_has_suffix(name, SUFFIX))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, compare_newest_first);
    g_ptr_array_add(paths, NULL);
    return (GStrv)g_ptr_array_free(paths, FALSE);
}

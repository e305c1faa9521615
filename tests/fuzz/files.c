/* Targets for the user's files: what opens can be saved, and then opens as the same. */
#include "targets.h"

#include "base/text.h"
#include "jobs/backup/backup-file.h"
#include "site/lists/cells.h"
#include "site/lists/export.h"
#include "site/lists/import.h"
#include "site/store/site-json.h"

static GBytes *
format_site(MlnSite *site)
{
    g_autoptr(MlnSnapshot) snapshot = mln_snapshot_new(site);
    g_autoptr(GError) error = NULL;
    GBytes *text = mln_snapshot_format(snapshot, &error);

    g_assert_no_error(error);
    return text;
}

static void
assert_same_text(GBytes *found, GBytes *expected)
{
    g_autofree char *found_text = fuzz_dup_text(found);
    g_autofree char *expected_text = fuzz_dup_text(expected);

    g_assert_cmpstr(found_text, ==, expected_text);
}

static void
check_saving(MlnSite *site)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) saved = format_site(site);
    g_autoptr(MlnSite) loaded = mln_site_parse(saved, &error);

    g_assert_no_error(error);

    g_autoptr(GBytes) again = format_site(loaded);

    assert_same_text(again, saved);
}

static void
assert_changes_nothing(MlnSite *site, GBytes *csv)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnImport) import = mln_import_plan(site, csv, "list.csv", &error);

    g_assert_no_error(error);
    mln_import_check(import, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(mln_import_count(import, MLN_IMPORT_UNCHANGED), ==,
                     mln_import_count_displays(import));
}

/* An import drops stray spaces, composes letters, and takes these characters for line breaks. An
 * export spells out control characters. */
static gboolean
is_tidy(const char *text, const char *breaks)
{
    if (text == NULL)
        return TRUE;

    g_autofree char *trimmed = mln_text_trim(text);
    g_autofree char *composed = g_utf8_normalize(trimmed, -1, G_NORMALIZE_NFC);
    g_autofree char *one_line = g_strdelimit(g_strdup(text), "\t\r\n", ' ');
    g_autofree char *escaped = mln_text_escape_controls(one_line);

    return g_str_equal(composed, text) && g_str_equal(escaped, one_line) &&
           strpbrk(text, breaks) == NULL;
}

static gboolean
has_tidy_displays(MlnSite *site)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(site);
    gboolean tidy = displays->len > 0 && mln_export_count_with_credentials(displays) == 0;

    for (guint i = 0; i < displays->len; i++) {
        const MlnDisplayConfig *config = mln_display_get_config(displays->pdata[i]);
        g_autofree char *name = mln_cell_dup_name(config->name);
        const char *address =
            mln_connection_get_address(mln_display_get_connection(displays->pdata[i]));

        tidy &= !mln_cell_is_placeholder(address) && !mln_cell_is_unfinished_ipv4(address) &&
                !mln_cell_is_windows_port(address) && !mln_cell_is_ditto(address) &&
                strchr(address, ' ') == NULL;
        tidy &= g_str_equal(name, config->name) && is_tidy(config->name, "\r\n\t") &&
                is_tidy(config->notes, "\r") && is_tidy(config->wake_address, "\r");
        for (guint k = 0; config->groups != NULL && config->groups[k] != NULL; k++)
            tidy &= is_tidy(config->groups[k], "\r");
    }
    return tidy;
}

static void
check_export(MlnSite *site)
{
    if (!has_tidy_displays(site))
        return;

    g_autoptr(GError) error = NULL;
    g_autoptr(MlnSite) copy = mln_site_new();
    g_autoptr(GBytes) csv = g_string_free_to_bytes(mln_export_csv(site));
    g_autoptr(MlnImport) import = mln_import_plan(copy, csv, "export.csv", &error);

    g_assert_no_error(error);
    mln_import_apply(import, &error);
    g_assert_no_error(error);

    /* An address may come back in another spelling. */
    g_autoptr(GBytes) again = g_string_free_to_bytes(mln_export_csv(copy));

    g_assert_cmpuint(mln_site_get_n_displays(copy), ==, mln_site_get_n_displays(site));
    assert_changes_nothing(site, csv);
    assert_changes_nothing(site, again);
}

void
fuzz_site(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnSite) site = mln_site_parse(input, &error);

    if (!fuzz_is_taken(site, &error))
        return;
    check_saving(site);
    check_export(site);
}

void
fuzz_csv(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnSite) site = mln_site_new();
    g_autoptr(MlnImport) import = mln_import_plan(site, input, "list.csv", &error);

    if (!fuzz_is_taken(import, &error))
        return;
    if (!fuzz_is_taken(mln_import_apply(import, &error) ? site : NULL, &error)) {
        g_assert_true(mln_import_count(import, MLN_IMPORT_BAD) > 0 ||
                      mln_import_count_displays(import) == 0);
        g_assert_cmpuint(mln_site_get_n_displays(site), ==, 0);
        return;
    }
    g_assert_cmpuint(mln_site_get_n_displays(site), ==, mln_import_count_displays(import));
    assert_changes_nothing(site, input);
    check_saving(site);
    check_export(site);
}

static void
assert_same_entry(const MlnBackupEntry *found, const MlnBackupEntry *expected)
{
    g_assert_cmpstr(found->name, ==, expected->name);
    g_assert_cmpstrv(found->skipped, expected->skipped);
    g_assert_cmpuint(mln_values_get_size(found->values), ==, mln_values_get_size(expected->values));
    for (guint i = 0; i < mln_values_get_size(found->values); i++)
        g_assert_cmpstr(mln_values_get_at(found->values, i), ==,
                        mln_values_get_at(expected->values, i));
    if (expected->taken != NULL)
        g_assert_cmpint(g_date_time_to_unix(found->taken), ==,
                        g_date_time_to_unix(expected->taken));
}

void
fuzz_backup(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnBackup) backup = mln_backup_parse(input, &error);

    if (!fuzz_is_taken(backup, &error))
        return;

    g_autoptr(GBytes) saved = mln_backup_format(backup, &error);

    g_assert_no_error(error);

    g_autoptr(MlnBackup) loaded = mln_backup_parse(saved, &error);

    g_assert_no_error(error);
    g_assert_cmpuint(loaded->entries->len, ==, backup->entries->len);
    for (guint i = 0; i < backup->entries->len; i++)
        assert_same_entry(loaded->entries->pdata[i], backup->entries->pdata[i]);

    g_autoptr(GBytes) again = mln_backup_format(loaded, NULL);

    assert_same_text(again, saved);
}

/* The commands that import and export display lists. They contact no display. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/atomic-file.h"
#include "cli/display-table.h"
#include "site/lists/export.h"
#include "site/lists/import.h"

static char *sheet;
static GStrv columns, skipped_lines, taken_lines;
static gboolean skip_bad;

static const GOptionEntry import_options[] = {
    {"sheet", 0, 0, G_OPTION_ARG_FILENAME, &sheet, N_("The workbook's sheet; found unless given"),
     N_("NAME")},
    {"column", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &columns,
     N_("Take a column for name, address, id, port, group, room, notes, extra, ignore…; may be "
        "repeated"),
     N_("FIELD=HEADING")},
    {"skip-bad", 0, 0, G_OPTION_ARG_NONE, &skip_bad, N_("Leave out bad rows, and import the rest"),
     NULL},
    {"skip-lines", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &skipped_lines,
     N_("Leave out the rows on these lines, such as 4,7-9"), N_("LINES")},
    {"take-lines", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &taken_lines,
     N_("Take rows that are hidden, or that seem to be no displays"), N_("LINES")},
    G_OPTION_ENTRY_NULL,
};

static gboolean
take_range(MlnImport *import, const char *option, const char *range, gboolean take, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(range, "-", 2);
    guint first = 0;

    if (!mln_cli_parse_number(option, ends[0] != NULL ? g_strstrip(ends[0]) : "", 1, G_MAXINT,
                              &first, error))
        return FALSE;

    guint last = first;

    return mln_cli_parse_number(option, ends[1], first, G_MAXINT, &last, error) &&
           mln_import_take_lines(import, first, last, take, error);
}

static gboolean
take_lines(MlnImport *import, const char *option, GStrv given, gboolean take, GError **error)
{
    g_autofree char *joined = given != NULL ? g_strjoinv(",", given) : g_strdup("");
    g_auto(GStrv) ranges = g_strsplit(joined, ",", 0);

    for (guint i = 0; ranges[i] != NULL; i++) {
        if (!take_range(import, option, ranges[i], take, error))
            return FALSE;
    }
    return TRUE;
}

static void
print_columns(const MlnListLayout *layout)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < layout->n_columns; i++) {
        const MlnListColumn *column = &layout->columns[i];
        const char *field = column->field == MLN_LIST_EXTRA ? _("added to the notes")
                            : column->field == MLN_LIST_IGNORE
                                ? _("left out")
                                : mln_list_field_get_name(column->field);

        if (*column->heading != '\0' || column->field != MLN_LIST_EXTRA)
            g_string_append_printf(text, "\n  %s → %s", column->title, field);
    }
    if (layout->sheet->name != NULL)
        mln_print_note(_("Reading the sheet “%s”."), layout->sheet->name);
    mln_print_note(_("The columns, which --column FIELD=HEADING changes:%s"), text->str);
}

/* To standard error, so that standard output has the displays and nothing else. */
static void
print_reading(const MlnImport *import)
{
    g_auto(GStrv) remarks = mln_import_dup_remarks(import);
    gboolean can_take_more = FALSE;

    print_columns(mln_import_get_layout(import));
    for (guint i = 0; remarks[i] != NULL; i++)
        mln_print_note("%s", remarks[i]);
    for (guint i = 0; i < mln_import_get_n_rows(import); i++) {
        const MlnImportRow *row = mln_import_get_row(import, i);

        if (row->action == MLN_IMPORT_LEFT_OUT && *row->config.name != '\0')
            mln_print_note(_("Line %u, “%s”, is left out. %s"), row->line, row->config.name,
                           row->problem);
        else if (row->action == MLN_IMPORT_LEFT_OUT)
            mln_print_note(_("Line %u is left out. %s"), row->line, row->problem);
        else if (row->action != MLN_IMPORT_BAD && row->old_name != NULL)
            mln_print_note(_("Line %u gives “%s” the name “%s”."), row->line, row->old_name,
                           row->config.name);
        can_take_more |= row->action == MLN_IMPORT_LEFT_OUT && row->can_be_taken;
    }
    if (can_take_more && !skip_bad && skipped_lines == NULL)
        mln_print_note(_("--take-lines LINES imports a row all the same."));
}

static MlnImport *
plan(const MlnCli *cli, const char *path, GError **error)
{
    const MlnImportChoices choices = {sheet, (const char *const *)columns};
    g_autoptr(MlnImport) import = mln_import_plan_file_with(cli->site, path, &choices, error);

    if (import == NULL || !take_lines(import, "--take-lines", taken_lines, TRUE, error) ||
        !take_lines(import, "--skip-lines", skipped_lines, FALSE, error))
        return NULL;
    if (skip_bad)
        mln_import_skip_bad(import);
    print_reading(import);
    if (mln_import_count(import, MLN_IMPORT_BAD) > 0 && mln_import_count_displays(import) > 0)
        mln_print_note(_("--skip-bad imports the rows that are sound."));
    return g_steal_pointer(&import);
}

static MlnExit
run_import(MlnCli *cli, const char *const *arguments, GError **error)
{
    static const char *const changes[] = {
        [MLN_IMPORT_NEW] = N_("new"),
        [MLN_IMPORT_UNCHANGED] = N_("unchanged"),
        [MLN_IMPORT_UPDATED] = N_("updated"),
    };
    g_autoptr(MlnImport) import = plan(cli, arguments[0], error);

    /* Saved before the displays are printed, so that a failed save is not taken for success. */
    if (import == NULL || !mln_import_apply(import, error) ||
        (!cli->dry_run && !mln_store_save(cli->store, error)))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnTable) table = mln_cli_new_display_table(cli);

    for (guint i = 0; i < mln_import_get_n_rows(import); i++) {
        const MlnImportRow *row = mln_import_get_row(import, i);

        if (row->action < G_N_ELEMENTS(changes))
            mln_cli_list_display(cli, table, row->address, &row->config, changes[row->action]);
    }
    mln_table_print(table, TRUE);
    return MLN_EXIT_DONE;
}

static MlnExit
run_export(MlnCli *cli, const char *const *arguments, GError **error)
{
    const guint n_private = mln_export_count_with_credentials(cli->displays);
    g_autoptr(GBytes) csv = mln_export_format(cli->displays);

    if (cli->dry_run ? !mln_file_check_writable(arguments[0], MLN_FILE_DISPLAY_LIST, error)
                     : !mln_file_write(arguments[0], MLN_FILE_DISPLAY_LIST,
                                       g_bytes_get_data(csv, NULL), g_bytes_get_size(csv), error))
        return MLN_EXIT_USAGE;
    if (n_private > 0)
        mln_print_note(ngettext("Credentials in the notes of %u display are left out.",
                                "Credentials in the notes of %u displays are left out.", n_private),
                       n_private);
    return MLN_EXIT_DONE;
}

const MlnCommandSpec mln_list_commands[] = {
    {"import", N_("FILE"), N_("Add the displays of an .xlsx or CSV file to the site"), 1, 1,
     MLN_NEEDS_SITE | MLN_NEEDS_TO_EDIT | MLN_NEEDS_TO_CREATE, run_import, import_options},
    {"export", N_("FILE.csv"), N_("Save the site's displays as a spreadsheet"), 1, 1,
     MLN_NEEDS_SITE, run_export, NULL},
    {0},
};

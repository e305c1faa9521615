#include "jobs/report/report.h"

#include "base/csv-writer.h"
#include "base/text.h"
#include "jobs/backup/backup.h"

/* The first columns are the same in every report. A setting adds one when some display tells it. */
static MlnValues *
new_columns(void)
{
    static const char *const names[] = {
        "name",  "address", "id",       "profile", "wall", "position",    "state",
        "model", "serial",  "firmware", "hours",   "site", "report-date",
    };
    MlnValues *columns = mln_values_new();

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        mln_values_set(columns, names[i], "");
    return columns;
}

static MlnValues *
new_row(MlnJobItem *item, MlnSite *site, const char *date)
{
    g_autoptr(MlnBackupEntry) entry =
        mln_backup_entry_new_for_display(mln_job_item_get_display(item), site);
    MlnValues *row = mln_values_copy(mln_job_item_get_result(item)->values);

    mln_values_set(row, "name", entry->name);
    mln_values_set(row, "address", entry->address);
    mln_values_set_int(row, "id", (int)entry->id);
    mln_values_set(row, "profile", entry->profile);
    mln_values_set(row, "wall", entry->wall);
    if (entry->wall != NULL)
        mln_values_set_int(row, "position", (int)entry->position);
    mln_values_set(row, "state", mln_state_get_name(mln_report_get_state(item)));
    mln_values_set(row, "site", mln_site_get_name(site));
    mln_values_set(row, "report-date", date);
    return row;
}

static void
append_row(GString *csv, const char *const *columns, const MlnValues *row)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);

    for (guint i = 0; columns[i] != NULL; i++) {
        const char *value = mln_values_get(row, columns[i]);

        g_ptr_array_add(cells, value != NULL ? mln_text_escape_controls(value) : NULL);
    }
    mln_csv_append_row(csv, (const char *const *)cells->pdata, cells->len);
}

GString *
mln_report_csv(MlnJob *job, MlnSite *site, GDateTime *date)
{
    GString *csv = mln_csv_new();
    g_autoptr(MlnValues) columns = new_columns();
    g_autofree char *day = g_date_time_format(date, "%F");

    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        mln_values_merge(columns, mln_job_item_get_result(mln_job_get_item(job, i))->values);

    g_auto(GStrv) names = mln_values_dup_names(columns);

    mln_csv_append_row(csv, (const char *const *)names, g_strv_length(names));
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        g_autoptr(MlnValues) row = new_row(mln_job_get_item(job, i), site, day);

        append_row(csv, (const char *const *)names, row);
    }
    return csv;
}

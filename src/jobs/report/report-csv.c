#include "jobs/report/report.h"

#include "base/csv-writer.h"
#include "base/text.h"
#include "site/lists/credentials.h"
#include "site/lists/group-cell.h"
#include "site/wall-plan.h"

/* The first columns are the same in every report, and base/file-kind.c knows a report by them. A
 * setting adds one when some display tells it. The last are what the site says of a display. */
static const char *const first_columns[] = {
    "name",  "address", "id",       "profile", "wall", "position",    "state",
    "model", "serial",  "firmware", "hours",   "site", "report-date",
};
static const char *const last_columns[] = {"mac", "groups", "notes"};

typedef struct {
    GPtrArray *names;   /* borrowed */
    GHashTable *places; /* each name, to its index */
} Columns;

static void
add_column(Columns *columns, const char *name)
{
    if (g_hash_table_contains(columns->places, name))
        return;
    g_hash_table_insert(columns->places, (gpointer)name, GUINT_TO_POINTER(columns->names->len));
    g_ptr_array_add(columns->names, (gpointer)name);
}

static void
put(const Columns *columns, GPtrArray *cells, const char *name, const char *value)
{
    const guint place = GPOINTER_TO_UINT(g_hash_table_lookup(columns->places, name));

    g_free(cells->pdata[place]);
    cells->pdata[place] = value != NULL ? mln_text_escape_controls(value) : NULL;
}

static void
append_row(GString *csv, const Columns *columns, MlnJobItem *item, MlnSite *site, const char *day)
{
    const MlnValues *values = mln_job_item_get_result(item)->values;
    const MlnDisplayConfig *config = mln_display_get_config(mln_job_item_get_display(item));
    g_autoptr(MlnBackupEntry) entry =
        mln_backup_entry_new_for_display(mln_job_item_get_display(item), site);
    g_autofree char *id = g_strdup_printf("%u", entry->id);
    guint tile = 0;
    MlnWall *wall = mln_site_find_tile(site, mln_job_item_get_display(item), &tile);
    g_autofree char *position =
        wall != NULL ? g_strdup_printf("%u", mln_wall_place_tile(wall, NULL, tile).position) : NULL;
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);

    g_ptr_array_set_size(cells, (int)(columns->names->len - G_N_ELEMENTS(last_columns)));
    for (guint i = 0; i < mln_values_get_size(values); i++)
        put(columns, cells, mln_values_get_name_at(values, i), mln_values_get_at(values, i));
    put(columns, cells, "name", entry->name);
    put(columns, cells, "address", entry->address);
    put(columns, cells, "id", id);
    put(columns, cells, "profile", entry->profile);
    put(columns, cells, "wall", entry->wall);
    put(columns, cells, "position", position);
    put(columns, cells, "state", mln_state_get_name(mln_report_get_state(item)));
    put(columns, cells, "site", mln_site_get_name(site));
    put(columns, cells, "report-date", day);
    g_ptr_array_add(cells, g_strdup(config->mac));
    g_ptr_array_add(cells, mln_groups_join(config->groups));
    g_ptr_array_add(cells, mln_credentials_strip(config->notes));
    mln_csv_append_row(csv, (const char *const *)cells->pdata, cells->len);
}

GString *
mln_report_csv(MlnJob *job, MlnSite *site, GDateTime *date)
{
    GString *csv = mln_csv_new();
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autoptr(GHashTable) places = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree char *day = g_date_time_format(date, "%F");
    Columns columns = {names, places};

    for (gsize i = 0; i < G_N_ELEMENTS(first_columns); i++)
        add_column(&columns, first_columns[i]);
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        const MlnValues *values = mln_job_item_get_result(mln_job_get_item(job, i))->values;

        for (guint k = 0; k < mln_values_get_size(values); k++)
            add_column(&columns, mln_values_get_name_at(values, k));
    }
    for (gsize i = 0; i < G_N_ELEMENTS(last_columns); i++)
        g_ptr_array_add(names, (gpointer)last_columns[i]);

    mln_csv_append_row(csv, (const char *const *)names->pdata, names->len);
    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        append_row(csv, &columns, mln_job_get_item(job, i), site, day);
    return csv;
}

#include "site/lists/export.h"

#include "base/atomic-file.h"
#include "base/csv-writer.h"
#include "site/lists/credentials.h"
#include "site/lists/csv-columns.h"

/* The address holds the port. */
#define N_EXPORTED MLN_COLUMN_PORT

/* 0 stands for the default, which is an empty cell. */
static char *
format_number(guint number)
{
    return number != 0 ? g_strdup_printf("%u", number) : NULL;
}

static void
append_display(GString *csv, MlnDisplay *display)
{
    const MlnDisplayConfig *config = mln_display_get_config(display);
    MlnConnection *connection = mln_display_get_connection(display);
    const MlnLinkOptions *options = mln_connection_get_options(connection);
    char *cells[N_EXPORTED] = {
        [MLN_COLUMN_NAME] = g_strdup(config->name),
        [MLN_COLUMN_ADDRESS] = g_strdup(mln_connection_get_address(connection)),
        [MLN_COLUMN_ID] = g_strdup_printf("%u", config->id),
        [MLN_COLUMN_PROFILE] = g_strdup(config->profile),
        [MLN_COLUMN_GROUP] = mln_groups_join(config->groups),
        [MLN_COLUMN_MAC] = g_strdup(config->mac),
        [MLN_COLUMN_BAUD] = format_number(options->baud),
        [MLN_COLUMN_STRIDE] = format_number(config->stride),
        [MLN_COLUMN_GROUP_ID] = format_number(config->group_id),
        [MLN_COLUMN_WAKE_ADDRESS] = g_strdup(config->wake_address),
        [MLN_COLUMN_TIMEOUT] = format_number(options->timeout_ms),
        [MLN_COLUMN_GAP] = format_number(options->gap_ms),
        [MLN_COLUMN_NOTES] = mln_credentials_strip(config->notes),
    };

    mln_csv_append_row(csv, (const char *const *)cells, N_EXPORTED);
    for (guint i = 0; i < N_EXPORTED; i++)
        g_free(cells[i]);
}

GString *
mln_export_csv(MlnSite *site)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(site);
    GString *csv = mln_csv_new();
    const char *headings[N_EXPORTED];

    for (MlnCsvColumn column = 0; column < N_EXPORTED; column++)
        headings[column] = mln_csv_column_get_name(column);
    mln_csv_append_row(csv, headings, N_EXPORTED);
    for (guint i = 0; i < displays->len; i++)
        append_display(csv, displays->pdata[i]);
    return csv;
}

gboolean
mln_export_csv_file(MlnSite *site, const char *path, GError **error)
{
    g_autoptr(GString) csv = mln_export_csv(site);

    return mln_file_write(path, csv->str, csv->len, error);
}

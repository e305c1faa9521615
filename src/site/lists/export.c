#include "site/lists/export.h"

#include "base/csv-writer.h"
#include "site/lists/credentials.h"
#include "site/lists/group-cell.h"
#include "site/lists/headings.h"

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
    char *cells[MLN_LIST_N_EXPORTED] = {
        [MLN_LIST_NAME] = g_strdup(config->name),
        [MLN_LIST_ADDRESS] = g_strdup(mln_connection_get_address(connection)),
        [MLN_LIST_ID] = g_strdup_printf("%u", config->id),
        [MLN_LIST_PROFILE] = g_strdup(config->profile),
        [MLN_LIST_GROUP] = mln_groups_join(config->groups),
        [MLN_LIST_MAC] = g_strdup(config->mac),
        [MLN_LIST_BAUD] = format_number(options->baud),
        [MLN_LIST_STRIDE] = format_number(config->stride),
        [MLN_LIST_GROUP_ID] = format_number(config->group_id),
        [MLN_LIST_WAKE_ADDRESS] = g_strdup(config->wake_address),
        [MLN_LIST_TIMEOUT] = format_number(options->timeout_ms),
        [MLN_LIST_GAP] = format_number(options->gap_ms),
        [MLN_LIST_NOTES] = mln_credentials_strip(config->notes),
    };

    mln_csv_append_row(csv, (const char *const *)cells, MLN_LIST_N_EXPORTED);
    for (guint i = 0; i < MLN_LIST_N_EXPORTED; i++)
        g_free(cells[i]);
}

static GString *
format_displays(const GPtrArray *displays)
{
    GString *csv = mln_csv_new();
    const char *headings[MLN_LIST_N_EXPORTED];

    for (MlnListField field = 0; field < MLN_LIST_N_EXPORTED; field++)
        headings[field] = mln_list_field_get_name(field);
    mln_csv_append_row(csv, headings, MLN_LIST_N_EXPORTED);
    for (guint i = 0; i < displays->len; i++)
        append_display(csv, displays->pdata[i]);
    return csv;
}

GString *
mln_export_csv(MlnSite *site)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(site);

    return format_displays(displays);
}

GBytes *
mln_export_format(const GPtrArray *displays)
{
    return g_string_free_to_bytes(format_displays(displays));
}

guint
mln_export_count_with_credentials(const GPtrArray *displays)
{
    guint count = 0;

    for (guint i = 0; i < displays->len; i++) {
        const char *notes = mln_display_get_config(displays->pdata[i])->notes;
        g_autofree char *public = mln_credentials_strip(notes);

        count += notes != NULL && !g_str_equal(notes, public);
    }
    return count;
}

#include "site/lists/chains.h"

#include "site/lists/cells.h"

#include <glib/gi18n.h>

/* 0 for none. */
static guint
get_id(const MlnRecord *record)
{
    guint id = 0;

    mln_cell_parse_number(record->values[MLN_LIST_ID], 1, G_MAXUINT8, &id);
    return record->kind != MLN_RECORD_TEXT ? id : 0;
}

static gboolean
has_address(const MlnRecord *record)
{
    const char *address = record->values[MLN_LIST_ADDRESS];

    return (*address != '\0' && !mln_cell_is_placeholder(address)) ||
           mln_cell_is_path(record->values[MLN_LIST_PORT]);
}

static gboolean
is_blank(const MlnRecord *record)
{
    const char *port = record->values[MLN_LIST_PORT];

    return get_id(record) != 0 && *record->values[MLN_LIST_ADDRESS] == '\0' &&
           (*port == '\0' || g_ascii_isdigit(*port));
}

/* Where IDs count on from one address to the next, a higher ID is no sign of a chain. */
static gboolean
counts_across_addresses(const GArray *records)
{
    for (guint i = 1; i < records->len; i++) {
        const MlnRecord *record = &g_array_index(records, MlnRecord, i);
        const MlnRecord *above = record - 1;

        if (get_id(above) != 0 && get_id(record) == get_id(above) + 1 && has_address(above) &&
            has_address(record) &&
            !g_str_equal(above->values[MLN_LIST_ADDRESS], record->values[MLN_LIST_ADDRESS]))
            return TRUE;
    }
    return FALSE;
}

void
mln_records_continue_chains(GArray *records, const MlnListLayout *layout, MlnRemarks *remarks)
{
    if (mln_list_layout_has_merged_cells(layout, layout->column_of[MLN_LIST_ADDRESS]))
        return;

    const gboolean needs_two = counts_across_addresses(records);
    gboolean continued = FALSE;

    for (guint i = 1; i < records->len; i++) {
        MlnRecord *record = &g_array_index(records, MlnRecord, i);
        const MlnRecord *above = record - 1;

        continued = is_blank(record) && get_id(above) != 0 && get_id(record) > get_id(above) &&
                    has_address(above) &&
                    (!needs_two || continued || (i + 1 < records->len && is_blank(record + 1)));
        if (!continued)
            continue;
        record->values[MLN_LIST_ADDRESS] = above->values[MLN_LIST_ADDRESS];
        if (*record->values[MLN_LIST_PORT] == '\0')
            record->values[MLN_LIST_PORT] = above->values[MLN_LIST_PORT];
        mln_remarks_add(remarks, record->row->line,
                        _("The row has an ID and no address, so it shares the address above."));
    }
}

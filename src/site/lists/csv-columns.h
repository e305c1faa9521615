/* The columns of a display list, and the headings that people give them. */
#pragma once

#include <glib.h>

/* In the order of an export, which leaves out the last. */
typedef enum {
    MLN_COLUMN_NAME,
    MLN_COLUMN_ADDRESS,
    MLN_COLUMN_ID,
    MLN_COLUMN_PROFILE,
    MLN_COLUMN_GROUP,
    MLN_COLUMN_MAC,
    MLN_COLUMN_BAUD,
    MLN_COLUMN_STRIDE,
    MLN_COLUMN_GROUP_ID,
    MLN_COLUMN_WAKE_ADDRESS,
    MLN_COLUMN_TIMEOUT,
    MLN_COLUMN_GAP,
    MLN_COLUMN_NOTES,
    MLN_COLUMN_PORT,
} MlnCsvColumn;
#define MLN_N_COLUMNS (MLN_COLUMN_PORT + 1)

/* Our own heading for the column. */
const char *mln_csv_column_get_name(MlnCsvColumn column);

typedef struct {
    int cell[MLN_N_COLUMNS]; /* where each column stands in a row, or -1 */
    guint n_found;
    const char *repeated; /* a heading in use that stands twice, or NULL */
} MlnCsvHeader;

/* Reads a row as headings. Where two could be one column, the more specific is taken: "Monitor ID"
 * before "ID", "IP" before "Address". Returns whether the row says where displays are reached. */
gboolean mln_csv_header_match(MlnCsvHeader *self, const char *const *headings);

/* A display's groups share one cell. A semicolon parts them, and two stand for one in a name. */
char *mln_groups_join(const char *const *groups);
GStrv mln_groups_split(const char *cell);

/* The rows below the headings, as a person reads them: a blank may continue the cell above, a
 * placeholder is a blank, and some rows are no displays. Knows nothing of the site. */
#pragma once

#include "site/lists/layout.h"
#include "site/lists/remarks.h"

typedef enum {
    MLN_RECORD_DISPLAY,
    MLN_RECORD_DOUBTED, /* left out unless the user takes it: hidden, or another kind of device */
    MLN_RECORD_TEXT,    /* a section's title, a total, or part of another table */
} MlnRecordKind;

/* The strings live in the sheet, or in the chunk given to mln_records_read(). */
typedef struct {
    const MlnSheetRow *row;
    MlnRecordKind kind;
    const char *reason;                    /* why it is left out, or NULL */
    const char *values[MLN_LIST_N_SINGLE]; /* "" for none */
    const char *section;                   /* the title that it stands below, or "" */
    const char *floor;                     /* from a column beside that of the rooms, or "" */
    gboolean group_inferred;               /* its own cell is blank */
} MlnRecord;

/* An array of MlnRecord. Repeats of the headings are not in it. */
GArray *mln_records_read(const MlnListLayout *layout, GStringChunk *strings, MlnRemarks *remarks);

/* Which row of a sheet has the headings, and which column is taken for what. Where a column could
 * be two things, it gets the reading that does no harm, and a remark. */
#pragma once

#include "site/lists/headings.h"

typedef struct {
    char *heading; /* "" if it has none */
    char *title;   /* for people: the heading on one line, or else the column's letter */
    MlnListField field;
    gboolean secret;        /* it holds credentials, and stays MLN_LIST_IGNORE */
    gboolean chosen;        /* by the user */
    char *remark;           /* why it is read so, or NULL */
    MlnListField suggested; /* what the remark proposes it for, or MLN_LIST_EXTRA */
} MlnListColumn;

typedef struct {
    const MlnSheet *sheet; /* borrowed */
    guint header;          /* the index of the row of headings */
    guint first_row;       /* and of the first row below them */
    guint score;           /* higher where the headings are more surely those of a list */
    guint n_columns;
    MlnListColumn *columns;
    int column_of[MLN_LIST_N_SINGLE]; /* or -1 */
    gboolean is_export;               /* written by Mullion, so its text is taken literally */
    gboolean doubts_low_ports;        /* they may be sockets of a switch or a controller */
} MlnListLayout;

/* The lowest number that is a TCP port under any heading. */
#define MLN_LIST_SURE_PORT_MIN 1024

/* `address_heading` is the user's own heading for the address, or NULL. Fails if the sheet is no
 * list. */
MlnListLayout *mln_list_layout_new(const MlnSheet *sheet, const char *address_heading,
                                   GError **error);
void mln_list_layout_free(MlnListLayout *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnListLayout, mln_list_layout_free)

/* The user's choice. A column that had the field goes to the notes. Fails for credentials. */
gboolean mln_list_layout_choose(MlnListLayout *self, guint column, MlnListField field,
                                GError **error);
/* The same from "FIELD=HEADING". The heading may be a column's letter, or empty for none. */
gboolean mln_list_layout_choose_typed(MlnListLayout *self, const char *choice, GError **error);

/* "" where the row or the sheet has no such cell. */
const char *mln_list_layout_get_cell(const MlnListLayout *self, const MlnSheetRow *row,
                                     MlnListField field);
const char *mln_list_layout_get_title(const MlnListLayout *self, MlnListField field);
/* Whether cells of the column are merged over rows. Then its blanks are real ones. */
gboolean mln_list_layout_has_merged_cells(const MlnListLayout *self, int column);
/* The first column whose heading has one of the words, as for mln_cell_has_word(), or -1. */
int mln_list_layout_find_words(const MlnListLayout *self, const char *words);

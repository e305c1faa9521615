/* What the columns of a display list can hold, and the headings that people give them in English,
 * German and French. */
#pragma once

#include "site/lists/sheet.h"

typedef enum {
    /* An export has these, in this order. */
    MLN_LIST_NAME,
    MLN_LIST_ADDRESS,
    MLN_LIST_ID,
    MLN_LIST_PROFILE,
    MLN_LIST_GROUP,
    MLN_LIST_MAC,
    MLN_LIST_BAUD,
    MLN_LIST_STRIDE,
    MLN_LIST_GROUP_ID,
    MLN_LIST_WAKE_ADDRESS,
    MLN_LIST_TIMEOUT,
    MLN_LIST_GAP,
    MLN_LIST_NOTES,

    MLN_LIST_PORT,
    MLN_LIST_ROOM, /* tells displays of one name apart, and is kept in the notes */

    /* Any number of columns may be these. */
    MLN_LIST_EXTRA, /* kept in the notes, after its heading */
    MLN_LIST_IGNORE,
} MlnListField;

#define MLN_LIST_N_EXPORTED MLN_LIST_PORT
#define MLN_LIST_N_SINGLE MLN_LIST_EXTRA
#define MLN_LIST_N_FIELDS (MLN_LIST_IGNORE + 1)

/* Its heading in an export, and its name for --column. */
const char *mln_list_field_get_name(MlnListField field);
/* Translated. */
const char *mln_list_field_get_label(MlnListField field);

/* The field that a heading stands for, or MLN_LIST_EXTRA. Of two headings for one field the more
 * specific has the lower `rank`: "Monitor ID" before "ID", "IP" before "Address". */
MlnListField mln_heading_find_field(const char *heading, guint *rank);
/* Whether the heading is about something that stands beside a display, such as its switch. */
gboolean mln_heading_is_about_other(const char *heading);
/* Whether a heading is the one that the user typed, whatever its case and punctuation. */
gboolean mln_heading_is(const char *heading, const char *typed);

/* How many fields the row names as headings; 0 unless one of them says where displays are reached.
 * `address_heading` is the user's own heading for the address, or NULL. */
guint mln_headings_count(const MlnSheetRow *row, const char *address_heading);
/* Finds the row of headings: of the first rows, the one that names the most fields, or else the one
 * above the first IP address. Returns how sure that is, and 0 if there is none. */
guint mln_headings_find_row(const MlnSheet *sheet, const char *address_heading, guint *index);

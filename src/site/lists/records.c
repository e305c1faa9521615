#include "site/lists/records.h"

#include "site/lists/cells.h"
#include "site/lists/chains.h"
#include "site/lists/credentials.h"
#include "site/lists/other-devices.h"
#include "site/lists/shared-names.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAC_DIGITS 12
#define MAC_DIGITS_MIN 8

typedef struct {
    const MlnListLayout *layout;
    GArray *records;
    GStringChunk *strings;
    MlnRemarks *remarks;
} Reader;

static MlnRecord *
get_record(const Reader *self, guint index)
{
    return &g_array_index(self->records, MlnRecord, index);
}

static const char *
get_cell(const Reader *self, const MlnRecord *record, MlnListField field)
{
    return mln_list_layout_get_cell(self->layout, record->row, field);
}

/* Takes `text`. */
static const char *
keep(const Reader *self, char *text)
{
    const char *kept = g_string_chunk_insert_const(self->strings, text);

    g_free(text);
    return kept;
}

static void
leave_out(MlnRecord *record, MlnRecordKind kind, const char *reason)
{
    record->kind = kind;
    record->reason = reason;
}

/* Printed lists repeat the headings on each page. */
static gboolean
repeats_headings(const MlnListLayout *layout, const MlnSheetRow *row)
{
    for (guint k = layout->header; k < layout->first_row; k++) {
        const MlnSheetRow *header = mln_sheet_get_row(layout->sheet, k);
        gboolean same = row->n_cells == header->n_cells;

        for (guint i = 0; same && i < row->n_cells; i++)
            same = g_ascii_strcasecmp(row->cells[i], header->cells[i]) == 0;
        if (same)
            return TRUE;
    }
    return FALSE;
}

static gboolean
has_plain_address(const MlnListLayout *layout, const MlnSheetRow *row)
{
    const char *address = mln_list_layout_get_cell(layout, row, MLN_LIST_ADDRESS);

    return mln_cell_is_path(address) ||
           (strchr(address, ' ') == NULL && strpbrk(address, ".:") != NULL &&
            !g_str_has_suffix(address, ":"));
}

/* A row of headings for the same columns in other words, such as "Floor 2, IP, MAC". */
static gboolean
keeps_columns(const MlnListLayout *layout, const MlnSheetRow *row)
{
    for (guint i = 0; i < row->n_cells; i++) {
        guint rank = 0;
        const MlnListField field = mln_heading_find_field(row->cells[i], &rank);

        if (i > 0 && *row->cells[i] != '\0' &&
            !mln_heading_is(layout->columns[i].heading, row->cells[i]) &&
            (field == MLN_LIST_EXTRA || field != layout->columns[i].field))
            return FALSE;
    }
    return TRUE;
}

/* The headings of a table of logins, which need not have an address. */
static gboolean
heads_credentials(const MlnListLayout *layout, const MlnSheetRow *row)
{
    const char *address = mln_list_layout_get_cell(layout, row, MLN_LIST_ADDRESS);
    guint rank = 0;

    if ((!mln_credentials_is_heading(address) && !mln_credentials_is_vague_heading(address) &&
         mln_heading_find_field(address, &rank) == MLN_LIST_EXTRA) ||
        mln_heading_find_field(row->cells[0], &rank) == MLN_LIST_EXTRA)
        return FALSE;
    for (guint i = 1; i < row->n_cells; i++) {
        if (mln_credentials_is_heading(row->cells[i]))
            return TRUE;
    }
    return FALSE;
}

/* The cells of another table would be read under the wrong headings, passwords among them. */
static void
collect(const Reader *self)
{
    const MlnListLayout *layout = self->layout;
    const char *other_table = NULL;

    for (guint i = layout->first_row; i < layout->sheet->rows->len; i++) {
        MlnRecord record = {.row = mln_sheet_get_row(layout->sheet, i), .section = "", .floor = ""};

        if (repeats_headings(layout, record.row)) {
            other_table = NULL;
            continue;
        }
        if (!layout->is_export && !has_plain_address(layout, record.row) &&
            (mln_headings_count(record.row, NULL) > 1 || heads_credentials(layout, record.row))) {
            other_table =
                keeps_columns(layout, record.row)
                    ? NULL
                    : keep(self, g_strdup_printf(_("It belongs to another table, which starts on "
                                                   "line %u. Import that by itself."),
                                                 record.row->line));
            leave_out(&record, MLN_RECORD_TEXT, _("It is a row of headings."));
        } else if (other_table != NULL) {
            leave_out(&record, MLN_RECORD_TEXT, other_table);
        }
        for (MlnListField field = 0; field < MLN_LIST_N_SINGLE; field++)
            record.values[field] =
                record.kind == MLN_RECORD_TEXT ? "" : get_cell(self, &record, field);
        g_array_append_val(self->records, record);
    }
}

static guint
find_first_cell(const MlnSheetRow *row)
{
    guint column = 0;

    while (*row->cells[column] == '\0')
        column++;
    return column;
}

static gboolean
is_total(const Reader *self, const MlnRecord *record)
{
    const char *address = record->values[MLN_LIST_ADDRESS];
    const char *first = record->row->cells[find_first_cell(record->row)];

    if (has_plain_address(self->layout, record->row) ||
        mln_cell_is_path(record->values[MLN_LIST_PORT]))
        return FALSE;

    gboolean says_total =
        mln_cell_is_total(first) || mln_cell_is_total(record->values[MLN_LIST_NAME]);

    for (int i = 0; i < self->layout->column_of[MLN_LIST_ADDRESS]; i++)
        says_total |= mln_cell_is_total(mln_sheet_row_get(record->row, i));
    return mln_cell_is_total(address) ||
           (says_total && (!g_ascii_isalpha(*address) || strchr(address, ' ') != NULL));
}

static gboolean
is_in_capitals(const char *text)
{
    g_autofree char *upper = g_utf8_strup(text, -1);

    return g_str_equal(text, upper);
}

/* The text of a row that has nothing else, if it stands where a title would; else NULL. */
static const char *
find_lone_text(const Reader *self, const MlnRecord *record)
{
    const MlnListLayout *layout = self->layout;
    const guint column = find_first_cell(record->row);
    const MlnListField field = layout->columns[column].field;
    const char *text = record->row->cells[column];

    if (mln_sheet_row_count_filled(record->row) != 1 || field == MLN_LIST_IGNORE ||
        (field == MLN_LIST_PORT && mln_cell_is_path(text)) || mln_cell_is_placeholder(text))
        return NULL;
    if (field == MLN_LIST_ADDRESS) {
        g_autofree char *address = mln_cell_dup_address(text);

        return !mln_cell_is_path(text) && g_str_equal(address, text) && !g_ascii_isdigit(*text) &&
                       (strchr(text, ' ') != NULL || record->row->spans) &&
                       strchr(text, '@') == NULL
                   ? text
                   : NULL;
    }
    if (field == MLN_LIST_NAME || field == MLN_LIST_GROUP || field == MLN_LIST_ROOM ||
        column <= find_first_cell(mln_sheet_get_row(layout->sheet, layout->header)))
        return g_ascii_isdigit(*text) && text[strspn(text, "0123456789")] == '\0' &&
                       field != MLN_LIST_GROUP && field != MLN_LIST_ROOM
                   ? NULL
                   : text;
    return NULL;
}

/* A lone name may as well be a display whose address is not known yet. It is a title if the list
 * starts with one of the same look, or if it stands out from the name below. */
static gboolean
is_section(const Reader *self, guint index, const char *text, const char *first_title)
{
    const MlnRecord *record = get_record(self, index);

    if (record->row->spans || text != record->values[MLN_LIST_NAME])
        return TRUE;
    if (index + 1 == self->records->len)
        return FALSE;
    if (is_in_capitals(text) && !is_in_capitals(get_record(self, index + 1)->values[MLN_LIST_NAME]))
        return TRUE;

    g_autofree char *folded = mln_cell_fold(text);

    if (mln_cell_has_word(folded, "display|screen|monitor|tv|bildschirm|ecran|spare"))
        return FALSE;
    if (first_title != NULL)
        return is_in_capitals(text) == is_in_capitals(first_title) &&
               !get_record(self, 0)->row->spans &&
               *get_cell(self, get_record(self, 0), MLN_LIST_NAME) != '\0';
    return index == 0 &&
           (g_str_has_suffix(text, ":") ||
            mln_cell_has_word(folded, "floor|level|building|block|wing|zone|area|"
                                      "basement|*geschoss|etage|ebene|stock|og|eg|ug|"
                                      "gebaude|haus|bereich|niveau|batiment|rdc|rez"));
}

static void
find_sections(const Reader *self)
{
    const char *first_title = NULL;
    const char *section = "";

    for (guint i = 0; i < self->records->len; i++) {
        MlnRecord *record = get_record(self, i);

        if (record->kind == MLN_RECORD_TEXT) {
            section = "";
            continue;
        }

        const char *text = find_lone_text(self, record);

        if (is_total(self, record)) {
            leave_out(record, MLN_RECORD_TEXT, _("It is a total."));
        } else if (text != NULL && is_section(self, i, text, first_title)) {
            char *title = g_strdelimit(mln_credentials_strip(text), "\n\t", ' ');

            if (g_str_has_suffix(title, ":"))
                title[strlen(title) - 1] = '\0';
            section = keep(self, g_strstrip(title));
            first_title = i == 0 ? text : first_title;
            leave_out(record, MLN_RECORD_TEXT, _("It is the title of a section."));
            record->values[MLN_LIST_NAME] = section;
            if (g_utf8_strlen(section, -1) > MLN_NAME_LENGTH_MAX)
                section = "";
        } else {
            record->section = section;
        }
    }
}

static gboolean
stands_for_blank(const char *cell, MlnListField field)
{
    if (field == MLN_LIST_ADDRESS || !mln_cell_is_placeholder(cell))
        return FALSE;
    if (field != MLN_LIST_GROUP && field != MLN_LIST_ROOM)
        return TRUE;

    /* "Spare" and "No Entry" are fair names for a group. */
    g_autofree char *folded = mln_cell_fold(cell);

    return *folded == '\0' || mln_cell_has_word(folded, "n a|k a|tbd|tbc|tba|none|keine|aucun");
}

/* A spreadsheet makes a number of a MAC address without letters, and drops its first zeros. */
static char *
dup_mac(const Reader *self, const MlnRecord *record)
{
    const char *cell = record->values[MLN_LIST_MAC];
    const gsize length = strlen(cell);

    if (self->layout->sheet->name == NULL || length < MAC_DIGITS_MIN || length >= MAC_DIGITS ||
        strspn(cell, "0123456789") != length)
        return mln_cell_dup_mac(cell);
    mln_remarks_add(self->remarks, record->row->line,
                    _("The MAC address is stored as a number, so zeros are put in front."));
    return g_strdup_printf("%.*d%s", (int)(MAC_DIGITS - length), 0, cell);
}

static void
strip_credentials(const Reader *self, MlnListField field)
{
    for (guint i = 0; i < self->records->len; i++) {
        MlnRecord *record = get_record(self, i);
        g_autofree char *public = mln_credentials_strip_from_name(record->values[field]);

        if (g_str_equal(public, record->values[field]))
            continue;
        record->values[field] = keep(self, g_steal_pointer(&public));
        mln_remarks_add(self->remarks, record->row->line,
                        _("Credentials in the text are left out, since they are never stored."));
    }
}

static void
resolve_marks(const Reader *self, MlnListField field)
{
    const char *above = "";

    for (guint i = 0; i < self->records->len; i++) {
        MlnRecord *record = get_record(self, i);
        const char *cell = record->values[field];

        if (record->kind == MLN_RECORD_TEXT)
            continue;
        if (*above != '\0' && mln_cell_is_ditto(cell)) {
            record->values[field] = above;
            mln_remarks_add(self->remarks, record->row->line,
                            _("“%s” in the column “%s” is read as the cell above."), cell,
                            mln_list_layout_get_title(self->layout, field));
        } else if (stands_for_blank(cell, field)) {
            record->values[field] = "";
            if (field != MLN_LIST_PROFILE || g_ascii_strcasecmp(cell, MLN_PROFILE_AUTO) != 0)
                mln_remarks_add(self->remarks, record->row->line,
                                _("“%s” is read as an empty cell."), cell);
        }
        if (field == MLN_LIST_ID)
            record->values[field] = keep(self, mln_cell_dup_id(record->values[field]));
        else if (field == MLN_LIST_BAUD)
            record->values[field] = keep(self, mln_cell_dup_baud(record->values[field]));
        else if (field == MLN_LIST_MAC)
            record->values[field] = keep(self, dup_mac(self, record));
        /* A blank address may continue a chain. */
        if (field != MLN_LIST_ADDRESS || *cell != '\0')
            above = record->values[field];
    }
}

/* Merged cells are saved to CSV as one value with blanks below it. Such a column starts with a
 * value, and never has one twice in a row. */
static gboolean
looks_merged(const Reader *self, MlnListField field)
{
    const char *above = NULL;

    for (guint i = 0; i < self->records->len; i++) {
        const MlnRecord *record = get_record(self, i);
        const char *cell = get_cell(self, record, field);

        if (record->kind == MLN_RECORD_TEXT)
            continue;
        if (above == NULL ? *cell == '\0' : *cell != '\0' && g_str_equal(cell, above))
            return FALSE;
        above = cell;
    }
    return TRUE;
}

/* Only a column to the left of the names and addresses is sure to head its rows. */
static void
fill_down(const Reader *self, MlnListField field)
{
    const MlnListLayout *layout = self->layout;
    const int column = layout->column_of[field];
    const char *above = "";

    if (column < 0 || mln_list_layout_has_merged_cells(layout, column) ||
        !looks_merged(self, field))
        return;

    const gboolean heads =
        column < layout->column_of[MLN_LIST_ADDRESS] &&
        (layout->column_of[MLN_LIST_NAME] < 0 || column < layout->column_of[MLN_LIST_NAME]);

    for (guint i = 0; i < self->records->len; i++) {
        MlnRecord *record = get_record(self, i);

        if (record->kind == MLN_RECORD_TEXT) {
            above = "";
        } else if (*get_cell(self, record, field) != '\0') {
            above = record->values[field];
        } else if (*above != '\0' && heads) {
            record->values[field] = above;
            record->group_inferred |= field == MLN_LIST_GROUP;
            mln_remarks_add(self->remarks, record->row->line,
                            _("The blank in the column “%s” is read as the cell above."),
                            layout->columns[column].title);
        } else if (*above != '\0' && field == MLN_LIST_GROUP) {
            mln_remarks_add(self->remarks, record->row->line,
                            _("The blank in the column “%s” gives no group. If the cell above is "
                              "meant, fill it in."),
                            layout->columns[column].title);
        }
    }
}

static void
find_floors(const Reader *self)
{
    const int column =
        mln_list_layout_find_words(self->layout, "floor|level|etage|geschoss|stockwerk|niveau");
    const char *above = "";

    if (column < 0 || self->layout->columns[column].field != MLN_LIST_EXTRA)
        return;
    for (guint i = 0; i < self->records->len; i++) {
        MlnRecord *record = get_record(self, i);
        const char *cell = mln_sheet_row_get(record->row, column);

        if (*cell != '\0')
            above = keep(self, mln_credentials_strip_from_name(cell));
        record->floor = above;
    }
}

static void
doubt_rows(const Reader *self)
{
    g_autoptr(MlnDeviceClues) clues = mln_device_clues_new(self->layout);

    for (guint i = 0; i < self->records->len; i++) {
        MlnRecord *record = get_record(self, i);

        if (record->kind == MLN_RECORD_TEXT)
            continue;

        char *other = mln_device_clues_judge(clues, record->row, self->remarks);

        if (other != NULL)
            leave_out(record, MLN_RECORD_DOUBTED, keep(self, other));
        else if (record->row->hidden)
            leave_out(record, MLN_RECORD_DOUBTED, _("It is hidden in the sheet."));
        else if (record->row->struck)
            leave_out(record, MLN_RECORD_DOUBTED, _("It is struck through."));
    }
}

GArray *
mln_records_read(const MlnListLayout *layout, GStringChunk *strings, MlnRemarks *remarks)
{
    const Reader reader = {layout, g_array_new(FALSE, FALSE, sizeof(MlnRecord)), strings, remarks};

    collect(&reader);
    if (!layout->is_export)
        find_sections(&reader);
    for (MlnListField field = 0; field < MLN_LIST_N_SINGLE; field++) {
        if (field != MLN_LIST_NAME && field != MLN_LIST_NOTES &&
            !(layout->is_export && (field == MLN_LIST_GROUP || field == MLN_LIST_WAKE_ADDRESS)))
            resolve_marks(&reader, field);
    }
    if (!layout->is_export) {
        strip_credentials(&reader, MLN_LIST_NAME);
        strip_credentials(&reader, MLN_LIST_GROUP);
        strip_credentials(&reader, MLN_LIST_ROOM);
        fill_down(&reader, MLN_LIST_GROUP);
        fill_down(&reader, MLN_LIST_ROOM);
        find_floors(&reader);
    }
    mln_records_continue_chains(reader.records, layout, remarks);
    doubt_rows(&reader);
    if (!layout->is_export)
        mln_records_tell_names_apart(reader.records, strings, remarks);
    return reader.records;
}

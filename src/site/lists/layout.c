#include "site/lists/layout.h"

#include "base/error.h"
#include "base/text.h"
#include "site/lists/cells.h"
#include "site/lists/credentials.h"
#include "site/lists/layout-private.h"

#include <glib/gi18n.h>
#include <string.h>

#define TITLE_LENGTH_MAX 60

const char *
mln_list_layout_get_cell(const MlnListLayout *self, const MlnSheetRow *row, MlnListField field)
{
    return mln_sheet_row_get(row, self->column_of[field]);
}

const char *
mln_list_layout_get_title(const MlnListLayout *self, MlnListField field)
{
    return self->column_of[field] >= 0 ? self->columns[self->column_of[field]].title : "";
}

gboolean
mln_list_layout_has_merged_cells(const MlnListLayout *self, int column)
{
    return column >= 0 &&
           self->sheet->merged_to[column] > mln_sheet_get_row(self->sheet, self->first_row)->line;
}

int
mln_list_layout_find_words(const MlnListLayout *self, const char *words)
{
    for (guint i = 0; i < self->n_columns; i++) {
        g_autofree char *folded = mln_cell_fold(self->columns[i].heading);

        if (!self->columns[i].secret && mln_cell_has_word(folded, words))
            return (int)i;
    }
    return -1;
}

void
mln_list_layout_assign(MlnListLayout *self, guint index, MlnListField field, char *remark)
{
    MlnListColumn *column = &self->columns[index];

    if (column->field < MLN_LIST_N_SINGLE)
        self->column_of[column->field] = -1;
    if (field < MLN_LIST_N_SINGLE && self->column_of[field] >= 0) {
        self->columns[self->column_of[field]].field = MLN_LIST_EXTRA;
        g_clear_pointer(&self->columns[self->column_of[field]].remark, g_free);
    }
    if (field < MLN_LIST_N_SINGLE)
        self->column_of[field] = (int)index;
    column->field = field;
    g_free(column->remark);
    column->remark = remark;
}

/* A second row of headings has no address, and a word that is known. */
static gboolean
is_lower_headings(const MlnSheetRow *upper, const MlnSheetRow *row)
{
    gboolean known = FALSE;

    if (row->line != upper->line + 1 || mln_sheet_row_count_filled(row) < 2)
        return FALSE;
    for (guint i = 0; i < row->n_cells; i++) {
        const char *above = mln_sheet_row_get(upper, (int)i);
        guint rank = 0;
        const MlnListField field = mln_heading_find_field(above, &rank);

        /* A heading that is merged over both rows. */
        known |= field == MLN_LIST_ADDRESS && g_str_equal(row->cells[i], above);
        if (*row->cells[i] == '\0' || g_str_equal(row->cells[i], above))
            continue;
        if (field == MLN_LIST_ADDRESS || field == MLN_LIST_PORT || field == MLN_LIST_NAME)
            return FALSE;
        known |= mln_credentials_is_heading(row->cells[i]) ||
                 mln_heading_find_field(row->cells[i], &rank) != MLN_LIST_EXTRA;
    }
    return known;
}

/* In two rows of headings, a word in the upper row covers the columns up to the next. */
static const char *
find_band(const MlnSheetRow *upper, guint column)
{
    for (int i = (int)column; upper != NULL && i >= 0; i--) {
        if (*mln_sheet_row_get(upper, i) != '\0')
            return upper->cells[i];
    }
    return "";
}

static gboolean
has_twin(const MlnSheetRow *row, guint column)
{
    for (guint i = 0; i < row->n_cells; i++) {
        if (i != column && g_str_equal(row->cells[i], row->cells[column]))
            return TRUE;
    }
    return FALSE;
}

static char *
dup_heading(const MlnSheetRow *upper, const MlnSheetRow *lower, guint column)
{
    const char *own = mln_sheet_row_get(lower, (int)column);
    const char *band = find_band(upper, column);
    guint rank = 0;
    const MlnListField field = mln_heading_find_field(own, &rank);

    if (*own == '\0')
        return g_strdup(upper != NULL ? mln_sheet_row_get(upper, (int)column) : "");
    /* "Port" below "Switch", "Name" below "Login", and "ID" below both "Room" and "Display". */
    if (*band != '\0' && !g_str_equal(own, band) && strlen(band) <= TITLE_LENGTH_MAX &&
        ((mln_heading_is_about_other(band) && field != MLN_LIST_NOTES) ||
         (mln_credentials_is_heading(band) &&
          (field == MLN_LIST_EXTRA ||
           (column > 0 && (field == MLN_LIST_NAME || field == MLN_LIST_ID)))) ||
         (field != MLN_LIST_EXTRA && field != MLN_LIST_NOTES && has_twin(lower, column))))
        return g_strjoin(" ", band, own, NULL);
    return g_strdup(own);
}

static char *
dup_title(const char *heading, guint column)
{
    if (*heading == '\0')
        return mln_sheet_dup_column_letters(column);

    g_autofree char *start =
        g_utf8_substring(heading, 0, MIN(g_utf8_strlen(heading, -1), TITLE_LENGTH_MAX));

    return mln_text_escape_controls(g_strdelimit(start, "\n\t", ' '));
}

/* Unlike a title or a line such as "Project: Town hall", bands leave the sheet's left edge. */
static gboolean
is_upper_headings(const MlnSheetRow *upper, const MlnSheetRow *row)
{
    if (upper->line + 1 != row->line)
        return FALSE;
    for (guint i = 0; i < upper->n_cells; i++) {
        if (g_str_has_suffix(upper->cells[i], ":"))
            return FALSE;
    }
    return upper->n_cells > 2;
}

static void
read_headings(MlnListLayout *self)
{
    const MlnSheetRow *lower = mln_sheet_get_row(self->sheet, self->header);
    const MlnSheetRow *upper = NULL;

    self->first_row = self->header + 1;
    if (self->first_row < self->sheet->rows->len && is_lower_headings(lower, lower + 1)) {
        upper = lower;
        lower++;
        self->first_row++;
    } else if (self->header > 0 && is_upper_headings(lower - 1, lower)) {
        upper = lower - 1;
    }
    for (guint i = self->header; i < self->sheet->rows->len; i++)
        self->n_columns = MAX(self->n_columns, mln_sheet_get_row(self->sheet, i)->n_cells);
    self->columns = g_new0(MlnListColumn, self->n_columns);
    for (guint i = 0; i < self->n_columns; i++) {
        self->columns[i].heading = dup_heading(upper, lower, i);
        self->columns[i].title = dup_title(self->columns[i].heading, i);
        self->columns[i].field = self->columns[i].suggested = MLN_LIST_EXTRA;
    }

    self->is_export = lower->n_cells == MLN_LIST_N_EXPORTED;
    for (MlnListField field = 0; self->is_export && field < MLN_LIST_N_EXPORTED; field++)
        self->is_export = g_str_equal(lower->cells[field], mln_list_field_get_name(field));
}

static void
match_headings(MlnListLayout *self)
{
    guint best[MLN_LIST_N_SINGLE] = {0};

    for (guint i = 0; i < self->n_columns; i++) {
        MlnListColumn *column = &self->columns[i];
        guint rank = 0;
        const MlnListField field = mln_heading_find_field(column->heading, &rank);

        /* A heading that was merged over two columns leaves the second without one. */
        column->secret = (field == MLN_LIST_EXTRA || field == MLN_LIST_NOTES) &&
                         (mln_credentials_is_heading(column->heading) ||
                          (*column->heading == '\0' && i > 0 && self->columns[i - 1].secret));
        if (column->secret) {
            mln_list_layout_assign(
                self, i, MLN_LIST_IGNORE,
                g_strdup_printf(_("The column “%s” is left out: credentials are never stored."),
                                column->title));
        } else if (field == MLN_LIST_EXTRA) {
            continue;
        } else if (self->column_of[field] < 0 || rank < best[field]) {
            best[field] = rank;
            mln_list_layout_assign(self, i, field, NULL);
        } else if (rank == best[field] && field != MLN_LIST_NOTES) {
            column->remark =
                g_strdup_printf(_("Two columns could be “%s”. The first is taken, and the second "
                                  "goes to the notes."),
                                mln_list_layout_get_title(self, field));
        }
    }
}

MlnListLayout *
mln_list_layout_new(const MlnSheet *sheet, const char *address_heading, GError **error)
{
    g_autoptr(MlnListLayout) self = g_new0(MlnListLayout, 1);

    self->sheet = sheet;
    for (MlnListField field = 0; field < MLN_LIST_N_SINGLE; field++)
        self->column_of[field] = -1;
    if (sheet->problem != NULL) {
        g_propagate_error(error, g_error_copy(sheet->problem));
        return NULL;
    }
    if (sheet->rows->len == 0) {
        mln_set_invalid_error(
            error, "%s", sheet->name != NULL ? _("The sheet is empty.") : _("The file is empty."));
        return NULL;
    }
    self->score = mln_headings_find_row(sheet, address_heading, &self->header);
    if (self->score > 0) {
        read_headings(self);
        match_headings(self);
        mln_list_layout_guess_address(self);
    }
    if (self->score == 0 || (address_heading == NULL && self->column_of[MLN_LIST_ADDRESS] < 0 &&
                             self->column_of[MLN_LIST_PORT] < 0 && self->score == 1)) {
        mln_set_invalid_error(
            error,
            _("line %u: No column has the heading “address”, “IP” or “host”. Put a "
              "row of headings above the list, such as: %s"),
            mln_sheet_get_row(sheet, 0)->line, "name,address,id,profile");
        return NULL;
    }
    if (self->first_row == self->sheet->rows->len) {
        mln_set_invalid_error(error, _("line %u: No display is listed below the headings."),
                              mln_sheet_get_row(sheet, self->header)->line);
        return NULL;
    }
    mln_list_layout_judge_columns(self);
    return g_steal_pointer(&self);
}

void
mln_list_layout_free(MlnListLayout *self)
{
    for (guint i = 0; i < self->n_columns; i++) {
        g_free(self->columns[i].heading);
        g_free(self->columns[i].title);
        g_free(self->columns[i].remark);
    }
    g_free(self->columns);
    g_free(self);
}

gboolean
mln_list_layout_choose(MlnListLayout *self, guint column, MlnListField field, GError **error)
{
    g_return_val_if_fail(column < self->n_columns, FALSE);

    if (self->columns[column].secret)
        return field == MLN_LIST_IGNORE ||
               mln_set_invalid_error(error,
                                     _("The column “%s” holds credentials, which are never stored. "
                                       "If it holds something else, change its heading."),
                                     self->columns[column].title);
    mln_list_layout_assign(self, column, field, NULL);
    self->columns[column].chosen = TRUE;
    if (field == MLN_LIST_PORT)
        self->doubts_low_ports = FALSE;
    for (guint i = 0; i < self->n_columns; i++) {
        if (self->columns[i].suggested == field && field < MLN_LIST_N_SINGLE)
            g_clear_pointer(&self->columns[i].remark, g_free);
    }
    return TRUE;
}

static int
find_typed_column(const MlnListLayout *self, const char *typed, GError **error)
{
    g_autoptr(GString) titles = g_string_new(NULL);
    int alike = -1;
    int lettered = -1;

    for (guint i = 0; i < self->n_columns; i++) {
        g_autofree char *letters = mln_sheet_dup_column_letters(i);

        if (g_str_equal(self->columns[i].heading, typed))
            return (int)i;
        if (alike < 0 && mln_heading_is(self->columns[i].heading, typed))
            alike = (int)i;
        if (g_ascii_strcasecmp(letters, typed) == 0)
            lettered = (int)i;
        g_string_append_printf(titles, "%s%s", i > 0 ? ", " : "", self->columns[i].title);
    }
    if (alike < 0 && lettered < 0)
        mln_set_invalid_error(error, _("No column has the heading “%s”. The headings are: %s."),
                              typed, titles->str);
    return alike >= 0 ? alike : lettered;
}

gboolean
mln_list_layout_choose_typed(MlnListLayout *self, const char *choice, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(choice, -1);
    g_auto(GStrv) parts = g_strsplit(valid, "=", 2);
    g_autoptr(GString) names = g_string_new(NULL);

    for (MlnListField field = 0; field < MLN_LIST_N_FIELDS; field++) {
        guint rank = 0;

        g_string_append_printf(names, "%s%s", field > 0 ? ", " : "",
                               mln_list_field_get_name(field));
        if (g_strv_length(parts) != 2 ||
            !(field < MLN_LIST_N_SINGLE ? mln_heading_find_field(parts[0], &rank) == field
                                        : mln_heading_is(mln_list_field_get_name(field), parts[0])))
            continue;
        if (*g_strstrip(parts[1]) == '\0')
            return field >= MLN_LIST_N_SINGLE || self->column_of[field] < 0 ||
                   mln_list_layout_choose(self, self->column_of[field], MLN_LIST_EXTRA, error);

        const int column = find_typed_column(self, parts[1], error);

        return column >= 0 && mln_list_layout_choose(self, column, field, error);
    }
    return mln_set_invalid_error(error, _("“%s” is not FIELD=HEADING. The fields are: %s."), valid,
                                 names->str);
}

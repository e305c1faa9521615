#include "site/lists/sheet-choice.h"

#include "base/error.h"
#include "base/text.h"
#include "site/lists/cells.h"
#include "site/lists/csv-reader.h"
#include "site/lists/other-devices.h"
#include "site/lists/xlsx/xlsx-reader.h"

#include <glib/gi18n.h>
#include <string.h>

#define ROWS_SAMPLED 200

/* What speaks for a sheet, the weightiest first. */
typedef enum {
    MERIT_HAS_ADDRESSES,
    MERIT_VISIBLE,
    MERIT_NAME,
    MERIT_CONTENT,
    MERIT_HEADINGS,
    MERIT_ROWS,
    N_MERITS,
} Merit;

GPtrArray *
mln_sheets_read(GBytes *bytes, GError **error)
{
    if (mln_xlsx_is_workbook(bytes))
        return mln_xlsx_read(bytes, error);

    MlnSheet *sheet = mln_csv_read(bytes, error);

    if (sheet == NULL)
        return NULL;

    GPtrArray *sheets = g_ptr_array_new_with_free_func((GDestroyNotify)mln_sheet_free);

    g_ptr_array_add(sheets, sheet);
    return sheets;
}

void
mln_sheet_prefix_error(const MlnSheet *sheet, GError **error)
{
    if (sheet->name == NULL)
        return;

    g_autofree char *name = mln_text_escape_controls(sheet->name);

    g_prefix_error(error, _("sheet “%s”: "), name);
}

static char *
join_names(const GPtrArray *sheets)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < sheets->len; i++)
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "",
                               ((MlnSheet *)sheets->pdata[i])->name);
    return mln_text_escape_controls(names->str);
}

int
mln_sheets_find(const GPtrArray *sheets, const char *typed, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(typed, -1);
    guint number = 0;
    int alike = -1;

    if (((MlnSheet *)sheets->pdata[0])->name == NULL) {
        mln_set_invalid_error(error, _("Only a workbook has sheets to choose from. This is CSV."));
        return -1;
    }
    for (guint i = 0; i < sheets->len; i++) {
        const MlnSheet *sheet = sheets->pdata[i];

        if (g_str_equal(sheet->name, valid))
            return (int)i;
        if (alike < 0 && mln_heading_is(sheet->name, valid))
            alike = (int)i;
    }
    if (alike >= 0)
        return alike;
    if (mln_cell_parse_number(valid, 1, sheets->len, &number))
        return (int)number - 1;

    g_autofree char *names = join_names(sheets);

    mln_set_invalid_error(error, _("There is no sheet “%s”. The sheets are: %s."), valid, names);
    return -1;
}

static void
weigh(const MlnListLayout *layout, int merits[N_MERITS])
{
    const MlnSheet *sheet = layout->sheet;
    g_autofree char *name = mln_cell_fold(sheet->name);
    int content = 0;

    for (guint i = layout->header; i < sheet->rows->len; i++) {
        const MlnSheetRow *row = mln_sheet_get_row(sheet, i);
        const char *address = mln_list_layout_get_cell(layout, row, MLN_LIST_ADDRESS);

        merits[MERIT_ROWS] +=
            i >= layout->first_row &&
            ((*address != '\0' && !mln_cell_is_placeholder(address) &&
              (strchr(address, ' ') == NULL || g_ascii_isdigit(*address))) ||
             mln_cell_is_path(mln_list_layout_get_cell(layout, row, MLN_LIST_PORT)));
        for (guint k = 0; i < ROWS_SAMPLED && k < row->n_cells; k++) {
            if (!mln_heading_is_about_other(layout->columns[k].title))
                content += mln_device_words_weigh(row->cells[k]);
        }
    }
    merits[MERIT_HAS_ADDRESSES] = merits[MERIT_ROWS] > 0;
    merits[MERIT_VISIBLE] = !sheet->hidden;
    merits[MERIT_NAME] =
        mln_cell_has_word(name, "old|alt|ancien*|example|beispiel|exemple|template|"
                                "vorlage|modele|vlan*|cover|deckblatt")
            ? -1
            : mln_device_words_weigh(sheet->name);
    merits[MERIT_CONTENT] = CLAMP(content, -1, 1) + (layout->column_of[MLN_LIST_ID] >= 0 ||
                                                     layout->column_of[MLN_LIST_PROFILE] >= 0);
    merits[MERIT_HEADINGS] = (int)layout->score;
}

static gboolean
is_better(const int merits[N_MERITS], const int best[N_MERITS])
{
    for (Merit merit = 0; merit < N_MERITS; merit++) {
        if (merits[merit] != best[merit])
            return merits[merit] > best[merit];
    }
    return FALSE;
}

static void
fail_no_list(const GPtrArray *sheets, GError **error)
{
    g_autofree char *names = join_names(sheets);

    for (guint i = 0; i < sheets->len; i++) {
        const MlnSheet *sheet = sheets->pdata[i];

        if (sheet->problem != NULL) {
            g_propagate_error(error, g_error_copy(sheet->problem));
            mln_sheet_prefix_error(sheet, error);
            return;
        }
    }
    mln_set_invalid_error(error,
                          _("No sheet lists displays below a heading such as “address”, “IP” or "
                            "“host”. The sheets are: %s."),
                          names);
}

int
mln_sheets_guess(const GPtrArray *sheets, const char *address_heading, MlnRemarks *remarks,
                 GError **error)
{
    gboolean is_list[MLN_XLSX_SHEETS_MAX] = {FALSE};
    int best[N_MERITS] = {0};
    int chosen = -1;

    if (sheets->len == 1)
        return 0;
    for (guint i = 0; i < sheets->len; i++) {
        g_autoptr(MlnListLayout) layout =
            mln_list_layout_new(sheets->pdata[i], address_heading, NULL);
        int merits[N_MERITS] = {0};

        if (layout == NULL)
            continue;
        weigh(layout, merits);
        is_list[i] = merits[MERIT_HAS_ADDRESSES];
        if (chosen < 0 || is_better(merits, best)) {
            memcpy(best, merits, sizeof best);
            chosen = (int)i;
        }
    }
    if (chosen < 0)
        fail_no_list(sheets, error);
    for (guint i = 0; chosen >= 0 && i < sheets->len; i++) {
        const MlnSheet *sheet = sheets->pdata[i];

        if (sheet->problem != NULL)
            mln_remarks_add(remarks, 0, _("The sheet “%s” cannot be read: %s"), sheet->name,
                            sheet->problem->message);
        else if (is_list[i] && (int)i != chosen)
            mln_remarks_add(remarks, 0,
                            _("The sheet “%s” has addresses too. It is imported only if chosen."),
                            sheet->name);
    }
    return chosen;
}

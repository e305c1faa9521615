/* Where the cells of a column tell more than its heading does. */
#include "site/lists/layout-private.h"

#include "site/lists/cells.h"
#include "site/lists/credentials.h"

#include <glib/gi18n.h>
#include <string.h>

/* No switch has more sockets. Of the TCP ports below, displays use only these two. */
#define SWITCH_PORT_MAX 99
#define TELNET_PORT 23
#define HTTP_PORT 80

static guint
get_n_rows(const MlnListLayout *self)
{
    return self->sheet->rows->len - self->first_row;
}

static const MlnSheetRow *
get_row(const MlnListLayout *self, guint index)
{
    return mln_sheet_get_row(self->sheet, self->first_row + index);
}

/* "" also for a placeholder and for a repeat of the heading. */
static const char *
get_value(const MlnListLayout *self, guint index, int column)
{
    const char *cell = mln_sheet_row_get(get_row(self, index), column);

    return *cell == '\0' || mln_cell_is_placeholder(cell) ||
                   g_str_equal(cell, self->columns[column].heading)
               ? ""
               : cell;
}

/* A gateway or a network has the same address in each row. */
static guint
count_different_addresses(const MlnListLayout *self, int column)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < MIN(get_n_rows(self), MLN_SHEET_HEADER_ROWS); i++) {
        const char *cell = mln_sheet_row_get(get_row(self, i), column);

        if (mln_cell_is_ipv4(cell))
            g_hash_table_add(seen, (gpointer)cell);
    }
    return g_hash_table_size(seen);
}

void
mln_list_layout_guess_address(MlnListLayout *self)
{
    const int taken = self->column_of[MLN_LIST_ADDRESS];
    const char *heading = taken >= 0 ? self->columns[taken].heading : "";

    if (taken >= 0 && (count_different_addresses(self, taken) > 0 ||
                       !(mln_heading_is(heading, "address") || mln_heading_is(heading, "adresse"))))
        return;
    for (guint i = 0; taken >= 0 && i < get_n_rows(self); i++) {
        const char *cell = get_value(self, i, taken);

        if (*cell != '\0' && strchr(cell, ' ') == NULL)
            return;
    }

    guint best = 0;
    guint most = 0;

    for (guint i = 0; i < self->n_columns; i++) {
        const MlnListColumn *column = &self->columns[i];
        const guint count =
            column->field == MLN_LIST_EXTRA && !mln_heading_is_about_other(column->heading)
                ? count_different_addresses(self, (int)i)
                : 0;

        if (count > most) {
            most = count;
            best = i;
        }
    }
    if (most > 0)
        mln_list_layout_assign(
            self, best, MLN_LIST_ADDRESS,
            g_strdup_printf(_("The column “%s” holds IP addresses, so it is taken for the "
                              "address."),
                            self->columns[best].title));
}

static void
judge_port(MlnListLayout *self)
{
    const int column = self->column_of[MLN_LIST_PORT];

    if (column < 0)
        return;

    g_autofree char *heading = mln_cell_fold(self->columns[column].heading);
    gboolean doubtful = mln_cell_has_word(heading, "com*|seri*") ||
                        mln_list_layout_find_words(
                            self, "*switch*|commutateur|patch*|*dose|verteiler|idf|brassage") >= 0;
    gboolean has_low = FALSE;
    gboolean has_sure = FALSE;

    for (guint i = 0; i < get_n_rows(self); i++) {
        const char *cell = get_value(self, i, column);
        guint port = 0;

        if (mln_cell_parse_number(cell, 0, MLN_LIST_SURE_PORT_MIN - 1, &port)) {
            has_low = TRUE;
            doubtful |= port <= SWITCH_PORT_MAX && port != TELNET_PORT && port != HTTP_PORT;
        } else {
            has_sure |= mln_cell_parse_number(cell, 0, G_MAXINT, &port) || mln_cell_is_path(cell) ||
                        mln_cell_is_windows_port(cell);
        }
    }
    self->doubts_low_ports = doubtful && !mln_cell_has_word(heading, "*tcp*");
    if (self->doubts_low_ports && has_low && !has_sure && self->column_of[MLN_LIST_ADDRESS] >= 0)
        mln_list_layout_assign(
            self, column, MLN_LIST_EXTRA,
            g_strdup_printf(_("The column “%s” looks like sockets of a switch or a controller, "
                              "not TCP ports. It goes to the notes, and the usual port is used."),
                            self->columns[column].title));
}

typedef struct {
    guint n_values, n_ids, n_numbers;
    gboolean rising;         /* each is higher than the one above */
    gboolean counts;         /* or is 1, where the count starts again */
    gboolean shares_address; /* as displays on a chain do */
    gboolean has_two_addresses;
} IdSurvey;

static IdSurvey
survey_ids(const MlnListLayout *self, int column)
{
    g_autoptr(GHashTable) addresses = g_hash_table_new(g_str_hash, g_str_equal);
    IdSurvey survey = {.rising = TRUE, .counts = TRUE};
    guint last = 0;

    for (guint i = 0; i < get_n_rows(self); i++) {
        const MlnSheetRow *row = get_row(self, i);
        const char *cell = get_value(self, i, column);
        const char *address = mln_list_layout_get_cell(self, row, MLN_LIST_ADDRESS);
        guint number = 0;

        if (*cell == '\0' || mln_sheet_row_count_filled(row) < 2 || mln_cell_is_total(cell))
            continue;
        survey.n_values++;
        if (!mln_cell_parse_number(cell, 0, G_MAXINT, &number))
            continue;
        survey.n_numbers++;
        survey.n_ids += number <= G_MAXUINT8;
        survey.rising &= number > last;
        survey.counts &= number > last || (number == 1 && last > 1);
        last = number;
        if (mln_cell_is_ditto(address))
            survey.shares_address = TRUE;
        else if (*address != '\0' && !mln_cell_is_placeholder(address))
            survey.shares_address |= !g_hash_table_add(addresses, (gpointer)address);
    }
    survey.has_two_addresses = g_hash_table_size(addresses) > 1;
    return survey;
}

/* As a script writes them, which has no use for row numbers. */
static gboolean
has_own_headings(const MlnListLayout *self)
{
    for (guint i = 0; i < self->n_columns; i++) {
        if (!g_str_equal(self->columns[i].heading, mln_list_field_get_name(self->columns[i].field)))
            return FALSE;
    }
    return TRUE;
}

static void
judge_id(MlnListLayout *self)
{
    const int column = self->column_of[MLN_LIST_ID];

    if (column < 0 || self->is_export)
        return;

    const char *title = self->columns[column].title;
    g_autofree char *heading = mln_cell_fold(self->columns[column].heading);
    const IdSurvey survey = survey_ids(self, column);
    const int name = self->column_of[MLN_LIST_NAME];
    const gboolean bare = g_str_equal(heading, "id") ||
                          mln_cell_has_word(heading, "id no|id nr|id number|id nummer|n id|no id");
    const gboolean leads =
        column < self->column_of[MLN_LIST_ADDRESS] && (name < 0 || column < name);

    if (survey.n_values == 0 || (strstr(heading, "id") != NULL &&
                                 mln_cell_has_word(heading, "set*|*monit*|sicp*|rs*|control*")))
        return;
    if (survey.n_numbers == 0 && name < 0)
        mln_list_layout_assign(
            self, column, MLN_LIST_NAME,
            g_strdup_printf(_("The column “%s” holds no monitor IDs, so it gives the names."),
                            title));
    else if (survey.n_ids == 0 &&
             (survey.n_numbers == 0 || leads || !g_str_has_suffix(heading, "id")))
        mln_list_layout_assign(
            self, column, MLN_LIST_EXTRA,
            g_strdup_printf(_("The column “%s” holds no monitor IDs, so it goes to the notes."),
                            title));
    else if (!survey.has_two_addresses ||
             !(survey.rising || (survey.counts && bare && leads && !survey.shares_address)))
        return;
    else if (survey.rising && bare && leads && !survey.shares_address && !has_own_headings(self))
        mln_list_layout_assign(
            self, column, MLN_LIST_EXTRA,
            g_strdup_printf(_("The column “%s” looks like row numbers, not monitor IDs, so it "
                              "goes to the notes."),
                            title));
    else if (bare || leads)
        self->columns[column].remark = g_strdup_printf(
            _("The column “%s” is taken for monitor IDs, though it counts up like row numbers."),
            title);
}

static void
judge_name(MlnListLayout *self)
{
    const int column = self->column_of[MLN_LIST_NAME];
    int best = self->column_of[MLN_LIST_ROOM];

    if (best < 0)
        best = mln_list_layout_find_words(self, "description|beschreibung|host*|ref*|position");
    if (column < 0 && best >= 0 && best != self->column_of[MLN_LIST_ADDRESS] &&
        self->columns[best].remark == NULL) {
        self->columns[best].suggested = MLN_LIST_NAME;
        self->columns[best].remark =
            g_strdup_printf(_("No column gives names, so new displays are named for their address. "
                              "“%s” can be chosen for the name."),
                            self->columns[best].title);
    }
}

/* Unlike a column of passwords, the user may take this one after all. */
static void
judge_vague_credentials(MlnListLayout *self, guint index)
{
    const MlnListColumn *column = &self->columns[index];

    if (column->field != MLN_LIST_EXTRA || !mln_credentials_is_vague_heading(column->heading))
        return;
    for (guint i = 0; i < get_n_rows(self); i++) {
        if (mln_credentials_is_likely_value(get_value(self, i, (int)index))) {
            mln_list_layout_assign(
                self, index, MLN_LIST_IGNORE,
                g_strdup_printf(_("The column “%s” is left out, since it seems to hold "
                                  "credentials."),
                                column->title));
            return;
        }
    }
}

static void
suggest_id(MlnListLayout *self, guint index)
{
    MlnListColumn *column = &self->columns[index];
    g_autofree char *heading = mln_cell_fold(column->heading);

    if (self->column_of[MLN_LIST_ID] >= 0 || column->field != MLN_LIST_EXTRA ||
        column->remark != NULL ||
        !mln_cell_has_word(heading,
                           "monitor*|moniteur|display*|set|rs232|rs 232|sicp|chain|bus*") ||
        mln_cell_has_word(heading, "size|grosse|taille|zoll|inch*|qty|count|port"))
        return;

    const IdSurvey survey = survey_ids(self, (int)index);

    if (survey.n_values > 0 && survey.n_ids == survey.n_values) {
        column->suggested = MLN_LIST_ID;
        column->remark = g_strdup_printf(
            _("The column “%s” goes to the notes. If it holds monitor IDs, choose it for the ID."),
            column->title);
    }
}

void
mln_list_layout_judge_columns(MlnListLayout *self)
{
    judge_port(self);
    judge_id(self);
    judge_name(self);
    for (guint i = 0; i < self->n_columns; i++) {
        judge_vague_credentials(self, i);
        suggest_id(self, i);
    }
}

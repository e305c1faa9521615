#include "site/lists/import.h"

#include "base/atomic-file.h"
#include "base/error.h"
#include "site/lists/import-plan.h"
#include "site/lists/sheet-choice.h"
#include "site/site-private.h"

#include <glib/gi18n.h>
#include <string.h>

#define FILE_SIZE_MAX (16 * MLN_MEBIBYTE)

struct MlnImport {
    MlnSite *site;
    char *origin;
    GPtrArray *sheets;
    MlnRemarks *sheet_remarks;
    MlnListLayout *layout;
    GHashTable *ticks; /* as for mln_import_plan_new() */
    MlnImportPlan *plan;
};

static void
plan_afresh(MlnImport *self)
{
    g_clear_pointer(&self->plan, mln_import_plan_free);
    self->plan = mln_import_plan_new(self->site, self->layout, self->ticks);
}

/* The row of headings may be recognizable only by what the user says of the address. */
static char *
dup_address_heading(const char *const *columns)
{
    for (guint i = 0; columns != NULL && columns[i] != NULL; i++) {
        g_autofree char *valid = g_utf8_make_valid(columns[i], -1);
        g_auto(GStrv) parts = g_strsplit(valid, "=", 2);
        guint rank = 0;

        if (g_strv_length(parts) == 2 &&
            mln_heading_find_field(parts[0], &rank) == MLN_LIST_ADDRESS)
            return g_strdup(parts[1]);
    }
    return NULL;
}

static gboolean
read_list(MlnImport *self, GBytes *list, const MlnImportChoices *choices, GError **error)
{
    g_autofree char *address_heading = dup_address_heading(choices->columns);

    self->sheets = mln_sheets_read(list, error);
    if (self->sheets == NULL)
        return FALSE;

    const int index = choices->sheet != NULL ? mln_sheets_find(self->sheets, choices->sheet, error)
                                             : mln_sheets_guess(self->sheets, address_heading,
                                                                self->sheet_remarks, error);

    if (index < 0)
        return FALSE;
    self->layout = mln_list_layout_new(self->sheets->pdata[index], address_heading, error);

    gboolean done = self->layout != NULL;

    for (guint i = 0; done && choices->columns != NULL && choices->columns[i] != NULL; i++)
        done = mln_list_layout_choose_typed(self->layout, choices->columns[i], error);
    if (!done)
        mln_sheet_prefix_error(self->sheets->pdata[index], error);
    return done;
}

static MlnImport *
import_new(MlnSite *site, GBytes *list, const char *origin, const MlnImportChoices *choices,
           GError **error)
{
    g_autoptr(MlnImport) self = g_new0(MlnImport, 1);

    self->site = g_object_ref(site);
    self->origin = g_strdup(origin);
    self->sheet_remarks = mln_remarks_new();
    self->ticks = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    if (!read_list(self, list, choices != NULL ? choices : &(MlnImportChoices){0}, error)) {
        mln_file_prefix_error(error, origin);
        return NULL;
    }
    plan_afresh(self);
    return g_steal_pointer(&self);
}

MlnImport *
mln_import_plan(MlnSite *site, GBytes *list, const char *origin, GError **error)
{
    return import_new(site, list, origin, NULL, error);
}

MlnImport *
mln_import_plan_file_with(MlnSite *site, const char *path, const MlnImportChoices *choices,
                          GError **error)
{
    g_autoptr(GBytes) list = mln_file_read(path, FILE_SIZE_MAX, error);

    return list != NULL ? import_new(site, list, path, choices, error) : NULL;
}

MlnImport *
mln_import_plan_file(MlnSite *site, const char *path, GError **error)
{
    return mln_import_plan_file_with(site, path, NULL, error);
}

void
mln_import_free(MlnImport *self)
{
    if (self == NULL)
        return;
    g_clear_pointer(&self->plan, mln_import_plan_free);
    g_clear_pointer(&self->layout, mln_list_layout_free);
    g_clear_pointer(&self->sheets, g_ptr_array_unref);
    mln_remarks_free(self->sheet_remarks);
    g_hash_table_unref(self->ticks);
    g_object_unref(self->site);
    g_free(self->origin);
    g_free(self);
}

const GPtrArray *
mln_import_get_sheets(const MlnImport *self)
{
    return self->sheets;
}

const MlnListLayout *
mln_import_get_layout(const MlnImport *self)
{
    return self->layout;
}

GStrv
mln_import_dup_remarks(const MlnImport *self)
{
    g_autoptr(GStrvBuilder) all = g_strv_builder_new();
    g_auto(GStrv) on_sheets = mln_remarks_dup_all(self->sheet_remarks);
    g_auto(GStrv) on_rows = mln_remarks_dup_all(self->plan->remarks);

    g_strv_builder_addv(all, (const char **)on_sheets);
    for (guint i = 0; i < self->layout->n_columns; i++) {
        if (self->layout->columns[i].remark != NULL)
            g_strv_builder_add(all, self->layout->columns[i].remark);
    }
    g_strv_builder_addv(all, (const char **)on_rows);
    return g_strv_builder_end(all);
}

guint
mln_import_get_n_rows(const MlnImport *self)
{
    return self->plan->items->len;
}

const MlnImportRow *
mln_import_get_row(const MlnImport *self, guint index)
{
    g_return_val_if_fail(index < mln_import_get_n_rows(self), NULL);

    return &g_array_index(self->plan->items, MlnImportItem, index).row;
}

guint
mln_import_count(const MlnImport *self, MlnImportAction action)
{
    guint count = 0;

    for (guint i = 0; i < mln_import_get_n_rows(self); i++)
        count += mln_import_get_row(self, i)->action == action;
    return count;
}

guint
mln_import_count_displays(const MlnImport *self)
{
    return mln_import_get_n_rows(self) - mln_import_count(self, MLN_IMPORT_BAD) -
           mln_import_count(self, MLN_IMPORT_LEFT_OUT);
}

gboolean
mln_import_choose_sheet(MlnImport *self, guint index, GError **error)
{
    g_return_val_if_fail(index < self->sheets->len, FALSE);

    MlnListLayout *layout = mln_list_layout_new(self->sheets->pdata[index], NULL, error);

    if (layout == NULL) {
        mln_sheet_prefix_error(self->sheets->pdata[index], error);
        return FALSE;
    }
    mln_list_layout_free(self->layout);
    self->layout = layout;
    mln_remarks_free(self->sheet_remarks);
    self->sheet_remarks = mln_remarks_new();
    g_hash_table_remove_all(self->ticks);
    plan_afresh(self);
    return TRUE;
}

gboolean
mln_import_choose_column(MlnImport *self, guint column, MlnListField field, GError **error)
{
    if (!mln_list_layout_choose(self->layout, column, field, error))
        return FALSE;
    plan_afresh(self);
    return TRUE;
}

gboolean
mln_import_take_lines(MlnImport *self, guint first, guint last, gboolean take, GError **error)
{
    gboolean found = FALSE;

    for (guint i = 0; i < mln_import_get_n_rows(self); i++) {
        const guint line = mln_import_get_row(self, i)->line;

        if (line < first || line > last)
            continue;
        found = TRUE;
        g_hash_table_insert(self->ticks, GUINT_TO_POINTER(line),
                            take ? NULL : g_strdup(_("You chose so.")));
    }
    if (!found)
        return mln_set_invalid_error(error, _("No row of the list starts on line %u."), first);
    plan_afresh(self);
    return TRUE;
}

/* Leaving a row out keeps its display where it is, which may be in another row's way. */
void
mln_import_skip_bad(MlnImport *self)
{
    while (mln_import_count(self, MLN_IMPORT_BAD) > 0) {
        for (guint i = 0; i < mln_import_get_n_rows(self); i++) {
            const MlnImportRow *row = mln_import_get_row(self, i);

            if (row->action == MLN_IMPORT_BAD)
                g_hash_table_insert(self->ticks, GUINT_TO_POINTER(row->line),
                                    g_strdup(row->problem));
        }
        plan_afresh(self);
    }
}

static gboolean
check_room(const MlnImport *self, GError **error)
{
    g_autoptr(GHashTable) new_addresses = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < mln_import_get_n_rows(self); i++) {
        const MlnImportRow *row = mln_import_get_row(self, i);

        if (row->action != MLN_IMPORT_LEFT_OUT &&
            mln_site_find_connection(self->site, row->address) == NULL)
            g_hash_table_add(new_addresses, (gpointer)row->address);
    }
    return mln_site_check_room(self->site, MLN_TYPE_DISPLAY, mln_import_count(self, MLN_IMPORT_NEW),
                               error) &&
           mln_site_check_room(self->site, MLN_TYPE_CONNECTION, g_hash_table_size(new_addresses),
                               error);
}

gboolean
mln_import_check(const MlnImport *self, GError **error)
{
    guint n_bad = mln_import_count(self, MLN_IMPORT_BAD);
    g_autoptr(GString) message = g_string_new(NULL);

    if (n_bad == 0 && mln_import_count_displays(self) > 0)
        return check_room(self, error);
    if (n_bad == 0) {
        mln_set_invalid_error(error, _("Every row is left out, so there is nothing to import."));
        mln_file_prefix_error(error, self->origin);
        return FALSE;
    }

    g_string_printf(message,
                    ngettext("%u row is bad, so nothing is imported. Correct it and try again.",
                             "%u rows are bad, so nothing is imported. Correct them and try again.",
                             n_bad),
                    n_bad);
    for (guint i = 0; i < mln_import_get_n_rows(self); i++) {
        const MlnImportRow *row = mln_import_get_row(self, i);

        if (row->action == MLN_IMPORT_BAD) {
            g_string_append_c(message, '\n');
            g_string_append_printf(message, _("line %u: %s"), row->line, row->problem);
        }
    }
    mln_set_invalid_error(error, "%s", message->str);
    mln_file_prefix_error(error, self->origin);
    return FALSE;
}

gboolean
mln_import_apply(MlnImport *self, GError **error)
{
    plan_afresh(self);
    if (!mln_import_check(self, error))
        return FALSE;
    mln_import_plan_apply(self->plan);
    return TRUE;
}

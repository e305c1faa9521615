/* How the rows of a list fit each other and the site, and carrying that out. */
#include "site/lists/import.h"

#include "base/atomic-file.h"
#include "base/error.h"
#include "base/text.h"
#include "site/lists/import-row.h"
#include "site/site-private.h"

#include <glib/gi18n.h>
#include <string.h>

#define FILE_SIZE_MAX (16 * MLN_MEBIBYTE)
#define STRING_BLOCK_SIZE 65536

struct MlnImport {
    MlnSite *site;
    char *origin;
    MlnCsvTable *sheet;
    GArray *items; /* MlnImportItem, one for each row of the sheet */
    GStringChunk *strings;
};

/* What the sound rows so far have claimed. */
typedef struct {
    GHashTable *names;   /* to the item */
    GHashTable *slots;   /* "slot address" to the item */
    GHashTable *options; /* address to MlnLinkOptions */
} Claims;

static MlnImportItem *
get_item(const MlnImport *self, guint index)
{
    return &g_array_index(self->items, MlnImportItem, index);
}

static void
mark_bad(MlnImport *self, MlnImportItem *item, const GError *error)
{
    g_autofree char *problem = mln_text_escape_controls(error->message);

    item->row.action = MLN_IMPORT_BAD;
    item->row.problem = g_string_chunk_insert_const(self->strings, problem);
}

static char *
dup_slot_key(const char *address, const MlnDisplayConfig *config)
{
    return g_strdup_printf("%u %s", mln_display_config_get_slot(config), address);
}

/* Takes the options that `more` states. Returns whether they agree with those already stated. */
static gboolean
merge_options(MlnLinkOptions *options, const MlnLinkOptions *more)
{
    guint *mine[] = {&options->baud, &options->timeout_ms, &options->gap_ms};
    const guint theirs[] = {more->baud, more->timeout_ms, more->gap_ms};
    gboolean agree = TRUE;

    for (guint i = 0; i < G_N_ELEMENTS(mine); i++) {
        if (*mine[i] == 0)
            *mine[i] = theirs[i];
        agree &= theirs[i] == 0 || theirs[i] == *mine[i];
    }
    return agree;
}

static gboolean
claim(Claims *claims, MlnImportItem *item, GError **error)
{
    const MlnImportRow *row = &item->row;
    g_autofree char *slot = dup_slot_key(row->address, &row->config);
    const MlnImportItem *same_name = g_hash_table_lookup(claims->names, row->config.name);
    const MlnImportItem *same_slot = g_hash_table_lookup(claims->slots, slot);

    if (same_slot != NULL)
        return mln_set_invalid_error(
            error, _("Line %u already has ID %u on %s. Give each display its own ID."),
            same_slot->row.line, row->config.group_id != 0 ? row->config.group_id : row->config.id,
            row->address);
    if (same_name != NULL)
        return mln_set_invalid_error(
            error, _("Line %u already has the name “%s”. Give each display its own."),
            same_name->row.line, row->config.name);
    g_hash_table_insert(claims->names, (gpointer)row->config.name, item);
    g_hash_table_insert(claims->slots, g_steal_pointer(&slot), item);

    if (!g_hash_table_contains(claims->options, row->address))
        g_hash_table_insert(claims->options, (gpointer)row->address, g_new0(MlnLinkOptions, 1));
    return merge_options(g_hash_table_lookup(claims->options, row->address), &row->options) ||
           mln_set_invalid_error(
               error,
               _("An earlier row gives %s another baud rate, timeout or gap. Make them agree."),
               row->address);
}

/* A display of the site that the list does not mention keeps its ID. */
static void
check_bystanders(MlnImport *self, const Claims *claims)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(self->site);

    for (guint i = 0; i < displays->len; i++) {
        const MlnDisplayConfig *config = mln_display_get_config(displays->pdata[i]);
        MlnConnection *connection = mln_display_get_connection(displays->pdata[i]);
        g_autofree char *address = mln_site_dup_key(connection);
        g_autofree char *slot = dup_slot_key(address, config);
        MlnImportItem *item = g_hash_table_lookup(claims->slots, slot);
        g_autoptr(GError) error = NULL;

        if (item != NULL && !g_hash_table_contains(claims->names, config->name) &&
            !mln_site_check_slot(connection, &item->row.config, NULL, &error))
            mark_bad(self, item, error);
    }
}

static void
decide(MlnImport *self, MlnImportItem *item, const Claims *claims)
{
    MlnImportRow *row = &item->row;
    MlnConnection *connection = mln_site_find_connection(self->site, row->address);

    row->options = *(MlnLinkOptions *)g_hash_table_lookup(claims->options, row->address);
    if (connection != NULL)
        merge_options(&row->options, mln_connection_get_options(connection));

    if (item->existing == NULL)
        row->action = MLN_IMPORT_NEW;
    else if (mln_display_get_connection(item->existing) == connection &&
             memcmp(&row->options, mln_connection_get_options(connection), sizeof row->options) ==
                 0 &&
             mln_display_config_equal(&row->config, mln_display_get_config(item->existing)))
        row->action = MLN_IMPORT_UNCHANGED;
    else
        row->action = MLN_IMPORT_UPDATED;
}

static void
make_plan(MlnImport *self)
{
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) slots = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) options = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    Claims claims = {names, slots, options};
    const GArray *rows = self->sheet->rows;

    g_array_set_size(self->items, 0);
    g_array_set_size(self->items, rows->len);
    g_string_chunk_clear(self->strings);
    for (guint i = 0; i < rows->len; i++) {
        g_autoptr(GError) error = NULL;

        if (!mln_import_item_read(get_item(self, i), self->site, self->sheet,
                                  &g_array_index(rows, MlnCsvRow, i), self->strings, &error) ||
            !claim(&claims, get_item(self, i), &error))
            mark_bad(self, get_item(self, i), error);
    }
    check_bystanders(self, &claims);
    for (guint i = 0; i < rows->len; i++) {
        if (get_item(self, i)->row.action != MLN_IMPORT_BAD)
            decide(self, get_item(self, i), &claims);
    }
}

MlnImport *
mln_import_plan(MlnSite *site, GBytes *csv, const char *origin, GError **error)
{
    MlnCsvTable *sheet = mln_csv_table_parse(csv, error);

    if (sheet == NULL) {
        mln_file_prefix_error(error, origin);
        return NULL;
    }

    MlnImport *self = g_new(MlnImport, 1);
    self->site = g_object_ref(site);
    self->origin = g_strdup(origin);
    self->sheet = sheet;
    self->items = g_array_new(FALSE, TRUE, sizeof(MlnImportItem));
    g_array_set_clear_func(self->items, mln_import_item_clear);
    self->strings = g_string_chunk_new(STRING_BLOCK_SIZE);
    make_plan(self);
    return self;
}

MlnImport *
mln_import_plan_file(MlnSite *site, const char *path, GError **error)
{
    g_autoptr(GBytes) csv = mln_file_read(path, FILE_SIZE_MAX, error);

    return csv != NULL ? mln_import_plan(site, csv, path, error) : NULL;
}

void
mln_import_free(MlnImport *self)
{
    if (self == NULL)
        return;
    g_array_unref(self->items);
    g_string_chunk_free(self->strings);
    mln_csv_table_free(self->sheet);
    g_object_unref(self->site);
    g_free(self->origin);
    g_free(self);
}

guint
mln_import_get_n_rows(const MlnImport *self)
{
    return self->items->len;
}

const MlnImportRow *
mln_import_get_row(const MlnImport *self, guint index)
{
    g_return_val_if_fail(index < self->items->len, NULL);

    return &get_item(self, index)->row;
}

guint
mln_import_count(const MlnImport *self, MlnImportAction action)
{
    guint count = 0;

    for (guint i = 0; i < self->items->len; i++)
        count += get_item(self, i)->row.action == action;
    return count;
}

static gboolean
check_room(const MlnImport *self, GError **error)
{
    g_autoptr(GHashTable) new_addresses = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < self->items->len; i++) {
        const char *address = get_item(self, i)->row.address;

        if (mln_site_find_connection(self->site, address) == NULL)
            g_hash_table_add(new_addresses, (gpointer)address);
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

    if (n_bad == 0)
        return check_room(self, error);

    g_string_printf(message,
                    ngettext("%u row is bad, so nothing is imported. Correct it and try again.",
                             "%u rows are bad, so nothing is imported. Correct them and try again.",
                             n_bad),
                    n_bad);
    for (guint i = 0; i < self->items->len; i++) {
        const MlnImportRow *row = &get_item(self, i)->row;

        if (row->action == MLN_IMPORT_BAD) {
            g_string_append_c(message, '\n');
            g_string_append_printf(message, _("line %u: %s"), row->line, row->problem);
        }
    }
    mln_set_invalid_error(error, "%s", message->str);
    mln_file_prefix_error(error, self->origin);
    return FALSE;
}

/* The plan has checked everything, so no step fails. The rules of the site hold again after the
 * last row; in between, two displays that swap IDs share one. */
static void
apply_item(MlnSite *site, const MlnImportItem *item, GPtrArray *left)
{
    const MlnImportRow *row = &item->row;
    MlnConnection *connection = mln_site_find_connection(site, row->address);
    g_autoptr(MlnDisplay) display =
        item->existing != NULL ? g_object_ref(item->existing) : mln_display_new(&row->config, NULL);

    if (connection == NULL)
        connection = mln_site_add_connection(site, row->address, &row->options, NULL);
    mln_site_edit_connection(site, connection, mln_connection_get_address(connection),
                             &row->options, NULL);
    if (item->existing != NULL) {
        mln_display_configure(display, &row->config, NULL);
        if (mln_display_get_connection(display) == connection)
            return;
        g_ptr_array_add(left, g_object_ref(mln_display_get_connection(display)));
        mln_site_detach_display(site, display);
    }
    mln_site_attach_display(site, connection, G_MAXUINT, display);
}

gboolean
mln_import_apply(MlnImport *self, GError **error)
{
    g_autoptr(GPtrArray) left = g_ptr_array_new_with_free_func(g_object_unref);

    make_plan(self);
    if (!mln_import_check(self, error))
        return FALSE;

    mln_site_freeze(self->site);
    for (guint i = 0; i < self->items->len; i++) {
        if (get_item(self, i)->row.action != MLN_IMPORT_UNCHANGED)
            apply_item(self->site, get_item(self, i), left);
    }
    for (guint i = 0; i < left->len; i++)
        mln_site_drop_if_empty(self->site, left->pdata[i]);
    mln_site_thaw(self->site);
    return TRUE;
}

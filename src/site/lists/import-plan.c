#include "site/lists/import-plan.h"

#include "base/error.h"
#include "base/text.h"
#include "site/site-private.h"

#include <glib/gi18n.h>
#include <string.h>

#define STRING_BLOCK_SIZE 65536

/* What the sound rows so far have claimed. */
typedef struct {
    GHashTable *names;   /* to the item */
    GHashTable *slots;   /* "slot address" to the item */
    GHashTable *options; /* address to MlnLinkOptions */
} Claims;

static MlnImportItem *
get_item(const MlnImportPlan *self, guint index)
{
    return &g_array_index(self->items, MlnImportItem, index);
}

static void
set_aside(MlnImportPlan *self, MlnImportItem *item, MlnImportAction action, const char *reason)
{
    g_autofree char *problem = mln_text_escape_controls(reason);

    item->row.action = action;
    item->row.problem = g_string_chunk_insert_const(self->strings, problem);
}

static gboolean
is_sound(const MlnImportItem *item)
{
    return item->row.action != MLN_IMPORT_BAD && item->row.action != MLN_IMPORT_LEFT_OUT;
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
    if (!g_hash_table_contains(claims->options, row->address))
        g_hash_table_insert(claims->options, (gpointer)row->address, g_new0(MlnLinkOptions, 1));

    MlnLinkOptions *agreed = g_hash_table_lookup(claims->options, row->address);
    MlnLinkOptions merged = *agreed;

    if (!merge_options(&merged, &row->options))
        return mln_set_invalid_error(
            error, _("An earlier row gives %s another baud rate, timeout or gap. Make them agree."),
            row->address);
    *agreed = merged;
    g_hash_table_insert(claims->names, (gpointer)row->config.name, item);
    g_hash_table_insert(claims->slots, g_steal_pointer(&slot), item);
    return TRUE;
}

/* A display of the site that no sound row is about keeps its ID. A row that this makes bad leaves
 * its own display where it is, in the way of the next. */
static void
check_bystanders(MlnImportPlan *self, const Claims *claims)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(self->site);
    g_autoptr(GHashTable) listed = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < self->items->len; i++) {
        if (is_sound(get_item(self, i)))
            g_hash_table_add(listed, get_item(self, i)->existing);
    }
    for (guint i = 0; i < displays->len; i++) {
        const MlnDisplayConfig *config = mln_display_get_config(displays->pdata[i]);
        MlnConnection *connection = mln_display_get_connection(displays->pdata[i]);
        g_autofree char *address = mln_site_dup_key(connection);
        g_autofree char *slot = dup_slot_key(address, config);
        MlnImportItem *item = g_hash_table_lookup(claims->slots, slot);
        g_autoptr(GError) error = NULL;

        if (item == NULL || !is_sound(item) || g_hash_table_contains(listed, displays->pdata[i]) ||
            mln_site_check_slot(connection, &item->row.config, NULL, &error))
            continue;
        set_aside(self, item, MLN_IMPORT_BAD, error->message);
        if (item->existing != NULL && g_hash_table_remove(listed, item->existing))
            g_ptr_array_add(displays, g_object_ref(item->existing));
    }
}

static void
decide(MlnImportPlan *self, MlnImportItem *item, const Claims *claims)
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

/* A row that is left out is read all the same, so that it can be shown. */
static void
read_item(MlnImportPlan *self, MlnImportItem *item, MlnImportContext context,
          const MlnRecord *record, GHashTable *ticks)
{
    gconstpointer line = GUINT_TO_POINTER(record->row->line);
    const char *reason =
        g_hash_table_contains(ticks, line) ? g_hash_table_lookup(ticks, line) : record->reason;
    g_autoptr(GError) error = NULL;

    if (reason != NULL)
        context.remarks = NULL;

    const gboolean read = mln_import_item_read(item, &context, record, &error);

    if (!read && !item->row.can_be_taken)
        set_aside(self, item, MLN_IMPORT_LEFT_OUT, error->message);
    else if (reason != NULL)
        set_aside(self, item, MLN_IMPORT_LEFT_OUT, reason);
    else if (!read)
        set_aside(self, item, MLN_IMPORT_BAD, error->message);
}

static void
read_items(MlnImportPlan *self, const MlnListLayout *layout, GHashTable *ticks)
{
    g_autoptr(GArray) records = mln_records_read(layout, self->strings, self->remarks);
    g_autoptr(GHashTable) listed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) group_cells = g_ptr_array_new();

    for (guint i = 0; i < records->len; i++) {
        const MlnRecord *record = &g_array_index(records, MlnRecord, i);

        if (record->kind == MLN_RECORD_TEXT)
            continue;

        char *name = mln_import_dup_name(self->site, record->values[MLN_LIST_NAME]);
        const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(listed, name));

        g_hash_table_insert(listed, name, GUINT_TO_POINTER(count + 1));
        g_ptr_array_add(group_cells, (gpointer)record->values[MLN_LIST_GROUP]);
    }

    g_autoptr(MlnGroupNames) group_names = mln_group_names_new(self->site, group_cells);
    const MlnImportContext context = {self->site,  layout,        listed,
                                      group_names, self->strings, self->remarks};

    g_array_set_size(self->items, records->len);
    for (guint i = 0; i < records->len; i++)
        read_item(self, get_item(self, i), context, &g_array_index(records, MlnRecord, i), ticks);
}

MlnImportPlan *
mln_import_plan_new(MlnSite *site, const MlnListLayout *layout, GHashTable *ticks)
{
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) slots = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) options = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    Claims claims = {names, slots, options};
    MlnImportPlan *self = g_new(MlnImportPlan, 1);

    self->site = site;
    self->items = g_array_new(FALSE, TRUE, sizeof(MlnImportItem));
    g_array_set_clear_func(self->items, mln_import_item_clear);
    self->strings = g_string_chunk_new(STRING_BLOCK_SIZE);
    self->remarks = mln_remarks_new();
    read_items(self, layout, ticks);
    for (guint i = 0; i < self->items->len; i++) {
        g_autoptr(GError) error = NULL;

        if (is_sound(get_item(self, i)) && !claim(&claims, get_item(self, i), &error))
            set_aside(self, get_item(self, i), MLN_IMPORT_BAD, error->message);
    }
    check_bystanders(self, &claims);
    for (guint i = 0; i < self->items->len; i++) {
        if (is_sound(get_item(self, i)))
            decide(self, get_item(self, i), &claims);
    }
    return self;
}

void
mln_import_plan_free(MlnImportPlan *self)
{
    g_array_unref(self->items);
    g_string_chunk_free(self->strings);
    mln_remarks_free(self->remarks);
    g_free(self);
}

/* Through the site, so that walls and presets follow. */
static void
rename_display(MlnSite *site, MlnDisplay *display, const char *name)
{
    MlnDisplayConfig config = *mln_display_get_config(display);

    config.name = name;
    mln_site_edit_display(site, display, NULL, NULL, &config, NULL);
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

void
mln_import_plan_apply(const MlnImportPlan *self)
{
    g_autoptr(GPtrArray) left = g_ptr_array_new_with_free_func(g_object_unref);

    mln_site_freeze(self->site);
    for (guint i = 0; i < self->items->len; i++) {
        const MlnImportItem *item = get_item(self, i);

        if (is_sound(item) && item->row.old_name != NULL)
            rename_display(self->site, item->existing, item->row.config.name);
    }
    for (guint i = 0; i < self->items->len; i++) {
        const MlnImportItem *item = get_item(self, i);

        if (is_sound(item) && item->row.action != MLN_IMPORT_UNCHANGED)
            apply_item(self->site, item, left);
    }
    for (guint i = 0; i < left->len; i++)
        mln_site_drop_if_empty(self->site, left->pdata[i]);
    mln_site_thaw(self->site);
}

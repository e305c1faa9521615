#include "site/lists/import-row.h"

#include "base/error.h"
#include "site/lists/cells.h"
#include "site/lists/import-address.h"
#include "site/lists/import-notes.h"
#include "site/site-private.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
    MlnImportItem *item;
    const MlnImportContext *context;
    const MlnRecord *record;
    gboolean *spilled; /* for each field, whether its cell goes to the notes */
    GError **error;
} Reader;

static const char *
get_cell(const Reader *self, MlnListField field)
{
    return self->record->values[field];
}

static const char *
get_heading(const Reader *self, MlnListField field)
{
    return mln_list_layout_get_title(self->context->layout, field);
}

/* `text` may be NULL. */
static const char *
keep(const Reader *self, const char *text)
{
    return text != NULL ? g_string_chunk_insert(self->context->strings, text) : NULL;
}

/* One letter has two spellings in Unicode, and some systems save the rarer. */
static const char *
keep_composed(const Reader *self, const char *text)
{
    g_autofree char *composed = g_utf8_normalize(text, -1, G_NORMALIZE_NFC);

    return keep(self, composed);
}

static gboolean
read_number(const Reader *self, MlnListField field, guint min, guint max, guint *value)
{
    const char *text = get_cell(self, field);

    return *text == '\0' || mln_cell_parse_number(text, min, max, value) ||
           mln_set_invalid_error(self->error,
                                 _("“%s” in the column “%s” is not a whole number from %u to %u."),
                                 text, get_heading(self, field), min, max);
}

static gboolean
check_formulas(const Reader *self)
{
    for (MlnListField field = 0; field < MLN_LIST_N_SINGLE; field++) {
        if (field != MLN_LIST_NOTES && field != MLN_LIST_ROOM &&
            !self->context->layout->is_export && mln_cell_is_formula_error(get_cell(self, field)))
            return mln_set_invalid_error(self->error,
                                         _("The formula in the column “%s” has no result. Open the "
                                           "sheet in a spreadsheet, check it, and save it again."),
                                         get_heading(self, field));
    }
    return TRUE;
}

static gboolean
read_options(const Reader *self)
{
    MlnLinkOptions *options = &self->item->row.options;

    return read_number(self, MLN_LIST_BAUD, 1, G_MAXINT, &options->baud) &&
           (options->baud == 0 || mln_baud_check(options->baud, self->error)) &&
           read_number(self, MLN_LIST_TIMEOUT, 0, MLN_TIMEOUT_MS_MAX, &options->timeout_ms) &&
           read_number(self, MLN_LIST_GAP, 0, MLN_TIMEOUT_MS_MAX, &options->gap_ms);
}

static gboolean
read_ids(const Reader *self)
{
    MlnDisplayConfig *config = &self->item->row.config;

    if (!read_number(self, MLN_LIST_GROUP_ID, 0, G_MAXUINT8, &config->group_id))
        return FALSE;
    if (self->item->existing == NULL)
        config->id = config->group_id != 0 ? 0 : 1;
    return read_number(self, MLN_LIST_ID, 0, G_MAXUINT8, &config->id);
}

/* `connection` may be NULL. */
static MlnDisplay *
find_in_slot(MlnConnection *connection, const MlnDisplayConfig *config)
{
    for (guint i = 0; connection != NULL && i < mln_connection_get_n_displays(connection); i++) {
        MlnDisplay *display = mln_connection_get_display(connection, i);

        if (mln_display_config_get_slot(mln_display_get_config(display)) ==
            mln_display_config_get_slot(config))
            return display;
    }
    return NULL;
}

/* In a list without names, a row is about the display at its address and ID. */
static gboolean
derive_name(const Reader *self)
{
    MlnImportRow *row = &self->item->row;
    MlnConnection *connection = mln_site_find_connection(self->context->site, row->address);

    if (!read_ids(self))
        return FALSE;

    MlnDisplay *known = find_in_slot(connection, &row->config);
    g_autoptr(GString) wanted = g_string_new(row->address);

    if (row->config.group_id != 0)
        g_string_append_printf(wanted, " #G%u", row->config.group_id);
    else if (row->config.id != 1)
        g_string_append_printf(wanted, " #%u", row->config.id);

    g_autofree char *name = mln_site_dup_free_name(self->context->site, wanted->str);
    row->config.name = keep(self, known != NULL ? mln_display_get_name(known) : name);
    return TRUE;
}

/* Whether a scan, or a list without names, made the name up. */
static gboolean
has_made_up_name(MlnDisplay *display)
{
    const char *name = mln_display_get_name(display);
    const char *address = mln_connection_get_address(mln_display_get_connection(display));
    g_autofree char *base = g_path_get_basename(address);
    g_autofree char *bracketed = g_strdup_printf("(%s)", base);
    g_autofree char *numbered = g_strdup_printf(_("Display %u"), mln_display_get_id(display));

    /* The scan may have run in another language. */
    return g_str_has_prefix(name, address) || strstr(name, bracketed) != NULL ||
           g_str_equal(name, numbered) ||
           g_regex_match_simple("^(Display|Écran) \\d+( \\(.+\\))?$", name, 0, 0);
}

/* The display at the row's address and ID, if it still waits for a name. A row without an ID is
 * about the only display there. */
static MlnDisplay *
find_unnamed(const Reader *self)
{
    MlnImportRow *row = &self->item->row;
    MlnConnection *connection = mln_site_find_connection(self->context->site, row->address);
    MlnDisplay *display = find_in_slot(connection, &row->config);

    if (connection != NULL && mln_connection_get_n_displays(connection) == 1 &&
        *get_cell(self, MLN_LIST_ID) == '\0' && row->config.group_id == 0)
        display = mln_connection_get_display(connection, 0);
    return display != NULL && has_made_up_name(display) &&
                   !g_hash_table_contains(self->context->listed, mln_display_get_name(display))
               ? display
               : NULL;
}

/* The strings are copied, because the plan may outlive the display's present configuration. */
static void
start_from_existing(const Reader *self)
{
    MlnImportItem *item = self->item;
    MlnDisplayConfig *config = &item->row.config;
    MlnDisplay *existing = mln_site_find_display(self->context->site, config->name);

    if (existing == NULL) {
        existing = find_unnamed(self);
        if (existing == NULL)
            return;
        item->row.old_name = keep(self, mln_display_get_name(existing));
    }

    const char *name = config->name;
    item->existing = g_object_ref(existing);
    *config = *mln_display_get_config(existing);
    item->groups = g_strdupv((GStrv)config->groups);
    config->name = name;
    config->groups = (const char *const *)item->groups;
    config->profile = keep(self, config->profile);
    config->mac = keep(self, config->mac);
    config->wake_address = keep(self, config->wake_address);
    config->notes = keep(self, config->notes);
}

/* "auto" is a blank too, so that a second import keeps what has been detected since the first. */
static gboolean
read_profile(const Reader *self)
{
    MlnDisplayConfig *config = &self->item->row.config;
    g_autofree char *profile = g_ascii_strdown(get_cell(self, MLN_LIST_PROFILE), -1);

    g_strdelimit(profile, " _", '-');
    if (*profile != '\0' && !g_str_equal(profile, MLN_PROFILE_AUTO) &&
        g_strcmp0(profile, config->profile) != 0) {
        config->profile = keep(self, profile);
        config->stride = 0;
    }
    return read_number(self, MLN_LIST_STRIDE, 1, G_MAXUINT8, &config->stride);
}

/* A group that is only inferred joins those that the display has, and replaces none. */
static gboolean
read_groups(const Reader *self)
{
    const MlnImportContext *context = self->context;
    MlnImportItem *item = self->item;
    const char *cell = get_cell(self, MLN_LIST_GROUP);
    const char *section = *cell == '\0' ? self->record->section : "";
    g_autofree char *present = mln_groups_join(item->row.config.groups);

    if ((*cell == '\0' && *section == '\0') || (*cell != '\0' && g_str_equal(cell, present)))
        return TRUE;

    g_autoptr(GPtrArray) groups = g_ptr_array_new_null_terminated(1, g_free, TRUE);

    for (guint i = 0; (*cell == '\0' || self->record->group_inferred) && item->groups != NULL &&
                      item->groups[i] != NULL;
         i++)
        g_ptr_array_add(groups, g_strdup(item->groups[i]));
    if (*section != '\0') {
        mln_group_names_add(context->group_names, groups, keep_composed(self, section),
                            context->remarks, item->row.line);
        mln_remarks_add(context->remarks, item->row.line,
                        _("The title of the section, “%s”, becomes a group."), section);
    } else if (!context->layout->is_export) {
        mln_group_names_read(context->group_names, groups, keep_composed(self, cell),
                             context->remarks, item->row.line);
    }
    g_strfreev(item->groups);
    item->groups = context->layout->is_export ? mln_groups_split(keep_composed(self, cell))
                                              : g_strdupv((GStrv)groups->pdata);
    item->row.config.groups = (const char *const *)item->groups;
    return mln_site_check_groups(item->row.config.groups, self->error);
}

static gboolean
read_waking(const Reader *self)
{
    MlnDisplayConfig *config = &self->item->row.config;
    const char *cell = get_cell(self, MLN_LIST_MAC);

    if (*get_cell(self, MLN_LIST_WAKE_ADDRESS) != '\0')
        config->wake_address = get_cell(self, MLN_LIST_WAKE_ADDRESS);
    if (*cell == '\0')
        return TRUE;

    g_autofree char *mac = mln_mac_parse(cell, self->error);
    config->mac = keep(self, mac);
    return mac != NULL;
}

static gboolean
read_notes(const Reader *self)
{
    MlnDisplayConfig *config = &self->item->row.config;
    g_autofree char *notes =
        mln_import_dup_notes(self->context->layout, self->record, self->spilled, config->notes,
                             self->context->remarks, self->error);

    if (notes != NULL && *notes != '\0')
        config->notes = keep(self, notes);
    return notes != NULL;
}

char *
mln_import_dup_name(MlnSite *site, const char *cell)
{
    return mln_site_find_display(site, cell) != NULL ? g_strdup(cell) : mln_cell_dup_name(cell);
}

gboolean
mln_import_item_read(MlnImportItem *self, const MlnImportContext *context, const MlnRecord *record,
                     GError **error)
{
    gboolean spilled[MLN_LIST_N_SINGLE] = {FALSE};
    const Reader reader = {self, context, record, spilled, error};
    g_autofree char *name = mln_import_dup_name(context->site, record->values[MLN_LIST_NAME]);

    self->row.line = record->row->line;
    self->row.address = "";
    self->row.config.name = keep(&reader, name);
    self->row.can_be_taken = record->kind != MLN_RECORD_TEXT;
    if (record->kind == MLN_RECORD_TEXT)
        return mln_set_invalid_error(error, "%s", record->reason);
    if (!check_formulas(&reader) ||
        !mln_import_read_address(&self->row, context, record, spilled, error) ||
        !read_options(&reader) ||
        !(context->layout->column_of[MLN_LIST_NAME] < 0 ? derive_name(&reader) : read_ids(&reader)))
        return FALSE;
    start_from_existing(&reader);
    if (!read_ids(&reader) || !read_profile(&reader) || !read_groups(&reader) ||
        !read_waking(&reader) || !read_notes(&reader))
        return FALSE;

    g_autoptr(MlnDisplay) trial = mln_display_new(&self->row.config, error);
    return trial != NULL;
}

void
mln_import_item_clear(gpointer item)
{
    MlnImportItem *self = item;

    g_clear_object(&self->existing);
    g_strfreev(self->groups);
}

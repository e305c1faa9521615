#include "site/lists/import-row.h"

#include "base/error.h"
#include "site/site-private.h"

#include <glib/gi18n.h>
#include <string.h>

#define DIGITS "0123456789"

typedef struct {
    MlnImportItem *item;
    MlnSite *site;
    const MlnCsvTable *sheet;
    const MlnCsvRow *cells;
    GStringChunk *strings;
    GError **error;
} Reader;

static const char *
get_cell(const Reader *self, MlnCsvColumn column)
{
    return mln_csv_table_get(self->sheet, self->cells, column);
}

static const char *
get_heading(const Reader *self, MlnCsvColumn column)
{
    return mln_csv_table_get(self->sheet, &self->sheet->header, column);
}

/* `text` may be NULL. */
static const char *
keep(const Reader *self, const char *text)
{
    return text != NULL ? g_string_chunk_insert(self->strings, text) : NULL;
}

/* One letter has two spellings in Unicode, and some systems save the rarer. */
static const char *
keep_composed(const Reader *self, const char *text)
{
    g_autofree char *composed = g_utf8_normalize(text, -1, G_NORMALIZE_NFC);

    return keep(self, composed);
}

/* Takes "01", and the "1.0" or "1,00" of a column that is formatted with decimals. */
static gboolean
parse_number(const char *text, guint min, guint max, guint *value)
{
    g_autofree char *digits = g_strndup(text, strspn(text, DIGITS));
    static const char *const endings[] = {"", ".0", ",0", ".00", ",00", NULL};
    guint64 number = 0;

    if (!g_strv_contains(endings, text + strlen(digits)) ||
        !g_ascii_string_to_unsigned(digits, 10, min, max, &number, NULL))
        return FALSE;
    *value = number;
    return TRUE;
}

static gboolean
read_number(const Reader *self, MlnCsvColumn column, guint min, guint max, guint *value)
{
    const char *text = get_cell(self, column);

    return *text == '\0' || parse_number(text, min, max, value) ||
           mln_set_invalid_error(self->error,
                                 _("“%s” in the column “%s” is not a whole number from %u to %u."),
                                 text, get_heading(self, column), min, max);
}

/* It would pass for a host name. */
static gboolean
check_not_windows_port(const Reader *self, const char *text)
{
    guint number = 0;

    if (g_ascii_strncasecmp(text, "COM", strlen("COM")) != 0 ||
        !parse_number(text + strlen("COM"), 0, G_MAXINT, &number))
        return TRUE;
    return mln_set_invalid_error(
        self->error,
        _("“%s” is the name of a port on Windows. Give its path on this computer, "
          "such as /dev/ttyUSB0."),
        text);
}

static gboolean
states_port(const char *address)
{
    const char *colon = strrchr(address, ':');

    return colon != NULL && (colon == strchr(address, ':') || colon[-1] == ']');
}

static gboolean
apply_port(const Reader *self, const char *address, MlnAddress *endpoint)
{
    const char *text = get_cell(self, MLN_COLUMN_PORT);
    guint port = 0;

    if (*text == '\0' || g_str_equal(text, address))
        return TRUE;
    if (!parse_number(text, 1, G_MAXUINT16, &port))
        return mln_set_invalid_error(
            self->error,
            _("“%s” in the column “%s” is not a TCP port from 1 to 65535. For a "
              "serial port, leave the address empty."),
            text, get_heading(self, MLN_COLUMN_PORT));
    /* A TCP port that was filled down the whole column means nothing beside a serial port. */
    if (endpoint->path != NULL)
        return TRUE;
    if (states_port(address) && port != endpoint->port)
        return mln_set_invalid_error(
            self->error, _("The address %s and the port %u disagree. Correct one."), address, port);
    endpoint->port = port;
    return TRUE;
}

static gboolean
read_address(const Reader *self)
{
    const char *address = get_cell(self, MLN_COLUMN_ADDRESS);
    const char *port = get_cell(self, MLN_COLUMN_PORT);

    if (!check_not_windows_port(self, address) || !check_not_windows_port(self, port))
        return FALSE;
    if (*address == '\0' && (*port == '/' || *port == '.'))
        address = port;
    if (*address == '\0')
        return mln_set_invalid_error(self->error,
                                     _("The address is missing. Give an IP address, a host name or "
                                       "the path of a serial port."));

    g_autoptr(MlnAddress) endpoint = mln_address_parse(address, self->error);
    if (endpoint == NULL || !apply_port(self, address, endpoint))
        return FALSE;

    g_autofree char *canonical = mln_address_to_string(endpoint);
    self->item->row.address = keep(self, canonical);
    return TRUE;
}

static gboolean
read_options(const Reader *self)
{
    MlnLinkOptions *options = &self->item->row.options;

    return read_number(self, MLN_COLUMN_BAUD, 1, G_MAXINT, &options->baud) &&
           (options->baud == 0 || mln_baud_check(options->baud, self->error)) &&
           read_number(self, MLN_COLUMN_TIMEOUT, 0, MLN_TIMEOUT_MS_MAX, &options->timeout_ms) &&
           read_number(self, MLN_COLUMN_GAP, 0, MLN_TIMEOUT_MS_MAX, &options->gap_ms);
}

static gboolean
read_ids(const Reader *self)
{
    MlnDisplayConfig *config = &self->item->row.config;

    if (!read_number(self, MLN_COLUMN_GROUP_ID, 0, G_MAXUINT8, &config->group_id))
        return FALSE;
    if (self->item->existing == NULL)
        config->id = config->group_id != 0 ? 0 : 1;
    return read_number(self, MLN_COLUMN_ID, 0, G_MAXUINT8, &config->id);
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
    MlnConnection *connection = mln_site_find_connection(self->site, row->address);

    if (!read_ids(self))
        return FALSE;

    MlnDisplay *known = find_in_slot(connection, &row->config);
    g_autoptr(GString) wanted = g_string_new(row->address);

    if (row->config.group_id != 0)
        g_string_append_printf(wanted, " #G%u", row->config.group_id);
    else if (row->config.id != 1)
        g_string_append_printf(wanted, " #%u", row->config.id);

    g_autofree char *name = mln_site_dup_free_name(self->site, wanted->str);
    row->config.name = keep(self, known != NULL ? mln_display_get_name(known) : name);
    return TRUE;
}

/* The strings are copied, because the plan may outlive the display's present configuration. */
static void
start_from_existing(const Reader *self)
{
    MlnImportItem *item = self->item;
    MlnDisplayConfig *config = &item->row.config;
    MlnDisplay *existing = mln_site_find_display(self->site, config->name);

    if (existing == NULL)
        return;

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
    g_autofree char *profile = g_ascii_strdown(get_cell(self, MLN_COLUMN_PROFILE), -1);

    g_strdelimit(profile, " _", '-');
    if (*profile != '\0' && !g_str_equal(profile, MLN_PROFILE_AUTO) &&
        g_strcmp0(profile, config->profile) != 0) {
        config->profile = keep(self, profile);
        config->stride = 0;
    }
    return read_number(self, MLN_COLUMN_STRIDE, 1, G_MAXUINT8, &config->stride);
}

static gboolean
read_groups(const Reader *self)
{
    MlnImportItem *item = self->item;
    const char *cell = get_cell(self, MLN_COLUMN_GROUP);
    g_autofree char *present = mln_groups_join(item->row.config.groups);

    if (*cell == '\0' || g_str_equal(cell, present))
        return TRUE;
    g_strfreev(item->groups);
    item->groups = mln_groups_split(keep_composed(self, cell));
    if (!mln_site_check_groups((const char *const *)item->groups, self->error))
        g_clear_pointer(&item->groups, g_strfreev);
    item->row.config.groups = (const char *const *)item->groups;
    return item->groups != NULL;
}

static gboolean
read_waking(const Reader *self)
{
    MlnDisplayConfig *config = &self->item->row.config;
    const char *cell = get_cell(self, MLN_COLUMN_MAC);

    if (*get_cell(self, MLN_COLUMN_WAKE_ADDRESS) != '\0')
        config->wake_address = get_cell(self, MLN_COLUMN_WAKE_ADDRESS);
    if (*cell == '\0')
        return TRUE;

    g_autofree char *mac = mln_mac_parse(cell, self->error);
    config->mac = keep(self, mac);
    return mac != NULL;
}

static gboolean
is_extra(const MlnCsvHeader *columns, guint cell)
{
    for (guint column = 0; column < MLN_N_COLUMNS; column++) {
        if (columns->cell[column] == (int)cell)
            return FALSE;
    }
    return TRUE;
}

/* The notes, then a line "Heading: text" for each extra column. */
static gboolean
read_notes(const Reader *self)
{
    const MlnCsvRow *header = &self->sheet->header;
    g_autoptr(GString) notes = g_string_new(get_cell(self, MLN_COLUMN_NOTES));

    for (guint i = 0; i < self->cells->n_cells; i++) {
        const char *heading = i < header->n_cells ? header->cells[i] : "";

        if (*self->cells->cells[i] == '\0' || !is_extra(&self->sheet->columns, i))
            continue;
        if (g_utf8_strlen(heading, (gssize)MLN_NAME_LENGTH_MAX * 4) > MLN_NAME_LENGTH_MAX)
            heading = "";
        g_string_append_printf(notes, "%s%s%s%s", notes->len > 0 ? "\n" : "", heading,
                               *heading != '\0' ? ": " : "", self->cells->cells[i]);
    }
    if (!mln_site_check_notes(notes->str, self->error))
        return FALSE;
    if (notes->len > 0)
        self->item->row.config.notes = keep_composed(self, notes->str);
    return TRUE;
}

/* A cell may be wrapped over lines, which a name is not. */
static const char *
read_name(const Reader *self)
{
    g_autofree char *name = g_strdup(get_cell(self, MLN_COLUMN_NAME));

    if (mln_site_find_display(self->site, name) != NULL)
        return keep(self, name);
    return keep_composed(self, g_strdelimit(name, "\n\t", ' '));
}

gboolean
mln_import_item_read(MlnImportItem *self, MlnSite *site, const MlnCsvTable *sheet,
                     const MlnCsvRow *cells, GStringChunk *strings, GError **error)
{
    const Reader reader = {self, site, sheet, cells, strings, error};

    self->row.line = cells->line;
    self->row.address = "";
    self->row.config.name = read_name(&reader);
    if (!read_address(&reader) || !read_options(&reader) ||
        (sheet->columns.cell[MLN_COLUMN_NAME] < 0 && !derive_name(&reader)))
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

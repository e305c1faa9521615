#include "site/lists/import-address.h"

#include "base/error.h"
#include "site/lists/cells.h"
#include "site/lists/credentials.h"
#include "site/site-private.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
    MlnImportRow *row;
    const MlnImportContext *context;
    const MlnRecord *record;
    gboolean *spilled;
    GError **error;
} Reader;

static gboolean
states_port(const char *address)
{
    const char *colon = strrchr(address, ':');

    return colon != NULL && (colon == strchr(address, ':') || colon[-1] == ']');
}

static gboolean
apply_port(const Reader *self, const char *address, MlnAddress *endpoint)
{
    const char *text = self->record->values[MLN_LIST_PORT];
    g_autofree char *bare = g_ascii_strdown(text, -1);
    guint port = 0;

    if (*text == '\0' || g_str_equal(text, address))
        return TRUE;
    /* "TCP 5000" and "5000/tcp" */
    if (strstr(bare, "tcp") != NULL)
        g_strstrip(g_strdelimit(bare, "tcp/():", ' '));

    const gboolean is_number = mln_cell_parse_number(bare, 1, G_MAXUINT16, &port);

    if (is_number
            ? port < MLN_LIST_SURE_PORT_MIN && self->context->layout->doubts_low_ports
            : !mln_cell_is_path(text) && (!g_ascii_isdigit(*text) || strpbrk(text, "/:-") != NULL ||
                                          strlen(text) < strlen("5000"))) {
        self->spilled[MLN_LIST_PORT] = TRUE;
        mln_remarks_add(
            self->context->remarks, self->row->line,
            _("The cell in the column “%s” does not look like a TCP port. It goes to the notes, "
              "and the usual port is used."),
            mln_list_layout_get_title(self->context->layout, MLN_LIST_PORT));
        return TRUE;
    }
    if (!is_number)
        return mln_set_invalid_error(
            self->error,
            _("“%s” in the column “%s” is not a TCP port from 1 to 65535. For a "
              "serial port, leave the address empty."),
            text, mln_list_layout_get_title(self->context->layout, MLN_LIST_PORT));
    /* A TCP port that was filled down the whole column means nothing beside a serial port. */
    if (endpoint->path != NULL)
        return TRUE;
    if (states_port(address) && port != endpoint->port)
        return mln_set_invalid_error(
            self->error, _("The address %s and the port %u disagree. Correct one."), address, port);
    endpoint->port = port;
    return TRUE;
}

/* The host name beside an IP address that says "DHCP", or a serial port beside a TCP port. */
static const char *
find_other_address(const Reader *self)
{
    const MlnListLayout *layout = self->context->layout;
    const char *address = self->record->values[MLN_LIST_ADDRESS];
    const char *port = self->record->values[MLN_LIST_PORT];
    g_autofree char *folded = mln_cell_fold(address);

    if (mln_cell_is_path(port))
        return port;
    for (guint i = 0; i < layout->n_columns; i++) {
        const char *cell = mln_sheet_row_get(self->record->row, (int)i);
        guint rank = 0;

        if (layout->columns[i].field != MLN_LIST_EXTRA || layout->columns[i].chosen ||
            *cell == '\0' || mln_cell_is_placeholder(cell))
            continue;

        const MlnListField field = mln_heading_find_field(layout->columns[i].heading, &rank);
        g_autofree char *heading = mln_cell_fold(layout->columns[i].heading);

        if ((field == MLN_LIST_PORT && mln_cell_is_path(cell)) ||
            (field == MLN_LIST_ADDRESS && mln_cell_has_word(heading, "host*|hote|fqdn") &&
             (*address == '\0' || mln_cell_has_word(folded, "dhcp|dynami*")) &&
             strpbrk(cell, " @") == NULL)) {
            mln_remarks_add(self->context->remarks, self->row->line,
                            _("The address is taken from the column “%s”."),
                            layout->columns[i].title);
            return cell;
        }
    }
    return mln_cell_is_windows_port(port) && *address == '\0' ? port : NULL;
}

/* For a row that gives none: a display of the site keeps its own, unless another row is about it.
 */
static gboolean
keep_address(const Reader *self, const char *cell)
{
    MlnImportRow *row = self->row;
    MlnDisplay *known = mln_site_find_display(self->context->site, row->config.name);

    if (known != NULL &&
        GPOINTER_TO_UINT(g_hash_table_lookup(self->context->listed, row->config.name)) == 1) {
        g_autofree char *address = mln_site_dup_key(mln_display_get_connection(known));

        row->address = g_string_chunk_insert(self->context->strings, address);
        mln_remarks_add(self->context->remarks, self->row->line,
                        _("The row has no address, so the display keeps the one that it has."));
        return TRUE;
    }
    row->can_be_taken = FALSE;
    if (*cell == '\0')
        return mln_set_invalid_error(self->error, _("It has no address."));
    if (mln_cell_is_unfinished_ipv4(cell))
        return mln_set_invalid_error(
            self->error, _("It has no address: “%s” is an unfinished or mistyped IP address."),
            cell);
    return mln_set_invalid_error(self->error, _("It has no address, only “%s”."), cell);
}

/* Without the "user:password@" of a network address, and without credentials that follow it. */
static char *
dup_public_address(const Reader *self)
{
    const char *cell = self->record->values[MLN_LIST_ADDRESS];
    /* An "@" after the first word belongs to a remark, or to a password there. */
    const char *at = g_strrstr_len(cell, (gssize)strcspn(cell, " \n"), "@");

    if (mln_cell_is_path(cell) || (at == NULL && strpbrk(cell, " \n") == NULL))
        return g_strdup(cell);

    const char *scheme = strstr(cell, "://");
    const int start = at != NULL && scheme != NULL && scheme < at ? (int)(scheme - cell) + 3 : 0;
    g_autofree char *host = g_strdup_printf("%.*s%s", start, cell, at != NULL ? at + 1 : cell);
    char *public =
        strlen(host) <= MLN_ADDRESS_LENGTH_MAX ? mln_credentials_strip(host) : g_strdup(host);

    /* A label takes the words before it along. */
    if (*public == '\0') {
        g_free(public);
        public = g_strndup(host, strcspn(host, " \n"));
    }
    if (!g_str_equal(public, cell))
        mln_remarks_add(self->context->remarks, self->row->line,
                        _("Credentials in the address are left out, since they are never stored."));
    return public;
}

gboolean
mln_import_read_address(MlnImportRow *row, const MlnImportContext *context, const MlnRecord *record,
                        gboolean spilled[MLN_LIST_N_SINGLE], GError **error)
{
    const Reader *self = &(Reader){row, context, record, spilled, error};
    g_autofree char *cell = dup_public_address(self);
    g_autofree char *bare = mln_cell_dup_address(cell);
    const char *address = bare;

    if (*bare == '\0' || mln_cell_is_placeholder(bare) || mln_cell_is_ditto(bare) ||
        mln_cell_is_prose(bare) || mln_cell_is_unfinished_ipv4(bare)) {
        address = find_other_address(self);
        if (address == NULL)
            return keep_address(self, cell);
    } else if (!g_str_equal(bare, cell)) {
        self->spilled[MLN_LIST_ADDRESS] = g_str_equal(cell, self->record->values[MLN_LIST_ADDRESS]);
        mln_remarks_add(self->context->remarks, self->row->line,
                        _("Only the address itself is taken from the column “%s”."),
                        mln_list_layout_get_title(self->context->layout, MLN_LIST_ADDRESS));
    }
    /* It would pass for a host name. */
    if (mln_cell_is_windows_port(address))
        return mln_set_invalid_error(
            self->error,
            _("“%s” is the name of a port on Windows. Give its path on this computer, "
              "such as /dev/ttyUSB0."),
            address);

    g_autoptr(MlnAddress) endpoint = mln_address_parse(address, self->error);
    if (endpoint == NULL || !apply_port(self, address, endpoint))
        return FALSE;

    g_autofree char *heading =
        mln_cell_fold(mln_list_layout_get_title(self->context->layout, MLN_LIST_ADDRESS));

    if (address == bare && endpoint->host != NULL && strpbrk(bare, ".:0123456789") == NULL &&
        mln_cell_has_word(heading, "ip*") && !g_str_equal(endpoint->host, "localhost"))
        mln_remarks_add(self->context->remarks, self->row->line,
                        _("“%s” is no IP address, so it is taken for a host name."), bare);

    g_autofree char *canonical = mln_address_to_string(endpoint);
    row->address = g_string_chunk_insert(context->strings, canonical);
    return TRUE;
}

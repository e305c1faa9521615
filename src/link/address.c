#include "link/address.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "protocol/values.h"

#define DIGITS "0123456789"
#define HOST_LENGTH_MAX 253
#define MAC_BYTES 6
#define QUOTED_MAX 80

static char *
quote(const char *text)
{
    g_autofree char *start = g_strndup(text, QUOTED_MAX);

    return mln_text_escape_controls(start);
}

/* The resolver would read "010" as octal, and "10.1" as 10.0.0.1. */
static char *
normalize_ipv4(const char *text)
{
    g_auto(GStrv) parts = g_strsplit(text, ".", 0);
    int numbers[4] = {0};

    if (g_strv_length(parts) != G_N_ELEMENTS(numbers))
        return NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
        if (!mln_value_to_int(parts[i], &numbers[i]) || numbers[i] > G_MAXUINT8)
            return NULL;
    }
    return g_strdup_printf("%d.%d.%d.%d", numbers[0], numbers[1], numbers[2], numbers[3]);
}

static char *
normalize_ipv6(const char *text)
{
    g_auto(GStrv) parts = g_strsplit(text, "%", 2);
    g_autoptr(GInetAddress) address = g_inet_address_new_from_string(parts[0]);

    if (address == NULL ||
        (parts[1] != NULL && !g_regex_match_simple("^[A-Za-z0-9_.-]+$", parts[1], 0, 0)))
        return NULL;
    g_free(parts[0]);
    parts[0] = g_inet_address_to_string(address);
    return g_strjoinv("%", parts);
}

static char *
normalize_name(const char *text)
{
    g_autofree char *ascii = g_hostname_to_ascii(text);

    /* A last label that is a number, in any base, would make it an address to the resolver. */
    if (ascii == NULL || strlen(ascii) > HOST_LENGTH_MAX ||
        !g_regex_match_simple("^([a-z0-9_][a-z0-9_-]*+\\.?)++$", ascii,
                              G_REGEX_CASELESS | G_REGEX_DOLLAR_ENDONLY, 0) ||
        g_regex_match_simple("(^|\\.)([0-9]+|0x[0-9a-f]*)\\.?$", ascii, G_REGEX_CASELESS, 0))
        return NULL;
    return g_ascii_strdown(ascii, -1);
}

static char *
normalize_host(const char *text)
{
    if (text[strspn(text, DIGITS ".")] == '\0')
        return normalize_ipv4(text);
    return strchr(text, ':') != NULL ? normalize_ipv6(text) : normalize_name(text);
}

/* Cuts the text in two. Returns the host, or NULL for a bracket that does not close. */
static const char *
split_port(char *text, const char **port)
{
    char *end = strchr(text, text[0] == '[' ? ']' : ':');

    if (text[0] == '[') {
        if (end == NULL || (end[1] != '\0' && end[1] != ':'))
            return NULL;
        *port = end[1] == ':' ? end + 2 : NULL;
        *end = '\0';
        return text + 1;
    }
    if (end != NULL && strchr(end + 1, ':') == NULL) {
        *port = end + 1;
        *end = '\0';
    }
    return text;
}

static gboolean
parse_network(char *text, MlnAddress *self, GError **error)
{
    g_autofree char *quoted = quote(text);
    const char *port = NULL;
    const char *host = split_port(text, &port);
    guint64 number = MLN_DEFAULT_PORT;

    self->host = host != NULL ? normalize_host(host) : NULL;
    if (self->host == NULL)
        return mln_set_invalid_error(
            error,
            _("“%s” is not an address. Give a host name or IP address, with “:PORT” "
              "unless that is 5000, or the path of a serial port."),
            quoted);
    if (port != NULL && !g_ascii_string_to_unsigned(port, 10, 1, G_MAXUINT16, &number, NULL))
        return mln_set_invalid_error(error, _("The port in “%s” must be a number from 1 to 65535."),
                                     quoted);
    self->port = number;
    return TRUE;
}

MlnAddress *
mln_address_parse(const char *text, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    g_autofree char *escaped = mln_text_escape_controls(trimmed);
    g_autoptr(MlnAddress) self = g_new0(MlnAddress, 1);

    if (trimmed[0] == '\0')
        mln_set_invalid_error(error,
                              _("The address is empty. Give a host or the path of a serial port."));
    else if (strlen(trimmed) > MLN_ADDRESS_LENGTH_MAX)
        mln_set_invalid_error(error, _("The address is longer than %d characters."),
                              MLN_ADDRESS_LENGTH_MAX);
    else if (!g_str_equal(trimmed, escaped))
        mln_set_invalid_error(error, _("The address “%s” has characters that are not text."),
                              escaped);
    else if (trimmed[0] == '/' || g_str_has_prefix(trimmed, "./") ||
             g_str_has_prefix(trimmed, "../"))
        self->path = g_steal_pointer(&trimmed);
    else if (!parse_network(trimmed, self, error))
        return NULL;
    return self->path != NULL || self->host != NULL ? g_steal_pointer(&self) : NULL;
}

MlnAddress *
mln_address_copy(const MlnAddress *self)
{
    MlnAddress *copy = g_new(MlnAddress, 1);

    *copy = (MlnAddress){g_strdup(self->path), g_strdup(self->host), self->port};
    return copy;
}

void
mln_address_free(MlnAddress *self)
{
    if (self == NULL)
        return;
    g_free(self->path);
    g_free(self->host);
    g_free(self);
}

char *
mln_address_to_string(const MlnAddress *self)
{
    if (self->path != NULL)
        return g_strdup(self->path);

    const gboolean ipv6 = strchr(self->host, ':') != NULL;
    GString *text = g_string_new(NULL);

    g_string_printf(text, ipv6 ? "[%s]" : "%s", self->host);
    if (self->port != MLN_DEFAULT_PORT)
        g_string_append_printf(text, ":%u", self->port);
    return g_string_free(text, FALSE);
}

const guint *
mln_baud_get_rates(void)
{
    static const guint rates[] = {1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 0};

    return rates;
}

gboolean
mln_baud_check(guint baud, GError **error)
{
    for (const guint *rate = mln_baud_get_rates(); *rate != 0; rate++) {
        if (*rate == baud)
            return TRUE;
    }

    g_autoptr(GString) rates = g_string_new(NULL);

    for (const guint *rate = mln_baud_get_rates(); *rate != 0; rate++)
        g_string_append_printf(rates, "%s%u", rates->len > 0 ? ", " : "", *rate);
    return mln_set_invalid_error(error, _("The baud rate cannot be %u. It takes %s."), baud,
                                 rates->str);
}

char *
mln_mac_parse(const char *text, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    g_auto(GStrv) groups = g_strsplit_set(trimmed, ":-. ", 0);
    g_autoptr(GString) digits = g_string_new(NULL);

    for (guint i = 0; groups[i] != NULL; i++) {
        /* Some arp programs drop a byte's leading zero. */
        if (g_strv_length(groups) == MAC_BYTES && strlen(groups[i]) == 1)
            g_string_append_c(digits, '0');
        g_string_append(digits, groups[i]);
    }
    if (digits->len != 2 * MAC_BYTES || strspn(digits->str, DIGITS "abcdefABCDEF") != digits->len) {
        g_autofree char *quoted = quote(text);

        mln_set_invalid_error(
            error, _("“%s” is not a MAC address. Give 12 hex digits, as in 00:1A:2B:3C:4D:5E."),
            quoted);
        return NULL;
    }
    for (gssize i = MAC_BYTES - 1; i > 0; i--)
        g_string_insert_c(digits, 2 * i, ':');
    return g_ascii_strup(digits->str, -1);
}

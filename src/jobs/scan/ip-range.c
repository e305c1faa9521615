#include "jobs/scan/ip-range.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "link/address.h"

#define ADDRESS_BITS 32
#define ADDRESS_PARTS 4
#define LAST_PART 0xFFU

gboolean
mln_ip_range_looks_like(const char *text)
{
    return g_regex_match_simple("^\\s*(\\d+(\\.\\d+){3}\\s*-\\s*[\\d.:]*\\s*$|[^/.\\s][^/]*/)",
                                text, G_REGEX_RAW, 0);
}

/* Zero-padded parts are decimal, as everywhere else. */
static gboolean
parse_ipv4(const char *text, guint32 *address)
{
    g_auto(GStrv) parts = g_strsplit(text, ".", 0);

    *address = 0;
    for (guint i = 0; parts[i] != NULL; i++) {
        guint64 part = 0;

        if (!g_ascii_string_to_unsigned(parts[i], 10, 0, G_MAXUINT8, &part, NULL))
            return FALSE;
        *address = *address << 8 | part;
    }
    return g_strv_length(parts) == ADDRESS_PARTS;
}

static gboolean
parse_ends(const char *start, char sign, const char *end, guint32 *first, guint32 *last)
{
    guint64 number = 0;

    if (!parse_ipv4(start, first))
        return FALSE;
    if (sign == '-' && parse_ipv4(end, last))
        return TRUE;
    if (!g_ascii_string_to_unsigned(end, 10, 0, sign == '/' ? ADDRESS_BITS : LAST_PART, &number,
                                    NULL))
        return FALSE;
    if (sign == '/') {
        const guint32 hosts = (guint64)G_MAXUINT32 >> number;

        *first &= ~hosts;
        *last = *first | hosts;
    } else {
        *last = (*first & ~LAST_PART) | number;
    }
    return TRUE;
}

gboolean
mln_ip_range_parse(const char *text, MlnIpRange *range, GError **error)
{
    /* The text before the match, its groups, and the text after it. */
    enum {
        START = 1,
        SIGN,
        END,
        PORT,
        N_PARTS = PORT + 2
    };
    g_auto(GStrv) parts = g_regex_split_simple(
        "^\\s*([\\d.]+)\\s*([-/])\\s*([\\d.]+)((?::\\d*)?)\\s*$", text, G_REGEX_RAW, 0);
    guint32 first = 0;
    guint32 last = 0;
    guint64 port = MLN_DEFAULT_PORT;

    if (g_strv_length(parts) != N_PARTS ||
        !parse_ends(parts[START], parts[SIGN][0], parts[END], &first, &last))
        return mln_set_invalid_error(
            error, _("That is not a range of IPv4 addresses. Write it as 192.0.2.0/24 or "
                     "192.0.2.10-192.0.2.40, with “:PORT” unless that is 5000."));
    if (parts[PORT][0] != '\0' &&
        !g_ascii_string_to_unsigned(parts[PORT] + 1, 10, 1, G_MAXUINT16, &port, NULL))
        return mln_set_invalid_error(error,
                                     _("The range's port must be a number from 1 to 65535."));
    if (last < first)
        return mln_set_invalid_error(
            error, _("The range ends before it starts. Put the lower address first."));
    if (last - first >= MLN_IP_RANGE_SIZE_MAX)
        return mln_set_invalid_error(
            error, _("The range has more than %d addresses. Scan it in smaller parts."),
            MLN_IP_RANGE_SIZE_MAX);
    *range = (MlnIpRange){first, last - first + 1, port};
    return TRUE;
}

char *
mln_ip_range_dup_address(const MlnIpRange *self, guint index)
{
    const guint32 bytes = GUINT32_TO_BE(self->first + index);
    g_autoptr(GInetAddress) address =
        g_inet_address_new_from_bytes((const guint8 *)&bytes, G_SOCKET_FAMILY_IPV4);
    g_autofree char *host = g_inet_address_to_string(address);

    return mln_address_to_string(&(MlnAddress){.host = host, .port = self->port});
}

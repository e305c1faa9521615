#include "protocol/text-format.h"

#include <glib/gi18n.h>
#include <string.h>

#include "protocol/field.h"

#define IPV4_PARTS 4
#define HEX_DIGITS G_CSET_DIGITS "abcdefABCDEF"

static gboolean
consists_of(const char *text, const char *letters, gsize length)
{
    return strlen(text) == length && strspn(text, letters) == length;
}

static char *
join_groups(const char *text, gsize size, char separator)
{
    GString *joined = g_string_new(text);

    for (gsize at = size; at < joined->len; at += size + 1)
        g_string_insert_c(joined, (gssize)at, separator);
    return g_string_free(joined, FALSE);
}

static gboolean
split_ipv4(const char *text, int parts[IPV4_PARTS])
{
    return mln_value_split(text, ".", parts, IPV4_PARTS) &&
           (parts[0] | parts[1] | parts[2] | parts[3]) <= G_MAXUINT8;
}

char *
mln_text_format_to_wire(const MlnField *field, const char *value)
{
    int parts[IPV4_PARTS] = {0};

    if (field->format == MLN_TEXT_IPV4)
        return split_ipv4(value, parts)
                   ? g_strdup_printf("%03d%03d%03d%03d", parts[0], parts[1], parts[2], parts[3])
                   : NULL;
    if (field->format == MLN_TEXT_MAC) {
        g_auto(GStrv) groups = g_strsplit_set(value, ":-", 0);
        g_autofree char *digits = g_strjoinv("", groups);

        return consists_of(digits, HEX_DIGITS, field->width) ? g_ascii_strup(digits, -1) : NULL;
    }
    return consists_of(value, G_CSET_DIGITS, field->width) ? g_strdup(value) : NULL;
}

char *
mln_text_format_from_wire(const MlnField *field, const char *text)
{
    const gboolean is_mac = field->format == MLN_TEXT_MAC;
    g_autofree char *upper = g_ascii_strup(text, -1);
    int parts[IPV4_PARTS] = {0};

    if (!consists_of(text, is_mac ? HEX_DIGITS : G_CSET_DIGITS, field->width))
        return NULL;
    if (field->format != MLN_TEXT_IPV4)
        return is_mac ? join_groups(upper, 2, ':') : g_strdup(text);

    g_autofree char *dotted = join_groups(text, 3, '.');

    return split_ipv4(dotted, parts)
               ? g_strdup_printf("%d.%d.%d.%d", parts[0], parts[1], parts[2], parts[3])
               : NULL;
}

char *
mln_text_format_check(const MlnField *field, const char *text)
{
    g_autofree char *wire = mln_text_format_to_wire(field, text);

    return wire != NULL ? mln_text_format_from_wire(field, wire) : NULL;
}

char *
mln_text_format_describe(const MlnField *field)
{
    if (field->format == MLN_TEXT_IPV4)
        return g_strdup(_("an address such as 192.0.2.10"));
    if (field->format == MLN_TEXT_MAC)
        return g_strdup(_("a MAC address such as 00:00:5E:00:53:01"));
    return g_strdup_printf(ngettext("%u digit", "%u digits", field->width), field->width);
}

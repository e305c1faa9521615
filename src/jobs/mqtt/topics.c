#include "jobs/mqtt/topics.h"

#include <string.h>

#define ID_DIGITS 20

/* A broker may hang up on a client whose topic has a control character or a noncharacter. */
static gboolean
needs_escape(gunichar c)
{
    return c == '/' || c == '+' || c == '#' || c == '%' || g_unichar_iscntrl(c) ||
           (c >= 0xFDD0 && c <= 0xFDEF) || (c & 0xFFFE) == 0xFFFE;
}

char *
mln_mqtt_escape(const char *name)
{
    GString *level = g_string_new(NULL);

    for (const char *at = name; *at != '\0';) {
        const gboolean escaped = needs_escape(g_utf8_get_char(at));

        for (const char *end = g_utf8_next_char(at); at < end; at++) {
            if (escaped)
                g_string_append_printf(level, "%%%02X", (guchar)*at);
            else
                g_string_append_c(level, *at);
        }
    }
    return g_string_free(level, FALSE);
}

char *
mln_mqtt_unescape(const char *level)
{
    g_autofree char *name = g_uri_unescape_string(level, NULL);

    if (name == NULL || !g_utf8_validate(name, -1, NULL))
        return NULL;

    g_autofree char *again = mln_mqtt_escape(name);

    return g_str_equal(again, level) ? g_steal_pointer(&name) : NULL;
}

char *
mln_mqtt_dup_topic(const char *site, const char *display, const char *leaf)
{
    g_autofree char *first = mln_mqtt_escape(site);
    g_autofree char *second = display != NULL ? mln_mqtt_escape(display) : NULL;

    return second != NULL ? g_strjoin("/", "mullion", first, second, leaf, NULL)
                          : g_strjoin("/", "mullion", first, leaf, NULL);
}

char *
mln_mqtt_dup_filter(const char *site, const char *leaf)
{
    g_autofree char *rest = g_strconcat("+/", leaf, NULL);

    return mln_mqtt_dup_topic(site, NULL, rest);
}

char *
mln_mqtt_dup_id(const char *site, const char *display)
{
    g_autofree char *topic = mln_mqtt_dup_topic(site, display, "");
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, topic, -1);

    return g_strndup(digest, ID_DIGITS);
}

char *
mln_mqtt_dup_discovery_topic(const char *site, const char *component, const char *object)
{
    g_autofree char *id = mln_mqtt_dup_id(site, NULL);

    return g_strdup_printf(MLN_MQTT_DISCOVERY_PREFIX "/%s/mullion_%s/%s/config", component, id,
                           object);
}

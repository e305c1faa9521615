/* The target for what comes from an MQTT broker: a command, and a level of its topic. */
#include <string.h>

#include "jobs/mqtt/command.h"
#include "jobs/mqtt/topics.h"
#include "targets.h"

static void
check_level(const char *text)
{
    g_autofree char *name = g_utf8_make_valid(text, -1);
    g_autofree char *level = mln_mqtt_escape(name);
    g_autofree char *again = mln_mqtt_unescape(level);
    g_autofree char *meant = mln_mqtt_unescape(text);

    g_assert_cmpstr(again, ==, name);
    g_assert_null(strpbrk(level, "/+#"));
    fuzz_assert_printable(level);
    g_assert_true(meant == NULL || g_utf8_validate(meant, -1, NULL));
}

void
fuzz_mqtt(GBytes *input)
{
    g_autofree char *text = fuzz_dup_text(input);
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnValues) values = mln_mqtt_parse_command(input, &error);

    check_level(text);
    if (!fuzz_is_taken(values, &error))
        return;
    g_assert_cmpuint(g_bytes_get_size(input), <=, MLN_MQTT_PAYLOAD_MAX);
    g_assert_cmpuint(mln_values_get_size(values), >, 0);
    if (!fuzz_is_taken(mln_mqtt_check_values(NULL, values, &error) ? values : NULL, &error))
        return;
    for (guint i = 0; i < mln_values_get_size(values); i++)
        g_assert_cmpint(mln_vocabulary_find(mln_values_get_name_at(values, i))->topic, !=,
                        MLN_TOPIC_LOCKS);
}

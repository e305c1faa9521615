#include "targets.h"

const FuzzTarget fuzz_targets[] = {
    {"address", fuzz_address}, {"backup", fuzz_backup},
    {"csv", fuzz_csv},         {"frames", fuzz_frames},
    {"hex", fuzz_hex},         {"mqtt", fuzz_mqtt},
    {"profile", fuzz_profile}, {"recording", fuzz_recording},
    {"site", fuzz_site},       {"value", fuzz_value},
    {"xlsx", fuzz_xlsx},       {NULL, NULL},
};

char *
fuzz_dup_text(GBytes *input)
{
    const gsize size = g_bytes_get_size(input);

    return size > 0 ? g_strndup(g_bytes_get_data(input, NULL), size) : g_strdup("");
}

gboolean
fuzz_is_taken(gconstpointer result, GError **error)
{
    if (result != NULL) {
        g_assert_no_error(*error);
        return TRUE;
    }
    g_assert_nonnull(*error);
    g_assert_cmpstr((*error)->message, !=, "");
    if (!g_utf8_validate((*error)->message, -1, NULL))
        g_error("This message is not UTF-8: %s", (*error)->message);
    g_clear_error(error);
    return FALSE;
}

void
fuzz_assert_printable(const char *text)
{
    g_assert_true(g_utf8_validate(text, -1, NULL));
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at))
        g_assert_false(g_unichar_iscntrl(g_utf8_get_char(at)));
}

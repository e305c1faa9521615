/* The keys of a profile that the built-in ones do not use, and mistakes in them. */
#include <string.h>

#include "protocol/codec.h"
#include "protocol/field.h"

/* A profile with these keys besides, and ' for ". */
static MlnProfile *
parse(const char *keys, GError **error)
{
    g_autofree char *text = g_strdup_printf("{'format': 1, 'name': 'own', %s}", keys);
    g_autoptr(GBytes) json = g_bytes_new(g_strdelimit(text, "'", '"'), strlen(text));

    return mln_profile_parse(json, "own.json", error);
}

static void
test_extends(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnProfile) profile =
        parse("'extends': 'iiyama-prolite', 'baud': 115200, 'remove': ['remote-key'],"
              "'tables': {'off-on': {'off': 1, 'on': 0}},"
              "'commands': [{'get': '45', 'set': '44', 'fields': [{'setting': 'volume', 'max': 60, "
              "'keep': 255}]}]",
              &error);

    g_assert_no_error(error);
    g_assert_cmpuint(profile->baud, ==, 115200);
    g_assert_null(profile->models);
    g_assert_nonnull(mln_profile_find(profile, "brightness"));
    g_assert_null(mln_profile_find(profile, "remote-key"));
    g_assert_null(mln_profile_find(profile, "line-out-volume"));
    g_assert_cmpint(mln_profile_find(profile, "volume")->field->max, ==, 60);
    g_assert_cmpuint(mln_profile_find(profile, "volume")->field->keep, ==, 255);
    g_assert_cmpuint(
        mln_field_find_name(mln_profile_find(profile, "auto-source")->field, "on")->code, ==, 0);
}

static void
test_kept_bytes(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnProfile) profile =
        parse("'extends': 'planar-simplicity', 'commands': [{'get': '33', 'set': '32', 'fields': ["
              "{'kept': 2}, {'setting': 'brightness', 'max': 15, 'mask': '0F'},"
              "{'kept': 1, 'mask': 'F0', 'share': true}]}]",
              &error);

    g_assert_no_error(error);

    const MlnCommand *command = mln_profile_find(profile, "brightness")->command;
    g_autoptr(MlnValues) values = mln_values_new_with("brightness", "8", NULL);
    const MlnPayload report = {3, {0x03, 0x77, 0xA1}};
    MlnFrame frame;

    g_assert_true(mln_codec_needs_report(command, values));
    g_assert_true(
        mln_codec_encode_set(&(MlnTarget){profile, 1, 0}, command, values, &report, &frame, NULL));
    g_assert_cmpmem(frame.payload.data, frame.payload.length, "\x03\x77\xA8", 3);
    g_assert_false(
        mln_codec_encode_set(&(MlnTarget){profile, 0, 0}, command, values, NULL, &frame, NULL));
}

static void
test_a_short_code_is_warned_of(void)
{
    g_autoptr(MlnProfile) profile =
        parse("'extends': 'planar-simplicity', 'commands': [{'get': 'AD', 'set': 'AC', 'fields': ["
              "{'setting': 'source', 'values': {'vga': '05', 'hdmi1': '06 02'}}]}]",
              NULL);

    g_assert_cmpuint(profile->warnings->len, ==, 1);
    g_assert_nonnull(strstr(profile->warnings->pdata[0], "source=vga"));
}

static void
test_mistakes(void)
{
    static const char *const cases[][2] = {
        {"'extends': 'nothing'", "extends: "},
        {"'extends': 'a6-signage', 'remove': ['fog']", "remove[0]"},
        {"'extends': 'a6-signage', 'baud': 9601", "baud: "},
        {"'extends': 'a6-signage', 'commands': [{'action': 'x', 'set': '01', 'since': '2.0'}]",
         "protocol-version"},
        {"'extends': 'philips-sicp2', 'commands': [{'action': 'x', 'set': '01', 'since': 'new'}]",
         "commands[0].since"},
        {"'extends': 'philips-sicp2', 'commands': [{'action': 'x', 'set': '01', 'forms': [{}]}]",
         "commands[0].forms[0].since"},
        {"'extends': 'philips-sicp2', 'commands': [{'action': 'x', 'set': '01', 'with': 'fog'}]",
         "fog"},
        {"'extends': 'a6-signage', 'commands': [{'action': 'x', 'set': '01', 'fields': [{'kept': "
         "1}]}]",
         "kept"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(parse(cases[i][0], &error));
        if (strstr(error->message, cases[i][1]) == NULL)
            g_test_fail_printf("“%s” does not have “%s”", error->message, cases[i][1]);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/loader/extends", test_extends);
    g_test_add_func("/loader/kept-bytes", test_kept_bytes);
    g_test_add_func("/loader/a-short-code-is-warned-of", test_a_short_code_is_warned_of);
    g_test_add_func("/loader/mistakes", test_mistakes);
    return g_test_run();
}

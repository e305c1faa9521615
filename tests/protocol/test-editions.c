/* What is sent to each edition, and what is not. The bytes follow from the command tables. */
#include <string.h>

#include "base/hex.h"
#include "protocol/codec.h"
#include "protocol/field.h"
#include "protocol/profile/catalog.h"

typedef struct {
    const char *profile, *version;
    guint8 group;
    const char *values, *report;
    const char *expected; /* the frame, or "!" and a part of the error */
} SetCase;

static const SetCase sets[] = {
    {"philips-sicp2", "2.10", 0, "remote-key=ok", "", "07 01 00 FE 5C 00 A4"},
    {"philips-sicp2", "2.05", 0, "remote-key=ok", "", "!2.05"},
    {"philips-sicp2", "", 0, "remote-key=ok", "", "!did not tell"},
    {"philips-sicp2", "V2.03", 0, "factory-reset=", "", "05 01 00 56 52"},
    {"philips-sicp2", "V2.03", 0, "factory-reset=android", "", "!takes no value"},
    {"philips-sicp2", "2.10", 0, "factory-reset=", "", "!2.10"},
    {"philips-sicp2", "", 0, "factory-reset=", "", "!did not tell"},
    {"philips-sicp2", "2.09", 0, "admin-menu=123456", "", "!2.09"},
    {"philips-sicp2", "2.10", 0, "admin-menu=", "", "!6 digits"},
    {"philips-sicp2", "2.08", 0, "touch=off-silent", "", "!2.08"},
    {"philips-sicp2", "", 0, "mute=on", "", "06 01 00 47 01 41"},
    {"philips-sicp2", "1.87", 0, "source=hdmi1", "", "09 01 00 AC 09 00 01 00 AC"},
    {"philips-sicp2", "1.87", 0, "source=browser", "", "!1.87"},
    {"philips-sicp2", "1.87", 0, "remote-lock=locked", "", "!1.87"},
    {"philips-sicp2", "", 0, "remote-lock=locked", "", "06 01 00 1C 02 19"},
    {"philips-sicp2", "2.03", 0, "bezel-horizontal=10", "", "06 01 00 5F 0A 52"},
    {"philips-sicp2", "2.03", 0, "bezel-left=10", "", "!2.03"},
    {"philips-sicp2", "1.98", 0, "volume-step=up", "", "06 01 00 41 01 47"},
    {"philips-sicp2", "2.09", 5, "brightness=10", "", "0C 01 05 32 0A FF FF FF FF FF FF 30"},
    {"philips-sicp2", "2.08", 5, "brightness=10", "", "!saturation"},
    {"philips-sicp2", "2.08", 5, "brightness=1 saturation=2 contrast=3 sharpness=4 hue=5", "",
     "!black-level"},
    {"philips-sicp2", "2.09", 5, "volume=10", "", "07 01 05 44 0A FF B2"},
    {"planar-simplicity", "", 5, "volume=10", "", "!line-out-volume"},
    {"philips-sicp2", "2.10", 0, "failover=dvi,vga",
     "00 03 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00",
     "16 01 00 A5 04 05 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 B3"},
    {"philips-sicp2", "2.10", 0, "failover=dvi,vga",
     "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00",
     "1F 01 00 A5 04 05 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 "
     "BA"},
    {"philips-sicp2", "2.10", 0, "failover=dvi,vga", "",
     "13 01 00 A5 04 05 00 00 00 00 00 00 00 00 00 00 00 00 B6"},
    {"philips-sicp2", "2.10", 0,
     "failover=dvi,hdmi1,hdmi1,hdmi1,hdmi1,hdmi1,hdmi1,hdmi1,hdmi1,hdmi1,hdmi1,hdmi1,hdmi1,hdmi1,"
     "hdmi1,hdmi1,hdmi1",
     "00 00 00 00 00 00 00 00 00 00 00 00 00 00",
     "13 01 00 A5 04 00 00 00 00 00 00 00 00 00 00 00 00 00 B3"},
    {"philips-sicp2", "2.10", 0, "schedule-1-enabled=on schedule-1-tag=usb-autoplay",
     "00 06 1E 16 00 16 FF 00", "0D 01 00 5A 11 06 1E 16 00 16 FF 08 A8"},
    {"philips-sicp2", "2.10", 0, "daily-restart=on", "00 18 3C", "!daily-restart-time"},
    {"philips-sicp2", "2.10", 0, "time-zone=London", "", "06 01 00 8A 1D 90"},
    {"philips-sicp2", "2.10", 0, "time-zone=america/new_york", "", "06 01 00 8A 0E 83"},
    {"philips-sicp2", "2.10", 0, "language=greek", "", "06 01 00 A8 17 B8"},
    {"philips-sicp2", "2.10", 0, "image-rotation=counterclockwise", "00 00 00 00 00 00 00",
     "0C 01 00 17 00 00 03 00 00 00 00 19"},
    {"philips-sicp2", "2.10", 0, "stretch=on", "00 FF", "07 01 00 40 01 01 46"},
    {"philips-sicp2", "2.10", 0, "use-dhcp=", "",
     "14 01 00 81 00 01 00 00 00 00 00 00 00 00 00 00 00 00 00 95"},
    {"philips-sicp2", "2.10", 0, "set-static-ip=192.0.2.10", "", "!new-netmask"},
    {"philips-sicp2", "2.10", 0, "set-ip-address=192.0.2.256", "", "!such as"},
    {"philips-sicp1", "", 0, "pip=off", "01 04 00 00", "08 01 3C 00 00 00 00 35"},
};

static const struct {
    const char *profile, *setting, *report, *expected;
} reports[] = {
    {"a6-signage", "source", "01 0A", "other"},
    {"philips-sicp1", "source", "01 0A", "other"},
    {"philips-sicp1", "pip-source", "FE 0A", "other"},
    {"philips-sicp2", "source", "FD 0A", "hdmi1"},
    {"philips-sicp2", "daily-restart-time", "00 18 3C", "unset"},
    {"philips-sicp2", "schedule-1-on", "00 06 3C 16 00 16 FF 00", "unset"},
    {"philips-sicp2", "free-tile-rotation", "01 0E 10 00 00 00 00 00 00 00 00", "270"},
    {"philips-sicp2", "language", "09", "9"},
    {"philips-sicp2", "time-zone", "1D", "29"},
    {"philips-sicp2", "ip-address", "01 01 01 31 39 32 30 30 30 30 30 32 30 31 30", "192.0.2.10"},
    {"philips-sicp2", "gateway", "01 01 01 31 39 32 30 30 30 30 30 32 30 31 30", NULL},
};

static MlnPayload
parse_payload(const char *hex)
{
    g_autoptr(GBytes) bytes = hex[0] != '\0' ? mln_hex_parse(hex, NULL) : NULL;
    MlnPayload payload = {0};

    if (bytes != NULL) {
        payload.length = g_bytes_get_size(bytes);
        memcpy(payload.data, g_bytes_get_data(bytes, NULL), payload.length);
    }
    return payload;
}

static char *
encode(const SetCase *self, GError **error)
{
    const MlnTarget target = {mln_catalog_find(self->profile, NULL), 1, self->group};
    const guint version = mln_version_parse(self->version);
    const MlnEdition edition = {
        .version = version, .newest = version, .broadcast = self->group != 0};
    const MlnPayload report = parse_payload(self->report);
    g_auto(GStrv) words = g_strsplit_set(self->values, " =", -1);
    g_autoptr(MlnValues) typed = mln_values_new();
    const MlnSetting *setting = mln_profile_find(target.profile, words[0]);
    MlnFrame frame;

    for (guint i = 0; words[i] != NULL; i += 2)
        mln_values_set(typed, words[i], words[i + 1]);

    g_autoptr(MlnValues) values = mln_codec_check(target.profile, typed, setting->action, error);

    if (values == NULL || !mln_edition_check_write(&edition, target.profile, values, error) ||
        !mln_codec_encode_set(&target, mln_edition_get_form(&edition, setting->command), values,
                              report.length > 0 ? &report : NULL, &frame, error))
        return NULL;
    return mln_frame_to_hex(&frame);
}

static void
test_sets(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(sets); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *hex = encode(&sets[i], &error);
        const char *expected = sets[i].expected;

        if (expected[0] == '!' ? error == NULL || strstr(error->message, expected + 1) == NULL
                               : g_strcmp0(hex, expected) != 0)
            g_test_fail_printf("%s in “%s” gives %s, not %s", sets[i].values, sets[i].version,
                               error != NULL ? error->message : hex, expected);
    }
}

static void
test_reports(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(reports); i++) {
        const MlnSetting *setting =
            mln_profile_find(mln_catalog_find(reports[i].profile, NULL), reports[i].setting);
        const MlnPayload payload = parse_payload(reports[i].report);
        g_autoptr(MlnValues) held = mln_codec_decode_report(setting->command, &payload);

        g_assert_cmpstr(mln_values_get(held, setting->name), ==, reports[i].expected);
    }
}

static void
test_versions(void)
{
    g_assert_cmpuint(mln_version_parse("V2.03"), ==, 2030);
    g_assert_cmpuint(mln_version_parse("SICP 2.10 "), ==, 2100);
    g_assert_cmpuint(mln_version_parse("2"), ==, 0);
    g_assert_cmpuint(mln_version_parse("99999999999999999999.1"), ==, 0);
    g_assert_cmpuint(mln_version_parse("unknown"), ==, 0);
}

static void
test_a_mixed_group(void)
{
    const MlnProfile *profile = mln_catalog_find("philips-sicp2", NULL);
    const MlnEdition mixed = {.version = 2030, .newest = 2100, .broadcast = TRUE};
    g_autoptr(MlnValues) bezel = mln_values_new_with("bezel-horizontal", "3", NULL);
    g_autoptr(MlnValues) source = mln_values_new_with("source", "dvi", NULL);

    g_assert_false(mln_edition_check_write(&mixed, profile, bezel, NULL));
    g_assert_true(mln_edition_check_write(&mixed, profile, source, NULL));
}

static void
test_lists_and_names(void)
{
    const MlnProfile *profile = mln_catalog_find("philips-sicp2", NULL);
    const MlnSetting *failover = mln_profile_find(profile, "failover");
    const MlnField *zone = mln_profile_find(profile, "time-zone")->field;
    g_autofree char *label = mln_field_dup_value_label(zone, "14");

    g_assert_true(mln_codec_confirms(failover, "dvi", "dvi,hdmi1,hdmi1"));
    g_assert_false(mln_codec_confirms(failover, "dvi", "dvi,vga,hdmi1"));
    g_assert_cmpstr(label, ==, "America/New York");
    g_assert_true(mln_field_is_number(zone, "14", NULL));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/editions/sets", test_sets);
    g_test_add_func("/editions/reports", test_reports);
    g_test_add_func("/editions/versions", test_versions);
    g_test_add_func("/editions/a-mixed-group", test_a_mixed_group);
    g_test_add_func("/editions/lists-and-names", test_lists_and_names);
    return g_test_run();
}

/* Targets for profiles and their values: whatever a profile takes, the display's end decodes to
 * the same value. */
#include "targets.h"

#include "protocol/field.h"
#include "protocol/frame-explain.h"
#include "protocol/profile/catalog.h"

/* Every field at its lowest value, or at code 0. */
static MlnPayload
make_report(const MlnTarget *target, const MlnCommand *command)
{
    g_autoptr(MlnValues) values = mln_values_new();
    MlnFrame frame;

    for (guint i = 0; i < command->report_fields->len; i++) {
        const MlnField *field = mln_fields_at(command->report_fields, i);

        if (mln_field_has_range(field))
            mln_values_set_int(values, field->name, field->min);
    }
    mln_codec_encode_report(target, command, values, &frame);
    return frame.payload;
}

static void
check_set(const MlnProfile *profile, const MlnSetting *setting, const char *value)
{
    const MlnTarget target = {profile, 1, 0};
    const MlnCommand *command = setting->command;
    const MlnPayload report = make_report(&target, command);
    g_autoptr(MlnValues) values = mln_values_new_with(setting->name, value, NULL);
    g_autoptr(GError) error = NULL;
    guint8 bytes[MLN_FRAME_MAX];
    MlnFrame frame;

    if (!mln_codec_encode_set(&target, command, values, command->get.present ? &report : NULL,
                              &frame, &error)) {
        fuzz_is_taken(NULL, &error);
        return;
    }

    g_autoptr(MlnValues) heard = mln_codec_decode_set(command, &frame.payload);
    g_autoptr(MlnDecodedFrame) meaning =
        mln_explain_bytes(profile, bytes, mln_frame_encode(&frame, bytes), &error);

    g_assert_no_error(error);
    if (value[0] != '\0' && command->parts == NULL &&
        (setting->field->padded
             ? !mln_codec_confirms(setting, value, mln_values_get(heard, setting->name))
             : g_strcmp0(mln_values_get(heard, setting->name), value) != 0))
        g_error("%s=%s arrives as %s", setting->name, value, mln_values_get(heard, setting->name));
}

/* Returns whether the text is taken. */
static gboolean
check_value(const MlnProfile *profile, const MlnSetting *setting, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *value = mln_field_check(setting->field, text, &error);

    if (!fuzz_is_taken(value, &error))
        return FALSE;

    g_autofree char *again = mln_field_check(setting->field, value, &error);
    g_autofree char *label = mln_field_dup_value_label(setting->field, value);

    g_assert_no_error(error);
    g_assert_cmpstr(again, ==, value);
    fuzz_assert_printable(label);
    check_set(profile, setting, value);
    return TRUE;
}

/* All that the window would offer must be taken. */
static void
check_offers(const MlnProfile *profile, const MlnSetting *setting)
{
    const MlnField *field = setting->field;
    g_autofree char *min = g_strdup_printf("%d", field->min);
    g_autofree char *max = g_strdup_printf("%d", field->max);
    g_autofree char *date = g_strdup_printf("%d-12-31", field->max);

    if (mln_field_has_range(field)) {
        g_assert_true(check_value(profile, setting, min));
        g_assert_true(check_value(profile, setting, max));
    }
    if (field->type == MLN_FIELD_DATE)
        g_assert_true(check_value(profile, setting, date));
    for (guint i = 0; i < field->choices->len; i++) {
        const MlnChoice *choice = &g_array_index(field->choices, MlnChoice, i);

        if (!check_value(profile, setting, choice->name))
            g_assert_cmpint(choice->use, ==, MLN_CHOICE_REPORTED);
    }
    check_value(profile, setting, "23:59");
    check_value(profile, setting, "");
}

static void
check_reports(const MlnProfile *profile, const MlnCommand *command)
{
    MlnFrame frame;

    mln_codec_encode_get(&(MlnTarget){profile, 1, 0}, command, &frame);
    frame.direction = MLN_DIRECTION_REPLY;
    for (guint length = 0; length <= MLN_PAYLOAD_MAX; length += 1 + length / 2) {
        frame.payload.length = length;
        memset(frame.payload.data, length % 2 != 0 ? 0xFF : 0x01, length);

        g_autoptr(MlnDecodedFrame) meaning = mln_explain_frame(profile, &frame, command);
        g_autofree char *line = mln_decoded_frame_describe(meaning);

        fuzz_assert_printable(line);
    }
}

void
fuzz_profile(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnProfile) loaded = mln_profile_parse(input, "profile.json", &error);

    if (!fuzz_is_taken(loaded, &error))
        return;
    g_assert_true(mln_profile_find(loaded, "power")->readable);
    for (guint v = 0; v < loaded->variants->len; v++) {
        const MlnProfile *profile = loaded->variants->pdata[v];

        for (guint i = 0; i < profile->reads->len; i++)
            check_reports(profile, profile->reads->pdata[i]);
        for (guint i = 0; i < profile->settings->len; i++) {
            const MlnSetting *setting = profile->settings->pdata[i];
            g_autofree char *label = mln_field_dup_label(setting->field);

            fuzz_assert_printable(label);
            if (setting->writable)
                check_offers(profile, setting);
        }
    }
}

/* The input is NAME=VALUE. A name that no profile has stands for one of their settings. */
void
fuzz_value(GBytes *input)
{
    const GPtrArray *profiles = mln_catalog_get_all();
    g_autofree char *text = fuzz_dup_text(input);
    g_auto(GStrv) pair = g_strsplit(text, "=", 2);

    for (guint i = 0; g_strv_length(pair) == 2 && i < profiles->len; i++) {
        const MlnProfile *profile = profiles->pdata[i];
        g_autoptr(GError) error = NULL;
        const MlnSetting *setting = mln_profile_require(profile, pair[0], &error);

        if (!fuzz_is_taken(setting, &error))
            setting = profile->settings->pdata[g_str_hash(pair[0]) % profile->settings->len];
        if (setting->writable)
            check_value(profile, setting, pair[1]);
    }
}

/* philips-sicp2 against the example frames of the SICP 2.10 document. */
#include "base/hex.h"
#include "protocol/frame-explain.h"
#include "protocol/profile/catalog.h"

#define N_FRAMES 173

static MlnValues *
parse_values(const char *text)
{
    g_auto(GStrv) pairs = g_strsplit(text, " ", -1);
    MlnValues *values = mln_values_new();

    for (guint i = 0; pairs[i] != NULL; i++) {
        g_auto(GStrv) pair = g_strsplit(pairs[i], "=", 2);

        mln_values_set(values, pair[0], pair[1] != NULL ? pair[1] : "");
    }
    return values;
}

static void
assert_values(const MlnValues *actual, const MlnValues *expected)
{
    for (guint i = 0; i < mln_values_get_size(expected); i++)
        g_assert_cmpstr(mln_values_get(actual, mln_values_get_name_at(expected, i)), ==,
                        mln_values_get_at(expected, i));
    g_assert_cmpuint(mln_values_get_size(actual), ==, mln_values_get_size(expected));
}

/* The document also prints forms for older displays, and for those with one volume. */
static void
check_set(const MlnTarget *target, const MlnSetting *setting, const MlnValues *values,
          const MlnFrame *expected)
{
    static const MlnEdition editions[] = {
        {.version = 2100, .newest = 2100, .has = 1},
        {.version = 2040, .newest = 2040, .lacks = 1},
    };
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnValues) checked =
        mln_codec_check(target->profile, values, setting->action, &error);
    MlnFrame frame;

    g_assert_no_error(error);
    for (gsize i = 0; i < G_N_ELEMENTS(editions); i++) {
        if (mln_edition_check_write(&editions[i], target->profile, checked, NULL) &&
            mln_codec_encode_set(target, mln_edition_get_form(&editions[i], setting->command),
                                 checked, NULL, &frame, NULL) &&
            mln_frame_equal(&frame, expected))
            return;
    }
    g_test_fail_printf("No edition sends this frame");
}

static void
test_row(gconstpointer line)
{
    g_auto(GStrv) cells = g_strsplit(line, "\t", -1);
    const MlnProfile *profile = mln_catalog_find("philips-sicp2", NULL);
    g_autoptr(GBytes) bytes = mln_hex_parse(cells[0], NULL);
    g_autoptr(MlnValues) values = parse_values(cells[2]);
    const MlnSetting *setting = mln_profile_find(profile, mln_values_get_name_at(values, 0));
    g_autoptr(MlnDecodedFrame) meaning =
        mln_explain_bytes(profile, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL);
    const char *kind = g_str_equal(cells[1], "action") ? "set" : cells[1];

    g_assert_nonnull(meaning);
    g_assert_cmpstr(mln_decoded_frame_get_kind_name(meaning), ==, kind);

    const MlnTarget target = {profile, meaning->frame.id, 0};
    MlnFrame frame;

    if (meaning->kind == MLN_DECODED_FRAME_GET) {
        mln_codec_encode_get(&target, setting->command, &frame);
        g_assert_true(mln_frame_equal(&frame, &meaning->frame));
    } else if (meaning->kind == MLN_DECODED_FRAME_REPORT) {
        g_autoptr(MlnValues) held =
            mln_codec_decode_report(setting->command, &meaning->frame.payload);

        assert_values(held, values);
    } else {
        assert_values(meaning->values, values);
        if (meaning->kind == MLN_DECODED_FRAME_SET)
            check_set(&target, setting, values, &meaning->frame);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "data", "sicp2-frames.tsv", NULL);
    g_autofree char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));

    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);

    g_assert_cmpuint(g_strv_length(lines), ==, N_FRAMES + 1);
    for (guint i = 1; lines[i] != NULL; i++) {
        g_autofree char *test = g_strdup_printf("/sicp2-frames/line-%u", i + 1);

        g_test_add_data_func(test, lines[i], test_row);
    }
    return g_test_run();
}

/* The built-in profiles against bytes that did not come from our encoder: the manuals' worked
 * examples, frames worked out from the command tables, and the lists of opcodes.
 * tests/data/README.md describes the two files. */
#include "base/error.h"
#include "base/hex.h"
#include "protocol/frame-explain.h"
#include "protocol/profile/catalog.h"

#define MANUAL_EXAMPLES 369
#define N_OPCODES 256

typedef enum {
    COLUMN_PROFILE,
    COLUMN_SECTION,
    COLUMN_KIND,
    COLUMN_FRAME,
    COLUMN_SETTING,
    COLUMN_STRIDE,
    COLUMN_VALUES,
    COLUMN_MEANING,
    N_COLUMNS,
} Column;

typedef struct {
    MlnTarget target;
    const MlnSetting *setting; /* NULL where the row names none */
    GBytes *bytes;
    MlnFrame frame;
    MlnParse parse;
    MlnValues *values;
} Row;

static const MlnProfile *
find_profile(const char *name)
{
    g_autoptr(GError) error = NULL;
    const MlnProfile *profile = mln_catalog_find(name, &error);

    g_assert_no_error(error);
    return profile;
}

static MlnValues *
parse_values(const char *text)
{
    MlnValues *values = mln_values_new();
    g_auto(GStrv) pairs = g_strsplit(text, " ", -1);

    for (guint i = 0; pairs[i] != NULL; i++) {
        g_auto(GStrv) pair = g_strsplit(pairs[i], "=", 2);
        mln_values_set(values, pair[0], pair[1]);
    }
    return values;
}

static void
assert_values(const MlnValues *actual, const MlnValues *expected)
{
    for (guint i = 0; i < mln_values_get_size(expected); i++) {
        const char *name = mln_values_get_name_at(expected, i);
        g_assert_cmpstr(mln_values_get(actual, name), ==, mln_values_get_at(expected, i));
    }
    g_assert_cmpuint(mln_values_get_size(actual), ==, mln_values_get_size(expected));
}

static void
assert_frame(const MlnFrame *frame, GBytes *expected)
{
    g_autofree char *actual_hex = mln_frame_to_hex(frame);
    g_autofree char *expected_hex =
        mln_hex_format(g_bytes_get_data(expected, NULL), g_bytes_get_size(expected));

    g_assert_cmpstr(actual_hex, ==, expected_hex);
}

static MlnDecodedFrame *
explain_row(const Row *row, GError **error)
{
    return mln_explain_bytes(row->target.profile, g_bytes_get_data(row->bytes, NULL),
                             g_bytes_get_size(row->bytes), error);
}

static MlnDecodedFrame *
explain_as(const Row *row, MlnDecodedFrameKind kind)
{
    g_autoptr(GError) error = NULL;
    MlnDecodedFrame *meaning = explain_row(row, &error);

    g_assert_no_error(error);
    g_assert_cmpint(meaning->kind, ==, kind);
    return meaning;
}

static void
check_heard_get(const Row *row)
{
    g_autoptr(MlnDecodedFrame) meaning = explain_as(row, MLN_DECODED_FRAME_GET);

    g_assert_nonnull(mln_fields_find(meaning->command->report_fields, row->setting->name));
}

static void
check_get(const Row *row)
{
    MlnFrame frame;

    mln_codec_encode_get(&row->target, row->setting->command, &frame);
    assert_frame(&frame, row->bytes);
    check_heard_get(row);
}

static void
check_heard_set(const Row *row)
{
    g_autoptr(MlnDecodedFrame) meaning = explain_as(row, MLN_DECODED_FRAME_SET);

    assert_values(meaning->values, row->values);
}

static void
check_set(const Row *row)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnValues) checked =
        mln_codec_check(row->target.profile, row->values, row->setting->action, &error);
    MlnFrame frame;

    g_assert_no_error(error);
    mln_codec_encode_set(&row->target, row->setting->command, checked, NULL, &frame, &error);
    g_assert_no_error(error);
    assert_frame(&frame, row->bytes);
    check_heard_set(row);
}

static void
check_heard_report(const Row *row)
{
    g_autoptr(MlnDecodedFrame) meaning = explain_as(row, MLN_DECODED_FRAME_REPORT);

    assert_values(meaning->values, row->values);
}

static void
check_report(const Row *row)
{
    const MlnCommand *command = row->setting->command;
    g_autoptr(MlnValues) decoded = mln_codec_decode_report(command, &row->frame.payload);
    g_autoptr(MlnDecodedFrame) alone = explain_as(row, MLN_DECODED_FRAME_REPORT);
    g_autoptr(MlnDecodedFrame) asked = mln_explain_frame(row->target.profile, &row->frame, command);
    MlnFrame frame;

    assert_values(decoded, row->values);
    assert_values(asked->values, row->values);
    mln_codec_encode_report(&row->target, command, row->values, &frame);
    assert_frame(&frame, row->bytes);

    if (alone->command != NULL) {
        assert_values(alone->values, row->values);
    } else if (row->setting->field->type == MLN_FIELD_TEXT) {
        g_assert_cmpstr(mln_values_get(alone->values, "text"), ==, mln_values_get_at(decoded, 0));
    } else if (strchr(mln_vocabulary_find(row->setting->name)->name, '#') != NULL) {
        /* A report does not name its page. */
        for (guint i = 0; i < mln_values_get_size(decoded); i++) {
            const MlnTerm *term = mln_vocabulary_find(mln_values_get_name_at(decoded, i));
            g_assert_cmpstr(mln_values_get(alone->values, term->name), ==,
                            mln_values_get_at(decoded, i));
        }
    } else {
        g_autofree char *hex = mln_hex_format(row->frame.payload.data, row->frame.payload.length);
        g_assert_true(command->shares_opcode);
        g_assert_cmpstr(mln_values_get(alone->values, "payload"), ==, hex);
    }
}

static void
check_status(const Row *row)
{
    const MlnProfile *profile = row->target.profile;
    g_autoptr(MlnDecodedFrame) meaning = explain_as(row, MLN_DECODED_FRAME_STATUS);
    int code = mln_values_get_int(row->values, "code", -1);
    MlnStatus status = MLN_STATUS_DONE;
    MlnFrame frame;

    assert_values(meaning->values, row->values);
    if (row->setting != NULL)
        g_assert_cmphex(row->setting->command->set.opcode, ==, row->frame.opcode);

    while (profile->status_codes[status] != code) {
        status++;
        g_assert_cmpint(status, <, MLN_N_STATUSES);
    }
    mln_codec_encode_status(&row->target, row->frame.opcode, status, &frame);
    assert_frame(&frame, row->bytes);
}

/* Requests that a manual prints to show how a display refuses them, or stays silent. */
static void
check_provoke(const Row *row)
{
    g_autoptr(GError) error = NULL;

    if (mln_values_get(row->values, "parse") != NULL) {
        g_assert_cmpint(row->parse, ==, MLN_PARSE_BAD_CHECKSUM);
        g_assert_null(explain_row(row, &error));
        g_assert_nonnull(strstr(error->message, "checksum"));
    } else if (row->setting == NULL) {
        mln_decoded_frame_free(explain_as(row, MLN_DECODED_FRAME_UNKNOWN));
    } else if (mln_value_to_int(mln_values_get(row->values, row->setting->name), NULL)) {
        check_heard_set(row);
        g_assert_null(mln_codec_check(row->target.profile, row->values, FALSE, &error));
        g_assert_nonnull(strstr(error->message, row->setting->name));
    } else {
        check_set(row);
        g_assert_cmpint(mln_target_is_broadcast(&row->target), ==, row->frame.id == 0);
    }
}

static const struct {
    const char *name;
    MlnDirection direction;
    void (*check)(const Row *row);
} kinds[] = {
    {"get", MLN_DIRECTION_REQUEST, check_get},
    {"set", MLN_DIRECTION_REQUEST, check_set},
    {"report", MLN_DIRECTION_REPLY, check_report},
    {"status", MLN_DIRECTION_REPLY, check_status},
    {"provoke", MLN_DIRECTION_REQUEST, check_provoke},
    {"heard-get", MLN_DIRECTION_REQUEST, check_heard_get},
    {"heard-set", MLN_DIRECTION_REQUEST, check_heard_set},
    {"heard-report", MLN_DIRECTION_REPLY, check_heard_report},
};

static void
test_row(gconstpointer line)
{
    g_auto(GStrv) cells = g_strsplit(line, "\t", -1);
    g_assert_cmpuint(g_strv_length(cells), ==, N_COLUMNS);

    guint kind = 0;
    while (!g_str_equal(kinds[kind].name, cells[COLUMN_KIND])) {
        kind++;
        g_assert_cmpuint(kind, <, G_N_ELEMENTS(kinds));
    }

    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = mln_hex_parse(cells[COLUMN_FRAME], &error);
    g_autoptr(MlnValues) values = parse_values(cells[COLUMN_VALUES]);
    const MlnProfile *profile =
        mln_profile_for_stride(find_profile(cells[COLUMN_PROFILE]),
                               g_ascii_strtoull(cells[COLUMN_STRIDE], NULL, 10), &error);
    Row row = {.bytes = bytes, .values = values};
    gsize size;

    if (*cells[COLUMN_SETTING] != '\0')
        row.setting = mln_profile_require(profile, cells[COLUMN_SETTING], &error);
    g_assert_no_error(error);
    row.parse =
        mln_frame_parse(profile->framing, kinds[kind].direction, g_bytes_get_data(bytes, NULL),
                        g_bytes_get_size(bytes), &row.frame, &size);
    g_assert_cmpuint(size, ==, g_bytes_get_size(bytes));
    row.target = (MlnTarget){profile, row.frame.id, row.frame.group};
    kinds[kind].check(&row);
}

/* One test a row, named for its line. Returns how many. */
static guint
add_rows(const char *name)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "data", name, NULL);
    g_autofree char *text = NULL;
    g_autoptr(GError) error = NULL;
    guint count = 0;

    g_file_get_contents(path, &text, NULL, &error);
    g_assert_no_error(error);

    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (guint i = 1; lines[i] != NULL && *lines[i] != '\0'; i++, count++) {
        g_autofree char *test = g_strdup_printf("/manuals/%s/line-%u", name, i + 1);
        g_test_add_data_func_full(test, g_strdup(lines[i]), test_row, g_free);
    }
    return count;
}

static void
test_no_example_is_skipped(gconstpointer count)
{
    g_assert_cmpuint(GPOINTER_TO_UINT(count), ==, MANUAL_EXAMPLES);
}

typedef struct {
    const char *profile;
    guint count;
    const char *gets, *sets;
} Opcodes;

static const Opcodes opcode_lists[] = {
    {"agneovo-smq", 64,
     "0F 19 1B 1D 2F 31 35 37 3B 41 45 5F 61 63 65 67 69 79 7D A2 AB AD AF C1 C3 C5 C7 C9 CB D1 DD "
     "E3 E5",
     "18 1A 1C 30 34 36 3A 40 44 5E 60 62 64 66 68 70 78 7C AA AC AE C0 C2 C4 C6 C8 CA D0 DC E2 "
     "E4"},
    {"a6-signage", 38, "0F 15 19 1D 23 2F 31 33 35 37 3B 43 45 6F 72 A2 A4 AD AF",
     "18 1C 22 30 32 34 36 3A 42 44 6E 70 71 A3 AC AE B8 FD FE"},
    {"planar-simplicity", 30, "0F 15 19 1B 1D 33 35 37 3B 43 45 A1 A4 AD AF B7",
     "18 1A 1C 32 34 36 3A 42 44 70 A3 AC AE B8"},
    {"philips-sicp1", 59,
     "0F 15 19 1B 1D 1F 23 25 27 29 2B 2D 2F 33 35 37 39 3B 3D 43 45 51 53 55 85 A2 A4 AD AF DE",
     "18 1A 1C 1E 22 24 26 28 2A 2C 32 34 36 38 3A 3C 42 44 50 52 54 56 70 84 A3 AC AE B8 DD"},
    {"agneovo-ifp", 30, "19 1B 1D 31 35 3B 45 69 6B A2 A9 AD C0 D1 E1",
     "18 1A 1C 30 34 3A 44 68 6A A8 AC C1 D0 E0 FD"},
    {"iiyama-prolite", 37, "19 AD 45 43 33 35 37 3B 1D 1B A4 A1 A2 15 0F 5B C0 B1 AF",
     "18 AC 44 B8 42 32 34 36 3A 1C 1A A3 70 5A C1 B2 DB AE"},
    /* Without storage erase (2E) and firmware upgrade (20). */
    {"philips-sicp2", 175,
     "A2 A1 15 0F 2F 59 19 A4 D3 D1 63 9C DE 71 7A 6E AD AB BA AF A6 3D 85 45 46 B6 B7 43 8F 8D "
     "1D 1B 1F 9A BC 5D 33 35 12 37 3B 65 76 6C 6A 23 55 5E 67 4A 4E 16 27 2D 3F B1 91 25 B3 62 "
     "2B 29 51 53 39 5B 7C 95 87 89 8B 9E A7 48 F2 F4 82 31 FD 4D 74 78 93 C1 BE",
     "18 A3 D2 D0 64 9D DD 57 72 7B 6F AC BB AE A5 3C 84 44 41 47 B8 B9 42 8E 8C 1C 1A 1E FE 9B "
     "BD 69 5C 32 34 11 36 3A 66 77 6D 6B 22 54 5F 68 4B 4F 4C C0 17 26 2C 3E B2 92 24 B4 61 2A "
     "28 50 52 38 70 5A 7D 60 96 86 88 8A 9F A8 49 F1 F3 58 56 81 30 FC 40 75 79 94 73 C2 C3 BF"},
};

static guint
assert_opcodes(const gboolean found[N_OPCODES], const char *listed)
{
    g_autoptr(GBytes) bytes = mln_hex_parse(listed, NULL);
    const guint8 *data = g_bytes_get_data(bytes, NULL);
    gsize size = g_bytes_get_size(bytes);

    for (guint opcode = 0; opcode < N_OPCODES; opcode++) {
        if (found[opcode] != (memchr(data, (int)opcode, size) != NULL))
            g_test_fail_printf("%02X is %s", opcode, found[opcode] ? "extra" : "missing");
    }
    return size;
}

static void
test_opcodes(gconstpointer data)
{
    const Opcodes *list = data;
    const MlnProfile *profile = find_profile(list->profile);
    gboolean gets[N_OPCODES] = {0}, sets[N_OPCODES] = {0};

    for (guint i = 0; i < profile->commands->len; i++) {
        const MlnCommand *command = g_ptr_array_index(profile->commands, i);
        gets[command->get.opcode] |= command->get.present;
        sets[command->set.opcode] |= command->set.present;
    }
    guint count = assert_opcodes(gets, list->gets) + assert_opcodes(sets, list->sets);
    g_assert_cmpuint(count, ==, list->count);
}

static void
assert_plain_set(const MlnTarget *target, const char *name, const char *value, const char *hex)
{
    const MlnSetting *setting = mln_profile_find(target->profile, name);
    g_autoptr(MlnValues) values = mln_values_new_with(name, value, NULL);
    g_autoptr(GBytes) expected = mln_hex_parse(hex, NULL);
    MlnFrame frame;

    g_assert_false(mln_codec_needs_report(setting->command, values));
    g_assert_true(mln_codec_encode_set(target, setting->command, values, NULL, &frame, NULL));
    assert_frame(&frame, expected);
}

/* NULL for `hex` means that nothing may be written. */
static void
assert_set_after(const char *profile, MlnPayload report, const char *name, const char *hex)
{
    const MlnTarget target = {find_profile(profile), 1, 0};
    const MlnCommand *command = mln_profile_find(target.profile, name)->command;
    g_autoptr(MlnValues) values = mln_values_new_with(name, "10", NULL);
    g_autoptr(MlnValues) held = mln_codec_decode_report(command, &report);
    g_autoptr(GError) error = NULL;
    MlnFrame frame;

    g_assert_true(mln_codec_needs_report(command, values));
    g_assert_cmpstr(mln_values_get(held, name), ==, hex != NULL ? "7" : NULL);
    mln_codec_encode_set(&target, command, values, &report, &frame, &error);
    if (hex == NULL) {
        g_assert_error(error, MLN_ERROR, MLN_ERROR_UNSUPPORTED);
        return;
    }

    g_autofree char *sent = mln_frame_to_hex(&frame);

    g_assert_no_error(error);
    g_assert_cmpstr(sent, ==, hex);
}

static void
test_older_editions(void)
{
    const char *sicp2 = "philips-sicp2";

    assert_set_after(sicp2, (MlnPayload){2, {0, 7}}, "bezel-horizontal", "07 01 00 5F 00 0A 53");
    assert_set_after(sicp2, (MlnPayload){2, {2, 7}}, "bezel-right", "07 01 00 5F 02 0A 51");
    assert_set_after(sicp2, (MlnPayload){1, {7}}, "bezel-horizontal", "06 01 00 5F 0A 52");
    assert_set_after(sicp2, (MlnPayload){1, {7}}, "bezel-vertical", "06 01 00 68 0A 65");
    /* V2.03 would take the selector for the amount. */
    assert_set_after(sicp2, (MlnPayload){1, {7}}, "bezel-top", NULL);
    assert_set_after("philips-sicp1", (MlnPayload){5, {7, 1, 2, 3, 4}}, "brightness",
                     "09 01 32 0A 01 02 03 04 34");
}

static void
test_a_bare_selector_is_no_value(void)
{
    const MlnSetting *bezel = mln_profile_find(find_profile("philips-sicp2"), "bezel-horizontal");
    g_autoptr(MlnValues) held = mln_codec_decode_report(bezel->command, &(MlnPayload){1, {0}});

    g_assert_cmpuint(mln_values_get_size(held), ==, 0);
}

static void
test_group_addressing(void)
{
    MlnTarget group = {find_profile("philips-sicp2"), MLN_ID_BROADCAST, 3};

    g_assert_true(mln_target_is_broadcast(&group));
    assert_plain_set(&group, "power", "on", "06 00 03 18 02 1F");
}

static void
test_source_is_one_frame(void)
{
    static const char *const frames[][2] = {
        {"a6-signage", "A6 01 00 00 00 07 01 AC 09 00 00 00 04"},
        {"agneovo-ifp", "A6 01 00 00 00 07 01 AC 0D 00 00 00 00"},
        {"agneovo-smq", "A6 01 00 00 00 07 01 AC 0D 00 00 00 00"},
        {"iiyama-prolite", "A6 01 00 00 00 07 01 AC 0D 00 00 00 00"},
        {"planar-simplicity", "A6 01 00 00 00 07 01 AC 0D 00 00 00 00"},
        {"philips-sicp1", "08 01 AC 09 00 01 00 AD"},
        {"philips-sicp2", "09 01 00 AC 0D 00 01 00 A8"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(frames); i++)
        assert_plain_set(&(MlnTarget){find_profile(frames[i][0]), 1, 0}, "source", "hdmi1",
                         frames[i][1]);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    g_test_add_data_func("/manuals/no-example-is-skipped", GUINT_TO_POINTER(add_rows("frames.tsv")),
                         test_no_example_is_skipped);
    add_rows("table-frames.tsv");
    for (guint i = 0; i < G_N_ELEMENTS(opcode_lists); i++) {
        g_autofree char *test = g_strconcat("/manuals/opcodes/", opcode_lists[i].profile, NULL);
        g_test_add_data_func(test, &opcode_lists[i], test_opcodes);
    }
    g_test_add_func("/manuals/group-addressing", test_group_addressing);
    g_test_add_func("/manuals/older-editions", test_older_editions);
    g_test_add_func("/manuals/bare-selector", test_a_bare_selector_is_no_value);
    g_test_add_func("/manuals/source-is-one-frame", test_source_is_one_frame);
    return g_test_run();
}

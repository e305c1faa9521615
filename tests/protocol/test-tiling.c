/* The H/V byte: the manuals' worked sums, and every wall of every stride there and back. */

#include "protocol/codec.h"
#include "protocol/profile/catalog.h"

static void
test_worked_sums(void)
{
    static const struct {
        MlnStride stride;
        guint columns, rows, byte;
    } sums[] = {
        {{10, 10, 10}, 10, 6, 60}, {{10, 10, 10}, 4, 3, 0x18}, {{10, 10, 10}, 5, 5, 0x2D},
        {{15, 15, 10}, 12, 6, 87}, {{15, 15, 10}, 3, 2, 0x12}, {{5, 5, 5}, 4, 3, 14},
        {{5, 5, 5}, 3, 2, 0x08},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(sums); i++) {
        guint8 byte = 0;
        guint columns = 0;
        guint rows = 0;

        g_assert_true(
            mln_tiling_encode(&sums[i].stride, sums[i].columns, sums[i].rows, &byte, NULL));
        g_assert_cmpuint(byte, ==, sums[i].byte);
        g_assert_true(mln_tiling_decode(sums[i].stride.stride, sums[i].byte, &columns, &rows));
        g_assert_cmpuint(columns, ==, sums[i].columns);
        g_assert_cmpuint(rows, ==, sums[i].rows);
    }

    g_autofree char *sum = mln_tiling_explain(15, 12, 6);

    g_assert_cmpstr(sum, ==, "(6 − 1) × 15 + 12 = 87 = 0x57");
}

static void
check_wall(const MlnProfile *profile, int columns, int rows, guint byte)
{
    const MlnCommand *command = mln_profile_find(profile, "tiling")->command;
    g_autoptr(MlnValues) values =
        mln_values_new_with("tiling", "on", "frame-compensation", "off", NULL);
    MlnFrame frame;

    mln_values_set_int(values, "tile-position", columns * rows);
    mln_values_set_int(values, "wall-columns", columns);
    mln_values_set_int(values, "wall-rows", rows);
    g_assert_true(
        mln_codec_encode_set(&(MlnTarget){profile, 1, 0}, command, values, NULL, &frame, NULL));
    g_assert_cmpuint(frame.payload.data[2], ==, (guint)(columns * rows));
    g_assert_cmpuint(frame.payload.data[3], ==, byte);

    g_autoptr(MlnValues) back = mln_codec_decode_report(command, &frame.payload);

    g_assert_cmpint(mln_values_get_int(back, "wall-columns", 0), ==, columns);
    g_assert_cmpint(mln_values_get_int(back, "wall-rows", 0), ==, rows);
}

/* The bytes simply count the sizes, row by row. */
static guint
check_variant(const MlnProfile *profile)
{
    const MlnStride *stride = &profile->stride;
    guint count = 0;
    guint8 byte = 0;

    for (int rows = 1; rows <= (int)stride->max_rows; rows++) {
        for (int columns = 1; columns <= (int)stride->max_columns; columns++)
            check_wall(profile, columns, rows, ++count);
    }
    g_assert_false(mln_tiling_encode(stride, stride->max_columns + 1, 1, &byte, NULL));
    g_assert_false(mln_tiling_encode(stride, 1, stride->max_rows + 1, &byte, NULL));
    g_assert_false(mln_tiling_encode(stride, 0, 1, &byte, NULL));
    return count;
}

static void
test_every_size(void)
{
    guint count = 0;

    for (guint i = 0; i < mln_catalog_get_all()->len; i++) {
        const MlnProfile *profile = g_ptr_array_index(mln_catalog_get_all(), i);

        for (guint k = 0; profile->stride.stride > 0 && k < profile->variants->len; k++)
            count += check_variant(g_ptr_array_index(profile->variants, k));
    }
    g_assert_cmpuint(count, ==, 10 * 10 + 2 * (5 * 5 + 15 * 10));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/tiling/worked-sums", test_worked_sums);
    g_test_add_func("/tiling/every-size", test_every_size);
    return g_test_run();
}

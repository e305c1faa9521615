/* Frames, streams of them, and typed hex. */

#include <string.h>

#include "base/error.h"
#include "base/hex.h"
#include "protocol/reassembler.h"

#define SEED 20261220
#define ROUNDS 2000

static void
random_frame(GRand *rand, MlnFraming framing, MlnDirection direction, MlnFrame *frame)
{
    *frame = (MlnFrame){
        .framing = framing,
        .direction = direction,
        .id = g_rand_int(rand),
        .group = framing == MLN_FRAMING_SICP_GROUP ? g_rand_int(rand) : 0,
        .opcode = g_rand_int(rand),
        .payload.length = g_rand_int_range(rand, 0, MLN_PAYLOAD_MAX + 1),
    };
    for (guint i = 0; i < frame->payload.length; i++)
        frame->payload.data[i] = g_rand_int(rand);
}

static void
test_there_and_back(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);

    for (guint round = 0; round < ROUNDS; round++) {
        MlnFrame frame;
        MlnFrame parsed;
        guint8 bytes[MLN_FRAME_MAX];
        gsize used = 0;

        random_frame(rand, round % MLN_N_FRAMINGS, round / MLN_N_FRAMINGS % 2, &frame);

        const gsize size = mln_frame_encode(&frame, bytes);

        g_assert_cmpint(
            mln_frame_parse(frame.framing, frame.direction, bytes, size, &parsed, &used), ==,
            MLN_PARSE_OK);
        g_assert_cmpuint(used, ==, size);
        g_assert_true(mln_frame_equal(&frame, &parsed));

        for (gsize part = 0; part < size; part++) {
            const MlnParse parse =
                mln_frame_parse(frame.framing, frame.direction, bytes, part, &parsed, &used);

            g_assert_true(parse == MLN_PARSE_PARTIAL || parse == MLN_PARSE_HEADER);
        }

        bytes[g_rand_int_range(rand, 1, (int)size)] ^= 1U << g_rand_int_range(rand, 0, 8);
        g_assert_false(mln_frame_parse(frame.framing, frame.direction, bytes, size, &parsed,
                                       &used) == MLN_PARSE_OK &&
                       used == size);
    }
}

static void
append_frames(MlnReassembler *reassembler, const MlnFrameSearch *search, GString *found)
{
    MlnFrame frame;

    while (mln_reassembler_pop(reassembler, search, &frame, NULL)) {
        g_autofree char *hex = mln_frame_to_hex(&frame);

        g_string_append_printf(found, "[%s]", hex);
    }
}

/* In pieces of up to `longest` bytes. */
static char *
reassemble(MlnFrameSearch search, const guint8 *bytes, gsize size, GRand *rand, int longest)
{
    MlnReassembler reassembler = {0};
    GString *found = g_string_new(NULL);

    for (gsize at = 0, piece = 0; at < size; at += piece) {
        piece = rand != NULL ? (gsize)g_rand_int_range(rand, 1, longest + 1) : size;
        piece = MIN(piece, size - at);
        mln_reassembler_push(&reassembler, bytes + at, piece);
        append_frames(&reassembler, &search, found);
    }
    search.final = TRUE;
    append_frames(&reassembler, &search, found);
    g_assert_cmpuint(mln_reassembler_get_size(&reassembler), ==, 0);
    mln_reassembler_clear(&reassembler);
    return g_string_free(found, FALSE);
}

static void
test_any_split(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    guint with_frames = 0;

    for (guint round = 0; round < ROUNDS / 4; round++) {
        const MlnFrameSearch search = {round % 7 + 1, MLN_DIRECTION_REPLY, NULL, NULL, FALSE};
        g_autoptr(GByteArray) stream = g_byte_array_new();

        for (guint i = 0; i < 8; i++) {
            guint8 bytes[MLN_FRAME_MAX];
            MlnFrame frame;

            random_frame(rand, g_rand_int_range(rand, 0, MLN_N_FRAMINGS), MLN_DIRECTION_REPLY,
                         &frame);

            const gsize size = mln_frame_encode(&frame, bytes);

            /* A third of them are cut short, and so are junk. */
            g_byte_array_append(stream, bytes,
                                i % 3 == 0 ? (gsize)g_rand_int_range(rand, 1, (int)size) : size);
        }

        g_autofree char *whole = reassemble(search, stream->data, stream->len, NULL, 0);

        with_frames += whole[0] != '\0';
        for (int longest = 1; longest < 64; longest *= 3) {
            g_autofree char *split = reassemble(search, stream->data, stream->len, rand, longest);

            g_assert_cmpstr(split, ==, whole);
        }
    }
    g_assert_cmpuint(with_frames, >, ROUNDS / 5);
}

static gboolean
is_power_of_one(const MlnFrame *header, gpointer data)
{
    return header->id == 1 && header->opcode == 0x19;
}

/* "05 07 09 0E" and the first byte of the report pass length and checksum together. */
static void
test_junk_that_passes(void)
{
    const guint8 stream[] = {0x05, 0x07, 0x09, 0x0E, 0x05, 0x01, 0x19, 0x02, 0x1F};
    const MlnFrameSearch search = {1U << MLN_FRAMING_SICP, MLN_DIRECTION_REPLY, is_power_of_one,
                                   NULL, FALSE};
    g_autofree char *found = reassemble(search, stream, sizeof stream, NULL, 0);

    g_assert_cmpstr(found, ==, "[05 01 19 02 1F]");
}

static void
test_hex(void)
{
    const char *const good[] = {
        "A6 01 0F",         "0xA6,0x01,0x0F", "\\xA6\\x01\\x0f",     "a6010f",
        "A6h 01h 0Fh",      "$A6 $01 $0F",    " A6-1-F\r\n",         "0xA60x010x0F",
        "[0xa6, 0x1, 0xf]", "A601 0F",        "\"\\xA6\\x01\\x0F\"",
    };
    const char *const bad[] = {"", " , ", "A60", "A6 0G", "0x", "hello", "A6\033[2J"};

    for (gsize i = 0; i < G_N_ELEMENTS(good); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GBytes) bytes = mln_hex_parse(good[i], &error);

        g_assert_no_error(error);
        g_assert_cmpmem(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), "\xA6\x01\x0F", 3);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(mln_hex_parse(bad[i], &error));
        g_assert_error(error, MLN_ERROR, MLN_ERROR_INVALID);
        g_assert_null(strchr(error->message, '\033'));
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/frames/there-and-back", test_there_and_back);
    g_test_add_func("/frames/any-split", test_any_split);
    g_test_add_func("/frames/junk-that-passes", test_junk_that_passes);
    g_test_add_func("/frames/typed-hex", test_hex);
    return g_test_run();
}

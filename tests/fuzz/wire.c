/* The target for bytes from a display, or pasted into `mullionctl decode`. */
#include "targets.h"

#include "protocol/frame-explain.h"
#include "protocol/profile/catalog.h"
#include "protocol/reassembler.h"

#define PIECE_MAX 7

static void
check_meaning(const MlnDecodedFrame *meaning)
{
    g_autofree char *line = mln_decoded_frame_describe(meaning);

    fuzz_assert_printable(line);
    for (guint i = 0; i < mln_values_get_size(meaning->values); i++)
        fuzz_assert_printable(mln_values_get_at(meaning->values, i));
}

static void
explain(const guint8 *bytes, gsize size)
{
    const GPtrArray *profiles = mln_catalog_get_all();

    for (guint i = 0; i < profiles->len; i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(MlnDecodedFrame) meaning =
            mln_explain_bytes(profiles->pdata[i], bytes, size, &error);

        if (fuzz_is_taken(meaning, &error))
            check_meaning(meaning);
    }
}

/* Gives the frames and the junk between them as they were found, and their places in `starts`. */
static GByteArray *
reassemble(const guint8 *bytes, gsize size, gsize piece, MlnFrameSearch search, GArray *starts)
{
    GByteArray *found = g_byte_array_new();
    MlnReassembler reassembler = {0};
    guint8 encoded[MLN_FRAME_MAX];
    MlnFrame frame;

    for (gsize at = 0; at < size; at += piece) {
        search.final = at + piece >= size;
        mln_reassembler_push(&reassembler, bytes + at, MIN(piece, size - at));
        while (mln_reassembler_pop(&reassembler, &search, &frame, found)) {
            g_array_append_val(starts, found->len);
            g_byte_array_append(found, encoded, mln_frame_encode(&frame, encoded));
        }
        g_assert_cmpuint(mln_reassembler_get_size(&reassembler), <, MLN_FRAME_MAX);
    }
    mln_reassembler_clear(&reassembler);
    return found;
}

/* However the stream is cut, the same frames come out, and no byte is lost or made up. */
static void
check_stream(const guint8 *bytes, gsize size, const MlnFrameSearch *search)
{
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) cut_starts = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GByteArray) whole = reassemble(bytes, size, size, *search, starts);
    g_autoptr(GByteArray) cut =
        reassemble(bytes, size, 1 + bytes[0] % PIECE_MAX, *search, cut_starts);

    g_assert_cmpuint(whole->len, ==, size);
    g_assert_cmpmem(cut->data, cut->len, whole->data, whole->len);
    g_assert_cmpmem(cut_starts->data, cut_starts->len * sizeof(guint), starts->data,
                    starts->len * sizeof(guint));
}

/* Chance rarely makes a checksum, so the bytes also go as an opcode and its payload. */
static void
check_as_frame(const guint8 *bytes, gsize size, MlnFraming framing, MlnDirection direction)
{
    MlnFrame frame = {.framing = framing, .direction = direction, .id = 1, .opcode = bytes[0]};
    guint8 encoded[MLN_FRAME_MAX];
    gsize parsed_size = 0;
    MlnFrame parsed;

    frame.payload.length = MIN(size - 1, mln_framing_get_payload_max(framing));
    memcpy(frame.payload.data, bytes + 1, frame.payload.length);

    const gsize encoded_size = mln_frame_encode(&frame, encoded);

    g_assert_cmpint(
        mln_frame_parse(framing, direction, encoded, encoded_size, &parsed, &parsed_size), ==,
        MLN_PARSE_OK);
    g_assert_cmpuint(parsed_size, ==, encoded_size);
    g_assert_true(mln_frame_equal(&parsed, &frame));
    explain(encoded, encoded_size);
}

void
fuzz_frames(GBytes *input)
{
    gsize size = 0;
    const guint8 *bytes = g_bytes_get_data(input, &size);

    explain(bytes, size);
    for (MlnDirection direction = 0; size > 0 && direction <= MLN_DIRECTION_REPLY; direction++) {
        for (guint framings = 1; framings < 1U << MLN_N_FRAMINGS; framings++)
            check_stream(bytes, size,
                         &(MlnFrameSearch){.framings = framings, .direction = direction});
        for (MlnFraming framing = 0; framing < MLN_N_FRAMINGS; framing++)
            check_as_frame(bytes, size, framing, direction);
    }
}

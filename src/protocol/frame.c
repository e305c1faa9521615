#include "protocol/frame.h"

#include <string.h>

#include "base/hex.h"

#define A6_REQUEST_START 0xA6
#define A6_REPLY_START 0x21
#define A6_CONTROL 0x01
/* The length byte counts the control byte, the opcode and the checksum too. */
#define A6_LENGTH_EXTRA 3
#define A6_REQUEST_PAYLOAD_MAX 36
#define SICP_REQUEST_SIZE_MAX 0x28

static const char *const framing_names[MLN_N_FRAMINGS] = {"a6", "sicp", "sicp-group"};

const char *
mln_framing_get_name(MlnFraming framing)
{
    return framing_names[framing];
}

gboolean
mln_framing_from_name(const char *name, MlnFraming *framing)
{
    for (MlnFraming i = 0; i < MLN_N_FRAMINGS; i++) {
        if (g_strcmp0(name, framing_names[i]) == 0) {
            *framing = i;
            return TRUE;
        }
    }
    return FALSE;
}

static gsize
opcode_offset(MlnFraming framing, MlnDirection direction)
{
    if (framing == MLN_FRAMING_A6)
        return direction == MLN_DIRECTION_REQUEST ? 7 : 6;
    return framing == MLN_FRAMING_SICP ? 2 : 3;
}

guint
mln_framing_get_payload_max(MlnFraming framing)
{
    if (framing == MLN_FRAMING_A6)
        return A6_REQUEST_PAYLOAD_MAX;
    return SICP_REQUEST_SIZE_MAX - opcode_offset(framing, MLN_DIRECTION_REQUEST) - 2;
}

guint8
mln_checksum(const guint8 *bytes, gsize size)
{
    guint8 sum = 0;

    for (gsize i = 0; i < size; i++)
        sum ^= bytes[i];
    return sum;
}

gsize
mln_frame_encode(const MlnFrame *frame, guint8 bytes[MLN_FRAME_MAX])
{
    const gsize at = opcode_offset(frame->framing, frame->direction);
    const gsize size = at + frame->payload.length + 2;

    memset(bytes, 0, at);
    bytes[1] = frame->id;
    if (frame->framing == MLN_FRAMING_A6) {
        bytes[0] = frame->direction == MLN_DIRECTION_REQUEST ? A6_REQUEST_START : A6_REPLY_START;
        bytes[at - 2] = frame->payload.length + A6_LENGTH_EXTRA;
        bytes[at - 1] = A6_CONTROL;
    } else {
        bytes[0] = size;
        if (frame->framing == MLN_FRAMING_SICP_GROUP)
            bytes[2] = frame->group;
    }
    bytes[at] = frame->opcode;
    memcpy(bytes + at + 1, frame->payload.data, frame->payload.length);
    bytes[size - 1] = mln_checksum(bytes, size - 1);
    return size;
}

/* Whether the bytes that have come so far can be the start of a frame. */
static gboolean
is_sound_start(MlnFraming framing, MlnDirection direction, const guint8 *bytes, gsize size)
{
    const gsize at = opcode_offset(framing, direction);

    if (framing != MLN_FRAMING_A6)
        return bytes[0] >= at + 2 && bytes[0] <= at + 2 + MLN_PAYLOAD_MAX;

    if (bytes[0] != (direction == MLN_DIRECTION_REQUEST ? A6_REQUEST_START : A6_REPLY_START))
        return FALSE;
    for (gsize i = 2; i < MIN(size, at - 2); i++) {
        if (bytes[i] != 0)
            return FALSE;
    }
    if (size > at - 2 &&
        (bytes[at - 2] < A6_LENGTH_EXTRA || bytes[at - 2] > A6_LENGTH_EXTRA + MLN_PAYLOAD_MAX))
        return FALSE;
    return size < at || bytes[at - 1] == A6_CONTROL;
}

MlnParse
mln_frame_parse(MlnFraming framing, MlnDirection direction, const guint8 *bytes, gsize size,
                MlnFrame *frame, gsize *frame_size)
{
    const gsize at = opcode_offset(framing, direction);

    if (size > 0 && !is_sound_start(framing, direction, bytes, size))
        return MLN_PARSE_BAD_START;
    if (size <= at)
        return MLN_PARSE_PARTIAL;

    *frame = (MlnFrame){
        .framing = framing,
        .direction = direction,
        .id = bytes[1],
        .group = framing == MLN_FRAMING_SICP_GROUP ? bytes[2] : 0,
        .opcode = bytes[at],
    };
    *frame_size = framing == MLN_FRAMING_A6 ? at - 1 + bytes[at - 2] : bytes[0];
    if (size < *frame_size)
        return MLN_PARSE_HEADER;

    frame->payload.length = *frame_size - at - 2;
    memcpy(frame->payload.data, bytes + at + 1, frame->payload.length);
    return mln_checksum(bytes, *frame_size) == 0 ? MLN_PARSE_OK : MLN_PARSE_BAD_CHECKSUM;
}

gboolean
mln_payload_has_prefix(const MlnPayload *payload, const MlnPayload *prefix)
{
    return payload->length >= prefix->length &&
           memcmp(payload->data, prefix->data, prefix->length) == 0;
}

gboolean
mln_frame_equal(const MlnFrame *a, const MlnFrame *b)
{
    return a->framing == b->framing && a->direction == b->direction && a->id == b->id &&
           a->group == b->group && a->opcode == b->opcode &&
           a->payload.length == b->payload.length &&
           mln_payload_has_prefix(&a->payload, &b->payload);
}

char *
mln_frame_to_hex(const MlnFrame *frame)
{
    guint8 bytes[MLN_FRAME_MAX];
    const gsize size = mln_frame_encode(frame, bytes);

    return mln_hex_format(bytes, size);
}

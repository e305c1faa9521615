/* One frame on the wire, in any of the three framings. An MlnFrame is a plain value that owns no
 * memory, and any thread may call these. */
#pragma once

#include <glib.h>

#define MLN_PAYLOAD_MAX 40
#define MLN_FRAME_MAX (MLN_PAYLOAD_MAX + 9)
#define MLN_OPCODE_STATUS 0x00
#define MLN_ID_BROADCAST 0
#define MLN_ID_MAX 255

typedef enum {
    MLN_FRAMING_A6,         /* A6 id 00 00 00 len 01 opcode payload xor; replies start 21 */
    MLN_FRAMING_SICP,       /* size id opcode payload xor */
    MLN_FRAMING_SICP_GROUP, /* size id group opcode payload xor */
} MlnFraming;
#define MLN_N_FRAMINGS 3

typedef enum {
    MLN_DIRECTION_REQUEST,
    MLN_DIRECTION_REPLY,
} MlnDirection;

/* A payload, or a selector. */
typedef struct {
    guint8 length;
    guint8 data[MLN_PAYLOAD_MAX];
} MlnPayload;

typedef struct {
    MlnFraming framing;
    MlnDirection direction;
    guint8 id;
    guint8 group;
    guint8 opcode;
    MlnPayload payload; /* the bytes after the opcode */
} MlnFrame;

typedef enum {
    MLN_PARSE_OK,
    MLN_PARSE_PARTIAL,      /* a sound start; the opcode has not come yet */
    MLN_PARSE_HEADER,       /* a sound start; id, group and opcode are filled in */
    MLN_PARSE_BAD_START,    /* no frame starts here */
    MLN_PARSE_BAD_CHECKSUM, /* the frame and its size are filled in all the same */
} MlnParse;

/* "a6", "sicp" or "sicp-group". */
const char *mln_framing_get_name(MlnFraming framing);
gboolean mln_framing_from_name(const char *name, MlnFraming *framing);
/* The longest payload that a request of this framing may carry. */
guint mln_framing_get_payload_max(MlnFraming framing);

guint8 mln_checksum(const guint8 *bytes, gsize size);
gsize mln_frame_encode(const MlnFrame *frame, guint8 bytes[MLN_FRAME_MAX]);
/* Looks for a frame at the very start of the bytes. */
MlnParse mln_frame_parse(MlnFraming framing, MlnDirection direction, const guint8 *bytes,
                         gsize size, MlnFrame *frame, gsize *frame_size);
gboolean mln_frame_equal(const MlnFrame *a, const MlnFrame *b);
gboolean mln_payload_has_prefix(const MlnPayload *payload, const MlnPayload *prefix);
/* "A6 01 00 00 00 03 01 19 BC". The caller frees it. */
char *mln_frame_to_hex(const MlnFrame *frame);

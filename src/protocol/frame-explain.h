/* What a frame means, for `mullionctl decode` and the traffic log. The caller owns each
 * MlnDecodedFrame and each `char *` that is returned. A decoded frame owns its values, and borrows
 * its command from the profile. Any thread may call these. */
#pragma once

#include "protocol/codec.h"

typedef enum {
    MLN_DECODED_FRAME_UNKNOWN, /* a sound frame, but not of this profile */
    MLN_DECODED_FRAME_GET,
    MLN_DECODED_FRAME_SET,
    MLN_DECODED_FRAME_REPORT,
    MLN_DECODED_FRAME_STATUS,
} MlnDecodedFrameKind;

typedef struct {
    MlnDecodedFrameKind kind;
    MlnFrame frame;
    const MlnCommand *command; /* NULL where the frame does not tell */
    MlnValues *values;         /* never NULL; a status has "status": "ack" or "refused", "code" */
} MlnDecodedFrame;

/* `asked` is the command that a reply answers, if that is known. Where a report could belong to
 * several commands and nothing tells which, its value is given as "text" or "payload". */
MlnDecodedFrame *mln_explain_frame(const MlnProfile *profile, const MlnFrame *frame,
                                   const MlnCommand *asked);
/* The bytes must be exactly one frame; the error says what is wrong with them. */
MlnDecodedFrame *mln_explain_bytes(const MlnProfile *profile, const guint8 *bytes, gsize size,
                                   GError **error);
void mln_decoded_frame_free(MlnDecodedFrame *self);

/* "unknown", "get", "set", "report" or "status". */
const char *mln_decoded_frame_get_kind_name(const MlnDecodedFrame *self);
/* One translated line: "ID 1: set brightness=50". */
char *mln_decoded_frame_describe(const MlnDecodedFrame *self);
/* The same for a frame of unknown family: each reading among the `profiles` (MlnProfile) that fit
 * it best. Empty if none knows the bytes. */
char *mln_explain_in_any(const GPtrArray *profiles, MlnDirection direction, const guint8 *bytes,
                         gsize size);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnDecodedFrame, mln_decoded_frame_free)

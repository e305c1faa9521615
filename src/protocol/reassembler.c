#include "protocol/reassembler.h"

#include <string.h>

/* The size or lead byte, and the monitor ID. */
#define START_SIZE 2

typedef enum {
    START_JUNK,
    START_UNFINISHED,
    START_FRAME,
} Start;

void
mln_reassembler_clear(MlnReassembler *self)
{
    g_clear_pointer(&self->bytes, g_byte_array_unref);
    self->start = 0;
}

void
mln_reassembler_push(MlnReassembler *self, const guint8 *bytes, gsize size)
{
    if (self->bytes == NULL)
        self->bytes = g_byte_array_new();
    g_byte_array_remove_range(self->bytes, 0, self->start);
    self->start = 0;
    g_byte_array_append(self->bytes, bytes, size);
}

gsize
mln_reassembler_get_size(const MlnReassembler *self)
{
    return self->bytes != NULL ? self->bytes->len - self->start : 0;
}

static gboolean
starts_frame(const MlnFrameSearch *search, const guint8 *bytes, gsize size, gsize longer_than)
{
    for (MlnFraming framing = 0; framing < MLN_N_FRAMINGS; framing++) {
        gsize frame_size = 0;
        MlnFrame frame;

        if ((search->framings & (1U << framing)) != 0 &&
            mln_frame_parse(framing, search->direction, bytes, size, &frame, &frame_size) ==
                MLN_PARSE_OK &&
            frame_size > longer_than)
            return TRUE;
    }
    return FALSE;
}

/* A frame that has lost only its checksum still has its values, so one byte of overlap is none. */
static Start
check_overlap(const MlnFrameSearch *search, const guint8 *bytes, gsize size, gsize frame_size)
{
    Start start = START_FRAME;

    if (starts_frame(search, bytes + frame_size, size - frame_size, 0))
        return START_FRAME;
    for (gsize at = 1; at + START_SIZE <= frame_size; at++) {
        if (starts_frame(search, bytes + at, size - at, frame_size - at))
            return START_JUNK;
        if (!search->final && size < at + frame_size && memcmp(bytes + at, bytes, START_SIZE) == 0)
            start = START_UNFINISHED;
    }
    return start;
}

/* A frame is taken only when no framing before it may still finish one here. That is what makes
 * the result independent of how the stream was cut. */
static Start
classify(const MlnFrameSearch *search, const guint8 *bytes, gsize size, MlnFrame *frame,
         gsize *frame_size)
{
    for (MlnFraming framing = 0; framing < MLN_N_FRAMINGS; framing++) {
        if ((search->framings & (1U << framing)) == 0)
            continue;

        const MlnParse parse =
            mln_frame_parse(framing, search->direction, bytes, size, frame, frame_size);

        if (parse == MLN_PARSE_BAD_START || parse == MLN_PARSE_BAD_CHECKSUM)
            continue;
        if (parse != MLN_PARSE_PARTIAL && search->filter != NULL &&
            !search->filter(frame, search->data))
            continue;
        if (parse == MLN_PARSE_OK)
            return START_FRAME;
        if (!search->final)
            return START_UNFINISHED;
    }
    return START_JUNK;
}

gboolean
mln_reassembler_pop(MlnReassembler *self, const MlnFrameSearch *search, MlnFrame *frame,
                    GByteArray *skipped)
{
    while (mln_reassembler_get_size(self) > 0) {
        const guint8 *bytes = self->bytes->data + self->start;
        const gsize size = mln_reassembler_get_size(self);
        gsize frame_size = 0;
        Start start = classify(search, bytes, size, frame, &frame_size);

        if (start == START_FRAME && self->may_overlap)
            start = check_overlap(search, bytes, size, frame_size);
        switch (start) {
        case START_FRAME:
            self->start += frame_size;
            return TRUE;
        case START_UNFINISHED:
            return FALSE;
        case START_JUNK:
            if (skipped != NULL)
                g_byte_array_append(skipped, bytes, 1);
            self->start++;
            break;
        }
    }
    return FALSE;
}

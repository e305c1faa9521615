#include "protocol/reassembler.h"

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
        gsize frame_size = 0;

        switch (classify(search, bytes, mln_reassembler_get_size(self), frame, &frame_size)) {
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

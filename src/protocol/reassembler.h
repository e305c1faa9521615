/* Finds frames in a stream of bytes. However the stream is cut, it finds the same frames.
 * Start with a zeroed MlnReassembler, and clear it to free the bytes that it has copied. It belongs
 * to one thread at a time. */
#pragma once

#include "protocol/frame.h"

typedef struct {
    GByteArray *bytes; /* NULL until the first push */
    gsize start;
    /* Set this while frames may come back to back. One that was cut short can then pass the
     * checksum with the start of the next, so a frame that overlaps a sound one is junk. What has
     * arrived by then decides, unless the next starts like the first. */
    gboolean may_overlap;
} MlnReassembler;

/* Says from the framing, id and opcode alone whether a frame is of interest. */
typedef gboolean (*MlnFrameFilter)(const MlnFrame *header, gpointer data);

typedef struct {
    guint framings; /* a mask of 1 << MlnFraming */
    MlnDirection direction;
    MlnFrameFilter filter; /* NULL takes every frame */
    gpointer data;
    /* No more bytes will come, so a start that never finished is junk. */
    gboolean final;
} MlnFrameSearch;

void mln_reassembler_clear(MlnReassembler *self);
void mln_reassembler_push(MlnReassembler *self, const guint8 *bytes, gsize size);
gsize mln_reassembler_get_size(const MlnReassembler *self);
/* Takes the next frame. Bytes that start no wanted frame are dropped one by one, and appended to
 * `skipped` unless that is NULL. */
gboolean mln_reassembler_pop(MlnReassembler *self, const MlnFrameSearch *search, MlnFrame *frame,
                             GByteArray *skipped);

/* Reading an existing wall back from its displays. */
#pragma once

#include "jobs/job.h"
#include "site/wall.h"

/* The wall that most of the displays agree on, seen from the front. */
typedef struct {
    guint columns, rows;
    MlnRotation rotation;
    gboolean frame_compensation;
    GPtrArray *tiles;    /* MlnDisplay or NULL, as the tiles of a wall */
    GPtrArray *unplaced; /* MlnDisplay: silent, or at odds with the others */
    GPtrArray *notes;    /* a sentence for each conflict and gap */
} MlnWallReadback;

/* Reads the tiling of each display, with one request; and its source, if a layout of its wall
 * names one. */
MlnJob *mln_wall_readback_job_new(const GPtrArray *displays);

/* The layout into which the displays that were read have split this wall, lent; else NULL. They
 * then tell the places in its zones, and nothing of the whole wall. */
const MlnWallLayout *mln_wall_readback_find_layout(MlnWall *wall);
/* Why the wall is then left as it is, and what to do. The caller frees it. */
char *mln_wall_readback_explain_layout(const MlnWallLayout *layout);

/* From that job, once it has run. No display can tell how it hangs, so the caller says. NULL if no
 * display holds a place in a wall. */
MlnWallReadback *mln_wall_readback_new(MlnJob *job, MlnRotation rotation, GError **error);
void mln_wall_readback_free(MlnWallReadback *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnWallReadback, mln_wall_readback_free)

/* Gives the wall this size and these tiles. An unplaced display keeps its row and column in the
 * wall, if that place is still there and free. */
void mln_wall_readback_apply(const MlnWallReadback *self, MlnWall *wall);

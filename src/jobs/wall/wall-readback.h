/* Reading an existing wall back from its displays. */
#pragma once

#include "jobs/job.h"
#include "site/wall.h"

/* The wall that most of the displays agree on. */
typedef struct {
    guint columns, rows;
    gboolean frame_compensation;
    GPtrArray *tiles;    /* MlnDisplay or NULL, in position order */
    GPtrArray *unplaced; /* MlnDisplay: silent, or at odds with the others */
    GPtrArray *notes;    /* a sentence for each conflict and gap */
} MlnWallReadback;

/* Reads the tiling of each display, with one request. */
MlnJob *mln_wall_readback_job_new(const GPtrArray *displays);

/* From that job, once it has run. NULL if no display holds a place in a wall. */
MlnWallReadback *mln_wall_readback_new(MlnJob *job, GError **error);
void mln_wall_readback_free(MlnWallReadback *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnWallReadback, mln_wall_readback_free)

/* Gives the wall this layout. An unplaced display keeps its row and column in the wall, if
 * that place is still there and free. */
void mln_wall_readback_apply(const MlnWallReadback *self, MlnWall *wall);

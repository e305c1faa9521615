/* What is known of a tile's white: from the wall's latest run in this window if that has got to the
 * tile, and else from the record in the site. */
#pragma once

#include "gui/wall/tile.h"
#include "jobs/calibration/calibration.h"

typedef enum {
    MLN_FIGURES_NONE,
    MLN_FIGURES_MEASURED,
    MLN_FIGURES_MATCHED,
    MLN_FIGURES_UNMATCHED,
    MLN_FIGURES_FAILED,
    MLN_FIGURES_CHANGED,  /* the display no longer holds what its calibration gave it */
    MLN_FIGURES_REPLACED, /* the record is of another panel */
} MlnFiguresState;

typedef struct {
    MlnFiguresState state;
    gboolean has_before, has_after;
    MlnXyz before, after;
    MlnXyz reference;    /* what the deviations are counted from */
    const char *problem; /* sentences, lent until the run changes; or NULL */
} MlnTileFigures;

/* `run` and `display` may be NULL. */
MlnTileFigures mln_tile_figures_get(MlnCalibration *run, MlnDisplay *display);
/* Fills in all of a tile's look but its corner. */
void mln_tile_figures_describe(const MlnTileFigures *self, MlnTileInfo *look);

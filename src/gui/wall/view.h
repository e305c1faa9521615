/* What the tabs of the wall page have in common: the drawn wall with a line of advice under it, a
 * panel at its side and a bar at the foot. A view follows the selected wall while it is on show.
 *
 * Actions: "wall.identify" blinks the selected tile, and "wall.test-picture". */
#pragma once

#include "gui/wall/grid.h"
#include "gui/window.h"

#define MLN_TYPE_WALL_VIEW (mln_wall_view_get_type())
G_DECLARE_DERIVABLE_TYPE(MlnWallView, mln_wall_view, MLN, WALL_VIEW, GtkBox)

struct _MlnWallViewClass {
    GtkBoxClass parent_class;

    const char *const *names; /* the settings to keep fresh */
    MlnDescribeTile describe; /* its data is the view */
    /* The layout whose zones are drawn, or NULL for one picture; may itself be NULL. */
    const MlnWallLayout *(*get_layout)(MlnWallView *self);
    /* Brings the widgets in line with the wall and its displays. */
    void (*update)(MlnWallView *self);
    /* The view is about to let go of its wall; may be NULL. */
    void (*leave)(MlnWallView *self);
};

/* For a subclass's init. */
void mln_wall_view_fill(MlnWallView *self, GtkWidget *side, GtkWidget *foot);

/* NULL while the view is hidden. */
MlnWall *mln_wall_view_get_wall(MlnWallView *self);
MlnSelection *mln_wall_view_get_selection(MlnWallView *self);
MlnWallGrid *mln_wall_view_get_grid(MlnWallView *self);
/* That of the selected tile, or NULL. */
MlnDisplay *mln_wall_view_get_display(MlnWallView *self);

void mln_wall_view_queue_update(MlnWallView *self);
/* TRUE during `update`, when a change of a control is not the user's, and while there is no wall.
 */
gboolean mln_wall_view_is_passive(MlnWallView *self);
/* Sets the line under the wall. */
void mln_wall_view_advise(MlnWallView *self, MlnTileStatus mark, const char *text);
/* Runs a job in the window's job bar, or tells the error if it is NULL. Takes both. */
void mln_wall_view_run(MlnWallView *self, MlnJob *job, GError *error);

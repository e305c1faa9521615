/* The earlier layouts of a wall, for Undo. They last as long as the wall object. */
#pragma once

#include "site/wall.h"

/* Call it before each edit. */
void mln_layout_undo_remember(MlnWall *wall);
gboolean mln_layout_undo_can_undo(MlnWall *wall);
void mln_layout_undo_undo(MlnWall *wall);

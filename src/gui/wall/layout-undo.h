/* The earlier layouts of a wall, for Undo. They last as long as the wall object. */
#pragma once

#include "site/wall.h"

/* Call it before each edit. */
void mln_wall_history_remember(MlnWall *wall);
gboolean mln_wall_history_can_undo(MlnWall *wall);
void mln_wall_history_undo(MlnWall *wall);

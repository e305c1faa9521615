/* The dialog that shows a wall's test picture on a monitor, or saves it as PNG. */
#pragma once

#include "gui/window.h"

/* The picture is for that zone alone, or for the whole wall if `zone` is NULL. */
void mln_test_picture_form_present(MlnWindow *window, MlnWall *wall, const MlnZone *zone);

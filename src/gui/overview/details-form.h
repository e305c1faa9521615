/* The dialog for the client, project and installer that head the hand-over report. */
#pragma once

#include "gui/window.h"

void mln_details_form_present(MlnWindow *window);

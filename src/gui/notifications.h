/* Desktop notifications for the events of jobs/watch and for timers. Displays with the same event
 * share one, and a click selects them. Install it after the timers. */
#pragma once

#include "gui/window.h"

void mln_notifications_install(MlnWindow *window);

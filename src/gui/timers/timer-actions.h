/* Runs the timers of the window's site, tells their results, and shows the next one under the
 * presets. The action "timer.list" opens their dialog. */
#pragma once

#include "gui/window.h"
#include "jobs/timers/timer-runner.h"

void mln_timer_actions_install(MlnWindow *window);
/* Borrowed. Each site has its own; a feature that is installed later finds the new one on
 * "notify::site". */
MlnTimerRunner *mln_window_get_timer_runner(MlnWindow *window);
/* "“Night” at 19:30" */
char *mln_timer_run_dup_title(const MlnTimerRun *run);

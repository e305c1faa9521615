/* The dialog that adds or edits a timer. Nobody is asked when a timer runs, so it is here that a
 * power-off that may be one-way is warned of. */
#pragma once

#include "gui/window.h"
#include "site/timers/timer.h"

#define MLN_TYPE_TIMER_FORM (mln_timer_form_get_type())
G_DECLARE_FINAL_TYPE(MlnTimerForm, mln_timer_form, MLN, TIMER_FORM, GtkBox)

/* `timer` is NULL for a new one. Returns the form, which its dialog owns. */
GtkWidget *mln_timer_form_present(MlnWindow *window, MlnTimer *timer);

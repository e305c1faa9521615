/* Making a preset from what the displays hold: its name, whom it is for and what it includes. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_PRESET_FORM (mln_preset_form_get_type())
G_DECLARE_FINAL_TYPE(MlnPresetForm, mln_preset_form, MLN, PRESET_FORM, GtkBox)

void mln_preset_form_present(MlnWindow *window);
/* Runs a capture job, and then stores it as mln_capture_job_store() does. */
void mln_preset_run_capture(MlnWindow *window, MlnJob *job, const char *name, MlnScope scope,
                            const char *target);

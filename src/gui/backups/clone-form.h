/* Copying the settings of one display, as it is or as it was backed up, to the selection. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_CLONE_FORM (mln_clone_form_get_type())
G_DECLARE_FINAL_TYPE(MlnCloneForm, mln_clone_form, MLN, CLONE_FORM, GtkBox)

void mln_clone_form_present(MlnWindow *window);

/* The dialog that puts the selected displays into groups and takes them out. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_GROUPS_FORM (mln_groups_form_get_type())
G_DECLARE_FINAL_TYPE(MlnGroupsForm, mln_groups_form, MLN, GROUPS_FORM, AdwPreferencesGroup)

void mln_groups_form_present(MlnWindow *window);

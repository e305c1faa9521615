/* One setting or action of a selection: its label, its editor, and whether the value is unknown,
 * pending, confirmed or failed. An edit is written at once; an action waits for its button. Put
 * rows in a card (gui/common/card.h). */
#pragma once

#include "gui/display/editors/editor.h"

#define MLN_TYPE_SETTING_ROW (mln_setting_row_get_type())
G_DECLARE_FINAL_TYPE(MlnSettingRow, mln_setting_row, MLN, SETTING_ROW, GtkBox)

GtkWidget *mln_setting_row_new(MlnSelection *selection, MlnCommonSetting *shared);
/* Where the surroundings say part of the label. Screen readers still get all of it. */
void mln_setting_row_set_title(MlnSettingRow *self, const char *title);
void mln_setting_row_set_subtitle(MlnSettingRow *self, const char *subtitle);
void mln_setting_row_add_button(MlnSettingRow *self, GtkWidget *button);

/* The row of a setting that has a `block` writes nothing itself. This adds its value to `values`,
 * and is FALSE if the user has given none. */
gboolean mln_setting_row_collect(MlnSettingRow *self, MlnValues *values);

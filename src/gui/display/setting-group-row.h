/* The settings of a command that cannot be read, and so must be given and sent all at once. */
#pragma once

#include "gui/display/setting-row.h"

#define MLN_TYPE_SETTING_GROUP_ROW (mln_setting_group_row_get_type())
G_DECLARE_FINAL_TYPE(MlnSettingGroupRow, mln_setting_group_row, MLN, SETTING_GROUP_ROW, GtkBox)

/* Takes those of the MlnCommonSetting `settings` that belong to the block. */
GtkWidget *mln_setting_group_row_new(MlnSelection *selection, const GPtrArray *settings,
                                     const MlnCommand *block);

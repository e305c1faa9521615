/* The editors. mln_editor_new() picks among them. */
#pragma once

#include "gui/display/editors/editor.h"

/* A row of buttons, of which one or none is pressed in. */
#define MLN_TYPE_BUTTONS_EDITOR (mln_buttons_editor_get_type())
G_DECLARE_FINAL_TYPE(MlnButtonsEditor, mln_buttons_editor, MLN, BUTTONS_EDITOR, MlnEditor)

/* A menu of the named values, and of the numbers of a short range. */
#define MLN_TYPE_CHOICE_EDITOR (mln_choice_editor_get_type())
G_DECLARE_FINAL_TYPE(MlnChoiceEditor, mln_choice_editor, MLN, CHOICE_EDITOR, MlnEditor)

/* Moves all but these comma-separated values to a submenu. NULL lists all alike. */
void mln_choice_editor_prefer(MlnChoiceEditor *self, const char *values);

/* Typed numbers, codes, dates, times and text, beside a menu of any named values. */
#define MLN_TYPE_ENTRY_EDITOR (mln_entry_editor_get_type())
G_DECLARE_FINAL_TYPE(MlnEntryEditor, mln_entry_editor, MLN, ENTRY_EDITOR, MlnEditor)

/* A toggle for each flag. */
#define MLN_TYPE_FLAGS_EDITOR (mln_flags_editor_get_type())
G_DECLARE_FINAL_TYPE(MlnFlagsEditor, mln_flags_editor, MLN, FLAGS_EDITOR, MlnEditor)

/* A value that cannot be changed. */
#define MLN_TYPE_LABEL_EDITOR (mln_label_editor_get_type())
G_DECLARE_FINAL_TYPE(MlnLabelEditor, mln_label_editor, MLN, LABEL_EDITOR, MlnEditor)

/* Choices that are ticked and put in order. */
#define MLN_TYPE_LIST_EDITOR (mln_list_editor_get_type())
G_DECLARE_FINAL_TYPE(MlnListEditor, mln_list_editor, MLN, LIST_EDITOR, MlnEditor)

#define MLN_TYPE_SLIDER_EDITOR (mln_slider_editor_get_type())
G_DECLARE_FINAL_TYPE(MlnSliderEditor, mln_slider_editor, MLN, SLIDER_EDITOR, MlnEditor)

#define MLN_TYPE_SWITCH_EDITOR (mln_switch_editor_get_type())
G_DECLARE_FINAL_TYPE(MlnSwitchEditor, mln_switch_editor, MLN, SWITCH_EDITOR, MlnEditor)

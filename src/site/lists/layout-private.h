/* What layout.c, which reads the headings, shares with layout-guesses.c, which reads the cells. */
#pragma once

#include "site/lists/layout.h"

/* A column that had the field goes to the notes. Takes `remark`, which may be NULL. */
void mln_list_layout_assign(MlnListLayout *self, guint index, MlnListField field, char *remark);
/* For a heading that is not known, and for an "Address" that is the building's. */
void mln_list_layout_guess_address(MlnListLayout *self);
/* Gives each column whose cells belie its heading the safe reading, and a remark. */
void mln_list_layout_judge_columns(MlnListLayout *self);

/* One display's result in the job view. */
#pragma once

#include <gtk/gtk.h>

#include "jobs/job.h"

#define MLN_TYPE_OUTCOME_ROW (mln_outcome_row_get_type())
G_DECLARE_FINAL_TYPE(MlnOutcomeRow, mln_outcome_row, MLN, OUTCOME_ROW, GtkBox)

void mln_outcome_row_set_outcome(MlnOutcomeRow *self, MlnOutcome *outcome);

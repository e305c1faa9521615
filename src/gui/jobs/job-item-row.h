/* One display's result in the job view, or a failure that several share. */
#pragma once

#include <gtk/gtk.h>

#include "jobs/failures.h"

#define MLN_TYPE_JOB_ITEM_ROW (mln_job_item_row_get_type())
G_DECLARE_FINAL_TYPE(MlnJobItemRow, mln_job_item_row, MLN, JOB_ITEM_ROW, GtkBox)

void mln_job_item_row_set_item(MlnJobItemRow *self, MlnJobItem *item);
/* Shows all the displays that failed for one cause, in place of an item. Keeps no reference. */
void mln_job_item_row_set_failure(MlnJobItemRow *self, const MlnFailure *failure);

/* One display's result in the job view. */
#pragma once

#include <gtk/gtk.h>

#include "jobs/job.h"

#define MLN_TYPE_JOB_ITEM_ROW (mln_job_item_row_get_type())
G_DECLARE_FINAL_TYPE(MlnJobItemRow, mln_job_item_row, MLN, JOB_ITEM_ROW, GtkBox)

void mln_job_item_row_set_item(MlnJobItemRow *self, MlnJobItem *item);

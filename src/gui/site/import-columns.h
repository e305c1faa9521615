/* The columns of a list that is being imported, each with a drop-down for what it is taken for. */
#pragma once

#include <gtk/gtk.h>

#include "site/lists/layout.h"

/* Signal: "chosen" (guint column, guint field), when the user picks an MlnListField. */
#define MLN_TYPE_IMPORT_COLUMNS (mln_import_columns_get_type())
G_DECLARE_FINAL_TYPE(MlnImportColumns, mln_import_columns, MLN, IMPORT_COLUMNS, GtkBox)

/* Makes the rows afresh. The layout is not kept. */
void mln_import_columns_show(MlnImportColumns *self, const MlnListLayout *layout);
/* Sets the drop-downs to the fields that the same layout has now. */
void mln_import_columns_update(MlnImportColumns *self, const MlnListLayout *layout);

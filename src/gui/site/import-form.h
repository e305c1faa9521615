/* The preview of an import: how the sheet and its columns were read, and what becomes of each row.
 * All three can be corrected. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_IMPORT_FORM (mln_import_form_get_type())
G_DECLARE_FINAL_TYPE(MlnImportForm, mln_import_form, MLN, IMPORT_FORM, GtkBox)

void mln_import_form_present(MlnWindow *window, const char *path);

/* One row of the sidebar. The list reuses it for any kind of item. */
#pragma once

#include <gtk/gtk.h>

#define MLN_TYPE_SIDEBAR_ROW (mln_sidebar_row_get_type())
G_DECLARE_FINAL_TYPE(MlnSidebarRow, mln_sidebar_row, MLN, SIDEBAR_ROW, GtkBox)

/* The item may be NULL. */
void mln_sidebar_row_set_item(MlnSidebarRow *self, gpointer item);
/* After an edit of the site. The row follows a display's state and source by itself. */
void mln_sidebar_row_update(MlnSidebarRow *self);

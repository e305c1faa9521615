/* The controls of the window's selection, whether that is one display or many. It follows the
 * selection while it is on show, and gives the poller the names that can be seen. */
#pragma once

#include <adwaita.h>

#define MLN_TYPE_DISPLAY_PAGE (mln_display_page_get_type())
G_DECLARE_FINAL_TYPE(MlnDisplayPage, mln_display_page, MLN, DISPLAY_PAGE, GtkBox)

/* Shows the entry that searches the settings of all tabs, and gives it the keyboard. */
void mln_display_page_start_search(MlnDisplayPage *self);

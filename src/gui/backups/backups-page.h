/* The list of the site's backups, each to be compared with, restored or copied. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_BACKUPS_PAGE (mln_backups_page_get_type())
G_DECLARE_FINAL_TYPE(MlnBackupsPage, mln_backups_page, MLN, BACKUPS_PAGE, AdwBin)

GtkWidget *mln_backups_page_new(MlnWindow *window);

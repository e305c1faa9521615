#include "gui/feature-list.h"

#include "gui/site-edits.h"
#include "gui/site-files.h"

void
mln_features_add(MlnWindow *window)
{
    /* Menu items, sidebar entries and buttons appear in this order. */
    mln_site_files_add(window);
    mln_site_edits_add(window);
}

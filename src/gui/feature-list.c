#include "gui/feature-list.h"

#include "gui/backups.h"
#include "gui/overview-page.h"
#include "gui/presets.h"
#include "gui/profile-warning.h"
#include "gui/reports.h"
#include "gui/scan-dialog.h"
#include "gui/site-edits.h"
#include "gui/site-files.h"
#include "gui/spreadsheets.h"
#include "gui/traffic-pane.h"
#include "gui/wall/page.h"

void
mln_features_add(MlnWindow *window)
{
    /* Menu items, sidebar entries and buttons appear in this order. */
    mln_site_files_add(window);
    mln_site_edits_add(window);
    mln_wall_page_add(window);
    mln_scan_dialog_add(window);
    mln_profile_warning_add(window);
    mln_traffic_pane_add(window);
    mln_overview_add(window);
    mln_presets_add(window);
    mln_backups_add(window);
    mln_reports_add(window);
    mln_spreadsheets_add(window);
}

#include "gui/feature-list.h"

#include "gui/backups/backup-actions.h"
#include "gui/jobs/confirm-profile.h"
#include "gui/overview/overview-page.h"
#include "gui/overview/report-actions.h"
#include "gui/presets/preset-actions.h"
#include "gui/site/csv-actions.h"
#include "gui/site/edit-actions.h"
#include "gui/site/file-actions.h"
#include "gui/site/scan-dialog.h"
#include "gui/traffic/traffic-pane.h"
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

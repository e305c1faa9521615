#include "gui/feature-list.h"

#include "gui/backups/backup-actions.h"
#include "gui/display/search-action.h"
#include "gui/help/manual.h"
#include "gui/help/shortcuts-dialog.h"
#include "gui/jobs/early-profile-check.h"
#include "gui/notifications.h"
#include "gui/overview/overview-page.h"
#include "gui/overview/report-actions.h"
#include "gui/presets/preset-actions.h"
#include "gui/site/csv-actions.h"
#include "gui/site/edit-actions.h"
#include "gui/site/file-actions.h"
#include "gui/site/scan-dialog.h"
#include "gui/site/warning-bar.h"
#include "gui/timers/timer-actions.h"
#include "gui/traffic/record-action.h"
#include "gui/traffic/traffic-pane.h"
#include "gui/wall/page.h"

void
mln_features_install(MlnWindow *window)
{
    /* Menu items, sidebar entries and buttons appear in this order. */
    mln_file_actions_install(window);
    mln_warning_bar_install(window);
    mln_edit_actions_install(window);
    mln_wall_page_install(window);
    mln_scan_dialog_install(window);
    mln_early_profile_check_install(window);
    mln_traffic_pane_install(window);
    mln_overview_install(window);
    mln_preset_actions_install(window);
    mln_timer_actions_install(window);
    mln_notifications_install(window);
    mln_backup_actions_install(window);
    mln_record_action_install(window);
    mln_report_actions_install(window);
    mln_csv_actions_install(window);
    mln_search_action_install(window);
    mln_manual_install(window);
    mln_shortcuts_dialog_install(window);
}

/* The command tables. Each file of commands has one, ended by an entry with no name. */
#pragma once

#include "cli/cli.h"

extern const MlnCommandSpec mln_settings_commands[];
extern const MlnCommandSpec mln_status_commands[];
extern const MlnCommandSpec mln_discover_commands[];
extern const MlnCommandSpec mln_site_commands[];
extern const MlnCommandSpec mln_details_commands[];
extern const MlnCommandSpec mln_list_commands[];
extern const MlnCommandSpec mln_wall_layout_commands[];
extern const MlnCommandSpec mln_zone_commands[];
extern const MlnCommandSpec mln_wall_commands[];
extern const MlnCommandSpec mln_calibration_commands[];
extern const MlnCommandSpec mln_preset_commands[];
extern const MlnCommandSpec mln_timer_commands[];
extern const MlnCommandSpec mln_backup_commands[];
extern const MlnCommandSpec mln_clone_commands[];
extern const MlnCommandSpec mln_watch_commands[];
extern const MlnCommandSpec mln_reference_commands[];
extern const MlnCommandSpec mln_completion_commands[];

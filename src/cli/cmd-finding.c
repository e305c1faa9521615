/* The commands that find displays and their profiles. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "cli/run.h"
#include "jobs/detect.h"

static MlnExit
run_detect(MlnCli *cli, const char *const *arguments, GError **error)
{
    g_autoptr(MlnJob) job = mln_detect_job_new(cli->displays);

    return mln_cli_run(cli, job);
}

const MlnCommandSpec mln_finding_commands[] = {
    {"detect", "", N_("Name a display's profile"), 0, 0, MLN_NEEDS_DISPLAYS, run_detect, NULL},
    {0},
};

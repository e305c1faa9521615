#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>

#include "base/install-paths.h"
#include "cli/cli.h"
#include "cli/output.h"
#include "link/traffic-log.h"
#include "protocol/profile/catalog.h"

static void
on_traffic(GListModel *log, guint position, guint removed, guint added, gpointer data)
{
    for (guint i = 0; i < added; i++) {
        g_autoptr(MlnTrafficEntry) entry = g_list_model_get_item(log, position + i);
        g_autofree char *line = mln_traffic_entry_dup_line(entry);

        mln_print_progress(NULL, 0, 0);
        fprintf(stderr, "%s\n", line);
    }
}

/* Scripts get a line for each display that was named, or else one that names none. */
static void
print_failure(const MlnCli *cli, const GError *error)
{
    const gboolean targeted =
        cli->displays != NULL &&
        (cli->address != NULL ? cli->site_path == NULL : mln_cli_has_choice(cli));
    const guint count = targeted ? cli->displays->len : 0;

    mln_print_note("%s", error->message);
    for (guint i = 0; cli->json && i < MAX(count, 1); i++) {
        g_autoptr(JsonObject) line = mln_json_line_new(
            count > 0 ? mln_display_get_name(g_ptr_array_index(cli->displays, i)) : NULL, error);

        mln_print_json(line);
    }
}

/* Any command may change the site: a profile is detected, a monitor ID is set. Where that was not
 * its purpose, a failure to save does not undo what it did. */
static void
save(const MlnCli *cli, const MlnCommandSpec *command, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (cli->store == NULL || cli->dry_run || mln_store_save(cli->store, &cause))
        return;
    if ((command->needs & MLN_NEEDS_TO_EDIT) != 0)
        g_propagate_error(error, g_steal_pointer(&cause));
    else
        mln_print_note("%s", cause->message);
}

static MlnExit
run(MlnCli *cli, GStrv *words, GError **error)
{
    const MlnCommandSpec *command = mln_cli_parse(cli, words, error);

    if (command == NULL)
        return MLN_EXIT_DONE;
    for (const char *const *problem = mln_catalog_get_problems(); *problem != NULL; problem++)
        mln_print_note("%s", *problem);
    if (!mln_cli_open(cli, command->needs, error))
        return MLN_EXIT_USAGE;
    if (cli->trace) {
        mln_traffic_set_enabled(TRUE);
        g_signal_connect(mln_traffic_get_log(), "items-changed", G_CALLBACK(on_traffic), NULL);
    }

    const MlnExit status = command->run(cli, (const char *const *)*words, error);

    mln_traffic_flush();
    if (*error == NULL)
        save(cli, command, error);
    return status;
}

int
main(int argc, char **argv)
{
    g_auto(GStrv) words = g_strdupv(argv);
    g_autoptr(GError) error = NULL;
    MlnCli cli = {0};

    mln_program_set_up_locale();
    g_set_prgname("mullionctl");

    MlnExit status = run(&cli, &words, &error);

    if (error != NULL) {
        print_failure(&cli, error);
        status = MLN_EXIT_USAGE;
    }
    mln_cli_clear(&cli);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        mln_print_note(_("The output could not be written: %s"), g_strerror(errno));
        status = MAX(status, MLN_EXIT_FAILED);
    }
    return (int)status;
}

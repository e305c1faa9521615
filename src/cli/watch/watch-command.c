/* "watch": prints a site's events until it is stopped, and starts the outlets that were asked for.
 */
#include "cli/commands.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>

#include "base/error.h"
#include "base/posix/process.h"
#include "cli/output.h"
#include "cli/watch/metrics-server.h"
#include "cli/watch/mqtt-client.h"
#include "jobs/watch/watch.h"
#include "site/name.h"
#include "site/store/site-warnings.h"

#define INTERVAL_DEFAULT_S 30
#define INTERVAL_MAX_S 86400
/* An editor that writes in place leaves the file empty for a moment. */
#define PROBLEM_DELAY_MS 500

typedef struct {
    const MlnCli *cli;
    gboolean stopped, saved;
    int output_error; /* an errno */
    guint problem_delay;
    char *problem; /* as last told */
} Run;

static char *interval, *metrics_address, *mqtt_url, *mqtt_password_file, *mqtt_ca_file;
static gboolean mqtt_control;

static const GOptionEntry options[] = {
    {"interval", 0, 0, G_OPTION_ARG_FILENAME, &interval,
     N_("The time between two polls of a display; 30 unless given"), N_("SECONDS")},
    {"metrics", 0, 0, G_OPTION_ARG_FILENAME, &metrics_address,
     N_("Serve Prometheus metrics there; on loopback if there is no host"), N_("[HOST]:PORT")},
    {"mqtt", 0, 0, G_OPTION_ARG_FILENAME, &mqtt_url,
     N_("Publish to the broker at mqtt://[USER@]HOST[:PORT], or mqtts://…"), "URL"},
    {"mqtt-password-file", 0, 0, G_OPTION_ARG_FILENAME, &mqtt_password_file,
     N_("A file with that user’s password"), N_("FILE")},
    {"mqtt-ca-file", 0, 0, G_OPTION_ARG_FILENAME, &mqtt_ca_file,
     N_("The certificate authorities to trust, instead of the system’s"), N_("FILE")},
    {"mqtt-control", 0, 0, G_OPTION_ARG_NONE, &mqtt_control,
     N_("Take everyday settings, presets and layouts from the broker"), NULL},
    G_OPTION_ENTRY_NULL,
};

static gboolean
start_mqtt(const MlnCli *cli, MlnWatch *watch, GPtrArray *outlets, GError **error)
{
    if (mqtt_url == NULL)
        return (mqtt_password_file == NULL && mqtt_ca_file == NULL && !mqtt_control) ||
               mln_set_invalid_error(error, _("No broker is given. Add --mqtt mqtt://HOST."));
#if MLN_HAVE_MQTT
    g_autoptr(MlnMqttBroker) broker =
        mln_mqtt_broker_new(mqtt_url, mqtt_password_file, mqtt_ca_file, error);

    if (broker != NULL)
        g_ptr_array_add(outlets, mln_mqtt_client_new(watch, mln_store_get_path(cli->store), broker,
                                                     mqtt_control));
    return broker != NULL;
#else
    return mln_set_invalid_error(
        error, _("This mullionctl was built without %s. Build it with %s installed."), "--mqtt",
        "libmosquitto");
#endif
}

/* Each outlet is an object that follows the watch's signals, and stops when it is dropped. */
static gboolean
start_outlets(const MlnCli *cli, MlnWatch *watch, GPtrArray *outlets, GError **error)
{
    if (metrics_address != NULL) {
#if MLN_HAVE_METRICS
        GObject *server = mln_metrics_server_new(watch, metrics_address, error);

        if (server == NULL)
            return FALSE;
        g_ptr_array_add(outlets, server);
#else
        return mln_set_invalid_error(
            error, _("This mullionctl was built without %s. Build it with %s installed."),
            "--metrics", "libsoup-3.0");
#endif
    }
    return start_mqtt(cli, watch, outlets, error);
}

static void
print_event(Run *run, const MlnEvent *event)
{
    if (run->cli->json) {
        g_autoptr(JsonObject) line = mln_event_to_json(event);

        mln_print_json(line);
    } else {
        g_autofree char *time = mln_event_dup_time(event);

        mln_print_line("%s  %-9s  %s: %s", time, mln_event_kind_get_name(event->kind),
                       event->display != NULL ? mln_display_get_name(event->display)
                                              : event->preset,
                       event->message);
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        run->output_error = errno;
        run->stopped = TRUE;
    }
}

static void
tell_problem(gpointer data)
{
    Run *run = data;
    const char *problem = mln_store_get_problem(run->cli->store);

    run->problem_delay = 0;
    if (!mln_set_str(&run->problem, problem))
        return;
    if (problem == NULL)
        mln_print_note(_("%s is in order again."), mln_store_get_path(run->cli->store));
    else if (mln_store_has_conflict(run->cli->store))
        /* Translators: %s is a sentence about the site file. */
        mln_print_note(_("%s The site is watched as it was before."), problem);
    else
        /* Translators: %s is a sentence about the site file. */
        mln_print_note(_("%s Detected profiles and MAC addresses are kept until watching ends."),
                       problem);
}

static void
on_problem(Run *run)
{
    g_clear_handle_id(&run->problem_delay, g_source_remove);
    run->problem_delay = g_timeout_add_once(PROBLEM_DELAY_MS, tell_problem, run);
}

static void
tell_site(const Run *run)
{
    const guint count = mln_site_get_n_displays(run->cli->site);

    mln_print_note(ngettext("Watching %u display of %s.", "Watching %u displays of %s.", count),
                   count, mln_store_get_path(run->cli->store));
}

static void
on_reloaded(Run *run)
{
    g_auto(GStrv) warnings = mln_site_dup_warnings(run->cli->site);

    g_clear_pointer(&run->problem, g_free);
    for (guint i = 0; warnings[i] != NULL; i++)
        mln_print_note("%s: %s", mln_store_get_path(run->cli->store), warnings[i]);
    tell_site(run);
}

static gboolean
on_stop(gpointer data)
{
    ((Run *)data)->stopped = TRUE;
    return G_SOURCE_CONTINUE;
}

static void
on_saved(GObject *store, GAsyncResult *result, gpointer data)
{
    ((Run *)data)->saved = TRUE;
}

static void
run_until_stopped(Run *run, MlnWatch *watch)
{
    const guint interrupt = mln_process_watch_signal(MLN_SIGNAL_INTERRUPT, on_stop, run);
    const guint terminate = mln_process_watch_signal(MLN_SIGNAL_TERMINATE, on_stop, run);

    mln_process_survive_closed_pipes();
    g_signal_connect_swapped(watch, "event", G_CALLBACK(print_event), run);
    g_signal_connect_swapped(watch, "reloaded", G_CALLBACK(on_reloaded), run);
    g_signal_connect_swapped(run->cli->store, "notify::problem", G_CALLBACK(on_problem), run);
    tell_site(run);
    while (!run->stopped)
        g_main_context_iteration(NULL, TRUE);
    g_signal_handlers_disconnect_by_data(watch, run);
    g_signal_handlers_disconnect_by_data(run->cli->store, run);
    g_clear_handle_id(&run->problem_delay, g_source_remove);
    g_clear_pointer(&run->problem, g_free);
    g_source_remove(interrupt);
    g_source_remove(terminate);
}

static gboolean
watch_site(Run *run, guint seconds, GError **error)
{
    g_autoptr(MlnWatch) watch = mln_watch_new(run->cli->store, seconds);
    g_autoptr(GPtrArray) outlets = g_ptr_array_new_with_free_func(g_object_unref);

    if (!start_outlets(run->cli, watch, outlets, error))
        return FALSE;
    run_until_stopped(run, watch);
    return TRUE;
}

static MlnExit
run_watch(MlnCli *cli, const char *const *arguments, GError **error)
{
    Run run = {.cli = cli};
    guint seconds = INTERVAL_DEFAULT_S;

    if (cli->address != NULL || cli->dry_run || (mln_cli_has_choice(cli) && !cli->all)) {
        mln_set_invalid_error(error, _("“watch” looks after a whole site. It takes no --connect, "
                                       "--display, --group, --wall or --dry-run."));
        return MLN_EXIT_USAGE;
    }
    if (!mln_cli_parse_number("--interval", interval, 1, INTERVAL_MAX_S, &seconds, error) ||
        !mln_cli_open(cli, MLN_NEEDS_SITE | MLN_NEEDS_DISPLAYS | MLN_NEEDS_TO_FOLLOW, error))
        return MLN_EXIT_USAGE;
    g_clear_pointer(&cli->displays, g_ptr_array_unref);
    if (!watch_site(&run, seconds, error))
        return MLN_EXIT_USAGE;

    /* A store that follows its file saves on a thread, so this is not left to main(). */
    mln_store_save_async(cli->store, NULL, NULL, on_saved, &run);
    while (!run.saved)
        g_main_context_iteration(NULL, TRUE);
    cli->site = NULL;
    g_clear_object(&cli->store);
    /* main() finds the stream's error, and tells of it. */
    errno = run.output_error;
    return MLN_EXIT_DONE;
}

const MlnCommandSpec mln_watch_commands[] = {
    {"watch", "", N_("Run the site's timers, and print a line for each change"), 0, 0,
     MLN_NEEDS_NOTHING, run_watch, options},
    {0},
};

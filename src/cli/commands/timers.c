#include "cli/commands.h"
#include "cli/output.h"
#include "jobs/timers/timer-status.h"

#include <glib/gi18n.h>

/* null for a time of 0. */
static void
set_time(JsonObject *object, const char *key, gint64 time)
{
    g_autoptr(GDateTime) local = time != 0 ? g_date_time_new_from_unix_local(time) : NULL;
    g_autofree char *text = local != NULL ? g_date_time_format(local, "%FT%T%:z") : NULL;

    json_object_set_string_member(object, key, text);
}

static JsonObject *
build_run(const MlnTimerRun *run)
{
    JsonObject *object = json_object_new();
    JsonArray *failures = json_array_new();
    g_autofree char *message = mln_timer_run_describe(run);

    for (guint i = 0; i < run->failures->len; i++) {
        const MlnTimerFailure *failure = run->failures->pdata[i];
        JsonObject *item = json_object_new();

        json_object_set_string_member(item, "display", failure->display);
        json_object_set_string_member(item, "message", failure->message);
        json_object_set_boolean_member(item, "waiting", failure->waiting);
        json_array_add_object_element(failures, item);
    }
    set_time(object, "time", run->due);
    json_object_set_string_member(object, "result", mln_timer_outcome_get_name(run->outcome));
    json_object_set_string_member(object, "message", message);
    json_object_set_array_member(object, "failed", failures);
    return object;
}

static void
print_json(const MlnTimerStatus *status)
{
    g_autoptr(JsonObject) line = mln_json_line_new(NULL, NULL);

    json_object_set_string_member(line, "preset", status->preset);
    json_object_set_string_member(line, "at", status->at);
    json_object_set_string_member(line, "days", status->days);
    json_object_set_boolean_member(line, "on-holidays", status->timer->on_holidays);
    set_time(line, "next", status->next);
    set_time(line, "last-success", status->last_success);
    json_object_set_object_member(line, "last",
                                  status->last != NULL ? build_run(status->last) : NULL);
    mln_print_json(line);
}

static void
add_time(MlnTable *table, gint64 time)
{
    g_autofree char *text = time != 0 ? mln_timer_describe_time(time) : NULL;

    mln_table_add_cell(table, text != NULL ? text : "-");
}

static MlnExit
run_list(MlnCli *cli, const char *const *arguments, GError **error)
{
    guint n_running = 0;
    g_autoptr(GPtrArray) statuses =
        mln_timer_statuses_fetch(cli->site, mln_store_get_path(cli->store), &n_running);
    g_autoptr(MlnTable) table = mln_table_new();

    mln_table_add_row(table, _("preset"), C_("column heading", "at"), C_("column heading", "days"),
                      _("next run"), _("last run"), NULL);
    for (guint i = 0; i < statuses->len; i++) {
        const MlnTimerStatus *status = statuses->pdata[i];
        g_autofree char *days = mln_timer_describe_days(status->timer);
        g_autofree char *result =
            status->last != NULL ? mln_timer_run_describe(status->last) : NULL;

        if (cli->json)
            print_json(status);
        mln_table_add_row(table, status->preset, status->at, days, NULL);
        add_time(table, status->next);
        add_time(table, status->last != NULL ? status->last->due : 0);
        if (result != NULL)
            mln_table_add_cell(table, result);
    }
    if (cli->json)
        return MLN_EXIT_DONE;
    if (statuses->len == 0) {
        mln_print_note(_("The site has no timers. Add one in the window beside the presets, or "
                         "under “timers” in the site file."));
        return MLN_EXIT_DONE;
    }
    mln_table_print(table, TRUE);
    if (n_running == 0)
        mln_print_note(_("No program on this computer runs these timers now. Start “mullionctl "
                         "watch”, or keep the window open."));
    return MLN_EXIT_DONE;
}

const MlnCommandSpec mln_timer_commands[] = {
    {"timers", "", N_("List the site's timers, with their next and last runs"), 0, 0,
     MLN_NEEDS_SITE, run_list, NULL},
    {0},
};

/* "status": the window's overview, as a table or as lines of JSON. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "cli/output.h"
#include "cli/run.h"
#include "jobs/backup/restorable.h"
#include "jobs/health.h"
#include "jobs/read-write.h"
#include "protocol/field.h"

static const char *const names[] = {"power", "source", "signal", "temperature", "temperature2",
                                    "hours", "model",  "serial", NULL};

/* What the state does not say already, by name or by label. */
static GStrv
dup_findings(MlnDisplay *display, const char *(*word)(MlnFinding))
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();

    for (MlnFinding finding = MLN_FINDING_HOT; finding <= MLN_FINDING_NO_SIGNAL; finding++) {
        if (mln_health_has(display, NULL, finding))
            g_strv_builder_add(words, word(finding));
    }
    return g_strv_builder_end(words);
}

static void
add_value(MlnTable *table, MlnDisplay *display, const char *name)
{
    const char *value = mln_display_get_value(display, name);
    g_autofree char *label =
        value != NULL
            ? mln_field_dup_value_label(mln_display_find_setting(display, name)->field, value)
            : NULL;

    mln_table_add_cell(table, label != NULL ? label : "-");
}

static void
add_row(MlnTable *table, MlnDisplay *display)
{
    g_auto(GStrv) findings = dup_findings(display, mln_finding_get_label);
    g_autofree char *attention = g_strjoinv(", ", findings);

    mln_table_add_row(table, mln_display_get_name(display),
                      mln_state_get_label(mln_display_get_state(display)), NULL);
    add_value(table, display, "source");
    add_value(table, display, "signal");
    add_value(table, display, mln_health_get_warmer_sensor(display));
    add_value(table, display, "hours");
    add_value(table, display, "model");
    add_value(table, display, "serial");
    mln_table_add_cell(table, attention);
}

static void
print_json(MlnJobItem *item)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    g_autoptr(JsonObject) line = mln_json_result_new(display, mln_job_item_get_result(item));
    g_auto(GStrv) findings = dup_findings(display, mln_finding_get_name);
    JsonArray *attention = json_array_new();

    for (char **finding = findings; *finding != NULL; finding++)
        json_array_add_string_element(attention, *finding);
    /* What a model cannot tell is no news here. */
    json_object_remove_member(line, "skipped");
    json_object_set_string_member(line, "state",
                                  mln_state_get_name(mln_display_get_state(display)));
    json_object_set_array_member(line, "attention", attention);
    mln_print_json(line);
}

static MlnExit
run_status(MlnCli *cli, const char *const *arguments, GError **error)
{
    g_autoptr(GPtrArray) displays = mln_displays_dup_readable(cli->displays, error);

    if (displays == NULL)
        return MLN_EXIT_USAGE;

    g_autoptr(MlnJob) job = mln_read_job_new(displays, names, MLN_READ_LENIENT);
    g_autoptr(MlnTable) table = mln_table_new();

    mln_cli_run_job(job);
    mln_table_add_row(table, _("Display"), _("State"), _("Source"), _("Signal"), _("Temperature"),
                      _("Hours"), _("Model"), _("Serial number"), _("Attention"), NULL);
    for (guint i = 0; i < displays->len; i++) {
        if (cli->json)
            print_json(mln_job_get_item(job, i));
        else
            add_row(table, displays->pdata[i]);
    }
    if (!cli->json) {
        mln_table_print(table, TRUE);
        mln_cli_print_failures(job);
    }
    return mln_cli_get_exit(job);
}

const MlnCommandSpec mln_status_commands[] = {
    {"status", "", N_("Show each display's state, source and temperature"), 0, 0,
     MLN_NEEDS_DISPLAYS, run_status, NULL},
    {0},
};

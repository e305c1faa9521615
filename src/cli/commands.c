#include "cli/commands.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/spelling.h"

#define USAGE_WIDTH 26

/* What people try first. These are suggested, and never run. */
static const struct {
    const char *word, *command;
} synonyms[] = {
    {"read", "get"},       {"query", "get"},       {"write", "set"},         {"show", "status"},
    {"info", "status"},    {"overview", "status"}, {"state", "status"},      {"ls", "list"},
    {"displays", "list"},  {"rm", "remove"},       {"delete", "remove"},     {"mv", "rename"},
    {"wake", "on"},        {"standby", "off"},     {"power-off", "off"},     {"shutdown", "off"},
    {"power", "on"},       {"power", "off"},       {"recall", "preset"},     {"discover", "scan"},
    {"find", "scan"},      {"search", "scan"},     {"copy", "clone"},        {"diff", "compare"},
    {"blink", "identify"}, {"send", "raw"},        {"version", "--version"},
};

/* In the order of the help. A table with no heading continues the one before. */
static const struct {
    const char *heading;
    const MlnCommandSpec *commands;
} tables[] = {
    {N_("Settings"), mln_settings_commands},
    {NULL, mln_status_commands},
    {N_("Finding displays"), mln_discover_commands},
    {N_("The site"), mln_site_commands},
    {NULL, mln_details_commands},
    {NULL, mln_list_commands},
    {N_("Walls"), mln_wall_layout_commands},
    {NULL, mln_zone_commands},
    {NULL, mln_wall_commands},
    {NULL, mln_calibration_commands},
    {N_("Presets"), mln_preset_commands},
    {NULL, mln_timer_commands},
    {N_("Backups"), mln_backup_commands},
    {NULL, mln_clone_commands},
    {N_("Watching"), mln_watch_commands},
    {N_("Reference"), mln_reference_commands},
    {NULL, mln_completion_commands},
};

const char *
mln_cli_get_arguments(const MlnCommandSpec *command)
{
    /* The translation of an empty text is the catalogue's header. */
    return command->arguments[0] != '\0' ? _(command->arguments) : "";
}

static void
describe_command(const MlnCommandSpec *command, GString *text)
{
    g_autofree char *usage =
        g_strdup_printf("%s %s", command->name, mln_cli_get_arguments(command));
    const int spare = USAGE_WIDTH - (int)g_utf8_strlen(usage, -1);
    const gboolean fits = spare >= 0;

    if (!fits)
        g_string_append_printf(text, "\n  %s", usage);
    g_string_append_printf(text, "\n  %s%*s  %s", fits ? usage : "", fits ? spare : USAGE_WIDTH, "",
                           _(command->summary));
}

char *
mln_cli_describe_commands(void)
{
    GString *text = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(tables); i++) {
        if (tables[i].heading != NULL)
            g_string_append_printf(text, "%s%s", i > 0 ? "\n\n" : "", _(tables[i].heading));
        for (const MlnCommandSpec *command = tables[i].commands; command->name != NULL; command++) {
            if (command->summary != NULL)
                describe_command(command, text);
        }
    }
    return g_string_free(text, FALSE);
}

GPtrArray *
mln_cli_list_commands(void)
{
    GPtrArray *commands = g_ptr_array_new();

    for (gsize i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (const MlnCommandSpec *command = tables[i].commands; command->name != NULL; command++)
            g_ptr_array_add(commands, (gpointer)command);
    }
    return commands;
}

const MlnCommandSpec *
mln_cli_find_command(const char *name)
{
    g_autoptr(GPtrArray) commands = mln_cli_list_commands();

    for (guint i = 0; i < commands->len; i++) {
        const MlnCommandSpec *command = g_ptr_array_index(commands, i);

        if (g_ascii_strcasecmp(command->name, name) == 0)
            return command;
    }
    return NULL;
}

const MlnCommandSpec *
mln_cli_require_command(const char *name, GError **error)
{
    const MlnCommandSpec *found = mln_cli_find_command(name);

    if (found != NULL)
        return found;

    g_autoptr(GPtrArray) commands = mln_cli_list_commands();
    g_autoptr(MlnSuggestion) suggestion = mln_suggestion_new(name);

    for (guint i = 0; i < commands->len; i++) {
        const MlnCommandSpec *command = g_ptr_array_index(commands, i);

        if (command->summary != NULL)
            mln_suggestion_offer(suggestion, command->name, command->name);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(synonyms); i++)
        mln_suggestion_offer(suggestion, synonyms[i].word, synonyms[i].command);
    /* A setting where the command should be. */
    if (strchr(name, '=') != NULL || mln_vocabulary_find(name) != NULL) {
        g_autofree char *line =
            g_strdup_printf("%s %s", strchr(name, '=') != NULL ? "set" : "get", name);

        mln_suggestion_offer(suggestion, name, line);
    }
    mln_set_invalid_error(error, _("There is no command “%s”. “mullionctl --help” lists them."),
                          name);
    mln_suggestion_add_to_error(suggestion, error);
    return NULL;
}

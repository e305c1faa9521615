#include "cli/commands.h"

#include <glib/gi18n.h>

#define USAGE_WIDTH 26

/* In the order of the help. A table with no heading continues the one before. */
static const struct {
    const char *heading;
    const MlnCommandSpec *commands;
} tables[] = {
    {N_("Settings"), mln_settings_commands},
    {N_("Finding displays"), mln_discover_commands},
    {N_("The site"), mln_site_commands},
    {NULL, mln_list_commands},
    {N_("Walls"), mln_wall_layout_commands},
    {NULL, mln_wall_commands},
    {N_("Presets"), mln_preset_commands},
    {N_("Backups"), mln_backup_commands},
    {NULL, mln_clone_commands},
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

        if (g_str_equal(command->name, name))
            return command;
    }
    return NULL;
}

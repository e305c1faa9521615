#include "cli/commands.h"

/* In the order of the help. */
static const MlnCommandSpec *const tables[] = {
    mln_settings_commands,  mln_finding_commands,    mln_site_commands,   mln_wall_layout_commands,
    mln_wall_commands,      mln_preset_commands,     mln_backup_commands, mln_clone_commands,
    mln_reference_commands, mln_completion_commands,
};

GPtrArray *
mln_cli_list_commands(void)
{
    GPtrArray *commands = g_ptr_array_new();

    for (gsize i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (const MlnCommandSpec *command = tables[i]; command->name != NULL; command++)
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

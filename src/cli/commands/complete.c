/* "complete TOPIC [WORD]" prints candidates, one a line, for the shell's completion. It takes the
 * --profile or --site of the line being typed. */

#include "cli/commands.h"

#include "cli/output.h"
#include "link/serial-ports.h"
#include "protocol/profile/catalog.h"

static void
print_commands(void)
{
    g_autoptr(GPtrArray) commands = mln_cli_list_commands();

    for (guint i = 0; i < commands->len; i++) {
        const MlnCommandSpec *command = g_ptr_array_index(commands, i);

        if (command->summary != NULL)
            mln_print_line("%s", command->name);
    }
}

static void
print_options(const char *command_name)
{
    const MlnCommandSpec *command = mln_cli_find_command(command_name);
    g_auto(GStrv) names = mln_cli_dup_option_names();

    for (guint i = 0; names[i] != NULL; i++)
        mln_print_line("--%s", names[i]);
    for (guint i = 0;
         command != NULL && command->options != NULL && command->options[i].long_name != NULL; i++)
        mln_print_line("--%s", command->options[i].long_name);
}

static void
print_names_in(GListModel *model)
{
    for (guint i = 0; i < g_list_model_get_n_items(model); i++) {
        g_autoptr(GObject) item = g_list_model_get_item(model, i);
        g_autofree char *name = NULL;

        g_object_get(item, "name", &name, NULL);
        mln_print_line("%s", name);
    }
}

static void
print_layouts(MlnSite *site, const char *typed_wall)
{
    g_autofree char *name = mln_site_spell_name(site, MLN_NAME_OF_WALL, typed_wall, NULL);
    MlnWall *wall = name != NULL ? mln_site_find_wall(site, name) : NULL;

    for (guint i = 0; wall != NULL && i < mln_wall_get_n_layouts(wall); i++)
        mln_print_line("%s", mln_wall_get_layout(wall, i)->name);
}

static void
print_from_site(MlnSite *site, const char *topic, const char *word)
{
    g_auto(GStrv) groups = mln_site_dup_groups(site);

    if (g_str_equal(topic, "displays"))
        print_names_in(mln_site_get_displays(site));
    else if (g_str_equal(topic, "walls"))
        print_names_in(mln_site_get_walls(site));
    else if (g_str_equal(topic, "layouts"))
        print_layouts(site, word);
    else if (g_str_equal(topic, "presets"))
        print_names_in(mln_site_get_presets(site));
    for (guint i = 0; g_str_equal(topic, "groups") && groups[i] != NULL; i++)
        mln_print_line("%s", groups[i]);
}

/* Whether the line's target may have this profile. */
static gboolean
is_in_play(const MlnCli *cli, const MlnProfile *profile)
{
    if (cli->profile != NULL)
        return g_str_equal(cli->profile, profile->name);
    if (cli->address != NULL || cli->displays == NULL || cli->displays->len == 0)
        return TRUE;
    for (guint i = 0; i < cli->displays->len; i++) {
        const MlnProfile *own = mln_display_get_profile(g_ptr_array_index(cli->displays, i));

        if (own == NULL || g_str_equal(own->name, profile->name))
            return TRUE;
    }
    return FALSE;
}

static void
print_setting(const MlnSetting *setting, const char *topic, const char *word)
{
    if (g_str_equal(topic, "get") && setting->readable)
        mln_print_line("%s", setting->name);
    else if (g_str_equal(topic, setting->action ? "do" : "set") && setting->writable)
        mln_print_line("%s%s", setting->name, setting->field->type != MLN_FIELD_NONE ? "=" : "");
    else if (!g_str_equal(topic, "values") || !g_str_equal(word, setting->name))
        return;

    for (guint i = 0; g_str_equal(topic, "values") && i < setting->field->choices->len; i++) {
        const MlnChoice *choice = &g_array_index(setting->field->choices, MlnChoice, i);

        if (choice->use == MLN_CHOICE_OFFERED)
            mln_print_line("%s", choice->name);
    }
}

static void
print_from_profiles(const MlnCli *cli, const char *topic, const char *word)
{
    for (guint i = 0; i < mln_catalog_get_all()->len; i++) {
        const MlnProfile *profile = g_ptr_array_index(mln_catalog_get_all(), i);

        if (g_str_equal(topic, "profiles"))
            mln_print_line("%s", profile->name);
        for (guint k = 0; k < profile->settings->len && (k > 0 || is_in_play(cli, profile)); k++)
            print_setting(g_ptr_array_index(profile->settings, k), topic, word);
    }
}

static void
print_ports(void)
{
    g_autoptr(GPtrArray) ports = mln_ports_list();

    for (guint i = 0; i < ports->len; i++)
        mln_print_line("%s", ((const MlnPort *)g_ptr_array_index(ports, i))->path);
}

static MlnExit
run_complete(MlnCli *cli, const char *const *arguments, GError **error)
{
    const char *topic = arguments[0];
    const char *word = arguments[1] != NULL ? arguments[1] : "";

    if (g_str_equal(topic, "commands")) {
        print_commands();
    } else if (g_str_equal(topic, "options")) {
        print_options(word);
    } else if (g_str_equal(topic, "ports")) {
        print_ports();
    } else if (g_str_equal(topic, "rates")) {
        for (const guint *rate = mln_baud_get_rates(); *rate != 0; rate++)
            mln_print_line("%u", *rate);
    } else {
        /* A half-typed line is no reason to complain. */
        cli->quiet = TRUE;
        mln_cli_open(cli, MLN_NEEDS_SITE, NULL);
        if (cli->site != NULL)
            print_from_site(cli->site, topic, word);
        print_from_profiles(cli, topic, word);
    }
    return MLN_EXIT_DONE;
}

const MlnCommandSpec mln_completion_commands[] = {
    {"complete", "TOPIC [WORD]", NULL, 1, 2, MLN_NEEDS_NOTHING, run_complete, NULL},
    {0},
};

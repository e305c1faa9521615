#include "cli/cli.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <string.h>

#include "base/error.h"
#include "cli/output.h"

#define GROUP_ID_MAX 254

/* Text is taken as file names are, byte for byte, so that names survive the C locale. Numbers are
 * taken as text, since GOption would read 010 as octal. */
static MlnCli given;
static char *baud, *id, *group_id, *stride, *timeout, *gap;
static gboolean version;

static const GOptionEntry entries[] = {
    {"connect", 'c', 0, G_OPTION_ARG_FILENAME, &given.address,
     N_("One display, at HOST, HOST:PORT or the path of a serial port"), N_("ADDRESS")},
    {"profile", 'p', 0, G_OPTION_ARG_FILENAME, &given.profile,
     N_("Its profile; detected unless given"), N_("NAME")},
    {"id", 0, 0, G_OPTION_ARG_FILENAME, &id, N_("Its monitor ID; 1 unless given, 0 for all"), "N"},
    {"baud", 0, 0, G_OPTION_ARG_FILENAME, &baud, N_("The baud rate; 9600 unless given"), "N"},
    {"tiling-stride", 0, 0, G_OPTION_ARG_FILENAME, &stride, N_("The stride of its H/V byte"), "N"},
    {"group-id", 0, 0, G_OPTION_ARG_FILENAME, &group_id, N_("Address a SICP group instead"), "N"},
    {"mac", 0, 0, G_OPTION_ARG_FILENAME, &given.mac, N_("Its MAC address, for Wake-on-LAN"), "MAC"},
    {"wake-address", 0, 0, G_OPTION_ARG_FILENAME, &given.wake_address,
     N_("Where Wake-on-LAN packets go"), N_("ADDRESS")},
    {"timeout", 0, 0, G_OPTION_ARG_FILENAME, &timeout,
     N_("How long to wait for a reply; 500 unless given"), "MS"},
    {"gap", 0, 0, G_OPTION_ARG_FILENAME, &gap, N_("The pause between commands"), "MS"},
    {"site", 's', 0, G_OPTION_ARG_FILENAME, &given.site_path,
     N_("A site file; the window's default site unless given"), N_("FILE")},
    {"all", 'a', 0, G_OPTION_ARG_NONE, &given.all, N_("Every display of the site"), NULL},
    {"display", 'd', 0, G_OPTION_ARG_FILENAME_ARRAY, &given.names,
     N_("A display of the site; may be repeated"), N_("NAME")},
    {"group", 'g', 0, G_OPTION_ARG_FILENAME, &given.group, N_("A group of the site"), N_("NAME")},
    {"wall", 'w', 0, G_OPTION_ARG_FILENAME, &given.wall_name, N_("A wall of the site"), N_("NAME")},
    {"json", 0, 0, G_OPTION_ARG_NONE, &given.json, N_("Print one line of JSON for each display"),
     NULL},
    {"dry-run", 'n', 0, G_OPTION_ARG_NONE, &given.dry_run,
     N_("Print the frames that would be written, and write none"), NULL},
    {"yes", 'y', 0, G_OPTION_ARG_NONE, &given.yes, N_("Go ahead with what needs consent"), NULL},
    {"trace", 0, 0, G_OPTION_ARG_NONE, &given.trace, N_("Print all traffic to standard error"),
     NULL},
    {"version", 0, 0, G_OPTION_ARG_NONE, &version, N_("Print the version"), NULL},
    G_OPTION_ENTRY_NULL,
};

GStrv
mln_cli_dup_option_names(void)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    for (const GOptionEntry *entry = entries; entry->long_name != NULL; entry++)
        g_strv_builder_add(names, entry->long_name);
    return g_strv_builder_end(names);
}

gboolean
mln_cli_parse_number(const char *option, const char *text, guint min, guint max, guint *number,
                     GError **error)
{
    guint64 parsed = 0;

    if (text == NULL)
        return TRUE;
    if (!g_ascii_string_to_unsigned(text, 10, min, max, &parsed, NULL))
        return mln_set_invalid_error(error, _("%s cannot be “%s”. It takes %u to %u."), option,
                                     text, min, max);
    *number = parsed;
    return TRUE;
}

static gboolean
parse_numbers(MlnCli *self, GError **error)
{
    self->has_id = id != NULL;
    return mln_cli_parse_number("--id", id, 0, MLN_ID_MAX, &self->id, error) &&
           mln_cli_parse_number("--group-id", group_id, 1, GROUP_ID_MAX, &self->group_id, error) &&
           mln_cli_parse_number("--tiling-stride", stride, 1, G_MAXUINT8, &self->stride, error) &&
           mln_cli_parse_number("--timeout", timeout, 1, MLN_TIMEOUT_MS_MAX, &self->link.timeout_ms,
                                error) &&
           mln_cli_parse_number("--gap", gap, 0, MLN_TIMEOUT_MS_MAX, &self->link.gap_ms, error) &&
           mln_cli_parse_number("--baud", baud, 1, G_MAXINT, &self->link.baud, error) &&
           (baud == NULL || mln_baud_check(self->link.baud, error));
}

/* With no command yet, this takes the common options and leaves the rest. */
static gboolean
parse_options(const MlnCommandSpec *command, gboolean final, GStrv *words, GError **error)
{
    g_autofree char *usage =
        command != NULL ? g_strdup_printf("%s %s", command->name, mln_cli_get_arguments(command))
                        : g_strdup(_("COMMAND [ARGUMENT…]"));
    g_autofree char *summary = command != NULL && command->summary != NULL
                                   ? g_strdup(_(command->summary))
                                   : mln_cli_describe_commands();
    g_autoptr(GOptionContext) context = g_option_context_new(usage);

    g_option_context_set_summary(context, summary);
    g_option_context_set_help_enabled(context, final);
    g_option_context_set_ignore_unknown_options(context, !final);
    if (command != NULL && command->options != NULL)
        g_option_context_add_main_entries(context, command->options, GETTEXT_PACKAGE);
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
    return g_option_context_parse_strv(context, words, error);
}

/* Takes the command's name out of the words. Before it, "--display A B" has left B. */
static const MlnCommandSpec *
take_command(GStrv words, GStrvBuilder *names)
{
    guint at = 1;

    while (words[at] != NULL && mln_cli_find_command(words[at]) == NULL)
        at++;
    if (words[at] == NULL)
        return NULL;

    const MlnCommandSpec *command = mln_cli_find_command(words[at]);
    guint extra = 0;

    while (1 + extra < at && words[1 + extra][0] != '-')
        extra++;
    if (extra > 0 && given.names == NULL)
        return NULL;
    for (guint i = 1; i <= extra; i++) {
        g_strv_builder_add(names, words[i]);
        g_free(words[i]);
    }
    g_free(words[at]);
    memmove(words + at, words + at + 1, (g_strv_length(words + at + 1) + 1) * sizeof *words);
    memmove(words + 1, words + 1 + extra, (g_strv_length(words + 1 + extra) + 1) * sizeof *words);
    return command;
}

/* Drops the program's name, and the "--" that ends the options. */
static void
keep_arguments(GStrv *words)
{
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    gboolean separated = FALSE;

    for (guint i = 1; (*words)[i] != NULL; i++) {
        if (!separated && g_str_equal((*words)[i], "--"))
            separated = TRUE;
        else
            g_strv_builder_add(arguments, (*words)[i]);
    }
    g_strfreev(*words);
    *words = g_strv_builder_end(arguments);
}

static gboolean
check_usage(const MlnCommandSpec *command, GStrv arguments, GError **error)
{
    const guint count = g_strv_length(arguments);

    if (command == NULL && count == 0)
        return mln_set_invalid_error(error, _("Give a command. “mullionctl --help” lists them."));
    if (command == NULL)
        return mln_set_invalid_error(
            error, _("There is no command “%s”. “mullionctl --help” lists them."), arguments[0]);
    if (count < command->min_arguments || count > command->max_arguments)
        return mln_set_invalid_error(error, _("Usage: mullionctl [OPTION…] %s %s"), command->name,
                                     mln_cli_get_arguments(command));
    return TRUE;
}

const MlnCommandSpec *
mln_cli_parse(MlnCli *self, GStrv *words, GError **error)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    if (!parse_options(NULL, FALSE, words, error))
        return NULL;
    /* Messages are part of the JSON, which is the same in every locale. */
    if (given.json)
        setlocale(LC_MESSAGES, "C");
    if (given.names != NULL)
        g_strv_builder_addv(names, (const char **)given.names);

    const MlnCommandSpec *command = take_command(*words, names);
    const gboolean parsed = parse_options(command, TRUE, words, error);

    *self = given;
    if (given.names != NULL)
        self->names = g_strv_builder_end(names);
    g_clear_pointer(&given.names, g_strfreev);
    keep_arguments(words);
    if (parsed && version) {
        mln_print_line("mullionctl %s", MLN_VERSION);
        return NULL;
    }
    return parsed && check_usage(command, *words, error) && parse_numbers(self, error) ? command
                                                                                       : NULL;
}

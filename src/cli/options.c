#include "cli/cli.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/spelling.h"
#include "cli/output.h"
#include "protocol/vocabulary/spellings.h"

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
    {"baud", 0, 0, G_OPTION_ARG_FILENAME, &baud, N_("The baud rate; else the profile’s, or 9600"),
     "N"},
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
static GOptionContext *
new_context(const MlnCommandSpec *command, gboolean final)
{
    g_autofree char *usage =
        command != NULL ? g_strdup_printf("%s %s", command->name, mln_cli_get_arguments(command))
                        : g_strdup(_("COMMAND [ARGUMENT…]"));
    g_autofree char *summary = command != NULL && command->summary != NULL
                                   ? g_strdup(_(command->summary))
                                   : mln_cli_describe_commands();
    GOptionContext *context = g_option_context_new(usage);

    g_option_context_set_summary(context, summary);
    g_option_context_set_help_enabled(context, final);
    g_option_context_set_ignore_unknown_options(context, !final);
    if (command != NULL && command->options != NULL)
        g_option_context_add_main_entries(context, command->options, GETTEXT_PACKAGE);
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
    return context;
}

void
mln_cli_print_help(const MlnCommandSpec *command)
{
    g_autoptr(GOptionContext) context = new_context(command, TRUE);
    g_autofree char *help = g_option_context_get_help(context, TRUE, NULL);

    fputs(help, stdout);
}

/* Whether `word`, such as "--ids", is one of the options. Offers them all. `options` may be NULL.
 */
static gboolean
offer_options(const GOptionEntry *options, const char *word, MlnSuggestion *suggestion)
{
    gboolean known = FALSE;

    for (; options != NULL && options->long_name != NULL; options++) {
        g_autofree char *name = g_strconcat("--", options->long_name, NULL);

        known |= g_str_equal(name, word);
        if (suggestion != NULL)
            mln_suggestion_offer(suggestion, options->long_name, name);
    }
    return known;
}

static char *
dup_owners(const char *option)
{
    g_autoptr(GPtrArray) commands = mln_cli_list_commands();
    GString *owners = g_string_new(NULL);

    for (guint i = 0; i < commands->len; i++) {
        const MlnCommandSpec *command = commands->pdata[i];

        if (offer_options(command->options, option, NULL))
            g_string_append_printf(owners, "%s%s", owners->len > 0 ? ", " : "", command->name);
    }
    return g_string_free(owners, FALSE);
}

/* Replaces GOption's error for the first of the words that is no option. */
static void
explain_unknown_option(const MlnCommandSpec *command, GStrv words, GError **error)
{
    static const char *const synonyms[][2] = {
        {"host", "--connect"}, {"ip", "--connect"},     {"address", "--connect"},
        {"port", "--connect"}, {"device", "--connect"}, {"name", "--display"},
        {"force", "--yes"},    {"verbose", "--trace"},  {"monitor-id", "--id"},
        {"help", "--help"},
    };

    for (guint i = 1; words[i] != NULL && !g_str_equal(words[i], "--"); i++) {
        g_autofree char *word = g_strndup(words[i], strcspn(words[i], "="));
        g_autoptr(MlnSuggestion) suggestion = mln_suggestion_new(word + strspn(word, "-"));
        g_autofree char *owners = dup_owners(word);

        if (word[0] != '-' || offer_options(entries, word, suggestion) ||
            offer_options(command != NULL ? command->options : NULL, word, suggestion))
            continue;
        for (gsize k = 0; k < G_N_ELEMENTS(synonyms); k++)
            mln_suggestion_offer(suggestion, synonyms[k][0], synonyms[k][1]);
        g_clear_error(error);
        if (g_ascii_isdigit(word[1])) {
            mln_set_invalid_error(
                error, _("There is no option “%s”. For a step down, use “set brightness-=%s”."),
                word, word + 1);
        } else if (owners[0] != '\0') {
            mln_set_invalid_error(error, _("The option %s goes only with: %s"), word, owners);
        } else {
            mln_set_invalid_error(
                error, _("There is no option “%s”. “mullionctl --help” lists them."), word);
            mln_suggestion_add_to_error(suggestion, error);
        }
        return;
    }
}

static gboolean
parse_options(const MlnCommandSpec *command, gboolean final, GStrv *words, GError **error)
{
    g_autoptr(GOptionContext) context = new_context(command, final);
    g_auto(GStrv) before = g_strdupv(*words);

    if (g_option_context_parse_strv(context, words, error))
        return TRUE;
    if (!g_error_matches(*error, G_OPTION_ERROR, G_OPTION_ERROR_UNKNOWN_OPTION))
        return FALSE;
    /* With no command, an option of the one that was meant is not the mistake. */
    if (command == NULL && before[1] != NULL && before[1][0] != '-' &&
        mln_cli_find_command(before[1]) == NULL) {
        g_clear_error(error);
        mln_cli_require_command(before[1], error);
    } else {
        explain_unknown_option(command, before, error);
    }
    return FALSE;
}

/* The index of the command, or of the closing NULL. After --display, a word such as "Lock" or
 * "status" may be one more display, so there the spelling and the words that follow decide. */
static guint
locate_command(GStrv words)
{
    guint at = 1;

    for (; given.names != NULL && words[at] != NULL; at++) {
        const MlnCommandSpec *command = mln_cli_find_command(words[at]);

        if (command != NULL && g_str_equal(command->name, words[at]) &&
            (command->max_arguments > 0 || words[at + 1] == NULL || words[at + 1][0] == '-'))
            return at;
    }
    at = 1;
    while (words[at] != NULL && mln_cli_find_command(words[at]) == NULL)
        at++;
    return at;
}

/* Takes the command's name out of the words. Before it, "--display A B" has left B. */
static const MlnCommandSpec *
take_command(GStrv words, GStrvBuilder *names)
{
    const guint at = locate_command(words);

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
        return mln_cli_require_command(arguments[0], error) != NULL;
    if (count > 0 && command->max_arguments == 0 && (command->needs & MLN_NEEDS_DISPLAYS) != 0)
        return mln_set_invalid_error(
            error,
            _("“%s” takes no words after it. To choose displays, use --all, "
              "--display NAME, --group NAME or --wall NAME."),
            command->name);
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
    if (given.json) {
        mln_spellings_load();
        setlocale(LC_MESSAGES, "C");
    }
    if (given.names != NULL)
        g_strv_builder_addv(names, (const char **)given.names);

    const MlnCommandSpec *command = take_command(*words, names);
    const gboolean parsed = parse_options(command, TRUE, words, error);

    *self = given;
    if (given.names != NULL)
        self->names = g_strv_builder_end(names);
    g_clear_pointer(&given.names, g_strfreev);
    given.group = given.wall_name = NULL;
    keep_arguments(words);
    if (parsed && version) {
        mln_print_line("mullionctl %s", MLN_VERSION);
        return NULL;
    }
    return parsed && check_usage(command, *words, error) && parse_numbers(self, error) ? command
                                                                                       : NULL;
}

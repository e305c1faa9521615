/* One run of mullionctl: its options, its target, and the commands that work on them. */
#pragma once

#include "jobs/job.h"
#include "site/site-names.h"
#include "site/store/store.h"

typedef enum {
    MLN_EXIT_DONE = 0,
    MLN_EXIT_FAILED = 1, /* some display failed, the others being done */
    MLN_EXIT_USAGE = 2,  /* bad usage, value or file, with nothing written */
} MlnExit;

/* What a command needs before it runs. */
typedef enum {
    MLN_NEEDS_NOTHING = 0,
    MLN_NEEDS_DISPLAYS = 1 << 0, /* --connect or a site; all of a site unless some are chosen */
    MLN_NEEDS_CHOICE = 1 << 1,   /* with that: a site's displays must be chosen, if only by --all */
    MLN_NEEDS_SITE = 1 << 2,
    MLN_NEEDS_WALL = 1 << 3,      /* a site and --wall */
    MLN_NEEDS_TO_EDIT = 1 << 4,   /* with a site: other writers wait, and it is saved afterwards */
    MLN_NEEDS_TO_CREATE = 1 << 5, /* with a site: the file may be missing */
    MLN_NEEDS_INTENT = 1 << 6,    /* as a choice, except that --site alone is enough */
    MLN_NEEDS_TO_FOLLOW = 1 << 7, /* with a site: it takes up edits of its file */
} MlnNeeds;

typedef struct {
    /* The options, as given. Numbers are 0 where they were not. */
    char *address, *profile, *mac, *wake_address;
    char *site_path, *group, *wall_name;
    GStrv names;
    gboolean has_id;
    guint id, group_id, stride;
    MlnLinkOptions link;
    gboolean all, json, dry_run, yes, trace;
    gboolean quiet; /* no warnings about the site file */

    /* As far as the command needs them. With --connect the site has that one display, and no file.
     */
    MlnStore *store;
    MlnSite *site;
    GPtrArray *displays;
    MlnWall *wall;
} MlnCli;

typedef struct {
    const char *name;
    const char *arguments; /* for the usage line; marked with N_() unless empty */
    const char *summary;   /* marked with N_(); NULL hides the command */
    guint min_arguments, max_arguments;
    MlnNeeds needs;
    /* `arguments` ends with NULL. Setting `error` gives MLN_EXIT_USAGE, whatever is returned. */
    MlnExit (*run)(MlnCli *cli, const char *const *arguments, GError **error);
    const GOptionEntry *options; /* its own, or NULL; text options use G_OPTION_ARG_FILENAME */
} MlnCommandSpec;

#define MLN_ANY_NUMBER G_MAXUINT

/* commands.c lists the tables of the command files, each ended by an entry with no name. */
const MlnCommandSpec *mln_cli_find_command(const char *name); /* in any letter case */
/* The same, with an error that suggests what may have been meant. */
const MlnCommandSpec *mln_cli_require_command(const char *name, GError **error);
/* MlnCommandSpec, in the order of the help. */
GPtrArray *mln_cli_list_commands(void);
/* For its usage line, translated. */
const char *mln_cli_get_arguments(const MlnCommandSpec *command);
/* For --help, by topic. */
char *mln_cli_describe_commands(void);

/* options.c */

/* Leaves the command's arguments in `words`. NULL with no error after --version. */
const MlnCommandSpec *mln_cli_parse(MlnCli *self, GStrv *words, GError **error);
/* What --help prints. `command` may be NULL. */
void mln_cli_print_help(const MlnCommandSpec *command);
/* The long names of the common options. */
GStrv mln_cli_dup_option_names(void);
/* Decimal, never octal. `option` names it in the error; NULL `text` leaves `number` alone. */
gboolean mln_cli_parse_number(const char *option, const char *text, guint min, guint max,
                              guint *number, GError **error);

/* target.c */

/* Opens the site and selects the displays. A command with MLN_NEEDS_NOTHING may call it itself. */
gboolean mln_cli_open(MlnCli *self, MlnNeeds needs, GError **error);
/* The name of the profile that differs only in letter case, or else `typed`, which may be NULL. */
const char *mln_cli_spell_profile(const char *typed);
/* A name under which something is saved is taken to the letter, so that it replaces nothing that
 * was not named. This tells of one that the site has in another letter case. */
void mln_cli_note_namesake(const MlnCli *self, MlnNameKind kind, const char *name);
/* Whether --all, --display, --group or --wall was given. */
gboolean mln_cli_has_choice(const MlnCli *self);
/* The display that --connect and its options describe; it borrows from `self`. */
MlnDisplayConfig mln_cli_get_config(const MlnCli *self, const char *name);
void mln_cli_clear(MlnCli *self);

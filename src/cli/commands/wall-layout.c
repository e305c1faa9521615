/* The commands that make, show and read back the layout of a wall. They write to no display. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/output.h"
#include "cli/run.h"
#include "jobs/wall/wall-readback.h"
#include "site/store/site-json.h"
#include "site/wall-cabling.h"
#include "site/wall-plan.h"

static char *start, *order, *save_as;
static gboolean snake, frame_compensation;

static void
print_lines(MlnWall *wall)
{
    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        MlnDisplay *display = mln_wall_get_tile(wall, i);

        if (display == NULL)
            continue;

        g_autoptr(MlnValues) plan = mln_wall_plan_tile(wall, NULL, i);
        g_autoptr(JsonObject) line = mln_json_line_new(mln_display_get_name(display), NULL);

        mln_values_set_int(plan, "id", (int)mln_display_get_id(display));
        json_object_set_object_member(line, "values", mln_values_to_json(NULL, plan));
        mln_print_json(line);
    }
}

static void
print_grid(MlnWall *wall)
{
    g_autoptr(MlnTable) table = mln_table_new();
    g_auto(GStrv) sums = mln_wall_describe_size_bytes(wall, NULL);

    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        MlnDisplay *display = mln_wall_get_tile(wall, i);
        g_autofree char *cell = display != NULL ? g_strdup_printf(_("%u: %s (ID %u)"), i + 1,
                                                                  mln_display_get_name(display),
                                                                  mln_display_get_id(display))
                                                : g_strdup_printf("%u: -", i + 1);

        if (i % mln_wall_get_columns(wall) == 0)
            mln_table_add_row(table, cell, NULL);
        else
            mln_table_add_cell(table, cell);
    }
    mln_table_print(table, FALSE);
    mln_print_line("%s", mln_wall_get_frame_compensation(wall) ? _("Frame compensation is on.")
                                                               : _("Frame compensation is off."));
    for (guint i = 0; sums[i] != NULL; i++)
        mln_print_line("%s", sums[i]);
}

static MlnExit
show_wall(const MlnCli *cli, MlnWall *wall)
{
    g_autoptr(GError) obstacles = NULL;

    if (cli->json)
        print_lines(wall);
    else
        print_grid(wall);
    if (!mln_wall_check(wall, NULL, &obstacles))
        mln_print_note("%s", obstacles->message);
    return MLN_EXIT_DONE;
}

static MlnExit
run_show(MlnCli *cli, const char *const *arguments, GError **error)
{
    return show_wall(cli, cli->wall);
}

static gboolean
parse_size(const char *text, guint *columns, guint *rows, GError **error)
{
    g_auto(GStrv) sides = g_regex_split_simple("\\s*(?:x|X|×)\\s*", text, G_REGEX_RAW, 0);

    if (g_strv_length(sides) != 2)
        return mln_set_invalid_error(
            error, _("“%s” is no size. Give columns and rows, such as 4x3."), text);
    return mln_cli_parse_number("COLUMNS", sides[0], 1, MLN_WALL_SIDE_MAX, columns, error) &&
           mln_cli_parse_number("ROWS", sides[1], 1, MLN_WALL_SIDE_MAX, rows, error);
}

/* A NULL `word` is the first. */
static gboolean
parse_word(const char *option, const char *word, const char *const *words, guint *index,
           GError **error)
{
    for (*index = 0; words[*index] != NULL; ++*index) {
        if (word == NULL || g_ascii_strcasecmp(word, words[*index]) == 0)
            return TRUE;
    }

    g_autofree char *all = g_strjoinv(", ", (GStrv)words);

    return mln_set_invalid_error(error, _("%s cannot be “%s”. It takes %s."), option, word, all);
}

/* Whether `displays`, which may hold NULLs, hang in no wall. */
static gboolean
check_free(MlnSite *site, const GPtrArray *displays, GError **error)
{
    for (guint i = 0; i < displays->len; i++) {
        MlnDisplay *display = displays->pdata[i];
        MlnWall *other = display != NULL ? mln_site_find_tile(site, display, NULL) : NULL;

        if (other != NULL)
            return mln_set_invalid_error(
                error, _("%s hangs in the wall “%s”. Add --yes to take it from there."),
                mln_display_get_name(display), mln_wall_get_name(other));
    }
    return TRUE;
}

/* The site's wall of that name, made if need be, that is to get these displays. */
static MlnWall *
claim_wall(const MlnCli *cli, const char *name, const GPtrArray *displays, GError **error)
{
    MlnWall *wall = mln_site_find_wall(cli->site, name);
    const gboolean agreed = cli->yes || cli->dry_run;

    if (!agreed && wall != NULL) {
        mln_set_invalid_error(
            error, _("The wall “%s” exists already. Add --yes to replace its layout."), name);
        return NULL;
    }
    if (!agreed && !check_free(cli->site, displays, error))
        return NULL;
    mln_cli_note_namesake(cli, MLN_NAME_OF_WALL, name);
    return wall != NULL ? wall : mln_site_add_wall(cli->site, name, 1, 1, error);
}

static MlnExit
run_make(MlnCli *cli, const char *const *arguments, GError **error)
{
    g_autoptr(GPtrArray) none = g_ptr_array_new();
    guint columns = 0;
    guint rows = 0;
    guint corner = 0;
    guint by_columns = 0;

    if (!parse_size(arguments[1], &columns, &rows, error) ||
        !parse_word("--start", start, mln_corner_names, &corner, error) ||
        !parse_word("--order", order, mln_cabling_order_names, &by_columns, error))
        return MLN_EXIT_USAGE;

    const MlnCabling cabling = {corner, by_columns != 0, snake};
    const GPtrArray *displays = mln_cli_has_choice(cli) ? cli->displays : none;
    MlnWall *wall = claim_wall(cli, arguments[0], displays, error);

    if (wall == NULL || !mln_wall_resize(wall, columns, rows, error) ||
        !mln_cabling_fill(&cabling, wall, displays, error))
        return MLN_EXIT_USAGE;
    mln_wall_set_frame_compensation(wall, frame_compensation);
    if (!cli->dry_run && !mln_store_save(cli->store, error))
        return MLN_EXIT_USAGE;
    return show_wall(cli, wall);
}

static MlnExit
run_remove(MlnCli *cli, const char *const *arguments, GError **error)
{
    mln_site_removal_free(mln_site_remove_wall(cli->site, cli->wall));
    return MLN_EXIT_DONE;
}

static gboolean
save_readback(const MlnCli *cli, const MlnWallReadback *readback, GError **error)
{
    MlnWall *wall = claim_wall(cli, save_as, readback->tiles, error);

    if (wall == NULL)
        return FALSE;
    mln_wall_readback_apply(readback, wall);
    return cli->dry_run || mln_store_save(cli->store, error);
}

static MlnExit
run_read(MlnCli *cli, const char *const *arguments, GError **error)
{
    if (save_as != NULL && cli->address != NULL) {
        mln_set_invalid_error(error, _("--save needs a site: --site FILE."));
        return MLN_EXIT_USAGE;
    }

    g_autoptr(MlnJob) job = mln_wall_readback_job_new(cli->displays);
    g_autoptr(GError) nothing = NULL;

    mln_cli_run_job(job);
    if (save_as != NULL && !cli->dry_run && !mln_store_lock(cli->store, error))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnWallReadback) readback = mln_wall_readback_new(job, &nothing);

    if (readback != NULL && save_as != NULL && !save_readback(cli, readback, error))
        return MLN_EXIT_USAGE;
    if (readback == NULL || cli->json)
        mln_cli_print_job(cli, job);
    if (readback == NULL) {
        mln_print_note("%s", nothing->message);
        return MLN_EXIT_FAILED;
    }
    if (!cli->json) {
        g_autoptr(MlnWall) found = mln_wall_new("-", 1, 1, NULL);

        mln_wall_readback_apply(readback, found);
        print_grid(found);
    }
    for (guint i = 0; i < readback->notes->len; i++)
        mln_print_note("%s", (const char *)readback->notes->pdata[i]);
    return readback->unplaced->len > 0 ? MLN_EXIT_FAILED : MLN_EXIT_DONE;
}

static const GOptionEntry make_options[] = {
    {"start", 0, 0, G_OPTION_ARG_FILENAME, &start,
     N_("Where the cable starts, seen from the front; top-left unless given"), N_("CORNER")},
    {"order", 0, 0, G_OPTION_ARG_FILENAME, &order,
     N_("Which way the cable runs; rows unless given"), "rows|columns"},
    {"snake", 0, 0, G_OPTION_ARG_NONE, &snake, N_("The cable turns back at each end"), NULL},
    {"frame-compensation", 0, 0, G_OPTION_ARG_NONE, &frame_compensation,
     N_("Hide the part of the picture that falls behind the frames"), NULL},
    G_OPTION_ENTRY_NULL,
};

static const GOptionEntry read_options[] = {
    {"save", 0, 0, G_OPTION_ARG_FILENAME, &save_as, N_("Keep it in the site, as this wall"),
     N_("NAME")},
    G_OPTION_ENTRY_NULL,
};

const MlnCommandSpec mln_wall_layout_commands[] = {
    {"make-wall", N_("NAME COLUMNSxROWS"), N_("Add a wall, filled with the chosen displays"), 2, 2,
     MLN_NEEDS_SITE | MLN_NEEDS_TO_EDIT, run_make, make_options},
    {"show-wall", "", N_("Show the wall's layout and its H/V byte"), 0, 0, MLN_NEEDS_WALL, run_show,
     NULL},
    {"read-wall", "", N_("Read a wall's layout from its displays"), 0, 0,
     MLN_NEEDS_DISPLAYS | MLN_NEEDS_CHOICE, run_read, read_options},
    {"remove-wall", "", N_("Remove the wall from the site, keeping its displays"), 0, 0,
     MLN_NEEDS_WALL | MLN_NEEDS_TO_EDIT, run_remove, NULL},
    {0},
};

/* The commands that make, show and read back a wall. They write to no display. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/output.h"
#include "cli/run.h"
#include "cli/wall-grid.h"
#include "jobs/wall/wall-readback.h"
#include "site/store/site-json.h"
#include "site/wall-cabling.h"
#include "site/wall-held.h"

static char *start, *order, *degrees, *layout_name, *save_as;
static gboolean snake, frame_compensation;

static MlnExit
run_show(MlnCli *cli, const char *const *arguments, GError **error)
{
    const MlnWallLayout *layout = NULL;

    if (!mln_cli_find_layout(cli, layout_name, &layout, error))
        return MLN_EXIT_USAGE;
    mln_cli_show_wall(cli, cli->wall, layout);
    return MLN_EXIT_DONE;
}

/* Without --rotation, it is that of `known`, which may be NULL. */
static gboolean
parse_rotation(MlnWall *known, MlnRotation *rotation, GError **error)
{
    *rotation = known != NULL ? mln_wall_get_rotation(known) : MLN_ROTATION_NONE;
    if (degrees == NULL || mln_rotation_parse(degrees, rotation, error))
        return TRUE;
    g_prefix_error(error, "%s: ", "--rotation");
    return FALSE;
}

/* A wall keeps its layouts when its size changes. */
static void
note_stray_zones(MlnWall *wall)
{
    for (guint i = 0; i < mln_wall_get_n_layouts(wall); i++) {
        g_autoptr(GError) fault = NULL;

        if (!mln_wall_layout_check_zones(mln_wall_get_layout(wall, i), mln_wall_get_columns(wall),
                                         mln_wall_get_rows(wall), &fault))
            mln_print_note("%s", fault->message);
    }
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
            error, _("The wall “%s” exists already. Add --yes to replace its size and tiles."),
            name);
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
    MlnRotation rotation = MLN_ROTATION_NONE;

    if (!parse_size(arguments[1], &columns, &rows, error) ||
        !parse_rotation(mln_site_find_wall(cli->site, arguments[0]), &rotation, error) ||
        !parse_word("--start", start, mln_corner_names, &corner, error) ||
        !parse_word("--order", order, mln_cabling_order_names, &by_columns, error))
        return MLN_EXIT_USAGE;

    const MlnCabling cabling = {corner, by_columns != 0, snake};
    const GPtrArray *displays = mln_cli_has_choice(cli) ? cli->displays : none;
    MlnWall *wall = claim_wall(cli, arguments[0], displays, error);

    if (wall == NULL || !mln_wall_resize(wall, columns, rows, error) ||
        !mln_cabling_fill(&cabling, wall, displays, error))
        return MLN_EXIT_USAGE;
    mln_wall_set_rotation(wall, rotation);
    mln_wall_set_frame_compensation(wall, frame_compensation);
    if (!cli->dry_run && !mln_store_save(cli->store, error))
        return MLN_EXIT_USAGE;
    mln_cli_show_wall(cli, wall, NULL);
    note_stray_zones(wall);
    return MLN_EXIT_DONE;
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
    note_stray_zones(wall);
    return cli->dry_run || mln_store_save(cli->store, error);
}

/* The site's wall that is being read: the --wall, or the one in which all chosen displays hang, or
 * the one that is to be replaced. NULL if there is none. */
static MlnWall *
find_known_wall(const MlnCli *cli)
{
    if (cli->wall != NULL)
        return cli->wall;

    MlnWall *wall = cli->displays->len > 0
                        ? mln_site_find_tile(cli->site, cli->displays->pdata[0], NULL)
                        : NULL;

    for (guint i = 1; wall != NULL && i < cli->displays->len; i++) {
        if (!mln_wall_find(wall, cli->displays->pdata[i], NULL))
            wall = NULL;
    }
    return wall == NULL && save_as != NULL ? mln_site_find_wall(cli->site, save_as) : wall;
}

static MlnExit
show_held_layout(const MlnCli *cli, MlnJob *job, MlnWall *wall, const MlnWallLayout *layout)
{
    g_autofree char *verdict = mln_wall_describe_layout_held(wall, layout);
    gboolean differs = FALSE;

    if (cli->json)
        mln_cli_print_job(cli, job);
    else
        mln_cli_print_grid(wall, layout);
    if (!cli->json)
        mln_cli_print_failures(job);
    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        const MlnTileMatch match = mln_wall_compare_tile(wall, layout, i);

        if (match == MLN_TILE_UNKNOWN || match == MLN_TILE_AS_PLANNED)
            continue;

        g_autofree char *held = mln_wall_describe_held(mln_wall_get_tile(wall, i));

        mln_print_note("%s: %s", mln_display_get_name(mln_wall_get_tile(wall, i)), held);
        differs = TRUE;
    }
    if (cli->json)
        mln_print_note("%s", verdict);
    else
        mln_print_line("%s", verdict);
    return differs ? MLN_EXIT_FAILED : mln_cli_get_exit(job);
}

static MlnExit
run_read(MlnCli *cli, const char *const *arguments, GError **error)
{
    if (save_as != NULL && cli->address != NULL) {
        mln_set_invalid_error(error, _("--save needs a site: --site FILE."));
        return MLN_EXIT_USAGE;
    }

    MlnWall *known = find_known_wall(cli);
    MlnRotation rotation = MLN_ROTATION_NONE;

    if (!parse_rotation(known, &rotation, error))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnJob) job = mln_wall_readback_job_new(cli->displays);
    g_autoptr(GError) nothing = NULL;

    mln_cli_run_job(job);

    const MlnWallLayout *layout = known != NULL ? mln_wall_readback_find_layout(known) : NULL;

    if (layout != NULL && save_as == NULL)
        return show_held_layout(cli, job, known, layout);
    /* Under another name, a zone may well become a wall of its own. */
    if (layout != NULL && mln_site_find_wall(cli->site, save_as) == known) {
        g_autofree char *text = mln_wall_readback_explain_layout(layout);

        mln_set_invalid_error(error, "%s", text);
        return MLN_EXIT_USAGE;
    }
    if (save_as != NULL && !cli->dry_run && !mln_store_lock(cli->store, error))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnWallReadback) readback = mln_wall_readback_new(job, rotation, &nothing);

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
        mln_cli_print_grid(found, NULL);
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
    {"rotation", 0, 0, G_OPTION_ARG_FILENAME, &degrees,
     N_("How far the screens are turned clockwise, seen from the front"), "0|90|270"},
    G_OPTION_ENTRY_NULL,
};

static const GOptionEntry show_options[] = {
    {"layout", 0, 0, G_OPTION_ARG_FILENAME, &layout_name,
     N_("One of the wall's layouts, instead of one picture"), N_("NAME")},
    G_OPTION_ENTRY_NULL,
};

static const GOptionEntry read_options[] = {
    {"rotation", 0, 0, G_OPTION_ARG_FILENAME, &degrees,
     N_("How far the screens are turned clockwise, which they cannot tell"), "0|90|270"},
    {"save", 0, 0, G_OPTION_ARG_FILENAME, &save_as, N_("Keep it in the site, as this wall"),
     N_("NAME")},
    G_OPTION_ENTRY_NULL,
};

const MlnCommandSpec mln_wall_layout_commands[] = {
    {"make-wall", N_("NAME COLUMNSxROWS"), N_("Add a wall, filled with the chosen displays"), 2, 2,
     MLN_NEEDS_SITE | MLN_NEEDS_TO_EDIT, run_make, make_options},
    {"show-wall", "", N_("Show the wall's tiles, H/V byte and layouts"), 0, 0, MLN_NEEDS_WALL,
     run_show, show_options},
    {"read-wall", "", N_("Read a wall's size and tiles from its displays"), 0, 0,
     MLN_NEEDS_DISPLAYS | MLN_NEEDS_CHOICE, run_read, read_options},
    {"remove-wall", "", N_("Remove the wall from the site, keeping its displays"), 0, 0,
     MLN_NEEDS_WALL | MLN_NEEDS_TO_EDIT, run_remove, NULL},
    {0},
};

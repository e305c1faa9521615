#include "jobs/wall/wall-readback.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/profile-job.h"
#include "site/site.h"
#include "site/wall-held.h"
#include "site/wall-plan.h"

/* What one display says about its wall. */
typedef struct {
    MlnDisplay *display;
    guint columns, rows, position;
    gboolean tiling, frame_compensation;
} Claim;

static gboolean
has_source_in_layout(MlnDisplay *display)
{
    MlnSite *site = mln_display_get_site(display);
    guint index = 0;
    MlnWall *wall = site != NULL ? mln_site_find_tile(site, display, &index) : NULL;

    for (guint i = 0; wall != NULL && i < mln_wall_get_n_layouts(wall); i++) {
        const MlnZone *zone = mln_wall_find_zone(wall, mln_wall_get_layout(wall, i), index, NULL);

        if (zone != NULL && zone->source != NULL)
            return TRUE;
    }
    return FALSE;
}

static void
read_source_step(MlnJobItem *item, gpointer data)
{
    mln_job_item_read(item, (const char *const[]){"source", NULL}, MLN_READ_LENIENT, NULL);
}

static void
read_step(MlnJobItem *item, gpointer data)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    GError *error = NULL;

    if (mln_wall_check_display(display, 1, 1, &error))
        mln_job_item_read(item, mln_tiling_names, MLN_READ_LENIENT,
                          has_source_in_layout(display) ? read_source_step : NULL);
    else
        mln_job_item_complete(item, error);
}

MlnJob *
mln_wall_readback_job_new(const GPtrArray *displays)
{
    return mln_profile_job_new(MLN_JOB_READS, _("Reading the wall"), displays, read_step, NULL,
                               NULL);
}

const MlnWallLayout *
mln_wall_readback_find_layout(MlnWall *wall)
{
    const MlnWallLayout *layout = mln_wall_find_nearest_layout(wall);

    /* Single screens keep their positions, which may well be those of the whole wall. */
    for (guint i = 0; layout != NULL && i < mln_wall_get_n_tiles(wall); i++) {
        if (mln_wall_place_tile(wall, layout, i).position != 0 &&
            mln_wall_compare_tile(wall, layout, i) == MLN_TILE_AS_PLANNED &&
            mln_wall_compare_tile(wall, NULL, i) != MLN_TILE_AS_PLANNED)
            return layout;
    }
    return NULL;
}

char *
mln_wall_readback_explain_layout(const MlnWallLayout *layout)
{
    return g_strdup_printf(
        _("The displays hold zones of the layout “%s”, which tell nothing of the "
          "whole wall, so the wall was left as it is. Read it while it shows "
          "one picture."),
        layout->name);
}

static void
release_tile(gpointer display)
{
    if (display != NULL)
        g_object_unref(display);
}

void
mln_wall_readback_free(MlnWallReadback *self)
{
    g_ptr_array_unref(self->tiles);
    g_ptr_array_unref(self->unplaced);
    g_ptr_array_unref(self->notes);
    g_free(self);
}

/* Takes the sentence. */
static void
note(MlnWallReadback *self, MlnDisplay *display, char *sentence)
{
    g_ptr_array_add(self->notes,
                    g_strdup_printf("%s: %s", mln_display_get_name(display), sentence));
    g_free(sentence);
}

static void
leave_out(MlnWallReadback *self, MlnDisplay *display, char *sentence)
{
    g_ptr_array_add(self->unplaced, g_object_ref(display));
    note(self, display, sentence);
}

static void
collect_claim(MlnWallReadback *self, MlnJobItem *item, GArray *claims)
{
    const MlnDisplayResult *answer = mln_job_item_get_result(item);
    const char *refusal = mln_values_get(answer->skipped, "tiling");
    const Claim claim = {
        .display = mln_job_item_get_display(item),
        .columns = mln_values_get_int(answer->values, "wall-columns", 0),
        .rows = mln_values_get_int(answer->values, "wall-rows", 0),
        .position = mln_values_get_int(answer->values, "tile-position", 0),
        .tiling = g_strcmp0(mln_values_get(answer->values, "tiling"), "on") == 0,
        .frame_compensation =
            g_strcmp0(mln_values_get(answer->values, "frame-compensation"), "on") == 0,
    };
    const guint n_tiles = claim.columns * claim.rows;

    if (answer->error != NULL || refusal != NULL)
        leave_out(self, claim.display,
                  g_strdup(answer->error != NULL ? answer->error->message : refusal));
    else if (n_tiles == 0 || claim.position == 0 || (n_tiles == 1 && !claim.tiling))
        leave_out(self, claim.display, g_strdup(_("The display holds no place in a wall.")));
    else if (claim.position > n_tiles ||
             !mln_wall_check_display(claim.display, claim.columns, claim.rows, NULL) ||
             MAX(claim.columns, claim.rows) > MLN_WALL_SIDE_MAX)
        leave_out(self, claim.display,
                  g_strdup_printf(_("The display holds position %u of %u × %u, which cannot be. "
                                    "Its stride may be another."),
                                  claim.position, claim.columns, claim.rows));
    else
        g_array_append_val(claims, claim);
}

static void
elect_size(MlnWallReadback *self, const GArray *claims)
{
    guint votes[MLN_WALL_SIDE_MAX + 1][MLN_WALL_SIDE_MAX + 1] = {{0}};

    for (guint i = 0; i < claims->len; i++) {
        const Claim *claim = &g_array_index(claims, Claim, i);

        if (++votes[claim->columns][claim->rows] > votes[self->columns][self->rows]) {
            self->columns = claim->columns;
            self->rows = claim->rows;
        }
    }
    g_ptr_array_set_size(self->tiles, (int)(self->columns * self->rows));
}

static gboolean
place(MlnWallReadback *self, const Claim *claim)
{
    if (claim->columns != self->columns || claim->rows != self->rows) {
        leave_out(self, claim->display,
                  g_strdup_printf(_("The display holds a wall of %u × %u, and others one of "
                                    "%u × %u. Check its stride, then apply the wall."),
                                  claim->columns, claim->rows, self->columns, self->rows));
        return FALSE;
    }

    MlnDisplay *holder = self->tiles->pdata[claim->position - 1];

    if (holder != NULL) {
        leave_out(self, claim->display,
                  g_strdup_printf(_("The display holds position %u, and so does %s. Identify them "
                                    "to see where each hangs."),
                                  claim->position, mln_display_get_name(holder)));
        return FALSE;
    }
    self->tiles->pdata[claim->position - 1] = g_object_ref(claim->display);
    return TRUE;
}

/* Those that are placed, but differ from most in a switch. With tiling off on all, the wall is
 * just showing single screens. */
static void
compare_switches(MlnWallReadback *self, const GPtrArray *placed)
{
    guint n_compensating = 0;
    guint n_tiling = 0;

    for (guint i = 0; i < placed->len; i++) {
        n_compensating += ((const Claim *)placed->pdata[i])->frame_compensation;
        n_tiling += ((const Claim *)placed->pdata[i])->tiling;
    }
    self->frame_compensation = n_compensating * 2 > placed->len;

    for (guint i = 0; i < placed->len; i++) {
        const Claim *claim = placed->pdata[i];

        if (claim->frame_compensation != self->frame_compensation)
            note(self, claim->display,
                 g_strdup(_("Its frame compensation differs from the others’. Apply the wall to "
                            "make them alike.")));
        if (!claim->tiling && n_tiling > 0)
            note(self, claim->display,
                 g_strdup(_("The display has tiling off. Apply the wall to switch it on.")));
    }
}

static void
note_gaps(MlnWallReadback *self)
{
    g_autoptr(GString) positions = g_string_new(NULL);
    guint count = 0;

    for (guint i = 0; i < self->tiles->len; i++) {
        if (self->tiles->pdata[i] == NULL)
            g_string_append_printf(positions, "%s%u", count++ > 0 ? ", " : "", i + 1);
    }
    if (count > 0)
        g_ptr_array_add(self->notes,
                        g_strdup_printf(ngettext("No display holds position %s.",
                                                 "No display holds the positions %s.", count),
                                        positions->str));
}

/* Up to here, the size and the tiles are in the screens' own frame. */
static void
turn_to_front(MlnWallReadback *self, MlnRotation rotation)
{
    const MlnRotation back = mln_rotation_invert(rotation);
    const MlnTilePlace size = mln_rotation_place(back, self->columns, self->rows, 0);
    g_autofree gpointer *own = g_memdup2(self->tiles->pdata, self->tiles->len * sizeof(gpointer));

    for (guint i = 0; i < self->tiles->len; i++)
        self->tiles->pdata[mln_rotation_place(back, self->columns, self->rows, i).position - 1] =
            own[i];
    self->columns = size.columns;
    self->rows = size.rows;
    self->rotation = rotation;
}

MlnWallReadback *
mln_wall_readback_new(MlnJob *job, MlnRotation rotation, GError **error)
{
    g_autoptr(MlnWallReadback) self = g_new0(MlnWallReadback, 1);
    g_autoptr(GArray) claims = g_array_new(FALSE, FALSE, sizeof(Claim));
    g_autoptr(GPtrArray) placed = g_ptr_array_new();

    self->tiles = g_ptr_array_new_with_free_func(release_tile);
    self->unplaced = g_ptr_array_new_with_free_func(g_object_unref);
    self->notes = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        collect_claim(self, mln_job_get_item(job, i), claims);
    if (claims->len == 0) {
        mln_set_invalid_error(
            error, _("None of these displays told a place in a wall. Check that they are on, "
                     "or fill the wall from its cabling."));
        return NULL;
    }

    elect_size(self, claims);
    for (guint i = 0; i < claims->len; i++) {
        if (place(self, &g_array_index(claims, Claim, i)))
            g_ptr_array_add(placed, &g_array_index(claims, Claim, i));
    }
    compare_switches(self, placed);
    note_gaps(self);
    turn_to_front(self, rotation);
    return g_steal_pointer(&self);
}

void
mln_wall_readback_apply(const MlnWallReadback *self, MlnWall *wall)
{
    g_autofree MlnDisplay **tiles =
        g_memdup2(self->tiles->pdata, self->tiles->len * sizeof(MlnDisplay *));

    mln_wall_resize(wall, self->columns, self->rows, NULL);
    for (guint i = 0; i < self->unplaced->len; i++) {
        guint index = 0;

        if (mln_wall_find(wall, self->unplaced->pdata[i], &index) && tiles[index] == NULL)
            tiles[index] = self->unplaced->pdata[i];
    }
    /* A display may have been removed since it was read. */
    for (guint i = 0; i < self->tiles->len; i++) {
        if (tiles[i] != NULL && mln_display_get_connection(tiles[i]) == NULL)
            tiles[i] = NULL;
    }
    mln_wall_set_tiles(wall, tiles);
    mln_wall_set_rotation(wall, self->rotation);
    mln_wall_set_frame_compensation(wall, self->frame_compensation);
}

/* One of a wall's layouts: a name, and zones that are each tiled as a wall of its own. A tile in no
 * zone is a single screen. A layout is plain data, and may be at odds with its wall until
 * mln_wall_layout_check_zones() has passed it. It belongs to one thread at a time. */
#pragma once

#include <glib.h>

/* Far past any wall, so that a zone that is off its wall can be read and explained. */
#define MLN_ZONE_NUMBER_MAX 1000
#define MLN_LAYOUT_ZONES_MAX 1024

/* Seen from the front. `column` and `row` are those of its top left tile, and count from 1. */
typedef struct {
    guint column, row, columns, rows;
    const char *source;       /* as typed in the file, or NULL to leave the source alone */
    const char *unknown_keys; /* the file's unknown keys as a JSON object, or NULL */
} MlnZone;

/* Change one only through the functions below. */
typedef struct {
    guint id; /* shared by its copies, so that it is known again under another name */
    char *name;
    char *unknown_keys;
    GArray *zones; /* MlnZone */
} MlnWallLayout;

/* `unknown_keys` may be NULL. */
MlnWallLayout *mln_wall_layout_new(const char *name, const char *unknown_keys);
MlnWallLayout *mln_wall_layout_copy(const MlnWallLayout *self);
void mln_wall_layout_free(MlnWallLayout *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnWallLayout, mln_wall_layout_free)

/* Lent until the layout changes. */
const MlnZone *mln_wall_layout_get_zone(const MlnWallLayout *self, guint index);
/* Copies the zone over the one at `index`. An index past the end appends. */
void mln_wall_layout_set_zone(MlnWallLayout *self, guint index, const MlnZone *zone);
void mln_wall_layout_remove_zone(MlnWallLayout *self, guint index);
/* The first zone that covers the tile, whose column and row count from 1; else NULL. `index`, for
 * the zone's, may be NULL. */
const MlnZone *mln_wall_layout_find_zone(const MlnWallLayout *self, guint column, guint row,
                                         guint *index);
gboolean mln_wall_layout_has_sources(const MlnWallLayout *self);

/* Fails if zones overlap or reach past a wall of this size, with one fault a line. */
gboolean mln_wall_layout_check_zones(const MlnWallLayout *self, guint columns, guint rows,
                                     GError **error);

gboolean mln_zone_is_single(const MlnZone *self);
gboolean mln_zone_overlaps(const MlnZone *self, const MlnZone *other);
gboolean mln_zone_fits(const MlnZone *self, guint columns, guint rows);
/* "2 × 2 at column 2, row 1". The caller frees it. */
char *mln_zone_describe(const MlnZone *self);

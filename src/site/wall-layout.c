#include "site/wall-layout.h"

#include <glib/gi18n.h>

#include "base/error.h"

#define FAULTS_SHOWN_MAX 5

static void
clear_zone(gpointer data)
{
    MlnZone *zone = data;

    g_free((char *)zone->source);
    g_free((char *)zone->unknown_keys);
}

MlnWallLayout *
mln_wall_layout_new(const char *name, const char *unknown_keys)
{
    static int n_made;
    MlnWallLayout *self = g_new(MlnWallLayout, 1);

    *self = (MlnWallLayout){g_atomic_int_add(&n_made, 1) + 1, g_strdup(name),
                            g_strdup(unknown_keys), g_array_new(FALSE, FALSE, sizeof(MlnZone))};
    g_array_set_clear_func(self->zones, clear_zone);
    return self;
}

MlnWallLayout *
mln_wall_layout_copy(const MlnWallLayout *self)
{
    MlnWallLayout *copy = mln_wall_layout_new(self->name, self->unknown_keys);

    copy->id = self->id;
    for (guint i = 0; i < self->zones->len; i++)
        mln_wall_layout_set_zone(copy, i, mln_wall_layout_get_zone(self, i));
    return copy;
}

void
mln_wall_layout_free(MlnWallLayout *self)
{
    g_free(self->name);
    g_free(self->unknown_keys);
    g_array_unref(self->zones);
    g_free(self);
}

const MlnZone *
mln_wall_layout_get_zone(const MlnWallLayout *self, guint index)
{
    return &g_array_index(self->zones, MlnZone, index);
}

void
mln_wall_layout_set_zone(MlnWallLayout *self, guint index, const MlnZone *zone)
{
    MlnZone copy = *zone;

    copy.source = g_strdup(zone->source);
    copy.unknown_keys = g_strdup(zone->unknown_keys);
    if (index < self->zones->len)
        g_array_remove_index(self->zones, index);
    g_array_insert_val(self->zones, MIN(index, self->zones->len), copy);
}

void
mln_wall_layout_remove_zone(MlnWallLayout *self, guint index)
{
    g_array_remove_index(self->zones, index);
}

const MlnZone *
mln_wall_layout_find_zone(const MlnWallLayout *self, guint column, guint row, guint *index)
{
    const MlnZone tile = {.column = column, .row = row, .columns = 1, .rows = 1};

    for (guint i = 0; i < self->zones->len; i++) {
        if (!mln_zone_overlaps(mln_wall_layout_get_zone(self, i), &tile))
            continue;
        if (index != NULL)
            *index = i;
        return mln_wall_layout_get_zone(self, i);
    }
    return NULL;
}

gboolean
mln_wall_layout_has_sources(const MlnWallLayout *self)
{
    for (guint i = 0; i < self->zones->len; i++) {
        if (mln_wall_layout_get_zone(self, i)->source != NULL)
            return TRUE;
    }
    return FALSE;
}

/* NULL for a sound zone. Of two that overlap, the later is at fault. */
static char *
dup_fault(const MlnWallLayout *self, guint index, guint columns, guint rows)
{
    const MlnZone *zone = mln_wall_layout_get_zone(self, index);

    if (!mln_zone_fits(zone, columns, rows)) {
        g_autofree char *place = mln_zone_describe(zone);

        return g_strdup_printf(_("Zone %u of “%s” (%s) reaches off the wall, which has columns 1 "
                                 "to %u and rows 1 to %u. Move it, or make it smaller."),
                               index + 1, self->name, place, columns, rows);
    }
    for (guint i = 0; i < index; i++) {
        const MlnZone *other = mln_wall_layout_get_zone(self, i);

        if (mln_zone_overlaps(zone, other))
            return g_strdup_printf(_("Zones %u and %u of “%s” overlap at column %u, row %u. Move "
                                     "one of them, or make it smaller."),
                                   i + 1, index + 1, self->name, MAX(zone->column, other->column),
                                   MAX(zone->row, other->row));
    }
    return NULL;
}

gboolean
mln_wall_layout_check_zones(const MlnWallLayout *self, guint columns, guint rows, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    guint n_faults = 0;

    for (guint i = 0; i < self->zones->len && n_faults <= FAULTS_SHOWN_MAX; i++) {
        g_autofree char *fault = dup_fault(self, i, columns, rows);

        if (fault == NULL)
            continue;
        g_string_append_printf(text, "%s%s", n_faults > 0 ? "\n" : "",
                               n_faults < FAULTS_SHOWN_MAX
                                   ? fault
                                   : _("There is more. Correct these to see the rest."));
        n_faults++;
    }
    return n_faults == 0 || mln_set_invalid_error(error, "%s", text->str);
}

gboolean
mln_zone_is_single(const MlnZone *self)
{
    return self->columns == 1 && self->rows == 1;
}

gboolean
mln_zone_overlaps(const MlnZone *self, const MlnZone *other)
{
    return self->column < other->column + other->columns &&
           other->column < self->column + self->columns && self->row < other->row + other->rows &&
           other->row < self->row + self->rows;
}

gboolean
mln_zone_fits(const MlnZone *self, guint columns, guint rows)
{
    return self->column >= 1 && self->row >= 1 && self->column + self->columns - 1 <= columns &&
           self->row + self->rows - 1 <= rows;
}

char *
mln_zone_describe(const MlnZone *self)
{
    return g_strdup_printf(_("%u × %u at column %u, row %u"), self->columns, self->rows,
                           self->column, self->row);
}

#include "site/wall-cabling.h"

#include <glib/gi18n.h>

#include "base/error.h"

guint
mln_cabling_get_tile(const MlnCabling *self, guint columns, guint rows, guint step)
{
    const guint run_length = self->by_columns ? rows : columns;
    const guint run = step / run_length;
    const gboolean backwards = self->snake && run % 2 == 1;
    const guint along = backwards ? run_length - 1 - step % run_length : step % run_length;
    guint column = self->by_columns ? run : along;
    guint row = self->by_columns ? along : run;

    if (self->start == MLN_CORNER_TOP_RIGHT || self->start == MLN_CORNER_BOTTOM_RIGHT)
        column = columns - 1 - column;
    if (self->start == MLN_CORNER_BOTTOM_LEFT || self->start == MLN_CORNER_BOTTOM_RIGHT)
        row = rows - 1 - row;
    return row * columns + column;
}

gboolean
mln_cabling_fill(const MlnCabling *self, MlnWall *wall, const GPtrArray *displays, GError **error)
{
    const guint columns = mln_wall_get_columns(wall);
    const guint rows = mln_wall_get_rows(wall);

    if (displays->len > columns * rows)
        return mln_set_invalid_error(
            error,
            ngettext("%u display does not fit a wall of %u × %u. Make the wall larger, "
                     "or choose fewer displays.",
                     "%u displays do not fit a wall of %u × %u. Make the wall larger, "
                     "or choose fewer displays.",
                     displays->len),
            displays->len, columns, rows);

    g_autofree MlnDisplay **tiles = g_new0(MlnDisplay *, mln_wall_get_n_tiles(wall));

    for (guint step = 0; step < displays->len; step++)
        tiles[mln_cabling_get_tile(self, columns, rows, step)] = displays->pdata[step];
    mln_wall_set_tiles(wall, tiles);
    mln_wall_set_cabling(wall, self);
    return TRUE;
}

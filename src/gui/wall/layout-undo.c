#include "gui/wall/layout-undo.h"

#define HISTORY_KEY "mln-wall-history"
#define STEPS_MAX 100

static void
copy_layout(MlnWall *from, MlnWall *to)
{
    g_autofree MlnDisplay **tiles = g_new0(MlnDisplay *, mln_wall_get_n_tiles(from));

    for (guint i = 0; i < mln_wall_get_n_tiles(from); i++) {
        MlnDisplay *display = mln_wall_get_tile(from, i);

        /* It may have been removed from the site since. */
        if (display != NULL && mln_display_get_connection(display) != NULL)
            tiles[i] = display;
    }
    mln_wall_resize(to, mln_wall_get_columns(from), mln_wall_get_rows(from), NULL);
    mln_wall_set_tiles(to, tiles);
    mln_wall_set_rotation(to, mln_wall_get_rotation(from));
    mln_wall_set_cabling(to, mln_wall_get_cabling(from));
    mln_wall_set_frame_compensation(to, mln_wall_get_frame_compensation(from));
}

static GPtrArray *
get_steps(MlnWall *wall)
{
    GPtrArray *steps = g_object_get_data(G_OBJECT(wall), HISTORY_KEY);

    if (steps == NULL) {
        steps = g_ptr_array_new_with_free_func(g_object_unref);
        g_object_set_data_full(G_OBJECT(wall), HISTORY_KEY, steps,
                               (GDestroyNotify)g_ptr_array_unref);
    }
    return steps;
}

void
mln_layout_undo_remember(MlnWall *wall)
{
    GPtrArray *steps = get_steps(wall);
    MlnWall *copy = mln_wall_new(mln_wall_get_name(wall), 1, 1, NULL);

    copy_layout(wall, copy);
    if (steps->len == STEPS_MAX)
        g_ptr_array_remove_index(steps, 0);
    g_ptr_array_add(steps, copy);
}

gboolean
mln_layout_undo_can_undo(MlnWall *wall)
{
    return get_steps(wall)->len > 0;
}

void
mln_layout_undo_undo(MlnWall *wall)
{
    GPtrArray *steps = get_steps(wall);

    if (steps->len == 0)
        return;

    g_autoptr(MlnWall) earlier = g_ptr_array_steal_index(steps, steps->len - 1);

    copy_layout(earlier, wall);
}

#include "gui/wall/blink-mapper.h"

#include <glib/gi18n.h>

#include "gui/wall/identify.h"
#include "gui/wall/layout-undo.h"
#include "jobs/identify.h"

struct MlnBlinkMapper {
    MlnWallView *view;
    GPtrArray *queue;
    guint at;
    GHashTable *placed;
    char *problem; /* why the present display does not blink */
};

static MlnDisplay *
get_present(const MlnBlinkMapper *self)
{
    return self->queue->pdata[self->at];
}

static void
on_blink_ended(MlnDisplay *display, const GError *error, gpointer data)
{
    MlnBlinkMapper *self = data;

    self->problem = error != NULL ? g_strdup(error->message) : NULL;
    mln_wall_view_queue_update(self->view);
}

static gboolean
blink_present(MlnBlinkMapper *self)
{
    if (self->at == self->queue->len)
        return FALSE;
    g_clear_pointer(&self->problem, g_free);
    mln_blink_start(mln_window_of(self->view), get_present(self), MLN_IDENTIFY_UNTIL_CANCELLED,
                    on_blink_ended, self);
    mln_wall_view_queue_update(self->view);
    return TRUE;
}

MlnBlinkMapper *
mln_blink_mapper_new(MlnWallView *view, const GPtrArray *displays)
{
    MlnBlinkMapper *self = g_new(MlnBlinkMapper, 1);

    *self = (MlnBlinkMapper){.view = view,
                             .queue = g_ptr_array_new_with_free_func(g_object_unref),
                             .placed = g_hash_table_new(NULL, NULL)};
    for (guint i = 0; i < displays->len; i++)
        g_ptr_array_add(self->queue, g_object_ref(displays->pdata[i]));
    blink_present(self);
    return self;
}

void
mln_blink_mapper_free(MlnBlinkMapper *self)
{
    mln_blink_stop(mln_window_of(self->view));
    g_ptr_array_unref(self->queue);
    g_hash_table_unref(self->placed);
    g_free(self->problem);
    g_free(self);
}

gboolean
mln_blink_mapper_place(MlnBlinkMapper *self, guint index)
{
    MlnWall *wall = mln_wall_view_get_wall(self->view);
    MlnDisplay *display = get_present(self);
    MlnDisplay *former = mln_wall_get_tile(wall, index);
    guint old = 0;

    if (g_hash_table_size(self->placed) == 0)
        mln_layout_undo_remember(wall);
    /* One of the two clicks was wrong, so the earlier display gets another turn. */
    if (g_hash_table_remove(self->placed, former))
        g_ptr_array_add(self->queue, g_object_ref(former));
    g_hash_table_add(self->placed, display);

    /* A swap keeps every display on the wall if the user stops early. */
    if (mln_wall_find(wall, display, &old))
        mln_wall_swap_tiles(wall, old, index);
    else if (mln_display_get_connection(display) != NULL)
        mln_wall_set_tile(wall, index, display);
    return mln_blink_mapper_skip(self);
}

gboolean
mln_blink_mapper_skip(MlnBlinkMapper *self)
{
    self->at++;
    return blink_present(self);
}

gboolean
mln_blink_mapper_has_placed(const MlnBlinkMapper *self, MlnDisplay *display)
{
    return g_hash_table_contains(self->placed, display);
}

void
mln_blink_mapper_advise(const MlnBlinkMapper *self)
{
    const char *name = mln_display_get_name(get_present(self));
    g_autofree char *text =
        self->problem != NULL
            ? g_strdup_printf(_("%s does not blink. %s"), name, self->problem)
            : g_strdup_printf(_("%s is blinking. Click the tile where it hangs."), name);

    mln_wall_view_advise(
        self->view, self->problem != NULL ? MLN_TILE_STATUS_WARNING : MLN_TILE_STATUS_LIGHT, text);
}

char *
mln_blink_mapper_dup_progress(const MlnBlinkMapper *self)
{
    return g_strdup_printf(_("Display %u of %u"), self->at + 1, self->queue->len);
}

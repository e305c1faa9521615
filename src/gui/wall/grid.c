#include "gui/wall/grid.h"

#include <glib/gi18n.h>

#include "gui/wall/cable-overlay.h"
#include "gui/wall/zones/zone-overlay.h"
#include "site/wall-plan.h"

#define SCREEN_WIDTH 16
#define SCREEN_HEIGHT 9
#define PITCH_MAX 400
#define PITCH_MIN 8
#define PITCH_PER_MULLION 40
#define MULLION_MIN 2
#define DRAGGED_OPACITY 0.85
#define NO_TILE G_MAXUINT

struct _MlnWallGrid {
    GtkWidget parent_instance;
    GPtrArray *tiles;
    guint columns, rows;
    guint selected;
    MlnCabling *cabling;
    MlnWallLayout *layout;
    gboolean portrait, editable, drawable;

    GdkRectangle first; /* the cell of the first tile, with half a mullion all round */
    int mullion;
    guint pressed, target;
    gboolean dragging;
    graphene_point_t drag_offset;
    guint anchor; /* a zone is being drawn from this tile to the selected one; or NO_TILE */
};

G_DEFINE_FINAL_TYPE(MlnWallGrid, mln_wall_grid, GTK_TYPE_WIDGET)

enum {
    SELECTED,
    ACTIVATED,
    SWAP,
    CLEAR,
    ZONE_DRAWN,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

static void
mark(MlnWallGrid *self, guint index, GtkStateFlags flag, gboolean on)
{
    if (index >= self->tiles->len)
        return;
    if (on)
        gtk_widget_set_state_flags(self->tiles->pdata[index], flag, FALSE);
    else
        gtk_widget_unset_state_flags(self->tiles->pdata[index], flag);
    if (flag == GTK_STATE_FLAG_SELECTED)
        gtk_accessible_update_state(self->tiles->pdata[index], GTK_ACCESSIBLE_STATE_SELECTED, on,
                                    -1);
}

static void
move_selection(MlnWallGrid *self, guint index)
{
    mark(self, self->selected, GTK_STATE_FLAG_SELECTED, FALSE);
    self->selected = index;
    mark(self, index, GTK_STATE_FLAG_SELECTED, TRUE);
}

static void
select_tile(MlnWallGrid *self, guint index)
{
    /* The focus first, so that a half-typed number still goes to the tile that it was meant for. */
    gtk_widget_grab_focus(self->tiles->pdata[index]);
    move_selection(self, index);
    g_signal_emit(self, signals[SELECTED], 0);
}

static void
swap_tiles(MlnWallGrid *self, guint from, guint to)
{
    g_signal_emit(self, signals[SWAP], 0, from, to);
    select_tile(self, to);
}

static MlnZone
get_band(const MlnWallGrid *self)
{
    const guint columns[] = {self->anchor % self->columns, self->selected % self->columns};
    const guint rows[] = {self->anchor / self->columns, self->selected / self->columns};
    const guint left = MIN(columns[0], columns[1]);
    const guint top = MIN(rows[0], rows[1]);

    return (MlnZone){.column = left + 1,
                     .row = top + 1,
                     .columns = MAX(columns[0], columns[1]) - left + 1,
                     .rows = MAX(rows[0], rows[1]) - top + 1};
}

static void
stretch_band(MlnWallGrid *self, guint from, guint to)
{
    if (self->anchor == NO_TILE)
        self->anchor = from;
    select_tile(self, to);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* A band of one tile is a click that slipped, and makes no zone. */
static void
end_band(MlnWallGrid *self, gboolean keep)
{
    if (self->anchor == NO_TILE)
        return;

    const MlnZone band = get_band(self);

    self->anchor = NO_TILE;
    if (keep && !mln_zone_is_single(&band))
        g_signal_emit(self, signals[ZONE_DRAWN], 0, &band);
    g_signal_emit(self, signals[SELECTED], 0);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void
on_tile_clicked(MlnWallGrid *self, GtkWidget *tile)
{
    guint index = 0;

    g_ptr_array_find(self->tiles, tile, &index);
    end_band(self, index == self->selected);
    select_tile(self, index);
    g_signal_emit(self, signals[ACTIVATED], 0);
}

static gboolean
on_key_pressed(MlnWallGrid *self, guint key, guint code, GdkModifierType state)
{
    const guint column =
        self->selected % self->columns + (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
    const guint row = self->selected / self->columns + (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
    const guint index = row * self->columns + column;

    if (key == GDK_KEY_Escape && self->anchor != NO_TILE) {
        self->pressed = NO_TILE;
        end_band(self, FALSE);
        return GDK_EVENT_STOP;
    }
    if (index != self->selected && (state & GDK_SHIFT_MASK) == 0)
        end_band(self, FALSE);

    if (key == GDK_KEY_Delete && (self->editable || self->drawable))
        g_signal_emit(self, signals[CLEAR], 0);
    else if (column >= self->columns || row >= self->rows)
        gtk_widget_error_bell(GTK_WIDGET(self));
    else if (index == self->selected)
        return GDK_EVENT_PROPAGATE;
    else if ((state & GDK_SHIFT_MASK) != 0 && self->drawable)
        stretch_band(self, self->selected, index);
    else if ((state & GDK_SHIFT_MASK) != 0 && self->editable)
        swap_tiles(self, self->selected, index);
    else
        select_tile(self, index);
    return GDK_EVENT_STOP;
}

static guint
find_tile(const MlnWallGrid *self, double x, double y)
{
    const double column = (x - self->first.x) / self->first.width;
    const double row = (y - self->first.y) / self->first.height;

    if (!(column >= 0 && column < self->columns && row >= 0 && row < self->rows))
        return NO_TILE;
    return (guint)row * self->columns + (guint)column;
}

static guint
find_nearest_tile(const MlnWallGrid *self, double x, double y)
{
    const GdkRectangle *cell = &self->first;

    return find_tile(self, CLAMP(x, cell->x, cell->x + cell->width * (int)self->columns - 1),
                     CLAMP(y, cell->y, cell->y + cell->height * (int)self->rows - 1));
}

static void
on_drag_begin(MlnWallGrid *self, double x, double y)
{
    end_band(self, FALSE);
    self->pressed = self->editable || self->drawable ? find_tile(self, x, y) : NO_TILE;
}

static void
aim_at(MlnWallGrid *self, guint target)
{
    mark(self, self->target, GTK_STATE_FLAG_DROP_ACTIVE, FALSE);
    self->target = target != self->pressed ? target : NO_TILE;
    mark(self, self->target, GTK_STATE_FLAG_DROP_ACTIVE, TRUE);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void
on_drag_update(MlnWallGrid *self, double right, double down, GtkGestureDrag *drag)
{
    double x = 0;
    double y = 0;

    if (self->pressed >= self->tiles->len ||
        !(self->dragging ||
          gtk_drag_check_threshold(GTK_WIDGET(self), 0, 0, (int)right, (int)down)))
        return;
    self->dragging = TRUE;
    self->drag_offset = GRAPHENE_POINT_INIT((float)right, (float)down);
    gtk_gesture_set_state(GTK_GESTURE(drag), GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_gesture_drag_get_start_point(drag, &x, &y);
    if (self->drawable)
        stretch_band(self, self->pressed, find_nearest_tile(self, x + right, y + down));
    else
        aim_at(self, find_tile(self, x + right, y + down));
}

static void
on_drag_cancel(MlnWallGrid *self)
{
    end_band(self, FALSE);
    self->dragging = FALSE;
    aim_at(self, NO_TILE);
}

static void
on_drag_end(MlnWallGrid *self)
{
    const guint target = self->target;

    end_band(self, TRUE);
    on_drag_cancel(self);
    if (MAX(target, self->pressed) < self->tiles->len)
        swap_tiles(self, self->pressed, target);
}

static gboolean
mln_wall_grid_grab_focus(GtkWidget *widget)
{
    const MlnWallGrid *self = MLN_WALL_GRID(widget);

    return self->tiles->len > 0 && gtk_widget_grab_focus(self->tiles->pdata[self->selected]);
}

static gboolean
mln_wall_grid_focus(GtkWidget *widget, GtkDirectionType direction)
{
    return gtk_widget_get_focus_child(widget) == NULL && mln_wall_grid_grab_focus(widget);
}

static void
mln_wall_grid_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    MlnWallGrid *self = MLN_WALL_GRID(widget);
    const int columns = (int)self->columns;
    const int rows = (int)self->rows;
    const int across = self->portrait ? SCREEN_HEIGHT : SCREEN_WIDTH;
    const int down = self->portrait ? SCREEN_WIDTH : SCREEN_HEIGHT;
    const int fitting = MIN(width / columns, height / rows * across / down);
    const int pitch =
        CLAMP(fitting, PITCH_MIN * across / SCREEN_WIDTH, PITCH_MAX * across / SCREEN_WIDTH);
    const int row_pitch = pitch * down / across;

    self->mullion = MAX(MAX(pitch, row_pitch) / PITCH_PER_MULLION / 2 * 2, MULLION_MIN);
    self->first = (GdkRectangle){(width - pitch * columns) / 2, (height - row_pitch * rows) / 2,
                                 pitch, row_pitch};
    for (int i = 0; i < (int)self->tiles->len; i++) {
        const GtkAllocation screen = {self->first.x + i % columns * pitch + self->mullion / 2,
                                      self->first.y + i / columns * row_pitch + self->mullion / 2,
                                      pitch - self->mullion, row_pitch - self->mullion};

        gtk_widget_measure(self->tiles->pdata[i], GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL,
                           NULL);
        gtk_widget_size_allocate(self->tiles->pdata[i], &screen, -1);
    }
}

static void
mln_wall_grid_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MlnWallGrid *self = MLN_WALL_GRID(widget);
    const float mullion = (float)self->mullion;
    const guint dragged = self->dragging && !self->drawable ? self->pressed : NO_TILE;
    graphene_rect_t bounds =
        GRAPHENE_RECT_INIT(self->first.x, self->first.y, self->first.width * self->columns,
                           self->first.height * self->rows);
    GskRoundedRect frame;
    GdkRGBA color;

    graphene_rect_inset(&bounds, -mullion / 2, -mullion / 2);
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &color);
    gtk_snapshot_push_rounded_clip(snapshot,
                                   gsk_rounded_rect_init_from_rect(&frame, &bounds, mullion));
    gtk_snapshot_append_color(snapshot, &color, &bounds);
    gtk_snapshot_pop(snapshot);

    for (guint i = 0; i < self->tiles->len; i++) {
        if (i != dragged)
            gtk_widget_snapshot_child(widget, self->tiles->pdata[i], snapshot);
    }
    if (self->cabling != NULL) {
        cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);

        mln_cable_overlay_draw(cr, self->cabling, self->columns, self->rows, &self->first);
        cairo_destroy(cr);
    }
    if (self->layout != NULL || self->anchor != NO_TILE) {
        cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
        const MlnZone band = get_band(self);

        mln_zone_overlay_draw(cr, self->layout, self->anchor != NO_TILE ? &band : NULL,
                              &self->first);
        cairo_destroy(cr);
    }
    if (dragged < self->tiles->len) {
        gtk_snapshot_translate(snapshot, &self->drag_offset);
        gtk_snapshot_push_opacity(snapshot, DRAGGED_OPACITY);
        gtk_widget_snapshot_child(widget, self->tiles->pdata[dragged], snapshot);
        gtk_snapshot_pop(snapshot);
    }
}

static void
resize(MlnWallGrid *self, guint columns, guint rows)
{
    const guint column = MIN(self->selected % self->columns, columns - 1);
    const guint row = MIN(self->selected / self->columns, rows - 1);

    self->anchor = NO_TILE;
    self->columns = columns;
    self->rows = rows;
    g_ptr_array_set_size(self->tiles, (int)MIN(self->tiles->len, columns * rows));
    while (self->tiles->len < columns * rows) {
        GtkWidget *tile = g_object_new(MLN_TYPE_TILE, NULL);

        g_signal_connect_swapped(tile, "clicked", G_CALLBACK(on_tile_clicked), self);
        gtk_widget_set_parent(tile, GTK_WIDGET(self));
        g_ptr_array_add(self->tiles, tile);
    }
    move_selection(self, row * columns + column);
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

void
mln_wall_grid_show(MlnWallGrid *self, MlnWall *wall, MlnDescribeTile describe, gpointer data)
{
    if (self->tiles->len != mln_wall_get_n_tiles(wall) ||
        self->columns != mln_wall_get_columns(wall))
        resize(self, mln_wall_get_columns(wall), mln_wall_get_rows(wall));
    if (self->portrait != (mln_wall_get_rotation(wall) != MLN_ROTATION_NONE)) {
        self->portrait = !self->portrait;
        gtk_widget_queue_resize(GTK_WIDGET(self));
    }
    for (guint i = 0; i < self->tiles->len; i++) {
        g_auto(MlnTileInfo) look = {0};

        if (mln_wall_get_tile(wall, i) == NULL)
            mln_tile_info_set_status(&look, MLN_TILE_STATUS_NONE, _("Empty"), NULL);
        else if (describe != NULL)
            describe(data, i, &look);
        else
            mln_tile_info_set_display(&look, mln_wall_get_tile(wall, i));
        mln_tile_show(self->tiles->pdata[i], mln_wall_place_tile(wall, self->layout, i).position,
                      &look);
    }
}

void
mln_wall_grid_set_layout(MlnWallGrid *self, const MlnWallLayout *layout)
{
    g_clear_pointer(&self->layout, mln_wall_layout_free);
    self->layout = layout != NULL ? mln_wall_layout_copy(layout) : NULL;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void
mln_wall_grid_set_cabling(MlnWallGrid *self, const MlnCabling *cabling)
{
    g_free(self->cabling);
    self->cabling = g_memdup2(cabling, sizeof *cabling);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void
mln_wall_grid_set_editable(MlnWallGrid *self, gboolean editable)
{
    self->editable = editable;
}

void
mln_wall_grid_set_drawable(MlnWallGrid *self)
{
    self->drawable = TRUE;
}

gboolean
mln_wall_grid_is_drawing(MlnWallGrid *self)
{
    return self->anchor != NO_TILE;
}

guint
mln_wall_grid_get_selected(MlnWallGrid *self)
{
    return self->selected;
}

static void
mln_wall_grid_unmap(GtkWidget *widget)
{
    MLN_WALL_GRID(widget)->anchor = NO_TILE;
    GTK_WIDGET_CLASS(mln_wall_grid_parent_class)->unmap(widget);
}

static void
mln_wall_grid_dispose(GObject *object)
{
    g_ptr_array_set_size(MLN_WALL_GRID(object)->tiles, 0);
    G_OBJECT_CLASS(mln_wall_grid_parent_class)->dispose(object);
}

static void
mln_wall_grid_finalize(GObject *object)
{
    g_ptr_array_unref(MLN_WALL_GRID(object)->tiles);
    g_free(MLN_WALL_GRID(object)->cabling);
    g_clear_pointer(&MLN_WALL_GRID(object)->layout, mln_wall_layout_free);
    G_OBJECT_CLASS(mln_wall_grid_parent_class)->finalize(object);
}

static guint
add_signal(const char *name, guint n_indexes)
{
    return g_signal_new(name, MLN_TYPE_WALL_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, n_indexes, G_TYPE_UINT, G_TYPE_UINT);
}

static void
mln_wall_grid_class_init(MlnWallGridClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_wall_grid_dispose;
    G_OBJECT_CLASS(klass)->finalize = mln_wall_grid_finalize;
    widget_class->focus = mln_wall_grid_focus;
    widget_class->grab_focus = mln_wall_grid_grab_focus;
    widget_class->size_allocate = mln_wall_grid_size_allocate;
    widget_class->unmap = mln_wall_grid_unmap;
    widget_class->snapshot = mln_wall_grid_snapshot;
    gtk_widget_class_set_css_name(widget_class, "wall");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
    signals[SELECTED] = add_signal("selected", 0);
    signals[ACTIVATED] = add_signal("activated", 0);
    signals[SWAP] = add_signal("swap", 2);
    signals[CLEAR] = add_signal("clear", 0);
    signals[ZONE_DRAWN] = g_signal_new("zone-drawn", MLN_TYPE_WALL_GRID, G_SIGNAL_RUN_LAST, 0, NULL,
                                       NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
mln_wall_grid_init(MlnWallGrid *self)
{
    GtkEventController *keys = gtk_event_controller_key_new();
    GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());

    self->tiles = g_ptr_array_new_with_free_func((GDestroyNotify)gtk_widget_unparent);
    self->columns = self->rows = 1;
    self->target = self->anchor = NO_TILE;
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    /* Before the tile under the pointer takes the press for a click. */
    gtk_event_controller_set_propagation_phase(drag, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(on_drag_cancel), self);
    gtk_widget_add_controller(GTK_WIDGET(self), drag);
}

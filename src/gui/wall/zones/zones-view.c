#include "gui/wall/zones/zones-view.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/site/edit-actions.h"
#include "gui/wall/dropdowns.h"
#include "gui/wall/test-picture/test-picture-form.h"
#include "gui/wall/zones/layout-form.h"
#include "gui/wall/zones/zone-row.h"
#include "jobs/wall/wall-apply.h"
#include "site/name.h"
#include "site/wall-held.h"
#include "site/wall-plan.h"

#define UNDO_STEPS_MAX 100

struct _MlnZonesView {
    MlnWallView parent_instance;
    GtkWidget *side, *foot, *layout_line;
    GtkDropDown *picker;
    GtkBox *zones;

    guint chosen;      /* the ID of the layout on show */
    guint n_layouts;   /* at the last update, to notice a new one */
    GPtrArray *undone; /* MlnWallLayout: each as it was before an edit */
};

G_DEFINE_FINAL_TYPE(MlnZonesView, mln_zones_view, MLN_TYPE_WALL_VIEW)

/* The one that the user chose or has just made; at first, the one that the displays hold. NULL if
 * the wall has none. */
static const MlnWallLayout *
get_layout(MlnWallView *view)
{
    MlnZonesView *self = MLN_ZONES_VIEW(view);
    MlnWall *wall = mln_wall_view_get_wall(view);
    const guint count = mln_wall_get_n_layouts(wall);

    if (self->n_layouts > 0 && count == self->n_layouts + 1)
        self->chosen = mln_wall_get_layout(wall, count - 1)->id;
    self->n_layouts = count;

    const MlnWallLayout *layout = mln_wall_find_layout_by_id(wall, self->chosen, NULL);

    if (layout == NULL)
        layout = mln_wall_find_nearest_layout(wall);
    if (layout == NULL && count > 0)
        layout = mln_wall_get_layout(wall, 0);
    self->chosen = layout != NULL ? layout->id : 0;
    return layout;
}

static void
describe(gpointer data, guint index, MlnTileInfo *look)
{
    MlnWall *wall = mln_wall_view_get_wall(data);
    const MlnWallLayout *layout = get_layout(data);
    guint number = 0;
    const MlnZone *zone = mln_wall_find_zone(wall, layout, index, &number);
    g_autoptr(GError) error = NULL;

    mln_tile_info_set_display(look, mln_wall_get_tile(wall, index));
    if (layout == NULL)
        return;
    g_free(look->corner);
    look->corner = zone != NULL ? g_strdup_printf(_("Zone %u"), number + 1) : NULL;
    if (!mln_wall_check_tile(wall, layout, index, &error)) {
        mln_tile_info_set_status(look, MLN_TILE_STATUS_ERROR, _("Cannot be applied"),
                                 error->message);
        return;
    }
    if (zone == NULL) {
        if (mln_wall_get_tile(wall, index) != NULL) {
            look->status = g_strdup(_("Single screen"));
            look->short_status = g_strdup(C_("a tile in no zone", "Single"));
        }
        return;
    }

    g_autofree char *bytes = mln_wall_dup_size_bytes(wall, zone);
    g_autofree char *source = mln_wall_dup_source_label(wall, zone);

    look->status = bytes != NULL ? g_strjoin(" · ", bytes, source, NULL) : g_strdup(source);
    look->short_status = g_strdup(bytes);
}

static void
show_picker(MlnZonesView *self, MlnWall *wall)
{
    g_autofree const char **names = g_new0(const char *, mln_wall_get_n_layouts(wall) + 1);
    guint place = 0;

    for (guint i = 0; i < mln_wall_get_n_layouts(wall); i++)
        names[i] = mln_wall_get_layout(wall, i)->name;
    mln_wall_find_layout_by_id(wall, self->chosen, &place);
    mln_drop_down_show(self->picker, names, place);
    gtk_widget_set_visible(self->layout_line, names[0] != NULL);
}

/* A copy of the layout on show, to change and give to keep(); a new one if the wall has none. */
static MlnWallLayout *
begin_edit(MlnZonesView *self)
{
    const MlnWallLayout *layout = get_layout(MLN_WALL_VIEW(self));
    g_autofree char *name =
        mln_layout_form_dup_free_name(mln_wall_view_get_wall(MLN_WALL_VIEW(self)));
    MlnWallLayout *before =
        layout != NULL ? mln_wall_layout_copy(layout) : mln_wall_layout_new(name, NULL);

    if (self->undone->len == UNDO_STEPS_MAX)
        g_ptr_array_remove_index(self->undone, 0);
    g_ptr_array_add(self->undone, before);
    return mln_wall_layout_copy(before);
}

static void
keep(MlnZonesView *self, const MlnWallLayout *layout)
{
    g_autoptr(GError) error = NULL;

    self->chosen = layout->id;
    if (!mln_wall_put_layout(mln_wall_view_get_wall(MLN_WALL_VIEW(self)), G_MAXUINT, layout,
                             &error))
        mln_window_toast_error(mln_window_of(self), NULL, error);
}

static void
on_source_picked(MlnZonesView *self, guint index, const char *source)
{
    if (mln_wall_view_is_passive(MLN_WALL_VIEW(self)))
        return;

    g_autoptr(MlnWallLayout) layout = begin_edit(self);

    if (index >= layout->zones->len)
        return;

    MlnZone zone = *mln_wall_layout_get_zone(layout, index);

    zone.source = source;
    mln_wall_layout_set_zone(layout, index, &zone);
    keep(self, layout);
}

static void
show_zones(MlnZonesView *self, MlnWall *wall, const MlnWallLayout *layout)
{
    const guint count = layout != NULL ? layout->zones->len : 0;
    GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->zones));

    for (guint i = 0; i < count; i++) {
        if (row == NULL) {
            row = g_object_new(MLN_TYPE_ZONE_ROW, NULL);
            g_signal_connect_swapped(row, "source-picked", G_CALLBACK(on_source_picked), self);
            gtk_box_append(self->zones, row);
        }
        mln_zone_row_show(MLN_ZONE_ROW(row), wall, layout, i);
        row = gtk_widget_get_next_sibling(row);
    }
    while (row != NULL) {
        GtkWidget *spare = row;

        row = gtk_widget_get_next_sibling(row);
        gtk_box_remove(self->zones, spare);
    }
    gtk_widget_set_visible(GTK_WIDGET(self->zones), count > 0);
}

/* Returns whether the layout can be applied. */
static gboolean
advise(MlnWallView *view, MlnWall *wall, const MlnWallLayout *layout)
{
    g_autoptr(GError) error = NULL;
    const gboolean sound = layout != NULL && mln_wall_check(wall, layout, &error);
    g_autofree char *held = sound ? mln_wall_describe_layout_held(wall, layout) : NULL;

    if (mln_wall_grid_is_drawing(mln_wall_view_get_grid(view)))
        mln_wall_view_advise(view, MLN_TILE_STATUS_NONE,
                             _("Let go or press Enter to make the zone. Escape cancels."));
    else if (error != NULL)
        mln_wall_view_advise(view, MLN_TILE_STATUS_ERROR, error->message);
    else if (!sound)
        mln_wall_view_advise(view, MLN_TILE_STATUS_NONE, _("This wall has no layouts yet."));
    else if (mln_wall_holds(wall, layout) == MLN_HELD_YES)
        mln_wall_view_advise(view, MLN_TILE_STATUS_GOOD, held);
    else
        mln_wall_view_advise(view, MLN_TILE_STATUS_NONE, held);
    return sound;
}

static const MlnZone *
find_selected_zone(MlnWallView *view, guint *number)
{
    return mln_wall_find_zone(mln_wall_view_get_wall(view), get_layout(view),
                              mln_wall_grid_get_selected(mln_wall_view_get_grid(view)), number);
}

static void
update(MlnWallView *view)
{
    MlnZonesView *self = MLN_ZONES_VIEW(view);
    GtkWidget *widget = GTK_WIDGET(view);
    MlnWall *wall = mln_wall_view_get_wall(view);
    const MlnWallLayout *layout = get_layout(view);

    show_picker(self, wall);
    show_zones(self, wall, layout);
    gtk_widget_action_set_enabled(widget, "zones.apply", advise(view, wall, layout));
    gtk_widget_action_set_enabled(widget, "zones.rename", layout != NULL);
    gtk_widget_action_set_enabled(widget, "zones.remove", layout != NULL);
    gtk_widget_action_set_enabled(widget, "zones.add-single",
                                  find_selected_zone(view, NULL) == NULL);
    gtk_widget_action_set_enabled(widget, "zones.undo", self->undone->len > 0);
}

static void
leave(MlnWallView *view)
{
    MLN_ZONES_VIEW(view)->n_layouts = 0;
    g_ptr_array_set_size(MLN_ZONES_VIEW(view)->undone, 0);
}

static void
on_layout_picked(MlnZonesView *self)
{
    MlnWall *wall = mln_wall_view_get_wall(MLN_WALL_VIEW(self));
    const guint picked = gtk_drop_down_get_selected(self->picker);

    if (mln_wall_view_is_passive(MLN_WALL_VIEW(self)) || picked >= mln_wall_get_n_layouts(wall))
        return;
    self->chosen = mln_wall_get_layout(wall, picked)->id;
    mln_wall_view_queue_update(MLN_WALL_VIEW(self));
}

/* A new zone replaces those that it touches, and takes the number and the source of the first. */
static void
on_zone_drawn(MlnZonesView *self, const MlnZone *drawn)
{
    if (mln_wall_view_is_passive(MLN_WALL_VIEW(self)))
        return;

    g_autoptr(MlnWallLayout) layout = begin_edit(self);
    MlnZone zone = *drawn;
    guint place = G_MAXUINT;

    for (guint i = layout->zones->len; i-- > 0;) {
        if (!mln_zone_overlaps(mln_wall_layout_get_zone(layout, i), drawn))
            continue;
        if (place != G_MAXUINT)
            mln_wall_layout_remove_zone(layout, place);
        place = i;
    }
    if (place != G_MAXUINT) {
        zone.source = mln_wall_layout_get_zone(layout, place)->source;
        zone.unknown_keys = mln_wall_layout_get_zone(layout, place)->unknown_keys;
    }
    mln_wall_layout_set_zone(layout, place, &zone);
    keep(self, layout);
}

static void
remove_zone(MlnZonesView *self, guint index)
{
    g_autoptr(MlnWallLayout) layout = begin_edit(self);

    if (index < layout->zones->len) {
        mln_wall_layout_remove_zone(layout, index);
        keep(self, layout);
    }
}

static void
on_clear(MlnWallView *view)
{
    guint number = 0;

    if (!mln_wall_view_is_passive(view) && find_selected_zone(view, &number) != NULL)
        remove_zone(MLN_ZONES_VIEW(view), number);
}

/* The layout keeps a name that it has been given since. */
static void
undo(MlnZonesView *self, MlnWall *wall)
{
    g_autoptr(MlnWallLayout) earlier = g_ptr_array_steal_index(self->undone, self->undone->len - 1);
    const MlnWallLayout *present = mln_wall_find_layout_by_id(wall, earlier->id, NULL);

    if (present != NULL) {
        mln_set_str(&earlier->name, present->name);
        keep(self, earlier);
    }
    mln_wall_view_queue_update(MLN_WALL_VIEW(self));
}

static void
edit(GtkWidget *widget, const char *action, GVariant *parameter)
{
    MlnZonesView *self = MLN_ZONES_VIEW(widget);
    MlnWall *wall = mln_wall_view_get_wall(MLN_WALL_VIEW(self));
    const guint tile = mln_wall_grid_get_selected(mln_wall_view_get_grid(MLN_WALL_VIEW(self)));

    if (wall == NULL)
        return;
    if (g_str_equal(action, "zones.new"))
        mln_layout_form_present_new(mln_window_of(self), wall);
    else if (g_str_equal(action, "zones.remove-zone"))
        remove_zone(self, g_variant_get_uint32(parameter));
    else if (g_str_equal(action, "zones.add-single"))
        on_zone_drawn(self, &(MlnZone){.column = tile % mln_wall_get_columns(wall) + 1,
                                       .row = tile / mln_wall_get_columns(wall) + 1,
                                       .columns = 1,
                                       .rows = 1});
    else if (self->undone->len > 0)
        undo(self, wall);
}

static void
use_layout(GtkWidget *widget, const char *action, GVariant *parameter)
{
    MlnWallView *view = MLN_WALL_VIEW(widget);
    MlnWindow *window = mln_window_of(view);
    MlnWall *wall = mln_wall_view_get_wall(view);
    const MlnWallLayout *layout = wall != NULL ? get_layout(view) : NULL;
    GError *error = NULL;

    if (layout == NULL)
        return;
    if (g_str_equal(action, "zones.apply")) {
        MlnJob *job = mln_apply_layout_job_new(wall, layout, &error);

        mln_wall_view_run(view, job, error);
    } else if (g_str_equal(action, "zones.test-picture")) {
        const guint index = g_variant_get_uint32(parameter);

        if (index < layout->zones->len)
            mln_test_picture_form_present(window, wall, mln_wall_layout_get_zone(layout, index));
    } else if (g_str_equal(action, "zones.rename")) {
        mln_layout_form_present_rename(window, wall, layout);
    } else {
        g_autofree char *text = g_strdup_printf(_("“%s” removed"), layout->name);

        /* So that Ctrl+Z reaches the window's own Undo. */
        leave(view);
        mln_edit_actions_offer_undo(
            window, text, mln_site_remove_layout(mln_window_get_site(window), wall, layout));
    }
}

static void
mln_zones_view_finalize(GObject *object)
{
    g_ptr_array_unref(MLN_ZONES_VIEW(object)->undone);
    G_OBJECT_CLASS(mln_zones_view_parent_class)->finalize(object);
}

static void
mln_zones_view_class_init(MlnZonesViewClass *klass)
{
    static const char *const names[] = {
        "tiling", "frame-compensation", "tile-position", "wall-columns", "wall-rows", "source",
        NULL};
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    MlnWallViewClass *view_class = MLN_WALL_VIEW_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_zones_view_finalize;
    view_class->names = names;
    view_class->describe = describe;
    view_class->get_layout = get_layout;
    view_class->update = update;
    view_class->leave = leave;
    gtk_widget_class_install_action(widget_class, "zones.new", NULL, edit);
    gtk_widget_class_install_action(widget_class, "zones.add-single", NULL, edit);
    gtk_widget_class_install_action(widget_class, "zones.remove-zone", "u", edit);
    gtk_widget_class_install_action(widget_class, "zones.undo", NULL, edit);
    gtk_widget_class_install_action(widget_class, "zones.apply", NULL, use_layout);
    gtk_widget_class_install_action(widget_class, "zones.test-picture", "u", use_layout);
    gtk_widget_class_install_action(widget_class, "zones.rename", NULL, use_layout);
    gtk_widget_class_install_action(widget_class, "zones.remove", NULL, use_layout);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "zones.undo",
                                        NULL);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "wall/zones/zones-view.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnZonesView, side);
    gtk_widget_class_bind_template_child(widget_class, MlnZonesView, foot);
    gtk_widget_class_bind_template_child(widget_class, MlnZonesView, layout_line);
    gtk_widget_class_bind_template_child(widget_class, MlnZonesView, picker);
    gtk_widget_class_bind_template_child(widget_class, MlnZonesView, zones);
    gtk_widget_class_bind_template_callback(widget_class, on_layout_picked);
}

static void
mln_zones_view_init(MlnZonesView *self)
{
    MlnWallGrid *grid = mln_wall_view_get_grid(MLN_WALL_VIEW(self));

    self->undone = g_ptr_array_new_with_free_func((GDestroyNotify)mln_wall_layout_free);
    gtk_widget_init_template(GTK_WIDGET(self));
    mln_wall_view_fill(MLN_WALL_VIEW(self), self->side, self->foot);
    mln_accessible_set_name(self->picker, _("Layout"));
    mln_drop_down_ellipsize(self->picker);
    mln_wall_grid_set_drawable(grid);
    g_signal_connect_swapped(grid, "zone-drawn", G_CALLBACK(on_zone_drawn), self);
    g_signal_connect_swapped(grid, "clear", G_CALLBACK(on_clear), self);
}

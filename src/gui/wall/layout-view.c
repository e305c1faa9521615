#include "gui/wall/layout-view.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/wall/bezel-nudge.h"
#include "gui/wall/blink-mapper.h"
#include "gui/wall/dropdowns.h"
#include "gui/wall/form.h"
#include "gui/wall/layout-undo.h"
#include "gui/wall/readback.h"
#include "jobs/wall/wall-apply.h"
#include "site/wall-held.h"
#include "site/wall-plan.h"

struct _MlnLayoutView {
    MlnWallView parent_instance;
    GtkWidget *side, *foot, *tools, *mapper_bar, *stride_line, *sum_line, *own_stride_line;
    GtkSpinButton *columns, *rows;
    GtkSwitch *compensation;
    GtkDropDown *rotation, *stride, *display, *own_stride;
    GtkLabel *sum, *position, *held, *progress, *beside, *above;
    GtkWidget *beside_line, *above_line;

    MlnBlinkMapper *mapper;
    guint nearest; /* the ID of the layout that the displays are meant to hold, or 0 */
};

G_DEFINE_FINAL_TYPE(MlnLayoutView, mln_layout_view, MLN_TYPE_WALL_VIEW)

static MlnWall *
get_wall(gpointer self)
{
    return mln_wall_view_get_wall(self);
}

static MlnSite *
get_site(gpointer self)
{
    return mln_window_get_site(mln_window_of(self));
}

static guint
get_selected(gpointer self)
{
    return mln_wall_grid_get_selected(mln_wall_view_get_grid(self));
}

static void
mark_in_layout(const MlnWallLayout *layout, MlnTileMatch match, const char *held, MlnTileInfo *look)
{
    g_autofree char *status = g_strdup_printf(
        match == MLN_TILE_AS_PLANNED ? _("In “%s”") : _("Differs from “%s”"), layout->name);

    mln_tile_info_set_status(
        look, match == MLN_TILE_AS_PLANNED ? MLN_TILE_STATUS_GOOD : MLN_TILE_STATUS_WARNING, status,
        held);
}

/* This tab always draws the whole wall. */
static const MlnWallLayout *
note_nearest_layout(MlnWallView *view)
{
    const MlnWallLayout *layout = mln_wall_find_nearest_layout(get_wall(view));

    MLN_LAYOUT_VIEW(view)->nearest = layout != NULL ? layout->id : 0;
    return NULL;
}

static void
mark_tile(const MlnLayoutView *self, MlnWall *wall, guint index, MlnTileInfo *look)
{
    const MlnWallLayout *layout = mln_wall_find_layout_by_id(wall, self->nearest, NULL);
    MlnDisplay *display = mln_wall_get_tile(wall, index);
    const MlnValueStatus status = mln_display_get_value_status(display, "tiling");
    const MlnTileMatch match = mln_wall_compare_tile(wall, NULL, index);
    g_autofree char *held = mln_wall_describe_held(display);
    g_autoptr(GError) error = NULL;

    if (layout != NULL && status != MLN_VALUE_PENDING && status != MLN_VALUE_FAILED &&
        mln_display_get_state(display) == MLN_STATE_ON && match != MLN_TILE_UNKNOWN)
        mark_in_layout(layout, mln_wall_compare_tile(wall, layout, index), held, look);
    else if (!mln_wall_check_tile(wall, NULL, index, &error))
        mln_tile_info_set_status(look, MLN_TILE_STATUS_ERROR, _("Cannot be tiled"), error->message);
    else if (status == MLN_VALUE_PENDING)
        mln_tile_info_set_status(look, MLN_TILE_STATUS_PENDING, _("Applying…"), NULL);
    else if (status == MLN_VALUE_FAILED && match != MLN_TILE_AS_PLANNED)
        mln_tile_info_set_status(look, MLN_TILE_STATUS_ERROR, _("Failed"),
                                 mln_display_get_value_problem(display, "tiling"));
    else if (mln_tile_info_set_absence(look, display))
        return;
    else if (match == MLN_TILE_AS_PLANNED)
        mln_tile_info_set_status(look, MLN_TILE_STATUS_GOOD, _("Confirmed"), held);
    else if (match == MLN_TILE_UNKNOWN)
        mln_tile_info_set_status(look, MLN_TILE_STATUS_UNKNOWN, _("Not known"),
                                 mln_display_get_value_problem(display, "tiling"));
    else
        mln_tile_info_set_status(
            look, MLN_TILE_STATUS_WARNING,
            match == MLN_TILE_SINGLE ? _("Tiling off") : _("Differs from plan"), held);
}

static void
describe(gpointer data, guint index, MlnTileInfo *look)
{
    const MlnLayoutView *self = data;
    MlnDisplay *display = mln_wall_get_tile(get_wall(data), index);

    mln_tile_info_set_display(look, display);
    if (self->mapper == NULL)
        mark_tile(self, get_wall(data), index, look);
    else if (mln_blink_mapper_has_placed(self->mapper, display))
        mln_tile_info_set_status(look, MLN_TILE_STATUS_GOOD, _("Placed"), NULL);
    else
        mln_tile_info_set_status(look, MLN_TILE_STATUS_UNKNOWN, _("Not placed yet"), NULL);
}

/* A wall keeps its layouts when its size changes. */
static gboolean
check_layouts(MlnWall *wall, GError **error)
{
    for (guint i = 0; i < mln_wall_get_n_layouts(wall); i++) {
        if (!mln_wall_layout_check_zones(mln_wall_get_layout(wall, i), mln_wall_get_columns(wall),
                                         mln_wall_get_rows(wall), error))
            return FALSE;
    }
    return TRUE;
}

static void
advise(MlnWallView *view)
{
    MlnWall *wall = get_wall(view);
    const guint n_displays = mln_selection_get_size(mln_wall_view_get_selection(view));
    guint counts[MLN_TILE_DIFFERENT + 1] = {0};
    g_autoptr(GError) error = NULL;
    g_autoptr(GError) stray = NULL;
    g_autofree char *text = NULL;
    const MlnWallLayout *layout = mln_wall_find_nearest_layout(wall);

    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++)
        counts[mln_wall_compare_tile(wall, NULL, i)]++;

    const guint n_other = counts[MLN_TILE_SINGLE] + counts[MLN_TILE_DIFFERENT];

    if (!mln_wall_check(wall, NULL, &error)) {
        mln_wall_view_advise(view, n_displays > 0 ? MLN_TILE_STATUS_ERROR : MLN_TILE_STATUS_NONE,
                             error->message);
    } else if (!check_layouts(wall, &stray)) {
        mln_wall_view_advise(view, MLN_TILE_STATUS_WARNING, stray->message);
    } else if (layout != NULL) {
        g_autofree char *held = mln_wall_describe_layout_held(wall, layout);

        text = g_strdup_printf(_("%s “Apply” makes the wall one picture."), held);
        mln_wall_view_advise(view, MLN_TILE_STATUS_NONE, text);
    } else if (n_other > 0) {
        text =
            g_strdup_printf(ngettext("%u display differs from the plan. Apply writes it.",
                                     "%u displays differ from the plan. Apply writes it.", n_other),
                            n_other);
        mln_wall_view_advise(view, MLN_TILE_STATUS_WARNING, text);
    } else if (counts[MLN_TILE_AS_PLANNED] == n_displays) {
        mln_wall_view_advise(view, MLN_TILE_STATUS_GOOD, _("Every display holds the plan."));
    } else {
        mln_wall_view_advise(view, MLN_TILE_STATUS_NONE,
                             _("To swap two tiles, drag one, or press Shift and an arrow key."));
    }
    gtk_widget_action_set_enabled(GTK_WIDGET(view), "layout.apply", error == NULL);
}

/* Setting the same value would wipe what the user is typing. */
static void
show_side(GtkSpinButton *spin, guint count)
{
    if (gtk_spin_button_get_value_as_int(spin) != (int)count)
        gtk_spin_button_set_value(spin, count);
}

static void
show_bezels(MlnWall *wall, MlnBezels bezels, GtkWidget *line, GtkLabel *label)
{
    g_autofree char *amount = mln_wall_dup_bezel_amount(wall, bezels);

    gtk_widget_set_visible(line, mln_wall_has_bezels(wall, bezels));
    gtk_label_set_label(label, amount != NULL ? amount : "?");
}

static void
update_wall(MlnLayoutView *self, MlnWall *wall)
{
    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);
    g_auto(GStrv) sums = mln_wall_describe_size_bytes(wall, NULL);
    g_autofree char *sum = g_strjoinv("\n", sums);

    show_side(self->columns, mln_wall_get_columns(wall));
    show_side(self->rows, mln_wall_get_rows(wall));
    gtk_drop_down_set_selected(self->rotation, mln_rotation_get_place(mln_wall_get_rotation(wall)));
    show_bezels(wall, MLN_BEZELS_BESIDE, self->beside_line, self->beside);
    show_bezels(wall, MLN_BEZELS_ABOVE_AND_BELOW, self->above_line, self->above);
    gtk_switch_set_active(self->compensation, mln_wall_get_frame_compensation(wall));
    gtk_widget_set_visible(self->stride_line, mln_stride_picker_show(self->stride, displays));
    gtk_label_set_label(self->sum, sum);
    gtk_widget_set_visible(self->sum_line, sums[0] != NULL);
}

static void
update_tile(MlnLayoutView *self, MlnWall *wall)
{
    MlnDisplay *display = mln_wall_view_get_display(MLN_WALL_VIEW(self));
    const GPtrArray one = {(gpointer[]){display}, display != NULL};
    g_autofree char *position = g_strdup_printf(
        _("Position %u"), mln_wall_place_tile(wall, NULL, get_selected(self)).position);
    g_auto(MlnTileInfo) look = {0};

    if (display != NULL) {
        mln_tile_info_set_display(&look, display);
        mark_tile(self, wall, get_selected(self), &look);
    }

    g_autofree char *heading = g_strjoin(" · ", position, look.corner, look.status, NULL);

    gtk_label_set_label(self->position, heading);
    mln_display_picker_show(self->display, get_site(self), wall, display);
    gtk_widget_set_visible(self->own_stride_line, mln_stride_picker_show(self->own_stride, &one));
    gtk_label_set_label(self->held, look.detail);
}

static void
update(MlnWallView *view)
{
    MlnLayoutView *self = MLN_LAYOUT_VIEW(view);
    MlnWall *wall = get_wall(self);

    update_wall(self, wall);
    update_tile(self, wall);
    mln_wall_grid_set_cabling(mln_wall_view_get_grid(view),
                              self->mapper == NULL ? mln_wall_get_cabling(wall) : NULL);
    mln_wall_grid_set_editable(mln_wall_view_get_grid(view), self->mapper == NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "layout.undo",
                                  self->mapper == NULL && mln_layout_undo_can_undo(wall));
    gtk_widget_set_sensitive(self->side, self->mapper == NULL);
    gtk_stack_set_visible_child(GTK_STACK(self->foot),
                                self->mapper != NULL ? self->mapper_bar : self->tools);
    if (self->mapper != NULL) {
        g_autofree char *progress = mln_blink_mapper_dup_progress(self->mapper);

        gtk_label_set_label(self->progress, progress);
        mln_blink_mapper_advise(self->mapper);
    } else {
        advise(view);
    }
}

/* The wall, with its layout noted for Undo; NULL if the change was not the user's. */
static MlnWall *
begin_edit(gpointer self)
{
    if (mln_wall_view_is_passive(self))
        return NULL;
    mln_layout_undo_remember(get_wall(self));
    return get_wall(self);
}

static void
on_size_changed(MlnLayoutView *self)
{
    if (begin_edit(self) != NULL)
        mln_wall_resize(get_wall(self), gtk_spin_button_get_value_as_int(self->columns),
                        gtk_spin_button_get_value_as_int(self->rows), NULL);
}

static void
on_rotation_picked(MlnLayoutView *self)
{
    const MlnRotation rotation = mln_rotation_at_place(gtk_drop_down_get_selected(self->rotation));

    if (begin_edit(self) == NULL)
        return;
    mln_wall_set_rotation(get_wall(self), rotation);
    if (rotation != MLN_ROTATION_NONE)
        mln_window_toast(mln_window_of(self),
                         _("Portrait assumes a source that sends the picture turned"));
}

static void
nudge_bezels(GtkWidget *widget, const char *action, GVariant *parameter)
{
    int bezels = 0;
    int step = 0;

    g_variant_get(parameter, "(ii)", &bezels, &step);
    if (get_wall(widget) != NULL && bezels >= 0 && bezels < MLN_N_BEZELS)
        mln_bezel_nudge(mln_window_of(widget), get_wall(widget), bezels, step);
}

static void
on_compensation_changed(MlnLayoutView *self)
{
    if (begin_edit(self) != NULL)
        mln_wall_set_frame_compensation(get_wall(self), gtk_switch_get_active(self->compensation));
}

static void
on_swap(MlnLayoutView *self, guint first, guint second)
{
    if (begin_edit(self) != NULL)
        mln_wall_swap_tiles(get_wall(self), first, second);
}

static void
on_clear(MlnLayoutView *self)
{
    if (begin_edit(self) != NULL)
        mln_wall_set_tile(get_wall(self), get_selected(self), NULL);
}

static void
on_display_picked(MlnLayoutView *self)
{
    MlnWall *wall = begin_edit(self);
    MlnDisplay *display =
        wall != NULL ? mln_display_picker_get(self->display, get_site(self)) : NULL;
    guint old = 0;

    if (display != NULL && mln_wall_find(wall, display, &old))
        mln_wall_swap_tiles(wall, old, get_selected(self));
    else if (wall != NULL)
        mln_wall_set_tile(wall, get_selected(self), display);
}

static void
on_stride_picked(MlnWallView *view, GParamSpec *spec, GtkDropDown *picker)
{
    const GPtrArray one = {(gpointer[]){mln_wall_view_get_display(view)}, 1};

    if (mln_wall_view_is_passive(view))
        return;

    g_autoptr(GPtrArray) all = mln_wall_dup_displays(get_wall(view));

    mln_stride_picker_apply(picker, get_site(view),
                            picker == MLN_LAYOUT_VIEW(view)->stride ? all : &one);
    mln_poller_refresh(mln_window_get_poller(mln_window_of(view)));
}

static void
stop_mapper(MlnWallView *view)
{
    g_clear_pointer(&MLN_LAYOUT_VIEW(view)->mapper, mln_blink_mapper_free);
    mln_wall_view_queue_update(view);
}

static gboolean
on_escape(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    const gboolean guiding = MLN_LAYOUT_VIEW(widget)->mapper != NULL;

    stop_mapper(MLN_WALL_VIEW(widget));
    return guiding;
}

static void
on_tile_activated(MlnLayoutView *self)
{
    if (self->mapper != NULL && !mln_blink_mapper_place(self->mapper, get_selected(self)))
        stop_mapper(MLN_WALL_VIEW(self));
}

static void
on_skip_clicked(MlnLayoutView *self)
{
    if (self->mapper != NULL && !mln_blink_mapper_skip(self->mapper))
        stop_mapper(MLN_WALL_VIEW(self));
}

static void
start_mapper(gpointer self, const GPtrArray *displays)
{
    if (get_wall(self) == NULL)
        return;
    stop_mapper(self);
    MLN_LAYOUT_VIEW(self)->mapper = mln_blink_mapper_new(self, displays);
    gtk_widget_grab_focus(GTK_WIDGET(mln_wall_view_get_grid(self)));
}

static void
start_reading(gpointer self, const GPtrArray *displays)
{
    if (get_wall(self) != NULL)
        mln_wall_read_back(mln_window_of(self), get_wall(self), displays);
}

static void
run_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    const MlnDisplaysQuestion mapper = {
        _("Map by Blinking"), _("_Start"),
        _("Each display blinks in turn, and you click the tile where it hangs."), start_mapper};
    const MlnDisplaysQuestion read = {
        _("Read From Displays"), _("_Read"),
        _("The wall takes the size, the positions and the frame compensation that the displays "
          "hold. Nothing is written to them. They cannot tell how they hang, so choose that under "
          "Screens first."),
        start_reading};
    MlnWindow *window = mln_window_of(widget);
    MlnWall *wall = get_wall(widget);
    GError *error = NULL;

    if (g_str_equal(action, "layout.apply")) {
        MlnJob *job = mln_apply_wall_job_new(wall, &error);

        mln_wall_view_run(MLN_WALL_VIEW(widget), job, error);
    } else if (g_str_equal(action, "layout.undo")) {
        mln_layout_undo_undo(wall);
        mln_wall_view_queue_update(MLN_WALL_VIEW(widget));
    } else if (g_str_equal(action, "layout.fill")) {
        mln_wall_form_present_fill(window, wall);
    } else {
        mln_wall_form_ask(window, wall,
                          g_str_equal(action, "layout.map-by-blinking") ? &mapper : &read, widget);
    }
}

static void
mln_layout_view_class_init(MlnLayoutViewClass *klass)
{
    static const char *const names[] = {
        "tiling",    "frame-compensation", "tile-position",  "wall-columns",
        "wall-rows", "bezel-horizontal",   "bezel-vertical", NULL};
    static const char *const actions[] = {"layout.apply", "layout.undo", "layout.fill",
                                          "layout.map-by-blinking", "layout.read"};
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    MlnWallViewClass *view_class = MLN_WALL_VIEW_CLASS(klass);

    view_class->names = names;
    view_class->get_layout = note_nearest_layout;
    gtk_widget_class_install_action(widget_class, "layout.nudge-bezels", "(ii)", nudge_bezels);
    view_class->describe = describe;
    view_class->update = update;
    view_class->leave = stop_mapper;
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i], NULL, run_action);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "layout.undo",
                                        NULL);
    gtk_widget_class_add_binding(widget_class, GDK_KEY_Escape, 0, on_escape, NULL);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "wall/layout-view.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, side);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, foot);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, tools);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, mapper_bar);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, stride_line);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, sum_line);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, own_stride_line);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, columns);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, rows);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, compensation);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, rotation);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, beside_line);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, beside);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, above_line);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, above);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, stride);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, display);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, own_stride);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, sum);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, position);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, held);
    gtk_widget_class_bind_template_child(widget_class, MlnLayoutView, progress);
    gtk_widget_class_bind_template_callback(widget_class, on_size_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_rotation_picked);
    gtk_widget_class_bind_template_callback(widget_class, on_compensation_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_display_picked);
    gtk_widget_class_bind_template_callback(widget_class, on_stride_picked);
    gtk_widget_class_bind_template_callback(widget_class, on_skip_clicked);
    gtk_widget_class_bind_template_callback(widget_class, stop_mapper);
}

static void
mln_layout_view_init(MlnLayoutView *self)
{
    MlnWallGrid *grid = mln_wall_view_get_grid(MLN_WALL_VIEW(self));

    gtk_widget_init_template(GTK_WIDGET(self));
    mln_wall_view_fill(MLN_WALL_VIEW(self), self->side, self->foot);
    mln_accessible_set_name(self->rotation, _("Orientation"));
    mln_drop_down_ellipsize(self->rotation);
    mln_accessible_set_name(self->stride, _("Stride"));
    mln_display_picker_prepare(self->display);
    mln_accessible_set_name(self->own_stride, _("Its stride"));
    g_signal_connect_swapped(grid, "swap", G_CALLBACK(on_swap), self);
    g_signal_connect_swapped(grid, "clear", G_CALLBACK(on_clear), self);
    g_signal_connect_swapped(grid, "activated", G_CALLBACK(on_tile_activated), self);
}

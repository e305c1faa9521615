#include "gui/wall/operate-view.h"

#include <glib/gi18n.h>

#include "gui/common/state-icon.h"
#include "gui/display/setting-row.h"
#include "gui/wall/dimmer.h"
#include "gui/wall/zones/layout-buttons.h"
#include "jobs/lock.h"
#include "jobs/power-sequence.h"
#include "jobs/wall/wall-apply.h"
#include "protocol/field.h"
#include "site/wall-held.h"

#define MS_PER_SECOND 1000

struct _MlnOperateView {
    MlnWallView parent_instance;
    GtkWidget *side, *foot, *dimmer_line, *store_delays;
    GtkBox *rows;
    GtkGrid *layouts;
    AdwBin *dimmer;
    GtkToggleButton *one_picture, *single_screens;
    GtkSpinButton *interval;
    GtkLabel *lock_state;

    MlnSelection *selection; /* what the rows were made for */
    guint n_profiles;
};

G_DEFINE_FINAL_TYPE(MlnOperateView, mln_operate_view, MLN_TYPE_WALL_VIEW)

static gboolean
is_locked(MlnDisplay *display)
{
    guint n_locks = 0;

    for (const char *const *name = mln_lock_names; *name != NULL; name++) {
        if (mln_display_find_setting(display, *name) == NULL)
            continue;
        if (g_strcmp0(mln_display_get_value(display, *name), "locked") != 0)
            return FALSE;
        n_locks++;
    }
    return n_locks > 0;
}

static void
describe(gpointer data, guint index, MlnTileInfo *look)
{
    MlnDisplay *display = mln_wall_get_tile(mln_wall_view_get_wall(data), index);
    g_autofree char *state = mln_display_dup_state_line(display);

    mln_tile_info_set_display(look, display);
    if (mln_tile_info_set_absence(look, display))
        return;
    look->mark = is_locked(display) ? MLN_TILE_STATUS_LOCKED : MLN_TILE_STATUS_ON;
    /* Translators: %s is a state, such as "On · HDMI 1". */
    look->status = is_locked(display) ? g_strdup_printf(_("%s · Locked"), state) : g_strdup(state);

    const MlnSetting *setting = mln_display_find_setting(display, "source");
    const char *source = mln_display_get_value(display, "source");

    /* The icon says the rest. */
    if (setting != NULL && source != NULL && mln_display_get_state(display) == MLN_STATE_ON)
        look->short_status = mln_field_dup_value_label(setting->field, source);
}

static void
clear_rows(MlnWallView *view)
{
    MlnOperateView *self = MLN_OPERATE_VIEW(view);

    while (gtk_widget_get_first_child(GTK_WIDGET(self->rows)) != self->dimmer_line)
        gtk_box_remove(self->rows, gtk_widget_get_first_child(GTK_WIDGET(self->rows)));
    adw_bin_set_child(self->dimmer, NULL);
    g_clear_object(&self->selection);
}

static void
build_rows(MlnOperateView *self, MlnSelection *selection)
{
    static const char *const last_first[] = {"source", "power"};
    g_autoptr(GPtrArray) settings = mln_common_settings_new(mln_selection_get_profiles(selection));

    clear_rows(MLN_WALL_VIEW(self));
    self->selection = g_object_ref(selection);
    self->n_profiles = mln_selection_get_profiles(selection)->len;
    for (gsize i = 0; i < G_N_ELEMENTS(last_first); i++) {
        MlnCommonSetting *shared = mln_common_setting_find(settings, last_first[i]);

        if (shared != NULL)
            gtk_box_prepend(self->rows, mln_setting_row_new(selection, shared));
    }
    adw_bin_set_child(self->dimmer, mln_dimmer_new(selection));
    gtk_widget_set_visible(self->dimmer_line, adw_bin_get_child(self->dimmer) != NULL);
    gtk_widget_set_visible(self->store_delays,
                           mln_common_setting_find(settings, "switch-on-delay") != NULL);
}

static void
update_lock(MlnOperateView *self, const GPtrArray *displays)
{
    guint count = 0;

    for (guint i = 0; i < displays->len; i++)
        count += is_locked(displays->pdata[i]);

    g_autofree char *text = g_strdup_printf(
        ngettext("Remote control and keypad are locked on %u of %u display.",
                 "Remote control and keypad are locked on %u of %u displays.", displays->len),
        count, displays->len);

    gtk_label_set_label(self->lock_state, text);
}

static const MlnWallLayout *
get_layout(MlnWallView *view)
{
    return mln_wall_find_nearest_layout(mln_wall_view_get_wall(view));
}

static void
advise(MlnWallView *view, gboolean one_picture)
{
    static const MlnTileStatus marks[] = {[MLN_HELD_UNSURE] = MLN_TILE_STATUS_UNKNOWN,
                                          [MLN_HELD_YES] = MLN_TILE_STATUS_GOOD,
                                          [MLN_HELD_NO] = MLN_TILE_STATUS_WARNING};
    MlnWall *wall = mln_wall_view_get_wall(view);
    MlnSelection *selection = mln_wall_view_get_selection(view);
    const MlnWallLayout *layout = get_layout(view);
    g_autofree char *held = layout != NULL ? mln_wall_describe_layout_held(wall, layout) : NULL;
    MlnSelectionValue source;

    mln_selection_read(selection, "source", &source);
    if (mln_selection_get_size(selection) == 0)
        mln_wall_view_advise(view, MLN_TILE_STATUS_NONE,
                             _("Put displays on the wall under Layout."));
    else if (layout != NULL)
        mln_wall_view_advise(view, marks[mln_wall_holds(wall, layout)], held);
    else if (one_picture && source.mixed && source.status != MLN_VALUE_PENDING)
        mln_wall_view_advise(
            view, MLN_TILE_STATUS_WARNING,
            _("The tiles of this picture are on different sources. Choose one under Source."));
    else
        mln_wall_view_advise(view, MLN_TILE_STATUS_NONE, NULL);
}

static void
update(MlnWallView *view)
{
    MlnOperateView *self = MLN_OPERATE_VIEW(view);
    MlnSelection *selection = mln_wall_view_get_selection(view);
    const gboolean has_displays = mln_selection_get_size(selection) > 0;
    MlnSelectionValue tiling;

    if (selection != self->selection ||
        self->n_profiles != mln_selection_get_profiles(selection)->len)
        build_rows(self, selection);
    mln_selection_read(selection, "tiling", &tiling);

    MlnWall *wall = mln_wall_view_get_wall(view);
    const gboolean one_picture =
        g_strcmp0(tiling.value, "on") == 0 && mln_wall_holds(wall, NULL) != MLN_HELD_NO;

    mln_layout_buttons_show(self->layouts, wall);
    gtk_toggle_button_set_active(self->one_picture, one_picture);
    gtk_toggle_button_set_active(self->single_screens, g_strcmp0(tiling.value, "off") == 0);
    update_lock(self, mln_selection_get_displays(selection));
    gtk_widget_set_sensitive(self->side, has_displays);
    gtk_widget_set_sensitive(self->foot, has_displays);
    advise(view, one_picture);
}

static void
on_picture_clicked(MlnWallView *view, GtkWidget *button)
{
    const MlnOperateView *self = MLN_OPERATE_VIEW(view);
    const GPtrArray *displays = mln_selection_get_displays(mln_wall_view_get_selection(view));
    GError *error = NULL;
    MlnJob *job = button == GTK_WIDGET(self->one_picture)
                      ? mln_apply_wall_job_new(mln_wall_view_get_wall(view), &error)
                      : mln_untile_job_new(displays, &error);

    mln_wall_view_run(view, job, error);
    mln_wall_view_queue_update(view);
}

static void
recall_layout(GtkWidget *widget, const char *action, GVariant *name)
{
    MlnWallView *view = MLN_WALL_VIEW(widget);
    MlnWall *wall = mln_wall_view_get_wall(view);
    GError *error = NULL;

    if (wall == NULL)
        return;

    const MlnWallLayout *layout =
        mln_wall_require_layout(wall, g_variant_get_string(name, NULL), &error);
    MlnJob *job = layout != NULL ? mln_apply_layout_job_new(wall, layout, &error) : NULL;

    mln_wall_view_run(view, job, error);
    mln_wall_view_queue_update(view);
}

static void
run_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    MlnWallView *view = MLN_WALL_VIEW(widget);
    const GPtrArray *displays = mln_selection_get_displays(mln_wall_view_get_selection(view));
    const guint seconds = gtk_spin_button_get_value_as_int(MLN_OPERATE_VIEW(widget)->interval);
    GError *error = NULL;
    MlnJob *job = NULL;

    if (g_str_equal(action, "operate.power-on"))
        job = mln_power_on_job_new(displays, seconds * MS_PER_SECOND, &error);
    else if (g_str_equal(action, "operate.store-delays"))
        job = mln_switch_on_delay_job_new(displays, seconds, &error);
    else
        job = mln_lock_job_new(displays, g_str_equal(action, "operate.lock"));
    mln_wall_view_run(view, job, error);
}

static void
mln_operate_view_class_init(MlnOperateViewClass *klass)
{
    static const char *const actions[] = {"operate.power-on", "operate.store-delays",
                                          "operate.lock", "operate.unlock"};
    static const char *const names[] = {"power",         "source",       "backlight",
                                        "brightness",    "tiling",       "frame-compensation",
                                        "tile-position", "wall-columns", "wall-rows",
                                        "remote-lock",   "keypad-lock",  NULL};
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    MlnWallViewClass *view_class = MLN_WALL_VIEW_CLASS(klass);

    view_class->names = names;
    view_class->describe = describe;
    view_class->get_layout = get_layout;
    view_class->update = update;
    view_class->leave = clear_rows;
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i], NULL, run_action);
    gtk_widget_class_install_action(widget_class, "operate.layout", "s", recall_layout);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "wall/operate-view.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnOperateView, side);
    gtk_widget_class_bind_template_child(widget_class, MlnOperateView, foot);
    gtk_widget_class_bind_template_child(widget_class, MlnOperateView, dimmer_line);
    gtk_widget_class_bind_template_child(widget_class, MlnOperateView, store_delays);
    gtk_widget_class_bind_template_child(widget_class, MlnOperateView, rows);
    gtk_widget_class_bind_template_child(widget_class, MlnOperateView, layouts);
    gtk_widget_class_bind_template_child(widget_class, MlnOperateView, dimmer);
    gtk_widget_class_bind_template_child(widget_class, MlnOperateView, one_picture);
    gtk_widget_class_bind_template_child(widget_class, MlnOperateView, single_screens);
    gtk_widget_class_bind_template_child(widget_class, MlnOperateView, interval);
    gtk_widget_class_bind_template_child(widget_class, MlnOperateView, lock_state);
    gtk_widget_class_bind_template_callback(widget_class, on_picture_clicked);
}

static void
mln_operate_view_init(MlnOperateView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    mln_wall_view_fill(MLN_WALL_VIEW(self), self->side, self->foot);
}

#include "gui/wall/view.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/common/side-panel-layout.h"
#include "gui/jobs/job-runner.h"
#include "gui/wall/identify.h"
#include "gui/wall/test-picture/test-picture-form.h"
#include "jobs/identify.h"

typedef struct {
    MlnWallGrid *grid;
    GtkImage *advice_icon;
    GtkLabel *advice;
    AdwBin *side, *foot;

    MlnWall *wall;
    MlnSelection *selection;
    MlnSite *site;
    guint update_id;
    gboolean updating;
} MlnWallViewPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(MlnWallView, mln_wall_view, GTK_TYPE_BOX)

static MlnWallViewPrivate *
private_of(gpointer self)
{
    return mln_wall_view_get_instance_private(self);
}

static void
update(gpointer self)
{
    MlnWallViewPrivate *priv = private_of(self);

    priv->update_id = 0;
    priv->updating = TRUE;
    if (MLN_WALL_VIEW_GET_CLASS(self)->get_layout != NULL)
        mln_wall_grid_set_layout(priv->grid, MLN_WALL_VIEW_GET_CLASS(self)->get_layout(self));
    mln_wall_grid_show(priv->grid, priv->wall, MLN_WALL_VIEW_GET_CLASS(self)->describe, self);
    gtk_widget_action_set_enabled(self, "wall.identify", mln_wall_view_get_display(self) != NULL);
    MLN_WALL_VIEW_GET_CLASS(self)->update(self);
    priv->updating = FALSE;
}

void
mln_wall_view_queue_update(MlnWallView *self)
{
    MlnWallViewPrivate *priv = private_of(self);

    if (priv->update_id != 0 || priv->wall == NULL)
        return;
    priv->update_id = g_idle_add_once(update, self);
    g_source_set_priority(g_main_context_find_source_by_id(NULL, priv->update_id),
                          G_PRIORITY_HIGH_IDLE);
}

static void
watch(MlnWallView *self, gpointer slot, gpointer object, const char *const *signals)
{
    GObject **held = slot;

    if (*held != NULL)
        g_signal_handlers_disconnect_by_func(*held, mln_wall_view_queue_update, self);
    g_set_object(held, object);
    for (; object != NULL && *signals != NULL; signals++)
        g_signal_connect_swapped(object, *signals, G_CALLBACK(mln_wall_view_queue_update), self);
}

/* `window` is NULL to let go. */
static void
follow(MlnWallView *self, MlnWindow *window)
{
    MlnWallViewPrivate *priv = private_of(self);
    gpointer item = window != NULL ? mln_window_get_selected_item(window) : NULL;
    MlnWall *wall = MLN_IS_WALL(item) ? item : NULL;

    if (priv->wall != NULL && priv->wall != wall && MLN_WALL_VIEW_GET_CLASS(self)->leave != NULL)
        MLN_WALL_VIEW_GET_CLASS(self)->leave(self);
    g_set_object(&priv->wall, wall);
    watch(self, &priv->site, wall != NULL ? mln_window_get_site(window) : NULL,
          (const char *const[]){"changed", NULL});
    watch(self, &priv->selection, wall != NULL ? mln_window_get_selection(window) : NULL,
          (const char *const[]){"value-changed", "state-changed", "profiles-changed", NULL});
    g_clear_handle_id(&priv->update_id, g_source_remove);
    if (wall == NULL)
        return;
    mln_poller_set_focus(mln_window_get_poller(window), mln_selection_get_displays(priv->selection),
                         MLN_WALL_VIEW_GET_CLASS(self)->names);
    mln_wall_view_queue_update(self);
}

static void
on_selection_changed(MlnWallView *self)
{
    follow(self, mln_window_of(self));
}

static void
mln_wall_view_map(GtkWidget *widget)
{
    MlnWallViewPrivate *priv = private_of(widget);

    g_signal_connect_swapped(mln_window_of(widget), "notify::selection",
                             G_CALLBACK(on_selection_changed), widget);
    on_selection_changed(MLN_WALL_VIEW(widget));
    if (priv->wall != NULL) {
        g_clear_handle_id(&priv->update_id, g_source_remove);
        update(widget);
    }
    GTK_WIDGET_CLASS(mln_wall_view_parent_class)->map(widget);
}

static void
mln_wall_view_unmap(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(mln_wall_view_parent_class)->unmap(widget);
    g_signal_handlers_disconnect_by_func(mln_window_of(widget), on_selection_changed, widget);
    follow(MLN_WALL_VIEW(widget), NULL);
}

static void
on_identified(MlnDisplay *display, const GError *error, gpointer window)
{
    if (error != NULL)
        mln_window_toast_error(window, mln_display_get_name(display), error);
}

static void
identify(GtkWidget *widget, const char *action, GVariant *parameter)
{
    MlnWindow *window = mln_window_of(widget);

    mln_blink_start(window, mln_wall_view_get_display(MLN_WALL_VIEW(widget)), MLN_IDENTIFY_BLINKS,
                    on_identified, window);
}

static void
offer_test_picture(GtkWidget *widget, const char *action, GVariant *parameter)
{
    mln_test_picture_form_present(mln_window_of(widget), private_of(widget)->wall, NULL);
}

static void
mln_wall_view_class_init(MlnWallViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    widget_class->map = mln_wall_view_map;
    widget_class->unmap = mln_wall_view_unmap;
    gtk_widget_class_install_action(widget_class, "wall.identify", NULL, identify);
    gtk_widget_class_install_action(widget_class, "wall.test-picture", NULL, offer_test_picture);
    g_type_ensure(MLN_TYPE_WALL_GRID);
    g_type_ensure(MLN_TYPE_SIDE_PANEL_LAYOUT);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "wall/view.ui");
    gtk_widget_class_bind_template_child_private(widget_class, MlnWallView, grid);
    gtk_widget_class_bind_template_child_private(widget_class, MlnWallView, advice_icon);
    gtk_widget_class_bind_template_child_private(widget_class, MlnWallView, advice);
    gtk_widget_class_bind_template_child_private(widget_class, MlnWallView, side);
    gtk_widget_class_bind_template_child_private(widget_class, MlnWallView, foot);
    gtk_widget_class_bind_template_callback(widget_class, mln_wall_view_queue_update);
}

static void
mln_wall_view_init(MlnWallView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void
mln_wall_view_fill(MlnWallView *self, GtkWidget *side, GtkWidget *foot)
{
    adw_bin_set_child(private_of(self)->side, side);
    adw_bin_set_child(private_of(self)->foot, foot);
}

MlnWall *
mln_wall_view_get_wall(MlnWallView *self)
{
    return private_of(self)->wall;
}

MlnSelection *
mln_wall_view_get_selection(MlnWallView *self)
{
    return private_of(self)->selection;
}

MlnWallGrid *
mln_wall_view_get_grid(MlnWallView *self)
{
    return private_of(self)->grid;
}

MlnDisplay *
mln_wall_view_get_display(MlnWallView *self)
{
    const MlnWallViewPrivate *priv = private_of(self);
    const guint index = mln_wall_grid_get_selected(priv->grid);

    return priv->wall != NULL && index < mln_wall_get_n_tiles(priv->wall)
               ? mln_wall_get_tile(priv->wall, index)
               : NULL;
}

gboolean
mln_wall_view_is_passive(MlnWallView *self)
{
    return private_of(self)->updating || private_of(self)->wall == NULL;
}

void
mln_wall_view_advise(MlnWallView *self, MlnTileStatus mark, const char *text)
{
    mln_tile_status_show_icon(mark, private_of(self)->advice_icon);
    gtk_label_set_label(private_of(self)->advice, text);
}

void
mln_wall_view_run(MlnWallView *self, MlnJob *job, GError *error)
{
    if (job != NULL) {
        mln_window_run_job(mln_window_of(self), job);
        g_object_unref(job);
    } else {
        mln_alert(GTK_WINDOW(mln_window_of(self)), _("Nothing Was Sent"), error->message);
        g_error_free(error);
    }
}

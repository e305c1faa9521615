#include "gui/wall/color/color-tab.h"

#include "gui/common/accessible.h"
#include "gui/wall/color/calibration-session.h"
#include "gui/wall/color/color-view.h"
#include "gui/wall/color/sensor-view.h"

struct _MlnColorTab {
    GtkBox parent_instance;
    GtkToggleButton *by_eye, *by_sensor;
    AdwViewStack *views;
    GtkWidget *eye_view, *sensor_view;
    MlnWall *wall; /* weak: the one that the view was last chosen for */
};

G_DEFINE_FINAL_TYPE(MlnColorTab, mln_color_tab, GTK_TYPE_BOX)

static void
on_toggled(MlnColorTab *self, GtkToggleButton *button)
{
    if (gtk_toggle_button_get_active(button))
        adw_view_stack_set_visible_child(self->views, button == self->by_eye ? self->eye_view
                                                                             : self->sensor_view);
}

static void
on_view_changed(MlnColorTab *self)
{
    const GtkWidget *view = adw_view_stack_get_visible_child(self->views);

    if (view != NULL)
        gtk_toggle_button_set_active(view == self->eye_view ? self->by_eye : self->by_sensor, TRUE);
}

static void
choose_view(MlnColorTab *self)
{
    gpointer wall = mln_window_get_selected_item(mln_window_of(self));

    if (!MLN_IS_WALL(wall))
        return;

    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);

    if ((g_set_weak_pointer(&self->wall, wall) &&
         mln_displays_find_calibration(displays) != NULL) ||
        mln_calibration_session_is_running(mln_wall_get_calibration_session(wall)))
        adw_view_stack_set_visible_child(self->views, self->sensor_view);
}

static void
mln_color_tab_map(GtkWidget *widget)
{
    g_signal_connect_swapped(mln_window_of(widget), "notify::selection", G_CALLBACK(choose_view),
                             widget);
    choose_view(MLN_COLOR_TAB(widget));
    GTK_WIDGET_CLASS(mln_color_tab_parent_class)->map(widget);
}

static void
mln_color_tab_unmap(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(mln_color_tab_parent_class)->unmap(widget);
    g_signal_handlers_disconnect_by_func(mln_window_of(widget), choose_view, widget);
}

static void
mln_color_tab_finalize(GObject *object)
{
    g_clear_weak_pointer(&MLN_COLOR_TAB(object)->wall);
    G_OBJECT_CLASS(mln_color_tab_parent_class)->finalize(object);
}

static void
mln_color_tab_class_init(MlnColorTabClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_color_tab_finalize;
    widget_class->map = mln_color_tab_map;
    widget_class->unmap = mln_color_tab_unmap;
    g_type_ensure(MLN_TYPE_COLOR_VIEW);
    g_type_ensure(MLN_TYPE_SENSOR_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "wall/color/color-tab.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnColorTab, by_eye);
    gtk_widget_class_bind_template_child(widget_class, MlnColorTab, by_sensor);
    gtk_widget_class_bind_template_child(widget_class, MlnColorTab, views);
    gtk_widget_class_bind_template_child(widget_class, MlnColorTab, eye_view);
    gtk_widget_class_bind_template_child(widget_class, MlnColorTab, sensor_view);
    gtk_widget_class_bind_template_callback(widget_class, on_toggled);
}

static void
mln_color_tab_init(MlnColorTab *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    mln_accessible_hide_while_unmapped(self->eye_view);
    mln_accessible_hide_while_unmapped(self->sensor_view);
    g_signal_connect_object(self->views, "notify::visible-child", G_CALLBACK(on_view_changed), self,
                            G_CONNECT_SWAPPED);
}

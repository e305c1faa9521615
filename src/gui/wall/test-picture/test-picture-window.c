#include "gui/wall/test-picture/test-picture-window.h"

#include <glib/gi18n.h>

#define MLN_TYPE_TEST_PICTURE_WINDOW (mln_test_picture_window_get_type())
G_DECLARE_FINAL_TYPE(MlnTestPictureWindow, mln_test_picture_window, MLN, TEST_PICTURE_WINDOW,
                     GtkWindow)

struct _MlnTestPictureWindow {
    GtkWindow parent_instance;
    MlnTestPicture picture;
    AdwToast *toast; /* weak */
};

G_DEFINE_FINAL_TYPE(MlnTestPictureWindow, mln_test_picture_window, GTK_TYPE_WINDOW)

static GtkWindow *showing; /* weak */

static void
turn(MlnTestPictureWindow *self, int step)
{
    const guint count = mln_test_picture_count();

    self->picture.pattern = (self->picture.pattern + count + step) % count;
    gtk_widget_queue_draw(gtk_window_get_child(GTK_WINDOW(self)));
}

static void
on_released(MlnTestPictureWindow *self)
{
    turn(self, 1);
}

static gboolean
on_key_pressed(MlnTestPictureWindow *self, guint key)
{
    if (key == GDK_KEY_Escape)
        gtk_window_close(GTK_WINDOW(self));
    else if (key == GDK_KEY_space || key == GDK_KEY_Right || key == GDK_KEY_Left)
        turn(self, key == GDK_KEY_Left ? -1 : 1);
    else
        return GDK_EVENT_PROPAGATE;
    return GDK_EVENT_STOP;
}

static void
mln_test_picture_window_dispose(GObject *object)
{
    MlnTestPictureWindow *self = MLN_TEST_PICTURE_WINDOW(object);

    if (self->toast != NULL)
        adw_toast_dismiss(self->toast);
    g_clear_weak_pointer(&self->toast);
    G_OBJECT_CLASS(mln_test_picture_window_parent_class)->dispose(object);
}

static void
mln_test_picture_window_class_init(MlnTestPictureWindowClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = mln_test_picture_window_dispose;
}

static void
mln_test_picture_window_init(MlnTestPictureWindow *self)
{
    GtkWidget *area = gtk_drawing_area_new();
    GtkGesture *click = gtk_gesture_click_new();
    GtkEventController *keys = gtk_event_controller_key_new();

    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), mln_test_picture_draw, &self->picture,
                                   NULL);
    gtk_widget_set_cursor_from_name(area, "none");
    g_signal_connect_swapped(click, "released", G_CALLBACK(on_released), self);
    gtk_widget_add_controller(area, GTK_EVENT_CONTROLLER(click));
    /* Before the window takes Space and the arrows for its focus. */
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    gtk_window_set_child(GTK_WINDOW(self), area);
}

/* The picture is mostly on another monitor than the user's, and without the keyboard. */
static void
offer_closing(MlnTestPictureWindow *self, MlnWindow *owner)
{
    g_set_weak_pointer(&self->toast, mln_window_toast_with_button(
                                         owner, _("The test picture is showing"), _("_Close It")));
    adw_toast_set_timeout(self->toast, 0);
    g_signal_connect_object(self->toast, "button-clicked", G_CALLBACK(gtk_window_close), self,
                            G_CONNECT_SWAPPED);
}

void
mln_test_picture_window_present(MlnWindow *owner, const MlnTestPicture *picture,
                                GdkMonitor *monitor)
{
    GdkRectangle size;

    if (showing != NULL)
        gtk_window_destroy(showing);
    gdk_monitor_get_geometry(monitor, &size);

    MlnTestPictureWindow *self =
        g_object_new(MLN_TYPE_TEST_PICTURE_WINDOW, "title", _("Test Picture"), "decorated", FALSE,
                     "default-width", size.width, "default-height", size.height, NULL);

    self->picture = *picture;
    g_set_weak_pointer(&showing, GTK_WINDOW(self));
    g_signal_connect_object(owner, "unrealize", G_CALLBACK(gtk_window_destroy), self,
                            G_CONNECT_SWAPPED);
    offer_closing(self, owner);
    gtk_window_fullscreen_on_monitor(GTK_WINDOW(self), monitor);
    gtk_window_present(GTK_WINDOW(self));
}

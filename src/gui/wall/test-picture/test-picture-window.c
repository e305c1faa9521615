#include "gui/wall/test-picture/test-picture-window.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/wall/bezel-nudge.h"

#define MLN_TYPE_TEST_PICTURE_WINDOW (mln_test_picture_window_get_type())
G_DECLARE_FINAL_TYPE(MlnTestPictureWindow, mln_test_picture_window, MLN, TEST_PICTURE_WINDOW,
                     GtkWindow)

struct _MlnTestPictureWindow {
    GtkWindow parent_instance;
    MlnTestPicture picture;
    AdwToast *toast; /* weak */
    MlnWindow *owner;
    MlnWall *wall;
    MlnSelection *displays; /* watched from the first nudge until the pattern changes */
    char *caption;
};

G_DEFINE_FINAL_TYPE(MlnTestPictureWindow, mln_test_picture_window, GTK_TYPE_WINDOW)

static GtkWindow *showing; /* weak */
static GSourceOnceFunc holder;
static gpointer holder_data;

/* Takes the text, which may be NULL. */
static void
set_caption(MlnTestPictureWindow *self, char *text)
{
    GtkWidget *area = gtk_window_get_child(GTK_WINDOW(self));

    g_free(self->caption);
    self->picture.caption = self->caption = text;
    mln_accessible_set_name(area, text != NULL ? text : _("Test Picture"));
    gtk_widget_queue_draw(area);
}

static void
show_amounts(MlnTestPictureWindow *self)
{
    GString *text = g_string_new(NULL);
    MlnSelectionValue compensation;

    for (MlnBezels bezels = 0; bezels < MLN_N_BEZELS; bezels++) {
        g_autofree char *amount = mln_wall_dup_bezel_amount(self->wall, bezels);

        g_string_append(text, text->len > 0 ? "\n" : "");
        g_string_append_printf(text, _("%s: %s"), mln_bezels_get_label(bezels),
                               amount != NULL ? amount : "?");
    }
    mln_selection_read(self->displays, "frame-compensation", &compensation);
    if (g_strcmp0(compensation.value, "off") == 0)
        g_string_append_printf(text, "\n%s", _("Frame compensation is off."));
    set_caption(self, g_string_free(text, FALSE));
}

static void
stop_watching(MlnTestPictureWindow *self)
{
    if (self->displays != NULL)
        g_signal_handlers_disconnect_by_data(self->displays, self);
    g_clear_object(&self->displays);
}

static void
nudge(MlnTestPictureWindow *self, MlnBezels bezels, int step)
{
    if (!mln_wall_has_bezels(self->wall, bezels)) {
        set_caption(self, g_strdup(_("These displays have no bezel amounts.")));
        return;
    }
    if (self->displays == NULL) {
        g_autoptr(GPtrArray) displays = mln_wall_dup_displays(self->wall);

        self->displays = mln_selection_new(displays);
        g_signal_connect_swapped(self->displays, "value-changed", G_CALLBACK(show_amounts), self);
        show_amounts(self);
    }
    mln_bezel_nudge(self->owner, self->wall, bezels, step);
}

static void
turn(MlnTestPictureWindow *self, int step)
{
    const guint count = mln_test_picture_count();

    self->picture.pattern = (self->picture.pattern + count + step) % count;
    stop_watching(self);
    set_caption(self, NULL);
}

static void
on_released(MlnTestPictureWindow *self)
{
    if (holder != NULL)
        holder(holder_data);
    else
        turn(self, 1);
}

static gboolean
on_key_pressed(MlnTestPictureWindow *self, guint key, guint code, GdkModifierType state)
{
    const gboolean shifted = (state & GDK_SHIFT_MASK) != 0;

    if (key == GDK_KEY_Escape)
        gtk_window_close(GTK_WINDOW(self));
    else if (holder != NULL &&
             (key == GDK_KEY_space || key == GDK_KEY_Return || key == GDK_KEY_KP_Enter))
        holder(holder_data);
    else if (holder != NULL)
        gtk_widget_error_bell(GTK_WIDGET(self));
    else if (shifted && (key == GDK_KEY_Right || key == GDK_KEY_Left))
        nudge(self, MLN_BEZELS_BESIDE, key == GDK_KEY_Left ? -1 : 1);
    else if (shifted && (key == GDK_KEY_Up || key == GDK_KEY_Down))
        nudge(self, MLN_BEZELS_ABOVE_AND_BELOW, key == GDK_KEY_Down ? -1 : 1);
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
    stop_watching(self);
    g_clear_object(&self->wall);
    self->picture.caption = NULL;
    g_clear_pointer(&self->caption, g_free);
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
    GtkWidget *area =
        g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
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
mln_test_picture_window_present(MlnWindow *owner, MlnWall *wall, const MlnTestPicture *picture,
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
    /* A monitor that the desktop has in portrait turns the picture by itself. */
    self->picture.upright = size.height > size.width;
    self->owner = owner;
    self->wall = g_object_ref(wall);
    set_caption(self, NULL);
    g_set_weak_pointer(&showing, GTK_WINDOW(self));
    g_signal_connect_object(owner, "unrealize", G_CALLBACK(gtk_window_destroy), self,
                            G_CONNECT_SWAPPED);
    offer_closing(self, owner);
    gtk_window_fullscreen_on_monitor(GTK_WINDOW(self), monitor);
    gtk_window_present(GTK_WINDOW(self));
}

void
mln_test_picture_window_hold_white(GSourceOnceFunc go_on, gpointer data)
{
    holder = go_on;
    holder_data = data;
    if (holder != NULL && showing != NULL) {
        MLN_TEST_PICTURE_WINDOW(showing)->picture.pattern = mln_test_picture_get_white();
        turn(MLN_TEST_PICTURE_WINDOW(showing), 0);
    }
}

gboolean
mln_test_picture_window_holds_white(void)
{
    return holder != NULL;
}

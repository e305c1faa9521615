#include "gui/common/side-panel-layout.h"

/* What the first child needs for the panel to stay beside it. */
#define MAIN_WIDTH 380
/* Its share of the height when the panel is below. */
#define MAIN_PERCENT 56

struct _MlnSidePanelLayout {
    GtkLayoutManager parent_instance;
};

G_DEFINE_FINAL_TYPE(MlnSidePanelLayout, mln_side_panel_layout, GTK_TYPE_LAYOUT_MANAGER)

static int
measure_least(GtkWidget *child, GtkOrientation orientation, int for_size)
{
    int least = 0;

    gtk_widget_measure(child, orientation, for_size, &least, NULL, NULL, NULL);
    return least;
}

/* The panel's width if it fits at the side, and otherwise 0. */
static int
get_side_width(GtkWidget *widget, int width)
{
    int first = measure_least(gtk_widget_get_first_child(widget), GTK_ORIENTATION_HORIZONTAL, -1);
    int panel = measure_least(gtk_widget_get_last_child(widget), GTK_ORIENTATION_HORIZONTAL, -1);

    return width - panel >= MAX(first, MAIN_WIDTH) ? panel : 0;
}

static GtkSizeRequestMode
get_request_mode(GtkLayoutManager *layout, GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_CONSTANT_SIZE;
}

static void
measure(GtkLayoutManager *layout, GtkWidget *widget, GtkOrientation orientation, int for_size,
        int *minimum, int *natural, int *minimum_baseline, int *natural_baseline)
{
    GtkWidget *first = gtk_widget_get_first_child(widget);
    int panel = measure_least(gtk_widget_get_last_child(widget), orientation, -1);

    /* One height that does for both arrangements, so that it does not depend on the width. */
    if (orientation == GTK_ORIENTATION_VERTICAL) {
        int narrowest = MAX(MAIN_WIDTH, measure_least(first, GTK_ORIENTATION_HORIZONTAL, -1));

        *minimum = measure_least(first, orientation, narrowest) + panel;
    } else {
        *minimum = MAX(MAX(measure_least(first, orientation, -1), MAIN_WIDTH), panel);
    }
    *natural = *minimum;
}

static void
allocate(GtkLayoutManager *layout, GtkWidget *widget, int width, int height, int baseline)
{
    GtkWidget *first = gtk_widget_get_first_child(widget);
    GtkWidget *panel = gtk_widget_get_last_child(widget);
    int side = get_side_width(widget, width);
    GtkAllocation room = {0, 0, width - side, height};
    GtkAllocation rest = {width - side, 0, side, height};

    if (side == 0) {
        int least = measure_least(first, GTK_ORIENTATION_VERTICAL, width);
        int most = height - measure_least(panel, GTK_ORIENTATION_VERTICAL, width);

        room.height = MAX(least, MIN(height * MAIN_PERCENT / 100, most));
        rest = (GtkAllocation){0, room.height, width, height - room.height};
    } else if (gtk_widget_get_direction(widget) == GTK_TEXT_DIR_RTL) {
        room.x = side;
        rest.x = 0;
    }
    gtk_widget_size_allocate(first, &room, -1);
    gtk_widget_size_allocate(panel, &rest, -1);
}

static void
mln_side_panel_layout_class_init(MlnSidePanelLayoutClass *klass)
{
    GtkLayoutManagerClass *layout_class = GTK_LAYOUT_MANAGER_CLASS(klass);

    layout_class->get_request_mode = get_request_mode;
    layout_class->measure = measure;
    layout_class->allocate = allocate;
}

static void
mln_side_panel_layout_init(MlnSidePanelLayout *self)
{
}

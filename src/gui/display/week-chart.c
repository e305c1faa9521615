#include "gui/display/week-chart.h"

#include <string.h>

#include "base/weekdays.h"
#include "gui/common/accessible.h"

#define ROW_HEIGHT 22
#define BAR_HEIGHT 17
#define BAR_RADIUS 4
#define DAY_WIDTH 48
#define HOURS_PER_MARK 3
#define QUIET_ALPHA 0.18F
#define LABEL_MARGIN 3
#define LABEL_WIDTH_MIN 8
#define TRACK_ALPHA 0.07F
#define TEXT_ALPHA 0.6F

struct _MlnWeekChart {
    GtkWidget parent_instance;
    GArray *bars;
};

G_DEFINE_FINAL_TYPE(MlnWeekChart, mln_week_chart, GTK_TYPE_WIDGET)

static float
get_x(GtkWidget *widget, int minute)
{
    return DAY_WIDTH +
           (float)(gtk_widget_get_width(widget) - DAY_WIDTH) * (float)minute / MLN_MINUTES_PER_DAY;
}

/* `align` is the part of the text's width that lies left of x. `room` is in pixels, or -1. */
static void
draw_text(GtkWidget *widget, GtkSnapshot *snapshot, const char *text, graphene_point_t at,
          float align, int room, const GdkRGBA *color)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, text);
    int width, height;

    pango_layout_set_width(layout, room * PANGO_SCALE);
    pango_layout_set_ellipsize(layout, room > 0 ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pango_layout_get_pixel_size(layout, &width, &height);
    at.x -= align * (float)width;
    at.y += (float)(BAR_HEIGHT - height) / 2;
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &at);
    gtk_snapshot_append_layout(snapshot, layout, color);
    gtk_snapshot_restore(snapshot);
}

static graphene_rect_t
draw_bar(GtkWidget *widget, GtkSnapshot *snapshot, int day, int from, int to, const GdkRGBA *color)
{
    graphene_rect_t bar = GRAPHENE_RECT_INIT(get_x(widget, from), (float)(day + 1) * ROW_HEIGHT,
                                             get_x(widget, to) - get_x(widget, from), BAR_HEIGHT);
    GskRoundedRect outline;

    gsk_rounded_rect_init_from_rect(&outline, &bar, BAR_RADIUS);
    gtk_snapshot_push_rounded_clip(snapshot, &outline);
    gtk_snapshot_append_color(snapshot, color, &bar);
    gtk_snapshot_pop(snapshot);
    return bar;
}

static void
draw_grid(GtkWidget *widget, GtkSnapshot *snapshot)
{
    GdkRGBA text, track;

    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &text);
    track = text;
    track.alpha = TRACK_ALPHA;
    text.alpha *= TEXT_ALPHA;
    for (int day = 0; day < MLN_N_WEEKDAYS; day++) {
        g_autofree char *name = mln_weekday_dup_brief(day);
        graphene_rect_t bar = draw_bar(widget, snapshot, day, 0, MLN_MINUTES_PER_DAY, &track);

        draw_text(widget, snapshot, name, GRAPHENE_POINT_INIT(0, bar.origin.y), 0, -1, &text);
    }
    for (int hour = HOURS_PER_MARK; hour < 24; hour += HOURS_PER_MARK) {
        g_autofree char *label = g_strdup_printf("%02d:00", hour);
        float x = get_x(widget, hour * 60);

        draw_text(widget, snapshot, label, GRAPHENE_POINT_INIT(x, 0), 0.5F, -1, &text);
        gtk_snapshot_append_color(
            snapshot, &track, &GRAPHENE_RECT_INIT(x, BAR_HEIGHT, 1, MLN_N_WEEKDAYS * ROW_HEIGHT));
    }
}

static void
draw_labeled_bar(GtkWidget *widget, GtkSnapshot *snapshot, const MlnWeekBar *bar)
{
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    GdkRGBA fill, ink;

    if (bar->quiet) {
        gtk_style_context_get_color(style, &ink);
        fill = ink;
        fill.alpha = QUIET_ALPHA;
    } else {
        gtk_style_context_lookup_color(style, "accent_bg_color", &fill);
        gtk_style_context_lookup_color(style, "accent_fg_color", &ink);
    }

    const graphene_rect_t box = draw_bar(widget, snapshot, bar->day, bar->from, bar->to, &fill);
    const int room = MAX((int)box.size.width - 2 * LABEL_MARGIN, LABEL_WIDTH_MIN);

    /* A single letter may overhang a short bar. */
    if (bar->label != NULL && (room > 2 * LABEL_WIDTH_MIN || strlen(bar->label) == 1))
        draw_text(widget, snapshot, bar->label,
                  GRAPHENE_POINT_INIT(box.origin.x + box.size.width / 2, box.origin.y), 0.5F, room,
                  &ink);
}

static void
mln_week_chart_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const GArray *bars = MLN_WEEK_CHART(widget)->bars;

    draw_grid(widget, snapshot);
    for (guint i = 0; i < bars->len; i++)
        draw_labeled_bar(widget, snapshot, &g_array_index(bars, MlnWeekBar, i));
}

static void
mln_week_chart_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                       int *natural, int *minimum_baseline, int *natural_baseline)
{
    *minimum = *natural =
        orientation == GTK_ORIENTATION_VERTICAL ? (MLN_N_WEEKDAYS + 1) * ROW_HEIGHT : 2 * DAY_WIDTH;
}

static void
mln_week_chart_finalize(GObject *object)
{
    g_array_unref(MLN_WEEK_CHART(object)->bars);
    G_OBJECT_CLASS(mln_week_chart_parent_class)->finalize(object);
}

static void
mln_week_chart_class_init(MlnWeekChartClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_week_chart_finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = mln_week_chart_snapshot;
    GTK_WIDGET_CLASS(klass)->measure = mln_week_chart_measure;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
clear_bar(gpointer bar)
{
    g_free((char *)((MlnWeekBar *)bar)->label);
}

static void
mln_week_chart_init(MlnWeekChart *self)
{
    self->bars = g_array_new(FALSE, FALSE, sizeof(MlnWeekBar));
    g_array_set_clear_func(self->bars, clear_bar);
    gtk_widget_add_css_class(GTK_WIDGET(self), "week");
    gtk_widget_add_css_class(GTK_WIDGET(self), "caption");
}

MlnWeekChart *
mln_week_chart_new(const char *name)
{
    MlnWeekChart *self = g_object_new(MLN_TYPE_WEEK_CHART, NULL);

    mln_accessible_set_name(self, name);
    return self;
}

void
mln_week_chart_clear(MlnWeekChart *self)
{
    g_array_set_size(self->bars, 0);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void
mln_week_chart_add(MlnWeekChart *self, const MlnWeekBar *bar)
{
    MlnWeekBar copy = *bar;

    copy.label = g_strdup(bar->label);
    g_array_append_val(self->bars, copy);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

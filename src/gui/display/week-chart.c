#include "gui/display/week-chart.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/display/weekdays.h"

#define ROW_HEIGHT 22
#define BAR_HEIGHT 17
#define BAR_RADIUS 4
#define DAY_WIDTH 48
#define HOURS_PER_MARK 3
#define MARKER_MINUTES 30 /* the length drawn for a schedule that has only one of its times */
#define TRACK_ALPHA 0.07F
#define TEXT_ALPHA 0.6F

struct _MlnWeekChart {
    GtkWidget parent_instance;
    MlnSelection *selection;
    guint n_pages;
};

G_DEFINE_FINAL_TYPE(MlnWeekChart, mln_week_chart, GTK_TYPE_WIDGET)

static float
get_x(GtkWidget *widget, int minute)
{
    return DAY_WIDTH +
           (float)(gtk_widget_get_width(widget) - DAY_WIDTH) * (float)minute / MLN_MINUTES_PER_DAY;
}

/* `align` is the part of the text's width that lies left of x. */
static void
draw_text(GtkWidget *widget, GtkSnapshot *snapshot, const char *text, graphene_point_t at,
          float align, const GdkRGBA *color)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, text);
    int width, height;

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

        draw_text(widget, snapshot, name, GRAPHENE_POINT_INIT(0, bar.origin.y), 0, &text);
    }
    for (int hour = HOURS_PER_MARK; hour < 24; hour += HOURS_PER_MARK) {
        g_autofree char *label = g_strdup_printf("%02d:00", hour);
        float x = get_x(widget, hour * 60);

        draw_text(widget, snapshot, label, GRAPHENE_POINT_INIT(x, 0), 0.5F, &text);
        gtk_snapshot_append_color(
            snapshot, &track, &GRAPHENE_RECT_INIT(x, BAR_HEIGHT, 1, MLN_N_WEEKDAYS * ROW_HEIGHT));
    }
}

static void
draw_schedule(GtkWidget *widget, GtkSnapshot *snapshot, const MlnPowerSchedule *schedule,
              guint page)
{
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    g_autofree char *number = g_strdup_printf("%u", page);
    int from = schedule->on >= 0 ? schedule->on : MAX(schedule->off - MARKER_MINUTES, 0);
    int to = schedule->off >= 0 ? schedule->off : MIN(from + MARKER_MINUTES, MLN_MINUTES_PER_DAY);
    GdkRGBA fill, ink;

    gtk_style_context_lookup_color(style, "accent_bg_color", &fill);
    gtk_style_context_lookup_color(style, "accent_fg_color", &ink);
    for (int day = 0; day < MLN_N_WEEKDAYS; day++) {
        graphene_rect_t bar;

        if (!(schedule->days & (1U << day)))
            continue;
        bar = draw_bar(widget, snapshot, day, from, to < from ? MLN_MINUTES_PER_DAY : to, &fill);
        draw_text(widget, snapshot, number,
                  GRAPHENE_POINT_INIT(bar.origin.x + bar.size.width / 2, bar.origin.y), 0.5F, &ink);
        if (to < from)
            draw_bar(widget, snapshot, (day + 1) % MLN_N_WEEKDAYS, 0, to, &fill);
    }
}

static void
mln_week_chart_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MlnWeekChart *self = MLN_WEEK_CHART(widget);

    draw_grid(widget, snapshot);
    for (guint page = 1; page <= self->n_pages; page++) {
        MlnPowerSchedule schedule;

        mln_power_schedule_read(&schedule, self->selection, page);
        if (schedule.known && schedule.enabled && (schedule.on >= 0 || schedule.off >= 0))
            draw_schedule(widget, snapshot, &schedule, page);
    }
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
    g_clear_object(&MLN_WEEK_CHART(object)->selection);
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
mln_week_chart_init(MlnWeekChart *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "week");
    gtk_widget_add_css_class(GTK_WIDGET(self), "caption");
    mln_accessible_set_name(self, _("Chart of the week’s schedules"));
}

GtkWidget *
mln_week_chart_new(MlnSelection *selection, guint n_pages)
{
    MlnWeekChart *self = g_object_new(MLN_TYPE_WEEK_CHART, NULL);

    self->selection = g_object_ref(selection);
    self->n_pages = n_pages;
    g_signal_connect_object(selection, "value-changed", G_CALLBACK(gtk_widget_queue_draw), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

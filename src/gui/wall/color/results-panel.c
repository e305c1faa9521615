#include "gui/wall/color/results-panel.h"

#include <glib/gi18n.h>

#include "gui/backups/backup-store.h"
#include "gui/wall/color/tint-map.h"
#include "jobs/calibration/light-text.h"
#include "jobs/calibration/wall-target.h"
#include "protocol/field.h"

struct _MlnResultsPanel {
    GtkBox parent_instance;
    GtkLabel *heading, *introduction;
    GtkWidget *wall_card, *after_box;
    MlnTintMap *before_map, *after_map;
    GtkLabel *before_spread, *after_spread, *target;
    GtkLabel *problems_heading, *problems;
    GtkLabel *tile_heading, *tile_text;
};

G_DEFINE_FINAL_TYPE(MlnResultsPanel, mln_results_panel, GTK_TYPE_BOX)

static void G_GNUC_PRINTF(2, 3) add_line(GString *text, const char *format, ...)
{
    va_list arguments;

    if (text->len > 0)
        g_string_append_c(text, '\n');
    va_start(arguments, format);
    g_string_append_vprintf(text, format, arguments);
    va_end(arguments);
}

static void
add_light(GString *text, const char *label, MlnXyz light)
{
    g_autofree char *words = mln_light_describe(light);

    add_line(text, _("%s: %s"), label, words);
}

/* An empty text hides the label, and its heading if it has one. */
static void
show_text(GtkLabel *heading, GtkLabel *label, const GString *text)
{
    gtk_label_set_label(label, text->str);
    gtk_widget_set_visible(GTK_WIDGET(label), text->len > 0);
    if (heading != NULL)
        gtk_widget_set_visible(GTK_WIDGET(heading), text->len > 0);
}

/* Gives the number of tiles that have such a reading. One that was not adjusted still counts in the
 * spread afterwards, as it was measured. */
static guint
show_spread(GtkLabel *label, const MlnTileFigures *figures, guint n_tiles, gboolean after)
{
    g_autofree MlnXyz *lights = g_new(MlnXyz, n_tiles);
    guint count = 0;
    guint n_read = 0;
    double color = 0;
    double luminance = 0;

    for (const MlnTileFigures *tile = figures; tile < figures + n_tiles; tile++) {
        if (tile->has_before)
            lights[count++] = after && tile->has_after ? tile->after : tile->before;
        n_read += (after ? tile->has_after : tile->has_before) ? 1 : 0;
    }
    mln_lights_get_spread(lights, count, &color, &luminance);

    g_autofree char *spread = mln_spread_describe(color, luminance);
    /* Translators: %s is like "0.0012 in u′v′ and 1.4% in luminance". */
    g_autofree char *text = count > 1 ? g_strdup_printf(_("Within %s"), spread) : NULL;

    gtk_label_set_label(label, text != NULL ? text : "");
    return n_read;
}

static void
show_heading(MlnResultsPanel *self, MlnCalibrationSession *session,
             const MlnCalibrationRecord *record)
{
    const gboolean has_run = mln_calibration_session_get_run(session) != NULL;
    g_autofree char *date = record != NULL ? mln_backup_store_describe_time(record->date) : NULL;
    g_autofree char *dated = date != NULL ? g_strdup_printf(_("Calibrated on %s"), date) : NULL;
    const char *text = dated != NULL ? dated : _("Not calibrated");

    if (mln_calibration_session_is_running(session))
        text = mln_calibration_session_only_measures(session) ? _("Measuring") : _("Calibrating");
    else if (has_run && mln_calibration_session_is_cancelled(session))
        text = _("Cancelled");
    else if (has_run && mln_calibration_session_only_measures(session))
        text = _("Just measured");
    gtk_label_set_label(self->heading, text);
}

static void
show_target(MlnResultsPanel *self, MlnCalibration *run, const MlnCalibrationRecord *record)
{
    g_autoptr(GString) text = g_string_new(NULL);
    MlnXyz reference;

    if (run != NULL && mln_calibration_get_reference(run, &reference))
        add_light(text, mln_calibration_has_target(run) ? _("Target") : _("Mean"), reference);
    else if (record != NULL)
        add_light(text, _("Target"), record->target);
    if (run != NULL && mln_calibration_get_target_note(run) != NULL)
        add_line(text, "%s", mln_calibration_get_target_note(run));
    show_text(NULL, self->target, text);
}

static void
show_tile(MlnResultsPanel *self, MlnCalibration *run, MlnDisplay *display)
{
    const MlnTileFigures figures = mln_tile_figures_get(run, display);
    const MlnTileResult *result = run != NULL ? mln_calibration_find_tile(run, display) : NULL;
    g_autoptr(GString) text = g_string_new(NULL);

    if (figures.has_before)
        add_light(text, figures.has_after ? _("Before") : _("Measured"), figures.before);
    if (figures.has_after)
        add_light(text, _("After"), figures.after);
    for (guint i = 0; result != NULL && i < mln_values_get_size(result->switched_off); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(display, mln_values_get_name_at(result->switched_off, i));
        g_autofree char *label = setting != NULL ? mln_field_dup_label(setting->field) : NULL;

        if (label != NULL)
            add_line(text, _("“%s” stays off, as it would undo the match."), label);
    }
    gtk_label_set_label(self->tile_heading, display != NULL ? mln_display_get_name(display) : "");
    show_text(self->tile_heading, self->tile_text, text);
}

/* Tiles with the same problem share a line: a lost instrument or a dimmed wall affects them all. */
static guint
show_problems(MlnResultsPanel *self, MlnWall *wall, const MlnTileFigures *figures)
{
    g_autoptr(GHashTable) told = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GString) text = g_string_new(NULL);
    const guint n_tiles = mln_wall_get_n_tiles(wall);
    guint count = 0;

    for (guint i = 0; i < n_tiles; i++) {
        if (figures[i].problem == NULL || !g_hash_table_add(told, (gpointer)figures[i].problem))
            continue;

        g_autoptr(GString) names = g_string_new(NULL);

        for (guint j = i; j < n_tiles; j++) {
            if (g_strcmp0(figures[j].problem, figures[i].problem) != 0)
                continue;
            g_string_append_printf(names, "%s%s", j > i ? ", " : "",
                                   mln_display_get_name(mln_wall_get_tile(wall, j)));
            count++;
        }
        add_line(text, _("%s: %s"), names->str, figures[i].problem);
    }
    show_text(self->problems_heading, self->problems, text);
    return count;
}

guint
mln_results_panel_show(MlnResultsPanel *self, MlnWall *wall, MlnDisplay *selected)
{
    MlnCalibrationSession *session = mln_wall_get_calibration_session(wall);
    MlnCalibration *run = mln_calibration_session_get_run(session);
    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);
    const MlnCalibrationRecord *record = mln_displays_find_calibration(displays);
    const guint n_tiles = mln_wall_get_n_tiles(wall);
    g_autofree MlnTileFigures *figures = g_new(MlnTileFigures, n_tiles);

    for (guint i = 0; i < n_tiles; i++)
        figures[i] = mln_tile_figures_get(run, mln_wall_get_tile(wall, i));

    const gboolean any = show_spread(self->before_spread, figures, n_tiles, FALSE) > 0;

    gtk_widget_set_visible(GTK_WIDGET(self->introduction), !any);
    gtk_widget_set_visible(self->wall_card, any);
    gtk_widget_set_visible(self->after_box,
                           show_spread(self->after_spread, figures, n_tiles, TRUE) > 0);
    mln_tint_map_show(self->before_map, wall, figures, FALSE);
    mln_tint_map_show(self->after_map, wall, figures, TRUE);
    show_heading(self, session, record);
    show_target(self, run, record);
    show_tile(self, run, selected);
    return show_problems(self, wall, figures);
}

static void
mln_results_panel_class_init(MlnResultsPanelClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(MLN_TYPE_TINT_MAP);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "wall/color/results-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, heading);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, introduction);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, wall_card);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, after_box);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, before_map);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, after_map);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, before_spread);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, after_spread);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, target);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, problems_heading);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, problems);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, tile_heading);
    gtk_widget_class_bind_template_child(widget_class, MlnResultsPanel, tile_text);
}

static void
mln_results_panel_init(MlnResultsPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

#include "gui/wall/color/sensor-view.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/common/form-dialog.h"
#include "gui/wall/color/calibration-form.h"
#include "gui/wall/color/results-panel.h"
#include "gui/wall/color/tile-figures.h"

struct _MlnSensorView {
    MlnWallView parent_instance;
    MlnResultsPanel *results;
    GtkWidget *foot, *idle_buttons, *run_buttons, *picture, *go_on;

    MlnCalibrationSession *session; /* the wall's, or NULL */
    gboolean was_running, was_asking;
};

G_DEFINE_FINAL_TYPE(MlnSensorView, mln_sensor_view, MLN_TYPE_WALL_VIEW)

static MlnDisplay *
get_current(MlnCalibrationSession *session)
{
    MlnCalibration *run = mln_calibration_session_get_run(session);

    return run != NULL ? mln_calibration_get_current(run) : NULL;
}

static void
describe(gpointer data, guint index, MlnTileInfo *look)
{
    MlnWall *wall = mln_wall_view_get_wall(data);
    MlnDisplay *display = mln_wall_get_tile(wall, index);
    MlnCalibrationSession *session = mln_wall_get_calibration_session(wall);
    const MlnPrompt *prompt = mln_calibration_session_get_prompt(session);
    const MlnTileFigures figures =
        mln_tile_figures_get(mln_calibration_session_get_run(session), display);

    look->corner = g_strdup(mln_display_get_name(display));
    mln_tile_figures_describe(&figures, look);
    if (display != get_current(session))
        return;
    g_clear_pointer(&look->short_status, g_free);
    g_free(look->status);
    look->mark = MLN_TILE_STATUS_NONE;
    look->status = g_strdup(prompt == NULL                            ? _("Hold still")
                            : prompt->kind == MLN_PROMPT_PLACE_SENSOR ? _("Sensor here")
                                                                      : _("Next"));
}

static void
set_style(GtkWidget *widget, const char *style, gboolean on)
{
    if (on)
        gtk_widget_add_css_class(widget, style);
    else
        gtk_widget_remove_css_class(widget, style);
}

static void
highlight_current(MlnSensorView *self, MlnWall *wall)
{
    GtkWidget *grid = GTK_WIDGET(mln_wall_view_get_grid(MLN_WALL_VIEW(self)));
    MlnDisplay *current = get_current(self->session);
    const gboolean asking = mln_calibration_session_get_prompt(self->session) != NULL;
    guint index = 0;

    for (GtkWidget *tile = gtk_widget_get_first_child(grid); tile != NULL;
         tile = gtk_widget_get_next_sibling(tile)) {
        if (!MLN_IS_TILE(tile))
            continue;

        const gboolean is_current = current != NULL && mln_wall_get_tile(wall, index++) == current;

        set_style(tile, "wanted", is_current && asking);
        set_style(tile, "reading", is_current && !asking);
    }
}

static char *
dup_progress(MlnCalibrationSession *session)
{
    MlnCalibration *run = mln_calibration_session_get_run(session);
    MlnDisplay *current = get_current(session);

    if (mln_calibration_session_is_cancelled(session))
        return g_strdup(_("Putting the tile back…"));
    if (run == NULL)
        return g_strdup(_("Looking for the colorimeter…"));
    if (mln_calibration_get_phase(run) == MLN_CALIBRATION_PREPARING)
        return g_strdup(mln_calibration_session_only_measures(session)
                            ? _("Reading the tiles…")
                            : _("Backing up the tiles’ color and light…"));
    if (current == NULL)
        return g_strdup(_("Finishing…"));
    return g_strdup_printf(mln_calibration_get_phase(run) == MLN_CALIBRATION_ADJUSTING
                               ? _("Adjusting %s. Hold the sensor still.")
                               : _("Measuring %s. Hold the sensor still."),
                           mln_display_get_name(current));
}

static void
guide(MlnSensorView *self)
{
    const MlnPrompt *prompt = mln_calibration_session_get_prompt(self->session);
    /* Translators: %s is a request, such as “Place the sensor flat on the middle of Lobby 1.” */
    g_autofree char *text = prompt != NULL
                                ? g_strdup_printf(_("%s Then press Space."), prompt->text)
                                : dup_progress(self->session);

    mln_wall_view_advise(MLN_WALL_VIEW(self),
                         prompt == NULL                        ? MLN_TILE_STATUS_PENDING
                         : prompt->problem != MLN_PROBLEM_NONE ? MLN_TILE_STATUS_WARNING
                                                               : MLN_TILE_STATUS_NONE,
                         text);
}

static void
conclude(MlnSensorView *self, const GPtrArray *displays, guint n_problems)
{
    MlnWallView *view = MLN_WALL_VIEW(self);
    MlnCalibration *run = mln_calibration_session_get_run(self->session);
    guint n_matched = 0;

    for (guint i = 0; i < displays->len; i++)
        n_matched += mln_tile_figures_get(run, displays->pdata[i]).state == MLN_FIGURES_MATCHED;

    g_autofree char *attention = g_strdup_printf(
        ngettext("%u tile needs attention.", "%u tiles need attention.", n_problems), n_problems);

    if (n_problems > 0)
        mln_wall_view_advise(view, MLN_TILE_STATUS_WARNING, attention);
    else if (n_matched > 0 && n_matched == displays->len)
        mln_wall_view_advise(view, MLN_TILE_STATUS_GOOD, _("Every tile is matched."));
    else if (n_matched > 0 && run != NULL && mln_calibration_session_is_cancelled(self->session))
        mln_wall_view_advise(
            view, MLN_TILE_STATUS_WARNING,
            _("Only some tiles were adjusted. “Undo Calibration” puts them back."));
    else
        mln_wall_view_advise(view, MLN_TILE_STATUS_NONE,
                             run != NULL || n_matched > 0
                                 ? _("Each tile shows how far it is off in color and in luminance.")
                                 : _("Let the wall warm up, and plug in a colorimeter."));
}

static void
follow_session(MlnSensorView *self, MlnCalibrationSession *session)
{
    if (session == self->session)
        return;
    if (self->session != NULL)
        g_signal_handlers_disconnect_by_data(self->session, self);
    g_set_object(&self->session, session);
    if (session != NULL)
        g_signal_connect_swapped(session, "changed", G_CALLBACK(mln_wall_view_queue_update), self);
}

/* The installer is at the wall, and does not look before pressing Space. So the focus never falls
 * on Cancel, or at the end on a button that would start over. */
static void
update_buttons(MlnSensorView *self, const GPtrArray *displays)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const MlnPrompt *prompt = mln_calibration_session_get_prompt(self->session);
    const gboolean running = mln_calibration_session_is_running(self->session);
    const gboolean asking = prompt != NULL;

    if (running != self->was_running ||
        (self->was_asking && !asking && gtk_widget_get_focus_child(self->foot) != NULL))
        gtk_widget_grab_focus(GTK_WIDGET(mln_wall_view_get_grid(MLN_WALL_VIEW(self))));
    self->was_running = running;
    self->was_asking = asking;
    gtk_widget_set_visible(self->idle_buttons, !running);
    gtk_widget_set_visible(self->run_buttons, running);
    gtk_widget_set_visible(self->go_on, running);
    gtk_widget_set_visible(self->picture,
                           !running || (asking && (prompt->kind == MLN_PROMPT_SHOW_WHITE ||
                                                   prompt->problem == MLN_PROBLEM_NO_WHITE)));
    gtk_widget_action_set_enabled(widget, "sensor.measure", !running && displays->len > 0);
    gtk_widget_action_set_enabled(widget, "sensor.calibrate", !running && displays->len > 0);
    gtk_widget_action_set_enabled(widget, "sensor.undo",
                                  !running && mln_displays_find_calibration(displays) != NULL);
    gtk_widget_action_set_enabled(widget, "sensor.continue", asking);
    gtk_widget_action_set_enabled(widget, "sensor.skip", asking);
    gtk_widget_action_set_enabled(widget, "sensor.cancel", running);
    set_style(widget, "guiding", running);
}

static void
update(MlnWallView *view)
{
    MlnSensorView *self = MLN_SENSOR_VIEW(view);
    MlnWall *wall = mln_wall_view_get_wall(view);
    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);

    follow_session(self, mln_wall_get_calibration_session(wall));

    MlnDisplay *current = get_current(self->session);
    const guint n_problems = mln_results_panel_show(
        self->results, wall, current != NULL ? current : mln_wall_view_get_display(view));

    highlight_current(self, wall);
    update_buttons(self, displays);
    if (mln_calibration_session_is_running(self->session))
        guide(self);
    else
        conclude(self, displays, n_problems);
}

static void
leave(MlnWallView *view)
{
    MlnSensorView *self = MLN_SENSOR_VIEW(view);

    if (mln_calibration_session_is_running(self->session) &&
        !mln_calibration_session_is_cancelled(self->session) &&
        mln_form_check_in_site(mln_window_of(self), mln_wall_view_get_wall(view), NULL))
        mln_window_toast(mln_window_of(self),
                         _("The sensor is waiting under the wall’s Color tab"));
    follow_session(self, NULL);
    self->was_running = self->was_asking = FALSE;
}

static void
on_undo_answered(gboolean agreed, gpointer data)
{
    MlnWall *wall = agreed ? mln_wall_view_get_wall(data) : NULL;

    if (wall == NULL)
        return;

    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);
    GError *error = NULL;
    MlnJob *job = mln_undo_calibration_job_new(displays, &error);

    mln_wall_forget_calibration_session(wall);
    mln_wall_view_run(data, job, error);
    mln_wall_view_queue_update(data);
}

static void
run_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    MlnSensorView *self = MLN_SENSOR_VIEW(widget);
    MlnWall *wall = mln_wall_view_get_wall(MLN_WALL_VIEW(self));
    g_autoptr(GPtrArray) displays = wall != NULL ? mln_wall_dup_displays(wall) : NULL;

    if (g_str_equal(action, "sensor.measure") || g_str_equal(action, "sensor.calibrate")) {
        if (displays != NULL && displays->len > 0)
            mln_calibration_form_present(MLN_WALL_VIEW(self),
                                         g_str_equal(action, "sensor.measure"));
    } else if (g_str_equal(action, "sensor.undo")) {
        mln_confirm(GTK_WINDOW(mln_window_of(self)), _("Undo the Calibration?"),
                    _("Each tile that the latest calibration adjusted gets its former settings "
                      "back. To match the wall again, calibrate it anew."),
                    _("_Put Back"), on_undo_answered, self);
    } else if (self->session != NULL && g_str_equal(action, "sensor.cancel")) {
        mln_calibration_session_cancel(self->session);
    } else if (self->session != NULL) {
        mln_calibration_session_answer(
            self->session, g_str_equal(action, "sensor.skip") ? MLN_ANSWER_SKIP : MLN_ANSWER_DONE);
    }
}

static gboolean
on_key_pressed(MlnSensorView *self, guint key)
{
    if (!mln_calibration_session_is_running(self->session) ||
        (key != GDK_KEY_space && key != GDK_KEY_Return && key != GDK_KEY_KP_Enter))
        return GDK_EVENT_PROPAGATE;
    mln_calibration_session_answer(self->session, MLN_ANSWER_DONE);
    return GDK_EVENT_STOP;
}

/* Or else Space would open the dialog again. */
static void
on_picture_clicked(MlnSensorView *self)
{
    if (mln_calibration_session_is_running(self->session))
        gtk_widget_grab_focus(GTK_WIDGET(mln_wall_view_get_grid(MLN_WALL_VIEW(self))));
}

static void
mln_sensor_view_class_init(MlnSensorViewClass *klass)
{
    static const char *const actions[] = {"sensor.measure",  "sensor.calibrate", "sensor.undo",
                                          "sensor.continue", "sensor.skip",      "sensor.cancel"};
    static const char *const names[] = {"red-gain",   "green-gain",        "blue-gain", "backlight",
                                        "brightness", "color-temperature", "serial",    NULL};
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    MlnWallViewClass *view_class = MLN_WALL_VIEW_CLASS(klass);

    view_class->names = names;
    view_class->describe = describe;
    view_class->update = update;
    view_class->leave = leave;
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i], NULL, run_action);
    g_type_ensure(MLN_TYPE_RESULTS_PANEL);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "wall/color/sensor-view.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnSensorView, results);
    gtk_widget_class_bind_template_child(widget_class, MlnSensorView, foot);
    gtk_widget_class_bind_template_child(widget_class, MlnSensorView, idle_buttons);
    gtk_widget_class_bind_template_child(widget_class, MlnSensorView, run_buttons);
    gtk_widget_class_bind_template_child(widget_class, MlnSensorView, picture);
    gtk_widget_class_bind_template_child(widget_class, MlnSensorView, go_on);
}

static void
mln_sensor_view_init(MlnSensorView *self)
{
    GtkEventController *keys = gtk_event_controller_key_new();

    gtk_widget_init_template(GTK_WIDGET(self));
    mln_wall_view_fill(MLN_WALL_VIEW(self), GTK_WIDGET(self->results), self->foot);
    g_signal_connect_swapped(self->picture, "clicked", G_CALLBACK(on_picture_clicked), self);
    /* Before the tile that has the focus takes them. */
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), self);
    gtk_widget_add_controller(GTK_WIDGET(mln_wall_view_get_grid(MLN_WALL_VIEW(self))), keys);
}

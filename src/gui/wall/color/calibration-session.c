#include "gui/wall/color/calibration-session.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "gui/backups/backup-store.h"
#include "gui/common/dialogs.h"
#include "gui/common/form-dialog.h"
#include "gui/jobs/job-runner.h"
#include "gui/site/file-actions.h"
#include "gui/wall/test-picture/test-picture-window.h"
#include "link/sensor/spotread.h"

/* On a wall, its latest session; on the window, the one that is running. */
#define SESSION_KEY "mln-calibration-session"

struct _MlnCalibrationSession {
    GObject parent_instance;
    MlnCalibrationOptions options;
    MlnCalibration *run;
    gboolean cancelled;

    /* While it runs. The work holds the window. */
    GTask *work;
    MlnWall *wall;
    MlnSite *site;
    GPtrArray *displays;
    MlnSensor *sensor;
};

G_DEFINE_FINAL_TYPE(MlnCalibrationSession, mln_calibration_session, G_TYPE_OBJECT)

static guint changed_signal;

static MlnWindow *
get_window(MlnCalibrationSession *self)
{
    return g_task_get_source_object(self->work);
}

static void
changed(MlnCalibrationSession *self)
{
    g_signal_emit(self, changed_signal, 0);
}

static void
on_closed(GObject *sensor, GAsyncResult *result, gpointer data)
{
    g_autoptr(MlnCalibrationSession) self = data;

    mln_sensor_close_finish(MLN_SENSOR(sensor), result, NULL);
    mln_test_picture_window_hold_white(NULL, NULL);
    g_object_set_data(G_OBJECT(get_window(self)), SESSION_KEY, NULL);
    g_signal_handlers_disconnect_by_data(self->site, self);
    g_clear_object(&self->options.like);
    g_clear_pointer(&self->displays, g_ptr_array_unref);
    g_clear_object(&self->sensor);
    g_clear_object(&self->site);
    g_clear_object(&self->wall);
    g_clear_object(&self->work);
    changed(self);
}

static void
on_job_finished(GObject *window, GAsyncResult *result, gpointer data)
{
    MlnCalibrationSession *self = data;

    /* Each tile has its own error. A run that never began was declined at a question. */
    mln_window_run_job_finish(MLN_WINDOW(window), result, NULL);
    if (mln_calibration_get_backup_path(self->run) != NULL && !self->options.measure_only)
        mln_backup_store_rescan(mln_window_get_backup_store(MLN_WINDOW(window)));
    if (mln_calibration_get_phase(self->run) != MLN_CALIBRATION_ENDED)
        g_clear_object(&self->run);
    mln_sensor_close_async(self->sensor, on_closed, self);
}

static void
go_on(gpointer self)
{
    mln_calibration_session_answer(self, MLN_ANSWER_DONE);
}

/* From then on, a picture that changed would spoil the readings. */
static void
on_prompt(MlnCalibrationSession *self)
{
    const MlnPrompt *prompt = mln_calibration_session_get_prompt(self);

    if (prompt != NULL && prompt->kind == MLN_PROMPT_SHOW_WHITE)
        mln_test_picture_window_hold_white(go_on, self);
}

static MlnJob *
new_job(MlnCalibrationSession *self, GError **error)
{
    MlnWindow *window = get_window(self);
    MlnCalibrationOptions options = self->options;

    for (guint i = 0; i < self->displays->len; i++) {
        if (!mln_form_check_in_site(window, self->displays->pdata[i], error))
            return NULL;
    }
    if (!mln_form_check_in_site(window, options.like, error))
        return NULL;
    options.backup_folder = mln_backup_store_get_folder(mln_window_get_backup_store(window));
    return mln_calibration_job_new(self->displays, self->sensor, &options, error);
}

static void
on_opened(GObject *sensor, GAsyncResult *result, gpointer data)
{
    MlnCalibrationSession *self = data;
    GCancellable *cancellable = g_task_get_cancellable(self->work);
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnJob) job =
        mln_sensor_open_finish(self->sensor, result, &error) ? new_job(self, &error) : NULL;

    if (job == NULL) {
        if (!g_cancellable_is_cancelled(cancellable))
            mln_alert(GTK_WINDOW(get_window(self)), _("Cannot Measure"), error->message);
        mln_sensor_close_async(self->sensor, on_closed, self);
        return;
    }
    self->run = g_object_ref(mln_calibration_job_get_run(job));
    g_signal_connect_object(self->run, "changed", G_CALLBACK(changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->run, "prompt", G_CALLBACK(on_prompt), self, G_CONNECT_SWAPPED);
    mln_window_run_job_async(get_window(self), job, MLN_RUN_QUIETLY, cancellable, on_job_finished,
                             self);
    changed(self);
}

/* Without its wall, nobody could answer it. */
static void
on_site_changed(MlnCalibrationSession *self)
{
    if (mln_site_find_wall(self->site, mln_wall_get_name(self->wall)) != self->wall)
        mln_calibration_session_cancel(self);
}

static void
on_cancelled(MlnCalibrationSession *self)
{
    self->cancelled = TRUE;
    changed(self);
}

gboolean
mln_calibration_session_start(MlnWindow *window, MlnWall *wall, const GPtrArray *displays,
                              MlnCalibrationOptions options, MlnSensorOptions sensor_options,
                              GError **error)
{
    const MlnCalibrationSession *other = g_object_get_data(G_OBJECT(window), SESSION_KEY);

    if (other != NULL)
        return mln_set_invalid_error(
            error, _("The colorimeter is in use on “%s”. Finish or cancel that first."),
            mln_wall_get_name(other->wall));
    if (!mln_form_check_in_site(window, wall, error) ||
        !mln_calibration_check(displays, &options, error))
        return FALSE;

    /* This reference is the callbacks'. */
    MlnCalibrationSession *self = g_object_new(MLN_TYPE_CALIBRATION_SESSION, NULL);
    const MlnDemo *demo = mln_file_actions_get_demo(window);
    g_auto(GStrv) ports = mln_calibration_dup_display_ports(mln_window_get_site(window));

    self->options = options;
    self->options.settle_ms = demo != NULL ? 0 : MLN_CALIBRATION_SETTLE_MS;
    if (options.like != NULL)
        g_object_ref(options.like);
    self->work = mln_window_begin_work(window);
    self->wall = g_object_ref(wall);
    self->site = g_object_ref(mln_window_get_site(window));
    self->displays = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; i < displays->len; i++)
        g_ptr_array_add(self->displays, g_object_ref(displays->pdata[i]));
    self->sensor = demo != NULL ? mln_demo_new_sensor(demo, self->site) : mln_spotread_new();
    g_signal_connect_swapped(self->site, "changed", G_CALLBACK(on_site_changed), self);
    g_signal_connect_object(g_task_get_cancellable(self->work), "cancelled",
                            G_CALLBACK(on_cancelled), self, G_CONNECT_SWAPPED);
    g_object_set_data(G_OBJECT(window), SESSION_KEY, self);
    g_object_set_data_full(G_OBJECT(wall), SESSION_KEY, g_object_ref(self), g_object_unref);
    sensor_options.excluded_ports = (const char *const *)ports;
    mln_sensor_open_async(self->sensor, &sensor_options, g_task_get_cancellable(self->work),
                          on_opened, self);
    return TRUE;
}

MlnCalibrationSession *
mln_wall_get_calibration_session(MlnWall *wall)
{
    return g_object_get_data(G_OBJECT(wall), SESSION_KEY);
}

void
mln_wall_forget_calibration_session(MlnWall *wall)
{
    if (!mln_calibration_session_is_running(mln_wall_get_calibration_session(wall)))
        g_object_set_data(G_OBJECT(wall), SESSION_KEY, NULL);
}

gboolean
mln_calibration_session_is_running(MlnCalibrationSession *self)
{
    return self != NULL && self->work != NULL;
}

MlnCalibration *
mln_calibration_session_get_run(MlnCalibrationSession *self)
{
    return self != NULL ? self->run : NULL;
}

const MlnPrompt *
mln_calibration_session_get_prompt(MlnCalibrationSession *self)
{
    return self != NULL && self->run != NULL ? mln_calibration_get_prompt(self->run) : NULL;
}

gboolean
mln_calibration_session_only_measures(MlnCalibrationSession *self)
{
    return self->options.measure_only;
}

gboolean
mln_calibration_session_is_cancelled(MlnCalibrationSession *self)
{
    return self->cancelled;
}

void
mln_calibration_session_answer(MlnCalibrationSession *self, MlnAnswer answer)
{
    if (self->run != NULL)
        mln_calibration_answer(self->run, answer);
}

void
mln_calibration_session_cancel(MlnCalibrationSession *self)
{
    if (self->work != NULL)
        g_cancellable_cancel(g_task_get_cancellable(self->work));
}

static void
mln_calibration_session_finalize(GObject *object)
{
    g_clear_object(&MLN_CALIBRATION_SESSION(object)->run);
    G_OBJECT_CLASS(mln_calibration_session_parent_class)->finalize(object);
}

static void
mln_calibration_session_class_init(MlnCalibrationSessionClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_calibration_session_finalize;
    changed_signal = g_signal_new("changed", MLN_TYPE_CALIBRATION_SESSION, G_SIGNAL_RUN_LAST, 0,
                                  NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
mln_calibration_session_init(MlnCalibrationSession *self)
{
}

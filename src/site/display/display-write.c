#include "site/display/display-private.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "site/display/wake.h"
#include "site/display/write-order.h"

#define WAKE_TIMEOUT_MS 60000
#define RETRY_DELAY_MS 500

typedef enum {
    STEP_REHEARSE,   /* a dry run, to break a rule across fields before anything is written */
    STEP_READ_POWER, /* to learn whether the display will have to boot */
    STEP_WRITE,
    STEP_AWAIT_BOOT, /* until it tells its source, so that the next program finds it ready */
} StepKind;

typedef struct {
    StepKind kind;
    const MlnCommand *command;
} Step;

typedef struct {
    MlnTarget target;
    MlnWorker *worker;
    guint epoch;
    MlnWriteFlags flags;
    MlnPriority priority;
    MlnValues *values; /* those that have not been dealt with yet */
    GArray *steps;
    guint at;
    gboolean waking;
    gboolean was_on;
    gint64 wake_until;
    MlnDisplayResult *answer;
} Write;

static guint wake_timeout_ms = WAKE_TIMEOUT_MS;

void
mln_display_set_wake_timeout(guint milliseconds)
{
    wake_timeout_ms = milliseconds;
}

guint
mln_display_get_wake_timeout(void)
{
    return wake_timeout_ms;
}

static void
free_write(gpointer data)
{
    Write *write = data;

    g_clear_object(&write->worker);
    mln_values_free(write->values);
    g_array_unref(write->steps);
    g_free(write);
}

static gboolean
check_new_id(MlnDisplay *self, const MlnValues *values, GError **error)
{
    for (guint i = 0; self->connection != NULL && i < mln_values_get_size(values); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(self, mln_values_get_name_at(values, i));
        const int id = mln_values_get_int(values, setting->name, -1);

        if ((setting->command->flags & MLN_COMMAND_READDRESSES) == 0 ||
            !g_str_equal(setting->name, setting->command->action->name))
            continue;

        MlnDisplay *holder = mln_connection_find_id(self->connection, id);

        if (holder != NULL && holder != self)
            return mln_set_invalid_error(error,
                                         _("%s already has monitor ID %d on this connection."),
                                         mln_display_get_name(holder), id);
    }
    return TRUE;
}

MlnValues *
mln_display_check(MlnDisplay *self, const MlnValues *values, GError **error)
{
    MlnTarget target;

    if (!mln_display_get_target(self, &target, error))
        return NULL;

    const MlnSetting *first =
        mln_values_get_size(values) > 0
            ? mln_display_find_setting(self, mln_values_get_name_at(values, 0))
            : NULL;
    g_autoptr(MlnValues) checked =
        mln_codec_check(target.profile, values, first != NULL && first->action, error);

    if (checked == NULL || !check_new_id(self, checked, error))
        return NULL;
    /* Nobody answers a broadcast, so it cannot read the rest of a block. */
    for (guint i = 0; mln_target_is_broadcast(&target) && i < mln_values_get_size(checked); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(self, mln_values_get_name_at(checked, i));
        MlnFrame frame;

        if (!mln_codec_encode_set(&target, setting->command, checked, NULL, &frame, error))
            return NULL;
    }
    return g_steal_pointer(&checked);
}

static gboolean
is_real(const Write *write)
{
    return (write->flags & MLN_WRITE_DRY_RUN) == 0;
}

/* Whether the display's record should follow this write. */
static gboolean
is_current(const MlnDisplay *self, const Write *write)
{
    return self->epoch == write->epoch;
}

static void
close_value(MlnDisplay *self, Write *write, const char *name, const GError *error,
            MlnConfirmation proof)
{
    mln_values_set(write->values, name, NULL);
    if (is_real(write) && is_current(self, write))
        mln_display_end_write(self, name, error, proof);
}

/* Takes the values of one command, or with NULL all that are left, off the list. */
static void
close_values(MlnDisplay *self, Write *write, const MlnCommand *command, const GError *error,
             MlnConfirmation proof)
{
    for (guint i = mln_values_get_size(write->values); i-- > 0;) {
        const MlnSetting *setting =
            mln_profile_find(write->target.profile, mln_values_get_name_at(write->values, i));

        if (command == NULL || setting->command == command)
            close_value(self, write, setting->name, error, proof);
    }
}

/* Drops the values that a newer write has overtaken while this one waited. Returns whether the
 * command has any left. */
static gboolean
drop_overtaken(MlnDisplay *self, Write *write, const MlnCommand *command)
{
    gboolean any = FALSE;

    for (guint i = mln_values_get_size(write->values); i-- > 0;) {
        const MlnSetting *setting =
            mln_profile_find(write->target.profile, mln_values_get_name_at(write->values, i));
        const char *newest = mln_display_get_wanted(self, setting->name);

        if (setting->command != command)
            continue;
        if (is_real(write) && !setting->action &&
            g_strcmp0(newest, mln_values_get_at(write->values, i)) != 0) {
            write->answer->proof = MAX(write->answer->proof, MLN_CONFIRMATION_REPLACED);
            close_value(self, write, setting->name, NULL, MLN_CONFIRMATION_REPLACED);
        } else {
            any = TRUE;
        }
    }
    return any;
}

static void
stop_waking(MlnDisplay *self, Write *write, const GError *error)
{
    if (!write->waking)
        return;
    write->waking = FALSE;
    if (!is_current(self, write))
        return;
    self->wakers--;
    if (mln_error_is_silence(error))
        mln_display_note_contact(self, error);
    else
        mln_display_update_state(self);
}

/* Takes the error. */
static void
finish(GTask *task, GError *error)
{
    MlnDisplay *self = g_task_get_source_object(task);
    Write *write = g_task_get_task_data(task);

    stop_waking(self, write, error);
    close_values(self, write, NULL, error, MLN_CONFIRMATION_SENT);
    write->answer->error = error;
    mln_display_task_return(task, g_steal_pointer(&write->answer));
    g_object_unref(task);
}

static void run_step(gpointer data);

static void
advance(GTask *task)
{
    ((Write *)g_task_get_task_data(task))->at++;
    run_step(task);
}

static gboolean
should_try_again(const MlnDisplay *self, const Write *write, const Step *step, const GError *error)
{
    const gint64 now = g_get_monotonic_time();

    if (error == NULL || error->domain != MLN_ERROR || error->code == MLN_ERROR_INVALID ||
        step->command->action != NULL || (step->command->flags & MLN_COMMAND_ONCE) != 0)
        return FALSE;
    /* With no MAC address, nothing will change for a display that has never been heard. */
    if (write->waking)
        return now < write->wake_until &&
               (!mln_error_is_silence(error) || self->config.mac != NULL || self->last_seen > 0);
    return now < self->booting_until;
}

static void
note_action(MlnDisplay *self, const MlnCommand *command, const MlnValues *values)
{
    MlnDisplayConfig config = self->config;

    if ((command->flags & MLN_COMMAND_READDRESSES) != 0 && !mln_display_is_broadcast(self)) {
        config.id = mln_values_get_int(values, command->action->name, (int)config.id);
        mln_display_configure(self, &config, NULL);
    }
}

static void
take_success(GTask *task, const MlnCommand *command, const MlnRequestResult *result)
{
    MlnDisplay *self = g_task_get_source_object(task);
    Write *write = g_task_get_task_data(task);
    g_autoptr(MlnValues) sent = mln_values_copy(write->values);

    write->answer->proof = MAX(write->answer->proof, result->proof);
    if (result->frames != NULL)
        g_array_append_vals(write->answer->frames, result->frames->data, result->frames->len);
    /* Half of a wait is left for the picture to come up. Once a setting is taken, it has. */
    if (write->waking && !write->was_on)
        self->booting_until =
            g_get_monotonic_time() + wake_timeout_ms / 2 * G_TIME_SPAN_MILLISECOND;
    else if (!write->waking && result->written)
        self->booting_until = 0;
    stop_waking(self, write, NULL);
    close_values(self, write, command, NULL, result->proof);
    if (command->action != NULL && is_real(write) && is_current(self, write)) {
        note_action(self, command, sent);
        mln_display_task_follow_epoch(task);
    }
}

static void
on_written(GObject *worker, GAsyncResult *async, gpointer data)
{
    GTask *task = data;
    MlnDisplay *self = g_task_get_source_object(task);
    Write *write = g_task_get_task_data(task);
    const Step *step = &g_array_index(write->steps, Step, write->at);
    g_autoptr(MlnRequestResult) result = mln_worker_finish(MLN_WORKER(worker), async, NULL);

    /* Some displays ignore all but power in standby, and then the link is not at fault. */
    if (self->state == MLN_STATE_STANDBY && step->command != write->target.profile->power &&
        g_error_matches(result->error, MLN_ERROR, MLN_ERROR_NO_REPLY))
        g_prefix_error(&result->error, "%s ", _("The display is in standby."));
    if (is_current(self, write))
        mln_display_note_write(self, step->command, result);
    if (step->kind == STEP_REHEARSE) {
        if (g_error_matches(result->error, MLN_ERROR, MLN_ERROR_INVALID))
            finish(task, g_steal_pointer(&result->error));
        else
            advance(task);
        return;
    }

    const gboolean told = is_real(write) && (result->written || result->error == NULL);

    for (guint i = 0; told && i < mln_values_get_size(result->held); i++) {
        const char *name = mln_values_get_name_at(result->held, i);

        if (mln_values_get(write->values, name) != NULL)
            mln_values_set(write->answer->values, name, mln_values_get_at(result->held, i));
    }
    if (result->error == NULL) {
        take_success(task, step->command, result);
        advance(task);
    } else if (should_try_again(self, write, step, result->error)) {
        g_timeout_add_once(RETRY_DELAY_MS, run_step, task);
    } else {
        if (write->waking)
            mln_wake_add_advice(self, &result->error);
        finish(task, g_steal_pointer(&result->error));
    }
}

static void
on_read(GObject *worker, GAsyncResult *async, gpointer data)
{
    GTask *task = data;
    MlnDisplay *self = g_task_get_source_object(task);
    Write *write = g_task_get_task_data(task);
    const Step *step = &g_array_index(write->steps, Step, write->at);
    g_autoptr(MlnRequestResult) result = mln_worker_finish(MLN_WORKER(worker), async, NULL);

    if (is_current(self, write) && result->error == NULL)
        mln_display_note_read(self, step->command, result);
    if (step->kind == STEP_AWAIT_BOOT && should_try_again(self, write, step, result->error))
        g_timeout_add_once(RETRY_DELAY_MS, run_step, task);
    else
        advance(task);
}

static void
start_waking(MlnDisplay *self, Write *write)
{
    if (!write->waking) {
        write->waking = TRUE;
        write->was_on = self->state == MLN_STATE_ON;
        write->wake_until = g_get_monotonic_time() + wake_timeout_ms * G_TIME_SPAN_MILLISECOND;
        self->wakers++;
        mln_display_update_state(self);
    }
    mln_wake_send(self);
}

static gboolean
is_power_on(const Write *write)
{
    return g_strcmp0(mln_values_get(write->values, "power"), "on") == 0 && is_real(write) &&
           !mln_target_is_broadcast(&write->target);
}

static void
run_step(gpointer data)
{
    GTask *task = data;
    MlnDisplay *self = g_task_get_source_object(task);
    Write *write = g_task_get_task_data(task);
    GCancellable *cancellable = g_task_get_cancellable(task);
    GError *error = NULL;

    if (write->at == write->steps->len) {
        finish(task, NULL);
        return;
    }

    const Step *step = &g_array_index(write->steps, Step, write->at);

    if (!mln_display_check_epoch(self, write->epoch, &error)) {
        finish(task, error);
    } else if (step->kind == STEP_AWAIT_BOOT && (g_get_monotonic_time() >= self->booting_until ||
                                                 g_cancellable_is_cancelled(cancellable))) {
        advance(task);
    } else if (g_cancellable_set_error_if_cancelled(cancellable, &error)) {
        finish(task, error);
    } else if (step->kind == STEP_READ_POWER || step->kind == STEP_AWAIT_BOOT) {
        mln_worker_read_async(write->worker, &write->target, step->command, write->priority,
                              cancellable, on_read, task);
    } else if (!drop_overtaken(self, write, step->command)) {
        stop_waking(self, write, NULL);
        advance(task);
    } else {
        if (step->command == write->target.profile->power && is_power_on(write))
            start_waking(self, write);
        mln_worker_write_async(write->worker, &write->target, step->command, write->values,
                               step->kind == STEP_REHEARSE ? MLN_WRITE_DRY_RUN : write->flags,
                               write->priority, cancellable, on_written, task);
    }
}

static void
add_step(Write *write, StepKind kind, const MlnCommand *command)
{
    g_array_append_vals(write->steps, &(Step){kind, command}, 1);
}

static void
plan_steps(MlnDisplay *self, Write *write)
{
    const MlnProfile *profile = write->target.profile;
    g_autoptr(GPtrArray) commands = mln_order_commands(profile, write->values);
    const MlnSetting *source = mln_profile_find(profile, "source");

    for (guint i = 1; is_real(write) && i < commands->len; i++) {
        const MlnCommand *command = g_ptr_array_index(commands, i);

        if (command->ascending != NULL && mln_codec_needs_report(command, write->values))
            add_step(write, STEP_REHEARSE, command);
    }
    if (is_power_on(write) && commands->len > 1 && self->state == MLN_STATE_UNKNOWN)
        add_step(write, STEP_READ_POWER, profile->power);
    for (guint i = 0; i < commands->len; i++)
        add_step(write, STEP_WRITE, g_ptr_array_index(commands, i));
    if (is_power_on(write) && commands->len == 1 && source != NULL && source->readable)
        add_step(write, STEP_AWAIT_BOOT, source->command);
}

void
mln_display_write_async(MlnDisplay *self, const MlnValues *values, MlnWriteFlags flags,
                        MlnPriority priority, GCancellable *cancellable,
                        GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = mln_display_task_new(self, cancellable, callback, data);
    Write *write = g_new(Write, 1);
    GError *error = NULL;

    *write = (Write){
        .epoch = self->epoch,
        .flags = flags,
        .priority = priority,
        .values = mln_display_check(self, values, &error),
        .steps = g_array_new(FALSE, FALSE, sizeof(Step)),
        .answer = mln_display_result_new(),
    };
    g_task_set_task_data(task, write, free_write);
    if (write->values == NULL || !mln_display_get_target(self, &write->target, &error)) {
        finish(task, error);
        return;
    }

    write->worker = g_object_ref(mln_connection_get_worker(self->connection));
    plan_steps(self, write);
    for (guint i = 0; is_real(write) && i < mln_values_get_size(write->values); i++)
        mln_display_begin_write(self, mln_values_get_name_at(write->values, i),
                                mln_values_get_at(write->values, i));
    run_step(task);
}

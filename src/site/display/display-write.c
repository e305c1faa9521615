#include "site/display/display-batch.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "site/display/display-edition.h"
#include "site/display/display-network.h"
#include "site/display/power-notes.h"
#include "site/display/wake.h"
#include "site/display/write-state.h"
#include "site/name.h"

#define WAKE_TIMEOUT_MS 60000
#define RETRY_DELAY_MS 500
#define MS_PER_SECOND 1000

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
    g_clear_pointer(&write->batch, mln_batch_unref);
    g_free(write->new_address);
    g_clear_error(&write->doubted);
    g_free(write);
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

const char *
mln_display_get_wait(MlnDisplay *self)
{
    return self->wait;
}

/* NULL ends the wait. */
static void
tell_wait(MlnDisplay *self, Write *write, const char *text)
{
    if (text == NULL && !write->told_wait)
        return;
    write->told_wait = text != NULL;
    if (mln_set_str(&self->wait, text))
        g_object_notify(G_OBJECT(self), "state");
}

/* Takes the error. */
static void
finish(GTask *task, GError *error)
{
    MlnDisplay *self = g_task_get_source_object(task);
    Write *write = g_task_get_task_data(task);

    tell_wait(self, write, NULL);
    stop_waking(self, write, error);
    mln_write_close_values(self, write, NULL, error, MLN_CONFIRMATION_SENT);
    write->answer->error = error;
    mln_display_task_return(task, g_steal_pointer(&write->answer));
    g_object_unref(task);
}

static void run_step(gpointer data);

static void
advance(GTask *task)
{
    Write *write = g_task_get_task_data(task);

    tell_wait(g_task_get_source_object(task), write, NULL);
    write->at++;
    run_step(task);
}

static void
try_again_later(GTask *task)
{
    Write *write = g_task_get_task_data(task);
    const guint seconds = (wake_timeout_ms + MS_PER_SECOND - 1) / MS_PER_SECOND;
    const gboolean for_source =
        g_array_index(write->steps, Step, write->at).kind == STEP_AWAIT_BOOT;
    g_autofree char *text = g_strdup_printf(
        write->waking ? _("Waiting for the display to say that it is on, for up to %u s.")
        : for_source  ? _("Switched on. Waiting up to %u s for the display to finish starting and "
                           "tell its source.")
                      : _("Switched on. Waiting up to %u s for the display to finish starting and "
                           "take settings."),
        write->waking ? seconds : (seconds + 1) / 2);

    tell_wait(g_task_get_source_object(task), write, text);
    g_timeout_add_once(RETRY_DELAY_MS, run_step, task);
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
    mln_write_close_values(self, write, command, NULL, result->proof);
    if (command->action != NULL && is_real(write) && is_current(self, write)) {
        note_action(self, command, sent);
        if ((command->flags & MLN_COMMAND_MOVES) != 0)
            mln_display_follow_move(self, write->new_address, write->answer);
        mln_display_task_follow_epoch(task);
    }
}

static void
on_sought(GObject *display, GAsyncResult *async, gpointer task)
{
    Write *write = g_task_get_task_data(task);

    if (mln_display_seek_finish(MLN_DISPLAY(display), async, NULL)) {
        take_success(task, get_step(write)->command,
                     &(MlnRequestResult){.proof = MLN_CONFIRMATION_CONFIRMED, .written = TRUE});
        advance(task);
        return;
    }
    g_prefix_error(&write->doubted,
                   _("Nothing answers at %s, so the connection keeps its address. "),
                   write->new_address);
    finish(task, g_steal_pointer(&write->doubted));
}

static void
on_refusal_explored(GObject *display, GAsyncResult *async, gpointer task)
{
    MlnDisplay *self = MLN_DISPLAY(display);
    Write *write = g_task_get_task_data(task);
    GError *error = NULL;

    mln_display_read_edition_finish(self, async, &write->edition, NULL);
    if (is_current(self, write))
        mln_display_check_edition(self, &write->edition, write->values, &error);
    finish(task, error != NULL ? error : g_steal_pointer(&write->doubted));
}

/* Whether the oldest edition would have lacked something that is still to be written. */
static gboolean
may_be_too_old(const Write *write)
{
    const guint oldest = MAX(write->target.profile->assumed_version, 1);
    const MlnEdition edition = {.version = oldest, .newest = oldest};

    return write->edition.version == 0 &&
           !mln_edition_check_write(&edition, write->target.profile, write->values, NULL);
}

/* Takes the result's error if it goes on to find out what is behind it. */
static gboolean
look_into_failure(GTask *task, MlnRequestResult *result)
{
    MlnDisplay *self = g_task_get_source_object(task);
    Write *write = g_task_get_task_data(task);
    const gboolean refused = g_error_matches(result->error, MLN_ERROR, MLN_ERROR_REFUSED);

    if (!is_current(self, write))
        return FALSE;
    if (write->new_address != NULL && result->written && !refused)
        mln_display_seek_async(self, write->new_address, g_task_get_cancellable(task), on_sought,
                               task);
    else if (refused && !write->waking && self->state != MLN_STATE_STANDBY && may_be_too_old(write))
        mln_display_read_edition_async(self, write->values, write->priority,
                                       g_task_get_cancellable(task), on_refusal_explored, task);
    else
        return FALSE;
    write->doubted = g_steal_pointer(&result->error);
    return TRUE;
}

/* A power-on is noted only when the wait for it is over, so that nobody takes a slow start for a
 * fault. A power-off that never went out must not excuse a silence. */
static void
note_power(MlnDisplay *self, const Write *write, const MlnRequestResult *result)
{
    const char *power = mln_values_get(write->values, "power");
    const gboolean on = g_strcmp0(power, "on") == 0;

    if (power == NULL || get_step(write)->command != write->target.profile->power ||
        !is_real(write) || !is_current(self, write))
        return;
    if (result->error == NULL ||
        (on ? mln_error_is_silence(result->error)
            : result->written && mln_values_get(result->held, "power") == NULL))
        mln_power_note_write(self, on);
}

static void
take_written(GTask *task, MlnRequestResult *result)
{
    MlnDisplay *self = g_task_get_source_object(task);
    Write *write = g_task_get_task_data(task);
    const Step *step = &g_array_index(write->steps, Step, write->at);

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

    mln_write_take_held(write, result);
    if (result->error == NULL) {
        note_power(self, write, result);
        take_success(task, step->command, result);
        advance(task);
    } else if (should_try_again(self, write, step, result->error)) {
        try_again_later(task);
    } else if (!look_into_failure(task, result)) {
        note_power(self, write, result);
        if (write->waking)
            mln_wake_add_advice(self, &result->error);
        finish(task, g_steal_pointer(&result->error));
    }
}

static void
on_written(GObject *worker, GAsyncResult *async, gpointer task)
{
    Write *write = g_task_get_task_data(task);
    g_autoptr(MlnRequestResult) result =
        mln_worker_write_with_finish(MLN_WORKER(worker), async, NULL);

    if (write->following)
        write->led = g_steal_pointer(&result);
    else
        take_written(task, result);
}

/* If the next step has failed by going early, it is still taken in its turn. */
static void
on_followed(GObject *worker, GAsyncResult *async, gpointer task)
{
    MlnDisplay *self = g_task_get_source_object(task);
    Write *write = g_task_get_task_data(task);
    const MlnCommand *command = mln_write_find_follower(write);
    g_autoptr(MlnRequestResult) result =
        mln_worker_write_with_finish(MLN_WORKER(worker), async, NULL);
    g_autoptr(MlnRequestResult) led = g_steal_pointer(&write->led);

    write->following = FALSE;
    if (result->written && is_current(self, write))
        mln_display_note_write(self, command, result);
    if (result->error == NULL) {
        mln_write_take_held(write, result);
        take_success(task, command, result);
        g_array_remove_index(write->steps, write->at + 1);
    }
    if (led != NULL)
        take_written(task, led);
}

static void
send_step(GTask *task)
{
    MlnDisplay *self = g_task_get_source_object(task);
    Write *write = g_task_get_task_data(task);
    const gboolean rehearsal = get_step(write)->kind == STEP_REHEARSE;
    const MlnCommand *follower = mln_write_find_follower(write);
    MlnWriteOptions options = {.wary = write->wary, .on_followed = on_followed};

    if (write->batch != NULL && !rehearsal) {
        options.batch = write->batch;
        options.listeners = mln_write_count_listeners(self);
    }
    write->following = follower != NULL && mln_write_drop_overtaken(self, write, follower);
    if (write->following)
        options.follower = mln_edition_get_form(&write->edition, follower);
    mln_worker_write_with_async(write->worker, &write->target,
                                mln_edition_get_form(&write->edition, get_step(write)->command),
                                write->values, rehearsal ? MLN_WRITE_DRY_RUN : write->flags,
                                write->priority, &options, g_task_get_cancellable(task), on_written,
                                task);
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
        try_again_later(task);
    else
        advance(task);
}

static void
check_edition(GTask *task)
{
    Write *write = g_task_get_task_data(task);
    GError *error = NULL;

    if (mln_display_check_edition(g_task_get_source_object(task), &write->edition, write->values,
                                  &error))
        advance(task);
    else
        finish(task, error);
}

/* A display that is silent about its version may still take what suits every edition. */
static void
on_edition_read(GObject *display, GAsyncResult *async, gpointer task)
{
    MlnDisplay *self = MLN_DISPLAY(display);
    Write *write = g_task_get_task_data(task);
    g_autoptr(GError) error = NULL;
    const gboolean heard = mln_display_read_edition_finish(self, async, &write->edition, &error);

    if (!is_current(self, write) || g_cancellable_is_cancelled(g_task_get_cancellable(task)))
        run_step(task);
    else if (write->edition.version == 0 && write->target.profile->version != NULL &&
             g_get_monotonic_time() < self->booting_until &&
             !mln_display_check_edition(self, &write->edition, write->values, NULL))
        try_again_later(task);
    else if (!heard && !is_real(write) && write->edition.newest == 0 &&
             mln_display_suppose_edition(self, write->values, &write->edition))
        advance(task);
    else if (!heard &&
             ((is_real(write) && g_error_matches(error, MLN_ERROR, MLN_ERROR_UNREACHABLE)) ||
              (!write->edition.broadcast &&
               !mln_display_check_edition(self, &write->edition, write->values, NULL))))
        finish(task, g_steal_pointer(&error));
    else
        check_edition(task);
}

static void
learn_edition(GTask *task)
{
    MlnDisplay *self = g_task_get_source_object(task);
    Write *write = g_task_get_task_data(task);

    write->edition = mln_display_get_edition(self);
    if (mln_display_needs_edition(self, write->values))
        mln_display_read_edition_async(self, write->values, write->priority,
                                       g_task_get_cancellable(task), on_edition_read, task);
    else
        check_edition(task);
}

static gboolean
prepare_move(MlnDisplay *self, Write *write, const MlnCommand *command, GError **error)
{
    if ((command->flags & MLN_COMMAND_MOVES) == 0)
        return TRUE;
    g_free(write->new_address);
    write->new_address = mln_display_dup_address_after_move(self, command, write->values);
    return mln_display_check_ready_to_move(self, command, write->values, error);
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

    /* A wait for the boot that is cancelled just ends. */
    const gboolean waits = step->kind == STEP_AWAIT_BOOT;

    if (!mln_display_check_epoch(self, write->epoch, &error) ||
        (!waits && g_cancellable_set_error_if_cancelled(cancellable, &error)) ||
        (step->kind == STEP_WRITE && !prepare_move(self, write, step->command, &error))) {
        finish(task, error);
    } else if (waits && (g_get_monotonic_time() >= self->booting_until ||
                         g_cancellable_is_cancelled(cancellable))) {
        advance(task);
    } else if (step->kind == STEP_EDITION) {
        learn_edition(task);
    } else if (step->kind == STEP_READ || step->kind == STEP_AWAIT_BOOT) {
        const MlnEdition edition = mln_display_get_edition(self);

        mln_worker_read_async(write->worker, &write->target,
                              mln_edition_get_form(&edition, step->command), write->priority,
                              cancellable, on_read, task);
    } else if (!mln_write_drop_overtaken(self, write, step->command)) {
        stop_waking(self, write, NULL);
        advance(task);
    } else {
        if (step->command == write->target.profile->power && is_power_on(write))
            start_waking(self, write);
        send_step(task);
    }
}

void
mln_display_write_async(MlnDisplay *self, const MlnValues *values, MlnWriteFlags flags,
                        MlnPriority priority, GCancellable *cancellable,
                        GAsyncReadyCallback callback, gpointer data)
{
    mln_display_write_in_batch_async(self, values, flags, priority, NULL, FALSE, cancellable,
                                     callback, data);
}

void
mln_display_write_in_batch_async(MlnDisplay *self, const MlnValues *values, MlnWriteFlags flags,
                                 MlnPriority priority, MlnBatch *batch, gboolean wary,
                                 GCancellable *cancellable, GAsyncReadyCallback callback,
                                 gpointer data)
{
    GTask *task = mln_display_task_new(self, cancellable, callback, data);
    Write *write = g_new(Write, 1);
    GError *error = NULL;

    *write = (Write){
        .epoch = self->epoch,
        .flags = flags,
        .priority = priority,
        .batch = batch != NULL ? mln_batch_ref(batch) : NULL,
        .wary = wary,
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
    mln_write_plan_steps(self, write);
    for (guint i = 0; is_real(write) && i < mln_values_get_size(write->values); i++)
        mln_display_begin_write(self, mln_values_get_name_at(write->values, i),
                                mln_values_get_at(write->values, i));
    run_step(task);
}

MlnDisplayResult *
mln_display_write_in_batch_finish(MlnDisplay *self, GAsyncResult *result, GError **error)
{
    return mln_display_finish(self, result, error);
}

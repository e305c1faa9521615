#include "site/display/display-private.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "site/display/display-edition.h"
#include "site/display/display-network.h"
#include "site/display/power-notes.h"
#include "site/display/wake.h"
#include "site/display/write-order.h"
#include "site/name.h"

#define WAKE_TIMEOUT_MS 60000
#define RETRY_DELAY_MS 500
#define MS_PER_SECOND 1000

typedef enum {
    STEP_REHEARSE, /* a dry run, to break a rule across fields before anything is written */
    STEP_READ,     /* whether it will have to boot, its MAC address, or its IP address */
    STEP_EDITION,  /* learns it if need be, and checks the values against it */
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
    gboolean told_wait;
    gint64 wake_until;
    MlnEdition edition;
    char *new_address; /* of the connection, once the display has moved; or NULL */
    GError *doubted;   /* a failure that is being looked into */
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
    g_free(write->new_address);
    g_clear_error(&write->doubted);
    g_free(write);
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
    close_values(self, write, NULL, error, MLN_CONFIRMATION_SENT);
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
    close_values(self, write, command, NULL, result->proof);
    if (command->action != NULL && is_real(write) && is_current(self, write)) {
        note_action(self, command, sent);
        if ((command->flags & MLN_COMMAND_MOVES) != 0)
            mln_display_follow_move(self, write->new_address, write->answer);
        mln_display_task_follow_epoch(task);
    }
}

static const Step *
get_step(const Write *write)
{
    return &g_array_index(write->steps, Step, write->at);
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
    } else if (!drop_overtaken(self, write, step->command)) {
        stop_waking(self, write, NULL);
        advance(task);
    } else {
        if (step->command == write->target.profile->power && is_power_on(write))
            start_waking(self, write);
        mln_worker_write_async(write->worker, &write->target,
                               mln_edition_get_form(&write->edition, step->command), write->values,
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
add_read(Write *write, const char *name)
{
    const MlnSetting *setting = mln_profile_find(write->target.profile, name);

    if (setting != NULL && setting->readable)
        add_step(write, STEP_READ, setting->command);
}

/* The MAC address is asked for while the display can still tell it. */
static gboolean
should_read_mac(MlnDisplay *self, const Write *write)
{
    const MlnEdition edition = mln_display_get_edition(self);

    return g_strcmp0(mln_values_get(write->values, "power"), "off") == 0 && is_real(write) &&
           !edition.broadcast && self->state != MLN_STATE_STANDBY && mln_display_lacks_mac(self) &&
           mln_display_get_value_status(self, MLN_SETTING_MAC) == MLN_VALUE_UNKNOWN &&
           mln_edition_check_read(&edition, self->profile,
                                  mln_display_find_setting(self, MLN_SETTING_MAC), NULL);
}

/* A display that is booting refuses to tell its version, and is then waited for. */
static gboolean
depends_on_version(const Write *write)
{
    for (guint i = 0; i < mln_values_get_size(write->values); i++) {
        const char *name = mln_values_get_name_at(write->values, i);

        if (mln_setting_write_needs_version(mln_profile_find(write->target.profile, name),
                                            mln_values_get_at(write->values, i)))
            return TRUE;
    }
    return FALSE;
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
        add_step(write, STEP_READ, profile->power);
    for (guint i = 0; i < commands->len; i++) {
        const MlnCommand *command = g_ptr_array_index(commands, i);

        /* A display in standby does not tell its version, so a power-on goes before that. */
        if (i == (is_power_on(write) ? 1 : 0)) {
            if (source != NULL && source->readable && depends_on_version(write))
                add_step(write, STEP_AWAIT_BOOT, source->command);
            add_step(write, STEP_EDITION, command);
        }
        if ((command->flags & MLN_COMMAND_MOVES) != 0)
            add_read(write, MLN_SETTING_IP_ADDRESS);
        if (command == profile->power && should_read_mac(self, write))
            add_read(write, MLN_SETTING_MAC);
        add_step(write, STEP_WRITE, command);
    }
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

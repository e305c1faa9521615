#include "link/engine/write-private.h"

/* In a batch, other displays have their turns between a block's read and its write. */
#define BASIS_AGE_MAX (5 * G_TIME_SPAN_SECOND)

#define NEVER_BROADCAST                                                                            \
    (MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_CUTS_LINK | MLN_COMMAND_RESETS |     \
     MLN_COMMAND_READDRESSES | MLN_COMMAND_MOVES)

static void
clear_caller(gpointer data)
{
    mln_values_free(((Caller *)data)->values);
}

MlnRequest *
mln_write_request_new(const MlnTarget *target, const MlnCommand *command, const MlnValues *values,
                      MlnWriteFlags flags, MlnPriority priority, GTask *task)
{
    MlnExchange exchange = {.profile = target->profile, .command = command};
    const Caller caller = {task, mln_values_new(), FALSE};
    MlnWriteRequest *self = g_new0(MlnWriteRequest, 1);

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting =
            mln_profile_find(target->profile, mln_values_get_name_at(values, i));

        if (setting != NULL && setting->command == command->base)
            mln_values_set(caller.values, setting->name, mln_values_get_at(values, i));
    }
    self->target = *target;
    self->command = command;
    self->flags = flags;
    self->callers = g_array_new(FALSE, FALSE, sizeof(Caller));
    g_array_set_clear_func(self->callers, clear_caller);
    g_array_append_val(self->callers, caller);

    mln_codec_encode_get(target, command, &exchange.frame);

    MlnRequest *request = mln_request_new(MLN_REQUEST_WRITE, &exchange, priority, NULL);

    request->write = self;
    return request;
}

void
mln_write_request_free(MlnWriteRequest *self)
{
    g_array_unref(self->callers);
    g_free(self->first_target);
    g_free(self);
}

void
mln_write_start_again(MlnRequest *request)
{
    MlnWriteRequest *self = request->write;

    self->restart = self->primed = self->has_basis = self->unshaped = self->refreshed = FALSE;
    self->sets = 0;
    enter(request, PHASE_START);
}

gboolean
mln_write_request_absorb(MlnRequest *request, MlnRequest *newer)
{
    MlnWriteRequest *self = request->write;
    const MlnWriteRequest *other = newer->write;

    if (self == NULL || other == NULL || self->command != other->command ||
        self->target.group != other->target.group || self->flags != MLN_WRITE_DEFAULT ||
        other->flags != MLN_WRITE_DEFAULT || is_once(self) || self->command->action != NULL ||
        (is_power(self) && self->written))
        return FALSE;

    Caller *caller = caller_at(other, 0);

    for (guint i = self->callers->len; i-- > 0;) {
        Caller *older = caller_at(self, i);

        for (guint k = 0; k < mln_values_get_size(caller->values); k++) {
            const char *name = mln_values_get_name_at(caller->values, k);
            const char *value = mln_values_get(older->values, name);

            if (value != NULL && !g_str_equal(value, mln_values_get_at(caller->values, k)))
                older->replaced = mln_values_set(older->values, name, NULL);
        }
        if (mln_values_get_size(older->values) == 0)
            mln_write_answer(self, i, (MlnRequestResult){0});
    }
    g_array_append_val(self->callers, *caller);
    caller->values = NULL;
    mln_request_join_batch(request, newer->batch, newer->listeners);
    if (self->sets > 0 || (self->in_flight && self->phase != PHASE_READ))
        request->released = FALSE;
    request->wary &= newer->wary;

    /* After the first set it goes to the back, so that a drag over many displays serves them all.
     */
    if (self->written)
        request->sequence = newer->sequence;
    if (self->in_flight)
        self->restart = self->phase != PHASE_READ;
    else if (self->phase == PHASE_READ_BACK || self->sets > 0 || self->primed)
        mln_write_start_again(request);
    request->priority = MIN(request->priority, newer->priority);
    return TRUE;
}

/* Once a set has gone out, the write is seen through. */
static void
drop_cancelled(MlnWriteRequest *self)
{
    for (guint i = self->callers->len; !self->written && i-- > 0;) {
        GError *error = NULL;

        if (g_cancellable_set_error_if_cancelled(g_task_get_cancellable(caller_at(self, i)->task),
                                                 &error))
            mln_write_answer(self, i, (MlnRequestResult){.error = error});
    }
}

static gboolean
needs_read(const MlnWriteRequest *self, const MlnValues *wanted)
{
    if (mln_target_is_broadcast(&self->target))
        return FALSE;
    /* A power-off sent in standby has been seen to wake a display. */
    if (is_power(self) && self->flags == MLN_WRITE_DEFAULT &&
        g_strcmp0(mln_values_get(wanted, "power"), "off") == 0)
        return TRUE;
    return mln_codec_needs_report(self->command, wanted) || mln_codec_prefers_report(self->command);
}

void
mln_write_request_take_report(MlnRequest *request, const MlnLastReport *report)
{
    MlnWriteRequest *self = request->write;

    if (request->batch == NULL || report->command != self->command ||
        report->at < mln_batch_get_start(request->batch) ||
        g_get_monotonic_time() > report->at + BASIS_AGE_MAX)
        return;

    g_autoptr(MlnValues) wanted = mln_write_dup_wanted(self);

    if (!needs_read(self, wanted))
        return;
    self->report = report->payload;
    self->basis_at = report->at;
    self->has_basis = self->has_report = self->heard = self->answered = TRUE;
    enter(request, PHASE_SET);
}

/* `frames` gets the set, and before it the command's "first" write if that is still due.
 * Of a command with parts, it gets those that are left. */
static gboolean
build_frames(const MlnWriteRequest *self, MlnValues *wanted, GArray *frames, GError **error)
{
    const MlnCondition *first = &self->command->first;
    const MlnPayload *basis = self->has_basis && !self->unshaped ? &self->report : NULL;
    const GPtrArray *parts = self->command->parts;
    MlnFrame frame;

    for (guint i = self->part; parts != NULL && i < parts->len; i++) {
        if (!mln_codec_encode_set(&self->target, parts->pdata[i], wanted, NULL, &frame, error))
            return FALSE;
        g_array_append_val(frames, frame);
    }
    if (parts != NULL)
        return TRUE;
    if (!mln_codec_encode_set(&self->target, self->command, wanted, basis, &frame, error))
        return FALSE;
    g_array_append_val(frames, frame);
    if (first->name == NULL || self->primed)
        return TRUE;
    mln_values_set(wanted, first->name, first->value);
    if (!mln_codec_encode_set(&self->target, self->command, wanted, basis, &frame, error))
        return FALSE;
    if (!mln_frame_equal(&frame, &g_array_index(frames, MlnFrame, 0)))
        g_array_prepend_val(frames, frame);
    return TRUE;
}

static gboolean
plan_set(MlnRequest *request, MlnValues *wanted, MlnExchange *exchange)
{
    MlnWriteRequest *self = request->write;
    g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(MlnFrame));
    g_autoptr(GError) error = NULL;

    if (!build_frames(self, wanted, frames, &error)) {
        mln_write_answer_all(request, error, MLN_CONFIRMATION_PLANNED);
        return FALSE;
    }
    if ((self->flags & MLN_WRITE_DRY_RUN) != 0) {
        mln_write_answer(self, 0,
                         (MlnRequestResult){.proof = MLN_CONFIRMATION_PLANNED,
                                            .frames = g_steal_pointer(&frames)});
        request->done = TRUE;
        return FALSE;
    }

    self->priming = frames->len > 1 && self->command->parts == NULL;
    if (self->priming) {
        g_autoptr(MlnValues) whole =
            mln_codec_decode_set(self->command, &g_array_index(frames, MlnFrame, 1).payload);

        g_free(self->first_target);
        self->first_target = g_strdup(mln_values_get(whole, self->command->first.name));
    }
    exchange->frame = g_array_index(frames, MlnFrame, 0);
    exchange->expect =
        mln_target_is_broadcast(&self->target) ? MLN_EXPECT_NOTHING : MLN_EXPECT_STATUS;
    exchange->not_repeatable =
        is_once(self) || is_power(self) || exchange->expect == MLN_EXPECT_NOTHING;
    exchange->unverifiable = mln_write_count_readable(self, wanted) < mln_values_get_size(wanted);
    return TRUE;
}

gboolean
mln_write_request_forget_block(MlnRequest *request)
{
    MlnWriteRequest *self = request->write;

    if (self->phase != PHASE_SET || !self->has_basis || self->in_flight)
        return FALSE;
    self->has_basis = FALSE;
    enter(request, PHASE_READ);
    return TRUE;
}

/* Gives the values that are wanted, or NULL if every caller has cancelled. */
static MlnValues *
choose_phase(MlnRequest *request)
{
    MlnWriteRequest *self = request->write;

    drop_cancelled(self);
    if (self->callers->len == 0)
        return NULL;

    MlnValues *wanted = mln_write_dup_wanted(self);

    /* Only once, or a long gap between commands would have it read for ever. */
    if (request->released && !self->refreshed && !self->primed &&
        g_get_monotonic_time() > self->basis_at + BASIS_AGE_MAX)
        self->refreshed = mln_write_request_forget_block(request);

    /* Until something has been read or set, newer values may still change what comes first. */
    if (self->phase == PHASE_START || (self->phase == PHASE_SET && !self->heard && self->sets == 0))
        self->phase = needs_read(self, wanted) && !self->primed ? PHASE_READ : PHASE_SET;
    else if (self->phase == PHASE_SET && !self->has_basis &&
             !mln_target_is_broadcast(&self->target) &&
             mln_codec_needs_report(self->command, wanted))
        self->phase = PHASE_READ;
    return wanted;
}

gboolean
mln_write_request_plan(MlnRequest *request, MlnExchange *exchange)
{
    g_autoptr(MlnValues) wanted = choose_phase(request);

    if (wanted == NULL) {
        request->done = TRUE;
        return FALSE;
    }
    *exchange = request->exchange;
    return request->write->phase != PHASE_SET || plan_set(request, wanted, exchange);
}

MlnWriteProgress
mln_write_request_get_progress(const MlnRequest *request)
{
    const MlnWriteRequest *self = request->write;
    const gboolean setting = self->phase == PHASE_SET;

    if (setting && (self->primed || self->part > 0 || (self->sets > 0 && self->has_basis)))
        return MLN_WRITE_MIDWAY;
    if (self->sets == 0)
        return setting && self->has_basis ? MLN_WRITE_HAS_BLOCK : MLN_WRITE_UNSENT;
    return self->phase == PHASE_READ_BACK && self->read_backs == 0 && request->misses == 0 &&
                   (self->status.kind == MLN_REPLY_ACK || self->status.kind == MLN_REPLY_END)
               ? MLN_WRITE_JUST_SET
               : MLN_WRITE_CHECKING;
}

gboolean
mln_write_request_is_at_first_set(MlnRequest *request)
{
    g_autoptr(MlnValues) wanted = choose_phase(request);

    return wanted != NULL && request->write->phase == PHASE_SET &&
           mln_write_request_get_progress(request) <= MLN_WRITE_HAS_BLOCK;
}

gboolean
mln_write_request_plan_broadcast(MlnRequest *request, MlnFrame *frame)
{
    const MlnWriteRequest *self = request->write;

    if (!mln_write_request_is_at_first_set(request) || self->command->action != NULL ||
        (self->command->flags & NEVER_BROADCAST) != 0)
        return FALSE;

    g_autoptr(MlnValues) wanted = mln_write_dup_wanted(self);
    g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(MlnFrame));

    /* Only the read-back shows who missed it, and a power-off may take the network away. */
    if (mln_write_count_readable(self, wanted) < mln_values_get_size(wanted) ||
        (request->on_network && g_strcmp0(mln_values_get(wanted, "power"), "off") == 0) ||
        !build_frames(self, wanted, frames, NULL) || frames->len != 1)
        return FALSE;
    *frame = g_array_index(frames, MlnFrame, 0);
    frame->id = MLN_ID_BROADCAST;
    return TRUE;
}

gboolean
mln_write_request_end_dry_run(MlnRequest *request, const MlnFrame *frame)
{
    if ((request->write->flags & MLN_WRITE_DRY_RUN) == 0)
        return FALSE;

    GArray *frames = g_array_new(FALSE, FALSE, sizeof(MlnFrame));

    g_array_append_vals(frames, frame, 1);
    mln_write_answer(request->write, 0,
                     (MlnRequestResult){.proof = MLN_CONFIRMATION_PLANNED, .frames = frames});
    request->done = TRUE;
    return TRUE;
}

void
mln_write_request_note_sent(MlnRequest *request, const MlnExchange *exchange)
{
    MlnWriteRequest *self = request->write;

    self->in_flight = TRUE;
    self->fencing = self->phase == PHASE_SET && exchange->expect == MLN_EXPECT_REPORT;
    if (exchange->expect != MLN_EXPECT_REPORT && !is_queuing(self)) {
        self->written = TRUE;
        self->has_report = FALSE;
    }
}

void
mln_write_request_note_unsent(MlnRequest *request)
{
    request->write->in_flight = FALSE;
    if (request->write->restart)
        mln_write_start_again(request);
}

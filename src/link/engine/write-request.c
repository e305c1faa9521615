#include "link/engine/write-request.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "link/engine/error-messages.h"

#define SETTLE_POLL (200 * G_TIME_SPAN_MILLISECOND)

typedef enum {
    PHASE_START,
    PHASE_READ,
    PHASE_SET,
    PHASE_READ_BACK,
} Phase;

typedef struct {
    GTask *task;
    MlnValues *values; /* less those that a newer caller has replaced */
    gboolean replaced;
} Caller;

struct MlnWriteRequest {
    MlnTarget target;
    const MlnCommand *command; /* in the form of the display's edition */
    MlnWriteFlags flags;
    GArray *callers;

    Phase phase;
    gboolean in_flight;
    gboolean fencing;   /* what is in flight is a read that goes before the set */
    gboolean restart;   /* newer values came while a frame was in flight */
    gboolean primed;    /* the command's "first" write is done */
    char *first_target; /* what the setting of the "first" write must be in the end */
    gboolean priming;   /* the set in flight is that write */
    guint part;         /* of a command with parts, how many have been acknowledged */
    gboolean unshaped;  /* the set as long as the report was refused, so the manual's goes out */

    gboolean has_report; /* and no set has gone out since */
    MlnPayload report;
    gboolean has_basis; /* a report, perhaps older, that a set is built on */
    gboolean was_ambiguous;
    gboolean written, heard, answered;
    guint sets, read_backs;
    MlnReply status; /* what the last set drew */
    gint64 settled_at;
};

static Caller *
caller_at(const MlnWriteRequest *self, guint index)
{
    return &g_array_index(self->callers, Caller, index);
}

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

static gboolean
is_once(const MlnWriteRequest *self)
{
    return (self->command->flags & MLN_COMMAND_ONCE) != 0;
}

static gboolean
is_power(const MlnWriteRequest *self)
{
    return self->command == self->target.profile->power;
}

static MlnValues *
dup_wanted(const MlnWriteRequest *self)
{
    MlnValues *wanted = mln_values_new();

    if (self->first_target != NULL)
        mln_values_set(wanted, self->command->first.name, self->first_target);
    for (guint i = 0; i < self->callers->len; i++)
        mln_values_merge(wanted, caller_at(self, i)->values);
    return wanted;
}

static MlnValues *
dup_held(const MlnWriteRequest *self)
{
    return self->has_report ? mln_codec_decode_report(self->command, &self->report) : NULL;
}

/* An edition may take a setting that it does not report. */
static gboolean
is_readable(const MlnWriteRequest *self, const char *name)
{
    return self->command->get.present &&
           mln_fields_find(self->command->report_fields, name) != NULL;
}

/* Whether the next set only queues a value in the display, for a later part to put into effect. */
static gboolean
is_queuing(const MlnWriteRequest *self)
{
    return self->command->parts != NULL && self->part + 1 < self->command->parts->len;
}

static guint
count_readable(const MlnWriteRequest *self, const MlnValues *values)
{
    guint count = 0;

    for (guint i = 0; i < mln_values_get_size(values); i++)
        count += is_readable(self, mln_values_get_name_at(values, i));
    return count;
}

/* The first readable name whose value the display does not hold, or NULL. */
static const char *
find_mismatch(const MlnWriteRequest *self, const MlnValues *values, const MlnValues *held)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting =
            mln_profile_find(self->target.profile, mln_values_get_name_at(values, i));

        if (is_readable(self, setting->name) &&
            !mln_codec_confirms(setting, mln_values_get_at(values, i),
                                mln_values_get(held, setting->name)))
            return setting->name;
    }
    return NULL;
}

/* Takes the result's error and frames. */
static void
answer(MlnWriteRequest *self, guint index, MlnRequestResult result)
{
    const Caller *caller = caller_at(self, index);

    result.held = dup_held(self);
    result.written = self->written;
    result.answered = self->answered;
    if (caller->replaced)
        result.proof = MAX(result.proof, MLN_CONFIRMATION_REPLACED);
    mln_request_result_deliver(g_memdup2(&result, sizeof result), caller->task);
    g_array_remove_index(self->callers, index);
}

static void
answer_all(MlnRequest *request, const GError *error, MlnConfirmation proof)
{
    while (request->write->callers->len > 0)
        answer(request->write, 0,
               (MlnRequestResult){.error = error != NULL ? g_error_copy(error) : NULL,
                                  .proof = proof});
    request->done = TRUE;
}

static GError *
explain_refusal(const MlnWriteRequest *self, const MlnReply *reply, gboolean is_set)
{
    return mln_link_error_new_refusal(self->target.profile, self->command, is_set, reply);
}

/* Many displays switch their network off in standby, so nothing can be read back. */
static gboolean
has_left_the_network(const MlnRequest *request, const GError *error)
{
    const MlnWriteRequest *self = request->write;
    g_autoptr(MlnValues) wanted = dup_wanted(self);

    return request->on_network && is_power(self) && mln_error_is_silence(error) &&
           !g_error_matches(error, MLN_ERROR, MLN_ERROR_GARBLED) &&
           g_strcmp0(mln_values_get(wanted, "power"), "off") == 0;
}

void
mln_write_request_fail(MlnRequest *request, const GError *error)
{
    MlnWriteRequest *self = request->write;
    const gboolean acknowledged = self->sets > 0 && self->status.kind == MLN_REPLY_ACK;
    g_autoptr(GError) own = NULL;

    self->answered = !mln_error_is_silence(error) && self->answered;
    if (acknowledged && has_left_the_network(request, error)) {
        /* A report that came as it went down is no longer true. */
        self->has_report = FALSE;
        answer_all(request, NULL, MLN_CONFIRMATION_ACKNOWLEDGED);
        return;
    }
    if (self->sets > 0 && self->status.kind == MLN_REPLY_REFUSAL)
        own = explain_refusal(self, &self->status, TRUE);
    else if (self->written && (self->heard || is_once(self)))
        own = mln_link_error_new_unknown_item(self->command, acknowledged, error);
    answer_all(request, own != NULL ? own : error, MLN_CONFIRMATION_SENT);
}

/* Where the profile says that some models keep two settings equal, and this one has just done so.
 */
static GError *
explain_tie(const MlnWriteRequest *self, const char *name, const MlnValues *wanted,
            const MlnValues *held)
{
    const char *other =
        name != NULL ? mln_profile_find(self->target.profile, name)->field->tied_to : NULL;
    const char *value = other != NULL ? mln_values_get(held, other) : NULL;

    if (value == NULL || g_strcmp0(value, mln_values_get(held, name)) != 0 ||
        g_strcmp0(mln_values_get(wanted, other), mln_values_get(wanted, name)) == 0)
        return NULL;

    g_autofree char *own_name = mln_vocabulary_dup_message_name(name);
    g_autofree char *other_name = mln_vocabulary_dup_message_name(other);

    return g_error_new(
        MLN_ERROR,
        self->status.kind == MLN_REPLY_REFUSAL ? MLN_ERROR_REFUSED : MLN_ERROR_UNCONFIRMED,
        _("The display holds %s=%s, not %s. Some models keep it equal to %s: try giving "
          "both the same value in one write."),
        own_name, value, mln_values_get(wanted, name), other_name);
}

/* The report is the judge, whatever the status was. A value that cannot be read rests on the
 * status alone. */
static void
conclude(MlnRequest *request, const MlnChannel *channel)
{
    MlnWriteRequest *self = request->write;
    g_autoptr(MlnValues) held = dup_held(self);
    g_autoptr(MlnValues) all = dup_wanted(self);
    const char *first = self->command->first.name;

    while (self->callers->len > 0) {
        MlnValues *values = caller_at(self, 0)->values;

        if (self->first_target != NULL)
            mln_values_set(values, first, mln_values_get(all, first));

        const char *name = find_mismatch(self, values, held);
        const gboolean all_read = count_readable(self, values) == mln_values_get_size(values);
        MlnRequestResult result = {.proof = all_read ? MLN_CONFIRMATION_CONFIRMED
                                                     : MLN_CONFIRMATION_ACKNOWLEDGED};

        GError *tie = explain_tie(self, name, values, held);

        if (tie != NULL) {
            result.error = tie;
        } else if ((name != NULL || !all_read) && self->status.kind == MLN_REPLY_REFUSAL) {
            result.error = explain_refusal(self, &self->status, TRUE);
        } else if (name != NULL) {
            result.error = mln_link_error_new_mismatch(
                self->target.profile, self->command, &self->status, name,
                mln_values_get(values, name), mln_values_get(held, name));
        } else if (!all_read && self->status.kind != MLN_REPLY_ACK) {
            g_autoptr(GError) cause = mln_link_error_new_silence(channel, self->target.profile,
                                                                 self->target.id, &self->status);

            result.error = mln_link_error_new_unknown_item(self->command, FALSE, cause);
        }
        answer(self, 0, result);
    }
    request->done = TRUE;
}

static void
enter(MlnRequest *request, Phase phase)
{
    request->write->phase = phase;
    request->misses = 0;
    request->not_before = 0;
}

static void
start_again(MlnRequest *request)
{
    MlnWriteRequest *self = request->write;

    self->restart = self->primed = self->has_basis = self->unshaped = FALSE;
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
            answer(self, i, (MlnRequestResult){0});
    }
    g_array_append_val(self->callers, *caller);
    caller->values = NULL;

    /* After the first set it goes to the back, so that a drag over many displays serves them all.
     */
    if (self->written)
        request->sequence = newer->sequence;
    if (self->in_flight)
        self->restart = self->phase != PHASE_READ;
    else if (self->phase == PHASE_READ_BACK || self->sets > 0 || self->primed)
        start_again(request);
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
            answer(self, i, (MlnRequestResult){.error = error});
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
        answer_all(request, error, MLN_CONFIRMATION_PLANNED);
        return FALSE;
    }
    if ((self->flags & MLN_WRITE_DRY_RUN) != 0) {
        answer(self, 0,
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
    exchange->unverifiable = count_readable(self, wanted) < mln_values_get_size(wanted);
    return TRUE;
}

gboolean
mln_write_request_plan(MlnRequest *request, MlnExchange *exchange)
{
    MlnWriteRequest *self = request->write;

    drop_cancelled(self);
    if (self->callers->len == 0) {
        request->done = TRUE;
        return FALSE;
    }

    g_autoptr(MlnValues) wanted = dup_wanted(self);

    /* Until something has been read or set, newer values may still change what comes first. */
    if (self->phase == PHASE_START || (self->phase == PHASE_SET && !self->heard && self->sets == 0))
        self->phase = needs_read(self, wanted) && !self->primed ? PHASE_READ : PHASE_SET;
    else if (self->phase == PHASE_SET && !self->has_basis &&
             !mln_target_is_broadcast(&self->target) &&
             mln_codec_needs_report(self->command, wanted))
        self->phase = PHASE_READ;

    *exchange = request->exchange;
    return self->phase != PHASE_SET || plan_set(request, wanted, exchange);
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

static void
give_up(MlnRequest *request, const MlnReply *reply, const MlnChannel *channel)
{
    const MlnWriteRequest *self = request->write;
    g_autoptr(GError) error =
        mln_reply_is_frame(reply)
            ? explain_refusal(self, reply, FALSE)
            : mln_link_error_new_silence(channel, self->target.profile, self->target.id, reply);

    request->unanswered = !mln_reply_is_frame(reply);
    mln_write_request_fail(request, error);
}

static gboolean
holds_wanted(const MlnWriteRequest *self, const MlnValues *wanted)
{
    g_autoptr(MlnValues) held = dup_held(self);

    return self->has_report && find_mismatch(self, wanted, held) == NULL;
}

static void
hear_read(MlnRequest *request, const MlnReply *reply, const MlnValues *wanted,
          const MlnChannel *channel)
{
    const MlnWriteRequest *self = request->write;

    if (is_power(self) && self->flags == MLN_WRITE_DEFAULT && holds_wanted(self, wanted))
        answer_all(request, NULL, MLN_CONFIRMATION_CONFIRMED);
    else if (reply->kind == MLN_REPLY_REPORT ||
             (reply->kind == MLN_REPLY_REFUSAL && !mln_codec_needs_report(self->command, wanted)))
        enter(request, PHASE_SET);
    else if (reply->kind == MLN_REPLY_REFUSAL || ++request->misses >= request->tries)
        give_up(request, reply, channel);
}

/* Nothing has taken effect yet, so a part that was lost can be sent again. */
static void
hear_queued(MlnRequest *request, const MlnReply *reply, const MlnChannel *channel)
{
    if (reply->kind == MLN_REPLY_ACK || reply->kind == MLN_REPLY_END) {
        request->write->part++;
        request->misses = 0;
    } else if (reply->kind == MLN_REPLY_REFUSAL) {
        g_autoptr(GError) error = explain_refusal(request->write, reply, TRUE);

        mln_write_request_fail(request, error);
    } else if (++request->misses >= request->tries) {
        give_up(request, reply, channel);
    }
}

/* Whether a list was sent as long as its report, and the manual's length is another. */
static gboolean
has_other_length(const MlnWriteRequest *self, const MlnValues *wanted)
{
    MlnFrame shaped, plain;

    return !self->unshaped && self->has_basis && mln_codec_prefers_report(self->command) &&
           mln_codec_encode_set(&self->target, self->command, wanted, &self->report, &shaped,
                                NULL) &&
           mln_codec_encode_set(&self->target, self->command, wanted, NULL, &plain, NULL) &&
           !mln_frame_equal(&shaped, &plain);
}

static void
hear_set(MlnRequest *request, const MlnReply *reply, const MlnValues *wanted,
         const MlnChannel *channel)
{
    MlnWriteRequest *self = request->write;
    const gboolean lost = !mln_reply_is_frame(reply) && reply->kind != MLN_REPLY_END;

    if (self->priming && !lost && reply->kind != MLN_REPLY_REFUSAL) {
        self->primed = TRUE;
        return;
    }
    if (reply->kind == MLN_REPLY_REFUSAL && has_other_length(self, wanted)) {
        self->unshaped = TRUE;
        return;
    }
    self->status = *reply;
    self->sets++;
    self->read_backs = 0;
    self->settled_at = g_get_monotonic_time() + self->command->settle_ms * G_TIME_SPAN_MILLISECOND;

    /* Power and blocks are read before a second try; other values are simply sent again. */
    if (lost && self->sets < request->tries && !is_once(self) && !is_power(self) &&
        !self->has_basis)
        return;
    if (reply->kind == MLN_REPLY_END)
        answer_all(request, NULL, MLN_CONFIRMATION_SENT);
    else if (count_readable(self, wanted) > 0 && !mln_target_is_broadcast(&self->target))
        enter(request, PHASE_READ_BACK);
    else if (lost)
        give_up(request, reply, channel);
    else
        conclude(request, channel);
}

/* A display may be slow to show a change, and one odd reply may be a stray, so it gets a second
 * look. */
static gboolean
read_again(MlnRequest *request)
{
    MlnWriteRequest *self = request->write;
    const gint64 now = g_get_monotonic_time();
    const gboolean settling = self->status.kind != MLN_REPLY_REFUSAL && now < self->settled_at;

    if (settling)
        request->not_before = now + SETTLE_POLL;
    return ++self->read_backs < 2 || settling;
}

static void
hear_read_back(MlnRequest *request, const MlnReply *reply, const MlnValues *wanted,
               const MlnChannel *channel)
{
    MlnWriteRequest *self = request->write;
    const gboolean set_lost = !mln_reply_is_frame(&self->status);

    if (!mln_reply_is_frame(reply)) {
        const guint tries = self->heard || self->sets < request->tries ? request->tries : 1;

        if (++request->misses >= tries)
            give_up(request, reply, channel);
    } else if (holds_wanted(self, wanted)) {
        conclude(request, channel);
    } else if (!read_again(request)) {
        if (reply->kind == MLN_REPLY_REFUSAL) {
            give_up(request, reply, channel);
        } else if (set_lost && self->sets < request->tries && !is_once(self)) {
            self->primed = FALSE;
            enter(request, PHASE_SET);
        } else {
            conclude(request, channel);
        }
    }
}

void
mln_write_request_hear(MlnRequest *request, const MlnReply *reply, const MlnChannel *channel)
{
    MlnWriteRequest *self = request->write;
    g_autoptr(MlnValues) wanted = dup_wanted(self);

    if (self->fencing) {
        mln_write_request_note_unsent(request);
        if (!mln_reply_is_frame(reply) && ++request->misses >= request->tries)
            give_up(request, reply, channel);
        return;
    }
    self->in_flight = FALSE;
    self->answered = mln_reply_is_frame(reply);
    self->heard |= self->answered;
    if (reply->kind == MLN_REPLY_REPORT) {
        const gboolean ambiguous = mln_codec_is_ambiguous(self->command, &reply->frame.payload);

        /* An ambiguous report decides a set's form only when it comes twice running. */
        self->has_basis = !ambiguous || self->was_ambiguous;
        self->was_ambiguous = ambiguous;
        self->report = reply->frame.payload;
        self->has_report = TRUE;
    }

    if (self->restart) {
        /* The read-back comes once the values rest. One that was under way serves the next set. */
        const gboolean serves = reply->kind == MLN_REPLY_REPORT && self->has_basis;

        start_again(request);
        if (serves) {
            self->has_basis = TRUE;
            enter(request, PHASE_SET);
        }
    } else if (self->phase == PHASE_READ) {
        hear_read(request, reply, wanted, channel);
    } else if (self->phase == PHASE_SET && is_queuing(self)) {
        hear_queued(request, reply, channel);
    } else if (self->phase == PHASE_SET) {
        hear_set(request, reply, wanted, channel);
    } else {
        hear_read_back(request, reply, wanted, channel);
    }
}

void
mln_write_request_note_unsent(MlnRequest *request)
{
    request->write->in_flight = FALSE;
    if (request->write->restart)
        start_again(request);
}

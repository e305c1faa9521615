/* What a write makes of each reply. */
#include "link/engine/write-private.h"

#include <glib/gi18n.h>

#include "link/engine/error-messages.h"

#define SETTLE_POLL (200 * G_TIME_SPAN_MILLISECOND)

static void
give_up(MlnRequest *request, const MlnReply *reply, const MlnChannel *channel)
{
    const MlnWriteRequest *self = request->write;
    g_autoptr(GError) error =
        mln_reply_is_frame(reply)
            ? mln_write_explain_refusal(self, reply, FALSE)
            : mln_link_error_new_silence(channel, self->target.profile, self->target.id, reply);

    request->unanswered = !mln_reply_is_frame(reply);
    mln_write_request_fail(request, error);
}

static void
hear_read(MlnRequest *request, const MlnReply *reply, const MlnValues *wanted,
          const MlnChannel *channel)
{
    const MlnWriteRequest *self = request->write;

    if (self->misfit && request->wary && !self->written) {
        g_autoptr(GError) error = g_error_new(G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                                              _("The display's reply does not fit its profile, so "
                                                "nothing was written. Detect it again."));

        mln_write_answer_all(request, error, MLN_CONFIRMATION_SENT);
        return;
    }
    if (is_power(self) && self->flags == MLN_WRITE_DEFAULT && mln_write_holds_wanted(self, wanted))
        mln_write_answer_all(request, NULL, MLN_CONFIRMATION_CONFIRMED);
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
        g_autoptr(GError) error = mln_write_explain_refusal(request->write, reply, TRUE);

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
    if (reply->kind == MLN_REPLY_END && mln_target_is_broadcast(&self->target))
        mln_write_answer_all(request, NULL, MLN_CONFIRMATION_SENT);
    else if (mln_write_count_readable(self, wanted) > 0 && !mln_target_is_broadcast(&self->target))
        enter(request, PHASE_READ_BACK);
    else if (lost)
        give_up(request, reply, channel);
    else
        mln_write_conclude(request, channel);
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
    /* A broadcast draws no status either, so a display that missed it is set alone. */
    const gboolean set_lost = !mln_reply_is_frame(&self->status);

    if (!mln_reply_is_frame(reply)) {
        const guint tries = self->heard || self->sets < request->tries ? request->tries : 1;

        if (++request->misses >= tries)
            give_up(request, reply, channel);
    } else if (mln_write_holds_wanted(self, wanted)) {
        mln_write_conclude(request, channel);
    } else if (!read_again(request)) {
        if (reply->kind == MLN_REPLY_REFUSAL) {
            give_up(request, reply, channel);
        } else if (set_lost && self->sets < request->tries && !is_once(self)) {
            self->primed = FALSE;
            enter(request, PHASE_SET);
        } else {
            mln_write_conclude(request, channel);
        }
    }
}

void
mln_write_request_hear(MlnRequest *request, const MlnReply *reply, const MlnChannel *channel)
{
    MlnWriteRequest *self = request->write;
    g_autoptr(MlnValues) wanted = mln_write_dup_wanted(self);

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
        self->basis_at = g_get_monotonic_time();
        self->misfit |= mln_exchange_is_misfit(self->command, reply);
    }

    if (self->restart) {
        /* The read-back comes once the values rest. One that was under way serves the next set. */
        const gboolean serves = reply->kind == MLN_REPLY_REPORT && self->has_basis;

        mln_write_start_again(request);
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

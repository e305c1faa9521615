#include "link/engine/request.h"

#include "link/engine/broadcast.h"
#include "link/engine/error-messages.h"
#include "link/engine/write-request.h"

void
mln_request_result_free(MlnRequestResult *self)
{
    if (self == NULL)
        return;
    g_clear_error(&self->error);
    mln_values_free(self->held);
    g_clear_pointer(&self->frames, g_array_unref);
    g_clear_pointer(&self->bytes, g_byte_array_unref);
    g_free(self);
}

void
mln_request_result_deliver(MlnRequestResult *self, GTask *task)
{
    g_task_return_pointer(task, self, (GDestroyNotify)mln_request_result_free);
    g_object_unref(task);
}

MlnRequest *
mln_request_new(MlnRequestKind kind, const MlnExchange *exchange, MlnPriority priority, GTask *task)
{
    MlnRequest *self = g_new(MlnRequest, 1);

    *self = (MlnRequest){
        .kind = kind,
        .priority = priority,
        .tries = MLN_TRIES,
        .exchange = *exchange,
        .task = task,
    };
    if (exchange->raw != NULL)
        g_bytes_ref(exchange->raw);
    return self;
}

void
mln_request_join_batch(MlnRequest *self, MlnBatch *batch, guint listeners)
{
    g_autoptr(MlnBatch) old = self->batch;

    self->batch = batch != NULL ? mln_batch_ref(batch) : NULL;
    self->listeners = listeners;
    if (batch == NULL)
        self->held_since = 0;
}

void
mln_request_dismiss_follower(MlnRequest *self)
{
    if (self->follower == NULL)
        return;

    g_autoptr(GError) error = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_CANCELLED, "");

    mln_request_fail(self->follower, error);
    g_clear_pointer(&self->follower, mln_request_free);
}

void
mln_request_free(MlnRequest *self)
{
    mln_request_dismiss_follower(self);
    g_clear_pointer(&self->batch, mln_batch_unref);
    g_clear_pointer(&self->riders, g_array_unref);
    g_clear_pointer(&self->write, mln_write_request_free);
    g_clear_pointer(&self->exchange.raw, g_bytes_unref);
    g_free(self->provisional);
    g_free(self);
}

static void
finish(MlnRequest *self, const MlnRequestResult *result)
{
    self->done = TRUE;
    mln_request_result_deliver(g_memdup2(result, sizeof *result), g_steal_pointer(&self->task));
}

static void
note_new_id(MlnExchange *exchange)
{
    const MlnCommand *command = exchange->command;

    if (exchange->expect != MLN_EXPECT_STATUS || (command->flags & MLN_COMMAND_READDRESSES) == 0 ||
        command->action == NULL)
        return;

    g_autoptr(MlnValues) values = mln_codec_decode_set(command, &exchange->frame.payload);

    exchange->new_id = mln_values_get_int(values, command->action->name, 0);
}

gboolean
mln_request_plan(MlnRequest *self, MlnExchange *exchange)
{
    GError *error = NULL;

    if (self->write != NULL) {
        if (!mln_write_request_plan(self, exchange))
            return FALSE;
        note_new_id(exchange);
        return TRUE;
    }
    if (g_cancellable_set_error_if_cancelled(g_task_get_cancellable(self->task), &error))
        finish(self, &(MlnRequestResult){.error = error});
    *exchange = self->exchange;
    return !self->done;
}

void
mln_request_note_sent(MlnRequest *self, const MlnExchange *exchange)
{
    if (self->riders != NULL)
        mln_broadcast_note_sent(self, exchange);
    else if (self->write != NULL)
        mln_write_request_note_sent(self, exchange);
}

void
mln_request_fail(MlnRequest *self, const GError *error)
{
    if (self->write != NULL)
        mln_write_request_fail(self, error);
    else
        finish(self, &(MlnRequestResult){.error = g_error_copy(error)});
}

static void
hear_reply(MlnRequest *self, const MlnReply *reply)
{
    const MlnExchange *asked = &self->exchange;
    MlnRequestResult result = {.answered = TRUE};

    if (self->kind == MLN_REQUEST_PROBE) {
        result.frames = g_array_new(FALSE, FALSE, sizeof(MlnFrame));
        g_array_append_val(result.frames, reply->frame);
    } else if (reply->kind == MLN_REPLY_REPORT) {
        result.held = mln_codec_decode_report(asked->command, &reply->frame.payload);
        result.misfit = mln_exchange_is_misfit(asked->command, reply);
    } else {
        result.damaged = mln_exchange_judge_refusal(asked, &reply->frame) == MLN_DAMAGE_YES;
        result.error = mln_link_error_new_refusal(asked->profile, asked->command, FALSE, reply);
    }
    finish(self, &result);
}

void
mln_request_hear(MlnRequest *self, const MlnReply *reply, const MlnChannel *channel)
{
    if (self->riders != NULL) {
        mln_broadcast_hear(self, reply, channel);
    } else if (self->write != NULL) {
        mln_write_request_hear(self, reply, channel);
    } else if (self->kind == MLN_REQUEST_RAW) {
        GByteArray *bytes = g_byte_array_new();

        g_byte_array_append(bytes, reply->bytes->data, reply->bytes->len);
        finish(self, &(MlnRequestResult){.bytes = bytes,
                                         .proof = MLN_CONFIRMATION_SENT,
                                         .answered = bytes->len > 0});
    } else if (mln_reply_is_frame(reply)) {
        hear_reply(self, reply);
    } else if (++self->misses >= self->tries) {
        self->unanswered = TRUE;
        finish(self, &(MlnRequestResult){
                         .error = mln_link_error_new_silence(channel, self->exchange.profile,
                                                             self->exchange.frame.id, reply)});
    }
}

void
mln_request_note_unsent(MlnRequest *self)
{
    if (self->riders != NULL)
        mln_broadcast_hear(self, NULL, NULL);
    else if (self->write != NULL)
        mln_write_request_note_unsent(self);
}

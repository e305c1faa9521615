#include "sim/display/display.h"

#include "sim/display/replay.h"

MlnSimDisplay *
mln_sim_display_new(const char *name, const MlnProfile *profile, guint8 id, GHashTable *initial)
{
    MlnSimDisplay *self = g_new0(MlnSimDisplay, 1);

    self->name = g_strdup(name);
    mln_sim_state_init(&self->panel, profile, id, initial);
    self->rules = g_array_new(FALSE, FALSE, sizeof(MlnFaultRule));
    self->log = g_array_new(FALSE, FALSE, sizeof(MlnSimRequest));
    self->done = mln_values_new();
    return self;
}

void
mln_sim_display_free(MlnSimDisplay *self)
{
    g_free(self->name);
    mln_sim_state_clear(&self->panel);
    g_clear_pointer(&self->recording, mln_recording_free);
    g_array_unref(self->rules);
    g_array_unref(self->log);
    mln_values_free(self->done);
    g_clear_pointer(&self->rand, g_rand_free);
    g_clear_pointer(&self->withheld, g_byte_array_unref);
    g_free(self);
}

void
mln_sim_display_add_fault(MlnSimDisplay *self, const MlnFaultRule *rule)
{
    if (!self->rand)
        self->rand = g_rand_new_with_seed(self->seed);
    g_array_append_vals(self->rules, rule, 1);
}

void
mln_sim_display_clear_faults(MlnSimDisplay *self)
{
    g_array_set_size(self->rules, 0);
    g_clear_pointer(&self->withheld, g_byte_array_unref);
}

void
mln_sim_display_forget(MlnSimDisplay *self)
{
    g_array_set_size(self->log, 0);
    mln_values_free(self->done);
    self->done = mln_values_new();
    self->n_gets = self->n_sets = self->n_faults = self->n_wakes = 0;
}

static void
record(MlnSimDisplay *self, const MlnSimRequest *request)
{
    if (self->log->len == MLN_SIM_LOG_MAX)
        g_array_remove_range(self->log, 0, MLN_SIM_LOG_MAX / 2);
    g_array_append_vals(self->log, request, 1);
    self->n_gets += request->is_get;
    self->n_sets += !request->is_get;
    self->n_faults += request->fault != MLN_FAULT_NONE;
    if (request->done && request->command && !request->is_get) {
        const char *name = request->command->name;

        mln_values_set_int(self->done, name, mln_values_get_int(self->done, name, 0) + 1);
    }
    if (self->observer)
        self->observer(request, self->observer_data);
}

static MlnStatus
carry_out(MlnSimDisplay *self, MlnSimRequest *request, const MlnFault *fault, MlnFrame *report)
{
    MlnStatus status;

    if (fault->kind == MLN_FAULT_REFUSE)
        return MLN_STATUS_NOT_NOW;
    if (fault->kind == MLN_FAULT_BAD_REQUEST)
        return MLN_STATUS_BAD_CHECKSUM;
    if (fault->kind == MLN_FAULT_IGNORED)
        return MLN_STATUS_DONE;
    if (request->is_get)
        status = mln_sim_state_read(&self->panel, request->form, request->time, report);
    else
        status =
            mln_sim_state_write(&self->panel, request->form, &request->frame.payload, request->time,
                                fault->kind == MLN_FAULT_STALE ? fault->span : 0);
    request->done = status == MLN_STATUS_DONE;
    return status;
}

static gboolean
is_silent(MlnFaultKind kind)
{
    return kind == MLN_FAULT_LOST || kind == MLN_FAULT_LOST_ACK || kind == MLN_FAULT_DROP;
}

/* A withheld reply goes out with the next one, which is therefore never withheld itself. */
static void
join_replies(MlnSimDisplay *self, MlnSimAnswer *answer)
{
    if (self->withheld) {
        g_byte_array_prepend(answer->wire, self->withheld->data, self->withheld->len);
        g_clear_pointer(&self->withheld, g_byte_array_unref);
        answer->front = 0;
    } else if (answer->fault.kind == MLN_FAULT_JOINED) {
        self->withheld = g_steal_pointer(&answer->wire);
    }
}

static void
encode_status(const MlnTarget *from, const MlnEdition *edition, guint8 opcode, MlnStatus status,
              MlnFrame *reply)
{
    mln_codec_encode_status(from, opcode, status, reply);
    if (edition->version != 0 && edition->version <= from->profile->older_status_until)
        reply->payload.data[0] = from->profile->older_status_codes[status];
}

MlnSimAnswer
mln_sim_display_answer(MlnSimDisplay *self, const MlnFrame *frame, gboolean sound, gint64 now)
{
    MlnTarget from = {self->panel.profile, self->panel.id, 0};
    MlnTarget to = {self->panel.profile, frame->id, frame->group};
    MlnSimRequest request = {.time = now, .frame = *frame};
    const MlnEdition edition = mln_sim_state_get_edition(&self->panel);
    MlnSimAnswer answer = {0};
    MlnStatus status = MLN_STATUS_BAD_CHECKSUM;
    MlnFrame reply, ack;

    /* A simulated display is of one edition, and does not know the forms of the others. */
    request.form = mln_codec_match_in_edition(from.profile, &edition, frame, &request.is_get);
    request.command = request.form ? request.form->base : NULL;
    if (request.command && self->recording &&
        !mln_sim_replay_has_command(self->recording, request.command))
        request.command = request.form = NULL;
    request.is_get =
        (request.command && request.is_get) ||
        (self->recording && mln_recording_find(self->recording, frame->opcode, &frame->payload));
    if (!self->dead)
        answer.fault = mln_fault_draw(self->rules, frame->opcode, request.is_get, self->rand);
    request.fault = answer.fault.kind;
    if (self->dead || request.fault == MLN_FAULT_DEAF) {
        record(self, &request);
        return answer;
    }

    if (sound)
        status = carry_out(self, &request, &answer.fault, &reply);
    record(self, &request);
    if (mln_target_is_broadcast(&to) || is_silent(request.fault))
        return answer;

    /* Only the status of a set that was understood may repeat its opcode. */
    if (!request.is_get && sound && request.command)
        encode_status(&from, &edition, frame->opcode, status, &reply);
    else if (status != MLN_STATUS_DONE)
        encode_status(&from, &edition, MLN_OPCODE_STATUS, status, &reply);
    if (self->recording && sound && request.fault != MLN_FAULT_REFUSE &&
        (request.done || !request.command) &&
        !mln_sim_replay_answer(self->recording, &self->panel, frame, request.command, &reply))
        return answer;
    mln_codec_encode_status(&from, MLN_OPCODE_STATUS, MLN_STATUS_DONE, &ack);
    answer.wire = g_byte_array_new();
    answer.front = mln_fault_spoil(request.fault, frame, &reply, &ack, self->rand, answer.wire);
    join_replies(self, &answer);
    return answer;
}

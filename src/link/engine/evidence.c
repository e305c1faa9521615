#include "link/engine/evidence.h"

#include "protocol/profile/generic.h"

/* A little more than the time from one poll to the next. */
#define STATE_HOLDS (20 * G_TIME_SPAN_SECOND)
#define START_TAKES (30 * G_TIME_SPAN_SECOND)
/* An ID, a rate and a cable that worked this long ago are hardly the wrong ones. */
#define ANSWER_HOLDS (5 * G_TIME_SPAN_MINUTE)

static gboolean
is_within(gint64 at, GTimeSpan span)
{
    return at != 0 && g_get_monotonic_time() - at < span;
}

/* A probe has no profile, and asks for power where most families keep it. */
static gboolean
is_about_power(const MlnExchange *exchange)
{
    if (exchange->profile != NULL)
        return exchange->command == exchange->profile->power;
    return exchange->frame.opcode ==
           mln_profile_get_generic(exchange->frame.framing)->power->get.opcode;
}

static gboolean
is_about_mode(const MlnExchange *exchange)
{
    const GPtrArray *commands = exchange->profile != NULL ? exchange->profile->commands : NULL;

    for (guint i = 0; commands != NULL && exchange->command != NULL && i < commands->len; i++) {
        const char *needed = ((const MlnCommand *)commands->pdata[i])->needs.name;

        if (needed != NULL && mln_fields_find(exchange->command->report_fields, needed) != NULL)
            return TRUE;
    }
    return FALSE;
}

void
mln_evidence_note(MlnEvidence *self, const MlnExchange *exchange, const MlnReply *reply)
{
    const gint64 now = g_get_monotonic_time();

    if (exchange->expect == MLN_EXPECT_BYTES)
        return;
    self->asked_power = is_about_power(exchange);
    if (mln_reply_is_frame(reply))
        self->answered_at = now;

    /* A refusal changes nothing, and any other set voids what was read before it. */
    const gboolean is_set =
        exchange->expect != MLN_EXPECT_REPORT && reply->kind != MLN_REPLY_REFUSAL;
    const MlnSighting seen = {is_set ? 0 : now, reply->frame.opcode, reply->frame.payload};

    if (!is_set && reply->kind != MLN_REPLY_REPORT)
        return;
    if (self->asked_power) {
        if (is_set && mln_evidence_get_power(self, exchange->profile) != MLN_SEEN_ON)
            self->switched_at = now;
        self->power = seen;
    } else if (is_about_mode(exchange)) {
        self->mode = seen;
        self->mode_command = exchange->command;
    }
}

static gboolean
has_value(const MlnSighting *seen, const MlnCommand *command, const char *name, const char *value)
{
    if (!is_within(seen->at, STATE_HOLDS) || seen->opcode != command->get.opcode)
        return FALSE;

    g_autoptr(MlnValues) held = mln_codec_decode_report(command, &seen->payload);

    return g_strcmp0(mln_values_get(held, name), value) == 0;
}

MlnSeenPower
mln_evidence_get_power(const MlnEvidence *self, const MlnProfile *profile)
{
    if (self == NULL || profile == NULL)
        return MLN_SEEN_NOTHING;
    if (has_value(&self->power, profile->power, "power", "on"))
        return is_within(self->switched_at, START_TAKES) ? MLN_SEEN_STARTING : MLN_SEEN_ON;
    return has_value(&self->power, profile->power, "power", "off") ? MLN_SEEN_STANDBY
                                                                   : MLN_SEEN_NOTHING;
}

gboolean
mln_evidence_shows(const MlnEvidence *self, const MlnCondition *condition)
{
    return self != NULL && self->mode_command != NULL &&
           has_value(&self->mode, self->mode_command, condition->name, condition->value);
}

gboolean
mln_evidence_has_answered(const MlnEvidence *self)
{
    return self != NULL && is_within(self->answered_at, ANSWER_HOLDS);
}

gboolean
mln_evidence_line_has_answered(const MlnEvidence *self)
{
    return self != NULL && is_within(self->line_answered_at, ANSWER_HOLDS);
}

#include "link/engine/exchange.h"

/* For probes, which have no profile to say so. */
#define A6_DONE 0x00
#define SICP_DONE 0x06
/* Each manual's procedure gives these to a damaged request. Most of their examples give them to an
 * unknown opcode, and another code, which the profile has, to a bad checksum. */
#define A6_NACK 0x03
#define SICP_NACK 0x15

gboolean
mln_exchange_matches(const MlnExchange *self, const MlnFrame *header)
{
    return (self->expect == MLN_EXPECT_REPORT || self->expect == MLN_EXPECT_STATUS) &&
           header->framing == self->frame.framing &&
           (header->id == self->frame.id || (self->new_id != 0 && header->id == self->new_id)) &&
           (header->opcode == self->frame.opcode || header->opcode == MLN_OPCODE_STATUS);
}

static gboolean
is_done(const MlnExchange *self, guint8 code)
{
    if (self->profile != NULL)
        return code == self->profile->status_codes[MLN_STATUS_DONE];
    return code == (self->frame.framing == MLN_FRAMING_A6 ? A6_DONE : SICP_DONE);
}

/* In SICP a request that comes back round the chain is also a sound reply. */
static gboolean
is_echo(const MlnExchange *self, const MlnFrame *frame)
{
    MlnFrame turned = *frame;

    turned.direction = MLN_DIRECTION_REQUEST;
    return frame->framing != MLN_FRAMING_A6 && mln_frame_equal(&turned, &self->frame);
}

gboolean
mln_exchange_judge(const MlnExchange *self, const MlnFrame *frame, MlnReply *reply)
{
    const gboolean is_get = self->expect == MLN_EXPECT_REPORT;
    guint8 code = 0;

    if (!mln_exchange_matches(self, frame) || is_echo(self, frame))
        return FALSE;
    *reply = (MlnReply){.kind = MLN_REPLY_REPORT, .frame = *frame};
    if (is_get && frame->opcode != MLN_OPCODE_STATUS)
        return TRUE;
    if (!mln_codec_decode_status(&self->frame, frame, &code))
        return FALSE;
    reply->kind = is_done(self, code) ? MLN_REPLY_ACK : MLN_REPLY_REFUSAL;
    return !is_get || reply->kind == MLN_REPLY_REFUSAL;
}

gboolean
mln_exchange_is_misfit(const MlnCommand *command, const MlnReply *report)
{
    const MlnPayload *payload = &report->frame.payload;

    return mln_codec_score_mismatch(command->report_fields, payload, 0) > 0 &&
           (command->older == NULL ||
            mln_codec_score_mismatch(command->older->report_fields, payload, 0) > 0);
}

MlnDamage
mln_exchange_judge_refusal(const MlnExchange *self, const MlnFrame *status)
{
    const guint8 code = status->payload.data[0];
    const guint8 nack = status->framing == MLN_FRAMING_A6 ? A6_NACK : SICP_NACK;

    /* A probe is often of an unknown opcode, so only SICP 2's own meaning counts. */
    if (self->profile == NULL)
        return status->framing == MLN_FRAMING_SICP_GROUP && code == nack ? MLN_DAMAGE_MAYBE
                                                                         : MLN_DAMAGE_NO;

    const guint8 *codes = self->profile->status_codes;

    if (code != nack && code != codes[MLN_STATUS_BAD_CHECKSUM])
        return MLN_DAMAGE_NO;
    return code == codes[MLN_STATUS_UNKNOWN_OPCODE] || code == codes[MLN_STATUS_BAD_VALUE] ||
                   code == codes[MLN_STATUS_NOT_NOW]
               ? MLN_DAMAGE_MAYBE
               : MLN_DAMAGE_YES;
}

#include "link/engine/error-messages.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "link/engine/evidence.h"
#include "protocol/vocabulary/vocabulary.h"

static const char *
get_cable_advice(const MlnProfile *profile)
{
    switch (profile != NULL ? profile->cable : MLN_CABLE_UNKNOWN) {
    case MLN_CABLE_STRAIGHT:
        return _("This family needs a straight cable.");
    case MLN_CABLE_CROSSED:
        return _("This family needs a crossed (null-modem) cable.");
    default:
        return _("Try both a straight and a crossed (null-modem) cable.");
    }
}

/* For silence on a link that is known to work; NULL on any other. */
static const char *
get_lapse_advice(const MlnProfile *profile, const MlnEvidence *evidence)
{
    if (!mln_evidence_has_answered(evidence))
        return mln_evidence_line_has_answered(evidence)
                   ? _("Others there do answer. Check the monitor ID and baud rate in this one's "
                       "menu, "
                       "its power, its profile, and the cable that leads to it.")
                   : NULL;
    if (evidence->asked_power)
        return _("It did answer before. Check that it still has power, and its cable. Some "
                 "displays fall silent in standby.");
    switch (mln_evidence_get_power(evidence, profile)) {
    case MLN_SEEN_STANDBY:
        return _("Switch it on, then try again.");
    case MLN_SEEN_STARTING:
        return _("It has just been switched on, and may still be starting. Try again shortly.");
    default:
        return _("It did answer before, so this model may ignore the command. If others go "
                 "unanswered too, check its power and its cable.");
    }
}

GError *
mln_link_error_new_silence(const MlnChannel *channel, const MlnProfile *profile, guint id,
                           const MlnReply *reply)
{
    const MlnReplyKind kind = reply->kind;
    const char *lapse = get_lapse_advice(profile, reply->evidence);
    const gboolean serial = channel->address->path != NULL;

    if (kind == MLN_REPLY_HANG_UP)
        return mln_channel_explain_hang_up(channel);
    if (kind == MLN_REPLY_GARBLE)
        return g_error_new(MLN_ERROR, MLN_ERROR_GARBLED,
                           _("The replies of monitor ID %u on %s are garbled. Two displays may "
                             "share that ID; otherwise check the baud rate and the profile."),
                           id, channel->name);
    if (channel->text != NULL)
        return g_error_new(
            MLN_ERROR, MLN_ERROR_NO_REPLY,
            _("No reply from monitor ID %u at %s, only the text “%s”. Check the monitor ID, and "
              "that a display of a supported family is at this address."),
            id, channel->name, channel->text);
    if (channel->filler)
        return g_error_new(
            MLN_ERROR, MLN_ERROR_NO_REPLY,
            _("No reply from monitor ID %u at %s, only FF bytes, as from an idle gateway. Check "
              "the monitor ID, the baud rate and the cable to the display."),
            id, channel->name);
    if (lapse != NULL)
        return g_error_new(MLN_ERROR, MLN_ERROR_NO_REPLY,
                           serial ? _("No reply from monitor ID %u on %s. %s")
                                  : _("No reply from monitor ID %u at %s. %s"),
                           id, channel->name, lapse);
    if (serial)
        return g_error_new(MLN_ERROR, MLN_ERROR_NO_REPLY,
                           _("No reply from monitor ID %u on %s. Check the monitor ID and the baud "
                             "rate (now %u) in the display's menu, or detect the "
                             "profile and the rate. %s"),
                           id, channel->name, channel->options.baud, get_cable_advice(profile));
    return g_error_new(MLN_ERROR, MLN_ERROR_NO_REPLY,
                       _("No reply from monitor ID %u at %s. Check the monitor ID and "
                         "that LAN control is chosen in the display's menu, or detect the "
                         "profile."),
                       id, channel->name);
}

GError *
mln_link_error_new_flood(const MlnChannel *channel)
{
    return g_error_new(MLN_ERROR, MLN_ERROR_GARBLED,
                       _("%s sends a flood of bytes that are not replies. Check that a display is "
                         "at this address, and the baud rate."),
                       channel->name);
}

/* What the power state explains by itself, or NULL. */
static const char *
get_power_advice(const MlnProfile *profile, const MlnCommand *command, MlnSeenPower power)
{
    if (command == profile->power)
        return _("It may be busy starting or shutting down. Try again shortly.");
    if (power == MLN_SEEN_STANDBY)
        return _("It is in standby. Switch it on, then try again.");
    if (power == MLN_SEEN_STARTING)
        return _("It has just been switched on, and may still be starting. Try again shortly.");
    return NULL;
}

/* What the command needs, unless that was seen to hold; else NULL. */
static char *
dup_need(const MlnCommand *command, const MlnEvidence *evidence, gboolean is_on)
{
    if (command->needs.name == NULL || mln_evidence_shows(evidence, &command->needs))
        return NULL;

    g_autofree char *name = mln_vocabulary_dup_message_name(command->needs.name);
    g_autofree char *value = mln_vocabulary_dup_message_value(command->needs.value);

    return g_strdup_printf(
        is_on ? _("Set %s to %s first.") : _("It must be on, with %s set to %s."), name, value);
}

static const char *
get_refusal_advice(const MlnCommand *command, gboolean is_set, gboolean is_on)
{
    const gboolean is_source = g_str_equal(command->name, "source");

    if (!is_on && !is_set)
        return _("It may be in standby, or lack this on the present source.");
    if (!is_on)
        return _("It may be in standby, or not take this value on the present source.");
    if (is_source && is_set)
        return _("It is on, so this model may lack that input. Choose another.");
    if (is_source)
        return _("It is on, but may still be starting. Try again shortly.");
    if (is_set)
        return _("It is on, so this model may not take that value, or not on the present source. "
                 "Try it in the display's own menu.");
    return _("It is on, so this model may lack it, or have it only on another source. Look for it "
             "in the display's own menu.");
}

/* Refusal codes swap meanings between manuals, so only the two that name a range are trusted. */
GError *
mln_link_error_new_refusal(const MlnProfile *profile, const MlnCommand *command, gboolean is_set,
                           const MlnReply *reply)
{
    const guint8 code = reply->frame.payload.data[0];
    const MlnSeenPower power = mln_evidence_get_power(reply->evidence, profile);
    const guint8 *codes = profile->status_codes;
    const gboolean own_code = code != codes[MLN_STATUS_BAD_VALUE];
    g_autofree char *name = mln_vocabulary_dup_message_name(command->name);

    if (own_code && code == codes[MLN_STATUS_BAD_CHECKSUM] && code != codes[MLN_STATUS_NOT_NOW] &&
        code != codes[MLN_STATUS_UNKNOWN_OPCODE])
        return g_error_new(MLN_ERROR, MLN_ERROR_REFUSED,
                           _("The display took the request for %s as damaged (code %02X). Try "
                             "again, and check the cable; an older model may lack the command."),
                           name, code);
    if (is_set && own_code &&
        (code == codes[MLN_STATUS_TOO_HIGH] || code == codes[MLN_STATUS_TOO_LOW]))
        return g_error_new(MLN_ERROR, MLN_ERROR_REFUSED,
                           _("The display refused %s as outside this model's range (code %02X). "
                             "Try a value nearer to the one that it holds."),
                           name, code);

    g_autofree char *need =
        is_set ? dup_need(command, reply->evidence, power == MLN_SEEN_ON) : NULL;
    const char *advice = get_power_advice(profile, command, power);

    if (advice == NULL)
        advice = need != NULL ? need : get_refusal_advice(command, is_set, power == MLN_SEEN_ON);
    return g_error_new(MLN_ERROR, MLN_ERROR_REFUSED,
                       is_set ? _("The display refused %s (code %02X). %s")
                              : _("The display refused to report %s (code %02X). %s"),
                       name, code, advice);
}

GError *
mln_link_error_new_mismatch(const MlnProfile *profile, const MlnCommand *command,
                            const MlnReply *status, const char *name, const char *wanted,
                            const char *held)
{
    g_autofree char *setting = mln_vocabulary_dup_message_name(name);

    if (held == NULL)
        return g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                           _("The display's report leaves out %s, so this model may lack it."),
                           setting);

    g_autofree char *held_value = mln_vocabulary_dup_message_value(held);
    g_autofree char *wanted_value = mln_vocabulary_dup_message_value(wanted);
    g_autofree char *need = dup_need(command, status->evidence, TRUE);
    const char *advice =
        get_power_advice(profile, command, mln_evidence_get_power(status->evidence, profile));

    if (advice == NULL && !mln_reply_is_frame(status))
        advice = _("It answers reads, but gave no reply to the write: this model may ignore the "
                   "command, or the frames were lost. Try again, and check the profile and the "
                   "cable.");
    if (advice == NULL)
        advice = need != NULL ? need
                              : _("It may not take that value in its present mode or on this "
                                  "source. Try it in the display's own menu.");
    return g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED, _("The display holds %s=%s, not %s. %s"),
                       setting, held_value, wanted_value, advice);
}

GError *
mln_link_error_new_unknown_item(const MlnCommand *command, gboolean acknowledged,
                                const GError *cause)
{
    g_autofree char *name = mln_vocabulary_dup_message_name(command->name);

    if (acknowledged)
        return g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                           _("The display acknowledged %s, but it could not be read back. %s"),
                           name, cause->message);
    if ((command->flags & MLN_COMMAND_CUTS_LINK) != 0)
        return g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                           _("%s was sent, and silence followed, as it may after this command. "
                             "Look at the display."),
                           name);
    return g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                       _("%s was sent, but whether it was done is unknown. %s"), name,
                       cause->message);
}

#include "link/engine/error-messages.h"

#include <glib/gi18n.h>

#include "base/error.h"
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

GError *
mln_link_error_new_silence(const MlnChannel *channel, const MlnProfile *profile, guint id,
                           MlnReplyKind kind)
{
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
    if (serial)
        return g_error_new(MLN_ERROR, MLN_ERROR_NO_REPLY,
                           _("No reply from monitor ID %u on %s. Check the monitor ID and the baud "
                             "rate (now %u) in the display's menu, or use “detect” to find the "
                             "profile and the rate. %s"),
                           id, channel->name, channel->options.baud, get_cable_advice(profile));
    return g_error_new(MLN_ERROR, MLN_ERROR_NO_REPLY,
                       _("No reply from monitor ID %u at %s. Check the monitor ID and "
                         "that LAN control is chosen in the display's menu, or use “detect” to "
                         "check the profile."),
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

/* Refusal codes swap meanings between manuals, so only the two that name a range are trusted. */
GError *
mln_link_error_new_refusal(const MlnProfile *profile, const MlnCommand *command, gboolean is_set,
                           guint8 code)
{
    const guint8 *codes = profile->status_codes;
    const gboolean own_code = code != codes[MLN_STATUS_BAD_VALUE];
    g_autofree char *name = mln_vocabulary_dup_message_name(command->name);

    if (own_code && code == codes[MLN_STATUS_BAD_CHECKSUM] && code != codes[MLN_STATUS_NOT_NOW] &&
        code != codes[MLN_STATUS_UNKNOWN_OPCODE])
        return g_error_new(MLN_ERROR, MLN_ERROR_REFUSED,
                           _("The display took the request for %s as damaged (code %02X). Try "
                             "again, and check the cable; an older model may lack the command."),
                           name, code);
    if (!is_set)
        return g_error_new(MLN_ERROR, MLN_ERROR_REFUSED,
                           _("The display refused to report %s (code %02X). It may be in standby, "
                             "or lack this on the present source."),
                           name, code);
    if (own_code && (code == codes[MLN_STATUS_TOO_HIGH] || code == codes[MLN_STATUS_TOO_LOW]))
        return g_error_new(MLN_ERROR, MLN_ERROR_REFUSED,
                           _("The display refused %s as outside this model's range (code %02X)."),
                           name, code);
    if (command->needs.name != NULL) {
        g_autofree char *needed = mln_vocabulary_dup_message_name(command->needs.name);
        g_autofree char *needed_value = mln_vocabulary_dup_message_value(command->needs.value);

        return g_error_new(
            MLN_ERROR, MLN_ERROR_REFUSED,
            _("The display refused %s (code %02X). It must be on, with %s set to %s."), name, code,
            needed, needed_value);
    }
    return g_error_new(MLN_ERROR, MLN_ERROR_REFUSED,
                       _("The display refused %s (code %02X). It may be in standby, or not take "
                         "this value on the present source."),
                       name, code);
}

GError *
mln_link_error_new_mismatch(const MlnCommand *command, const char *name, const char *wanted,
                            const char *held)
{
    g_autofree char *setting = mln_vocabulary_dup_message_name(name);

    if (held == NULL)
        return g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                           _("The display's report leaves out %s, so this model may lack it."),
                           setting);

    g_autofree char *held_value = mln_vocabulary_dup_message_value(held);
    g_autofree char *wanted_value = mln_vocabulary_dup_message_value(wanted);

    if (command->needs.name != NULL) {
        g_autofree char *needed = mln_vocabulary_dup_message_name(command->needs.name);
        g_autofree char *needed_value = mln_vocabulary_dup_message_value(command->needs.value);

        return g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                           _("The display holds %s=%s, not %s. Set %s to %s first."), setting,
                           held_value, wanted_value, needed, needed_value);
    }
    return g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                       _("The display holds %s=%s, not %s. It may not take that value in its "
                         "present mode or on this source."),
                       setting, held_value, wanted_value);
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

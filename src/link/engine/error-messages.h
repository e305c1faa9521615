/* The errors of a request, each with its cause and the next thing to try. */
#pragma once

#include "link/engine/exchange.h"
#include "link/transport/channel.h"

/* For an exchange that drew silence, garble or a hang-up. `profile` may be NULL. */
GError *mln_link_error_new_silence(const MlnChannel *channel, const MlnProfile *profile, guint id,
                                   MlnReplyKind kind);
GError *mln_link_error_new_flood(const MlnChannel *channel);
GError *mln_link_error_new_refusal(const MlnProfile *profile, const MlnCommand *command,
                                   gboolean is_set, guint8 code);
/* `held` is NULL where the report lacked the value. */
GError *mln_link_error_new_mismatch(const MlnCommand *command, const char *name, const char *wanted,
                                    const char *held);
/* For a set that went out and was not seen to land. */
GError *mln_link_error_new_unknown_item(const MlnCommand *command, gboolean acknowledged,
                                        const GError *cause);

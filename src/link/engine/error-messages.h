/* The errors of a request, each with the causes that the reply's evidence leaves open and the next
 * thing to try. The caller owns them. For the I/O thread. */
#pragma once

#include "link/engine/exchange.h"
#include "link/transport/channel.h"

/* For an exchange that drew silence, garble or a hang-up. `profile` may be NULL. */
GError *mln_link_error_new_silence(const MlnChannel *channel, const MlnProfile *profile, guint id,
                                   const MlnReply *reply);
GError *mln_link_error_new_flood(const MlnChannel *channel);
GError *mln_link_error_new_refusal(const MlnProfile *profile, const MlnCommand *command,
                                   gboolean is_set, const MlnReply *reply);
/* `status` is what the set drew. `held` is NULL where the report lacked the value. */
GError *mln_link_error_new_mismatch(const MlnProfile *profile, const MlnCommand *command,
                                    const MlnReply *status, const char *name, const char *wanted,
                                    const char *held);
/* For a set that went out and was not seen to land. */
GError *mln_link_error_new_unknown_item(const MlnCommand *command, gboolean acknowledged,
                                        const GError *cause);

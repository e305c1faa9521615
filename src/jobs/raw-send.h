/* Bytes that someone typed, sent to a display as they are or framed for it. */
#pragma once

#include "jobs/job.h"

/* With `add_framing` the text is an opcode and its payload, and the display must have a profile. */
GBytes *mln_raw_send_compose(MlnDisplay *display, const char *text, gboolean add_framing,
                             GError **error);
/* A destructive command among the bytes, or NULL. A frame that is not for this display's profile
 * is looked up in every profile that could take it. */
const MlnCommand *mln_raw_send_find_destructive(MlnDisplay *display, GBytes *bytes);

/* Sends the bytes once and listens for one timeout. An item's values are "sent", "received" and
 * "meaning". Without `consent`, a destructive command fails as invalid. NULL for bad hex. */
MlnJob *mln_raw_send_job_new(const GPtrArray *displays, const char *text, gboolean add_framing,
                             gboolean consent, GError **error);

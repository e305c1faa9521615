/* What bytes that are no frames have to say: a server's banner or complaint, the answer of a device
 * that speaks text, a gateway's keep-alive. Any thread may call these. */
#pragma once

#include <glib.h>

/* The bytes as a new string of one line, shortened and safe to show; NULL unless they are text. */
char *mln_noise_dup_text(const guint8 *bytes, gsize size);
/* Whether there are bytes, and all are FF. */
gboolean mln_noise_is_filler(const guint8 *bytes, gsize size);

/* Bytes that arrived and are no display's reply, put into words. No I/O. */
#pragma once

#include <glib.h>

/* Whether the bytes read as text. Replies that ran into each other do not. */
gboolean mln_noise_is_text(const GByteArray *noise);
/* Whether they could be replies that ran into each other. */
gboolean mln_noise_may_be_replies(const GByteArray *noise);
/* Translated sentences that quote their start, and say what to check. */
char *mln_noise_describe(const GByteArray *noise, const char *address, gboolean serial);

/* Text from files, users and displays, made safe to use. The caller owns the results. Any thread
 * may call these. */
#pragma once

#include <glib.h>

/* UTF-8 from UTF-8 or UTF-16, with or without a byte-order mark. With `legacy`, also from text
 * that looks like Windows-1252. Anything else is an error that names the line. */
char *mln_text_decode(GBytes *bytes, gboolean legacy, GError **error);
/* Valid UTF-8 with every control character written as \xNN or \uNNNN, so that a terminal shows
 * it and does not obey it. */
char *mln_text_escape_controls(const char *text);
/* A copy of UTF-8 text without the spaces at its ends, no-break and zero-width ones included. */
char *mln_text_trim(const char *text);

/* Bytes as people type and read them. The caller owns the results. Any thread may call these. */
#pragma once

#include <glib.h>

#define MLN_HEX_BYTES_MAX 1024

/* Takes "A6 01", "0xA6,0x01", "\xA6\x01", "A601", "A6h 01h" and "$A6 $01". */
GBytes *mln_hex_parse(const char *text, GError **error);
char *mln_hex_format(const guint8 *bytes, gsize size);

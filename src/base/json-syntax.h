/* A strict check of JSON text. json-glib recurses without limit, wraps large numbers, lets the last
 * of two equal keys win and takes much that is not JSON, so it only sees text that has passed. */
#pragma once

#include <glib.h>

/* `text` is UTF-8 and must hold one object. Errors start with "line L, column C: ". */
gboolean mln_json_check_syntax(const char *text, GError **error);

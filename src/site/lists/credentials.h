/* Recognizes passwords, PINs, keys and user names by the English, German or French words that
 * announce them, so that they reach no site file, export or report. Any thread may call these. */
#pragma once

#include <glib.h>

/* Whether a column with this heading holds credentials. */
gboolean mln_credentials_is_heading(const char *heading);
/* A heading such as "Code" or "Access", whose column holds credentials if its cells look so. */
gboolean mln_credentials_is_vague_heading(const char *heading);
gboolean mln_credentials_is_likely_value(const char *cell);
/* A copy of the name of a display, group or room, up to a plain credential such as "PIN 1234". */
char *mln_credentials_strip_from_name(const char *name);
/* A copy of UTF-8 text without the credentials in it; text that has none comes back unchanged.
 * NULL gives "". Notes go through this whenever they leave the program in a document. */
char *mln_credentials_strip(const char *text);

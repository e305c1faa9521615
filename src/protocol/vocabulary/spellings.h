/* The ways in which people write the vocabulary's settings and values: the name, the English label,
 * and the label in the user's language. Any thread may call these. */
#pragma once

#include <glib.h>

/* Notes the labels of the present language, as the first use of the others does. A program that
 * turns translation off calls it before, and so still understands what its user types. */
void mln_spellings_load(void);

/* A label or unit of the vocabulary in the language that was noted. Borrowed. */
const char *mln_spellings_translate(const char *label);
/* The name first. A name that the vocabulary lacks has only itself. The caller frees them. */
GStrv mln_spellings_dup_for_setting(const char *name);
GStrv mln_spellings_dup_for_value(const char *name);
/* The names of the values that have this label, or that it is a common word for, such as "on" for
 * "true". Borrowed strings; NULL for none. */
const GPtrArray *mln_spellings_find_values(const char *typed);

/* Files that come with the program, found whether it is installed or still in its build folder. The
 * caller owns the path. Set up the locale before any other thread starts. */
#pragma once

#include <glib.h>

/* The first of the NULL-ended paths, relative to the program's folder, that exists; else NULL. */
char *mln_program_find_file(const char *relative, ...) G_GNUC_NULL_TERMINATED;
/* Takes on the user's locale, with the translations that belong to this copy of the program. */
void mln_program_set_up_locale(void);

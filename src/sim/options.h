/* The command line of mullion-sim. The options own their fields until they are cleared. */
#pragma once

#include <json-glib/json-glib.h>

typedef struct {
    JsonObject *description; /* from a file, the demo, or the flags for one connection */
    char *origin;            /* the file, to name in errors; or NULL */
    char *site_path;         /* or NULL */
    gboolean until_eof;
    gboolean version;
} MlnSimOptions;

gboolean mln_sim_options_parse(MlnSimOptions *self, char **argv, GError **error);
void mln_sim_options_clear(MlnSimOptions *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MlnSimOptions, mln_sim_options_clear)

/* The lit side of a simulated display: its optics, driven by what it holds and by the picture that
 * its source sends. No I/O. */
#pragma once

#include <json-glib/json-glib.h>

#include "sim/display/display-state.h"
#include "sim/optics/optics.h"

typedef struct {
    MlnSimOptics optics;
    double picture[3]; /* from the source, where the sensor would sit */
} MlnSimScreen;

/* Draws the optics around the gains and light that `state` has now. The source sends white.
 * `description` is the display's, whose "optics" replace what was drawn. */
gboolean mln_sim_screen_init(MlnSimScreen *self, const MlnSimState *state, guint32 seed,
                             JsonObject *description, GError **error);
/* `name` is "white", "black", "video" or the like. */
gboolean mln_sim_screen_set_picture(MlnSimScreen *self, const char *name, GError **error);
/* `now` is the monotonic time. */
MlnXyz mln_sim_screen_emit(const MlnSimScreen *self, const MlnSimState *state, gint64 now);

/* Adds "X", "Y", "Z", and "x", "y", "u", "v", to the reply of a command. */
void mln_sim_describe_light(JsonObject *reply, MlnXyz light);

/* Simulated displays, served from a thread of their own. docs/simulator.md gives the description
 * and the commands. Any thread may call these. */
#pragma once

#include <json-glib/json-glib.h>

typedef struct MlnSim MlnSim;

/* Every port is open on return. */
MlnSim *mln_sim_new(JsonObject *description, GError **error);
void mln_sim_free(MlnSim *self);

/* Lends a site file for the displays, with their real addresses. */
JsonObject *mln_sim_get_site(MlnSim *self);
/* Carries out one command. The caller owns the reply, which has "ok", and "error" where that is
 * false. */
JsonObject *mln_sim_command(MlnSim *self, const char *line);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnSim, mln_sim_free)

/* A simulated display that answers as a recording says. Its profile carries out the sets, and a
 * report is the recorded bytes until one of its values changes. No I/O. */
#pragma once

#include "protocol/recording.h"
#include "sim/display/display-state.h"

/* The profile to run the recording with: `name`, or else the recorded one. With neither, or with
 * "auto", it is the generic one. */
const MlnProfile *mln_sim_replay_find_profile(const MlnRecording *recording, const char *name,
                                              GError **error);
/* Gives the display the recorded values. */
void mln_sim_replay_start(const MlnRecording *recording, MlnSimState *panel);
/* Whether the recorded display has the command. One with no read cannot be told, and passes. */
gboolean mln_sim_replay_has_command(const MlnRecording *recording, const MlnCommand *command);
/* Turns the profile's `reply` into the recorded display's. `command` is NULL for a request that the
 * profile did not carry out. Returns FALSE for silence. */
gboolean mln_sim_replay_answer(const MlnRecording *recording, const MlnSimState *panel,
                               const MlnFrame *request, const MlnCommand *command, MlnFrame *reply);

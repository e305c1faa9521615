/* What a display holds, as the JSON object of its MQTT topic. For the main thread. */
#pragma once

#include "jobs/watch/event-source.h"

/* The settings to poll for it. Ended by NULL. */
extern const char *const mln_mqtt_state_names[];

/* `more` names further settings that are polled, and is ended by NULL. The caller frees the text.
 */
char *mln_mqtt_dup_state(MlnDisplay *display, MlnPresence presence, const char *const *more);

/* What a message from an MQTT broker may ask for. Nobody can be asked to confirm it, so that is
 * only what staff change from day to day. For the main thread. */
#pragma once

#include "protocol/profile/profile.h"
#include "protocol/values.h"
#include "site/preset.h"

#define MLN_MQTT_PAYLOAD_MAX 4096

/* The names and values of one flat JSON object that is not empty. The caller owns them. */
MlnValues *mln_mqtt_parse_command(GBytes *payload, GError **error);

/* With a NULL profile, whether that holds for any profile that the display may turn out to have. */
gboolean mln_mqtt_is_everyday(const MlnProfile *profile, const char *name);
/* These fail, naming the setting, unless all are everyday ones. */
gboolean mln_mqtt_check_values(const MlnProfile *profile, const MlnValues *values, GError **error);
gboolean mln_mqtt_check_preset(MlnPreset *preset, GError **error);

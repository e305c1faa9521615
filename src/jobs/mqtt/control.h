/* Carries out commands from an MQTT broker, ahead of polling. A display takes one at a time, in
 * their order, and what waits gives way to a newer command for the same thing; so a flood leaves
 * little to wait. For the main thread. */
#pragma once

#include "site/site.h"

/* Signals: "failed" (const char *display, GError *), with the display's name, or NULL for a command
 * to the site; "warning" (const char *text). Dropping it drops the commands that wait. */
#define MLN_TYPE_MQTT_CONTROL (mln_mqtt_control_get_type())
G_DECLARE_FINAL_TYPE(MlnMqttControl, mln_mqtt_control, MLN, MQTT_CONTROL, GObject)

MlnMqttControl *mln_mqtt_control_new(MlnSite *site);

/* `display` is a name, or NULL for the site. A command that is refused here changes nothing. What
 * goes wrong later is told by "failed". */
gboolean mln_mqtt_control_submit(MlnMqttControl *self, const char *display, GBytes *payload,
                                 GError **error);

/* Checks the profile of a display that is on, so that its first command need not wait for that. */
void mln_mqtt_control_prepare(MlnDisplay *display);

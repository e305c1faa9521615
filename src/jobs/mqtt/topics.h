/* The MQTT topics of a site, as docs/mqtt.md lists them. Any thread may call these, and the caller
 * frees what is returned. */
#pragma once

#include <glib.h>

#define MLN_MQTT_ONLINE "online"
#define MLN_MQTT_OFFLINE "offline"
#define MLN_MQTT_DISCOVERY_PREFIX "homeassistant"

/* A name as one level of a topic: what MQTT would obey or refuse becomes %XX, byte by byte. */
char *mln_mqtt_escape(const char *name);
/* NULL unless mln_mqtt_escape() gives this level for some name. */
char *mln_mqtt_unescape(const char *level);

/* "mullion/SITE/DISPLAY/LEAF", or "mullion/SITE/LEAF" for a NULL display. */
char *mln_mqtt_dup_topic(const char *site, const char *display, const char *leaf);
/* The filter for that topic of every display. */
char *mln_mqtt_dup_filter(const char *site, const char *leaf);

/* Hex digits that stand for a display, or with NULL for the site, where only they are allowed. */
char *mln_mqtt_dup_id(const char *site, const char *display);
/* Where Home Assistant looks for an entity. "+" for both parts gives the filter for the site's. */
char *mln_mqtt_dup_discovery_topic(const char *site, const char *component, const char *object);

/* Keeps an MQTT broker in step with a watched site, and hands its commands on. It decides what is
 * published and obeyed, and leaves the connection to its caller. It remembers which displays have
 * changed and queues no messages, so a broker that is slow or away costs no memory. For the main
 * thread. */
#pragma once

#include "jobs/watch/watch.h"

typedef enum {
    MLN_MQTT_PASSING,  /* not retained; it may be dropped when the connection is behind */
    MLN_MQTT_RETAINED, /* lost only with the connection */
    MLN_MQTT_CHECKED,  /* retained, and the user hears if the broker refuses it */
} MlnMqttDelivery;

/* The caller's connection. None of these may call the bridge before it returns. */
typedef struct {
    /* Ends any connection, and keeps one up from now on whose last will is MLN_MQTT_OFFLINE. */
    void (*connect)(gpointer data, const char *will_topic);
    /* The bridge's own messages must not come back. With `as_published`, a message keeps its
     * sender's retain flag; without, only those that the broker had stored have it. */
    void (*subscribe)(gpointer data, const char *filter, gboolean as_published);
    void (*publish)(gpointer data, const char *topic, const char *payload,
                    MlnMqttDelivery delivery);
    /* Whether it is connected, and has sent all that it was given. */
    gboolean (*is_ready)(gpointer data);
    /* Something that the user should read. */
    void (*tell)(gpointer data, const char *text);
} MlnMqttLink;

#define MLN_TYPE_MQTT_BRIDGE (mln_mqtt_bridge_get_type())
G_DECLARE_FINAL_TYPE(MlnMqttBridge, mln_mqtt_bridge, MLN, MQTT_BRIDGE, GObject)

/* Holds the watch, and calls `connect`. A site without a name takes that of the file at `path`.
 * `link` and `data` must outlast the bridge, which says that it is offline when it is dropped. */
MlnMqttBridge *mln_mqtt_bridge_new(MlnWatch *watch, const char *path, gboolean control,
                                   const MlnMqttLink *link, gpointer data);

/* The broker has accepted a connection. */
void mln_mqtt_bridge_greet(MlnMqttBridge *self);
/* The connection may be ready again. */
void mln_mqtt_bridge_resume(MlnMqttBridge *self);
/* `payload` is not used after the call. */
void mln_mqtt_bridge_receive(MlnMqttBridge *self, const char *topic, GBytes *payload,
                             gboolean retained);

/* How to reach an MQTT broker, from the options of `watch`. Any thread may read one. */
#pragma once

#include <glib.h>

typedef struct {
    char *url; /* for messages; it has no password */
    char *host;
    int port;
    gboolean tls;
    char *user, *password, *ca_file; /* each may be NULL */
} MlnMqttBroker;

/* Reads the password, and contacts nobody. The files may be NULL. No error repeats the URL. */
MlnMqttBroker *mln_mqtt_broker_new(const char *url, const char *password_file, const char *ca_file,
                                   GError **error);
MlnMqttBroker *mln_mqtt_broker_ref(MlnMqttBroker *self);
void mln_mqtt_broker_unref(MlnMqttBroker *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnMqttBroker, mln_mqtt_broker_unref)

/* The connection of jobs/mqtt/bridge.h to its broker. Only in a build with libmosquitto. For the
 * main thread, which it never blocks. */
#pragma once

#include "cli/watch/mqtt-broker.h"
#include "jobs/watch/watch.h"

/* Keeps trying until the result is dropped, and tells of trouble on standard error. It holds the
 * watch and the broker. `path` is that of the site file. */
GObject *mln_mqtt_client_new(MlnWatch *watch, const char *path, MlnMqttBroker *broker,
                             gboolean control);

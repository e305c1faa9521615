/* Serves a watch's metrics over HTTP, read-only. Only in a build with libsoup. For the main thread.
 */
#pragma once

#include "jobs/watch/watch.h"

/* Listens at HOST:PORT, or on loopback for :PORT or PORT, until the result is dropped. It holds the
 * watch. Port 0 takes a free one. A note tells where it listens. */
GObject *mln_metrics_server_new(MlnWatch *watch, const char *address, GError **error);

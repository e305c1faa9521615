/* The simulator behind the demo, and the temporary folder of its site. */
#pragma once

#include "link/sensor/sensor.h"
#include "site/site.h"

/* Dropping it ends the simulator and deletes the folder. */
typedef struct MlnDemo MlnDemo;

void mln_demo_start_async(GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
MlnDemo *mln_demo_start_finish(GAsyncResult *result, GError **error);
const char *mln_demo_get_site_path(const MlnDemo *self);
const char *mln_demo_get_folder(const MlnDemo *self);
/* A new colorimeter for the demo's `site`. Use one at a time. */
MlnSensor *mln_demo_new_sensor(const MlnDemo *self, MlnSite *site);
void mln_demo_free(MlnDemo *self);

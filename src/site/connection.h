/* One serial port or network address, as a list model of the MlnDisplay objects behind it. */
#pragma once

#include "link/worker.h"

typedef struct _MlnDisplay MlnDisplay;

/* Properties: "address" (string, as the user wrote it), "baud", "timeout-ms", "gap-ms" (uint; 0
 * for the default). They are read-only; mln_connection_configure() changes them. */
#define MLN_TYPE_CONNECTION (mln_connection_get_type())
G_DECLARE_FINAL_TYPE(MlnConnection, mln_connection, MLN, CONNECTION, GObject)

#define MLN_TIMEOUT_MS_MAX 60000

/* `options` may be NULL. */
MlnConnection *mln_connection_new(const char *address, const MlnLinkOptions *options,
                                  GError **error);
/* A new address makes the displays forget what they held. Within a site, change a connection
 * through the site, which keeps addresses unique and saves. */
gboolean mln_connection_configure(MlnConnection *self, const char *address,
                                  const MlnLinkOptions *options, GError **error);

const char *mln_connection_get_address(MlnConnection *self);
const MlnAddress *mln_connection_get_endpoint(MlnConnection *self);
const MlnLinkOptions *mln_connection_get_options(MlnConnection *self);
/* The user's word that the site lists every display on the cable, so that a change for all of them
 * may go as one broadcast. It is also the property "broadcast". */
gboolean mln_connection_get_broadcast(MlnConnection *self);
void mln_connection_set_broadcast(MlnConnection *self, gboolean broadcast);
gboolean mln_connection_is_serial(MlnConnection *self);
MlnWorker *mln_connection_get_worker(MlnConnection *self);

guint mln_connection_get_n_displays(MlnConnection *self);
MlnDisplay *mln_connection_get_display(MlnConnection *self, guint index);
MlnDisplay *mln_connection_find_id(MlnConnection *self, guint id);
/* A position past the end appends. The connection takes a reference; the display's pointer back
 * to it is weak. */
void mln_connection_insert(MlnConnection *self, guint position, MlnDisplay *display);
/* Returns the position that the display had. */
guint mln_connection_remove(MlnConnection *self, MlnDisplay *display);

/* While a scan owns the wire, the poller leaves the connection alone. Calls nest. */
void mln_connection_hold(MlnConnection *self);
void mln_connection_release(MlnConnection *self);
gboolean mln_connection_is_held(MlnConnection *self);

/* What the site learns from a display's network settings: its MAC address, and where it is after an
 * action with the flag "moves". For the main thread. */
#pragma once

#include "site/display/display-io.h"

#define MLN_SETTING_IP_ADDRESS "ip-address"

/* Stores the MAC address that the display has told, unless it has one already. */
void mln_display_store_mac(MlnDisplay *self);
/* For a panel that has been replaced: asks for its MAC address, and stores that over the old one.
 */
void mln_display_renew_mac(MlnDisplay *self);

/* `values` are canonical, and hold those of `command`. The first check needs no contact. The second
 * follows a read of the display's IP settings. */
gboolean mln_display_check_move(MlnDisplay *self, const MlnCommand *command,
                                const MlnValues *values, GError **error);
gboolean mln_display_check_ready_to_move(MlnDisplay *self, const MlnCommand *command,
                                         const MlnValues *values, GError **error);

/* The address that its connection is to have after the move, which the caller frees. NULL if it
 * stays: only a connection to the very address that the display has told is the display's own. */
char *mln_display_dup_address_after_move(MlnDisplay *self, const MlnCommand *command,
                                         const MlnValues *values);
/* Gives the connection that address. For NULL, it notes in `result` why the site has not followed.
 */
void mln_display_follow_move(MlnDisplay *self, const char *address, MlnDisplayResult *result);

/* Asks for a few seconds whether the display answers at another address. */
void mln_display_seek_async(MlnDisplay *self, const char *address, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data);
gboolean mln_display_seek_finish(MlnDisplay *self, GAsyncResult *result, GError **error);

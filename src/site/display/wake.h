/* Bringing a display back whose network is off in standby: Wake-on-LAN, and advice. For the main
 * thread. */
#pragma once

#include "site/display/display.h"

gboolean mln_wake_check_address(const char *text, GError **error);
/* Sends the magic packet, if the display has a MAC address. It holds no reference to the display.
 * A failure to send shows in the advice. */
void mln_wake_send(MlnDisplay *display);
/* Adds what to try to the error of a power-on that drew no answer. */
void mln_wake_add_advice(MlnDisplay *display, GError **error);

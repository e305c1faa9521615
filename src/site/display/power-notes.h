/* Whether a display was last switched on or off, as far as any Mullion program on this computer
 * knows. Many displays fall silent in standby, and only this tells that from a fault. A note is an
 * empty file under /var/lock, or under $MULLION_POWER_NOTES; every user reads those of the others,
 * and none outlasts a restart of the computer. For the main thread. */
#pragma once

#include "site/display/display.h"

typedef struct {
    gint64 time; /* microseconds since 1970, or 0 if nothing is known */
    gboolean on;
} MlnPowerNote;

/* Where no file can be made, the note is known to this program alone. */
void mln_power_note_write(MlnDisplay *display, gboolean on);
/* The latest about the display, or about a broadcast on its connection. */
MlnPowerNote mln_power_note_read(MlnDisplay *display);

MlnPowerNote mln_power_note_later(MlnPowerNote first, MlnPowerNote second);

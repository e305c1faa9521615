/* Turns what a poller finds into events, each told once. A fault is looked at again before it is
 * told, and a display that falls silent after it was switched off has none. `watch` and the window
 * both ask here, so that they agree. For the main thread. */
#pragma once

#include "jobs/poller.h"
#include "jobs/watch/event.h"

/* A hot display has cooled once it is down to this. */
#define MLN_COOLED_CELSIUS 60

typedef enum {
    MLN_PRESENCE_UNKNOWN, /* not heard yet, and not yet given up */
    MLN_PRESENCE_UP,      /* it answers, or has only just stopped */
    MLN_PRESENCE_ASLEEP,  /* it has been silent since it was switched off */
    MLN_PRESENCE_SILENT,  /* as told by the event */
} MlnPresence;

/* Signals: "event" (const MlnEvent *), of every kind but the timer's; "polled" (MlnDisplay *), when
 * a display's poll has ended and its events have been told. */
#define MLN_TYPE_EVENT_SOURCE (mln_event_source_get_type())
G_DECLARE_FINAL_TYPE(MlnEventSource, mln_event_source, MLN, EVENT_SOURCE, GObject)

/* Holds the poller, and has it read what the events need. One source serves a site. */
MlnEventSource *mln_event_source_new(MlnPoller *poller);

MlnPresence mln_event_source_get_presence(MlnEventSource *self, MlnDisplay *display);
/* A value that the polls keep fresh, or NULL. Of a display that is not on, only the power is. */
const char *mln_event_source_get_value(MlnEventSource *self, MlnDisplay *display, const char *name);

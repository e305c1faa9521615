/* Looks after a site with nobody at the window: polls it, follows its file, runs its timers, and
 * tells of changes. For the main thread. */
#pragma once

#include "jobs/timers/timer-runner.h"
#include "jobs/watch/event-source.h"
#include "site/store/store.h"

/* Signals: "event" (const MlnEvent *), of every kind; "polled" (MlnDisplay *), when a display's
 * poll has ended and its events have been told; "reloaded", after the site has taken up an edit of
 * its file. Displays that kept their names are then the same objects. */
#define MLN_TYPE_WATCH (mln_watch_get_type())
G_DECLARE_FINAL_TYPE(MlnWatch, mln_watch, MLN, WATCH, GObject)

/* Holds the store, which has MLN_STORE_FOLLOW. Nothing is sent before the main loop runs. Dropping
 * the watch stops it. */
MlnWatch *mln_watch_new(MlnStore *store, guint interval_seconds);

/* These lend. The site is the same object through every reload. More settings are polled with
 * mln_poller_add_names(). */
MlnSite *mln_watch_get_site(MlnWatch *self);
MlnPoller *mln_watch_get_poller(MlnWatch *self);
MlnEventSource *mln_watch_get_events(MlnWatch *self);
MlnTimerRunner *mln_watch_get_timers(MlnWatch *self);

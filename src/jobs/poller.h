/* Keeps displays' values fresh in the background, so that changes made with a display's own remote
 * show. Displays in focus are read in full and often; the others for power and source alone, one
 * in standby for power alone, and a dead one rarely. */
#pragma once

#include "site/display/display-io.h"

/* Signal: "polled" (MlnDisplay *), when a poll has ended. For a display that has just come on, it
 * waits for the second poll, which follows at once and reads more than the power. */
#define MLN_TYPE_POLLER (mln_poller_get_type())
G_DECLARE_FINAL_TYPE(MlnPoller, mln_poller, MLN, POLLER, GObject)

/* `displays` is a list model of MlnDisplay, and may change. Dropping the poller stops it. */
MlnPoller *mln_poller_new(GListModel *displays);
/* For a long watch: asks every display, dead ones too, once an `interval` (in microseconds), each
 * at a moment of its own. */
MlnPoller *mln_poller_new_steady(GListModel *displays, gint64 interval);
gint64 mln_poller_get_interval(MlnPoller *self);
/* Every display that is on is also asked for these: while they are not known, and then in one poll
 * out of `every`. A steady poller of thousands of displays asks up to three times as seldom. */
void mln_poller_add_names(MlnPoller *self, const char *const *names, guint every);
/* This display is also asked for the setting in every poll, while it is on. */
void mln_poller_add_own_name(MlnPoller *self, MlnDisplay *display, const char *name);
/* Lends the names that were added for this display, ended by NULL. */
const char *const *mln_poller_get_own_names(MlnPoller *self, MlnDisplay *display);
/* Polls the display again after `delay` microseconds at the latest. */
void mln_poller_hasten(MlnPoller *self, MlnDisplay *display, gint64 delay);

/* The displays that the user is looking at (NULL for none), and the settings on show (NULL for
 * all). They are read at once, and what was being read for the former focus is cancelled. */
void mln_poller_set_focus(MlnPoller *self, const GPtrArray *displays, const char *const *names);
/* Reads the focus again now, dead displays and refused settings too. */
void mln_poller_refresh(MlnPoller *self);

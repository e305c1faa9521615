/* The programs of this computer that have one site file open. They meet on abstract Unix sockets,
 * which need no folder that all may write, are the same for every user and behind a private /tmp,
 * and go with their process. For the main thread. */
#pragma once

#include "jobs/job.h"

#include <json-glib/json-glib.h>

typedef struct MlnTimerPeers MlnTimerPeers;

/* Any local program may have sent the message, so check all of it. */
typedef void (*MlnTimerPeersFunc)(JsonObject *message, gpointer data);

/* With a NULL `heard`, it only sends. */
MlnTimerPeers *mln_timer_peers_new(const char *site_path, MlnTimerPeersFunc heard, gpointer data);
void mln_timer_peers_free(MlnTimerPeers *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnTimerPeers, mln_timer_peers_free)

/* To all the others, whose number it returns. It never waits; a message of common size has left
 * when it returns. */
guint mln_timer_peers_send(MlnTimerPeers *self, JsonObject *message);
/* Gives an object that keeps the others from claiming `what` for as long as it lives; NULL if one
 * of them has it. */
GObject *mln_timer_peers_claim(MlnTimerPeers *self, const char *what);

/* Members of a message, besides those of the ledger. */
#define MLN_PEERS_HELLO "hello"     /* true: the sender is new, and wants the others' ledgers */
#define MLN_PEERS_WRITTEN "written" /* the names of displays that a person has set */

/* Whether the job is someone's wish for its displays, which outdates a timer that waits for them.
 */
gboolean mln_job_overrides_timers(MlnJob *job);
/* For a program that runs no timers itself: tells the others of such a job. `site_path` may be
 * NULL. */
void mln_timer_peers_announce(const char *site_path, MlnJob *job);

/* A simulated display as its chain sees it: a panel with its pace, its faults, and a record of
 * what it was asked. */
#pragma once

#include "protocol/recording.h"
#include "sim/display/display-state.h"
#include "sim/display/faults.h"
#include "sim/optics/screen.h"

#define MLN_SIM_LOG_MAX 4096
#define MLN_MAC_SIZE 6

typedef struct MlnSimChain MlnSimChain;

typedef struct {
    gint64 time; /* monotonic, of its last byte */
    MlnFrame frame;
    const MlnCommand *command; /* NULL for none of the profile's */
    const MlnCommand *form;    /* the form or part of it that the bytes are in */
    gboolean is_get;
    gboolean done;
    MlnFaultKind fault;
} MlnSimRequest;

typedef struct {
    char *name;
    MlnSimState panel;
    MlnSimScreen screen;
    MlnRecording *recording; /* its own, to replay; or NULL */
    MlnSimChain *chain;
    GTimeSpan delay; /* from a request's last byte to its reply's first */
    gboolean dead;
    gboolean network_sleeps;
    gboolean has_mac;
    guint8 mac[MLN_MAC_SIZE];
    GArray *rules; /* MlnFaultRule */
    GRand *rand;   /* made with the first rule, as it is large */
    guint32 seed;

    GArray *log;     /* MlnSimRequest: the latest ones */
    MlnValues *done; /* how often each command's set was carried out */
    guint n_gets, n_sets, n_faults, n_wakes;
    /* If set, is told of each request once the panel has dealt with it. */
    void (*observer)(const MlnSimRequest *request, gpointer data);
    gpointer observer_data;

    /* For the chain. */
    gint64 busy_until;
    GByteArray *withheld;
} MlnSimDisplay;

typedef struct {
    MlnFault fault;
    GByteArray *wire; /* NULL for silence */
    gsize front;      /* how many of the bytes may go ahead of the rest */
} MlnSimAnswer;

MlnSimDisplay *mln_sim_display_new(const char *name, const MlnProfile *profile, guint8 id,
                                   GHashTable *initial);
void mln_sim_display_free(MlnSimDisplay *self);

void mln_sim_display_add_fault(MlnSimDisplay *self, const MlnFaultRule *rule);
void mln_sim_display_clear_faults(MlnSimDisplay *self);
/* Empties the log and zeroes the counters. */
void mln_sim_display_forget(MlnSimDisplay *self);
/* Handles a request that is addressed to it. `sound` is FALSE for a bad checksum. */
MlnSimAnswer mln_sim_display_answer(MlnSimDisplay *self, const MlnFrame *frame, gboolean sound,
                                    gint64 now);

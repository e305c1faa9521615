/* A worker wired to simulated displays, and short ways to ask it things. */
#pragma once

#include "base/error.h"
#include "link/worker.h"
#include "support/simulator.h"

/* For tests in which no reply goes missing: never reached, however busy the machine. */
#define PATIENT_MS 60000
/* For tests that sit through timeouts. They allow for more retries than they provoke. */
#define BRIEF_MS 250

#define TCP "'serial': false"
#define SERIAL "'serial': true"

typedef struct {
    TestSim *sim;
    MlnWorker *worker;
    MlnTarget target;     /* whom the next request is for; at first, ID 1 */
    MlnPriority priority; /* at first, the user's */
    MlnWriteFlags flags;
    GCancellable *cancellable;
    GPtrArray *calls;
    GAsyncQueue *gate;
} Rig;

typedef struct {
    MlnRequestResult *result; /* NULL until it is finished */
} Call;

/* A chain of `count` displays, named "Display 1" and so on. `connection` has its JSON keys. */
Rig *rig_new(const char *connection, const char *profile, int count, guint timeout_ms);
/* Takes the simulator. */
Rig *rig_new_for(TestSim *sim, const char *profile, guint timeout_ms);
/* Replaces the worker. */
void rig_connect(Rig *self, const char *address, const MlnLinkOptions *options);
void rig_free(Rig *self);
void rig_aim(Rig *self, const char *profile, guint8 id);

/* Requests made between these two all reach the worker before it hears any reply. */
void rig_hold(Rig *self);
void rig_release(Rig *self);

/* The rig owns calls and their results. `assignments` is "a=1 b=2", all of one command. */
Call *rig_add_call(Rig *self);
/* For calls on the worker itself; `data` is the Call. */
void call_on_finished(GObject *worker, GAsyncResult *result, gpointer data);
Call *rig_start_read(Rig *self, const char *setting);
Call *rig_start_write(Rig *self, const char *assignments);
const MlnRequestResult *call_wait(Call *self);
const MlnRequestResult *rig_read(Rig *self, const char *setting);
const MlnRequestResult *rig_write(Rig *self, const char *assignments);

void assert_held(const MlnRequestResult *result, const char *setting, const char *value);
void assert_proof(const MlnRequestResult *result, MlnConfirmation proof);
/* `words` must be in the message. */
void assert_failed(const MlnRequestResult *result, MlnError code, const char *words);
void assert_reads(Rig *rig, const char *setting, const char *value);
/* The write is confirmed, and the display of that name really holds the value. */
void assert_writes(Rig *rig, const char *display, const char *setting, const char *value);
void assert_log(Rig *rig, const char *target, const char *expected);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

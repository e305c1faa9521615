/* What the parts of a display's write share: the plan of its steps (write-plan.c), the values that
 * are still open (write-values.c), and the running of the steps (display-write.c). */
#pragma once

#include "link/batch.h"
#include "site/display/display-private.h"

typedef enum {
    STEP_REHEARSE, /* a dry run, to break a rule across fields before anything is written */
    STEP_READ,     /* whether it will have to boot, its MAC address, or its IP address */
    STEP_EDITION,  /* learns it if need be, and checks the values against it */
    STEP_WRITE,
    STEP_AWAIT_BOOT, /* until it tells its source, so that the next program finds it ready */
} StepKind;

typedef struct {
    StepKind kind;
    const MlnCommand *command;
} Step;

typedef struct {
    MlnTarget target;
    MlnWorker *worker;
    guint epoch;
    MlnWriteFlags flags;
    MlnPriority priority;
    MlnValues *values; /* those that have not been dealt with yet */
    GArray *steps;
    guint at;
    gboolean waking;
    gboolean was_on;
    gboolean told_wait;
    gint64 wake_until;
    MlnEdition edition;
    char *new_address; /* of the connection, once the display has moved; or NULL */
    GError *doubted;   /* a failure that is being looked into */
    MlnBatch *batch;   /* or NULL */
    gboolean wary;
    gboolean following;    /* the next step has been sent along with this one */
    MlnRequestResult *led; /* this step's result, if it came before that one's */
    MlnDisplayResult *answer;
} Write;

static inline gboolean
is_real(const Write *write)
{
    return (write->flags & MLN_WRITE_DRY_RUN) == 0;
}

/* Whether the display's record should follow this write. */
static inline gboolean
is_current(const MlnDisplay *self, const Write *write)
{
    return self->epoch == write->epoch;
}

static inline const Step *
get_step(const Write *write)
{
    return &g_array_index(write->steps, Step, write->at);
}

static inline gboolean
is_power_on(const Write *write)
{
    return g_strcmp0(mln_values_get(write->values, "power"), "on") == 0 && is_real(write) &&
           !mln_target_is_broadcast(&write->target);
}

/* write-plan.c */
void mln_write_plan_steps(MlnDisplay *self, Write *write);
/* The command of the next step, if its set may go out before this step's is read back; or NULL. */
const MlnCommand *mln_write_find_follower(const Write *write);
/* How many displays a broadcast would reach, or 0 if the connection allows none. */
guint mln_write_count_listeners(MlnDisplay *self);

/* write-values.c */
void mln_write_close_values(MlnDisplay *self, Write *write, const MlnCommand *command,
                            const GError *error, MlnConfirmation proof);
gboolean mln_write_drop_overtaken(MlnDisplay *self, Write *write, const MlnCommand *command);
/* Enters in the answer what the display holds of the values that are open. */
void mln_write_take_held(Write *write, const MlnRequestResult *result);

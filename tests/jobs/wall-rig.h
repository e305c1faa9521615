/* A wall of simulated displays on one chain, named "T 1", "T 2" and so on. */
#pragma once

#include "jobs/job.h"
#include "site/store/store.h"
#include "support/simulator.h"

typedef struct {
    TestSim *sim;
    MlnStore *store;
    GPtrArray *displays;
    MlnWall *wall; /* filled row by row */
} WallRig;

/* `keys` describe every display to the simulator, as in "'profile': 'a6-signage'". */
WallRig *wall_rig_new(guint columns, guint rows, const char *keys);
void wall_rig_free(WallRig *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WallRig, wall_rig_free)

/* Runs the job to its end, and gives the number of failures. */
guint wall_rig_run(MlnJob *job);
/* Takes the job, which must succeed. */
void wall_rig_do(MlnJob *job);
/* What the displays hold, as in "1 2 3". */
void wall_rig_check(WallRig *self, const char *setting, const char *expected);
/* One value for each display, written the same way. */
void wall_rig_set(WallRig *self, const char *setting, const char *values);

/* The simulator as tests use it. A mistake in a description or a command fails the test.
 *
 * A `target` is a display's name, an address, or "all". Displays without a name are "Display 1",
 * "Display 2" and so on. docs/simulator.md has the description's keys, the commands and the faults.
 */
#pragma once

#include <json-glib/json-glib.h>

#include "support/wait.h"

typedef struct TestSim TestSim;

/* Runs on a thread of this process. The JSON may have ' for ":
 * test_sim_new("{'connections': [{'displays': [{'name': 'A', 'profile': '%s'}]}]}", profile) */
TestSim *test_sim_new(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* The same as a child process, so that its descriptors and memory are not the test's. */
TestSim *test_sim_spawn(const char *format, ...) G_GNUC_PRINTF(1, 2);
void test_sim_free(TestSim *self);

/* What the getters lend lasts as long as the simulator. */
const char *test_sim_get_address(TestSim *self, const char *target);
/* A site file for the displays, alone in a folder that goes with the simulator, whatever else the
 * test has put there. */
const char *test_sim_get_site_path(TestSim *self);
/* What the display holds, in its canonical spelling. */
const char *test_sim_get(TestSim *self, const char *display, const char *setting);
/* As the display's own remote would. */
void test_sim_set(TestSim *self, const char *target, const char *setting, const char *value);
/* For example "lost count=1" or "late,damaged share=0.1 ms=80". */
void test_sim_fault(TestSim *self, const char *target, const char *fault);
/* Any command: test_sim_run(sim, "unplug 'Lobby 1'"). */
void test_sim_run(TestSim *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The same, with its reply. */
JsonObject *test_sim_ask(TestSim *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A counter of the "stats" command: "requests", "gets", "sets", "faults", "open", "baud"... */
gint64 test_sim_count(TestSim *self, const char *target, const char *counter);
/* How often the set or action of this command was carried out. */
gint64 test_sim_count_done(TestSim *self, const char *target, const char *command);
/* The requests so far: "get power; set brightness=50 contrast=40; set factory-reset". */
char *test_sim_dup_log(TestSim *self, const char *target);

/* These iterate the main context until it is so. */
void test_sim_wait_for(TestSim *self, const char *display, const char *setting, const char *value);
void test_sim_wait_for_count(TestSim *self, const char *target, const char *counter,
                             gint64 at_least);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestSim, test_sim_free)

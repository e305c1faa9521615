/* Usage: soak [REQUESTS [SEED]]
 * Random requests to displays of every profile that misbehave, checked against what those really
 * hold. The seed fixes the choices; how they interleave is up to the clock. */
#include <errno.h>
#include <malloc.h>
#include <unistd.h>

#include "link/traffic-log.h"
#include "site/display/display-io.h"
#include "support/wait.h"

#include "actor.h"

#define REQUESTS_DEFAULT 4000
#define REQUESTS_A_SIZE 12000
#define SIZE_LARGEST 9
#define REQUESTS_A_ROUND 25000
#define WAKE_TIMEOUT_MS (8 * WORLD_TIMEOUT_MS)
/* The record fills with values that cannot be read, and arrays keep the room that they once needed.
 */
#define SLACK_A_DISPLAY 2048

/* NULL without a sanitizer. */
extern size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));

static guint n_requests = REQUESTS_DEFAULT;
static guint32 seed = 1;

static gint64
measure_heap(void)
{
    if (__sanitizer_get_current_allocated_bytes != NULL)
        return (gint64)__sanitizer_get_current_allocated_bytes();

    const struct mallinfo2 info = mallinfo2();

    return (gint64)(info.uordblks + info.hblkhd);
}

static guint
count_descriptors(void)
{
    g_autoptr(GDir) dir = g_dir_open("/proc/self/fd", 0, NULL);
    guint count = 0;

    while (g_dir_read_name(dir) != NULL)
        count++;
    return count;
}

static void
on_traffic(GListModel *log, guint position, guint removed, guint added, gpointer data)
{
    g_autoptr(MlnTrafficEntry) entry = g_list_model_get_item(log, position);
    g_autofree char *line = entry != NULL ? mln_traffic_entry_dup_line(entry) : g_strdup("");

    g_assert_true(g_utf8_validate(line, -1, NULL));
    g_assert_cmpuint(g_list_model_get_n_items(log), <=, MLN_TRAFFIC_CAPACITY);
}

/* Only a standstill runs out of patience, however long the round. */
static void
run_actors(World *world, GPtrArray *actors, const Tally *tally, void (*start)(Actor *))
{
    for (guint i = 0; i < actors->len; i++)
        start(actors->pdata[i]);
    while (tally->busy + world->outages > 0) {
        const guint left = tally->budget + tally->busy + world->outages;

        test_wait_until(tally->budget + tally->busy + world->outages != left);
    }
}

/* Heals the displays, reads all of them, and waits until every link has closed for idleness.
 * Gives the heap in use, less the messages: a setting keeps that of its last failed write. */
static gint64
come_to_rest(World *world, GPtrArray *actors, const Tally *tally, guint descriptors)
{
    gint64 messages = 0;

    world_set_faulty(world, FALSE);
    run_actors(world, actors, tally, actor_start_survey);
    test_wait_until(!mln_store_is_dirty(world->store) && count_descriptors() <= descriptors);
    for (guint i = 0; i < actors->len; i++)
        messages += (gint64)actor_close_round(actors->pdata[i]);
    mln_traffic_clear();
    return measure_heap() - messages;
}

static void
print_tally(const Tally *tally)
{
    g_autoptr(GString) kinds = g_string_new(NULL);
    guint faulty = 0;

    for (MlnFaultKind kind = MLN_FAULT_NONE + 1; kind < MLN_N_FAULTS; kind++) {
        faulty += tally->faults[kind];
        g_string_append_printf(kinds, " %s %u", mln_fault_get_name(kind), tally->faults[kind]);
    }
    g_test_message("requests: %u reads, %u writes, %u actions", tally->reads, tally->writes,
                   tally->actions);
    g_test_message("and %u writes in batches; broadcasts reached a display %u times",
                   tally->batched, tally->broadcasts);
    g_test_message("meanwhile: %u changes by remote, %u outages, %u edits of the site",
                   tally->remote_changes, tally->outages, tally->edits);
    g_test_message("frames: %u sound and %u faulty (%.1f%%):%s", tally->faults[MLN_FAULT_NONE],
                   faulty, 100.0 * faulty / (faulty + tally->faults[MLN_FAULT_NONE]), kinds->str);
    g_test_message("outcomes: %u values, %u confirmed, %u acknowledged, %u replaced, %u cancelled, "
                   "%u failed",
                   tally->values, tally->confirmed, tally->acknowledged, tally->replaced,
                   tally->cancelled, tally->failed);
}

static void
check_verdicts(World *world)
{
    mln_sim_timeline_lock(world->sim->timeline);
    g_test_message("undetectable: %u from an earlier reply, %u resized, %u old after a stall",
                   world->verdicts[VERDICT_EARLIER], world->verdicts[VERDICT_RESIZED],
                   world->excused);
    g_test_message("violations: %u old, %u wrong", world->verdicts[VERDICT_OLD],
                   world->verdicts[VERDICT_WRONG]);
    if (world->verdicts[VERDICT_OLD] + world->verdicts[VERDICT_WRONG] > 0)
        g_test_fail();
    mln_sim_timeline_unlock(world->sim->timeline);
}

static void
check_saved(MlnStore *store)
{
    g_autoptr(MlnStore) saved = mln_store_open(mln_store_get_path(store), MLN_STORE_DEFAULT, NULL);

    g_assert_cmpstr(mln_site_get_name(mln_store_get_site(saved)), ==,
                    mln_site_get_name(mln_store_get_site(store)));
}

static void
test_soak(void)
{
    World *world = world_new(seed, MIN(1 + n_requests / REQUESTS_A_SIZE, SIZE_LARGEST));
    g_autoptr(GPtrArray) displays = mln_site_select_all(mln_store_get_site(world->store));
    GPtrArray *actors = g_ptr_array_new_with_free_func((GDestroyNotify)actor_free);
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    const guint n_rounds = MAX(n_requests / REQUESTS_A_ROUND, 2);
    gint64 halfway_heap = 0, heap = 0;
    Tally tally = {0};

    g_test_message("seed %u, %u displays", seed, displays->len);
    for (guint i = 0; i < displays->len; i++)
        g_ptr_array_add(actors, actor_new(world, displays->pdata[i], g_rand_int(rand), &tally));

    /* The I/O thread will take one for its context and two for its poll set when it starts. */
    const guint descriptors = count_descriptors() + 3;

    for (guint round = 0; round < n_rounds; round++) {
        world_set_faulty(world, TRUE);
        tally.budget = (n_requests + round) / n_rounds;
        run_actors(world, actors, &tally, actor_start_round);
        heap = come_to_rest(world, actors, &tally, descriptors);
        halfway_heap = round < n_rounds / 2 ? MAX(heap, halfway_heap) : halfway_heap;
        g_test_message("at rest after round %u: %d kB of heap, %u descriptors", round + 1,
                       (int)(heap / 1000), count_descriptors());
    }
    print_tally(&tally);
    check_verdicts(world);
    check_saved(world->store);
    g_assert_cmpuint(tally.confirmed, >, 0);
    g_assert_cmpint(heap - halfway_heap, <, (gint64)displays->len * SLACK_A_DISPLAY);
    g_ptr_array_unref(actors);
    world_free(world);
}

/* GIO would log six lines for each connection. */
static void
ignore_message(const char *domain, GLogLevelFlags level, const char *message, gpointer data)
{
}

/* Freed memory that GLib or the C library keeps for reuse would pass for growth. Both read their
 * settings before main(). */
static void
restart_without_caches(char **argv)
{
    static const char tunables[] = "glibc.malloc.tcache_count=0";

    if (g_strcmp0(g_getenv("GLIBC_TUNABLES"), tunables) == 0)
        return;
    g_setenv("GLIBC_TUNABLES", tunables, TRUE);
    g_setenv("G_SLICE", "always-malloc", TRUE);
    g_assert_no_errno(execv("/proc/self/exe", argv));
}

int
main(int argc, char **argv)
{
    restart_without_caches(argv);
    g_test_init(&argc, &argv, NULL);
    g_log_set_handler("GLib-GIO", G_LOG_LEVEL_DEBUG, ignore_message, NULL);
    if (argc > 1)
        n_requests = g_ascii_strtoull(argv[1], NULL, 10);
    if (argc > 2)
        seed = g_ascii_strtoull(argv[2], NULL, 10);
    mln_display_set_wake_timeout(WAKE_TIMEOUT_MS);
    mln_traffic_set_enabled(TRUE);
    g_signal_connect(mln_traffic_get_log(), "items-changed", G_CALLBACK(on_traffic), NULL);
    g_test_add_func("/soak", test_soak);
    return g_test_run();
}

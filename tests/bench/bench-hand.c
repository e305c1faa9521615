/* How long the person waits while the poller keeps a 9600-baud chain busy. */

#include <string.h>

#include "jobs/poller.h"
#include "link/traffic-log.h"
#include "site/store/store.h"
#include "support/simulator.h"

#define CHAIN "{'connections': [{'serial': true, 'pace': true, 'displays': [%s]}]}"
#define ROUNDS 12
#define DRAG_MS 2000
#define MOTION_MS 16
#define LAST_VALUE 100

typedef struct {
    TestSim *sim;
    MlnStore *store;
    GPtrArray *displays;
    MlnPoller *poller;
} Chain;

static Chain
open_chain(const char *displays)
{
    Chain chain = {.sim = test_sim_spawn(CHAIN, displays)};

    chain.store = mln_store_open(test_sim_get_site_path(chain.sim), MLN_STORE_DEFAULT, NULL);
    chain.displays = mln_site_select_all(mln_store_get_site(chain.store));
    return chain;
}

static void
start_polling(Chain *chain)
{
    chain->poller = mln_poller_new(mln_site_get_displays(mln_store_get_site(chain->store)));
    mln_poller_set_focus(chain->poller, chain->displays, NULL);
}

static void
close_chain(Chain *chain)
{
    g_object_unref(chain->poller);
    g_ptr_array_unref(chain->displays);
    g_object_unref(chain->store);
    test_sim_free(chain->sim);
}

static void
set_flag(gpointer flag)
{
    *(gboolean *)flag = TRUE;
}

static void
pass_time(guint milliseconds)
{
    gboolean over = FALSE;

    g_timeout_add_once(milliseconds, set_flag, &over);
    test_wait_until(over);
}

static void
start_write(const Chain *chain, const char *name, int value, GAsyncResult **result)
{
    g_autoptr(MlnValues) values = mln_values_new();

    mln_values_set_int(values, name, value);
    mln_display_write_async(g_ptr_array_index(chain->displays, 0), values, MLN_WRITE_DEFAULT,
                            MLN_PRIORITY_USER, NULL, result != NULL ? test_store_result : NULL,
                            result);
}

static void
write_and_wait(const Chain *chain, const char *name, int value)
{
    g_autoptr(GAsyncResult) result = NULL;

    start_write(chain, name, value, &result);

    g_autoptr(MlnDisplayResult) answer =
        mln_display_finish(g_ptr_array_index(chain->displays, 0), test_wait_result(&result), NULL);

    g_assert_no_error(answer->error);
}

/* The exchanges that ended between the last motion and its value going out. */
static guint
count_exchanges_before(const char *words)
{
    GListModel *log = mln_traffic_get_log();
    guint exchanges = 0;

    mln_traffic_flush();
    for (guint i = 0; i < g_list_model_get_n_items(log); i++) {
        g_autoptr(MlnTrafficEntry) entry = g_list_model_get_item(log, i);
        g_autofree char *meaning = mln_traffic_entry_dup_meaning(entry);

        if (strstr(meaning, words) != NULL)
            return exchanges;
        exchanges += mln_traffic_entry_get_kind(entry) == MLN_TRAFFIC_RECEIVED;
    }
    g_error("The last value never went out");
}

/* Brightness is in a block here, so each write is a read and a set. */
static void
measure_drag(void)
{
    Chain chain = open_chain("{'profile': 'philips-sicp1', 'count': 25, 'delay-ms': 20}");
    guint worst = 0;

    start_polling(&chain);
    mln_traffic_set_enabled(TRUE);
    for (guint round = 0; round < ROUNDS; round++) {
        pass_time(200 + 7 * round);
        for (int step = 0; step < DRAG_MS / MOTION_MS + (int)round; step++) {
            start_write(&chain, "brightness", step % LAST_VALUE, NULL);
            pass_time(MOTION_MS);
        }
        mln_traffic_clear();
        write_and_wait(&chain, "brightness", LAST_VALUE);

        const guint exchanges = count_exchanges_before("set brightness=" G_STRINGIFY(LAST_VALUE));

        worst = MAX(worst, exchanges);
    }
    mln_traffic_set_enabled(FALSE);
    g_print("drag on a polled chain of 25, worst of %d: %u exchanges / 2 = %.2f  (%s)\n", ROUNDS,
            worst, worst / 2.0, worst <= 2 ? "met" : "MISSED");
    close_chain(&chain);
}

static double
time_click(const Chain *chain, int value)
{
    const gint64 start = g_get_monotonic_time();

    write_and_wait(chain, "volume", value);
    return (double)(g_get_monotonic_time() - start) / G_TIME_SPAN_MILLISECOND;
}

static gint64
count_dead_requests(const Chain *chain)
{
    const gint64 all = test_sim_count(chain->sim, "all", "requests");

    return all - test_sim_count(chain->sim, "Display 1", "requests");
}

static void
measure_click(void)
{
    Chain chain = open_chain("{'profile': 'philips-sicp1', 'delay-ms': 20},"
                             "{'profile': 'philips-sicp1', 'count': 5, 'dead': true}");
    double worst = 0;

    time_click(&chain, 0);

    const double idle = time_click(&chain, 1);

    start_polling(&chain);
    for (int round = 0; round < ROUNDS; round++) {
        /* Just after a question to a dead display has gone out is the worst time for a click. */
        const gint64 asked = count_dead_requests(&chain);

        mln_poller_refresh(chain.poller);
        test_wait_until(count_dead_requests(&chain) > asked);

        const double waited = time_click(&chain, round + 2) - idle;

        worst = MAX(worst, waited);
    }
    g_print("click among five dead displays, worst of %d: waited %.0f ms / %d = %.2f  (%s)\n",
            ROUNDS, worst, MLN_DEFAULT_TIMEOUT_MS, worst / MLN_DEFAULT_TIMEOUT_MS,
            worst <= MLN_DEFAULT_TIMEOUT_MS ? "met" : "MISSED");
    close_chain(&chain);
}

int
main(void)
{
    measure_drag();
    measure_click();
    return 0;
}

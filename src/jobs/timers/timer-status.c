#include "jobs/timers/timer-status.h"

#include "base/weekdays.h"
#include "jobs/preset/preset-jobs.h"
#include "jobs/timers/timer-peers.h"
#include "jobs/timers/timer-schedule.h"

#define PATIENCE_MS 2000

typedef struct {
    MlnTimerLedger *ledger;
    guint n_heard;
    guint timeout;
} Fetch;

static void
free_status(gpointer data)
{
    g_autofree MlnTimerStatus *status = data;

    mln_timer_unref(status->timer);
    g_free(status->preset);
    g_free(status->at);
    g_free(status->days);
    g_clear_pointer(&status->last, mln_timer_run_unref);
}

static gboolean
is_status_of(gconstpointer status, gconstpointer other)
{
    const MlnTimer *own = ((const MlnTimerStatus *)status)->timer;
    const MlnTimer *timer = other;

    return own->preset == timer->preset && own->minute == timer->minute && own->days == timer->days;
}

GPtrArray *
mln_timer_statuses_new(MlnSite *site, MlnTimerLedger *ledger)
{
    GPtrArray *statuses = g_ptr_array_new_with_free_func(free_status);
    g_autoptr(GPtrArray) timers = mln_site_dup_timers(site);
    g_autoptr(GTimeZone) zone = g_time_zone_new_local();
    const gint64 now = g_get_real_time() / G_USEC_PER_SEC;

    for (guint i = 0; i < timers->len; i++) {
        MlnTimer *timer = timers->pdata[i];
        MlnTimerRun *last = mln_timer_ledger_get_last(ledger, timer);

        if (g_ptr_array_find_with_equal_func(statuses, timer, is_status_of, NULL))
            continue;

        const MlnTimerStatus status = {
            .timer = mln_timer_ref(timer),
            .preset = g_strdup(mln_preset_get_name(timer->preset)),
            .at = mln_timer_dup_time(timer),
            .days = mln_weekdays_format(timer->days),
            .next = mln_timer_find_next(timer, mln_site_get_holidays(site), zone, now),
            .last_success = mln_timer_ledger_get_last_success(ledger, timer),
            .last = last != NULL ? mln_timer_run_ref(last) : NULL,
        };

        g_ptr_array_add(statuses, g_memdup2(&status, sizeof status));
    }
    return statuses;
}

static void
on_heard(JsonObject *message, gpointer data)
{
    Fetch *fetch = data;

    mln_timer_ledger_merge(fetch->ledger, message, g_get_real_time() / G_USEC_PER_SEC);
    fetch->n_heard += json_object_has_member(message, "timers") ? 1 : 0;
}

static void
on_timeout(gpointer fetch)
{
    ((Fetch *)fetch)->timeout = 0;
}

GPtrArray *
mln_timer_statuses_fetch(MlnSite *site, const char *path, guint *n_running)
{
    g_autoptr(MlnTimerLedger) ledger = mln_timer_ledger_new(site);
    g_autoptr(JsonObject) hello = json_object_new();
    const gint64 now = g_get_real_time() / G_USEC_PER_SEC;
    Fetch fetch = {.ledger = ledger};
    g_autoptr(MlnTimerPeers) peers = mln_timer_peers_new(path, on_heard, &fetch);

    mln_timer_ledger_load(ledger, path, TRUE, now);
    mln_timer_ledger_load(ledger, path, FALSE, now);
    json_object_set_boolean_member(hello, MLN_PEERS_HELLO, TRUE);
    *n_running = mln_timer_peers_send(peers, hello);
    fetch.timeout = g_timeout_add_once(PATIENCE_MS, on_timeout, &fetch);
    while (fetch.timeout != 0 && fetch.n_heard < *n_running)
        g_main_context_iteration(NULL, TRUE);
    g_clear_handle_id(&fetch.timeout, g_source_remove);
    return mln_timer_statuses_new(site, ledger);
}

GPtrArray *
mln_preset_dup_switched_off(MlnSite *site, MlnPreset *preset)
{
    g_autoptr(MlnJob) plan = mln_recall_job_new(site, preset, NULL, NULL);
    GPtrArray *displays = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; plan != NULL && i < mln_job_get_n_items(plan); i++) {
        MlnJobItem *item = mln_job_get_item(plan, i);

        if (g_strcmp0(mln_values_get(mln_job_item_get_values(item), "power"), "off") == 0)
            g_ptr_array_add(displays, g_object_ref(mln_job_item_get_display(item)));
    }
    return displays;
}

char *
mln_timer_describe_time(gint64 time)
{
    g_autoptr(GDateTime) local = g_date_time_new_from_unix_local(time);

    return g_date_time_format(local, "%a %F %R");
}

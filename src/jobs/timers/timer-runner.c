#include "jobs/timers/timer-runner.h"

#include "base/json.h"
#include "jobs/timers/recall-queue.h"
#include "jobs/timers/timer-peers.h"
#include "jobs/timers/timer-schedule.h"
#include "site/name.h"
#include "site/timers/timers-json.h"

#include <glib/gi18n.h>

#define MINUTE 60
#define HOUR ((gint64)60 * MINUTE)
#define WINDOW_LATENESS_MAX (5 * MINUTE)
#define SERVICE_LATENESS_MAX HOUR
#define WAIT_FOR_DISPLAY_MAX (24 * HOUR)
/* A service is more likely than a window to stay, and to have the right to every port. */
#define WINDOW_DELAY_MS 2000
/* For the others to tell what they have run while this one was not there. */
#define GREETING_DELAY_MS 500
#define TELLING_DELAY_MS 100
#define CLAIM_INTERVAL_MS 2000
/* Another program's claim counts for so long if it tells of no run, and of no end of its run. */
#define MUTE_CLAIM_MAX (8 * G_TIME_SPAN_SECOND)
#define UNFINISHED_CLAIM_MAX (4 * G_TIME_SPAN_MINUTE)
/* After a longer stop that someone wanted, the site is opened anew. */
#define BREAK_MAX HOUR

/* A timer that has come due, and is not through: whether here or in another program. */
typedef struct {
    MlnTimer *timer;
    guint day;
    gint64 due;
    gint64 not_before; /* monotonic */
    gint64 denied;     /* monotonic: when another program first had the claim; or 0 */
    MlnRecall *recall;
    GObject *claim;   /* while this program is the one to run it */
    MlnTimerRun *run; /* likewise */
    guint n_reports;  /* that have been signalled */
} Turn;

struct _MlnTimerRunner {
    GObject parent_instance;

    MlnStore *store;
    MlnSite *site;
    gboolean is_service;
    /* As they were before the latest edit, so that a timer runs only at times after it was made. */
    GPtrArray *timers;
    MlnHolidays *holidays;
    char *text; /* both, as the file has them */
    MlnTimerCursor cursor;
    MlnTimerLedger *ledger;
    MlnRecallQueue *queue;
    MlnTimerPeers *peers; /* NULL without a file or without timers */
    GPtrArray *turns;
    JsonArray *written; /* names that the peers are yet to hear of, or NULL */
    guint tick, second_look, telling;
    gulong job_hook;
    gint64 stopped; /* 0 until it ends */
    gboolean has_warned;
};

enum {
    RAN,
    MISSED,
    CHANGED,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE(MlnTimerRunner, mln_timer_runner, G_TYPE_OBJECT)

static gint64
get_now(void)
{
    return g_get_real_time() / G_USEC_PER_SEC;
}

static void
free_turn(gpointer data)
{
    g_autofree Turn *turn = data;

    mln_timer_unref(turn->timer);
    g_clear_object(&turn->claim);
    g_clear_pointer(&turn->run, mln_timer_run_unref);
}

static void
end_recall(MlnTimerRunner *self, Turn *turn)
{
    if (turn->recall != NULL)
        mln_recall_queue_remove(self->queue, g_steal_pointer(&turn->recall));
}

static void
save(MlnTimerRunner *self)
{
    g_autoptr(GError) error = NULL;
    gint64 checked = self->cursor.checked;

    /* A later start must come upon those that are due and not begun. */
    for (guint i = 0; i < self->turns->len; i++) {
        const Turn *turn = self->turns->pdata[i];

        if (turn->claim == NULL && turn->n_reports == 0)
            checked = MIN(checked, turn->due - 1);
    }
    if (self->peers == NULL ||
        mln_timer_ledger_save(self->ledger, mln_store_get_path(self->store), self->is_service,
                              (MlnLedgerMark){checked, self->stopped}, &error) ||
        self->has_warned)
        return;
    self->has_warned = TRUE;
    g_printerr(_("The timers run, but their results will not outlast this program: %s\n"),
               error->message);
}

static void
tell_peers(MlnTimerRunner *self, gboolean hello)
{
    if (self->peers == NULL)
        return;

    g_autoptr(JsonObject) message = mln_timer_ledger_to_json(self->ledger);

    json_object_set_boolean_member(message, MLN_PEERS_HELLO, hello);
    mln_timer_peers_send(self->peers, message);
}

static void
publish(MlnTimerRunner *self, const Turn *turn, MlnTimerRun *run)
{
    mln_timer_ledger_note(self->ledger, turn->timer, run, get_now());
    tell_peers(self, FALSE);
    save(self);
    g_signal_emit(self, signals[CHANGED], 0);
}

/* What the ledger has of this very turn, or NULL. One that a program has missed is still to run. */
static MlnTimerRun *
get_run(MlnTimerRunner *self, const Turn *turn)
{
    MlnTimerRun *last = mln_timer_ledger_get_last(self->ledger, turn->timer);

    return last != NULL && last->day == turn->day && last->revision > 0 ? last : NULL;
}

static void
report(MlnTimerRunner *self, Turn *turn, MlnTimerRun *run)
{
    if (run->n_reports <= turn->n_reports)
        return;
    turn->n_reports = run->n_reports;
    g_signal_emit(self, signals[run->outcome == MLN_TIMER_MISSED ? MISSED : RAN], 0, run);
}

static void
on_recall_changed(MlnTimerRun *changed, gpointer data)
{
    g_autoptr(MlnTimerRunner) self = g_object_ref(data);
    g_autoptr(MlnTimerRun) run = mln_timer_run_ref(changed);

    for (guint i = 0; i < self->turns->len; i++) {
        Turn *turn = self->turns->pdata[i];

        if (turn->run != run)
            continue;
        if (!mln_timer_run_is_open(run))
            end_recall(self, turn);
        /* The next day's run may have taken its place. */
        if (get_run(self, turn) != NULL) {
            publish(self, turn, run);
            report(self, turn, run);
        }
        return;
    }
}

static MlnTimerRun *
new_run(const Turn *turn)
{
    g_autofree char *at = mln_timer_dup_time(turn->timer);

    return mln_timer_run_new(mln_preset_get_name(turn->timer->preset), at, turn->day, turn->due);
}

static void
miss(MlnTimerRunner *self, const Turn *turn)
{
    g_autoptr(MlnTimerRun) run = new_run(turn);

    run->outcome = MLN_TIMER_MISSED;
    publish(self, turn, run);
    g_signal_emit(self, signals[MISSED], 0, run);
}

/* Whether the program that has the claim hangs, or is no Mullion. A recall does no harm twice. */
static gboolean
is_claim_stale(MlnTimerRunner *self, Turn *turn)
{
    const MlnTimerRun *run = get_run(self, turn);
    const gint64 now = g_get_monotonic_time();

    if (turn->denied == 0) {
        turn->denied = now;
        /* Its word may have been lost while this program was stopped. */
        tell_peers(self, TRUE);
    }
    if (run != NULL)
        return run->outcome == MLN_TIMER_RUNNING && now > turn->denied + UNFINISHED_CLAIM_MAX;
    return now > turn->denied + MUTE_CLAIM_MAX;
}

/* Starts the turn, or takes it over from a program that has ended, unless another has it. */
static gboolean
claim(MlnTimerRunner *self, Turn *turn)
{
    MlnTimerRun *run = get_run(self, turn);
    g_autofree char *what = g_strdup_printf("%u %u %s", turn->day, turn->timer->minute,
                                            mln_preset_get_name(turn->timer->preset));

    turn->claim = self->peers != NULL ? mln_timer_peers_claim(self->peers, what)
                                      : g_object_new(G_TYPE_OBJECT, NULL);
    if (turn->claim == NULL && is_claim_stale(self, turn))
        turn->claim = g_object_new(G_TYPE_OBJECT, NULL);
    if (turn->claim == NULL)
        return FALSE;
    turn->run = run != NULL ? mln_timer_run_ref(run) : new_run(turn);
    turn->run->revision++;
    mln_recall_start(turn->recall, turn->run);
    publish(self, turn, turn->run);
    return TRUE;
}

static gboolean
is_same(gconstpointer a, gconstpointer b)
{
    const MlnTimer *first = a;
    const MlnTimer *second = b;

    return first->preset == second->preset && first->minute == second->minute;
}

/* Of a turn that this program has claimed. The claim is kept while another might still start it. */
static gboolean
is_own_turn_over(MlnTimerRunner *self, Turn *turn, gint64 now)
{
    if (turn->recall != NULL &&
        (now - turn->due > WAIT_FOR_DISPLAY_MAX ||
         !g_ptr_array_find_with_equal_func(self->timers, turn->timer, is_same, NULL)))
        mln_recall_give_up(turn->recall);
    return turn->recall == NULL && ABS(now - turn->due) > SERVICE_LATENESS_MAX;
}

/* Of one that it has not. Tells what there is to tell. */
static gboolean
is_other_turn_over(MlnTimerRunner *self, Turn *turn, gint64 now)
{
    g_autoptr(MlnTimerRun) run =
        get_run(self, turn) != NULL ? mln_timer_run_ref(get_run(self, turn)) : NULL;
    const gint64 lateness = now - turn->due;
    const gint64 lateness_max = self->is_service ? SERVICE_LATENESS_MAX : WINDOW_LATENESS_MAX;

    if (!g_ptr_array_find_with_equal_func(self->timers, turn->timer, is_same, NULL))
        return TRUE;
    if (run != NULL) {
        report(self, turn, run);
        return !mln_timer_run_is_open(run) ||
               lateness > (run->outcome == MLN_TIMER_RUNNING ? lateness_max : WAIT_FOR_DISPLAY_MAX);
    }
    if (mln_timer_ledger_has_run(self->ledger, turn->timer, turn->day))
        return TRUE;
    if (lateness <= lateness_max || g_get_monotonic_time() < turn->not_before)
        return FALSE;
    miss(self, turn);
    return TRUE;
}

static void on_second_look(gpointer data);

static void
look_at_turns(MlnTimerRunner *self)
{
    g_autoptr(MlnTimerRunner) kept = g_object_ref(self);
    const gint64 now = get_now();
    gint64 wait_ms = G_MAXINT;
    gint64 taken = 0; /* a time whose timers another program has begun: they stay in its order */

    for (guint i = 0; i < self->turns->len; i++) {
        Turn *turn = self->turns->pdata[i];
        const gint64 early = turn->not_before - g_get_monotonic_time();

        if (turn->claim != NULL ? is_own_turn_over(self, turn, now)
                                : is_other_turn_over(self, turn, now)) {
            end_recall(self, turn);
            g_ptr_array_remove_index(self->turns, i--);
        } else if (now < turn->due - HOUR) {
            /* The clock is wrong, so there is no telling whether the turn is still wanted. */
            continue;
        } else if (early > 0) {
            wait_ms = MIN(wait_ms, early / G_TIME_SPAN_MILLISECOND + 1);
            taken = turn->due;
        } else if (turn->claim == NULL && (turn->due == taken || !claim(self, turn)) &&
                   turn->n_reports == 0) {
            wait_ms = MIN(wait_ms, CLAIM_INTERVAL_MS);
            taken = turn->due;
        }
    }
    g_clear_handle_id(&self->second_look, g_source_remove);
    if (wait_ms < G_MAXINT)
        self->second_look = g_timeout_add_once(wait_ms, on_second_look, self);
}

static void
on_second_look(gpointer data)
{
    MlnTimerRunner *self = data;

    self->second_look = 0;
    look_at_turns(self);
}

static void
add_turn(MlnTimerRunner *self, const MlnTimerDue *due, guint n_reports, gint64 not_before)
{
    for (guint i = 0; i < self->turns->len; i++) {
        const Turn *other = self->turns->pdata[i];

        if (other->day == due->day && is_same(other->timer, due->timer))
            return;
    }

    const Turn turn = {
        .timer = mln_timer_ref(due->timer),
        .day = due->day,
        .due = due->time,
        .not_before = not_before,
        .recall = mln_recall_queue_add(self->queue, due->timer->preset, due->time),
        .n_reports = n_reports,
    };

    g_ptr_array_add(self->turns, g_memdup2(&turn, sizeof turn));
}

/* None of them starts before the monotonic time `greeting`. */
static void
add_due_turns(MlnTimerRunner *self, const GPtrArray *timers, gint64 greeting)
{
    g_autoptr(GTimeZone) zone = g_time_zone_new_local();
    g_autoptr(GArray) dues =
        mln_timer_cursor_advance(&self->cursor, timers, self->holidays, zone, get_now());
    const gint64 delay = self->is_service || self->peers == NULL ? 0 : WINDOW_DELAY_MS;
    const gint64 not_before =
        MAX(greeting, g_get_monotonic_time() + delay * G_TIME_SPAN_MILLISECOND);

    for (guint i = 0; i < dues->len; i++) {
        const MlnTimerDue *due = &g_array_index(dues, MlnTimerDue, i);

        if (!mln_timer_ledger_has_run(self->ledger, due->timer, due->day))
            add_turn(self, due, 0, not_before);
        else if (greeting != 0) /* It is no news, but may outdate one that was left open. */
            add_turn(self, due, G_MAXUINT, not_before);
    }
}

static void on_tick(gpointer data);

/* No timeout follows the clock when it is set or the computer sleeps, so look once a minute. */
static void
wait_for_minute(MlnTimerRunner *self)
{
    g_autoptr(GTimeZone) zone = g_time_zone_new_local();
    const gint64 now = g_get_real_time();
    const gint64 local = now + mln_zone_get_offset(zone, now / G_USEC_PER_SEC) * G_TIME_SPAN_SECOND;
    const gint64 left = G_TIME_SPAN_MINUTE - MAX(local, 0) % G_TIME_SPAN_MINUTE;

    g_clear_handle_id(&self->tick, g_source_remove);
    if (self->timers->len > 0 || self->turns->len > 0)
        self->tick = g_timeout_add_once(left / G_TIME_SPAN_MILLISECOND + 1, on_tick, self);
}

static void
on_tick(gpointer data)
{
    g_autoptr(MlnTimerRunner) self = g_object_ref(data);
    const gint64 checked = self->cursor.checked;

    self->tick = 0;
    add_due_turns(self, self->timers, 0);
    mln_recall_queue_retry(self->queue);
    look_at_turns(self);
    wait_for_minute(self);
    /* The next times are others once the clock has been set. */
    if (ABS(self->cursor.checked - checked) > 2 * MINUTE)
        g_signal_emit(self, signals[CHANGED], 0);
}

static void
on_heard(JsonObject *message, gpointer data)
{
    g_autoptr(MlnTimerRunner) self = g_object_ref(data);
    JsonArray *written = NULL;
    gboolean hello = FALSE;

    mln_json_read_array(message, MLN_PEERS_WRITTEN, &written, NULL);
    for (guint i = 0; written != NULL && i < json_array_get_length(written); i++) {
        const char *name = mln_json_node_get_string(json_array_get_element(written, i));

        if (name != NULL)
            mln_recall_queue_release(self->queue, mln_site_find_display(self->site, name));
    }
    /* The sender may have seen the minute begin a moment earlier. */
    add_due_turns(self, self->timers, 0);
    if (mln_timer_ledger_merge(self->ledger, message, get_now())) {
        save(self);
        g_signal_emit(self, signals[CHANGED], 0);
    }
    if (mln_json_read_boolean(message, MLN_PEERS_HELLO, &hello, NULL) && hello)
        tell_peers(self, FALSE);
    look_at_turns(self);
    wait_for_minute(self);
}

static void
tell_written(gpointer data)
{
    MlnTimerRunner *self = data;
    g_autoptr(JsonObject) message = json_object_new();

    self->telling = 0;
    json_object_set_array_member(message, MLN_PEERS_WRITTEN, g_steal_pointer(&self->written));
    if (self->peers != NULL)
        mln_timer_peers_send(self->peers, message);
}

/* Hears of every job of this program, whoever has started it. */
static gboolean
on_any_item_finished(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                     gpointer data)
{
    MlnTimerRunner *self = data;
    MlnJob *job = g_value_get_object(&values[0]);
    MlnDisplay *display = mln_job_item_get_display(g_value_get_object(&values[1]));

    if (self->timers->len == 0 || !mln_job_overrides_timers(job) || mln_job_is_timer_recall(job) ||
        mln_site_find_display(self->site, mln_display_get_name(display)) != display)
        return TRUE;
    mln_recall_queue_release(self->queue, display);
    if (self->written == NULL) {
        self->written = json_array_new();
        self->telling = g_timeout_add_once(TELLING_DELAY_MS, tell_written, self);
    }
    json_array_add_string_element(self->written, mln_display_get_name(display));
    return TRUE;
}

static int
compare_times(gconstpointer a, gconstpointer b)
{
    const gint64 difference = ((const MlnTimerDue *)a)->time - ((const MlnTimerDue *)b)->time;

    return (int)CLAMP(difference, -1, 1);
}

/* A service goes on with what it left open, and with the timers that it had when it ended. */
static void
pick_up(MlnTimerRunner *self, const GPtrArray *known, MlnLedgerMark mark)
{
    g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(MlnTimerDue));
    const gint64 greeting = g_get_monotonic_time() + GREETING_DELAY_MS * G_TIME_SPAN_MILLISECOND;

    for (guint i = 0; i < known->len; i++) {
        const MlnTimerRun *last = mln_timer_ledger_get_last(self->ledger, known->pdata[i]);

        if (last != NULL && mln_timer_run_is_open(last))
            g_array_append_vals(open, &(MlnTimerDue){known->pdata[i], last->day, last->due}, 1);
    }
    g_array_sort(open, compare_times);
    for (guint i = 0; i < open->len; i++) {
        const MlnTimerDue *due = &g_array_index(open, MlnTimerDue, i);

        add_turn(self, due, mln_timer_ledger_get_last(self->ledger, due->timer)->n_reports,
                 greeting);
    }
    if (mark.stopped == 0 || get_now() - mark.stopped <= BREAK_MAX)
        self->cursor.checked = mark.checked;
    add_due_turns(self, known, greeting);
}

static void
join_peers(MlnTimerRunner *self, gboolean starting)
{
    const char *path = mln_store_get_path(self->store);
    g_autoptr(GPtrArray) known = g_ptr_array_new();

    if (self->peers != NULL || path == NULL || self->timers->len == 0)
        return;

    const MlnLedgerMark mark = mln_timer_ledger_load(self->ledger, path, TRUE, get_now());

    for (guint i = 0; i < self->timers->len; i++) {
        if (mln_timer_ledger_knows(self->ledger, self->timers->pdata[i]))
            g_ptr_array_add(known, self->timers->pdata[i]);
    }
    mln_timer_ledger_load(self->ledger, path, FALSE, get_now());
    self->peers = mln_timer_peers_new(path, on_heard, self);
    if (starting && self->is_service)
        pick_up(self, known, mark);
    tell_peers(self, TRUE);
}

static void
take_up_timers(MlnTimerRunner *self, gboolean starting)
{
    g_autofree char *text = mln_site_format_timers(self->site);

    if (!mln_set_str(&self->text, text))
        return;

    g_autoptr(GPtrArray) former = self->timers;

    add_due_turns(self, former, 0);
    self->timers = mln_site_dup_timers(self->site);
    mln_holidays_unref(self->holidays);
    self->holidays = mln_holidays_ref(mln_site_get_holidays(self->site));
    join_peers(self, starting);
    /* A later start must know of this one, and of its timers. */
    if (self->is_service)
        save(self);
    wait_for_minute(self);
    g_clear_handle_id(&self->second_look, g_source_remove);
    if (self->turns->len > 0)
        self->second_look = g_timeout_add_once(0, on_second_look, self);
    g_signal_emit(self, signals[CHANGED], 0);
}

static void
on_site_changed(MlnTimerRunner *self)
{
    take_up_timers(self, FALSE);
}

static void
on_path_changed(MlnTimerRunner *self)
{
    g_clear_pointer(&self->peers, mln_timer_peers_free);
    join_peers(self, FALSE);
}

static void
mln_timer_runner_finalize(GObject *object)
{
    MlnTimerRunner *self = MLN_TIMER_RUNNER(object);

    self->stopped = get_now();
    if (self->is_service)
        save(self);
    g_signal_remove_emission_hook(g_signal_lookup("item-finished", MLN_TYPE_JOB), self->job_hook);
    g_type_class_unref(g_type_class_peek(MLN_TYPE_JOB));
    g_clear_handle_id(&self->tick, g_source_remove);
    g_clear_handle_id(&self->second_look, g_source_remove);
    g_clear_handle_id(&self->telling, g_source_remove);
    g_clear_pointer(&self->written, json_array_unref);
    g_clear_pointer(&self->peers, mln_timer_peers_free);
    mln_recall_queue_free(self->queue);
    g_ptr_array_unref(self->turns);
    mln_timer_ledger_free(self->ledger);
    g_clear_pointer(&self->cursor.zone, g_time_zone_unref);
    g_ptr_array_unref(self->timers);
    g_free(self->text);
    mln_holidays_unref(self->holidays);
    g_object_unref(self->store);
    G_OBJECT_CLASS(mln_timer_runner_parent_class)->finalize(object);
}

static void
mln_timer_runner_class_init(MlnTimerRunnerClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_timer_runner_finalize;
    signals[RAN] = g_signal_new("ran", MLN_TYPE_TIMER_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
    signals[MISSED] = g_signal_new("missed", MLN_TYPE_TIMER_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
    signals[CHANGED] = g_signal_new("changed", MLN_TYPE_TIMER_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 0);
}

static void
mln_timer_runner_init(MlnTimerRunner *self)
{
    self->timers = g_ptr_array_new();
    self->holidays = mln_holidays_new(NULL, NULL, NULL);
    self->turns = g_ptr_array_new_with_free_func(free_turn);
    /* A class has its signals once it is loaded. */
    g_type_class_ref(MLN_TYPE_JOB);
    self->job_hook = g_signal_add_emission_hook(g_signal_lookup("item-finished", MLN_TYPE_JOB), 0,
                                                on_any_item_finished, self, NULL);
}

MlnTimerRunner *
mln_timer_runner_new(MlnStore *store, MlnTimerRole role)
{
    MlnTimerRunner *self = g_object_new(MLN_TYPE_TIMER_RUNNER, NULL);

    self->store = g_object_ref(store);
    self->site = mln_store_get_site(store);
    self->is_service = role == MLN_TIMER_ROLE_SERVICE;
    self->ledger = mln_timer_ledger_new(self->site);
    self->queue = mln_recall_queue_new(self->site, on_recall_changed, self);
    g_signal_connect_object(self->site, "changed", G_CALLBACK(on_site_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(store, "notify::path", G_CALLBACK(on_path_changed), self,
                            G_CONNECT_SWAPPED);
    take_up_timers(self, TRUE);
    return self;
}

GPtrArray *
mln_timer_runner_dup_statuses(MlnTimerRunner *self)
{
    return mln_timer_statuses_new(self->site, self->ledger);
}

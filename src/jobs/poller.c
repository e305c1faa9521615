#include "jobs/poller.h"

#include "jobs/read-write.h"

#define TICK_MS 500
#define FOCUS_INTERVAL (2 * G_TIME_SPAN_SECOND)
/* A large focus, such as a table of the whole site, is read this much less often a display. */
#define FOCUS_INTERVAL_EACH (150 * G_TIME_SPAN_MILLISECOND)
#define BACKGROUND_INTERVAL (15 * G_TIME_SPAN_SECOND)
#define DEAD_INTERVAL_FACTOR 3
/* Bounds on what one turn of the main loop starts, and so on what it later has to digest. */
#define STARTS_PER_TURN 32
#define POLLS_AT_ONCE 256
/* When a whole building falls silent, each poll waits for seconds. */
#define STEADY_POLLS_AT_ONCE 2048
/* The first polls of a steady poller are at most this far apart. They ask for everything, so at a
 * faster pace many watchers that start together overload their computer, and take that for silence.
 */
#define FIRST_POLL_GAP (50 * G_TIME_SPAN_MILLISECOND)
/* An added setting that was refused, or whose replies were lost, is tried in one poll of these. If
 * the display has told it before, it first keeps its own pace for as many polls. */
#define REFUSED_EVERY 20
/* Each so many displays of a steady poller make the added settings come more seldom, up to a limit.
 */
#define DISPLAYS_PER_PACE 3000
#define PACE_MAX 3

typedef struct {
    gint64 due;     /* G_MAXINT64 while a poll is under way */
    gint64 phase;   /* of a steady poller: a time of which all its polls are whole intervals away */
    guint count;    /* rises with each poll; displays start at different numbers */
    guint n_told;   /* how many of the added settings it is known to tell */
    guint lapse;    /* for how many polls it has told fewer */
    MlnState state; /* as the last poll left it */
    gboolean fresh; /* not read yet for this focus */
    gboolean woke;  /* it has come on since the last poll that asked for more than its power */
} Slot;

/* The focus and the background are polled alike, each at its own pace. A lane is replaced, never
 * changed, and the polls under way keep theirs alive. */
typedef struct {
    MlnPoller *poller; /* NULL once the lane is given up */
    GListModel *displays;
    GStrv names; /* NULL for all */
    gint64 interval;
    GHashTable *slots; /* MlnDisplay to Slot */
    GCancellable *cancellable;
    gboolean insistent; /* the first read asks for refused settings too */
    gboolean steady;
    guint cursor, in_flight, in_flight_max;
} Lane;

struct _MlnPoller {
    GObject parent;
    Lane *focus, *background;
    GHashTable *added; /* a setting's name to how seldom it is read */
    GHashTable *own;   /* MlnDisplay to a GPtrArray of the names that were added for it alone */
    guint tick, soon;
};

G_DEFINE_FINAL_TYPE(MlnPoller, mln_poller, G_TYPE_OBJECT)

static guint polled_signal;

static void
clear_lane(gpointer data)
{
    Lane *lane = data;

    g_object_unref(lane->displays);
    g_strfreev(lane->names);
    g_hash_table_unref(lane->slots);
    g_object_unref(lane->cancellable);
}

static Lane *
new_lane(MlnPoller *self, GListModel *displays, const char *const *names, gint64 interval)
{
    Lane *lane = g_rc_box_new0(Lane);

    lane->poller = self;
    lane->displays = g_object_ref(displays);
    lane->names = g_strdupv((GStrv)names);
    lane->interval = interval;
    lane->in_flight_max = POLLS_AT_ONCE;
    lane->slots = g_hash_table_new_full(NULL, NULL, g_object_unref, g_free);
    lane->cancellable = g_cancellable_new();
    return lane;
}

static void
drop_lane(Lane *lane)
{
    lane->poller = NULL;
    g_cancellable_cancel(lane->cancellable);
    g_rc_box_release_full(lane, clear_lane);
}

static gboolean
is_worth_reading(const Lane *lane, const Slot *slot, MlnDisplay *display, const MlnSetting *setting)
{
    if (!setting->readable || g_str_equal(setting->name, "power"))
        return FALSE;
    if ((setting->traits & MLN_TRAIT_IDENTITY) != 0 &&
        mln_display_get_value(display, setting->name) != NULL)
        return FALSE;
    /* A booting display is on and refuses all else. Its source coming back is the sign to ask for
     * the rest again. */
    return (lane->insistent && slot->fresh) || g_str_equal(setting->name, "source") ||
           mln_display_get_value_status(display, setting->name) != MLN_VALUE_REFUSED;
}

/* How many polls count as one for the added settings. */
static guint
get_pace(const Lane *lane, MlnDisplay *display)
{
    /* The focus is polled far more often than the names were meant to be read. */
    if (!lane->steady)
        return MAX(lane->poller->background->interval / lane->interval, 1);
    /* A second look for a picture must ask the display. */
    if (g_strcmp0(mln_display_get_value(display, "signal"), "absent") == 0)
        return 1;
    return MIN(1 + g_list_model_get_n_items(lane->displays) / DISPLAYS_PER_PACE, PACE_MAX);
}

static void
note_told(Slot *slot, guint n_told)
{
    if (n_told < slot->n_told && slot->lapse++ < REFUSED_EVERY)
        return;
    slot->n_told = n_told;
    slot->lapse = 0;
}

static void
add_due_names(const Lane *lane, Slot *slot, MlnDisplay *display, GPtrArray *names)
{
    GHashTableIter iter;
    gpointer name = NULL, value = NULL;
    const guint pace = get_pace(lane, display);
    guint n_told = 0;

    g_hash_table_iter_init(&iter, lane->poller->added);
    while (g_hash_table_iter_next(&iter, &name, &value)) {
        const MlnSetting *setting = mln_display_find_setting(display, name);

        if (setting == NULL || !setting->readable || g_ptr_array_find(names, setting->name, NULL))
            continue;

        const MlnValueStatus status = mln_display_get_value_status(display, name);
        const gboolean hopeless = status == MLN_VALUE_REFUSED && slot->lapse == 0;
        const guint every = MAX(GPOINTER_TO_UINT(value), hopeless ? REFUSED_EVERY : 1);

        if (status == MLN_VALUE_UNKNOWN || (lane->steady && slot->woke) ||
            slot->count % (every * pace) == 0)
            g_ptr_array_add(names, (gpointer)setting->name);
        n_told += status == MLN_VALUE_CONFIRMED ? 1 : 0;
    }
    note_told(slot, n_told);
}

static GPtrArray *
choose_names(const Lane *lane, Slot *slot, MlnDisplay *display)
{
    const MlnProfile *profile = mln_display_get_profile(display);
    const gboolean lacks_mac = mln_display_lacks_mac(display);
    /* With nobody looking, the source matters only where no picture is known to arrive. */
    const gboolean needs_source =
        !lane->steady || slot->woke ||
        g_strcmp0(mln_display_get_value(display, "signal"), "present") != 0;
    const char *const *own = mln_poller_get_own_names(lane->poller, display);
    GPtrArray *names = g_ptr_array_new_null_terminated(0, NULL, TRUE);

    g_ptr_array_add(names, (gpointer) "power");
    if (mln_display_get_state(display) != MLN_STATE_ON)
        return names;
    for (guint i = 0; i < profile->settings->len; i++) {
        const MlnSetting *setting = g_ptr_array_index(profile->settings, i);
        const gboolean shown = lane->names == NULL || g_strv_contains(own, setting->name) ||
                               (lacks_mac && g_str_equal(setting->name, MLN_SETTING_MAC)) ||
                               (needs_source && g_str_equal(setting->name, "source")) ||
                               g_strv_contains((const char *const *)lane->names, setting->name);

        if (shown && is_worth_reading(lane, slot, display, setting))
            g_ptr_array_add(names, (gpointer)setting->name);
    }
    add_due_names(lane, slot, display, names);
    return names;
}

static void sweep_soon(MlnPoller *self);

static gboolean
is_dead(MlnState state)
{
    return state == MLN_STATE_NO_REPLY || state == MLN_STATE_UNREACHABLE;
}

static gint64
get_next_time(const Lane *lane, const Slot *slot, MlnState state)
{
    const gint64 now = g_get_monotonic_time();

    if (lane->steady)
        return now + lane->interval - (now - slot->phase) % lane->interval;
    return now + lane->interval * (is_dead(state) ? DEAD_INTERVAL_FACTOR : 1);
}

static void
end_poll(Lane *lane, MlnDisplay *display)
{
    Slot *slot = g_hash_table_lookup(lane->slots, display);
    const MlnState state = mln_display_get_state(display);

    lane->in_flight--;
    if (slot != NULL) {
        /* It was asked for its power alone. Now that it is on, the rest follows at once. */
        const gboolean came_on = state == MLN_STATE_ON && slot->state != MLN_STATE_ON;

        slot->due = came_on ? 0 : get_next_time(lane, slot, state);
        slot->fresh &= came_on;
        slot->woke = came_on;
        slot->state = state;
        if (lane->poller != NULL &&
            (came_on || lane->in_flight == lane->in_flight_max - STARTS_PER_TURN))
            sweep_soon(lane->poller);
        if (lane->poller != NULL && !came_on && mln_display_get_connection(display) != NULL)
            g_signal_emit(lane->poller, polled_signal, 0, display);
    }
    g_rc_box_release_full(lane, clear_lane);
}

static void
on_read(GObject *display, GAsyncResult *result, gpointer lane)
{
    mln_display_result_free(mln_display_finish(MLN_DISPLAY(display), result, NULL));
    end_poll(lane, MLN_DISPLAY(display));
}

static void
on_detected(GObject *job, GAsyncResult *result, gpointer lane)
{
    end_poll(lane, mln_job_item_get_display(mln_job_get_item(MLN_JOB(job), 0)));
}

static void
start_poll(Lane *lane, Slot *slot, MlnDisplay *display)
{
    slot->due = G_MAXINT64;
    slot->woke |= slot->state != MLN_STATE_ON;
    slot->state = mln_display_get_state(display);
    slot->count++;
    lane->in_flight++;

    g_autoptr(GPtrArray) names = choose_names(lane, slot, display);
    /* The page that has just been opened goes before the background, but for a dead display. */
    const gboolean urgent =
        lane == lane->poller->focus && slot->fresh && (lane->insistent || !is_dead(slot->state));
    const MlnPriority priority = urgent ? MLN_PRIORITY_JOB : MLN_PRIORITY_POLL;

    if (mln_display_get_profile(display) != NULL) {
        mln_display_read_async(display, (const char *const *)names->pdata, MLN_READ_LENIENT,
                               priority, lane->cancellable, on_read, g_rc_box_acquire(lane));
        return;
    }

    /* A job detects the profile first. */
    g_autoptr(GPtrArray) one = g_ptr_array_new();

    g_ptr_array_add(one, display);

    g_autoptr(MlnJob) job =
        mln_read_job_new(one, (const char *const *)names->pdata, MLN_READ_LENIENT);

    mln_job_set_priority(job, priority);
    mln_job_run_async(job, NULL, on_detected, g_rc_box_acquire(lane));
}

static Slot *
add_slot(Lane *lane, MlnDisplay *display, guint position, gint64 now)
{
    const gint64 gap = lane->interval / g_list_model_get_n_items(lane->displays);
    Slot *slot = g_new(Slot, 1);

    *slot = (Slot){.fresh = TRUE, .count = position};
    if (lane->steady) {
        slot->due = now + position * MIN(gap, FIRST_POLL_GAP);
        slot->phase = now + position * gap - lane->interval;
    }
    g_hash_table_insert(lane->slots, g_object_ref(display), slot);
    return slot;
}

/* The display's slot if it should be polled now, else NULL. */
static Slot *
find_due(Lane *lane, MlnDisplay *display, guint position, gint64 now)
{
    MlnConnection *connection = mln_display_get_connection(display);
    const Lane *focus = lane->poller->focus;
    const MlnState state = mln_display_get_state(display);
    Slot *slot = g_hash_table_lookup(lane->slots, display);

    if (connection == NULL || mln_connection_is_held(connection) || state == MLN_STATE_WAKING ||
        mln_display_is_broadcast(display) ||
        (focus != NULL && focus != lane && g_hash_table_contains(focus->slots, display)))
        return NULL;
    if (slot == NULL)
        slot = add_slot(lane, display, position, now);

    /* Someone else switched it on, or gave it a new address. */
    const gboolean changed =
        state != slot->state && (state == MLN_STATE_ON || state == MLN_STATE_UNKNOWN);

    return slot->due <= now || (changed && slot->due != G_MAXINT64) ? slot : NULL;
}

/* Returns whether it stopped early with room for more. */
static gboolean
sweep_lane(Lane *lane)
{
    const guint count = lane != NULL ? g_list_model_get_n_items(lane->displays) : 0;
    const gint64 now = g_get_monotonic_time();
    guint started = 0;

    for (guint i = 0; i < count && lane->in_flight < lane->in_flight_max; i++) {
        const guint position = lane->cursor++ % count;
        g_autoptr(MlnDisplay) display = g_list_model_get_item(lane->displays, position);
        Slot *slot = display != NULL ? find_due(lane, display, position, now) : NULL;

        if (slot == NULL)
            continue;
        start_poll(lane, slot, display);
        if (++started == STARTS_PER_TURN)
            return TRUE;
    }
    return FALSE;
}

static void
sweep(MlnPoller *self)
{
    const gboolean more_in_focus = sweep_lane(self->focus);

    if (sweep_lane(self->background) || more_in_focus)
        sweep_soon(self);
}

static void
on_soon(gpointer data)
{
    MlnPoller *self = data;

    self->soon = 0;
    sweep(self);
}

static void
sweep_soon(MlnPoller *self)
{
    if (self->soon == 0)
        self->soon = g_idle_add_once(on_soon, self);
}

static gboolean
on_tick(gpointer data)
{
    sweep(data);
    return G_SOURCE_CONTINUE;
}

static gboolean
is_removed(gpointer display, gpointer slot, gpointer data)
{
    return mln_display_get_connection(display) == NULL;
}

static void
on_displays_changed(MlnPoller *self, guint position, guint removed, guint added)
{
    if (removed > 0) {
        g_hash_table_foreach_remove(self->background->slots, is_removed, NULL);
        g_hash_table_foreach_remove(self->own, is_removed, NULL);
    }
    sweep_soon(self);
}

static void
mln_poller_finalize(GObject *object)
{
    MlnPoller *self = MLN_POLLER(object);

    g_clear_handle_id(&self->tick, g_source_remove);
    g_clear_handle_id(&self->soon, g_source_remove);
    g_clear_pointer(&self->focus, drop_lane);
    g_clear_pointer(&self->background, drop_lane);
    g_hash_table_unref(self->added);
    g_hash_table_unref(self->own);
    G_OBJECT_CLASS(mln_poller_parent_class)->finalize(object);
}

static void
mln_poller_class_init(MlnPollerClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_poller_finalize;
    polled_signal = g_signal_new("polled", MLN_TYPE_POLLER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, MLN_TYPE_DISPLAY);
}

static void
mln_poller_init(MlnPoller *self)
{
    self->added = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->own =
        g_hash_table_new_full(NULL, NULL, g_object_unref, (GDestroyNotify)g_ptr_array_unref);
    self->tick = g_timeout_add(TICK_MS, on_tick, self);
}

MlnPoller *
mln_poller_new(GListModel *displays)
{
    MlnPoller *self = g_object_new(MLN_TYPE_POLLER, NULL);

    self->background = new_lane(self, displays, (const char *const[]){NULL}, BACKGROUND_INTERVAL);
    g_signal_connect_object(displays, "items-changed", G_CALLBACK(on_displays_changed), self,
                            G_CONNECT_SWAPPED);
    sweep_soon(self);
    return self;
}

MlnPoller *
mln_poller_new_steady(GListModel *displays, gint64 interval)
{
    MlnPoller *self = mln_poller_new(displays);

    self->background->interval = interval;
    self->background->steady = TRUE;
    self->background->in_flight_max = STEADY_POLLS_AT_ONCE;
    return self;
}

gint64
mln_poller_get_interval(MlnPoller *self)
{
    return self->background->interval;
}

void
mln_poller_add_names(MlnPoller *self, const char *const *names, guint every)
{
    for (; *names != NULL; names++) {
        const guint before = GPOINTER_TO_UINT(g_hash_table_lookup(self->added, *names));

        if (before == 0 || every < before)
            g_hash_table_insert(self->added, g_strdup(*names), GUINT_TO_POINTER(every));
    }
}

void
mln_poller_add_own_name(MlnPoller *self, MlnDisplay *display, const char *name)
{
    GPtrArray *names = g_hash_table_lookup(self->own, display);

    if (names == NULL) {
        names = g_ptr_array_new_null_terminated(1, g_free, TRUE);
        g_hash_table_insert(self->own, g_object_ref(display), names);
    }
    if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_ptr_array_add(names, g_strdup(name));
}

const char *const *
mln_poller_get_own_names(MlnPoller *self, MlnDisplay *display)
{
    static const char *const none[] = {NULL};
    const GPtrArray *names = g_hash_table_lookup(self->own, display);

    return names != NULL ? (const char *const *)names->pdata : none;
}

void
mln_poller_hasten(MlnPoller *self, MlnDisplay *display, gint64 delay)
{
    Slot *slot = self->focus != NULL ? g_hash_table_lookup(self->focus->slots, display) : NULL;

    if (slot == NULL)
        slot = g_hash_table_lookup(self->background->slots, display);
    if (slot != NULL && slot->due != G_MAXINT64)
        slot->due = MIN(slot->due, g_get_monotonic_time() + delay);
}

/* Takes the lane, which may be NULL. */
static void
replace_focus(MlnPoller *self, Lane *lane)
{
    g_clear_pointer(&self->focus, drop_lane);
    self->focus = lane;
    if (sweep_lane(lane))
        sweep_soon(self);
}

void
mln_poller_set_focus(MlnPoller *self, const GPtrArray *displays, const char *const *names)
{
    if (displays == NULL) {
        replace_focus(self, NULL);
        return;
    }

    g_autoptr(GListStore) store = g_list_store_new(MLN_TYPE_DISPLAY);
    const gint64 interval =
        CLAMP(displays->len * FOCUS_INTERVAL_EACH, FOCUS_INTERVAL, BACKGROUND_INTERVAL);

    g_list_store_splice(store, 0, 0, displays->pdata, displays->len);
    replace_focus(self, new_lane(self, G_LIST_MODEL(store), names, interval));
}

void
mln_poller_refresh(MlnPoller *self)
{
    const Lane *old = self->focus;

    if (old == NULL)
        return;

    Lane *lane = new_lane(self, old->displays, (const char *const *)old->names, old->interval);

    lane->insistent = TRUE;
    replace_focus(self, lane);
}

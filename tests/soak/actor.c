#include "actor.h"

#include <malloc.h>

#include "base/error.h"
#include "site/display/display-batch.h"
#include "site/display/display-io.h"

#include "dice.h"

#define UNDER_WAY_MAX 4
#define PAUSE_MS_MAX 12
#define NAMES_MAX 4
#define ACTOR_KEY "actor"
#define SKIPPED_PART 10

struct Actor {
    World *world;
    Tally *tally;
    MlnDisplay *display;
    const MlnProfile *profile;
    MlnSimDisplay *unit;
    Ledger *ledger;
    GRand *rand;
    const MlnCommand *focus; /* most work stays on one command for a while, so that it collides */
    GQueue under_way;        /* Request, the oldest first */
    GPtrArray *requests;     /* all of this round, so that a second completion is seen */
    GHashTable *shown;       /* MlnSetting to the value on show */
    gint64 last_start;
    guint timer;
};

typedef struct {
    Actor *actor;
    gint64 started_at;
    MlnValues *values; /* NULL for a read */
    GCancellable *cancellable;
    guint completions;
    MlnBatch *batch; /* or NULL */
} Request;

static gboolean
chance(Actor *self, int percent)
{
    return g_rand_int_range(self->rand, 0, 100) < percent;
}

static void
lock(const Actor *self)
{
    mln_sim_timeline_lock(self->world->sim->timeline);
}

static void
unlock(const Actor *self)
{
    mln_sim_timeline_unlock(self->world->sim->timeline);
}

static void
on_value_changed(MlnDisplay *display, const char *name, gpointer data)
{
    Actor *self = data;
    const MlnSetting *setting = mln_profile_find(self->profile, name);
    const char *value = mln_display_get_value(display, name);
    const Request *oldest = g_queue_peek_head(&self->under_way);

    if (value == NULL) {
        g_hash_table_remove(self->shown, setting);
    } else if (g_strcmp0(g_hash_table_lookup(self->shown, setting), value) != 0) {
        g_hash_table_insert(self->shown, (gpointer)setting, g_strdup(value));
        lock(self);
        ledger_check_value(self->ledger, "on show", setting, value, oldest->started_at);
        unlock(self);
    }
}

static void
check_write(Actor *self, const Request *request, const MlnDisplayResult *answer)
{
    const gboolean proven = answer->error == NULL && answer->proof <= MLN_CONFIRMATION_ACKNOWLEDGED;

    for (guint i = 0; i < mln_values_get_size(request->values); i++) {
        const MlnSetting *setting =
            mln_profile_find(self->profile, mln_values_get_name_at(request->values, i));
        /* A power-off after which the link went claims only the acknowledgement, and no value. */
        const gboolean left = setting->command == self->profile->power &&
                              g_str_equal(mln_values_get_at(request->values, i), "off") &&
                              answer->proof == MLN_CONFIRMATION_ACKNOWLEDGED &&
                              mln_values_get(answer->values, setting->name) == NULL;

        if (proven && setting->readable && !left) {
            ledger_check_confirmed(self->ledger, setting, mln_values_get_at(request->values, i),
                                   request->started_at);
        } else if (proven) {
            g_assert_cmpint(answer->proof, ==, MLN_CONFIRMATION_ACKNOWLEDGED);
            ledger_check_status(self->ledger, setting->command, TRUE, request->started_at);
        } else if ((setting->command->flags & MLN_COMMAND_ONCE) != 0 &&
                   g_error_matches(answer->error, MLN_ERROR, MLN_ERROR_REFUSED)) {
            ledger_check_status(self->ledger, setting->command, FALSE, request->started_at);
        }
    }
    ledger_end_write(self->ledger, request->started_at, proven);
    self->tally->confirmed += proven && answer->proof == MLN_CONFIRMATION_CONFIRMED;
    self->tally->acknowledged += proven && answer->proof == MLN_CONFIRMATION_ACKNOWLEDGED;
    self->tally->replaced += answer->error == NULL && answer->proof == MLN_CONFIRMATION_REPLACED;
}

static void
check_at_rest(Actor *self)
{
    GHashTableIter iter;
    gpointer setting, value;

    g_assert_cmpint(mln_display_get_state(self->display), !=, MLN_STATE_WAKING);
    g_hash_table_iter_init(&iter, self->shown);
    while (g_hash_table_iter_next(&iter, &setting, &value))
        ledger_check_current(self->ledger, setting, value);
}

static void carry_on(Actor *self);

static void
on_finished(GObject *display, GAsyncResult *result, gpointer data)
{
    Request *request = data;
    Actor *self = request->actor;
    g_autoptr(MlnDisplayResult) answer = mln_display_finish(self->display, result, NULL);
    const gboolean cancelled = g_error_matches(answer->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_cmpuint(++request->completions, ==, 1);
    g_assert_true(!cancelled || g_cancellable_is_cancelled(request->cancellable));
    if (request->batch != NULL)
        mln_worker_leave_batch(mln_connection_get_worker(mln_display_get_connection(self->display)),
                               request->batch, mln_display_get_id(self->display));
    g_clear_pointer(&request->batch, mln_batch_unref);
    g_queue_remove(&self->under_way, request);
    self->tally->cancelled += cancelled;
    self->tally->failed += answer->error != NULL && !cancelled;
    self->tally->values += mln_values_get_size(answer->values);

    lock(self);
    for (guint i = 0; i < mln_values_get_size(answer->values); i++)
        ledger_check_value(
            self->ledger, "answered",
            mln_profile_find(self->profile, mln_values_get_name_at(answer->values, i)),
            mln_values_get_at(answer->values, i), request->started_at);
    if (request->values != NULL)
        check_write(self, request, answer);
    if (g_queue_is_empty(&self->under_way))
        check_at_rest(self);
    unlock(self);
    carry_on(self);
}

static void
free_request(gpointer data)
{
    Request *request = data;

    g_assert_cmpuint(request->completions, ==, 1);
    mln_values_free(request->values);
    g_object_unref(request->cancellable);
    g_free(request);
}

static Request *
add_request(Actor *self)
{
    Request *request = g_new(Request, 1);

    self->last_start = MAX(g_get_monotonic_time(), self->last_start + 1);
    *request = (Request){self, self->last_start, NULL, g_cancellable_new(), 0, NULL};
    g_ptr_array_add(self->requests, request);
    g_queue_push_tail(&self->under_way, request);
    return request;
}

static const MlnSetting *
pick_setting(Actor *self, DiceKind kind)
{
    const MlnSetting *setting =
        dice_pick_setting(self->rand, self->profile, chance(self, 65) ? self->focus : NULL, kind);

    self->focus = setting->command;
    return setting;
}

static void
start_read(Actor *self)
{
    const char *names[NAMES_MAX + 1] = {chance(self, 20) ? "power" : NULL};
    Request *request = add_request(self);

    for (guint i = names[0] != NULL; i < NAMES_MAX && (i == 0 || chance(self, 40)); i++)
        names[i] = pick_setting(self, DICE_READABLE)->name;
    self->tally->budget--;
    self->tally->reads++;
    mln_display_read_async(self->display, names,
                           chance(self, 50) ? MLN_READ_LENIENT : MLN_READ_DEFAULT,
                           g_rand_int_range(self->rand, 0, MLN_N_PRIORITIES), request->cancellable,
                           on_finished, request);
}

/* Values that break a rule would never reach the wire, and do not count. */
static void
start_write(Actor *self, const MlnValues *values, MlnBatch *batch, guint *counter)
{
    MlnValues *checked = mln_display_check(self->display, values, NULL);

    if (checked == NULL)
        return;

    Request *request = add_request(self);

    request->values = checked;
    request->batch = batch != NULL ? mln_batch_ref(batch) : NULL;
    self->tally->budget--;
    ++*counter;
    lock(self);
    ledger_begin_write(self->ledger, request->started_at, checked);
    unlock(self);
    mln_display_write_in_batch_async(self->display, checked, MLN_WRITE_DEFAULT,
                                     chance(self, 70) ? MLN_PRIORITY_USER : MLN_PRIORITY_JOB, batch,
                                     FALSE, request->cancellable, on_finished, request);
}

static void
add_value(Actor *self, MlnValues *values, const MlnSetting *setting)
{
    g_autofree char *value = dice_pick_value(self->rand, setting->field);

    mln_values_set(values, setting->name, value);
}

/* `power` may be NULL. */
static void
write_settings(Actor *self, const char *power)
{
    g_autoptr(MlnValues) values = mln_values_new();

    mln_values_set(values, "power", power);
    while (mln_values_get_size(values) == 0 || chance(self, 30))
        add_value(self, values, pick_setting(self, DICE_WRITABLE));
    start_write(self, values, NULL, &self->tally->writes);
}

static void
add_layout(Actor *self, MlnValues *values)
{
    const MlnSetting *tiling = mln_profile_find(self->profile, "tiling");

    add_value(self, values, mln_profile_find(self->profile, "source"));
    for (guint i = 0; tiling != NULL && i < self->profile->settings->len; i++) {
        const MlnSetting *setting = self->profile->settings->pdata[i];

        if (setting->command == tiling->command && setting->writable)
            add_value(self, values, setting);
    }
}

/* The same values for every display of the chain that takes them, as one batch. */
static void
write_chain(Actor *self)
{
    MlnConnection *chain = mln_display_get_connection(self->display);
    g_autoptr(MlnBatch) batch = mln_batch_new(mln_connection_get_options(chain));
    g_autoptr(MlnValues) values = mln_values_new();
    g_autoptr(GPtrArray) members = g_ptr_array_new();

    if (chance(self, 30))
        add_layout(self, values);
    else
        add_value(self, values, pick_setting(self, DICE_WRITABLE));
    for (guint i = 0; i < mln_connection_get_n_displays(chain); i++) {
        MlnDisplay *display = mln_connection_get_display(chain, i);
        g_autoptr(MlnValues) checked = mln_display_check(display, values, NULL);

        if (checked == NULL || members->len == self->tally->budget)
            continue;
        mln_batch_set_member(batch, mln_display_get_id(display), TRUE);
        g_ptr_array_add(members, g_object_get_data(G_OBJECT(display), ACTOR_KEY));
    }
    for (guint i = 0; i < members->len; i++)
        start_write(members->pdata[i], values, batch, &self->tally->batched);
}

/* 0 for an action. */
static int
compare_acting(gconstpointer request, gconstpointer actor)
{
    const MlnValues *values = ((const Request *)request)->values;

    return values == NULL ||
           !mln_profile_find(((const Actor *)actor)->profile, mln_values_get_name_at(values, 0))
                ->action;
}

/* One action at a time, so that the ledger knows whose status is whose. */
static void
act(Actor *self)
{
    g_autoptr(MlnValues) values = mln_values_new();

    if (g_queue_find_custom(&self->under_way, self, compare_acting) != NULL)
        return;
    add_value(self, values, pick_setting(self, DICE_ACTION));
    start_write(self, values, NULL, &self->tally->actions);
}

static void
use_remote(Actor *self, const MlnSetting *setting, const char *value)
{
    g_autofree char *random = dice_pick_value(self->rand, setting->field);

    self->tally->remote_changes++;
    lock(self);
    ledger_change(self->ledger, setting, value != NULL ? value : random);
    unlock(self);
}

static void
edit_site(Actor *self)
{
    g_autofree char *name = g_strdup_printf("%u", ++self->tally->edits);

    g_assert_true(mln_site_set_name(mln_store_get_site(self->world->store), name, NULL));
}

static void
disturb(Actor *self)
{
    const guint count = self->under_way.length;

    if (chance(self, 25))
        use_remote(self, pick_setting(self, DICE_READABLE), NULL);
    if (count > 0 && chance(self, 8))
        g_cancellable_cancel(
            ((Request *)g_queue_peek_nth(&self->under_way, g_rand_int(self->rand) % count))
                ->cancellable);
    if (chance(self, 1) && chance(self, 50)) {
        self->tally->outages++;
        world_start_outage(self->world, self->unit, self->rand);
    }
    if (chance(self, 1) && chance(self, 50))
        edit_site(self);
}

static void
work(Actor *self)
{
    lock(self);

    const gboolean on = mln_sim_state_is_on(&self->unit->panel);

    unlock(self);
    if (!on && chance(self, 30))
        use_remote(self, mln_profile_find(self->profile, "power"), "on");
    else if (chance(self, on ? 1 : 30))
        write_settings(self, "on");
    else if (chance(self, 2))
        write_settings(self, "off");
    else if (chance(self, 12))
        act(self);
    else if (mln_connection_get_n_displays(mln_display_get_connection(self->display)) > 1 &&
             chance(self, 40))
        write_chain(self);
    else if (chance(self, 55))
        write_settings(self, NULL);
    else
        start_read(self);
}

/* A broadcast needs every tile at the same point, so all but a wall's first mostly keep still. */
static gboolean
keeps_still(Actor *self)
{
    MlnDisplay *first = mln_connection_get_display(mln_display_get_connection(self->display), 0);

    return first != self->display && mln_display_get_profile(first) == self->profile &&
           chance(self, 97);
}

static void
on_timer(gpointer data)
{
    Actor *self = data;

    if (self->tally->budget > 0 && !keeps_still(self)) {
        work(self);
        disturb(self);
    }
    self->timer = 0;
    carry_on(self);
}

static void
carry_on(Actor *self)
{
    const guint count = self->under_way.length;

    if (self->timer != 0)
        return;
    if (self->tally->budget == 0 && count == 0)
        self->tally->busy--;
    else if (self->tally->budget > 0 && (count == 0 || (count < UNDER_WAY_MAX && chance(self, 40))))
        self->timer = g_timeout_add_once(
            chance(self, 50) ? 0 : g_rand_int_range(self->rand, 0, PAUSE_MS_MAX), on_timer, self);
}

void
actor_start_round(Actor *self)
{
    self->tally->busy++;
    carry_on(self);
}

static void survey(Actor *self);

/* A record that timeouts or booting had left half empty would seem to grow later. */
static void
on_surveyed(GObject *display, GAsyncResult *result, gpointer data)
{
    Request *request = data;
    Actor *self = request->actor;
    g_autoptr(MlnDisplayResult) answer = mln_display_finish(self->display, result, NULL);

    request->completions++;
    g_queue_remove(&self->under_way, request);
    if (answer->error != NULL ||
        mln_values_get_size(answer->skipped) > mln_values_get_size(answer->values) / SKIPPED_PART)
        survey(self);
    else
        self->tally->busy--;
}

static void
survey(Actor *self)
{
    lock(self);
    ledger_change(self->ledger, mln_profile_find(self->profile, "power"), "on");
    unlock(self);
    mln_display_read_async(self->display, NULL, MLN_READ_LENIENT, MLN_PRIORITY_JOB, NULL,
                           on_surveyed, add_request(self));
}

void
actor_start_survey(Actor *self)
{
    lock(self);
    ledger_count_faults(self->ledger, self->tally->faults);
    self->tally->broadcasts += ledger_count_broadcasts(self->ledger);
    /* The simulator keeps only what has been set, and that would pass for Mullion's growth. */
    for (guint i = 0; i < self->profile->settings->len; i++) {
        const MlnSetting *setting = self->profile->settings->pdata[i];
        g_autofree char *held = g_strdup(mln_sim_state_get(&self->unit->panel, setting->name));

        if (held != NULL)
            ledger_change(self->ledger, setting, held);
    }
    unlock(self);
    self->tally->busy++;
    survey(self);
}

gsize
actor_close_round(Actor *self)
{
    gsize messages = 0;

    for (guint i = 0; i < self->profile->settings->len; i++) {
        const MlnSetting *setting = self->profile->settings->pdata[i];
        const char *problem = mln_display_get_value_problem(self->display, setting->name);

        messages += problem != NULL ? malloc_usable_size((void *)problem) : 0;
        g_assert_cmpint(mln_display_get_value_status(self->display, setting->name), !=,
                        MLN_VALUE_PENDING);
        /* No value has changed without its signal. */
        g_assert_cmpstr(mln_display_get_value(self->display, setting->name), ==,
                        g_hash_table_lookup(self->shown, setting));
    }
    g_ptr_array_unref(self->requests);
    self->requests = g_ptr_array_new_with_free_func(free_request);
    lock(self);
    ledger_close_round(self->ledger);
    unlock(self);
    return messages;
}

Actor *
actor_new(World *world, MlnDisplay *display, guint32 seed, Tally *tally)
{
    Actor *self = g_new(Actor, 1);

    *self = (Actor){
        .world = world,
        .tally = tally,
        .display = display,
        .profile = mln_display_get_profile(display),
        .unit = g_hash_table_lookup(world->sim->units, mln_display_get_name(display)),
        .rand = g_rand_new_with_seed(seed),
        .requests = g_ptr_array_new_with_free_func(free_request),
        .shown = g_hash_table_new_full(NULL, NULL, NULL, g_free),
    };
    lock(self);
    self->ledger = ledger_new(self->unit, world_report, world);
    unlock(self);
    g_object_set_data(G_OBJECT(display), ACTOR_KEY, self);
    g_signal_connect(display, "value-changed", G_CALLBACK(on_value_changed), self);
    return self;
}

void
actor_free(Actor *self)
{
    g_signal_handlers_disconnect_by_data(self->display, self);
    lock(self);
    ledger_free(self->ledger);
    unlock(self);
    g_hash_table_unref(self->shown);
    g_ptr_array_unref(self->requests);
    g_rand_free(self->rand);
    g_free(self);
}

#include "ledger.h"

/* The replies to so many requests can be on their way: the tries of one request, and a fence. */
#define REQUESTS_UNDER_WAY 4

/* A value that the display held, or went on reporting, until then. */
typedef struct {
    const MlnSetting *setting;
    char *value;
    gint64 until;
} Past;

typedef struct {
    const MlnSetting *setting;
    char *value;
    gint64 started_at;
    gboolean ended;
} Wish;

struct Ledger {
    MlnSimDisplay *unit;
    const MlnProfile *profile;
    LedgerReport report;
    gpointer data;
    GHashTable *held; /* MlnSetting to its value */
    GArray *past;
    GArray *wishes;
    GArray *requests; /* MlnSimRequest, with the time at which it was dealt with */
    gint64 once_heard_at;
    guint once_unsent; /* once-only actions that may yet arrive */
};

typedef gboolean (*Match)(const MlnSetting *setting, const char *value, const char *held);

static void
report(const Ledger *self, Verdict verdict, gint64 since, const char *what, const char *name,
       const char *value)
{
    if (verdict == VERDICT_RIGHT)
        return;

    const char *held = mln_sim_state_get(&self->unit->panel, name);
    g_autofree char *text =
        g_strdup_printf("%s: %s=%s; it holds %s", what, name, value, held != NULL ? held : "none");

    self->report(verdict, since, self->unit, text, self->data);
}

static const MlnSimRequest *
request_at(const Ledger *self, guint index)
{
    return &g_array_index(self->requests, MlnSimRequest, index);
}

static void
note_setting(Ledger *self, const MlnSetting *setting)
{
    const char *value = mln_sim_state_get(&self->unit->panel, setting->name);
    const char *old = g_hash_table_lookup(self->held, setting);

    if (!setting->readable || g_strcmp0(old, value) == 0)
        return;
    if (old != NULL)
        g_array_append_vals(self->past, &(Past){setting, g_strdup(old), g_get_monotonic_time()}, 1);
    g_hash_table_insert(self->held, (gpointer)setting, g_strdup(value));
}

/* With NULL, those of every command. */
static void
note_settings(Ledger *self, const MlnCommand *command)
{
    for (guint i = 0; i < self->profile->settings->len; i++) {
        const MlnSetting *setting = self->profile->settings->pdata[i];

        if (command == NULL || setting->command == command)
            note_setting(self, setting);
    }
}

static gboolean
is_same(const MlnSetting *setting, const char *value, const char *held)
{
    return g_str_equal(value, held);
}

static gboolean
is_resized(const MlnSetting *setting, const char *value, const char *held)
{
    return (setting->field->type == MLN_FIELD_TEXT || setting->field->type == MLN_FIELD_LIST) &&
           (g_str_has_prefix(value, held) || g_str_has_prefix(held, value));
}

/* The last time at which the display held such a value, or 0 for never. */
static gint64
find_last_held(const Ledger *self, const MlnSetting *setting, const char *value, Match match)
{
    gint64 last = 0;

    if (match(setting, value, g_hash_table_lookup(self->held, setting)))
        return G_MAXINT64;
    for (guint i = 0; i < self->past->len; i++) {
        const Past *past = &g_array_index(self->past, Past, i);

        if (past->setting == setting && match(setting, value, past->value))
            last = MAX(last, past->until);
    }
    return last;
}

static Verdict
judge(const Ledger *self, const MlnSetting *setting, const char *value, Match match, gint64 since)
{
    const gint64 last = find_last_held(self, setting, value, match);
    guint earlier = 0;

    if (last >= since)
        return VERDICT_RIGHT;
    for (guint i = self->requests->len; i-- > 0 && earlier < REQUESTS_UNDER_WAY;) {
        const MlnSimRequest *request = request_at(self, i);

        earlier += request->time < since;
        if (!request->is_get || request->command != setting->command)
            continue;
        if (last >= request->time)
            return VERDICT_EARLIER;
        if ((request->fault == MLN_FAULT_SHORT || request->fault == MLN_FAULT_LONG) &&
            find_last_held(self, setting, value, is_resized) >= request->time)
            return VERDICT_RESIZED;
    }
    return last > 0 ? VERDICT_OLD : VERDICT_WRONG;
}

void
ledger_check_value(Ledger *self, const char *what, const MlnSetting *setting, const char *value,
                   gint64 since)
{
    report(self, judge(self, setting, value, is_same, since), since, what, setting->name, value);
}

void
ledger_check_confirmed(Ledger *self, const MlnSetting *setting, const char *value, gint64 since)
{
    report(self, judge(self, setting, value, mln_codec_confirms, since), since, "confirmed",
           setting->name, value);
}

void
ledger_check_current(Ledger *self, const MlnSetting *setting, const char *value)
{
    const gint64 last = find_last_held(self, setting, value, is_same);

    for (guint i = self->requests->len; last > 0 && i-- > 0;) {
        const MlnSimRequest *request = request_at(self, i);

        if (request->time <= last)
            return;
        if (request->done && !request->is_get &&
            (request->command == setting->command ||
             ((request->command->flags & MLN_COMMAND_RESETS) != 0 &&
              (setting->traits & MLN_TRAIT_IDENTITY) == 0))) {
            report(self, VERDICT_OLD, last, "still on show after a set", setting->name, value);
            return;
        }
    }
}

void
ledger_check_status(Ledger *self, const MlnCommand *command, gboolean acknowledged, gint64 since)
{
    gboolean said_yes = FALSE;

    for (guint i = self->requests->len; i-- > 0 && request_at(self, i)->time >= since;) {
        const MlnSimRequest *request = request_at(self, i);

        said_yes |= request->command == command && !request->is_get &&
                    (request->done || request->fault == MLN_FAULT_IGNORED);
    }
    if (said_yes != acknowledged)
        report(self, VERDICT_OLD, since, "another request's status", command->name,
               acknowledged ? "acknowledged" : "refused");
}

static gboolean
is_wished(const Ledger *self, const MlnSetting *setting, const char *value)
{
    for (guint i = 0; i < self->wishes->len; i++) {
        const Wish *wish = &g_array_index(self->wishes, Wish, i);

        if (wish->setting == setting &&
            (setting->field->padded ? mln_codec_confirms(setting, wish->value, value)
                                    : g_str_equal(wish->value, value)))
            return TRUE;
    }
    return FALSE;
}

/* When the oldest write of the command that is under way began, or else the last one. */
static gint64
find_write_start(const Ledger *self, const MlnCommand *command)
{
    gint64 start = g_get_monotonic_time();

    for (guint i = 0; i < self->wishes->len; i++) {
        const Wish *wish = &g_array_index(self->wishes, Wish, i);

        if (wish->setting->command != command)
            continue;
        start = wish->started_at;
        if (!wish->ended)
            break;
    }
    return start;
}

/* The profile's "first" and "default" values. */
static gboolean
is_prescribed(const MlnSetting *setting, const char *value)
{
    const MlnCondition *first = &setting->command->first;

    return g_strcmp0(setting->field->fallback, value) == 0 ||
           (g_strcmp0(first->name, setting->name) == 0 && g_str_equal(first->value, value));
}

/* Each value of a set is one that was asked for, or one that the display held during the write. */
static void
check_set(Ledger *self, const MlnSimRequest *request)
{
    const MlnCommand *command = request->command;
    g_autoptr(MlnValues) values = mln_codec_decode_set(request->form, &request->frame.payload);

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting =
            mln_profile_find(self->profile, mln_values_get_name_at(values, i));
        const char *value = mln_values_get_at(values, i);

        if (setting->readable && !is_prescribed(setting, value) && !is_wished(self, setting, value))
            ledger_check_value(self, "overwritten unasked", setting, value,
                               find_write_start(self, command));
    }
}

static void
check_once(Ledger *self, const MlnCommand *command)
{
    self->once_heard_at = g_get_monotonic_time();
    if (self->once_unsent == 0)
        report(self, VERDICT_WRONG, 0, "a once-only action", command->name, "sent twice");
    else
        self->once_unsent--;
}

static void
note_stale_values(Ledger *self)
{
    const MlnSimState *panel = &self->unit->panel;

    for (guint i = 0; i < mln_values_get_size(panel->stale); i++) {
        const Past past = {
            mln_profile_find(self->profile, mln_values_get_name_at(panel->stale, i)),
            g_strdup(mln_values_get_at(panel->stale, i)),
            MAX(panel->stale_until, g_get_monotonic_time()),
        };

        g_array_append_val(self->past, past);
    }
}

static void
on_request(const MlnSimRequest *request, gpointer data)
{
    Ledger *self = data;
    const MlnCommand *command = request->command;
    MlnSimRequest entry = *request;

    if (command == NULL)
        g_error("%s was sent %s", self->unit->name, mln_frame_to_hex(&request->frame));
    if (!request->is_get) {
        if (request->frame.id == MLN_ID_BROADCAST &&
            (command->flags & (MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE)) != 0)
            report(self, VERDICT_WRONG, 0, "a harmful command", command->name, "broadcast");
        if ((command->flags & MLN_COMMAND_ONCE) != 0)
            check_once(self, command);
        check_set(self, request);
        note_settings(self, command->action != NULL ? NULL : command);
        if (request->done && request->fault == MLN_FAULT_STALE)
            note_stale_values(self);
    }
    entry.time = g_get_monotonic_time() + 1;
    if (!self->unit->dead)
        g_array_append_val(self->requests, entry);
}

void
ledger_change(Ledger *self, const MlnSetting *setting, const char *value)
{
    mln_sim_state_set(&self->unit->panel, setting->name, value, g_get_monotonic_time());
    note_setting(self, setting);
}

void
ledger_begin_write(Ledger *self, gint64 started_at, const MlnValues *values)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const Wish wish = {mln_profile_find(self->profile, mln_values_get_name_at(values, i)),
                           g_strdup(mln_values_get_at(values, i)), started_at, FALSE};

        g_array_append_val(self->wishes, wish);
        self->once_unsent += (wish.setting->command->flags & MLN_COMMAND_ONCE) != 0;
    }
}

void
ledger_end_write(Ledger *self, gint64 started_at, gboolean proven)
{
    g_autoptr(GHashTable) settled = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    guint once_under_way = 0;
    gboolean once_proven = FALSE;

    /* Once a value is proven, no older one may land on top of it. */
    for (guint i = self->wishes->len; i-- > 0;) {
        Wish *wish = &g_array_index(self->wishes, Wish, i);
        const gboolean once = (wish->setting->command->flags & MLN_COMMAND_ONCE) != 0;
        const char *newer = g_hash_table_lookup(settled, wish->setting);

        wish->ended |= wish->started_at == started_at;
        once_under_way += once && !wish->ended;
        if (wish->started_at == started_at && proven) {
            g_hash_table_insert(settled, (gpointer)wish->setting, g_steal_pointer(&wish->value));
            g_array_remove_index(self->wishes, i);
            once_proven |= once;
        } else if (newer != NULL && (wish->ended || (!once && !g_str_equal(newer, wish->value)))) {
            g_array_remove_index(self->wishes, i);
        }
    }
    /* Requests arrive in order, so the earlier actions that have not come never will. */
    if (once_proven && self->once_heard_at >= started_at)
        self->once_unsent = MIN(self->once_unsent, once_under_way);
}

static void
clear_past(gpointer data)
{
    g_free(((Past *)data)->value);
}

static void
clear_wish(gpointer data)
{
    g_free(((Wish *)data)->value);
}

static void
open_round(Ledger *self)
{
    self->past = g_array_new(FALSE, FALSE, sizeof(Past));
    self->wishes = g_array_new(FALSE, FALSE, sizeof(Wish));
    self->requests = g_array_new(FALSE, FALSE, sizeof(MlnSimRequest));
    g_array_set_clear_func(self->past, clear_past);
    g_array_set_clear_func(self->wishes, clear_wish);
}

static void
drop_round(Ledger *self)
{
    g_array_unref(self->past);
    g_array_unref(self->wishes);
    g_array_unref(self->requests);
}

void
ledger_count_faults(const Ledger *self, guint faults[MLN_N_FAULTS])
{
    for (guint i = 0; i < self->requests->len; i++)
        faults[request_at(self, i)->fault]++;
}

guint
ledger_count_broadcasts(const Ledger *self)
{
    guint count = 0;

    for (guint i = 0; i < self->requests->len; i++)
        count += request_at(self, i)->frame.id == MLN_ID_BROADCAST;
    return count;
}

void
ledger_close_round(Ledger *self)
{
    drop_round(self);
    open_round(self);
    /* What the simulator has gathered would pass for Mullion's growth. */
    g_array_unref(self->unit->log);
    self->unit->log = g_array_new(FALSE, FALSE, sizeof(MlnSimRequest));
    mln_sim_display_forget(self->unit);
}

Ledger *
ledger_new(MlnSimDisplay *unit, LedgerReport report_func, gpointer data)
{
    Ledger *self = g_new(Ledger, 1);

    *self = (Ledger){
        .unit = unit,
        .profile = unit->panel.profile,
        .report = report_func,
        .data = data,
        .held = g_hash_table_new_full(NULL, NULL, NULL, g_free),
    };
    open_round(self);
    note_settings(self, NULL);
    unit->observer = on_request;
    unit->observer_data = self;
    return self;
}

void
ledger_free(Ledger *self)
{
    self->unit->observer = NULL;
    drop_round(self);
    g_hash_table_unref(self->held);
    g_free(self);
}

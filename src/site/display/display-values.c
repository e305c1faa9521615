/* What a display is known to hold, kept apart from what is wanted of it. */

#include "site/display/display-private.h"

#include "base/error.h"
#include "site/display/checked-profile.h"
#include "site/display/display-network.h"

typedef struct {
    const MlnSetting *setting;
    char *value;
    char *wanted;
    char *problem;
    MlnValueStatus status; /* once no write is pending */
    guint pending;
} Entry;

static void
clear_entry(gpointer data)
{
    Entry *entry = data;

    g_free(entry->value);
    g_free(entry->wanted);
    g_free(entry->problem);
}

static guint
count_entries(const MlnDisplay *self)
{
    return self->record != NULL ? self->record->len : 0;
}

static Entry *
find(MlnDisplay *self, const char *name)
{
    const MlnSetting *setting = self->record != NULL ? mln_display_find_setting(self, name) : NULL;

    for (guint i = 0; setting != NULL && i < self->record->len; i++) {
        if (g_array_index(self->record, Entry, i).setting == setting)
            return &g_array_index(self->record, Entry, i);
    }
    return NULL;
}

/* The pointer holds until a signal is emitted, since a handler may add entries. */
static Entry *
ensure(MlnDisplay *self, const char *name)
{
    Entry *entry = find(self, name);

    if (entry != NULL)
        return entry;
    if (self->record == NULL) {
        self->record = g_array_new(FALSE, FALSE, sizeof(Entry));
        g_array_set_clear_func(self->record, clear_entry);
    }
    g_array_append_vals(self->record, &(Entry){.setting = mln_display_find_setting(self, name)}, 1);
    return &g_array_index(self->record, Entry, self->record->len - 1);
}

static gboolean
replace(char **slot, const char *text)
{
    if (g_strcmp0(*slot, text) == 0)
        return FALSE;
    g_free(*slot);
    *slot = g_strdup(text);
    return TRUE;
}

const char *
mln_display_get_value(MlnDisplay *self, const char *name)
{
    const Entry *entry = find(self, name);

    return entry != NULL ? entry->value : NULL;
}

MlnValueStatus
mln_display_get_value_status(MlnDisplay *self, const char *name)
{
    const Entry *entry = find(self, name);

    if (entry == NULL)
        return MLN_VALUE_UNKNOWN;
    return entry->pending > 0 ? MLN_VALUE_PENDING : entry->status;
}

const char *
mln_display_get_wanted(MlnDisplay *self, const char *name)
{
    const Entry *entry = find(self, name);

    return entry != NULL ? entry->wanted : NULL;
}

const char *
mln_display_get_value_problem(MlnDisplay *self, const char *name)
{
    const Entry *entry = find(self, name);

    return entry != NULL && entry->pending == 0 ? entry->problem : NULL;
}

/* A failed write stays on show until the value moves. */
static void
note_value(MlnDisplay *self, const char *name, const char *value, const char *refusal)
{
    Entry *entry = ensure(self, name);
    const MlnValueStatus known = value != NULL ? MLN_VALUE_CONFIRMED : MLN_VALUE_UNKNOWN;
    const MlnValueStatus status = refusal != NULL ? MLN_VALUE_REFUSED : known;
    const gboolean moved = replace(&entry->value, value);

    if (!moved && (entry->status == status || entry->status == MLN_VALUE_FAILED))
        return;
    entry->status = status;
    replace(&entry->problem, refusal);
    if (entry->pending == 0)
        replace(&entry->wanted, NULL);
    mln_display_emit_value_changed(self, entry->setting->name);
}

static void
forget_where(MlnDisplay *self, gboolean only_refused)
{
    for (guint i = 0; i < count_entries(self); i++) {
        const Entry *entry = &g_array_index(self->record, Entry, i);

        if (only_refused ? entry->status == MLN_VALUE_REFUSED
                         : (entry->setting->traits & MLN_TRAIT_IDENTITY) == 0)
            note_value(self, entry->setting->name, NULL, NULL);
    }
}

void
mln_display_forget_settings(MlnDisplay *self)
{
    forget_where(self, FALSE);
}

void
mln_display_keep_only(MlnDisplay *self, const char *const *names)
{
    g_autoptr(GArray) record = g_steal_pointer(&self->record);

    for (guint i = 0; record != NULL && i < record->len; i++) {
        Entry *entry = &g_array_index(record, Entry, i);

        if (entry->pending == 0 && (entry->setting->traits & MLN_TRAIT_IDENTITY) == 0 &&
            !g_strv_contains(names, entry->setting->name))
            continue;
        *ensure(self, entry->setting->name) = *entry;
        *entry = (Entry){0};
    }
}

void
mln_display_forget(MlnDisplay *self)
{
    g_autoptr(GArray) record = g_steal_pointer(&self->record);

    mln_display_end_epoch(self);
    mln_display_drop_checked_profile(self);
    self->wakers = 0;
    self->booting_until = self->last_seen = 0;
    for (guint i = 0; record != NULL && i < record->len; i++)
        mln_display_emit_value_changed(self, g_array_index(record, Entry, i).setting->name);
    mln_display_set_state(self, MLN_STATE_UNKNOWN, NULL);
    mln_display_drop_generic_profile(self);
}

void
mln_display_update_state(MlnDisplay *self)
{
    const char *power = mln_display_get_value(self, "power");

    if (g_strcmp0(power, "on") == 0)
        mln_display_set_state(self, MLN_STATE_ON, NULL);
    else if (self->wakers > 0)
        mln_display_set_state(self, MLN_STATE_WAKING, NULL);
    else if (g_strcmp0(power, "off") == 0)
        mln_display_set_state(self, MLN_STATE_STANDBY, NULL);
    else
        mln_display_set_state(self, MLN_STATE_UNKNOWN, NULL);
}

/* The panel that answers after a silence may be its replacement. */
static void
forget_identity(MlnDisplay *self)
{
    for (guint i = 0; i < count_entries(self); i++) {
        const MlnSetting *setting = g_array_index(self->record, Entry, i).setting;

        if ((setting->traits & MLN_TRAIT_IDENTITY) != 0)
            note_value(self, setting->name, NULL, NULL);
    }
}

void
mln_display_note_contact(MlnDisplay *self, const GError *error)
{
    if (error == NULL) {
        self->last_seen = g_get_real_time();
        if (self->state_problem != NULL) {
            forget_identity(self);
            mln_display_update_state(self);
        }
    } else if (mln_error_is_silence(error)) {
        const gboolean linked = !g_error_matches(error, MLN_ERROR, MLN_ERROR_UNREACHABLE);

        mln_display_forget_settings(self);
        /* The panel that answers next may be its replacement. */
        if (self->wakers == 0)
            mln_display_drop_checked_profile(self);
        if (self->wakers == 0)
            mln_display_set_state(self, linked ? MLN_STATE_NO_REPLY : MLN_STATE_UNREACHABLE,
                                  error->message);
    }
}

/* With `held` NULL the command's values become unknown, or refused if there is a reason. */
static void
note_command(MlnDisplay *self, const MlnCommand *command, const MlnValues *held,
             const char *refusal)
{
    const guint epoch = self->epoch;

    for (guint i = 0; command->get.present && i < command->report_fields->len; i++) {
        const char *name = mln_fields_at(command->report_fields, i)->name;

        if (name == NULL || self->epoch != epoch)
            continue;

        const char *value = mln_values_get(held, name);
        const char *old = mln_display_get_value(self, name);

        /* What was refused may be had in the new power state, or on the new source. */
        if ((command == self->profile->power || g_str_equal(name, "source")) && value != NULL &&
            g_strcmp0(old, value) != 0)
            forget_where(self, TRUE);
        note_value(self, name, value, refusal);
    }
    if (self->epoch == epoch && command == self->profile->power && self->state_problem == NULL)
        mln_display_update_state(self);
}

/* Silence about one command does not make a display that has been answering a dead one. */
static gboolean
is_gone(const MlnDisplay *self, const MlnCommand *command, const GError *error)
{
    const gboolean alive = self->state == MLN_STATE_ON || self->state == MLN_STATE_STANDBY;

    return g_error_matches(error, MLN_ERROR, MLN_ERROR_UNREACHABLE) ||
           (mln_error_is_silence(error) && (!alive || command == self->profile->power));
}

void
mln_display_note_read(MlnDisplay *self, const MlnCommand *command, const MlnRequestResult *result)
{
    mln_display_weigh_reply(self, result);
    if (result->answered)
        mln_display_note_contact(self, NULL);

    if (is_gone(self, command, result->error))
        mln_display_note_contact(self, result->error);
    else if (result->answered || mln_error_is_silence(result->error))
        note_command(self, command, result->held,
                     result->error != NULL ? result->error->message : NULL);
    if (mln_values_get(result->held, MLN_SETTING_MAC) != NULL)
        mln_display_store_mac(self);
}

void
mln_display_note_write(MlnDisplay *self, const MlnCommand *command, const MlnRequestResult *result)
{
    mln_display_weigh_reply(self, result);
    if (result->answered)
        mln_display_note_contact(self, NULL);

    if (is_gone(self, command, result->error))
        mln_display_note_contact(self, result->error);
    else if (result->held != NULL || result->written)
        note_command(self, command, result->held, NULL);

    /* An action that was not acknowledged may have been carried out all the same. */
    if (result->written && command->action != NULL &&
        (command->flags & (MLN_COMMAND_RESETS | MLN_COMMAND_CUTS_LINK)) != 0) {
        mln_display_forget_settings(self);
        if (self->state_problem == NULL)
            mln_display_update_state(self);
    }
}

void
mln_display_begin_write(MlnDisplay *self, const char *name, const char *value)
{
    Entry *entry = ensure(self, name);

    entry->pending++;
    replace(&entry->wanted, value);
    mln_display_emit_value_changed(self, name);
}

void
mln_display_end_write(MlnDisplay *self, const char *name, const GError *error,
                      MlnConfirmation proof)
{
    Entry *entry = ensure(self, name);
    const gboolean failed =
        error != NULL && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);

    if (proof != MLN_CONFIRMATION_REPLACED) {
        if (failed)
            entry->status = MLN_VALUE_FAILED;
        else if (entry->value != NULL)
            entry->status = MLN_VALUE_CONFIRMED;
        else
            entry->status = error == NULL ? MLN_VALUE_SENT : MLN_VALUE_UNKNOWN;
        replace(&entry->problem, failed ? error->message : NULL);
    }
    if (--entry->pending > 0)
        return;
    if (entry->status != MLN_VALUE_SENT)
        replace(&entry->wanted, NULL);
    mln_display_emit_value_changed(self, name);
}

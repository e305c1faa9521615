#include "jobs/write-changed.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/checked-write.h"
#include "jobs/job-batch.h"
#include "protocol/field.h"
#include "site/display/write-order.h"

typedef struct {
    /* What is left to look at. Locks and power-off are read with the plain settings. */
    MlnValues *stages[MLN_STAGE_PLAIN + 1];
    guint at;
    gboolean readable_only;
    MlnValues *missed; /* of a restore, the names that were not written; else NULL */
    gboolean ends_off;
    const MlnCommand *tiling; /* if it goes with the source, as a layout does; else NULL */
    MlnValues *different;     /* of this stage */
    MlnValues *writing;       /* those of them that are on their way */
    GPtrArray *commands;      /* MlnCommand: those of `different` that are still to be written */
    MlnValues *written;
    GError *error; /* the first refusal that was passed over */
} WriteChangedState;

static G_DEFINE_QUARK(mln_write_changed_state, state)

static void
free_state(gpointer data)
{
    WriteChangedState *state = data;

    for (gsize i = 0; i < G_N_ELEMENTS(state->stages); i++)
        mln_values_free(state->stages[i]);
    mln_values_free(state->different);
    g_clear_pointer(&state->commands, g_ptr_array_unref);
    mln_values_free(state->writing);
    mln_values_free(state->written);
    mln_values_free(state->missed);
    g_clear_error(&state->error);
    g_free(state);
}

static WriteChangedState *
get_state(MlnJobItem *item)
{
    return g_object_get_qdata(G_OBJECT(item), state_quark());
}

char *
mln_profile_dup_write_obstacle(const MlnProfile *profile, const char *name, const char *value)
{
    const MlnSetting *setting = mln_profile_find(profile, name);
    g_autoptr(GError) error = NULL;

    if (setting == NULL)
        return g_strdup_printf(_("The profile %s has no such setting."), profile->name);
    if (!setting->writable || setting->action)
        return g_strdup_printf(_("The profile %s cannot write this as a setting."), profile->name);

    g_autofree char *checked = mln_field_check(setting->field, value, &error);

    return checked == NULL ? g_strdup(error->message) : NULL;
}

/* Takes the error. */
static void
finish(MlnJobItem *item, GError *error)
{
    WriteChangedState *state = get_state(item);
    MlnDisplayResult *answer = mln_job_item_get_result(item);

    if (error == NULL)
        error = g_steal_pointer(&state->error);
    if (error != NULL && mln_values_get_size(state->missed) > 0) {
        g_auto(GStrv) names = mln_values_dup_names(state->missed);

        for (guint i = 0; names[i] != NULL; i++) {
            g_autofree char *name = names[i];

            names[i] = mln_vocabulary_dup_message_name(name);
        }

        g_autofree char *list = g_strjoinv(", ", names);

        g_prefix_error(&error, _("Not restored: %s. "), list);
    }
    mln_values_free(answer->values);
    answer->values = g_steal_pointer(&state->written);
    g_object_set_qdata(G_OBJECT(item), state_quark(), NULL);
    mln_job_item_complete(item, error);
}

static void read_stage(MlnJobItem *item);
static void write_next(MlnJobItem *item);

static gboolean
can_pass_over(const WriteChangedState *state, MlnDisplay *display, const GError *error)
{
    const gboolean past_source =
        state->at >= MLN_STAGE_MODE ||
        (state->at == MLN_STAGE_SOURCE && state->tiling != NULL &&
         mln_display_get_value_status(display, "source") != MLN_VALUE_FAILED);

    return past_source && mln_display_get_state(display) != MLN_STATE_STANDBY &&
           error->domain == MLN_ERROR && !mln_error_is_silence(error);
}

static void
on_written(MlnJobItem *item, MlnDisplayResult *answer)
{
    WriteChangedState *state = get_state(item);
    MlnDisplayResult *total = mln_job_item_get_result(item);

    total->proof = MAX(total->proof, answer->proof);
    g_array_append_vals(total->frames, answer->frames->data, answer->frames->len);
    if (answer->error != NULL && state->missed != NULL)
        mln_values_merge(state->missed, state->writing);
    if (answer->error == NULL) {
        mln_values_merge(state->written, answer->values);
    } else if (!can_pass_over(state, mln_job_item_get_display(item), answer->error)) {
        finish(item, g_steal_pointer(&answer->error));
        return;
    } else if (state->error == NULL) {
        state->error = g_steal_pointer(&answer->error);
    }
    write_next(item);
}

static void
write_next(MlnJobItem *item)
{
    WriteChangedState *state = get_state(item);

    if (state->commands->len == 0) {
        read_stage(item);
        return;
    }

    const MlnCommand *command = g_ptr_array_steal_index(state->commands, 0);
    const MlnCommand *also = state->commands->len > 0 && state->commands->pdata[0] == state->tiling
                                 ? g_ptr_array_steal_index(state->commands, 0)
                                 : command;
    MlnValues *values = mln_values_new();

    mln_values_free(state->writing);
    state->writing = values;
    for (guint i = 0; i < mln_values_get_size(state->different); i++) {
        const char *name = mln_values_get_name_at(state->different, i);

        if (mln_fields_find(command->set_fields, name) != NULL ||
            mln_fields_find(also->set_fields, name) != NULL)
            mln_values_set(values, name, mln_values_get_at(state->different, i));
    }
    mln_job_item_write_checked(item, values, on_written);
}

/* Why a value that differs is not written, or NULL. */
static char *
dup_reason_to_skip(const WriteChangedState *state, MlnDisplay *display,
                   const MlnDisplayResult *held, const char *name, const char *value)
{
    const char *untold = mln_values_get(held->skipped, name);

    /* One that is to be off, and is, is not woken for the sake of its other settings. */
    if (state->ends_off && mln_display_get_state(display) == MLN_STATE_STANDBY)
        return g_strdup(_("The display is in standby."));
    if (state->readable_only && untold != NULL)
        return g_strdup(untold);
    return mln_profile_dup_write_obstacle(mln_display_get_profile(display), name, value);
}

/* A restore passes over what the display refuses to tell. */
static gboolean
is_missed(const WriteChangedState *state, const MlnSetting *setting, const MlnDisplayResult *held)
{
    if (state->missed == NULL || setting == NULL)
        return FALSE;
    if (mln_values_get(held->skipped, setting->name) != NULL)
        return mln_values_get(held->unread, setting->name) != NULL;
    return TRUE;
}

static void
miss(WriteChangedState *state, const char *name, const char *reason)
{
    mln_values_set(state->missed, name, reason);
    if (state->error == NULL)
        state->error = g_error_new_literal(MLN_ERROR, MLN_ERROR_UNCONFIRMED, reason);
}

/* A set gives its default to a field that it is not told, which would undo one that was right. */
static void
keep_from_defaults(MlnDisplay *display, const MlnValues *right, WriteChangedState *state)
{
    for (guint i = 0; i < mln_values_get_size(right); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(display, mln_values_get_name_at(right, i));
        const char *fallback = setting->field->fallback;

        if (fallback != NULL && !g_str_equal(fallback, mln_values_get_at(right, i)) &&
            g_ptr_array_find(state->commands, setting->command, NULL))
            mln_values_set(state->different, setting->name, mln_values_get_at(right, i));
    }
}

/* A tiling that differs is sent whole, so that it needs no read. One that is right is looked at
 * again after a new source, for which the display may keep another. */
static void
complete_tiling(WriteChangedState *state, const MlnValues *right)
{
    MlnValues *into = g_ptr_array_find(state->commands, state->tiling, NULL)
                          ? state->different
                          : state->stages[MLN_STAGE_PLAIN];

    for (guint i = 0; state->commands->len > 0 && i < mln_values_get_size(right); i++) {
        const char *name = mln_values_get_name_at(right, i);

        if (mln_fields_find(state->tiling->set_fields, name) != NULL)
            mln_values_set(into, name, mln_values_get_at(right, i));
    }
}

static void
plan_stage(MlnJobItem *item, const MlnDisplayResult *held)
{
    WriteChangedState *state = get_state(item);
    MlnDisplay *display = mln_job_item_get_display(item);
    g_autoptr(MlnValues) wanted = g_steal_pointer(&state->stages[state->at]);
    g_autoptr(MlnValues) right = mln_values_new();

    mln_values_free(state->different);
    state->different = mln_values_new();
    for (guint i = 0; i < mln_values_get_size(wanted); i++) {
        const char *name = mln_values_get_name_at(wanted, i);
        const char *value = mln_values_get_at(wanted, i);
        const MlnSetting *setting = mln_display_find_setting(display, name);

        if (setting != NULL &&
            mln_codec_confirms(setting, value, mln_values_get(held->values, name))) {
            mln_values_set(right, name, value);
            continue;
        }

        g_autofree char *reason = dup_reason_to_skip(state, display, held, name, value);

        if (reason != NULL && is_missed(state, setting, held))
            miss(state, name, reason);
        else if (reason != NULL)
            mln_values_set(mln_job_item_get_result(item)->skipped, name, reason);
        else
            mln_values_set(state->different, name, value);
    }
    g_clear_pointer(&state->commands, g_ptr_array_unref);
    state->commands = mln_order_commands(mln_display_get_profile(display), state->different);
    keep_from_defaults(display, right, state);
    if (state->at == MLN_STAGE_SOURCE && state->tiling != NULL)
        complete_tiling(state, right);
    /* One mode may move another, so those that were right are looked at again. */
    if (state->at == MLN_STAGE_MODE && mln_values_get_size(state->different) > 0)
        state->stages[state->at] = g_steal_pointer(&right);
    write_next(item);
}

static void
on_read(GObject *display, GAsyncResult *result, gpointer data)
{
    MlnJobItem *item = data;
    g_autoptr(MlnDisplayResult) held = mln_display_finish(MLN_DISPLAY(display), result, NULL);
    /* A display whose network is off in standby cannot be read, but may still be woken. */
    const gboolean may_be_asleep =
        get_state(item)->at == MLN_STAGE_POWER_ON && mln_error_is_silence(held->error);

    if (held->error == NULL || may_be_asleep || mln_display_is_broadcast(MLN_DISPLAY(display)))
        plan_stage(item, held);
    else
        finish(item, g_steal_pointer(&held->error));
}

static void
read_stage(MlnJobItem *item)
{
    WriteChangedState *state = get_state(item);
    MlnDisplay *display = mln_job_item_get_display(item);

    while (state->at < G_N_ELEMENTS(state->stages) &&
           mln_values_get_size(state->stages[state->at]) == 0)
        state->at++;
    if (state->at == G_N_ELEMENTS(state->stages)) {
        finish(item, NULL);
        return;
    }

    /* A broadcast is never answered, so it asks for nothing and writes everything. */
    g_autoptr(MlnValues) asked = mln_display_is_broadcast(display)
                                     ? mln_values_new()
                                     : mln_values_copy(state->stages[state->at]);

    if (state->ends_off && !mln_display_is_broadcast(display))
        mln_values_set(asked, "power", "");

    g_auto(GStrv) names = mln_values_dup_names(asked);

    mln_display_read_async(display, (const char *const *)names, MLN_READ_LENIENT,
                           mln_job_get_priority(mln_job_item_get_job(item)),
                           mln_job_item_get_cancellable(item), on_read, item);
}

/* A value that cannot be written is still compared, since the display may hold it already. */
static void
sort_value(WriteChangedState *state, MlnJobItem *item, const char *name, const char *text)
{
    const MlnProfile *profile = mln_job_item_get_profile(item);
    const MlnSetting *setting = mln_profile_find(profile, name);

    if (setting == NULL || !setting->writable || setting->action) {
        g_autofree char *reason = mln_profile_dup_write_obstacle(profile, name, text);

        mln_values_set(mln_job_item_get_result(item)->skipped, name, reason);
        return;
    }

    g_autofree char *checked = mln_field_check(setting->field, text, NULL);
    const char *value = checked != NULL ? checked : text;
    const MlnStage stage = setting->command == state->tiling
                               ? MLN_STAGE_SOURCE
                               : mln_stage_of(profile, setting, value);

    state->ends_off |= stage == MLN_STAGE_POWER_OFF && checked != NULL;
    mln_values_set(state->stages[MIN(stage, MLN_STAGE_PLAIN)], setting->name, value);
}

static void
start(MlnJobItem *item, const MlnValues *wanted, gboolean readable_only, gboolean must_all)
{
    const MlnSetting *tiling = mln_profile_find(mln_job_item_get_profile(item), "tiling");
    WriteChangedState *state = g_new0(WriteChangedState, 1);

    for (gsize i = 0; i < G_N_ELEMENTS(state->stages); i++)
        state->stages[i] = mln_values_new();
    state->written = mln_values_new();
    state->readable_only = readable_only;
    if (tiling != NULL && mln_values_get(wanted, "source") != NULL &&
        mln_job_item_get_batch(item) != NULL)
        state->tiling = tiling->command;
    state->missed = must_all ? mln_values_new() : NULL;
    for (guint i = 0; i < mln_values_get_size(wanted); i++)
        sort_value(state, item, mln_values_get_name_at(wanted, i), mln_values_get_at(wanted, i));
    g_object_set_qdata_full(G_OBJECT(item), state_quark(), state, free_state);
    read_stage(item);
}

void
mln_job_item_write_changed(MlnJobItem *item, const MlnValues *wanted)
{
    start(item, wanted, FALSE, FALSE);
}

void
mln_job_item_write_changed_readable(MlnJobItem *item, const MlnValues *wanted)
{
    start(item, wanted, TRUE, FALSE);
}

void
mln_job_item_write_back(MlnJobItem *item, const MlnValues *saved)
{
    start(item, saved, TRUE, TRUE);
}

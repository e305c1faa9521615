#include "sim/display/display-state.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "protocol/field.h"
#include "sim/display/actions.h"

void
mln_sim_state_init(MlnSimState *self, const MlnProfile *profile, guint8 id, GHashTable *initial)
{
    *self = (MlnSimState){
        .profile = profile,
        .id = id,
        .initial = g_hash_table_ref(initial),
        .changed = mln_values_new(),
    };
}

void
mln_sim_state_clear(MlnSimState *self)
{
    g_hash_table_unref(self->initial);
    g_clear_pointer(&self->changed, mln_values_free);
    g_clear_pointer(&self->stale, mln_values_free);
    g_clear_pointer(&self->queued, mln_values_free);
}

const char *
mln_sim_state_get(const MlnSimState *self, const char *name)
{
    const char *value = mln_values_get(self->changed, name);

    return value ? value : g_hash_table_lookup(self->initial, name);
}

static const char *
lend_value(gpointer self, const char *name)
{
    return mln_sim_state_get(self, name);
}

MlnEdition
mln_sim_state_get_edition(const MlnSimState *self)
{
    MlnEdition edition = mln_edition_from_values(self->profile, lend_value, (gpointer)self);

    /* A display has an edition even if it tells no version that can be understood. */
    if (edition.version == 0)
        edition.version = edition.newest = self->profile->newest_version;
    return edition;
}

static gboolean
holds(const MlnSimState *self, const char *name, const char *value)
{
    return g_strcmp0(mln_sim_state_get(self, name), value) == 0;
}

gboolean
mln_sim_state_is_on(const MlnSimState *self)
{
    return holds(self, "power", "on");
}

gboolean
mln_sim_state_stays_awake(const MlnSimState *self)
{
    const GArray *conditions = self->profile->stay_awake;

    for (guint i = 0; conditions && i < conditions->len; i++) {
        const MlnCondition *condition = &g_array_index(conditions, MlnCondition, i);

        if (holds(self, condition->name, condition->value))
            return TRUE;
    }
    return FALSE;
}

gboolean
mln_sim_state_is_addressed(const MlnSimState *self, const MlnFrame *request)
{
    const char *held;
    int group;

    if (request->group == 0)
        return request->id == self->id || request->id == MLN_ID_BROADCAST;
    held = mln_sim_state_get(self, "group-id");
    return held && mln_value_to_int(held, &group) && group == request->group;
}

char *
mln_sim_state_check(const MlnSimState *self, const char *name, const char *text, GError **error)
{
    const MlnSetting *setting = mln_profile_require(self->profile, name, error);
    const MlnField *reported;
    MlnPayload payload = {0};

    if (!setting)
        return NULL;
    if (setting->action) {
        mln_set_invalid_error(error, _("“%s” is an action, and holds no value."), name);
        return NULL;
    }
    reported = setting->readable ? mln_fields_find(setting->command->report_fields, name) : NULL;
    /* An empty value ends the report before an optional field, as a model without it does. */
    if (reported && ((reported->type == MLN_FIELD_TEXT && reported->format == MLN_TEXT_PLAIN) ||
                     (reported->optional && text[0] == '\0')))
        return g_strdup(text);
    /* The two halves of the wall size share a byte, so neither is encoded alone. */
    if (reported && reported->type != MLN_FIELD_WALL_COLUMNS &&
        reported->type != MLN_FIELD_WALL_ROWS && mln_field_encode(reported, text, &payload)) {
        char *value = mln_field_decode(reported, &payload);

        if (value)
            return value;
    }
    return mln_field_check(setting->field, text, error);
}

void
mln_sim_state_restart(MlnSimState *self, gint64 now)
{
    self->started_at = now;
}

/* A padded list keeps the length that it has, unless the new one is longer. */
static char *
fill_up(const MlnSimState *self, const char *name, const char *value)
{
    const MlnSetting *setting = mln_profile_find(self->profile, name);
    const char *held = mln_sim_state_get(self, name);
    MlnPayload before = {0}, after = {0};

    if (!setting || !setting->field->padded || !held ||
        !mln_field_encode(setting->field, held, &before) ||
        !mln_field_encode(setting->field, value, &after) || after.length >= before.length)
        return g_strdup(value);
    mln_field_pad(setting->field, before.length - setting->field->at, &after);
    return mln_field_decode(setting->field, &after);
}

void
mln_sim_state_set(MlnSimState *self, const char *name, const char *value, gint64 now)
{
    gboolean was_on = mln_sim_state_is_on(self);
    g_autofree char *filled = value ? fill_up(self, name, value) : NULL;

    mln_values_set(self->changed, name, filled);
    if (!was_on && mln_sim_state_is_on(self))
        mln_sim_state_restart(self, now);
}

void
mln_sim_state_reset(MlnSimState *self)
{
    g_auto(GStrv) names = mln_values_dup_names(self->changed);

    for (char **name = names; *name; name++) {
        const MlnSetting *setting = mln_profile_find(self->profile, *name);

        if (setting && setting->writable && setting->command != self->profile->power &&
            !(setting->command->flags & MLN_COMMAND_READDRESSES))
            mln_values_set(self->changed, *name, NULL);
    }
}

static MlnStatus
check_readiness(const MlnSimState *self, const MlnCommand *command, gint64 now)
{
    if (!command)
        return MLN_STATUS_UNKNOWN_OPCODE;
    if (command == self->profile->power)
        return MLN_STATUS_DONE;
    if (!mln_sim_state_is_on(self))
        return command->flags & MLN_COMMAND_STANDBY ? MLN_STATUS_DONE : MLN_STATUS_NOT_NOW;
    if (self->started_at > 0 && now < self->started_at + self->boot_span)
        return MLN_STATUS_NOT_NOW;
    return MLN_STATUS_DONE;
}

static MlnValues *
dup_held(const MlnSimState *self, const GArray *fields)
{
    MlnValues *values = mln_values_new();

    for (guint i = 0; i < fields->len; i++) {
        const char *name = mln_fields_at(fields, i)->name;

        if (name)
            mln_values_set(values, name, mln_sim_state_get(self, name));
    }
    return values;
}

MlnStatus
mln_sim_state_read(MlnSimState *self, const MlnCommand *command, gint64 now, MlnFrame *report)
{
    MlnTarget from = {self->profile, self->id, 0};
    MlnStatus status = check_readiness(self, command, now);
    g_autoptr(MlnValues) values = NULL;

    if (status != MLN_STATUS_DONE)
        return status;
    values = dup_held(self, command->report_fields);
    if (now < self->stale_until)
        mln_values_merge(values, self->stale);
    mln_codec_encode_report(&from, command, values, report);
    return MLN_STATUS_DONE;
}

static MlnStatus
check_field(const MlnSimState *self, const MlnField *field, const MlnValues *values, guint length)
{
    const char *value = field->name ? mln_values_get(values, field->name) : NULL;
    const MlnEdition edition = mln_sim_state_get_edition(self);
    g_autofree char *checked = NULL;
    int number;

    if (!value) {
        gboolean is_missing =
            field->name && field->type != MLN_FIELD_NONE && !field->optional &&
            field->at + (field->type == MLN_FIELD_LIST ? 1 : field->width) > length;

        return is_missing ? MLN_STATUS_BAD_VALUE : MLN_STATUS_DONE;
    }
    if (field->type == MLN_FIELD_NONE || (field->optional && value[0] == '\0') ||
        holds(self, field->name, value))
        return MLN_STATUS_DONE;
    checked = mln_field_check(field, value, NULL);
    if (checked &&
        mln_edition_has_value(&edition, mln_profile_find(self->profile, field->name), checked))
        return MLN_STATUS_DONE;
    if (mln_field_has_range(field) && mln_value_to_int(value, &number))
        return number > field->max ? MLN_STATUS_TOO_HIGH : MLN_STATUS_TOO_LOW;
    return MLN_STATUS_BAD_VALUE;
}

static MlnStatus
check_write(const MlnSimState *self, const MlnCommand *command, const MlnValues *values,
            guint length)
{
    const MlnCondition *needs = &command->needs;

    for (guint i = 0; i < command->set_fields->len; i++) {
        MlnStatus status = check_field(self, mln_fields_at(command->set_fields, i), values, length);

        if (status != MLN_STATUS_DONE)
            return status;
    }
    if (!mln_codec_check_rules(command, values, NULL))
        return MLN_STATUS_BAD_VALUE;
    if (needs->name && !holds(self, needs->name, needs->value) &&
        g_strcmp0(mln_values_get(values, needs->name), needs->value) != 0)
        return MLN_STATUS_NOT_NOW;
    if (!mln_sim_state_is_on(self) && g_strcmp0(mln_values_get(values, "power"), "off") == 0)
        return MLN_STATUS_NOT_NOW;
    return MLN_STATUS_DONE;
}

static void
readdress(MlnSimState *self, const MlnValues *values)
{
    int id;

    if (mln_values_get_size(values) > 0 && mln_value_to_int(mln_values_get_at(values, 0), &id) &&
        id > MLN_ID_BROADCAST && id <= MLN_ID_MAX)
        self->id = id;
}

/* Gives all the values of an action once its last part has come, and NULL until then. */
static MlnValues *
queue_part(MlnSimState *self, const MlnCommand *part, const MlnValues *values)
{
    const GPtrArray *parts = part->base->parts;

    if (!self->queued)
        self->queued = mln_values_new();
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        if (mln_values_get_at(values, i)[0] != '\0')
            mln_values_set(self->queued, mln_values_get_name_at(values, i),
                           mln_values_get_at(values, i));
    }
    return part == parts->pdata[parts->len - 1] ? g_steal_pointer(&self->queued) : NULL;
}

MlnStatus
mln_sim_state_write(MlnSimState *self, const MlnCommand *command, const MlnPayload *payload,
                    gint64 now, GTimeSpan stale_span)
{
    MlnStatus status = check_readiness(self, command, now);
    g_autoptr(MlnValues) values = NULL;

    if (status != MLN_STATUS_DONE)
        return status;
    values = mln_codec_decode_set(command, payload);
    status = check_write(self, command, values, payload->length - command->set.prefix.length);
    if (status != MLN_STATUS_DONE)
        return status;

    if (stale_span > 0 || now < self->stale_until) {
        g_clear_pointer(&self->stale, mln_values_free);
        self->stale = dup_held(self, command->set_fields);
        self->stale_until = now + stale_span;
    }
    if (command->flags & MLN_COMMAND_READDRESSES)
        readdress(self, values);
    if (command->base->parts) {
        g_autoptr(MlnValues) all = queue_part(self, command, values);

        if (all)
            mln_sim_action_perform(self, command->base, all, now);
        return MLN_STATUS_DONE;
    }
    if (command->flags & MLN_COMMAND_ACTION) {
        mln_sim_action_perform(self, command, values, now);
        return MLN_STATUS_DONE;
    }
    for (guint i = 0; i < mln_values_get_size(values); i++)
        mln_sim_state_set(self, mln_values_get_name_at(values, i), mln_values_get_at(values, i),
                          now);
    return MLN_STATUS_DONE;
}

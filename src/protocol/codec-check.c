/* Judges values as text: whether they may be sent, and whether a display has taken them. */
#include "protocol/codec.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "protocol/field.h"

#define MINUTES_A_DAY (24 * 60)

static gboolean
check_ascending(const MlnCommand *command, const MlnValues *values, GError **error)
{
    const char *lower = NULL;
    int floor = G_MININT;

    for (guint i = 0; command->ascending != NULL && i < command->ascending->len; i++) {
        const char *name = g_ptr_array_index(command->ascending, i);
        int number = 0;

        if (!mln_value_to_int(mln_values_get(values, name), &number))
            continue;
        if (lower != NULL && number < floor) {
            g_autofree char *low = mln_vocabulary_dup_message_name(lower);
            g_autofree char *high = mln_vocabulary_dup_message_name(name);

            return mln_set_invalid_error(error, _("%s (%d) must not be above %s (%d)."), low, floor,
                                         high, number);
        }
        lower = name;
        floor = number;
    }
    return TRUE;
}

static gboolean
check_needed(const MlnCommand *command, const MlnValues *values, GError **error)
{
    for (guint i = 0; i < command->set_fields->len; i++) {
        const MlnField *field = mln_fields_at(command->set_fields, i);
        const MlnCondition *by = &field->needed_by;

        if (by->name == NULL || g_strcmp0(mln_values_get(values, by->name), by->value) != 0 ||
            g_strcmp0(mln_values_get(values, field->name), MLN_VALUE_UNSET) != 0)
            continue;

        g_autofree char *name = mln_vocabulary_dup_message_name(by->name);
        g_autofree char *value = mln_vocabulary_dup_message_value(by->value);
        g_autofree char *needed = mln_vocabulary_dup_message_name(field->name);

        return mln_set_invalid_error(
            error, _("%s cannot be %s while %s is not set. Give it a time."), name, value, needed);
    }
    return TRUE;
}

gboolean
mln_codec_check_rules(const MlnCommand *command, const MlnValues *values, GError **error)
{
    const int position = mln_values_get_int(values, "tile-position", 0);
    const gint64 columns = mln_values_get_int(values, "wall-columns", 0);
    const gint64 rows = mln_values_get_int(values, "wall-rows", 0);

    if (mln_fields_find(command->set_fields, "tile-position") != NULL && columns * rows > 0 &&
        position > columns * rows)
        return mln_set_invalid_error(error,
                                     _("A wall of %d × %d has no position %d. It takes 1 to %d."),
                                     (int)columns, (int)rows, position, (int)(columns * rows));
    return check_ascending(command, values, error) && check_needed(command, values, error);
}

static gboolean
check_use(const MlnSetting *setting, gboolean actions, GError **error)
{
    if (setting->action && !actions)
        return mln_set_invalid_error(error, _("%s is an action, not a setting."), setting->name);
    if (!setting->action && actions)
        return mln_set_invalid_error(error, _("%s is a setting, not an action."), setting->name);
    if (!setting->writable)
        return mln_set_invalid_error(error, _("%s can only be read."), setting->name);
    return TRUE;
}

MlnValues *
mln_codec_check(const MlnProfile *profile, const MlnValues *values, gboolean actions,
                GError **error)
{
    g_autoptr(MlnValues) checked = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting =
            mln_profile_require(profile, mln_values_get_name_at(values, i), error);
        const char *text = mln_values_get_at(values, i);

        if (setting == NULL || !check_use(setting, actions, error))
            return NULL;

        const gboolean left_out = actions && setting->field->optional && text[0] == '\0';
        g_autofree char *value =
            left_out ? g_strdup("") : mln_field_check(setting->field, text, error);

        if (value == NULL)
            return NULL;
        mln_values_set(checked, setting->name, value);
    }

    /* A set that needs no report can be built now, which shows any value that it lacks. */
    for (guint i = 0; i < mln_values_get_size(checked); i++) {
        const MlnCommand *command =
            mln_profile_find(profile, mln_values_get_name_at(checked, i))->command;
        const MlnTarget target = {profile, 1, 0};
        MlnFrame frame;

        if (!mln_codec_check_rules(command, checked, error) ||
            (!mln_codec_needs_report(command, checked) &&
             !mln_codec_encode_set(&target, command, checked, NULL, &frame, error)))
            return NULL;
    }
    return g_steal_pointer(&checked);
}

gboolean
mln_codec_confirms(const MlnSetting *setting, const char *wanted, const char *held)
{
    int from[2] = {0};
    int to[2] = {0};

    if (held == NULL)
        return FALSE;
    if (g_str_equal(wanted, held))
        return TRUE;
    if (setting->field->padded) {
        g_autofree char *used = mln_field_strip_padding(setting->field, wanted);
        g_autofree char *in_use = mln_field_strip_padding(setting->field, held);

        return g_strcmp0(used, in_use) == 0;
    }
    /* Where the profile does not say how, a display may fill a list up with anything. */
    if (setting->field->type == MLN_FIELD_LIST && !setting->field->counted)
        return g_str_has_prefix(held, wanted) && held[strlen(wanted)] == ',';
    /* A clock may have ticked since it was set. */
    return (setting->traits & MLN_TRAIT_CLOCK) != 0 && mln_value_split(wanted, ":", from, 2) &&
           mln_value_split(held, ":", to, 2) &&
           (from[0] * 60 + from[1] + 1) % MINUTES_A_DAY == to[0] * 60 + to[1];
}

#include "dice.h"

#include "protocol/field.h"

static gboolean
is_of_kind(const MlnProfile *profile, const MlnSetting *setting, DiceKind kind)
{
    const MlnCommand *command = setting->command;

    /* On a mixed chain, the opcode of a frame with no group byte passes for a group ID. */
    if (g_str_has_suffix(setting->name, "group-id"))
        return FALSE;
    if (kind == DICE_READABLE)
        return setting->readable;
    /* The ledger wants a read-back of each write, and this edition does not report that one. */
    if (g_str_equal(setting->name, "source-label") && command->forms != NULL)
        return FALSE;
    if (kind == DICE_WRITABLE)
        return setting->writable && !setting->action && command != profile->power;
    return setting->action && (command->flags & (MLN_COMMAND_READDRESSES | MLN_COMMAND_MOVES)) == 0;
}

const MlnSetting *
dice_pick_setting(GRand *rand, const MlnProfile *profile, const MlnCommand *command, DiceKind kind)
{
    g_autoptr(GPtrArray) fitting = g_ptr_array_new();

    for (guint i = 0; i < profile->settings->len; i++) {
        MlnSetting *setting = profile->settings->pdata[i];

        if (is_of_kind(profile, setting, kind) && (command == NULL || setting->command == command))
            g_ptr_array_add(fitting, setting);
    }
    if (fitting->len == 0)
        return dice_pick_setting(rand, profile, NULL, kind);
    return fitting->pdata[g_rand_int(rand) % fitting->len];
}

static const char *
pick_choice(GRand *rand, const MlnField *field)
{
    return g_array_index(field->choices, MlnChoice, g_rand_int(rand) % field->choices->len).name;
}

static char *
pick_text(GRand *rand, const MlnField *field)
{
    const int steps = mln_field_has_range(field) ? (field->max - field->min) / field->scale : 0;

    if (field->type == MLN_FIELD_LIST || field->type == MLN_FIELD_FLAGS)
        return g_strconcat(pick_choice(rand, field), ",", pick_choice(rand, field), NULL);
    if (field->type == MLN_FIELD_CHOICE || (field->choices->len > 0 && g_rand_boolean(rand)))
        return g_strdup(pick_choice(rand, field));
    if (field->type == MLN_FIELD_DATE)
        return g_strdup_printf("%d-%d-%d", field->max, g_rand_int_range(rand, 1, 13),
                               g_rand_int_range(rand, 1, 32));
    if (field->type == MLN_FIELD_TIME)
        return g_strdup_printf("%d:%d", g_rand_int_range(rand, 0, 24),
                               g_rand_int_range(rand, 0, 60));
    if (field->type == MLN_FIELD_NONE)
        return g_strdup("");
    if (field->format == MLN_TEXT_IPV4)
        return g_strdup_printf("192.0.2.%d", g_rand_int_range(rand, 1, 255));
    if (field->format != MLN_TEXT_PLAIN)
        return g_strdup_printf("%0*d", (int)field->width, g_rand_int_range(rand, 0, 10));
    if (field->type == MLN_FIELD_TEXT)
        return g_strdup_printf("T%d", g_rand_int_range(rand, 100, 1000));
    return g_strdup_printf("%d", field->min + g_rand_int_range(rand, 0, steps + 1) * field->scale);
}

char *
dice_pick_value(GRand *rand, const MlnField *field)
{
    char *value = NULL;

    /* A choice that is only ever reported is still one that the display may hold. */
    for (guint tries = 0; value == NULL; tries++) {
        g_autofree char *text = pick_text(rand, field);

        value = mln_field_check(field, text, NULL);
        if (value == NULL &&
            (field->type == MLN_FIELD_TEXT || tries > field->choices->len * 100 + 100))
            return g_steal_pointer(&text);
    }
    return value;
}

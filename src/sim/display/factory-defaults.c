#include "sim/display/factory-defaults.h"

#include "protocol/edition.h"
#include "protocol/field.h"
#include "protocol/text-format.h"

#define LIST_LENGTH 4

/* Each is used where the profile's field takes it. */
static const struct {
    const char *name;
    const char *value;
} preferred[] = {
    {"power", "on"},
    {"source", "hdmi1"},
    {"brightness", "70"},
    {"backlight", "80"},
    {"volume", "20"},
    {"temperature", "38"},
    {"hours", "1200"},
    {"tile-position", "1"},
    {"wall-columns", "1"},
    {"wall-rows", "1"},
    {"firmware", "1.07"},
    {"signal", "present"},
    {"group-id", "1"},
    {"temperature2", "36"},
    {"build-date", "2024-05-17"},
    {"switch-on-delay", "0"},
    {"ip-address", "192.0.2.10"},
    {"netmask", "255.255.255.0"},
};

static const char *const resting_choices[] = {"off",      "unlocked", "normal",
                                              "standard", "none",     MLN_VALUE_UNSET};

static gboolean
takes(const MlnField *field, const char *value)
{
    g_autofree char *checked = mln_field_check(field, value, NULL);

    /* A second name for a code would be reported as the first. */
    return g_strcmp0(checked, value) == 0 || field->type == MLN_FIELD_TEXT;
}

static char *
join_choices(const MlnField *field, guint most)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < field->choices->len && most > 0; i++) {
        const MlnChoice *choice = &g_array_index(field->choices, MlnChoice, i);

        if (choice->use == MLN_CHOICE_OFFERED) {
            g_string_append_printf(text, "%s%s", text->len ? "," : "", choice->name);
            most--;
        }
    }
    if (text->len == 0 && field->choices->len > 0)
        g_string_append(text, g_array_index(field->choices, MlnChoice, 0).name);
    return g_string_free(text, FALSE);
}

static char *
choose_number(const MlnCommand *command, const MlnField *field)
{
    int step = MAX(field->scale, 1);
    int value = field->min + (int)(((gint64)field->max - field->min + 1) / step / 2 * step);
    guint place;

    /* Limits start wide open. */
    if (command->ascending &&
        g_ptr_array_find_with_equal_func(command->ascending, field->name, g_str_equal, &place)) {
        if (place == 0)
            value = field->min;
        else if (place == command->ascending->len - 1)
            value = field->max;
    }
    return g_strdup_printf("%d", value);
}

static char *
choose_list(const MlnField *field)
{
    g_autofree char *used = join_choices(field, MIN(field->width, LIST_LENGTH));
    MlnPayload payload = {0};

    if (field->report_length == 0 || !mln_field_encode(field, used, &payload))
        return g_steal_pointer(&used);
    mln_field_pad(field, field->report_length, &payload);
    return mln_field_decode(field, &payload);
}

static char *
choose_text(const MlnField *field)
{
    g_autofree char *zeros = g_strnfill(field->width, '0');

    return field->format == MLN_TEXT_PLAIN ? g_strdup("1.0")
                                           : mln_text_format_from_wire(field, zeros);
}

static char *
choose(const MlnProfile *profile, const MlnCommand *command, const MlnField *field)
{
    if (profile->version && field == profile->version->field)
        return mln_version_to_string(profile->newest_version);
    if (g_str_equal(field->name, "model"))
        return g_strdup(profile->example_model ? profile->example_model : profile->name);
    for (gsize i = 0; i < G_N_ELEMENTS(preferred); i++) {
        if (g_str_equal(field->name, preferred[i].name) && takes(field, preferred[i].value))
            return g_strdup(preferred[i].value);
    }
    if (field->type == MLN_FIELD_TEXT)
        return choose_text(field);
    if (field->type == MLN_FIELD_LIST)
        return choose_list(field);
    for (gsize i = 0; i < G_N_ELEMENTS(resting_choices); i++) {
        if (takes(field, resting_choices[i]))
            return g_strdup(resting_choices[i]);
    }
    if (field->type == MLN_FIELD_DATE)
        return g_strdup_printf("%04d-01-15", CLAMP(2026, field->min, field->max));
    if (field->type == MLN_FIELD_TIME)
        return g_strdup("12:00");
    if (field->type == MLN_FIELD_NUMBER)
        return choose_number(command, field);
    return join_choices(field, 1);
}

GHashTable *
mln_sim_initial_values_new(const MlnProfile *profile)
{
    GHashTable *values = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);

    for (guint i = 0; i < profile->settings->len; i++) {
        const MlnSetting *setting = profile->settings->pdata[i];

        if (setting->readable)
            g_hash_table_insert(values, (gpointer)setting->name,
                                choose(profile, setting->command, setting->field));
    }
    return values;
}

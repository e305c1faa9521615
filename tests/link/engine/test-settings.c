/* Every setting of every profile goes to a simulated display and back. */
#include "protocol/field.h"
#include "protocol/profile/catalog.h"
#include "rig.h"

/* The simulator speaks the newest edition. */
static gboolean
is_reported(const MlnProfile *profile, const MlnSetting *setting)
{
    const MlnEdition edition = {.version = profile->newest_version,
                                .newest = profile->newest_version};

    return setting->readable && mln_edition_check_read(&edition, profile, setting, NULL);
}

static void
test_reads(gconstpointer data)
{
    const MlnProfile *profile = data;
    g_autoptr(Rig) rig = rig_new(SERIAL, profile->name, 1, PATIENT_MS);

    for (guint i = 0; i < profile->settings->len; i++) {
        const MlnSetting *setting = profile->settings->pdata[i];

        if (is_reported(profile, setting)) {
            const char *held = test_sim_get(rig->sim, "all", setting->name);

            g_test_message("%s", setting->name);
            g_assert_nonnull(held);
            assert_reads(rig, setting->name, held);
        }
    }
}

static GPtrArray *
list_values(const MlnField *field)
{
    GPtrArray *values = g_ptr_array_new_with_free_func(g_free);

    if (mln_field_has_range(field)) {
        g_ptr_array_add(values, g_strdup_printf("%d", field->min));
        g_ptr_array_add(values, g_strdup_printf("%d", field->max));
    } else if (field->type == MLN_FIELD_DATE) {
        g_ptr_array_add(values, g_strdup("2028-02-29"));
    } else if (field->format != MLN_TEXT_PLAIN) {
        g_ptr_array_add(values, g_strdup(field->format == MLN_TEXT_IPV4 ? "192.0.2.7" : "123456"));
    } else if (field->type == MLN_FIELD_TIME) {
        g_ptr_array_add(values, g_strdup("23:59"));
    }
    for (guint i = 0; i < field->choices->len; i++) {
        const MlnChoice *choice = &g_array_index(field->choices, MlnChoice, i);

        if (choice->use == MLN_CHOICE_OFFERED)
            g_ptr_array_add(values, g_strdup(choice->name));
    }
    return values;
}

static void
check_setting(Rig *rig, const MlnSetting *setting)
{
    g_autoptr(GPtrArray) values = list_values(setting->field);
    const char *before = test_sim_get(rig->sim, "all", setting->name);
    const MlnCondition *needs = &setting->command->needs;

    for (guint i = 0; i < setting->command->set_fields->len; i++) {
        const MlnField *field = mln_fields_at(setting->command->set_fields, i);

        if (g_strcmp0(field->needed_by.name, setting->name) == 0)
            test_sim_set(rig->sim, "all", field->name, "03:30");
    }
    if (needs->name)
        test_sim_set(rig->sim, "all", needs->name, needs->value);
    for (guint i = 0; i < values->len; i++) {
        g_autofree char *assignment = g_strjoin("=", setting->name, values->pdata[i], NULL);

        g_test_message("%s", assignment);
        if (setting->field->padded)
            assert_proof(rig_write(rig, assignment), MLN_CONFIRMATION_CONFIRMED);
        else
            assert_writes(rig, "all", setting->name, values->pdata[i]);
    }
    test_sim_set(rig->sim, "all", setting->name, before);
}

/* Limits and tile positions are bounded by their neighbours, so their ends cannot be set alone. */
static gboolean
stands_alone(const MlnSetting *setting)
{
    return !setting->command->ascending && !g_str_equal(setting->name, "tile-position");
}

static void
test_writes(gconstpointer data)
{
    const MlnProfile *profile = data;
    g_autoptr(Rig) rig = rig_new(TCP, profile->name, 1, PATIENT_MS);

    for (guint i = 0; i < profile->settings->len; i++) {
        const MlnSetting *setting = profile->settings->pdata[i];

        if (is_reported(profile, setting) && setting->writable && stands_alone(setting))
            check_setting(rig, setting);
    }
}

static void
test_actions(gconstpointer data)
{
    const MlnProfile *profile = data;
    g_autoptr(Rig) rig = rig_new(SERIAL, profile->name, 1, PATIENT_MS);

    for (guint i = 0; i < profile->settings->len; i++) {
        const MlnSetting *setting = profile->settings->pdata[i];
        g_autoptr(GPtrArray) values = list_values(setting->field);
        g_autofree char *assignment = NULL;

        if (!setting->action ||
            setting->command->flags & (MLN_COMMAND_READDRESSES | MLN_COMMAND_MOVES))
            continue;
        assignment = g_strjoin("=", setting->name, values->len > 0 ? values->pdata[0] : "", NULL);
        g_test_message("%s", assignment);
        test_sim_set(rig->sim, "all", "power", "on");
        assert_proof(rig_write(rig, assignment), MLN_CONFIRMATION_ACKNOWLEDGED);
        g_assert_cmpint(test_sim_count_done(rig->sim, "all", setting->command->name), ==, 1);
    }
}

static void
add_test(const char *group, const MlnProfile *profile, GTestDataFunc func)
{
    g_autofree char *path = g_strjoin("/", "/settings", group, profile->name, NULL);

    g_test_add_data_func(path, profile, func);
}

int
main(int argc, char **argv)
{
    const GPtrArray *profiles;

    g_test_init(&argc, &argv, NULL);
    profiles = mln_catalog_get_all();
    for (guint i = 0; i < profiles->len; i++) {
        add_test("reads", profiles->pdata[i], test_reads);
        add_test("writes", profiles->pdata[i], test_writes);
        add_test("actions", profiles->pdata[i], test_actions);
    }
    return g_test_run();
}

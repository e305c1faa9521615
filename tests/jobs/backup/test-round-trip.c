/* Every value that a report can carry, in every profile, survives backup, change, restore and
 * compare. Long ranges are tried at their ends and in the middle. */
#include "jobs/backup/restorable.h"
#include "jobs/backup/restore.h"
#include "jobs/read-write.h"
#include "protocol/field.h"
#include "protocol/profile/catalog.h"
#include "wall-rig.h"

#define SHORT_RANGE 8

static GPtrArray *
list_values(const MlnField *field)
{
    GPtrArray *values = g_ptr_array_new_with_free_func(g_free);
    const int steps = mln_field_has_range(field) ? (field->max - field->min) / field->scale : -1;

    for (guint i = 0; i < field->choices->len; i++)
        g_ptr_array_add(values, g_strdup(g_array_index(field->choices, MlnChoice, i).name));
    for (int step = 0; step <= steps; step++) {
        if (steps <= SHORT_RANGE || step == 0 || step == steps / 2 || step == steps)
            g_ptr_array_add(values, g_strdup_printf("%d", field->min + step * field->scale));
    }
    for (guint i = 0; field->type == MLN_FIELD_CHOICE && field->number_names != NULL &&
                      i < field->number_names->len;
         i++)
        g_ptr_array_add(
            values, g_strdup_printf("%u", g_array_index(field->number_names, MlnChoice, i).code));
    if (field->type == MLN_FIELD_TIME) {
        g_ptr_array_add(values, g_strdup("00:00"));
        g_ptr_array_add(values, g_strdup("23:59"));
    } else if (field->type == MLN_FIELD_FLAGS) {
        g_ptr_array_add(values, g_strdup(MLN_VALUE_NONE));
    } else if (field->padded) {
        GString *full = g_string_new(values->pdata[1]);

        for (guint i = 2; i <= field->report_length; i++)
            g_string_append_printf(full, ",%s", (const char *)values->pdata[i % values->len]);
        g_ptr_array_add(values, g_string_free(full, FALSE));
    }
    return values;
}

/* The nth value of each setting of the command. Returns whether any has that many. */
static gboolean
pick_values(const MlnProfile *profile, const MlnCommand *command, guint nth, MlnValues *picked)
{
    gboolean any = FALSE;

    for (guint i = 0; i < command->report_fields->len; i++) {
        const MlnField *field = mln_fields_at(command->report_fields, i);
        const MlnSetting *setting =
            field->name != NULL ? mln_profile_find(profile, field->name) : NULL;

        if (setting == NULL || !mln_setting_is_restorable(setting) ||
            (setting->traits & MLN_TRAIT_TRANSIENT) != 0)
            continue;

        g_autoptr(GPtrArray) values = list_values(field);

        any |= nth < values->len;
        mln_values_set(picked, field->name, values->pdata[nth % values->len]);
    }
    return any;
}

static void
hold(WallRig *rig, const MlnValues *values)
{
    for (guint i = 0; i < mln_values_get_size(values); i++)
        test_sim_set(rig->sim, "all", mln_values_get_name_at(values, i),
                     mln_values_get_at(values, i));
}

static MlnBackup *
back_up(WallRig *rig, const MlnValues *values)
{
    g_auto(GStrv) names = mln_values_dup_names(values);
    g_autoptr(MlnJob) job =
        mln_read_job_new(rig->displays, (const char *const *)names, MLN_READ_DEFAULT);

    g_assert_cmpuint(wall_rig_run(job), ==, 0);
    return mln_backup_new_from_job(job, NULL);
}

static void
check_round(WallRig *rig, const MlnValues *saved, const MlnValues *changed)
{
    MlnSite *site = mln_store_get_site(rig->store);

    hold(rig, saved);

    g_autoptr(MlnBackup) backup = back_up(rig, saved);
    const MlnValues *kept = ((const MlnBackupEntry *)backup->entries->pdata[0])->values;

    hold(rig, changed);
    wall_rig_do(mln_restore_job_new(backup, site, rig->displays, MLN_RESTORE_DEFAULT, NULL));

    g_autoptr(MlnJob) compare =
        mln_compare_job_new(backup, site, rig->displays, MLN_RESTORE_DEFAULT, NULL);

    g_assert_cmpuint(wall_rig_run(compare), ==, 0);
    g_assert_cmpuint(mln_compare_count_drift(mln_job_get_item(compare, 0)), ==, 0);
    for (guint i = 0; i < mln_values_get_size(kept); i++) {
        const char *name = mln_values_get_name_at(kept, i);
        const char *value = mln_values_get_at(kept, i);

        /* These stand for no value, and the manual lists them as passed over. */
        if (g_strv_contains(
                (const char *const[]){"not-fitted", "unsupported", "unknown", "other", NULL},
                value))
            g_assert_nonnull(mln_values_get(
                mln_job_item_get_result(mln_job_get_item(compare, 0))->skipped, name));
        else
            g_assert_cmpstr(test_sim_get(rig->sim, "all", name), ==, value);
    }
}

static void
test_profile(gconstpointer data)
{
    const MlnProfile *profile = data;
    g_autofree char *keys = g_strdup_printf("'profile': '%s'", profile->name);
    g_autoptr(WallRig) rig = wall_rig_new(1, 1, keys);
    guint rounds = 0;

    for (guint i = 0; i < profile->reads->len; i++) {
        const MlnCommand *command = profile->reads->pdata[i];

        if (command->needs.name != NULL)
            test_sim_set(rig->sim, "all", command->needs.name, command->needs.value);
        for (guint nth = 0; command != profile->power; nth++) {
            g_autoptr(MlnValues) saved = mln_values_new();
            g_autoptr(MlnValues) changed = mln_values_new();

            if (!pick_values(profile, command, nth, saved))
                break;
            pick_values(profile, command, nth + 1, changed);
            if (!mln_codec_check_rules(command, saved, NULL))
                continue;
            check_round(rig, saved, changed);
            rounds++;
        }
    }
    g_assert_cmpuint(rounds, >, 0);
    g_test_message("%u rounds", rounds);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    const GPtrArray *profiles = mln_catalog_get_all();

    for (guint i = 0; i < profiles->len; i++) {
        g_autofree char *path =
            g_strconcat("/round-trip/", ((const MlnProfile *)profiles->pdata[i])->name, NULL);

        g_test_add_data_func(path, profiles->pdata[i], test_profile);
    }
    return g_test_run();
}

#include "jobs/converge.h"

#include <glib/gi18n.h>

#include "protocol/field.h"
#include "site/write-plan.h"

typedef struct {
    MlnValues *stages[MLN_STAGE_PLAIN + 1]; /* locks and power-off go with the plain settings */
    guint at;
    MlnValues *written;
} Course;

static G_DEFINE_QUARK(mln_course, course)

static void
free_course(gpointer data)
{
    Course *course = data;

    for (gsize i = 0; i < G_N_ELEMENTS(course->stages); i++)
        mln_values_free(course->stages[i]);
    mln_values_free(course->written);
    g_free(course);
}

static Course *
get_course(MlnOutcome *outcome)
{
    return g_object_get_qdata(G_OBJECT(outcome), course_quark());
}

static void read_stage(MlnOutcome *outcome, gpointer data);

static void
leave_stage(MlnOutcome *outcome, gpointer data)
{
    Course *course = get_course(outcome);

    mln_values_merge(course->written, mln_outcome_get_answer(outcome)->values);
    course->at++;
    read_stage(outcome, data);
}

/* A display that is to be off, and is, stays asleep: its other settings cannot be reached. */
static gboolean
stays_asleep(MlnOutcome *outcome, const Course *course)
{
    return g_strcmp0(mln_values_get(course->stages[MLN_STAGE_PLAIN], "power"), "off") == 0 &&
           mln_display_get_state(mln_outcome_get_display(outcome)) == MLN_STATE_STANDBY;
}

static void
write_stage(MlnOutcome *outcome, gpointer data)
{
    const Course *course = get_course(outcome);
    const MlnValues *wanted = course->stages[course->at];
    MlnDisplay *display = mln_outcome_get_display(outcome);
    MlnAnswer *answer = mln_outcome_get_answer(outcome);
    g_autoptr(MlnValues) different = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(wanted); i++) {
        const char *name = mln_values_get_name_at(wanted, i);
        const MlnSetting *setting = mln_display_find_setting(display, name);

        if (setting != NULL && mln_codec_confirms(setting, mln_values_get_at(wanted, i),
                                                  mln_values_get(answer->values, name)))
            continue;
        mln_values_set(answer->skipped, name,
                       stays_asleep(outcome, course) ? _("The display is in standby.") : NULL);
        if (!stays_asleep(outcome, course))
            mln_values_set(different, name, mln_values_get_at(wanted, i));
    }

    /* What was read gives way to what was written, also if the write now fails. */
    mln_values_free(answer->values);
    answer->values = mln_values_copy(course->written);
    if (mln_values_get_size(different) > 0)
        mln_outcome_write(outcome, different, leave_stage);
    else
        leave_stage(outcome, data);
}

static void
read_stage(MlnOutcome *outcome, gpointer data)
{
    Course *course = get_course(outcome);
    MlnDisplay *display = mln_outcome_get_display(outcome);

    while (course->at < G_N_ELEMENTS(course->stages) &&
           mln_values_get_size(course->stages[course->at]) == 0)
        course->at++;
    if (course->at == G_N_ELEMENTS(course->stages)) {
        mln_outcome_finish(outcome, NULL);
        return;
    }

    g_autoptr(MlnValues) asked = mln_values_copy(course->stages[course->at]);

    if (mln_values_get(course->stages[MLN_STAGE_PLAIN], "power") != NULL)
        mln_values_set(asked, "power", "");

    g_auto(GStrv) names = mln_values_dup_names(asked);

    if (mln_display_is_broadcast(display))
        write_stage(outcome, data);
    else
        mln_outcome_read(outcome, (const char *const *)names, MLN_READ_LENIENT, write_stage);
}

/* A display whose network is off in standby cannot be read, but may still be woken. */
static void
on_power_read(GObject *display, GAsyncResult *result, gpointer data)
{
    MlnOutcome *outcome = data;
    g_autoptr(MlnAnswer) answer = mln_display_finish(MLN_DISPLAY(display), result);

    mln_values_merge(mln_outcome_get_answer(outcome)->values, answer->values);
    write_stage(outcome, mln_job_get_data(mln_outcome_get_job(outcome)));
}

static void
sort_value(Course *course, MlnOutcome *outcome, const char *name, const char *text)
{
    const MlnProfile *profile = mln_display_get_profile(mln_outcome_get_display(outcome));
    const MlnSetting *setting = mln_profile_find(profile, name);
    g_autoptr(GError) error = NULL;
    g_autofree char *reason = NULL;
    g_autofree char *value = NULL;

    if (setting == NULL)
        reason = g_strdup_printf(_("The profile %s has no such setting."), profile->name);
    else if (!setting->writable || setting->action)
        reason =
            g_strdup_printf(_("The profile %s cannot write this as a setting."), profile->name);
    else
        value = mln_field_check(setting->field, text, &error);

    if (value != NULL)
        mln_values_set(course->stages[MIN(mln_stage_of(profile, setting, value), MLN_STAGE_PLAIN)],
                       name, value);
    else
        mln_values_set(mln_outcome_get_answer(outcome)->skipped, name,
                       error != NULL ? error->message : reason);
}

void
mln_outcome_converge(MlnOutcome *outcome, const MlnValues *wanted)
{
    MlnAnswer *answer = mln_outcome_get_answer(outcome);
    MlnJob *job = mln_outcome_get_job(outcome);
    Course *course = g_new0(Course, 1);

    for (gsize i = 0; i < G_N_ELEMENTS(course->stages); i++)
        course->stages[i] = mln_values_new();
    course->written = mln_values_new();
    for (guint i = 0; i < mln_values_get_size(wanted); i++)
        sort_value(course, outcome, mln_values_get_name_at(wanted, i),
                   mln_values_get_at(wanted, i));
    g_object_set_qdata_full(G_OBJECT(outcome), course_quark(), course, free_course);

    mln_values_free(answer->values);
    answer->values = mln_values_new();
    if (mln_values_get_size(course->stages[MLN_STAGE_POWER_ON]) > 0)
        mln_display_read_async(mln_outcome_get_display(outcome),
                               (const char *const[]){"power", NULL}, MLN_READ_DEFAULT,
                               mln_job_get_priority(job), mln_outcome_get_cancellable(outcome),
                               on_power_read, outcome);
    else
        read_stage(outcome, mln_job_get_data(job));
}

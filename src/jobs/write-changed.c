#include "jobs/write-changed.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "protocol/field.h"
#include "site/display/write-order.h"

typedef struct {
    /* What is left to look at. Locks and power-off are read with the plain settings. */
    MlnValues *stages[MLN_STAGE_PLAIN + 1];
    guint at;
    gboolean readable_only;
    gboolean ends_off;
    MlnValues *different; /* of this stage */
    GPtrArray *commands;  /* MlnCommand: those of `different` that are still to be written */
    MlnValues *written;
    GError *error; /* the first refusal that was passed over */
} Course;

static G_DEFINE_QUARK(mln_course, course)

static void
free_course(gpointer data)
{
    Course *course = data;

    for (gsize i = 0; i < G_N_ELEMENTS(course->stages); i++)
        mln_values_free(course->stages[i]);
    mln_values_free(course->different);
    g_clear_pointer(&course->commands, g_ptr_array_unref);
    mln_values_free(course->written);
    g_clear_error(&course->error);
    g_free(course);
}

static Course *
get_course(MlnOutcome *outcome)
{
    return g_object_get_qdata(G_OBJECT(outcome), course_quark());
}

char *
mln_converge_dup_obstacle(const MlnProfile *profile, const char *name, const char *value)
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
finish(MlnOutcome *outcome, GError *error)
{
    Course *course = get_course(outcome);
    MlnAnswer *answer = mln_outcome_get_answer(outcome);

    if (error == NULL)
        error = g_steal_pointer(&course->error);
    mln_values_free(answer->values);
    answer->values = g_steal_pointer(&course->written);
    g_object_set_qdata(G_OBJECT(outcome), course_quark(), NULL);
    mln_outcome_finish(outcome, error);
}

static void read_stage(MlnOutcome *outcome);
static void write_next(MlnOutcome *outcome);

static gboolean
can_pass_over(const Course *course, MlnDisplay *display, const GError *error)
{
    return course->at >= MLN_STAGE_MODE && mln_display_get_state(display) != MLN_STATE_STANDBY &&
           error->domain == MLN_ERROR && !mln_error_is_silence(error);
}

static void
on_written(GObject *display, GAsyncResult *result, gpointer data)
{
    MlnOutcome *outcome = data;
    Course *course = get_course(outcome);
    MlnAnswer *total = mln_outcome_get_answer(outcome);
    g_autoptr(MlnAnswer) answer = mln_display_finish(MLN_DISPLAY(display), result);

    total->proof = MAX(total->proof, answer->proof);
    g_array_append_vals(total->frames, answer->frames->data, answer->frames->len);
    if (answer->error == NULL) {
        mln_values_merge(course->written, answer->values);
    } else if (!can_pass_over(course, MLN_DISPLAY(display), answer->error)) {
        finish(outcome, g_steal_pointer(&answer->error));
        return;
    } else if (course->error == NULL) {
        course->error = g_steal_pointer(&answer->error);
    }
    write_next(outcome);
}

static void
write_next(MlnOutcome *outcome)
{
    Course *course = get_course(outcome);
    MlnDisplay *display = mln_outcome_get_display(outcome);
    MlnJob *job = mln_outcome_get_job(outcome);

    if (course->commands->len == 0) {
        read_stage(outcome);
        return;
    }

    const MlnCommand *command = g_ptr_array_steal_index(course->commands, 0);
    g_autoptr(MlnValues) values = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(course->different); i++) {
        const char *name = mln_values_get_name_at(course->different, i);

        if (mln_fields_find(command->set_fields, name) != NULL)
            mln_values_set(values, name, mln_values_get_at(course->different, i));
    }
    mln_display_write_async(display, values, mln_job_get_write_flags(job),
                            mln_job_get_priority(job), mln_outcome_get_cancellable(outcome),
                            on_written, outcome);
}

/* Why a value that differs is not written, or NULL. */
static char *
dup_reason_to_skip(const Course *course, MlnDisplay *display, const MlnAnswer *held,
                   const char *name, const char *value)
{
    const char *untold = mln_values_get(held->skipped, name);

    /* One that is to be off, and is, is not woken for the sake of its other settings. */
    if (course->ends_off && mln_display_get_state(display) == MLN_STATE_STANDBY)
        return g_strdup(_("The display is in standby."));
    if (course->readable_only && untold != NULL)
        return g_strdup(untold);
    return mln_converge_dup_obstacle(mln_display_get_profile(display), name, value);
}

/* A set gives its default to a field that it is not told, which would undo one that was right. */
static void
keep_from_defaults(MlnDisplay *display, const MlnValues *right, Course *course)
{
    for (guint i = 0; i < mln_values_get_size(right); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(display, mln_values_get_name_at(right, i));
        const char *fallback = setting->field->fallback;

        if (fallback != NULL && !g_str_equal(fallback, mln_values_get_at(right, i)) &&
            g_ptr_array_find(course->commands, setting->command, NULL))
            mln_values_set(course->different, setting->name, mln_values_get_at(right, i));
    }
}

static void
plan_stage(MlnOutcome *outcome, const MlnAnswer *held)
{
    Course *course = get_course(outcome);
    MlnDisplay *display = mln_outcome_get_display(outcome);
    g_autoptr(MlnValues) wanted = g_steal_pointer(&course->stages[course->at]);
    g_autoptr(MlnValues) right = mln_values_new();

    mln_values_free(course->different);
    course->different = mln_values_new();
    for (guint i = 0; i < mln_values_get_size(wanted); i++) {
        const char *name = mln_values_get_name_at(wanted, i);
        const char *value = mln_values_get_at(wanted, i);
        const MlnSetting *setting = mln_display_find_setting(display, name);

        if (setting != NULL &&
            mln_codec_confirms(setting, value, mln_values_get(held->values, name))) {
            mln_values_set(right, name, value);
            continue;
        }

        g_autofree char *reason = dup_reason_to_skip(course, display, held, name, value);

        if (reason != NULL)
            mln_values_set(mln_outcome_get_answer(outcome)->skipped, name, reason);
        else
            mln_values_set(course->different, name, value);
    }
    g_clear_pointer(&course->commands, g_ptr_array_unref);
    course->commands = mln_write_plan_new(mln_display_get_profile(display), course->different);
    keep_from_defaults(display, right, course);
    /* One mode may move another, so those that were right are looked at again. */
    if (course->at == MLN_STAGE_MODE && mln_values_get_size(course->different) > 0)
        course->stages[course->at] = g_steal_pointer(&right);
    write_next(outcome);
}

static void
on_read(GObject *display, GAsyncResult *result, gpointer data)
{
    MlnOutcome *outcome = data;
    g_autoptr(MlnAnswer) held = mln_display_finish(MLN_DISPLAY(display), result);
    /* A display whose network is off in standby cannot be read, but may still be woken. */
    const gboolean may_be_asleep =
        get_course(outcome)->at == MLN_STAGE_POWER_ON && mln_error_is_silence(held->error);

    if (held->error == NULL || may_be_asleep || mln_display_is_broadcast(MLN_DISPLAY(display)))
        plan_stage(outcome, held);
    else
        finish(outcome, g_steal_pointer(&held->error));
}

static void
read_stage(MlnOutcome *outcome)
{
    Course *course = get_course(outcome);
    MlnDisplay *display = mln_outcome_get_display(outcome);

    while (course->at < G_N_ELEMENTS(course->stages) &&
           mln_values_get_size(course->stages[course->at]) == 0)
        course->at++;
    if (course->at == G_N_ELEMENTS(course->stages)) {
        finish(outcome, NULL);
        return;
    }

    /* A broadcast is never answered, so it asks for nothing and writes everything. */
    g_autoptr(MlnValues) asked = mln_display_is_broadcast(display)
                                     ? mln_values_new()
                                     : mln_values_copy(course->stages[course->at]);

    if (course->ends_off && !mln_display_is_broadcast(display))
        mln_values_set(asked, "power", "");

    g_auto(GStrv) names = mln_values_dup_names(asked);

    mln_display_read_async(display, (const char *const *)names, MLN_READ_LENIENT,
                           mln_job_get_priority(mln_outcome_get_job(outcome)),
                           mln_outcome_get_cancellable(outcome), on_read, outcome);
}

/* A value that cannot be written is still compared, since the display may hold it already. */
static void
sort_value(Course *course, MlnOutcome *outcome, const char *name, const char *text)
{
    const MlnProfile *profile = mln_display_get_profile(mln_outcome_get_display(outcome));
    const MlnSetting *setting = mln_profile_find(profile, name);

    if (setting == NULL || !setting->writable || setting->action) {
        g_autofree char *reason = mln_converge_dup_obstacle(profile, name, text);

        mln_values_set(mln_outcome_get_answer(outcome)->skipped, name, reason);
        return;
    }

    g_autofree char *checked = mln_field_check(setting->field, text, NULL);
    const char *value = checked != NULL ? checked : text;
    const MlnStage stage = mln_stage_of(profile, setting, value);

    course->ends_off |= stage == MLN_STAGE_POWER_OFF && checked != NULL;
    mln_values_set(course->stages[MIN(stage, MLN_STAGE_PLAIN)], setting->name, value);
}

static void
start(MlnOutcome *outcome, const MlnValues *wanted, gboolean readable_only)
{
    Course *course = g_new0(Course, 1);

    for (gsize i = 0; i < G_N_ELEMENTS(course->stages); i++)
        course->stages[i] = mln_values_new();
    course->written = mln_values_new();
    course->readable_only = readable_only;
    for (guint i = 0; i < mln_values_get_size(wanted); i++)
        sort_value(course, outcome, mln_values_get_name_at(wanted, i),
                   mln_values_get_at(wanted, i));
    g_object_set_qdata_full(G_OBJECT(outcome), course_quark(), course, free_course);
    read_stage(outcome);
}

void
mln_outcome_converge(MlnOutcome *outcome, const MlnValues *wanted)
{
    start(outcome, wanted, FALSE);
}

void
mln_outcome_converge_readable(MlnOutcome *outcome, const MlnValues *wanted)
{
    start(outcome, wanted, TRUE);
}

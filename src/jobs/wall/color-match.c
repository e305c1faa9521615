#include "jobs/wall/color-match.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/job-barrier.h"
#include "protocol/field.h"

#define MODE_NAME "color-temperature"

/* A display is changed in two passes, since each mode has gains of its own: the mode and then the
 * numbers, or for an undo the other way round. */
enum {
    PASS_MODE,
    PASS_NUMBERS,
    N_PASSES
};

typedef struct {
    MlnValues *wanted[N_PASSES];
    MlnValues *before[N_PASSES]; /* of what was written */
    guint at;
} Change;

typedef struct {
    GArray *changes; /* a Change for each outcome */
    /* What to give the displays; for a copy, NULL until the reference has told it. */
    MlnValues *values;
} Trimming;

const MlnSetting *
mln_trim_find(MlnDisplay *display, MlnTrim trim)
{
    static const char *const names[MLN_N_TRIMS][3] = {
        {"red-gain"}, {"green-gain"}, {"blue-gain"}, {"backlight", "brightness"}};

    for (const char *const *name = names[trim]; *name != NULL; name++) {
        const MlnSetting *setting = mln_display_find_setting(display, *name);

        if (setting != NULL && setting->readable && setting->writable &&
            mln_field_has_range(setting->field))
            return setting;
    }
    return NULL;
}

static void
clear_change(gpointer data)
{
    for (guint pass = 0; pass < N_PASSES; pass++) {
        mln_values_free(((Change *)data)->wanted[pass]);
        mln_values_free(((Change *)data)->before[pass]);
    }
}

static void
free_trimming(gpointer data)
{
    g_array_unref(((Trimming *)data)->changes);
    mln_values_free(((Trimming *)data)->values);
    g_free(data);
}

static Change *
get_change(MlnOutcome *outcome)
{
    const Trimming *trimming = mln_job_get_data(mln_outcome_get_job(outcome));

    return &g_array_index(trimming->changes, Change, mln_outcome_get_index(outcome));
}

static MlnJob *
new_job(const char *title, const GPtrArray *displays, MlnStep first, MlnValues *values)
{
    Trimming *trimming = g_new(Trimming, 1);

    *trimming = (Trimming){g_array_new(FALSE, FALSE, sizeof(Change)), values};
    g_array_set_clear_func(trimming->changes, clear_change);
    for (guint i = 0; i < displays->len; i++) {
        const Change change = {.wanted = {mln_values_new(), mln_values_new()},
                               .before = {mln_values_new(), mln_values_new()}};

        g_array_append_val(trimming->changes, change);
    }
    return mln_job_new(title, displays, first, trimming, free_trimming);
}

static void read_pass(MlnOutcome *outcome, gpointer data);

static void
write_pass(MlnOutcome *outcome, gpointer data)
{
    Change *change = get_change(outcome);
    const MlnValues *wanted = change->wanted[change->at];
    MlnValues *before = change->before[change->at++];
    g_autoptr(MlnValues) different = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(wanted); i++) {
        const char *name = mln_values_get_name_at(wanted, i);
        const char *held = mln_values_get(mln_outcome_get_answer(outcome)->values, name);

        if (g_strcmp0(held, mln_values_get_at(wanted, i)) == 0)
            continue;
        mln_values_set(different, name, mln_values_get_at(wanted, i));
        /* A retry keeps what the first run found. */
        if (mln_values_get(before, name) == NULL)
            mln_values_set(before, name, held);
    }
    if (mln_values_get_size(different) > 0)
        mln_outcome_write(outcome, different, read_pass);
    else
        read_pass(outcome, data);
}

static void
read_pass(MlnOutcome *outcome, gpointer data)
{
    Change *change = get_change(outcome);

    while (change->at < N_PASSES && mln_values_get_size(change->wanted[change->at]) == 0)
        change->at++;
    if (change->at == N_PASSES) {
        mln_outcome_finish(outcome, NULL);
        return;
    }

    g_auto(GStrv) names = mln_values_dup_names(change->wanted[change->at]);

    mln_outcome_read(outcome, (const char *const *)names, MLN_READ_DEFAULT, write_pass);
}

static void
start_passes(MlnOutcome *outcome, gpointer data)
{
    get_change(outcome)->at = 0;
    read_pass(outcome, data);
}

static gboolean
want(MlnOutcome *outcome, const char *name, const char *text, GError **error)
{
    const Change *change = get_change(outcome);
    const MlnSetting *setting =
        mln_profile_require(mln_display_get_profile(mln_outcome_get_display(outcome)), name, error);
    g_autofree char *value = setting != NULL ? mln_field_check(setting->field, text, error) : NULL;

    if (value == NULL)
        return FALSE;
    mln_values_set(change->wanted[g_str_equal(name, MODE_NAME) ? PASS_MODE : PASS_NUMBERS], name,
                   value);
    if (setting->command->needs.name != NULL)
        mln_values_set(change->wanted[PASS_MODE], setting->command->needs.name,
                       setting->command->needs.value);
    return TRUE;
}

static void
trim_step(MlnOutcome *outcome, gpointer data)
{
    const MlnValues *values = ((const Trimming *)data)->values;
    GError *error = NULL;

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        if (!want(outcome, mln_values_get_name_at(values, i), mln_values_get_at(values, i),
                  &error)) {
            mln_outcome_finish(outcome, error);
            return;
        }
    }
    start_passes(outcome, data);
}

MlnJob *
mln_trim_job_new(MlnDisplay *display, const MlnValues *values)
{
    g_autoptr(GPtrArray) displays = g_ptr_array_new();

    g_ptr_array_add(displays, display);
    return new_job(_("Trimming the color"), displays, trim_step, mln_values_copy(values));
}

static void
copy_step(MlnOutcome *outcome, gpointer data)
{
    const MlnValues *values = ((const Trimming *)data)->values;

    if (values == NULL) {
        MlnOutcome *reference = mln_job_get_outcome(mln_outcome_get_job(outcome), 0);

        mln_outcome_finish(outcome,
                           g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                                       _("Nothing was copied, because %s could not be read."),
                                       mln_display_get_name(mln_outcome_get_display(reference))));
        return;
    }
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const char *name = mln_values_get_name_at(values, i);
        g_autoptr(GError) error = NULL;

        if (!want(outcome, name, mln_values_get_at(values, i), &error))
            mln_values_set(mln_outcome_get_answer(outcome)->skipped, name, error->message);
    }
    start_passes(outcome, data);
}

/* Gains that the reference's mode does not use are no part of its look. */
static void
keep_reference(MlnOutcome *outcome, gpointer data)
{
    MlnValues *held = mln_outcome_get_answer(outcome)->values;

    for (MlnTrim trim = 0; trim < MLN_N_TRIMS; trim++) {
        const MlnSetting *setting = mln_trim_find(mln_outcome_get_display(outcome), trim);

        if (setting != NULL && setting->command->needs.name != NULL &&
            g_strcmp0(mln_values_get(held, setting->command->needs.name),
                      setting->command->needs.value) != 0)
            mln_values_set(held, setting->name, NULL);
    }
    ((Trimming *)data)->values = mln_values_copy(held);
    mln_outcome_finish(outcome, NULL);
}

static void
read_reference(MlnOutcome *outcome, gpointer data)
{
    MlnDisplay *display = mln_outcome_get_display(outcome);
    const char *names[MLN_N_TRIMS + 2] = {NULL};
    guint count = 0;

    if (mln_outcome_get_index(outcome) > 0) {
        mln_outcome_gather(outcome, copy_step);
        return;
    }
    if (mln_display_find_setting(display, MODE_NAME) != NULL)
        names[count++] = MODE_NAME;
    for (MlnTrim trim = 0; trim < MLN_N_TRIMS; trim++) {
        const MlnSetting *setting = mln_trim_find(display, trim);

        if (setting != NULL)
            names[count++] = setting->name;
    }
    mln_outcome_read(outcome, names, MLN_READ_DEFAULT, keep_reference);
}

MlnJob *
mln_copy_trims_job_new(MlnDisplay *reference, const GPtrArray *displays)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new();

    g_ptr_array_add(all, reference);
    for (guint i = 0; i < displays->len; i++) {
        if (displays->pdata[i] != reference)
            g_ptr_array_add(all, displays->pdata[i]);
    }
    return new_job(_("Copying color trims"), all, read_reference, NULL);
}

MlnJob *
mln_undo_trims_job_new(MlnJob *job)
{
    g_autoptr(GPtrArray) displays = g_ptr_array_new();
    g_autoptr(GPtrArray) changes = g_ptr_array_new();

    for (guint i = 0; i < mln_job_get_n_outcomes(job); i++) {
        MlnOutcome *outcome = mln_job_get_outcome(job, i);
        Change *change = get_change(outcome);

        if (mln_values_get_size(change->before[PASS_MODE]) > 0 ||
            mln_values_get_size(change->before[PASS_NUMBERS]) > 0) {
            g_ptr_array_add(displays, mln_outcome_get_display(outcome));
            g_ptr_array_add(changes, change);
        }
    }
    if (displays->len == 0)
        return NULL;

    MlnJob *undo = new_job(_("Undoing color trims"), displays, start_passes, NULL);

    for (guint i = 0; i < changes->len; i++) {
        for (guint pass = 0; pass < N_PASSES; pass++)
            mln_values_merge(get_change(mln_job_get_outcome(undo, i))->wanted[pass],
                             ((const Change *)changes->pdata[i])->before[N_PASSES - 1 - pass]);
    }
    return undo;
}

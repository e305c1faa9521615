#include "jobs/wall/color-match.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/job-barrier.h"
#include "jobs/profile-job.h"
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
    GArray *changes; /* a Change for each item */
    /* What to give the displays; for a copy, NULL until the reference has told it. */
    MlnValues *values;
} Trimming;

const MlnSetting *
mln_color_channel_find(MlnDisplay *display, MlnColorChannel trim)
{
    static const char *const names[MLN_N_COLOR_CHANNELS][3] = {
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
get_change(MlnJobItem *item)
{
    const Trimming *trimming = mln_job_get_data(mln_job_item_get_job(item));

    return &g_array_index(trimming->changes, Change, mln_job_item_get_index(item));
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
    return mln_profile_job_new(MLN_JOB_WRITES, title, displays, first, trimming, free_trimming);
}

static void read_pass(MlnJobItem *item, gpointer data);

static void
write_pass(MlnJobItem *item, gpointer data)
{
    Change *change = get_change(item);
    const MlnValues *wanted = change->wanted[change->at];
    MlnValues *before = change->before[change->at++];
    g_autoptr(MlnValues) different = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(wanted); i++) {
        const char *name = mln_values_get_name_at(wanted, i);
        const char *held = mln_values_get(mln_job_item_get_result(item)->values, name);

        if (g_strcmp0(held, mln_values_get_at(wanted, i)) == 0)
            continue;
        mln_values_set(different, name, mln_values_get_at(wanted, i));
        /* A retry keeps what the first run found. */
        if (mln_values_get(before, name) == NULL)
            mln_values_set(before, name, held);
    }
    if (mln_values_get_size(different) > 0)
        mln_job_item_write(item, different, read_pass);
    else
        read_pass(item, data);
}

static void
read_pass(MlnJobItem *item, gpointer data)
{
    Change *change = get_change(item);

    while (change->at < N_PASSES && mln_values_get_size(change->wanted[change->at]) == 0)
        change->at++;
    if (change->at == N_PASSES) {
        mln_job_item_complete(item, NULL);
        return;
    }

    g_auto(GStrv) names = mln_values_dup_names(change->wanted[change->at]);

    mln_job_item_read(item, (const char *const *)names, MLN_READ_DEFAULT, write_pass);
}

static void
start_passes(MlnJobItem *item, gpointer data)
{
    get_change(item)->at = 0;
    read_pass(item, data);
}

static gboolean
want(MlnJobItem *item, const char *name, const char *text, GError **error)
{
    const Change *change = get_change(item);
    const MlnSetting *setting = mln_profile_require(mln_job_item_get_profile(item), name, error);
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
trim_step(MlnJobItem *item, gpointer data)
{
    const MlnValues *values = ((const Trimming *)data)->values;
    GError *error = NULL;

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        if (!want(item, mln_values_get_name_at(values, i), mln_values_get_at(values, i), &error)) {
            mln_job_item_complete(item, error);
            return;
        }
    }
    start_passes(item, data);
}

MlnJob *
mln_trim_job_new(MlnDisplay *display, const MlnValues *values)
{
    g_autoptr(GPtrArray) displays = g_ptr_array_new();

    g_ptr_array_add(displays, display);
    return new_job(_("Trimming the color"), displays, trim_step, mln_values_copy(values));
}

static void
copy_step(MlnJobItem *item, gpointer data)
{
    const MlnValues *values = ((const Trimming *)data)->values;

    if (values == NULL) {
        MlnJobItem *reference = mln_job_get_item(mln_job_item_get_job(item), 0);

        mln_job_item_complete(
            item, g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                              _("Nothing was copied, because %s could not be read. Check that it "
                                "is on, then try again."),
                              mln_display_get_name(mln_job_item_get_display(reference))));
        return;
    }
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const char *name = mln_values_get_name_at(values, i);
        g_autoptr(GError) error = NULL;

        if (!want(item, name, mln_values_get_at(values, i), &error))
            mln_values_set(mln_job_item_get_result(item)->skipped, name, error->message);
    }
    start_passes(item, data);
}

/* Gains that the reference's mode does not use are no part of its look. */
static void
keep_reference(MlnJobItem *item, gpointer data)
{
    MlnValues *held = mln_job_item_get_result(item)->values;

    for (MlnColorChannel trim = 0; trim < MLN_N_COLOR_CHANNELS; trim++) {
        const MlnSetting *setting = mln_color_channel_find(mln_job_item_get_display(item), trim);

        if (setting != NULL && setting->command->needs.name != NULL &&
            g_strcmp0(mln_values_get(held, setting->command->needs.name),
                      setting->command->needs.value) != 0)
            mln_values_set(held, setting->name, NULL);
    }
    ((Trimming *)data)->values = mln_values_copy(held);
    mln_job_item_complete(item, NULL);
}

static void
read_reference(MlnJobItem *item, gpointer data)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const char *names[MLN_N_COLOR_CHANNELS + 2] = {NULL};
    guint count = 0;

    if (mln_job_item_get_index(item) > 0) {
        mln_job_item_wait_for_all(item, copy_step);
        return;
    }
    if (mln_display_find_setting(display, MODE_NAME) != NULL)
        names[count++] = MODE_NAME;
    for (MlnColorChannel trim = 0; trim < MLN_N_COLOR_CHANNELS; trim++) {
        const MlnSetting *setting = mln_color_channel_find(display, trim);

        if (setting != NULL)
            names[count++] = setting->name;
    }
    mln_job_item_read(item, names, MLN_READ_DEFAULT, keep_reference);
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

    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        MlnJobItem *item = mln_job_get_item(job, i);
        Change *change = get_change(item);

        if (mln_values_get_size(change->before[PASS_MODE]) > 0 ||
            mln_values_get_size(change->before[PASS_NUMBERS]) > 0) {
            g_ptr_array_add(displays, mln_job_item_get_display(item));
            g_ptr_array_add(changes, change);
        }
    }
    if (displays->len == 0)
        return NULL;

    MlnJob *undo = new_job(_("Undoing color trims"), displays, start_passes, NULL);

    for (guint i = 0; i < changes->len; i++) {
        for (guint pass = 0; pass < N_PASSES; pass++)
            mln_values_merge(get_change(mln_job_get_item(undo, i))->wanted[pass],
                             ((const Change *)changes->pdata[i])->before[N_PASSES - 1 - pass]);
    }
    return undo;
}

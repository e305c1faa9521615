#include "jobs/read-write.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/backup/reset-backup.h"
#include "jobs/job-batch.h"
#include "jobs/profile-job.h"
#include "protocol/field.h"
#include "protocol/profile/catalog.h"
#include "protocol/profile/generic.h"
#include "protocol/vocabulary/typed.h"
#include "site/display/write-order.h"

/* Reading */

typedef struct {
    GStrv names;
    MlnReadFlags flags;
    MlnValues *values;
} Reading;

static void
free_reading(gpointer data)
{
    g_strfreev(((Reading *)data)->names);
    mln_values_free(((Reading *)data)->values);
    g_free(data);
}

/* A name can turn out misspelt only once the profile is detected. */
static void
check_read_step(MlnJobItem *item, gpointer data)
{
    gpointer display = mln_job_item_get_display(item);
    GError *error = NULL;

    for (char **name = ((const Reading *)data)->names; *name != NULL && error == NULL; name++)
        mln_settings_check_name(&(GPtrArray){&display, 1}, *name, &error);
    mln_job_item_complete(item, error);
}

static void
read_step(MlnJobItem *item, gpointer data)
{
    const Reading *reading = data;
    gpointer display = mln_job_item_get_display(item);
    g_autoptr(GPtrArray) known = g_ptr_array_new();

    if (reading->names == NULL || (reading->flags & MLN_READ_LENIENT) != 0) {
        mln_job_item_read(item, (const char *const *)reading->names, reading->flags, NULL);
        return;
    }
    for (char **name = reading->names; *name != NULL; name++) {
        if (mln_settings_check_name(&(GPtrArray){&display, 1}, *name, NULL))
            g_ptr_array_add(known, *name);
    }

    const gboolean all_known = known->len == g_strv_length(reading->names);

    g_ptr_array_add(known, NULL);
    mln_job_item_read(item, (const char *const *)known->pdata, reading->flags,
                      all_known ? NULL : check_read_step);
}

static const MlnValues *
get_read_values(MlnJobItem *item, gpointer data)
{
    return ((const Reading *)data)->values;
}

MlnJob *
mln_read_job_new(const GPtrArray *displays, const char *const *names, MlnReadFlags flags)
{
    Reading *reading = g_new(Reading, 1);

    *reading = (Reading){g_strdupv((GStrv)names), flags, mln_values_new()};

    MlnJob *job = mln_profile_job_new(MLN_JOB_READS, _("Reading settings"), displays, read_step,
                                      reading, free_reading);

    for (guint i = 0; names != NULL && names[i] != NULL; i++)
        mln_values_set(reading->values, names[i], "");
    mln_job_set_values_func(job, get_read_values);
    return job;
}

/* Writing */

typedef struct {
    MlnValues *typed, *steps;
    GHashTable *spelt; /* MlnProfile -> MlnValues: `typed` in the canonical spelling */
    GHashTable *sums;  /* MlnJobItem -> MlnValues: where its steps lead */
} Writing;

static void
free_writing(gpointer data)
{
    Writing *writing = data;

    mln_values_free(writing->typed);
    mln_values_free(writing->steps);
    g_hash_table_unref(writing->spelt);
    g_hash_table_unref(writing->sums);
    g_free(writing);
}

/* Before detection only power matters, and that is spelt alike in every family. */
static const MlnValues *
get_write_values(MlnJobItem *item, gpointer data)
{
    const Writing *writing = data;
    const MlnProfile *own = mln_display_get_profile(mln_job_item_get_display(item));
    const MlnProfile *profile = own != NULL ? own : mln_profile_get_generic(MLN_FRAMING_SICP_GROUP);
    MlnValues *values = g_hash_table_lookup(writing->spelt, profile);

    if (values == NULL) {
        values = mln_typed_respell(profile, writing->typed);
        for (guint i = 0; i < mln_values_get_size(writing->steps); i++)
            mln_values_set(values, mln_values_get_name_at(writing->steps, i), "");
        g_hash_table_insert(writing->spelt, (gpointer)profile, values);
    }
    return values;
}

static gboolean
check_steps(MlnDisplay *display, const MlnValues *steps, GError **error)
{
    for (guint i = 0; i < mln_values_get_size(steps); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(display, mln_values_get_name_at(steps, i));
        int size = 0;

        if (setting == NULL)
            continue;
        if (!setting->writable)
            return mln_set_invalid_error(error, _("%s can only be read."), setting->name);
        if (!mln_typed_read_step(setting->field, mln_values_get_at(steps, i) + 1, &size, error))
            return FALSE;
        if (!setting->readable || mln_display_is_broadcast(display))
            return mln_set_invalid_error(
                error, _("%s cannot be read here, so a step has no start. Give the value itself."),
                setting->name);
    }
    return TRUE;
}

/* A display that lacks one setting still has its other values checked. */
static gboolean
check_display(MlnDisplay *display, const Writing *writing, GError **error)
{
    g_autoptr(MlnValues) known = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(writing->typed); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(display, mln_values_get_name_at(writing->typed, i));
        const char *text = mln_values_get_at(writing->typed, i);

        if (setting == NULL)
            continue;

        g_autofree char *value = setting->writable && text[0] != '\0'
                                     ? mln_typed_read_value(setting->field, text, error)
                                     : g_strdup(text);

        if (value == NULL)
            return FALSE;
        mln_values_set(known, setting->name, value);
    }

    g_autoptr(MlnValues) checked = mln_display_check(display, known, error);

    return checked != NULL && check_steps(display, writing->steps, error);
}

static gboolean
check_names(const GPtrArray *displays, const MlnValues *values, GError **error)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        if (!mln_settings_check_name(displays, mln_values_get_name_at(values, i), error))
            return FALSE;
    }
    return TRUE;
}

/* The values, other than steps, that go before the steps' read or after it. */
static MlnValues *
dup_part(MlnJobItem *item, Writing *writing, gboolean early)
{
    const MlnProfile *profile = mln_job_item_get_profile(item);
    const MlnValues *values = get_write_values(item, writing);
    MlnValues *part = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const char *name = mln_values_get_name_at(values, i);
        const char *value = mln_values_get_at(values, i);
        const MlnStage stage = mln_stage_of(profile, mln_profile_find(profile, name), value);

        if (mln_values_get(writing->steps, name) == NULL && (stage <= MLN_STAGE_MODE) == early)
            mln_values_set(part, name, value);
    }
    return part;
}

static void
send_sums_step(MlnJobItem *item, gpointer data)
{
    Writing *writing = data;
    g_autoptr(MlnValues) values = dup_part(item, writing, FALSE);

    mln_values_merge(values, g_hash_table_lookup(writing->sums, item));
    mln_job_item_write(item, values, NULL);
}

static void
add_up_step(MlnJobItem *item, gpointer data)
{
    Writing *writing = data;
    MlnValues *held = mln_job_item_get_result(item)->values;
    g_autoptr(MlnValues) sums = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(writing->steps); i++) {
        const char *name = mln_values_get_name_at(writing->steps, i);
        const char *step = mln_values_get_at(writing->steps, i);
        const MlnField *field = mln_profile_find(mln_job_item_get_profile(item), name)->field;
        int start = 0;
        int size = 0;

        if (!mln_value_to_int(mln_values_get(held, name), &start)) {
            mln_job_item_complete(
                item, g_error_new(MLN_ERROR, MLN_ERROR_INVALID,
                                  _("%s is “%s”, so a step has no start. Give the value itself."),
                                  name, mln_values_get(held, name)));
            return;
        }
        mln_typed_read_step(field, step + 1, &size, NULL);

        const gint64 sum = (gint64)start + (step[0] == '-' ? -size : size);

        mln_values_set_int(sums, name, (int)CLAMP(sum, field->min, field->max));
        mln_values_set(held, name, NULL);
    }
    g_hash_table_insert(writing->sums, item, g_steal_pointer(&sums));
    send_sums_step(item, writing);
}

/* After a write that failed, the display may hold the start or the sum, so it is not read again. */
static void
read_starts_step(MlnJobItem *item, gpointer data)
{
    Writing *writing = data;
    g_auto(GStrv) names = mln_values_dup_names(writing->steps);
    MlnConnection *connection = mln_display_get_connection(mln_job_item_get_display(item));

    if (g_hash_table_contains(writing->sums, item)) {
        send_sums_step(item, writing);
        return;
    }
    /* Another program's step between the read and the write would be lost. */
    if (connection != NULL)
        mln_worker_keep_port(mln_connection_get_worker(connection));
    mln_job_item_read(item, (const char *const *)names, MLN_READ_DEFAULT, add_up_step);
}

static void
begin_steps(MlnJobItem *item, Writing *writing)
{
    const MlnValues *values = get_write_values(item, writing);
    GError *error = NULL;

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        if (mln_profile_require(mln_job_item_get_profile(item), mln_values_get_name_at(values, i),
                                &error) == NULL) {
            mln_job_item_complete(item, error);
            return;
        }
    }

    g_autoptr(MlnValues) early = dup_part(item, writing, TRUE);

    mln_job_item_write(item, early, read_starts_step);
}

static void
send_step(MlnJobItem *item, gpointer writing)
{
    mln_job_item_write(item, get_write_values(item, writing), NULL);
}

/* The checks are made again, for a display whose profile has just been detected. */
static void
write_step(MlnJobItem *item, gpointer data)
{
    Writing *writing = data;
    gpointer display = mln_job_item_get_display(item);
    const MlnValues *values = get_write_values(item, writing);
    GError *error = NULL;

    if (!check_names(&(GPtrArray){&display, 1}, values, &error) ||
        !check_display(display, writing, &error))
        mln_job_item_complete(item, error);
    else if (mln_values_get_size(writing->steps) > 0)
        begin_steps(item, writing);
    else if ((mln_job_get_write_flags(mln_job_item_get_job(item)) & MLN_WRITE_DRY_RUN) == 0 &&
             mln_reset_backup_is_needed(display, values))
        mln_job_item_back_up(item, send_step);
    else
        send_step(item, writing);
}

static char *
dup_write_title(const Writing *writing)
{
    if (mln_values_get_size(writing->typed) != 1 || mln_values_get_size(writing->steps) > 0)
        return g_strdup(_("Writing settings"));

    g_autofree char *name =
        mln_vocabulary_dup_message_name(mln_values_get_name_at(writing->typed, 0));

    /* Translators: %s is a setting or an action, such as “Brightness”. */
    return g_strdup_printf(_("Sending %s"), name);
}

static gboolean
check_one_address(const GPtrArray *displays, const MlnValues *values, GError **error)
{
    const GPtrArray *profiles = displays->len > 1 ? mln_catalog_get_all() : NULL;

    /* A display that is yet to be detected may turn out to have any profile. */
    for (guint i = 0; profiles != NULL && i < profiles->len; i++) {
        for (guint k = 0; k < mln_values_get_size(values); k++) {
            const MlnSetting *setting =
                mln_profile_find(profiles->pdata[i], mln_values_get_name_at(values, k));

            if (setting != NULL && (setting->command->flags & MLN_COMMAND_MOVES) != 0 &&
                mln_values_get_at(values, k)[0] != '\0')
                return mln_set_invalid_error(
                    error, _("Several displays cannot have one IP address. Choose one display."));
        }
    }
    return TRUE;
}

MlnJob *
mln_step_job_new(const GPtrArray *displays, const MlnValues *values, const MlnValues *steps,
                 GError **error)
{
    if (!check_names(displays, values, error) || !check_names(displays, steps, error))
        return NULL;

    Writing *writing = g_new(Writing, 1);

    *writing = (Writing){
        .typed = mln_values_copy(values),
        .steps = steps != NULL ? mln_values_copy(steps) : mln_values_new(),
        .spelt = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)mln_values_free),
        .sums = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)mln_values_free),
    };

    g_autofree char *title = dup_write_title(writing);
    g_autoptr(MlnJob) job = mln_job_set_batched(
        mln_profile_job_new(MLN_JOB_WRITES, title, displays, write_step, writing, free_writing));

    for (guint i = 0; i < displays->len; i++) {
        MlnDisplay *display = g_ptr_array_index(displays, i);

        if (mln_display_get_profile(display) != NULL && !check_display(display, writing, error)) {
            g_prefix_error(error, "%s: ", mln_display_get_name(display));
            return NULL;
        }
    }
    if (!check_one_address(displays, values, error))
        return NULL;
    mln_job_set_values_func(job, get_write_values);
    return g_steal_pointer(&job);
}

MlnJob *
mln_write_job_new(const GPtrArray *displays, const MlnValues *values, GError **error)
{
    return mln_step_job_new(displays, values, NULL, error);
}

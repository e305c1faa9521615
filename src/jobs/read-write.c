#include "jobs/read-write.h"

#include <glib/gi18n.h>

#include "jobs/backup/reset-backup.h"
#include "jobs/profile-job.h"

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

static void
read_step(MlnJobItem *item, gpointer data)
{
    const Reading *reading = data;

    mln_job_item_read(item, (const char *const *)reading->names, reading->flags, NULL);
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

static void
send_step(MlnJobItem *item, gpointer values)
{
    mln_job_item_write(item, values, NULL);
}

static void
write_step(MlnJobItem *item, gpointer values)
{
    if ((mln_job_get_write_flags(mln_job_item_get_job(item)) & MLN_WRITE_DRY_RUN) == 0 &&
        mln_reset_backup_is_needed(mln_job_item_get_display(item), values))
        mln_job_item_back_up(item, send_step);
    else
        send_step(item, values);
}

static char *
dup_write_title(const MlnValues *values)
{
    if (mln_values_get_size(values) != 1)
        return g_strdup(_("Writing settings"));

    g_autofree char *name = mln_vocabulary_dup_message_name(mln_values_get_name_at(values, 0));

    /* Translators: %s is a setting or an action, such as “Brightness”. */
    return g_strdup_printf(_("Sending %s"), name);
}

/* A display that lacks one setting still has its other values checked. */
static gboolean
check_display(MlnDisplay *display, const MlnValues *values, GError **error)
{
    g_autoptr(MlnValues) known = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        if (mln_display_find_setting(display, mln_values_get_name_at(values, i)) != NULL)
            mln_values_set(known, mln_values_get_name_at(values, i), mln_values_get_at(values, i));
    }

    g_autoptr(MlnValues) checked = mln_display_check(display, known, error);

    if (checked == NULL)
        g_prefix_error(error, "%s: ", mln_display_get_name(display));
    return checked != NULL;
}

gboolean
mln_settings_check_name(const GPtrArray *displays, const char *name, GError **error)
{
    if (mln_vocabulary_find(name) != NULL)
        return TRUE;
    for (guint i = 0; i < displays->len; i++) {
        MlnDisplay *display = g_ptr_array_index(displays, i);

        if (mln_display_get_profile(display) == NULL ||
            mln_display_find_setting(display, name) != NULL)
            return TRUE;
    }
    return displays->len == 0 ||
           mln_profile_require(mln_display_get_profile(g_ptr_array_index(displays, 0)), name,
                               error) != NULL;
}

static const MlnValues *
get_write_values(MlnJobItem *item, gpointer values)
{
    return values;
}

MlnJob *
mln_write_job_new(const GPtrArray *displays, const MlnValues *values, GError **error)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        if (!mln_settings_check_name(displays, mln_values_get_name_at(values, i), error))
            return NULL;
    }
    for (guint i = 0; i < displays->len; i++) {
        MlnDisplay *display = g_ptr_array_index(displays, i);

        if (mln_display_get_profile(display) != NULL && !check_display(display, values, error))
            return NULL;
    }

    g_autofree char *title = dup_write_title(values);
    MlnJob *job = mln_profile_job_new(MLN_JOB_WRITES, title, displays, write_step,
                                      mln_values_copy(values), (GDestroyNotify)mln_values_free);

    mln_job_set_values_func(job, get_write_values);
    return job;
}

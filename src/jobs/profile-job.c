#include "jobs/profile-job.h"

#include <glib/gi18n.h>

#define UNATTENDED_KEY "mln-unattended"

#include "base/error.h"
#include "jobs/backup/reset-backup.h"
#include "jobs/checked-write.h"
#include "jobs/detect/detect.h"
#include "jobs/detect/listeners.h"
#include "jobs/detect/profile-verify.h"
#include "jobs/standby-mode.h"

static gboolean
writes_settings(MlnJobItem *item)
{
    const MlnJobKind kind = mln_job_get_kind(mln_job_item_get_job(item));

    return kind != MLN_JOB_READS && kind != MLN_JOB_SENDS_RAW;
}

gboolean
mln_job_item_heeds_profile(MlnJobItem *item)
{
    return writes_settings(item) &&
           (mln_job_get_write_flags(mln_job_item_get_job(item)) & MLN_WRITE_DRY_RUN) == 0 &&
           !(mln_job_item_switches_on(item) &&
             mln_values_get_size(mln_job_item_get_values(item)) == 1);
}

gboolean
mln_job_item_may_check_profile(MlnJobItem *item)
{
    return mln_job_item_heeds_profile(item) &&
           mln_job_get_kind(mln_job_item_get_job(item)) != MLN_JOB_WRITES_AT_ONCE;
}

static gboolean
locks_or_destroys(MlnDisplay *display, const MlnValues *values)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(display, mln_values_get_name_at(values, i));

        if (setting != NULL && (setting->topic == MLN_TOPIC_LOCKS ||
                                (setting->command->flags & MLN_COMMAND_DESTRUCTIVE) != 0))
            return TRUE;
    }
    return FALSE;
}

gboolean
mln_job_item_needs_profile_check(MlnJobItem *item, const MlnValues *values)
{
    MlnDisplay *display = mln_job_item_get_display(item);

    return mln_job_item_may_check_profile(item) &&
           (mln_profile_check_is_worth_waiting(display) ||
            (mln_profile_check_is_old(display) && locks_or_destroys(display, values)));
}

char *
mln_job_item_dup_objection(MlnJobItem *item)
{
    return mln_job_item_heeds_profile(item) && !mln_job_is_forced(mln_job_item_get_job(item))
               ? mln_profile_check_dup_warning(mln_job_item_get_display(item))
               : NULL;
}

void
mln_profile_job_set_unattended(MlnJob *job)
{
    g_object_set_data(G_OBJECT(job), UNATTENDED_KEY, job);
}

static gboolean
can_be_forced(MlnJobItem *item)
{
    return !mln_vocabulary_messages_use_labels() &&
           g_object_get_data(G_OBJECT(mln_job_item_get_job(item)), UNATTENDED_KEY) == NULL;
}

static void prepare(MlnJobItem *item, gpointer data);

static gboolean
writes_more_than_power(MlnJobItem *item)
{
    const MlnValues *values = mln_job_item_get_values(item);

    return writes_settings(item) &&
           (mln_values_get_size(values) != 1 || mln_values_get(values, "power") == NULL);
}

static void
begin_unless_contradicted(MlnJobItem *item, gpointer data)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    g_autofree char *warning = mln_job_item_dup_objection(item);

    /* The user may have taken the profile away while it was being checked. */
    if (mln_display_get_profile(display) == NULL)
        prepare(item, data);
    else if (mln_display_get_misfit(display) != NULL && writes_more_than_power(item))
        mln_job_item_complete(
            item, g_error_new(MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                              _("%s Only its power is switched until you choose a profile for it."),
                              mln_display_get_misfit(display)));
    else if (warning == NULL)
        mln_job_item_begin_after_standby_check(item);
    else
        mln_job_item_complete(
            item,
            g_error_new(MLN_ERROR, MLN_ERROR_INVALID,
                        !can_be_forced(item)
                            ? _("%s Nothing was written. Edit the display to change its profile.")
                            : _("%s Nothing was written. Change the profile, or "
                                "agree to write anyway (--yes)."),
                        warning));
}

/* A check that an edit has outdated, or that another caller has cancelled, is made again. */
static void
on_checked(GObject *display, GAsyncResult *result, gpointer item)
{
    GError *error = NULL;

    if (mln_profile_check_finish(MLN_DISPLAY(display), result, &error))
        prepare(item, NULL);
    else
        mln_job_item_complete(item, error);
}

/* The write would meet the same silence, so a dead display is not waited for twice. */
static void
on_power_read(GObject *source, GAsyncResult *result, gpointer item)
{
    MlnDisplay *display = MLN_DISPLAY(source);
    g_autoptr(MlnDisplayResult) power = mln_display_finish(display, result, NULL);
    const gboolean silent = mln_error_is_silence(power->error);

    if (silent && mln_reset_backup_is_needed(display, mln_job_item_get_values(item)))
        mln_reset_backup_give_up(item, g_steal_pointer(&power->error));
    else if (silent && !mln_job_item_switches_on(item))
        mln_job_item_complete(item, g_steal_pointer(&power->error));
    else if (silent || mln_display_get_state(display) == MLN_STATE_STANDBY)
        begin_unless_contradicted(item, NULL);
    else
        mln_profile_check_async(display, mln_job_item_get_cancellable(item), on_checked, item);
}

static void
prepare(MlnJobItem *item, gpointer data)
{
    MlnDisplay *display = mln_job_item_get_display(item);

    if (mln_display_get_profile(display) == NULL)
        mln_job_item_detect(item, begin_unless_contradicted);
    else if (mln_job_item_needs_listeners(item))
        mln_job_item_begin_with_listeners(item);
    else if (mln_job_item_needs_profile_check(item, mln_job_item_get_values(item)))
        mln_display_read_async(display, (const char *const[]){"power", NULL}, MLN_READ_DEFAULT,
                               mln_job_get_priority(mln_job_item_get_job(item)),
                               mln_job_item_get_cancellable(item), on_power_read, item);
    else
        begin_unless_contradicted(item, data);
}

MlnJob *
mln_profile_job_new(MlnJobKind kind, const char *title, const GPtrArray *displays, MlnStep first,
                    gpointer job_data, GDestroyNotify destroy)
{
    MlnJob *job = mln_job_new(kind, title, displays, first, job_data, destroy);

    mln_job_set_prepare(job, prepare);
    mln_job_set_write_func(job, mln_job_item_write_checked);
    return job;
}

#include "jobs/preflight.h"

#include "jobs/backup/backup-origin.h"
#include "jobs/detect/profile-verify.h"
#include "jobs/profile-job.h"
#include "jobs/read-write.h"
#include "jobs/standby-mode.h"
#include "protocol/profile/catalog.h"

typedef struct {
    MlnConcernKind settled;
    guint n_checks; /* under way */
} Preflight;

typedef gboolean (*ItemTest)(MlnJobItem *item);

void
mln_concern_free(MlnConcern *self)
{
    g_ptr_array_unref(self->displays);
    g_free(self->origin);
    g_free(self);
}

void
mln_concern_accept(const MlnConcern *self)
{
    for (guint i = 0; i < self->displays->len; i++) {
        if (self->kind == MLN_CONCERN_WRONG_PROFILE)
            mln_profile_check_accept(self->displays->pdata[i]);
        else if (self->kind == MLN_CONCERN_POWER_OFF)
            mln_display_accept_power_off(self->displays->pdata[i]);
    }
}

/* Empty if that kind of concern is settled. */
static GPtrArray *
select_displays(GTask *task, MlnConcernKind kind, ItemTest test)
{
    MlnJob *job = g_task_get_source_object(task);
    const Preflight *preflight = g_task_get_task_data(task);
    GPtrArray *displays = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; (preflight->settled & kind) == 0 && i < mln_job_get_n_items(job); i++) {
        /* A retry leaves those that are done alone. */
        if (mln_job_item_get_state(mln_job_get_item(job, i)) != MLN_JOB_ITEM_DONE &&
            test(mln_job_get_item(job, i)))
            g_ptr_array_add(displays,
                            g_object_ref(mln_job_item_get_display(mln_job_get_item(job, i))));
    }
    return displays;
}

/* A display that is yet to be detected may turn out to have any profile. */
static const MlnSetting *
find_destructive(MlnJobItem *item)
{
    const MlnValues *values = mln_job_item_get_values(item);
    const MlnProfile *own = mln_display_get_profile(mln_job_item_get_display(item));
    const GPtrArray *profiles =
        own != NULL ? &(GPtrArray){(gpointer *)&own, 1} : mln_catalog_get_all();

    for (guint i = 0; i < profiles->len; i++) {
        for (guint k = 0; k < mln_values_get_size(values); k++) {
            const MlnSetting *setting =
                mln_profile_find(profiles->pdata[i], mln_values_get_name_at(values, k));

            if (setting != NULL && (setting->command->flags & MLN_COMMAND_DESTRUCTIVE) != 0)
                return setting;
        }
    }
    return NULL;
}

static gboolean
is_destroyed(MlnJobItem *item)
{
    return find_destructive(item) != NULL;
}

/* Ends the preflight if the test holds for any display. */
static gboolean
return_concern(GTask *task, MlnConcernKind kind, ItemTest test)
{
    MlnJob *job = g_task_get_source_object(task);
    g_autoptr(MlnConcern) concern = g_new(MlnConcern, 1);

    *concern = (MlnConcern){kind, select_displays(task, kind, test), NULL, NULL};
    if (concern->displays->len == 0)
        return FALSE;
    for (guint i = 0; kind == MLN_CONCERN_DESTRUCTIVE && concern->setting == NULL; i++)
        concern->setting = find_destructive(mln_job_get_item(job, i));
    if (kind == MLN_CONCERN_FOREIGN_BACKUP)
        concern->origin = mln_backup_origin_describe(job);
    g_task_return_pointer(task, g_steal_pointer(&concern), (GDestroyNotify)mln_concern_free);
    return TRUE;
}

static gboolean
can_tell_standby_mode(MlnJobItem *item)
{
    return mln_job_item_may_stay_off(item) &&
           !mln_display_is_broadcast(mln_job_item_get_display(item));
}

/* A display that has not told its standby mode is warned of. */
static void
on_standby_modes_read(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;

    if (!return_concern(task, MLN_CONCERN_POWER_OFF, mln_job_item_may_stay_off))
        g_task_return_pointer(task, NULL, NULL);
}

static gboolean
is_contradicted(MlnJobItem *item)
{
    return mln_job_item_heeds_profile(item) &&
           mln_profile_check_get_better_profile(mln_job_item_get_display(item)) != NULL;
}

static void
on_profile_checked(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    Preflight *preflight = g_task_get_task_data(task);

    if (--preflight->n_checks > 0 || g_task_return_error_if_cancelled(task) ||
        return_concern(task, MLN_CONCERN_WRONG_PROFILE, is_contradicted) ||
        return_concern(task, MLN_CONCERN_DESTRUCTIVE, is_destroyed))
        return;

    g_autoptr(GPtrArray) unsure =
        select_displays(task, MLN_CONCERN_POWER_OFF, can_tell_standby_mode);

    if (unsure->len == 0) {
        on_standby_modes_read(NULL, NULL, g_steal_pointer(&task));
        return;
    }

    g_autoptr(MlnJob) reading = mln_read_standby_modes_job_new(unsure);

    mln_job_set_priority(reading, mln_job_get_priority(g_task_get_source_object(task)));
    mln_job_run_async(reading, g_task_get_cancellable(task), on_standby_modes_read,
                      g_object_ref(task));
}

/* The others are not waited for here: the job checks each when its turn comes. */
static gboolean
can_be_checked(MlnJobItem *item)
{
    return mln_display_get_state(mln_job_item_get_display(item)) == MLN_STATE_ON &&
           mln_job_item_needs_profile_check(item, mln_job_item_get_values(item));
}

static void
check_profiles(GTask *task)
{
    Preflight *preflight = g_task_get_task_data(task);
    g_autoptr(GPtrArray) unchecked =
        select_displays(task, MLN_CONCERN_WRONG_PROFILE, can_be_checked);

    preflight->n_checks = unchecked->len + 1;
    for (guint i = 0; i < unchecked->len; i++)
        mln_profile_check_async(unchecked->pdata[i], g_task_get_cancellable(task),
                                on_profile_checked, g_object_ref(task));
    on_profile_checked(NULL, NULL, g_object_ref(task));
}

static gboolean
is_any(MlnJobItem *item)
{
    return TRUE;
}

static void
on_serials_read(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;

    if (g_task_return_error_if_cancelled(task))
        return;
    if (!mln_backup_origin_is_foreign(g_task_get_source_object(task)) ||
        !return_concern(task, MLN_CONCERN_FOREIGN_BACKUP, is_any))
        check_profiles(task);
}

void
mln_preflight_async(MlnJob *job, MlnConcernKind settled, GCancellable *cancellable,
                    GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(job, cancellable, callback, data);

    if (mln_job_get_kind(job) == MLN_JOB_READS || mln_job_is_forced(job) ||
        (mln_job_get_write_flags(job) & MLN_WRITE_DRY_RUN) != 0) {
        g_task_return_pointer(task, NULL, NULL);
        return;
    }

    Preflight *preflight = g_new(Preflight, 1);

    preflight->settled = settled;
    g_task_set_task_data(task, preflight, g_free);
    if ((settled & MLN_CONCERN_FOREIGN_BACKUP) != 0 || !mln_backup_origin_needs_serials(job)) {
        check_profiles(task);
        return;
    }

    g_autoptr(GPtrArray) displays = select_displays(task, MLN_CONCERN_FOREIGN_BACKUP, is_any);
    g_autoptr(MlnJob) reading =
        mln_read_job_new(displays, (const char *const[]){"serial", NULL}, MLN_READ_LENIENT);

    mln_job_run_async(reading, cancellable, on_serials_read, g_steal_pointer(&task));
}

gboolean
mln_preflight_finish(MlnJob *job, GAsyncResult *result, MlnConcern **concern, GError **error)
{
    const gboolean done = !g_task_had_error(G_TASK(result));

    *concern = g_task_propagate_pointer(G_TASK(result), error);
    return done;
}

#include "jobs/detect/profile-verify.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/detect/profile-probe.h"
#include "jobs/detect/profile-ranking.h"
#include "jobs/job-private.h"

#define VERDICT_KEY "mln-profile-verdict"
/* The tasks that wait for the check under way, in their order. */
#define WAITING_KEY "mln-profile-waiting"

typedef struct {
    char *subject; /* what it is a verdict on */
    const MlnProfile *better;
} Verdict;

typedef struct {
    MlnJobItem *item;
    MlnStep next;
} Guard;

static void
free_verdict(gpointer data)
{
    g_free(((Verdict *)data)->subject);
    g_free(data);
}

static char *
dup_subject(MlnDisplay *display)
{
    MlnConnection *connection = mln_display_get_connection(display);

    return g_strdup_printf("%s %u %s", mln_display_get_config(display)->profile,
                           mln_display_get_id(display),
                           connection != NULL ? mln_connection_get_address(connection) : "");
}

static const Verdict *
find_verdict(MlnDisplay *display)
{
    const Verdict *verdict = g_object_get_data(G_OBJECT(display), VERDICT_KEY);
    g_autofree char *subject = verdict != NULL ? dup_subject(display) : NULL;

    return verdict != NULL && g_str_equal(verdict->subject, subject) ? verdict : NULL;
}

static void
set_verdict(MlnDisplay *display, const MlnProfile *better)
{
    Verdict *verdict = g_new(Verdict, 1);

    *verdict = (Verdict){dup_subject(display), better};
    g_object_set_data_full(G_OBJECT(display), VERDICT_KEY, verdict, free_verdict);
}

void
mln_profile_check_accept(MlnDisplay *display)
{
    set_verdict(display, NULL);
}

const MlnProfile *
mln_profile_check_get_better_profile(MlnDisplay *display)
{
    const Verdict *verdict = find_verdict(display);

    return verdict != NULL ? verdict->better : NULL;
}

char *
mln_profile_check_dup_warning(MlnDisplay *display)
{
    const MlnProfile *better = mln_profile_check_get_better_profile(display);

    if (better == NULL)
        return NULL;
    return g_strdup_printf(_("The display's replies fit the profile %s, not %s. With the wrong "
                             "profile, a write may change another setting or lock the display."),
                           better->name, mln_display_get_profile(display)->name);
}

gboolean
mln_profile_check_is_due(MlnDisplay *display)
{
    const MlnProfile *profile = mln_display_get_profile(display);

    if (profile == NULL || mln_display_get_connection(display) == NULL ||
        mln_display_is_broadcast(display) || find_verdict(display) != NULL)
        return FALSE;

    /* A wrong framing shows as silence. */
    g_autoptr(GPtrArray) alike = mln_profile_ranking_dup_profiles(profile->framing);

    return alike->len > 1;
}

static void
on_interviewed(GObject *worker, GAsyncResult *result, gpointer data)
{
    MlnDisplay *display = data;
    g_autoptr(GPtrArray) waiting = g_object_steal_data(G_OBJECT(display), WAITING_KEY);
    g_autoptr(MlnDetection) detection = mln_profile_probe_finish(MLN_WORKER(worker), result, NULL);
    g_autofree char *subject = dup_subject(display);

    if (detection != NULL && detection->awake &&
        g_str_equal(subject, g_task_get_task_data(waiting->pdata[0])) &&
        find_verdict(display) == NULL)
        set_verdict(display, detection->profile);
    for (guint i = 0; i < waiting->len; i++)
        g_task_return_boolean(waiting->pdata[i], TRUE);
}

void
mln_profile_check_async(MlnDisplay *display, GCancellable *cancellable,
                        GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(display, cancellable, callback, data);
    GPtrArray *waiting = g_object_get_data(G_OBJECT(display), WAITING_KEY);

    if (waiting != NULL) {
        g_ptr_array_add(waiting, g_steal_pointer(&task));
        return;
    }
    if (!mln_profile_check_is_due(display)) {
        g_task_return_boolean(task, TRUE);
        return;
    }

    const MlnProfileProbe probe = {
        .id = mln_display_get_id(display),
        .framing = mln_display_get_profile(display)->framing,
        .chosen = mln_display_get_profile(display),
    };

    g_task_set_task_data(task, dup_subject(display), g_free);
    waiting = g_ptr_array_new_with_free_func(g_object_unref);
    g_ptr_array_add(waiting, g_steal_pointer(&task));
    g_object_set_data(G_OBJECT(display), WAITING_KEY, waiting);
    mln_profile_probe_async(mln_connection_get_worker(mln_display_get_connection(display)), &probe,
                            cancellable, on_interviewed, display);
}

static void
decide(MlnJobItem *item, MlnStep next)
{
    MlnJob *job = mln_job_item_get_job(item);
    g_autofree char *warning = mln_profile_check_dup_warning(mln_job_item_get_display(item));

    if (warning != NULL && mln_job_get_profile_use(job) == MLN_PROFILE_ENFORCED)
        mln_job_item_complete(
            item, g_error_new(MLN_ERROR, MLN_ERROR_INVALID,
                              _("%s Nothing was written. Change the profile, or add --yes "
                                "to write anyway."),
                              warning));
    else
        next(item, mln_job_get_data(job));
}

static void
on_checked(GObject *display, GAsyncResult *result, gpointer data)
{
    g_autofree Guard *guard = data;

    decide(guard->item, guard->next);
}

/* The write would meet the same silence, so a dead display is not waited for twice. */
static void
on_power_read(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree Guard *guard = data;
    MlnJobItem *item = guard->item;
    MlnDisplay *display = MLN_DISPLAY(source);
    g_autoptr(MlnDisplayResult) answer = mln_display_finish(display, result);
    const gboolean silent = mln_error_is_silence(answer->error);

    if (silent && !mln_job_switches_on(mln_job_item_get_job(item), item))
        mln_job_item_complete(item, g_steal_pointer(&answer->error));
    else if (silent || mln_display_get_state(display) == MLN_STATE_STANDBY)
        decide(item, guard->next);
    else
        mln_profile_check_async(display, mln_job_item_get_cancellable(item), on_checked,
                                g_steal_pointer(&guard));
}

void
mln_job_item_check_profile(MlnJobItem *item, MlnStep next)
{
    MlnJob *job = mln_job_item_get_job(item);
    MlnDisplay *display = mln_job_item_get_display(item);
    const gboolean only_on =
        mln_job_switches_on(job, item) && mln_values_get_size(mln_job_get_values(job, item)) == 1;

    if (only_on || !mln_profile_check_is_due(display)) {
        decide(item, next);
        return;
    }

    Guard *guard = g_new(Guard, 1);

    *guard = (Guard){item, next};
    mln_display_read_async(display, (const char *const[]){"power", NULL}, MLN_READ_DEFAULT,
                           mln_job_get_priority(job), mln_job_item_get_cancellable(item),
                           on_power_read, guard);
}

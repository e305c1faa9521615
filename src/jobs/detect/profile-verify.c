#include "jobs/detect/profile-verify.h"

#include <glib/gi18n.h>

#include "jobs/detect/profile-probe.h"
#include "jobs/detect/profile-ranking.h"
#include "protocol/profile/generic.h"
#include "site/display/checked-profile.h"

#define VERDICT_KEY "mln-profile-verdict"
/* The tasks that wait for the check under way, in their order. */
#define WAITING_KEY "mln-profile-waiting"

typedef struct {
    char *subject; /* what it is a verdict on */
    const MlnProfile *better;
    char *doubt;      /* why the profile does not fit, where no other does either; or NULL */
    gboolean in_vain; /* the display told nothing */
    gint64 at;
} Verdict;

static void
free_verdict(gpointer data)
{
    g_free(((Verdict *)data)->subject);
    g_free(((Verdict *)data)->doubt);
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

static Verdict *
set_verdict(MlnDisplay *display, const MlnProfile *better, gboolean in_vain)
{
    Verdict *verdict = g_new(Verdict, 1);

    *verdict = (Verdict){dup_subject(display), better, NULL, in_vain, g_get_monotonic_time()};
    g_object_set_data_full(G_OBJECT(display), VERDICT_KEY, verdict, free_verdict);
    return verdict;
}

void
mln_profile_check_accept(MlnDisplay *display)
{
    set_verdict(display, NULL, FALSE);
}

void
mln_profile_check_note_fit(MlnDisplay *display)
{
    g_object_set_data(G_OBJECT(display), VERDICT_KEY, NULL);
    mln_display_note_profile_fits(display);
}

void
mln_profile_check_switch(MlnDisplay *display)
{
    const MlnProfile *better = mln_profile_check_get_better_profile(display);
    MlnDisplayConfig config = *mln_display_get_config(display);

    if (better == NULL)
        return;
    config.profile = better->name;
    if (mln_profile_for_stride(better, config.stride, NULL) == NULL)
        config.stride = 0;
    mln_display_configure(display, &config, NULL);
    mln_profile_check_note_fit(display);
}

gboolean
mln_profile_check_was_in_vain(MlnDisplay *display)
{
    const Verdict *verdict = find_verdict(display);

    return verdict != NULL && verdict->in_vain;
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

char *
mln_profile_check_dup_doubt(MlnDisplay *display)
{
    const Verdict *verdict = find_verdict(display);

    if (verdict == NULL || verdict->doubt == NULL)
        return NULL;
    return g_strdup_printf(_("The display's replies fit neither its profile nor any other, so a "
                             "value may be read from, or written to, another setting. %s"),
                           verdict->doubt);
}

gboolean
mln_profile_check_is_due(MlnDisplay *display)
{
    const MlnProfile *profile = mln_display_get_profile(display);

    return profile != NULL && !mln_profile_is_generic(profile) &&
           mln_display_get_connection(display) != NULL && !mln_display_is_broadcast(display) &&
           mln_display_get_checked_profile(display) == NULL &&
           (find_verdict(display) == NULL || mln_profile_check_was_in_vain(display));
}

gboolean
mln_profile_check_is_worth_waiting(MlnDisplay *display)
{
    if (!mln_profile_check_is_due(display) || mln_profile_check_was_in_vain(display))
        return FALSE;
    if (mln_display_can_remember_check(display))
        return TRUE;

    /* A wrong framing shows as silence. */
    g_autoptr(GPtrArray) alike =
        mln_profile_ranking_dup_profiles(mln_display_get_profile(display)->framing);

    return alike->len > 1;
}

gboolean
mln_profile_check_is_old(MlnDisplay *display)
{
    const MlnCheckedProfile *checked = mln_display_get_checked_profile(display);
    const Verdict *verdict = find_verdict(display);
    const gint64 since = g_get_monotonic_time() - MLN_CHECK_FRESH;

    return checked != NULL && (checked->checked_at == 0 || checked->checked_at < since) &&
           (verdict == NULL || (verdict->in_vain && verdict->at < since));
}

static gboolean
can_tell_more(MlnDisplay *display)
{
    return mln_profile_check_is_due(display) || mln_profile_check_is_old(display);
}

static void
take_detection(MlnDisplay *display, const MlnDetection *detection)
{
    if (detection == NULL || !detection->awake) {
        set_verdict(display, NULL, TRUE);
    } else if (detection->profile == NULL && detection->reasons == NULL) {
        mln_profile_check_note_fit(display);
    } else {
        set_verdict(display, detection->profile, FALSE)->doubt = g_strdup(detection->reasons);
        mln_display_drop_checked_profile(display);
    }
}

static void
on_probed(GObject *worker, GAsyncResult *result, gpointer data)
{
    MlnDisplay *display = data;
    g_autoptr(GPtrArray) waiting = g_object_steal_data(G_OBJECT(display), WAITING_KEY);
    g_autoptr(MlnDetection) detection = mln_profile_probe_finish(MLN_WORKER(worker), result, NULL);
    g_autofree char *subject = dup_subject(display);
    const gboolean told = detection != NULL && detection->awake;

    if (g_str_equal(subject, g_task_get_task_data(waiting->pdata[0])) &&
        !g_cancellable_is_cancelled(g_task_get_cancellable(waiting->pdata[0])) &&
        can_tell_more(display))
        take_detection(display, detection);
    /* A doubt is shown with the display's state. */
    if (told && detection->reasons != NULL)
        g_object_notify(G_OBJECT(display), "state");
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
    if (!can_tell_more(display)) {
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
                            cancellable, on_probed, display);
}

gboolean
mln_profile_check_finish(MlnDisplay *display, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

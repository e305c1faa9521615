#include "jobs/standby-mode.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/profile-job.h"
#include "site/display/display-edition.h"

#define POWER_OFF_ACCEPTED_KEY "mln-power-off-accepted"
#define WARN_KEY "mln-power-off-warn"

/* Never NULL. At another address there may be another display, of which the user has not heard. */
static gpointer
get_epoch_mark(MlnDisplay *display)
{
    return GUINT_TO_POINTER(mln_display_get_epoch(display) + 1);
}

static gboolean
has_value(const MlnValues *values, const char *name, const char *value)
{
    return mln_values_get(values, name) != NULL &&
           g_ascii_strcasecmp(mln_values_get(values, name), value) == 0;
}

/* One that is off or silent already has nothing to lose. */
gboolean
mln_job_item_may_stay_off(MlnJobItem *item)
{
    const MlnValues *values = mln_job_item_get_values(item);
    MlnDisplay *display = mln_job_item_get_display(item);
    const gboolean switches_off = has_value(values, "power", "off") ||
                                  has_value(values, "remote-key", "power") ||
                                  has_value(values, "remote-key", "power-off");

    if (!switches_off ||
        g_object_get_data(G_OBJECT(display), POWER_OFF_ACCEPTED_KEY) == get_epoch_mark(display) ||
        mln_display_get_state(display) == MLN_STATE_STANDBY ||
        mln_display_get_state_problem(display) != NULL)
        return FALSE;

    g_autofree char *warning = mln_display_dup_power_off_warning(display);

    return warning != NULL;
}

void
mln_display_accept_power_off(MlnDisplay *display)
{
    g_object_set_data(G_OBJECT(display), POWER_OFF_ACCEPTED_KEY, get_epoch_mark(display));
}

/* The caller frees the array alone. */
static const char **
list_modes(const MlnProfile *profile)
{
    const GArray *safe = profile->stay_awake;
    const char **names = g_new0(const char *, safe->len + 1);

    for (guint i = 0; i < safe->len; i++)
        names[i] = g_array_index(safe, MlnCondition, i).name;
    return names;
}

static void
read_step(MlnJobItem *item, gpointer data)
{
    g_autofree const char **names = list_modes(mln_job_item_get_profile(item));

    mln_job_item_read(item, names, MLN_READ_LENIENT, NULL);
}

void
mln_job_warn_of_power_off(MlnJob *job, MlnPowerOffFunc warn)
{
    g_object_set_data_full(G_OBJECT(job), WARN_KEY, g_memdup2(&warn, sizeof warn), g_free);
}

static void
warn_and_begin(MlnJobItem *item)
{
    GObject *job = G_OBJECT(mln_job_item_get_job(item));
    const MlnPowerOffFunc *warn = g_object_get_data(job, WARN_KEY);

    if (warn != NULL && mln_job_item_may_stay_off(item)) {
        (*warn)(mln_job_item_get_display(item));
        g_object_set_data(job, WARN_KEY, NULL);
    }
    mln_job_item_begin(item);
}

/* The write would meet the same silence, so a dead display is not waited for twice. */
static void
on_modes_read(GObject *source, GAsyncResult *result, gpointer item)
{
    MlnDisplay *display = MLN_DISPLAY(source);
    g_autoptr(MlnDisplayResult) modes = mln_display_finish(display, result, NULL);

    if (modes->error != NULL &&
        (!mln_error_is_silence(modes->error) || mln_display_get_state_problem(display) != NULL))
        mln_job_item_complete(item, g_steal_pointer(&modes->error));
    else
        warn_and_begin(item);
}

void
mln_job_item_begin_after_standby_check(MlnJobItem *item)
{
    MlnJob *job = mln_job_item_get_job(item);
    MlnDisplay *display = mln_job_item_get_display(item);

    if (g_object_get_data(G_OBJECT(job), WARN_KEY) == NULL || !mln_job_item_may_stay_off(item) ||
        mln_display_is_broadcast(display)) {
        warn_and_begin(item);
        return;
    }

    g_autofree const char **names = list_modes(mln_display_get_profile(display));

    mln_display_read_async(display, names, MLN_READ_LENIENT, mln_job_get_priority(job),
                           mln_job_item_get_cancellable(item), on_modes_read, item);
}

MlnJob *
mln_read_standby_modes_job_new(const GPtrArray *displays)
{
    return mln_profile_job_new(MLN_JOB_READS, _("Reading standby modes"), displays, read_step, NULL,
                               NULL);
}

/* NULL unless the display has a safe mode, and can be given it now. */
static const MlnCondition *
find_safe_mode(MlnDisplay *display)
{
    return mln_display_get_state(display) == MLN_STATE_ON ? mln_display_find_stay_awake(display)
                                                          : NULL;
}

static void
write_step(MlnJobItem *item, gpointer data)
{
    const MlnCondition *safe = find_safe_mode(mln_job_item_get_display(item));
    g_autoptr(MlnValues) values = mln_values_new();

    if (safe != NULL)
        mln_values_set(values, safe->name, safe->value);
    mln_job_item_write(item, values, NULL);
}

MlnJob *
mln_set_standby_modes_job_new(const GPtrArray *displays)
{
    g_autoptr(GPtrArray) able = g_ptr_array_new();

    for (guint i = 0; i < displays->len; i++) {
        if (find_safe_mode(displays->pdata[i]) != NULL)
            g_ptr_array_add(able, displays->pdata[i]);
    }
    return able->len > 0 ? mln_profile_job_new(MLN_JOB_WRITES, _("Setting the standby mode"), able,
                                               write_step, NULL, NULL)
                         : NULL;
}

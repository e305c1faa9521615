#include "jobs/standby-mode.h"

#include <glib/gi18n.h>

#include "jobs/profile-job.h"
#include "site/display/display-edition.h"

static void
read_step(MlnJobItem *item, gpointer data)
{
    const GArray *safe = mln_job_item_get_profile(item)->stay_awake;
    g_autofree const char **names = g_new0(const char *, safe->len + 1);

    for (guint i = 0; i < safe->len; i++)
        names[i] = g_array_index(safe, MlnCondition, i).name;
    mln_job_item_read(item, names, MLN_READ_LENIENT, NULL);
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

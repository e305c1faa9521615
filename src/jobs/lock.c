#include "jobs/lock.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/job-batch.h"
#include "jobs/profile-job.h"

const char *const mln_lock_names[] = {"remote-lock", "keypad-lock", NULL};

static void
write_step(MlnJobItem *item, gpointer wanted)
{
    g_autoptr(MlnValues) values = mln_values_new();

    for (const char *const *name = mln_lock_names; *name != NULL; name++) {
        if (mln_display_find_setting(mln_job_item_get_display(item), *name) != NULL)
            mln_values_set(values, *name, mln_values_get(wanted, *name));
    }
    if (mln_values_get_size(values) > 0)
        mln_job_item_write(item, values, NULL);
    else
        mln_job_item_complete(
            item, g_error_new(
                      MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                      _("The display has no remote or keypad lock. Leave it out of the choice.")));
}

static const MlnValues *
get_values(MlnJobItem *item, gpointer wanted)
{
    return wanted;
}

MlnJob *
mln_lock_job_new(const GPtrArray *displays, gboolean locked)
{
    MlnValues *wanted = mln_values_new();

    for (const char *const *name = mln_lock_names; *name != NULL; name++)
        mln_values_set(wanted, *name, locked ? "locked" : "unlocked");

    MlnJob *job = mln_job_set_batched(
        mln_profile_job_new(MLN_JOB_WRITES, locked ? _("Locking") : _("Unlocking"), displays,
                            write_step, wanted, (GDestroyNotify)mln_values_free));

    mln_job_set_values_func(job, get_values);
    return job;
}

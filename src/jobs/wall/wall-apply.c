#include "jobs/wall/wall-apply.h"

#include <glib/gi18n.h>

#include "jobs/profile-job.h"
#include "jobs/read-write.h"
#include "site/wall-plan.h"

static void
apply_step(MlnJobItem *item, gpointer data)
{
    const GPtrArray *plans = data;
    const MlnValues *plan = g_ptr_array_index(plans, mln_job_item_get_index(item));
    GError *error = NULL;

    /* A display may have been detected only now. */
    if (mln_wall_check_display(mln_job_item_get_display(item),
                               mln_values_get_int(plan, "wall-columns", 0),
                               mln_values_get_int(plan, "wall-rows", 0), &error))
        mln_job_item_write(item, plan, NULL);
    else
        mln_job_item_complete(item, error);
}

MlnJob *
mln_apply_wall_job_new(MlnWall *wall, GError **error)
{
    if (!mln_wall_check(wall, error))
        return NULL;

    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);
    GPtrArray *plans = g_ptr_array_new_with_free_func((GDestroyNotify)mln_values_free);

    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        if (mln_wall_get_tile(wall, i) != NULL)
            g_ptr_array_add(plans, mln_wall_plan_tile(wall, i));
    }
    /* A check of the profiles would cost more frames than the wall itself. */
    return mln_profile_job_new(MLN_JOB_WRITES_AT_ONCE, _("Applying the wall"), displays, apply_step,
                               plans, (GDestroyNotify)g_ptr_array_unref);
}

MlnJob *
mln_untile_job_new(const GPtrArray *displays, GError **error)
{
    g_autoptr(MlnValues) values = mln_values_new_with("tiling", "off", NULL);

    return mln_write_job_new(displays, values, error);
}

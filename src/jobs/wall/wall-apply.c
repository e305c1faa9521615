#include "jobs/wall/wall-apply.h"

#include <glib/gi18n.h>

#include "jobs/job-batch.h"
#include "jobs/profile-job.h"
#include "jobs/read-write.h"
#include "protocol/vocabulary/typed.h"
#include "site/wall-plan.h"

static const MlnValues *
get_plan(MlnJobItem *item, gpointer plans)
{
    return g_ptr_array_index((const GPtrArray *)plans, mln_job_item_get_index(item));
}

/* A display may have been detected only now, so what its profile must take is checked again. */
static void
apply_step(MlnJobItem *item, gpointer plans)
{
    const MlnProfile *profile = mln_job_item_get_profile(item);
    g_autoptr(MlnValues) plan = mln_typed_respell(profile, get_plan(item, plans));
    const guint columns = mln_values_get_int(plan, "wall-columns", 0);
    GError *error = NULL;

    if (columns > 0)
        mln_wall_check_display(mln_job_item_get_display(item), columns,
                               mln_values_get_int(plan, "wall-rows", 0), &error);
    else if (profile->stride.stride == 0)
        mln_values_set(plan, "tiling", NULL);

    if (error == NULL && mln_values_get_size(plan) > 0)
        mln_job_item_write(item, plan, NULL);
    else
        mln_job_item_complete(item, error);
}

MlnJob *
mln_apply_layout_job_new(MlnWall *wall, const MlnWallLayout *layout, GError **error)
{
    if (!mln_wall_check(wall, layout, error))
        return NULL;

    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);
    GPtrArray *plans = g_ptr_array_new_with_free_func((GDestroyNotify)mln_values_free);
    g_autofree char *title = layout != NULL
                                 ? g_strdup_printf(_("Applying the layout “%s”"), layout->name)
                                 : g_strdup(_("Applying the wall"));

    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        if (mln_wall_get_tile(wall, i) != NULL)
            g_ptr_array_add(plans, mln_wall_plan_tile(wall, layout, i));
    }
    /* A check of the profiles would cost more frames than the tiling itself. But a source's code
     * means another input in another profile, and no read-back would tell. */
    return mln_job_set_batched(mln_profile_job_new(
        layout != NULL && mln_wall_layout_has_sources(layout) ? MLN_JOB_WRITES
                                                              : MLN_JOB_WRITES_AT_ONCE,
        title, displays, apply_step, plans, (GDestroyNotify)g_ptr_array_unref));
}

MlnJob *
mln_apply_wall_job_new(MlnWall *wall, GError **error)
{
    return mln_apply_layout_job_new(wall, NULL, error);
}

MlnJob *
mln_untile_job_new(const GPtrArray *displays, GError **error)
{
    g_autoptr(MlnValues) values = mln_values_new_with("tiling", "off", NULL);

    return mln_write_job_new(displays, values, error);
}

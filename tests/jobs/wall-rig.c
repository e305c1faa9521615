#include "wall-rig.h"

WallRig *
wall_rig_new(guint columns, guint rows, const char *keys)
{
    WallRig *self = g_new(WallRig, 1);

    self->sim = test_sim_new("{'connections': [{'displays': [{'name': 'T', 'count': %u, %s}]}]}",
                             columns * rows, keys);
    self->store = mln_store_open(test_sim_get_site_path(self->sim), MLN_STORE_DEFAULT, NULL);
    self->displays = mln_site_select_all(mln_store_get_site(self->store));
    self->wall = mln_site_add_wall(mln_store_get_site(self->store), "W", columns, rows, NULL);
    mln_wall_set_tiles(self->wall, (MlnDisplay **)self->displays->pdata);
    return self;
}

void
wall_rig_free(WallRig *self)
{
    g_ptr_array_unref(self->displays);
    g_object_unref(self->store);
    test_sim_free(self->sim);
    g_free(self);
}

guint
wall_rig_run(MlnJob *job)
{
    g_autoptr(GAsyncResult) result = NULL;

    mln_job_run_async(job, NULL, test_store_result, &result);
    mln_job_run_finish(job, test_wait_result(&result), NULL);
    return mln_job_get_n_failed(job);
}

void
wall_rig_do(MlnJob *job)
{
    wall_rig_run(job);
    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        g_assert_no_error(mln_job_item_get_result(mln_job_get_item(job, i))->error);
    g_object_unref(job);
}

void
wall_rig_check(WallRig *self, const char *setting, const char *expected)
{
    g_autoptr(GString) held = g_string_new(NULL);

    for (guint i = 0; i < self->displays->len; i++)
        g_string_append_printf(
            held, "%s%s", i > 0 ? " " : "",
            test_sim_get(self->sim, mln_display_get_name(self->displays->pdata[i]), setting));
    g_assert_cmpstr(held->str, ==, expected);
}

void
wall_rig_set(WallRig *self, const char *setting, const char *values)
{
    g_auto(GStrv) each = g_strsplit(values, " ", 0);

    g_assert_cmpuint(g_strv_length(each), ==, self->displays->len);
    for (guint i = 0; each[i] != NULL; i++)
        test_sim_set(self->sim, mln_display_get_name(self->displays->pdata[i]), setting, each[i]);
}

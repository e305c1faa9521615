#include "jobs/detect/mac-job.h"

#include <glib/gi18n.h>

static void
read_step(MlnJobItem *item, gpointer data)
{
    mln_job_item_read(item, (const char *const[]){MLN_SETTING_MAC, NULL}, MLN_READ_LENIENT, NULL);
}

MlnJob *
mln_mac_job_new(const GPtrArray *displays)
{
    g_autoptr(GPtrArray) lacking = g_ptr_array_new();

    for (guint i = 0; i < displays->len; i++) {
        MlnDisplay *display = displays->pdata[i];
        const MlnState state = mln_display_get_state(display);

        if ((state == MLN_STATE_ON || state == MLN_STATE_UNKNOWN) &&
            !mln_display_is_broadcast(display) && mln_display_lacks_mac(display))
            g_ptr_array_add(lacking, display);
    }
    return lacking->len > 0 ? mln_job_new(MLN_JOB_READS, _("Reading MAC addresses"), lacking,
                                          read_step, NULL, NULL)
                            : NULL;
}

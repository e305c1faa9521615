#include "gui/jobs/early-profile-check.h"

#include "jobs/detect/profile-verify.h"

/* A larger selection is checked by its first write, so that looking at it costs no reads. */
#define SHOWN_CHECKS_MAX 16

static void
check_shown(MlnSelection *selection)
{
    const GPtrArray *displays = mln_selection_get_displays(selection);

    for (guint i = 0; displays->len <= SHOWN_CHECKS_MAX && i < displays->len; i++) {
        if (mln_display_get_state(displays->pdata[i]) == MLN_STATE_ON &&
            mln_profile_check_is_due(displays->pdata[i]))
            mln_profile_check_async(displays->pdata[i], NULL, NULL, NULL);
    }
}

static void
on_selection_changed(MlnWindow *window)
{
    MlnSelection *selection = mln_window_get_selection(window);

    g_signal_connect(selection, "state-changed", G_CALLBACK(check_shown), NULL);
    check_shown(selection);
}

void
mln_early_profile_check_install(MlnWindow *window)
{
    g_signal_connect(window, "notify::selection", G_CALLBACK(on_selection_changed), NULL);
}

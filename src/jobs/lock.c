#include "jobs/lock.h"

#include <glib/gi18n.h>

#include "protocol/error.h"

const char *const mln_lock_names[] = {"remote-lock", "keypad-lock", NULL};

static void
write_step(MlnOutcome *outcome, gpointer locked)
{
    g_autoptr(MlnValues) values = mln_values_new();

    for (const char *const *name = mln_lock_names; *name != NULL; name++) {
        if (mln_display_find_setting(mln_outcome_get_display(outcome), *name) != NULL)
            mln_values_set(values, *name, GPOINTER_TO_INT(locked) ? "locked" : "unlocked");
    }
    if (mln_values_get_size(values) > 0)
        mln_outcome_write(outcome, values, NULL);
    else
        mln_outcome_finish(outcome, g_error_new(MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                                                _("The display has no remote or keypad lock.")));
}

MlnJob *
mln_lock_job_new(const GPtrArray *displays, gboolean locked)
{
    return mln_job_new(locked ? _("Locking") : _("Unlocking"), displays, write_step,
                       GINT_TO_POINTER(locked), NULL);
}

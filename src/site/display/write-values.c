/* The values of a write that have not been dealt with yet, and how each comes off that list. */
#include "site/display/write-state.h"

static void
close_value(MlnDisplay *self, Write *write, const char *name, const GError *error,
            MlnConfirmation proof)
{
    mln_values_set(write->values, name, NULL);
    if (is_real(write) && is_current(self, write))
        mln_display_end_write(self, name, error, proof);
}

/* Takes the values of one command, or with NULL all that are left, off the list. */
void
mln_write_close_values(MlnDisplay *self, Write *write, const MlnCommand *command,
                       const GError *error, MlnConfirmation proof)
{
    for (guint i = mln_values_get_size(write->values); i-- > 0;) {
        const MlnSetting *setting =
            mln_profile_find(write->target.profile, mln_values_get_name_at(write->values, i));

        if (command == NULL || setting->command == command)
            close_value(self, write, setting->name, error, proof);
    }
}

/* Drops the values that a newer write has overtaken while this one waited. Returns whether the
 * command has any left. */
gboolean
mln_write_drop_overtaken(MlnDisplay *self, Write *write, const MlnCommand *command)
{
    gboolean any = FALSE;

    for (guint i = mln_values_get_size(write->values); i-- > 0;) {
        const MlnSetting *setting =
            mln_profile_find(write->target.profile, mln_values_get_name_at(write->values, i));
        const char *newest = mln_display_get_wanted(self, setting->name);

        if (setting->command != command)
            continue;
        if (is_real(write) && !setting->action &&
            g_strcmp0(newest, mln_values_get_at(write->values, i)) != 0) {
            write->answer->proof = MAX(write->answer->proof, MLN_CONFIRMATION_REPLACED);
            close_value(self, write, setting->name, NULL, MLN_CONFIRMATION_REPLACED);
        } else {
            any = TRUE;
        }
    }
    return any;
}

void
mln_write_take_held(Write *write, const MlnRequestResult *result)
{
    const gboolean told = is_real(write) && (result->written || result->error == NULL);

    for (guint i = 0; told && i < mln_values_get_size(result->held); i++) {
        const char *name = mln_values_get_name_at(result->held, i);

        if (mln_values_get(write->values, name) != NULL)
            mln_values_set(write->answer->values, name, mln_values_get_at(result->held, i));
    }
}

/* What is looked at before any write from the window. */
#include "gui/jobs/guarded-write.h"

#include <glib/gi18n.h>

#include "gui/jobs/confirm-power-off.h"
#include "gui/jobs/confirm-profile.h"
#include "gui/jobs/reset-backup-notice.h"

static const MlnSetting *
find_destructive(const MlnGuardedWrite *write, MlnDisplay *display)
{
    for (guint i = 0; i < mln_values_get_size(write->values); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(display, mln_values_get_name_at(write->values, i));

        if (setting != NULL && setting->command->flags & MLN_COMMAND_DESTRUCTIVE)
            return setting;
    }
    return NULL;
}

static const char *
describe_harm(MlnCommandFlags flags)
{
    if (flags & MLN_COMMAND_RESETS)
        return _("All settings go back to those of the factory. A backup is taken first.");
    if (flags & MLN_COMMAND_READDRESSES)
        return _("The monitor ID changes, so anything that uses the old one has to change too.");
    if (flags & MLN_COMMAND_CUTS_LINK)
        return _("Afterwards there may be no answer until someone goes to the display.");
    return _("This cannot be undone from here.");
}

static char *
dup_targets(const GPtrArray *displays)
{
    g_autofree char *names = mln_displays_dup_names(displays);

    for (guint i = 0; i < displays->len; i++) {
        if (mln_display_is_broadcast(displays->pdata[i]))
            return g_strdup_printf(_("This goes to %s, and so to every display that hears the "
                                     "broadcast."),
                                   names);
    }
    /* Translators: %s is one display's name, or a list of them. */
    return g_strdup_printf(_("This goes to %s."), names);
}

static void
confirm_destructive(MlnGuardedWrite *write)
{
    const MlnSetting *setting = NULL;
    g_autofree char *label = NULL;
    g_autofree char *heading = NULL;
    g_autofree char *targets = NULL;
    g_autofree char *body = NULL;

    for (guint i = 0; setting == NULL && i < write->displays->len; i++)
        setting = find_destructive(write, write->displays->pdata[i]);
    if (setting == NULL) {
        mln_guarded_write_proceed(write);
        return;
    }
    label = mln_vocabulary_dup_label(setting->name);
    /* Translators: %s is an action, such as "Factory reset". */
    heading = g_strdup_printf(_("%s?"), label);
    targets = dup_targets(write->displays);
    body = g_strconcat(targets, " ", describe_harm(setting->command->flags), NULL);
    mln_guarded_write_ask(write, heading, body, _("_Send"));
}

const MlnWriteCheck mln_write_checks[] = {
    mln_profile_warning_check, confirm_destructive, mln_power_off_check, mln_reset_check, NULL,
};

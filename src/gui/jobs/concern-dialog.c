#include "gui/jobs/concern-dialog.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "jobs/detect/profile-verify.h"
#include "jobs/standby-mode.h"
#include "protocol/profile/catalog.h"

static char *
describe_wrong_profile(const GPtrArray *displays)
{
    MlnDisplay *first = displays->pdata[0];
    const MlnProfile *better = mln_profile_check_get_better_profile(first);
    g_autofree char *names = mln_displays_dup_names(displays);
    g_autofree char *fact =
        displays->len == 1 && better != NULL
            ? g_strdup_printf(_("%s answers like “%s”, but its profile is “%s”."), names,
                              mln_catalog_get_title(better),
                              mln_catalog_get_title(mln_display_get_profile(first)))
            : g_strdup_printf(_("The replies of %s fit other profiles than theirs."), names);

    return g_strconcat(
        fact, "\n\n",
        _("With the wrong profile, a write may change another setting or lock the display."), NULL);
}

static const char *
describe_harm(const MlnSetting *setting)
{
    const MlnCommandFlags flags = setting->command->flags;

    if (flags & MLN_COMMAND_RESETS)
        return _("All settings go back to those of the factory. A backup is taken first.");
    if (flags & MLN_COMMAND_READDRESSES)
        return _("The monitor ID changes, so anything that uses the old one has to change too.");
    if (flags & MLN_COMMAND_MOVES && setting->field->type == MLN_FIELD_NONE)
        return _("The network chooses the display's new IP address, so the site cannot follow. "
                 "Afterwards, scan for the display and edit its connection.");
    if (flags & MLN_COMMAND_MOVES)
        return _(
            "The display's IP address changes. The site follows it to a static address; any other "
            "controller has to be changed too.");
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

char *
mln_displays_describe_power_off(const GPtrArray *displays)
{
    g_autofree char *names = mln_displays_dup_names(displays);
    GString *text = g_string_new(NULL);

    g_string_printf(text,
                    ngettext("%s may not come back on from here.",
                             "%s may not come back on from here.", displays->len),
                    names);
    for (guint i = 0; i < displays->len; i++) {
        g_autofree char *warning = mln_display_dup_power_off_warning(displays->pdata[i]);

        if (warning != NULL && strstr(text->str, warning) == NULL)
            g_string_append_printf(text, "\n\n%s", warning);
    }
    return g_string_free(text, FALSE);
}

/* Takes the body. */
static AdwMessageDialog *
new_dialog(MlnWindow *window, const char *heading, char *body, const char *verb)
{
    AdwMessageDialog *dialog = mln_message_new(GTK_WINDOW(window), heading, body, _("_Cancel"));

    adw_message_dialog_add_response(dialog, MLN_RESPONSE_GO_AHEAD, verb);
    adw_message_dialog_set_response_appearance(dialog, MLN_RESPONSE_GO_AHEAD,
                                               ADW_RESPONSE_DESTRUCTIVE);
    g_free(body);
    return dialog;
}

static AdwMessageDialog *
suggest(AdwMessageDialog *dialog, const char *response, const char *label)
{
    adw_message_dialog_add_response(dialog, response, label);
    adw_message_dialog_set_response_appearance(dialog, response, ADW_RESPONSE_SUGGESTED);
    return dialog;
}

AdwMessageDialog *
mln_concern_dialog_new(MlnWindow *window, const MlnConcern *concern)
{
    if (concern->kind == MLN_CONCERN_FOREIGN_BACKUP) {
        g_autofree char *targets = dup_targets(concern->displays);

        return new_dialog(window, _("Another Site's Backup?"),
                          g_strconcat(concern->origin, "\n\n", targets, NULL),
                          _("_Restore Anyway"));
    }
    if (concern->kind == MLN_CONCERN_WRONG_PROFILE)
        return suggest(new_dialog(window, _("Wrong Profile?"),
                                  describe_wrong_profile(concern->displays), _("_Write Anyway")),
                       MLN_RESPONSE_SWITCH_PROFILE, _("_Switch Profile"));
    if (concern->kind == MLN_CONCERN_POWER_OFF) {
        g_autoptr(MlnJob) remedy = mln_set_standby_modes_job_new(concern->displays);
        AdwMessageDialog *dialog =
            new_dialog(window, _("Switch Off?"), mln_displays_describe_power_off(concern->displays),
                       _("_Switch Off"));

        return remedy != NULL ? suggest(dialog, MLN_RESPONSE_SET_STANDBY_MODE,
                                        _("Set the _Mode, Then Switch Off"))
                              : dialog;
    }

    g_autofree char *label = mln_vocabulary_dup_label(concern->setting->name);
    /* Translators: %s is an action, such as "Factory reset". */
    g_autofree char *heading = g_strdup_printf(_("%s?"), label);
    g_autofree char *targets = dup_targets(concern->displays);

    return new_dialog(window, heading,
                      g_strconcat(targets, " ", describe_harm(concern->setting), NULL), _("_Send"));
}

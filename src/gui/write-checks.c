/* What is looked at before any write from the window. */
#include "gui/write.h"

#include <glib/gi18n.h>

#include "gui/profile-warning.h"
#include "gui/reset-check.h"
#include "jobs/settings.h"

#define WARNED_KEY "mln-warned-of-power-off"

static const MlnSetting *
find_destructive(const MlnWrite *write, MlnDisplay *display)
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
confirm_destructive(MlnWrite *write)
{
    const MlnSetting *setting = NULL;
    g_autofree char *label = NULL;
    g_autofree char *heading = NULL;
    g_autofree char *targets = NULL;
    g_autofree char *body = NULL;

    for (guint i = 0; setting == NULL && i < write->displays->len; i++)
        setting = find_destructive(write, write->displays->pdata[i]);
    if (setting == NULL) {
        mln_write_proceed(write);
        return;
    }
    label = mln_vocabulary_dup_label(setting->name);
    /* Translators: %s is an action, such as "Factory reset". */
    heading = g_strdup_printf(_("%s?"), label);
    targets = dup_targets(write->displays);
    body = g_strconcat(targets, " ", describe_harm(setting->command->flags), NULL);
    mln_write_ask(write, heading, body, _("_Send"), NULL);
}

static gboolean
switches_off(const MlnValues *values)
{
    const char *key = mln_values_get(values, "remote-key");

    return g_strcmp0(mln_values_get(values, "power"), "off") == 0 || g_strcmp0(key, "power") == 0 ||
           g_strcmp0(key, "power-off") == 0;
}

static void
note_warned(const GPtrArray *displays)
{
    for (guint i = 0; i < displays->len; i++)
        g_object_set_data(displays->pdata[i], WARNED_KEY, GINT_TO_POINTER(TRUE));
}

/* NULL unless the write puts this display at a risk that the user has not yet heard of. */
static char *
dup_new_warning(const MlnWrite *write, MlnDisplay *display)
{
    if (!switches_off(mln_write_get_values(write, display)) ||
        g_object_get_data(G_OBJECT(display), WARNED_KEY) != NULL ||
        mln_display_get_state(display) == MLN_STATE_STANDBY)
        return NULL;
    return mln_display_dup_power_off_warning(display);
}

static void
on_surveyed(GObject *job, GAsyncResult *result, gpointer write)
{
    /* A display that has not told its standby settings is warned of. */
    mln_job_run_finish(MLN_JOB(job), result);
    mln_write_proceed(write);
}

static void
read_standby_settings(MlnWrite *write)
{
    g_autoptr(GPtrArray) unsure = g_ptr_array_new();
    g_autoptr(MlnJob) survey = NULL;

    for (guint i = 0; i < write->displays->len; i++) {
        MlnDisplay *display = write->displays->pdata[i];
        g_autofree char *warning = dup_new_warning(write, display);

        if (warning != NULL && mln_display_get_state(display) == MLN_STATE_ON)
            g_ptr_array_add(unsure, display);
    }
    if (unsure->len == 0) {
        mln_write_proceed(write);
        return;
    }
    survey = mln_standby_survey_job_new(unsure);
    mln_job_set_priority(survey, MLN_PRIORITY_USER);
    mln_job_run_async(survey, on_surveyed, write);
}

static void
warn_of_one_way_power_off(MlnWrite *write)
{
    g_autoptr(GPtrArray) at_risk = g_ptr_array_new();
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *names = NULL;
    g_autoptr(GString) body = NULL;

    for (guint i = 0; i < write->displays->len; i++) {
        MlnDisplay *display = write->displays->pdata[i];
        g_autofree char *warning = dup_new_warning(write, display);

        if (warning == NULL)
            continue;
        g_ptr_array_add(at_risk, display);
        if (!g_ptr_array_find_with_equal_func(warnings, warning, g_str_equal, NULL))
            g_ptr_array_add(warnings, g_steal_pointer(&warning));
    }
    if (at_risk->len == 0) {
        mln_write_proceed(write);
        return;
    }
    names = mln_displays_dup_names(at_risk);
    body = g_string_new(NULL);
    g_string_printf(body,
                    ngettext("%s may not come back on from here.",
                             "%s may not come back on from here.", at_risk->len),
                    names);
    for (guint i = 0; i < warnings->len; i++)
        g_string_append_printf(body, "\n\n%s", (const char *)warnings->pdata[i]);
    mln_write_ask(write, _("Switch Off?"), body->str, _("_Switch Off"), note_warned);
}

const MlnWriteCheck mln_write_checks[] = {
    mln_profile_warning_check, confirm_destructive, read_standby_settings,
    warn_of_one_way_power_off, mln_reset_check,     NULL,
};

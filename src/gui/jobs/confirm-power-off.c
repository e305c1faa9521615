#include "gui/jobs/confirm-power-off.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "jobs/read-write.h"

#define WARNED_KEY "mln-warned-of-power-off"

static gboolean
switches_off(const MlnValues *values)
{
    const char *key = mln_values_get(values, "remote-key");

    return g_strcmp0(mln_values_get(values, "power"), "off") == 0 || g_strcmp0(key, "power") == 0 ||
           g_strcmp0(key, "power-off") == 0;
}

/* NULL unless the write puts this display at a risk that the user has not yet heard of. */
static char *
dup_new_warning(const MlnGuardedWrite *write, MlnDisplay *display)
{
    if (!switches_off(mln_guarded_write_get_values(write, display)) ||
        g_object_get_data(G_OBJECT(display), WARNED_KEY) != NULL ||
        mln_display_get_state(display) == MLN_STATE_STANDBY)
        return NULL;
    return mln_display_dup_power_off_warning(display);
}

static GPtrArray *
list_at_risk(const MlnGuardedWrite *write)
{
    GPtrArray *displays = g_ptr_array_new();

    for (guint i = 0; i < write->displays->len; i++) {
        g_autofree char *warning = dup_new_warning(write, write->displays->pdata[i]);

        if (warning != NULL)
            g_ptr_array_add(displays, write->displays->pdata[i]);
    }
    return displays;
}

/* The standby mode that keeps its network on, if it has one and can be given it now. */
static const MlnCondition *
find_remedy(MlnDisplay *display)
{
    const MlnProfile *profile = mln_display_get_profile(display);

    if (profile == NULL || profile->stay_awake->len == 0 ||
        mln_display_get_state(display) != MLN_STATE_ON)
        return NULL;
    return &g_array_index(profile->stay_awake, MlnCondition, 0);
}

static void
switch_off_regardless(MlnGuardedWrite *write)
{
    g_autoptr(GPtrArray) at_risk = list_at_risk(write);

    for (guint i = 0; i < at_risk->len; i++)
        g_object_set_data(at_risk->pdata[i], WARNED_KEY, GINT_TO_POINTER(TRUE));
    mln_guarded_write_proceed(write);
}

static void
remedy_step(MlnJobItem *item, gpointer data)
{
    const MlnCondition *remedy = find_remedy(mln_job_item_get_display(item));
    g_autoptr(MlnValues) values = mln_values_new();

    if (remedy != NULL)
        mln_values_set(values, remedy->name, remedy->value);
    mln_job_item_write(item, values, NULL);
}

/* After a failure nothing is switched off, and the job bar says why. */
static void
on_remedied(GObject *job, GAsyncResult *result, gpointer write)
{
    if (mln_job_run_finish(MLN_JOB(job), result))
        switch_off_regardless(write);
    else
        mln_guarded_write_cancel(write);
}

static GPtrArray *
list_remediable(const MlnGuardedWrite *write)
{
    g_autoptr(GPtrArray) at_risk = list_at_risk(write);
    GPtrArray *displays = g_ptr_array_new();

    for (guint i = 0; i < at_risk->len; i++) {
        if (find_remedy(at_risk->pdata[i]) != NULL)
            g_ptr_array_add(displays, at_risk->pdata[i]);
    }
    return displays;
}

static void
set_remedies(MlnGuardedWrite *write)
{
    g_autoptr(GPtrArray) displays = list_remediable(write);
    g_autoptr(MlnJob) job =
        mln_job_new(_("Setting the standby mode"), displays, remedy_step, NULL, NULL);

    mln_job_set_priority(job, MLN_PRIORITY_USER);
    mln_job_run_async(job, on_remedied, write);
    mln_window_watch_job(write->window, job);
}

static void
on_response(AdwMessageDialog *dialog, const char *response, gpointer write)
{
    g_signal_handlers_disconnect_by_func(dialog, on_response, write);
    if (g_str_equal(response, "remedy"))
        set_remedies(write);
    else if (g_str_equal(response, "off"))
        switch_off_regardless(write);
    else
        mln_guarded_write_cancel(write);
}

static char *
describe_risk(const MlnGuardedWrite *write, const GPtrArray *at_risk)
{
    g_autofree char *names = mln_displays_dup_names(at_risk);
    GString *text = g_string_new(NULL);

    g_string_printf(text,
                    ngettext("%s may not come back on from here.",
                             "%s may not come back on from here.", at_risk->len),
                    names);
    for (guint i = 0; i < at_risk->len; i++) {
        g_autofree char *warning = dup_new_warning(write, at_risk->pdata[i]);

        if (strstr(text->str, warning) == NULL)
            g_string_append_printf(text, "\n\n%s", warning);
    }
    return g_string_free(text, FALSE);
}

static void
warn(MlnGuardedWrite *write)
{
    g_autoptr(GPtrArray) at_risk = list_at_risk(write);

    if (at_risk->len == 0) {
        mln_guarded_write_proceed(write);
        return;
    }

    g_autoptr(GPtrArray) remediable = list_remediable(write);
    g_autofree char *body = describe_risk(write, at_risk);
    AdwMessageDialog *dialog =
        mln_message_new(GTK_WINDOW(write->window), _("Switch Off?"), body, _("_Cancel"));

    adw_message_dialog_add_response(dialog, "off", _("_Switch Off"));
    adw_message_dialog_set_response_appearance(dialog, "off", ADW_RESPONSE_DESTRUCTIVE);
    if (remediable->len > 0) {
        adw_message_dialog_add_response(dialog, "remedy", _("Set the _Mode, Then Switch Off"));
        adw_message_dialog_set_response_appearance(dialog, "remedy", ADW_RESPONSE_SUGGESTED);
    }
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), write);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void
on_surveyed(GObject *job, GAsyncResult *result, gpointer write)
{
    /* A display that has not told its standby settings is warned of. */
    mln_job_run_finish(MLN_JOB(job), result);
    warn(write);
}

void
mln_power_off_check(MlnGuardedWrite *write)
{
    g_autoptr(GPtrArray) unsure = list_remediable(write);

    if (unsure->len == 0) {
        warn(write);
        return;
    }

    g_autoptr(MlnJob) survey = mln_read_standby_modes_job_new(unsure);

    mln_job_set_priority(survey, MLN_PRIORITY_USER);
    mln_job_run_async(survey, on_surveyed, write);
}

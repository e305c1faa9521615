#include "gui/jobs/confirm-profile.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "jobs/detect/profile-verify.h"
#include "protocol/profile/catalog.h"

/* A larger selection is checked by its first write, so that looking at it costs no reads. */
#define SHOWN_CHECKS_MAX 16
/* On a display: the profile whose check has told nothing, which writes do not wait for again. */
#define TRIED_KEY "mln-profile-tried"
/* On the window, while the question is open. */
#define ASKING_KEY "mln-profile-asking"

typedef struct {
    MlnGuardedWrite *write;
    guint n_waiting;
} Wait;

static gboolean
can_check(MlnDisplay *display)
{
    return mln_display_get_state(display) == MLN_STATE_ON && mln_profile_check_is_due(display);
}

static void
check_shown(MlnSelection *selection)
{
    const GPtrArray *displays = mln_selection_get_displays(selection);

    for (guint i = 0; displays->len <= SHOWN_CHECKS_MAX && i < displays->len; i++) {
        if (can_check(displays->pdata[i]))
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
mln_profile_warning_install(MlnWindow *window)
{
    g_signal_connect(window, "notify::selection", G_CALLBACK(on_selection_changed), NULL);
}

static GPtrArray *
dup_contradicted(const MlnGuardedWrite *write)
{
    GPtrArray *displays = g_ptr_array_new();

    for (guint i = 0; i < write->displays->len; i++) {
        if (mln_profile_check_get_better_profile(write->displays->pdata[i]) != NULL)
            g_ptr_array_add(displays, write->displays->pdata[i]);
    }
    return displays;
}

static void
switch_profile(MlnDisplay *display)
{
    const MlnProfile *better = mln_profile_check_get_better_profile(display);
    MlnDisplayConfig config = *mln_display_get_config(display);

    config.profile = better->name;
    if (mln_profile_for_stride(better, config.stride, NULL) == NULL)
        config.stride = 0;
    mln_display_configure(display, &config, NULL);
}

static void
on_response(AdwMessageDialog *dialog, const char *response, gpointer data)
{
    MlnGuardedWrite *write = data;
    g_autoptr(GPtrArray) displays = dup_contradicted(write);

    g_signal_handlers_disconnect_by_func(dialog, on_response, data);
    g_object_set_data(G_OBJECT(write->window), ASKING_KEY, NULL);
    if (g_str_equal(response, "close")) {
        mln_guarded_write_cancel(write);
        return;
    }
    for (guint i = 0; i < displays->len; i++) {
        if (g_str_equal(response, "switch"))
            switch_profile(displays->pdata[i]);
        mln_profile_check_accept(displays->pdata[i]);
    }
    mln_guarded_write_proceed(write);
}

static char *
dup_question(const GPtrArray *displays)
{
    MlnDisplay *first = displays->pdata[0];
    g_autofree char *names = mln_displays_dup_names(displays);
    g_autofree char *fact =
        displays->len == 1
            ? g_strdup_printf(_("%s answers like “%s”, but its profile is “%s”."), names,
                              mln_catalog_get_title(mln_profile_check_get_better_profile(first)),
                              mln_catalog_get_title(mln_display_get_profile(first)))
            : g_strdup_printf(_("The replies of %s fit other profiles than theirs."), names);

    return g_strconcat(
        fact, "\n\n",
        _("With the wrong profile, a write may change another setting or lock the display."), NULL);
}

static void
ask(MlnGuardedWrite *write)
{
    g_autoptr(GPtrArray) displays = dup_contradicted(write);

    if (displays->len == 0) {
        mln_guarded_write_proceed(write);
        return;
    }
    /* A drag is many writes, and one question. */
    if (g_object_get_data(G_OBJECT(write->window), ASKING_KEY) != NULL) {
        mln_guarded_write_cancel(write);
        return;
    }

    g_autofree char *body = dup_question(displays);
    AdwMessageDialog *dialog =
        mln_message_new(GTK_WINDOW(write->window), _("Wrong Profile?"), body, _("_Cancel"));

    adw_message_dialog_add_response(dialog, "write", _("_Write Anyway"));
    adw_message_dialog_add_response(dialog, "switch", _("_Switch Profile"));
    adw_message_dialog_set_response_appearance(dialog, "write", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "switch", ADW_RESPONSE_SUGGESTED);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), write);
    g_object_set_data(G_OBJECT(write->window), ASKING_KEY, dialog);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void
count_down(Wait *wait)
{
    if (--wait->n_waiting > 0)
        return;
    ask(wait->write);
    g_free(wait);
}

static void
on_checked(GObject *display, GAsyncResult *result, gpointer wait)
{
    g_object_set_data(display, TRIED_KEY, (gpointer)mln_display_get_profile(MLN_DISPLAY(display)));
    count_down(wait);
}

void
mln_profile_warning_check(MlnGuardedWrite *write)
{
    /* Other jobs, such as applying a wall, heed what is known and add no reads. */
    const gboolean reads =
        mln_values_get_size(write->values) > 0 || mln_job_has_values_func(write->job);

    if (mln_values_get_size(write->values) == 1 &&
        g_strcmp0(mln_values_get(write->values, "power"), "on") == 0) {
        mln_guarded_write_proceed(write);
        return;
    }

    Wait *wait = g_new(Wait, 1);

    *wait = (Wait){write, 1};
    for (guint i = 0; reads && i < write->displays->len; i++) {
        MlnDisplay *display = write->displays->pdata[i];

        if (can_check(display) &&
            g_object_get_data(G_OBJECT(display), TRIED_KEY) != mln_display_get_profile(display)) {
            wait->n_waiting++;
            mln_profile_check_async(display, NULL, on_checked, wait);
        }
    }
    count_down(wait);
}

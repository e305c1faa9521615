#include "gui/traffic/record-action.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/common/save-file.h"
#include "gui/jobs/job-runner.h"
#include "jobs/record/record.h"

#define PATH_KEY "mln-record-path"

static void
on_saved(MlnWindow *window, const char *path, gpointer job)
{
    const char *remark = mln_record_job_get_remark(job);

    if (remark != NULL)
        mln_alert(GTK_WINDOW(window), _("Recording Saved"), remark);
    else
        mln_window_toast(window, _("Recording saved, without serial numbers and addresses"));
}

static void
on_recorded(MlnWindow *window, MlnJob *job)
{
    if (mln_job_get_n_failed(job) > 0)
        return;

    const MlnFileSave save = {g_object_get_data(G_OBJECT(job), PATH_KEY), MLN_FILE_RECORDING,
                              _("Cannot Save the Recording"), on_saved, job};
    g_autoptr(GBytes) json = mln_record_job_format(job);

    mln_window_save_file(window, &save, json);
}

static MlnDisplay *
get_display(MlnWindow *window)
{
    MlnDisplay *display = mln_selection_get_only(mln_window_get_selection(window));

    return display != NULL && !mln_display_is_broadcast(display) ? display : NULL;
}

/* The site may have changed while the file was being chosen. */
static void
on_checked(MlnWindow *window, const char *path, gpointer object)
{
    if (get_display(window) == NULL)
        return;

    g_autoptr(MlnJob) job = mln_record_job_new(get_display(window));

    g_object_set_data_full(G_OBJECT(job), PATH_KEY, g_strdup(path), g_free);
    g_signal_connect_swapped(job, "completed", G_CALLBACK(on_recorded), window);
    mln_window_run_job(window, job);
}

static void
on_chosen(const char *path, gpointer window)
{
    const MlnFileSave save = {path, MLN_FILE_RECORDING, _("Cannot Save the Recording"), on_checked,
                              NULL};

    if (path != NULL)
        mln_window_check_file(window, &save);
}

/* The file is meant to be passed on, so its name tells the model and not the place. */
static void
on_save(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    MlnDisplay *display = get_display(window);
    const char *model = display != NULL ? mln_display_get_value(display, "model") : NULL;
    g_autofree char *name =
        mln_propose_file_name(model != NULL ? model : "", _("recording"), NULL, "json");
    const MlnFileRequest request = {_("Record the Display's Replies"), _("Recordings"), "json",
                                    name};

    mln_choose_file(window, &request, on_chosen, window);
}

static void
enable_for_selection(MlnWindow *window, GParamSpec *spec, GSimpleAction *action)
{
    g_simple_action_set_enabled(action, get_display(window) != NULL);
}

void
mln_record_action_install(MlnWindow *window)
{
    static const GActionEntry entries[] = {{.name = "save", .activate = on_save}};
    GActionMap *actions =
        mln_window_add_actions(window, "record", entries, G_N_ELEMENTS(entries), window);
    GAction *save = g_action_map_lookup_action(actions, "save");

    g_menu_append(mln_window_get_menu(window, MLN_MENU_SELECTION), _("Rec_ord Replies…"),
                  "record.save");
    g_signal_connect_object(window, "notify::selection", G_CALLBACK(enable_for_selection), save, 0);
    enable_for_selection(window, NULL, G_SIMPLE_ACTION(save));
}

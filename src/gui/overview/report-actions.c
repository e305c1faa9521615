#include "gui/overview/report-actions.h"

#include <glib/gi18n.h>

#include "gui/backups/backup-store.h"
#include "gui/common/dialogs.h"
#include "gui/common/save-file.h"
#include "gui/jobs/job-runner.h"
#include "gui/overview/details-form.h"
#include "jobs/report/report.h"

#define PATH_KEY "mln-report-path"
#define URI_KEY "mln-report-uri"

static void
open_report(GObject *toast, GtkWindow *window)
{
    gtk_show_uri(window, g_object_get_data(toast, URI_KEY), GDK_CURRENT_TIME);
}

static void
on_saved(MlnWindow *window, const char *path, gpointer object)
{
    AdwToast *toast = mln_window_toast_with_button(
        window, _("Report saved"),
        g_str_has_suffix(path, ".csv") ? _("_Open") : _("_Open to Print"));

    /* Reading a site takes long enough for the user to have walked away. */
    adw_toast_set_timeout(toast, 0);
    g_object_set_data_full(G_OBJECT(toast), URI_KEY, g_filename_to_uri(path, NULL, NULL), g_free);
    g_signal_connect(toast, "button-clicked", G_CALLBACK(open_report), window);
}

/* Tells the user if the name will not do. */
static gboolean
prepare_save(MlnWindow *window, const char *path, MlnFileDone done, MlnFileSave *save)
{
    g_autoptr(GError) error = NULL;

    *save = (MlnFileSave){.path = path, .failure = _("Cannot Save the Report"), .done = done};
    if (mln_report_find_kind(path, &save->kind, &error))
        return TRUE;
    mln_alert(GTK_WINDOW(window), save->failure, error->message);
    return FALSE;
}

static void
on_read(MlnWindow *window, MlnJob *job)
{
    MlnFileSave save;

    if (!prepare_save(window, g_object_get_data(G_OBJECT(job), PATH_KEY), on_saved, &save))
        return;

    g_autoptr(GBytes) report = mln_report_format(
        job, mln_window_get_site(window),
        mln_backup_store_get_latest(mln_window_get_backup_store(window)), save.kind);

    mln_window_save_file(window, &save, report);
}

static void
on_checked(MlnWindow *window, const char *path, gpointer object)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) all = mln_site_select_all(mln_window_get_site(window));
    g_autoptr(MlnJob) job = mln_report_job_new(all, &error);

    if (job == NULL) {
        mln_alert(GTK_WINDOW(window), _("Cannot Save the Report"), error->message);
        return;
    }
    g_object_set_data_full(G_OBJECT(job), PATH_KEY, g_strdup(path), g_free);
    g_signal_connect_swapped(job, "completed", G_CALLBACK(on_read), window);
    mln_window_run_job(window, job);
}

static void
on_chosen(const char *path, gpointer window)
{
    MlnFileSave save;

    if (path != NULL && prepare_save(window, path, on_checked, &save))
        mln_window_check_file(window, &save);
}

static void
on_save(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    const char *suffix = g_variant_get_string(parameter, NULL);
    g_autofree char *name = mln_propose_file_name(mln_site_get_name(mln_window_get_site(window)),
                                                  _("report"), NULL, suffix);
    const MlnFileRequest request = {_("Save the Hand-Over Report"),
                                    g_str_equal(suffix, "csv") ? _("Spreadsheets") : _("Web Pages"),
                                    suffix, name};

    mln_choose_file(window, &request, on_chosen, window);
}

static void
on_details(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    mln_details_form_present(window);
}

void
mln_report_actions_install(MlnWindow *window)
{
    static const GActionEntry actions[] = {
        {.name = "save", .activate = on_save, .parameter_type = "s"},
        {.name = "details", .activate = on_details},
    };
    GMenu *menu = mln_window_get_menu(window, MLN_MENU_SITE);

    mln_window_add_actions(window, "report", actions, G_N_ELEMENTS(actions), window);
    g_menu_append(menu, _("Pro_ject Details…"), "report.details");
    g_menu_append(menu, _("_Hand-Over Report…"), "report.save::html");
    g_menu_append(menu, _("Hand-Over Report as _CSV…"), "report.save::csv");
}

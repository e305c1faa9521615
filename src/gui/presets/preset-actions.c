#include "gui/presets/preset-actions.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/common/form-dialog.h"
#include "gui/jobs/job-runner.h"
#include "gui/presets/preset-bar.h"
#include "gui/presets/preset-form.h"
#include "gui/site/edit-actions.h"
#include "jobs/preset/preset-jobs.h"
#include "site/timers/timer.h"

#define NAME_KEY "mln-preset-name"

typedef struct {
    MlnWindow *window;
    char *name;
} Update;

/* NULL, with a toast, if another program has just removed it. */
static MlnPreset *
find(MlnWindow *window, const char *name)
{
    g_autoptr(GError) error = NULL;
    MlnPreset *preset = mln_site_require_preset(mln_window_get_site(window), name, &error);

    if (preset == NULL)
        mln_window_toast_error(window, NULL, error);
    return preset;
}

static void
on_recall(GSimpleAction *action, GVariant *name, gpointer window)
{
    MlnPreset *preset = find(window, g_variant_get_string(name, NULL));
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnJob) job =
        preset ? mln_recall_job_new(mln_window_get_site(window), preset, NULL, &error) : NULL;

    if (job != NULL)
        mln_window_run_job(window, job);
    else if (error != NULL)
        mln_alert(window, _("Cannot Recall the Preset"), error->message);
}

static void
on_new(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    mln_preset_form_present(window);
}

static void
on_update_answered(gboolean agreed, gpointer data)
{
    g_autofree Update *update = data;
    g_autofree char *name = update->name;
    MlnPreset *preset = agreed ? find(update->window, name) : NULL;

    if (preset == NULL)
        return;

    MlnSite *site = mln_window_get_site(update->window);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) values = NULL;
    g_autoptr(GPtrArray) displays = mln_site_resolve_preset(site, preset, &values);
    g_autoptr(MlnJob) job = mln_capture_job_new(site, preset, displays, NULL, &error);

    if (job != NULL)
        mln_preset_run_capture(update->window, job, name, MLN_SCOPE_DISPLAY, NULL);
    else
        mln_window_toast_error(update->window, name, error);
}

static void
on_update(GSimpleAction *action, GVariant *name, gpointer window)
{
    const Update update = {window, g_variant_dup_string(name, NULL)};
    g_autofree char *heading = g_strdup_printf(_("Update “%s”?"), update.name);

    mln_confirm(window, heading,
                _("The preset keeps its displays and settings, and takes the values that the "
                  "displays hold now. Its present values are lost."),
                _("_Update"), on_update_answered, g_memdup2(&update, sizeof update));
}

static gboolean
submit_name(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnSite *site = mln_window_get_site(window);
    MlnPreset *preset =
        mln_site_require_preset(site, g_object_get_data(G_OBJECT(form), NAME_KEY), error);
    g_autofree char *name = mln_name_form_dup_name(form);

    return preset != NULL && mln_site_rename_preset(site, preset, name, error);
}

static void
on_rename(GSimpleAction *action, GVariant *name, gpointer window)
{
    GtkWidget *form = mln_name_form_new(g_variant_get_string(name, NULL));

    g_object_set_data_full(G_OBJECT(form), NAME_KEY, g_variant_dup_string(name, NULL), g_free);
    mln_form_dialog_present(window, _("Rename Preset"), _("_Rename"), form, submit_name);
}

static void
on_remove(GSimpleAction *action, GVariant *name, gpointer window)
{
    MlnPreset *preset = find(window, g_variant_get_string(name, NULL));
    g_autofree char *text =
        g_strdup_printf(mln_site_count_timers(mln_window_get_site(window), preset) > 0
                            ? _("“%s” removed, with its timers")
                            : _("“%s” removed"),
                        g_variant_get_string(name, NULL));

    if (preset != NULL)
        mln_edit_actions_offer_undo(window, text,
                                    mln_site_remove_preset(mln_window_get_site(window), preset));
}

void
mln_preset_actions_install(MlnWindow *window)
{
    static const GActionEntry actions[] = {
        {.name = "recall", .activate = on_recall, .parameter_type = "s"},
        {.name = "new", .activate = on_new},
        {.name = "update", .activate = on_update, .parameter_type = "s"},
        {.name = "rename", .activate = on_rename, .parameter_type = "s"},
        {.name = "remove", .activate = on_remove, .parameter_type = "s"},
    };

    mln_window_add_actions(window, "preset", actions, G_N_ELEMENTS(actions), window);
    g_menu_append(mln_window_get_menu(window, MLN_MENU_SELECTION), _("Save as _Preset…"),
                  "preset.new");
    mln_window_add_to_sidebar(window, mln_preset_bar_new(window));
}

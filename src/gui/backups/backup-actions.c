#include "gui/backups/backup-actions.h"

#include <glib/gi18n.h>

#include "gui/backups/backup-jobs.h"
#include "gui/backups/backup-store.h"
#include "gui/backups/backups-page.h"
#include "gui/backups/clone-form.h"
#include "gui/backups/compare-dialog.h"
#include "gui/backups/replacement-bar.h"
#include "gui/common/dialogs.h"
#include "jobs/backup/backup-match.h"

/* A backup that waits for the user's answer. */
typedef struct {
    MlnWindow *window;
    MlnBackup *backup;
} Pending;

static Pending *
new_pending(MlnWindow *window, MlnBackup *backup)
{
    const Pending pending = {window, mln_backup_ref(backup)};

    return g_memdup2(&pending, sizeof pending);
}

static const GPtrArray *
get_selected(MlnWindow *window)
{
    return mln_selection_get_displays(mln_window_get_selection(window));
}

static void
on_back_up_site(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    g_autoptr(GPtrArray) all = mln_site_select_all(mln_window_get_site(window));

    mln_window_take_backup(window, all);
}

static void
on_back_up_selection(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    mln_window_take_backup(window, get_selected(window));
}

static void
compare_site(MlnWindow *window, MlnBackup *backup)
{
    g_autoptr(GPtrArray) all = mln_site_select_all(mln_window_get_site(window));

    mln_compare_dialog_present(window, backup, all);
}

static void
on_compare(GSimpleAction *action, GVariant *path, gpointer window)
{
    mln_backup_store_load(mln_window_get_backup_store(window), g_variant_get_bytestring(path),
                          compare_site);
}

/* Nobody chose this backup, so its sole entry must not stand in for another display. */
static void
on_compare_selection(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    MlnBackup *latest = mln_backup_store_get_latest(mln_window_get_backup_store(window));
    g_autoptr(GPtrArray) entries =
        latest ? mln_backup_match(latest, mln_window_get_site(window), get_selected(window)) : NULL;

    for (guint i = 0; entries != NULL && i < entries->len; i++) {
        if (entries->pdata[i] != NULL) {
            mln_compare_dialog_present(window, latest, get_selected(window));
            return;
        }
    }
    mln_window_toast(window, _("There is no backup of this selection yet. Back it up first."));
}

static void
on_open_chosen(const char *path, gpointer window)
{
    if (path != NULL)
        mln_backup_store_load(mln_window_get_backup_store(window), path, compare_site);
}

static void
on_open(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    const MlnFileRequest request = {_("Compare with a Backup"), _("Backups"), "json", NULL};

    mln_choose_file(window, &request, on_open_chosen, window);
}

static void
on_restore_answered(gboolean agreed, gpointer data)
{
    g_autofree Pending *pending = data;
    g_autoptr(MlnBackup) backup = pending->backup;
    g_autoptr(GPtrArray) all = mln_site_select_all(mln_window_get_site(pending->window));

    if (agreed)
        mln_window_restore_backup(pending->window, backup, all, NULL);
}

static void
ask_to_restore(MlnWindow *window, MlnBackup *backup)
{
    g_autofree char *when = mln_backup_store_describe_time(backup->taken);
    g_autofree char *body = g_strdup_printf(
        ngettext("%u display gets back the settings that it had at %s. Power and the clock are "
                 "left alone.",
                 "%u displays get back the settings that they had at %s. Power and the clock are "
                 "left alone.",
                 backup->entries->len),
        backup->entries->len, when);

    mln_confirm(GTK_WINDOW(window), _("Restore This Backup?"), body, _("_Restore"),
                on_restore_answered, new_pending(window, backup));
}

static void
on_restore(GSimpleAction *action, GVariant *path, gpointer window)
{
    mln_backup_store_load(mln_window_get_backup_store(window), g_variant_get_bytestring(path),
                          ask_to_restore);
}

static void
on_copy_chosen(const char *path, gpointer data)
{
    g_autofree Pending *pending = data;
    g_autoptr(MlnBackup) backup = pending->backup;

    if (path != NULL)
        mln_backup_store_save(mln_window_get_backup_store(pending->window), backup, path);
}

static void
choose_copy(MlnWindow *window, MlnBackup *backup)
{
    g_autofree char *name = mln_propose_file_name(backup->site, _("backup"), backup->taken, "json");
    const MlnFileRequest request = {_("Save a Copy"), _("Backups"), "json", name};

    mln_choose_file(GTK_WINDOW(window), &request, on_copy_chosen, new_pending(window, backup));
}

static void
on_copy(GSimpleAction *action, GVariant *path, gpointer window)
{
    mln_backup_store_load(mln_window_get_backup_store(window), g_variant_get_bytestring(path),
                          choose_copy);
}

static void
on_clone(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    mln_clone_form_present(window);
}

static void
enable_for_selection(MlnWindow *window, GParamSpec *spec, GActionMap *actions)
{
    static const char *const names[] = {"selection", "compare-selection", "clone"};

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(actions, names[i])),
                                    get_selected(window)->len > 0);
}

void
mln_backup_actions_install(MlnWindow *window)
{
    static const GActionEntry entries[] = {
        {.name = "site", .activate = on_back_up_site},
        {.name = "selection", .activate = on_back_up_selection},
        {.name = "compare", .activate = on_compare, .parameter_type = "ay"},
        {.name = "compare-selection", .activate = on_compare_selection},
        {.name = "open", .activate = on_open},
        {.name = "restore", .activate = on_restore, .parameter_type = "ay"},
        {.name = "copy", .activate = on_copy, .parameter_type = "ay"},
        {.name = "clone", .activate = on_clone},
    };
    GActionMap *actions =
        mln_window_add_actions(window, "backup", entries, G_N_ELEMENTS(entries), window);
    GMenu *menu = mln_window_get_menu(window, MLN_MENU_SELECTION);

    g_menu_append(menu, _("_Back Up"), "backup.selection");
    g_menu_append(menu, _("Co_mpare and Restore…"), "backup.compare-selection");
    g_menu_append(menu, _("C_lone Settings from…"), "backup.clone");
    g_menu_append(mln_window_get_menu(window, MLN_MENU_SITE), _("_Back Up All Displays"),
                  "backup.site");
    g_signal_connect(window, "notify::selection", G_CALLBACK(enable_for_selection), actions);
    enable_for_selection(window, NULL, actions);
    mln_window_add_sidebar_page(window, "backups", _("Backups"), "document-open-recent-symbolic",
                                mln_backups_page_new(window));
    mln_window_add_bar(window, mln_replacement_bar_new(window));
}

#include "gui/site/csv-actions.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/common/save-file.h"
#include "gui/site/import-form.h"
#include "site/lists/export.h"

static void
on_import_chosen(const char *path, gpointer window)
{
    if (path != NULL)
        mln_import_form_present(window, path);
}

static void
on_import(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    const MlnFileRequest request = {_("Import a List"), _("Spreadsheets"), "xlsx xlsm csv tsv txt",
                                    NULL};

    mln_choose_file(window, &request, on_import_chosen, window);
}

static void
on_exported(MlnWindow *window, const char *path, gpointer object)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(mln_window_get_site(window));

    mln_window_toast(window, mln_export_count_with_credentials(displays) > 0
                                 ? _("List exported, without the credentials in the notes")
                                 : _("List exported"));
}

static void
on_export_chosen(const char *path, gpointer window)
{
    if (path == NULL)
        return;

    const MlnFileSave save = {path, MLN_FILE_DISPLAY_LIST, _("Cannot Export the List"), on_exported,
                              NULL};
    g_autoptr(GPtrArray) displays = mln_site_select_all(mln_window_get_site(window));
    g_autoptr(GBytes) csv = mln_export_format(displays);

    mln_window_save_file(window, &save, csv);
}

static void
on_export(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    g_autofree char *name = mln_propose_file_name(mln_site_get_name(mln_window_get_site(window)),
                                                  _("displays"), NULL, "csv");
    const MlnFileRequest request = {_("Export the List"), _("Spreadsheets"), "csv", name};

    mln_choose_file(window, &request, on_export_chosen, window);
}

void
mln_csv_actions_install(MlnWindow *window)
{
    static const GActionEntry actions[] = {
        {.name = "import", .activate = on_import},
        {.name = "export", .activate = on_export},
    };

    mln_window_add_actions(window, "sheet", actions, G_N_ELEMENTS(actions), window);
    mln_window_add_empty_button(window, _("_Import a List…"), "sheet.import");
    g_menu_append(mln_window_get_menu(window, MLN_MENU_ADD), _("_Import a List…"), "sheet.import");
    g_menu_append(mln_window_get_menu(window, MLN_MENU_SITE), _("_Export the List…"),
                  "sheet.export");
}

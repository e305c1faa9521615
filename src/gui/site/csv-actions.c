#include "gui/site/csv-actions.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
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
on_export_chosen(const char *path, gpointer window)
{
    g_autoptr(GError) error = NULL;

    if (path == NULL)
        return;

    g_autoptr(GPtrArray) displays = mln_site_select_all(mln_window_get_site(window));

    if (!mln_export_csv_file(displays, path, &error))
        mln_alert(window, _("Cannot Export the List"), error->message);
    else if (mln_export_count_with_credentials(displays) > 0)
        mln_window_toast(window, _("List exported, without the credentials in the notes"));
    else
        mln_window_toast(window, _("List exported"));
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

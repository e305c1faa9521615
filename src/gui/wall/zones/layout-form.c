#include "gui/wall/zones/layout-form.h"

#include <glib/gi18n.h>

#include "gui/common/form-dialog.h"

#define WALL_KEY "mln-wall"
#define NAME_KEY "mln-layout-name"

char *
mln_layout_form_dup_free_name(MlnWall *wall)
{
    for (guint number = 1;; number++) {
        g_autofree char *name = g_strdup_printf(_("Layout %u"), number);

        if (mln_wall_find_layout(wall, name) == NULL)
            return g_steal_pointer(&name);
    }
}

static gboolean
submit(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnWall *wall = g_object_get_data(G_OBJECT(form), WALL_KEY);
    const char *old_name = g_object_get_data(G_OBJECT(form), NAME_KEY);
    g_autofree char *name = mln_name_form_dup_name(form);

    if (!mln_form_check_in_site(window, wall, error))
        return FALSE;
    if (old_name == NULL) {
        g_autoptr(MlnWallLayout) empty = mln_wall_layout_new(name, NULL);

        return mln_wall_put_layout(wall, G_MAXUINT, empty, error);
    }

    const MlnWallLayout *layout = mln_wall_require_layout(wall, old_name, error);

    return layout != NULL &&
           mln_site_rename_layout(mln_window_get_site(window), wall, layout, name, error);
}

static GtkWidget *
new_form(MlnWall *wall, const char *name)
{
    GtkWidget *form = mln_name_form_new(name);

    g_object_set_data_full(G_OBJECT(form), WALL_KEY, g_object_ref(wall), g_object_unref);
    return form;
}

void
mln_layout_form_present_new(MlnWindow *window, MlnWall *wall)
{
    g_autofree char *name = mln_layout_form_dup_free_name(wall);

    mln_form_dialog_present(window, _("New Layout"), _("_Create"), new_form(wall, name), submit);
}

void
mln_layout_form_present_rename(MlnWindow *window, MlnWall *wall, const MlnWallLayout *layout)
{
    GtkWidget *form = new_form(wall, layout->name);

    g_object_set_data_full(G_OBJECT(form), NAME_KEY, g_strdup(layout->name), g_free);
    mln_form_dialog_present(window, _("Rename Layout"), _("_Rename"), form, submit);
}

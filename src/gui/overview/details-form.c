#include "gui/overview/details-form.h"

#include <glib/gi18n.h>

#include "base/text.h"
#include "gui/common/form-dialog.h"
#include "site/details.h"

static gboolean
submit(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnSite *site = mln_window_get_site(window);

    mln_site_freeze(site);
    for (MlnSiteDetail detail = 0; detail < MLN_N_DETAILS; detail++) {
        GtkEditable *row = g_object_get_data(G_OBJECT(form), mln_site_detail_get_name(detail));
        g_autofree char *text = mln_text_trim(gtk_editable_get_text(row));

        mln_site_set_detail(site, detail, text);
    }
    mln_site_thaw(site);
    return TRUE;
}

void
mln_details_form_present(MlnWindow *window)
{
    GtkWidget *form =
        g_object_new(ADW_TYPE_PREFERENCES_GROUP, "description",
                     _("These head the hand-over report, and are kept in the site."), NULL);

    for (MlnSiteDetail detail = 0; detail < MLN_N_DETAILS; detail++) {
        GtkWidget *row =
            g_object_new(ADW_TYPE_ENTRY_ROW, "title", mln_site_detail_get_label(detail), "text",
                         mln_site_get_detail(mln_window_get_site(window), detail), NULL);

        g_object_set_data(G_OBJECT(form), mln_site_detail_get_name(detail), row);
        adw_preferences_group_add(ADW_PREFERENCES_GROUP(form), row);
    }
    mln_form_dialog_present(window, _("Project Details"), _("_Save"), form, submit);
}

#include "gui/site/groups-form.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/common/form-dialog.h"

struct _MlnGroupsForm {
    AdwPreferencesGroup parent_instance;
    MlnSelection *selection;
    GStrv groups;
    GPtrArray *checks; /* a GtkCheckButton for each group; an inconsistent one changes nothing */
    GtkEditable *new_group;
};

G_DEFINE_FINAL_TYPE(MlnGroupsForm, mln_groups_form, ADW_TYPE_PREFERENCES_GROUP)

static void
mln_groups_form_finalize(GObject *object)
{
    MlnGroupsForm *self = MLN_GROUPS_FORM(object);

    g_clear_object(&self->selection);
    g_strfreev(self->groups);
    g_ptr_array_unref(self->checks);
    G_OBJECT_CLASS(mln_groups_form_parent_class)->finalize(object);
}

static void
mln_groups_form_class_init(MlnGroupsFormClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_groups_form_finalize;
}

static void
mln_groups_form_init(MlnGroupsForm *self)
{
    self->checks = g_ptr_array_new();
}

static gboolean
is_member(MlnDisplay *display, const char *group)
{
    const char *const *groups = mln_display_get_config(display)->groups;

    return groups != NULL && g_strv_contains(groups, group);
}

static gboolean
regroup(MlnGroupsForm *self, MlnSite *site, MlnDisplay *display, const char *added, GError **error)
{
    MlnDisplayConfig config = *mln_display_get_config(display);
    g_autoptr(GPtrArray) groups = g_ptr_array_new();

    for (guint i = 0; i < self->checks->len; i++) {
        GtkCheckButton *check = self->checks->pdata[i];

        if (gtk_check_button_get_inconsistent(check) ? is_member(display, self->groups[i])
                                                     : gtk_check_button_get_active(check))
            g_ptr_array_add(groups, self->groups[i]);
    }
    if (*added != '\0' && !g_ptr_array_find_with_equal_func(groups, added, g_str_equal, NULL))
        g_ptr_array_add(groups, (gpointer)added);
    g_ptr_array_add(groups, NULL);
    config.groups = (const char *const *)groups->pdata;
    return mln_display_get_connection(display) == NULL ||
           mln_site_edit_display(site, display, NULL, NULL, &config, error);
}

static gboolean
submit(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnGroupsForm *self = MLN_GROUPS_FORM(form);
    MlnSite *site = mln_window_get_site(window);
    const GPtrArray *displays = mln_selection_get_displays(self->selection);
    g_autofree char *added = g_strstrip(g_strdup(gtk_editable_get_text(self->new_group)));
    gboolean done = TRUE;

    mln_site_freeze(site);
    for (guint i = 0; done && i < displays->len; i++)
        done = regroup(self, site, displays->pdata[i], added, error);
    mln_site_thaw(site);
    return done;
}

static void
on_toggled(GtkCheckButton *check)
{
    gtk_check_button_set_inconsistent(check, FALSE);
}

static void
add_group(MlnGroupsForm *self, const char *group)
{
    const GPtrArray *displays = mln_selection_get_displays(self->selection);
    guint members = 0;
    GtkWidget *check, *row;

    for (guint i = 0; i < displays->len; i++)
        members += is_member(displays->pdata[i], group);
    check = g_object_new(GTK_TYPE_CHECK_BUTTON, "active", members == displays->len, "inconsistent",
                         members > 0 && members < displays->len, "valign", GTK_ALIGN_CENTER, NULL);
    row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "activatable-widget", check, NULL);
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), group);
    mln_accessible_set_name(check, group);
    g_signal_connect(check, "toggled", G_CALLBACK(on_toggled), NULL);
    adw_action_row_add_prefix(ADW_ACTION_ROW(row), check);
    adw_preferences_group_add(ADW_PREFERENCES_GROUP(self), row);
    g_ptr_array_add(self->checks, check);
}

void
mln_groups_form_present(MlnWindow *window)
{
    MlnGroupsForm *self = g_object_new(MLN_TYPE_GROUPS_FORM, NULL);

    self->selection = g_object_ref(mln_window_get_selection(window));
    self->groups = mln_site_dup_groups(mln_window_get_site(window));
    for (guint i = 0; self->groups[i] != NULL; i++)
        add_group(self, self->groups[i]);
    self->new_group = g_object_new(ADW_TYPE_ENTRY_ROW, "title", _("New group"), NULL);
    adw_preferences_group_add(ADW_PREFERENCES_GROUP(self), GTK_WIDGET(self->new_group));
    mln_form_dialog_present(window, _("Groups"), _("_Save"), GTK_WIDGET(self), submit);
}

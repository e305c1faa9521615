#include "gui/site/display-form.h"

#include <glib/gi18n.h>

#include "gui/common/form-dialog.h"
#include "gui/site/connection-form.h"
#include "gui/site/detect-row.h"
#include "protocol/profile/catalog.h"

struct _MlnDisplayForm {
    GtkBox parent_instance;
    MlnConnectionForm *link;
    GtkEditable *name, *groups, *mac, *wake_address, *notes;
    GtkSpinButton *id, *group_id;
    AdwComboRow *profile, *stride;
    GtkWidget *group_id_row;
    MlnDisplay *display; /* NULL for a new one */
};

G_DEFINE_FINAL_TYPE(MlnDisplayForm, mln_display_form, GTK_TYPE_BOX)

/* NULL for "Detect automatically", which is the first item. */
static const MlnProfile *
get_profile(MlnDisplayForm *self)
{
    const GPtrArray *all = mln_catalog_get_all();
    guint index = adw_combo_row_get_selected(self->profile);

    return index > 0 && index <= all->len ? all->pdata[index - 1] : NULL;
}

static gboolean
has_strides(const MlnProfile *profile)
{
    return profile != NULL && profile->variants != NULL && profile->variants->len > 1;
}

static void
on_profile_changed(MlnDisplayForm *self)
{
    const MlnProfile *profile = get_profile(self);
    g_autoptr(GtkStringList) strides = gtk_string_list_new(NULL);

    for (guint i = 0; has_strides(profile) && i < profile->variants->len; i++) {
        const MlnStride *stride = &((const MlnProfile *)profile->variants->pdata[i])->stride;

        /* Translators: a stride, and the largest wall that it allows. */
        gtk_string_list_take(strides, g_strdup_printf(_("%u, up to %u × %u"), stride->stride,
                                                      stride->max_columns, stride->max_rows));
    }
    adw_combo_row_set_model(self->stride, G_LIST_MODEL(strides));
    gtk_widget_set_visible(GTK_WIDGET(self->stride), has_strides(profile));
    gtk_widget_set_visible(self->group_id_row,
                           profile != NULL && profile->framing == MLN_FRAMING_SICP_GROUP);
}

static void
show_profile(MlnDisplayForm *self, const MlnProfile *profile)
{
    const GPtrArray *all = mln_catalog_get_all();
    guint index;

    for (guint i = 0; profile != NULL && i < all->len; i++) {
        if (g_str_equal(((const MlnProfile *)all->pdata[i])->name, profile->name))
            adw_combo_row_set_selected(self->profile, i + 1);
    }
    if (has_strides(profile) && g_ptr_array_find(profile->variants, profile, &index))
        adw_combo_row_set_selected(self->stride, index);
}

static guint
read_number(GtkSpinButton *button)
{
    gtk_spin_button_update(button);
    return (guint)gtk_spin_button_get_value_as_int(button);
}

static guint
read_stride(MlnDisplayForm *self)
{
    const MlnProfile *profile = get_profile(self);

    /* A stride given before the profile is known, as in a spreadsheet, has no row here. */
    if (profile == NULL && self->display != NULL)
        return mln_display_get_config(self->display)->stride;
    if (!has_strides(profile))
        return 0;
    profile = profile->variants->pdata[adw_combo_row_get_selected(self->stride)];
    return profile->stride.stride;
}

static void
on_detect_asked(MlnDisplayForm *self, MlnDetectRow *row)
{
    mln_detect_row_start(row, self->link, read_number(self->id));
}

static void
on_detected(MlnDisplayForm *self, const MlnProfile *profile)
{
    const MlnProfile *same_stride = mln_profile_for_stride(profile, read_stride(self), NULL);

    show_profile(self, same_stride != NULL ? same_stride : profile);
}

static void
mln_display_form_finalize(GObject *object)
{
    g_clear_object(&MLN_DISPLAY_FORM(object)->display);
    G_OBJECT_CLASS(mln_display_form_parent_class)->finalize(object);
}

static void
mln_display_form_class_init(MlnDisplayFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_display_form_finalize;
    g_type_ensure(MLN_TYPE_DETECT_ROW);
    g_type_ensure(MLN_TYPE_CONNECTION_FORM);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "site/display-form.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayForm, link);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayForm, name);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayForm, groups);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayForm, mac);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayForm, wake_address);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayForm, notes);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayForm, id);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayForm, group_id);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayForm, profile);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayForm, stride);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayForm, group_id_row);
    gtk_widget_class_bind_template_callback(widget_class, on_profile_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_detect_asked);
    gtk_widget_class_bind_template_callback(widget_class, on_detected);
}

static void
mln_display_form_init(MlnDisplayForm *self)
{
    const GPtrArray *all = mln_catalog_get_all();
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);

    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_string_list_append(titles, _("Detect automatically"));
    for (guint i = 0; i < all->len; i++)
        gtk_string_list_append(titles, mln_catalog_get_title(all->pdata[i]));
    adw_combo_row_set_model(self->profile, G_LIST_MODEL(titles));
}

/* NULL for an empty entry. */
static char *
dup_text(GtkEditable *entry)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));

    return *text != '\0' ? g_steal_pointer(&text) : NULL;
}

static char *
join_groups(const char *const *groups)
{
    return groups != NULL ? g_strjoinv(", ", (char **)groups) : g_strdup("");
}

static GStrv
dup_groups(MlnDisplayForm *self)
{
    const char *const *old = self->display ? mln_display_get_config(self->display)->groups : NULL;
    g_autofree char *old_text = join_groups(old);
    g_auto(GStrv) parts = g_strsplit(gtk_editable_get_text(self->groups), ",", -1);
    g_autoptr(GStrvBuilder) groups = g_strv_builder_new();

    /* A group from elsewhere may have a comma in its name. */
    if (g_str_equal(old_text, gtk_editable_get_text(self->groups)))
        return g_strdupv((char **)old);
    for (guint i = 0; parts[i] != NULL; i++) {
        if (*g_strstrip(parts[i]) != '\0')
            g_strv_builder_add(groups, parts[i]);
    }
    return g_strv_builder_end(groups);
}

static MlnDisplay *
store(MlnDisplayForm *self, MlnSite *site, const MlnDisplayConfig *config, GError **error)
{
    MlnLinkOptions options;
    g_autofree char *address = mln_connection_form_read(self->link, &options);
    MlnDisplay *display = self->display;
    MlnConnection *connection;

    if (display == NULL)
        display = mln_site_add_display(site, address, &options, config, error);
    else if (!mln_site_edit_display(site, display, address, &options, config, error))
        display = NULL;
    if (display == NULL)
        return NULL;
    /* A connection that was there already has kept its options. */
    connection = mln_display_get_connection(display);
    if (memcmp(&options, mln_connection_get_options(connection), sizeof options) != 0 &&
        !mln_site_edit_connection(site, connection, address, &options, error))
        return NULL;
    return display;
}

static gboolean
submit(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnDisplayForm *self = MLN_DISPLAY_FORM(form);
    MlnSite *site = mln_window_get_site(window);
    const MlnProfile *profile = get_profile(self);
    g_autofree char *name = dup_text(self->name);
    g_autofree char *mac = dup_text(self->mac);
    g_autofree char *wake_address = dup_text(self->wake_address);
    g_autofree char *notes = dup_text(self->notes);
    g_auto(GStrv) groups = dup_groups(self);
    const MlnDisplayConfig config = {
        .name = name != NULL ? name : "",
        .id = read_number(self->id),
        .group_id = gtk_widget_get_visible(self->group_id_row) ? read_number(self->group_id) : 0,
        .profile = profile != NULL ? profile->name : MLN_PROFILE_AUTO,
        .stride = read_stride(self),
        .groups = (const char *const *)groups,
        .mac = mac,
        .wake_address = wake_address,
        .notes = notes,
    };
    MlnDisplay *display;

    if (!mln_form_check_in_site(window, self->display, error))
        return FALSE;
    mln_site_freeze(site);
    display = store(self, site, &config, error);
    mln_site_thaw(site);
    if (display != NULL && self->display == NULL)
        mln_window_select(window, display);
    return display != NULL;
}

void
mln_display_form_present_new(MlnWindow *window, MlnConnection *connection)
{
    MlnDisplayForm *self = g_object_new(MLN_TYPE_DISPLAY_FORM, NULL);
    g_autofree char *name = mln_site_dup_free_name(mln_window_get_site(window), _("Display"));
    guint id = 1;

    while (connection != NULL && id < G_MAXUINT8 && mln_connection_find_id(connection, id) != NULL)
        id++;
    mln_connection_form_fill(self->link, connection, mln_window_get_site(window));
    gtk_editable_set_text(self->name, name);
    gtk_spin_button_set_value(self->id, id);
    mln_form_dialog_present(window, _("Add Display"), _("_Add"), GTK_WIDGET(self), submit);
}

static void
set_text(GtkEditable *entry, const char *text)
{
    gtk_editable_set_text(entry, text != NULL ? text : "");
}

void
mln_display_form_present(MlnWindow *window, MlnDisplay *display)
{
    MlnDisplayForm *self = g_object_new(MLN_TYPE_DISPLAY_FORM, NULL);
    const MlnDisplayConfig *config = mln_display_get_config(display);
    g_autofree char *groups = join_groups(config->groups);

    self->display = g_object_ref(display);
    mln_connection_form_fill(self->link, mln_display_get_connection(display),
                             mln_window_get_site(window));
    set_text(self->name, config->name);
    set_text(self->groups, groups);
    set_text(self->mac, config->mac);
    set_text(self->wake_address, config->wake_address);
    set_text(self->notes, config->notes);
    gtk_spin_button_set_value(self->id, config->id);
    gtk_spin_button_set_value(self->group_id, config->group_id);
    show_profile(self, mln_display_get_profile(display));
    mln_form_dialog_present(window, _("Edit Display"), _("_Save"), GTK_WIDGET(self), submit);
}

#include "gui/site/connection-form.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/common/form-dialog.h"
#include "link/serial-ports.h"

struct _MlnConnectionForm {
    AdwPreferencesGroup parent_instance;
    GtkEditable *address;
    GtkMenuButton *ports;
    AdwComboRow *baud, *server_baud;
    GtkSpinButton *timeout, *gap;
    GtkWidget *broadcast_row;
    GtkSwitch *broadcast;
    MlnConnection *connection;
    MlnSite *site;
};

G_DEFINE_FINAL_TYPE(MlnConnectionForm, mln_connection_form, ADW_TYPE_PREFERENCES_GROUP)

AdwEntryRow *
mln_connection_form_get_address_row(MlnConnectionForm *self)
{
    return ADW_ENTRY_ROW(self->address);
}

void
mln_connection_form_show_baud(MlnConnectionForm *self, guint baud)
{
    const guint *rates = mln_baud_get_rates();

    for (guint i = 0; rates[i] != 0; i++) {
        if (rates[i] == (baud != 0 ? baud : MLN_DEFAULT_BAUD))
            adw_combo_row_set_selected(self->baud, i);
    }
}

/* The first item leaves the rate to the server. */
static void
show_server_baud(MlnConnectionForm *self, guint baud)
{
    const guint *rates = mln_baud_get_rates();
    guint position = 0;

    for (guint i = 0; rates[i] != 0; i++) {
        if (rates[i] == baud)
            position = i + 1;
    }
    adw_combo_row_set_selected(self->server_baud, position);
}

/* NULL shows the defaults. */
static void
show_options(MlnConnectionForm *self, MlnConnection *connection)
{
    const MlnLinkOptions defaults = {0};
    const MlnLinkOptions *options =
        connection != NULL ? mln_connection_get_options(connection) : &defaults;

    mln_connection_form_show_baud(self, options->baud);
    show_server_baud(
        self, connection != NULL && !mln_connection_is_serial(connection) ? options->baud : 0);
    gtk_spin_button_set_value(self->timeout, options->timeout_ms != 0 ? options->timeout_ms
                                                                      : MLN_DEFAULT_TIMEOUT_MS);
    gtk_spin_button_set_value(self->gap, options->gap_ms);
}

static char *
dup_address(MlnConnectionForm *self)
{
    return g_strstrip(g_strdup(gtk_editable_get_text(self->address)));
}

static void
on_address_changed(MlnConnectionForm *self)
{
    g_autofree char *text = dup_address(self);
    g_autoptr(MlnAddress) address = mln_address_parse(text, NULL);
    MlnConnection *known = self->site != NULL ? mln_site_find_connection(self->site, text) : NULL;

    gtk_widget_set_visible(GTK_WIDGET(self->baud), address != NULL && address->path != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->server_baud), address != NULL && address->path == NULL);
    if (known != NULL)
        show_options(self, known);
}

static void
pick_port(GtkWidget *widget, const char *action, GVariant *path)
{
    gtk_editable_set_text(MLN_CONNECTION_FORM(widget)->address, g_variant_get_string(path, NULL));
}

/* Listed each time, because the lead is often plugged in after the dialog is opened. */
static void
list_ports(GtkMenuButton *button, gpointer data)
{
    g_autoptr(GPtrArray) ports = mln_ports_list();
    g_autoptr(GMenu) menu = g_menu_new();

    for (guint i = 0; i < ports->len; i++) {
        const MlnPort *port = ports->pdata[i];
        g_autofree char *text = g_strdup_printf("%s (%s)", port->description, port->device);
        g_autofree char *valid = g_utf8_make_valid(text, -1);
        g_autofree char *label = mln_escape_mnemonics(valid);
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);

        g_menu_item_set_action_and_target(item, "link.pick-port", "s",
                                          g_utf8_validate(port->path, -1, NULL) ? port->path
                                                                                : port->device);
        g_menu_append_item(menu, item);
    }
    if (ports->len == 0)
        g_menu_append(menu, _("No Serial Port Found"), "link.none");
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void
mln_connection_form_finalize(GObject *object)
{
    MlnConnectionForm *self = MLN_CONNECTION_FORM(object);

    g_clear_object(&self->connection);
    g_clear_object(&self->site);
    G_OBJECT_CLASS(mln_connection_form_parent_class)->finalize(object);
}

static void
mln_connection_form_class_init(MlnConnectionFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_connection_form_finalize;
    gtk_widget_class_install_action(widget_class, "link.pick-port", "s", pick_port);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "site/connection-form.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnConnectionForm, address);
    gtk_widget_class_bind_template_child(widget_class, MlnConnectionForm, ports);
    gtk_widget_class_bind_template_child(widget_class, MlnConnectionForm, baud);
    gtk_widget_class_bind_template_child(widget_class, MlnConnectionForm, server_baud);
    gtk_widget_class_bind_template_child(widget_class, MlnConnectionForm, timeout);
    gtk_widget_class_bind_template_child(widget_class, MlnConnectionForm, gap);
    gtk_widget_class_bind_template_child(widget_class, MlnConnectionForm, broadcast_row);
    gtk_widget_class_bind_template_child(widget_class, MlnConnectionForm, broadcast);
    gtk_widget_class_bind_template_callback(widget_class, on_address_changed);
}

/* `first` may be NULL. */
static void
list_rates(AdwComboRow *row, const char *first)
{
    g_autoptr(GtkStringList) rates = gtk_string_list_new((const char *const[]){first, NULL});

    for (const guint *rate = mln_baud_get_rates(); *rate != 0; rate++)
        gtk_string_list_take(rates, g_strdup_printf("%u", *rate));
    adw_combo_row_set_model(row, G_LIST_MODEL(rates));
}

static void
mln_connection_form_init(MlnConnectionForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    list_rates(self->baud, NULL);
    list_rates(self->server_baud, _("Its own"));
    gtk_menu_button_set_create_popup_func(self->ports, list_ports, NULL, NULL);
    show_options(self, NULL);
}

void
mln_connection_form_fill(MlnConnectionForm *self, MlnConnection *connection, MlnSite *follow)
{
    g_set_object(&self->connection, connection);
    g_set_object(&self->site, follow);
    if (connection != NULL) {
        gtk_editable_set_text(self->address, mln_connection_get_address(connection));
        show_options(self, connection);
    }
}

char *
mln_connection_form_read(MlnConnectionForm *self, MlnLinkOptions *options)
{
    const guint server_rate = adw_combo_row_get_selected(self->server_baud);

    gtk_spin_button_update(self->timeout);
    gtk_spin_button_update(self->gap);
    *options = (MlnLinkOptions){
        .timeout_ms = (guint)gtk_spin_button_get_value_as_int(self->timeout),
        .gap_ms = (guint)gtk_spin_button_get_value_as_int(self->gap),
    };
    if (options->timeout_ms == MLN_DEFAULT_TIMEOUT_MS)
        options->timeout_ms = 0;
    if (gtk_widget_get_visible(GTK_WIDGET(self->baud)))
        options->baud = mln_baud_get_rates()[adw_combo_row_get_selected(self->baud)];
    else if (server_rate > 0 && gtk_widget_get_visible(GTK_WIDGET(self->server_baud)))
        options->baud = mln_baud_get_rates()[server_rate - 1];
    return dup_address(self);
}

static gboolean
submit(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnConnectionForm *self = MLN_CONNECTION_FORM(form);
    MlnSite *site = mln_window_get_site(window);
    MlnLinkOptions options;
    g_autofree char *address = mln_connection_form_read(self, &options);
    const gboolean broadcast = gtk_switch_get_active(self->broadcast);
    MlnConnection *added;

    if (self->connection == NULL) {
        added = mln_site_add_connection(site, address, &options, error);
        if (added == NULL)
            return FALSE;
        mln_connection_set_broadcast(added, broadcast);
        mln_window_select(window, added);
        return TRUE;
    }
    if (!mln_form_check_in_site(window, self->connection, error) ||
        !mln_site_edit_connection(site, self->connection, address, &options, error))
        return FALSE;
    mln_connection_set_broadcast(self->connection, broadcast);
    return TRUE;
}

void
mln_connection_form_present(MlnWindow *window, MlnConnection *connection)
{
    MlnConnectionForm *self = g_object_new(MLN_TYPE_CONNECTION_FORM, NULL);
    guint count = connection != NULL ? mln_connection_get_n_displays(connection) : 0;
    g_autofree char *note =
        g_strdup_printf(ngettext("The %u display on this connection moves with it.",
                                 "All %u displays on this connection move with it.", count),
                        count);

    mln_connection_form_fill(self, connection, NULL);
    gtk_widget_set_visible(self->broadcast_row, TRUE);
    gtk_switch_set_active(self->broadcast,
                          connection != NULL && mln_connection_get_broadcast(connection));
    if (count > 1)
        adw_preferences_group_set_description(ADW_PREFERENCES_GROUP(self), note);
    mln_form_dialog_present(window, connection != NULL ? _("Edit Connection") : _("Add Connection"),
                            connection != NULL ? _("_Save") : _("_Add"), GTK_WIDGET(self), submit);
}

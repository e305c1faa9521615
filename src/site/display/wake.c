#include "site/display/wake.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "link/wake-on-lan.h"
#include "protocol/vocabulary/vocabulary.h"
#include "site/display/display-edition.h"
#include "site/display/display-io.h"

/* On a display: the GError of its last packets, if they could not be sent. */
#define FAILURE_KEY "mln-wake-failure"

static GSocketConnectable *
parse_address(const char *text, GError **error)
{
    g_autoptr(MlnAddress) address = mln_address_parse(text, error);
    g_autofree char *trimmed = g_strstrip(g_strdup(text));

    if (address == NULL)
        return NULL;
    if (address->host == NULL) {
        mln_set_invalid_error(error, _("The wake address must be a host, not a serial port."));
        return NULL;
    }

    g_autoptr(GSocketConnectable) with_port =
        g_network_address_parse(trimmed, MLN_WAKE_PORT, error);

    if (with_port == NULL)
        return NULL;
    return g_network_address_new(address->host,
                                 g_network_address_get_port(G_NETWORK_ADDRESS(with_port)));
}

gboolean
mln_wake_check_address(const char *text, GError **error)
{
    g_autoptr(GSocketConnectable) address = parse_address(text, error);

    return address != NULL;
}

static void
on_sent(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree GWeakRef *reference = data;
    g_autoptr(GObject) display = g_weak_ref_get(reference);
    g_autoptr(GError) error = NULL;

    g_weak_ref_clear(reference);
    mln_wake_on_lan_finish(result, &error);
    if (display != NULL)
        g_object_set_data_full(display, FAILURE_KEY, error != NULL ? g_error_copy(error) : NULL,
                               error != NULL ? (GDestroyNotify)g_error_free : NULL);
}

void
mln_wake_send(MlnDisplay *display)
{
    const MlnDisplayConfig *config = mln_display_get_config(display);
    MlnConnection *connection = mln_display_get_connection(display);
    const char *host = connection != NULL ? mln_connection_get_endpoint(connection)->host : NULL;

    if (config->mac == NULL || (config->wake_address == NULL && host == NULL))
        return;

    g_autoptr(GSocketConnectable) target =
        config->wake_address != NULL ? parse_address(config->wake_address, NULL) : NULL;
    GWeakRef *reference = g_new(GWeakRef, 1);

    g_weak_ref_init(reference, display);
    mln_wake_on_lan_async(config->mac, host, G_NETWORK_ADDRESS(target), NULL, on_sent, reference);
}

static gboolean
is_on_network(MlnDisplay *display)
{
    MlnConnection *connection = mln_display_get_connection(display);

    return connection != NULL && !mln_connection_is_serial(connection);
}

void
mln_wake_add_advice(MlnDisplay *display, GError **error)
{
    const gboolean has_mac = mln_display_get_config(display)->mac != NULL;
    const GError *failure = has_mac ? g_object_get_data(G_OBJECT(display), FAILURE_KEY) : NULL;

    /* Where a connection was made, the network is awake. */
    const gboolean may_sleep =
        is_on_network(display) && g_error_matches(*error, MLN_ERROR, MLN_ERROR_UNREACHABLE);

    if ((!may_sleep && failure == NULL) || !mln_error_is_silence(*error))
        return;

    g_autoptr(GError) cause = *error;
    const char *advice = has_mac
                             ? _("Wake-on-LAN did not wake it: check its MAC address, the wake "
                                 "address, and that the display's menu allows it.")
                             : _("If its network is off in standby, give it a MAC address so that "
                                 "Wake-on-LAN can be sent.");

    *error = g_error_new(cause->domain, cause->code, "%s %s", cause->message,
                         failure != NULL ? failure->message : advice);
}

char *
mln_display_dup_power_off_warning(MlnDisplay *self)
{
    const MlnProfile *profile = mln_display_get_profile(self);
    const guint count = profile != NULL ? profile->stay_awake->len : 0;

    if (!is_on_network(self))
        return NULL;
    for (guint i = 0; i < count; i++) {
        const MlnCondition *safe = &g_array_index(profile->stay_awake, MlnCondition, i);

        if (g_strcmp0(mln_display_get_value(self, safe->name), safe->value) == 0)
            return NULL;
    }

    const MlnCondition *safe = mln_display_find_stay_awake(self);

    if (safe == NULL)
        return g_strdup(_("Some displays switch their network off in standby, and cannot then be "
                          "switched on over LAN. To avoid that, choose the standby or power-save "
                          "mode that keeps LAN on in the display's own menu."));

    g_autofree char *name = mln_vocabulary_dup_message_name(safe->name);
    g_autofree char *value = mln_vocabulary_dup_message_value(safe->value);

    return g_strdup_printf(_("This display may switch its network off in standby, and cannot then "
                             "be switched on over LAN. To avoid that, set %s to %s first."),
                           name, value);
}

#include "site/display/wake.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/hex.h"
#include "protocol/vocabulary/vocabulary.h"
#include "site/display/display-io.h"

#define WAKE_PORT 9
#define BROADCAST_HOST "255.255.255.255"
#define MAC_SIZE 6
#define MAC_REPEATS 16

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

    g_autoptr(GSocketConnectable) with_port = g_network_address_parse(trimmed, WAKE_PORT, error);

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

static GBytes *
new_packet(const char *mac)
{
    g_autoptr(GBytes) bytes = mln_hex_parse(mac, NULL);
    guint8 packet[MAC_SIZE * (MAC_REPEATS + 1)];

    memset(packet, 0xFF, MAC_SIZE);
    for (gsize i = 1; i <= MAC_REPEATS; i++)
        memcpy(packet + i * MAC_SIZE, g_bytes_get_data(bytes, NULL), MAC_SIZE);
    return g_bytes_new(packet, sizeof packet);
}

static void
on_resolved(GObject *enumerator, GAsyncResult *result, gpointer data)
{
    g_autoptr(GBytes) packet = data;
    g_autoptr(GSocketAddress) address = g_socket_address_enumerator_next_finish(
        G_SOCKET_ADDRESS_ENUMERATOR(enumerator), result, NULL);
    g_autoptr(GSocket) socket =
        address != NULL ? g_socket_new(g_socket_address_get_family(address), G_SOCKET_TYPE_DATAGRAM,
                                       G_SOCKET_PROTOCOL_UDP, NULL)
                        : NULL;

    if (socket != NULL) {
        g_socket_set_blocking(socket, FALSE);
        g_socket_set_broadcast(socket, TRUE);
        g_socket_send_to(socket, address, g_bytes_get_data(packet, NULL), g_bytes_get_size(packet),
                         NULL, NULL);
    }
    /* A name may stand for several addresses. */
    if (address != NULL)
        g_socket_address_enumerator_next_async(G_SOCKET_ADDRESS_ENUMERATOR(enumerator), NULL,
                                               on_resolved, g_steal_pointer(&packet));
}

/* Takes the address. */
static void
send_to(GSocketConnectable *address, const char *mac)
{
    g_autoptr(GSocketAddressEnumerator) enumerator = g_socket_connectable_enumerate(address);

    g_socket_address_enumerator_next_async(enumerator, NULL, on_resolved, new_packet(mac));
    g_object_unref(address);
}

static gboolean
is_loopback(const char *host)
{
    g_autoptr(GInetAddress) address = g_inet_address_new_from_string(host);

    return address != NULL ? g_inet_address_get_is_loopback(address)
                           : g_str_equal(host, "localhost");
}

/* The broadcast reaches this computer's own subnet. The display's address gets a packet too, which
 * crosses routers for as long as they remember its MAC address. */
void
mln_wake_send(MlnDisplay *display)
{
    const MlnDisplayConfig *config = mln_display_get_config(display);
    const char *host = mln_connection_get_endpoint(mln_display_get_connection(display))->host;

    if (config->mac == NULL)
        return;
    if (config->wake_address != NULL) {
        send_to(parse_address(config->wake_address, NULL), config->mac);
    } else if (host != NULL) {
        send_to(g_network_address_new(host, WAKE_PORT), config->mac);
        if (!is_loopback(host))
            send_to(g_network_address_new(BROADCAST_HOST, WAKE_PORT), config->mac);
    }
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
    if (!is_on_network(display) || !mln_error_is_silence(*error))
        return;

    g_autoptr(GError) cause = *error;

    *error = g_error_new(cause->domain, cause->code, "%s %s", cause->message,
                         mln_display_get_config(display)->mac != NULL
                             ? _("Wake-on-LAN did not wake it: check its MAC address, the wake "
                                 "address, and that the display's menu allows it.")
                             : _("If its network is off in standby, give it a MAC address so that "
                                 "Wake-on-LAN can be sent."));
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
    if (count == 0)
        return g_strdup(_("Some displays switch their network off in standby, and cannot then be "
                          "switched on over LAN. To avoid that, choose the standby or power-save "
                          "mode that keeps LAN on in the display's own menu."));

    const MlnCondition *safe = &g_array_index(profile->stay_awake, MlnCondition, 0);
    g_autofree char *name = mln_vocabulary_dup_message_name(safe->name);
    g_autofree char *value = mln_vocabulary_dup_message_value(safe->value);

    return g_strdup_printf(_("This display may switch its network off in standby, and cannot then "
                             "be switched on over LAN. To avoid that, set %s to %s first."),
                           name, value);
}

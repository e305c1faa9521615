#include "cli/watch/metrics-server.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>
#include <string.h>

#include "base/error.h"
#include "cli/output.h"
#include "cli/watch/metrics.h"

#define PATH "/metrics"
#define CONTENT_TYPE "text/plain; version=0.0.4; charset=utf-8"
#define LOOPBACK "127.0.0.1"
/* A client that stalls for this long is dropped. */
#define TIMEOUT_S 30

static void
on_request(SoupServer *server, SoupServerMessage *message, const char *path, GHashTable *query,
           gpointer watch)
{
    const char *method = soup_server_message_get_method(message);

    if (method != SOUP_METHOD_GET && method != SOUP_METHOD_HEAD) {
        soup_message_headers_replace(soup_server_message_get_response_headers(message), "Allow",
                                     "GET, HEAD");
        soup_server_message_set_status(message, SOUP_STATUS_METHOD_NOT_ALLOWED, NULL);
    } else if (g_str_equal(path, "/")) {
        soup_server_message_set_redirect(message, SOUP_STATUS_FOUND, PATH);
    } else if (!g_str_equal(path, PATH)) {
        soup_server_message_set_status(message, SOUP_STATUS_NOT_FOUND, NULL);
    } else {
        char *text = mln_metrics_format(watch);

        soup_server_message_set_response(message, CONTENT_TYPE, SOUP_MEMORY_TAKE, text,
                                         strlen(text));
        soup_server_message_set_status(message, SOUP_STATUS_OK, NULL);
    }
}

/* No request needs a body, so none is kept, however large. No connection is kept either: libsoup
 * 3.2 never frees one that its client closes between requests. */
static void
on_request_started(SoupServer *server, SoupServerMessage *message, gpointer data)
{
    soup_message_body_set_accumulate(soup_server_message_get_request_body(message), FALSE);
    soup_message_headers_replace(soup_server_message_get_response_headers(message), "Connection",
                                 "close");
}

/* soup_server_listen() is of no use: in libsoup 3.2 it leaks memory with each connection. */
static gboolean
on_incoming(SoupServer *server, GSocketConnection *connection)
{
    g_autoptr(GSocketAddress) local = g_socket_connection_get_local_address(connection, NULL);
    g_autoptr(GSocketAddress) remote = g_socket_connection_get_remote_address(connection, NULL);

    g_socket_set_timeout(g_socket_connection_get_socket(connection), TIMEOUT_S);
    if (local != NULL && remote != NULL)
        soup_server_accept_iostream(server, G_IO_STREAM(connection), local, remote, NULL);
    return TRUE;
}

static void
drop_service(gpointer service)
{
    g_socket_service_stop(service);
    g_socket_listener_close(service);
    g_object_unref(service);
}

/* The host of "HOST:PORT", "[IPV6]:PORT", ":PORT" or "PORT". */
static char *
parse_address(const char *address, guint16 *port, GError **error)
{
    const char *colon = strrchr(address, ':');
    const gsize length = colon != NULL ? colon - address : 0;
    const gboolean bracketed = length > 2 && address[0] == '[' && address[length - 1] == ']';
    guint64 number = 0;

    if (!g_ascii_string_to_unsigned(colon != NULL ? colon + 1 : address, 10, 0, G_MAXUINT16,
                                    &number, NULL) ||
        (!bracketed && memchr(address, ':', length) != NULL)) {
        mln_set_invalid_error(error,
                              _("--metrics cannot be “%s”. It takes HOST:PORT, or :PORT for this "
                                "computer alone."),
                              address);
        return NULL;
    }
    *port = number;
    if (length == 0)
        return g_strdup(LOOPBACK);
    return bracketed ? g_strndup(address + 1, length - 2) : g_strndup(address, length);
}

static void
tell_place(GInetSocketAddress *address)
{
    g_autofree char *host = g_inet_address_to_string(g_inet_socket_address_get_address(address));
    g_autofree char *url = g_uri_join(G_URI_FLAGS_NONE, "http", NULL, host,
                                      g_inet_socket_address_get_port(address), PATH, NULL, NULL);

    mln_print_note(_("Metrics are at %s"), url);
}

/* A name may have several addresses, of which this computer can use only some. */
static gboolean
listen_at(GSocketListener *listener, const char *host, guint16 port, GError **error)
{
    g_autoptr(GResolver) resolver = g_resolver_get_default();
    g_autolist(GInetAddress) found = g_resolver_lookup_by_name(resolver, host, NULL, error);
    g_autoptr(GPtrArray) places = g_ptr_array_new_with_free_func(g_object_unref);
    g_autoptr(GError) cause = NULL;

    for (const GList *item = found; item != NULL; item = item->next) {
        g_autoptr(GSocketAddress) address = g_inet_socket_address_new(item->data, port);
        GSocketAddress *place = NULL;

        g_clear_error(&cause);
        if (g_socket_listener_add_address(listener, address, G_SOCKET_TYPE_STREAM,
                                          G_SOCKET_PROTOCOL_TCP, NULL, &place, &cause)) {
            g_ptr_array_add(places, place);
        } else if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE)) {
            g_ptr_array_set_size(places, 0);
            break;
        }
    }
    for (guint i = 0; i < places->len; i++)
        tell_place(places->pdata[i]);
    if (places->len == 0 && cause != NULL)
        g_propagate_error(error, g_steal_pointer(&cause));
    return places->len > 0;
}

GObject *
mln_metrics_server_new(MlnWatch *watch, const char *address, GError **error)
{
    guint16 port = 0;
    g_autofree char *host = parse_address(address, &port, error);
    g_autoptr(SoupServer) server = soup_server_new("server-header", "mullionctl", NULL);
    g_autoptr(GError) cause = NULL;

    if (host == NULL)
        return NULL;

    GSocketService *service = g_socket_service_new();
    g_object_set_data_full(G_OBJECT(server), "mln-service", service, drop_service);
    if (!listen_at(G_SOCKET_LISTENER(service), host, port, &cause)) {
        mln_set_invalid_error(error,
                              _("Metrics cannot be served at %s: %s. Give an address of this "
                                "computer, and a free port above 1023."),
                              address, cause->message);
        return NULL;
    }
    mln_metrics_prepare(watch);
    soup_server_add_handler(server, NULL, on_request, g_object_ref(watch), g_object_unref);
    g_signal_connect(server, "request-started", G_CALLBACK(on_request_started), NULL);
    g_signal_connect_object(service, "incoming", G_CALLBACK(on_incoming), server,
                            G_CONNECT_SWAPPED);
    return G_OBJECT(g_steal_pointer(&server));
}

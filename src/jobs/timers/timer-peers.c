#include "jobs/timers/timer-peers.h"

#include "base/json.h"
#include "base/posix/network.h"
#include "jobs/timers/timer-ledger.h"

#include <string.h>

/* Each program listens at the first free one. More programs hear no results, and so run each timer
 * again. A message is all that one connection carries. */
#define N_SEATS 8
#define CLAIM_LENGTH 24
#define CHUNK_SIZE 65536
#define PATIENCE_SECONDS 30
#define BACKLOG 128
/* Messages under way in each direction, so that peers that hang use up no descriptors. */
#define UNFINISHED_MAX 16

struct MlnTimerPeers {
    char *site_id;
    guint seat; /* N_SEATS for none */
    GSocketService *service;
    GQueue readings; /* the oldest first */
    MlnTimerPeersFunc heard;
    gpointer data;
};

typedef struct {
    MlnTimerPeers *peers; /* void once cancelled */
    GCancellable *cancellable;
    GSocketConnection *connection;
    GByteArray *bytes;
} Reading;

static guint n_unsent;

static GSocket *
new_socket(void)
{
    GSocket *socket =
        g_socket_new(G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_DEFAULT, NULL);

    if (socket != NULL)
        g_socket_set_blocking(socket, FALSE);
    return socket;
}

static GSocketAddress *
new_address(const MlnTimerPeers *self, const char *last_part)
{
    g_autofree char *name = g_strjoin("/", "mullion-timers", self->site_id, last_part, NULL);

    return mln_local_address_new(name);
}

static GSocketAddress *
new_seat_address(const MlnTimerPeers *self, guint seat)
{
    return new_address(self, (const char[]){(char)('0' + seat), '\0'});
}

static void on_read(GObject *stream, GAsyncResult *result, gpointer data);

static void
read_more(Reading *reading)
{
    g_input_stream_read_bytes_async(g_io_stream_get_input_stream(G_IO_STREAM(reading->connection)),
                                    CHUNK_SIZE, G_PRIORITY_HIGH, reading->cancellable, on_read,
                                    reading);
}

static void
on_read(GObject *stream, GAsyncResult *result, gpointer data)
{
    Reading *reading = data;
    g_autoptr(GBytes) chunk =
        g_input_stream_read_bytes_finish(G_INPUT_STREAM(stream), result, NULL);
    const gboolean wanted = !g_cancellable_is_cancelled(reading->cancellable);

    if (wanted && chunk != NULL && g_bytes_get_size(chunk) > 0 &&
        reading->bytes->len < MLN_LEDGER_SIZE_MAX) {
        g_byte_array_append(reading->bytes, g_bytes_get_data(chunk, NULL), g_bytes_get_size(chunk));
        read_more(reading);
        return;
    }

    g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(reading->bytes);
    g_autoptr(JsonObject) message =
        wanted && g_bytes_get_size(bytes) > 0 ? mln_json_parse(bytes, NULL) : NULL;

    if (wanted)
        g_queue_remove(&reading->peers->readings, reading);
    if (message != NULL)
        reading->peers->heard(message, reading->peers->data);
    g_object_unref(reading->connection);
    g_object_unref(reading->cancellable);
    g_free(reading);
}

static void
drop_oldest_reading(MlnTimerPeers *self)
{
    const Reading *reading = g_queue_pop_head(&self->readings);
    g_autoptr(GCancellable) cancellable = g_object_ref(reading->cancellable);

    g_cancellable_cancel(cancellable);
}

static gboolean
on_incoming(GSocketService *service, GSocketConnection *connection, GObject *source,
            MlnTimerPeers *self)
{
    const Reading reading = {self, g_cancellable_new(), g_object_ref(connection),
                             g_byte_array_new()};

    g_socket_set_timeout(g_socket_connection_get_socket(connection), PATIENCE_SECONDS);
    if (self->readings.length == UNFINISHED_MAX)
        drop_oldest_reading(self);
    g_queue_push_tail(&self->readings, g_memdup2(&reading, sizeof reading));
    read_more(g_queue_peek_tail(&self->readings));
    return TRUE;
}

static void
take_seat(MlnTimerPeers *self)
{
    self->service = g_socket_service_new();
    g_socket_listener_set_backlog(G_SOCKET_LISTENER(self->service), BACKLOG);
    g_signal_connect(self->service, "incoming", G_CALLBACK(on_incoming), self);
    for (self->seat = 0; self->seat < N_SEATS; self->seat++) {
        g_autoptr(GSocketAddress) address = new_seat_address(self, self->seat);

        if (g_socket_listener_add_address(G_SOCKET_LISTENER(self->service), address,
                                          G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_DEFAULT, NULL,
                                          NULL, NULL))
            return;
    }
}

MlnTimerPeers *
mln_timer_peers_new(const char *site_path, MlnTimerPeersFunc heard, gpointer data)
{
    MlnTimerPeers *self = g_new(MlnTimerPeers, 1);

    *self =
        (MlnTimerPeers){mln_timer_dup_site_id(site_path), N_SEATS, NULL, G_QUEUE_INIT, heard, data};
    if (heard != NULL)
        take_seat(self);
    return self;
}

void
mln_timer_peers_free(MlnTimerPeers *self)
{
    while (self->readings.length > 0)
        drop_oldest_reading(self);
    if (self->service != NULL) {
        g_signal_handlers_disconnect_by_data(self->service, self);
        g_socket_service_stop(self->service);
        g_socket_listener_close(G_SOCKET_LISTENER(self->service));
        g_object_unref(self->service);
    }
    g_free(self->site_id);
    g_free(self);
}

static void
on_rest_sent(GObject *stream, GAsyncResult *result, gpointer connection)
{
    g_output_stream_write_all_finish(G_OUTPUT_STREAM(stream), result, NULL, NULL);
    g_object_unref(connection);
    n_unsent--;
}

static void
send_text(GSocket *socket, const char *text)
{
    const gssize n_sent = g_socket_send(socket, text, strlen(text), NULL, NULL);

    if (n_sent < 0 || text[n_sent] == '\0' || n_unsent == UNFINISHED_MAX)
        return;
    n_unsent++;

    GSocketConnection *connection = g_socket_connection_factory_create_connection(socket);
    char *rest = g_strdup(text + n_sent);

    g_socket_set_timeout(socket, PATIENCE_SECONDS);
    g_object_set_data_full(G_OBJECT(connection), "mln-rest", rest, g_free);
    g_output_stream_write_all_async(g_io_stream_get_output_stream(G_IO_STREAM(connection)), rest,
                                    strlen(rest), G_PRIORITY_DEFAULT, NULL, on_rest_sent,
                                    connection);
}

guint
mln_timer_peers_send(MlnTimerPeers *self, JsonObject *message)
{
    g_autofree char *text = NULL;
    guint count = 0;

    for (guint seat = 0; seat < N_SEATS; seat++) {
        g_autoptr(GSocketAddress) address = new_seat_address(self, seat);
        g_autoptr(GSocket) socket = seat != self->seat ? new_socket() : NULL;

        if (socket == NULL || !g_socket_connect(socket, address, NULL, NULL))
            continue;
        if (text == NULL)
            text = mln_json_format(message, FALSE);
        send_text(socket, text);
        count++;
    }
    return count;
}

GObject *
mln_timer_peers_claim(MlnTimerPeers *self, const char *what)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, what, -1);
    g_autofree char *name = g_strndup(digest, CLAIM_LENGTH);
    g_autoptr(GSocketAddress) address = new_address(self, name);
    g_autoptr(GSocket) socket = new_socket();
    g_autoptr(GError) error = NULL;

    if (socket != NULL && g_socket_bind(socket, address, FALSE, &error))
        return G_OBJECT(g_steal_pointer(&socket));
    /* Where such sockets are denied, running a timer twice is better than never. */
    return g_error_matches(error, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE)
               ? NULL
               : g_object_new(G_TYPE_OBJECT, NULL);
}

gboolean
mln_job_overrides_timers(MlnJob *job)
{
    return (mln_job_get_kind(job) == MLN_JOB_WRITES ||
            mln_job_get_kind(job) == MLN_JOB_WRITES_AT_ONCE) &&
           (mln_job_get_write_flags(job) & MLN_WRITE_DRY_RUN) == 0;
}

void
mln_timer_peers_announce(const char *site_path, MlnJob *job)
{
    if (site_path == NULL || !mln_job_overrides_timers(job))
        return;

    g_autoptr(MlnTimerPeers) self = mln_timer_peers_new(site_path, NULL, NULL);
    g_autoptr(JsonObject) message = json_object_new();
    JsonArray *names = json_array_new();

    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        json_array_add_string_element(
            names, mln_display_get_name(mln_job_item_get_display(mln_job_get_item(job, i))));
    json_object_set_array_member(message, MLN_PEERS_WRITTEN, names);
    mln_timer_peers_send(self, message);
}

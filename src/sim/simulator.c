#include "sim/simulator-private.h"

#include "base/posix/process.h"

#define SPARE_FILES 32
#define WAKE_SYNC_SIZE 6
#define WAKE_REPEATS 16
#define WAKE_PACKET_SIZE (WAKE_SYNC_SIZE + WAKE_REPEATS * MLN_MAC_SIZE)

static gboolean
is_magic_packet(const guint8 *packet)
{
    const guint8 *mac = packet + WAKE_SYNC_SIZE;

    return memcmp(packet, "\xFF\xFF\xFF\xFF\xFF\xFF", WAKE_SYNC_SIZE) == 0 &&
           memcmp(mac, mac + MLN_MAC_SIZE, (gsize)(WAKE_REPEATS - 1) * MLN_MAC_SIZE) == 0;
}

static void
on_wake_packet(gpointer data, gint64 now)
{
    MlnSim *self = data;
    guint8 packet[WAKE_PACKET_SIZE];
    GHashTableIter iter;
    gpointer value;

    if (g_socket_receive(self->wake_socket, (char *)packet, sizeof packet, NULL, NULL) !=
            WAKE_PACKET_SIZE ||
        !is_magic_packet(packet))
        return;
    g_hash_table_iter_init(&iter, self->units);
    while (g_hash_table_iter_next(&iter, NULL, &value)) {
        MlnSimDisplay *unit = value;

        if (!unit->has_mac || memcmp(unit->mac, packet + WAKE_SYNC_SIZE, MLN_MAC_SIZE) != 0)
            continue;
        unit->n_wakes++;
        if (!unit->dead && !unit->chain->unplugged) {
            mln_sim_state_set(&unit->panel, "power", "on", now);
            mln_sim_chain_update_port(unit->chain, NULL);
        }
    }
}

static gboolean
listen_for_wake(MlnSim *self, GError **error)
{
    g_autoptr(GSocketAddress) wanted = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_autoptr(GSocketAddress) bound = NULL;

    self->wake_socket =
        g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_DATAGRAM, G_SOCKET_PROTOCOL_UDP, error);
    if (!self->wake_socket || !g_socket_bind(self->wake_socket, wanted, FALSE, error))
        return FALSE;
    bound = g_socket_get_local_address(self->wake_socket, error);
    if (!bound)
        return FALSE;
    self->wake_address = g_socket_connectable_to_string(G_SOCKET_CONNECTABLE(bound));
    g_socket_set_blocking(self->wake_socket, FALSE);
    mln_poll_set_add(self->timeline->polls, g_socket_get_fd(self->wake_socket), FALSE,
                     on_wake_packet, self);
    return TRUE;
}

/* Lets every port have a client at once, even where two descriptors each are too many. */
static void
share_out_files(MlnSim *self, guint file_limit)
{
    gint64 missing = 2 * (gint64)self->chains->len + SPARE_FILES - file_limit;

    for (guint i = self->chains->len; i > 0 && missing > 0; i--, missing--) {
        MlnSimChain *chain = self->chains->pdata[i - 1];

        chain->port.frugal = chain->port.host != NULL;
    }
}

MlnSim *
mln_sim_new(JsonObject *description, GError **error)
{
    const guint file_limit = mln_process_raise_file_limit();
    MlnSimTimeline *timeline = mln_sim_timeline_new(error);
    g_autoptr(MlnSim) self = NULL;

    if (!timeline)
        return NULL;
    self = g_new0(MlnSim, 1);
    self->timeline = timeline;
    self->chains = g_ptr_array_new_with_free_func((GDestroyNotify)mln_sim_chain_free);
    self->units = g_hash_table_new(g_str_hash, g_str_equal);
    self->started_at = g_get_monotonic_time();
    if (!listen_for_wake(self, error) || !mln_sim_build(self, description, error))
        return NULL;
    share_out_files(self, file_limit);
    mln_sim_timeline_start(timeline);
    return g_steal_pointer(&self);
}

void
mln_sim_free(MlnSim *self)
{
    mln_sim_timeline_stop(self->timeline);
    g_clear_pointer(&self->instrument, mln_sim_instrument_free);
    g_hash_table_unref(self->units);
    g_ptr_array_unref(self->chains);
    mln_sim_timeline_free(self->timeline);
    g_clear_object(&self->wake_socket);
    g_clear_pointer(&self->site, json_object_unref);
    g_free(self->wake_address);
    g_free(self);
}

JsonObject *
mln_sim_get_site(MlnSim *self)
{
    return self->site;
}

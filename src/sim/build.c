/* Builds the simulator from its description. That is a site file with a few more keys, so the real
 * site file is a copy without them. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/hex.h"
#include "base/json.h"
#include "protocol/profile/catalog.h"
#include "sim/display/factory-defaults.h"
#include "sim/display/replay.h"
#include "sim/simulator-private.h"

#define DEFAULT_BAUD 9600
#define BAUD_MIN 1200
#define BAUD_MAX 115200
#define COPIES_MAX 50000
#define SPAN_MS_MAX 3600000
#define FIRST_SERIAL 26010000U
#define SERIAL_LENGTH 14
#define SEED_STEP 7919U

static const char *const top_keys[] = {"seed", "sensor", "connections", NULL};
static const char *const connection_keys[] = {
    "serial",     "link",      "host",   "port",   "same-port", "pace",   "strict-baud",
    "one-client", "unplugged", "copies", "copies", "displays",  "telnet", "banner",
};
static const char *const display_keys[] = {
    "count",  "values",   "delay-ms", "boot-ms", "dead", "network-sleeps",
    "faults", "unlisted", "replay",   "optics",  NULL,
};

typedef struct {
    MlnSim *sim;
    GHashTable *initials; /* profiles to their initial values */
    int seed;
    JsonArray *connections; /* of the site */
    JsonArray *displays;    /* of the site's latest connection */
    MlnSimChain *chain;     /* the latest */
    int copy, n_copies;
} Builder;

static JsonObject *
copy_without(JsonObject *source, const char *const *keys)
{
    JsonObject *copy = json_object_new();
    JsonObjectIter iter;
    const char *key;
    JsonNode *node;

    json_object_iter_init_ordered(&iter, source);
    while (json_object_iter_next_ordered(&iter, &key, &node)) {
        if (!g_strv_contains(keys, key))
            json_object_set_member(copy, key, json_node_copy(node));
    }
    return copy;
}

static JsonObject *
get_element(JsonArray *array, guint index, GError **error)
{
    JsonObject *object = mln_json_node_get_object(json_array_get_element(array, index));

    if (!object)
        mln_set_invalid_error(error, _("This must be an object."));
    return object;
}

static gboolean
set_value(MlnSimDisplay *unit, const char *name, JsonNode *node, GError **error)
{
    const char *string = mln_json_node_get_string(node);
    g_autofree char *text = string ? g_strdup(string) : json_to_string(node, FALSE);
    g_autofree char *value = mln_sim_state_check(&unit->panel, name, text, error);

    if (value)
        mln_sim_state_set(&unit->panel, name, value, 0);
    return value != NULL;
}

static gboolean
read_values(MlnSimDisplay *unit, JsonObject *object, GError **error)
{
    JsonObject *values = NULL;
    JsonObjectIter iter;
    const char *name;
    JsonNode *node;

    if (!mln_json_read_object(object, "values", &values, error))
        return FALSE;
    if (!values)
        return TRUE;
    json_object_iter_init_ordered(&iter, values);
    while (json_object_iter_next_ordered(&iter, &name, &node)) {
        if (!set_value(unit, name, node, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean
read_faults(MlnSimDisplay *unit, JsonObject *object, GError **error)
{
    JsonArray *faults = NULL;

    if (!mln_json_read_array(object, "faults", &faults, error))
        return FALSE;
    for (guint i = 0; faults && i < json_array_get_length(faults); i++) {
        const char *text = mln_json_node_get_string(json_array_get_element(faults, i));
        g_auto(GStrv) words = g_strsplit(text ? text : "", " ", -1);
        MlnFaultRule rule;

        if (!mln_fault_rule_parse(&rule, words, error))
            return FALSE;
        mln_sim_display_add_fault(unit, &rule);
    }
    return TRUE;
}

static gboolean
read_mac(MlnSimDisplay *unit, JsonObject *object, GError **error)
{
    const char *text = NULL;
    g_autofree char *spaced = NULL;
    g_autoptr(GBytes) bytes = NULL;

    if (!mln_json_read_string(object, "mac", &text, error))
        return FALSE;
    if (!text)
        return TRUE;
    spaced = g_strdelimit(g_strdup(text), ":-.", ' ');
    bytes = mln_hex_parse(spaced, NULL);
    if (!bytes || g_bytes_get_size(bytes) != MLN_MAC_SIZE)
        return mln_set_invalid_error(error, _("“%s” is not a MAC address."), text);
    memcpy(unit->mac, g_bytes_get_data(bytes, NULL), MLN_MAC_SIZE);
    unit->has_mac = TRUE;

    g_autofree char *told = mln_sim_state_check(&unit->panel, "mac-address", text, NULL);

    if (told)
        mln_sim_state_set(&unit->panel, "mac-address", told, 0);
    return TRUE;
}

static gboolean
read_behaviour(MlnSimDisplay *unit, JsonObject *object, GError **error)
{
    int delay_ms = 0;
    int boot_ms = 0;

    if (!read_values(unit, object, error) || !read_faults(unit, object, error) ||
        !read_mac(unit, object, error) ||
        !mln_sim_screen_init(&unit->screen, &unit->panel, unit->seed, object, error) ||
        !mln_json_read_int(object, "delay-ms", 0, SPAN_MS_MAX, &delay_ms, error) ||
        !mln_json_read_int(object, "boot-ms", 0, SPAN_MS_MAX, &boot_ms, error) ||
        !mln_json_read_boolean(object, "dead", &unit->dead, error) ||
        !mln_json_read_boolean(object, "network-sleeps", &unit->network_sleeps, error))
        return FALSE;
    unit->delay = delay_ms * G_TIME_SPAN_MILLISECOND;
    unit->panel.boot_span = boot_ms * G_TIME_SPAN_MILLISECOND;
    return TRUE;
}

static void
give_identity(MlnSimDisplay *unit, guint number)
{
    const MlnProfile *profile = unit->panel.profile;
    char serial[SERIAL_LENGTH + 1];

    g_snprintf(serial, sizeof serial, "SIM%011u", FIRST_SERIAL + number);
    if (mln_profile_find(profile, "serial"))
        mln_sim_state_set(&unit->panel, "serial", serial, 0);
}

static MlnSimDisplay *
add_unit(Builder *builder, const char *name, const MlnProfile *profile, int id, GError **error)
{
    GHashTable *initial = g_hash_table_lookup(builder->initials, profile);
    guint number = g_hash_table_size(builder->sim->units) + 1;
    MlnSimDisplay *unit;

    if (g_hash_table_contains(builder->sim->units, name)) {
        mln_set_invalid_error(error, _("Two displays are named “%s”."), name);
        return NULL;
    }
    if (!initial) {
        initial = mln_sim_initial_values_new(profile);
        g_hash_table_insert(builder->initials, (gpointer)profile, initial);
    }
    unit = mln_sim_display_new(name, profile, id, initial);
    unit->seed = (guint32)builder->seed * SEED_STEP + number;
    give_identity(unit, number);
    mln_sim_chain_add(builder->chain, unit);
    g_hash_table_insert(builder->sim->units, unit->name, unit);
    return unit;
}

static void
list_unit(Builder *builder, const MlnSimDisplay *unit, JsonObject *object)
{
    JsonObject *entry = copy_without(object, display_keys);

    json_object_set_string_member(entry, "name", unit->name);
    json_object_set_int_member(entry, "id", unit->panel.id);
    json_object_set_string_member(entry, "profile", unit->panel.profile->name);
    if (unit->has_mac)
        json_object_set_string_member(entry, "wake-address", builder->sim->wake_address);
    json_array_add_object_element(builder->displays, entry);
}

static const MlnProfile *
read_profile(JsonObject *object, const MlnRecording *recording, GError **error)
{
    const MlnProfile *profile;
    const char *name = NULL;
    int stride = 0;

    if ((!recording && !mln_json_require(object, "profile", error)) ||
        !mln_json_read_string(object, "profile", &name, error) ||
        !mln_json_read_int(object, "tiling-stride", 1, G_MAXUINT8, &stride, error))
        return NULL;
    profile = recording ? mln_sim_replay_find_profile(recording, name, error)
                        : mln_catalog_find(name, error);
    return profile ? mln_profile_for_stride(profile, stride, error) : NULL;
}

static char *
make_name(const Builder *builder, const char *given, int index, int count)
{
    if (!given)
        return g_strdup_printf("Display %u", g_hash_table_size(builder->sim->units) + 1);
    if (count == 1 && builder->n_copies == 1)
        return g_strdup(given);
    return g_strdup_printf("%s %d", given, builder->copy * count + index + 1);
}

/* Leaves `recording` alone for a display that replays none. */
static gboolean
read_recording(JsonObject *object, MlnRecording **recording, GError **error)
{
    const char *path = NULL;

    if (!mln_json_read_string(object, "replay", &path, error))
        return FALSE;
    if (path)
        *recording = mln_recording_load(path, error);
    return !path || *recording;
}

static gboolean
read_display(Builder *builder, JsonObject *object, GError **error)
{
    g_autoptr(MlnRecording) recording = NULL;
    const MlnProfile *profile =
        read_recording(object, &recording, error) ? read_profile(object, recording, error) : NULL;
    GPtrArray *units = builder->chain->units;
    const MlnSimDisplay *last = units->len > 0 ? units->pdata[units->len - 1] : NULL;
    int id = last ? last->panel.id % MLN_ID_MAX + 1 : recording ? recording->id : 1;
    const char *given = NULL;
    gboolean unlisted = FALSE;
    int count = 1;

    if (!profile || !mln_json_read_string(object, "name", &given, error) ||
        !mln_json_read_int(object, "id", 1, MLN_ID_MAX, &id, error) ||
        !mln_json_read_int(object, "count", 1, MLN_ID_MAX + 1 - id, &count, error) ||
        !mln_json_read_boolean(object, "unlisted", &unlisted, error))
        return FALSE;
    for (int i = 0; i < count; i++) {
        g_autofree char *name = make_name(builder, given, i, count);
        MlnSimDisplay *unit = add_unit(builder, name, profile, id + i, error);

        if (!unit || !read_recording(object, &unit->recording, error))
            return FALSE;
        if (unit->recording)
            mln_sim_replay_start(unit->recording, &unit->panel);
        if (!read_behaviour(unit, object, error))
            return FALSE;
        if (!unlisted)
            list_unit(builder, unit, object);
    }
    return TRUE;
}

/* Copies of a connection with a host of its own take the following addresses. */
static GInetAddress *
parse_host(const char *text, int offset, GError **error)
{
    g_autoptr(GInetAddress) host = g_inet_address_new_from_string(text);

    if (host && g_inet_address_get_family(host) == G_SOCKET_FAMILY_IPV4) {
        guint32 number;

        memcpy(&number, g_inet_address_to_bytes(host), sizeof number);
        number = g_htonl(g_ntohl(number) + offset);
        g_object_unref(host);
        host = g_inet_address_new_from_bytes((const guint8 *)&number, G_SOCKET_FAMILY_IPV4);
    }
    if (!host || !g_inet_address_get_is_loopback(host)) {
        mln_set_invalid_error(
            error, _("“%s” is not a loopback address. Use one such as 127.0.0.1."), text);
        return NULL;
    }
    return g_steal_pointer(&host);
}

static gboolean
read_port(Builder *builder, JsonObject *object, guint16 previous, GError **error)
{
    MlnSimPort *port = &builder->chain->port;
    const char *link = NULL;
    const char *host = NULL;
    const char *banner = NULL;
    gboolean serial = FALSE;
    gboolean same_port = FALSE;
    int number = 0;

    if (!mln_json_read_boolean(object, "serial", &serial, error) ||
        !mln_json_read_string(object, "link", &link, error) ||
        !mln_json_read_string(object, "host", &host, error) ||
        !mln_json_read_int(object, "port", 0, G_MAXUINT16, &number, error) ||
        !mln_json_read_boolean(object, "same-port", &same_port, error) ||
        !mln_json_read_boolean(object, "telnet", &port->telnet, error) ||
        !mln_json_read_string(object, "banner", &banner, error) ||
        !mln_json_read_boolean(object, "one-client", &port->one_client, error))
        return FALSE;
    if (link && builder->n_copies > 1)
        return mln_set_invalid_error(error, _("Copies of a connection cannot share one link."));
    port->banner = g_strdup(banner);
    if (serial || link) {
        port->telnet = FALSE;
        port->link = link ? g_canonicalize_filename(link, NULL) : NULL;
        return TRUE;
    }
    port->number = same_port || (host && builder->copy > 0) ? previous : number;
    port->host = host ? parse_host(host, builder->copy, error)
                      : g_inet_address_new_loopback(G_SOCKET_FAMILY_IPV4);
    return port->host != NULL;
}

static gboolean
read_wire(MlnSimChain *chain, JsonObject *object, GError **error)
{
    int baud = DEFAULT_BAUD;

    if (!mln_json_read_int(object, "baud", BAUD_MIN, BAUD_MAX, &baud, error) ||
        !mln_json_read_boolean(object, "pace", &chain->paced, error) ||
        !mln_json_read_boolean(object, "strict-baud", &chain->strict_baud, error) ||
        !mln_json_read_boolean(object, "unplugged", &chain->unplugged, error))
        return FALSE;
    chain->baud = baud;
    chain->strict_baud &= chain->port.host == NULL;
    return TRUE;
}

/* The first profile that names a rate gives it to the chain, as on a connection of a site. */
static void
take_profile_baud(MlnSimChain *chain)
{
    for (guint i = chain->units->len; i-- > 0;) {
        const MlnSimDisplay *unit = chain->units->pdata[i];

        if (unit->panel.profile->baud != 0)
            chain->baud = unit->panel.profile->baud;
    }
}

static gboolean
read_connection(Builder *builder, JsonObject *object, GError **error)
{
    guint16 previous = builder->chain ? builder->chain->port.number : 0;
    MlnSimChain *chain = mln_sim_chain_new(builder->sim->timeline);
    g_autoptr(JsonArray) listed = json_array_new();
    JsonArray *displays = NULL;
    JsonObject *entry;

    g_ptr_array_add(builder->sim->chains, chain);
    builder->chain = chain;
    builder->displays = listed;
    if (!read_port(builder, object, previous, error) || !read_wire(chain, object, error) ||
        !mln_json_read_array(object, "displays", &displays, error))
        return FALSE;
    for (guint i = 0; displays && i < json_array_get_length(displays); i++) {
        JsonObject *display = get_element(displays, i, error);

        if (!display || !read_display(builder, display, error)) {
            g_prefix_error(error, "displays[%u]: ", i);
            return FALSE;
        }
    }
    if (!json_object_has_member(object, "baud"))
        take_profile_baud(chain);
    /* Even a port that starts closed is opened once, to get its address. */
    if (!mln_sim_port_plug(&chain->port, error) || !mln_sim_chain_update_port(chain, error))
        return FALSE;

    if (json_array_get_length(listed) == 0)
        return TRUE;
    entry = copy_without(object, connection_keys);
    json_object_set_string_member(entry, "address", chain->port.address);
    json_object_set_array_member(entry, "displays", json_array_ref(listed));
    json_array_add_object_element(builder->connections, entry);
    return TRUE;
}

static gboolean
read_copies(Builder *builder, JsonObject *object, GError **error)
{
    builder->n_copies = 1;
    if (!mln_json_read_int(object, "copies", 1, COPIES_MAX, &builder->n_copies, error))
        return FALSE;
    for (builder->copy = 0; builder->copy < builder->n_copies; builder->copy++) {
        if (!read_connection(builder, object, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean
read_sensor(Builder *builder, JsonObject *description, GError **error)
{
    gboolean plugged = FALSE;

    builder->sim->instrument = mln_sim_instrument_new(builder->sim->timeline, builder->seed);
    return mln_json_read_boolean(description, "sensor", &plugged, error) &&
           (!plugged || mln_sim_instrument_plug(builder->sim->instrument, error));
}

gboolean
mln_sim_build(MlnSim *self, JsonObject *description, GError **error)
{
    g_autoptr(GHashTable) initials =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_hash_table_unref);
    Builder builder = {.sim = self, .initials = initials, .connections = json_array_new()};
    JsonArray *connections = NULL;

    self->site = copy_without(description, top_keys);
    json_object_set_int_member(self->site, "format", 1);
    json_object_set_array_member(self->site, "connections", builder.connections);
    if (!mln_json_read_int(description, "seed", 0, G_MAXINT, &builder.seed, error) ||
        !read_sensor(&builder, description, error) ||
        !mln_json_require(description, "connections", error) ||
        !mln_json_read_array(description, "connections", &connections, error))
        return FALSE;
    for (guint i = 0; i < json_array_get_length(connections); i++) {
        JsonObject *object = get_element(connections, i, error);

        if (!object || !read_copies(&builder, object, error)) {
            g_prefix_error(error, "connections[%u]: ", i);
            return FALSE;
        }
    }
    return TRUE;
}

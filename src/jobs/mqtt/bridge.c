#include "jobs/mqtt/bridge.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/json.h"
#include "jobs/mqtt/command.h"
#include "jobs/mqtt/control.h"
#include "jobs/mqtt/discovery.h"
#include "jobs/mqtt/retained.h"
#include "jobs/mqtt/state.h"
#include "jobs/mqtt/topics.h"
#include "site/display/display-edition.h"

#define BIRTH_TOPIC MLN_MQTT_DISCOVERY_PREFIX "/status"
#define ENTRIES_PER_TURN 16
#define ERRORS_PER_MINUTE 100

/* What is retained under one name. It outlives its display until that has been cleared. */
typedef struct {
    MlnMqttBridge *bridge;
    char *id;
    MlnDisplay *display; /* NULL for the site, and for a display that is gone */
    MlnRetained *state, *discovery;
    gboolean queued, rediscover;
    GSList *writing; /* the interned names of the state that are being written */

    /* What the discovery was made from. */
    const MlnProfile *profile;
    MlnEdition edition;
    MlnState was;
} Entry;

struct _MlnMqttBridge {
    GObject parent;
    MlnWatch *watch;
    MlnMqttControl *control; /* NULL unless commands are obeyed */
    const MlnMqttLink *link;
    gpointer data;

    char *file_name;
    char *name, *id, *status_topic; /* of the site, as the connection has them */
    gboolean renamed;               /* all is being cleared, before a new connection */
    GHashTable *entries;            /* mln_mqtt_dup_id() to Entry */
    GHashTable *by_display;         /* MlnDisplay to Entry */
    GQueue changed;                 /* Entry */
    guint soon;

    gint64 errors_since;
    guint n_errors;
    gboolean told_of_twin;
};

G_DEFINE_FINAL_TYPE(MlnMqttBridge, mln_mqtt_bridge, G_TYPE_OBJECT)

static void on_value_changed(MlnDisplay *display, const char *name, gpointer data);
static void start(MlnMqttBridge *self);

/* Entries */

static void
set_display(Entry *entry, MlnDisplay *display)
{
    GHashTable *by_display = entry->bridge->by_display;

    if (entry->display != NULL) {
        g_signal_handlers_disconnect_by_data(entry->display, entry);
        g_hash_table_remove(by_display, entry->display);
    }
    g_set_object(&entry->display, display);
    if (display != NULL) {
        g_signal_connect(display, "value-changed", G_CALLBACK(on_value_changed), entry);
        g_hash_table_insert(by_display, display, entry);
    }
}

static void
free_entry(gpointer data)
{
    Entry *entry = data;

    set_display(entry, NULL);
    g_slist_free(entry->writing);
    mln_retained_free(entry->state);
    mln_retained_free(entry->discovery);
    g_free(entry->id);
    g_free(entry);
}

static Entry *
ensure_entry(MlnMqttBridge *self, const char *id)
{
    Entry *entry = g_hash_table_lookup(self->entries, id);

    if (entry == NULL) {
        entry = g_new(Entry, 1);
        *entry = (Entry){.bridge = self,
                         .id = g_strdup(id),
                         .state = mln_retained_new(),
                         .discovery = mln_retained_new()};
        g_hash_table_insert(self->entries, entry->id, entry);
    }
    return entry;
}

static void
mark(Entry *entry, gboolean rediscover)
{
    if (!entry->queued)
        g_queue_push_tail(&entry->bridge->changed, entry);
    entry->queued = TRUE;
    entry->rediscover |= rediscover;
    mln_mqtt_bridge_resume(entry->bridge);
}

/* Publishing */

static void
retain(const char *topic, const char *payload, gpointer data)
{
    const MlnMqttBridge *self = data;

    self->link->publish(self->data, topic, payload, MLN_MQTT_RETAINED);
}

static void
publish_state(MlnMqttBridge *self, const Entry *entry)
{
    g_autoptr(GHashTable) wanted = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    MlnDisplay *display = entry->display;

    if (display != NULL) {
        const MlnPresence presence =
            mln_event_source_get_presence(mln_watch_get_events(self->watch), display);
        const char *const *more =
            mln_poller_get_own_names(mln_watch_get_poller(self->watch), display);

        /* One lost reply is no change, and "unknown" is worth saying only over older values. */
        if (presence == MLN_PRESENCE_UP
                ? mln_display_get_state_problem(display) != NULL
                : presence == MLN_PRESENCE_UNKNOWN && mln_retained_is_empty(entry->state))
            return;
        g_hash_table_insert(wanted,
                            mln_mqtt_dup_topic(self->name, mln_display_get_name(display), "state"),
                            mln_mqtt_dup_state(display, presence, more));
    }
    mln_retained_update(entry->state, wanted, TRUE, retain, self);
}

static gboolean
needs_discovery(const Entry *entry)
{
    if (entry->rediscover || entry->display == NULL || mln_retained_is_empty(entry->discovery))
        return TRUE;

    const MlnEdition edition = mln_display_get_edition(entry->display);

    return entry->profile != mln_display_get_profile(entry->display) ||
           entry->was != mln_display_get_state(entry->display) ||
           entry->edition.version != edition.version || entry->edition.has != edition.has ||
           entry->edition.lacks != edition.lacks;
}

static void
publish_discovery(MlnMqttBridge *self, Entry *entry)
{
    g_autoptr(GHashTable) wanted = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    gboolean complete = TRUE;

    if (entry->display != NULL) {
        entry->profile = mln_display_get_profile(entry->display);
        entry->edition = mln_display_get_edition(entry->display);
        entry->was = mln_display_get_state(entry->display);
        complete =
            mln_mqtt_discover_display(self->name, entry->display, self->control != NULL, wanted);
    } else if (self->control != NULL && !self->renamed && g_str_equal(entry->id, self->id)) {
        mln_mqtt_discover_scenes(self->name, mln_watch_get_site(self->watch), wanted);
    }
    mln_retained_update(entry->discovery, wanted, complete, retain, self);
}

static void
publish_changes(gpointer data)
{
    MlnMqttBridge *self = data;

    self->soon = 0;
    for (guint i = 0; i < ENTRIES_PER_TURN && self->link->is_ready(self->data); i++) {
        Entry *entry = g_queue_pop_head(&self->changed);

        if (entry == NULL && self->renamed) {
            retain(self->status_topic, "", self);
            start(self);
        }
        if (entry == NULL)
            return;
        if (needs_discovery(entry))
            publish_discovery(self, entry);
        publish_state(self, entry);
        entry->queued = entry->rediscover = FALSE;
        if (entry->display == NULL && mln_retained_is_empty(entry->discovery))
            g_hash_table_remove(self->entries, entry->id);
    }
    mln_mqtt_bridge_resume(self);
}

void
mln_mqtt_bridge_resume(MlnMqttBridge *self)
{
    if (self->soon == 0 && (self->changed.length > 0 || self->renamed) &&
        self->link->is_ready(self->data))
        self->soon = g_timeout_add_once(0, publish_changes, self);
}

/* Following the site */

static void
on_polled(MlnMqttBridge *self, MlnDisplay *display)
{
    Entry *entry = g_hash_table_lookup(self->by_display, display);

    if (entry == NULL)
        return;
    if (self->control != NULL)
        mln_mqtt_control_prepare(display);
    mark(entry, FALSE);
}

/* An everyday setting joins a display's state once it is written, and is polled from then on.
 * Returns whether the state has it. */
static gboolean
join_state(const Entry *entry, const char *name)
{
    const MlnSetting *setting = mln_display_find_setting(entry->display, name);

    if (g_strv_contains(mln_mqtt_state_names, name))
        return TRUE;
    if (setting == NULL || !setting->readable ||
        !mln_mqtt_is_everyday(mln_display_get_profile(entry->display), name))
        return FALSE;
    mln_poller_add_own_name(mln_watch_get_poller(entry->bridge->watch), entry->display, name);
    return TRUE;
}

/* What a poll finds is published at its end, and what a write left at the end of that. */
static void
on_value_changed(MlnDisplay *display, const char *name, gpointer data)
{
    Entry *entry = data;
    const gboolean pending = mln_display_get_value_status(display, name) == MLN_VALUE_PENDING;
    GSList *written = g_slist_find_custom(entry->writing, name, (GCompareFunc)g_strcmp0);

    if (pending && join_state(entry, name) && written == NULL) {
        entry->writing = g_slist_prepend(entry->writing, (gpointer)g_intern_string(name));
    } else if (!pending && written != NULL) {
        entry->writing = g_slist_delete_link(entry->writing, written);
        mark(entry, FALSE);
    }
}

static const char *
get_wanted_name(MlnMqttBridge *self)
{
    const char *name = mln_site_get_name(mln_watch_get_site(self->watch));

    return name[0] != '\0' ? name : self->file_name;
}

static void
detach(gpointer id, gpointer entry, gpointer data)
{
    set_display(entry, NULL);
    mark(entry, FALSE);
}

static void
follow_site(MlnMqttBridge *self)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(mln_watch_get_site(self->watch));

    self->renamed = !g_str_equal(self->name, get_wanted_name(self));
    ensure_entry(self, self->id);
    g_hash_table_foreach(self->entries, detach, NULL);
    for (guint i = 0; i < displays->len && !self->renamed; i++) {
        if (mln_display_is_broadcast(displays->pdata[i]))
            continue;

        g_autofree char *id = mln_mqtt_dup_id(self->name, mln_display_get_name(displays->pdata[i]));
        Entry *entry = ensure_entry(self, id);

        set_display(entry, displays->pdata[i]);
        mark(entry, FALSE);
    }
}

static void
start(MlnMqttBridge *self)
{
    g_free(self->name);
    g_free(self->id);
    g_free(self->status_topic);
    self->name = g_strdup(get_wanted_name(self));
    self->id = mln_mqtt_dup_id(self->name, NULL);
    self->status_topic = mln_mqtt_dup_topic(self->name, NULL, "status");
    self->link->connect(self->data, self->status_topic);
    follow_site(self);
}

static void
announce(gpointer id, gpointer data, gpointer with_state)
{
    Entry *entry = data;

    mln_retained_doubt(entry->discovery);
    if (with_state != NULL)
        mln_retained_doubt(entry->state);
    mark(entry, TRUE);
}

/* Reading its own topics back shows what an earlier run left of displays that are gone. */
void
mln_mqtt_bridge_greet(MlnMqttBridge *self)
{
    g_autofree char *site_set = mln_mqtt_dup_topic(self->name, NULL, "set");
    g_autofree char *sets = mln_mqtt_dup_filter(self->name, "set");
    g_autofree char *states = mln_mqtt_dup_filter(self->name, "state");
    g_autofree char *entities = mln_mqtt_dup_discovery_topic(self->name, "+", "+");

    if (self->control != NULL) {
        self->link->subscribe(self->data, site_set, TRUE);
        self->link->subscribe(self->data, sets, TRUE);
    }
    self->link->subscribe(self->data, BIRTH_TOPIC, FALSE);
    self->link->subscribe(self->data, self->status_topic, FALSE);
    self->link->subscribe(self->data, states, FALSE);
    self->link->subscribe(self->data, entities, FALSE);
    self->link->publish(self->data, self->status_topic, MLN_MQTT_ONLINE, MLN_MQTT_CHECKED);
    g_hash_table_foreach(self->entries, announce, self);
    mln_mqtt_bridge_resume(self);
}

/* Receiving */

static void
tell(MlnMqttBridge *self, const char *text)
{
    self->link->tell(self->data, text);
}

/* `display` is NULL for the site. A flood of bad commands must not fill the system's log. */
static void
report(MlnMqttBridge *self, const char *display, const GError *error)
{
    g_autofree char *topic = mln_mqtt_dup_topic(self->name, display, "error");
    g_autofree char *commands = mln_mqtt_dup_topic(self->name, display, "set");
    g_autofree char *line = g_strconcat(commands, ": ", error->message, NULL);
    g_autoptr(JsonObject) object = json_object_new();

    json_object_set_string_member(object, "error", mln_error_get_kind(error));
    json_object_set_string_member(object, "message", error->message);

    g_autofree char *payload = mln_json_format(object, FALSE);

    self->link->publish(self->data, topic, payload, MLN_MQTT_PASSING);
    if (g_get_monotonic_time() - self->errors_since > G_TIME_SPAN_MINUTE) {
        self->errors_since = g_get_monotonic_time();
        self->n_errors = 0;
    }
    if (++self->n_errors <= ERRORS_PER_MINUTE)
        tell(self, line);
    else if (self->n_errors == ERRORS_PER_MINUTE + 1)
        tell(self, _("Many commands are failing. For a minute, only the error topics tell more."));
}

/* `level` names the display, and is NULL for the site. */
static void
receive_command(MlnMqttBridge *self, const char *level, GBytes *payload, gboolean retained)
{
    g_autofree char *display = level != NULL ? mln_mqtt_unescape(level) : NULL;
    g_autoptr(GError) error = NULL;

    /* That is how a retained command is cleared. */
    if (retained && g_bytes_get_size(payload) == 0)
        return;
    if (level != NULL && (display == NULL || g_utf8_strlen(display, -1) > MLN_NAME_LENGTH_MAX)) {
        g_clear_pointer(&display, g_free);
        mln_set_invalid_error(&error, _("A command’s topic names no display. Spell the name as in "
                                        "the display’s state topic."));
    } else if (retained) {
        mln_set_invalid_error(&error, _("A retained command is never obeyed. Clear it, and send it "
                                        "without the retain flag."));
    } else if (mln_mqtt_control_submit(self->control, display, payload, &error)) {
        return;
    }
    report(self, display, error);
}

static gboolean
is_text(GBytes *payload, const char *text)
{
    return g_bytes_get_size(payload) == strlen(text) &&
           memcmp(g_bytes_get_data(payload, NULL), text, strlen(text)) == 0;
}

static void
receive_status(MlnMqttBridge *self, GBytes *payload)
{
    /* The will of a lost connection may come after the next one has been made. */
    if (is_text(payload, MLN_MQTT_OFFLINE))
        retain(self->status_topic, MLN_MQTT_ONLINE, self);
    if (is_text(payload, MLN_MQTT_ONLINE) && !self->told_of_twin) {
        self->told_of_twin = TRUE;
        tell(self, _("Another program publishes under this site’s name, and each clears the "
                     "other’s displays. Give each site a name of its own."));
    }
}

static void
note_stored(MlnMqttBridge *self, const char *topic, const char *id, gboolean discovery)
{
    Entry *entry = ensure_entry(self, id);

    mln_retained_note(discovery ? entry->discovery : entry->state, topic);
    mark(entry, discovery);
}

void
mln_mqtt_bridge_receive(MlnMqttBridge *self, const char *topic, GBytes *payload, gboolean retained)
{
    g_auto(GStrv) levels = g_strsplit(topic, "/", -1);
    const guint depth = g_strv_length(levels);

    if (g_str_equal(topic, BIRTH_TOPIC)) {
        if (!retained && is_text(payload, MLN_MQTT_ONLINE))
            g_hash_table_foreach(self->entries, announce, NULL);
    } else if (g_str_equal(topic, self->status_topic)) {
        if (!retained)
            receive_status(self, payload);
    } else if (g_str_has_suffix(topic, "/set")) {
        if (self->control != NULL && (depth == 3 || depth == 4))
            receive_command(self, depth == 4 ? levels[2] : NULL, payload, retained);
    } else if (retained && depth == 4) {
        g_autofree char *display = mln_mqtt_unescape(levels[2]);
        g_autofree char *id = display != NULL ? mln_mqtt_dup_id(self->name, display) : NULL;

        if (id != NULL)
            note_stored(self, topic, id, FALSE);
    } else if (retained && depth == 5) {
        note_stored(self, topic, g_strdelimit(levels[3], "_", '\0'), TRUE);
    }
}

static void
mln_mqtt_bridge_finalize(GObject *object)
{
    MlnMqttBridge *self = MLN_MQTT_BRIDGE(object);

    retain(self->status_topic, MLN_MQTT_OFFLINE, self);
    g_clear_handle_id(&self->soon, g_source_remove);
    g_clear_object(&self->control);
    g_queue_clear(&self->changed);
    g_hash_table_unref(self->entries);
    g_hash_table_unref(self->by_display);
    g_object_unref(self->watch);
    g_free(self->file_name);
    g_free(self->name);
    g_free(self->id);
    g_free(self->status_topic);
    G_OBJECT_CLASS(mln_mqtt_bridge_parent_class)->finalize(object);
}

static void
mln_mqtt_bridge_class_init(MlnMqttBridgeClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_mqtt_bridge_finalize;
}

static void
mln_mqtt_bridge_init(MlnMqttBridge *self)
{
    self->entries = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_entry);
    self->by_display = g_hash_table_new(NULL, NULL);
}

MlnMqttBridge *
mln_mqtt_bridge_new(MlnWatch *watch, const char *path, gboolean control, const MlnMqttLink *link,
                    gpointer data)
{
    MlnMqttBridge *self = g_object_new(MLN_TYPE_MQTT_BRIDGE, NULL);
    g_autofree char *file = g_path_get_basename(path);
    const char *dot = strrchr(file, '.');

    self->watch = g_object_ref(watch);
    self->link = link;
    self->data = data;
    self->file_name = g_utf8_make_valid(file, dot != NULL && dot != file ? dot - file : -1);
    if (control) {
        self->control = mln_mqtt_control_new(mln_watch_get_site(watch));
        g_signal_connect_object(self->control, "failed", G_CALLBACK(report), self,
                                G_CONNECT_SWAPPED);
        g_signal_connect_object(self->control, "warning", G_CALLBACK(tell), self,
                                G_CONNECT_SWAPPED);
    }
    mln_poller_add_names(mln_watch_get_poller(watch), mln_mqtt_state_names, 1);
    g_signal_connect_object(watch, "polled", G_CALLBACK(on_polled), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(watch, "reloaded", G_CALLBACK(follow_site), self, G_CONNECT_SWAPPED);
    start(self);
    return self;
}

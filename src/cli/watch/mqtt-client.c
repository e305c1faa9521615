/* Looking the host up and opening the socket block, so a thread does them. From then on the socket
 * is the main loop's. The library's own loops are of no use here: they select(), which fails beside
 * the sockets of a thousand displays. */
#include "cli/watch/mqtt-client.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <string.h>

#include "base/text.h"
#include "cli/output.h"
#include "jobs/mqtt/bridge.h"
#include "jobs/mqtt/topics.h"

#define KEEPALIVE_S 30
#define PATIENCE (10 * G_TIME_SPAN_SECOND)
#define RETRY_MAX_S 30
/* Far above any command, so that one that is too long still arrives and gets its error. */
#define PACKET_MAX (32 * 1024 * 1024)
#define PASSING_BACKLOG_MAX 100

typedef enum {
    TROUBLE_NONE,
    TROUBLE_AWAY,
    TROUBLE_TLS,
    TROUBLE_REFUSED,
    TROUBLE_VERSION,
    TROUBLE_HUNG_UP,
} Trouble;

/* One try at a connection. It is its thread's until that has ended. */
typedef struct {
    MlnMqttBroker *broker;
    char *will_topic;
    struct mosquitto *library;
    int status, error_number; /* of the last call */
    int refusal;              /* the broker's reason code, or 0 */
    char *logged;             /* the library's first complaint, which alone explains TLS */
} Session;

typedef struct {
    GSource parent;
    GPollFD socket;
} SocketSource;

#define MLN_TYPE_MQTT_CLIENT (mln_mqtt_client_get_type())
G_DECLARE_FINAL_TYPE(MlnMqttClient, mln_mqtt_client, MLN, MQTT_CLIENT, GObject)

struct _MlnMqttClient {
    GObject parent;
    MlnMqttBroker *broker;
    MlnMqttBridge *bridge;
    char *will_topic;

    GCancellable *opening; /* while the thread runs */
    Session *session;      /* afterwards */
    SocketSource *source;
    gboolean accepted;
    guint backlog; /* passing messages since all was last sent */

    gint64 started;
    guint tick, retry, retry_seconds;
    Trouble told;
};

G_DEFINE_FINAL_TYPE(MlnMqttClient, mln_mqtt_client, G_TYPE_OBJECT)

static void open_session(gpointer data);

static void
free_session(gpointer data)
{
    Session *session = data;

    mosquitto_destroy(session->library);
    mln_mqtt_broker_unref(session->broker);
    g_free(session->will_topic);
    g_free(session->logged);
    g_free(session);
}

static gboolean
succeeds(Session *session, int status)
{
    session->error_number = errno;
    session->status = status;
    return status == MOSQ_ERR_SUCCESS;
}

/* Trouble */

static void
tell_trouble(MlnMqttClient *self, Trouble trouble, const char *cause)
{
    if (self->told == trouble)
        return;
    self->told = trouble;
    if (trouble == TROUBLE_TLS)
        mln_print_note(_("%s: No trusted connection could be made (%s). Check that the port speaks "
                         "TLS, that the certificate is for this host name, and that its authority "
                         "is the system’s or in --mqtt-ca-file. Mullion keeps trying."),
                       self->broker->url, cause);
    else if (trouble == TROUBLE_REFUSED)
        mln_print_note(_("%s: The broker refuses the connection (%s). Check the user and the "
                         "password file. Mullion keeps trying."),
                       self->broker->url, cause);
    else if (trouble == TROUBLE_VERSION)
        mln_print_note(_("%s: The broker does not speak MQTT 5, which Mullion needs. Update it, or "
                         "use another, such as Mosquitto 2. Mullion keeps trying."),
                       self->broker->url);
    else if (trouble == TROUBLE_HUNG_UP)
        mln_print_note(_("%s: The server ends the connection without an answer. Check that it is a "
                         "broker that speaks MQTT 5, and whether it wants mqtts://. Mullion keeps "
                         "trying."),
                       self->broker->url);
    else
        mln_print_note(_("%s: The broker cannot be reached (%s). Check that it runs, its host and "
                         "port, and whether it wants mqtts://. Mullion keeps trying."),
                       self->broker->url, cause);
}

static void
close_session(MlnMqttClient *self)
{
    g_cancellable_cancel(self->opening);
    g_clear_object(&self->opening);
    g_clear_handle_id(&self->retry, g_source_remove);
    if (self->source != NULL)
        g_source_destroy(&g_steal_pointer(&self->source)->parent);
    g_clear_pointer(&self->session, free_session);
    self->accepted = FALSE;
}

static void
retry_later(MlnMqttClient *self)
{
    if (self->accepted && g_get_monotonic_time() - self->started > PATIENCE)
        self->retry_seconds = 0;
    close_session(self);
    self->retry_seconds = CLAMP(self->retry_seconds * 2, 1, RETRY_MAX_S);
    self->retry = g_timeout_add_once(self->retry_seconds * 1000, open_session, self);
}

static void
fail(MlnMqttClient *self)
{
    const Session *session = self->session;

    if (session->refusal == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION)
        tell_trouble(self, TROUBLE_VERSION, NULL);
    else if (session->refusal != 0)
        tell_trouble(self, TROUBLE_REFUSED, mosquitto_reason_string(session->refusal));
    else if (self->broker->tls && !self->accepted && session->logged != NULL)
        tell_trouble(self, TROUBLE_TLS, session->logged);
    else if (session->status == MOSQ_ERR_CONN_LOST && self->accepted)
        tell_trouble(self, TROUBLE_AWAY, _("the connection was lost"));
    else if (session->status == MOSQ_ERR_CONN_LOST)
        tell_trouble(self, TROUBLE_HUNG_UP, NULL);
    else if (session->status == MOSQ_ERR_EAI)
        tell_trouble(self, TROUBLE_AWAY, _("its name is not found"));
    else if (session->status == MOSQ_ERR_ERRNO)
        tell_trouble(self, TROUBLE_AWAY, g_strerror(session->error_number));
    else if (session->status == MOSQ_ERR_SUCCESS || session->status == MOSQ_ERR_KEEPALIVE)
        tell_trouble(self, TROUBLE_AWAY, _("it does not answer"));
    else
        tell_trouble(self, TROUBLE_AWAY, mosquitto_strerror(session->status));
    retry_later(self);
}

/* The library's callbacks */

/* The thread has no client. */
static void
on_opening_log(struct mosquitto *library, void *data, int level, const char *text)
{
    Session *session = data;

    if (level == MOSQ_LOG_ERR && session->logged == NULL)
        session->logged = g_strdup(text);
}

static void
on_log(struct mosquitto *library, void *data, int level, const char *text)
{
    const MlnMqttClient *self = data;

    if (self->session != NULL)
        on_opening_log(library, self->session, level, text);
}

static void
on_connect(struct mosquitto *library, void *data, int reason, int flags,
           const mosquitto_property *properties)
{
    MlnMqttClient *self = data;

    self->session->refusal = reason;
    if (reason != 0)
        return;
    mln_print_note(_("Connected to %s."), self->broker->url);
    self->accepted = TRUE;
    self->told = TROUBLE_NONE;
    mln_mqtt_bridge_greet(self->bridge);
}

static void
tell_denial(const MlnMqttClient *self, int reason)
{
    if (reason >= MQTT_RC_UNSPECIFIED)
        mln_print_note(_("%s: The broker denies a topic (%s). Let this user read and write "
                         "mullion/# and homeassistant/#."),
                       self->broker->url, mosquitto_reason_string(reason));
}

static void
on_publish(struct mosquitto *library, void *self, int id, int reason,
           const mosquitto_property *properties)
{
    tell_denial(self, reason);
}

static void
on_subscribe(struct mosquitto *library, void *self, int id, int count, const int *reasons)
{
    if (count > 0)
        tell_denial(self, reasons[0]);
}

static void
on_message(struct mosquitto *library, void *data, const struct mosquitto_message *message)
{
    const MlnMqttClient *self = data;
    g_autoptr(GBytes) payload = g_bytes_new_static(message->payload, message->payloadlen);

    if (message->topic != NULL)
        mln_mqtt_bridge_receive(self->bridge, message->topic, payload, message->retain);
}

/* The socket */

/* During a TLS handshake the first packet waits for the broker and not for room, so a socket that
 * can be written to is no reason to wake. */
static void
watch_socket(MlnMqttClient *self)
{
    const gboolean behind = self->accepted && mosquitto_want_write(self->session->library);

    self->source->socket.events = G_IO_IN | G_IO_HUP | G_IO_ERR | (behind ? G_IO_OUT : 0);
    if (!behind)
        self->backlog = 0;
}

static gboolean
serve_socket(gpointer data)
{
    MlnMqttClient *self = data;
    Session *session = self->session;

    if (succeeds(session, mosquitto_loop_read(session->library, 1)) &&
        succeeds(session, mosquitto_loop_write(session->library, 1)) &&
        succeeds(session, mosquitto_loop_misc(session->library)) &&
        mosquitto_socket(session->library) >= 0) {
        watch_socket(self);
        mln_mqtt_bridge_resume(self->bridge);
    } else {
        fail(self);
    }
    return G_SOURCE_CONTINUE;
}

static gboolean
check_source(GSource *source)
{
    return ((SocketSource *)source)->socket.revents != 0;
}

static gboolean
dispatch_source(GSource *source, GSourceFunc callback, gpointer data)
{
    return callback(data);
}

/* A thread that waits cannot be stopped, so no other is started beside it. */
static gboolean
on_tick(gpointer data)
{
    MlnMqttClient *self = data;
    const gboolean overdue = !self->accepted && g_get_monotonic_time() - self->started > PATIENCE;

    if (overdue && self->opening != NULL)
        tell_trouble(self, TROUBLE_AWAY, _("it does not answer"));
    else if (overdue && self->session != NULL)
        fail(self);
    else if (self->session != NULL)
        serve_socket(self);
    return G_SOURCE_CONTINUE;
}

/* Opening */

static int
set_up_tls(const Session *session)
{
    if (session->broker->ca_file != NULL)
        return mosquitto_tls_set(session->library, session->broker->ca_file, NULL, NULL, NULL,
                                 NULL);
    return mosquitto_int_option(session->library, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
}

/* A clean start with no expiry interval leaves the broker no session to queue commands in. */
static void
open_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Session *session = data;
    const MlnMqttBroker *broker = session->broker;
    struct mosquitto *library = session->library;
    mosquitto_property *properties = NULL;

    mosquitto_log_callback_set(library, on_opening_log);
    mosquitto_int_option(library, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
    mosquitto_int_option(library, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE, PACKET_MAX);
    if (succeeds(session, mosquitto_will_set(library, session->will_topic, strlen(MLN_MQTT_OFFLINE),
                                             MLN_MQTT_OFFLINE, 0, true)) &&
        succeeds(session, mosquitto_username_pw_set(library, broker->user, broker->password)) &&
        (!broker->tls || succeeds(session, set_up_tls(session))))
        succeeds(session, mosquitto_connect_bind_v5(library, broker->host, broker->port,
                                                    KEEPALIVE_S, NULL, properties));
    mosquitto_property_free_all(&properties);
    g_task_return_pointer(task, session, free_session);
}

static void
on_opened(GObject *source, GAsyncResult *result, gpointer data)
{
    static GSourceFuncs funcs = {.check = check_source, .dispatch = dispatch_source};
    Session *session = g_task_propagate_pointer(G_TASK(result), NULL);
    MlnMqttClient *self = data;

    /* It was cancelled, and the client may be gone. */
    if (session == NULL)
        return;
    g_clear_object(&self->opening);
    self->session = session;
    if (session->status != MOSQ_ERR_SUCCESS) {
        fail(self);
        return;
    }
    self->started = g_get_monotonic_time();
    mosquitto_user_data_set(session->library, self);
    mosquitto_log_callback_set(session->library, on_log);
    mosquitto_connect_v5_callback_set(session->library, on_connect);
    mosquitto_publish_v5_callback_set(session->library, on_publish);
    mosquitto_subscribe_callback_set(session->library, on_subscribe);
    mosquitto_message_callback_set(session->library, on_message);

    g_autoptr(GSource) watcher = g_source_new(&funcs, sizeof(SocketSource));

    self->source = (SocketSource *)watcher;
    self->source->socket.fd = mosquitto_socket(session->library);
    watch_socket(self);
    g_source_add_poll(watcher, &self->source->socket);
    g_source_set_callback(watcher, serve_socket, self, NULL);
    g_source_attach(watcher, NULL);
}

static void
open_session(gpointer data)
{
    MlnMqttClient *self = data;
    g_autofree char *id = g_strdup_printf("mullion%08x%08x", g_random_int(), g_random_int());
    Session *session = g_new(Session, 1);

    *session = (Session){.broker = mln_mqtt_broker_ref(self->broker),
                         .will_topic = g_strdup(self->will_topic),
                         .library = mosquitto_new(id, true, session)};
    self->retry = 0;
    self->started = g_get_monotonic_time();
    if (session->library == NULL) {
        succeeds(session, MOSQ_ERR_ERRNO);
        self->session = session;
        fail(self);
        return;
    }
    self->opening = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(NULL, self->opening, on_opened, self);

    g_task_set_task_data(task, session, NULL);
    g_task_run_in_thread(task, open_in_thread);
}

/* The bridge's link. A call that fails leaves a dead socket, which the next read finds. */

/* If this cannot be sent at once, the broker publishes the will. */
static void
disconnect(MlnMqttClient *self)
{
    if (self->accepted)
        mosquitto_disconnect(self->session->library);
    close_session(self);
}

static void
link_connect(gpointer data, const char *will_topic)
{
    MlnMqttClient *self = data;

    disconnect(self);
    g_free(self->will_topic);
    self->will_topic = g_strdup(will_topic);
    open_session(self);
}

static void
link_subscribe(gpointer data, const char *filter, gboolean as_published)
{
    const MlnMqttClient *self = data;

    mosquitto_subscribe_v5(
        self->session->library, NULL, filter, 0,
        MQTT_SUB_OPT_NO_LOCAL | (as_published ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED : 0), NULL);
}

static void
link_publish(gpointer data, const char *topic, const char *payload, MlnMqttDelivery delivery)
{
    MlnMqttClient *self = data;

    if (!self->accepted || (delivery == MLN_MQTT_PASSING && ++self->backlog > PASSING_BACKLOG_MAX))
        return;
    mosquitto_publish(self->session->library, NULL, topic, (int)strlen(payload), payload,
                      delivery == MLN_MQTT_CHECKED ? 1 : 0, delivery != MLN_MQTT_PASSING);
    watch_socket(self);
}

static gboolean
link_is_ready(gpointer data)
{
    const MlnMqttClient *self = data;

    return self->accepted && !mosquitto_want_write(self->session->library);
}

static void
link_tell(gpointer data, const char *text)
{
    g_autofree char *line = mln_text_escape_controls(text);

    mln_print_note("%s", line);
}

static void
mln_mqtt_client_finalize(GObject *object)
{
    MlnMqttClient *self = MLN_MQTT_CLIENT(object);

    g_object_unref(self->bridge);
    disconnect(self);
    g_source_remove(self->tick);
    mln_mqtt_broker_unref(self->broker);
    g_free(self->will_topic);
    G_OBJECT_CLASS(mln_mqtt_client_parent_class)->finalize(object);
}

static void
mln_mqtt_client_class_init(MlnMqttClientClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_mqtt_client_finalize;
    mosquitto_lib_init();
}

static void
mln_mqtt_client_init(MlnMqttClient *self)
{
    self->tick = g_timeout_add_seconds(1, on_tick, self);
}

GObject *
mln_mqtt_client_new(MlnWatch *watch, const char *path, MlnMqttBroker *broker, gboolean control)
{
    static const MlnMqttLink link = {link_connect, link_subscribe, link_publish, link_is_ready,
                                     link_tell};
    MlnMqttClient *self = g_object_new(MLN_TYPE_MQTT_CLIENT, NULL);

    self->broker = mln_mqtt_broker_ref(broker);
    self->bridge = mln_mqtt_bridge_new(watch, path, control, &link, self);
    return G_OBJECT(self);
}

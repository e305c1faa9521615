#include "site/connection.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "site/display/display-private.h"

struct _MlnConnection {
    GObject parent;
    char *address;
    MlnAddress *endpoint;
    MlnLinkOptions options;
    MlnWorker *worker; /* made on first use */
    guint worker_baud; /* the rate that it was last given */
    GPtrArray *displays;
    guint holds;
    gboolean broadcast;
};

enum {
    PROP_ADDRESS = 1,
    PROP_BAUD,
    PROP_TIMEOUT_MS,
    PROP_GAP_MS,
    PROP_BROADCAST,
    N_PROPS
};

static GParamSpec *properties[N_PROPS];

static GType
get_item_type(GListModel *model)
{
    return MLN_TYPE_DISPLAY;
}

static guint
get_n_items(GListModel *model)
{
    return MLN_CONNECTION(model)->displays->len;
}

static gpointer
get_item(GListModel *model, guint position)
{
    MlnDisplay *display = mln_connection_get_display(MLN_CONNECTION(model), position);

    return display != NULL ? g_object_ref(display) : NULL;
}

static void
list_model_init(GListModelInterface *iface)
{
    iface->get_item_type = get_item_type;
    iface->get_n_items = get_n_items;
    iface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(MlnConnection, mln_connection, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static void
mln_connection_finalize(GObject *object)
{
    MlnConnection *self = MLN_CONNECTION(object);

    for (guint i = 0; i < self->displays->len; i++) {
        MlnDisplay *display = g_ptr_array_index(self->displays, i);

        if (display->connection == self) {
            display->connection = NULL;
            mln_display_end_epoch(display);
        }
    }
    g_ptr_array_unref(self->displays);
    g_clear_object(&self->worker);
    mln_address_free(self->endpoint);
    g_free(self->address);
    G_OBJECT_CLASS(mln_connection_parent_class)->finalize(object);
}

static void
mln_connection_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    const MlnConnection *self = MLN_CONNECTION(object);

    switch (id) {
    case PROP_ADDRESS:
        g_value_set_string(value, self->address);
        break;
    case PROP_BAUD:
        g_value_set_uint(value, self->options.baud);
        break;
    case PROP_TIMEOUT_MS:
        g_value_set_uint(value, self->options.timeout_ms);
        break;
    case PROP_GAP_MS:
        g_value_set_uint(value, self->options.gap_ms);
        break;
    case PROP_BROADCAST:
        g_value_set_boolean(value, self->broadcast);
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
    }
}

static void
mln_connection_class_init(MlnConnectionClass *klass)
{
    const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

    G_OBJECT_CLASS(klass)->finalize = mln_connection_finalize;
    G_OBJECT_CLASS(klass)->get_property = mln_connection_get_property;
    properties[PROP_ADDRESS] = g_param_spec_string("address", NULL, NULL, NULL, flags);
    properties[PROP_BAUD] = g_param_spec_uint("baud", NULL, NULL, 0, G_MAXUINT, 0, flags);
    properties[PROP_TIMEOUT_MS] =
        g_param_spec_uint("timeout-ms", NULL, NULL, 0, G_MAXUINT, 0, flags);
    properties[PROP_GAP_MS] = g_param_spec_uint("gap-ms", NULL, NULL, 0, G_MAXUINT, 0, flags);
    properties[PROP_BROADCAST] = g_param_spec_boolean("broadcast", NULL, NULL, FALSE, flags);
    g_object_class_install_properties(G_OBJECT_CLASS(klass), N_PROPS, properties);
}

static void
mln_connection_init(MlnConnection *self)
{
    self->displays = g_ptr_array_new_with_free_func(g_object_unref);
}

MlnConnection *
mln_connection_new(const char *address, const MlnLinkOptions *options, GError **error)
{
    g_autoptr(MlnConnection) self = g_object_new(MLN_TYPE_CONNECTION, NULL);

    return mln_connection_configure(self, address, options, error) ? g_steal_pointer(&self) : NULL;
}

static gboolean
check_options(const MlnLinkOptions *options, GError **error)
{
    if (options->timeout_ms > MLN_TIMEOUT_MS_MAX || options->gap_ms > MLN_TIMEOUT_MS_MAX)
        return mln_set_invalid_error(error, _("The timeout and the gap take up to %d ms."),
                                     MLN_TIMEOUT_MS_MAX);
    return options->baud == 0 || mln_baud_check(options->baud, error);
}

static gboolean
is_same_place(const MlnAddress *a, const MlnAddress *b)
{
    return a != NULL && g_strcmp0(a->path, b->path) == 0 && g_strcmp0(a->host, b->host) == 0 &&
           a->port == b->port;
}

gboolean
mln_connection_configure(MlnConnection *self, const char *address, const MlnLinkOptions *options,
                         GError **error)
{
    const MlnLinkOptions wanted = options != NULL ? *options : (MlnLinkOptions){0};
    g_autoptr(MlnAddress) endpoint = mln_address_parse(address, error);

    if (endpoint == NULL || !check_options(&wanted, error))
        return FALSE;

    const gboolean moved = !is_same_place(self->endpoint, endpoint);
    const gboolean changed[N_PROPS] = {
        [PROP_ADDRESS] = g_strcmp0(self->address, address) != 0,
        [PROP_BAUD] = self->options.baud != wanted.baud,
        [PROP_TIMEOUT_MS] = self->options.timeout_ms != wanted.timeout_ms,
        [PROP_GAP_MS] = self->options.gap_ms != wanted.gap_ms,
    };
    g_autofree char *old_address = self->address;

    self->address = g_strstrip(g_strdup(address));
    mln_address_free(self->endpoint);
    self->endpoint = g_steal_pointer(&endpoint);
    self->options = wanted;
    if (moved)
        g_clear_object(&self->worker);
    else if (self->worker != NULL)
        mln_worker_set_options(self->worker, &wanted);
    self->worker_baud = wanted.baud;

    for (guint i = 0; (moved || changed[PROP_BAUD]) && i < self->displays->len; i++)
        mln_display_forget(g_ptr_array_index(self->displays, i));
    for (guint id = PROP_ADDRESS; old_address != NULL && id < N_PROPS; id++) {
        if (changed[id])
            g_object_notify_by_pspec(G_OBJECT(self), properties[id]);
    }
    return TRUE;
}

const char *
mln_connection_get_address(MlnConnection *self)
{
    return self->address;
}

const MlnAddress *
mln_connection_get_endpoint(MlnConnection *self)
{
    return self->endpoint;
}

const MlnLinkOptions *
mln_connection_get_options(MlnConnection *self)
{
    return &self->options;
}

gboolean
mln_connection_get_broadcast(MlnConnection *self)
{
    return self->broadcast;
}

void
mln_connection_set_broadcast(MlnConnection *self, gboolean broadcast)
{
    if (self->broadcast == broadcast)
        return;
    self->broadcast = broadcast;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_BROADCAST]);
}

gboolean
mln_connection_is_serial(MlnConnection *self)
{
    return self->endpoint->path != NULL;
}

/* A serial port that names no rate takes that of the first profile on it that does. */
static guint
choose_baud(MlnConnection *self)
{
    guint baud = self->options.baud;

    for (guint i = 0; baud == 0 && mln_connection_is_serial(self) && i < self->displays->len; i++) {
        const MlnProfile *profile = mln_display_get_profile(self->displays->pdata[i]);

        baud = profile != NULL ? profile->baud : 0;
    }
    return baud;
}

MlnWorker *
mln_connection_get_worker(MlnConnection *self)
{
    MlnLinkOptions options = self->options;

    options.baud = choose_baud(self);
    if (self->worker == NULL)
        self->worker = mln_worker_new(self->endpoint, &options);
    else if (options.baud != self->worker_baud)
        mln_worker_set_options(self->worker, &options);
    self->worker_baud = options.baud;
    return self->worker;
}

guint
mln_connection_get_n_displays(MlnConnection *self)
{
    return self->displays->len;
}

MlnDisplay *
mln_connection_get_display(MlnConnection *self, guint index)
{
    return index < self->displays->len ? g_ptr_array_index(self->displays, index) : NULL;
}

MlnDisplay *
mln_connection_find_id(MlnConnection *self, guint id)
{
    for (guint i = 0; i < self->displays->len; i++) {
        if (mln_display_get_id(g_ptr_array_index(self->displays, i)) == id)
            return g_ptr_array_index(self->displays, i);
    }
    return NULL;
}

void
mln_connection_insert(MlnConnection *self, guint position, MlnDisplay *display)
{
    position = MIN(position, self->displays->len);
    g_ptr_array_insert(self->displays, (int)position, g_object_ref(display));
    mln_display_set_connection(display, self);
    g_list_model_items_changed(G_LIST_MODEL(self), position, 0, 1);
}

guint
mln_connection_remove(MlnConnection *self, MlnDisplay *display)
{
    guint position = 0;

    if (!g_ptr_array_find(self->displays, display, &position))
        g_return_val_if_reached(0);

    g_autoptr(MlnDisplay) removed = g_ptr_array_steal_index(self->displays, position);

    mln_display_set_connection(removed, NULL);
    g_list_model_items_changed(G_LIST_MODEL(self), position, 1, 0);
    return position;
}

void
mln_connection_hold(MlnConnection *self)
{
    self->holds++;
}

void
mln_connection_release(MlnConnection *self)
{
    g_return_if_fail(self->holds > 0);
    self->holds--;
}

gboolean
mln_connection_is_held(MlnConnection *self)
{
    return self->holds > 0;
}

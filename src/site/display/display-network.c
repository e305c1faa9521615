#include "site/display/display-network.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "site/display/display-private.h"
#include "site/site.h"

#define SETTING_NEW_NETMASK "new-netmask"
#define SEEK_SPAN (8 * G_TIME_SPAN_SECOND)
#define SEEK_PAUSE_MS 500

typedef struct {
    MlnWorker *worker;
    MlnTarget target;
    gint64 until;
} Seek;

static const char *
get_host(const MlnDisplay *self)
{
    return self->connection != NULL ? mln_connection_get_endpoint(self->connection)->host : NULL;
}

gboolean
mln_display_lacks_mac(MlnDisplay *self)
{
    return (self->config.mac == NULL || self->mac_outdated) && self->site != NULL &&
           !mln_site_is_temporary(self->site) && get_host(self) != NULL &&
           mln_display_find_setting(self, MLN_SETTING_MAC) != NULL;
}

void
mln_display_store_mac(MlnDisplay *self)
{
    MlnDisplayConfig config = self->config;

    if (!mln_display_lacks_mac(self))
        return;
    config.mac = mln_display_get_value(self, MLN_SETTING_MAC);
    /* These two stand for an interface that is not there. */
    if (config.mac != NULL && !g_str_equal(config.mac, "00:00:00:00:00:00") &&
        !g_str_equal(config.mac, "FF:FF:FF:FF:FF:FF")) {
        self->mac_outdated = FALSE;
        if (g_strcmp0(config.mac, self->config.mac) != 0)
            mln_display_configure(self, &config, NULL);
    }
}

/* The displays of a chain may all be woken through the first one's address. */
static gboolean
shares_mac(MlnDisplay *self)
{
    for (guint i = 0; i < mln_connection_get_n_displays(self->connection); i++) {
        const MlnDisplay *other = mln_connection_get_display(self->connection, i);

        if (other == self)
            return FALSE;
        if (g_strcmp0(other->config.mac, self->config.mac) == 0)
            return TRUE;
    }
    return FALSE;
}

void
mln_display_renew_mac(MlnDisplay *self)
{
    if (self->connection == NULL || shares_mac(self))
        return;
    self->mac_outdated = TRUE;
    if (mln_display_lacks_mac(self))
        mln_display_read_async(self, (const char *const[]){MLN_SETTING_MAC, NULL}, MLN_READ_LENIENT,
                               MLN_PRIORITY_JOB, NULL, NULL, NULL);
}

/* NULL where the action names no address, as for DHCP. */
static const char *
get_new_host(const MlnCommand *command, const MlnValues *values)
{
    const char *host = mln_values_get(values, command->action->name);

    return host != NULL && host[0] != '\0' ? host : NULL;
}

static gboolean
parse_ipv4(const char *text, guint32 *number)
{
    g_autoptr(GInetAddress) address = text != NULL ? g_inet_address_new_from_string(text) : NULL;

    if (address == NULL || g_inet_address_get_family(address) != G_SOCKET_FAMILY_IPV4)
        return FALSE;
    memcpy(number, g_inet_address_to_bytes(address), sizeof *number);
    *number = g_ntohl(*number);
    return TRUE;
}

/* A slip here would leave the display where nothing reaches it. */
static gboolean
check_subnet(const char *host, const char *netmask, GError **error)
{
    guint32 address = 0, mask = 0;

    if (!parse_ipv4(host, &address) || !parse_ipv4(netmask, &mask))
        return TRUE;

    const guint32 hosts = ~mask;

    if (mask == 0 || (hosts & (hosts + 1)) != 0)
        return mln_set_invalid_error(
            error, _("%s is not a subnet mask. Give one such as 255.255.255.0."), netmask);
    if (hosts > 1 && ((address & hosts) == 0 || (address & hosts) == hosts))
        return mln_set_invalid_error(
            error, _("With the mask %s, %s stands for the whole subnet. Give another address."),
            netmask, host);
    return TRUE;
}

gboolean
mln_display_check_move(MlnDisplay *self, const MlnCommand *command, const MlnValues *values,
                       GError **error)
{
    const char *host = get_new_host(command, values);
    g_autoptr(GInetAddress) address = host != NULL ? g_inet_address_new_from_string(host) : NULL;

    if (mln_display_is_broadcast(self))
        return mln_set_invalid_error(
            error, _("IP settings are not broadcast. Choose one display by its own monitor ID."));
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        if (mln_display_find_setting(self, mln_values_get_name_at(values, i))->command != command)
            return mln_set_invalid_error(
                error, _("%s changes the display's address, so send it by itself."), command->name);
    }
    if (address != NULL &&
        (g_inet_address_get_is_any(address) || g_inet_address_get_is_multicast(address) ||
         g_str_has_prefix(host, "255.")))
        return mln_set_invalid_error(error, _("%s cannot be a display's address."), host);
    return check_subnet(host, mln_values_get(values, SETTING_NEW_NETMASK), error);
}

char *
mln_display_dup_address_after_move(MlnDisplay *self, const MlnCommand *command,
                                   const MlnValues *values)
{
    const char *host = get_new_host(command, values);

    if (host == NULL || get_host(self) == NULL ||
        g_strcmp0(get_host(self), mln_display_get_value(self, MLN_SETTING_IP_ADDRESS)) != 0)
        return NULL;

    MlnAddress moved = *mln_connection_get_endpoint(self->connection);

    moved.host = (char *)host;
    return mln_address_to_string(&moved);
}

gboolean
mln_display_check_ready_to_move(MlnDisplay *self, const MlnCommand *command,
                                const MlnValues *values, GError **error)
{
    const MlnCondition *needs = &command->needs;
    const char *held = needs->name != NULL ? mln_display_get_value(self, needs->name) : NULL;
    g_autofree char *address = mln_display_dup_address_after_move(self, command, values);
    MlnConnection *holder = address != NULL && self->site != NULL
                                ? mln_site_find_connection(self->site, address)
                                : NULL;

    if (holder != NULL && holder != self->connection)
        return mln_set_invalid_error(error, _("The site already has a connection at %s."), address);
    if (held == NULL || g_str_equal(held, needs->value))
        return TRUE;

    g_autofree char *action = mln_vocabulary_dup_message_name(command->name);
    g_autofree char *name = mln_vocabulary_dup_message_name(needs->name);
    g_autofree char *value = mln_vocabulary_dup_message_value(needs->value);

    return mln_set_invalid_error(
        error, _("%s needs %s to be %s already. Give the display all of its IP settings at once."),
        action, name, value);
}

void
mln_display_follow_move(MlnDisplay *self, const char *address, MlnDisplayResult *result)
{
    g_autoptr(GError) error = NULL;

    if (get_host(self) == NULL || self->site == NULL)
        return;
    if (address == NULL)
        mln_values_set(
            result->skipped, "address",
            _("The connection keeps its address, since the display's new one is not known, "
              "or it was not reached at its own. If it no longer answers, edit it or scan."));
    else if (mln_site_edit_connection(self->site, self->connection, address, NULL, &error))
        mln_values_set(result->values, "address", address);
    else
        mln_values_set(result->skipped, "address", error->message);
}

static void
free_seek(gpointer data)
{
    g_object_unref(((Seek *)data)->worker);
    g_free(data);
}

static void ask(gpointer data);

static void
on_asked(GObject *worker, GAsyncResult *async, gpointer data)
{
    g_autoptr(GTask) task = data;
    const Seek *seek = g_task_get_task_data(task);
    g_autoptr(GError) error = NULL;

    mln_request_result_free(mln_worker_finish(MLN_WORKER(worker), async, &error));
    if (error == NULL)
        g_task_return_boolean(task, TRUE);
    else if (mln_error_is_silence(error) && g_get_monotonic_time() < seek->until)
        g_timeout_add_once(SEEK_PAUSE_MS, ask, g_steal_pointer(&task));
    else
        g_task_return_error(task, g_steal_pointer(&error));
}

/* Takes the task's reference. */
static void
ask(gpointer data)
{
    const Seek *seek = g_task_get_task_data(data);

    mln_worker_read_async(seek->worker, &seek->target, seek->target.profile->power,
                          MLN_PRIORITY_JOB, g_task_get_cancellable(data), on_asked, data);
}

void
mln_display_seek_async(MlnDisplay *self, const char *address, GCancellable *cancellable,
                       GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(self, cancellable, callback, data);
    g_autoptr(MlnAddress) endpoint = mln_address_parse(address, NULL);
    Seek *seek = g_new(Seek, 1);

    *seek = (Seek){
        .worker = mln_worker_new(endpoint, mln_connection_get_options(self->connection)),
        .target = {self->profile, self->config.id, 0},
        .until = g_get_monotonic_time() + SEEK_SPAN,
    };
    g_task_set_task_data(task, seek, free_seek);
    ask(task);
}

gboolean
mln_display_seek_finish(MlnDisplay *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

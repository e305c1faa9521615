#include "cli/watch/mqtt-broker.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/atomic-file.h"
#include "base/error.h"
#include "base/text.h"

#define PORT_PLAIN 1883
#define PORT_TLS 8883
#define PASSWORD_FILE_MAX MLN_MEBIBYTE
#define CA_FILE_MAX (16 * MLN_MEBIBYTE)

static void
clear_broker(gpointer data)
{
    MlnMqttBroker *self = data;

    g_free(self->url);
    g_free(self->host);
    g_free(self->user);
    g_free(self->password);
    g_free(self->ca_file);
}

MlnMqttBroker *
mln_mqtt_broker_ref(MlnMqttBroker *self)
{
    return g_atomic_rc_box_acquire(self);
}

void
mln_mqtt_broker_unref(MlnMqttBroker *self)
{
    g_atomic_rc_box_release_full(self, clear_broker);
}

static gboolean
read_url(MlnMqttBroker *self, const char *url, GError **error)
{
    g_autoptr(GUri) uri = g_uri_parse(url, G_URI_FLAGS_HAS_PASSWORD, NULL);

    if (uri != NULL && g_uri_get_password(uri) != NULL)
        return mln_set_invalid_error(
            error, _("Other users can read a command line, so --mqtt takes no password. Put it in "
                     "a file, and give --mqtt-password-file."));
    if (uri == NULL ||
        !g_strv_contains((const char *[]){"mqtt", "mqtts", NULL}, g_uri_get_scheme(uri)) ||
        g_uri_get_host(uri) == NULL || g_uri_get_host(uri)[0] == '\0' || g_uri_get_port(uri) == 0 ||
        strlen(g_uri_get_path(uri)) > 1 || g_uri_get_query(uri) != NULL ||
        g_uri_get_fragment(uri) != NULL)
        return mln_set_invalid_error(
            error, _("--mqtt takes mqtt://[USER@]HOST[:PORT], or the same with mqtts:// for TLS."));
    self->url = g_strdup(url);
    self->host = g_strdup(g_uri_get_host(uri));
    self->user = g_strdup(g_uri_get_user(uri));
    self->tls = g_str_equal(g_uri_get_scheme(uri), "mqtts");
    self->port = g_uri_get_port(uri);
    if (self->port < 0)
        self->port = self->tls ? PORT_TLS : PORT_PLAIN;
    return TRUE;
}

static gboolean
read_password(MlnMqttBroker *self, const char *path, GError **error)
{
    if (self->user == NULL)
        return mln_set_invalid_error(error,
                                     _("A password needs a user. Give --mqtt mqtt://USER@HOST."));

    g_autoptr(GBytes) bytes = mln_file_read(path, PASSWORD_FILE_MAX, error);

    if (bytes == NULL)
        return FALSE;
    self->password = mln_text_decode(bytes, FALSE, NULL);
    if (self->password != NULL)
        self->password[strcspn(self->password, "\r\n")] = '\0';
    if (self->password == NULL || self->password[0] == '\0' || strlen(self->password) > G_MAXUINT16)
        return mln_set_invalid_error(
            error, _("%s: This holds no password. Put it on the first line, as UTF-8 text."), path);
    return TRUE;
}

static gboolean
read_ca_file(MlnMqttBroker *self, const char *path, GError **error)
{
    if (!self->tls)
        return mln_set_invalid_error(error, _("--mqtt-ca-file is for TLS. Give --mqtt mqtts://…"));

    g_autoptr(GBytes) bytes = mln_file_read(path, CA_FILE_MAX, error);

    if (bytes == NULL)
        return FALSE;
    if (g_bytes_get_size(bytes) == 0 ||
        g_strstr_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes),
                     "CERTIFICATE-----") == NULL)
        return mln_set_invalid_error(
            error, _("%s: This holds no certificate. Give the authority’s, in PEM format."), path);
    self->ca_file = g_strdup(path);
    return TRUE;
}

MlnMqttBroker *
mln_mqtt_broker_new(const char *url, const char *password_file, const char *ca_file, GError **error)
{
    g_autoptr(MlnMqttBroker) self = g_atomic_rc_box_new0(MlnMqttBroker);

    if (!read_url(self, url, error) ||
        (password_file != NULL && !read_password(self, password_file, error)) ||
        (ca_file != NULL && !read_ca_file(self, ca_file, error)))
        return NULL;
    return g_steal_pointer(&self);
}

#include "link/serial-ports.h"

#include <glib/gi18n.h>
#include <libserialport.h>
#include <string.h>

#include "base/error.h"
#include "base/posix/file.h"
#include "base/text.h"

#define BY_ID "/dev/serial/by-id"
#define BY_PATH "/dev/serial/by-path"
#define TERMINALS "/sys/class/tty"
#define LINK_HOPS_MAX 40

static const char *root = "";

void
mln_ports_set_root(const char *folder)
{
    root = folder;
}

const char *
mln_ports_get_root(void)
{
    return root;
}

static void
free_port(gpointer data)
{
    MlnPort *port = data;

    g_free(port->path);
    g_free(port->device);
    g_free(port->description);
    g_free(port);
}

static char *
dup_attribute(const char *folder, const char *name, const char *otherwise)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *text = NULL;

    if (g_file_get_contents(path, &text, NULL, NULL))
        return g_strstrip(text);
    return otherwise != NULL ? dup_attribute(folder, otherwise, NULL) : NULL;
}

/* All that udev makes the by-id name of "ttyUSB0" from, or NULL if that is no USB adapter. */
static char *
dup_identity(const char *terminal, gboolean *has_serial)
{
    g_autofree char *link = g_strconcat(root, TERMINALS "/", terminal, "/device", NULL);
    g_autofree char *folder = mln_path_resolve(link);
    g_autofree char *port = folder != NULL ? dup_attribute(folder, "port_number", NULL) : NULL;
    g_autofree char *interface = NULL;

    for (char *slash = NULL; folder != NULL && (slash = strrchr(folder, '/')) != NULL;
         *slash = '\0') {
        g_autofree char *vendor = dup_attribute(folder, "manufacturer", "idVendor");
        g_autofree char *product = dup_attribute(folder, "product", "idProduct");
        g_autofree char *serial = dup_attribute(folder, "serial", NULL);

        if (interface == NULL)
            interface = dup_attribute(folder, "bInterfaceNumber", NULL);
        if (vendor == NULL || product == NULL)
            continue;
        *has_serial = serial != NULL && serial[0] != '\0';
        return g_strjoin("\n", vendor, product, *has_serial ? serial : "",
                         interface != NULL ? interface : "", port, NULL);
    }
    return NULL;
}

static int
compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static GPtrArray *
list_folder(const char *folder)
{
    g_autofree char *path = g_strconcat(root, folder, NULL);
    g_autoptr(GDir) dir = g_dir_open(path, 0, NULL);
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);

    for (const char *name = NULL; dir != NULL && (name = g_dir_read_name(dir)) != NULL;)
        g_ptr_array_add(names, g_strdup(name));
    g_ptr_array_sort(names, compare_names);
    return names;
}

/* The terminals that would get the same by-id name, itself among them; none if it is not USB. */
static GPtrArray *
list_alike(const char *terminal, gboolean *has_serial)
{
    g_autofree char *identity = dup_identity(terminal, has_serial);
    GPtrArray *names = list_folder(TERMINALS);

    for (guint i = names->len; i-- > 0;) {
        g_autofree char *other =
            identity != NULL ? dup_identity(names->pdata[i], &(gboolean){0}) : NULL;

        if (other == NULL || !g_str_equal(other, identity))
            g_ptr_array_remove_index(names, i);
    }
    return names;
}

/* With one of two like adapters pulled out, nothing tells which is left. So the most that were seen
 * together count, for as long as the program runs. */
static guint
count_seen_alike(const char *terminal, guint present)
{
    static GHashTable *counts; /* by identity */
    static GMutex mutex;
    char *identity = dup_identity(terminal, &(gboolean){0});

    if (identity == NULL)
        return 0;

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mutex);

    if (counts == NULL)
        counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    const guint seen = MAX(present, GPOINTER_TO_UINT(g_hash_table_lookup(counts, identity)));

    g_hash_table_insert(counts, identity, GUINT_TO_POINTER(seen));
    return seen;
}

/* The first link in the folder that leads to the terminal, or NULL. */
static char *
find_link(const char *folder, const char *terminal)
{
    g_autoptr(GPtrArray) names = list_folder(folder);

    for (guint i = 0; i < names->len; i++) {
        g_autofree char *path = g_strconcat(root, folder, "/", names->pdata[i], NULL);
        g_autofree char *link = g_file_read_link(path, NULL);
        g_autofree char *target = link != NULL ? g_path_get_basename(link) : NULL;

        if (g_strcmp0(target, terminal) == 0)
            return g_steal_pointer(&path);
    }
    return NULL;
}

/* /dev/ttyUSB0 goes to whichever adapter was plugged in first, and a by-id name to whichever of
 * its like was plugged in last. A by-path name stays with the socket. */
char *
mln_port_dup_stable_path(const char *device)
{
    g_autofree char *terminal = g_path_get_basename(device);
    gboolean has_serial = TRUE;
    g_autoptr(GPtrArray) alike = list_alike(terminal, &has_serial);
    const guint seen = count_seen_alike(terminal, alike->len);
    char *path = has_serial && seen < 2 ? find_link(BY_ID, terminal) : NULL;

    if (path == NULL && alike->len > 0)
        path = find_link(BY_PATH, terminal);
    return path != NULL ? path : g_strdup(device);
}

/* The terminal that the path reaches by way of a by-id name, or NULL. */
static char *
dup_terminal_by_id(const char *path)
{
    g_autofree char *at = g_strdup(path);

    for (guint hop = 0; hop < LINK_HOPS_MAX; hop++) {
        g_autofree char *link = g_file_read_link(at, NULL);
        g_autofree char *parent = g_path_get_dirname(at);
        g_autofree char *folder = mln_path_resolve(parent);

        if (link == NULL || folder == NULL)
            break;
        if (g_str_has_suffix(folder, BY_ID))
            return g_path_get_basename(link);
        g_free(at);
        at = g_canonicalize_filename(link, folder);
    }
    return NULL;
}

gboolean
mln_port_check_unambiguous(const char *path, GError **error)
{
    g_autofree char *terminal = dup_terminal_by_id(path);
    g_autoptr(GPtrArray) alike = terminal != NULL ? list_alike(terminal, &(gboolean){0}) : NULL;

    if (alike == NULL || count_seen_alike(terminal, alike->len) < 2)
        return TRUE;

    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < alike->len; i++) {
        g_autofree char *device = g_build_filename("/dev", alike->pdata[i], NULL);
        g_autofree char *name = mln_port_dup_stable_path(device);

        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", name);
    }
    if (alike->len < 2)
        g_set_error(
            error, MLN_ERROR, MLN_ERROR_UNREACHABLE,
            _("%s also fits an adapter that was plugged in earlier, and could lead to the "
              "wrong displays. If the one that is left is the right one, change the address "
              "to %s."),
            path, names->str);
    else
        g_set_error(
            error, MLN_ERROR, MLN_ERROR_UNREACHABLE,
            _("%s fits %u adapters that are plugged in, and could lead to the wrong displays. "
              "Change the address to that of the right USB socket: %s."),
            path, alike->len, names->str);
    return FALSE;
}

GPtrArray *
mln_ports_list(void)
{
    GPtrArray *ports = g_ptr_array_new_with_free_func(free_port);
    struct sp_port **found = NULL;
    int n_usb = 0;

    if (sp_list_ports(&found) != SP_OK)
        return ports;
    for (guint i = 0; found[i] != NULL; i++) {
        const char *description = sp_get_port_description(found[i]);
        MlnPort *port = g_new(MlnPort, 1);

        port->device = g_strdup(sp_get_port_name(found[i]));
        port->path = mln_port_dup_stable_path(port->device);
        port->description = mln_text_escape_controls(description != NULL ? description : "");
        g_ptr_array_insert(
            ports, sp_get_port_transport(found[i]) == SP_TRANSPORT_USB ? n_usb++ : -1, port);
    }
    sp_free_port_list(found);
    return ports;
}

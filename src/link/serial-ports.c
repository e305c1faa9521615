#include "link/serial-ports.h"

#include <libserialport.h>

#include "base/text.h"

#define STABLE_FOLDER "/dev/serial/by-id"

static void
free_port(gpointer data)
{
    MlnPort *port = data;

    g_free(port->path);
    g_free(port->device);
    g_free(port->description);
    g_free(port);
}

/* /dev/ttyUSB0 goes to whichever adapter was plugged in first; the by-id name stays. */
static char *
dup_stable_path(const char *device)
{
    g_autoptr(GDir) dir = g_dir_open(STABLE_FOLDER, 0, NULL);
    const char *name = NULL;

    while (dir != NULL && (name = g_dir_read_name(dir)) != NULL) {
        g_autofree char *path = g_build_filename(STABLE_FOLDER, name, NULL);
        g_autofree char *link = g_file_read_link(path, NULL);
        g_autofree char *target =
            link != NULL ? g_canonicalize_filename(link, STABLE_FOLDER) : NULL;

        if (g_strcmp0(target, device) == 0)
            return g_steal_pointer(&path);
    }
    return g_strdup(device);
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
        port->path = dup_stable_path(port->device);
        port->description = mln_text_escape_controls(description != NULL ? description : "");
        g_ptr_array_insert(
            ports, sp_get_port_transport(found[i]) == SP_TRANSPORT_USB ? n_usb++ : -1, port);
    }
    sp_free_port_list(found);
    return ports;
}

#include "link/sensor/spotread-guard.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/posix/file.h"
#include "link/serial-ports.h"
#include "link/transport/port-lock.h"

#define USB_FOLDER "/dev/bus/usb"

static GDir *
open_folder(const char *folder)
{
    g_autofree char *path = g_strconcat(mln_ports_get_root(), folder, NULL);

    return g_dir_open(path, 0, NULL);
}

static gboolean
has_usb_bus(void)
{
    g_autoptr(GDir) buses = open_folder(USB_FOLDER);

    return buses != NULL && g_dir_read_name(buses) != NULL;
}

/* ArgyllCMS's own is a binary. A script in its place was put there to run it somewhere else, as in
 * a sandbox or on another computer, where this computer's buses say nothing. */
static gboolean
is_script(const char *program)
{
    g_autoptr(GFile) file = g_file_new_for_path(program);
    g_autoptr(GFileInputStream) stream = g_file_read(file, NULL, NULL);
    char head[sizeof "#!"] = {0};

    return stream != NULL &&
           g_input_stream_read_all(G_INPUT_STREAM(stream), head, sizeof head - 1, NULL, NULL,
                                   NULL) &&
           g_str_equal(head, "#!");
}

char *
mln_spotread_find_program(GError **error)
{
    g_autofree char *program = g_find_program_in_path("spotread");

    if (program == NULL) {
        g_set_error(error, MLN_ERROR, MLN_ERROR_UNREACHABLE,
                    _("Colorimeters are read through ArgyllCMS, whose program “spotread” was not "
                      "found. Install it; on Debian and Ubuntu: sudo apt install argyll"));
        return NULL;
    }
    /* It would then open and read whatever devices are in /dev, and hang. */
    if (!has_usb_bus() && !is_script(program)) {
        g_set_error(error, MLN_ERROR, MLN_ERROR_UNREACHABLE,
                    _("No colorimeter can be used, as this computer shows no USB bus in %s. In a "
                      "virtual machine or a container, pass USB through to it."),
                    USB_FOLDER);
        return NULL;
    }
    return g_steal_pointer(&program);
}

/* As spotread would name it. A port that is unplugged just now keeps the name that it was given. */
static char *
dup_real_path(const char *path)
{
    g_autofree char *real = mln_path_resolve(path);
    const char *found = real != NULL ? real : path;
    const char *root = mln_ports_get_root();

    return g_strdup(g_str_has_prefix(found, root) ? found + strlen(root) : found);
}

/* The consoles are "tty" and a number. */
static gboolean
is_serial_name(const char *name)
{
    return g_str_has_prefix(name, "rfcomm") ||
           (g_str_has_prefix(name, "tty") && g_ascii_isalpha(name[strlen("tty")]));
}

static gboolean
check_sensor_port(const char *path, const char *real, GPtrArray *display_ports, GError **error)
{
    if (g_ptr_array_find_with_equal_func(display_ports, real, g_str_equal, NULL))
        return mln_set_invalid_error(
            error, _("%s names %s, which leads to displays. Give the colorimeter’s own port."),
            MLN_SENSOR_PORT_VARIABLE, path);
    if (!g_str_has_prefix(real, "/dev/ttyUSB") && !g_str_has_prefix(real, "/dev/ttyHS") &&
        !g_str_has_prefix(real, "/dev/rfcomm"))
        return mln_set_invalid_error(
            error,
            _("%s names %s, which is no USB or Bluetooth serial port that is plugged in. Give the "
              "colorimeter’s port, such as /dev/ttyUSB1."),
            MLN_SENSOR_PORT_VARIABLE, path);
    return mln_port_lock_check(path, real, error);
}

GStrv
mln_spotread_list_excluded(const char *const *display_ports, GError **error)
{
    const char *named = g_getenv(MLN_SENSOR_PORT_VARIABLE);
    g_autofree char *allowed = named != NULL && named[0] != '\0' ? dup_real_path(named) : NULL;
    g_autoptr(GPtrArray) ports = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) devices = open_folder("/dev");

    for (const char *const *port = display_ports; port != NULL && *port != NULL; port++)
        g_ptr_array_add(ports, dup_real_path(*port));
    if (allowed != NULL && !check_sensor_port(named, allowed, ports, error))
        return NULL;
    for (const char *name = NULL; devices != NULL && (name = g_dir_read_name(devices)) != NULL;) {
        g_autofree char *path = g_strconcat("/dev/", name, NULL);

        if (is_serial_name(name) && g_strcmp0(path, allowed) != 0)
            g_ptr_array_add(ports, g_steal_pointer(&path));
    }
    g_ptr_array_add(ports, NULL);
    return (GStrv)g_ptr_array_free(g_steal_pointer(&ports), FALSE);
}

#include "link/transport/port-lock.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/atomic-file.h"
#include "base/error.h"
#include "base/posix/file.h"
#include "base/posix/process.h"
#include "base/text.h"
#include "link/serial-ports.h"

#define DEVICE_FOLDER "/dev/"
#define LOCK_SIZE_MAX 256
#define LOCK_MODE 0644
/* After the number, where Qt's programs also put their name. */
#define OWN_MARK "\nmullion\n"

/* Programs differ in what they make of a name in a subfolder: "pts_3", or just "3". */
static char *
dup_lock_path(const char *port, gboolean whole)
{
    g_autofree char *name = whole && g_str_has_prefix(port, DEVICE_FOLDER)
                                ? g_strdelimit(g_strdup(port + strlen(DEVICE_FOLDER)), "/", '_')
                                : g_path_get_basename(port);

    return g_strconcat(mln_ports_get_root(), "/var/lock/LCK..", name, NULL);
}

/* The other running process that the file names, if the file is of the kind asked for; or 0. Old
 * programs write the number in binary. */
static int
find_holder(const char *lock, gboolean mullion)
{
    g_autoptr(GBytes) bytes = mln_file_read(lock, LOCK_SIZE_MAX, NULL);
    const gsize size = bytes != NULL ? g_bytes_get_size(bytes) : 0;

    if (size == 0)
        return 0;

    const char *data = g_bytes_get_data(bytes, NULL);
    g_autofree char *text = g_strndup(data, size);
    int id = (int)MIN(g_ascii_strtoull(text, NULL, 10), G_MAXINT);

    if (g_str_has_suffix(text, OWN_MARK) != mullion)
        return 0;
    if (size == sizeof id && strlen(text) < size)
        memcpy(&id, data, sizeof id);
    return id != mln_process_get_id() && mln_process_is_running(id) ? id : 0;
}

int
mln_port_lock_find_mullion(const char *device)
{
    g_autofree char *lock = dup_lock_path(device, TRUE);

    return find_holder(lock, TRUE);
}

gboolean
mln_port_lock_was_released(const char *device)
{
    g_autofree char *lock = dup_lock_path(device, TRUE);
    g_autofree char *folder = g_path_get_dirname(lock);

    return !g_file_test(lock, G_FILE_TEST_EXISTS) && mln_path_is_writable(folder);
}

char *
mln_port_lock_dup_holder_name(int process)
{
    g_autofree char *name = mln_process_dup_name(process);

    return mln_text_escape_controls(name != NULL ? name : _("a program"));
}

gboolean
mln_port_lock_check(const char *path, const char *device, GError **error)
{
    for (guint i = 0; i < 4; i++) {
        g_autofree char *lock = dup_lock_path(i < 2 ? device : path, i % 2 == 0);
        const int holder = find_holder(lock, FALSE);

        if (holder == 0)
            continue;

        g_autofree char *shown = mln_port_lock_dup_holder_name(holder);

        g_set_error(error, MLN_ERROR, MLN_ERROR_UNREACHABLE,
                    _("%s is busy: %s (process %d) has locked it with %s. Close that program."),
                    path, shown, holder, lock);
        return FALSE;
    }
    return TRUE;
}

char *
mln_port_lock_create(const char *device)
{
    g_autofree char *lock = dup_lock_path(device, TRUE);
    g_autofree char *text = g_strdup_printf("%10d" OWN_MARK, mln_process_get_id());

    if (find_holder(lock, FALSE) == 0)
        g_unlink(lock);

    const int fd = mln_fd_create(lock, LOCK_MODE);

    if (fd < 0)
        return NULL;
    mln_fd_write_and_close(fd, text, strlen(text));
    return g_steal_pointer(&lock);
}

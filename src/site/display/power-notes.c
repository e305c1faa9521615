#include "site/display/power-notes.h"

#include <glib/gstdio.h>

#include "base/posix/file.h"
#include "link/serial-ports.h"

/* Each user has a folder, since nobody can replace another's file in /var/lock. */
#define FOLDER_PREFIX "mullion-power."
#define FOLDER_MODE 0755
#define NOTE_MODE 0644
/* On a display: the MlnPowerNote that this program wrote last. */
#define OWN_KEY "mln-power-note"

static char *
dup_root(void)
{
    const char *chosen = g_getenv("MULLION_POWER_NOTES");

    return chosen != NULL ? g_strdup(chosen) : g_strconcat(mln_ports_get_root(), "/var/lock", NULL);
}

/* What stands for the connection in a file's name; NULL for a display that has none. */
static char *
dup_key(MlnDisplay *display)
{
    MlnConnection *connection = mln_display_get_connection(display);
    g_autofree char *address =
        connection != NULL ? mln_address_to_string(mln_connection_get_endpoint(connection)) : NULL;

    return address != NULL ? g_compute_checksum_for_string(G_CHECKSUM_SHA1, address, -1) : NULL;
}

static char *
dup_path(const char *folder, const char *key, guint id, gboolean on)
{
    return g_strdup_printf("%s/%s-%u.%s", folder, key, id, on ? "on" : "off");
}

void
mln_power_note_write(MlnDisplay *display, gboolean on)
{
    const MlnPowerNote note = {g_get_real_time(), on};
    g_autofree char *key = dup_key(display);

    /* Who is in a group is not known. */
    if (key == NULL || mln_display_get_config(display)->group_id != 0)
        return;
    g_object_set_data_full(G_OBJECT(display), OWN_KEY, g_memdup2(&note, sizeof note), g_free);

    g_autofree char *root = dup_root();
    g_autofree char *folder = g_strconcat(root, "/" FOLDER_PREFIX, g_get_user_name(), NULL);
    g_autofree char *path = dup_path(folder, key, mln_display_get_id(display), on);
    g_autofree char *opposite = dup_path(folder, key, mln_display_get_id(display), !on);

    /* Whatever the umask is, other users must be able to look. */
    if (g_mkdir(folder, FOLDER_MODE) == 0)
        g_chmod(folder, FOLDER_MODE);
    if (g_file_test(folder, G_FILE_TEST_IS_SYMLINK))
        return;
    g_unlink(path);
    const int fd = mln_fd_create(path, NOTE_MODE);
    if (fd >= 0)
        g_close(fd, NULL);
    g_unlink(opposite);
}

/* A note from the future, left by a clock that has since been put back, is none. */
static MlnPowerNote
read_note(const char *folder, const char *key, guint id, gboolean on)
{
    g_autofree char *path = dup_path(folder, key, id, on);
    GStatBuf status;

    if (g_lstat(path, &status) != 0)
        return (MlnPowerNote){0};

    const gint64 time = status.st_mtim.tv_sec * G_USEC_PER_SEC + status.st_mtim.tv_nsec / 1000;
    return (MlnPowerNote){time <= g_get_real_time() ? time : 0, on};
}

MlnPowerNote
mln_power_note_later(MlnPowerNote first, MlnPowerNote second)
{
    return second.time > first.time ? second : first;
}

MlnPowerNote
mln_power_note_read(MlnDisplay *display)
{
    const MlnPowerNote *own = g_object_get_data(G_OBJECT(display), OWN_KEY);
    const guint ids[] = {mln_display_get_id(display), MLN_ID_BROADCAST};
    g_autofree char *key = dup_key(display);
    g_autofree char *root = dup_root();
    g_autoptr(GDir) folders = key != NULL ? g_dir_open(root, 0, NULL) : NULL;
    MlnPowerNote latest = own != NULL && own->time <= g_get_real_time() ? *own : (MlnPowerNote){0};

    for (const char *name; folders != NULL && (name = g_dir_read_name(folders)) != NULL;) {
        g_autofree char *folder =
            g_str_has_prefix(name, FOLDER_PREFIX) ? g_build_filename(root, name, NULL) : NULL;

        for (gsize i = 0; folder != NULL && i < G_N_ELEMENTS(ids); i++) {
            latest = mln_power_note_later(latest, read_note(folder, key, ids[i], TRUE));
            latest = mln_power_note_later(latest, read_note(folder, key, ids[i], FALSE));
        }
    }
    return latest;
}

/* Serial ports and pseudo-terminals, as descriptors that never block a read or a write. Any thread
 * may call these. Each leaves the cause of a failure in errno, and the caller closes a descriptor
 * with g_close(). */
#pragma once

#include <glib.h>

#define MLN_PSEUDO_TERMINAL_FOLDER "/dev/pts/"

/* Gives -1 with ENOTTY for a file of another kind. */
int mln_terminal_open(const char *device);
/* Fully raw, 8N1 and without flow control, and drops what has been received. A rate that displays
 * do not have gives 300 baud. */
gboolean mln_terminal_configure(int fd, guint baud);
/* Gives 0 for a rate that displays do not have. */
guint mln_terminal_get_baud(int fd);
/* Whether other programs are kept from opening the port. Child processes never inherit it. */
gboolean mln_terminal_set_exclusive(int fd, gboolean exclusive);
/* Knocks at a port that cannot be opened, by touching its device; that takes the right to write to
 * it. Whoever has it open sees the number of the last knock change. */
gboolean mln_terminal_knock(const char *device);
gint64 mln_terminal_get_last_knock(int fd);
/* Lets DTR and RTS stay up after the port is closed. */
gboolean mln_terminal_keep_lines_up(int fd);
/* Drops what the device has not taken, for which closing would wait. */
void mln_terminal_drop_output(int fd);

/* Gives the master's descriptor or -1, and in `device` a new string with the other end's path. */
int mln_pseudo_terminal_open(char **device);
gboolean mln_pseudo_terminal_has_client(int master);

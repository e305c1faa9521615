/* Where a connection leads: a host and port, or the path of a serial port. An address owns its
 * strings, and the caller owns each address and string that these return. Any thread may call them.
 */
#pragma once

#include <gio/gio.h>

#define MLN_DEFAULT_PORT 5000
#define MLN_DEFAULT_BAUD 9600
#define MLN_ADDRESS_LENGTH_MAX 512

typedef struct {
    char *path; /* NULL for a network address */
    char *host; /* lower case; zero-padded IPv4 parts are read as decimal */
    guint16 port;
} MlnAddress;

/* HOST, HOST:PORT, [IPV6]:PORT, a bare IPv6 address, or a path that starts with "/", "./"
 * or "../". */
MlnAddress *mln_address_parse(const char *text, GError **error);
MlnAddress *mln_address_copy(const MlnAddress *self);
void mln_address_free(MlnAddress *self);
/* The one spelling of this address; the default port is left out. */
char *mln_address_to_string(const MlnAddress *self);

/* The rates from 1200 to 115200, rising, ended by 0. */
const guint *mln_baud_get_rates(void);
gboolean mln_baud_check(guint baud, GError **error);

/* "00:11:22:AA:BB:CC" from any usual spelling: colons, hyphens, dots, spaces or none. */
char *mln_mac_parse(const char *text, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnAddress, mln_address_free)

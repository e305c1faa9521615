/* A range of IPv4 addresses, as people write it. */
#pragma once

#include <glib.h>

#define MLN_IP_RANGE_SIZE_MAX 4096

typedef struct {
    guint32 first;
    guint size;
    guint16 port;
} MlnIpRange;

/* Whether the text is meant as a range rather than as one address. */
gboolean mln_ip_range_looks_like(const char *text);
/* Takes "192.0.2.0/24", "192.0.2.10-192.0.2.40" and "192.0.2.10-40", each with an optional :PORT.
 */
gboolean mln_ip_range_parse(const char *text, MlnIpRange *range, GError **error);
char *mln_ip_range_dup_address(const MlnIpRange *self, guint index);

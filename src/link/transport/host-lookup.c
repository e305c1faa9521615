#include "link/transport/host-lookup.h"

#include <gio/gnetworking.h>

#include "link/engine/io-thread.h"

#define THREADS_MAX 512

typedef struct {
    char *host;
    char *port;
    GCancellable *cancellable;
    MlnLookupFunc func;
    gpointer data;
    GList *addresses;
} Lookup;

static void
deliver(gpointer data)
{
    g_autofree Lookup *lookup = data;

    lookup->func(lookup->addresses, lookup->data);
    g_object_unref(lookup->cancellable);
    g_free(lookup->host);
    g_free(lookup->port);
}

static void
resolve(gpointer data, gpointer pool_data)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    Lookup *lookup = data;
    struct addrinfo *found = NULL;
    GList *others = NULL;

    if (!g_cancellable_is_cancelled(lookup->cancellable) &&
        getaddrinfo(lookup->host, lookup->port, &hints, &found) == 0) {
        for (const struct addrinfo *item = found; item != NULL; item = item->ai_next) {
            GSocketAddress *address =
                g_socket_address_new_from_native(item->ai_addr, item->ai_addrlen);
            GList **list = item->ai_family == AF_INET ? &lookup->addresses : &others;

            if (address != NULL)
                *list = g_list_append(*list, address);
        }
        freeaddrinfo(found);
    }
    lookup->addresses = g_list_concat(lookup->addresses, others);
    mln_io_post(deliver, lookup);
}

void
mln_lookup_start(const char *host, guint16 port, GCancellable *cancellable, MlnLookupFunc func,
                 gpointer data)
{
    static GThreadPool *pool;
    Lookup *lookup = g_new(Lookup, 1);

    *lookup = (Lookup){
        g_strdup(host), g_strdup_printf("%u", port), g_object_ref(cancellable), func, data, NULL,
    };
    if (pool == NULL)
        pool = g_thread_pool_new(resolve, NULL, THREADS_MAX, FALSE, NULL);
    g_thread_pool_push(pool, lookup, NULL);
}

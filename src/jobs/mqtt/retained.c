#include "jobs/mqtt/retained.h"

#include <string.h>

#define DIGEST_SIZE 32

typedef struct {
    guint8 bytes[DIGEST_SIZE]; /* all zeros while the payload is not known */
} Digest;

struct MlnRetained {
    GHashTable *digests; /* topic to Digest */
};

MlnRetained *
mln_retained_new(void)
{
    MlnRetained *self = g_new(MlnRetained, 1);

    self->digests = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    return self;
}

void
mln_retained_free(MlnRetained *self)
{
    g_hash_table_unref(self->digests);
    g_free(self);
}

gboolean
mln_retained_is_empty(const MlnRetained *self)
{
    return g_hash_table_size(self->digests) == 0;
}

void
mln_retained_note(MlnRetained *self, const char *topic)
{
    if (!g_hash_table_contains(self->digests, topic))
        g_hash_table_insert(self->digests, g_strdup(topic), g_new0(Digest, 1));
}

static void
forget_digest(gpointer topic, gpointer digest, gpointer data)
{
    *(Digest *)digest = (Digest){0};
}

void
mln_retained_doubt(MlnRetained *self)
{
    g_hash_table_foreach(self->digests, forget_digest, NULL);
}

static Digest
compute_digest(const char *payload)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    gsize size = DIGEST_SIZE;
    Digest digest = {0};

    g_checksum_update(checksum, (const guchar *)payload, -1);
    g_checksum_get_digest(checksum, digest.bytes, &size);
    return digest;
}

void
mln_retained_update(MlnRetained *self, GHashTable *wanted, gboolean complete, MlnRetainFunc publish,
                    gpointer data)
{
    GHashTableIter iter;
    gpointer topic = NULL;
    gpointer payload = NULL;

    g_hash_table_iter_init(&iter, self->digests);
    while (complete && g_hash_table_iter_next(&iter, &topic, NULL)) {
        if (!g_hash_table_contains(wanted, topic)) {
            publish(topic, "", data);
            g_hash_table_iter_remove(&iter);
        }
    }
    g_hash_table_iter_init(&iter, wanted);
    while (g_hash_table_iter_next(&iter, &topic, &payload)) {
        const Digest digest = compute_digest(payload);

        mln_retained_note(self, topic);

        Digest *held = g_hash_table_lookup(self->digests, topic);

        if (memcmp(held->bytes, digest.bytes, DIGEST_SIZE) != 0)
            publish(topic, payload, data);
        *held = digest;
    }
}

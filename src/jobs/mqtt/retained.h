/* A record of some topics that a broker retains, so that only changes are published. It keeps a
 * digest of each payload. For one thread at a time. */
#pragma once

#include <glib.h>

typedef struct MlnRetained MlnRetained;
/* An empty payload clears the topic. */
typedef void (*MlnRetainFunc)(const char *topic, const char *payload, gpointer data);

MlnRetained *mln_retained_new(void);
void mln_retained_free(MlnRetained *self);
gboolean mln_retained_is_empty(const MlnRetained *self);

/* The broker holds something at this topic, perhaps from an earlier run. */
void mln_retained_note(MlnRetained *self, const char *topic);
/* The broker may have lost any of them. */
void mln_retained_doubt(MlnRetained *self);
/* Publishes those of `wanted` (topic to payload) that differ. With `complete`, it first clears all
 * other topics. */
void mln_retained_update(MlnRetained *self, GHashTable *wanted, gboolean complete,
                         MlnRetainFunc publish, gpointer data);

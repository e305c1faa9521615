/* One reading or writing of a site file. It touches no GObject, so it can run on any thread. */
#pragma once

#include "site/store/site-json.h"

typedef struct {
    char *path;
    GBytes *known; /* what the file last held, or NULL; a run updates it */

    /* To write: */
    MlnSnapshot *snapshot;
    MlnFileLock *lock; /* taken by the run if NULL */
    gboolean make_folder;

    /* The result: */
    JsonObject *root; /* of a reading; NULL if the file is as it was known */
    GError *error;    /* G_IO_ERROR_WRONG_ETAG if a writing found that it is not */
} MlnStoreIo;

MlnStoreIo *mln_store_io_new(const char *path, GBytes *known);
/* Writes if there is a snapshot, and else reads. */
void mln_store_io_run(MlnStoreIo *self);
/* The same on a thread of its own, since GTask's pool may be full of name look-ups. Leave `self`
 * alone until the callback. */
void mln_store_io_run_async(MlnStoreIo *self, GAsyncReadyCallback callback, gpointer data);
gboolean mln_store_io_run_finish(MlnStoreIo *self, GAsyncResult *result, GError **error);
void mln_store_io_free(MlnStoreIo *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnStoreIo, mln_store_io_free)

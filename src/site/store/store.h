/* A site and the file that keeps it. A file that is damaged, of a newer format, or changed by
 * someone else since it was read is never overwritten. For the main thread. The store owns
 * its site, and lives on until the saves that are due have been made. */
#pragma once

#include "site/site.h"

typedef enum {
    MLN_STORE_DEFAULT = 0,
    /* A missing or empty file is an empty site; the first save makes it, and its folder. */
    MLN_STORE_CREATE = 1 << 0,
    /* For the window: saves every change in the background, and takes up another program's
     * changes while none of ours is unsaved. Needs a running main loop. */
    MLN_STORE_LIVE = 1 << 1,
    /* For a short read, edit and save: other writers wait from the opening until the first save. */
    MLN_STORE_EXCLUSIVE = 1 << 2,
    /* For a long watch: always takes up another program's changes, and drops its own unsaved ones
     * for them. It saves only when asked, in the background. Needs a running main loop. */
    MLN_STORE_FOLLOW = 1 << 3,
} MlnStoreFlags;

/* Properties, all read-only: "path" (string or NULL); "dirty" (boolean: a change is not on disk
 * yet); "problem" (string or NULL: why the last save or reload failed, for a banner); "conflict"
 * (boolean: the problem is that someone else changed the file, so offer Save As and Reload).
 * Signal: "reloaded", after the site has taken up the file's contents. */
#define MLN_TYPE_STORE (mln_store_get_type())
G_DECLARE_FINAL_TYPE(MlnStore, mln_store, MLN, STORE, GObject)

/* $XDG_DATA_HOME/mullion/site.json */
char *mln_store_dup_default_path(void);

/* Errors name the file, the place and the cause. */
MlnStore *mln_store_open(const char *path, MlnStoreFlags flags, GError **error);
/* A store that writes nothing until it is saved to a path. A NULL site is an empty one. */
MlnStore *mln_store_new(MlnSite *site, MlnStoreFlags flags);

/* The same object for the store's whole life, reloads included. */
MlnSite *mln_store_get_site(MlnStore *self);
const char *mln_store_get_path(MlnStore *self);
gboolean mln_store_is_dirty(MlnStore *self);
const char *mln_store_get_problem(MlnStore *self);
gboolean mln_store_has_conflict(MlnStore *self);

/* These two block, and are for a store that is not live. */

/* Returns once every change is on disk; with none, or with no path, it writes nothing. */
gboolean mln_store_save(MlnStore *self, GError **error);
/* For an edit that follows slow work: takes up what other programs have saved meanwhile, and then
 * has them wait until the next save. */
gboolean mln_store_lock(MlnStore *self, GError **error);

/* These lock, read and write on a thread, one after another. They can be cancelled until their turn
 * comes. */

/* With a NULL `path`, completes once every change so far is on disk: call it before quitting, and
 * to try again after a failure. Another `path` becomes the store's file. It replaces a sound site
 * file, but no other file that holds anything. */
void mln_store_save_async(MlnStore *self, const char *path, GCancellable *cancellable,
                          GAsyncReadyCallback callback, gpointer data);
/* Reads the file again and drops our unsaved changes. Connections, displays, walls and presets
 * that are still there stay the same objects. */
void mln_store_reload_async(MlnStore *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                            gpointer data);
/* Finishes either. */
gboolean mln_store_finish(MlnStore *self, GAsyncResult *result, GError **error);

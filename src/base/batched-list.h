/* A list model whose edits show all at once, so that a bulk edit costs its views one signal. It
 * holds a reference to each item, and belongs to one thread. */
#pragma once

#include <gio/gio.h>

#define MLN_TYPE_BATCHED_LIST (mln_batched_list_get_type())
G_DECLARE_FINAL_TYPE(MlnBatchedList, mln_batched_list, MLN, BATCHED_LIST, GObject)

MlnBatchedList *mln_batched_list_new(GType item_type);

/* The items with every edit, published or not. */
const GPtrArray *mln_batched_list_get_items(MlnBatchedList *self);
/* Takes a reference. A position past the end appends. */
void mln_batched_list_insert(MlnBatchedList *self, guint position, gpointer item);
/* Returns the position that the item had. */
guint mln_batched_list_remove(MlnBatchedList *self, gpointer item);
void mln_batched_list_clear(MlnBatchedList *self);

/* Brings the model up to date. */
void mln_batched_list_publish(MlnBatchedList *self);

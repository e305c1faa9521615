/* A list model whose edits show all at once, so that a bulk edit costs its views one signal. */
#pragma once

#include <gio/gio.h>

#define MLN_TYPE_LIST (mln_list_get_type())
G_DECLARE_FINAL_TYPE(MlnList, mln_list, MLN, LIST, GObject)

MlnList *mln_list_new(GType item_type);

/* The items with every edit, published or not. */
const GPtrArray *mln_list_get_items(MlnList *self);
/* Takes a reference. A position past the end appends. */
void mln_list_insert(MlnList *self, guint position, gpointer item);
/* Returns the position that the item had. */
guint mln_list_remove(MlnList *self, gpointer item);
void mln_list_clear(MlnList *self);

/* Brings the model up to date. */
void mln_list_publish(MlnList *self);

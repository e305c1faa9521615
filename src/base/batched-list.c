#include "base/batched-list.h"

struct _MlnBatchedList {
    GObject parent_instance;
    GType item_type;
    GPtrArray *items;
    GPtrArray *shown;
    gboolean edited;
};

static GType
get_item_type(GListModel *model)
{
    return MLN_BATCHED_LIST(model)->item_type;
}

static guint
get_n_items(GListModel *model)
{
    return MLN_BATCHED_LIST(model)->shown->len;
}

static gpointer
get_item(GListModel *model, guint position)
{
    const GPtrArray *shown = MLN_BATCHED_LIST(model)->shown;

    return position < shown->len ? g_object_ref(shown->pdata[position]) : NULL;
}

static void
list_model_init(GListModelInterface *iface)
{
    iface->get_item_type = get_item_type;
    iface->get_n_items = get_n_items;
    iface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(MlnBatchedList, mln_batched_list, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static void
mln_batched_list_finalize(GObject *object)
{
    MlnBatchedList *self = MLN_BATCHED_LIST(object);

    g_ptr_array_unref(self->items);
    g_ptr_array_unref(self->shown);
    G_OBJECT_CLASS(mln_batched_list_parent_class)->finalize(object);
}

static void
mln_batched_list_class_init(MlnBatchedListClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_batched_list_finalize;
}

static void
mln_batched_list_init(MlnBatchedList *self)
{
    self->items = g_ptr_array_new_with_free_func(g_object_unref);
    self->shown = g_ptr_array_new_with_free_func(g_object_unref);
}

MlnBatchedList *
mln_batched_list_new(GType item_type)
{
    MlnBatchedList *self = g_object_new(MLN_TYPE_BATCHED_LIST, NULL);

    self->item_type = item_type;
    return self;
}

const GPtrArray *
mln_batched_list_get_items(MlnBatchedList *self)
{
    return self->items;
}

void
mln_batched_list_insert(MlnBatchedList *self, guint position, gpointer item)
{
    g_ptr_array_insert(self->items, (int)MIN(position, self->items->len), g_object_ref(item));
    self->edited = TRUE;
}

guint
mln_batched_list_remove(MlnBatchedList *self, gpointer item)
{
    guint position = 0;

    if (g_ptr_array_find(self->items, item, &position))
        g_ptr_array_remove_index(self->items, position);
    self->edited = TRUE;
    return position;
}

void
mln_batched_list_clear(MlnBatchedList *self)
{
    g_ptr_array_set_size(self->items, 0);
    self->edited = TRUE;
}

void
mln_batched_list_publish(MlnBatchedList *self)
{
    if (!self->edited)
        return;
    self->edited = FALSE;

    g_autoptr(GPtrArray) old = self->shown;
    const GPtrArray *items = self->items;
    guint common = MIN(old->len, items->len);
    guint head = 0;
    guint tail = 0;

    self->shown = g_ptr_array_new_full(items->len, g_object_unref);
    for (guint i = 0; i < items->len; i++)
        g_ptr_array_add(self->shown, g_object_ref(items->pdata[i]));

    while (head < common && old->pdata[head] == items->pdata[head])
        head++;
    while (head + tail < common &&
           old->pdata[old->len - 1 - tail] == items->pdata[items->len - 1 - tail])
        tail++;
    if (head + tail < MAX(old->len, items->len))
        g_list_model_items_changed(G_LIST_MODEL(self), head, old->len - head - tail,
                                   items->len - head - tail);
}

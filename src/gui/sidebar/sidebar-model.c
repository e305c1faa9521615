#include "gui/sidebar/sidebar-model.h"

/* A GtkListView makes widgets for up to 200 rows at once, which takes longer than a frame. So after
 * a large change the model lets on only a screenful, and grows between frames. */
#define ROWS_PER_STEP 24
#define ROWS_WITH_WIDGETS 216

struct _MlnSidebarModel {
    GObject parent_instance;
    MlnSite *site;
    GPtrArray *pages;   /* MlnSidebarNode */
    GHashTable *groups; /* name to MlnSidebarNode */
    MlnSidebarNode *network;
    GPtrArray *all;       /* holds the references */
    GPtrArray *shown;     /* what the search leaves */
    guint n_exposed;      /* how many of those the list knows of */
    GHashTable *selected; /* a set */
    char *needle;
    guint grow_id;
};

static guint changed_signal;

static void list_model_init(GListModelInterface *iface);
static void selection_model_init(GtkSelectionModelInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE(MlnSidebarModel, mln_sidebar_model, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init)
                                  G_IMPLEMENT_INTERFACE(GTK_TYPE_SELECTION_MODEL,
                                                        selection_model_init))

static GType
get_item_type(GListModel *model)
{
    return G_TYPE_OBJECT;
}

static guint
get_n_items(GListModel *model)
{
    return MLN_SIDEBAR_MODEL(model)->n_exposed;
}

static gpointer
get_item(GListModel *model, guint position)
{
    MlnSidebarModel *self = MLN_SIDEBAR_MODEL(model);

    return position < self->n_exposed ? g_object_ref(self->shown->pdata[position]) : NULL;
}

static void
list_model_init(GListModelInterface *iface)
{
    iface->get_item_type = get_item_type;
    iface->get_n_items = get_n_items;
    iface->get_item = get_item;
}

static void
announce_selection(MlnSidebarModel *self)
{
    if (self->n_exposed > 0)
        gtk_selection_model_selection_changed(GTK_SELECTION_MODEL(self), 0, self->n_exposed);
    g_signal_emit(self, changed_signal, 0);
}

static gboolean
is_selected(GtkSelectionModel *model, guint position)
{
    MlnSidebarModel *self = MLN_SIDEBAR_MODEL(model);

    return position < self->n_exposed &&
           g_hash_table_contains(self->selected, self->shown->pdata[position]);
}

static gboolean
set_selection(GtkSelectionModel *model, GtkBitset *selected, GtkBitset *mask)
{
    MlnSidebarModel *self = MLN_SIDEBAR_MODEL(model);
    GtkBitsetIter iter;
    guint position;

    /* "Nothing else" includes what the search hides. */
    if (gtk_bitset_get_size(mask) >= self->n_exposed)
        g_hash_table_remove_all(self->selected);
    for (gboolean more = gtk_bitset_iter_init_first(&iter, mask, &position);
         more && position < self->n_exposed; more = gtk_bitset_iter_next(&iter, &position)) {
        if (gtk_bitset_contains(selected, position))
            g_hash_table_add(self->selected, self->shown->pdata[position]);
        else
            g_hash_table_remove(self->selected, self->shown->pdata[position]);
    }
    /* A page cannot be shown together with anything else. */
    for (guint i = 0; i < self->pages->len && g_hash_table_size(self->selected) > 1; i++)
        g_hash_table_remove(self->selected, self->pages->pdata[i]);
    announce_selection(self);
    return TRUE;
}

/* The list knows of only some rows just after a change, and "all" means the others too. */
static gboolean
select_all(GtkSelectionModel *model)
{
    MlnSidebarModel *self = MLN_SIDEBAR_MODEL(model);

    /* Not walls, groups or headings, which would bring in displays that the search hides. */
    g_hash_table_remove_all(self->selected);
    for (guint i = 0; i < self->shown->len; i++) {
        if (MLN_IS_DISPLAY(self->shown->pdata[i]))
            g_hash_table_add(self->selected, self->shown->pdata[i]);
    }
    announce_selection(self);
    return TRUE;
}

static void
selection_model_init(GtkSelectionModelInterface *iface)
{
    iface->select_all = select_all;
    iface->is_selected = is_selected;
    iface->set_selection = set_selection;
}

static void
expose(MlnSidebarModel *self, guint count)
{
    guint before = self->n_exposed;

    self->n_exposed = CLAMP(count, before, self->shown->len);
    if (self->n_exposed > before)
        g_list_model_items_changed(G_LIST_MODEL(self), before, 0, self->n_exposed - before);
}

static gboolean
grow(gpointer data)
{
    MlnSidebarModel *self = data;

    expose(self, self->n_exposed < ROWS_WITH_WIDGETS ? self->n_exposed + ROWS_PER_STEP : G_MAXUINT);
    if (self->n_exposed < self->shown->len)
        return G_SOURCE_CONTINUE;
    self->grow_id = 0;
    return G_SOURCE_REMOVE;
}

static GPtrArray *
filter(MlnSidebarModel *self)
{
    GPtrArray *shown = g_ptr_array_sized_new(self->all->len);
    gpointer heading = NULL;

    for (guint i = 0; i < self->all->len; i++) {
        gpointer item = self->all->pdata[i];

        if (mln_sidebar_item_is_heading(item))
            heading = item;
        if (self->needle != NULL && !mln_sidebar_item_matches(item, self->needle))
            continue;
        if (heading != NULL && heading != item)
            g_ptr_array_add(shown, heading);
        heading = NULL;
        g_ptr_array_add(shown, item);
    }
    return shown;
}

/* Tells the list of just the stretch that differs, so that it keeps its rows and its place. */
static void
refilter(MlnSidebarModel *self)
{
    g_autoptr(GPtrArray) old = g_steal_pointer(&self->shown);
    guint n_old = self->n_exposed, head = 0, tail = 0, n_new;

    self->shown = filter(self);
    n_new = self->shown->len;
    while (head < MIN(n_old, n_new) && old->pdata[head] == self->shown->pdata[head])
        head++;
    while (head + tail < MIN(n_old, n_new) &&
           old->pdata[n_old - 1 - tail] == self->shown->pdata[n_new - 1 - tail])
        tail++;
    if (n_new - head - tail > ROWS_PER_STEP && head < ROWS_WITH_WIDGETS) {
        n_new = head + ROWS_PER_STEP;
        tail = 0;
        if (self->grow_id == 0)
            self->grow_id = g_idle_add(grow, self);
    }
    self->n_exposed = n_new;
    if (MAX(n_old, n_new) > head + tail) {
        g_list_model_items_changed(G_LIST_MODEL(self), head, n_old - head - tail,
                                   n_new - head - tail);
    }
}

static void
list_groups(MlnSidebarModel *self)
{
    g_autoptr(GHashTable) old = g_steal_pointer(&self->groups);
    g_auto(GStrv) names = mln_site_dup_groups(self->site);

    self->groups = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; names[i] != NULL; i++) {
        MlnSidebarNode *entry = g_hash_table_lookup(old, names[i]);

        entry = entry != NULL ? g_object_ref(entry) : mln_sidebar_node_new_group(names[i]);
        entry->n_members = 0;
        g_hash_table_insert(self->groups, entry->name, entry);
        g_ptr_array_add(self->all, entry);
    }
}

static void
list_displays(MlnSidebarModel *self, MlnConnection *connection)
{
    for (guint i = 0; i < mln_connection_get_n_displays(connection); i++) {
        MlnDisplay *display = mln_connection_get_display(connection, i);
        const char *const *groups = mln_display_get_config(display)->groups;

        g_ptr_array_add(self->all, g_object_ref(display));
        for (; groups != NULL && *groups != NULL; groups++)
            MLN_SIDEBAR_NODE(g_hash_table_lookup(self->groups, *groups))->n_members++;
    }
}

static void
list_network(MlnSidebarModel *self, GListModel *connections)
{
    g_ptr_array_add(self->all, g_object_ref(self->network));
    for (guint i = 0; i < g_list_model_get_n_items(connections); i++) {
        g_autoptr(MlnConnection) connection = g_list_model_get_item(connections, i);

        if (mln_connection_is_lone(connection)) {
            list_displays(self, connection);
            self->network->n_members++;
        }
    }
}

static void
list_all(MlnSidebarModel *self)
{
    GListModel *walls = mln_site_get_walls(self->site);
    GListModel *connections = mln_site_get_connections(self->site);
    guint n_connections = g_list_model_get_n_items(connections);

    self->all = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; n_connections > 0 && i < self->pages->len; i++)
        g_ptr_array_add(self->all, g_object_ref(self->pages->pdata[i]));
    for (guint i = 0; i < g_list_model_get_n_items(walls); i++)
        g_ptr_array_add(self->all, g_list_model_get_item(walls, i));
    list_groups(self);
    self->network->n_members = 0;
    for (guint i = 0; i < n_connections; i++) {
        g_autoptr(MlnConnection) connection = g_list_model_get_item(connections, i);

        if (!mln_connection_is_lone(connection)) {
            g_ptr_array_add(self->all, g_object_ref(connection));
            list_displays(self, connection);
        } else if (self->network->n_members == 0) {
            list_network(self, connections);
        }
    }
}

static guint
find_selected(MlnSidebarModel *self, const GPtrArray *items)
{
    for (guint i = 0; i < items->len; i++) {
        if (g_hash_table_contains(self->selected, items->pdata[i]))
            return i;
    }
    return GTK_INVALID_LIST_POSITION;
}

/* The first display from `start` on, else the last before it, else anything. */
static void
select_near(MlnSidebarModel *self, guint start)
{
    gpointer found = self->all->len > 0 ? self->all->pdata[0] : NULL;

    for (guint i = 0; i < self->all->len; i++) {
        if (!MLN_IS_DISPLAY(self->all->pdata[i]))
            continue;
        found = self->all->pdata[i];
        if (i >= start)
            break;
    }
    if (found != NULL)
        g_hash_table_add(self->selected, found);
}

static void
rebuild(MlnSidebarModel *self)
{
    guint place = find_selected(self, self->all);
    g_autoptr(GPtrArray) old = g_steal_pointer(&self->all);
    g_autoptr(GHashTable) was_selected = g_steal_pointer(&self->selected);

    list_all(self);
    self->selected = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < self->all->len; i++) {
        if (g_hash_table_contains(was_selected, self->all->pdata[i]))
            g_hash_table_add(self->selected, self->all->pdata[i]);
    }
    if (g_hash_table_size(self->selected) == 0)
        select_near(self, place != GTK_INVALID_LIST_POSITION ? place : 0);
    refilter(self);
    announce_selection(self);
}

static void
mln_sidebar_model_finalize(GObject *object)
{
    MlnSidebarModel *self = MLN_SIDEBAR_MODEL(object);

    g_clear_handle_id(&self->grow_id, g_source_remove);
    g_hash_table_unref(self->groups);
    g_hash_table_unref(self->selected);
    g_ptr_array_unref(self->shown);
    g_ptr_array_unref(self->all);
    g_ptr_array_unref(self->pages);
    g_object_unref(self->network);
    g_clear_object(&self->site);
    g_free(self->needle);
    G_OBJECT_CLASS(mln_sidebar_model_parent_class)->finalize(object);
}

static void
mln_sidebar_model_class_init(MlnSidebarModelClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_sidebar_model_finalize;
    changed_signal = g_signal_new("changed", MLN_TYPE_SIDEBAR_MODEL, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
}

static void
mln_sidebar_model_init(MlnSidebarModel *self)
{
    self->pages = g_ptr_array_new_with_free_func(g_object_unref);
    self->groups = g_hash_table_new(g_str_hash, g_str_equal);
    self->network = mln_sidebar_node_new_network();
    self->all = g_ptr_array_new();
    self->shown = g_ptr_array_new();
    self->selected = g_hash_table_new(NULL, NULL);
}

MlnSidebarModel *
mln_sidebar_model_new(void)
{
    return g_object_new(MLN_TYPE_SIDEBAR_MODEL, NULL);
}

void
mln_sidebar_model_set_site(MlnSidebarModel *self, MlnSite *site)
{
    if (self->site != NULL)
        g_signal_handlers_disconnect_by_data(self->site, self);
    g_set_object(&self->site, site);
    g_signal_connect_object(site, "changed", G_CALLBACK(rebuild), self, G_CONNECT_SWAPPED);
    g_hash_table_remove_all(self->selected);
    rebuild(self);
}

void
mln_sidebar_model_add_page(MlnSidebarModel *self, MlnSidebarNode *entry)
{
    g_ptr_array_add(self->pages, g_object_ref(entry));
    rebuild(self);
}

void
mln_sidebar_model_set_search(MlnSidebarModel *self, const char *text)
{
    g_free(self->needle);
    self->needle = g_strstrip(g_utf8_casefold(text, -1));
    if (*self->needle == '\0')
        g_clear_pointer(&self->needle, g_free);
    refilter(self);
}

const GPtrArray *
mln_sidebar_model_get_all(MlnSidebarModel *self)
{
    return self->all;
}

GPtrArray *
mln_sidebar_model_dup_selected(MlnSidebarModel *self)
{
    GPtrArray *items = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; i < self->all->len; i++) {
        if (g_hash_table_contains(self->selected, self->all->pdata[i]))
            g_ptr_array_add(items, g_object_ref(self->all->pdata[i]));
    }
    return items;
}

void
mln_sidebar_model_select(MlnSidebarModel *self, const GPtrArray *items)
{
    g_hash_table_remove_all(self->selected);
    for (guint i = 0; i < items->len; i++) {
        gpointer item = items->pdata[i];

        if (MLN_IS_CONNECTION(item) && mln_connection_is_lone(item))
            item = mln_connection_get_display(item, 0);
        g_hash_table_add(self->selected, item);
    }
    announce_selection(self);
}

guint
mln_sidebar_model_locate(MlnSidebarModel *self)
{
    guint position = find_selected(self, self->shown);

    if (position != GTK_INVALID_LIST_POSITION)
        expose(self, position + 1);
    return position;
}

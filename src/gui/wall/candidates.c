#include "gui/wall/candidates.h"

#include <glib/gi18n.h>

static void
add_all(GHashTable *set, const GPtrArray *displays)
{
    for (guint i = 0; i < displays->len; i++)
        g_hash_table_add(set, displays->pdata[i]);
}

GPtrArray *
mln_wall_list_candidates(MlnSite *site, MlnWall *wall)
{
    GListModel *walls = mln_site_get_walls(site);
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) all = mln_site_select_all(site);
    GPtrArray *candidates = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; i < g_list_model_get_n_items(walls); i++) {
        g_autoptr(MlnWall) other = g_list_model_get_item(walls, i);
        g_autoptr(GPtrArray) members = mln_wall_dup_displays(other);

        if (other != wall)
            add_all(taken, members);
    }
    for (guint i = 0; i < all->len; i++) {
        MlnDisplay *display = all->pdata[i];

        if ((!g_hash_table_contains(taken, display) && !mln_display_is_broadcast(display)) ||
            (wall != NULL && mln_wall_find(wall, display, NULL)))
            g_ptr_array_add(candidates, g_object_ref(display));
    }
    return candidates;
}

/* Takes the displays. */
static void
offer(GPtrArray *sources, GtkStringList *labels, const char *name, GPtrArray *displays,
      guint at_least)
{
    if (displays->len < at_least) {
        g_ptr_array_unref(displays);
        return;
    }
    g_ptr_array_add(sources, displays);
    gtk_string_list_take(labels, g_strdup_printf("%s (%u)", name, displays->len));
}

static GPtrArray *
intersect(const GPtrArray *candidates, const GPtrArray *others)
{
    g_autoptr(GHashTable) set = g_hash_table_new(NULL, NULL);
    GPtrArray *both = g_ptr_array_new_with_free_func(g_object_unref);

    add_all(set, others);
    for (guint i = 0; i < candidates->len; i++) {
        if (g_hash_table_contains(set, candidates->pdata[i]))
            g_ptr_array_add(both, g_object_ref(candidates->pdata[i]));
    }
    return both;
}

GPtrArray *
mln_wall_list_candidate_sets(MlnWindow *window, MlnWall *wall, GtkStringList *labels)
{
    MlnSite *site = mln_window_get_site(window);
    const GPtrArray *selected = mln_selection_get_displays(mln_window_get_selection(window));
    GPtrArray *candidates = mln_wall_list_candidates(site, wall);
    GPtrArray *sources = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_auto(GStrv) groups = mln_site_dup_groups(site);

    offer(sources, labels, wall != NULL ? _("Those on this wall") : _("The selected ones"),
          intersect(candidates, selected), wall != NULL ? 1 : 2);
    for (guint i = 0; i < candidates->len;) {
        MlnConnection *connection = mln_display_get_connection(candidates->pdata[i]);
        GPtrArray *chain = g_ptr_array_new_with_free_func(g_object_unref);

        while (i < candidates->len &&
               mln_display_get_connection(candidates->pdata[i]) == connection)
            g_ptr_array_add(chain, g_object_ref(candidates->pdata[i++]));
        offer(sources, labels, mln_connection_get_address(connection), chain, 2);
    }
    for (guint i = 0; groups[i] != NULL; i++) {
        g_autoptr(GPtrArray) members = mln_site_select_group(site, groups[i], NULL);

        offer(sources, labels, groups[i], intersect(candidates, members), 2);
    }
    offer(sources, labels, _("All on no other wall"), candidates, 1);
    offer(sources, labels, _("None"), g_ptr_array_new(), 0);
    return sources;
}

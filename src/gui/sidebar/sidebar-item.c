#include "gui/sidebar/sidebar-item.h"
#include "protocol/profile/catalog.h"

#include <glib/gi18n.h>
#include <string.h>

gboolean
mln_sidebar_item_is_node(gpointer item, MlnSidebarNodeKind kind)
{
    return MLN_IS_SIDEBAR_NODE(item) && MLN_SIDEBAR_NODE(item)->kind == kind;
}

gboolean
mln_sidebar_item_is_heading(gpointer item)
{
    return MLN_IS_CONNECTION(item) || mln_sidebar_item_is_node(item, MLN_SIDEBAR_NODE_NETWORK);
}

gboolean
mln_connection_is_lone(MlnConnection *connection)
{
    return mln_connection_get_n_displays(connection) == 1 && !mln_connection_is_serial(connection);
}

const char *
mln_sidebar_item_get_title(gpointer item)
{
    if (MLN_IS_DISPLAY(item))
        return mln_display_get_name(item);
    if (MLN_IS_CONNECTION(item))
        return mln_connection_get_address(item);
    if (MLN_IS_WALL(item))
        return mln_wall_get_name(item);
    return MLN_SIDEBAR_NODE(item)->title;
}

static char *
describe_display(MlnDisplay *display)
{
    MlnConnection *connection = mln_display_get_connection(display);
    const MlnProfile *profile = mln_display_get_profile(display);

    /* Translators: an address, a monitor ID and a family of displays. */
    return g_strdup_printf(
        _("%s · ID %u · %s"), connection != NULL ? mln_connection_get_address(connection) : "",
        mln_display_get_id(display),
        profile != NULL ? mln_catalog_get_title(profile) : _("Profile not known yet"));
}

char *
mln_sidebar_item_dup_subtitle(gpointer item)
{
    guint count;

    if (MLN_IS_DISPLAY(item))
        return describe_display(item);
    if (MLN_IS_WALL(item))
        return g_strdup_printf(mln_wall_get_rotation(item) != MLN_ROTATION_NONE
                                   ? _("Portrait wall of %u × %u")
                                   : _("Wall of %u × %u"),
                               mln_wall_get_columns(item), mln_wall_get_rows(item));
    if (MLN_IS_CONNECTION(item)) {
        count = mln_connection_get_n_displays(item);
        return g_strdup_printf(
            ngettext("Connection with %u display", "Connection with %u displays", count), count);
    }
    if (MLN_SIDEBAR_NODE(item)->page != NULL)
        return NULL;
    count = MLN_SIDEBAR_NODE(item)->n_members;
    return g_strdup_printf(ngettext("Group of %u display", "Group of %u displays", count), count);
}

const char *
mln_sidebar_item_get_icon(gpointer item)
{
    if (MLN_IS_DISPLAY(item))
        return NULL;
    if (MLN_IS_CONNECTION(item))
        return mln_connection_is_serial(item) ? "media-removable-symbolic"
                                              : "network-wired-symbolic";
    if (MLN_IS_WALL(item))
        return "view-grid-symbolic";
    return MLN_SIDEBAR_NODE(item)->icon;
}

char *
mln_sidebar_item_dup_key(gpointer item)
{
    static const char *const kinds[] = {[MLN_SIDEBAR_NODE_GROUP] = "group:",
                                        [MLN_SIDEBAR_NODE_PAGE] = "page:",
                                        [MLN_SIDEBAR_NODE_NETWORK] = "network:"};

    if (MLN_IS_SIDEBAR_NODE(item))
        return g_strconcat(kinds[MLN_SIDEBAR_NODE(item)->kind], MLN_SIDEBAR_NODE(item)->name, NULL);
    return g_strconcat(MLN_IS_DISPLAY(item) ? "display:"
                       : MLN_IS_WALL(item)  ? "wall:"
                                            : "connection:",
                       mln_sidebar_item_get_title(item), NULL);
}

static gboolean
contains(const char *text, const char *needle)
{
    g_autofree char *folded = NULL;

    if (text == NULL)
        return FALSE;
    /* Folding by Unicode's rules is several times slower, and most names do not need it. */
    folded = g_str_is_ascii(text) ? g_ascii_strdown(text, -1) : g_utf8_casefold(text, -1);
    return strstr(folded, needle) != NULL;
}

gboolean
mln_sidebar_item_matches(gpointer item, const char *needle)
{
    const MlnDisplayConfig *config;

    /* It comes with its displays, and its title is no name that anyone gave. */
    if (mln_sidebar_item_is_node(item, MLN_SIDEBAR_NODE_NETWORK))
        return FALSE;
    if (contains(mln_sidebar_item_get_title(item), needle))
        return TRUE;
    if (!MLN_IS_DISPLAY(item))
        return FALSE;
    config = mln_display_get_config(item);
    for (guint i = 0; config->groups != NULL && config->groups[i] != NULL; i++) {
        if (contains(config->groups[i], needle))
            return TRUE;
    }
    return contains(config->notes, needle) ||
           contains(mln_connection_get_address(mln_display_get_connection(item)), needle);
}

static GPtrArray *
select_lone(MlnSite *site)
{
    g_autoptr(GPtrArray) all = mln_site_select_all(site);
    GPtrArray *lone = g_ptr_array_new();

    for (guint i = 0; i < all->len; i++) {
        if (mln_connection_is_lone(mln_display_get_connection(all->pdata[i])))
            g_ptr_array_add(lone, all->pdata[i]);
    }
    return lone;
}

static GPtrArray *
dup_members(gpointer item, MlnSite *site)
{
    GPtrArray *members;

    if (MLN_IS_WALL(item))
        return mln_wall_dup_displays(item);
    if (mln_sidebar_item_is_node(item, MLN_SIDEBAR_NODE_GROUP))
        return mln_site_select_group(site, MLN_SIDEBAR_NODE(item)->name, NULL);
    if (mln_sidebar_item_is_node(item, MLN_SIDEBAR_NODE_NETWORK))
        return select_lone(site);
    members = g_ptr_array_new();
    if (MLN_IS_DISPLAY(item))
        g_ptr_array_add(members, item);
    for (guint i = 0; MLN_IS_CONNECTION(item) && i < mln_connection_get_n_displays(item); i++)
        g_ptr_array_add(members, mln_connection_get_display(item, i));
    return members;
}

GPtrArray *
mln_sidebar_items_dup_displays(const GPtrArray *items, MlnSite *site)
{
    GPtrArray *displays = g_ptr_array_new_with_free_func(g_object_unref);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < items->len; i++) {
        g_autoptr(GPtrArray) members = dup_members(items->pdata[i], site);

        for (guint j = 0; members != NULL && j < members->len; j++) {
            if (g_hash_table_add(seen, members->pdata[j]))
                g_ptr_array_add(displays, g_object_ref(members->pdata[j]));
        }
    }
    return displays;
}

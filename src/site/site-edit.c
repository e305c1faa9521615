/* Adding to a site and changing what it holds, under its rules. */
#include "site/site-private.h"

#include "base/error.h"
#include "site/name.h"

#include <glib/gi18n.h>
#include <string.h>

#define FIRST_GROUP_SLOT 256

guint
mln_display_config_get_slot(const MlnDisplayConfig *config)
{
    return config->group_id != 0 ? FIRST_GROUP_SLOT + config->group_id : config->id;
}

static gboolean
same_text(const char *first, const char *second, const char *fallback)
{
    return g_str_equal(first != NULL ? first : fallback, second != NULL ? second : fallback);
}

gboolean
mln_display_config_equal(const MlnDisplayConfig *first, const MlnDisplayConfig *second)
{
    static const char *const none[] = {NULL};

    return first->id == second->id && first->group_id == second->group_id &&
           first->stride == second->stride && same_text(first->name, second->name, "") &&
           same_text(first->profile, second->profile, MLN_PROFILE_AUTO) &&
           same_text(first->mac, second->mac, "") &&
           same_text(first->wake_address, second->wake_address, "") &&
           same_text(first->notes, second->notes, "") &&
           g_strv_equal(first->groups != NULL ? first->groups : none,
                        second->groups != NULL ? second->groups : none);
}

gboolean
mln_site_check_slot(MlnConnection *connection, const MlnDisplayConfig *config, MlnDisplay *except,
                    GError **error)
{
    guint n_displays = connection != NULL ? mln_connection_get_n_displays(connection) : 0;

    for (guint i = 0; i < n_displays; i++) {
        MlnDisplay *other = mln_connection_get_display(connection, i);

        if (other == except || mln_display_config_get_slot(mln_display_get_config(other)) !=
                                   mln_display_config_get_slot(config))
            continue;
        if (config->group_id != 0)
            return mln_set_invalid_error(
                error, _("“%s” already has group ID %u on %s. Choose another ID."),
                mln_display_get_name(other), config->group_id,
                mln_connection_get_address(connection));
        return mln_set_invalid_error(
            error, _("“%s” already has monitor ID %u on %s. Choose another ID."),
            mln_display_get_name(other), config->id, mln_connection_get_address(connection));
    }
    return TRUE;
}

gboolean
mln_site_check_groups(const char *const *groups, GError **error)
{
    for (guint i = 0; groups != NULL && groups[i] != NULL; i++) {
        if (i == MLN_GROUPS_MAX)
            return mln_set_invalid_error(error, _("A display can be in at most %d groups."),
                                         MLN_GROUPS_MAX);
        if (!mln_name_check(groups[i], NULL))
            return mln_set_invalid_error(
                error, _("The name of a group must have from 1 to %d characters."),
                MLN_NAME_LENGTH_MAX);
    }
    return TRUE;
}

gboolean
mln_site_check_notes(const char *notes, GError **error)
{
    if (notes == NULL ||
        (g_utf8_validate(notes, -1, NULL) && g_utf8_strlen(notes, -1) <= MLN_NOTES_LENGTH_MAX))
        return TRUE;
    return mln_set_invalid_error(
        error, _("The notes must be text of at most %d characters. Shorten them."),
        MLN_NOTES_LENGTH_MAX);
}

static gboolean
check_address_free(MlnSite *self, const char *address, MlnConnection *except, GError **error)
{
    MlnConnection *holder = mln_site_find_connection(self, address);

    if (holder == NULL || holder == except)
        return TRUE;
    return mln_set_invalid_error(
        error, _("Another connection has the address %s. Put the displays on that one."),
        mln_connection_get_address(holder));
}

/* Takes the object, which may be NULL, and lends it back. */
static gpointer
append(MlnSite *self, gpointer object)
{
    if (object == NULL)
        return NULL;
    mln_site_freeze(self);
    mln_site_attach(self, object, G_MAXUINT);
    g_object_unref(object);
    mln_site_thaw(self);
    return object;
}

static void
rekey(MlnIndexedList *objects, const char *old_key, gpointer object)
{
    g_hash_table_remove(objects->by_key, old_key);
    g_hash_table_insert(objects->by_key, mln_site_dup_key(object), object);
}

static void
retarget_presets(MlnSite *self, MlnScope scope, const char *from, const char *to)
{
    const GPtrArray *presets = mln_batched_list_get_items(self->presets.list);

    for (guint i = 0; i < presets->len; i++)
        mln_preset_retarget(presets->pdata[i], scope, from, to);
}

MlnConnection *
mln_site_add_connection(MlnSite *self, const char *address, const MlnLinkOptions *options,
                        GError **error)
{
    if (!check_address_free(self, address, NULL, error) ||
        !mln_site_check_room(self, MLN_TYPE_CONNECTION, 1, error))
        return NULL;
    return append(self, mln_connection_new(address, options, error));
}

gboolean
mln_site_edit_connection(MlnSite *self, MlnConnection *connection, const char *address,
                         const MlnLinkOptions *options, GError **error)
{
    g_return_val_if_fail(mln_site_contains(self, connection), FALSE);

    if (options == NULL)
        options = mln_connection_get_options(connection);
    if (g_str_equal(address, mln_connection_get_address(connection)) &&
        memcmp(options, mln_connection_get_options(connection), sizeof *options) == 0)
        return TRUE;
    if (!check_address_free(self, address, connection, error))
        return FALSE;

    g_autofree char *old_key = mln_site_dup_key(connection);
    mln_site_freeze(self);
    gboolean done = mln_connection_configure(connection, address, options, error);
    if (done) {
        rekey(&self->connections, old_key, connection);
        mln_site_mark_changed(self);
    }
    mln_site_thaw(self);
    return done;
}

/* The connection at the address; or a new one, which is not in the site yet. */
static MlnConnection *
dup_connection(MlnSite *self, const char *address, const MlnLinkOptions *options, GError **error)
{
    MlnConnection *known = mln_site_find_connection(self, address);

    if (known != NULL)
        return g_object_ref(known);
    if (!mln_site_check_room(self, MLN_TYPE_CONNECTION, 1, error))
        return NULL;
    return mln_connection_new(address, options, error);
}

static gboolean
check_config(MlnSite *self, MlnConnection *connection, const MlnDisplayConfig *config,
             MlnDisplay *except, GError **error)
{
    return mln_site_check_name(self, MLN_TYPE_DISPLAY, config->name, except, error) &&
           mln_site_check_slot(connection, config, except, error) &&
           mln_site_check_groups(config->groups, error) &&
           mln_site_check_notes(config->notes, error);
}

static void
join(MlnSite *self, MlnConnection *connection, MlnDisplay *display)
{
    if (!mln_site_contains(self, connection))
        mln_site_attach(self, connection, G_MAXUINT);
    mln_site_attach_display(self, connection, G_MAXUINT, display);
}

MlnDisplay *
mln_site_add_display(MlnSite *self, const char *address, const MlnLinkOptions *options,
                     const MlnDisplayConfig *config, GError **error)
{
    g_autoptr(MlnConnection) connection = dup_connection(self, address, options, error);

    if (connection == NULL || !check_config(self, connection, config, NULL, error) ||
        !mln_site_check_room(self, MLN_TYPE_DISPLAY, 1, error))
        return NULL;

    g_autoptr(MlnDisplay) display = mln_display_new(config, error);
    if (display == NULL)
        return NULL;
    mln_site_freeze(self);
    join(self, connection, display);
    mln_site_thaw(self);
    return display;
}

static gboolean
reconfigure(MlnSite *self, MlnDisplay *display, const MlnDisplayConfig *config, GError **error)
{
    g_autofree char *old_name = mln_site_dup_key(display);

    if (mln_display_config_equal(config, mln_display_get_config(display)))
        return TRUE;
    if (!mln_display_configure(display, config, error))
        return FALSE;
    rekey(&self->displays, old_name, display);
    retarget_presets(self, MLN_SCOPE_DISPLAY, old_name, mln_display_get_name(display));
    return TRUE;
}

gboolean
mln_site_edit_display(MlnSite *self, MlnDisplay *display, const char *address,
                      const MlnLinkOptions *options, const MlnDisplayConfig *config, GError **error)
{
    g_return_val_if_fail(mln_site_contains(self, display), FALSE);

    MlnConnection *from = mln_display_get_connection(display);
    g_autoptr(MlnConnection) to =
        address != NULL ? dup_connection(self, address, options, error) : g_object_ref(from);

    if (to == NULL || !check_config(self, to, config, display, error))
        return FALSE;

    mln_site_freeze(self);
    gboolean done = reconfigure(self, display, config, error);
    if (done && to != from) {
        g_autoptr(MlnDisplay) moving = g_object_ref(display);

        mln_site_detach_display(self, moving);
        /* A display with a new address of its own stays where it was in the list. */
        if (mln_connection_get_n_displays(from) == 0) {
            guint position = mln_site_detach(self, from);

            if (!mln_site_contains(self, to))
                mln_site_attach(self, to, position);
        }
        join(self, to, moving);
    }
    mln_site_thaw(self);
    return done;
}

MlnWall *
mln_site_add_wall(MlnSite *self, const char *name, guint columns, guint rows, GError **error)
{
    if (!mln_site_check_name(self, MLN_TYPE_WALL, name, NULL, error) ||
        !mln_site_check_room(self, MLN_TYPE_WALL, 1, error))
        return NULL;
    return append(self, mln_wall_new(name, columns, rows, error));
}

gboolean
mln_site_rename_wall(MlnSite *self, MlnWall *wall, const char *name, GError **error)
{
    g_return_val_if_fail(mln_site_contains(self, wall), FALSE);

    if (!mln_site_check_name(self, MLN_TYPE_WALL, name, wall, error))
        return FALSE;

    g_autofree char *old_name = mln_site_dup_key(wall);
    mln_site_freeze(self);
    mln_wall_set_name(wall, name, NULL);
    rekey(&self->walls, old_name, wall);
    retarget_presets(self, MLN_SCOPE_WALL, old_name, mln_wall_get_name(wall));
    mln_site_thaw(self);
    return TRUE;
}

gboolean
mln_site_rename_layout(MlnSite *self, MlnWall *wall, const MlnWallLayout *layout, const char *name,
                       GError **error)
{
    g_autoptr(GPtrArray) users = mln_site_dup_layout_users(self, wall, layout);
    g_autoptr(MlnWallLayout) renamed = mln_wall_layout_copy(layout);

    mln_set_str(&renamed->name, name);
    mln_site_freeze(self);
    gboolean done = mln_wall_put_layout(wall, 0, renamed, error);
    for (guint i = 0; done && i < users->len; i++)
        mln_preset_set_layout(users->pdata[i], mln_wall_get_name(wall), renamed->name);
    mln_site_thaw(self);
    return done;
}

MlnPreset *
mln_site_add_preset(MlnSite *self, const char *name, GError **error)
{
    if (!mln_site_check_name(self, MLN_TYPE_PRESET, name, NULL, error) ||
        !mln_site_check_room(self, MLN_TYPE_PRESET, 1, error))
        return NULL;
    return append(self, mln_preset_new(name, error));
}

gboolean
mln_site_rename_preset(MlnSite *self, MlnPreset *preset, const char *name, GError **error)
{
    g_return_val_if_fail(mln_site_contains(self, preset), FALSE);

    if (!mln_site_check_name(self, MLN_TYPE_PRESET, name, preset, error))
        return FALSE;

    g_autofree char *old_name = mln_site_dup_key(preset);
    mln_site_freeze(self);
    mln_preset_set_name(preset, name, NULL);
    rekey(&self->presets, old_name, preset);
    mln_site_thaw(self);
    return TRUE;
}

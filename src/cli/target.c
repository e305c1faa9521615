#include "cli/cli.h"

#include <glib/gi18n.h>

#include "base/error.h"

static guint
count_choices(const MlnCli *self)
{
    return (self->all ? 1 : 0) + (self->names != NULL) + (self->group != NULL) +
           (self->wall_name != NULL);
}

gboolean
mln_cli_has_choice(const MlnCli *self)
{
    return count_choices(self) > 0;
}

MlnDisplayConfig
mln_cli_get_config(const MlnCli *self, const char *name)
{
    return (MlnDisplayConfig){
        .name = name,
        .id = self->has_id ? self->id : 1,
        .group_id = self->group_id,
        .profile = self->profile,
        .stride = self->stride,
        .mac = self->mac,
        .wake_address = self->wake_address,
    };
}

static gboolean
open_one(MlnCli *self, GError **error)
{
    g_autoptr(MlnAddress) address = mln_address_parse(self->address, error);

    if (address == NULL)
        return FALSE;
    if (self->site_path != NULL || mln_cli_has_choice(self))
        return mln_set_invalid_error(error,
                                     _("Give either --connect or a site's displays, not both."));

    g_autofree char *trimmed = g_strstrip(g_strdup(self->address));
    g_autofree char *name =
        g_utf8_substring(trimmed, 0, MIN(g_utf8_strlen(trimmed, -1), MLN_NAME_LENGTH_MAX));
    const MlnDisplayConfig config = mln_cli_get_config(self, name);

    self->store = mln_store_new(NULL, MLN_STORE_DEFAULT);
    self->site = mln_store_get_site(self->store);
    if (mln_site_add_display(self->site, self->address, &self->link, &config, error) == NULL)
        return FALSE;
    self->displays = mln_site_select_all(self->site);
    return TRUE;
}

static gboolean
open_site(MlnCli *self, MlnNeeds needs, GError **error)
{
    g_autofree char *fallback = mln_store_dup_default_path();
    const gboolean edit = (needs & MLN_NEEDS_TO_EDIT) != 0 && !self->dry_run;
    const MlnStoreFlags flags = (edit ? MLN_STORE_EXCLUSIVE : 0) |
                                ((needs & MLN_NEEDS_TO_CREATE) != 0 ? MLN_STORE_CREATE : 0);

    self->store =
        mln_store_open(self->site_path != NULL ? self->site_path : fallback, flags, error);
    if (self->store != NULL)
        self->site = mln_store_get_site(self->store);
    return self->store != NULL;
}

static GPtrArray *
select_displays(MlnCli *self, MlnNeeds needs, GError **error)
{
    if (self->names != NULL)
        return mln_site_select_names(self->site, (const char *const *)self->names, error);
    if (self->group != NULL)
        return mln_site_select_group(self->site, self->group, error);
    if (self->wall_name != NULL) {
        self->wall = mln_site_require_wall(self->site, self->wall_name, error);
        return self->wall != NULL ? mln_wall_dup_displays(self->wall) : NULL;
    }
    if (!self->all && (needs & MLN_NEEDS_CHOICE) != 0 && mln_site_get_n_displays(self->site) > 1) {
        mln_set_invalid_error(
            error, _("Say which displays: --all, --display NAME, --group NAME or --wall NAME."));
        return NULL;
    }
    return mln_site_select_all(self->site);
}

/* An option that a site would silently overrule is a mistake. */
static gboolean
has_connect_options(const MlnCli *self)
{
    return self->profile != NULL || self->has_id || self->group_id != 0 || self->stride != 0 ||
           self->mac != NULL || self->wake_address != NULL || self->link.baud != 0 ||
           self->link.timeout_ms != 0 || self->link.gap_ms != 0;
}

gboolean
mln_cli_open(MlnCli *self, MlnNeeds needs, GError **error)
{
    const gboolean needs_site = (needs & (MLN_NEEDS_SITE | MLN_NEEDS_WALL)) != 0;
    const gboolean needs_displays = (needs & (MLN_NEEDS_DISPLAYS | MLN_NEEDS_WALL)) != 0;

    if (needs == MLN_NEEDS_NOTHING)
        return TRUE;
    if (self->address != NULL && !needs_site)
        return open_one(self, error);

    if (count_choices(self) > 1)
        return mln_set_invalid_error(error,
                                     _("Give just one of --all, --display, --group and --wall."));
    if ((needs & MLN_NEEDS_WALL) != 0 && self->wall_name == NULL)
        return mln_set_invalid_error(error, _("Name the wall: --site FILE --wall NAME."));
    if (needs_displays && self->address != NULL)
        return mln_set_invalid_error(error, _("This command works on a site, not with --connect."));
    if (!needs_site && self->site_path == NULL && !mln_cli_has_choice(self))
        return mln_set_invalid_error(error,
                                     _("Say which display: --connect ADDRESS, or --site FILE."));
    if (needs_displays && has_connect_options(self))
        return mln_set_invalid_error(
            error, _("Options such as --profile, --id and --baud go with --connect. A "
                     "site file holds its own."));
    if (!open_site(self, needs, error))
        return FALSE;
    self->displays = select_displays(self, needs, error);
    return self->displays != NULL;
}

void
mln_cli_clear(MlnCli *self)
{
    g_clear_pointer(&self->displays, g_ptr_array_unref);
    g_clear_object(&self->store);
    g_clear_pointer(&self->names, g_strfreev);
}

#include "cli/cli.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/output.h"
#include "protocol/profile/catalog.h"
#include "site/store/site-warnings.h"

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

const char *
mln_cli_spell_profile(const char *typed)
{
    if (typed == NULL || mln_catalog_find(typed, NULL) != NULL)
        return typed;
    for (guint i = 0; i < mln_catalog_get_all()->len; i++) {
        const MlnProfile *profile = mln_catalog_get_all()->pdata[i];

        if (g_ascii_strcasecmp(profile->name, typed) == 0)
            return profile->name;
    }
    return g_ascii_strcasecmp(typed, MLN_PROFILE_AUTO) == 0 ? MLN_PROFILE_AUTO : typed;
}

void
mln_cli_note_namesake(const MlnCli *self, MlnNameKind kind, const char *name)
{
    g_autofree char *other = mln_site_spell_name(self->site, kind, name, NULL);

    if (other != NULL && !g_str_equal(other, name))
        mln_print_note(
            _("“%s” is a new name. “%s” differs only in letter case, and stays as it is."), name,
            other);
}

MlnDisplayConfig
mln_cli_get_config(const MlnCli *self, const char *name)
{
    return (MlnDisplayConfig){
        .name = name,
        .id = self->has_id ? self->id : 1,
        .group_id = self->group_id,
        .profile = mln_cli_spell_profile(self->profile),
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
    mln_site_set_temporary(self->site);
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
                                ((needs & MLN_NEEDS_TO_FOLLOW) != 0 ? MLN_STORE_FOLLOW : 0) |
                                ((needs & MLN_NEEDS_TO_CREATE) != 0 ? MLN_STORE_CREATE : 0);

    const char *path = self->site_path != NULL ? self->site_path : fallback;

    if (self->site_path == NULL && (flags & MLN_STORE_CREATE) == 0 &&
        !g_file_test(path, G_FILE_TEST_EXISTS))
        return mln_set_invalid_error(
            error,
            (needs & (MLN_NEEDS_SITE | MLN_NEEDS_WALL)) != 0
                ? _("There is no default site yet, at %s. Name one with --site FILE.")
                : _("There is no default site yet, at %s. Say which display: --connect ADDRESS, or "
                    "--site FILE."),
            path);
    self->store = mln_store_open(path, flags, error);
    if (self->store == NULL)
        return FALSE;
    self->site = mln_store_get_site(self->store);

    g_auto(GStrv) warnings = self->quiet ? NULL : mln_site_dup_warnings(self->site);

    for (guint i = 0; warnings != NULL && warnings[i] != NULL; i++)
        mln_print_note("%s: %s", path, warnings[i]);
    return TRUE;
}

/* Leaves `*name`, which may be NULL, in the site's own spelling. */
static gboolean
respell(MlnSite *site, MlnNameKind kind, char **name, GError **error)
{
    g_autofree char *typed = g_steal_pointer(name);

    if (typed != NULL)
        *name = mln_site_spell_name(site, kind, typed, error);
    return typed == NULL || *name != NULL;
}

/* Someone who forgot --connect must not reach the default site, however small it is. */
static gboolean
needs_choice(const MlnCli *self, MlnNeeds needs)
{
    if (self->site_path == NULL)
        return (needs & (MLN_NEEDS_CHOICE | MLN_NEEDS_INTENT)) != 0;
    return (needs & MLN_NEEDS_CHOICE) != 0 && mln_site_get_n_displays(self->site) > 1;
}

static GPtrArray *
select_displays(MlnCli *self, MlnNeeds needs, GError **error)
{
    if (!respell(self->site, MLN_NAME_OF_GROUP, &self->group, error) ||
        !respell(self->site, MLN_NAME_OF_WALL, &self->wall_name, error))
        return NULL;
    if (self->names != NULL)
        return mln_site_select_typed(self->site, (const char *const *)self->names, error);
    if (self->group != NULL)
        return mln_site_select_group(self->site, self->group, error);
    if (self->wall_name != NULL) {
        self->wall = mln_site_require_wall(self->site, self->wall_name, error);
        return self->wall != NULL ? mln_wall_dup_displays(self->wall) : NULL;
    }
    if (!self->all && needs_choice(self, needs)) {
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
        return mln_set_invalid_error(error, _("Name the wall: --wall NAME."));
    if (needs_displays && self->address != NULL)
        return mln_set_invalid_error(error, _("This command works on a site, not with --connect."));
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
    g_clear_pointer(&self->group, g_free);
    g_clear_pointer(&self->wall_name, g_free);
}

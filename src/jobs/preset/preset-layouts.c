/* A preset names a wall's layout instead of keeping each tile's tiling, so that it follows later
 * edits of the layout. */
#include "jobs/preset/preset-jobs.h"

#include <glib/gi18n.h>

#include "site/wall-plan.h"

/* An entry that has nothing left goes. */
static void
forget(MlnPreset *preset, MlnScope scope, const char *target, gboolean source_too)
{
    const MlnPresetEntry *entry = mln_preset_find(preset, scope, target, NULL);

    if (entry == NULL)
        return;

    g_autoptr(MlnValues) values = mln_values_copy(entry->values);

    for (const char *const *name = mln_tiling_names; *name != NULL; name++)
        mln_values_set(values, *name, NULL);
    if (source_too)
        mln_values_set(values, "source", NULL);
    mln_preset_set(preset, scope, target,
                   mln_values_get_size(values) > 0 || entry->layout != NULL ||
                           entry->unknown_keys != NULL
                       ? values
                       : NULL);
}

void
mln_preset_give_layout(MlnPreset *preset, MlnSite *site, MlnWall *wall, const MlnWallLayout *layout)
{
    mln_site_freeze(site);
    mln_preset_set_layout(preset, mln_wall_get_name(wall), layout->name);
    forget(preset, MLN_SCOPE_WALL, mln_wall_get_name(wall), FALSE);
    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        MlnDisplay *display = mln_wall_get_tile(wall, i);
        const MlnZone *zone = mln_wall_find_zone(wall, layout, i, NULL);

        if (display != NULL)
            forget(preset, MLN_SCOPE_DISPLAY, mln_display_get_name(display),
                   zone != NULL && zone->source != NULL);
    }
    mln_site_thaw(site);
}

char *
mln_preset_describe_layouts(MlnPreset *preset)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < mln_preset_get_n_entries(preset); i++) {
        const MlnPresetEntry *entry = mln_preset_get_entry(preset, i);
        g_autofree char *one =
            entry->layout != NULL ? g_strdup_printf(_("Layout “%s”"), entry->layout) : NULL;

        if (one != NULL)
            g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", one);
    }
    return text->len > 0 ? g_strdup(text->str) : NULL;
}

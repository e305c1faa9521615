#include "jobs/health.h"

#include <glib/gi18n.h>

#include "protocol/field.h"
#include "site/wall-held.h"
#include "site/wall-plan.h"

const char *const mln_health_names[] = {
    "power",  "source",        "signal",       "temperature", "temperature2",       "serial",
    "tiling", "tile-position", "wall-columns", "wall-rows",   "frame-compensation", NULL,
};

static const struct {
    const char *name, *label;
} findings[MLN_N_FINDINGS] = {
    [MLN_FINDING_SILENT] = {"silent", N_("No answer")},
    [MLN_FINDING_HOT] = {"hot", N_("Hot")},
    [MLN_FINDING_NO_SIGNAL] = {"no-signal", N_("No signal")},
    [MLN_FINDING_OFF_PLAN] = {"off-plan", N_("Off its plan")},
    [MLN_FINDING_REPLACED] = {"replaced", N_("Panel replaced")},
};

const char *
mln_finding_get_name(MlnFinding finding)
{
    return findings[finding].name;
}

const char *
mln_finding_get_label(MlnFinding finding)
{
    return _(findings[finding].label);
}

static int
get_number(MlnDisplay *display, const char *name)
{
    int number = 0;

    return mln_value_to_int(mln_display_get_value(display, name), &number) ? number : G_MININT;
}

const char *
mln_health_get_warmer_sensor(MlnDisplay *display)
{
    return get_number(display, "temperature2") > get_number(display, "temperature") ? "temperature2"
                                                                                    : "temperature";
}

/* The first wall whose plan the display does not hold; NULL if it holds that of any of its walls.
 */
static MlnWall *
find_missed_plan(MlnDisplay *display, guint *index)
{
    MlnSite *site = mln_display_get_site(display);
    MlnWall *first = site != NULL && mln_display_get_value(display, "tiling") != NULL
                         ? mln_site_find_tile(site, display, index)
                         : NULL;

    for (guint i = 0; first != NULL && i < g_list_model_get_n_items(mln_site_get_walls(site));
         i++) {
        g_autoptr(MlnWall) wall = g_list_model_get_item(mln_site_get_walls(site), i);
        guint place = 0;

        if (mln_wall_find(wall, display, &place) &&
            mln_wall_compare_tile(wall, mln_wall_find_nearest_layout(wall), place) ==
                MLN_TILE_AS_PLANNED)
            return NULL;
    }
    return first;
}

gboolean
mln_health_has(MlnDisplay *display, const MlnBackupEntry *saved, MlnFinding finding)
{
    const MlnState state = mln_display_get_state(display);
    guint index = 0;

    switch (finding) {
    case MLN_FINDING_SILENT:
        return state == MLN_STATE_NO_REPLY || state == MLN_STATE_UNREACHABLE;
    case MLN_FINDING_HOT:
        return get_number(display, mln_health_get_warmer_sensor(display)) >= MLN_HOT_CELSIUS;
    case MLN_FINDING_NO_SIGNAL:
        return state != MLN_STATE_STANDBY &&
               g_strcmp0(mln_display_get_value(display, "signal"), "absent") == 0;
    case MLN_FINDING_OFF_PLAN:
        return find_missed_plan(display, &index) != NULL;
    case MLN_FINDING_REPLACED:
        return saved != NULL &&
               mln_backup_entry_is_replaced(saved, mln_display_get_value(display, "serial"));
    }
    g_return_val_if_reached(FALSE);
}

/* NULL if it is not known. */
static char *
dup_value_label(MlnDisplay *display, const char *name)
{
    const char *value = mln_display_get_value(display, name);

    return value != NULL
               ? mln_field_dup_value_label(mln_display_find_setting(display, name)->field, value)
               : NULL;
}

static char *
describe_silence(MlnDisplay *display)
{
    MlnConnection *connection = mln_display_get_connection(display);

    if (mln_display_get_state(display) == MLN_STATE_NO_REPLY)
        return g_strdup(_("The display did not answer. Check that it has power and that its "
                          "control cable is plugged in."));
    if (connection != NULL && mln_connection_is_serial(connection))
        return g_strdup(_("The serial port of the display could not be used. Check that its "
                          "adapter is plugged in and that no other program has it open."));
    return g_strdup(_("The display could not be reached over the network. Check that it has power "
                      "and that its network cable is plugged in."));
}

static char *
describe_heat(MlnDisplay *display)
{
    g_autofree char *heat = dup_value_label(display, mln_health_get_warmer_sensor(display));

    /* Translators: %s is a temperature with its unit. */
    return g_strdup_printf(_("The display is at %s. Check that its vents are free and that it is "
                             "out of the sun."),
                           heat);
}

static char *
describe_no_signal(MlnDisplay *display)
{
    g_autofree char *source = dup_value_label(display, "source");

    if (source == NULL)
        return g_strdup(_("No picture arrives. Check the player and its cable."));
    /* Translators: %s is a source, such as “HDMI 1”. */
    return g_strdup_printf(_("No picture arrives on %s. Check the player and its cable."), source);
}

static char *
describe_plan(MlnDisplay *display)
{
    guint index = 0;
    MlnWall *wall = find_missed_plan(display, &index);
    g_autofree char *held = mln_wall_describe_held(display);
    const MlnWallLayout *layout = mln_wall_find_nearest_layout(wall);
    const MlnTilePlace place = mln_wall_place_tile(wall, layout, index);
    g_autofree char *name =
        layout != NULL ? g_strdup_printf(_("%s: %s"), mln_wall_get_name(wall), layout->name)
                       : g_strdup(mln_wall_get_name(wall));

    if (place.position == 0)
        return g_strdup_printf(_("%s In “%s” it is a single screen."), held, name);
    return g_strdup_printf(
        mln_wall_get_frame_compensation(wall)
            ? _("%s Its place in “%s” is position %u of %u × %u, with frame compensation.")
            : _("%s Its place in “%s” is position %u of %u × %u, without frame compensation."),
        held, name, place.position, place.columns, place.rows);
}

char *
mln_health_describe(MlnDisplay *display, const MlnBackupEntry *saved, MlnFinding finding)
{
    if (!mln_health_has(display, saved, finding))
        return NULL;
    switch (finding) {
    case MLN_FINDING_SILENT:
        return describe_silence(display);
    case MLN_FINDING_HOT:
        return describe_heat(display);
    case MLN_FINDING_NO_SIGNAL:
        return describe_no_signal(display);
    case MLN_FINDING_OFF_PLAN:
        return describe_plan(display);
    case MLN_FINDING_REPLACED:
        return mln_backup_entry_describe_replacement(saved,
                                                     mln_display_get_value(display, "serial"));
    }
    g_return_val_if_reached(NULL);
}

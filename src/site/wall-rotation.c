#include "site/wall-rotation.h"

#include <glib/gi18n.h>

#include "base/error.h"

gboolean
mln_rotation_parse(const char *degrees, MlnRotation *rotation, GError **error)
{
    if (g_str_equal(degrees, "0"))
        *rotation = MLN_ROTATION_NONE;
    else if (g_str_equal(degrees, "90"))
        *rotation = MLN_ROTATION_CLOCKWISE;
    else if (g_str_equal(degrees, "270"))
        *rotation = MLN_ROTATION_COUNTERCLOCKWISE;
    else
        return mln_set_invalid_error(error, _("This must be 0, 90 (screens turned clockwise, seen "
                                              "from the front) or 270."));
    return TRUE;
}

MlnRotation
mln_rotation_invert(MlnRotation rotation)
{
    if (rotation == MLN_ROTATION_NONE)
        return rotation;
    return rotation == MLN_ROTATION_CLOCKWISE ? MLN_ROTATION_COUNTERCLOCKWISE
                                              : MLN_ROTATION_CLOCKWISE;
}

/* Turned clockwise, the screens' rows run downward and follow one another from right to left.
 * Turned counterclockwise, they run upward and follow one another from left to right. */
MlnTilePlace
mln_rotation_place(MlnRotation rotation, guint columns, guint rows, guint index)
{
    const guint column = index % columns;
    const guint row = index / columns;

    if (rotation == MLN_ROTATION_CLOCKWISE)
        return (MlnTilePlace){(columns - 1 - column) * rows + row + 1, rows, columns};
    if (rotation == MLN_ROTATION_COUNTERCLOCKWISE)
        return (MlnTilePlace){column * rows + rows - row, rows, columns};
    return (MlnTilePlace){index + 1, columns, rows};
}

const char *
mln_rotation_describe(MlnRotation rotation)
{
    if (rotation == MLN_ROTATION_CLOCKWISE)
        return _("The screens are turned 90° clockwise, so position 1 is at the top right. This "
                 "assumes a source that sends the picture turned 90° counterclockwise.");
    if (rotation == MLN_ROTATION_COUNTERCLOCKWISE)
        return _("The screens are turned 90° counterclockwise, so position 1 is at the bottom "
                 "left. This assumes a source that sends the picture turned 90° clockwise.");
    return NULL;
}

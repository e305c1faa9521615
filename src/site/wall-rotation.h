/* How the screens of a wall hang, and what that makes of a tile's place. People count columns and
 * rows as seen from the front. A display counts in its own frame, from the corner that would be its
 * top left in landscape. Any thread may call these. */
#pragma once

#include <glib.h>

/* Degrees clockwise, seen from the front. */
typedef enum {
    MLN_ROTATION_NONE = 0,
    MLN_ROTATION_CLOCKWISE = 90,
    MLN_ROTATION_COUNTERCLOCKWISE = 270,
} MlnRotation;

/* What a display is told, in its own frame. The position counts from 1. */
typedef struct {
    guint position, columns, rows;
} MlnTilePlace;

/* Fails for any text but "0", "90" and "270". */
gboolean mln_rotation_parse(const char *degrees, MlnRotation *rotation, GError **error);
/* The rotation that takes this one back. */
MlnRotation mln_rotation_invert(MlnRotation rotation);

/* The place of a tile in a picture of `columns` × `rows` tiles. `index` counts from 0, left to
 * right and then top to bottom. With the inverted rotation, it leads from a display's own frame
 * back to the front. */
MlnTilePlace mln_rotation_place(MlnRotation rotation, guint columns, guint rows, guint index);

/* How the screens hang and what that assumes of the source, translated; NULL for landscape. */
const char *mln_rotation_describe(MlnRotation rotation);

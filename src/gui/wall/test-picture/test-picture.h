/* The test pictures for a wall. The displays stretch one signal over the whole wall, so a picture
 * is drawn in the wall's shape and squeezed into the signal's: its circles are round on the wall.
 * For a portrait wall, it is also turned against the screens. */
#pragma once

#include <gtk/gtk.h>

#include "site/wall-rotation.h"

typedef struct {
    guint pattern;       /* below mln_test_picture_count() */
    guint columns, rows; /* seen from the front */
    MlnRotation rotation;
    gboolean upright;    /* drawn as it is seen from the front, and not turned for the signal */
    const char *caption; /* lines to show on the middle tile, borrowed; or NULL */
} MlnTestPicture;

guint mln_test_picture_count(void);
guint mln_test_picture_get_white(void);
/* Translated. */
const char *mln_test_picture_get_label(guint pattern);

/* A GtkDrawingAreaDrawFunc, whose data is an MlnTestPicture. */
void mln_test_picture_draw(GtkDrawingArea *area, cairo_t *cr, int width, int height,
                           gpointer picture);
/* The picture as a PNG file. */
GBytes *mln_test_picture_encode(MlnTestPicture *self, int width, int height, GError **error);

/* The test pictures for a wall. The displays stretch one signal over the whole wall, so a picture
 * is drawn in the wall's shape and squeezed into the signal's: its circles are round on the wall.
 */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    guint pattern; /* below mln_test_picture_count() */
    guint columns, rows;
} MlnTestPicture;

guint mln_test_picture_count(void);
/* Translated. */
const char *mln_test_picture_get_label(guint pattern);

/* A GtkDrawingAreaDrawFunc, whose data is an MlnTestPicture. */
void mln_test_picture_draw(GtkDrawingArea *area, cairo_t *cr, int width, int height,
                           gpointer picture);
/* The picture as a PNG file. */
GBytes *mln_test_picture_encode(MlnTestPicture *self, int width, int height, GError **error);

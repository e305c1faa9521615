#include "gui/wall/cable-overlay.h"

#include <math.h>

#include "site/wall-cabling.h"

/* Where the cable passes a tile, as shares of its size: clear of most of its text. */
#define ACROSS 0.62
#define DOWN 0.42
#define LOW_DOWN 0.9 /* in a tile so low that its text fills it */
#define LOW_HEIGHT 88
#define HEIGHT_PER_WIDTH 45.0
#define WIDTH_MIN 1.0
#define WIDTH_MAX 3.0
#define ARROW_WIDTHS 2.6
#define ARROW_SETBACK 0.18 /* of the way from the tile before, to stay clear of the bends */
#define OPACITY 0.6

void
mln_cable_overlay_draw(cairo_t *cr, const MlnCabling *cabling, guint columns, guint rows,
                       const GdkRectangle *cell)
{
    static const GdkRGBA ink = {0.6F, 0.85F, 1, 1};
    const double width = CLAMP(cell->height / HEIGHT_PER_WIDTH, WIDTH_MIN, WIDTH_MAX);
    const double arrow = width * ARROW_WIDTHS;
    double last_x = 0;
    double last_y = 0;

    cairo_push_group(cr);
    gdk_cairo_set_source_rgba(cr, &ink);
    cairo_set_line_width(cr, width);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    for (guint step = 0; step < columns * rows; step++) {
        const guint tile = mln_cabling_get_tile(cabling, columns, rows, step);
        const guint row = tile / columns;
        const double x = cell->x + (tile % columns + ACROSS) * cell->width;
        const double y =
            cell->y + (row + (cell->height < LOW_HEIGHT ? LOW_DOWN : DOWN)) * cell->height;

        if (step == 0) {
            cairo_arc(cr, x, y, arrow, 0, 2 * G_PI);
            cairo_fill(cr);
        } else {
            cairo_move_to(cr, last_x, last_y);
            cairo_line_to(cr, x, y);
            cairo_save(cr);
            cairo_translate(cr, x + (last_x - x) * ARROW_SETBACK, y + (last_y - y) * ARROW_SETBACK);
            cairo_rotate(cr, atan2(y - last_y, x - last_x));
            cairo_move_to(cr, -arrow, -arrow);
            cairo_line_to(cr, 0, 0);
            cairo_line_to(cr, -arrow, arrow);
            cairo_restore(cr);
            cairo_stroke(cr);
        }
        last_x = x;
        last_y = y;
    }
    cairo_pop_group_to_source(cr);
    cairo_paint_with_alpha(cr, OPACITY);
}

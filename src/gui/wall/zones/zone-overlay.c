#include "gui/wall/zones/zone-overlay.h"

#define WIDTH_MIN 2.0
#define WIDTH_MAX 4.0
#define SIDE_PER_WIDTH 24.0
#define TINT 0.06
#define BAND_TINT 0.3

/* The screens are dark in either theme. Each tile also names its zone, so color is only a help. */
static const char *const inks[] = {"#ffa348", "#57e389", "#dc8add",
                                   "#f8e45c", "#5bd6e0", "#f66151"};

static void
outline(cairo_t *cr, const MlnZone *zone, const GdkRectangle *cell, const char *color, double tint)
{
    const double width =
        CLAMP(MIN(cell->width, cell->height) / SIDE_PER_WIDTH, WIDTH_MIN, WIDTH_MAX);
    GdkRGBA ink;

    gdk_rgba_parse(&ink, color);
    cairo_rectangle(cr, cell->x + (zone->column - 1.0) * cell->width + width / 2,
                    cell->y + (zone->row - 1.0) * cell->height + width / 2,
                    zone->columns * cell->width - width, zone->rows * cell->height - width);
    cairo_set_source_rgba(cr, ink.red, ink.green, ink.blue, tint);
    cairo_fill_preserve(cr);
    gdk_cairo_set_source_rgba(cr, &ink);
    cairo_set_line_width(cr, width - 1);
    cairo_stroke(cr);
}

void
mln_zone_overlay_draw(cairo_t *cr, const MlnWallLayout *layout, const MlnZone *band,
                      const GdkRectangle *cell)
{
    for (guint i = 0; layout != NULL && i < layout->zones->len; i++)
        outline(cr, mln_wall_layout_get_zone(layout, i), cell, inks[i % G_N_ELEMENTS(inks)], TINT);
    if (band != NULL)
        outline(cr, band, cell, "white", BAND_TINT);
}

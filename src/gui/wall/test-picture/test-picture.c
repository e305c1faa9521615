#include "gui/wall/test-picture/test-picture.h"

#include <glib/gi18n.h>

#include "base/error.h"

/* A tile in the units of the drawing, in which the grid has squares of 1. */
#define TILE_WIDTH 16.0
#define TILE_HEIGHT 9.0
#define GREY_STEPS 11
#define NUMBER_SIZE 3.0
#define SEAM_CIRCLE_RADIUS 3.0
#define THIN 0.03
#define THICK 0.09

/* The wall in those units, and the size of a pixel of the signal. */
typedef struct {
    cairo_t *cr;
    guint columns, rows;
    double width, height, pixel;
} Canvas;

static const GdkRGBA white = {1, 1, 1, 1};

static void
stroke(const Canvas *canvas, const GdkRGBA *ink, double width)
{
    gdk_cairo_set_source_rgba(canvas->cr, ink);
    cairo_set_line_width(canvas->cr, MAX(width, canvas->pixel));
    cairo_stroke(canvas->cr);
}

static void
add_line(cairo_t *cr, double x, double y, double right, double down)
{
    cairo_move_to(cr, x, y);
    cairo_rel_line_to(cr, right, down);
}

static void
add_circle(cairo_t *cr, double x, double y, double radius)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, x, y, radius, 0, 2 * G_PI);
}

static void
draw_grid(const Canvas *canvas)
{
    for (int x = 1; x < canvas->width; x++)
        add_line(canvas->cr, x, 0, 0, canvas->height);
    for (int y = 1; y < canvas->height; y++)
        add_line(canvas->cr, 0, y, canvas->width, 0);
    stroke(canvas, &(GdkRGBA){0.25F, 0.25F, 0.25F, 1}, THIN);
    for (guint row = 0; row < canvas->rows; row++) {
        for (guint column = 0; column < canvas->columns; column++)
            cairo_rectangle(canvas->cr, column * TILE_WIDTH, row * TILE_HEIGHT, TILE_WIDTH,
                            TILE_HEIGHT);
    }
    stroke(canvas, &(GdkRGBA){0.6F, 0.6F, 0.6F, 1}, THICK);
}

/* They cross the middle of each seam, where a wrong frame compensation shows as a step. */
static void
draw_diagonals(const Canvas *canvas)
{
    const double run = canvas->rows * TILE_WIDTH;

    for (int i = -(int)canvas->rows; i < (int)canvas->columns; i++) {
        const double x = i * TILE_WIDTH + TILE_WIDTH / 2;

        add_line(canvas->cr, x, 0, run, canvas->height);
        add_line(canvas->cr, x, canvas->height, run, -canvas->height);
    }
    stroke(canvas, &(GdkRGBA){0.2F, 0.8F, 1, 1}, THICK);
}

static void
draw_circles(const Canvas *canvas)
{
    for (guint row = 1; row < canvas->rows; row++) {
        for (guint column = 1; column < canvas->columns; column++)
            add_circle(canvas->cr, column * TILE_WIDTH, row * TILE_HEIGHT, SEAM_CIRCLE_RADIUS);
    }
    stroke(canvas, &(GdkRGBA){1, 0.85F, 0.2F, 1}, THICK);
    add_circle(canvas->cr, canvas->width / 2, canvas->height / 2,
               MIN(canvas->width, canvas->height) / 2 - THICK * 2);
    stroke(canvas, &white, THICK);
}

static void
draw_numbers(const Canvas *canvas)
{
    cairo_t *cr = canvas->cr;

    cairo_select_font_face(cr, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_BOLD);
    cairo_set_font_size(cr, NUMBER_SIZE);
    for (guint i = 0; i < canvas->columns * canvas->rows; i++) {
        const guint row = i / canvas->columns;
        const double x = i % canvas->columns * TILE_WIDTH + TILE_WIDTH / 2;
        const double y = row * TILE_HEIGHT + TILE_HEIGHT / 2;
        g_autofree char *number = g_strdup_printf("%u", i + 1);
        cairo_text_extents_t size;

        cairo_text_extents(cr, number, &size);
        cairo_move_to(cr, x - size.x_bearing - size.width / 2,
                      y - size.y_bearing - size.height / 2);
        cairo_text_path(cr, number);
        gdk_cairo_set_source_rgba(cr, &white);
        cairo_fill(cr);
    }
}

static void
draw_alignment(const Canvas *canvas)
{
    draw_grid(canvas);
    draw_diagonals(canvas);
    draw_circles(canvas);
    draw_numbers(canvas);
}

/* Every other tile is mirrored, so that like greys meet at each seam. */
static void
draw_grey_steps(const Canvas *canvas)
{
    const double step_width = TILE_WIDTH / GREY_STEPS;

    cairo_set_antialias(canvas->cr, CAIRO_ANTIALIAS_NONE);
    for (guint i = 0; i < canvas->columns * GREY_STEPS; i++) {
        const guint step =
            i / GREY_STEPS % 2 == 0 ? i % GREY_STEPS : GREY_STEPS - 1 - i % GREY_STEPS;
        const double grey = step / (GREY_STEPS - 1.0);

        cairo_set_source_rgb(canvas->cr, grey, grey, grey);
        cairo_rectangle(canvas->cr, i * step_width, 0, step_width, canvas->height);
        cairo_fill(canvas->cr);
    }
}

static const struct {
    const char *label;
    GdkRGBA ground;
    void (*draw)(const Canvas *canvas);
} patterns[] = {
    {N_("Numbers, grid and circles"), {0, 0, 0, 1}, draw_alignment},
    {N_("Gray steps"), {0, 0, 0, 1}, draw_grey_steps},
    {N_("White"), {1, 1, 1, 1}, NULL},
    {N_("Gray"), {0.5F, 0.5F, 0.5F, 1}, NULL},
    {N_("Red"), {1, 0, 0, 1}, NULL},
    {N_("Green"), {0, 1, 0, 1}, NULL},
    {N_("Blue"), {0, 0, 1, 1}, NULL},
    {N_("Black"), {0, 0, 0, 1}, NULL},
};

guint
mln_test_picture_count(void)
{
    return G_N_ELEMENTS(patterns);
}

const char *
mln_test_picture_get_label(guint pattern)
{
    return _(patterns[pattern].label);
}

void
mln_test_picture_draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer picture)
{
    const MlnTestPicture *self = picture;
    Canvas canvas = {
        cr, self->columns, self->rows, self->columns * TILE_WIDTH, self->rows * TILE_HEIGHT, 0};

    gdk_cairo_set_source_rgba(cr, &patterns[self->pattern].ground);
    cairo_paint(cr);
    if (patterns[self->pattern].draw == NULL || MIN(width, height) < 1)
        return;
    canvas.pixel = MAX(canvas.width / width, canvas.height / height);
    cairo_scale(cr, width / canvas.width, height / canvas.height);
    patterns[self->pattern].draw(&canvas);
}

static cairo_status_t
append_bytes(void *png, const unsigned char *data, unsigned int length)
{
    g_byte_array_append(png, data, length);
    return CAIRO_STATUS_SUCCESS;
}

GBytes *
mln_test_picture_encode(MlnTestPicture *self, int width, int height, GError **error)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *cr = cairo_create(surface);
    g_autoptr(GByteArray) png = g_byte_array_new();

    mln_test_picture_draw(NULL, cr, width, height, self);
    cairo_destroy(cr);

    const cairo_status_t status = cairo_surface_write_to_png_stream(surface, append_bytes, png);

    cairo_surface_destroy(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        return g_byte_array_free_to_bytes(g_steal_pointer(&png));
    mln_set_invalid_error(error, _("The picture could not be drawn: %s"),
                          cairo_status_to_string(status));
    return NULL;
}

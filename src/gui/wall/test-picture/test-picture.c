#include "gui/wall/test-picture/test-picture.h"

#include <glib/gi18n.h>

#include "base/error.h"

/* A tile in the units of the drawing, in which the grid has squares of 1. */
#define LONG_SIDE 16.0
#define SHORT_SIDE 9.0
#define GREY_STEPS 11
#define NUMBER_SIZE 3.0
#define SEAM_CIRCLE_RADIUS 3.0
#define ARROW_SIZE 0.9
#define CAPTION_SIZE 0.55
#define CAPTION_POINTS 40
#define THIN 0.03
#define THICK 0.09

/* The wall in those units, seen from the front, and the size of a pixel of the signal. */
typedef struct {
    cairo_t *cr;
    guint columns, rows;
    MlnRotation rotation;
    double tile_width, tile_height, width, height, pixel;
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
            cairo_rectangle(canvas->cr, column * canvas->tile_width, row * canvas->tile_height,
                            canvas->tile_width, canvas->tile_height);
    }
    stroke(canvas, &(GdkRGBA){0.6F, 0.6F, 0.6F, 1}, THICK);
}

/* They cross the middle of each seam, where a wrong frame compensation shows as a step. */
static void
draw_diagonals(const Canvas *canvas)
{
    const double run = canvas->rows * canvas->tile_width;

    for (int i = -(int)canvas->rows; i < (int)canvas->columns; i++) {
        const double x = i * canvas->tile_width + canvas->tile_width / 2;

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
            add_circle(canvas->cr, column * canvas->tile_width, row * canvas->tile_height,
                       SEAM_CIRCLE_RADIUS);
    }
    stroke(canvas, &(GdkRGBA){1, 0.85F, 0.2F, 1}, THICK);
    add_circle(canvas->cr, canvas->width / 2, canvas->height / 2,
               MIN(canvas->width, canvas->height) / 2 - THICK * 2);
    stroke(canvas, &white, THICK);
}

/* It points up, which a 6, an 8 or a 9 would not tell. */
static void
add_arrow(cairo_t *cr, double x, double y)
{
    cairo_move_to(cr, x - ARROW_SIZE, y);
    cairo_rel_line_to(cr, ARROW_SIZE, -2 * ARROW_SIZE);
    cairo_rel_line_to(cr, ARROW_SIZE, 2 * ARROW_SIZE);
    cairo_close_path(cr);
}

static void
draw_numbers(const Canvas *canvas)
{
    cairo_t *cr = canvas->cr;

    cairo_select_font_face(cr, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_BOLD);
    cairo_set_font_size(cr, NUMBER_SIZE);
    for (guint i = 0; i < canvas->columns * canvas->rows; i++) {
        const guint row = i / canvas->columns;
        const double x = i % canvas->columns * canvas->tile_width + canvas->tile_width / 2;
        const double y = row * canvas->tile_height + canvas->tile_height / 2;
        g_autofree char *number = g_strdup_printf(
            "%u", mln_rotation_place(canvas->rotation, canvas->columns, canvas->rows, i).position);
        cairo_text_extents_t size;

        cairo_text_extents(cr, number, &size);
        cairo_move_to(cr, x - size.x_bearing - size.width / 2,
                      y - size.y_bearing - size.height / 2);
        cairo_text_path(cr, number);
        if (canvas->rotation != MLN_ROTATION_NONE)
            add_arrow(cr, x, y - NUMBER_SIZE);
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
    const double step_width = canvas->tile_width / GREY_STEPS;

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

guint
mln_test_picture_get_white(void)
{
    guint pattern = 0;

    while (!gdk_rgba_equal(&patterns[pattern].ground, &white))
        pattern++;
    return pattern;
}

const char *
mln_test_picture_get_label(guint pattern)
{
    return _(patterns[pattern].label);
}

/* Below the middle tile's number, clear of the seams that are being judged. */
static void
draw_caption(const Canvas *canvas, const char *caption)
{
    g_autoptr(PangoLayout) text = pango_cairo_create_layout(canvas->cr);
    PangoFontDescription *font = pango_font_description_from_string("sans-serif");
    const guint column = (canvas->columns - 1) / 2;
    const guint row = (canvas->rows - 1) / 2;
    const double unit = CAPTION_SIZE / CAPTION_POINTS;
    PangoRectangle size;

    cairo_translate(canvas->cr, column * canvas->tile_width + CAPTION_SIZE,
                    (row + 0.5) * canvas->tile_height + NUMBER_SIZE / 2);
    cairo_scale(canvas->cr, unit, unit);
    pango_cairo_update_layout(canvas->cr, text);
    pango_font_description_set_absolute_size(font, CAPTION_POINTS * PANGO_SCALE);
    pango_layout_set_font_description(text, font);
    pango_font_description_free(font);
    pango_layout_set_width(text,
                           (int)((canvas->tile_width - 2 * CAPTION_SIZE) / unit * PANGO_SCALE));
    pango_layout_set_alignment(text, PANGO_ALIGN_CENTER);
    pango_layout_set_text(text, caption, -1);
    pango_layout_get_pixel_extents(text, NULL, &size);
    cairo_set_source_rgb(canvas->cr, 0, 0, 0);
    cairo_rectangle(canvas->cr, size.x, size.y, size.width, size.height);
    cairo_fill(canvas->cr);
    gdk_cairo_set_source_rgba(canvas->cr, &white);
    pango_cairo_show_layout(canvas->cr, text);
}

/* From here on, drawing is in the wall's units as seen from the front. */
static void
fit_to_signal(Canvas *canvas, MlnRotation turn, int width, int height)
{
    const double across = turn == MLN_ROTATION_NONE ? canvas->width : canvas->height;
    const double down = turn == MLN_ROTATION_NONE ? canvas->height : canvas->width;

    canvas->pixel = MAX(across / width, down / height);
    cairo_scale(canvas->cr, width / across, height / down);
    if (turn == MLN_ROTATION_CLOCKWISE)
        cairo_transform(canvas->cr, &(cairo_matrix_t){.yx = -1, .xy = 1, .y0 = down});
    else if (turn == MLN_ROTATION_COUNTERCLOCKWISE)
        cairo_transform(canvas->cr, &(cairo_matrix_t){.yx = 1, .xy = -1, .x0 = across});
}

void
mln_test_picture_draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer picture)
{
    const MlnTestPicture *self = picture;
    const gboolean portrait = self->rotation != MLN_ROTATION_NONE;
    Canvas canvas = {.cr = cr,
                     .columns = self->columns,
                     .rows = self->rows,
                     .rotation = self->rotation,
                     .tile_width = portrait ? SHORT_SIDE : LONG_SIDE,
                     .tile_height = portrait ? LONG_SIDE : SHORT_SIDE};

    gdk_cairo_set_source_rgba(cr, &patterns[self->pattern].ground);
    cairo_paint(cr);
    if (MIN(width, height) < 1)
        return;
    canvas.width = self->columns * canvas.tile_width;
    canvas.height = self->rows * canvas.tile_height;
    fit_to_signal(&canvas, self->upright ? MLN_ROTATION_NONE : self->rotation, width, height);
    if (patterns[self->pattern].draw != NULL)
        patterns[self->pattern].draw(&canvas);
    if (self->caption != NULL)
        draw_caption(&canvas, self->caption);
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

#include "gui/wall/color/tint-map.h"

#include <math.h>

#define SCREEN_RATIO (16.0F / 9)
#define EXAGGERATION 3
/* Of a tile that is on target, so that a brighter one can be drawn. */
#define REFERENCE_LUMINANCE 0.62
#define SCREEN_GAMMA 2.2
#define MULLION 1.0F

struct _MlnTintMap {
    GtkWidget parent_instance;
    guint columns, rows;
    float ratio; /* of a tile */
    GdkRGBA *tints;
};

G_DEFINE_FINAL_TYPE(MlnTintMap, mln_tint_map, GTK_TYPE_WIDGET)

static const GdkRGBA mullion_color = {0.05F, 0.05F, 0.06F, 1};
static const GdkRGBA unknown_color = {0.2F, 0.22F, 0.26F, 1};

/* The reference is drawn as the neutral gray of sRGB, whatever its own color. */
static GdkRGBA
find_tint(MlnXyz light, MlnXyz reference)
{
    static const MlnXyz primaries[3] = {
        {0.4124, 0.2126, 0.0193}, {0.3576, 0.7152, 0.1192}, {0.1805, 0.0722, 0.9505}};
    const MlnUv neutral = mln_xy_to_uv((MlnXy){0.3127, 0.3290});
    const MlnUv color = mln_xyz_to_uv(light);
    const MlnUv wanted = mln_xyz_to_uv(reference);
    const MlnUv shown = {CLAMP(neutral.u + EXAGGERATION * (color.u - wanted.u), 0.1, 0.3),
                         CLAMP(neutral.v + EXAGGERATION * (color.v - wanted.v), 0.35, 0.55)};
    const double luminance = REFERENCE_LUMINANCE * pow(light.y / reference.y, EXAGGERATION);
    double levels[3];

    if (!isfinite(luminance) ||
        !mln_xyz_decompose(mln_xy_to_xyz(mln_uv_to_xy(shown), CLAMP(luminance, 0.1, 1)), primaries,
                           levels))
        return unknown_color;
    for (guint i = 0; i < 3; i++)
        levels[i] = pow(CLAMP(levels[i], 0, 1), 1 / SCREEN_GAMMA);
    return (GdkRGBA){(float)levels[0], (float)levels[1], (float)levels[2], 1};
}

void
mln_tint_map_show(MlnTintMap *self, MlnWall *wall, const MlnTileFigures *figures, gboolean after)
{
    self->columns = mln_wall_get_columns(wall);
    self->rows = mln_wall_get_rows(wall);
    self->ratio =
        mln_wall_get_rotation(wall) == MLN_ROTATION_NONE ? SCREEN_RATIO : 1 / SCREEN_RATIO;
    self->tints = g_renew(GdkRGBA, self->tints, mln_wall_get_n_tiles(wall));
    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        const MlnTileFigures *tile = &figures[i];

        self->tints[i] = (after ? tile->has_after : tile->has_before)
                             ? find_tint(after ? tile->after : tile->before, tile->reference)
                             : unknown_color;
    }
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void
mln_tint_map_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const MlnTintMap *self = MLN_TINT_MAP(widget);

    if (self->tints == NULL)
        return;

    const float room = (float)gtk_widget_get_width(widget);
    const float headroom = (float)gtk_widget_get_height(widget);
    const float width = floorf(
        MIN((room - MULLION) / self->columns, (headroom - MULLION) / self->rows * self->ratio));
    const float height = floorf(width / self->ratio);
    const float left = floorf((room - width * self->columns) / 2);
    const float top = floorf((headroom - height * self->rows) / 2);

    gtk_snapshot_append_color(snapshot, &mullion_color,
                              &GRAPHENE_RECT_INIT(left, top, width * self->columns + MULLION,
                                                  height * self->rows + MULLION));
    for (guint row = 0; row < self->rows; row++) {
        for (guint column = 0; column < self->columns; column++)
            gtk_snapshot_append_color(snapshot, &self->tints[row * self->columns + column],
                                      &GRAPHENE_RECT_INIT(left + width * column + MULLION,
                                                          top + height * row + MULLION,
                                                          width - MULLION, height - MULLION));
    }
}

static void
mln_tint_map_finalize(GObject *object)
{
    g_free(MLN_TINT_MAP(object)->tints);
    G_OBJECT_CLASS(mln_tint_map_parent_class)->finalize(object);
}

static void
mln_tint_map_class_init(MlnTintMapClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_tint_map_finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = mln_tint_map_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
mln_tint_map_init(MlnTintMap *self)
{
}

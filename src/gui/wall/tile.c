#include "gui/wall/tile.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/common/state-icon.h"

/* Lengths of the shorter side from which a tile has room for all of its lines, and for its status
 * in words. */
#define ROOMY_HEIGHT 88
#define WORDS_HEIGHT 48
#define TINY_HEIGHT 28
#define ICON_SIZE 16
#define SMALL_ICON_SIZE 10
#define GAP 5
#define PADDING_MIN 3
#define PADDING_MAX 12
#define HEIGHT_PER_PADDING 10
#define LARGE_SCALE 1.7
#define SMALL_SCALE 0.85
#define TINY_SCALE 0.72
#define FAINT 0.72F

struct _MlnTile {
    GtkButton parent_instance;
    guint position;
    MlnTileInfo look;
};

G_DEFINE_FINAL_TYPE(MlnTile, mln_tile, GTK_TYPE_BUTTON)

/* The screens are dark in either theme, so their inks are fixed. */
static const struct {
    const char *icon, *style, *ink;
} marks[] = {
    [MLN_TILE_STATUS_NONE] = {NULL, NULL, NULL},
    [MLN_TILE_STATUS_UNKNOWN] = {"dialog-question-symbolic", "dim-label", "#deddda"},
    [MLN_TILE_STATUS_PENDING] = {"content-loading-symbolic", "accent", "#99c1f1"},
    [MLN_TILE_STATUS_GOOD] = {"object-select-symbolic", "success", "#8ff0a4"},
    [MLN_TILE_STATUS_ON] = {"video-display-symbolic", "success", "#8ff0a4"},
    [MLN_TILE_STATUS_LIGHT] = {"display-brightness-symbolic", "dim-label", "#deddda"},
    [MLN_TILE_STATUS_REFERENCE] = {"starred-symbolic", "accent", "#f9f06b"},
    [MLN_TILE_STATUS_LOCKED] = {"changes-prevent-symbolic", "success", "#8ff0a4"},
    [MLN_TILE_STATUS_STANDBY] = {"weather-clear-night-symbolic", "dim-label", "#c0bfbc"},
    [MLN_TILE_STATUS_WARNING] = {"dialog-warning-symbolic", "warning", "#f8e45c"},
    [MLN_TILE_STATUS_ERROR] = {"dialog-error-symbolic", "error", "#ffa39b"},
};

void
mln_tile_status_show_icon(MlnTileStatus mark, GtkImage *image)
{
    gtk_image_set_from_icon_name(image, marks[mark].icon);
    gtk_widget_set_css_classes(GTK_WIDGET(image), (const char *[]){marks[mark].style, NULL});
    gtk_widget_set_visible(GTK_WIDGET(image), mark != MLN_TILE_STATUS_NONE);
}

void
mln_tile_info_clear(MlnTileInfo *self)
{
    g_free(self->corner);
    g_free(self->title);
    g_free(self->status);
    g_free(self->short_title);
    g_free(self->short_status);
    g_free(self->detail);
    *self = (MlnTileInfo){0};
}

void
mln_tile_info_set_display(MlnTileInfo *self, MlnDisplay *display)
{
    self->corner = g_strdup_printf(_("ID %u"), mln_display_get_id(display));
    self->title = g_strdup(mln_display_get_name(display));
}

void
mln_tile_info_set_status(MlnTileInfo *self, MlnTileStatus mark, const char *status,
                         const char *detail)
{
    self->mark = mark;
    self->status = g_strdup(status);
    self->detail = g_strdup(detail);
}

gboolean
mln_tile_info_set_absence(MlnTileInfo *self, MlnDisplay *display)
{
    const MlnState state = mln_display_get_state(display);

    if (state == MLN_STATE_ON)
        return FALSE;
    mln_tile_info_set_status(self,
                             mln_state_is_trouble(state)  ? MLN_TILE_STATUS_WARNING
                             : state == MLN_STATE_STANDBY ? MLN_TILE_STATUS_STANDBY
                                                          : MLN_TILE_STATUS_PENDING,
                             mln_state_get_label(state), mln_display_get_state_problem(display));
    return TRUE;
}

static PangoLayout *
new_layout(MlnTile *self, const char *text, double scale, gboolean bold, int width)
{
    PangoLayout *layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), text);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();

    pango_attr_list_insert(attributes, pango_attr_scale_new(scale));
    pango_attr_list_insert(attributes,
                           pango_attr_weight_new(bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL));
    pango_layout_set_attributes(layout, attributes);
    pango_layout_set_width(layout, width < 0 ? -1 : width * PANGO_SCALE);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_auto_dir(layout, FALSE);
    return layout;
}

static void
shorten(PangoLayout *layout, const char *short_text)
{
    if (short_text != NULL && pango_layout_is_ellipsized(layout))
        pango_layout_set_text(layout, short_text, -1);
}

static PangoRectangle
measure_layout(PangoLayout *layout)
{
    PangoRectangle size;

    pango_layout_get_pixel_extents(layout, NULL, &size);
    return size;
}

static void
draw_layout(GtkSnapshot *snapshot, PangoLayout *layout, int x, int y, const GdkRGBA *ink)
{
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(x, y));
    gtk_snapshot_append_layout(snapshot, layout, ink);
    gtk_snapshot_restore(snapshot);
}

static void
draw_icon(MlnTile *self, GtkSnapshot *snapshot, int x, int y, int size)
{
    GtkWidget *widget = GTK_WIDGET(self);
    GdkRGBA ink;

    if (self->look.mark == MLN_TILE_STATUS_NONE)
        return;

    g_autoptr(GtkIconPaintable) icon = gtk_icon_theme_lookup_icon(
        gtk_icon_theme_get_for_display(gtk_widget_get_display(widget)), marks[self->look.mark].icon,
        NULL, size, gtk_widget_get_scale_factor(widget), GTK_TEXT_DIR_LTR, 0);

    gdk_rgba_parse(&ink, marks[self->look.mark].ink);
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(x, y));
    gtk_symbolic_paintable_snapshot_symbolic(GTK_SYMBOLIC_PAINTABLE(icon), snapshot, size, size,
                                             (const GdkRGBA[]){ink, ink, ink, ink}, 4);
    gtk_snapshot_restore(snapshot);
}

/* Returns the top of the line. */
static int
draw_status(MlnTile *self, GtkSnapshot *snapshot, const GdkRectangle *area, GdkRGBA ink)
{
    const int indent = self->look.mark != MLN_TILE_STATUS_NONE ? ICON_SIZE + GAP : 0;
    g_autoptr(PangoLayout) layout =
        new_layout(self, self->look.status, SMALL_SCALE, FALSE, area->width - indent);

    shorten(layout, self->look.short_status);

    const int text_height = measure_layout(layout).height;
    const int height = MAX(text_height, ICON_SIZE);
    const int top = area->y + area->height - height;

    if (self->look.mark != MLN_TILE_STATUS_NONE)
        gdk_rgba_parse(&ink, marks[self->look.mark].ink);
    draw_icon(self, snapshot, area->x, top + (height - ICON_SIZE) / 2, ICON_SIZE);
    draw_layout(snapshot, layout, area->x + indent, top + (height - text_height) / 2, &ink);
    return top;
}

static void
mln_tile_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MlnTile *self = MLN_TILE(widget);
    const int height = gtk_widget_get_height(widget);
    const int side = MIN(height, gtk_widget_get_width(widget)); /* the shorter one */
    const int padding = CLAMP(side / HEIGHT_PER_PADDING, PADDING_MIN, PADDING_MAX);
    const GdkRectangle area = {padding, padding / 2, gtk_widget_get_width(widget) - 2 * padding,
                               height - padding - padding / 2};
    const gboolean roomy = side >= ROOMY_HEIGHT;
    g_autofree char *position =
        self->position != 0 ? g_strdup_printf("%u", self->position) : g_strdup("–");
    g_autoptr(PangoLayout) number = new_layout(self, position,
                                               roomy                 ? LARGE_SCALE
                                               : side >= TINY_HEIGHT ? SMALL_SCALE
                                                                     : TINY_SCALE,
                                               side >= TINY_HEIGHT, -1);
    const PangoRectangle size = measure_layout(number);
    GdkRGBA ink;

    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &ink);
    if (side < WORDS_HEIGHT && side < height) {
        draw_layout(snapshot, number, (side - size.width) / 2, area.y, &ink);
        if (size.height + SMALL_ICON_SIZE <= area.height)
            draw_icon(self, snapshot, (side - SMALL_ICON_SIZE) / 2,
                      area.y + area.height - SMALL_ICON_SIZE, SMALL_ICON_SIZE);
        return;
    }
    if (side < WORDS_HEIGHT) {
        draw_layout(snapshot, number, area.x, (height - size.height) / 2, &ink);
        if (size.width + SMALL_ICON_SIZE <= area.width + padding / 2)
            draw_icon(self, snapshot, area.x + area.width - SMALL_ICON_SIZE + padding / 2,
                      (height - SMALL_ICON_SIZE) / 2, SMALL_ICON_SIZE);
        return;
    }

    g_autoptr(PangoLayout) corner =
        new_layout(self, self->look.corner, SMALL_SCALE, FALSE, area.width - size.width - GAP);
    g_autoptr(PangoLayout) title =
        new_layout(self, self->look.title, roomy ? 1 : SMALL_SCALE, FALSE, area.width);

    shorten(title, self->look.short_title);

    const int title_top =
        draw_status(self, snapshot, &area, ink) - measure_layout(title).height - roomy * 2;

    draw_layout(snapshot, number, area.x, area.y, &ink);
    if (title_top >= area.y + size.height)
        draw_layout(snapshot, title, area.x, title_top, &ink);
    ink.alpha *= FAINT;
    draw_layout(snapshot, corner, area.x + area.width - measure_layout(corner).width,
                area.y + PANGO_PIXELS(pango_layout_get_baseline(number) -
                                      pango_layout_get_baseline(corner)),
                &ink);
}

/* A tooltip that says nothing new would only hide the neighbours. */
static gboolean
mln_tile_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
    const MlnTileStatus mark = MLN_TILE(widget)->look.mark;

    return (gtk_widget_get_height(widget) < ROOMY_HEIGHT ||
            gtk_widget_get_width(widget) < gtk_widget_get_height(widget) ||
            mark == MLN_TILE_STATUS_WARNING || mark == MLN_TILE_STATUS_ERROR) &&
           GTK_WIDGET_CLASS(mln_tile_parent_class)
               ->query_tooltip(widget, x, y, by_keyboard, tooltip);
}

static void
set_style(MlnTile *self, const char *style, gboolean on)
{
    if (on)
        gtk_widget_add_css_class(GTK_WIDGET(self), style);
    else
        gtk_widget_remove_css_class(GTK_WIDGET(self), style);
}

static gboolean
are_alike(const MlnTileInfo *a, const MlnTileInfo *b)
{
    return a->mark == b->mark && g_strcmp0(a->corner, b->corner) == 0 &&
           g_strcmp0(a->title, b->title) == 0 && g_strcmp0(a->status, b->status) == 0 &&
           g_strcmp0(a->detail, b->detail) == 0;
}

void
mln_tile_show(MlnTile *self, guint position, const MlnTileInfo *look)
{
    if (position == self->position && are_alike(look, &self->look))
        return;

    const char *const parts[] = {look->title, look->corner, look->status};
    g_autoptr(GString) text = g_string_new(NULL);

    mln_tile_info_clear(&self->look);
    self->position = position;
    self->look = (MlnTileInfo){.corner = g_strdup(look->corner),
                               .title = g_strdup(look->title),
                               .short_title = g_strdup(look->short_title),
                               .short_status = g_strdup(look->short_status)};
    mln_tile_info_set_status(&self->look, look->mark, look->status, look->detail);

    if (position != 0)
        g_string_printf(text, _("Position %u"), position);
    else
        g_string_assign(text, _("Single screen"));
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (parts[i] != NULL)
            g_string_append_printf(text, ", %s", parts[i]);
    }
    mln_accessible_set_name(self, text->str);
    if (look->detail != NULL)
        g_string_append_printf(text, "\n%s", look->detail);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self), text->str);
    set_style(self, "empty", look->title == NULL);
    set_style(self, "dark", look->mark == MLN_TILE_STATUS_STANDBY);
    set_style(self, "failed", look->mark == MLN_TILE_STATUS_ERROR);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void
mln_tile_finalize(GObject *object)
{
    mln_tile_info_clear(&MLN_TILE(object)->look);
    G_OBJECT_CLASS(mln_tile_parent_class)->finalize(object);
}

static void
mln_tile_class_init(MlnTileClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_tile_finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = mln_tile_snapshot;
    GTK_WIDGET_CLASS(klass)->query_tooltip = mln_tile_query_tooltip;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "tile");
}

static void
mln_tile_init(MlnTile *self)
{
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
}

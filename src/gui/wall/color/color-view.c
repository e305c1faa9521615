#include "gui/wall/color/color-view.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/wall/color/color-edit-queue.h"
#include "jobs/wall/color-match.h"
#include "protocol/field.h"

#define UNKNOWN "–"

/* The rows of the table, under its headings. */
static const struct {
    const char *label;
    int right, down;
} neighbors[] = {
    {N_("This tile"), 0, 0}, {N_("Left"), -1, 0}, {N_("Right"), 1, 0},
    {N_("Above"), 0, -1},    {N_("Below"), 0, 1},
};

struct _MlnColorView {
    MlnWallView parent_instance;
    GtkWidget *side, *foot;
    GtkLabel *heading, *light_label;
    GtkSpinButton *red, *green, *blue, *light;
    GtkGrid *table;

    GtkSpinButton *spins[MLN_N_COLOR_CHANNELS];
    MlnColorEditQueue *edit_queue; /* the wall's */
    MlnDisplay *reference;         /* weak */
};

G_DEFINE_FINAL_TYPE(MlnColorView, mln_color_view, MLN_TYPE_WALL_VIEW)

/* `display` may be NULL. */
static const char *
get_trim(MlnDisplay *display, MlnColorChannel trim)
{
    const MlnSetting *setting = display != NULL ? mln_color_channel_find(display, trim) : NULL;
    const char *value = setting != NULL ? mln_display_get_value(display, setting->name) : NULL;

    return value != NULL ? value : UNKNOWN;
}

/* The one that the user chose, or else the one nearest to the middle in position. */
static MlnDisplay *
get_reference(MlnColorView *self)
{
    MlnWall *wall = mln_wall_view_get_wall(MLN_WALL_VIEW(self));
    const GPtrArray *displays =
        mln_selection_get_displays(mln_wall_view_get_selection(MLN_WALL_VIEW(self)));

    if (self->reference != NULL && mln_wall_find(wall, self->reference, NULL))
        return self->reference;
    return displays->len > 0 ? displays->pdata[(displays->len - 1) / 2] : NULL;
}

static void
describe(gpointer data, guint index, MlnTileInfo *look)
{
    MlnDisplay *display = mln_wall_get_tile(mln_wall_view_get_wall(data), index);
    const MlnSetting *light = mln_color_channel_find(display, MLN_COLOR_CHANNEL_LIGHT);
    const char *level = get_trim(display, MLN_COLOR_CHANNEL_LIGHT);
    g_autofree char *label = light != NULL ? mln_field_dup_label(light->field) : NULL;

    look->corner = g_strdup(mln_display_get_name(display));
    /* Translators: the red, green and blue gains. */
    look->title = g_strdup_printf(_("R %s  G %s  B %s"), get_trim(display, MLN_COLOR_CHANNEL_RED),
                                  get_trim(display, MLN_COLOR_CHANNEL_GREEN),
                                  get_trim(display, MLN_COLOR_CHANNEL_BLUE));
    look->short_title = g_strjoin(" ", get_trim(display, MLN_COLOR_CHANNEL_RED),
                                  get_trim(display, MLN_COLOR_CHANNEL_GREEN),
                                  get_trim(display, MLN_COLOR_CHANNEL_BLUE), NULL);
    if (mln_tile_info_set_absence(look, display) || light == NULL)
        return;
    look->short_status = g_strdup(level);
    if (display == get_reference(data)) {
        look->mark = MLN_TILE_STATUS_REFERENCE;
        /* Translators: "Backlight 70 · Reference" */
        look->status = g_strdup_printf(_("%s %s · Reference"), label, level);
    } else {
        look->mark = MLN_TILE_STATUS_LIGHT;
        look->status = g_strdup_printf("%s %s", label, level);
    }
}

static void
update_spin(MlnColorView *self, MlnDisplay *display, MlnColorChannel trim)
{
    const MlnSetting *setting = display != NULL ? mln_color_channel_find(display, trim) : NULL;
    GtkSpinButton *spin = self->spins[trim];
    int value = 0;
    const gboolean known =
        setting != NULL &&
        (mln_color_edit_queue_get_wanted(self->edit_queue, display, setting->name, &value) ||
         mln_value_to_int(get_trim(display, trim), &value));
    const gboolean was_known = gtk_widget_get_sensitive(GTK_WIDGET(spin));

    gtk_widget_set_sensitive(GTK_WIDGET(spin), known);
    if (!known) {
        gtk_editable_set_text(GTK_EDITABLE(spin), "");
        return;
    }
    /* Setting what it has would wipe what the user is typing. */
    if (gtk_adjustment_get_upper(gtk_spin_button_get_adjustment(spin)) != setting->field->max)
        gtk_spin_button_set_range(spin, setting->field->min, setting->field->max);
    if (!was_known || gtk_spin_button_get_value_as_int(spin) != value)
        gtk_spin_button_set_value(spin, value);
    if (trim == MLN_COLOR_CHANNEL_LIGHT) {
        g_autofree char *label = mln_field_dup_label(setting->field);

        gtk_label_set_label(self->light_label, label);
        mln_accessible_set_name(spin, label);
    }
}

static void
update_table(MlnColorView *self, MlnWall *wall, guint selected)
{
    const guint columns = mln_wall_get_columns(wall);

    for (int i = 0; i < (int)G_N_ELEMENTS(neighbors); i++) {
        const guint column = selected % columns + neighbors[i].right;
        const guint row = selected / columns + neighbors[i].down;
        MlnDisplay *display = column < columns && row < mln_wall_get_rows(wall)
                                  ? mln_wall_get_tile(wall, row * columns + column)
                                  : NULL;

        gtk_widget_set_visible(gtk_grid_get_child_at(self->table, 0, i + 1), display != NULL);
        for (int trim = 0; trim < MLN_N_COLOR_CHANNELS; trim++) {
            GtkWidget *cell = gtk_grid_get_child_at(self->table, trim + 1, i + 1);

            gtk_label_set_label(GTK_LABEL(cell), get_trim(display, trim));
            gtk_widget_set_visible(cell, display != NULL);
        }
    }
}

static void
advise(MlnWallView *view, MlnDisplay *display)
{
    const MlnSetting *gain =
        display != NULL ? mln_color_channel_find(display, MLN_COLOR_CHANNEL_RED) : NULL;
    const MlnCondition *needs = gain != NULL ? &gain->command->needs : NULL;
    const char *held =
        needs != NULL && needs->name != NULL ? mln_display_get_value(display, needs->name) : NULL;

    if (display != NULL && mln_display_get_state_problem(display) != NULL) {
        mln_wall_view_advise(view, MLN_TILE_STATUS_WARNING, mln_display_get_state_problem(display));
    } else if (held != NULL && !g_str_equal(held, needs->value)) {
        const MlnField *mode = mln_display_find_setting(display, needs->name)->field;
        g_autofree char *label = mln_field_dup_label(mode);
        g_autofree char *value = mln_field_dup_value_label(mode, needs->value);
        /* Translators: a setting and its value, such as "Color temperature" and "User". */
        g_autofree char *text =
            g_strdup_printf(_("Changing a gain also sets “%s” to “%s”."), label, value);

        mln_wall_view_advise(view, MLN_TILE_STATUS_WARNING, text);
    } else {
        mln_wall_view_advise(view, MLN_TILE_STATUS_NONE,
                             _("Show a white test picture, click a tile, and trim it until it "
                               "looks like its neighbors."));
    }
}

static void
leave(MlnWallView *view)
{
    MlnColorView *self = MLN_COLOR_VIEW(view);

    if (self->edit_queue != NULL)
        g_signal_handlers_disconnect_by_data(self->edit_queue, self);
    self->edit_queue = NULL;
}

static void
update(MlnWallView *view)
{
    MlnColorView *self = MLN_COLOR_VIEW(view);
    MlnWall *wall = mln_wall_view_get_wall(view);
    MlnDisplay *display = mln_wall_view_get_display(view);
    const gboolean is_other = display != NULL && display != get_reference(self);

    if (self->edit_queue == NULL) {
        self->edit_queue = mln_wall_get_color_edit_queue(wall);
        g_signal_connect_swapped(self->edit_queue, "changed",
                                 G_CALLBACK(mln_wall_view_queue_update), self);
    }
    gtk_label_set_label(self->heading,
                        display != NULL ? mln_display_get_name(display) : _("Empty"));
    for (MlnColorChannel trim = 0; trim < MLN_N_COLOR_CHANNELS; trim++)
        update_spin(self, display, trim);
    update_table(self, wall, mln_wall_grid_get_selected(mln_wall_view_get_grid(view)));
    advise(view, display);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "color.refer", is_other);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "color.copy", is_other);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "color.copy-all",
                                  mln_selection_get_size(mln_wall_view_get_selection(view)) > 1);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "color.undo",
                                  mln_color_edit_queue_can_undo(self->edit_queue));
}

static void
on_trim_changed(MlnColorView *self, GtkSpinButton *spin)
{
    MlnWallView *view = MLN_WALL_VIEW(self);
    MlnDisplay *display = mln_wall_view_is_passive(view) ? NULL : mln_wall_view_get_display(view);

    for (MlnColorChannel trim = 0; display != NULL && trim < MLN_N_COLOR_CHANNELS; trim++) {
        const MlnSetting *setting = mln_color_channel_find(display, trim);

        if (spin == self->spins[trim] && setting != NULL)
            mln_color_edit_queue_set(mln_wall_get_color_edit_queue(mln_wall_view_get_wall(view)),
                                     mln_window_of(self), display, setting->name,
                                     gtk_spin_button_get_value_as_int(spin));
    }
}

static void
run_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    MlnColorView *self = MLN_COLOR_VIEW(widget);
    MlnWallView *view = MLN_WALL_VIEW(widget);
    MlnDisplay *display = mln_wall_view_get_display(view);
    const GPtrArray one = {(gpointer[]){display}, 1};

    if (g_str_equal(action, "color.refer"))
        g_set_weak_pointer(&self->reference, display);
    else if (g_str_equal(action, "color.undo"))
        mln_color_edit_queue_undo(self->edit_queue, mln_window_of(self));
    else
        mln_color_edit_queue_copy(
            self->edit_queue, mln_window_of(self), get_reference(self),
            g_str_equal(action, "color.copy")
                ? &one
                : mln_selection_get_displays(mln_wall_view_get_selection(view)));
    mln_wall_view_queue_update(view);
}

static void
mln_color_view_finalize(GObject *object)
{
    g_clear_weak_pointer(&MLN_COLOR_VIEW(object)->reference);
    G_OBJECT_CLASS(mln_color_view_parent_class)->finalize(object);
}

static void
mln_color_view_class_init(MlnColorViewClass *klass)
{
    static const char *const actions[] = {"color.refer", "color.copy", "color.copy-all",
                                          "color.undo"};
    static const char *const names[] = {"red-gain",   "green-gain",        "blue-gain", "backlight",
                                        "brightness", "color-temperature", NULL};
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    MlnWallViewClass *view_class = MLN_WALL_VIEW_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_color_view_finalize;
    view_class->names = names;
    view_class->describe = describe;
    view_class->update = update;
    view_class->leave = leave;
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i], NULL, run_action);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "color.undo",
                                        NULL);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "wall/color/color-view.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnColorView, side);
    gtk_widget_class_bind_template_child(widget_class, MlnColorView, foot);
    gtk_widget_class_bind_template_child(widget_class, MlnColorView, heading);
    gtk_widget_class_bind_template_child(widget_class, MlnColorView, light_label);
    gtk_widget_class_bind_template_child(widget_class, MlnColorView, red);
    gtk_widget_class_bind_template_child(widget_class, MlnColorView, green);
    gtk_widget_class_bind_template_child(widget_class, MlnColorView, blue);
    gtk_widget_class_bind_template_child(widget_class, MlnColorView, light);
    gtk_widget_class_bind_template_child(widget_class, MlnColorView, table);
    gtk_widget_class_bind_template_callback(widget_class, on_trim_changed);
}

static void
add_row(MlnColorView *self, int index)
{
    for (int column = 0; column <= MLN_N_COLOR_CHANNELS; column++) {
        GtkWidget *cell = gtk_label_new(column == 0 ? _(neighbors[index].label) : NULL);

        gtk_label_set_xalign(GTK_LABEL(cell), column == 0 ? 0 : 1);
        gtk_widget_set_hexpand(cell, column == 0);
        if (index == 0)
            gtk_widget_add_css_class(cell, "own");
        gtk_grid_attach(self->table, cell, column, index + 1, 1, 1);
    }
}

static void
mln_color_view_init(MlnColorView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    mln_wall_view_fill(MLN_WALL_VIEW(self), self->side, self->foot);
    self->spins[MLN_COLOR_CHANNEL_RED] = self->red;
    self->spins[MLN_COLOR_CHANNEL_GREEN] = self->green;
    self->spins[MLN_COLOR_CHANNEL_BLUE] = self->blue;
    self->spins[MLN_COLOR_CHANNEL_LIGHT] = self->light;
    for (int i = 0; i < (int)G_N_ELEMENTS(neighbors); i++)
        add_row(self, i);
}

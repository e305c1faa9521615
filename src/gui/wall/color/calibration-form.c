#include "gui/wall/color/calibration-form.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "gui/common/dialogs.h"
#include "gui/common/form-dialog.h"
#include "gui/wall/color/calibration-session.h"
#include "gui/wall/color/tile-figures.h"
#include "jobs/calibration/light-text.h"
#include "protocol/field.h"

/* On the window: what was last typed, since the instrument stays the same. */
#define CORRECTION_KEY "mln-sensor-correction"
#define DISPLAY_TYPE_KEY "mln-sensor-display-type"

/* In the order of their lists. */
enum {
    SCOPE_WALL,
    SCOPE_TILE,
};
enum {
    TARGET_OWN,
    TARGET_TYPED,
    TARGET_LIKE,
    TARGET_STORED,
};

#define MLN_TYPE_CALIBRATION_FORM (mln_calibration_form_get_type())
G_DECLARE_FINAL_TYPE(MlnCalibrationForm, mln_calibration_form, MLN, CALIBRATION_FORM, GtkBox)

struct _MlnCalibrationForm {
    GtkBox parent_instance;
    AdwComboRow *scope, *target, *like;
    GtkEditable *white, *luminance, *correction, *display_type;
    GtkSwitch *use_picture;
    GtkWidget *note;

    MlnWallView *view;
    MlnWall *wall;
    GPtrArray *choices;   /* MlnDisplay, of `like` */
    MlnDisplay *selected; /* among those, or NULL */
    gboolean measure_only;
};

G_DEFINE_FINAL_TYPE(MlnCalibrationForm, mln_calibration_form, GTK_TYPE_BOX)

static GPtrArray *
dup_tiles(MlnCalibrationForm *self)
{
    if (adw_combo_row_get_selected(self->scope) != SCOPE_TILE)
        return mln_wall_dup_displays(self->wall);

    GPtrArray *one = g_ptr_array_new();

    g_ptr_array_add(one, self->selected);
    return one;
}

static void
on_target_changed(MlnCalibrationForm *self)
{
    const guint target = self->measure_only ? TARGET_OWN : adw_combo_row_get_selected(self->target);
    g_autoptr(GPtrArray) tiles = dup_tiles(self);
    const MlnCalibrationRecord *stored =
        target == TARGET_STORED ? mln_calibration_find_stored(tiles) : NULL;
    g_autofree char *words = stored != NULL ? mln_light_describe(stored->target) : NULL;

    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->target), words != NULL ? words : "");
    gtk_widget_set_visible(GTK_WIDGET(self->white), target == TARGET_TYPED);
    gtk_widget_set_visible(GTK_WIDGET(self->like), target == TARGET_LIKE);
    /* A tile and a stored target bring their own luminance. */
    gtk_widget_set_visible(self->note, !self->measure_only && target <= TARGET_TYPED);
    mln_form_dialog_hide_error(GTK_WIDGET(self));
}

/* One tile has no mean of its own to go to. */
static void
on_scope_changed(MlnCalibrationForm *self)
{
    const gboolean has_stored =
        g_list_model_get_n_items(adw_combo_row_get_model(self->target)) > TARGET_STORED;

    if (adw_combo_row_get_selected(self->scope) == SCOPE_TILE &&
        adw_combo_row_get_selected(self->target) == TARGET_OWN)
        adw_combo_row_set_selected(self->target, has_stored ? TARGET_STORED : TARGET_LIKE);
    on_target_changed(self);
}

static void
on_correction_chosen(const char *path, gpointer data)
{
    g_autoptr(MlnCalibrationForm) self = data;

    if (path != NULL && mln_window_of(self) != NULL && g_utf8_validate(path, -1, NULL))
        gtk_editable_set_text(self->correction, path);
}

static void
on_choose_clicked(MlnCalibrationForm *self)
{
    const MlnFileRequest request = {_("Open a Correction File"), _("Colorimeter corrections"),
                                    "ccmx ccss", NULL};

    mln_choose_file(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), &request,
                    on_correction_chosen, g_object_ref(self));
}

/* NULL for an empty entry. */
static char *
dup_text(GtkEditable *entry)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));

    return text[0] != '\0' ? g_steal_pointer(&text) : NULL;
}

static gboolean
read_target(MlnCalibrationForm *self, MlnCalibrationOptions *options, GError **error)
{
    const guint target = adw_combo_row_get_selected(self->target);
    g_autofree char *typed = dup_text(self->luminance);
    int luminance = 0;

    if (typed != NULL && (!mln_value_to_int(typed, &luminance) || luminance <= 0))
        return mln_set_invalid_error(
            error, _("“%s” is no luminance. Give a whole number of cd/m², such as 350."), typed);
    options->luminance = luminance;
    options->has_white = target == TARGET_TYPED;
    options->stored = target == TARGET_STORED;
    if (target == TARGET_LIKE)
        options->like = self->choices->pdata[adw_combo_row_get_selected(self->like)];
    return !options->has_white ||
           mln_calibration_read_white(gtk_editable_get_text(self->white), &options->white, error);
}

static gboolean
submit(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnCalibrationForm *self = MLN_CALIBRATION_FORM(form);
    g_autoptr(GPtrArray) tiles = dup_tiles(self);
    MlnCalibrationOptions options = {.measure_only = self->measure_only,
                                     .use_picture = gtk_switch_get_active(self->use_picture)};
    MlnSensorOptions sensor = {.correction_path = dup_text(self->correction),
                               .display_type = dup_text(self->display_type)};

    g_object_set_data_full(G_OBJECT(window), CORRECTION_KEY, (char *)sensor.correction_path,
                           g_free);
    g_object_set_data_full(G_OBJECT(window), DISPLAY_TYPE_KEY, (char *)sensor.display_type, g_free);
    if ((!self->measure_only && !read_target(self, &options, error)) ||
        !mln_calibration_session_start(window, self->wall, tiles, options, sensor, error))
        return FALSE;
    mln_wall_view_queue_update(self->view);
    return TRUE;
}

static void
mln_calibration_form_finalize(GObject *object)
{
    MlnCalibrationForm *self = MLN_CALIBRATION_FORM(object);

    g_clear_object(&self->wall);
    g_clear_pointer(&self->choices, g_ptr_array_unref);
    G_OBJECT_CLASS(mln_calibration_form_parent_class)->finalize(object);
}

static void
mln_calibration_form_class_init(MlnCalibrationFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_calibration_form_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                MLN_UI "wall/color/calibration-form.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnCalibrationForm, scope);
    gtk_widget_class_bind_template_child(widget_class, MlnCalibrationForm, target);
    gtk_widget_class_bind_template_child(widget_class, MlnCalibrationForm, like);
    gtk_widget_class_bind_template_child(widget_class, MlnCalibrationForm, white);
    gtk_widget_class_bind_template_child(widget_class, MlnCalibrationForm, luminance);
    gtk_widget_class_bind_template_child(widget_class, MlnCalibrationForm, correction);
    gtk_widget_class_bind_template_child(widget_class, MlnCalibrationForm, display_type);
    gtk_widget_class_bind_template_child(widget_class, MlnCalibrationForm, use_picture);
    gtk_widget_class_bind_template_child(widget_class, MlnCalibrationForm, note);
    gtk_widget_class_bind_template_callback(widget_class, on_choose_clicked);
}

static void
mln_calibration_form_init(MlnCalibrationForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

static void
add_choice(AdwComboRow *row, const char *label)
{
    gtk_string_list_append(GTK_STRING_LIST(adw_combo_row_get_model(row)), label);
}

static void
recall(MlnWindow *window, const char *key, GtkEditable *entry)
{
    const char *text = g_object_get_data(G_OBJECT(window), key);

    gtk_editable_set_text(entry, text != NULL ? text : "");
}

static void
fill_choices(MlnCalibrationForm *self)
{
    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(self->wall);
    guint like = (displays->len - 1) / 2;

    self->choices = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; i < displays->len; i++) {
        g_ptr_array_add(self->choices, g_object_ref(displays->pdata[i]));
        add_choice(self->like, mln_display_get_name(displays->pdata[i]));
    }
    if (displays->len > 1 && displays->pdata[like] == self->selected)
        like++;
    adw_combo_row_set_selected(self->like, like);
    if (mln_displays_find_calibration(displays) != NULL)
        add_choice(self->target, _("The stored target"));
    if (self->selected != NULL) {
        g_autofree char *label =
            g_strdup_printf(_("Only %s"), mln_display_get_name(self->selected));

        add_choice(self->scope, label);
    }
}

void
mln_calibration_form_present(MlnWallView *view, gboolean measure_only)
{
    MlnCalibrationForm *self = g_object_new(MLN_TYPE_CALIBRATION_FORM, NULL);
    MlnWindow *window = mln_window_of(view);

    self->view = view;
    self->wall = g_object_ref(mln_wall_view_get_wall(view));
    self->selected = mln_wall_view_get_display(view);
    self->measure_only = measure_only;
    fill_choices(self);
    recall(window, CORRECTION_KEY, self->correction);
    recall(window, DISPLAY_TYPE_KEY, self->display_type);
    gtk_widget_set_visible(GTK_WIDGET(self->target), !measure_only);
    gtk_widget_set_visible(GTK_WIDGET(self->luminance), !measure_only);
    gtk_widget_set_visible(self->note, !measure_only);
    g_signal_connect_object(self->scope, "notify::selected", G_CALLBACK(on_scope_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->target, "notify::selected", G_CALLBACK(on_target_changed), self,
                            G_CONNECT_SWAPPED);
    if (!measure_only && mln_tile_figures_get(NULL, self->selected).state == MLN_FIGURES_REPLACED)
        adw_combo_row_set_selected(self->scope, SCOPE_TILE);
    mln_form_dialog_present(window, measure_only ? _("Measure") : _("Calibrate"), _("_Start"),
                            GTK_WIDGET(self), submit);
    /* So that Enter starts it. */
    gtk_widget_grab_focus(
        gtk_window_get_default_widget(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)))));
}

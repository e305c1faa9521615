#include "gui/wall/test-picture/test-picture-form.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "gui/common/dialogs.h"
#include "gui/common/form-dialog.h"
#include "gui/common/save-file.h"
#include "gui/wall/test-picture/test-picture-window.h"
#include "jobs/wall/bezel.h"
#include "jobs/wall/wall-readback.h"

/* UHD, which halves evenly to full HD. base/file-kind.c knows a saved picture by this size. */
#define PNG_WIDTH 3840
#define PNG_HEIGHT 2160
#define SCREEN_RATIO (16.0F / 9)
#define PREVIEW_HEIGHT_WITH_NOTE 170

#define MLN_TYPE_TEST_PICTURE_FORM (mln_test_picture_form_get_type())
G_DECLARE_FINAL_TYPE(MlnTestPictureForm, mln_test_picture_form, MLN, TEST_PICTURE_FORM, GtkBox)

struct _MlnTestPictureForm {
    GtkBox parent_instance;
    GtkAspectFrame *frame;
    GtkDrawingArea *preview;
    AdwComboRow *pattern, *monitor;
    AdwActionRow *file;
    GtkLabel *assumption, *keys;
    MlnWall *wall;
    MlnTestPicture picture; /* upright, for the preview */
};

G_DEFINE_FINAL_TYPE(MlnTestPictureForm, mln_test_picture_form, GTK_TYPE_BOX)

static void
on_pattern_changed(MlnTestPictureForm *self)
{
    self->picture.pattern =
        MIN(adw_combo_row_get_selected(self->pattern), mln_test_picture_count() - 1);
    gtk_widget_queue_draw(GTK_WIDGET(self->preview));
}

static void
on_saved(MlnWindow *window, const char *path, gpointer row)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *text = g_markup_printf_escaped(_("Saved as %s"), name);

    /* The dialog may have been closed meanwhile. */
    if (gtk_widget_get_root(row) != NULL)
        adw_action_row_set_subtitle(row, text);
}

static void
on_file_chosen(const char *path, gpointer data)
{
    g_autoptr(MlnTestPictureForm) self = data;
    MlnWindow *window = mln_window_of(self);

    if (path == NULL || window == NULL)
        return;

    const MlnFileSave save = {path, MLN_FILE_TEST_PICTURE, _("Cannot Save the Picture"), on_saved,
                              self->file};
    g_autoptr(GError) error = NULL;
    MlnTestPicture signal = self->picture;

    signal.upright = FALSE;

    g_autoptr(GBytes) png = mln_test_picture_encode(&signal, PNG_WIDTH, PNG_HEIGHT, &error);

    if (png != NULL)
        mln_window_save_file(window, &save, png);
    else
        mln_alert(GTK_WINDOW(window), save.failure, error->message);
}

static void
on_save_clicked(MlnTestPictureForm *self)
{
    g_autofree char *name =
        g_strdup_printf("test-picture-%ux%u.png", self->picture.columns, self->picture.rows);
    const MlnFileRequest request = {_("Save Test Picture"), _("PNG pictures"), "png", name};

    mln_choose_file(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), &request, on_file_chosen,
                    g_object_ref(self));
}

static char *
dup_monitor_label(GdkMonitor *monitor)
{
    const int scale = gdk_monitor_get_scale_factor(monitor);
    const char *name = gdk_monitor_get_connector(monitor);
    GdkRectangle size;

    gdk_monitor_get_geometry(monitor, &size);
    return g_strdup_printf("%s (%d × %d)", name != NULL ? name : _("Monitor"), size.width * scale,
                           size.height * scale);
}

static void
mln_test_picture_form_finalize(GObject *object)
{
    g_object_unref(MLN_TEST_PICTURE_FORM(object)->wall);
    G_OBJECT_CLASS(mln_test_picture_form_parent_class)->finalize(object);
}

static void
mln_test_picture_form_class_init(MlnTestPictureFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_test_picture_form_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                MLN_UI "wall/test-picture/test-picture-form.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnTestPictureForm, frame);
    gtk_widget_class_bind_template_child(widget_class, MlnTestPictureForm, preview);
    gtk_widget_class_bind_template_child(widget_class, MlnTestPictureForm, pattern);
    gtk_widget_class_bind_template_child(widget_class, MlnTestPictureForm, monitor);
    gtk_widget_class_bind_template_child(widget_class, MlnTestPictureForm, file);
    gtk_widget_class_bind_template_child(widget_class, MlnTestPictureForm, assumption);
    gtk_widget_class_bind_template_child(widget_class, MlnTestPictureForm, keys);
    gtk_widget_class_bind_template_callback(widget_class, on_pattern_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_save_clicked);
}

static void
mln_test_picture_form_init(MlnTestPictureForm *self)
{
    g_autoptr(GtkStringList) patterns = gtk_string_list_new(NULL);
    g_autoptr(GtkExpression) label = gtk_cclosure_expression_new(
        G_TYPE_STRING, NULL, 0, NULL, G_CALLBACK(dup_monitor_label), NULL, NULL);
    GListModel *monitors = gdk_display_get_monitors(gdk_display_get_default());

    gtk_widget_init_template(GTK_WIDGET(self));
    for (guint i = 0; i < mln_test_picture_count(); i++)
        gtk_string_list_append(patterns, mln_test_picture_get_label(i));
    adw_combo_row_set_model(self->pattern, G_LIST_MODEL(patterns));
    adw_combo_row_set_expression(self->monitor, label);
    adw_combo_row_set_model(self->monitor, monitors);
    /* The wall is most likely the monitor that was plugged in last. */
    adw_combo_row_set_selected(self->monitor, g_list_model_get_n_items(monitors) - 1);
    gtk_drawing_area_set_draw_func(self->preview, mln_test_picture_draw, &self->picture, NULL);
}

static gboolean
submit(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnTestPictureForm *self = MLN_TEST_PICTURE_FORM(form);
    GdkMonitor *monitor = adw_combo_row_get_selected_item(self->monitor);

    if (monitor == NULL)
        return mln_set_invalid_error(error,
                                     _("There is no monitor. Connect the wall to a video output."));
    mln_test_picture_window_present(window, self->wall, &self->picture, monitor);
    return TRUE;
}

/* What the picture takes for granted; empty for one picture on a landscape wall. */
static char *
dup_note(MlnWall *wall, const MlnZone *zone)
{
    const char *rotation = mln_rotation_describe(mln_wall_get_rotation(wall));
    const MlnWallLayout *held = mln_wall_readback_find_layout(wall);
    g_autofree char *place = zone != NULL ? mln_zone_describe(zone) : NULL;
    GString *note = g_string_new(NULL);

    if (zone != NULL)
        g_string_printf(note,
                        _("This is for the zone of %s. Apply its layout, and connect to the "
                          "zone’s source."),
                        place);
    else if (held != NULL)
        g_string_printf(note,
                        _("This is for one picture, but the wall is split as “%s”. Apply the "
                          "wall first, or take a zone’s test picture under Zones."),
                        held->name);
    if (rotation != NULL) {
        g_string_append(note, note->len > 0 ? " " : "");
        g_string_append_printf(
            note,
            _("%s The test picture is sent that way, so the wall should look as above. If the "
              "arrows lie on their side, something else turns the picture too. If they point "
              "down, the screens are turned the other way."),
            rotation);
    }
    return g_string_free(note, FALSE);
}

void
mln_test_picture_form_present(MlnWindow *window, MlnWall *wall, const MlnZone *zone)
{
    MlnTestPictureForm *self = g_object_new(MLN_TYPE_TEST_PICTURE_FORM, NULL);
    const float ratio =
        mln_wall_get_rotation(wall) != MLN_ROTATION_NONE ? 1 / SCREEN_RATIO : SCREEN_RATIO;
    g_autofree char *note = dup_note(wall, zone);

    self->wall = g_object_ref(wall);
    self->picture.columns = zone != NULL ? zone->columns : mln_wall_get_columns(wall);
    self->picture.rows = zone != NULL ? zone->rows : mln_wall_get_rows(wall);
    self->picture.rotation = mln_wall_get_rotation(wall);
    self->picture.upright = TRUE;
    gtk_aspect_frame_set_ratio(self->frame,
                               ratio * (float)self->picture.columns / (float)self->picture.rows);
    gtk_label_set_label(self->assumption, note);
    gtk_widget_set_visible(GTK_WIDGET(self->assumption), note[0] != '\0');
    if (note[0] != '\0')
        gtk_widget_set_size_request(GTK_WIDGET(self->frame), -1, PREVIEW_HEIGHT_WITH_NOTE);
    if (mln_wall_has_bezels(wall, MLN_BEZELS_BESIDE))
        gtk_label_set_label(self->keys, _("Space shows the next pattern, Shift and the arrow keys "
                                          "nudge the bezels, and Escape closes the picture."));
    if (mln_test_picture_window_holds_white()) {
        adw_combo_row_set_selected(self->pattern, mln_test_picture_get_white());
        gtk_widget_set_sensitive(GTK_WIDGET(self->pattern), FALSE);
        gtk_widget_hide(GTK_WIDGET(self->assumption));
        gtk_label_set_label(self->keys,
                            _("Space goes on with the sensor, and Escape closes the picture."));
    }
    mln_form_dialog_present(window, _("Test Picture"), _("_Show"), GTK_WIDGET(self), submit);
}

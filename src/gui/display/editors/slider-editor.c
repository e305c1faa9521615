#include "gui/display/editors/editor-types.h"

#include <math.h>

#include "gui/common/accessible.h"
#include "protocol/values.h"

#define PAGES_PER_RANGE 10

struct _MlnSliderEditor {
    MlnEditor parent_instance;
    GtkRange *scale;
    GtkLabel *label;
};

G_DEFINE_FINAL_TYPE(MlnSliderEditor, mln_slider_editor, MLN_TYPE_EDITOR)

static gboolean
is_in_hand(MlnSliderEditor *self)
{
    return gtk_widget_has_css_class(GTK_WIDGET(self->scale), "dragging");
}

static char *
dup_position(MlnSliderEditor *self)
{
    const MlnCommonSetting *shared = mln_editor_get_shared(MLN_EDITOR(self));
    int step = mln_common_setting_get_step(shared);
    long steps = lround((gtk_range_get_value(self->scale) - shared->field.min) / step);

    return g_strdup_printf("%ld", shared->field.min + steps * step);
}

static void
on_moved(MlnSliderEditor *self)
{
    g_autofree char *value = dup_position(self);

    if (g_strcmp0(value, mln_editor_get_value(MLN_EDITOR(self))) != 0)
        mln_editor_edit(MLN_EDITOR(self), value);
}

static void
on_grip_changed(MlnSliderEditor *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)) && !is_in_hand(self))
        mln_editor_update(MLN_EDITOR(self));
}

/* Scrolling down a page must not change the displays whenever a slider passes the pointer. */
static void
ignore_wheel(GtkWidget *scale)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(scale);

    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);

        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase((gpointer)controller, GTK_PHASE_NONE);
    }
}

static void
build(MlnEditor *editor, const MlnCommonSetting *shared)
{
    MlnSliderEditor *self = MLN_SLIDER_EDITOR(editor);
    int step = mln_common_setting_get_step(shared);
    int page = MAX((shared->field.max - shared->field.min) / step / PAGES_PER_RANGE, 1) * step;

    gtk_range_set_range(self->scale, shared->field.min, shared->field.max);
    gtk_range_set_increments(self->scale, step, page);
    mln_accessible_set_name(self->scale, shared->label);
    ignore_wheel(GTK_WIDGET(self->scale));
}

static void
update(MlnEditor *editor)
{
    MlnSliderEditor *self = MLN_SLIDER_EDITOR(editor);
    const MlnCommonSetting *shared = mln_editor_get_shared(editor);
    const char *value = mln_editor_get_value(editor);
    g_autofree char *text = NULL;
    int low, high;

    if (is_in_hand(self)) {
        g_autofree char *position = dup_position(self);

        text = mln_common_setting_dup_value_label(shared, position);
        gtk_label_set_label(self->label, text);
        return;
    }
    if (value != NULL && mln_value_to_int(value, &low)) {
        high = low;
    } else if (!mln_editor_get_spread(editor, &low, &high)) {
        /* From the middle, a key press cannot black out or deafen anyone. */
        low = shared->field.min;
        high = shared->field.max;
        text = value == NULL ? g_strdup("—") : NULL;
    }
    if (text == NULL)
        text = mln_editor_dup_text(editor);
    gtk_range_set_value(self->scale, floor((low + high) / 2.0));
    gtk_label_set_label(self->label, text);
}

static void
mln_slider_editor_class_init(MlnSliderEditorClass *klass)
{
    MLN_EDITOR_CLASS(klass)->build = build;
    MLN_EDITOR_CLASS(klass)->update = update;
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(klass),
                                                MLN_UI "display/editors/slider-editor.ui");
    gtk_widget_class_bind_template_child(GTK_WIDGET_CLASS(klass), MlnSliderEditor, scale);
    gtk_widget_class_bind_template_child(GTK_WIDGET_CLASS(klass), MlnSliderEditor, label);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(klass), on_moved);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(klass), on_grip_changed);
}

static void
mln_slider_editor_init(MlnSliderEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

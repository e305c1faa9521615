#include "gui/display/editors/editor-types.h"

#define VALUE_CHARS_MAX 44

struct _MlnLabelEditor {
    MlnEditor parent_instance;
    GtkLabel *label;
};

G_DEFINE_FINAL_TYPE(MlnLabelEditor, mln_label_editor, MLN_TYPE_EDITOR)

static void
build(MlnEditor *editor, const MlnCommonSetting *shared)
{
    MlnLabelEditor *self = MLN_LABEL_EDITOR(editor);

    /* Model names and serial numbers get copied into support tickets. */
    self->label = g_object_new(GTK_TYPE_LABEL, "selectable", shared->field.type == MLN_FIELD_TEXT,
                               "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", VALUE_CHARS_MAX,
                               "xalign", 1.0F, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->label), "value");
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->label));
}

static void
update(MlnEditor *editor)
{
    g_autofree char *text = mln_editor_dup_text(editor);
    GtkLabel *label = MLN_LABEL_EDITOR(editor)->label;

    gtk_label_set_label(label, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(label),
                                g_utf8_strlen(text, -1) > VALUE_CHARS_MAX ? text : NULL);
}

static void
mln_label_editor_class_init(MlnLabelEditorClass *klass)
{
    MLN_EDITOR_CLASS(klass)->build = build;
    MLN_EDITOR_CLASS(klass)->update = update;
}

static void
mln_label_editor_init(MlnLabelEditor *self)
{
}

#include "gui/display/editors/editor-types.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"

static const char *const values[] = {"off", "on"};

struct _MlnButtonsEditor {
    MlnEditor parent_instance;
    GtkWidget *buttons[G_N_ELEMENTS(values)];
};

G_DEFINE_FINAL_TYPE(MlnButtonsEditor, mln_buttons_editor, MLN_TYPE_EDITOR)

static void
on_clicked(MlnButtonsEditor *self, GtkWidget *button)
{
    mln_editor_edit(MLN_EDITOR(self), values[button == self->buttons[1]]);
}

static void
build(MlnEditor *editor, const MlnCommonSetting *shared)
{
    MlnButtonsEditor *self = MLN_BUTTONS_EDITOR(editor);

    for (guint i = 0; i < G_N_ELEMENTS(values); i++) {
        g_autofree char *label = mln_common_setting_dup_value_label(shared, values[i]);
        /* Translators: a setting and one of its values, such as "Power: On". */
        g_autofree char *name = g_strdup_printf(_("%s: %s"), shared->label, label);

        self->buttons[i] = gtk_toggle_button_new_with_label(label);
        mln_accessible_set_name(self->buttons[i], name);
        /* After the button has toggled itself, so that the update has the last word. */
        g_signal_connect_data(self->buttons[i], "clicked", G_CALLBACK(on_clicked), self, NULL,
                              G_CONNECT_SWAPPED | G_CONNECT_AFTER);
        gtk_box_append(GTK_BOX(self), self->buttons[i]);
    }
}

static void
update(MlnEditor *editor)
{
    for (guint i = 0; i < G_N_ELEMENTS(values); i++) {
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(MLN_BUTTONS_EDITOR(editor)->buttons[i]),
                                     g_strcmp0(mln_editor_get_value(editor), values[i]) == 0);
    }
}

static void
mln_buttons_editor_class_init(MlnButtonsEditorClass *klass)
{
    MLN_EDITOR_CLASS(klass)->build = build;
    MLN_EDITOR_CLASS(klass)->update = update;
}

static void
mln_buttons_editor_init(MlnButtonsEditor *self)
{
    gtk_box_set_homogeneous(GTK_BOX(self), TRUE);
    gtk_widget_add_css_class(GTK_WIDGET(self), "linked");
    gtk_widget_add_css_class(GTK_WIDGET(self), "segments");
}

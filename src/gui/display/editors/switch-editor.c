#include "gui/display/editors/editor-types.h"

#include "gui/common/accessible.h"

struct _MlnSwitchEditor {
    MlnEditor parent_instance;
    GtkSwitch *toggle;
};

G_DEFINE_FINAL_TYPE(MlnSwitchEditor, mln_switch_editor, MLN_TYPE_EDITOR)

static void
on_toggled(MlnSwitchEditor *self)
{
    mln_editor_edit(MLN_EDITOR(self), gtk_switch_get_active(self->toggle) ? "on" : "off");
}

static void
build(MlnEditor *editor, const MlnCommonSetting *shared)
{
    MlnSwitchEditor *self = MLN_SWITCH_EDITOR(editor);

    self->toggle = GTK_SWITCH(gtk_switch_new());
    mln_accessible_set_name(self->toggle, shared->label);
    g_signal_connect_swapped(self->toggle, "notify::active", G_CALLBACK(on_toggled), self);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->toggle));
}

static void
update(MlnEditor *editor)
{
    MlnSwitchEditor *self = MLN_SWITCH_EDITOR(editor);
    gboolean active = g_strcmp0(mln_editor_get_value(editor), "on") == 0;

    /* Setting it to what it is would stop the slide that a click has just begun. */
    if (gtk_switch_get_active(self->toggle) != active)
        gtk_switch_set_active(self->toggle, active);
}

static void
mln_switch_editor_class_init(MlnSwitchEditorClass *klass)
{
    MLN_EDITOR_CLASS(klass)->build = build;
    MLN_EDITOR_CLASS(klass)->update = update;
}

static void
mln_switch_editor_init(MlnSwitchEditor *self)
{
}

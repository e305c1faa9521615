#include "gui/display/editors/editor-types.h"

#include <glib/gi18n.h>

#include "base/weekdays.h"
#include "gui/common/accessible.h"

/* Flags share one byte. */
#define FLAGS_MAX 8

struct _MlnFlagsEditor {
    MlnEditor parent_instance;
    GtkToggleButton *toggles[FLAGS_MAX];
    guint n_toggles;
};

G_DEFINE_FINAL_TYPE(MlnFlagsEditor, mln_flags_editor, MLN_TYPE_EDITOR)

static void
on_toggled(MlnFlagsEditor *self)
{
    const MlnCommonSetting *shared = mln_editor_get_shared(MLN_EDITOR(self));
    g_autoptr(GString) value = g_string_new(NULL);

    for (guint i = 0; i < self->n_toggles; i++) {
        if (gtk_toggle_button_get_active(self->toggles[i]))
            g_string_append_printf(value, ",%s", mln_common_setting_get_choice(shared, i));
    }
    mln_editor_edit(MLN_EDITOR(self), value->len > 0 ? value->str + 1 : "none");
}

static void
build(MlnEditor *editor, const MlnCommonSetting *shared)
{
    MlnFlagsEditor *self = MLN_FLAGS_EDITOR(editor);

    self->n_toggles = MIN(mln_common_setting_get_n_choices(shared), FLAGS_MAX);
    for (guint i = 0; i < self->n_toggles; i++) {
        const char *flag = mln_common_setting_get_choice(shared, i);
        g_autofree char *label = mln_common_setting_dup_value_label(shared, flag);
        g_autofree char *name = g_strdup_printf(_("%s: %s"), shared->label, label);
        int day = mln_weekday_find(flag);
        g_autofree char *brief = day >= 0 ? mln_weekday_dup_brief(day) : g_strdup(label);

        self->toggles[i] = GTK_TOGGLE_BUTTON(gtk_toggle_button_new_with_label(brief));
        mln_accessible_set_name(self->toggles[i], name);
        g_signal_connect_swapped(self->toggles[i], "toggled", G_CALLBACK(on_toggled), self);
        gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->toggles[i]));
    }
}

static void
update(MlnEditor *editor)
{
    MlnFlagsEditor *self = MLN_FLAGS_EDITOR(editor);
    const char *value = mln_editor_get_value(editor);
    g_auto(GStrv) flags = g_strsplit(value != NULL ? value : "", ",", -1);

    for (guint i = 0; i < self->n_toggles; i++) {
        const char *flag = mln_common_setting_get_choice(mln_editor_get_shared(editor), i);

        gtk_toggle_button_set_active(self->toggles[i],
                                     g_strv_contains((const char *const *)flags, flag));
    }
}

static void
mln_flags_editor_class_init(MlnFlagsEditorClass *klass)
{
    MLN_EDITOR_CLASS(klass)->build = build;
    MLN_EDITOR_CLASS(klass)->update = update;
}

static void
mln_flags_editor_init(MlnFlagsEditor *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "linked");
    gtk_widget_add_css_class(GTK_WIDGET(self), "flags");
}

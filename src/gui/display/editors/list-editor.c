#include "gui/display/editors/editor-types.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"

#define LIST_HEIGHT_MAX 300

/* Each child of `rows` is a box that starts with its check button, and has the value as name. */
struct _MlnListEditor {
    MlnEditor parent_instance;
    GtkMenuButton *button;
    GtkLabel *label;
    GtkBox *rows;
};

G_DEFINE_FINAL_TYPE(MlnListEditor, mln_list_editor, MLN_TYPE_EDITOR)

static void
on_apply(MlnListEditor *self)
{
    g_autoptr(GString) value = g_string_new(NULL);

    for (GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->rows)); row != NULL;
         row = gtk_widget_get_next_sibling(row)) {
        if (gtk_check_button_get_active(GTK_CHECK_BUTTON(gtk_widget_get_first_child(row))))
            g_string_append_printf(value, ",%s", gtk_widget_get_name(row));
    }
    gtk_menu_button_popdown(self->button);
    mln_editor_edit(MLN_EDITOR(self), value->len > 0 ? value->str + 1 : "");
}

static void
on_move_up(GtkWidget *row)
{
    GtkWidget *above = gtk_widget_get_prev_sibling(row);

    if (above != NULL)
        gtk_box_reorder_child_after(GTK_BOX(gtk_widget_get_parent(row)), above, row);
}

static void
on_move_down(GtkWidget *row)
{
    GtkWidget *below = gtk_widget_get_next_sibling(row);

    if (below != NULL)
        on_move_up(below);
}

static void
add_arrow(GtkWidget *row, const char *icon, char *name, GCallback move)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "has-frame", FALSE, NULL);

    mln_accessible_set_name(button, name);
    g_signal_connect_swapped(button, "clicked", move, row);
    gtk_box_append(GTK_BOX(row), button);
    g_free(name);
}

static void
add_row(MlnListEditor *self, const char *value, gboolean ticked)
{
    g_autofree char *label =
        mln_common_setting_dup_value_label(mln_editor_get_shared(MLN_EDITOR(self)), value);
    GtkWidget *row = g_object_new(GTK_TYPE_BOX, "name", value, NULL);

    gtk_box_append(GTK_BOX(row), g_object_new(GTK_TYPE_CHECK_BUTTON, "label", label, "active",
                                              ticked, "hexpand", TRUE, NULL));
    add_arrow(row, "go-up-symbolic", g_strdup_printf(_("Move %s Up"), label),
              G_CALLBACK(on_move_up));
    add_arrow(row, "go-down-symbolic", g_strdup_printf(_("Move %s Down"), label),
              G_CALLBACK(on_move_down));
    gtk_box_append(self->rows, row);
}

/* Made anew each time, from the order that the display has now. */
static void
create_popover(GtkMenuButton *button, gpointer data)
{
    MlnListEditor *self = data;
    const char *value = mln_editor_get_value(data);
    g_autofree char *used =
        value != NULL ? mln_field_strip_padding(&mln_editor_get_shared(data)->field, value) : NULL;
    g_auto(GStrv) listed = g_strsplit(used != NULL ? used : "", ",", -1);
    g_auto(GStrv) choices = mln_editor_dup_choices(data);
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 6));
    GtkWidget *apply = gtk_button_new_with_mnemonic(_("_Apply Order"));

    self->rows = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    for (guint i = 0; listed[i] != NULL; i++)
        add_row(self, listed[i], TRUE);
    for (guint i = 0; choices[i] != NULL; i++) {
        if (!g_strv_contains((const char *const *)listed, choices[i]))
            add_row(self, choices[i], FALSE);
    }
    gtk_box_append(box,
                   g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->rows, "hscrollbar-policy",
                                GTK_POLICY_NEVER, "propagate-natural-height", TRUE,
                                "max-content-height", LIST_HEIGHT_MAX, NULL));
    gtk_widget_add_css_class(apply, "suggested-action");
    g_signal_connect_swapped(apply, "clicked", G_CALLBACK(on_apply), self);
    gtk_box_append(box, apply);
    gtk_menu_button_set_popover(button, g_object_new(GTK_TYPE_POPOVER, "child", box, NULL));
}

static void
build(MlnEditor *editor, const MlnCommonSetting *shared)
{
    MlnListEditor *self = MLN_LIST_EDITOR(editor);

    self->button = mln_editor_add_menu_button(editor, &self->label);
    gtk_menu_button_set_create_popup_func(self->button, create_popover, self, NULL);
}

static void
update(MlnEditor *editor)
{
    g_autofree char *text = mln_editor_dup_text(editor);

    gtk_label_set_label(MLN_LIST_EDITOR(editor)->label, text);
}

static void
mln_list_editor_class_init(MlnListEditorClass *klass)
{
    MLN_EDITOR_CLASS(klass)->build = build;
    MLN_EDITOR_CLASS(klass)->update = update;
}

static void
mln_list_editor_init(MlnListEditor *self)
{
}

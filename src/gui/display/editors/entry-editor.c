#include "gui/display/editors/editor-types.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"

#define TEXT_CHARS 20

struct _MlnEntryEditor {
    MlnEditor parent_instance;
    GtkEntry *entry;
    GtkMenuButton *named;
    GtkWidget *now;
    gboolean typed; /* the entry holds the user's words, not the display's value */
};

G_DEFINE_FINAL_TYPE(MlnEntryEditor, mln_entry_editor, MLN_TYPE_EDITOR)

static void
on_changed(MlnEntryEditor *self)
{
    self->typed = TRUE;
}

/* The entry shows named values by their labels, so it takes those back. */
static char *
dup_typed_value(MlnEntryEditor *self)
{
    const MlnCommonSetting *shared = mln_editor_get_shared(MLN_EDITOR(self));
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entry))));

    for (guint i = 0; i < mln_common_setting_get_n_choices(shared); i++) {
        const char *choice = mln_common_setting_get_choice(shared, i);
        g_autofree char *label = mln_common_setting_dup_value_label(shared, choice);

        if (g_ascii_strcasecmp(label, text) == 0)
            return g_strdup(choice);
    }
    return g_steal_pointer(&text);
}

static void
on_entered(MlnEntryEditor *self)
{
    g_autofree char *value = dup_typed_value(self);

    self->typed = FALSE;
    if (*value != '\0')
        mln_editor_edit(MLN_EDITOR(self), value);
    else
        mln_editor_update(MLN_EDITOR(self));
}

static void
on_focus_left(MlnEntryEditor *self)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));

    /* Looking something up in another window must not send half a number. */
    if (self->typed && root != NULL && gtk_window_is_active(GTK_WINDOW(root)))
        on_entered(self);
}

static void
on_now_clicked(MlnEntryEditor *self)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    gboolean is_date = mln_editor_get_shared(MLN_EDITOR(self))->field.type == MLN_FIELD_DATE;
    g_autofree char *value = g_date_time_format(now, is_date ? "%Y-%m-%d" : "%H:%M");

    mln_editor_edit(MLN_EDITOR(self), value);
}

static void
build(MlnEditor *editor, const MlnCommonSetting *shared)
{
    MlnEntryEditor *self = MLN_ENTRY_EDITOR(editor);
    g_autofree char *range = mln_field_describe_range(&shared->field);
    g_auto(GStrv) choices = mln_editor_dup_choices(editor);

    mln_accessible_set_name(self->entry, shared->label);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->entry), range);
    if (shared->field.type == MLN_FIELD_TEXT)
        gtk_editable_set_max_width_chars(GTK_EDITABLE(self->entry), TEXT_CHARS);
    if (choices[0] != NULL) {
        g_autoptr(GMenuModel) menu = mln_editor_make_menu(editor, (const char *const *)choices);
        /* Translators: %s is a setting, which can be a number or one of a few words. */
        g_autofree char *name = g_strdup_printf(_("Other Values of %s"), shared->label);

        gtk_menu_button_set_menu_model(self->named, menu);
        mln_accessible_set_name(self->named, name);
    } else {
        /* A hidden button would still square the entry's corners. */
        gtk_widget_remove_css_class(gtk_widget_get_parent(GTK_WIDGET(self->entry)), "linked");
        gtk_widget_hide(GTK_WIDGET(self->named));
    }
    if (shared->first->traits & MLN_TRAIT_CLOCK &&
        (shared->field.type == MLN_FIELD_DATE || shared->field.type == MLN_FIELD_TIME)) {
        gtk_button_set_label(GTK_BUTTON(self->now), shared->field.type == MLN_FIELD_DATE
                                                        ? _("Set to Today")
                                                        : _("Set to Now"));
        gtk_widget_show(self->now);
    }
}

static void
update(MlnEditor *editor)
{
    MlnEntryEditor *self = MLN_ENTRY_EDITOR(editor);
    const MlnCommonSetting *shared = mln_editor_get_shared(editor);
    const char *value = mln_editor_get_value(editor);
    g_autofree char *label = mln_editor_dup_text(editor);
    const char *text = value == NULL                              ? ""
                       : mln_common_setting_offers(shared, value) ? label
                                                                  : value;

    if (self->typed)
        return;
    gtk_entry_set_placeholder_text(self->entry, value == NULL ? label : NULL);
    if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(self->entry))))
        gtk_editable_set_text(GTK_EDITABLE(self->entry), text);
    self->typed = FALSE;
}

static void
mln_entry_editor_class_init(MlnEntryEditorClass *klass)
{
    MLN_EDITOR_CLASS(klass)->build = build;
    MLN_EDITOR_CLASS(klass)->update = update;
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(klass),
                                                MLN_UI "display/editors/entry-editor.ui");
    gtk_widget_class_bind_template_child(GTK_WIDGET_CLASS(klass), MlnEntryEditor, entry);
    gtk_widget_class_bind_template_child(GTK_WIDGET_CLASS(klass), MlnEntryEditor, named);
    gtk_widget_class_bind_template_child(GTK_WIDGET_CLASS(klass), MlnEntryEditor, now);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(klass), on_changed);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(klass), on_entered);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(klass), on_focus_left);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(klass), on_now_clicked);
}

static void
mln_entry_editor_init(MlnEntryEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

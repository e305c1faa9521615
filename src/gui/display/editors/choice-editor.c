#include "gui/display/editors/editor-types.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"

#define UNSORTED_NAMES_MAX 8

struct _MlnChoiceEditor {
    MlnEditor parent_instance;
    GtkMenuButton *button;
    GtkLabel *label;
    GStrv preferred;
    GtkEditable *code; /* for an open field, once its menu has been made */
};

G_DEFINE_FINAL_TYPE(MlnChoiceEditor, mln_choice_editor, MLN_TYPE_EDITOR)

static void
on_code_entered(MlnChoiceEditor *self)
{
    gtk_menu_button_popdown(self->button);
    mln_editor_edit(MLN_EDITOR(self), gtk_editable_get_text(self->code));
}

static void
add_code_entry(MlnChoiceEditor *self, GMenu *menu)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(NULL, NULL);

    g_menu_item_set_attribute(item, "custom", "s", "code");
    g_menu_append_item(menu, item);
    self->code = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _("Other code"), "input-purpose",
                              GTK_INPUT_PURPOSE_DIGITS, "margin-top", 6, NULL);
    mln_accessible_set_name(self->code, _("Other code"));
    g_signal_connect_swapped(self->code, "activate", G_CALLBACK(on_code_entered), self);
    gtk_popover_menu_add_child(GTK_POPOVER_MENU(gtk_menu_button_get_popover(self->button)),
                               GTK_WIDGET(self->code), "code");
}

static GMenuModel *
make_menu(MlnChoiceEditor *self, GStrv values)
{
    g_autoptr(GPtrArray) first = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) others = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GMenuModel) submenu = NULL;
    GMenuModel *menu;

    for (guint i = 0; self->preferred != NULL && values[i] != NULL; i++) {
        gboolean preferred = g_strv_contains((const char *const *)self->preferred, values[i]);

        g_ptr_array_add(preferred ? first : others, values[i]);
    }
    if (first->len == 0 || others->len == 0)
        return mln_editor_make_menu(MLN_EDITOR(self), (const char *const *)values);
    menu = mln_editor_make_menu(MLN_EDITOR(self), (const char *const *)first->pdata);
    submenu = mln_editor_make_menu(MLN_EDITOR(self), (const char *const *)others->pdata);
    g_menu_append_submenu(G_MENU(menu), _("Others"), submenu);
    return menu;
}

static int
compare_labels(gconstpointer a, gconstpointer b, gpointer shared)
{
    g_autofree char *one = mln_common_setting_dup_value_label(shared, *(char *const *)a);
    g_autofree char *other = mln_common_setting_dup_value_label(shared, *(char *const *)b);

    return g_utf8_collate(one, other);
}

/* A long list is sorted. Labels such as "Europe/London" get a submenu for each first part. */
static GMenuModel *
make_long_menu(MlnEditor *editor, GStrv values)
{
    const MlnCommonSetting *shared = mln_editor_get_shared(editor);
    g_autoptr(GPtrArray) sorted = g_ptr_array_new();
    g_autoptr(GMenu) submenu = NULL;
    g_autofree char *heading = NULL;
    GMenu *menu = g_menu_new();

    for (guint i = 0; values[i] != NULL; i++)
        g_ptr_array_add(sorted, values[i]);
    g_ptr_array_sort_with_data(sorted, compare_labels, (gpointer)shared);
    for (guint i = 0; i < sorted->len; i++) {
        g_autofree char *label = mln_common_setting_dup_value_label(shared, sorted->pdata[i]);
        g_auto(GStrv) parts = g_strsplit(label, "/", 2);
        g_autoptr(GMenuModel) one =
            mln_editor_make_menu(editor, (const char *const[]){sorted->pdata[i], NULL});
        g_autoptr(GMenuItem) item = g_menu_item_new_from_model(one, 0);
        const gboolean nested = g_strv_length(parts) == 2;

        if (nested && g_strcmp0(heading, parts[0]) != 0) {
            g_free(heading);
            heading = g_strdup(parts[0]);
            g_clear_object(&submenu);
            submenu = g_menu_new();
            g_menu_append_submenu(menu, heading, G_MENU_MODEL(submenu));
        }
        g_menu_append_item(nested ? submenu : menu, item);
    }
    return G_MENU_MODEL(menu);
}

/* A page has dozens of these menus, and most are never opened. */
static void
create_menu(GtkMenuButton *button, gpointer data)
{
    MlnEditor *editor = data;
    const MlnCommonSetting *shared = mln_editor_get_shared(editor);
    const GArray *names = shared->field.number_names;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_auto(GStrv) choices = mln_editor_dup_choices(editor);
    g_auto(GStrv) values = NULL;
    g_autoptr(GMenuModel) menu = NULL;

    g_strv_builder_addv(builder, (const char **)choices);
    for (int number = shared->field.min;
         shared->field.type != MLN_FIELD_CHOICE && number <= shared->field.max;
         number += mln_common_setting_get_step(shared)) {
        g_autofree char *value = g_strdup_printf("%d", number);

        g_strv_builder_add(builder, value);
    }
    for (guint i = 0; shared->field.type == MLN_FIELD_CHOICE && names != NULL && i < names->len;
         i++) {
        g_autofree char *value = g_strdup_printf("%u", g_array_index(names, MlnChoice, i).code);

        g_strv_builder_add(builder, value);
    }
    values = g_strv_builder_end(builder);
    menu = names != NULL && names->len > UNSORTED_NAMES_MAX
               ? make_long_menu(editor, values)
               : make_menu(MLN_CHOICE_EDITOR(editor), values);
    gtk_menu_button_set_menu_model(button, menu);
    if (shared->field.open && names == NULL)
        add_code_entry(MLN_CHOICE_EDITOR(editor), G_MENU(menu));
}

static void
build(MlnEditor *editor, const MlnCommonSetting *shared)
{
    MlnChoiceEditor *self = MLN_CHOICE_EDITOR(editor);

    self->button = mln_editor_add_menu_button(editor, &self->label);
    gtk_menu_button_set_create_popup_func(self->button, create_menu, self, NULL);
}

static void
update(MlnEditor *editor)
{
    g_autofree char *text = mln_editor_dup_text(editor);

    gtk_label_set_label(MLN_CHOICE_EDITOR(editor)->label, text);
}

void
mln_choice_editor_prefer(MlnChoiceEditor *self, const char *values)
{
    g_strfreev(self->preferred);
    self->preferred = values != NULL ? g_strsplit(values, ",", -1) : NULL;
}

static void
mln_choice_editor_finalize(GObject *object)
{
    g_strfreev(MLN_CHOICE_EDITOR(object)->preferred);
    G_OBJECT_CLASS(mln_choice_editor_parent_class)->finalize(object);
}

static void
mln_choice_editor_class_init(MlnChoiceEditorClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_choice_editor_finalize;
    MLN_EDITOR_CLASS(klass)->build = build;
    MLN_EDITOR_CLASS(klass)->update = update;
}

static void
mln_choice_editor_init(MlnChoiceEditor *self)
{
}

#include "gui/display/editors/editor-types.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"

/* A longer range is typed, not picked from a menu. */
#define MENU_NUMBERS_MAX 16
#define VALUE_CHARS_MAX 28

typedef struct {
    MlnCommonSetting *shared;
    MlnEditorUse use;
    char *value;
    gboolean mixed;
    int low, high;
    gboolean updating;
    GSimpleAction *pick;
} MlnEditorPrivate;

static guint edited_signal;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(MlnEditor, mln_editor, GTK_TYPE_BOX)

static void
mln_editor_finalize(GObject *object)
{
    MlnEditorPrivate *priv = mln_editor_get_instance_private(MLN_EDITOR(object));

    g_clear_pointer(&priv->shared, mln_common_setting_unref);
    g_clear_object(&priv->pick);
    g_free(priv->value);
    G_OBJECT_CLASS(mln_editor_parent_class)->finalize(object);
}

static void
mln_editor_class_init(MlnEditorClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_editor_finalize;
    edited_signal = g_signal_new("edited", MLN_TYPE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
mln_editor_init(MlnEditor *self)
{
    gtk_widget_set_valign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
    gtk_widget_set_hexpand(GTK_WIDGET(self), FALSE);
}

/* A slider writes every value that it passes, which suits only what is judged by eye or ear. */
static gboolean
suits_slider(const MlnCommonSetting *shared)
{
    const MlnTopic topic = shared->first->topic;

    return mln_common_setting_get_n_choices(shared) == 0 && shared->field.min < shared->field.max &&
           !(shared->flags & (MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_ACTION)) &&
           (topic == MLN_TOPIC_MAIN || topic == MLN_TOPIC_PICTURE || topic == MLN_TOPIC_COLOR ||
            topic == MLN_TOPIC_GEOMETRY || topic == MLN_TOPIC_SOUND);
}

static GType
choose_type(const MlnCommonSetting *shared, MlnEditorUse use)
{
    const MlnField *field = &shared->field;

    if (!shared->writable)
        return MLN_TYPE_LABEL_EDITOR;
    if (field->type == MLN_FIELD_LIST)
        return MLN_TYPE_LIST_EDITOR;
    if (field->type == MLN_FIELD_FLAGS)
        return MLN_TYPE_FLAGS_EDITOR;
    if (field->type == MLN_FIELD_DATE || field->type == MLN_FIELD_TIME ||
        field->type == MLN_FIELD_TEXT)
        return MLN_TYPE_ENTRY_EDITOR;
    if (field->type != MLN_FIELD_CHOICE) {
        if (suits_slider(shared))
            return MLN_TYPE_SLIDER_EDITOR;

        const int steps = (field->max - field->min) / mln_common_setting_get_step(shared);
        const gboolean all_named =
            field->number_names != NULL && (int)field->number_names->len > steps;

        return steps < MENU_NUMBERS_MAX || all_named ? MLN_TYPE_CHOICE_EDITOR
                                                     : MLN_TYPE_ENTRY_EDITOR;
    }
    if (field->number_names != NULL || mln_common_setting_get_n_choices(shared) != 2 ||
        !mln_common_setting_offers(shared, "on") || !mln_common_setting_offers(shared, "off"))
        return MLN_TYPE_CHOICE_EDITOR;
    /* A switch cannot be sent either way from "mixed" or "unknown". */
    return use == MLN_EDITOR_ONE && shared->readable && shared->first->topic != MLN_TOPIC_MAIN
               ? MLN_TYPE_SWITCH_EDITOR
               : MLN_TYPE_BUTTONS_EDITOR;
}

MlnEditor *
mln_editor_new(MlnCommonSetting *shared, MlnEditorUse use)
{
    MlnEditor *self = g_object_new(choose_type(shared, use), NULL);
    MlnEditorPrivate *priv = mln_editor_get_instance_private(self);

    priv->shared = mln_common_setting_ref(shared);
    priv->use = use;
    priv->updating = TRUE;
    MLN_EDITOR_GET_CLASS(self)->build(self, shared);
    mln_editor_update(self);
    return self;
}

void
mln_editor_update(MlnEditor *self)
{
    MlnEditorPrivate *priv = mln_editor_get_instance_private(self);

    priv->updating = TRUE;
    if (priv->pick != NULL)
        g_simple_action_set_state(priv->pick, g_variant_new_string(priv->value ? priv->value : ""));
    if (priv->value == NULL)
        gtk_widget_add_css_class(GTK_WIDGET(self), "no-value");
    else
        gtk_widget_remove_css_class(GTK_WIDGET(self), "no-value");
    MLN_EDITOR_GET_CLASS(self)->update(self);
    priv->updating = FALSE;
}

void
mln_editor_show(MlnEditor *self, const MlnSelectionValue *reading)
{
    MlnEditorPrivate *priv = mln_editor_get_instance_private(self);
    char *value = g_strdup(reading->value);

    g_free(priv->value);
    priv->value = value;
    priv->mixed = reading->mixed;
    priv->low = reading->low;
    priv->high = reading->high;
    mln_editor_update(self);
}

void
mln_editor_edit(MlnEditor *self, const char *value)
{
    const MlnEditorPrivate *priv = mln_editor_get_instance_private(self);

    if (!priv->updating)
        g_signal_emit(self, edited_signal, 0, value);
}

const MlnCommonSetting *
mln_editor_get_shared(MlnEditor *self)
{
    const MlnEditorPrivate *priv = mln_editor_get_instance_private(self);

    return priv->shared;
}

const char *
mln_editor_get_value(MlnEditor *self)
{
    const MlnEditorPrivate *priv = mln_editor_get_instance_private(self);

    return priv->value;
}

gboolean
mln_editor_get_spread(MlnEditor *self, int *low, int *high)
{
    const MlnEditorPrivate *priv = mln_editor_get_instance_private(self);

    *low = priv->low;
    *high = priv->high;
    return priv->mixed && priv->low < priv->high && mln_field_has_range(&priv->shared->field);
}

char *
mln_editor_dup_text(MlnEditor *self)
{
    const MlnEditorPrivate *priv = mln_editor_get_instance_private(self);
    int low, high;

    if (priv->value != NULL)
        return mln_common_setting_dup_value_label(priv->shared, priv->value);
    if (mln_editor_get_spread(self, &low, &high))
        return g_strdup_printf("%d–%d", low, high);
    if (priv->mixed)
        return g_strdup(_("Mixed"));
    return g_strdup(priv->use == MLN_EDITOR_DRAFT || !priv->shared->readable ? _("Choose")
                                                                             : _("Unknown"));
}

GStrv
mln_editor_dup_choices(MlnEditor *self)
{
    const MlnCommonSetting *shared = mln_editor_get_shared(self);
    g_autoptr(GStrvBuilder) values = g_strv_builder_new();

    for (guint i = 0; i < mln_common_setting_get_n_choices(shared); i++)
        g_strv_builder_add(values, mln_common_setting_get_choice(shared, i));
    return g_strv_builder_end(values);
}

static void
on_picked(MlnEditor *self, GVariant *value)
{
    mln_editor_edit(self, g_variant_get_string(value, NULL));
}

GMenuModel *
mln_editor_make_menu(MlnEditor *self, const char *const *values)
{
    MlnEditorPrivate *priv = mln_editor_get_instance_private(self);
    GMenu *menu = g_menu_new();

    if (priv->pick == NULL) {
        g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();

        priv->pick = g_simple_action_new_stateful(
            "pick", G_VARIANT_TYPE_STRING, g_variant_new_string(priv->value ? priv->value : ""));
        g_signal_connect_object(priv->pick, "activate", G_CALLBACK(on_picked), self,
                                G_CONNECT_SWAPPED);
        g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(priv->pick));
        gtk_widget_insert_action_group(GTK_WIDGET(self), "editor", G_ACTION_GROUP(actions));
    }
    for (; *values != NULL; values++) {
        g_autofree char *text = mln_common_setting_dup_value_label(priv->shared, *values);
        g_autofree char *label = mln_escape_mnemonics(text);
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);

        g_menu_item_set_action_and_target(item, "editor.pick", "s", *values);
        g_menu_append_item(menu, item);
    }
    return G_MENU_MODEL(menu);
}

GtkMenuButton *
mln_editor_add_menu_button(MlnEditor *self, GtkLabel **label)
{
    GtkMenuButton *button;

    *label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars",
                          VALUE_CHARS_MAX, "xalign", 0.0F, "hexpand", TRUE, NULL);
    button = g_object_new(GTK_TYPE_MENU_BUTTON, "child", *label, "always-show-arrow", TRUE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(button), "picker");
    mln_accessible_set_name(button, mln_editor_get_shared(self)->label);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(button));
    return button;
}

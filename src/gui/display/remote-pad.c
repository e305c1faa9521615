#include "gui/display/remote-pad.h"

#include "gui/common/accessible.h"
#include "gui/jobs/job-runner.h"

#define GAP 8
#define CLUSTER_GAP 18
#define OTHERS_PER_ROW 3

typedef struct {
    const char *name;
    int column, row;
    const char *icon; /* NULL shows the label */
} Key;

static const Key power_keys[] = {
    {"power", 0, 0, NULL}, {"power-on", 1, 0, NULL}, {"power-off", 2, 0, NULL}, {0}};
static const Key arrow_keys[] = {
    {"up", 1, 0, "go-up-symbolic"},      {"left", 0, 1, "go-previous-symbolic"}, {"ok", 1, 1, NULL},
    {"right", 2, 1, "go-next-symbolic"}, {"down", 1, 2, "go-down-symbolic"},     {0}};
static const Key menu_keys[] = {
    {"back", 0, 0, NULL}, {"home", 1, 0, NULL}, {"menu", 2, 0, NULL}, {"source", 3, 0, NULL}, {0}};
static const Key volume_keys[] = {{"volume-down", 0, 0, "audio-volume-low-symbolic"},
                                  {"mute", 1, 0, "audio-volume-muted-symbolic"},
                                  {"volume-up", 2, 0, "audio-volume-high-symbolic"},
                                  {0}};
static const Key digit_keys[] = {{"1", 0, 0, NULL},
                                 {"2", 1, 0, NULL},
                                 {"3", 2, 0, NULL},
                                 {"4", 0, 1, NULL},
                                 {"5", 1, 1, NULL},
                                 {"6", 2, 1, NULL},
                                 {"7", 0, 2, NULL},
                                 {"8", 1, 2, NULL},
                                 {"9", 2, 2, NULL},
                                 {"0", 1, 3, NULL},
                                 {0}};
static const Key color_keys[] = {
    {"red", 0, 0, NULL}, {"green", 1, 0, NULL}, {"yellow", 2, 0, NULL}, {"blue", 3, 0, NULL}, {0}};
static const Key media_keys[] = {{"rewind", 0, 0, "media-seek-backward-symbolic"},
                                 {"play", 1, 0, "media-playback-start-symbolic"},
                                 {"pause", 2, 0, "media-playback-pause-symbolic"},
                                 {"stop", 3, 0, "media-playback-stop-symbolic"},
                                 {"forward", 4, 0, "media-seek-forward-symbolic"},
                                 {0}};

struct _MlnRemotePad {
    AdwBin parent_instance;
    GtkFlowBox *sides;
    MlnSelection *selection;
    MlnCommonSetting *keys;
};

G_DEFINE_FINAL_TYPE(MlnRemotePad, mln_remote_pad, ADW_TYPE_BIN)

static void
press(GtkWidget *widget, const char *action, GVariant *key)
{
    MlnRemotePad *self = MLN_REMOTE_PAD(widget);
    g_autoptr(MlnValues) values =
        mln_values_new_with(self->keys->name, g_variant_get_string(key, NULL), NULL);

    mln_window_write_async(mln_window_of(self), mln_selection_get_displays(self->selection), values,
                           NULL, NULL);
}

static void
mln_remote_pad_finalize(GObject *object)
{
    MlnRemotePad *self = MLN_REMOTE_PAD(object);

    g_clear_object(&self->selection);
    g_clear_pointer(&self->keys, mln_common_setting_unref);
    G_OBJECT_CLASS(mln_remote_pad_parent_class)->finalize(object);
}

static void
mln_remote_pad_class_init(MlnRemotePadClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_remote_pad_finalize;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "remote.press", "s", press);
}

static void
mln_remote_pad_init(MlnRemotePad *self)
{
    /* Where the two sides do not fit next to each other, the second goes below. */
    self->sides = g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE,
                               "max-children-per-line", 2, "column-spacing", 2 * CLUSTER_GAP,
                               "row-spacing", CLUSTER_GAP, NULL);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->sides));
    gtk_widget_add_css_class(GTK_WIDGET(self), "remote");
}

static GtkWidget *
key_new(MlnRemotePad *self, const Key *key)
{
    g_autofree char *label = mln_common_setting_dup_value_label(self->keys, key->name);
    g_autofree char *style = g_strconcat("key-", key->name, NULL);
    GtkWidget *button = key->icon != NULL ? gtk_button_new_from_icon_name(key->icon)
                                          : gtk_button_new_with_label(label);

    if (key->icon != NULL) {
        gtk_widget_set_tooltip_text(button, label);
        mln_accessible_set_name(button, label);
    }
    gtk_widget_add_css_class(button, style);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", key->name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "remote.press");
    return button;
}

static GtkBox *
add_side(MlnRemotePad *self)
{
    GtkWidget *side = gtk_box_new(GTK_ORIENTATION_VERTICAL, CLUSTER_GAP);

    gtk_widget_set_valign(side, GTK_ALIGN_CENTER);
    gtk_flow_box_append(self->sides, side);
    gtk_widget_set_focusable(gtk_widget_get_parent(side), FALSE);
    return GTK_BOX(side);
}

/* Takes the keys that it places out of `rest`. A cluster with no key stays hidden. */
static GtkWidget *
add_cluster(MlnRemotePad *self, GtkBox *side, const Key *keys, GPtrArray *rest)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", GAP, "column-spacing", GAP,
                                   "column-homogeneous", TRUE, "visible", FALSE, NULL);
    guint index;

    for (const Key *key = keys; key->name != NULL; key++) {
        if (!g_ptr_array_find_with_equal_func(rest, key->name, g_str_equal, &index))
            continue;
        g_ptr_array_remove_index(rest, index);
        gtk_grid_attach(GTK_GRID(grid), key_new(self, key), key->column, key->row, 1, 1);
        gtk_widget_show(grid);
    }
    gtk_box_append(side, grid);
    return grid;
}

static void
add_others(MlnRemotePad *self, GtkBox *side, GPtrArray *rest)
{
    g_autofree Key *keys = g_new0(Key, rest->len + 1);

    for (int i = 0; i < (int)rest->len; i++)
        keys[i] = (Key){rest->pdata[i], i % OTHERS_PER_ROW, i / OTHERS_PER_ROW, NULL};
    add_cluster(self, side, keys, rest);
}

GtkWidget *
mln_remote_pad_new(MlnSelection *selection, MlnCommonSetting *keys)
{
    MlnRemotePad *self = g_object_new(MLN_TYPE_REMOTE_PAD, NULL);
    g_autoptr(GPtrArray) rest = g_ptr_array_new();
    GtkBox *left = add_side(self);
    GtkBox *right = add_side(self);
    GtkWidget *arrows;
    guint n_after_left;

    self->selection = g_object_ref(selection);
    self->keys = mln_common_setting_ref(keys);
    for (guint i = 0; i < mln_common_setting_get_n_choices(keys); i++)
        g_ptr_array_add(rest, (gpointer)mln_common_setting_get_choice(keys, i));

    add_cluster(self, left, power_keys, rest);
    arrows = add_cluster(self, left, arrow_keys, rest);
    gtk_widget_set_halign(arrows, GTK_ALIGN_CENTER);
    gtk_widget_set_direction(arrows, GTK_TEXT_DIR_LTR);
    gtk_widget_add_css_class(arrows, "arrows");
    add_cluster(self, left, menu_keys, rest);
    add_cluster(self, left, volume_keys, rest);
    n_after_left = rest->len;
    add_cluster(self, right, digit_keys, rest);
    add_cluster(self, right, color_keys, rest);
    add_cluster(self, right, media_keys, rest);
    add_others(self, right, rest);
    if (n_after_left == 0) {
        gtk_flow_box_remove(self->sides, GTK_WIDGET(right));
        gtk_flow_box_set_max_children_per_line(self->sides, 1);
        gtk_widget_set_halign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
    }
    return GTK_WIDGET(self);
}

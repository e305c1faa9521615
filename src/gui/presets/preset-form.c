#include "gui/presets/preset-form.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "gui/common/form-dialog.h"
#include "gui/jobs/job-runner.h"
#include "gui/sidebar/sidebar-item.h"
#include "jobs/backup/restorable.h"
#include "jobs/preset/preset-jobs.h"
#include "protocol/profile/catalog.h"
#include "site/name.h"
#include "site/wall-held.h"

#define TARGET_KEY "mln-preset-target"
#define PART_COLUMNS 2
#define NO_TOPIC MLN_TOPIC_INFORMATION

/* A tick box stands for some named settings, or for all others of a topic. */
static const struct {
    const char *label;
    const char *names[3];
    MlnTopic topic;
    gboolean usual;
} parts[] = {
    {N_("Power"), {"power"}, NO_TOPIC, TRUE},
    {N_("Source"), {"source"}, NO_TOPIC, TRUE},
    {N_("Brightness and backlight"), {"brightness", "backlight"}, NO_TOPIC, TRUE},
    {N_("Volume and mute"), {"volume", "mute"}, NO_TOPIC, TRUE},
    {N_("Contrast and picture"), {"contrast"}, MLN_TOPIC_PICTURE, FALSE},
    {N_("Other sound settings"), {NULL}, MLN_TOPIC_SOUND, FALSE},
    {N_("Color"), {NULL}, MLN_TOPIC_COLOR, FALSE},
    {N_("Picture in picture"), {NULL}, MLN_TOPIC_PIP, FALSE},
    {N_("Tiling"), {NULL}, MLN_TOPIC_TILING, FALSE},
    {N_("Locks"), {NULL}, MLN_TOPIC_LOCKS, FALSE},
};

typedef struct {
    char *preset; /* NULL until it is named */
    MlnScope scope;
    char *name;   /* of the group or wall */
    char *layout; /* the wall's that was picked, or NULL */
} Target;

struct _MlnPresetForm {
    GtkBox parent_instance;
    GtkEditable *name;
    AdwComboRow *target, *layout;
    GtkStringList *target_names;
    GtkGrid *parts;
    GtkCheckButton *checks[G_N_ELEMENTS(parts)];
    MlnSite *site;
    GPtrArray *targets; /* Target, as in the row */
};

G_DEFINE_FINAL_TYPE(MlnPresetForm, mln_preset_form, GTK_TYPE_BOX)

static Target *
new_target(const char *preset, MlnScope scope, const char *name)
{
    const Target target = {g_strdup(preset), scope, g_strdup(name), NULL};

    return g_memdup2(&target, sizeof target);
}

static void
free_target(gpointer data)
{
    Target *target = data;

    g_free(target->preset);
    g_free(target->name);
    g_free(target->layout);
    g_free(target);
}

/* `job` has read the displays, or is NULL where there is just a layout to keep. */
static gboolean
store(MlnWindow *window, MlnJob *job, const Target *target, GError **error)
{
    MlnSite *site = mln_window_get_site(window);
    MlnWall *wall =
        target->layout != NULL ? mln_site_require_wall(site, target->name, error) : NULL;
    const MlnWallLayout *layout =
        wall != NULL ? mln_wall_require_layout(wall, target->layout, error) : NULL;
    g_autofree char *text = g_strdup_printf(_("Preset “%s” saved"), target->preset);

    if (target->layout != NULL && layout == NULL)
        return FALSE;

    MlnPreset *preset = job != NULL ? mln_capture_job_store(job, site, target->preset,
                                                            target->scope, target->name, error)
                                    : mln_site_add_preset(site, target->preset, error);

    if (preset == NULL)
        return FALSE;
    if (layout != NULL)
        mln_preset_give_layout(preset, site, wall, layout);
    mln_window_toast(window, text);
    return TRUE;
}

static void
on_captured(MlnWindow *window, MlnJob *job)
{
    g_autoptr(GError) error = NULL;

    if (!store(window, job, g_object_get_data(G_OBJECT(job), TARGET_KEY), &error))
        mln_window_toast_error(window, NULL, error);
}

static void
run_capture(MlnWindow *window, MlnJob *job, const Target *target)
{
    Target *copy = new_target(target->preset, target->scope, target->name);

    copy->layout = g_strdup(target->layout);
    g_object_set_data_full(G_OBJECT(job), TARGET_KEY, copy, free_target);
    g_signal_connect_swapped(job, "completed", G_CALLBACK(on_captured), window);
    mln_window_run_job(window, job);
}

void
mln_preset_run_capture(MlnWindow *window, MlnJob *job, const char *name, MlnScope scope,
                       const char *target)
{
    run_capture(window, job, &(Target){(char *)name, scope, (char *)target, NULL});
}

static gboolean
is_included(const MlnPresetForm *self, const MlnSetting *setting)
{
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (g_strv_contains(parts[i].names, setting->name))
            return gtk_check_button_get_active(self->checks[i]);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (parts[i].topic == setting->topic && parts[i].topic != NO_TOPIC)
            return gtk_check_button_get_active(self->checks[i]);
    }
    return FALSE;
}

static GStrv
dup_names(const MlnPresetForm *self, const GPtrArray *displays)
{
    g_autoptr(MlnSelection) selection = mln_selection_new(displays);
    const GPtrArray *known = mln_selection_get_profiles(selection);
    /* Displays that are yet to be detected may be of any family. */
    const GPtrArray *profiles = known->len > 0 ? known : mln_catalog_get_all();
    g_autoptr(MlnValues) names = mln_values_new();

    for (guint i = 0; i < profiles->len; i++) {
        const GPtrArray *settings = ((const MlnProfile *)profiles->pdata[i])->settings;

        for (guint k = 0; k < settings->len; k++) {
            const MlnSetting *setting = settings->pdata[k];

            if (mln_setting_is_restorable(setting) &&
                (setting->traits & MLN_TRAIT_TRANSIENT) == 0 && is_included(self, setting))
                mln_values_set(names, setting->name, "");
        }
    }
    return mln_values_dup_names(names);
}

static GPtrArray *
select_displays(const Target *target, MlnWindow *window, GError **error)
{
    MlnSite *site = mln_window_get_site(window);

    if (target->scope == MLN_SCOPE_GROUP)
        return mln_site_select_group(site, target->name, error);
    if (target->scope == MLN_SCOPE_WALL)
        return mln_site_select_wall(site, target->name, error);
    return target->scope == MLN_SCOPE_ALL
               ? mln_site_select_all(site)
               : mln_sidebar_items_dup_displays(mln_window_get_selected_items(window), site);
}

static gboolean
submit(GtkWidget *form, MlnWindow *window, GError **error)
{
    const MlnPresetForm *self = MLN_PRESET_FORM(form);
    const Target *target = self->targets->pdata[adw_combo_row_get_selected(self->target)];
    MlnSite *site = mln_window_get_site(window);
    g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(self->name)));
    g_autoptr(GPtrArray) displays =
        mln_name_check(name, error) ? select_displays(target, window, error) : NULL;

    if (displays == NULL)
        return FALSE;
    if (mln_site_find_preset(site, name) != NULL)
        return mln_set_invalid_error(
            error,
            _("There is a preset “%s” already. Choose another name, or update that "
              "one from the presets’ menu."),
            name);

    g_auto(GStrv) names = dup_names(self, displays);
    GtkStringObject *picked = adw_combo_row_get_selected_item(self->layout);
    const Target named = {name, target->scope, target->name,
                          picked != NULL && adw_combo_row_get_selected(self->layout) > 0
                              ? (char *)gtk_string_object_get_string(picked)
                              : NULL};

    if (names[0] == NULL && named.layout != NULL)
        return store(window, NULL, &named, error);
    if (names[0] == NULL)
        return mln_set_invalid_error(error, _("Tick at least one thing that these displays have."));

    g_autoptr(MlnJob) job =
        mln_capture_job_new(site, NULL, displays, (const char *const *)names, error);

    if (job != NULL)
        run_capture(window, job, &named);
    return job != NULL;
}

/* For a wall that has layouts, starting at the one that its displays hold. */
static void
offer_layouts(MlnPresetForm *self)
{
    const guint picked = adw_combo_row_get_selected(self->target);
    const Target *target = picked < self->targets->len ? self->targets->pdata[picked] : NULL;
    MlnWall *wall = target != NULL && target->scope == MLN_SCOPE_WALL
                        ? mln_site_find_wall(self->site, target->name)
                        : NULL;
    const guint count = wall != NULL ? mln_wall_get_n_layouts(wall) : 0;
    const MlnWallLayout *held = wall != NULL ? mln_wall_find_held_layout(wall) : NULL;
    g_autoptr(GtkStringList) names =
        gtk_string_list_new((const char *const[]){_("Unchanged"), NULL});
    guint place = 0;

    for (guint i = 0; i < count; i++) {
        gtk_string_list_append(names, mln_wall_get_layout(wall, i)->name);
        if (mln_wall_get_layout(wall, i) == held)
            place = i + 1;
    }
    adw_combo_row_set_model(self->layout, G_LIST_MODEL(names));
    adw_combo_row_set_selected(self->layout, place);
    gtk_widget_set_visible(GTK_WIDGET(self->layout), count > 0);
}

/* Takes the label. */
static void
offer(MlnPresetForm *self, MlnScope scope, const char *name, char *label, gboolean chosen)
{
    g_ptr_array_add(self->targets, new_target(NULL, scope, name));
    gtk_string_list_take(self->target_names, label);
    if (chosen)
        adw_combo_row_set_selected(self->target, self->targets->len - 1);
}

static char *
describe_selection(const GPtrArray *displays)
{
    return displays->len == 1
               ? mln_displays_dup_names(displays)
               : g_strdup_printf(ngettext("%u Display", "%u Displays", displays->len),
                                 displays->len);
}

static void
offer_targets(MlnPresetForm *self, MlnWindow *window)
{
    MlnSite *site = mln_window_get_site(window);
    GListModel *walls = mln_site_get_walls(site);
    g_auto(GStrv) groups = mln_site_dup_groups(site);
    const GPtrArray *selected = mln_selection_get_displays(mln_window_get_selection(window));
    gpointer item = mln_window_get_selected_item(window);
    const char *group = mln_sidebar_item_is_node(item, MLN_SIDEBAR_NODE_GROUP)
                            ? mln_sidebar_item_get_title(item)
                            : NULL;

    if (selected->len > 0 && group == NULL && (item == NULL || !MLN_IS_WALL(item)))
        offer(self, MLN_SCOPE_DISPLAY, NULL, describe_selection(selected), TRUE);
    offer(self, MLN_SCOPE_ALL, NULL, g_strdup(_("All displays")), FALSE);
    for (guint i = 0; i < g_list_model_get_n_items(walls); i++) {
        g_autoptr(MlnWall) wall = g_list_model_get_item(walls, i);
        const char *name = mln_wall_get_name(wall);

        offer(self, MLN_SCOPE_WALL, name, g_strdup_printf(_("Wall: %s"), name), wall == item);
    }
    for (char **name = groups; *name != NULL; name++)
        offer(self, MLN_SCOPE_GROUP, *name, g_strdup_printf(_("Group: %s"), *name),
              selected->len > 0 && g_strcmp0(group, *name) == 0);
}

static void
mln_preset_form_finalize(GObject *object)
{
    g_ptr_array_unref(MLN_PRESET_FORM(object)->targets);
    g_object_unref(MLN_PRESET_FORM(object)->site);
    G_OBJECT_CLASS(mln_preset_form_parent_class)->finalize(object);
}

static void
mln_preset_form_class_init(MlnPresetFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_preset_form_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "presets/preset-form.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnPresetForm, name);
    gtk_widget_class_bind_template_child(widget_class, MlnPresetForm, target);
    gtk_widget_class_bind_template_child(widget_class, MlnPresetForm, target_names);
    gtk_widget_class_bind_template_child(widget_class, MlnPresetForm, parts);
    gtk_widget_class_bind_template_child(widget_class, MlnPresetForm, layout);
}

static void
mln_preset_form_init(MlnPresetForm *self)
{
    self->targets = g_ptr_array_new_with_free_func(free_target);
    gtk_widget_init_template(GTK_WIDGET(self));
    for (int i = 0; i < (int)G_N_ELEMENTS(parts); i++) {
        self->checks[i] = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _(parts[i].label), "active",
                                       parts[i].usual, NULL);
        gtk_grid_attach(self->parts, GTK_WIDGET(self->checks[i]), i % PART_COLUMNS,
                        i / PART_COLUMNS, 1, 1);
    }
}

void
mln_preset_form_present(MlnWindow *window)
{
    MlnPresetForm *self = g_object_new(MLN_TYPE_PRESET_FORM, NULL);

    self->site = g_object_ref(mln_window_get_site(window));
    offer_targets(self, window);
    offer_layouts(self);
    g_signal_connect_object(self->target, "notify::selected", G_CALLBACK(offer_layouts), self,
                            G_CONNECT_SWAPPED);
    mln_form_dialog_present(window, _("New Preset"), _("_Save"), GTK_WIDGET(self), submit);
}

#include "gui/wall/zones/zone-row.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/selection.h"
#include "gui/wall/dropdowns.h"
#include "site/display/common-setting.h"
#include "site/wall-plan.h"

struct _MlnZoneRow {
    GtkBox parent_instance;
    GtkLabel *title, *facts;
    GtkDropDown *source;
    GtkActionable *picture, *remove;

    guint index;
    GStrv sources; /* as in the drop-down, where "" is none; NULL while that is being filled */
};

G_DEFINE_FINAL_TYPE(MlnZoneRow, mln_zone_row, GTK_TYPE_BOX)

static guint picked_signal;

static void
on_source_picked(MlnZoneRow *self)
{
    const guint picked = gtk_drop_down_get_selected(self->source);

    if (self->sources != NULL && picked < g_strv_length(self->sources))
        g_signal_emit(self, picked_signal, 0, self->index,
                      picked > 0 ? self->sources[picked] : NULL);
}

/* Each source that all of the zone's displays have, to its label. The zone's own is among them,
 * whatever the file says, and `place` gets its index. */
static MlnValues *
list_sources(MlnWall *wall, const MlnZone *zone, guint *place)
{
    g_autoptr(GPtrArray) displays = mln_wall_dup_zone_displays(wall, zone);
    g_autoptr(MlnSelection) selection = mln_selection_new(displays);
    g_autoptr(GPtrArray) settings = mln_common_settings_new(mln_selection_get_profiles(selection));
    const MlnCommonSetting *source = mln_common_setting_find(settings, "source");
    g_autofree char *own = mln_wall_dup_source_label(wall, zone);
    MlnValues *labels = mln_values_new_with("", _("Source unchanged"), NULL);

    *place = 0;
    for (guint i = 0; source != NULL && i < mln_common_setting_get_n_choices(source); i++) {
        const char *choice = mln_common_setting_get_choice(source, i);
        g_autofree char *label = mln_common_setting_dup_value_label(source, choice);

        mln_values_set(labels, choice, label);
        if (g_strcmp0(label, own) == 0 || g_strcmp0(choice, zone->source) == 0)
            *place = mln_values_get_size(labels) - 1;
    }
    if (own != NULL && *place == 0) {
        *place = mln_values_get_size(labels);
        mln_values_set(labels, zone->source, own);
    }
    return labels;
}

static void
show_source(MlnZoneRow *self, MlnWall *wall, const MlnZone *zone)
{
    guint place = 0;
    g_autoptr(MlnValues) labels = list_sources(wall, zone, &place);
    g_autofree const char **texts = g_new0(const char *, mln_values_get_size(labels) + 1);

    for (guint i = 0; i < mln_values_get_size(labels); i++)
        texts[i] = mln_values_get_at(labels, i);
    g_clear_pointer(&self->sources, g_strfreev);
    mln_drop_down_show(self->source, texts, place);
    self->sources = mln_values_dup_names(labels);
}

static void
aim_button(GtkActionable *button, const char *name, const char *action, guint index)
{
    mln_accessible_set_name(button, name);
    gtk_widget_set_tooltip_text(GTK_WIDGET(button), name);
    gtk_actionable_set_action_target(button, "u", index);
    gtk_actionable_set_action_name(button, action);
}

void
mln_zone_row_show(MlnZoneRow *self, MlnWall *wall, const MlnWallLayout *layout, guint index)
{
    const MlnZone *zone = mln_wall_layout_get_zone(layout, index);
    g_autofree char *title = g_strdup_printf(_("Zone %u"), index + 1);
    g_autofree char *source = g_strdup_printf(_("Source of zone %u"), index + 1);
    g_autofree char *picture = g_strdup_printf(_("Test Picture for Zone %u"), index + 1);
    g_autofree char *remove = g_strdup_printf(_("Remove Zone %u"), index + 1);
    g_autofree char *place = mln_zone_describe(zone);
    g_auto(GStrv) sums = mln_wall_describe_size_bytes(wall, zone);
    g_autofree char *sum = g_strjoinv("\n", sums);
    g_autofree char *facts = g_strjoin("\n", place, sums[0] != NULL ? sum : NULL, NULL);

    self->index = index;
    gtk_label_set_label(self->title, title);
    gtk_label_set_label(self->facts, facts);
    mln_accessible_set_name(self->source, source);
    aim_button(self->picture, picture, "zones.test-picture", index);
    aim_button(self->remove, remove, "zones.remove-zone", index);
    gtk_widget_set_visible(
        GTK_WIDGET(self->picture),
        mln_zone_fits(zone, mln_wall_get_columns(wall), mln_wall_get_rows(wall)));
    show_source(self, wall, zone);
}

static void
mln_zone_row_finalize(GObject *object)
{
    g_strfreev(MLN_ZONE_ROW(object)->sources);
    G_OBJECT_CLASS(mln_zone_row_parent_class)->finalize(object);
}

static void
mln_zone_row_class_init(MlnZoneRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_zone_row_finalize;
    picked_signal = g_signal_new("source-picked", MLN_TYPE_ZONE_ROW, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_STRING);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "wall/zones/zone-row.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnZoneRow, title);
    gtk_widget_class_bind_template_child(widget_class, MlnZoneRow, facts);
    gtk_widget_class_bind_template_child(widget_class, MlnZoneRow, source);
    gtk_widget_class_bind_template_child(widget_class, MlnZoneRow, picture);
    gtk_widget_class_bind_template_child(widget_class, MlnZoneRow, remove);
    gtk_widget_class_bind_template_callback(widget_class, on_source_picked);
}

static void
mln_zone_row_init(MlnZoneRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    mln_drop_down_ellipsize(self->source);
}

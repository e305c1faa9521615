#include "gui/display/schedule-row.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/display/setting-row.h"

static const struct {
    const char *name;
    const char *title;
} parts[] = {
    {"days", N_("Days")},
    {"on", N_("Switch on at")},
    {"off", N_("Switch off at")},
    {"weekly", N_("Repeat every week")},
    {"source", N_("Source")},
    {"tag", N_("Playlist or URL")},
    {"brightness", N_("Brightness")},
};

struct _MlnScheduleRow {
    GtkBox parent_instance;
    MlnSelection *selection;
    guint page;
    MlnCommonSetting *settings[G_N_ELEMENTS(parts)];
    MlnSettingRow *summary;
    GtkWidget *details; /* NULL until it is first unfolded */
};

G_DEFINE_FINAL_TYPE(MlnScheduleRow, mln_schedule_row, GTK_TYPE_BOX)

static void
update_summary(MlnScheduleRow *self)
{
    MlnPowerSchedule schedule;
    g_autofree char *text = NULL;

    mln_power_schedule_read(&schedule, self->selection, self->page);
    text = mln_power_schedule_describe(&schedule);
    mln_setting_row_set_subtitle(self->summary, text);
}

static void
build_details(MlnScheduleRow *self)
{
    self->details = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_widget_add_css_class(self->details, "details");
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        GtkWidget *row;

        if (self->settings[i] == NULL)
            continue;
        row = mln_setting_row_new(self->selection, self->settings[i]);
        mln_setting_row_set_title(MLN_SETTING_ROW(row), _(parts[i].title));
        gtk_box_append(GTK_BOX(self->details), row);
    }
    gtk_box_append(GTK_BOX(self), self->details);
}

static void
on_toggled(MlnScheduleRow *self, GtkToggleButton *button)
{
    if (self->details == NULL)
        build_details(self);
    gtk_widget_set_visible(self->details, gtk_toggle_button_get_active(button));
}

static void
mln_schedule_row_finalize(GObject *object)
{
    MlnScheduleRow *self = MLN_SCHEDULE_ROW(object);

    g_clear_object(&self->selection);
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        g_clear_pointer(&self->settings[i], mln_common_setting_unref);
    G_OBJECT_CLASS(mln_schedule_row_parent_class)->finalize(object);
}

static void
mln_schedule_row_class_init(MlnScheduleRowClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_schedule_row_finalize;
}

static void
mln_schedule_row_init(MlnScheduleRow *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "schedule");
}

static MlnCommonSetting *
take_part(MlnScheduleRow *self, GPtrArray *settings, const char *part)
{
    g_autofree char *name = mln_power_schedule_dup_name(self->page, part);
    g_autofree char *signal = g_strconcat("value-changed::", name, NULL);
    MlnCommonSetting *shared = mln_common_setting_find(settings, name);

    if (shared == NULL)
        return NULL;
    mln_common_setting_ref(shared);
    g_ptr_array_remove(settings, shared);
    g_signal_connect_object(self->selection, signal, G_CALLBACK(update_summary), self,
                            G_CONNECT_SWAPPED);
    return shared;
}

GtkWidget *
mln_schedule_row_new(MlnSelection *selection, GPtrArray *settings, guint page)
{
    MlnScheduleRow *self = g_object_new(MLN_TYPE_SCHEDULE_ROW, NULL);
    g_autofree char *name = g_strdup_printf(_("Edit Schedule %u"), page);
    GtkWidget *unfold =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "icon-name", "document-edit-symbolic", "has-frame",
                     FALSE, "valign", GTK_ALIGN_CENTER, "tooltip-text", name, NULL);
    MlnCommonSetting *enabled;

    self->selection = g_object_ref(selection);
    self->page = page;
    enabled = take_part(self, settings, "enabled");
    self->summary = MLN_SETTING_ROW(mln_setting_row_new(selection, enabled));
    mln_common_setting_unref(enabled);
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        self->settings[i] = take_part(self, settings, parts[i].name);

    mln_accessible_set_name(unfold, name);
    g_signal_connect_swapped(unfold, "toggled", G_CALLBACK(on_toggled), self);
    mln_setting_row_add_button(self->summary, unfold);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->summary));
    update_summary(self);
    return GTK_WIDGET(self);
}

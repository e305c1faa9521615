#include "gui/display/setting-group-row.h"

#include <glib/gi18n.h>

#include "gui/jobs/job-runner.h"

struct _MlnSettingGroupRow {
    GtkBox parent_instance;
    GtkWidget *rows, *note;
    MlnSelection *selection;
};

G_DEFINE_FINAL_TYPE(MlnSettingGroupRow, mln_setting_group_row, GTK_TYPE_BOX)

static void
show_note(MlnSettingGroupRow *self, const char *problem)
{
    const char *styles[] = {"caption", problem != NULL ? "error" : "dim-label", NULL};

    gtk_label_set_label(GTK_LABEL(self->note),
                        problem != NULL ? problem
                                        : _("These are sent together, so give each a value."));
    gtk_widget_set_css_classes(self->note, styles);
}

static void
on_written(GObject *window, GAsyncResult *result, gpointer data)
{
    g_autoptr(MlnSettingGroupRow) self = data;
    g_autoptr(GError) error = NULL;

    show_note(self, mln_window_run_job_finish(MLN_WINDOW(window), result, &error) ? NULL
                                                                                  : error->message);
}

static void
on_send_clicked(MlnSettingGroupRow *self)
{
    g_autoptr(MlnValues) values = mln_values_new();

    for (GtkWidget *row = gtk_widget_get_first_child(self->rows); row != NULL;
         row = gtk_widget_get_next_sibling(row)) {
        if (!mln_setting_row_collect(MLN_SETTING_ROW(row), values)) {
            show_note(self, _("Give each of these a value first."));
            gtk_widget_child_focus(row, GTK_DIR_TAB_FORWARD);
            return;
        }
    }
    mln_window_write_async(mln_window_of(self), mln_selection_get_displays(self->selection), values,
                           on_written, g_object_ref(self));
}

static void
mln_setting_group_row_finalize(GObject *object)
{
    g_clear_object(&MLN_SETTING_GROUP_ROW(object)->selection);
    G_OBJECT_CLASS(mln_setting_group_row_parent_class)->finalize(object);
}

static void
mln_setting_group_row_class_init(MlnSettingGroupRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_setting_group_row_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                MLN_UI "display/setting-group-row.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnSettingGroupRow, rows);
    gtk_widget_class_bind_template_child(widget_class, MlnSettingGroupRow, note);
    gtk_widget_class_bind_template_callback(widget_class, on_send_clicked);
}

static void
mln_setting_group_row_init(MlnSettingGroupRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    show_note(self, NULL);
}

GtkWidget *
mln_setting_group_row_new(MlnSelection *selection, const GPtrArray *settings,
                          const MlnCommand *block)
{
    MlnSettingGroupRow *self = g_object_new(MLN_TYPE_SETTING_GROUP_ROW, NULL);

    self->selection = g_object_ref(selection);
    for (guint i = 0; i < settings->len; i++) {
        MlnCommonSetting *shared = settings->pdata[i];

        if (shared->block == block)
            gtk_box_append(GTK_BOX(self->rows), mln_setting_row_new(selection, shared));
    }
    return GTK_WIDGET(self);
}

#include "gui/jobs/job-item-row.h"

#include <glib/gi18n.h>

#include "protocol/field.h"

/* A backup reads hundreds of values, which would bury the result. */
#define VALUES_LISTED_MAX 6
#define NAMES_LISTED_MAX 50

struct _MlnJobItemRow {
    GtkBox parent_instance;
    GtkImage *icon;
    GtkLabel *name, *result;
    MlnJobItem *item;
};

G_DEFINE_FINAL_TYPE(MlnJobItemRow, mln_job_item_row, GTK_TYPE_BOX)

static void
append_values(GString *text, MlnDisplay *display, const MlnValues *values)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(display, mln_values_get_name_at(values, i));
        g_autofree char *label = NULL;
        g_autofree char *value = NULL;

        if (setting == NULL || setting->action)
            continue;
        label = mln_field_dup_label(setting->field);
        value = mln_field_dup_value_label(setting->field, mln_values_get_at(values, i));
        g_string_append(text, " · ");
        g_string_append_printf(text, _("%s: %s"), label, value);
    }
}

static char *
dup_success(MlnJobItem *item)
{
    const MlnDisplayResult *answer = mln_job_item_get_result(item);
    guint n_skipped = mln_values_get_size(answer->skipped);
    GString *text =
        g_string_new(answer->proof == MLN_CONFIRMATION_SENT ? _("Sent, not confirmed") : _("Done"));

    if (mln_values_get_size(answer->values) <= VALUES_LISTED_MAX)
        append_values(text, mln_job_item_get_display(item), answer->values);
    if (n_skipped > VALUES_LISTED_MAX) {
        g_string_append_c(text, '\n');
        g_string_append_printf(
            text, ngettext("%u setting was left out.", "%u settings were left out.", n_skipped),
            n_skipped);
        n_skipped = 0;
    }
    for (guint i = 0; i < n_skipped; i++) {
        g_autofree char *label =
            mln_vocabulary_dup_label(mln_values_get_name_at(answer->skipped, i));

        g_string_append_c(text, '\n');
        /* Translators: a setting, and why it was left out. */
        g_string_append_printf(text, _("Left out: %s. %s"), label,
                               mln_values_get_at(answer->skipped, i));
    }
    return g_string_free(text, FALSE);
}

static void
show(MlnJobItemRow *self, const char *icon, const char *style, const char *result)
{
    const char *styles[] = {style, NULL};

    gtk_image_set_from_icon_name(self->icon, icon);
    gtk_widget_set_css_classes(GTK_WIDGET(self->icon), styles);
    gtk_label_set_label(self->result, result);
}

static void
update(MlnJobItemRow *self)
{
    const char *wait = mln_display_get_wait(mln_job_item_get_display(self->item));
    g_autofree char *success = NULL;

    gtk_label_set_label(self->name, mln_display_get_name(mln_job_item_get_display(self->item)));
    switch (mln_job_item_get_state(self->item)) {
    case MLN_JOB_ITEM_WAITING:
        show(self, "content-loading-symbolic", "dim-label", _("Waiting"));
        break;
    case MLN_JOB_ITEM_RUNNING:
        show(self, "emblem-synchronizing-symbolic", "accent", wait != NULL ? wait : _("Under way"));
        break;
    case MLN_JOB_ITEM_DONE:
        success = dup_success(self->item);
        show(self, "object-select-symbolic", "success", success);
        break;
    case MLN_JOB_ITEM_FAILED:
        show(self, "dialog-error-symbolic", "error",
             mln_job_item_get_result(self->item)->error->message);
        break;
    }
}

void
mln_job_item_row_set_item(MlnJobItemRow *self, MlnJobItem *item)
{
    if (self->item != NULL) {
        g_signal_handlers_disconnect_by_data(self->item, self);
        g_signal_handlers_disconnect_by_data(mln_job_item_get_display(self->item), self);
    }
    g_set_object(&self->item, item);
    if (item == NULL)
        return;
    g_signal_connect_swapped(item, "notify::state", G_CALLBACK(update), self);
    g_signal_connect_swapped(mln_job_item_get_display(item), "notify::state", G_CALLBACK(update),
                             self);
    update(self);
}

void
mln_job_item_row_set_failure(MlnJobItemRow *self, const MlnFailure *failure)
{
    g_autofree char *names = mln_failure_dup_names(failure, NAMES_LISTED_MAX);

    mln_job_item_row_set_item(self, NULL);
    gtk_label_set_label(self->name, names);
    show(self, "dialog-error-symbolic", "error", failure->message);
}

static void
mln_job_item_row_dispose(GObject *object)
{
    mln_job_item_row_set_item(MLN_JOB_ITEM_ROW(object), NULL);
    G_OBJECT_CLASS(mln_job_item_row_parent_class)->dispose(object);
}

static void
mln_job_item_row_class_init(MlnJobItemRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_job_item_row_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "jobs/job-item-row.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnJobItemRow, icon);
    gtk_widget_class_bind_template_child(widget_class, MlnJobItemRow, name);
    gtk_widget_class_bind_template_child(widget_class, MlnJobItemRow, result);
}

static void
mln_job_item_row_init(MlnJobItemRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

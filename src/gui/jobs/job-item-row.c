#include "gui/jobs/job-item-row.h"

#include <glib/gi18n.h>

#include "protocol/field.h"

/* A backup reads hundreds of values, which would bury the result. */
#define VALUES_LISTED_MAX 6

struct _MlnOutcomeRow {
    GtkBox parent_instance;
    GtkImage *icon;
    GtkLabel *name, *result;
    MlnOutcome *outcome;
};

G_DEFINE_FINAL_TYPE(MlnOutcomeRow, mln_outcome_row, GTK_TYPE_BOX)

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
dup_success(MlnOutcome *outcome)
{
    const MlnAnswer *answer = mln_outcome_get_answer(outcome);
    guint n_skipped = mln_values_get_size(answer->skipped);
    GString *text =
        g_string_new(answer->proof == MLN_PROOF_SENT ? _("Sent, not confirmed") : _("Done"));

    if (mln_values_get_size(answer->values) <= VALUES_LISTED_MAX)
        append_values(text, mln_outcome_get_display(outcome), answer->values);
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
show(MlnOutcomeRow *self, const char *icon, const char *style, const char *result)
{
    const char *styles[] = {style, NULL};

    gtk_image_set_from_icon_name(self->icon, icon);
    gtk_widget_set_css_classes(GTK_WIDGET(self->icon), styles);
    gtk_label_set_label(self->result, result);
}

static void
update(MlnOutcomeRow *self)
{
    g_autofree char *success = NULL;

    gtk_label_set_label(self->name, mln_display_get_name(mln_outcome_get_display(self->outcome)));
    switch (mln_outcome_get_state(self->outcome)) {
    case MLN_OUTCOME_WAITING:
        show(self, "content-loading-symbolic", "dim-label", _("Waiting"));
        break;
    case MLN_OUTCOME_RUNNING:
        show(self, "emblem-synchronizing-symbolic", "accent", _("Under way"));
        break;
    case MLN_OUTCOME_DONE:
        success = dup_success(self->outcome);
        show(self, "object-select-symbolic", "success", success);
        break;
    case MLN_OUTCOME_FAILED:
        show(self, "dialog-error-symbolic", "error",
             mln_outcome_get_answer(self->outcome)->error->message);
        break;
    }
}

void
mln_outcome_row_set_outcome(MlnOutcomeRow *self, MlnOutcome *outcome)
{
    if (self->outcome != NULL)
        g_signal_handlers_disconnect_by_data(self->outcome, self);
    g_set_object(&self->outcome, outcome);
    if (outcome == NULL)
        return;
    g_signal_connect_swapped(outcome, "notify::state", G_CALLBACK(update), self);
    update(self);
}

static void
mln_outcome_row_dispose(GObject *object)
{
    mln_outcome_row_set_outcome(MLN_OUTCOME_ROW(object), NULL);
    G_OBJECT_CLASS(mln_outcome_row_parent_class)->dispose(object);
}

static void
mln_outcome_row_class_init(MlnOutcomeRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_outcome_row_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "jobs/job-item-row.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnOutcomeRow, icon);
    gtk_widget_class_bind_template_child(widget_class, MlnOutcomeRow, name);
    gtk_widget_class_bind_template_child(widget_class, MlnOutcomeRow, result);
}

static void
mln_outcome_row_init(MlnOutcomeRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

#include "gui/display/setting-row.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/display/editors/editor-types.h"
#include "gui/jobs/job-runner.h"

/* Each write to several displays is a job, so a dragged slider starts them no faster than this. */
#define BULK_INTERVAL_MS 120

struct _MlnSettingRow {
    GtkBox parent_instance;
    GtkBox *line;
    GtkWidget *heading, *differs, *run, *status;
    GtkLabel *title, *subtitle, *explanation, *problem;

    MlnSelection *selection;
    MlnCommonSetting *shared;
    MlnEditor *editor; /* NULL for an action that takes no value */
    char *edited;      /* the user's latest value, shown while it is on its way or a draft */
    gboolean unsent;   /* it waits for the interval to end */
    guint interval_id;
    guint n_writes;
    char *error;   /* a failure that the displays' own record does not have */
    gboolean done; /* an action has succeeded */
};

G_DEFINE_FINAL_TYPE(MlnSettingRow, mln_setting_row, GTK_TYPE_BOX)

static const struct {
    const char *icon;
    const char *style;
    const char *label;
} looks[] = {
    [MLN_VALUE_UNKNOWN] = {"dialog-question-symbolic", NULL, N_("Not known")},
    [MLN_VALUE_CONFIRMED] = {"object-select-symbolic", "success", N_("Confirmed")},
    [MLN_VALUE_PENDING] = {"content-loading-symbolic", "accent", N_("Pending")},
    [MLN_VALUE_FAILED] = {"dialog-error-symbolic", "error", N_("Failed")},
    [MLN_VALUE_REFUSED] = {"action-unavailable-symbolic", NULL, N_("Not available now")},
    [MLN_VALUE_SENT] = {"mail-send-symbolic", NULL, N_("Sent, but it cannot be read back")},
};

static gboolean
is_draft(const MlnSettingRow *self)
{
    return self->shared->first->action || self->shared->block != NULL;
}

static char *
dup_reason(MlnSettingRow *self, const MlnSelectionValue *reading)
{
    const char *problem = NULL;

    if (self->error != NULL)
        return g_strdup(self->error);
    if (reading->status == MLN_VALUE_FAILED || reading->status == MLN_VALUE_REFUSED)
        problem = mln_display_get_value_problem(reading->example, self->shared->name);
    if (problem == NULL || mln_selection_get_size(self->selection) == 1)
        return g_strdup(problem);
    if (reading->n_alike == 1)
        return g_strdup_printf("%s: %s", mln_display_get_name(reading->example), problem);
    /* Translators: a display's name, how many others failed too, and the reason. */
    return g_strdup_printf(
        ngettext("%s and %u more: %s", "%s and %u more: %s", reading->n_alike - 1),
        mln_display_get_name(reading->example), reading->n_alike - 1, problem);
}

static void
show_status(MlnSettingRow *self, MlnValueStatus status, const char *reason)
{
    const char *styles[] = {"status", looks[status].style, NULL};
    const char *label = _(looks[status].label);
    g_autofree char *name = g_strdup_printf(_("%s: %s"), self->shared->label, label);
    gboolean idle_action = self->shared->first->action && status == MLN_VALUE_UNKNOWN;

    gtk_image_set_from_icon_name(GTK_IMAGE(self->status), idle_action ? NULL : looks[status].icon);
    gtk_widget_set_css_classes(self->status, styles);
    gtk_widget_set_tooltip_text(self->status, idle_action ? NULL : reason != NULL ? reason : label);
    mln_accessible_set_name(self->status, idle_action ? "" : name);
    gtk_label_set_label(self->problem, status == MLN_VALUE_FAILED ? reason : NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->problem), status == MLN_VALUE_FAILED);
}

static void
update(MlnSettingRow *self)
{
    gboolean busy = self->n_writes > 0 || self->unsent;
    MlnSelectionValue reading = {0};
    g_autofree char *reason = NULL;

    if (self->shared->first->action)
        reading.status = self->done ? MLN_VALUE_SENT : MLN_VALUE_UNKNOWN;
    else
        mln_selection_read(self->selection, self->shared->name, &reading);
    if (reading.status == MLN_VALUE_PENDING)
        g_clear_pointer(&self->error, g_free);
    if (self->edited != NULL && (busy || is_draft(self))) {
        reading.value = self->edited;
        reading.mixed = FALSE;
    }
    if (busy)
        reading.status = MLN_VALUE_PENDING;
    else if (self->error != NULL)
        reading.status = MLN_VALUE_FAILED;

    reason = dup_reason(self, &reading);
    show_status(self, reading.status, reason);
    gtk_widget_set_visible(self->differs, reading.mixed);
    if (self->editor != NULL) {
        mln_editor_show(self->editor, &reading);
        gtk_widget_set_sensitive(self->run, self->edited != NULL || self->shared->field.optional);
    }
}

static void
on_written(GObject *window, GAsyncResult *result, gpointer data)
{
    g_autoptr(MlnSettingRow) self = data;
    MlnDisplay *only = mln_selection_get_only(self->selection);
    g_autoptr(GError) error = NULL;
    MlnSelectionValue reading;

    self->n_writes--;
    self->done = mln_window_run_job_finish(MLN_WINDOW(window), result, &error);
    if (error != NULL && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED) &&
        self->n_writes == 0) {
        mln_selection_read(self->selection, self->shared->name, &reading);
        if (self->shared->first->action || reading.status != MLN_VALUE_FAILED) {
            g_free(self->error);
            self->error = g_strdup(error->message);
        }
        /* The user has moved on, and would never learn of it. */
        if (only != NULL && !gtk_widget_get_mapped(GTK_WIDGET(self)))
            mln_window_toast_error(MLN_WINDOW(window), mln_display_get_name(only), error);
    }
    update(self);
}

static void
write_edited(MlnSettingRow *self)
{
    g_autoptr(MlnValues) values =
        mln_values_new_with(self->shared->name, self->edited != NULL ? self->edited : "", NULL);

    self->unsent = FALSE;
    self->n_writes++;
    mln_window_write_async(mln_window_of(self), mln_selection_get_displays(self->selection), values,
                           on_written, g_object_ref(self));
}

static gboolean
on_interval_over(gpointer data)
{
    MlnSettingRow *self = data;

    if (!self->unsent) {
        self->interval_id = 0;
        return G_SOURCE_REMOVE;
    }
    write_edited(self);
    return G_SOURCE_CONTINUE;
}

static void
on_edited(MlnSettingRow *self, const char *text)
{
    g_autoptr(GError) error = NULL;
    char *value = mln_field_check(&self->shared->field, text, &error);

    if (mln_window_of(self) == NULL) {
        g_free(value);
        return;
    }
    g_clear_pointer(&self->error, g_free);
    self->done = FALSE;
    if (value == NULL) {
        self->error = g_strdup(error->message);
    } else {
        g_free(self->edited);
        self->edited = value;
        self->unsent = !is_draft(self);
    }
    if (self->unsent && self->interval_id == 0) {
        if (mln_selection_get_size(self->selection) > 1)
            self->interval_id = g_timeout_add(BULK_INTERVAL_MS, on_interval_over, self);
        write_edited(self);
    }
    update(self);
}

static void
on_run_clicked(MlnSettingRow *self)
{
    g_clear_pointer(&self->error, g_free);
    write_edited(self);
    update(self);
}

static void
mln_setting_row_unroot(GtkWidget *widget)
{
    MlnSettingRow *self = MLN_SETTING_ROW(widget);

    g_clear_handle_id(&self->interval_id, g_source_remove);
    if (self->unsent)
        write_edited(self);
    GTK_WIDGET_CLASS(mln_setting_row_parent_class)->unroot(widget);
}

static void
mln_setting_row_finalize(GObject *object)
{
    MlnSettingRow *self = MLN_SETTING_ROW(object);

    g_clear_object(&self->selection);
    g_clear_pointer(&self->shared, mln_common_setting_unref);
    g_free(self->edited);
    g_free(self->error);
    G_OBJECT_CLASS(mln_setting_row_parent_class)->finalize(object);
}

static void
mln_setting_row_class_init(MlnSettingRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_setting_row_finalize;
    widget_class->unroot = mln_setting_row_unroot;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "display/setting-row.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnSettingRow, line);
    gtk_widget_class_bind_template_child(widget_class, MlnSettingRow, heading);
    gtk_widget_class_bind_template_child(widget_class, MlnSettingRow, differs);
    gtk_widget_class_bind_template_child(widget_class, MlnSettingRow, run);
    gtk_widget_class_bind_template_child(widget_class, MlnSettingRow, status);
    gtk_widget_class_bind_template_child(widget_class, MlnSettingRow, title);
    gtk_widget_class_bind_template_child(widget_class, MlnSettingRow, subtitle);
    gtk_widget_class_bind_template_child(widget_class, MlnSettingRow, explanation);
    gtk_widget_class_bind_template_child(widget_class, MlnSettingRow, problem);
    gtk_widget_class_bind_template_callback(widget_class, on_run_clicked);
}

static void
mln_setting_row_init(MlnSettingRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

static void
prefer_fitted_inputs(MlnSettingRow *self)
{
    MlnSelectionValue fitted;

    mln_selection_read(self->selection, "fitted-inputs", &fitted);
    mln_choice_editor_prefer(MLN_CHOICE_EDITOR(self->editor), fitted.value);
}

static void
add_editor(MlnSettingRow *self)
{
    MlnEditorUse use = is_draft(self)                                ? MLN_EDITOR_DRAFT
                       : mln_selection_get_size(self->selection) > 1 ? MLN_EDITOR_MANY
                                                                     : MLN_EDITOR_ONE;

    self->editor = mln_editor_new(self->shared, use);
    if (MLN_IS_CHOICE_EDITOR(self->editor) && g_str_equal(self->shared->name, "source")) {
        g_signal_connect_object(self->selection, "value-changed::fitted-inputs",
                                G_CALLBACK(prefer_fitted_inputs), self, G_CONNECT_SWAPPED);
        prefer_fitted_inputs(self);
    }
    g_signal_connect_swapped(self->editor, "edited", G_CALLBACK(on_edited), self);
    gtk_box_insert_child_after(self->line, GTK_WIDGET(self->editor), self->heading);
}

static void
show_run_button(MlnSettingRow *self)
{
    gboolean destructive = (self->shared->flags & MLN_COMMAND_DESTRUCTIVE) != 0;
    /* Translators: %s is an action, such as "Factory reset". */
    g_autofree char *name = g_strdup_printf(_("Send: %s"), self->shared->label);

    gtk_button_set_label(GTK_BUTTON(self->run), destructive ? _("Send…") : _("Send"));
    if (destructive)
        gtk_widget_add_css_class(self->run, "error");
    mln_accessible_set_name(self->run, name);
    gtk_widget_show(self->run);
}

static void
show_explanation(MlnSettingRow *self, const char *text)
{
    gtk_label_set_label(self->explanation, text);
    gtk_widget_show(GTK_WIDGET(self->explanation));
    mln_accessible_describe(self->run, text);
    if (self->editor != NULL)
        mln_accessible_describe(GTK_WIDGET(self->editor), text);
}

GtkWidget *
mln_setting_row_new(MlnSelection *selection, MlnCommonSetting *shared)
{
    MlnSettingRow *self = g_object_new(MLN_TYPE_SETTING_ROW, NULL);
    g_autofree char *signal = g_strconcat("value-changed::", shared->name, NULL);

    self->selection = g_object_ref(selection);
    self->shared = mln_common_setting_ref(shared);
    gtk_label_set_label(self->title, shared->label);
    if (shared->field.type != MLN_FIELD_NONE)
        add_editor(self);
    if (shared->first->action && shared->block == NULL)
        show_run_button(self);
    if (shared->explanation != NULL)
        show_explanation(self, shared->explanation);
    g_signal_connect_object(selection, signal, G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self);
    return GTK_WIDGET(self);
}

void
mln_setting_row_set_title(MlnSettingRow *self, const char *title)
{
    gtk_label_set_label(self->title, title);
}

void
mln_setting_row_set_subtitle(MlnSettingRow *self, const char *subtitle)
{
    gtk_label_set_label(self->subtitle, subtitle);
    gtk_widget_set_visible(GTK_WIDGET(self->subtitle), subtitle != NULL);
}

void
mln_setting_row_add_button(MlnSettingRow *self, GtkWidget *button)
{
    gtk_box_insert_child_after(self->line, button, self->heading);
}

gboolean
mln_setting_row_collect(MlnSettingRow *self, MlnValues *values)
{
    const char *value = mln_editor_get_value(self->editor);

    mln_values_set(values, self->shared->name, value);
    return value != NULL;
}

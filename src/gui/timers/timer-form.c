#include "gui/timers/timer-form.h"

#include "base/error.h"
#include "base/weekdays.h"
#include "gui/common/form-dialog.h"
#include "gui/jobs/concern-dialog.h"
#include "gui/jobs/job-runner.h"
#include "jobs/preset/preset-jobs.h"
#include "jobs/standby-mode.h"
#include "jobs/timers/timer-status.h"
#include "site/display/display-io.h"

#include <glib/gi18n.h>

struct _MlnTimerForm {
    GtkBox parent_instance;

    GtkEditable *time;
    AdwComboRow *preset;
    GtkStringList *preset_names;
    GtkBox *days;
    GtkCheckButton *on_holidays;
    GtkWidget *warning_box, *remedy;
    GtkLabel *warning;
    GtkToggleButton *toggles[MLN_N_WEEKDAYS];

    MlnSite *site;
    MlnTimer *timer; /* NULL for a new one */
};

G_DEFINE_FINAL_TYPE(MlnTimerForm, mln_timer_form, GTK_TYPE_BOX)

static MlnPreset *
require_preset(MlnTimerForm *self, GError **error)
{
    const char *name =
        gtk_string_list_get_string(self->preset_names, adw_combo_row_get_selected(self->preset));

    return mln_site_require_preset(self->site, name != NULL ? name : "", error);
}

static gboolean
submit(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnTimerForm *self = MLN_TIMER_FORM(form);
    MlnTimer model = {
        .preset = require_preset(self, error),
        .on_holidays = gtk_check_button_get_active(self->on_holidays),
        .unknown_keys = self->timer != NULL ? self->timer->unknown_keys : NULL,
    };

    if (model.preset == NULL ||
        !mln_timer_read_time(gtk_editable_get_text(self->time), &model.minute, error))
        return FALSE;
    for (guint day = 0; day < MLN_N_WEEKDAYS; day++)
        model.days |= gtk_toggle_button_get_active(self->toggles[day]) ? 1U << day : 0;
    if (model.days == 0)
        return mln_set_invalid_error(error, _("Choose at least one day."));

    g_autoptr(MlnTimer) timer = mln_timer_new(&model);
    g_autoptr(GPtrArray) others = mln_site_dup_timers(self->site);

    for (guint i = 0; i < others->len; i++) {
        if (mln_timer_repeats(timer, others->pdata[i]) &&
            (self->timer == NULL || !mln_timer_repeats(self->timer, others->pdata[i])))
            return mln_set_invalid_error(
                error, _("Another timer recalls this preset at this time. Edit that one."));
    }
    return mln_site_replace_timer(self->site, self->timer, timer, error);
}

/* The displays that the preset switches off, and that are not known to stay within reach. */
static GPtrArray *
dup_at_risk(MlnTimerForm *self)
{
    MlnPreset *preset = require_preset(self, NULL);
    GPtrArray *displays =
        preset != NULL ? mln_preset_dup_switched_off(self->site, preset) : g_ptr_array_new();

    for (guint i = displays->len; i-- > 0;) {
        g_autofree char *warning = mln_display_dup_power_off_warning(displays->pdata[i]);

        if (warning == NULL)
            g_ptr_array_remove_index(displays, i);
    }
    return displays;
}

static void
update_warning(MlnTimerForm *self)
{
    MlnPreset *preset = require_preset(self, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnJob) plan =
        preset != NULL ? mln_recall_job_new(self->site, preset, NULL, &error) : NULL;
    g_autoptr(GPtrArray) displays = dup_at_risk(self);
    g_autoptr(MlnJob) remedy = mln_set_standby_modes_job_new(displays);
    g_autofree char *text = displays->len > 0 ? mln_displays_describe_power_off(displays) : NULL;

    gtk_label_set_label(self->warning, error != NULL ? error->message : text);
    gtk_widget_set_visible(self->warning_box, plan == NULL ? error != NULL : text != NULL);
    gtk_widget_set_visible(self->remedy, remedy != NULL);
}

static void
on_preset_chosen(MlnTimerForm *self)
{
    g_autoptr(GPtrArray) displays = dup_at_risk(self);
    g_autoptr(MlnJob) reading = displays->len > 0 ? mln_read_standby_modes_job_new(displays) : NULL;

    update_warning(self);
    if (reading == NULL)
        return;
    g_signal_connect_object(reading, "completed", G_CALLBACK(update_warning), self,
                            G_CONNECT_SWAPPED);
    mln_job_run_async(reading, NULL, NULL, NULL);
}

static void
on_remedy_clicked(MlnTimerForm *self)
{
    g_autoptr(GPtrArray) displays = dup_at_risk(self);
    g_autoptr(MlnJob) job = mln_set_standby_modes_job_new(displays);

    if (job == NULL)
        return;
    g_signal_connect_object(job, "completed", G_CALLBACK(update_warning), self, G_CONNECT_SWAPPED);
    mln_window_run_job(mln_window_of(self), job);
}

static void
mln_timer_form_finalize(GObject *object)
{
    g_clear_object(&MLN_TIMER_FORM(object)->site);
    g_clear_pointer(&MLN_TIMER_FORM(object)->timer, mln_timer_unref);
    G_OBJECT_CLASS(mln_timer_form_parent_class)->finalize(object);
}

static void
mln_timer_form_class_init(MlnTimerFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_timer_form_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "timers/timer-form.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnTimerForm, time);
    gtk_widget_class_bind_template_child(widget_class, MlnTimerForm, preset);
    gtk_widget_class_bind_template_child(widget_class, MlnTimerForm, preset_names);
    gtk_widget_class_bind_template_child(widget_class, MlnTimerForm, days);
    gtk_widget_class_bind_template_child(widget_class, MlnTimerForm, on_holidays);
    gtk_widget_class_bind_template_child(widget_class, MlnTimerForm, warning_box);
    gtk_widget_class_bind_template_child(widget_class, MlnTimerForm, warning);
    gtk_widget_class_bind_template_child(widget_class, MlnTimerForm, remedy);
    gtk_widget_class_bind_template_callback(widget_class, on_remedy_clicked);
}

static void
mln_timer_form_init(MlnTimerForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (int day = 0; day < MLN_N_WEEKDAYS; day++) {
        g_autofree char *name = mln_weekday_dup_brief(day);

        self->toggles[day] =
            g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", name, "active", TRUE, NULL);
        gtk_box_append(self->days, GTK_WIDGET(self->toggles[day]));
    }
}

static void
fill(MlnTimerForm *self, MlnTimer *timer)
{
    g_autofree char *at = mln_timer_dup_time(timer);

    self->timer = mln_timer_ref(timer);
    gtk_editable_set_text(self->time, at);
    gtk_check_button_set_active(self->on_holidays, timer->on_holidays);
    for (guint day = 0; day < MLN_N_WEEKDAYS; day++)
        gtk_toggle_button_set_active(self->toggles[day], (timer->days & (1U << day)) != 0);
}

GtkWidget *
mln_timer_form_present(MlnWindow *window, MlnTimer *timer)
{
    MlnTimerForm *self = g_object_new(MLN_TYPE_TIMER_FORM, NULL);
    GListModel *presets = mln_site_get_presets(mln_window_get_site(window));

    self->site = g_object_ref(mln_window_get_site(window));
    for (guint i = 0; i < g_list_model_get_n_items(presets); i++) {
        g_autoptr(MlnPreset) preset = g_list_model_get_item(presets, i);

        gtk_string_list_append(self->preset_names, mln_preset_get_name(preset));
        if (timer != NULL && timer->preset == preset)
            adw_combo_row_set_selected(self->preset, i);
    }
    if (timer != NULL)
        fill(self, timer);
    g_signal_connect_object(self->preset, "notify::selected", G_CALLBACK(on_preset_chosen), self,
                            G_CONNECT_SWAPPED);
    on_preset_chosen(self);
    mln_form_dialog_present(window, timer != NULL ? _("Edit Timer") : _("New Timer"), _("_Save"),
                            GTK_WIDGET(self), submit);
    return GTK_WIDGET(self);
}

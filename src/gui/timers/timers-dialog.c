#include "gui/timers/timers-dialog.h"

#include "gui/common/accessible.h"
#include "gui/common/result-line.h"
#include "gui/timers/holidays-form.h"
#include "gui/timers/timer-actions.h"
#include "gui/timers/timer-chart.h"
#include "gui/timers/timer-form.h"

#include <glib/gi18n.h>
#include <string.h>

#define TIMER_KEY "mln-timer"
#define SPACING 6

struct _MlnTimersDialog {
    AdwWindow parent_instance;

    AdwToastOverlay *toasts;
    GtkWidget *add;
    GtkBox *chart_card, *list;
    GtkLabel *holidays;
    MlnWeekChart *chart;

    MlnSite *site;
};

G_DEFINE_FINAL_TYPE(MlnTimersDialog, mln_timers_dialog, ADW_TYPE_WINDOW)

static void
keep_above(MlnTimersDialog *self, GtkWidget *form)
{
    gtk_window_set_transient_for(GTK_WINDOW(gtk_widget_get_root(form)), GTK_WINDOW(self));
}

/* Of the button that adds, the timer is NULL. */
static void
on_edit_clicked(MlnTimersDialog *self, GObject *button)
{
    keep_above(self,
               mln_timer_form_present(mln_window_of(self), g_object_get_data(button, TIMER_KEY)));
}

static void
on_holidays_clicked(MlnTimersDialog *self)
{
    keep_above(self, mln_holidays_form_present(mln_window_of(self)));
}

static void
set_timer(gpointer object, MlnTimer *timer)
{
    g_object_set_data_full(object, TIMER_KEY, mln_timer_ref(timer),
                           (GDestroyNotify)mln_timer_unref);
}

static void
on_undo_clicked(MlnTimersDialog *self, GObject *toast)
{
    g_autoptr(GError) error = NULL;

    if (!mln_site_replace_timer(self->site, NULL, g_object_get_data(toast, TIMER_KEY), &error))
        mln_window_toast_error(mln_window_of(self), NULL, error);
}

static void
on_remove_clicked(MlnTimersDialog *self, GObject *button)
{
    AdwToast *toast = adw_toast_new(_("Timer removed"));

    set_timer(toast, g_object_get_data(button, TIMER_KEY));
    adw_toast_set_button_label(toast, _("_Undo"));
    adw_toast_set_priority(toast, ADW_TOAST_PRIORITY_HIGH);
    g_signal_connect_object(toast, "button-clicked", G_CALLBACK(on_undo_clicked), self,
                            G_CONNECT_SWAPPED);
    mln_site_replace_timer(self->site, g_object_get_data(G_OBJECT(toast), TIMER_KEY), NULL, NULL);
    adw_toast_overlay_add_toast(self->toasts, toast);
}

/* Takes the name. */
static GtkWidget *
new_button(const char *icon, char *name, MlnTimer *timer)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", name,
                                     "valign", GTK_ALIGN_CENTER, "has-frame", FALSE, NULL);

    mln_accessible_set_name(button, name);
    set_timer(button, timer);
    g_free(name);
    return button;
}

static void
add_details(GtkBox *details, const MlnTimerStatus *status)
{
    g_autofree char *days = mln_timer_describe_days(status->timer);
    g_autofree char *next =
        status->next != 0 ? mln_timer_describe_time(status->next) : g_strdup(_("never"));
    /* Translators: days of the week, and a date and time or "never". */
    g_autofree char *when = g_strdup_printf(_("%s · Next run: %s"), days, next);

    gtk_box_append(details, mln_result_label_new(when, "dim-label"));
    if (status->last == NULL)
        return;

    g_autofree char *time = mln_timer_describe_time(status->last->due);
    g_autofree char *result = mln_timer_run_describe(status->last);
    /* Translators: a date and time, and a sentence or more. */
    g_autofree char *last = g_strdup_printf(_("Last run: %s. %s"), time, result);

    gtk_box_append(
        details,
        mln_result_label_new(last, status->last->outcome > MLN_TIMER_DONE ? "error" : "dim-label"));
}

static GtkWidget *
new_line(MlnTimersDialog *self, const MlnTimerStatus *status)
{
    GtkBox *line = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, SPACING));
    GtkBox *details = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand",
                                   TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    g_autofree char *title = g_strdup_printf("%s  %s", status->at, status->preset);
    /* Translators: a preset's name, and a time of day. */
    GtkWidget *edit = new_button("document-edit-symbolic",
                                 g_strdup_printf(_("Edit “%s” at %s"), status->preset, status->at),
                                 status->timer);
    /* Translators: a preset's name, and a time of day. */
    GtkWidget *remove = new_button(
        "user-trash-symbolic", g_strdup_printf(_("Remove “%s” at %s"), status->preset, status->at),
        status->timer);

    g_signal_connect_swapped(edit, "clicked", G_CALLBACK(on_edit_clicked), self);
    g_signal_connect_swapped(remove, "clicked", G_CALLBACK(on_remove_clicked), self);
    gtk_box_append(details, mln_result_label_new(title, "heading"));
    add_details(details, status);
    gtk_box_append(line, GTK_WIDGET(details));
    gtk_box_append(line, edit);
    gtk_box_append(line, remove);
    gtk_widget_add_css_class(GTK_WIDGET(line), "line");
    return GTK_WIDGET(line);
}

static int
compare_times(gconstpointer a, gconstpointer b)
{
    return strcmp((*(MlnTimerStatus *const *)a)->at, (*(MlnTimerStatus *const *)b)->at);
}

/* Empties the list. Gives the place of the line that had the keyboard, or -1. */
static int
clear_list(MlnTimersDialog *self)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    GtkWidget *line = NULL;
    int focused = -1;

    for (int i = 0; (line = gtk_widget_get_first_child(GTK_WIDGET(self->list))) != NULL; i++) {
        if (focused < 0 && focus != NULL && gtk_widget_is_ancestor(focus, line)) {
            focused = i;
            gtk_widget_grab_focus(self->add);
        }
        gtk_box_remove(self->list, line);
    }
    return focused;
}

static void
update(MlnTimersDialog *self, MlnTimerRunner *runner)
{
    g_autoptr(GPtrArray) statuses = mln_timer_runner_dup_statuses(runner);
    g_autofree char *holidays =
        g_strjoinv(", ", (GStrv)mln_holidays_get_texts(mln_site_get_holidays(self->site)));
    const int focused = clear_list(self);

    g_ptr_array_sort(statuses, compare_times);
    for (guint i = 0; i < statuses->len; i++) {
        GtkWidget *line = new_line(self, statuses->pdata[i]);

        gtk_box_append(self->list, line);
        if ((int)i == focused)
            gtk_widget_grab_focus(gtk_widget_get_prev_sibling(gtk_widget_get_last_child(line)));
    }
    gtk_widget_set_visible(GTK_WIDGET(self->list), statuses->len > 0);
    gtk_label_set_label(self->holidays, *holidays != '\0' ? holidays : _("None"));
    mln_week_chart_show_timers(self->chart, self->site);
}

static void
mln_timers_dialog_finalize(GObject *object)
{
    g_clear_object(&MLN_TIMERS_DIALOG(object)->site);
    G_OBJECT_CLASS(mln_timers_dialog_parent_class)->finalize(object);
}

static void
mln_timers_dialog_class_init(MlnTimersDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_timers_dialog_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "timers/timers-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnTimersDialog, toasts);
    gtk_widget_class_bind_template_child(widget_class, MlnTimersDialog, add);
    gtk_widget_class_bind_template_child(widget_class, MlnTimersDialog, chart_card);
    gtk_widget_class_bind_template_child(widget_class, MlnTimersDialog, list);
    gtk_widget_class_bind_template_child(widget_class, MlnTimersDialog, holidays);
    gtk_widget_class_bind_template_callback(widget_class, on_edit_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_holidays_clicked);
}

static void
mln_timers_dialog_init(MlnTimersDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->chart = mln_week_chart_new(_("Chart of the week’s timers"));
    gtk_box_append(self->chart_card, GTK_WIDGET(self->chart));
}

void
mln_timers_dialog_present(MlnWindow *window)
{
    g_autoptr(GList) open = gtk_window_list_toplevels();
    MlnTimerRunner *runner = mln_window_get_timer_runner(window);

    for (const GList *each = open; each != NULL; each = each->next) {
        if (MLN_IS_TIMERS_DIALOG(each->data)) {
            gtk_window_present(each->data);
            return;
        }
    }

    MlnTimersDialog *self = g_object_new(MLN_TYPE_TIMERS_DIALOG, "transient-for", window, NULL);

    self->site = g_object_ref(mln_window_get_site(window));
    g_signal_connect_object(runner, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(window, "notify::site", G_CALLBACK(gtk_window_destroy), self,
                            G_CONNECT_SWAPPED);
    update(self, runner);
    gtk_widget_grab_focus(self->add);
    gtk_window_present(GTK_WINDOW(self));
}

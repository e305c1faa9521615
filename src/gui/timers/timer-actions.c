#include "gui/timers/timer-actions.h"

#include "gui/timers/timers-dialog.h"

#include <glib/gi18n.h>

#define RUNNER_KEY "mln-timer-runner"

MlnTimerRunner *
mln_window_get_timer_runner(MlnWindow *window)
{
    return g_object_get_data(G_OBJECT(window), RUNNER_KEY);
}

char *
mln_timer_run_dup_title(const MlnTimerRun *run)
{
    /* Translators: a preset's name, and a time of day. */
    return g_strdup_printf(_("“%s” at %s"), run->preset, run->at);
}

static void
on_run(MlnWindow *window, const MlnTimerRun *run)
{
    g_autofree char *title = mln_timer_run_dup_title(run);
    g_autofree char *result = mln_timer_run_describe(run);
    g_autofree char *text = g_strdup_printf(_("%s: %s"), title, result);

    if (run->outcome == MLN_TIMER_DONE)
        mln_window_toast(window, text);
    else
        g_signal_connect_swapped(mln_window_toast_with_button(window, text, _("_Details")),
                                 "button-clicked", G_CALLBACK(mln_timers_dialog_present), window);
}

static void
show_next(GtkLabel *label, MlnTimerRunner *runner)
{
    g_autoptr(GPtrArray) statuses = mln_timer_runner_dup_statuses(runner);
    const MlnTimerStatus *next = NULL;

    for (guint i = 0; i < statuses->len; i++) {
        const MlnTimerStatus *status = statuses->pdata[i];

        if (status->next != 0 && (next == NULL || status->next < next->next))
            next = status;
    }
    gtk_widget_set_visible(GTK_WIDGET(label), next != NULL);
    if (next == NULL)
        return;

    g_autofree char *time = mln_timer_describe_time(next->next);
    /* Translators: a date and time, and a preset's name. */
    g_autofree char *text = g_strdup_printf(_("Next: %s, %s"), time, next->preset);

    gtk_label_set_label(label, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(label), text);
}

static void
on_site_replaced(GtkLabel *label, GParamSpec *spec, MlnWindow *window)
{
    /* The former runner must give up its claims first: the site may be the same file. */
    g_object_set_data(G_OBJECT(window), RUNNER_KEY, NULL);

    MlnTimerRunner *runner =
        mln_timer_runner_new(mln_window_get_store(window), MLN_TIMER_ROLE_WINDOW);

    g_object_set_data_full(G_OBJECT(window), RUNNER_KEY, runner, g_object_unref);
    g_signal_connect_object(runner, "ran", G_CALLBACK(on_run), window, G_CONNECT_SWAPPED);
    g_signal_connect_object(runner, "missed", G_CALLBACK(on_run), window, G_CONNECT_SWAPPED);
    g_signal_connect_object(runner, "changed", G_CALLBACK(show_next), label, G_CONNECT_SWAPPED);
    show_next(label, runner);
}

static void
on_destroy(GObject *window)
{
    g_object_set_data(window, RUNNER_KEY, NULL);
}

static void
on_list(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    mln_timers_dialog_present(window);
}

void
mln_timer_actions_install(MlnWindow *window)
{
    static const GActionEntry actions[] = {{.name = "list", .activate = on_list}};
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "ellipsize", PANGO_ELLIPSIZE_END,
                     "max-width-chars", 1, "single-line-mode", TRUE, "css-classes",
                     (const char *const[]){"next-timer", "caption", "dim-label", NULL}, NULL);

    mln_window_add_actions(window, "timer", actions, G_N_ELEMENTS(actions), window);
    mln_window_add_to_sidebar(window, label);
    g_signal_connect_object(window, "notify::site", G_CALLBACK(on_site_replaced), label,
                            G_CONNECT_SWAPPED);
    g_signal_connect(window, "destroy", G_CALLBACK(on_destroy), NULL);
    on_site_replaced(GTK_LABEL(label), NULL, window);
}

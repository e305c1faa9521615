#include "gui/wall/dimmer.h"

#include <glib/gi18n.h>

#include "gui/display/editors/editor.h"
#include "gui/jobs/job-runner.h"
#include "jobs/wall/dim.h"

struct _MlnDimmer {
    AdwBin parent_instance;
    MlnSelection *selection;
    MlnEditor *slider;
    MlnJob *job;      /* one at a time: each must find the tiles as the last one left them */
    int wanted, sent; /* levels, while there is a job */
    MlnDimScope scope;
};

G_DEFINE_FINAL_TYPE(MlnDimmer, mln_dimmer, ADW_TYPE_BIN)

static void
update(MlnDimmer *self)
{
    int level = self->wanted;
    const gboolean known =
        self->job != NULL || mln_dim_get_level(mln_selection_get_displays(self->selection), &level);
    g_autofree char *value = known ? g_strdup_printf("%d", level) : NULL;

    mln_editor_show(self->slider, &(MlnSelectionValue){.value = value});
}

static void start(MlnDimmer *self, MlnWindow *window);

static void
dim_the_others(MlnDimmer *self)
{
    self->scope = MLN_DIM_THOSE_THAT_ANSWER;
    if (self->job == NULL && mln_window_of(self) != NULL)
        start(self, mln_window_of(self));
}

static void
on_finished(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(MlnDimmer) self = data;
    g_autoptr(MlnJob) job = g_steal_pointer(&self->job);
    MlnWindow *window = MLN_WINDOW(source);

    /* The site is being left, though the user may yet stay. */
    if (g_cancellable_is_cancelled(g_task_get_cancellable(G_TASK(result)))) {
        update(self);
        return;
    }
    if (mln_window_run_job_finish(window, result, NULL) ||
        (self->scope == MLN_DIM_THOSE_THAT_ANSWER && self->wanted != self->sent)) {
        if (self->wanted != self->sent)
            start(self, window);
    } else if (mln_job_get_n_failed(job) > 0) {
        mln_window_watch_job(window, job);
    }
    if (mln_dim_job_held_back(job)) {
        AdwToast *toast = mln_window_toast_with_button(
            window, _("Not dimmed: a tile could not be read, and would no longer match"),
            _("_Dim the Others"));

        g_signal_connect_object(toast, "button-clicked", G_CALLBACK(dim_the_others), self,
                                G_CONNECT_SWAPPED);
    }
    update(self);
}

static void
start(MlnDimmer *self, MlnWindow *window)
{
    g_autoptr(GError) error = NULL;

    self->sent = self->wanted;
    self->job = mln_dim_job_new(mln_selection_get_displays(self->selection), self->sent,
                                self->scope, &error);
    if (self->job == NULL) {
        mln_window_toast_error(window, NULL, error);
        return;
    }
    mln_job_set_priority(self->job, MLN_PRIORITY_USER);
    mln_window_run_job_async(window, self->job, MLN_RUN_QUIETLY, NULL, on_finished,
                             g_object_ref(self));
}

static void
on_edited(MlnDimmer *self, const char *value)
{
    if (mln_value_to_int(value, &self->wanted) && self->job == NULL && mln_window_of(self) != NULL)
        start(self, mln_window_of(self));
    update(self);
}

static void
mln_dimmer_finalize(GObject *object)
{
    g_object_unref(MLN_DIMMER(object)->selection);
    G_OBJECT_CLASS(mln_dimmer_parent_class)->finalize(object);
}

static void
mln_dimmer_class_init(MlnDimmerClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_dimmer_finalize;
}

static void
mln_dimmer_init(MlnDimmer *self)
{
}

GtkWidget *
mln_dimmer_new(MlnSelection *selection)
{
    g_autoptr(GPtrArray) settings = mln_common_settings_new(mln_selection_get_profiles(selection));
    MlnCommonSetting *light = mln_common_setting_find(settings, "backlight");

    if (light == NULL)
        light = mln_common_setting_find(settings, "brightness");
    if (light == NULL)
        return NULL;

    MlnDimmer *self = g_object_new(MLN_TYPE_DIMMER, NULL);

    g_free(light->label);
    light->label = g_strdup(_("Dimmer"));
    self->selection = g_object_ref(selection);
    self->slider = mln_editor_new(light, MLN_EDITOR_ONE);
    /* The panel is narrower than the rows that the slider is made for. */
    g_object_set(gtk_widget_get_first_child(GTK_WIDGET(self->slider)), "width-request", -1,
                 "hexpand", TRUE, NULL);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->slider));
    g_signal_connect_swapped(self->slider, "edited", G_CALLBACK(on_edited), self);
    g_signal_connect_object(selection, "value-changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    update(self);
    return GTK_WIDGET(self);
}

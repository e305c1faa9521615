#include "jobs/mqtt/control.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/detect/profile-verify.h"
#include "jobs/mqtt/command.h"
#include "jobs/preflight.h"
#include "jobs/preset/preset-jobs.h"
#include "jobs/profile-job.h"
#include "jobs/read-write.h"
#include "jobs/setting-names.h"
#include "jobs/wall/wall-apply.h"

/* A command keeps names, and its job is made when its turn comes, since the site may change. */
typedef struct {
    char *display; /* NULL for the site */
    MlnValues *values;
    GPtrArray *left; /* MlnDisplay: those for which it has not been started */
} Command;

struct _MlnMqttControl {
    GObject parent;
    MlnSite *site;
    GPtrArray *waiting; /* Command, the oldest first */
    GHashTable *busy;   /* MlnDisplay */
    guint soon;
};

G_DEFINE_FINAL_TYPE(MlnMqttControl, mln_mqtt_control, G_TYPE_OBJECT)

static void
free_command(gpointer data)
{
    Command *command = data;

    g_free(command->display);
    mln_values_free(command->values);
    g_ptr_array_unref(command->left);
    g_free(command);
}

static MlnJob *
new_display_job(MlnSite *site, const char *name, const MlnValues *values, GError **error)
{
    g_autoptr(GPtrArray) one = mln_site_select_names(site, (const char *[]){name, NULL}, error);

    if (one == NULL)
        return NULL;
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        if (!mln_settings_check_name(one, mln_values_get_name_at(values, i), error))
            return NULL;
    }
    return mln_mqtt_check_values(mln_display_get_profile(one->pdata[0]), values, error)
               ? mln_write_job_new(one, values, error)
               : NULL;
}

/* `only` narrows a preset, and may be NULL. */
static MlnJob *
new_job(MlnSite *site, const char *display, const MlnValues *values, const GPtrArray *only,
        GError **error)
{
    const char *preset_name = mln_values_get(values, "preset");
    const char *wall_name = mln_values_get(values, "wall");
    const char *layout_name = mln_values_get(values, "layout");

    if (display != NULL && (preset_name != NULL || layout_name != NULL)) {
        mln_set_invalid_error(error, _("A display takes settings. Send presets and layouts to the "
                                       "site’s topic, mullion/SITE/set."));
        return NULL;
    }
    if (display != NULL)
        return new_display_job(site, display, values, error);
    if (preset_name != NULL && mln_values_get_size(values) == 1) {
        MlnPreset *preset = mln_site_require_preset(site, preset_name, error);

        return preset != NULL && mln_mqtt_check_preset(preset, error)
                   ? mln_recall_job_new(site, preset, only, error)
                   : NULL;
    }
    if (wall_name != NULL && layout_name != NULL && mln_values_get_size(values) == 2) {
        MlnWall *wall = mln_site_require_wall(site, wall_name, error);
        const MlnWallLayout *layout =
            wall != NULL ? mln_wall_require_layout(wall, layout_name, error) : NULL;

        return layout != NULL ? mln_apply_layout_job_new(wall, layout, error) : NULL;
    }
    mln_set_invalid_error(error, _("A site takes %s or %s. Send settings to a display’s topic."),
                          "{\"preset\": \"…\"}", "{\"wall\": \"…\", \"layout\": \"…\"}");
    return NULL;
}

static GPtrArray *
dup_displays(MlnJob *job)
{
    GPtrArray *displays = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        g_ptr_array_add(displays, g_object_ref(mln_job_item_get_display(mln_job_get_item(job, i))));
    return displays;
}

static void start_waiting(gpointer data);

static void
release(MlnMqttControl *self, MlnDisplay *display, const GError *error)
{
    g_hash_table_remove(self->busy, display);
    if (error != NULL)
        g_signal_emit_by_name(self, "failed", mln_display_get_name(display), error);
    if (self->soon == 0)
        self->soon = g_idle_add_once(start_waiting, self);
}

static void
on_item_finished(MlnMqttControl *self, MlnJobItem *item)
{
    release(self, mln_job_item_get_display(item), mln_job_item_get_result(item)->error);
}

static void
on_job_finished(GObject *job, GAsyncResult *result, gpointer data)
{
    mln_job_run_finish(MLN_JOB(job), result, NULL);
}

/* As on the command line, a power-off that may be one-way gets a warning and goes ahead, and the
 * job itself turns down a display of the wrong profile. */
static void
on_preflight_finished(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(MlnMqttControl) self = data;
    MlnJob *job = MLN_JOB(source);
    g_autoptr(MlnConcern) concern = NULL;
    g_autoptr(GError) error = NULL;

    mln_preflight_finish(job, result, &concern, &error);
    if (concern != NULL && concern->kind == MLN_CONCERN_POWER_OFF) {
        MlnDisplay *display = concern->displays->pdata[0];
        g_autofree char *warning = mln_display_dup_power_off_warning(display);
        g_autofree char *text = g_strconcat(mln_display_get_name(display), ": ", warning, NULL);

        g_signal_emit_by_name(self, "warning", text);
        mln_concern_accept(concern);
    } else if (concern != NULL) {
        mln_set_invalid_error(&error, _("This needs consent, and nobody can be asked. Use the "
                                        "window or mullionctl."));
    }
    for (guint i = 0; error != NULL && i < mln_job_get_n_items(job); i++)
        release(self, mln_job_item_get_display(mln_job_get_item(job, i)), error);
    if (error != NULL)
        return;
    g_signal_connect_object(job, "item-finished", G_CALLBACK(on_item_finished), self,
                            G_CONNECT_SWAPPED);
    mln_job_run_async(job, NULL, on_job_finished, NULL);
}

/* A preset goes ahead on the displays that are free, so that a dead one holds up no other. Those in
 * `reserved` have an older command waiting. Returns whether nothing is left of the command. */
static gboolean
start(MlnMqttControl *self, Command *command, GHashTable *reserved)
{
    const gboolean divisible = mln_values_get(command->values, "preset") != NULL;
    g_autoptr(GPtrArray) now = g_ptr_array_new_with_free_func(g_object_unref);
    g_autoptr(GPtrArray) later = g_ptr_array_new_with_free_func(g_object_unref);
    g_autoptr(GError) error = NULL;

    for (guint i = 0; i < command->left->len; i++) {
        gpointer display = g_object_ref(command->left->pdata[i]);
        const gboolean taken =
            g_hash_table_contains(self->busy, display) || g_hash_table_contains(reserved, display);

        g_ptr_array_add(taken ? later : now, display);
    }
    if (later->len > 0 && (now->len == 0 || !divisible))
        return FALSE;

    g_autoptr(MlnJob) job = new_job(self->site, command->display, command->values, now, &error);

    if (job == NULL) {
        g_signal_emit_by_name(self, "failed", command->display, error);
        return TRUE;
    }
    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        g_hash_table_add(self->busy,
                         g_object_ref(mln_job_item_get_display(mln_job_get_item(job, i))));
    mln_job_set_priority(job, MLN_PRIORITY_USER);
    mln_profile_job_set_unattended(job);
    mln_preflight_async(job, MLN_CONCERN_WRONG_PROFILE, NULL, on_preflight_finished,
                        g_object_ref(self));
    g_ptr_array_unref(command->left);
    command->left = g_steal_pointer(&later);
    return command->left->len == 0;
}

static void
start_waiting(gpointer data)
{
    MlnMqttControl *self = data;
    g_autoptr(GHashTable) reserved = g_hash_table_new(NULL, NULL);

    g_clear_handle_id(&self->soon, g_source_remove);
    for (guint i = 0; i < self->waiting->len;) {
        Command *command = self->waiting->pdata[i];

        if (start(self, command, reserved)) {
            g_ptr_array_remove_index(self->waiting, i);
            continue;
        }
        for (guint k = 0; k < command->left->len; k++)
            g_hash_table_add(reserved, command->left->pdata[k]);
        i++;
    }
}

/* Takes from a waiting command what a newer one replaces, and returns whether that was all. */
static gboolean
give_way(Command *old, const char *display, const MlnValues *values)
{
    if (g_strcmp0(old->display, display) != 0)
        return FALSE;
    if (display == NULL) {
        const char *key = mln_values_get(values, "preset") != NULL ? "preset" : "wall";

        return g_strcmp0(mln_values_get(old->values, key), mln_values_get(values, key)) == 0;
    }
    for (guint i = 0; i < mln_values_get_size(values); i++)
        mln_values_set(old->values, mln_values_get_name_at(values, i), NULL);
    return mln_values_get_size(old->values) == 0;
}

gboolean
mln_mqtt_control_submit(MlnMqttControl *self, const char *display, GBytes *payload, GError **error)
{
    g_autoptr(MlnValues) values = mln_mqtt_parse_command(payload, error);
    g_autoptr(MlnJob) trial =
        values != NULL ? new_job(self->site, display, values, NULL, error) : NULL;

    if (trial == NULL)
        return FALSE;
    for (guint i = self->waiting->len; i-- > 0;) {
        if (give_way(self->waiting->pdata[i], display, values))
            g_ptr_array_remove_index(self->waiting, i);
    }

    Command *command = g_new(Command, 1);

    *command = (Command){g_strdup(display), g_steal_pointer(&values), dup_displays(trial)};
    g_ptr_array_add(self->waiting, command);
    start_waiting(self);
    return TRUE;
}

static void
on_profile_checked(GObject *display, GAsyncResult *result, gpointer data)
{
    mln_profile_check_finish(MLN_DISPLAY(display), result, NULL);
}

void
mln_mqtt_control_prepare(MlnDisplay *display)
{
    if (mln_display_get_state(display) == MLN_STATE_ON && mln_profile_check_is_due(display) &&
        !mln_profile_check_was_in_vain(display))
        mln_profile_check_async(display, NULL, on_profile_checked, NULL);
}

static void
mln_mqtt_control_finalize(GObject *object)
{
    MlnMqttControl *self = MLN_MQTT_CONTROL(object);

    g_clear_handle_id(&self->soon, g_source_remove);
    g_ptr_array_unref(self->waiting);
    g_hash_table_unref(self->busy);
    g_object_unref(self->site);
    G_OBJECT_CLASS(mln_mqtt_control_parent_class)->finalize(object);
}

static void
mln_mqtt_control_class_init(MlnMqttControlClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_mqtt_control_finalize;
    g_signal_new("failed", MLN_TYPE_MQTT_CONTROL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_ERROR);
    g_signal_new("warning", MLN_TYPE_MQTT_CONTROL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
mln_mqtt_control_init(MlnMqttControl *self)
{
    self->waiting = g_ptr_array_new_with_free_func(free_command);
    self->busy = g_hash_table_new_full(NULL, NULL, g_object_unref, NULL);
}

MlnMqttControl *
mln_mqtt_control_new(MlnSite *site)
{
    MlnMqttControl *self = g_object_new(MLN_TYPE_MQTT_CONTROL, NULL);

    self->site = g_object_ref(site);
    return self;
}

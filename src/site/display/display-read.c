#include "site/display/display-private.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "site/display/display-edition.h"

typedef struct {
    MlnTarget target;
    guint epoch;
    MlnReadFlags flags;
    MlnPriority priority;
    GPtrArray *settings; /* MlnSetting, as asked for */
    MlnValues *held;
    MlnDisplayResult *answer;
    guint outstanding;
    gboolean everything;     /* no names were given */
    gboolean awaits_version; /* the other settings are asked for once it is in */
    gboolean any_answer, ended_in_silence, checked;
    gboolean gave_up; /* on a display that keeps silent in standby */
} Read;

typedef struct {
    GTask *task;
    const MlnCommand *command;
} Question;

static void
free_read(gpointer data)
{
    Read *read = data;

    g_ptr_array_unref(read->settings);
    mln_values_free(read->held);
    g_free(read);
}

static gboolean
is_lenient(const Read *read)
{
    return (read->flags & MLN_READ_LENIENT) != 0;
}

static void
fail(Read *read, const GError *error)
{
    if (read->answer->error == NULL)
        read->answer->error = g_error_copy(error);
}

static void
skip(Read *read, const char *name, const GError *why)
{
    mln_values_set(read->answer->skipped, name, why->message);
    if (!is_lenient(read))
        fail(read, why);
}

static void
finish(GTask *task)
{
    Read *read = g_task_get_task_data(task);

    for (guint i = 0; i < read->settings->len; i++) {
        const char *name = ((const MlnSetting *)g_ptr_array_index(read->settings, i))->name;
        const char *value = mln_values_get(read->held, name);

        if (value != NULL) {
            mln_values_set(read->answer->values, name, value);
        } else if (read->answer->error == NULL &&
                   mln_values_get(read->answer->skipped, name) == NULL) {
            g_autofree char *shown = mln_vocabulary_dup_message_name(name);
            g_autoptr(GError) error = g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                                                  _("The display's report has no value for %s. It "
                                                    "is not set, or this model lacks it."),
                                                  shown);

            skip(read, name, error);
        }
    }
    mln_display_task_return(task, g_steal_pointer(&read->answer));
}

/* A profile's status codes are those of its newest edition. An older one may use the code of a
 * damaged request for a command that it lacks. */
static gboolean
is_damage(MlnDisplay *self, const MlnRequestResult *result)
{
    return result->damaged && self->profile != NULL &&
           mln_display_get_edition(self).version >= self->profile->newest_version;
}

static void
take_result(GTask *task, const MlnCommand *command, const MlnRequestResult *result)
{
    MlnDisplay *self = g_task_get_source_object(task);
    Read *read = g_task_get_task_data(task);
    const GError *error = result->error;
    const gboolean stopped = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    const gboolean silent =
        mln_error_is_silence(error) && !g_error_matches(error, MLN_ERROR, MLN_ERROR_UNREACHABLE);
    g_autoptr(GError) asleep = NULL;

    mln_values_merge(read->held, result->held);
    read->any_answer |= result->answered;
    read->ended_in_silence = silent && command != read->target.profile->power;
    if (error == NULL)
        return;

    if (read->ended_in_silence && is_lenient(read) && read->settings->len > 2 &&
        self->state == MLN_STATE_STANDBY &&
        !g_cancellable_is_cancelled(g_task_get_cancellable(task))) {
        read->gave_up = TRUE;
        g_cancellable_cancel(g_task_get_cancellable(task));
    }
    if (stopped && read->gave_up) {
        asleep = g_error_new(MLN_ERROR, MLN_ERROR_REFUSED, _("The display is in standby."));
        error = asleep;
    }

    if (!g_error_matches(error, MLN_ERROR, MLN_ERROR_REFUSED) &&
        !(read->ended_in_silence && self->state_problem == NULL)) {
        fail(read, error);
        return;
    }
    for (guint i = 0; i < read->settings->len; i++) {
        const MlnSetting *setting = g_ptr_array_index(read->settings, i);

        if (setting->command != command)
            continue;
        skip(read, setting->name, error);
        if ((silent || is_damage(self, result)) && self->state != MLN_STATE_STANDBY)
            mln_values_set(read->answer->unread, setting->name, error->message);
    }
}

static void ask(GTask *task, const MlnCommand *command);
static void ask_for_settings(GTask *task);

static void
on_result(GObject *worker, GAsyncResult *async, gpointer data)
{
    g_autofree Question *question = data;
    g_autoptr(GTask) task = question->task;
    g_autoptr(MlnRequestResult) result = mln_worker_finish(MLN_WORKER(worker), async, NULL);
    MlnDisplay *self = g_task_get_source_object(task);
    Read *read = g_task_get_task_data(task);

    if (self->epoch == read->epoch)
        mln_display_note_read(self, question->command, result);
    take_result(task, question->command, result);
    if (--read->outstanding == 0 && read->awaits_version && self->epoch == read->epoch &&
        read->answer->error == NULL)
        ask_for_settings(task);
    if (read->outstanding > 0)
        return;

    /* Silence at the end is a command that the display ignores, or a display that has died. */
    if (read->ended_in_silence && !read->checked && self->epoch == read->epoch &&
        self->state == MLN_STATE_ON && self->connection != NULL && is_lenient(read)) {
        read->checked = TRUE;
        ask(task, read->target.profile->power);
    } else {
        finish(task);
    }
}

static void
ask(GTask *task, const MlnCommand *command)
{
    MlnDisplay *self = g_task_get_source_object(task);
    Read *read = g_task_get_task_data(task);
    Question *question = g_new(Question, 1);

    *question = (Question){g_object_ref(task), command->base};
    read->outstanding++;
    mln_worker_read_async(mln_connection_get_worker(self->connection), &read->target, command,
                          read->priority, g_task_get_cancellable(task), on_result, question);
}

static void
choose_settings(Read *read, const char *const *names)
{
    const MlnProfile *profile = read->target.profile;

    for (guint i = 0; names == NULL && i < profile->settings->len; i++) {
        MlnSetting *setting = g_ptr_array_index(profile->settings, i);

        if (setting->readable)
            g_ptr_array_add(read->settings, setting);
    }
    for (guint i = 0; names != NULL && names[i] != NULL; i++) {
        g_autoptr(GError) error = NULL;
        const MlnSetting *setting = mln_profile_require(profile, names[i], &error);

        if (setting != NULL && !setting->readable) {
            g_autofree char *shown = mln_vocabulary_dup_message_name(setting->name);

            g_set_error(&error, MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                        _("The profile %s has no way to read %s. Look in the display's own menu."),
                        profile->name, shown);
        }
        if (error != NULL)
            skip(read, names[i], error);
        else
            g_ptr_array_add(read->settings, (gpointer)setting);
    }
}

static gboolean
has_command(gconstpointer setting, gconstpointer command)
{
    return ((const MlnSetting *)setting)->command == command;
}

static gboolean
is_asked(const Read *read, const MlnCommand *command)
{
    return g_ptr_array_find_with_equal_func(read->settings, command, has_command, NULL);
}

/* Takes out the settings that the display's edition does not report. */
static void
drop_lacking(Read *read, const MlnEdition *edition)
{
    for (guint i = 0; i < read->settings->len;) {
        const MlnSetting *setting = g_ptr_array_index(read->settings, i);
        g_autoptr(GError) error = NULL;

        if (mln_edition_check_read(edition, read->target.profile, setting, &error)) {
            i++;
            continue;
        }
        if (!read->everything || edition->version == 0)
            skip(read, setting->name, error);
        g_ptr_array_remove_index(read->settings, i);
    }
}

static void
ask_for_settings(GTask *task)
{
    Read *read = g_task_get_task_data(task);
    const MlnProfile *profile = read->target.profile;
    const MlnEdition edition = mln_display_get_edition(g_task_get_source_object(task));
    const MlnCommand *version = read->awaits_version ? profile->version->command : NULL;
    g_autoptr(GPtrArray) gets = g_ptr_array_new();

    read->awaits_version = FALSE;
    drop_lacking(read, &edition);
    for (guint i = 0; i < profile->reads->len; i++) {
        const MlnCommand *command = g_ptr_array_index(profile->reads, i);
        const gboolean done = version != NULL && (command == version || command == profile->power);

        if (!done && is_asked(read, command))
            g_ptr_array_add(gets, (gpointer)mln_edition_get_form(&edition, command));
    }
    if (version != NULL)
        mln_commands_spread(gets, version);
    for (guint i = 0; i < gets->len; i++)
        ask(task, gets->pdata[i]);
}

static gboolean
needs_version(MlnDisplay *self, const Read *read)
{
    const MlnSetting *version = read->target.profile->version;
    const MlnEdition unknown = {0};

    if (version == NULL || mln_display_get_value(self, version->name) != NULL)
        return FALSE;
    if (read->everything)
        return TRUE;

    /* One that has refused to tell is not asked at every poll. */
    const gboolean refused = mln_display_get_value_status(self, version->name) == MLN_VALUE_REFUSED;

    for (guint i = 0; i < read->settings->len; i++) {
        const MlnSetting *setting = g_ptr_array_index(read->settings, i);

        if (mln_setting_read_needs_version(setting) &&
            (!refused || (!is_lenient(read) &&
                          !mln_edition_check_read(&unknown, read->target.profile, setting, NULL))))
            return TRUE;
    }
    return FALSE;
}

static void
start(GTask *task)
{
    Read *read = g_task_get_task_data(task);
    const MlnProfile *profile = read->target.profile;

    read->awaits_version =
        read->answer->error == NULL && needs_version(g_task_get_source_object(task), read);
    if (!read->awaits_version) {
        ask_for_settings(task);
        return;
    }
    if (is_asked(read, profile->power))
        ask(task, profile->power);
    ask(task, profile->version->command);
}

void
mln_display_read_async(MlnDisplay *self, const char *const *names, MlnReadFlags flags,
                       MlnPriority priority, GCancellable *cancellable,
                       GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = mln_display_task_new(self, cancellable, callback, data);
    Read *read = g_new(Read, 1);

    *read = (Read){
        .epoch = self->epoch,
        .flags = flags,
        .everything = names == NULL,
        .priority = priority,
        .settings = g_ptr_array_new(),
        .held = mln_values_new(),
        .answer = mln_display_result_new(),
    };
    g_task_set_task_data(task, read, free_read);
    if (mln_display_get_target(self, &read->target, &read->answer->error))
        choose_settings(read, names);

    if (read->settings->len > 0)
        start(task);
    if (read->outstanding == 0)
        finish(task);
}

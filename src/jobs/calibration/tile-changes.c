#include "jobs/calibration/tile-changes.h"

#include <glib/gi18n.h>

#include "protocol/field.h"

#define PUT_BACK_TRIES 2

struct MlnTileChanges {
    MlnDisplay *display;
    GCancellable *cancellable;
    gpointer data;
    MlnTileChangesDone done;

    /* Where the changes went, which an edit of the display must not alter. */
    guint epoch;
    MlnWorker *worker;
    MlnTarget target;

    MlnValues *held;
    MlnValues *former;  /* in the order of the first writes */
    MlnValues *sending; /* what is being put back */
    guint n_tries;
    GString *left; /* what could not be */
    GError *cause;
};

MlnTileChanges *
mln_tile_changes_new(MlnDisplay *display, GCancellable *cancellable, gpointer data)
{
    MlnTileChanges *self = g_new(MlnTileChanges, 1);

    *self = (MlnTileChanges){
        .display = g_object_ref(display),
        .cancellable = g_object_ref(cancellable),
        .data = data,
        .epoch = mln_display_get_epoch(display),
        .worker = g_object_ref(mln_connection_get_worker(mln_display_get_connection(display))),
        .target = {mln_display_get_profile(display), mln_display_get_id(display), 0},
        .held = mln_values_new(),
        .former = mln_values_new(),
        .left = g_string_new(NULL),
    };
    return self;
}

void
mln_tile_changes_free(MlnTileChanges *self)
{
    g_object_unref(self->display);
    g_object_unref(self->cancellable);
    g_object_unref(self->worker);
    mln_values_free(self->held);
    mln_values_free(self->former);
    g_string_free(self->left, TRUE);
    g_free(self);
}

const char *
mln_tile_changes_get(const MlnTileChanges *self, const char *name)
{
    return mln_values_get(self->held, name);
}

/* Ends the call if it must not go to the display. */
static gboolean
begin(MlnTileChanges *self, MlnTileChangesDone done)
{
    GError *error = NULL;

    self->done = done;
    if (!g_cancellable_set_error_if_cancelled(self->cancellable, &error) &&
        mln_display_check_epoch(self->display, self->epoch, &error))
        return TRUE;
    done(error, self->data);
    return FALSE;
}

static void
on_answer(GObject *display, GAsyncResult *result, gpointer data)
{
    MlnTileChanges *self = data;
    g_autoptr(MlnDisplayResult) answer = mln_display_finish(MLN_DISPLAY(display), result, NULL);

    for (guint i = 0; i < mln_values_get_size(answer->values); i++) {
        const char *name = mln_values_get_name_at(answer->values, i);
        const MlnSetting *setting = mln_profile_find(self->target.profile, name);
        g_autofree char *value =
            setting != NULL && setting->writable
                ? mln_field_check(setting->field, mln_values_get_at(answer->values, i), NULL)
                : NULL;

        mln_values_set(self->held, name, value);
    }
    self->done(g_steal_pointer(&answer->error), self->data);
}

void
mln_tile_changes_read(MlnTileChanges *self, const char *const *names, MlnTileChangesDone done)
{
    if (begin(self, done))
        mln_display_read_async(self->display, names, MLN_READ_LENIENT, MLN_PRIORITY_USER,
                               self->cancellable, on_answer, self);
}

void
mln_tile_changes_write(MlnTileChanges *self, const MlnValues *values, MlnTileChangesDone done)
{
    g_autoptr(MlnValues) different = mln_values_new();

    if (!begin(self, done))
        return;
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const char *name = mln_values_get_name_at(values, i);

        if (g_strcmp0(mln_values_get(self->held, name), mln_values_get_at(values, i)) == 0)
            continue;
        mln_values_set(different, name, mln_values_get_at(values, i));
        if (mln_values_get(self->former, name) == NULL)
            mln_values_set(self->former, name, mln_values_get(self->held, name));
        /* Until the read-back, the display may hold either. */
        mln_values_set(self->held, name, NULL);
    }
    if (mln_values_get_size(different) == 0)
        done(NULL, self->data);
    else
        mln_display_write_async(self->display, different, MLN_WRITE_DEFAULT, MLN_PRIORITY_USER,
                                self->cancellable, on_answer, self);
}

void
mln_tile_changes_keep(MlnTileChanges *self, const char *name, MlnValues *values, MlnValues *former)
{
    mln_values_set(values, name, mln_values_get(self->held, name));
    mln_values_set(former, name, mln_values_get(self->former, name));
    mln_values_set(self->former, name, NULL);
}

static void put_back_next(MlnTileChanges *self);
static void send_former(MlnTileChanges *self);

/* Takes the error. */
static void
end_try(MlnTileChanges *self, GError *error)
{
    if (error != NULL && ++self->n_tries < PUT_BACK_TRIES) {
        g_error_free(error);
        send_former(self);
        return;
    }
    for (guint i = 0; error != NULL && i < mln_values_get_size(self->sending); i++) {
        g_autofree char *name =
            mln_vocabulary_dup_message_name(mln_values_get_name_at(self->sending, i));
        g_autofree char *value =
            mln_vocabulary_dup_message_value(mln_values_get_at(self->sending, i));

        g_string_append_printf(self->left, "%s%s=%s", self->left->len > 0 ? ", " : "", name, value);
    }
    if (self->cause == NULL)
        self->cause = g_steal_pointer(&error);
    g_clear_error(&error);
    g_clear_pointer(&self->sending, mln_values_free);
    put_back_next(self);
}

static void
on_put_back(GObject *source, GAsyncResult *result, gpointer self)
{
    GError *error = NULL;

    if (MLN_IS_WORKER(source))
        mln_request_result_free(mln_worker_finish(MLN_WORKER(source), result, &error));
    else
        mln_display_result_free(mln_display_finish(MLN_DISPLAY(source), result, &error));
    end_try(self, error);
}

static const MlnCommand *
get_command(const MlnTileChanges *self, const MlnValues *values, guint index)
{
    return mln_profile_find(self->target.profile, mln_values_get_name_at(values, index))->command;
}

static void
send_former(MlnTileChanges *self)
{
    if (mln_display_check_epoch(self->display, self->epoch, NULL))
        mln_display_write_async(self->display, self->sending, MLN_WRITE_DEFAULT, MLN_PRIORITY_USER,
                                NULL, on_put_back, self);
    else
        mln_worker_write_async(self->worker, &self->target, get_command(self, self->sending, 0),
                               self->sending, MLN_WRITE_DEFAULT, MLN_PRIORITY_USER, NULL,
                               on_put_back, self);
}

static void
end_putting_back(MlnTileChanges *self)
{
    g_autoptr(GError) cause = g_steal_pointer(&self->cause);
    GError *error = NULL;

    if (cause != NULL)
        error = g_error_new(cause->domain, cause->code,
                            _("The display may not be as it was; it had %s. An undo will not bring "
                              "that back, so set it once the display answers. %s"),
                            self->left->str, cause->message);
    g_string_truncate(self->left, 0);
    mln_values_free(self->held);
    self->held = mln_values_new();
    self->done(error, self->data);
}

/* One command at a time, so that one that fails holds up no other. */
static void
put_back_next(MlnTileChanges *self)
{
    const guint count = mln_values_get_size(self->former);

    if (count == 0) {
        end_putting_back(self);
        return;
    }

    const MlnCommand *command = get_command(self, self->former, count - 1);

    self->sending = mln_values_new();
    self->n_tries = 0;
    for (guint i = 0; i < count; i++) {
        if (get_command(self, self->former, i) == command)
            mln_values_set(self->sending, mln_values_get_name_at(self->former, i),
                           mln_values_get_at(self->former, i));
    }

    gboolean differs = FALSE;

    for (guint i = 0; i < mln_values_get_size(self->sending); i++) {
        const char *name = mln_values_get_name_at(self->sending, i);

        differs |=
            g_strcmp0(mln_values_get(self->held, name), mln_values_get_at(self->sending, i)) != 0;
        mln_values_set(self->former, name, NULL);
    }
    if (differs)
        send_former(self);
    else
        end_try(self, NULL);
}

void
mln_tile_changes_put_back(MlnTileChanges *self, MlnTileChangesDone done)
{
    self->done = done;
    put_back_next(self);
}

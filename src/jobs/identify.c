#include "jobs/identify.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/job-barrier.h"
#include "jobs/profile-job.h"
#include "protocol/field.h"

#define RESTORE_TRIES 3

/* The most striking comes first. A number blinks to the far end of its range. */
static const struct {
    const char *name;
    const char *blink_value; /* the value for a display that holds "off" */
} methods[] = {
    {"screen-mute", "on"},
    {"test-pattern", "red"},
    {"backlight", NULL},
    {"brightness", NULL},
};

typedef struct {
    guint n_blinks;
    guint pause_ms;
    void (*announce)(MlnDisplay *display);
} BlinkOptions;

typedef struct {
    MlnJobItem *item;
    const BlinkOptions *options;
    guint method;
    /* Where the blinks went, which an edit of the display must not change. */
    MlnWorker *worker;
    MlnTarget target;
    guint epoch;
    char *original, *blink_value;
    GSourceOnceFunc resume;
    guint n_blinks;
    guint n_restores; /* the failed ones since the last change */
    GError *trouble;  /* why the present method failed */
} Blinker;

/* The head blinks. Two at once would tell the user nothing, and a second on the same display
 * would take the first one's blink for the value to put back. */
static GQueue blinkers = G_QUEUE_INIT;

static void try_method(Blinker *self);
static void blink_on(gpointer data);
static void put_back(gpointer data);

/* Takes the error. */
static void
finish(Blinker *self, GError *error)
{
    MlnJobItem *item = self->item;

    if (self->options->n_blinks == MLN_IDENTIFY_UNTIL_CANCELLED &&
        g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_clear_error(&error);
    g_clear_error(&self->trouble);
    g_clear_object(&self->worker);
    g_free(self->original);
    g_free(self->blink_value);
    g_free(g_queue_pop_head(&blinkers));
    if (!g_queue_is_empty(&blinkers))
        g_idle_add_once((GSourceOnceFunc)try_method, g_queue_peek_head(&blinkers));
    mln_job_item_complete(item, error);
}

static gboolean
on_pause_over(GCancellable *cancellable, gpointer data)
{
    const Blinker *self = data;

    self->resume(data);
    return G_SOURCE_REMOVE;
}

/* A cancel cuts the pause short. */
static void
after_pause(Blinker *self, GSourceOnceFunc resume)
{
    g_autoptr(GSource) source = g_cancellable_source_new(mln_job_item_get_cancellable(self->item));
    g_autoptr(GSource) timer = g_timeout_source_new(self->options->pause_ms);

    self->resume = resume;
    g_source_set_dummy_callback(timer);
    g_source_add_child_source(source, timer);
    g_source_set_callback(source, G_SOURCE_FUNC(on_pause_over), self, NULL);
    g_source_attach(source, NULL);
}

static void
write_value(Blinker *self, const char *value, GCancellable *cancellable, GAsyncReadyCallback done)
{
    g_autoptr(MlnValues) values = mln_values_new_with(methods[self->method].name, value, NULL);

    mln_display_write_async(mln_job_item_get_display(self->item), values,
                            mln_job_get_write_flags(mln_job_item_get_job(self->item)),
                            MLN_PRIORITY_USER, cancellable, done, self);
}

static MlnDisplayResult *
finish_write(const Blinker *self, GObject *display, GAsyncResult *result)
{
    MlnDisplayResult *answer = mln_display_finish(MLN_DISPLAY(display), result, NULL);
    MlnDisplayResult *total = mln_job_item_get_result(self->item);

    g_array_append_vals(total->frames, answer->frames->data, answer->frames->len);
    total->proof = answer->proof;
    return answer;
}

/* Models of one family differ, so a refusal is worth trying the next method. */
static void
give_up_method(Blinker *self)
{
    if (g_error_matches(self->trouble, MLN_ERROR, MLN_ERROR_REFUSED) ||
        g_error_matches(self->trouble, MLN_ERROR, MLN_ERROR_UNCONFIRMED)) {
        self->method++;
        try_method(self);
    } else {
        finish(self, g_steal_pointer(&self->trouble));
    }
}

static void
fail_to_put_back(Blinker *self, const GError *cause)
{
    finish(self, g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                             _("The display may not be as it was; set %s to %s. %s"),
                             methods[self->method].name, self->original, cause->message));
}

static void
on_put_back(GObject *display, GAsyncResult *result, gpointer data)
{
    Blinker *self = data;
    g_autoptr(MlnDisplayResult) answer = finish_write(self, display, result);
    const char *name = methods[self->method].name;
    const gboolean is_back = answer->error == NULL ||
                             g_strcmp0(mln_values_get(answer->values, name), self->original) == 0;

    if (!is_back && ++self->n_restores < RESTORE_TRIES) {
        g_timeout_add_once(self->options->pause_ms, put_back, self);
    } else if (!is_back) {
        fail_to_put_back(self, answer->error);
    } else if (self->trouble != NULL) {
        give_up_method(self);
    } else {
        mln_values_set(mln_job_item_get_result(self->item)->values, name, self->original);
        if (++self->n_blinks == self->options->n_blinks)
            finish(self, NULL);
        else
            after_pause(self, blink_on);
    }
}

static void
on_put_back_after_edit(GObject *worker, GAsyncResult *async, gpointer data)
{
    Blinker *self = data;
    g_autoptr(MlnRequestResult) result = mln_worker_finish(MLN_WORKER(worker), async, NULL);

    if (result->error != NULL)
        fail_to_put_back(self, result->error);
    else
        blink_on(self);
}

static void
put_back(gpointer data)
{
    Blinker *self = data;
    const char *name = methods[self->method].name;
    g_autoptr(MlnValues) values = mln_values_new_with(name, self->original, NULL);

    if (mln_display_check_epoch(mln_job_item_get_display(self->item), self->epoch, NULL))
        write_value(self, self->original, NULL, on_put_back);
    else
        mln_worker_write_async(
            self->worker, &self->target, mln_profile_find(self->target.profile, name)->command,
            values, MLN_WRITE_DEFAULT, MLN_PRIORITY_USER, NULL, on_put_back_after_edit, self);
}

/* Whatever came of the write, the display may have taken it. */
static void
on_blinked_on(GObject *display, GAsyncResult *result, gpointer data)
{
    Blinker *self = data;
    g_autoptr(MlnDisplayResult) answer = finish_write(self, display, result);

    self->n_restores = 0;
    self->trouble = g_steal_pointer(&answer->error);
    if (self->trouble == NULL)
        after_pause(self, put_back);
    else
        put_back(self);
}

static void
blink_on(gpointer data)
{
    Blinker *self = data;
    GCancellable *cancellable = mln_job_item_get_cancellable(self->item);
    GError *error = NULL;

    if (g_cancellable_set_error_if_cancelled(cancellable, &error) ||
        !mln_display_check_epoch(mln_job_item_get_display(self->item), self->epoch, &error))
        finish(self, error);
    else
        write_value(self, self->blink_value, cancellable, on_blinked_on);
}

static char *
dup_blink_value(const Blinker *self, const MlnField *field)
{
    int number = 0;

    if (methods[self->method].blink_value != NULL)
        return g_strdup(g_str_equal(self->original, "off") ? methods[self->method].blink_value
                                                           : "off");
    mln_value_to_int(self->original, &number);
    return g_strdup_printf("%d", number * 2 >= field->min + field->max ? field->min : field->max);
}

static void
on_read(GObject *display, GAsyncResult *result, gpointer data)
{
    Blinker *self = data;
    g_autoptr(MlnDisplayResult) answer = mln_display_finish(MLN_DISPLAY(display), result, NULL);
    const char *name = methods[self->method].name;
    const MlnSetting *setting = mln_display_find_setting(MLN_DISPLAY(display), name);

    g_clear_error(&self->trouble);
    g_clear_pointer(&self->original, g_free);
    g_clear_pointer(&self->blink_value, g_free);
    if (answer->error != NULL) {
        self->trouble = g_steal_pointer(&answer->error);
        give_up_method(self);
        return;
    }

    /* A value that cannot be written could not be put back. */
    if (setting != NULL)
        self->original =
            mln_field_check(setting->field, mln_values_get(answer->values, name), NULL);
    if (self->original == NULL) {
        self->method++;
        try_method(self);
        return;
    }
    self->blink_value = dup_blink_value(self, setting->field);
    self->target = (MlnTarget){mln_job_item_get_profile(self->item),
                               mln_display_get_id(MLN_DISPLAY(display)), 0};
    g_set_object(&self->worker,
                 mln_connection_get_worker(mln_display_get_connection(MLN_DISPLAY(display))));
    if (self->options->announce != NULL)
        self->options->announce(MLN_DISPLAY(display));
    blink_on(self);
}

static void
try_method(Blinker *self)
{
    MlnDisplay *display = mln_job_item_get_display(self->item);
    GError *error = NULL;

    if (!mln_display_check_epoch(display, self->epoch, &error)) {
        finish(self, error);
        return;
    }
    for (; self->method < G_N_ELEMENTS(methods); self->method++) {
        const MlnSetting *setting = mln_display_find_setting(display, methods[self->method].name);

        if (setting != NULL && setting->readable && setting->writable) {
            mln_display_read_async(display, (const char *const[]){setting->name, NULL},
                                   MLN_READ_DEFAULT, MLN_PRIORITY_USER,
                                   mln_job_item_get_cancellable(self->item), on_read, self);
            return;
        }
    }
    if (self->trouble == NULL)
        self->trouble = g_error_new(MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                                    _("The display has no screen mute, test pattern, backlight or "
                                      "brightness to blink with. Tell it by its serial number."));
    finish(self, g_steal_pointer(&self->trouble));
}

static void
join_queue(MlnJobItem *item, gpointer options)
{
    Blinker *self = g_new(Blinker, 1);

    *self = (Blinker){.item = item,
                      .options = options,
                      .epoch = mln_display_get_epoch(mln_job_item_get_display(item))};
    g_queue_push_tail(&blinkers, self);
    if (blinkers.length == 1)
        try_method(self);
}

/* Detection takes each display its own time, and the turns are to keep their order. */
static void
wait_for_the_others(MlnJobItem *item, gpointer options)
{
    mln_job_item_wait_for_all(item, join_queue);
}

MlnJob *
mln_identify_job_new(const GPtrArray *displays, guint n_blinks, guint pause_ms)
{
    const BlinkOptions options = {n_blinks, pause_ms, NULL};

    return mln_profile_job_new(MLN_JOB_WRITES_AND_UNDOES, _("Identifying"), displays,
                               wait_for_the_others, g_memdup2(&options, sizeof options), g_free);
}

void
mln_identify_job_set_announcer(MlnJob *job, void (*announce)(MlnDisplay *display))
{
    ((BlinkOptions *)mln_job_get_data(job))->announce = announce;
}

#include "jobs/checked-write.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/detect/profile-verify.h"
#include "jobs/job-batch.h"
#include "jobs/profile-job.h"
#include "site/display/display-batch.h"

typedef struct {
    MlnJobItem *item;
    MlnValues *values;
    MlnWrittenFunc done;
    guint epoch;
    gboolean trusted;         /* the write rests on an old check */
    MlnDisplayResult *answer; /* while the check that follows it is made */
} CheckedWrite;

static void
finish(CheckedWrite *self)
{
    self->done(self->item, self->answer);
    mln_display_result_free(self->answer);
    mln_values_free(self->values);
    g_free(self);
}

/* Takes the error. */
static void
fail(CheckedWrite *self, GError *error)
{
    if (self->answer == NULL)
        self->answer = mln_display_result_new();
    g_clear_error(&self->answer->error);
    self->answer->error = error;
    finish(self);
}

static void send_values(CheckedWrite *self);

static void
on_checked(GObject *display, GAsyncResult *result, gpointer data)
{
    CheckedWrite *self = data;
    g_autofree char *objection = mln_job_item_dup_objection(self->item);
    GError *error = NULL;

    if (!mln_display_check_epoch(MLN_DISPLAY(display), self->epoch, &error)) {
        fail(self, error);
    } else if (self->answer == NULL ||
               g_error_matches(self->answer->error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA)) {
        g_clear_pointer(&self->answer, mln_display_result_free);
        self->trusted = FALSE;
        send_values(self);
    } else if (objection != NULL) {
        fail(self, g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                               _("%s This showed only after the write. Change the profile, and "
                                 "look over the display's settings."),
                               objection));
    } else {
        finish(self);
    }
}

static void
check(CheckedWrite *self)
{
    mln_profile_check_async(mln_job_item_get_display(self->item),
                            mln_job_item_get_cancellable(self->item), on_checked, self);
}

static void
on_written(GObject *source, GAsyncResult *result, gpointer data)
{
    CheckedWrite *self = data;
    MlnDisplay *display = MLN_DISPLAY(source);

    self->answer = mln_display_write_in_batch_finish(display, result, NULL);

    const GError *error = self->answer->error;
    const gboolean doubtful = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA) ||
                              g_error_matches(error, MLN_ERROR, MLN_ERROR_REFUSED) ||
                              g_error_matches(error, MLN_ERROR, MLN_ERROR_UNCONFIRMED) ||
                              (error == NULL && mln_profile_check_is_due(display));

    if (self->trusted && doubtful && mln_display_get_epoch(display) == self->epoch)
        check(self);
    else
        finish(self);
}

static void
send_values(CheckedWrite *self)
{
    MlnJob *job = mln_job_item_get_job(self->item);
    g_autofree char *objection = mln_job_item_dup_objection(self->item);

    if (objection != NULL)
        fail(self, g_error_new(MLN_ERROR, MLN_ERROR_INVALID,
                               _("%s The writing stopped there. Change the profile."), objection));
    else
        mln_display_write_in_batch_async(
            mln_job_item_get_display(self->item), self->values, mln_job_get_write_flags(job),
            mln_job_get_priority(job), mln_job_item_get_batch(self->item), self->trusted,
            mln_job_item_get_cancellable(self->item), on_written, self);
}

void
mln_job_item_write_checked(MlnJobItem *item, const MlnValues *values, MlnWrittenFunc done)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    CheckedWrite *self = g_new(CheckedWrite, 1);

    *self = (CheckedWrite){
        .item = item,
        .values = mln_values_copy(values),
        .done = done,
        .epoch = mln_display_get_epoch(display),
        .trusted = mln_job_item_may_check_profile(item) && mln_profile_check_is_old(display),
    };
    /* A display that is off or silent would tell nothing. */
    if (mln_display_get_state(display) != MLN_STATE_STANDBY &&
        mln_display_get_state_problem(display) == NULL &&
        mln_job_item_needs_profile_check(item, values))
        check(self);
    else
        send_values(self);
}

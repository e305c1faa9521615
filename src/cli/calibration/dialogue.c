#include "cli/calibration/dialogue.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>

#include "base/posix/file.h"
#include "base/posix/process.h"
#include "cli/output.h"
#include "cli/run.h"
#include "jobs/calibration/light-text.h"

#define ANSWER_LENGTH_MAX 100

typedef struct {
    MlnJob *job;
    MlnCalibration *run;
    gboolean json;
    gboolean finished;
    gboolean told_keys, told_backup, told_target;
    GSource *input; /* while a prompt waits */
    GString *line;
} Dialogue;

static void
stop_reading(Dialogue *self)
{
    if (self->input != NULL)
        g_source_destroy(self->input);
    g_clear_pointer(&self->input, g_source_unref);
    g_string_truncate(self->line, 0);
}

/* A script may send its word as a JSON string. */
static void
take_answer(Dialogue *self)
{
    g_autofree char *word = g_ascii_strdown(self->line->str, -1);

    stop_reading(self);
    g_strstrip(g_strdelimit(word, "\"", ' '));
    if (g_strv_contains((const char *const[]){"q", "quit", "cancel", NULL}, word))
        mln_job_cancel(self->job);
    else if (g_strv_contains((const char *const[]){"s", "skip", NULL}, word))
        mln_calibration_answer(self->run, MLN_ANSWER_SKIP);
    else
        mln_calibration_answer(self->run, MLN_ANSWER_DONE);
}

/* A byte at a time, so that the next prompt's line stays where it is. */
static gboolean
on_input(int fd, GIOCondition condition, gpointer data)
{
    Dialogue *self = data;
    char byte = 0;
    const gssize size = mln_fd_read(fd, &byte, 1);

    if (size < 0 && (errno == EAGAIN || errno == EINTR))
        return G_SOURCE_CONTINUE;
    if (size <= 0) {
        mln_print_note(_("The input has ended, and the run needs an answer. Stopping."));
        mln_job_cancel(self->job);
    } else if (byte == '\n') {
        take_answer(self);
    } else if (self->line->len < ANSWER_LENGTH_MAX) {
        g_string_append_c(self->line, byte);
    }
    return G_SOURCE_CONTINUE;
}

static void
print_json_prompt(const MlnPrompt *prompt)
{
    g_autoptr(JsonObject) line = json_object_new();

    json_object_set_string_member(line, "prompt", mln_prompt_kind_get_name(prompt->kind));
    json_object_set_string_member(line, "display", mln_display_get_name(prompt->display));
    if (prompt->problem != MLN_PROBLEM_NONE)
        json_object_set_string_member(line, "problem",
                                      mln_prompt_problem_get_name(prompt->problem));
    if (prompt->problem != MLN_PROBLEM_NONE || prompt->kind == MLN_PROMPT_CALIBRATE_SENSOR)
        json_object_set_string_member(line, "message", prompt->text);
    mln_print_json(line);
}

static void
on_prompt(Dialogue *self)
{
    const MlnPrompt *prompt = mln_calibration_get_prompt(self->run);

    if (self->json)
        print_json_prompt(prompt);
    else if (self->told_keys)
        mln_print_note(_("%s Then press Enter."), prompt->text);
    else
        mln_print_note(_("%s Then press Enter. Type “s” before it to skip a tile, or “q” to stop."),
                       prompt->text);
    self->told_keys = TRUE;
    self->input = mln_fd_watch(MLN_FD_STDIN, NULL, on_input, self);
    /* Nobody is there to see the prompt. */
    if (fflush(stdout) != 0)
        mln_job_cancel(self->job);
}

static void
on_changed(Dialogue *self)
{
    const char *backup = mln_calibration_get_backup_path(self->run);
    MlnXyz target;

    if (mln_calibration_get_prompt(self->run) == NULL)
        stop_reading(self);
    if (!self->told_backup && backup != NULL) {
        self->told_backup = TRUE;
        mln_print_note(_("The settings were saved first, in %s"), backup);
    }
    if (!self->told_target && mln_calibration_has_target(self->run) &&
        mln_calibration_get_reference(self->run, &target)) {
        g_autofree char *white = mln_light_describe(target);

        self->told_target = TRUE;
        mln_print_note(_("All are measured. Now adjusting them to %s."), white);
        if (mln_calibration_get_target_note(self->run) != NULL)
            mln_print_note("%s", mln_calibration_get_target_note(self->run));
    }
}

static void
on_finished(GObject *job, GAsyncResult *result, gpointer self)
{
    ((Dialogue *)self)->finished = TRUE;
}

static gboolean
on_hang_up(gpointer job)
{
    mln_job_cancel(job);
    return G_SOURCE_CONTINUE;
}

void
mln_cli_run_dialogue(MlnJob *job, gboolean json)
{
    g_autoptr(GString) line = g_string_new(NULL);
    Dialogue self = {
        .job = job, .run = mln_calibration_job_get_run(job), .json = json, .line = line};
    const guint hang_up = mln_process_watch_signal(MLN_SIGNAL_HANG_UP, on_hang_up, job);

    g_signal_connect_swapped(self.run, "prompt", G_CALLBACK(on_prompt), &self);
    g_signal_connect_swapped(self.run, "changed", G_CALLBACK(on_changed), &self);
    mln_job_run_async(job, NULL, on_finished, &self);
    mln_cli_wait(&self.finished, NULL, (GSourceOnceFunc)mln_job_cancel, job);
    g_signal_handlers_disconnect_by_data(self.run, &self);
    g_source_remove(hang_up);
}

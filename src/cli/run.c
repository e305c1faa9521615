#include "cli/run.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/posix/process.h"
#include "cli/output.h"
#include "jobs/backup/backup-folder.h"
#include "jobs/backup/reset-backup.h"
#include "jobs/detect/profile-verify.h"
#include "jobs/failures.h"
#include "jobs/preflight.h"
#include "jobs/standby-mode.h"
#include "jobs/timers/timer-peers.h"

#define PROGRESS_INTERVAL_MS 250
/* With more settings than this, each display gets a list of its own instead of a row. */
#define COLUMNS_MAX 8

typedef struct {
    GSourceOnceFunc cancel;
    gpointer data;
    guint handlers[2];
} Interrupt;

/* A command may run several jobs, and an interrupt ends them all. */
static gboolean interrupted;

/* With the handlers gone, the next signal has its usual effect. */
static void
stop_listening(Interrupt *interrupt)
{
    for (gsize i = 0; i < G_N_ELEMENTS(interrupt->handlers); i++)
        g_clear_handle_id(&interrupt->handlers[i], g_source_remove);
}

static gboolean
on_interrupt(gpointer data)
{
    Interrupt *interrupt = data;

    interrupted = TRUE;
    stop_listening(interrupt);
    mln_print_note(_("Stopping. Interrupt again to end at once."));
    interrupt->cancel(interrupt->data);
    return G_SOURCE_REMOVE;
}

void
mln_cli_wait(const gboolean *finished, GSourceFunc draw, GSourceOnceFunc cancel, gpointer data)
{
    guint progress = draw != NULL ? g_timeout_add(PROGRESS_INTERVAL_MS, draw, data) : 0;
    Interrupt interrupt = {cancel, data, {0}};

    interrupt.handlers[0] =
        mln_process_watch_signal(MLN_SIGNAL_INTERRUPT, on_interrupt, &interrupt);
    interrupt.handlers[1] =
        mln_process_watch_signal(MLN_SIGNAL_TERMINATE, on_interrupt, &interrupt);
    while (!*finished)
        g_main_context_iteration(NULL, TRUE);
    stop_listening(&interrupt);
    g_clear_handle_id(&progress, g_source_remove);
    mln_print_progress(NULL, 0, 0);
}

static void
on_job_finished(GObject *job, GAsyncResult *result, gpointer finished)
{
    *(gboolean *)finished = TRUE;
}

/* Each kind of wait is told once, however many displays come to it. */
static void
tell_waits(MlnJob *job)
{
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        MlnDisplay *display = mln_job_item_get_display(mln_job_get_item(job, i));
        const char *wait = mln_display_get_wait(display);

        if (wait == NULL || g_object_get_data(G_OBJECT(job), wait) != NULL)
            continue;
        g_object_set_data(G_OBJECT(job), wait, display);
        mln_print_note("%s: %s", mln_display_get_name(display), wait);
    }
}

static gboolean
show_progress(gpointer job)
{
    tell_waits(job);
    mln_print_progress(mln_job_get_title(job), mln_job_get_n_finished(job),
                       mln_job_get_n_items(job));
    return G_SOURCE_CONTINUE;
}

static void
cancel_job(gpointer job)
{
    mln_job_cancel(job);
}

static void
on_item_finished(MlnJob *job, MlnJobItem *item, gpointer data)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    g_autofree char *warning = mln_profile_check_dup_warning(display);
    g_autofree char *doubt = mln_profile_check_dup_doubt(display);
    const char *misfit = mln_display_get_misfit(display);
    const GError *error = mln_job_item_get_result(item)->error;

    if (doubt != NULL)
        mln_print_note("%s: %s", mln_display_get_name(display), doubt);
    if (misfit != NULL && (error == NULL || strstr(error->message, misfit) == NULL))
        mln_print_note("%s: %s", mln_display_get_name(display), misfit);
    if (warning != NULL && mln_job_is_forced(job))
        mln_print_note("%s: %s", mln_display_get_name(display), warning);
    if (mln_reset_backup_get_path(item) != NULL)
        mln_print_note(_("%s: Its settings were saved first, in %s"), mln_display_get_name(display),
                       mln_reset_backup_get_path(item));
}

void
mln_cli_run_job(MlnJob *job)
{
    gboolean finished = FALSE;

    if (interrupted)
        mln_job_cancel(job);
    g_signal_connect(job, "item-finished", G_CALLBACK(on_item_finished), NULL);
    mln_job_run_async(job, NULL, on_job_finished, &finished);
    mln_cli_wait(&finished, show_progress, cancel_job, job);
}

static const MlnDisplayResult *
get_answer(MlnJob *job, guint index)
{
    return mln_job_item_get_result(mln_job_get_item(job, index));
}

static const char *
get_name(MlnJob *job, guint index)
{
    return mln_display_get_name(mln_job_item_get_display(mln_job_get_item(job, index)));
}

/* What to say of a display besides its values; NULL for nothing. */
static const char *
get_remark(const MlnDisplayResult *answer)
{
    if (answer->error != NULL)
        return _("failed");
    if (answer->proof == MLN_CONFIRMATION_ACKNOWLEDGED)
        return _("acknowledged; cannot be read back");
    if (answer->proof == MLN_CONFIRMATION_SENT)
        return _("sent; no display confirms a broadcast");
    if (mln_values_get_size(answer->values) + mln_values_get_size(answer->skipped) == 0)
        return _("nothing to change");
    return NULL;
}

static void
print_frames(MlnJob *job)
{
    g_autoptr(GHashTable) shown = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(MlnTable) table = mln_table_new();

    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        const GArray *frames = get_answer(job, i)->frames;

        for (guint k = 0; k < frames->len; k++) {
            g_autofree char *hex = mln_frame_to_hex(&g_array_index(frames, MlnFrame, k));

            MlnDisplay *display = mln_job_item_get_display(mln_job_get_item(job, i));
            const char *label = get_name(job, i);

            /* Every display of the connection has the broadcast, which goes out once. */
            if (g_array_index(frames, MlnFrame, k).id == MLN_ID_BROADCAST &&
                !mln_display_is_broadcast(display)) {
                label = mln_connection_get_address(mln_display_get_connection(display));
                if (!g_hash_table_add(shown, g_strconcat(label, " ", hex, NULL)))
                    continue;
            }
            if (mln_job_get_n_items(job) > 1)
                mln_table_add_row(table, label, hex, NULL);
            else
                mln_table_add_row(table, hex, NULL);
        }
    }
    mln_table_print(table, FALSE);
}

/* Standby refuses everything alike, which needs no line for each setting. */
static gboolean
is_all_refused(const MlnDisplayResult *answer)
{
    return answer->error == NULL && mln_values_get_size(answer->values) == 1 &&
           mln_values_get_size(answer->skipped) > COLUMNS_MAX &&
           g_strcmp0(mln_values_get(answer->values, "power"), "off") == 0;
}

static void
print_list(const MlnDisplayResult *answer, const char *heading)
{
    g_autoptr(MlnTable) table = mln_table_new();
    const gboolean asleep = is_all_refused(answer);
    const char *remark = asleep ? _("in standby, so it told no settings") : get_remark(answer);
    const guint n_skipped =
        answer->error == NULL && !asleep ? mln_values_get_size(answer->skipped) : 0;

    if (heading != NULL)
        mln_print_line("[%s]", heading);
    for (guint i = 0; i < mln_values_get_size(answer->values); i++)
        mln_table_add_row(table, mln_values_get_name_at(answer->values, i),
                          mln_values_get_at(answer->values, i), NULL);
    for (guint i = 0; i < n_skipped; i++) {
        g_autofree char *reason = g_strdup_printf("- (%s)", mln_values_get_at(answer->skipped, i));

        mln_table_add_row(table, mln_values_get_name_at(answer->skipped, i), reason, NULL);
    }
    mln_table_print(table, FALSE);
    if (remark != NULL && (answer->error == NULL || heading != NULL))
        mln_print_line("%s", remark);
}

static void
print_rows(MlnJob *job, const MlnValues *columns)
{
    g_autoptr(MlnTable) table = mln_table_new();

    mln_table_add_row(table, C_("column heading", "display"), NULL);
    for (guint k = 0; k < mln_values_get_size(columns); k++)
        mln_table_add_cell(table, mln_values_get_name_at(columns, k));
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        const MlnDisplayResult *answer = get_answer(job, i);

        mln_table_add_row(table, get_name(job, i), NULL);
        for (guint k = 0; k < mln_values_get_size(columns); k++) {
            const char *value = mln_values_get(answer->values, mln_values_get_name_at(columns, k));

            mln_table_add_cell(table, value != NULL ? value : "-");
        }
        if (get_remark(answer) != NULL)
            mln_table_add_cell(table, get_remark(answer));
    }
    mln_table_print(table, TRUE);
}

static void
print_values(MlnJob *job)
{
    const guint count = mln_job_get_n_items(job);
    g_autoptr(MlnValues) columns = mln_values_new();
    gboolean any_skipped = FALSE;

    for (guint i = 0; i < count && mln_values_get_size(columns) <= COLUMNS_MAX; i++) {
        const MlnDisplayResult *answer = get_answer(job, i);

        mln_values_merge(columns, answer->values);
        any_skipped |= answer->error == NULL && mln_values_get_size(answer->skipped) > 0;
    }
    if (count > 1 && !any_skipped && mln_values_get_size(columns) <= COLUMNS_MAX) {
        print_rows(job, columns);
        return;
    }
    for (guint i = 0; i < count; i++) {
        if (i > 0)
            mln_print_line("%s", "");
        print_list(get_answer(job, i), count > 1 ? get_name(job, i) : NULL);
    }
}

void
mln_cli_print_failures(MlnJob *job)
{
    g_autoptr(GPtrArray) failures = mln_job_dup_failures(job);

    for (guint i = 0; i < failures->len; i++) {
        const MlnFailure *failure = failures->pdata[i];
        g_autofree char *names = mln_failure_dup_names(failure, G_MAXUINT);

        mln_print_note("%s: %s", names, failure->message);
    }
}

void
mln_cli_print_job(const MlnCli *self, MlnJob *job)
{
    gboolean any_frames = FALSE;

    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        MlnJobItem *item = mln_job_get_item(job, i);

        any_frames |= get_answer(job, i)->frames->len > 0;
        if (self->json) {
            g_autoptr(JsonObject) line =
                mln_json_result_new(mln_job_item_get_display(item), get_answer(job, i));

            mln_print_json(line);
        }
    }
    if (!self->json && any_frames)
        print_frames(job);
    else if (!self->json)
        print_values(job);
    if (!self->json)
        mln_cli_print_failures(job);
}

/* A value can turn out bad only once a profile is detected, or a block is read. */
MlnExit
mln_cli_get_exit(MlnJob *job)
{
    if (mln_job_get_n_failed(job) == 0)
        return MLN_EXIT_DONE;
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        const MlnDisplayResult *answer = get_answer(job, i);

        if (!g_error_matches(answer->error, MLN_ERROR, MLN_ERROR_INVALID) ||
            mln_values_get_size(answer->values) > 0)
            return MLN_EXIT_FAILED;
    }
    return MLN_EXIT_USAGE;
}

typedef struct {
    gboolean finished;
    MlnConcern *concern;
} Preflight;

static void
on_preflight_finished(GObject *job, GAsyncResult *result, gpointer data)
{
    Preflight *preflight = data;

    mln_preflight_finish(MLN_JOB(job), result, &preflight->concern, NULL);
    preflight->finished = TRUE;
}

static void
warn_of_power_off(MlnDisplay *display)
{
    g_autofree char *warning = mln_display_dup_power_off_warning(display);

    mln_print_note("%s: %s", mln_display_get_name(display), warning);
}

/* Nobody can be asked, so what does harm needs --yes, and a power-off gets one warning however
 * many displays it concerns. The job itself turns down a display of the wrong profile. */
static gboolean
heed_concerns(MlnJob *job, GError **error)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Preflight preflight = {0};

    if (!mln_job_is_forced(job) && (mln_job_get_write_flags(job) & MLN_WRITE_DRY_RUN) == 0)
        mln_job_warn_of_power_off(job, warn_of_power_off);
    mln_preflight_async(job, MLN_CONCERN_WRONG_PROFILE | MLN_CONCERN_POWER_OFF, cancellable,
                        on_preflight_finished, &preflight);
    mln_cli_wait(&preflight.finished, NULL, (GSourceOnceFunc)g_cancellable_cancel, cancellable);

    g_autoptr(MlnConcern) concern = preflight.concern;

    if (concern == NULL)
        return TRUE;
    if (concern->kind == MLN_CONCERN_FOREIGN_BACKUP)
        return mln_set_invalid_error(
            error, _("%s Nothing was written. Add --yes to restore it here all the same."),
            concern->origin);
    return mln_set_invalid_error(error, _("%s cannot be undone from here. Add --yes to go ahead."),
                                 concern->setting->name);
}

MlnExit
mln_cli_run(const MlnCli *self, MlnJob *job, GError **error)
{
    if (job == NULL)
        return MLN_EXIT_USAGE;

    g_autofree char *folder = mln_backup_folder_dup_path(NULL, mln_store_get_path(self->store));

    if (self->dry_run)
        mln_job_set_write_flags(job, mln_job_get_write_flags(job) | MLN_WRITE_DRY_RUN);
    mln_job_set_forced(job, self->yes);
    if (!heed_concerns(job, error))
        return MLN_EXIT_USAGE;
    mln_reset_backup_set_folder(job, folder);
    mln_timer_peers_announce(mln_store_get_path(self->store), job);
    mln_cli_run_job(job);
    mln_cli_print_job(self, job);
    return mln_cli_get_exit(job);
}

MlnExit
mln_cli_run_new(const MlnCli *self, MlnJob *taken, GError **error)
{
    g_autoptr(MlnJob) job = taken;

    return mln_cli_run(self, job, error);
}

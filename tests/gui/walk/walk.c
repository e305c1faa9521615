/* Usage: walk FOLDER ADDRESS SEED STEPS [every]
 *
 * The real window, with a seeded hand that starts jobs and meanwhile edits, removes, undoes,
 * reloads and switches site, and at last closes. With "every" it goes on until each kind of job has
 * run. It prints its steps. The seed fixes the choices, but not how they fall among the replies. */

#include <signal.h>
#include <stdlib.h>

#include "gui/application.h"
#include "gui/common/dialogs.h"
#include "jobs/scan/scan.h"
#include "moves.h"
#include "widgets.h"

#define PAUSE_MS_MAX 40
/* How much longer than asked a walk may take to start every kind of job. */
#define EXTRA_STEPS_MAX 3000

static Walk walk;
static guint n_steps, n_steps_wanted;
static gboolean wants_every, signalled;
static GPtrArray *titles; /* of all that have run */
static GPtrArray *writes; /* MlnJob: those that write, of the site on show */

/* The linker puts these in place of the real ones. */
void __real_mln_job_run_async(MlnJob *job, GCancellable *cancellable, GAsyncReadyCallback callback,
                              gpointer data);
void __wrap_mln_job_run_async(MlnJob *job, GCancellable *cancellable, GAsyncReadyCallback callback,
                              gpointer data);
gboolean __real_mln_scan_run_finish(MlnScan *scan, GAsyncResult *result, GError **error);
gboolean __wrap_mln_scan_run_finish(MlnScan *scan, GAsyncResult *result, GError **error);
void __wrap_mln_choose_file(GtkWindow *parent, const MlnFileRequest *request, MlnFileChosen chosen,
                            gpointer data);

static void
note_title(const char *title)
{
    if (!g_ptr_array_find_with_equal_func(titles, title, g_str_equal, NULL))
        g_ptr_array_add(titles, g_strdup(title));
}

void
__wrap_mln_job_run_async(MlnJob *job, GCancellable *cancellable, GAsyncReadyCallback callback,
                         gpointer data)
{
    g_print("  job: %s\n", mln_job_get_title(job));
    note_title(mln_job_get_title(job));
    if (mln_job_get_kind(job) != MLN_JOB_READS && mln_job_get_n_items(job) > 0 &&
        mln_display_get_site(mln_job_item_get_display(mln_job_get_item(job, 0))) != NULL)
        g_ptr_array_add(writes, g_object_ref(job));
    __real_mln_job_run_async(job, cancellable, callback, data);
}

gboolean
__wrap_mln_scan_run_finish(MlnScan *scan, GAsyncResult *result, GError **error)
{
    note_title("Scanning");
    return __real_mln_scan_run_finish(scan, result, error);
}

/* GTK's own chooser is slow, and leaks. */
void
__wrap_mln_choose_file(GtkWindow *parent, const MlnFileRequest *request, MlnFileChosen chosen,
                       gpointer data)
{
    g_autofree char *path =
        g_strdup_printf("%s/saved-%u.%s", walk.folder, n_steps, request->suffix);

    chosen(request->name != NULL ? path : NULL, data);
}

/* A write that began in the last moment is still cancelled. */
static void
check_no_write_is_left(void)
{
    for (guint i = 0; i < writes->len; i++) {
        MlnJob *job = writes->pdata[i];
        GCancellable *cancellable = mln_job_item_get_cancellable(mln_job_get_item(job, 0));

        if (mln_job_is_running(job) && cancellable != NULL &&
            !g_cancellable_is_cancelled(cancellable))
            g_error("“%s” goes on after its site was left.", mln_job_get_title(job));
    }
    g_ptr_array_set_size(writes, 0);
    g_print("  left the site\n");
}

static gboolean
starts_with(gconstpointer title, gconstpointer start)
{
    return g_str_has_prefix(title, start);
}

/* Start: all, or those whose job has yet to run. */
static GPtrArray *
list_starts(gboolean missing)
{
    GPtrArray *starts = g_ptr_array_new();

    for (const Start *start = walk_starts; start->title != NULL; start++) {
        if (!missing || !g_ptr_array_find_with_equal_func(titles, start->title, starts_with, NULL))
            g_ptr_array_add(starts, (gpointer)start);
    }
    return starts;
}

static const char *
start_any(const GPtrArray *missing)
{
    g_autoptr(GPtrArray) all = list_starts(FALSE);
    const GPtrArray *starts =
        missing->len > 0 && g_rand_int_range(walk.dice, 0, 4) > 0 ? missing : all;
    const Start *start = starts->pdata[g_rand_int_range(walk.dice, 0, (int)starts->len)];

    walk_start(&walk, start);
    return start->title;
}

/* With a job just begun, by the window's button or by a signal. */
static const char *
close_window(GtkWindow *dialog, const GPtrArray *missing)
{
    if (signalled)
        return "wait";
    if (g_rand_int_range(walk.dice, 0, 6) == 0) {
        signalled = raise(SIGTERM) == 0;
        return "signal";
    }
    if (dialog != NULL)
        return walk_answer(&walk, dialog);
    start_any(missing);
    if (walk_find_dialog(walk.window) == NULL)
        gtk_window_close(GTK_WINDOW(walk.window));
    return "close";
}

static gboolean
step(gpointer application)
{
    MlnWindow *window = (MlnWindow *)gtk_application_get_active_window(application);

    if (window == NULL)
        return G_SOURCE_REMOVE;
    if (walk.window == NULL)
        g_signal_connect(window, "notify::site", G_CALLBACK(check_no_write_is_left), NULL);
    walk.window = window;

    g_autoptr(GPtrArray) missing = list_starts(TRUE);
    GtkWindow *dialog = walk_find_dialog(window);
    const char *done = NULL;

    if (++n_steps > n_steps_wanted + EXTRA_STEPS_MAX)
        g_error("The walk does not end. %s",
                missing->len > 0 ? ((const Start *)missing->pdata[0])->title : "");
    if (n_steps > n_steps_wanted && (!wants_every || missing->len == 0))
        done = close_window(dialog, missing);
    else if (dialog != NULL)
        done = walk_answer(&walk, dialog);
    else
        done = g_rand_boolean(walk.dice) ? start_any(missing) : walk_disturb(&walk);
    g_print("%u %s\n", n_steps, done);

    /* Below drawing, which a user waits for too. */
    g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, g_rand_int_range(walk.dice, 0, PAUSE_MS_MAX), step,
                       application, NULL);
    return G_SOURCE_REMOVE;
}

int
main(int argc, char **argv)
{
    g_assert_cmpint(argc, >=, 5);

    g_autofree char *site = g_build_filename(argv[1], "site.json", NULL);
    g_autoptr(GFile) file = g_file_new_for_path(site);
    g_autoptr(MlnApplication) application = mln_application_new();

    walk = (Walk){.dice = g_rand_new_with_seed(g_ascii_strtoull(argv[3], NULL, 10)),
                  .folder = argv[1],
                  .pristine = g_file_load_bytes(file, NULL, NULL, NULL),
                  .address = argv[2]};
    n_steps_wanted = g_ascii_strtoull(argv[4], NULL, 10);
    wants_every = argc > 5;
    titles = g_ptr_array_new_with_free_func(g_free);
    writes = g_ptr_array_new_with_free_func(g_object_unref);
    g_set_application_name("Mullion");
    mln_vocabulary_use_labels_in_messages();
    g_idle_add(step, application);

    const int status =
        g_application_run(G_APPLICATION(application), 2, (char *[]){argv[0], site, NULL});

    check_no_write_is_left();
    return status;
}

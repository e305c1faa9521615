#include "gui/demo.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/error.h"
#include "base/install-paths.h"
#include "gui/demo-sensor.h"

#define SIMULATOR "mullion-sim"

struct MlnDemo {
    char *folder;
    char *site_path;
    GSubprocess *simulator;
    GDataInputStream *replies;
    char *list; /* its first line */
};

static void
delete_folder(const char *path) /* NOLINT(misc-no-recursion) */
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    const char *name;

    while (folder != NULL && (name = g_dir_read_name(folder)) != NULL) {
        g_autofree char *file = g_build_filename(path, name, NULL);

        /* Only a folder with something in it resists, so no link is followed. */
        if (g_remove(file) != 0 && !g_file_test(file, G_FILE_TEST_IS_SYMLINK))
            delete_folder(file);
    }
    g_rmdir(path);
}

void
mln_demo_free(MlnDemo *self)
{
    if (self->simulator != NULL) {
        /* The simulator ends with its input, so it cannot outlive even a crash of ours. */
        g_output_stream_close(g_subprocess_get_stdin_pipe(self->simulator), NULL, NULL);
        g_object_unref(self->simulator);
    }
    if (self->folder != NULL)
        delete_folder(self->folder);
    g_clear_object(&self->replies);
    g_free(self->list);
    g_free(self->folder);
    g_free(self->site_path);
    g_free(self);
}

static gboolean
spawn(MlnDemo *self, GError **error)
{
    g_autofree char *program = mln_program_find_file(SIMULATOR, "../sim/" SIMULATOR, NULL);

    if (program == NULL)
        program = g_find_program_in_path(SIMULATOR);
    if (program == NULL) {
        return mln_set_invalid_error(
            error, _("The program %s was not found. Install it beside mullion."), SIMULATOR);
    }
    self->folder = g_dir_make_tmp("mullion-demo-XXXXXX", error);
    if (self->folder == NULL)
        return FALSE;
    self->site_path = g_build_filename(self->folder, "site.json", NULL);
    self->simulator =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, error,
                         program, "--demo", "--site", self->site_path, "--until-eof", NULL);
    return self->simulator != NULL;
}

static void
on_ready(GObject *stream, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    MlnDemo *self = g_task_get_task_data(task);

    self->list =
        g_data_input_stream_read_line_finish(G_DATA_INPUT_STREAM(stream), result, NULL, NULL);
    if (self->list != NULL) {
        g_task_return_pointer(task, self, (GDestroyNotify)mln_demo_free);
        return;
    }
    mln_demo_free(self);
    g_task_return_new_error(
        task, MLN_ERROR, MLN_ERROR_UNREACHABLE,
        _("The simulator ended before it was ready. Run “%s --demo” in a terminal to see why."),
        SIMULATOR);
}

void
mln_demo_start_async(GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
    MlnDemo *self = g_new0(MlnDemo, 1);
    GError *error = NULL;

    if (!spawn(self, &error)) {
        mln_demo_free(self);
        g_task_return_error(task, error);
        return;
    }
    g_task_set_task_data(task, self, NULL);
    self->replies = g_data_input_stream_new(g_subprocess_get_stdout_pipe(self->simulator));
    g_filter_input_stream_set_close_base_stream(G_FILTER_INPUT_STREAM(self->replies), FALSE);
    g_data_input_stream_read_line_async(self->replies, G_PRIORITY_DEFAULT, NULL, on_ready,
                                        g_steal_pointer(&task));
}

MlnDemo *
mln_demo_start_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

const char *
mln_demo_get_site_path(const MlnDemo *self)
{
    return self->site_path;
}

const char *
mln_demo_get_folder(const MlnDemo *self)
{
    return self->folder;
}

MlnSensor *
mln_demo_new_sensor(const MlnDemo *self, MlnSite *site)
{
    return mln_demo_sensor_new(site, self->list, g_subprocess_get_stdin_pipe(self->simulator),
                               self->replies);
}

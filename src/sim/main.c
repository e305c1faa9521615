/* mullion-sim: starts the simulator, says where it is, and takes commands on standard input. */
#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>

#include "base/atomic-file.h"
#include "base/install-paths.h"
#include "base/posix/file.h"
#include "base/posix/process.h"
#include "base/text.h"
#include "sim/options.h"
#include "sim/simulator.h"

#define EXIT_USAGE 2
#define READ_SIZE 4096
#define COMMAND_LENGTH_MAX 65536

typedef struct {
    MlnSim *sim;
    GString *input;
    gboolean until_eof;
    gboolean finished;
} Program;

static char *
format_object(JsonObject *object, gboolean pretty)
{
    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), object);

    return json_to_string(node, pretty);
}

static void
print_line(const char *line)
{
    puts(line);
    fflush(stdout);
}

static void
run_command(Program *self, const char *line)
{
    g_autoptr(JsonObject) reply = NULL;
    g_autofree char *text = NULL;

    if (g_str_equal(line, "quit")) {
        print_line("{\"ok\":true}");
        self->finished = TRUE;
        return;
    }
    reply = mln_sim_command(self->sim, line);
    text = format_object(reply, FALSE);
    print_line(text);
}

static gboolean
on_input(int fd, GIOCondition condition, gpointer data)
{
    Program *self = data;
    char bytes[READ_SIZE];
    gssize size = mln_fd_read(fd, bytes, sizeof bytes);

    if (size < 0 && (errno == EAGAIN || errno == EINTR))
        return G_SOURCE_CONTINUE;
    for (gssize i = 0; i < size && !self->finished; i++) {
        if (bytes[i] != '\n') {
            if (self->input->len < COMMAND_LENGTH_MAX)
                g_string_append_c(self->input, bytes[i]);
            continue;
        }
        if (*g_strstrip(self->input->str))
            run_command(self, self->input->str);
        g_string_truncate(self->input, 0);
    }
    if (size <= 0 && self->until_eof)
        self->finished = TRUE;
    return size > 0;
}

static gboolean
on_signal(gpointer data)
{
    Program *self = data;

    self->finished = TRUE;
    return G_SOURCE_CONTINUE;
}

static gboolean
start(Program *self, const MlnSimOptions *options, GError **error)
{
    g_autofree char *site = NULL;

    self->sim = mln_sim_new(options->description, error);
    if (!self->sim) {
        if (options->origin)
            g_prefix_error(error, "%s: ", options->origin);
        return FALSE;
    }
    if (!options->site_path)
        return TRUE;
    site = format_object(mln_sim_get_site(self->sim), TRUE);
    return mln_file_write(options->site_path, MLN_FILE_SITE, site, strlen(site), error);
}

static void
serve(Program *self)
{
    g_autoptr(GString) input = g_string_new(NULL);

    self->input = input;
    g_source_unref(mln_fd_watch(MLN_FD_STDIN, NULL, on_input, self));
    run_command(self, "list");
    while (!self->finished)
        g_main_context_iteration(NULL, TRUE);
    self->input = NULL;
}

int
main(int argc, char **argv)
{
    g_auto(MlnSimOptions) options = {0};
    g_autoptr(GError) error = NULL;
    Program program = {0};

    mln_program_set_up_locale();
    mln_process_allow_background();
    for (MlnSignal which = 0; which <= MLN_SIGNAL_HANG_UP; which++)
        mln_process_watch_signal(which, on_signal, &program);

    if (mln_sim_options_parse(&options, argv, &error)) {
        program.until_eof = options.until_eof;
        if (options.version)
            print_line("mullion-sim " MLN_VERSION);
        else if (start(&program, &options, &error))
            serve(&program);
    }
    g_clear_pointer(&program.sim, mln_sim_free);
    if (error) {
        g_autofree char *message = mln_text_escape_controls(error->message);

        g_printerr("mullion-sim: %s\n", message);
        return EXIT_USAGE;
    }
    return EXIT_SUCCESS;
}

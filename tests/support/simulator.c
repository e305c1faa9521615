#include "support/simulator.h"

#include <gio/gio.h>
#include <glib/gstdio.h>

#include "base/json.h"
#include "sim/simulator.h"

#define FORMAT_ARGUMENTS(text, format)                                                             \
    G_STMT_START                                                                                   \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        (text) = g_strdup_vprintf(format, arguments);                                              \
        va_end(arguments);                                                                         \
    }                                                                                              \
    G_STMT_END

struct TestSim {
    MlnSim *sim;        /* in this process, or */
    GSubprocess *child; /* in another */
    GDataInputStream *replies;
    char *folder;
    char *site_path;
    GStringChunk *lent;
};

static JsonObject *
parse_object(const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(GError) error = NULL;
    JsonObject *object = mln_json_parse(bytes, &error);

    g_assert_no_error(error);
    return object;
}

static TestSim *
allocate(void)
{
    TestSim *self = g_new0(TestSim, 1);

    self->lent = g_string_chunk_new(1024);
    self->folder = g_dir_make_tmp("mullion-test-XXXXXX", NULL);
    g_assert_nonnull(self->folder);
    self->site_path = g_build_filename(self->folder, "site.json", NULL);
    return self;
}

TestSim *
test_sim_new(const char *format, ...)
{
    TestSim *self = allocate();
    g_autofree char *text = NULL;
    g_autofree char *site = NULL;
    g_autoptr(JsonObject) description = NULL;
    g_autoptr(JsonNode) node = NULL;
    g_autoptr(GError) error = NULL;

    FORMAT_ARGUMENTS(text, format);
    description = parse_object(g_strdelimit(text, "'", '"'));
    self->sim = mln_sim_new(description, &error);
    g_assert_no_error(error);

    node = json_node_init_object(json_node_alloc(), mln_sim_get_site(self->sim));
    site = json_to_string(node, TRUE);
    g_file_set_contents_full(self->site_path, site, -1, G_FILE_SET_CONTENTS_NONE, 0644, &error);
    g_assert_no_error(error);
    return self;
}

static JsonObject *
read_reply(TestSim *self)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *line = g_data_input_stream_read_line(self->replies, NULL, NULL, &error);

    g_assert_no_error(error);
    g_assert_nonnull(line);
    return parse_object(line);
}

TestSim *
test_sim_spawn(const char *format, ...)
{
    TestSim *self = allocate();
    g_autofree char *path = g_build_filename(self->folder, "description.json", NULL);
    g_autofree char *text = NULL;
    g_autoptr(GError) error = NULL;

    FORMAT_ARGUMENTS(text, format);
    g_file_set_contents(path, g_strdelimit(text, "'", '"'), -1, &error);
    g_assert_no_error(error);
    self->child =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error,
                         MULLION_SIM, path, "--site", self->site_path, "--until-eof", NULL);
    g_assert_no_error(error);
    self->replies = g_data_input_stream_new(g_subprocess_get_stdout_pipe(self->child));
    json_object_unref(read_reply(self));
    g_unlink(path);
    return self;
}

static void
remove_folder(const char *root)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);

    g_ptr_array_add(paths, g_strdup(root));
    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i];
        g_autoptr(GDir) dir =
            g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
        const char *name;

        while (dir && (name = g_dir_read_name(dir)))
            g_ptr_array_add(paths, g_build_filename(path, name, NULL));
    }
    for (guint i = paths->len; i > 0; i--)
        g_remove(paths->pdata[i - 1]);
}

void
test_sim_free(TestSim *self)
{
    if (self->child) {
        g_output_stream_close(g_subprocess_get_stdin_pipe(self->child), NULL, NULL);
        g_assert_true(g_subprocess_wait_check(self->child, NULL, NULL));
    }
    g_clear_object(&self->replies);
    g_clear_object(&self->child);
    g_clear_pointer(&self->sim, mln_sim_free);
    remove_folder(self->folder);
    g_string_chunk_free(self->lent);
    g_free(self->site_path);
    g_free(self->folder);
    g_free(self);
}

static JsonObject *
ask(TestSim *self, const char *line)
{
    JsonObject *reply;

    if (self->child) {
        g_assert_true(g_output_stream_printf(g_subprocess_get_stdin_pipe(self->child), NULL, NULL,
                                             NULL, "%s\n", line));
        reply = read_reply(self);
    } else {
        reply = mln_sim_command(self->sim, line);
    }
    if (!json_object_get_boolean_member(reply, "ok"))
        g_error("%s: %s", line, json_object_get_string_member(reply, "error"));
    return reply;
}

static JsonObject *
ask_about(TestSim *self, const char *verb, const char *target, const char *rest)
{
    g_autofree char *quoted = g_shell_quote(target);
    g_autofree char *line = g_strjoin(" ", verb, quoted, rest, NULL);

    return ask(self, line);
}

JsonObject *
test_sim_ask(TestSim *self, const char *format, ...)
{
    g_autofree char *line = NULL;

    FORMAT_ARGUMENTS(line, format);
    return ask(self, line);
}

void
test_sim_run(TestSim *self, const char *format, ...)
{
    g_autofree char *line = NULL;

    FORMAT_ARGUMENTS(line, format);
    json_object_unref(ask(self, line));
}

const char *
test_sim_get_address(TestSim *self, const char *target)
{
    g_autoptr(JsonObject) reply = ask_about(self, "list", target, "");

    return g_string_chunk_insert_const(self->lent, json_object_get_string_member(reply, "address"));
}

const char *
test_sim_get_site_path(TestSim *self)
{
    return self->site_path;
}

static char *
dup_text(JsonNode *node)
{
    if (JSON_NODE_HOLDS_NULL(node))
        return NULL;
    return mln_json_node_get_string(node) ? json_node_dup_string(node)
                                          : json_to_string(node, FALSE);
}

const char *
test_sim_get(TestSim *self, const char *display, const char *setting)
{
    g_autoptr(JsonObject) reply = ask_about(self, "get", display, setting);
    JsonObject *values = json_object_get_object_member(reply, "values");
    g_autofree char *value = dup_text(json_object_get_member(values, setting));

    return value ? g_string_chunk_insert_const(self->lent, value) : NULL;
}

void
test_sim_set(TestSim *self, const char *target, const char *setting, const char *value)
{
    g_autofree char *quoted = g_shell_quote(value);
    g_autofree char *assignment = g_strconcat(setting, "=", quoted, NULL);

    json_object_unref(ask_about(self, "set", target, assignment));
}

void
test_sim_fault(TestSim *self, const char *target, const char *fault)
{
    json_object_unref(ask_about(self, "fault", target, fault));
}

gint64
test_sim_count(TestSim *self, const char *target, const char *counter)
{
    g_autoptr(JsonObject) reply = ask_about(self, "stats", target, "");

    return json_object_get_int_member(reply, counter);
}

gint64
test_sim_count_done(TestSim *self, const char *target, const char *command)
{
    g_autoptr(JsonObject) reply = ask_about(self, "stats", target, "");

    return json_object_get_int_member_with_default(json_object_get_object_member(reply, "done"),
                                                   command, 0);
}

static void
append_request(GString *log, JsonObject *request)
{
    JsonObject *values = json_object_get_object_member(request, "values");
    g_autofree char *command = dup_text(json_object_get_member(request, "command"));
    JsonObjectIter iter;
    const char *name;
    JsonNode *node;

    g_string_append(log, json_object_get_string_member(request, "kind"));
    if (json_object_get_size(values) == 0)
        g_string_append_printf(log, " %s",
                               command ? command : json_object_get_string_member(request, "hex"));
    json_object_iter_init_ordered(&iter, values);
    while (json_object_iter_next_ordered(&iter, &name, &node)) {
        g_autofree char *value = dup_text(node);

        g_string_append_printf(log, " %s%s%s", name, *value ? "=" : "", value);
    }
}

char *
test_sim_dup_log(TestSim *self, const char *target)
{
    g_autoptr(JsonObject) reply = ask_about(self, "log", target, "");
    JsonArray *requests = json_object_get_array_member(reply, "requests");
    GString *log = g_string_new(NULL);

    for (guint i = 0; i < json_array_get_length(requests); i++) {
        g_string_append(log, i > 0 ? "; " : "");
        append_request(log, json_array_get_object_element(requests, i));
    }
    return g_string_free(log, FALSE);
}

void
test_sim_wait_for(TestSim *self, const char *display, const char *setting, const char *value)
{
    g_autofree char *what = g_strdup_printf("%s holds %s=%s", display, setting, value);
    gint64 deadline = test_wait_begin();

    while (g_strcmp0(test_sim_get(self, display, setting), value) != 0)
        test_wait_step(deadline, what);
}

void
test_sim_wait_for_count(TestSim *self, const char *target, const char *counter, gint64 at_least)
{
    test_wait_until(test_sim_count(self, target, counter) >= at_least);
}

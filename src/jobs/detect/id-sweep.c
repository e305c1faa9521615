#include "jobs/detect/id-sweep.h"

#include "jobs/detect/profile-ranking.h"

#define BITS_PER_BYTE 10
#define MS_PER_SECOND 1000
/* Probes are this far apart, so that the replies of neighbouring IDs do not run into each other. */
#define PROBE_PERIOD_BYTES 12
#define PROBE_REST_MIN_MS 3
#define FRAMING_PAUSE_MS 50
#define FALSE_START_PAUSE_MS 500
/* The last wait is cut into turns, so that it can end early. */
#define LISTEN_TURN_MS 25
#define A6_START 0xA6

const MlnFraming mln_sweep_framings[MLN_N_FRAMINGS] = {MLN_FRAMING_SICP_GROUP, MLN_FRAMING_SICP,
                                                       MLN_FRAMING_A6};

/* One raw send. The first ones are the probes; the rest only listen. */
typedef struct {
    guint start_ms, end_ms; /* since the sweep began */
    guint end_byte;         /* how much had arrived when it ended */
} Turn;

typedef struct {
    MlnSweepOptions options;
    gpointer caller;
    GArray *probes;
    GArray *turns;
    guint n_ended;
    guint timeout_ms;
    GByteArray *input;
    GCancellable *rest; /* of the turns that still wait */
    GError *error;
} Run;

GArray *
mln_probes_new(guint first_id, guint last_id)
{
    GArray *probes = g_array_new(FALSE, FALSE, sizeof(MlnProbe));

    for (guint i = 0; i < MLN_N_FRAMINGS; i++) {
        for (guint id = first_id; id <= last_id; id++) {
            const MlnProbe probe = {id, mln_sweep_framings[i], 0};

            g_array_append_val(probes, probe);
        }
    }
    return probes;
}

void
mln_sweep_free(MlnSweep *self)
{
    g_array_unref(self->heard);
    g_array_unref(self->suspects);
    g_free(self);
}

static void
free_run(gpointer data)
{
    Run *run = data;

    g_array_unref(run->probes);
    g_array_unref(run->turns);
    g_byte_array_unref(run->input);
    g_object_unref(run->rest);
    g_clear_error(&run->error);
    g_free(run);
}

static gboolean
has_probe(const GArray *probes, guint id, guint framings)
{
    for (guint i = 0; i < probes->len; i++) {
        const MlnProbe *probe = &g_array_index(probes, MlnProbe, i);

        if (probe->id == id && (framings & (1U << probe->framing)) != 0)
            return TRUE;
    }
    return FALSE;
}

/* The size of our own probe if it has come back here, else 0. */
static gsize
measure_echo(const guint8 *bytes, gsize size)
{
    for (MlnFraming framing = 0; framing < MLN_N_FRAMINGS; framing++) {
        MlnFrame frame;
        gsize frame_size = 0;

        if (mln_frame_parse(framing, MLN_DIRECTION_REQUEST, bytes, size, &frame, &frame_size) ==
                MLN_PARSE_OK &&
            frame.opcode == MLN_OPCODE_POWER && frame.group == 0 && frame.payload.length == 0)
            return frame_size;
    }
    return 0;
}

/* The size of the sound frame that starts here, or 0. A refusal tells as much as a report: a SICP
 * display refuses the other SICP framing in its own. */
static gsize
take_reply(const Run *run, const guint8 *bytes, gsize size, GArray *heard)
{
    gsize sound_size = 0;

    for (guint i = 0; i < MLN_N_FRAMINGS; i++) {
        MlnFrame frame;
        gsize frame_size = 0;

        if (mln_frame_parse(mln_sweep_framings[i], MLN_DIRECTION_REPLY, bytes, size, &frame,
                            &frame_size) != MLN_PARSE_OK)
            continue;
        sound_size = frame_size;
        if (frame.opcode != MLN_OPCODE_POWER &&
            (frame.opcode != MLN_OPCODE_STATUS || frame.payload.length != 1))
            continue;

        const gboolean reported = frame.opcode == MLN_OPCODE_POWER && frame.payload.length == 1;
        const MlnProbe probe = {frame.id, frame.framing, reported ? frame.payload.data[0] : 0};

        if (has_probe(run->probes, probe.id, G_MAXUINT) &&
            !has_probe(heard, probe.id, 1U << probe.framing))
            g_array_append_val(heard, probe);
        break;
    }
    return sound_size;
}

/* Marks the probes that were at most a timeout old when this byte arrived. */
static void
blame(const Run *run, guint at, gboolean *blamed)
{
    const Turn *turns = (const Turn *)run->turns->data;
    guint turn = 0;

    while (turns[turn].end_byte <= at)
        turn++;
    for (guint i = 0; i <= turn && i < run->probes->len; i++)
        blamed[i] |= turns[i].end_ms + run->timeout_ms >= turns[turn].start_ms;
}

/* Every byte is tried as a start, since junk that passes the checksum may overlap a reply. */
static MlnSweep *
sort_input(const Run *run)
{
    MlnSweep *sweep = g_new0(MlnSweep, 1);
    g_autofree gboolean *blamed = g_new0(gboolean, run->probes->len);
    gsize sound_until = 0;

    sweep->heard = g_array_new(FALSE, FALSE, sizeof(MlnProbe));
    sweep->suspects = g_array_new(FALSE, FALSE, sizeof(MlnProbe));
    for (guint at = 0; at < run->input->len; at++) {
        const guint8 *bytes = run->input->data + at;
        gsize size = measure_echo(bytes, run->input->len - at);

        if (size == 0)
            size = take_reply(run, bytes, run->input->len - at, sweep->heard);
        sound_until = MAX(sound_until, at + size);
        if (at >= sound_until)
            blame(run, at, blamed);
    }
    for (guint i = 0; i < run->probes->len; i++) {
        const MlnProbe probe = g_array_index(run->probes, MlnProbe, i);

        if (blamed[i] && !has_probe(sweep->heard, probe.id, G_MAXUINT))
            g_array_append_val(sweep->suspects, probe);
    }
    return sweep;
}

static void
finish(GTask *task)
{
    Run *run = g_task_get_task_data(task);

    if (run->error != NULL)
        g_task_return_error(task, g_steal_pointer(&run->error));
    else
        g_task_return_pointer(task, sort_input(run), (GDestroyNotify)mln_sweep_free);
    g_object_unref(task);
}

static gboolean
has_heard(const Run *run)
{
    g_autoptr(MlnSweep) sweep = sort_input(run);

    return sweep->heard->len > 0;
}

static void
on_turn_ended(GObject *worker, GAsyncResult *async, gpointer data)
{
    GTask *task = data;
    Run *run = g_task_get_task_data(task);
    g_autoptr(MlnRequestResult) result = mln_worker_finish(MLN_WORKER(worker), async, NULL);

    if (result->answered)
        g_byte_array_append(run->input, result->bytes->data, result->bytes->len);
    g_array_index(run->turns, Turn, run->n_ended++).end_byte = run->input->len;

    if (!g_cancellable_is_cancelled(run->rest)) {
        run->error = g_steal_pointer(&result->error);
        if (run->error != NULL || g_cancellable_is_cancelled(g_task_get_cancellable(task)) ||
            (run->options.until_heard && result->answered && has_heard(run)))
            g_cancellable_cancel(run->rest);
        else if (run->options.sent != NULL && run->n_ended <= run->probes->len)
            run->options.sent(run->caller);
    }
    if (run->n_ended == run->turns->len)
        finish(task);
}

static guint
time_bytes(const Run *run, gsize size)
{
    return (size * BITS_PER_BYTE * MS_PER_SECOND + run->options.baud - 1) / run->options.baud;
}

/* Behind a network address there may be a serial line too, whose pace the worker does not know. */
static void
queue_turn(GTask *task, MlnWorker *worker, const guint8 *bytes, gsize size, guint rest_ms)
{
    Run *run = g_task_get_task_data(task);
    const gboolean serial = mln_connection_is_serial(g_task_get_source_object(task));
    const guint start =
        run->turns->len > 0 ? g_array_index(run->turns, Turn, run->turns->len - 1).end_ms : 0;
    const Turn turn = {start, start + time_bytes(run, size) + rest_ms, 0};
    g_autoptr(GBytes) raw = g_bytes_new(bytes, size);

    g_array_append_val(run->turns, turn);
    mln_worker_send_raw_async(worker, raw, serial ? rest_ms : turn.end_ms - start, NULL, run->rest,
                              on_turn_ended, task);
}

static void
queue_probe(GTask *task, MlnWorker *worker, guint index)
{
    const Run *run = g_task_get_task_data(task);
    const MlnProbe *probe = &g_array_index(run->probes, MlnProbe, index);
    const MlnFrame frame = {.framing = probe->framing, .id = probe->id, .opcode = MLN_OPCODE_POWER};
    guint8 bytes[MLN_FRAME_MAX];
    const gsize size = mln_frame_encode(&frame, bytes);
    guint rest_ms = MAX(time_bytes(run, PROBE_PERIOD_BYTES - size), PROBE_REST_MIN_MS);

    /* An 0xA6 display may start a false frame at that byte, and must get time to drop it. */
    if (probe->framing != MLN_FRAMING_A6 && memchr(bytes, A6_START, size) != NULL)
        rest_ms += FALSE_START_PAUSE_MS;
    else if (index + 1 < run->probes->len && probe[1].framing != probe->framing)
        rest_ms += FRAMING_PAUSE_MS;
    queue_turn(task, worker, bytes, size, rest_ms);
}

/* All turns are queued at once, so that no byte is lost between them. */
static void
on_link_open(GObject *source, GAsyncResult *async, gpointer data)
{
    GTask *task = data;
    MlnWorker *worker = MLN_WORKER(source);
    Run *run = g_task_get_task_data(task);
    g_autoptr(MlnRequestResult) result = mln_worker_finish(worker, async, NULL);

    run->error = g_steal_pointer(&result->error);
    if (run->error != NULL) {
        finish(task);
        return;
    }
    for (guint i = 0; i < run->probes->len; i++)
        queue_probe(task, worker, i);
    for (guint waited = 0; waited < run->timeout_ms; waited += LISTEN_TURN_MS)
        queue_turn(task, worker, NULL, 0, LISTEN_TURN_MS);
}

void
mln_sweep_async(MlnConnection *connection, const GArray *probes, const MlnSweepOptions *options,
                GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(connection, cancellable, callback, data);
    const guint timeout_ms = mln_connection_get_options(connection)->timeout_ms;
    Run *run = g_new(Run, 1);

    *run = (Run){
        .options = *options,
        .caller = data,
        .probes = g_array_copy((GArray *)probes),
        .turns = g_array_new(FALSE, FALSE, sizeof(Turn)),
        .timeout_ms = timeout_ms != 0 ? timeout_ms : MLN_DEFAULT_TIMEOUT_MS,
        .input = g_byte_array_new(),
        .rest = g_cancellable_new(),
    };
    if (options->baud == 0)
        run->options.baud = mln_connection_get_baud(connection);
    g_task_set_task_data(task, run, free_run);
    mln_worker_send_raw_async(mln_connection_get_worker(connection), NULL, 0, NULL, cancellable,
                              on_link_open, task);
}

MlnSweep *
mln_sweep_finish(MlnConnection *connection, GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

#include "jobs/detect/id-sweep.h"

#include "jobs/detect/profile-fit.h"
#include "protocol/profile/generic.h"

#define BITS_PER_BYTE 10
#define MS_PER_SECOND 1000
/* Probes are this far apart, so that the replies of neighbouring IDs do not run into each other. */
#define A6_PERIOD_BYTES 12
#define SICP_PERIOD_BYTES 9
#define SETTING_PERIOD_BYTES 18
#define TEXT_PERIOD_BYTES 32
#define PROBE_REST_MIN_MS 3
#define FRAMING_PAUSE_MS 50
#define FALSE_START_PAUSE_MS 500
/* The last wait is cut into turns, so that it can end early. */
#define LISTEN_TURN_MS 25
#define A6_START 0xA6
#define NOISE_MAX 256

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

static MlnFrame
make_request(const MlnProbe *probe)
{
    return (MlnFrame){
        .framing = probe->framing,
        .id = probe->id,
        .opcode = probe->read.present ? probe->read.opcode : MLN_OPCODE_POWER,
        .payload = probe->read.prefix,
    };
}

/* An 0xA6 display may start a false frame at that byte, and must get time to drop it. */
static gboolean
has_false_start(const MlnProbe *probe)
{
    const MlnFrame frame = make_request(probe);
    guint8 bytes[MLN_FRAME_MAX];
    const gsize size = mln_frame_encode(&frame, bytes);

    return probe->framing != MLN_FRAMING_A6 && memchr(bytes, A6_START, size) != NULL;
}

static void
add_probes(GArray *probes, MlnFraming framing, guint first_id, guint last_id, gboolean false_start)
{
    for (guint id = first_id; id <= last_id; id++) {
        const MlnProbe probe = {.id = id, .framing = framing};

        if (has_false_start(&probe) == false_start)
            g_array_append_val(probes, probe);
    }
}

/* The four with a false start stand together and share one pause. They are too few bytes to
 * complete any frame that one of them starts. */
GArray *
mln_probes_new(guint first_id, guint last_id)
{
    GArray *probes = g_array_new(FALSE, FALSE, sizeof(MlnProbe));

    for (guint i = 0; i < MLN_N_FRAMINGS; i++) {
        add_probes(probes, mln_sweep_framings[i], first_id, last_id, i > 0);
        add_probes(probes, mln_sweep_framings[i], first_id, last_id, i == 0);
    }
    return probes;
}

void
mln_sweep_free(MlnSweep *self)
{
    g_array_unref(self->heard);
    g_array_unref(self->suspects);
    g_array_unref(self->replies);
    g_byte_array_unref(self->noise);
    g_free(self);
}

const MlnFrame *
mln_sweep_find_reply(const MlnSweep *self, guint8 id, MlnFraming framing)
{
    const MlnFrame *found = NULL;

    for (guint i = 0; i < self->replies->len; i++) {
        const MlnFrame *reply = &g_array_index(self->replies, MlnFrame, i);

        if (reply->id != id || reply->framing != framing)
            continue;
        if (found != NULL && !mln_frame_equal(found, reply))
            return NULL;
        found = reply;
    }
    return found;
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
        const MlnProbe probe = {frame.id, frame.framing,
                                .power_code = reported ? frame.payload.data[0] : 0};

        if (has_probe(run->probes, probe.id, G_MAXUINT) &&
            !has_probe(heard, probe.id, 1U << probe.framing))
            g_array_append_val(heard, probe);
        /* A refusal of the other framing may have come first. */
        for (guint k = 0; k < heard->len; k++) {
            MlnProbe *earlier = &g_array_index(heard, MlnProbe, k);

            if (earlier->id == probe.id && earlier->framing == probe.framing &&
                earlier->power_code == 0)
                earlier->power_code = probe.power_code;
        }
        break;
    }
    return sound_size;
}

static gboolean
is_refusal(const MlnFrame *frame)
{
    const guint8 done = mln_profile_get_generic(frame->framing)->status_codes[MLN_STATUS_DONE];

    return frame->opcode == MLN_OPCODE_STATUS && frame->payload.length == 1 &&
           frame->payload.data[0] != done;
}

/* In SICP, a request that comes back round the chain is also a sound reply. */
static void
take_answers(const Run *run, const guint8 *bytes, gsize size, GArray *replies)
{
    for (guint i = 0; i < run->probes->len; i++) {
        MlnFrame request = make_request(&g_array_index(run->probes, MlnProbe, i));
        MlnFrame frame;
        gsize frame_size = 0;

        request.direction = MLN_DIRECTION_REPLY;
        if (size > 1 && bytes[1] == request.id &&
            mln_frame_parse(request.framing, MLN_DIRECTION_REPLY, bytes, size, &frame,
                            &frame_size) == MLN_PARSE_OK &&
            (is_refusal(&frame) ||
             (frame.opcode == request.opcode && !mln_frame_equal(&frame, &request))))
            g_array_append_val(replies, frame);
    }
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
    sweep->replies = g_array_new(FALSE, FALSE, sizeof(MlnFrame));
    sweep->noise = g_byte_array_new();
    for (guint at = 0; at < run->input->len; at++) {
        const guint8 *bytes = run->input->data + at;
        gsize size = measure_echo(bytes, run->input->len - at);

        if (size == 0)
            size = take_reply(run, bytes, run->input->len - at, sweep->heard);
        sound_until = MAX(sound_until, at + size);
        if (size > 0 && run->options.until_all)
            take_answers(run, bytes, size, sweep->replies);
        if (at >= sound_until)
            blame(run, at, blamed);
        if (at >= sound_until && sweep->noise->len < NOISE_MAX)
            g_byte_array_append(sweep->noise, bytes, 1);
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
has_heard_enough(const Run *run, gboolean news)
{
    const gboolean all_sent = run->n_ended >= run->probes->len;

    if (!news || !(run->options.until_heard || (run->options.until_all && all_sent)))
        return FALSE;

    g_autoptr(MlnSweep) sweep = sort_input(run);

    for (guint i = 0; run->options.until_all && i < run->probes->len; i++) {
        const MlnProbe *probe = &g_array_index(run->probes, MlnProbe, i);

        if (mln_sweep_find_reply(sweep, probe->id, probe->framing) == NULL)
            return FALSE;
    }
    return run->options.until_all || sweep->heard->len > 0;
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
            has_heard_enough(run, result->answered))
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
    const MlnProbe *next = index + 1 < run->probes->len ? probe + 1 : NULL;
    const MlnFrame frame = make_request(probe);
    guint8 bytes[MLN_FRAME_MAX];
    const gsize size = mln_frame_encode(&frame, bytes);
    guint period = probe->framing == MLN_FRAMING_A6 ? A6_PERIOD_BYTES : SICP_PERIOD_BYTES;

    if (probe->read.present)
        period = mln_read_is_text(&probe->read) ? TEXT_PERIOD_BYTES : SETTING_PERIOD_BYTES;

    guint rest_ms = MAX(time_bytes(run, period - MIN(size, period)), PROBE_REST_MIN_MS);

    if (next != NULL && has_false_start(probe) && (probe->read.present || !has_false_start(next)))
        rest_ms += FALSE_START_PAUSE_MS;
    else if (next != NULL && next->framing != probe->framing)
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
    for (guint waited = 0; waited < MAX(run->timeout_ms, run->options.listen_ms);
         waited += LISTEN_TURN_MS)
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

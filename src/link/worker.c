#include "link/worker.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "link/engine/engine.h"
#include "link/engine/write-request.h"

struct _MlnWorker {
    GObject parent;
    MlnEngine *engine;
};

G_DEFINE_FINAL_TYPE(MlnWorker, mln_worker, G_TYPE_OBJECT)

/* What crosses to the I/O thread: a request, or else new options. */
typedef struct {
    MlnEngine *engine;
    MlnRequest *request;
    MlnLinkOptions options;
} Message;

static void
dispatch(gpointer data)
{
    g_autofree Message *message = data;

    if (message->request != NULL)
        mln_engine_submit(message->engine, message->request);
    else
        mln_engine_set_options(message->engine, &message->options);
}

static void
post(const Message *message)
{
    mln_io_post(dispatch, g_memdup2(message, sizeof *message));
}

static void
mln_worker_finalize(GObject *object)
{
    mln_io_post((MlnIoFunc)mln_engine_free, MLN_WORKER(object)->engine);
    G_OBJECT_CLASS(mln_worker_parent_class)->finalize(object);
}

static void
mln_worker_class_init(MlnWorkerClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_worker_finalize;
}

static void
mln_worker_init(MlnWorker *self)
{
}

MlnWorker *
mln_worker_new(const MlnAddress *address, const MlnLinkOptions *options)
{
    MlnWorker *self = g_object_new(MLN_TYPE_WORKER, NULL);

    self->engine = mln_engine_new(address, options != NULL ? options : &(MlnLinkOptions){0});
    return self;
}

void
mln_worker_set_options(MlnWorker *self, const MlnLinkOptions *options)
{
    post(&(Message){.engine = self->engine, .options = *options});
}

/* A write that went out has a result, cancelled or not. */
static GTask *
new_task(MlnWorker *self, GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(self, cancellable, callback, data);

    g_task_set_check_cancellable(task, FALSE);
    return task;
}

static void
submit(MlnWorker *self, MlnRequest *request)
{
    post(&(Message){.engine = self->engine, .request = request});
}

void
mln_worker_read_async(MlnWorker *self, const MlnTarget *target, const MlnCommand *command,
                      MlnPriority priority, GCancellable *cancellable, GAsyncReadyCallback callback,
                      gpointer data)
{
    GTask *task = new_task(self, cancellable, callback, data);
    MlnExchange exchange = {.profile = target->profile, .command = command};

    if (mln_target_is_broadcast(target)) {
        MlnRequestResult *result = g_new0(MlnRequestResult, 1);

        mln_set_invalid_error(&result->error,
                              _("Nothing can be read from monitor ID 0 or a group, since no "
                                "display replies. Give one display's monitor ID."));
        mln_request_result_deliver(result, task);
        return;
    }
    mln_codec_encode_get(target, command, &exchange.frame);
    submit(self, mln_request_new(MLN_REQUEST_READ, &exchange, priority, task));
}

void
mln_worker_write_async(MlnWorker *self, const MlnTarget *target, const MlnCommand *command,
                       const MlnValues *values, MlnWriteFlags flags, MlnPriority priority,
                       GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    submit(self, mln_write_request_new(target, command, values, flags, priority,
                                       new_task(self, cancellable, callback, data)));
}

void
mln_worker_probe_async(MlnWorker *self, const MlnFrame *request, guint tries,
                       GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    MlnRequest *probe =
        mln_request_new(MLN_REQUEST_PROBE, &(MlnExchange){.frame = *request}, MLN_PRIORITY_JOB,
                        new_task(self, cancellable, callback, data));

    probe->tries = tries;
    submit(self, probe);
}

void
mln_worker_send_raw_async(MlnWorker *self, GBytes *bytes, guint listen_ms,
                          const MlnProfile *profile, GCancellable *cancellable,
                          GAsyncReadyCallback callback, gpointer data)
{
    const MlnExchange exchange = {
        .expect = MLN_EXPECT_BYTES,
        .profile = profile,
        .raw = bytes,
        .listen_ms = listen_ms,
    };

    submit(self, mln_request_new(MLN_REQUEST_RAW, &exchange, MLN_PRIORITY_JOB,
                                 new_task(self, cancellable, callback, data)));
}

MlnRequestResult *
mln_worker_finish(MlnWorker *self, GAsyncResult *result, GError **error)
{
    MlnRequestResult *outcome = g_task_propagate_pointer(G_TASK(result), NULL);

    if (outcome->error != NULL && error != NULL)
        g_propagate_error(error, g_error_copy(outcome->error));
    return outcome;
}

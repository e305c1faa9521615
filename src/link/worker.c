#include "link/worker.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/posix/file.h"
#include "link/batch.h"
#include "link/engine/engine.h"
#include "link/engine/write-request.h"
#include "link/serial-ports.h"

struct _MlnWorker {
    GObject parent;
    MlnEngine *engine;
    char *path; /* NULL for a network address */
    MlnLinkOptions options;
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
    g_free(MLN_WORKER(object)->path);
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

    self->path = g_strdup(address->path);
    self->options = options != NULL ? *options : (MlnLinkOptions){0};
    self->engine = mln_engine_new(address, &self->options);
    return self;
}

void
mln_worker_set_options(MlnWorker *self, const MlnLinkOptions *options)
{
    self->options = *options;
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

static gboolean
leads_to(const MlnWorker *self, const char *device)
{
    g_autofree char *own = mln_path_resolve(self->path);

    return g_strcmp0(own, device) == 0 && mln_port_check_unambiguous(self->path, NULL);
}

/* A serial port may have several names, and so several workers. The first to use it carries the
 * requests of all. Names change hands as adapters are plugged in, so this is decided each time. */
static MlnWorker *
ref_carrier(MlnWorker *self)
{
    static GHashTable *carriers; /* devices to GWeakRef */
    g_autofree char *device = self->path != NULL ? mln_path_resolve(self->path) : NULL;

    if (device == NULL)
        return g_object_ref(self);
    if (carriers == NULL)
        carriers = g_hash_table_new(g_str_hash, g_str_equal);
    if (!g_hash_table_contains(carriers, device))
        g_hash_table_insert(carriers, g_strdup(device), g_new0(GWeakRef, 1));

    GWeakRef *entry = g_hash_table_lookup(carriers, device);
    g_autoptr(MlnWorker) carrier = g_weak_ref_get(entry);

    if (carrier != self && carrier != NULL && leads_to(carrier, device))
        return g_object_ref(leads_to(self, device) ? carrier : self);
    g_weak_ref_set(entry, self);
    return g_object_ref(self);
}

/* The task is the request's, and keeps the carrier alive. */
static void
submit(MlnWorker *self, MlnRequest *request, GTask *task)
{
    MlnWorker *carrier = ref_carrier(self);

    g_task_set_task_data(task, carrier, g_object_unref);
    request->has_options = carrier != self;
    request->options = self->options;
    post(&(Message){.engine = carrier->engine, .request = request});
}

void
mln_worker_keep_port(MlnWorker *self)
{
    g_autoptr(MlnWorker) carrier = ref_carrier(self);

    mln_io_post((MlnIoFunc)mln_engine_keep_port, carrier->engine);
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
    submit(self, mln_request_new(MLN_REQUEST_READ, &exchange, priority, task), task);
}

void
mln_worker_write_async(MlnWorker *self, const MlnTarget *target, const MlnCommand *command,
                       const MlnValues *values, MlnWriteFlags flags, MlnPriority priority,
                       GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    mln_worker_write_with_async(self, target, command, values, flags, priority,
                                &(MlnWriteOptions){0}, cancellable, callback, data);
}

void
mln_worker_write_with_async(MlnWorker *self, const MlnTarget *target, const MlnCommand *command,
                            const MlnValues *values, MlnWriteFlags flags, MlnPriority priority,
                            const MlnWriteOptions *options, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = new_task(self, cancellable, callback, data);
    MlnRequest *request = mln_write_request_new(target, command, values, flags, priority, task);

    request->wary = options->wary;
    mln_request_join_batch(request, options->batch, options->listeners);
    if (options->follower != NULL) {
        GTask *second = new_task(self, cancellable, options->on_followed, data);

        /* It may outlast the first, which keeps the carrier alive. */
        g_task_set_task_data(second, g_object_ref(task), g_object_unref);
        request->follower =
            mln_write_request_new(target, options->follower, values, flags, priority, second);
    }
    submit(self, request, task);
}

MlnRequestResult *
mln_worker_write_with_finish(MlnWorker *self, GAsyncResult *result, GError **error)
{
    return mln_worker_finish(self, result, error);
}

void
mln_worker_leave_batch(MlnWorker *self, MlnBatch *batch, guint8 id)
{
    g_autoptr(MlnWorker) carrier = ref_carrier(self);

    mln_batch_set_member(batch, id, FALSE);
    /* Any message has the engine look at its queue again. */
    mln_worker_set_options(carrier, &carrier->options);
}

void
mln_worker_probe_async(MlnWorker *self, const MlnFrame *request, guint tries,
                       GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    MlnRequest *probe =
        mln_request_new(MLN_REQUEST_PROBE, &(MlnExchange){.frame = *request}, MLN_PRIORITY_JOB,
                        new_task(self, cancellable, callback, data));

    probe->tries = tries;
    submit(self, probe, probe->task);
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

    GTask *task = new_task(self, cancellable, callback, data);

    submit(self, mln_request_new(MLN_REQUEST_RAW, &exchange, MLN_PRIORITY_JOB, task), task);
}

MlnRequestResult *
mln_worker_finish(MlnWorker *self, GAsyncResult *result, GError **error)
{
    MlnRequestResult *outcome = g_task_propagate_pointer(G_TASK(result), NULL);

    if (outcome->error != NULL && error != NULL)
        g_propagate_error(error, g_error_copy(outcome->error));
    return outcome;
}

#include "link/engine/io-thread.h"

/* So that replies are not kept waiting behind a burst of new requests. */
#define CALLS_PER_TURN 512

typedef struct {
    MlnIoFunc func;
    gpointer data;
} Call;

static GMainContext *context;
static GSource *mailbox;
static GQueue calls;
G_LOCK_DEFINE_STATIC(calls);

static gboolean
dispatch_when_ready(GSource *source, GSourceFunc callback, gpointer data)
{
    g_source_set_ready_time(source, -1);
    return callback(data);
}

static GSource *
attach_source(GSourceFunc callback, gpointer data)
{
    static GSourceFuncs funcs = {.dispatch = dispatch_when_ready};
    GSource *source = g_source_new(&funcs, sizeof(GSource));

    g_source_set_callback(source, callback, data, NULL);
    g_source_attach(source, context);
    return source;
}

static gboolean
on_mail(gpointer data)
{
    for (guint i = 0; i < CALLS_PER_TURN; i++) {
        G_LOCK(calls);
        g_autofree Call *call = g_queue_pop_head(&calls);
        G_UNLOCK(calls);

        if (call == NULL)
            return G_SOURCE_CONTINUE;
        call->func(call->data);
    }
    g_source_set_ready_time(mailbox, 0);
    return G_SOURCE_CONTINUE;
}

static gpointer
run(gpointer data)
{
    g_main_context_push_thread_default(context);
    for (;;)
        g_main_context_iteration(context, TRUE);
    return NULL;
}

void
mln_io_post(MlnIoFunc func, gpointer data)
{
    Call *call = g_new(Call, 1);

    *call = (Call){func, data};
    G_LOCK(calls);
    if (context == NULL) {
        context = g_main_context_new();
        mailbox = attach_source(on_mail, NULL);
        g_thread_unref(g_thread_new("mullion-io", run, NULL));
    }
    g_queue_push_tail(&calls, call);
    if (calls.length == 1)
        g_source_set_ready_time(mailbox, 0);
    G_UNLOCK(calls);
}

GMainContext *
mln_io_get_context(void)
{
    return context;
}

static gboolean
on_timer(gpointer data)
{
    MlnTimer *self = data;

    self->func(self->data);
    return G_SOURCE_CONTINUE;
}

void
mln_timer_set(MlnTimer *self, gint64 time)
{
    if (time != MLN_NEVER) {
        if (self->source == NULL)
            self->source = attach_source(on_timer, self);
        g_source_set_ready_time(self->source, time);
    } else if (self->source != NULL) {
        g_source_destroy(self->source);
        g_clear_pointer(&self->source, g_source_unref);
    }
}

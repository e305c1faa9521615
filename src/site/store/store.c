#include "site/store/store.h"

#include "base/error.h"
#include "base/posix/file.h"
#include "site/display/checked-profile.h"
#include "site/name.h"
#include "site/site-private.h"
#include "site/store/store-io.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

struct _MlnStore {
    GObject parent_instance;
    MlnSite *site;
    MlnStoreFlags flags;
    char *path;
    GBytes *known; /* the bytes that the site was read from or last saved as */
    MlnFileLock *lock;
    guint64 n_changes, n_changes_saved;
    gboolean learned; /* the site has something more to save, which nobody would miss */
    char *problem;
    gboolean conflict;

    GFileMonitor *monitor;
    gboolean save_wanted, check_wanted;
    GQueue requests; /* GTask with a Request, each waiting for its turn */
    gboolean busy;   /* one is under way, or about to start; it holds the store */
};

typedef enum {
    REQUEST_CHECK, /* takes up another program's changes, unless we have some too */
    REQUEST_RELOAD,
    REQUEST_SAVE,
    REQUEST_INSPECT, /* the file that Save As would replace; then it turns into the next */
    REQUEST_SAVE_AS,
} RequestKind;

typedef struct {
    RequestKind kind;
    char *path; /* of a Save As */
    MlnStoreIo *io;
    guint64 n_changes; /* that a save holds */
} Request;

G_DEFINE_FINAL_TYPE(MlnStore, mln_store, G_TYPE_OBJECT)

enum {
    PROP_PATH = 1,
    PROP_DIRTY,
    PROP_PROBLEM,
    PROP_CONFLICT,
    N_PROPS
};
static GParamSpec *props[N_PROPS];
static guint reloaded_signal;

static void schedule(MlnStore *self);
static void on_site_changed(MlnStore *self);
static void on_site_learned(MlnStore *self);

static void
notify(MlnStore *self, guint property)
{
    g_object_notify_by_pspec(G_OBJECT(self), props[property]);
}

/* `error` may be NULL. */
static void
set_problem(MlnStore *self, const GError *error, gboolean conflict)
{
    gboolean conflict_differs = conflict != self->conflict;

    self->conflict = conflict;
    if (mln_set_str(&self->problem, error != NULL ? error->message : NULL))
        notify(self, PROP_PROBLEM);
    if (conflict_differs)
        notify(self, PROP_CONFLICT);
}

static void
mark_saved(MlnStore *self, MlnStoreIo *io, guint64 n_changes)
{
    gboolean was_dirty = mln_store_is_dirty(self);

    g_bytes_unref(self->known);
    self->known = g_steal_pointer(&io->known);
    self->n_changes_saved = n_changes;
    set_problem(self, NULL, FALSE);
    if (was_dirty != mln_store_is_dirty(self))
        notify(self, PROP_DIRTY);
}

static gboolean
pass_error(const MlnStoreIo *io, GError **error)
{
    if (io->error != NULL)
        g_propagate_error(error, g_error_copy(io->error));
    return io->error == NULL;
}

/* The site that a reading gave; else NULL, with the cause in `io`. */
static MlnSite *
build_site(MlnStoreIo *io)
{
    if (io->root == NULL)
        return NULL;

    MlnSite *site = mln_site_from_json(io->root, &io->error);
    mln_file_prefix_error(&io->error, io->path);
    return site;
}

static void
apply_reload(MlnStore *self, MlnStoreIo *io)
{
    g_autoptr(MlnSite) fresh = build_site(io);

    if (fresh == NULL) {
        set_problem(self, io->error, TRUE);
        return;
    }
    g_signal_handlers_block_by_func(self->site, on_site_changed, self);
    g_signal_handlers_block_by_func(self->site, on_site_learned, self);
    mln_site_update_from(self->site, fresh);
    g_signal_handlers_unblock_by_func(self->site, on_site_learned, self);
    g_signal_handlers_unblock_by_func(self->site, on_site_changed, self);
    self->save_wanted = FALSE;
    mark_saved(self, io, self->n_changes);
    g_signal_emit(self, reloaded_signal, 0);
}

static void
finish_check(MlnStore *self, MlnStoreIo *io)
{
    gboolean gone = g_error_matches(io->error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
    gboolean unchanged = io->root == NULL && io->error == NULL;

    /* With changes of our own, a save tells whether there is a conflict, or no longer one. */
    if (mln_store_is_dirty(self) && !(self->flags & MLN_STORE_FOLLOW))
        self->save_wanted |= !unchanged || self->conflict;
    else if (unchanged || gone)
        set_problem(self, NULL, FALSE);
    else
        apply_reload(self, io);
}

static void
on_file_changed(MlnStore *self)
{
    self->check_wanted = TRUE;
    schedule(self);
}

static void
stop_watching(MlnStore *self)
{
    if (self->monitor == NULL)
        return;
    g_signal_handlers_disconnect_by_data(self->monitor, self);
    g_file_monitor_cancel(self->monitor);
    g_clear_object(&self->monitor);
}

/* Without a monitor, a save still finds what others have changed. */
static void
start_watching(MlnStore *self)
{
    stop_watching(self);
    if (!(self->flags & (MLN_STORE_LIVE | MLN_STORE_FOLLOW)))
        return;

    g_autofree char *target = mln_file_dup_target(self->path);
    g_autoptr(GFile) file = g_file_new_for_path(target);
    self->monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (self->monitor != NULL)
        g_signal_connect_swapped(self->monitor, "changed", G_CALLBACK(on_file_changed), self);
}

static MlnStoreIo *
prepare_save(MlnStore *self, const char *path, GBytes *known)
{
    MlnStoreIo *io = mln_store_io_new(path, known);

    self->learned = FALSE;
    io->snapshot = mln_snapshot_new(self->site);
    io->make_folder = (self->flags & MLN_STORE_CREATE) != 0;
    return io;
}

static void
finish_save(MlnStore *self, MlnStoreIo *io, guint64 n_changes)
{
    /* With nothing but what was learned, a read-only or changed file is no problem. */
    if (io->error != NULL && n_changes == self->n_changes_saved) {
        g_clear_error(&io->error);
        return;
    }
    if (io->error != NULL) {
        set_problem(self, io->error, g_error_matches(io->error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG));
        return;
    }
    /* GIO looks for a folder that was missing only every few seconds. */
    if (self->known == NULL) {
        start_watching(self);
        on_file_changed(self);
    }
    mark_saved(self, io, n_changes);
}

static void
free_request(gpointer data)
{
    g_autofree Request *request = data;

    g_clear_pointer(&request->io, mln_store_io_free);
    g_free(request->path);
}

static GTask *
new_request(MlnStore *self, RequestKind kind, GCancellable *cancellable,
            GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(self, cancellable, callback, data);

    g_task_set_task_data(task, g_memdup2(&(Request){.kind = kind}, sizeof(Request)), free_request);
    return task;
}

/* Whether a reading found no file, or an empty one. */
static gboolean
holds_nothing(const MlnStoreIo *io)
{
    return (io->known != NULL && g_bytes_get_size(io->known) == 0) ||
           g_error_matches(io->error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
}

/* Whether Save As may replace what a reading found: nothing, or a sound site. */
static gboolean
check_replaceable(MlnStoreIo *io, GError **error)
{
    g_autoptr(MlnSite) site = build_site(io);

    if (site != NULL || holds_nothing(io))
        return TRUE;
    return mln_set_invalid_error(error, _("%s It was not replaced; save under another name."),
                                 io->error->message);
}

/* Takes the task and the error. */
static void
end_request(GTask *task, GError *error)
{
    MlnStore *self = g_task_get_source_object(task);

    self->busy = FALSE;
    schedule(self);
    if (error != NULL)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
    g_object_unref(task);
}

static void on_io_done(GObject *source, GAsyncResult *result, gpointer task);

static void
start_save(GTask *task, const char *path, GBytes *known)
{
    MlnStore *self = g_task_get_source_object(task);
    Request *request = g_task_get_task_data(task);

    request->io = prepare_save(self, path, known);
    request->n_changes = self->n_changes;
    mln_store_io_run_async(request->io, on_io_done, task);
}

static void
on_io_done(GObject *source, GAsyncResult *result, gpointer task)
{
    MlnStore *self = g_task_get_source_object(task);
    Request *request = g_task_get_task_data(task);
    g_autoptr(MlnStoreIo) io = g_steal_pointer(&request->io);
    const gboolean done = mln_store_io_run_finish(io, result, NULL);
    GError *error = NULL;

    if (request->kind == REQUEST_INSPECT && check_replaceable(io, &error)) {
        request->kind = REQUEST_SAVE_AS;
        start_save(task, request->path, io->known);
        return;
    }
    if (request->kind == REQUEST_CHECK) {
        finish_check(self, io);
    } else if (request->kind == REQUEST_RELOAD) {
        apply_reload(self, io);
    } else if (request->kind == REQUEST_SAVE) {
        finish_save(self, io, request->n_changes);
    } else if (request->kind == REQUEST_SAVE_AS && done) {
        mln_set_str(&self->path, io->path);
        mln_site_set_read_only(self->site, FALSE);
        start_watching(self);
        mark_saved(self, io, request->n_changes);
        notify(self, PROP_PATH);
    }
    if (error == NULL)
        pass_error(io, &error);
    end_request(task, error);
}

static gboolean
is_own_file(MlnStore *self, const char *path)
{
    g_autofree char *target = mln_file_dup_target(path);
    g_autofree char *own_target = self->path != NULL ? mln_file_dup_target(self->path) : NULL;

    return g_strcmp0(target, own_target) == 0;
}

static gboolean
start_request(gpointer task)
{
    MlnStore *self = g_task_get_source_object(task);
    Request *request = g_task_get_task_data(task);
    GError *error = NULL;

    if (request->kind == REQUEST_SAVE)
        self->save_wanted = FALSE;
    if (g_cancellable_set_error_if_cancelled(g_task_get_cancellable(task), &error) ||
        (request->path == NULL && self->path == NULL) ||
        (request->kind == REQUEST_SAVE && !mln_store_is_dirty(self) && !self->learned)) {
        end_request(task, error);
    } else if (request->kind == REQUEST_SAVE) {
        start_save(task, self->path, self->known);
    } else if (request->kind == REQUEST_INSPECT && is_own_file(self, request->path)) {
        /* Choosing the same file again is no way around a conflict. */
        request->kind = REQUEST_SAVE_AS;
        start_save(task, request->path, self->known);
    } else {
        request->io = mln_store_io_new(request->path != NULL ? request->path : self->path,
                                       request->kind == REQUEST_CHECK ? self->known : NULL);
        mln_store_io_run_async(request->io, on_io_done, task);
    }
    return G_SOURCE_REMOVE;
}

/* One request runs at a time, and the changes that come meanwhile all go into the next save. */
static void
schedule(MlnStore *self)
{
    const gboolean live =
        (self->flags & (MLN_STORE_LIVE | MLN_STORE_FOLLOW)) != 0 && self->path != NULL;
    GTask *task = self->busy ? NULL : g_queue_pop_head(&self->requests);

    if (task == NULL && !self->busy && live && (self->save_wanted || self->check_wanted)) {
        task =
            new_request(self, self->save_wanted ? REQUEST_SAVE : REQUEST_CHECK, NULL, NULL, NULL);
        self->check_wanted &= self->save_wanted;
    }
    if (task != NULL) {
        self->busy = TRUE;
        g_idle_add_full(G_PRIORITY_DEFAULT, start_request, task, NULL);
    }
}

static Request *
add_request(MlnStore *self, RequestKind kind, GCancellable *cancellable,
            GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = new_request(self, kind, cancellable, callback, data);

    g_queue_push_tail(&self->requests, task);
    schedule(self);
    return g_task_get_task_data(task);
}

static void
on_site_changed(MlnStore *self)
{
    gboolean was_dirty = mln_store_is_dirty(self);

    self->n_changes++;
    self->save_wanted = !(self->flags & MLN_STORE_FOLLOW);
    schedule(self);
    if (!was_dirty)
        notify(self, PROP_DIRTY);
}

static void
on_site_learned(MlnStore *self)
{
    self->learned = TRUE;
    self->save_wanted |= (self->flags & MLN_STORE_LIVE) != 0;
    schedule(self);
}

static void
mln_store_dispose(GObject *object)
{
    MlnStore *self = MLN_STORE(object);

    stop_watching(self);
    g_signal_handlers_disconnect_by_data(self->site, self);
    G_OBJECT_CLASS(mln_store_parent_class)->dispose(object);
}

static void
mln_store_finalize(GObject *object)
{
    MlnStore *self = MLN_STORE(object);

    g_clear_pointer(&self->lock, mln_file_unlock);
    g_object_unref(self->site);
    g_free(self->path);
    g_bytes_unref(self->known);
    g_free(self->problem);
    G_OBJECT_CLASS(mln_store_parent_class)->finalize(object);
}

static void
mln_store_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    MlnStore *self = MLN_STORE(object);

    if (id == PROP_PATH || id == PROP_PROBLEM)
        g_value_set_string(value, id == PROP_PATH ? self->path : self->problem);
    else
        g_value_set_boolean(value, id == PROP_DIRTY ? mln_store_is_dirty(self) : self->conflict);
}

static void
mln_store_class_init(MlnStoreClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

    object_class->dispose = mln_store_dispose;
    object_class->finalize = mln_store_finalize;
    object_class->get_property = mln_store_get_property;

    props[PROP_PATH] = g_param_spec_string("path", NULL, NULL, NULL, flags);
    props[PROP_DIRTY] = g_param_spec_boolean("dirty", NULL, NULL, FALSE, flags);
    props[PROP_PROBLEM] = g_param_spec_string("problem", NULL, NULL, NULL, flags);
    props[PROP_CONFLICT] = g_param_spec_boolean("conflict", NULL, NULL, FALSE, flags);
    g_object_class_install_properties(object_class, N_PROPS, props);

    reloaded_signal = g_signal_new("reloaded", MLN_TYPE_STORE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
}

static void
mln_store_init(MlnStore *self)
{
}

char *
mln_store_dup_default_path(void)
{
    return g_build_filename(g_get_user_data_dir(), "mullion", "site.json", NULL);
}

MlnStore *
mln_store_new(MlnSite *site, MlnStoreFlags flags)
{
    MlnStore *self = g_object_new(MLN_TYPE_STORE, NULL);

    self->site = site != NULL ? g_object_ref(site) : mln_site_new();
    self->flags = flags;
    g_signal_connect_swapped(self->site, "changed", G_CALLBACK(on_site_changed), self);
    g_signal_connect_swapped(self->site, "learned", G_CALLBACK(on_site_learned), self);
    return self;
}

MlnStore *
mln_store_open(const char *path, MlnStoreFlags flags, GError **error)
{
    g_autoptr(MlnStoreIo) io = mln_store_io_new(path, NULL);

    if (flags & MLN_STORE_EXCLUSIVE) {
        io->lock = mln_file_lock(path, error);
        if (io->lock == NULL)
            return NULL;
    }
    mln_store_io_run(io);
    if ((flags & MLN_STORE_CREATE) && holds_nothing(io))
        g_clear_error(&io->error);

    g_autoptr(MlnSite) site = build_site(io);
    if (!pass_error(io, error))
        return NULL;

    MlnStore *self = mln_store_new(site, flags);
    self->path = g_strdup(path);
    self->known = g_steal_pointer(&io->known);
    self->lock = g_steal_pointer(&io->lock);
    mln_site_set_read_only(self->site, self->known != NULL && !mln_path_is_writable(path));
    start_watching(self);
    /* The file may have changed between the reading and the start of the watch. */
    on_file_changed(self);
    return self;
}

MlnSite *
mln_store_get_site(MlnStore *self)
{
    return self->site;
}

const char *
mln_store_get_path(MlnStore *self)
{
    return self->path;
}

gboolean
mln_store_is_dirty(MlnStore *self)
{
    return self->n_changes != self->n_changes_saved;
}

const char *
mln_store_get_problem(MlnStore *self)
{
    return self->problem;
}

gboolean
mln_store_has_conflict(MlnStore *self)
{
    return self->conflict;
}

gboolean
mln_store_save(MlnStore *self, GError **error)
{
    g_return_val_if_fail(!self->busy, FALSE);

    g_autoptr(MlnFileLock) lock = g_steal_pointer(&self->lock);
    if (self->path == NULL || (!mln_store_is_dirty(self) && !self->learned))
        return TRUE;

    g_autoptr(MlnStoreIo) io = prepare_save(self, self->path, self->known);
    io->lock = g_steal_pointer(&lock);
    self->save_wanted = FALSE;
    mln_store_io_run(io);
    finish_save(self, io, self->n_changes);
    return pass_error(io, error);
}

gboolean
mln_store_lock(MlnStore *self, GError **error)
{
    /* If this fails, another program has changed the file, and its changes win. */
    mln_store_save(self, NULL);
    self->lock = mln_file_lock(self->path, error);
    if (self->lock == NULL)
        return FALSE;

    g_autoptr(MlnStoreIo) io = mln_store_io_new(self->path, self->known);

    mln_store_io_run(io);
    if (io->root != NULL)
        apply_reload(self, io);
    return g_error_matches(io->error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) || pass_error(io, error);
}

void
mln_store_save_async(MlnStore *self, const char *path, GCancellable *cancellable,
                     GAsyncReadyCallback callback, gpointer data)
{
    add_request(self, path != NULL ? REQUEST_INSPECT : REQUEST_SAVE, cancellable, callback, data)
        ->path = g_strdup(path);
}

void
mln_store_reload_async(MlnStore *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                       gpointer data)
{
    add_request(self, REQUEST_RELOAD, cancellable, callback, data);
}

gboolean
mln_store_finish(MlnStore *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

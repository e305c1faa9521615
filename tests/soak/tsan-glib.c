/* ThreadSanitizer cannot see how a GLib that was built without it orders threads. The linker sends
 * our calls through these wrappers, which tell it of each ordering that GLib guarantees. Every
 * access by our own code is still checked. */
#include <gio/gio.h>
#include <sanitizer/tsan_interface.h>
#include <stdlib.h>

#define WRAP(name) __typeof__(name) __real_##name, __wrap_##name

WRAP(g_atomic_rc_box_release_full);
WRAP(g_free);
WRAP(g_mutex_lock);
WRAP(g_mutex_unlock);
WRAP(g_object_unref);
WRAP(g_once_init_enter);
WRAP(g_once_init_leave);
WRAP(g_task_new);
WRAP(g_task_return_pointer);
const char *__tsan_default_suppressions(void);
const char *__tsan_default_options(void);

typedef struct {
    GAsyncReadyCallback callback;
    gpointer data;
} Callback;

/* Of GLib's own work, only its calls of malloc() and memcpy() show, and not the locks around them.
 * Nor does it show when GLib opens or closes a descriptor, so any use of a number that another
 * thread has had before would seem a race. All our uses of descriptors are in base/posix. */
const char *
__tsan_default_suppressions(void)
{
    return "called_from_lib:libglib-2.0.so\n"
           "called_from_lib:libgobject-2.0.so\n"
           "called_from_lib:libgio-2.0.so\n"
           "race:src/base/posix/\n";
}

/* We have no pthread mutex. GLib's unlock of its own is a tail call, which would pass for ours. */
const char *
__tsan_default_options(void)
{
    return "report_mutex_bugs=0";
}

/* So that what we free counts as our access, and not as GLib's. */
void
__wrap_g_free(gpointer memory)
{
    free(memory);
}

void
__wrap_g_mutex_lock(GMutex *mutex)
{
    __real_g_mutex_lock(mutex);
    __tsan_acquire(mutex);
}

void
__wrap_g_mutex_unlock(GMutex *mutex)
{
    __tsan_release(mutex);
    __real_g_mutex_unlock(mutex);
}

gboolean
__wrap_g_once_init_enter(volatile void *location)
{
    const gboolean first = __real_g_once_init_enter(location);

    __tsan_acquire((void *)location);
    return first;
}

void
__wrap_g_once_init_leave(volatile void *location, gsize result)
{
    __tsan_release((void *)location);
    __real_g_once_init_leave(location, result);
}

/* Whoever drops the last reference comes after all who dropped one before. */
static void
count_down(gpointer object)
{
    __tsan_release(object);
    __tsan_acquire(object);
}

void
__wrap_g_object_unref(gpointer object)
{
    count_down(object);
    __real_g_object_unref(object);
}

void
__wrap_g_atomic_rc_box_release_full(gpointer box, GDestroyNotify clear)
{
    count_down(box);
    __real_g_atomic_rc_box_release_full(box, clear);
}

/* A task's callback, which its main context dispatches, comes after its return. */
static void
on_task_ready(GObject *source, GAsyncResult *task, gpointer data)
{
    __tsan_acquire(task);

    g_autofree Callback *original = data;

    if (original->callback != NULL)
        original->callback(source, task, original->data);
}

GTask *
__wrap_g_task_new(gpointer source, GCancellable *cancellable, GAsyncReadyCallback callback,
                  gpointer data)
{
    return __real_g_task_new(source, cancellable, on_task_ready,
                             g_memdup2(&(Callback){callback, data}, sizeof(Callback)));
}

void
__wrap_g_task_return_pointer(GTask *task, gpointer result, GDestroyNotify destroy)
{
    __tsan_release(task);
    __real_g_task_return_pointer(task, result, destroy);
}

/* Waiting for events while the default main context runs. A wait that never ends fails the test. */
#pragma once

#include <gio/gio.h>

/* The condition may depend on another thread or process: it is also checked now and then. */
#define test_wait_until(condition)                                                                 \
    for (gint64 test_deadline = test_wait_begin(); !(condition);)                                  \
    test_wait_step(test_deadline, G_STRLOC ": " #condition)

gint64 test_wait_begin(void);
void test_wait_step(gint64 deadline, const char *what);

/* A GAsyncReadyCallback whose data is the address of a `g_autoptr(GAsyncResult) result = NULL`. */
void test_store_result(GObject *source, GAsyncResult *result, gpointer slot);
/* Waits for that callback, and lends the result. */
GAsyncResult *test_wait_result(GAsyncResult **slot);

/* The budget of open sockets. Past it, connections queue instead of failing. For the I/O thread
 * alone. */
#pragma once

#include "link/engine/io-thread.h"

typedef struct {
    MlnIoFunc granted; /* called when a claim that had to wait is met */
    gpointer data;
    gboolean held;
    GList *waiting;
} MlnSocketClaim;

/* Whether the claim is met. If not, it waits its turn. */
gboolean mln_socket_budget_claim(MlnSocketClaim *claim);
/* Gives the socket back, or stops waiting for one. */
void mln_socket_budget_release(MlnSocketClaim *claim);
/* Whether any claim is waiting, so that an idle socket should close at once. */
gboolean mln_socket_budget_is_spent(void);

/* The work that is under way on a site. Whatever outlasts the call that started it enters itself
 * here: every job and scan does so by itself. The site can then tell what leaving it would
 * interrupt, cancel it all, and wait for what must not be cut off. For the main thread. */
#pragma once

#include "site/site.h"

typedef enum {
    MLN_WORK_READ,    /* is cancelled, and nobody waits for it */
    MLN_WORK_AWAITED, /* is cancelled and waited for: it saves a file, or puts something back */
    MLN_WORK_WRITE,   /* the same, and stopping it leaves displays half changed, so ask first */
} MlnWorkKind;

/* Enters work that lasts as long as `task` lives, which is until its callback has returned. The
 * work keeps the site, and so its connections, alive. The site stops it through the task's
 * cancellable, and does so at once while it is stopping or closed. `title` says what is being done,
 * and may be NULL but for a write. A NULL site owns nothing. */
void mln_site_add_work(MlnSite *self, GTask *task, MlnWorkKind kind, const char *title);

/* Whether any work but reads is under way. */
gboolean mln_site_has_awaited_work(MlnSite *self);
/* The titles of the writes under way, each once. */
GStrv mln_site_dup_writes(MlnSite *self);

/* Cancels all work, and completes once all but the reads has ended. */
void mln_site_stop_work_async(MlnSite *self, GCancellable *cancellable,
                              GAsyncReadyCallback callback, gpointer data);
gboolean mln_site_stop_work_finish(MlnSite *self, GAsyncResult *result, GError **error);

/* Cancels all work, now and in future. */
void mln_site_close(MlnSite *self);

/* The site that the display is in, or NULL. */
MlnSite *mln_display_get_site(MlnDisplay *self);

/* The owner of one connection. It queues requests for any number of monitor IDs and profiles,
 * keeps one in flight, and opens, heals and closes the link by itself. Workers whose paths lead
 * to one serial port share one queue.
 *
 * All workers run on one I/O thread. Call these from the main thread; each request is completed
 * exactly once, on the caller's main context. Arguments are copied, except profiles and their
 * commands, which must outlive the worker. */
#pragma once

#include "link/address.h"
#include "protocol/codec.h"

#define MLN_DEFAULT_TIMEOUT_MS 500

typedef struct {
    guint baud;       /* 0 for 9600, and to leave a device server's rate alone */
    guint timeout_ms; /* for a reply, from the end of transmission; 0 for 500 */
    guint gap_ms;     /* between a reply and the next command */
} MlnLinkOptions;

typedef enum {
    MLN_PRIORITY_USER, /* a click or a drag */
    MLN_PRIORITY_JOB,  /* bulk work, and the page that the user is looking at */
    MLN_PRIORITY_POLL, /* background reads; a silent display gets no retries */
} MlnPriority;
#define MLN_N_PRIORITIES 3

typedef enum {
    MLN_WRITE_DEFAULT = 0,
    MLN_WRITE_DRY_RUN = 1 << 0, /* read what the frames need, and write nothing */
} MlnWriteFlags;

/* How sure a write is, the surest first. */
typedef enum {
    MLN_CONFIRMATION_CONFIRMED,    /* read back */
    MLN_CONFIRMATION_ACKNOWLEDGED, /* the display said yes, and there is nothing to read back */
    MLN_CONFIRMATION_SENT,         /* a broadcast, or a command after which silence is expected */
    MLN_CONFIRMATION_REPLACED,     /* a newer value for the same setting took its place */
    MLN_CONFIRMATION_PLANNED,      /* a dry run */
} MlnConfirmation;

/* What came of a request. There is one even when it failed: a write that the display ignored
 * still tells what the display holds. */
typedef struct {
    GError *error;         /* NULL for success */
    MlnValues *held;       /* the command's latest report; NULL if there is none, or it is stale */
    MlnConfirmation proof; /* of a write */
    gboolean written;      /* a set went out, so older readings of the command are void */
    gboolean answered;     /* the display's last word was a frame, not silence */
    gboolean damaged;      /* each try of a read drew the status of a damaged request */
    gboolean misfit;       /* a report had a length or a code that the profile does not know */
    GArray *frames;        /* MlnFrame: what a dry run would write, or the reply to a probe */
    GByteArray *bytes;     /* what arrived during a raw send */
} MlnRequestResult;

void mln_request_result_free(MlnRequestResult *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnRequestResult, mln_request_result_free)

#define MLN_TYPE_WORKER (mln_worker_get_type())
G_DECLARE_FINAL_TYPE(MlnWorker, mln_worker, MLN, WORKER, GObject)

/* Opens nothing until there is a request. The link closes when the last reference goes; pending
 * requests hold one. */
MlnWorker *mln_worker_new(const MlnAddress *address, const MlnLinkOptions *options);
/* Takes effect from the next exchange; a new baud rate reopens the port. */
void mln_worker_set_options(MlnWorker *self, const MlnLinkOptions *options);
/* Call it before reading values from which a write will follow. On a serial port, Mullion's other
 * programs then wait for up to 5 s, or until this one has been idle for 1 s. */
void mln_worker_keep_port(MlnWorker *self);

void mln_worker_read_async(MlnWorker *self, const MlnTarget *target, const MlnCommand *command,
                           MlnPriority priority, GCancellable *cancellable,
                           GAsyncReadyCallback callback, gpointer data);
/* Writes those of the canonical `values` that belong to the command, then reads them back. */
void mln_worker_write_async(MlnWorker *self, const MlnTarget *target, const MlnCommand *command,
                            const MlnValues *values, MlnWriteFlags flags, MlnPriority priority,
                            GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
/* Sends a get of no particular profile up to `tries` times. The report or status frame is the
 * result's one frame; a status is no error. Bytes without a sound frame are MLN_ERROR_GARBLED. */
void mln_worker_probe_async(MlnWorker *self, const MlnFrame *request, guint tries,
                            GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
/* Sends any bytes (or none) once, and collects all that arrives until `listen_ms` after the end of
 * transmission. Raw sends that are queued together lose no byte between them. A server's banner is
 * among them; link/noise.h tells such bytes from frames. `profile` is only for the traffic log, and
 * may be NULL. */
void mln_worker_send_raw_async(MlnWorker *self, GBytes *bytes, guint listen_ms,
                               const MlnProfile *profile, GCancellable *cancellable,
                               GAsyncReadyCallback callback, gpointer data);
/* Finishes any of the four. The caller owns the result, which is never NULL, since a failed
 * request has one too. `error` then gets a copy of the result's own. */
MlnRequestResult *mln_worker_finish(MlnWorker *self, GAsyncResult *result, GError **error);

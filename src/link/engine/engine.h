/* The half of a worker that lives on the I/O thread: it sends one exchange at a time, and finds
 * its reply in the bytes that come back. */
#pragma once

#include "link/engine/request.h"

typedef struct MlnEngine MlnEngine;

/* From any thread. */
MlnEngine *mln_engine_new(const MlnAddress *address, const MlnLinkOptions *options);

/* The rest is for the I/O thread alone. */

/* Only once every request is done. */
void mln_engine_free(MlnEngine *self);
void mln_engine_set_options(MlnEngine *self, const MlnLinkOptions *options);
/* See mln_worker_keep_port(). */
void mln_engine_keep_port(MlnEngine *self);
/* Takes the request. */
void mln_engine_submit(MlnEngine *self, MlnRequest *request);

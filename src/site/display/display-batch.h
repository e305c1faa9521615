/* A display's write as one of several that are to take effect together. For the main thread. */
#pragma once

#include "link/batch.h"
#include "site/display/display-io.h"

/* As mln_display_write_async(). `batch` has members on the display's connection alone, or is NULL.
 * For `wary`, see MlnWriteOptions. */
void mln_display_write_in_batch_async(MlnDisplay *self, const MlnValues *values,
                                      MlnWriteFlags flags, MlnPriority priority, MlnBatch *batch,
                                      gboolean wary, GCancellable *cancellable,
                                      GAsyncReadyCallback callback, gpointer data);
/* As mln_display_finish(). */
MlnDisplayResult *mln_display_write_in_batch_finish(MlnDisplay *self, GAsyncResult *result,
                                                    GError **error);

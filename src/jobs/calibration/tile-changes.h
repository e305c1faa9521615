/* Changes to one display that can be taken back. The first value that each setting is seen with is
 * noted before it is written, and putting back goes in the reverse order: gains before the mode
 * that they belong to. For the main thread, one call at a time. */
#pragma once

#include "site/display/display-io.h"

typedef struct MlnTileChanges MlnTileChanges;
/* Takes the error, which is NULL for success. May be called before the call that it ends returns.
 */
typedef void (*MlnTileChangesDone)(GError *error, gpointer data);

/* The display has a profile and a connection. `data` goes to each MlnTileChangesDone. */
MlnTileChanges *mln_tile_changes_new(MlnDisplay *display, GCancellable *cancellable, gpointer data);
void mln_tile_changes_free(MlnTileChanges *self);

/* Reads what may be changed next. A name that the display lacks or refuses is left out. */
void mln_tile_changes_read(MlnTileChanges *self, const char *const *names, MlnTileChangesDone done);
/* What the display holds; NULL if it did not tell, or if no write could bring that value back. */
const char *mln_tile_changes_get(const MlnTileChanges *self, const char *name);
/* Writes those of the values that differ. Each must have been read. */
void mln_tile_changes_write(MlnTileChanges *self, const MlnValues *values, MlnTileChangesDone done);
/* The setting is to stay as it is now. Adds its value to `values`, and its first one to `former`
 * if it was written. */
void mln_tile_changes_keep(MlnTileChanges *self, const char *name, MlnValues *values,
                           MlnValues *former);
/* Cannot be cancelled, and reaches the display even if it has been edited or removed since. The
 * error lists what could not be put back. Afterwards all is forgotten. */
void mln_tile_changes_put_back(MlnTileChanges *self, MlnTileChangesDone done);

/* Which edition of its protocol a display speaks. The version is one of the display's values: it is
 * read when something first depends on it, and kept like the rest of its identity. For the main
 * thread. */
#pragma once

#include "protocol/edition.h"
#include "site/display/display.h"

/* What is known now, without contact. For a broadcast, that is what holds for all the other
 * displays on its connection that could hear it. */
MlnEdition mln_display_get_edition(MlnDisplay *self);

/* Whether writing these canonical values depends on something that has not been read yet. */
gboolean mln_display_needs_edition(MlnDisplay *self, const MlnValues *values);

/* Whether this is a broadcast that needs the edition, and knows of no display that it could ask. */
gboolean mln_display_needs_listeners(MlnDisplay *self, const MlnValues *values);
/* Tells a broadcast which monitor IDs answer on its connection. That holds for a minute. */
void mln_display_set_listeners(MlnDisplay *self, const guint8 *ids, guint n_ids);

/* For a dry run that reaches no display: gives `edition` the newest version that takes the values.
 * FALSE if none does. */
gboolean mln_display_suppose_edition(MlnDisplay *self, const MlnValues *values,
                                     MlnEdition *edition);

/* Reads the version, and what else decides the form of these values. A broadcast asks the other
 * displays on its connection, or where the site has none, its listeners. */
void mln_display_read_edition_async(MlnDisplay *self, const MlnValues *values, MlnPriority priority,
                                    GCancellable *cancellable, GAsyncReadyCallback callback,
                                    gpointer data);
/* Always fills in `edition`. Fails if a display was not heard from; a refusal is no failure. */
gboolean mln_display_read_edition_finish(MlnDisplay *self, GAsyncResult *result,
                                         MlnEdition *edition, GError **error);

/* Fails, naming the version, unless the canonical values can be sent to that edition. */
gboolean mln_display_check_edition(MlnDisplay *self, const MlnEdition *edition,
                                   const MlnValues *values, GError **error);

/* The first of the profile's "stay-awake" settings that this display answers, or else the first
 * that it has not refused. NULL if there is none. */
const MlnCondition *mln_display_find_stay_awake(MlnDisplay *self);

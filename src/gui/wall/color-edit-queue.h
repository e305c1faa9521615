/* Runs the colour changes of a wall one after another, and keeps them for Undo. It lasts as long
 * as the wall object. */
#pragma once

#include "gui/window.h"

/* Signal: "changed", when a change has started or ended. */
#define MLN_TYPE_TRIMMER (mln_trimmer_get_type())
G_DECLARE_FINAL_TYPE(MlnTrimmer, mln_trimmer, MLN, TRIMMER, GObject)

MlnTrimmer *mln_trimmer_of(MlnWall *wall);

/* A run of changes to one setting of one display is one step of Undo. */
void mln_trimmer_set(MlnTrimmer *self, MlnWindow *window, MlnDisplay *display, const char *name,
                     int value);
/* FALSE unless a value is on its way to this setting. */
gboolean mln_trimmer_get_wanted(MlnTrimmer *self, MlnDisplay *display, const char *name,
                                int *value);
void mln_trimmer_copy(MlnTrimmer *self, MlnWindow *window, MlnDisplay *reference,
                      const GPtrArray *displays);

gboolean mln_trimmer_can_undo(MlnTrimmer *self);
void mln_trimmer_undo(MlnTrimmer *self, MlnWindow *window);

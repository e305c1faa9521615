/* Mapping a wall by eye: each display blinks in turn, until the user says where it hangs. */
#pragma once

#include "gui/wall/view.h"

typedef struct MlnGuide MlnGuide;

/* Starts with the first of the displays. It has the view updated whenever it changes. */
MlnGuide *mln_guide_new(MlnWallView *view, const GPtrArray *displays);
/* Stops the blinking. What has been placed stays. */
void mln_guide_free(MlnGuide *self);

/* Each goes on to the next display, and is FALSE after the last. */
gboolean mln_guide_place(MlnGuide *self, guint index);
gboolean mln_guide_skip(MlnGuide *self);

gboolean mln_guide_has_placed(const MlnGuide *self, MlnDisplay *display);
/* Tells the user, under the wall, what to do now. */
void mln_guide_advise(const MlnGuide *self);
/* "Display 4 of 9" */
char *mln_guide_dup_progress(const MlnGuide *self);

/* Mapping a wall by eye: each display blinks in turn, until the user says where it hangs. */
#pragma once

#include "gui/wall/view.h"

typedef struct MlnBlinkMapper MlnBlinkMapper;

/* Starts with the first of the displays. It has the view updated whenever it changes. */
MlnBlinkMapper *mln_blink_mapper_new(MlnWallView *view, const GPtrArray *displays);
/* Stops the blinking. What has been placed stays. */
void mln_blink_mapper_free(MlnBlinkMapper *self);

/* Each goes on to the next display, and is FALSE after the last. */
gboolean mln_blink_mapper_place(MlnBlinkMapper *self, guint index);
gboolean mln_blink_mapper_skip(MlnBlinkMapper *self);

gboolean mln_blink_mapper_has_placed(const MlnBlinkMapper *self, MlnDisplay *display);
/* Tells the user, under the wall, what to do now. */
void mln_blink_mapper_advise(const MlnBlinkMapper *self);
/* "Display 4 of 9" */
char *mln_blink_mapper_dup_progress(const MlnBlinkMapper *self);

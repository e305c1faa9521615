/* Runs the color changes of a wall one after another, and keeps them for Undo. It lasts as long
 * as the wall object. */
#pragma once

#include "gui/window.h"

/* Signal: "changed", when a change has started or ended. */
#define MLN_TYPE_COLOR_EDIT_QUEUE (mln_color_edit_queue_get_type())
G_DECLARE_FINAL_TYPE(MlnColorEditQueue, mln_color_edit_queue, MLN, COLOR_EDIT_QUEUE, GObject)

MlnColorEditQueue *mln_wall_get_color_edit_queue(MlnWall *wall);

/* A run of changes to one setting of one display is one step of Undo. */
void mln_color_edit_queue_set(MlnColorEditQueue *self, MlnWindow *window, MlnDisplay *display,
                              const char *name, int value);
/* FALSE unless a value is on its way to this setting. */
gboolean mln_color_edit_queue_get_wanted(MlnColorEditQueue *self, MlnDisplay *display,
                                         const char *name, int *value);
void mln_color_edit_queue_copy(MlnColorEditQueue *self, MlnWindow *window, MlnDisplay *reference,
                               const GPtrArray *displays);

gboolean mln_color_edit_queue_can_undo(MlnColorEditQueue *self);
void mln_color_edit_queue_undo(MlnColorEditQueue *self, MlnWindow *window);

/* The dialogs that name a wall, fill it along its cable, or ask which displays it is made of. */
#pragma once

#include "gui/window.h"

void mln_wall_form_present_new(MlnWindow *window);
void mln_wall_form_present_rename(MlnWindow *window, MlnWall *wall);
void mln_wall_form_present_fill(MlnWindow *window, MlnWall *wall);

typedef struct {
    const char *title, *verb, *explanation;
    /* Not called if the user cancels. There is at least one display. */
    void (*chosen)(gpointer data, const GPtrArray *displays);
} MlnDisplaysQuestion;

void mln_wall_form_ask(MlnWindow *window, MlnWall *wall, const MlnDisplaysQuestion *question,
                       gpointer data);

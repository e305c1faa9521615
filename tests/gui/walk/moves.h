/* What the walk does: the starts of jobs, and what disturbs them. */
#pragma once

#include "gui/window.h"

typedef struct {
    MlnWindow *window;
    GRand *dice;
    const char *folder;  /* has site.json and other.json, and takes what the walk saves */
    GBytes *pristine;    /* what both held at first */
    const char *address; /* of a simulated display */
} Walk;

typedef struct Start Start;

struct Start {
    const char *title; /* how that of the job begins */
    const char *item;  /* what to select first: "wall", "page:backups", a display's name or NULL */
    const char *view;  /* the type of the widget to work on; NULL for the window */
    const char *action, *target;
    void (*then)(Walk *walk, GtkWidget *view); /* or NULL */
};

/* Ended by one with no title. */
extern const Start walk_starts[];

/* It comes to nothing where the site lacks what it needs just now. */
void walk_start(Walk *self, const Start *start);

/* Each returns what it has done. */
const char *walk_disturb(Walk *self);
/* As another program or a signal would, which an open dialog does not hold up. */
const char *walk_disturb_from_outside(Walk *self);
const char *walk_answer(Walk *self, GtkWindow *dialog);

/* The displays that the user has picked, seen as one. The members never change: another pick is
 * another MlnSelection, so an answer for the old one cannot reach the controls of the new. */
#pragma once

#include "site/display/display.h"

/* One setting across the selection. Displays that have not told their value do not count. */
typedef struct {
    const char *value;     /* being written, else held; NULL if unknown or mixed */
    gboolean mixed;        /* the displays differ */
    int low, high;         /* of mixed numbers; equal otherwise */
    MlnValueStatus status; /* the one that most needs attention */
    MlnDisplay *example;   /* the first display with that status */
    guint n_alike;         /* how many have it */
} MlnSelectionValue;

/* Signals, gathered so that a burst of answers costs one redraw:
 * "value-changed" (the detail is the setting's name), "state-changed", and "profiles-changed" when
 * the set of families is no longer the same. */
#define MLN_TYPE_SELECTION (mln_selection_get_type())
G_DECLARE_FINAL_TYPE(MlnSelection, mln_selection, MLN, SELECTION, GObject)

MlnSelection *mln_selection_new(const GPtrArray *displays);
/* MlnDisplay, in the sidebar's order. */
const GPtrArray *mln_selection_get_displays(MlnSelection *self);
guint mln_selection_get_size(MlnSelection *self);
/* The display, if there is exactly one. */
MlnDisplay *mln_selection_get_only(MlnSelection *self);
/* Each known MlnProfile once. */
const GPtrArray *mln_selection_get_profiles(MlnSelection *self);
void mln_selection_read(MlnSelection *self, const char *name, MlnSelectionValue *reading);

/* "Lobby 1, Lobby 2 and 7 more", from an array of MlnDisplay. */
char *mln_displays_dup_names(const GPtrArray *displays);

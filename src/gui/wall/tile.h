/* One screen of the drawn wall: a button that shows as much as its size allows, and tells all of
 * it to screen readers and in its tooltip. */
#pragma once

#include <gtk/gtk.h>

#include "site/display/display.h"

/* Each has an icon of its own, so colour is only a help. */
typedef enum {
    MLN_MARK_NONE,
    MLN_MARK_UNKNOWN,
    MLN_MARK_PENDING,
    MLN_MARK_GOOD,
    MLN_MARK_ON,
    MLN_MARK_LIGHT,
    MLN_MARK_REFERENCE,
    MLN_MARK_LOCKED,
    MLN_MARK_STANDBY,
    MLN_MARK_WARNING,
    MLN_MARK_ERROR,
} MlnMark;

void mln_mark_show_icon(MlnMark mark, GtkImage *image);

/* The look owns its strings, and any of them may be NULL. */
typedef struct {
    char *corner; /* beside the position */
    char *title;
    MlnMark mark;
    char *status;                     /* the mark in words */
    char *short_title, *short_status; /* for where the others do not fit */
    char *detail;                     /* a sentence for the tooltip */
} MlnTileLook;

void mln_tile_look_clear(MlnTileLook *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MlnTileLook, mln_tile_look_clear)
/* Gives the display's name and monitor ID. */
void mln_tile_look_name(MlnTileLook *self, MlnDisplay *display);
void mln_tile_look_mark(MlnTileLook *self, MlnMark mark, const char *status, const char *detail);
/* Marks a display that is silent, asleep or not yet heard. FALSE if it is on. */
gboolean mln_tile_look_mark_absence(MlnTileLook *self, MlnDisplay *display);

#define MLN_TYPE_TILE (mln_tile_get_type())
G_DECLARE_FINAL_TYPE(MlnTile, mln_tile, MLN, TILE, GtkButton)

/* A look with no title is an empty place. */
void mln_tile_show(MlnTile *self, guint position, const MlnTileLook *look);

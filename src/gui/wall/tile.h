/* One screen of the drawn wall: a button that shows as much as its size allows, and tells all of
 * it to screen readers and in its tooltip. */
#pragma once

#include <gtk/gtk.h>

#include "site/display/display.h"

/* Each has an icon of its own, so color is only a help. */
typedef enum {
    MLN_TILE_STATUS_NONE,
    MLN_TILE_STATUS_UNKNOWN,
    MLN_TILE_STATUS_PENDING,
    MLN_TILE_STATUS_GOOD,
    MLN_TILE_STATUS_ON,
    MLN_TILE_STATUS_LIGHT,
    MLN_TILE_STATUS_REFERENCE,
    MLN_TILE_STATUS_LOCKED,
    MLN_TILE_STATUS_STANDBY,
    MLN_TILE_STATUS_WARNING,
    MLN_TILE_STATUS_ERROR,
} MlnTileStatus;

void mln_tile_status_show_icon(MlnTileStatus mark, GtkImage *image);

/* The look owns its strings, and any of them may be NULL. */
typedef struct {
    char *corner; /* beside the position */
    char *title;
    MlnTileStatus mark;
    char *status;                     /* the mark in words */
    char *short_title, *short_status; /* for where the others do not fit */
    char *detail;                     /* a sentence for the tooltip */
} MlnTileInfo;

void mln_tile_info_clear(MlnTileInfo *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MlnTileInfo, mln_tile_info_clear)
/* Gives the display's name and monitor ID. */
void mln_tile_info_set_display(MlnTileInfo *self, MlnDisplay *display);
void mln_tile_info_set_status(MlnTileInfo *self, MlnTileStatus mark, const char *status,
                              const char *detail);
/* Marks a display that is silent, asleep or not yet heard. FALSE if it is on. */
gboolean mln_tile_info_set_absence(MlnTileInfo *self, MlnDisplay *display);

#define MLN_TYPE_TILE (mln_tile_get_type())
G_DECLARE_FINAL_TYPE(MlnTile, mln_tile, MLN, TILE, GtkButton)

/* A look with no title is an empty place. Position 0 is a single screen. */
void mln_tile_show(MlnTile *self, guint position, const MlnTileInfo *look);

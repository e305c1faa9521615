/* What the overview says of a display, column by column, and how each column sorts. */
#pragma once

#include <gtk/gtk.h>

#include "site/display/display.h"

/* The settings that the columns show. */
extern const char *const mln_overview_names[];

/* Whether the name, address, groups, source, model or serial have the case-folded `needle`. */
gboolean mln_overview_matches(MlnDisplay *display, const char *needle);

/* Adds the columns to a table of MlnDisplay, sorted so that trouble comes first. */
void mln_overview_add_columns(GtkColumnView *table);
/* Brings the cells on show up to date. */
void mln_overview_update_cells(GtkColumnView *table);

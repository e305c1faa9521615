/* The settings that a search finds, as live rows under the tab and topic that each belongs to. */
#pragma once

#include <gtk/gtk.h>

#include "gui/selection.h"

/* `settings` holds the selection's MlnCommonSetting. `names` gets what has to be read while the
 * results are on show, which the caller frees. */
GtkWidget *mln_search_results_new(MlnSelection *selection, const GPtrArray *settings,
                                  const char *query, GStrv *names);

/* The week, with a bar wherever an enabled schedule has the displays switched on. */
#pragma once

#include "gui/selection.h"

#include <gtk/gtk.h>

GtkWidget *mln_schedule_chart_new(MlnSelection *selection, guint n_pages);

/* The tabs of the display page, each made of the rows of a few topics. */
#pragma once

#include <gtk/gtk.h>

#include "gui/selection.h"

typedef struct {
    const char *name;
    const char *title; /* marked with N_() */
    const char *icon;
    guint topics; /* a bit for each MlnTopic */
} MlnSection;

#define MLN_N_SECTIONS 7
extern const MlnSection mln_sections[MLN_N_SECTIONS];

/* `settings` holds the selection's MlnShared. */
gboolean mln_section_is_empty(const MlnSection *self, const GPtrArray *settings);
/* What has to be read while the section is on show. */
GStrv mln_section_dup_names(const MlnSection *self, const GPtrArray *settings);
GtkWidget *mln_section_build(const MlnSection *self, MlnSelection *selection,
                             const GPtrArray *settings);

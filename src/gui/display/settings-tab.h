/* The tabs of the display page, each made of the rows of a few topics. */
#pragma once

#include <gtk/gtk.h>

#include "gui/selection.h"
#include "site/display/common-setting.h"

typedef struct {
    const char *name;
    const char *title; /* marked with N_() */
    const char *icon;
    guint topics; /* a bit for each MlnTopic */
} MlnSettingsTab;

#define MLN_N_SETTINGS_TABS 7
extern const MlnSettingsTab mln_settings_tabs[MLN_N_SETTINGS_TABS];

/* FALSE for a setting that no page may offer for this selection. */
gboolean mln_settings_tab_can_show(MlnSelection *selection, const MlnCommonSetting *shared);
/* `settings` holds the selection's MlnCommonSetting. */
gboolean mln_settings_tab_is_empty(const MlnSettingsTab *self, const GPtrArray *settings);
/* What has to be read while the section is on show. */
GStrv mln_settings_tab_dup_names(const MlnSettingsTab *self, const GPtrArray *settings,
                                 const GPtrArray *profiles);
GtkWidget *mln_settings_tab_build(const MlnSettingsTab *self, MlnSelection *selection,
                                  const GPtrArray *settings);

/* What the parts of the report's web page share. A page lives for one call of mln_report_html(). */
#pragma once

#include "jobs/health.h"
#include "jobs/report/report.h"

typedef struct {
    GString *html;
    MlnJob *job;
    MlnSite *site;
    GHashTable *items; /* each MlnDisplay of the report, to its MlnJobItem */
    GPtrArray *saved;  /* the latest backup's entry, or NULL, at each item's index */
} MlnReportPage;

/* report-page.c */

/* All text goes through here: each "$" of the markup takes one string, which is escaped. NULL is a
 * dash. */
void mln_page_add(MlnReportPage *self, const char *markup, ...);
/* The same for text of several lines. */
void mln_page_add_lines(MlnReportPage *self, const char *text);
/* The wall's items in position order. It is empty if the report has none of its displays. */
GPtrArray *mln_page_dup_wall_items(const MlnReportPage *self, MlnWall *wall);
gboolean mln_page_has_finding(const MlnReportPage *self, MlnJobItem *item, MlnFinding finding);

gboolean mln_report_item_has_failed(MlnJobItem *item);
/* In the profile with which the display was read; NULL if that lacks it. */
const MlnSetting *mln_report_item_find_setting(MlnJobItem *item, const char *name);
/* What the display told, as people read it; NULL if it did not. */
char *mln_report_item_dup_value(MlnJobItem *item, const char *name);

/* The sections with a file of their own. */

void mln_page_add_walls(MlnReportPage *self);
void mln_page_add_calibrations(MlnReportPage *self);
void mln_page_add_presets(MlnReportPage *self);
void mln_page_add_timers(MlnReportPage *self);
void mln_page_add_settings(MlnReportPage *self);

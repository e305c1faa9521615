/* The hand-over report: what each display is and holds, as a printable page or a spreadsheet. */
#pragma once

#include "jobs/job.h"
#include "site/site.h"

/* Reads everything. Broadcasts are left out. */
MlnJob *mln_report_job_new(const GPtrArray *displays, GError **error);

/* Whether the name ends in .html or .csv and the file can be written, to be known before the
 * displays are read. */
gboolean mln_report_check_path(const char *path, GError **error);
/* The report of a job that has run, in the form that the name asks for. */
gboolean mln_report_save(MlnJob *job, MlnSite *site, const char *path, GError **error);

/* One page that needs no other file. */
GString *mln_report_html(MlnJob *job, MlnSite *site, GDateTime *date);
/* A row a display, and a column a setting. Nothing in it changes with the locale. */
GString *mln_report_csv(MlnJob *job, MlnSite *site, GDateTime *date);

/* What a display was found to be when it was read. */
MlnState mln_report_get_state(MlnJobItem *item);

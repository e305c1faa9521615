/* The hand-over report: what each display is and holds, as a printable page or a spreadsheet. */
#pragma once

#include "base/file-kind.h"
#include "jobs/backup/backup.h"

/* Reads everything. Broadcasts are left out. */
MlnJob *mln_report_job_new(const GPtrArray *displays, GError **error);
/* For a caller that shows no settings: the job's results are then their only copy, and each display
 * keeps just what jobs/health.h needs. The results share their texts, which end with the job. */
void mln_report_job_spare_memory(MlnJob *job);

/* The form that a file's name asks for. Fails unless it ends in .html or .csv. */
gboolean mln_report_find_kind(const char *path, MlnFileKind *kind, GError **error);
/* The report of a job that has run. `latest` is the backup that tells a replaced panel, or NULL. */
GBytes *mln_report_format(MlnJob *job, MlnSite *site, const MlnBackup *latest, MlnFileKind kind);

/* One page that needs no other file. */
GString *mln_report_html(MlnJob *job, MlnSite *site, const MlnBackup *latest, GDateTime *date);
/* A row a display, and a column a setting. Nothing in it changes with the locale. */
GString *mln_report_csv(MlnJob *job, MlnSite *site, GDateTime *date);

/* What a display was found to be when it was read. */
MlnState mln_report_get_state(MlnJobItem *item);
/* "Network" or "Serial, 9600 baud", translated. */
char *mln_report_describe_connection(MlnDisplay *display);

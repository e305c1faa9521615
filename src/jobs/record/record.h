/* Records one display's replies to every read, for the simulator to replay and for a bug report.
 * It only reads. For the main thread. */
#pragma once

#include "jobs/job.h"

/* It detects the display first, whatever profile it has, since one family's read is another's
 * write. Unless that names a profile, it sends only the reads that are harmless in all. The
 * result's values are those of mln_detection_describe(), and how many "reads" got "reports". */
MlnJob *mln_record_job_new(MlnDisplay *display);
/* The file's contents, after a run that succeeded. Serial numbers and addresses are replaced. */
GBytes *mln_record_job_format(MlnJob *job);
/* What the recording lacks and why, translated; NULL if it lacks nothing. */
const char *mln_record_job_get_remark(MlnJob *job);

/* Matching the color of one panel to its neighbours: its RGB gains and its light. These jobs
 * note what they change, so that it can be undone. */
#pragma once

#include "jobs/job.h"

typedef enum {
    MLN_COLOR_CHANNEL_RED,
    MLN_COLOR_CHANNEL_GREEN,
    MLN_COLOR_CHANNEL_BLUE,
    MLN_COLOR_CHANNEL_LIGHT, /* the backlight, or else the brightness */
} MlnColorChannel;
#define MLN_N_COLOR_CHANNELS (MLN_COLOR_CHANNEL_LIGHT + 1)

/* NULL if the display has no such number to read and write. */
const MlnSetting *mln_color_channel_find(MlnDisplay *display, MlnColorChannel trim);

/* Writes those of the values that differ. A mode that they need, such as the user color
 * temperature, is chosen first. */
MlnJob *mln_trim_job_new(MlnDisplay *display, const MlnValues *values);
/* Gives the displays the color temperature and the trims of `reference`, which is the job's first
 * item. What one of them cannot take is skipped, with the reason. */
MlnJob *mln_copy_trims_job_new(MlnDisplay *reference, const GPtrArray *displays);
/* Puts back what a finished job of either kind has changed; NULL if that is nothing. */
MlnJob *mln_undo_trims_job_new(MlnJob *job);

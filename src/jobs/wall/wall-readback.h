/* Reading an existing wall back from its displays. */
#pragma once

#include "jobs/job.h"
#include "site/wall.h"

/* The wall that most of the displays agree on. */
typedef struct {
    guint columns, rows;
    gboolean frame_compensation;
    GPtrArray *tiles;    /* MlnDisplay or NULL, in position order */
    GPtrArray *unplaced; /* MlnDisplay: silent, or at odds with the others */
    GPtrArray *notes;    /* a sentence for each conflict and gap */
} MlnSurvey;

/* Reads the tiling of each display, with one request. */
MlnJob *mln_survey_job_new(const GPtrArray *displays);

/* From that job, once it has run. NULL if no display holds a place in a wall. */
MlnSurvey *mln_survey_new(MlnJob *job, GError **error);
void mln_survey_free(MlnSurvey *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnSurvey, mln_survey_free)

/* Makes the wall like the survey. An unplaced display keeps its row and column in the wall, if
 * that place is still there and free. */
void mln_survey_adopt(const MlnSurvey *self, MlnWall *wall);

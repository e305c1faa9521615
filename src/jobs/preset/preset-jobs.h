/* Recalling a preset, and capturing one from what the displays hold. */
#pragma once

#include "jobs/job.h"
#include "site/site.h"

/* Recalling: preset-recall.c */

/* `only` narrows the preset's displays, and may be NULL. Fails if no display is left, if a value
 * fits none of the displays that it is meant for, or if a layout cannot be applied. */
MlnJob *mln_recall_job_new(MlnSite *site, MlnPreset *preset, const GPtrArray *only, GError **error);

/* Capturing: preset-capture.c */

/* Reads the settings `names`. With NULL, a display that `earlier` covers is asked for the settings
 * that it has there, and any other for power, source, brightness, contrast, backlight and sound.
 * `earlier` may be NULL. */
MlnJob *mln_capture_job_new(MlnSite *site, MlnPreset *earlier, const GPtrArray *displays,
                            const char *const *names, GError **error);
/* Puts what was read into the preset of this name, which is made if need be. Other displays and
 * other settings keep what they have in it. If the job's displays are a whole group, wall or site,
 * say so with `scope` and `target`: the values that they share then go to any later member too.
 * A wall whose tiling was read, and is that of one of its layouts, is kept as that layout. Fails if
 * no display was read. */
MlnPreset *mln_capture_job_store(MlnJob *job, MlnSite *site, const char *name, MlnScope scope,
                                 const char *target, GError **error);

/* Each setting that the preset has for any display, once. */
GStrv mln_preset_dup_names(MlnPreset *preset);

/* Layouts: preset-layouts.c */

/* Makes the preset recall the layout, in place of any tiling that it has for the wall's displays,
 * and of their own sources where a zone names one. */
void mln_preset_give_layout(MlnPreset *preset, MlnSite *site, MlnWall *wall,
                            const MlnWallLayout *layout);
/* "Layout “Split”" for each that it names; NULL if there are none. The caller frees it. */
char *mln_preset_describe_layouts(MlnPreset *preset);

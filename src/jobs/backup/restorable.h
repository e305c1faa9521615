/* Which of the values that a display reports make up its set-up, and so are worth writing back. */
#pragma once

#include "jobs/backup/backup.h"

/* Whether the setting can be read, and later be written again without harm. */
gboolean mln_setting_is_restorable(const MlnSetting *setting);

/* Those of a display's `values` that can be kept and have none of the traits `without`. A value
 * that is not in force is left out too, such as a gain while the color temperature is a fixed one:
 * the display would refuse it. */
MlnValues *mln_values_dup_restorable(const MlnProfile *profile, const MlnValues *values,
                                     MlnTraits without);

/* The MlnDisplay objects that can be read, which is all but the broadcasts. Fails if none can. */
GPtrArray *mln_displays_dup_readable(const GPtrArray *displays, GError **error);

/* The error of a display whose settings cannot be reached. */
GError *mln_standby_error_new(void);

/* What a restore and a clone share. */

/* The error for an entry that holds no settings. */
GError *mln_backup_entry_new_empty_error(const MlnBackupEntry *entry);
/* Without power and passing states. The entry's own family says what its values mean. Failing that,
 * `fallback` does, and if that is NULL the call fails. */
MlnValues *mln_backup_entry_dup_restorable(const MlnBackupEntry *entry, const MlnProfile *fallback,
                                           MlnTraits without, GError **error);
/* A hue of 50 is neutral on a scale from 0, and the far end of one from -50. Either may be NULL. */
gboolean mln_setting_is_on_other_scale(const MlnSetting *from, const MlnSetting *to);
/* Takes out, and notes as skipped, the numbers of `family` that mean something else here. */
void mln_job_item_skip_other_scales(MlnJobItem *item, const char *family, MlnValues *values);
/* Whether the item has read that its display is off. */
gboolean mln_job_item_found_standby(MlnJobItem *item);
/* Drops what the item has read and skipped so far. */
void mln_job_item_clear_result(MlnJobItem *item);

/* Takes out of the restorable `values`, and notes as skipped, those that a report of the `family`
 * gives for lack of a value, such as "not-fitted". */
void mln_job_item_skip_placeholders(MlnJobItem *item, const char *family, MlnValues *values);

/* An error that names the settings to which no sound answer came, or NULL if there are none. */
GError *mln_result_new_unread_error(const MlnDisplayResult *result);

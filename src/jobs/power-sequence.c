#include "jobs/power-sequence.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/profile-job.h"
#include "jobs/read-write.h"

#define DELAY_NAME "switch-on-delay"

typedef struct {
    int first, step;
} Ladder;

MlnJob *
mln_power_on_job_new(const GPtrArray *displays, guint interval_ms, GError **error)
{
    g_autoptr(MlnValues) values = mln_values_new_with("power", "on", NULL);
    MlnJob *job = mln_write_job_new(displays, values, error);

    if (job != NULL)
        mln_job_set_stagger(job, interval_ms);
    return job;
}

static int
get_delay(const Ladder *ladder, guint index)
{
    return ladder->first + (int)index * ladder->step;
}

static void
write_step(MlnJobItem *item, gpointer data)
{
    const Ladder *ladder = data;
    g_autoptr(MlnValues) values = mln_values_new_with(DELAY_NAME, "off", NULL);

    if (ladder->step > 0)
        mln_values_set_int(values, DELAY_NAME, get_delay(ladder, mln_job_item_get_index(item)));
    mln_job_item_write(item, values, NULL);
}

MlnJob *
mln_switch_on_delay_job_new(const GPtrArray *displays, guint step_seconds, GError **error)
{
    Ladder ladder = {.step = (int)MIN(step_seconds, MLN_STAGGER_SECONDS_MAX)};

    if (!mln_settings_check_name(displays, DELAY_NAME, error))
        return NULL;
    for (guint i = 0; i < displays->len; i++) {
        const MlnSetting *setting = mln_display_find_setting(displays->pdata[i], DELAY_NAME);

        if (setting != NULL)
            ladder.first = MAX(ladder.first, setting->field->min);
    }
    for (guint i = 0; i < displays->len; i++) {
        const MlnSetting *setting = mln_display_find_setting(displays->pdata[i], DELAY_NAME);

        if (setting != NULL && get_delay(&ladder, i) > setting->field->max) {
            mln_set_invalid_error(
                error,
                _("%s would need a switch-on delay of %d s, and takes %d s at most. Choose a "
                  "shorter step."),
                mln_display_get_name(displays->pdata[i]), get_delay(&ladder, i),
                setting->field->max);
            return NULL;
        }
    }
    return mln_profile_job_new(MLN_JOB_WRITES, _("Setting switch-on delays"), displays, write_step,
                               g_memdup2(&ladder, sizeof ladder), g_free);
}

/* Undoing a calibration from what its records keep, so that it works on another day too. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/backup/restorable.h"
#include "jobs/calibration/calibration-private.h"
#include "jobs/profile-job.h"

/* Gains belong to the mode that the calibration chose, so they go back while that holds. */
typedef enum {
    PASS_CALIBRATED_MODES,
    PASS_NUMBERS,
    PASS_FORMER_MODES,
    N_PASSES
} Pass;

typedef struct {
    GDateTime *date; /* of the run */
    Pass *passes;    /* the next one of each item */
} Undo;

static void
free_undo(gpointer data)
{
    g_autofree Undo *undo = data;

    g_date_time_unref(undo->date);
    g_free(undo->passes);
}

static const MlnCalibrationRecord *
get_record(MlnDisplay *display, GDateTime *date)
{
    const MlnCalibrationRecord *record = mln_display_get_calibration(display);

    return record != NULL && g_date_time_equal(record->date, date) ? record : NULL;
}

/* A record from a file may name anything, and only what a calibration changes is written. */
static MlnValues *
dup_pass(MlnDisplay *display, const MlnCalibrationRecord *record, Pass pass)
{
    const MlnValues *source = pass == PASS_CALIBRATED_MODES ? record->settings : record->former;
    g_auto(GStrv) names = mln_visit_dup_names(display);
    MlnValues *values = mln_values_new();

    for (guint i = 0; names[i] != NULL; i++) {
        const char *value = mln_values_get(source, names[i]);

        if (value != NULL && !g_str_equal(names[i], "power") &&
            mln_value_to_int(value, NULL) == (pass == PASS_NUMBERS))
            mln_values_set(values, names[i], value);
    }
    return values;
}

static void
write_pass(MlnJobItem *item, gpointer data)
{
    const Undo *undo = data;
    MlnDisplay *display = mln_job_item_get_display(item);
    const MlnCalibrationRecord *record = get_record(display, undo->date);
    const gboolean is_dry_run =
        (mln_job_get_write_flags(mln_job_item_get_job(item)) & MLN_WRITE_DRY_RUN) != 0;
    Pass *pass = &undo->passes[mln_job_item_get_index(item)];

    while (record != NULL && mln_values_get_size(record->former) > 0 && *pass < N_PASSES) {
        g_autoptr(MlnValues) values = dup_pass(display, record, (*pass)++);

        if (mln_values_get_size(values) > 0) {
            mln_job_item_write(item, values, write_pass);
            return;
        }
    }
    if (record != NULL && !is_dry_run)
        mln_display_pop_calibration(display);
    mln_job_item_complete(item, NULL);
}

static void
check_panel(MlnJobItem *item, gpointer data)
{
    const Undo *undo = data;
    const MlnCalibrationRecord *record = get_record(mln_job_item_get_display(item), undo->date);
    const char *serial = mln_values_get(mln_job_item_get_result(item)->values, "serial");

    if (mln_job_item_found_standby(item)) {
        mln_job_item_complete(item, mln_standby_error_new());
    } else if (record != NULL && mln_calibration_record_is_stale(record, serial)) {
        mln_job_item_complete(
            item, g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                              _("The calibration was of the panel %s, and this is %s, so there is "
                                "nothing to undo. Calibrate it instead."),
                              record->serial, serial));
    } else {
        undo->passes[mln_job_item_get_index(item)] = 0;
        mln_job_item_clear_result(item);
        mln_job_item_set_uncancellable(item);
        write_pass(item, data);
    }
}

static void
read_serial(MlnJobItem *item, gpointer data)
{
    mln_job_item_read(item, (const char *const[]){"power", "serial", NULL}, MLN_READ_LENIENT,
                      check_panel);
}

MlnJob *
mln_undo_calibration_job_new(const GPtrArray *displays, GError **error)
{
    const MlnCalibrationRecord *newest = mln_displays_find_calibration(displays);
    g_autoptr(GPtrArray) changed = g_ptr_array_new();

    if (newest == NULL) {
        mln_set_invalid_error(error, _("The site holds no calibration of these displays to undo."));
        return NULL;
    }
    for (guint i = 0; i < displays->len; i++) {
        if (get_record(displays->pdata[i], newest->date) != NULL)
            g_ptr_array_add(changed, displays->pdata[i]);
    }

    const Undo undo = {g_date_time_ref(newest->date), g_new0(Pass, changed->len)};

    return mln_profile_job_new(MLN_JOB_WRITES, _("Undoing the calibration"), changed, read_serial,
                               g_memdup2(&undo, sizeof undo), free_undo);
}

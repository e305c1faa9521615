/* Detection as part of a job: the display takes the profile that was found, and one that hides it
 * in standby is woken first if the job is to switch it on anyway. */

#include "jobs/detect/detect.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/detect/id-sweep.h"
#include "jobs/detect/profile-ranking.h"
#include "jobs/detect/profile-verify.h"
#include "protocol/profile/generic.h"
#include "site/display/wake.h"

#define RETRY_DELAY_MS 500

typedef struct {
    MlnJobItem *item;
    MlnStep next; /* NULL where detection is the whole job */
    guint id;
    char *address;
    gint64 wake_until;  /* 0 until something has been done to wake it */
    MlnDetection *held; /* while other power reads are tried */
    GPtrArray *untried; /* MlnProfile: those whose power read may be; the first is under way */
} Attempt;

void
mln_detection_describe(const MlnDetection *self, MlnConnection *connection, MlnValues *values)
{
    g_autofree char *candidates = mln_detection_dup_candidates(self, ",");

    if (self->nearest != NULL)
        mln_values_set(values, "nearest", self->nearest->name);
    mln_values_set(values, "against", self->against);
    if (self->candidates->len > 0)
        mln_values_set(values, self->profile != NULL ? "profile" : "candidates", candidates);
    mln_values_set(values, "model", self->model);
    if (self->answered && mln_connection_is_serial(connection))
        mln_values_set_int(values, "baud", (int)mln_connection_get_baud(connection));
}

/* Takes the error. */
static void
finish(Attempt *attempt, GError *error)
{
    MlnJobItem *item = attempt->item;
    const MlnStep next = attempt->next;
    MlnDisplay *display = mln_job_item_get_display(item);

    g_free(attempt->address);
    g_free(attempt);
    if (mln_display_get_state(display) == MLN_STATE_WAKING)
        mln_display_note_undetected(display, MLN_STATE_UNKNOWN);
    if (error != NULL || next == NULL)
        mln_job_item_complete(item, error);
    else
        next(item, mln_job_get_data(mln_job_item_get_job(item)));
}

static gboolean
adopt(MlnDisplay *display, const MlnDetection *detection, GError **error)
{
    MlnDisplayConfig config = *mln_display_get_config(display);

    config.profile = detection->profile->name;
    if (!mln_display_configure(display, &config, error))
        return FALSE;
    mln_display_note_contact(display, NULL);
    if (detection->awake)
        mln_profile_check_note_fit(display);
    return TRUE;
}

static gboolean
encode_power_on(const MlnProfile *profile, guint8 id, MlnFrame *frame)
{
    g_autoptr(MlnValues) on = mln_values_new_with("power", "on", NULL);

    return mln_codec_encode_set(&(MlnTarget){profile, id, 0}, profile->power, on, NULL, frame,
                                NULL);
}

static gboolean
agree_on_power_on(const MlnDetection *detection)
{
    MlnFrame first;
    MlnFrame frame;

    for (guint i = 0; i < detection->candidates->len; i++) {
        if (!encode_power_on(detection->candidates->pdata[i], detection->id,
                             i == 0 ? &first : &frame) ||
            (i > 0 && !mln_frame_equal(&first, &frame)))
            return FALSE;
    }
    return detection->candidates->len > 0;
}

/* A value that is bad whatever the profile must not leave the display switched on. */
static gboolean
check_intent(const MlnDetection *detection, const MlnValues *intent, GError **error)
{
    for (guint i = detection->candidates->len; i-- > 0;) {
        g_autoptr(GError) cause = NULL;

        mln_values_free(mln_codec_check(detection->candidates->pdata[i], intent, FALSE, &cause));
        if (!g_error_matches(cause, MLN_ERROR, MLN_ERROR_INVALID))
            return TRUE;
        if (i == 0)
            g_propagate_error(error, g_steal_pointer(&cause));
    }
    return FALSE;
}

static void detect(gpointer data);

static void
on_switched_on(GObject *worker, GAsyncResult *result, gpointer attempt)
{
    /* The next detection shows whether it worked. */
    mln_request_result_free(mln_worker_finish(MLN_WORKER(worker), result, NULL));
    g_timeout_add_once(RETRY_DELAY_MS, detect, attempt);
}

static void
switch_on(Attempt *attempt, MlnConnection *connection, const MlnDetection *detection)
{
    const MlnTarget target = {detection->candidates->pdata[0], detection->id, 0};
    g_autoptr(MlnValues) on = mln_values_new_with("power", "on", NULL);

    mln_worker_write_async(mln_connection_get_worker(connection), &target, target.profile->power,
                           on, MLN_WRITE_DEFAULT, MLN_PRIORITY_JOB,
                           mln_job_item_get_cancellable(attempt->item), on_switched_on, attempt);
}

/* Returns whether it has taken over the attempt. */
static gboolean
keep_waking(Attempt *attempt, MlnConnection *connection, MlnDetection *detection)
{
    MlnDisplay *display = mln_job_item_get_display(attempt->item);
    const gint64 now = g_get_monotonic_time();
    const gboolean begun = attempt->wake_until != 0;
    const gboolean by_command = detection->standby && agree_on_power_on(detection);
    const gboolean by_packet =
        mln_error_is_silence(detection->error) && mln_display_get_config(display)->mac != NULL;
    GError *error = NULL;

    if (!mln_job_item_switches_on(attempt->item) || detection->awake ||
        (detection->error != NULL && detection->error->domain != MLN_ERROR) ||
        (begun ? now >= attempt->wake_until : !by_command && !by_packet))
        return FALSE;
    if (by_command && !check_intent(detection, mln_job_item_get_values(attempt->item), &error)) {
        finish(attempt, error);
        return TRUE;
    }
    if (!begun)
        attempt->wake_until = now + mln_display_get_wake_timeout() * G_TIME_SPAN_MILLISECOND;
    mln_display_note_undetected(display, MLN_STATE_WAKING);
    mln_wake_send(display);
    if (by_command)
        switch_on(attempt, connection, detection);
    else
        g_timeout_add_once(RETRY_DELAY_MS, detect, attempt);
    return TRUE;
}

/* Reading the power state, or switching off what is off, needs no profile. */
static gboolean
is_met_by_standby(const MlnValues *intent)
{
    const char *power = mln_values_get(intent, "power");

    return mln_values_get_size(intent) == 1 && power != NULL &&
           (power[0] == '\0' || g_str_equal(power, "off"));
}

static void
drop_generic_profile(MlnJobItem *item)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const gboolean standby = mln_display_get_state(display) == MLN_STATE_STANDBY;
    GError **error = &mln_job_item_get_result(item)->error;

    g_signal_handlers_disconnect_by_func(item, drop_generic_profile, NULL);
    mln_display_note_misfit(display, MLN_FRAMING_A6, NULL);
    if (standby)
        mln_display_note_undetected(display, MLN_STATE_STANDBY);
    /* Its own profile may well have what the generic one lacks. */
    if (standby && g_error_matches(*error, MLN_ERROR, MLN_ERROR_UNSUPPORTED)) {
        g_clear_error(error);
        g_set_error(error, MLN_ERROR, MLN_ERROR_REFUSED,
                    _("The display is in standby, which hides its profile and its settings. Switch "
                      "it on first."));
    }
}

/* Whether the job gets from the power commands alone all that any profile would get in standby:
 * it reads whatever the display tells, or shows a frame for power. That needs a framing whose
 * families cannot disagree about those commands. */
static gboolean
can_run_in_standby(const Attempt *attempt, const MlnDetection *detection)
{
    MlnJob *job = mln_job_item_get_job(attempt->item);
    const MlnValues *intent = mln_job_item_get_values(attempt->item);
    const guint size = mln_values_get_size(intent);
    const gboolean has_power = mln_values_get(intent, "power") != NULL;
    g_autoptr(GPtrArray) profiles = mln_profile_ranking_dup_profiles(detection->framing);

    if (attempt->next == NULL || profiles->len != 1)
        return FALSE;
    if (mln_job_get_kind(job) == MLN_JOB_READS)
        return size == 0 || (has_power && size > 1);
    return (mln_job_get_write_flags(job) & MLN_WRITE_DRY_RUN) != 0 && has_power && size == 1;
}

/* One that reports no settings may only be starting, so it is detected again after the job. */
static gboolean
lend_generic_profile(Attempt *attempt, const MlnDetection *detection)
{
    MlnJobItem *item = attempt->item;
    const MlnValues *intent = mln_job_item_get_values(item);
    const gboolean woken = attempt->wake_until != 0 && mln_values_get_size(intent) == 1;
    const gboolean enough = detection->standby ? can_run_in_standby(attempt, detection)
                                               : woken || is_met_by_standby(intent);

    if (!detection->answered || !enough ||
        mln_job_get_priority(mln_job_item_get_job(item)) == MLN_PRIORITY_POLL)
        return FALSE;
    mln_display_note_misfit(mln_job_item_get_display(item), detection->framing,
                            _("The display reports no settings that tell its profile."));
    g_signal_connect(item, "notify::state", G_CALLBACK(drop_generic_profile), NULL);
    finish(attempt, NULL);
    return TRUE;
}

static void
give_up(Attempt *attempt, MlnDetection *detection)
{
    MlnDisplay *display = mln_job_item_get_display(attempt->item);

    if (lend_generic_profile(attempt, detection))
        return;
    if (mln_job_item_switches_on(attempt->item))
        mln_wake_add_advice(display, &detection->error);
    mln_display_note_contact(display, detection->answered ? NULL : detection->error);
    if (detection->standby)
        mln_display_note_undetected(display, MLN_STATE_STANDBY);
    if (detection->standby && is_met_by_standby(mln_job_item_get_values(attempt->item))) {
        mln_values_set(mln_job_item_get_result(attempt->item)->values, "power", "off");
        g_clear_error(&detection->error);
        attempt->next = NULL;
    }
    finish(attempt, g_steal_pointer(&detection->error));
}

/* The display may be edited while it is being asked. */
static gboolean
check_unmoved(const Attempt *attempt, GError **error)
{
    MlnDisplay *display = mln_job_item_get_display(attempt->item);
    MlnConnection *connection = mln_display_get_connection(display);

    if (connection != NULL && mln_display_get_id(display) == attempt->id &&
        g_strcmp0(mln_connection_get_address(connection), attempt->address) == 0)
        return TRUE;
    g_set_error(error, MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                _("The display was moved or removed during detection."));
    return FALSE;
}

static void try_own_power(Attempt *attempt);

static void
on_own_power_read(GObject *worker, GAsyncResult *async, gpointer data)
{
    Attempt *attempt = data;
    g_autoptr(MlnRequestResult) result = mln_worker_finish(MLN_WORKER(worker), async, NULL);
    gpointer profile = g_ptr_array_steal_index(attempt->untried, 0);

    if (g_strcmp0(mln_values_get(result->held, "power"), "off") == 0) {
        g_ptr_array_set_size(attempt->held->candidates, 0);
        g_ptr_array_add(attempt->held->candidates, profile);
        g_ptr_array_set_size(attempt->untried, 0);
        attempt->held->standby = TRUE;
    }
    try_own_power(attempt);
}

/* Some families tell their standby only to a power read of their own. That is not among detection's
 * reads, so it is sent only for a job about power. */
static void
try_own_power(Attempt *attempt)
{
    MlnConnection *connection = mln_display_get_connection(mln_job_item_get_display(attempt->item));
    GError *error = NULL;
    const gboolean unmoved = check_unmoved(attempt, &error);

    for (; unmoved && attempt->untried->len > 0; g_ptr_array_remove_index(attempt->untried, 0)) {
        const MlnTarget target = {attempt->untried->pdata[0], attempt->id, 0};

        if (target.profile->power->get.opcode == MLN_OPCODE_POWER)
            continue;
        mln_worker_read_async(mln_connection_get_worker(connection), &target, target.profile->power,
                              MLN_PRIORITY_JOB, mln_job_item_get_cancellable(attempt->item),
                              on_own_power_read, attempt);
        return;
    }

    g_autoptr(MlnDetection) detection = g_steal_pointer(&attempt->held);

    g_clear_pointer(&attempt->untried, g_ptr_array_unref);
    if (!unmoved)
        finish(attempt, error);
    else if (!keep_waking(attempt, connection, detection))
        give_up(attempt, detection);
}

/* A display that is still off after the usual power-on may be of any family of its framing. */
static GPtrArray *
list_untried(const Attempt *attempt, const MlnDetection *detection)
{
    if (detection->awake || !(mln_job_item_switches_on(attempt->item) ||
                              is_met_by_standby(mln_job_item_get_values(attempt->item))))
        return g_ptr_array_new();
    if (detection->standby && attempt->wake_until != 0)
        return mln_profile_ranking_dup_profiles(detection->framing);
    return g_ptr_array_copy(detection->candidates, NULL, NULL);
}

static void
on_detected(GObject *source, GAsyncResult *result, gpointer data)
{
    Attempt *attempt = data;
    MlnConnection *connection = MLN_CONNECTION(source);
    MlnDisplay *display = mln_job_item_get_display(attempt->item);
    GError *error = NULL;
    g_autoptr(MlnDetection) detection = mln_detect_finish(connection, result, &error);
    const MlnProfile *own = mln_display_get_profile(display);

    if (detection == NULL)
        detection = mln_detection_new(attempt->id, g_steal_pointer(&error));
    if (attempt->next == NULL)
        mln_detection_describe(detection, connection,
                               mln_job_item_get_result(attempt->item)->values);
    if (!check_unmoved(attempt, &error)) {
        finish(attempt, error);
    } else if (detection->profile != NULL && (own == NULL || mln_profile_is_generic(own))) {
        /* Standby shows only a name, which is not enough to write more than power. */
        if (own == NULL && mln_values_get_size(mln_job_item_get_values(attempt->item)) > 1 &&
            keep_waking(attempt, connection, detection))
            return;
        adopt(display, detection, &error);
        finish(attempt, error);
    } else if (own != NULL || detection->unknown || detection->awake) {
        g_autofree char *misfit = mln_detection_dup_misfit(detection);

        mln_display_note_misfit(display, detection->framing, misfit);
        finish(attempt, attempt->next == NULL ? g_steal_pointer(&detection->error) : NULL);
    } else {
        attempt->untried = list_untried(attempt, detection);
        attempt->held = g_steal_pointer(&detection);
        try_own_power(attempt);
    }
}

static void
detect(gpointer data)
{
    Attempt *attempt = data;
    MlnDisplay *display = mln_job_item_get_display(attempt->item);
    MlnJob *job = mln_job_item_get_job(attempt->item);
    const gboolean quick =
        mln_job_get_priority(job) == MLN_PRIORITY_POLL || attempt->wake_until != 0;
    GError *error = NULL;

    if (!check_unmoved(attempt, &error)) {
        finish(attempt, error);
        return;
    }
    mln_detect_async(mln_display_get_connection(display),
                     mln_display_is_broadcast(display) ? MLN_ID_BROADCAST : attempt->id,
                     quick ? MLN_DETECT_BACKGROUND : MLN_DETECT_DEFAULT,
                     mln_job_item_get_cancellable(attempt->item), on_detected, attempt);
}

void
mln_job_item_detect(MlnJobItem *item, MlnStep next)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    MlnConnection *connection = mln_display_get_connection(display);
    Attempt *attempt = g_new(Attempt, 1);

    *attempt = (Attempt){
        .item = item,
        .next = next,
        .id = mln_display_get_id(display),
        .address = connection != NULL ? g_strdup(mln_connection_get_address(connection)) : NULL,
    };
    detect(attempt);
}

static void
detect_step(MlnJobItem *item, gpointer data)
{
    mln_job_item_detect(item, NULL);
}

MlnJob *
mln_detect_job_new(const GPtrArray *displays)
{
    return mln_job_new(MLN_JOB_READS, _("Detecting profiles"), displays, detect_step, NULL, NULL);
}

#include "jobs/record/record.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/detect/detect.h"
#include "jobs/record/anonymize.h"
#include "protocol/edition.h"
#include "protocol/profile/generic.h"

#define TRIES 2

/* The nine opcodes that are a read in every family. */
static const MlnOpcode harmless[] = {
    {TRUE, 0x19, {0}}, {TRUE, 0xA2, {1, {0}}}, {TRUE, 0xAD, {0}}, {TRUE, 0xA1, {1, {0}}},
    {TRUE, 0x33, {0}}, {TRUE, 0xA2, {1, {1}}}, {TRUE, 0x45, {0}}, {TRUE, 0xA1, {1, {1}}},
    {TRUE, 0x35, {0}}, {TRUE, 0xA2, {1, {2}}}, {TRUE, 0x3B, {0}}, {TRUE, 0xA1, {1, {2}}},
    {TRUE, 0x1D, {0}},
};

typedef struct {
    MlnRecording *recording;
    const MlnProfile *profile; /* the generic one unless the family is known */
    gboolean awake;
    guint next;       /* counts through the harmless reads, then the profile's */
    MlnOpcode asked;  /* the read under way, or else the last */
    gboolean checked; /* the display has told its power state since the last read */
    gboolean silent;  /* the last read got no reply */
} Recorder;

static void
free_recorder(gpointer data)
{
    g_clear_pointer(&((Recorder *)data)->recording, mln_recording_free);
    g_free(data);
}

static Recorder *
get_recorder(MlnJobItem *item)
{
    return mln_job_get_data(mln_job_item_get_job(item));
}

static const char *
get_value(gpointer values, const char *name)
{
    return mln_values_get(values, name);
}

/* The read as the display's edition has it; NULL where it might mean something else there. The
 * version is among the harmless reads, which come first. */
static const MlnOpcode *
find_form(const Recorder *self, const MlnCommand *command)
{
    const MlnProfile *profile = self->profile;
    const MlnOpcode *get = profile->version != NULL ? &profile->version->command->get : NULL;
    const MlnRecordedRead *version =
        get != NULL ? mln_recording_find(self->recording, get->opcode, &get->prefix) : NULL;
    g_autoptr(MlnValues) values =
        version != NULL && mln_recorded_read_is_report(version)
            ? mln_codec_decode_report(profile->version->command, &version->reply.prefix)
            : NULL;
    const MlnEdition edition = mln_edition_from_values(profile, get_value, values);

    for (guint i = 0; i < profile->settings->len; i++) {
        const MlnSetting *setting = profile->settings->pdata[i];

        if (setting->command == command && setting->readable &&
            mln_edition_check_read(&edition, profile, setting, NULL))
            return &mln_edition_get_form(&edition, command)->get;
    }
    return NULL;
}

/* NULL at the end. */
static const MlnOpcode *
find_next(Recorder *self)
{
    const guint n_harmless = G_N_ELEMENTS(harmless);

    for (; self->next < n_harmless + self->profile->reads->len; self->next++) {
        const MlnCommand *command =
            self->next >= n_harmless ? self->profile->reads->pdata[self->next - n_harmless] : NULL;
        const MlnOpcode *get = command != NULL ? find_form(self, command) : &harmless[self->next];

        if (get != NULL && mln_recording_find(self->recording, get->opcode, &get->prefix) == NULL)
            return get;
    }
    return NULL;
}

static void
send_read(MlnJobItem *item, const MlnOpcode *get, GAsyncReadyCallback callback)
{
    const MlnRecording *recording = get_recorder(item)->recording;
    MlnConnection *connection = mln_display_get_connection(mln_job_item_get_display(item));
    const MlnFrame request = {
        .framing = recording->framing,
        .id = recording->id,
        .opcode = get->opcode,
        .payload = get->prefix,
    };

    mln_worker_probe_async(mln_connection_get_worker(connection), &request, TRIES,
                           mln_job_item_get_cancellable(item), callback, item);
}

static void read_next(MlnJobItem *item, gpointer data);

static void
on_checked(GObject *worker, GAsyncResult *async, gpointer item)
{
    g_autoptr(MlnRequestResult) result = mln_worker_finish(MLN_WORKER(worker), async, NULL);

    get_recorder(item)->checked = TRUE;
    if (result->error != NULL)
        mln_job_item_complete(item, g_steal_pointer(&result->error));
    else
        mln_job_item_continue(item, read_next);
}

static void
on_reply(GObject *worker, GAsyncResult *async, gpointer item)
{
    Recorder *self = get_recorder(item);
    g_autoptr(MlnRequestResult) result = mln_worker_finish(MLN_WORKER(worker), async, NULL);
    MlnRecordedRead read = {.get = self->asked};

    self->checked = FALSE;
    self->silent = g_error_matches(result->error, MLN_ERROR, MLN_ERROR_NO_REPLY) ||
                   g_error_matches(result->error, MLN_ERROR, MLN_ERROR_GARBLED);
    if (result->error != NULL && (!self->silent || read.get.opcode == MLN_OPCODE_POWER)) {
        mln_job_item_complete(item, g_steal_pointer(&result->error));
        return;
    }
    if (!self->silent) {
        const MlnFrame *reply = &g_array_index(result->frames, MlnFrame, 0);

        read.reply = (MlnOpcode){TRUE, reply->opcode, reply->payload};
        self->recording->group = reply->group;
    }
    g_array_append_val(self->recording->reads, read);
    mln_job_item_continue(item, read_next);
}

static void
conclude(MlnJobItem *item, Recorder *self)
{
    MlnValues *values = mln_job_item_get_result(item)->values;
    const GArray *reads = self->recording->reads;
    int n_reports = 0;

    for (guint i = 0; i < reads->len; i++)
        n_reports += mln_recorded_read_is_report(&g_array_index(reads, MlnRecordedRead, i));
    mln_values_set_int(values, "reads", (int)reads->len);
    mln_values_set_int(values, "reports", n_reports);
    mln_recording_anonymize(self->recording, self->profile);
    mln_job_item_complete(item, NULL);
}

/* A read of the power state goes between two whose reports would look alike. After silence, it
 * tells a display that ignores one read from one that has gone. */
static void
read_next(MlnJobItem *item, gpointer data)
{
    Recorder *self = data;
    const MlnOpcode *get = find_next(self);

    if (!self->checked && (self->silent || (get != NULL && get->opcode == self->asked.opcode))) {
        send_read(item, &harmless[0], on_checked);
    } else if (get != NULL) {
        self->asked = *get;
        send_read(item, get, on_reply);
    } else {
        conclude(item, self);
    }
}

/* Among profiles that fit alike, the user's choice decides. */
static const MlnProfile *
choose_profile(const MlnDetection *detection, const MlnProfile *chosen)
{
    for (guint i = 0; chosen != NULL && detection->awake && i < detection->candidates->len; i++) {
        const MlnProfile *candidate = detection->candidates->pdata[i];

        if (g_str_equal(candidate->name, chosen->name))
            return candidate;
    }
    return detection->awake && detection->profile != NULL
               ? detection->profile
               : mln_profile_get_generic(detection->framing);
}

static void
on_detected(GObject *connection, GAsyncResult *result, gpointer item)
{
    Recorder *self = get_recorder(item);
    GError *error = NULL;
    g_autoptr(MlnDetection) detection =
        mln_detect_finish(MLN_CONNECTION(connection), result, &error);

    if (detection == NULL) {
        mln_job_item_complete(item, error);
        return;
    }
    g_clear_pointer(&self->recording, mln_recording_free);
    *self = (Recorder){
        .recording = mln_recording_new(detection->framing, detection->id),
        .profile =
            choose_profile(detection, mln_display_get_profile(mln_job_item_get_display(item))),
        .awake = detection->awake,
    };
    if (!mln_profile_is_generic(self->profile))
        self->recording->profile = g_strdup(self->profile->name);
    else if (detection->nearest != NULL)
        self->recording->nearest = g_strdup(detection->nearest->name);
    mln_detection_describe(detection, MLN_CONNECTION(connection),
                           mln_job_item_get_result(item)->values);
    mln_job_item_continue(item, read_next);
}

static void
detect_step(MlnJobItem *item, gpointer data)
{
    MlnDisplay *display = mln_job_item_get_display(item);

    mln_detect_async(mln_display_get_connection(display),
                     mln_display_is_broadcast(display) ? MLN_ID_BROADCAST
                                                       : mln_display_get_id(display),
                     MLN_DETECT_DEFAULT, mln_job_item_get_cancellable(item), on_detected, item);
}

MlnJob *
mln_record_job_new(MlnDisplay *display)
{
    g_autoptr(GPtrArray) one = g_ptr_array_new();

    g_ptr_array_add(one, display);
    return mln_job_new(MLN_JOB_READS, _("Recording replies"), one, detect_step, g_new0(Recorder, 1),
                       free_recorder);
}

const char *
mln_record_job_get_remark(MlnJob *job)
{
    const Recorder *self = mln_job_get_data(job);

    if (!self->awake)
        return _("The display reported no settings, as in standby. Record it again once it is on.");
    if (mln_profile_is_generic(self->profile))
        return _("Its family is unknown, so it got only the reads that are harmless in all.");
    return NULL;
}

GBytes *
mln_record_job_format(MlnJob *job)
{
    const Recorder *self = mln_job_get_data(job);

    g_return_val_if_fail(mln_job_item_get_state(mln_job_get_item(job, 0)) == MLN_JOB_ITEM_DONE,
                         NULL);
    return mln_recording_format(self->recording, self->profile);
}

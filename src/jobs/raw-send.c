#include "jobs/raw-send.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/hex.h"
#include "jobs/detect/profile-ranking.h"
#include "jobs/profile-job.h"
#include "protocol/frame-explain.h"
#include "protocol/profile/catalog.h"
#include "protocol/profile/generic.h"
#include "protocol/reassembler.h"

typedef struct {
    char *text;
    gboolean add_framing, consent;
} Typed;

typedef struct {
    MlnJobItem *item;
    const MlnCommand *asked; /* or NULL */
    gboolean broadcast;
} Sent;

GBytes *
mln_raw_send_compose(MlnDisplay *display, const char *text, gboolean add_framing, GError **error)
{
    const MlnProfile *profile = mln_display_get_profile(display);
    g_autoptr(GBytes) typed = mln_hex_parse(text, error);

    if (typed == NULL || !add_framing)
        return g_steal_pointer(&typed);
    if (profile == NULL) {
        mln_set_invalid_error(
            error, _("The display's profile is not known yet. Detect it, or choose one."));
        return NULL;
    }

    gsize size = 0;
    const guint8 *data = g_bytes_get_data(typed, &size);
    MlnFrame frame = {
        .framing = profile->framing,
        .id = mln_display_get_id(display),
        .group = mln_display_get_config(display)->group_id,
        .opcode = data[0],
    };
    guint8 bytes[MLN_FRAME_MAX];

    if (size - 1 > mln_framing_get_payload_max(frame.framing)) {
        mln_set_invalid_error(error,
                              _("A frame of this display takes at most %u bytes after the opcode."),
                              mln_framing_get_payload_max(frame.framing));
        return NULL;
    }
    frame.payload.length = size - 1;
    memcpy(frame.payload.data, data + 1, size - 1);
    return g_bytes_new(bytes, mln_frame_encode(&frame, bytes));
}

/* Some displays take a frame whose checksum is wrong. */
static gboolean
parse_request(MlnFraming framing, GBytes *bytes, gsize at, MlnFrame *frame, gsize *frame_size)
{
    gsize size = 0;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    const MlnParse parse =
        mln_frame_parse(framing, MLN_DIRECTION_REQUEST, data + at, size - at, frame, frame_size);

    return parse == MLN_PARSE_OK || parse == MLN_PARSE_BAD_CHECKSUM;
}

static const MlnCommand *
match_destructive(const MlnProfile *profile, const MlnFrame *frame)
{
    gboolean is_get = FALSE;
    const MlnCommand *command = mln_codec_match_request(profile, frame, &is_get);

    return command != NULL && !is_get && (command->flags & MLN_COMMAND_DESTRUCTIVE) != 0 ? command
                                                                                         : NULL;
}

static const MlnCommand *
match_in_any_profile(GBytes *bytes, gsize at)
{
    const MlnCommand *command = NULL;

    for (MlnFraming framing = 0; framing < MLN_N_FRAMINGS; framing++) {
        MlnFrame frame;
        gsize frame_size = 0;

        if (!parse_request(framing, bytes, at, &frame, &frame_size))
            continue;

        g_autoptr(GPtrArray) profiles = mln_profile_ranking_dup_profiles(framing);

        for (guint i = 0; command == NULL && i < profiles->len; i++)
            command = match_destructive(profiles->pdata[i], &frame);
    }
    return command;
}

/* NULL for a display that may be of any family. */
static const MlnProfile *
get_family(const MlnProfile *profile)
{
    return mln_profile_is_generic(profile) ? NULL : profile;
}

const MlnCommand *
mln_raw_send_find_destructive(MlnDisplay *display, GBytes *bytes)
{
    const MlnProfile *profile = get_family(mln_display_get_profile(display));
    const MlnCommand *command = NULL;

    for (gsize at = 0; command == NULL && at < g_bytes_get_size(bytes);) {
        MlnFrame frame;
        gsize frame_size = 0;
        const gboolean own = profile != NULL &&
                             parse_request(profile->framing, bytes, at, &frame, &frame_size) &&
                             frame.id == mln_display_get_id(display);

        command = own ? match_destructive(profile, &frame) : match_in_any_profile(bytes, at);
        at += own ? frame_size : 1;
    }
    return command;
}

/* Of the last frame, since an echo or an acknowledgement may come first. Without a profile, it is
 * each meaning that the frame may have. */
static char *
describe_reply(const MlnProfile *profile, const MlnCommand *asked, const GByteArray *bytes)
{
    const guint framings = profile != NULL ? 1U << profile->framing : (1U << MLN_N_FRAMINGS) - 1;
    const MlnFrameSearch search = {framings, MLN_DIRECTION_REPLY, NULL, NULL, TRUE};
    MlnReassembler reassembler = {0};
    gboolean any = FALSE;
    MlnFrame frame, last;
    guint8 wire[MLN_FRAME_MAX];

    mln_reassembler_push(&reassembler, bytes->data, bytes->len);
    for (; mln_reassembler_pop(&reassembler, &search, &frame, NULL); any = TRUE)
        last = frame;
    mln_reassembler_clear(&reassembler);
    if (!any)
        return NULL;
    if (profile != NULL) {
        g_autoptr(MlnDecodedFrame) meaning = mln_explain_frame(profile, &last, asked);

        return mln_decoded_frame_describe(meaning);
    }

    g_autofree char *text = mln_explain_in_any(mln_catalog_get_all(), MLN_DIRECTION_REPLY, wire,
                                               mln_frame_encode(&last, wire));

    return text[0] != '\0' ? g_steal_pointer(&text) : NULL;
}

static void
on_listened(GObject *worker, GAsyncResult *async, gpointer data)
{
    g_autofree Sent *sent = data;
    g_autoptr(MlnRequestResult) result = mln_worker_finish(MLN_WORKER(worker), async, NULL);
    const MlnProfile *profile = get_family(mln_job_item_get_profile(sent->item));
    MlnDisplayResult *answer = mln_job_item_get_result(sent->item);

    if (result->answered) {
        g_autofree char *hex = mln_hex_format(result->bytes->data, result->bytes->len);
        g_autofree char *meaning = describe_reply(profile, sent->asked, result->bytes);

        mln_values_set(answer->values, "received", hex);
        mln_values_set(answer->values, "meaning", meaning);
    } else if (result->error != NULL) {
        mln_values_set(answer->values, "sent", NULL);
    } else if (sent->broadcast) {
        answer->proof = MLN_CONFIRMATION_SENT;
    } else {
        g_set_error(&result->error, MLN_ERROR, MLN_ERROR_NO_REPLY,
                    _("The bytes were sent, and nothing came back. Check their framing, monitor ID "
                      "and checksum."));
    }
    mln_job_item_complete(sent->item, g_steal_pointer(&result->error));
}

static void
send_bytes(MlnJobItem *item, MlnConnection *connection, GBytes *bytes)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const MlnProfile *profile = mln_display_get_profile(display);
    const guint timeout_ms = mln_connection_get_options(connection)->timeout_ms;
    Sent *sent = g_new(Sent, 1);
    MlnFrame frame;
    gsize frame_size = 0;
    gboolean is_get = FALSE;

    *sent = (Sent){.item = item, .broadcast = mln_display_is_broadcast(display)};
    if (profile != NULL && parse_request(profile->framing, bytes, 0, &frame, &frame_size)) {
        sent->asked = mln_codec_match_request(profile, &frame, &is_get);
        sent->broadcast = mln_target_is_broadcast(&(MlnTarget){profile, frame.id, frame.group});
    }
    mln_worker_send_raw_async(mln_connection_get_worker(connection), bytes,
                              timeout_ms != 0 ? timeout_ms : MLN_DEFAULT_TIMEOUT_MS, profile,
                              mln_job_item_get_cancellable(item), on_listened, sent);
}

static void
send_step(MlnJobItem *item, gpointer data)
{
    const Typed *typed = data;
    MlnDisplay *display = mln_job_item_get_display(item);
    MlnConnection *connection = mln_display_get_connection(display);
    const gboolean dry_run =
        (mln_job_get_write_flags(mln_job_item_get_job(item)) & MLN_WRITE_DRY_RUN) != 0;
    GError *error = NULL;
    g_autoptr(GBytes) bytes =
        mln_raw_send_compose(display, typed->text, typed->add_framing, &error);
    const MlnCommand *destructive =
        bytes != NULL ? mln_raw_send_find_destructive(display, bytes) : NULL;

    if (destructive != NULL && !typed->consent && !dry_run)
        mln_set_invalid_error(
            &error, _("These bytes are %s, which cannot be undone. Add --yes to go ahead."),
            destructive->name);
    else if (bytes != NULL && connection == NULL)
        mln_set_invalid_error(&error, _("The display has been removed from the site."));
    if (error != NULL) {
        mln_job_item_complete(item, error);
        return;
    }

    MlnDisplayResult *answer = mln_job_item_get_result(item);
    g_autofree char *hex = mln_hex_format(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));

    mln_values_set(answer->values, "sent", hex);
    if (dry_run) {
        answer->proof = MLN_CONFIRMATION_PLANNED;
        mln_job_item_complete(item, NULL);
    } else {
        send_bytes(item, connection, bytes);
    }
}

static void
free_typed(gpointer data)
{
    g_free(((Typed *)data)->text);
    g_free(data);
}

MlnJob *
mln_raw_send_job_new(const GPtrArray *displays, const char *text, gboolean add_framing,
                     gboolean consent, GError **error)
{
    g_autoptr(GBytes) bytes = mln_hex_parse(text, error);

    if (bytes == NULL)
        return NULL;

    Typed *typed = g_new(Typed, 1);

    *typed = (Typed){g_strdup(text), add_framing, consent};

    /* Whole frames are the way to talk to a display that no profile fits. */
    return (add_framing ? mln_profile_job_new : mln_job_new)(
        MLN_JOB_SENDS_RAW, _("Sending bytes"), displays, send_step, typed, free_typed);
}

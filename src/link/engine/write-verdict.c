/* What a write tells its callers. */
#include "link/engine/write-private.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "link/engine/error-messages.h"

MlnValues *
mln_write_dup_wanted(const MlnWriteRequest *self)
{
    MlnValues *wanted = mln_values_new();

    if (self->first_target != NULL)
        mln_values_set(wanted, self->command->first.name, self->first_target);
    for (guint i = 0; i < self->callers->len; i++)
        mln_values_merge(wanted, caller_at(self, i)->values);
    return wanted;
}

static MlnValues *
dup_held(const MlnWriteRequest *self)
{
    return self->has_report ? mln_codec_decode_report(self->command, &self->report) : NULL;
}

/* An edition may take a setting that it does not report. */
static gboolean
is_readable(const MlnWriteRequest *self, const char *name)
{
    return self->command->get.present &&
           mln_fields_find(self->command->report_fields, name) != NULL;
}

guint
mln_write_count_readable(const MlnWriteRequest *self, const MlnValues *values)
{
    guint count = 0;

    for (guint i = 0; i < mln_values_get_size(values); i++)
        count += is_readable(self, mln_values_get_name_at(values, i));
    return count;
}

/* The first readable name whose value the display does not hold, or NULL. */
static const char *
find_mismatch(const MlnWriteRequest *self, const MlnValues *values, const MlnValues *held)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting =
            mln_profile_find(self->target.profile, mln_values_get_name_at(values, i));

        if (is_readable(self, setting->name) &&
            !mln_codec_confirms(setting, mln_values_get_at(values, i),
                                mln_values_get(held, setting->name)))
            return setting->name;
    }
    return NULL;
}

gboolean
mln_write_holds_wanted(const MlnWriteRequest *self, const MlnValues *wanted)
{
    g_autoptr(MlnValues) held = dup_held(self);

    return self->has_report && find_mismatch(self, wanted, held) == NULL;
}

/* Takes the result's error and frames. */
void
mln_write_answer(MlnWriteRequest *self, guint index, MlnRequestResult result)
{
    const Caller *caller = caller_at(self, index);

    result.held = dup_held(self);
    result.written = self->written;
    result.answered = self->answered;
    result.misfit = self->misfit;
    if (caller->replaced)
        result.proof = MAX(result.proof, MLN_CONFIRMATION_REPLACED);
    mln_request_result_deliver(g_memdup2(&result, sizeof result), caller->task);
    g_array_remove_index(self->callers, index);
}

void
mln_write_answer_all(MlnRequest *request, const GError *error, MlnConfirmation proof)
{
    while (request->write->callers->len > 0)
        mln_write_answer(request->write, 0,
                         (MlnRequestResult){.error = error != NULL ? g_error_copy(error) : NULL,
                                            .proof = proof});
    request->done = TRUE;
}

GError *
mln_write_explain_refusal(const MlnWriteRequest *self, const MlnReply *reply, gboolean is_set)
{
    return mln_link_error_new_refusal(self->target.profile, self->command, is_set, reply);
}

/* Many displays switch their network off in standby, so nothing can be read back. */
static gboolean
has_left_the_network(const MlnRequest *request, const GError *error)
{
    const MlnWriteRequest *self = request->write;
    g_autoptr(MlnValues) wanted = mln_write_dup_wanted(self);

    return request->on_network && is_power(self) && mln_error_is_silence(error) &&
           !g_error_matches(error, MLN_ERROR, MLN_ERROR_GARBLED) &&
           g_strcmp0(mln_values_get(wanted, "power"), "off") == 0;
}

void
mln_write_request_fail(MlnRequest *request, const GError *error)
{
    MlnWriteRequest *self = request->write;
    const gboolean acknowledged = self->sets > 0 && self->status.kind == MLN_REPLY_ACK;
    g_autoptr(GError) own = NULL;

    self->answered = !mln_error_is_silence(error) && self->answered;
    if (acknowledged && has_left_the_network(request, error)) {
        /* A report that came as it went down is no longer true. */
        self->has_report = FALSE;
        mln_write_answer_all(request, NULL, MLN_CONFIRMATION_ACKNOWLEDGED);
        return;
    }
    if (self->sets > 0 && self->status.kind == MLN_REPLY_REFUSAL)
        own = mln_write_explain_refusal(self, &self->status, TRUE);
    else if (self->written && (self->heard || is_once(self)))
        own = mln_link_error_new_unknown_item(self->command, acknowledged, error);
    mln_write_answer_all(request, own != NULL ? own : error, MLN_CONFIRMATION_SENT);
}

/* Where the profile says that some models keep two settings equal, and this one has just done so.
 */
static GError *
explain_tie(const MlnWriteRequest *self, const char *name, const MlnValues *wanted,
            const MlnValues *held)
{
    const char *other =
        name != NULL ? mln_profile_find(self->target.profile, name)->field->tied_to : NULL;
    const char *value = other != NULL ? mln_values_get(held, other) : NULL;

    if (value == NULL || g_strcmp0(value, mln_values_get(held, name)) != 0 ||
        g_strcmp0(mln_values_get(wanted, other), mln_values_get(wanted, name)) == 0)
        return NULL;

    g_autofree char *own_name = mln_vocabulary_dup_message_name(name);
    g_autofree char *other_name = mln_vocabulary_dup_message_name(other);

    return g_error_new(
        MLN_ERROR,
        self->status.kind == MLN_REPLY_REFUSAL ? MLN_ERROR_REFUSED : MLN_ERROR_UNCONFIRMED,
        _("The display holds %s=%s, not %s. Some models keep it equal to %s: try giving "
          "both the same value in one write."),
        own_name, value, mln_values_get(wanted, name), other_name);
}

/* The report is the judge, whatever the status was. A value that cannot be read rests on the
 * status alone. */
void
mln_write_conclude(MlnRequest *request, const MlnChannel *channel)
{
    MlnWriteRequest *self = request->write;
    g_autoptr(MlnValues) held = dup_held(self);
    g_autoptr(MlnValues) all = mln_write_dup_wanted(self);
    const char *first = self->command->first.name;

    while (self->callers->len > 0) {
        MlnValues *values = caller_at(self, 0)->values;

        if (self->first_target != NULL)
            mln_values_set(values, first, mln_values_get(all, first));

        const char *name = find_mismatch(self, values, held);
        const gboolean all_read =
            mln_write_count_readable(self, values) == mln_values_get_size(values);
        MlnRequestResult result = {.proof = all_read ? MLN_CONFIRMATION_CONFIRMED
                                                     : MLN_CONFIRMATION_ACKNOWLEDGED};

        GError *tie = explain_tie(self, name, values, held);

        if (tie != NULL) {
            result.error = tie;
        } else if ((name != NULL || !all_read) && self->status.kind == MLN_REPLY_REFUSAL) {
            result.error = mln_write_explain_refusal(self, &self->status, TRUE);
        } else if (name != NULL) {
            result.error = mln_link_error_new_mismatch(
                self->target.profile, self->command, &self->status, name,
                mln_values_get(values, name), mln_values_get(held, name));
        } else if (!all_read && self->status.kind != MLN_REPLY_ACK) {
            g_autoptr(GError) cause = mln_link_error_new_silence(channel, self->target.profile,
                                                                 self->target.id, &self->status);

            result.error = mln_link_error_new_unknown_item(self->command, FALSE, cause);
        }
        mln_write_answer(self, 0, result);
    }
    request->done = TRUE;
}

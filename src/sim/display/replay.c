#include "sim/display/replay.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "protocol/profile/catalog.h"
#include "protocol/profile/generic.h"

const MlnProfile *
mln_sim_replay_find_profile(const MlnRecording *recording, const char *name, GError **error)
{
    const MlnProfile *generic = mln_profile_get_generic(recording->framing);
    const char *wanted = name != NULL ? name : recording->profile;

    if (wanted == NULL || g_str_equal(wanted, generic->name))
        return generic;

    const MlnProfile *profile = mln_catalog_find(wanted, name != NULL ? error : NULL);

    if (profile != NULL && profile->framing == recording->framing)
        return profile;
    /* The recording may come from someone who has a profile of their own. */
    if (name == NULL)
        return generic;
    if (profile != NULL)
        mln_set_invalid_error(error, _("The recording has the framing %s, and %s has another."),
                              mln_framing_get_name(recording->framing), profile->name);
    return NULL;
}

/* NULL if the recording has no report for the command. */
static MlnValues *
dup_recorded(const MlnRecording *recording, const MlnCommand *command)
{
    const guint n_forms = command->forms != NULL ? command->forms->len : 0;

    /* An older edition may have a read of its own. */
    for (guint i = 0; i <= n_forms; i++) {
        const MlnCommand *form = i == 0 ? command : command->forms->pdata[i - 1];
        const MlnRecordedRead *read =
            mln_recording_find(recording, form->get.opcode, &form->get.prefix);

        if (read != NULL && mln_recorded_read_is_report(read))
            return mln_codec_decode_report(form, &read->reply.prefix);
    }
    return NULL;
}

void
mln_sim_replay_start(const MlnRecording *recording, MlnSimState *panel)
{
    for (guint i = 0; i < panel->profile->reads->len; i++) {
        g_autoptr(MlnValues) values = dup_recorded(recording, panel->profile->reads->pdata[i]);

        for (guint k = 0; k < mln_values_get_size(values); k++)
            mln_sim_state_set(panel, mln_values_get_name_at(values, k),
                              mln_values_get_at(values, k), 0);
    }
}

gboolean
mln_sim_replay_has_command(const MlnRecording *recording, const MlnCommand *command)
{
    g_autoptr(MlnValues) values = dup_recorded(recording, command);

    return !command->get.present || values != NULL;
}

static gboolean
is_as_recorded(const MlnRecording *recording, const MlnSimState *panel, const MlnCommand *command)
{
    g_autoptr(MlnValues) values = dup_recorded(recording, command);

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        if (g_strcmp0(mln_sim_state_get(panel, mln_values_get_name_at(values, i)),
                      mln_values_get_at(values, i)) != 0)
            return FALSE;
    }
    return TRUE;
}

/* A report that is shorter or longer than the profile's stays so. */
static void
keep_length(const MlnCommand *command, const MlnPayload *recorded, MlnPayload *payload)
{
    for (guint i = 0; i < command->report_fields->len; i++) {
        const MlnFieldType type = mln_fields_at(command->report_fields, i)->type;

        if (type == MLN_FIELD_TEXT || type == MLN_FIELD_LIST)
            return;
    }
    for (guint at = payload->length; at < recorded->length; at++)
        payload->data[at] = recorded->data[at];
    payload->length = recorded->length;
}

gboolean
mln_sim_replay_answer(const MlnRecording *recording, const MlnSimState *panel,
                      const MlnFrame *request, const MlnCommand *command, MlnFrame *reply)
{
    const MlnRecordedRead *read = mln_recording_find(recording, request->opcode, &request->payload);
    const gboolean switched_off =
        !mln_sim_state_is_on(panel) && !is_as_recorded(recording, panel, panel->profile->power);

    reply->group = recording->group;
    if (read == NULL || (command == NULL && switched_off))
        return TRUE;
    if (command != NULL && !is_as_recorded(recording, panel, command)) {
        keep_length(command, &read->reply.prefix, &reply->payload);
        return TRUE;
    }
    reply->opcode = read->reply.opcode;
    reply->payload = read->reply.prefix;
    return read->reply.present;
}

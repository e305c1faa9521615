#include "protocol/frame-explain.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/hex.h"
#include "protocol/field.h"

void
mln_decoded_frame_free(MlnDecodedFrame *self)
{
    mln_values_free(self->values);
    g_free(self);
}

static MlnValues *
values_of_payload(const MlnPayload *payload)
{
    g_autofree char *hex = mln_hex_format(payload->data, payload->length);

    return payload->length > 0 ? mln_values_new_with("payload", hex, NULL) : mln_values_new();
}

static void
explain_request(const MlnProfile *profile, MlnDecodedFrame *self)
{
    gboolean is_get = FALSE;

    self->command = mln_codec_match_request(profile, &self->frame, &is_get);
    if (self->command == NULL)
        return;
    self->kind = is_get ? MLN_DECODED_FRAME_GET : MLN_DECODED_FRAME_SET;
    self->values =
        is_get ? mln_values_new() : mln_codec_decode_set(self->command, &self->frame.payload);
}

static void
explain_status(const MlnProfile *profile, MlnDecodedFrame *self)
{
    const guint8 code = self->frame.payload.data[0];

    self->kind = MLN_DECODED_FRAME_STATUS;
    self->values = mln_values_new_with(
        "status", code == profile->status_codes[MLN_STATUS_DONE] ? "ack" : "refused", NULL);
    mln_values_set_int(self->values, "code", code);
}

static gboolean
is_text(const MlnCommand *command)
{
    return mln_fields_at(command->report_fields, 0)->type == MLN_FIELD_TEXT;
}

/* Lower is better. Of equal fits the form that Mullion reads wins. */
static guint
rank_report(const MlnCommand *command, const MlnPayload *payload)
{
    const guint misfits = mln_codec_score_mismatch(command->report_fields, payload, 0);

    return misfits * 2 + ((command->flags & MLN_COMMAND_DECODE_ONLY) != 0 ? 1 : 0);
}

/* The values of a report that several commands could have drawn. Pages of one command lose their
 * number, and text loses its name. */
static MlnValues *
decode_ambiguous(const MlnCommand *first, const MlnCommand *other, const MlnPayload *payload)
{
    g_autoptr(MlnValues) values = mln_codec_decode_report(first, payload);
    const char *name = mln_values_get_name_at(values, 0);
    const MlnTerm *term = name != NULL ? mln_vocabulary_find(name) : NULL;
    g_autoptr(MlnValues) others = mln_codec_decode_report(other, payload);
    const char *other_name = mln_values_get_name_at(others, 0);

    if (is_text(first) && is_text(other))
        return mln_values_new_with("text", mln_values_get_at(values, 0), NULL);
    if (term == NULL || other_name == NULL || term != mln_vocabulary_find(other_name))
        return values_of_payload(payload);

    MlnValues *unpaged = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        name = mln_values_get_name_at(values, i);
        term = mln_vocabulary_find(name);
        mln_values_set(unpaged, term != NULL ? term->name : name, mln_values_get_at(values, i));
    }
    return unpaged;
}

static void
explain_reply(const MlnProfile *profile, const MlnCommand *asked, MlnDecodedFrame *self)
{
    const MlnFrame *frame = &self->frame;
    const MlnCommand *best = NULL;
    const MlnCommand *better = NULL;
    guint best_rank = G_MAXUINT;

    for (guint i = 0; i < profile->commands->len; i++) {
        const MlnCommand *command = g_ptr_array_index(profile->commands, i);

        if (!command->get.present || command->get.opcode != frame->opcode)
            continue;
        if (command == asked) {
            best = command;
            better = NULL;
            break;
        }

        const guint rank = rank_report(command, &frame->payload);

        if (rank == best_rank)
            better = command;
        if (rank < best_rank) {
            best = command;
            better = NULL;
            best_rank = rank;
        }
    }
    if (best == NULL)
        return;
    self->kind = MLN_DECODED_FRAME_REPORT;
    self->command = better == NULL ? best : NULL;
    self->values = better == NULL ? mln_codec_decode_report(best, &frame->payload)
                                  : decode_ambiguous(best, better, &frame->payload);
}

static const MlnCommand *
find_set(const MlnProfile *profile, guint8 opcode)
{
    for (guint i = 0; i < profile->commands->len; i++) {
        const MlnCommand *command = g_ptr_array_index(profile->commands, i);

        if (command->set.present && command->set.opcode == opcode)
            return command;
    }
    return NULL;
}

MlnDecodedFrame *
mln_explain_frame(const MlnProfile *profile, const MlnFrame *frame, const MlnCommand *asked)
{
    MlnDecodedFrame *self = g_new0(MlnDecodedFrame, 1);

    self->frame = *frame;
    if (frame->direction == MLN_DIRECTION_REQUEST) {
        explain_request(profile, self);
    } else if (frame->payload.length > 0) {
        explain_reply(profile, asked, self);
        if (self->kind == MLN_DECODED_FRAME_UNKNOWN) {
            self->command = find_set(profile, frame->opcode);
            if (self->command != NULL || frame->opcode == MLN_OPCODE_STATUS)
                explain_status(profile, self);
        }
    }
    if (self->values == NULL)
        self->values = values_of_payload(&frame->payload);
    return self;
}

/* SICP frames look alike in both directions. One is a request if it has the opcode of a set, or
 * is exactly a get. Where a get's selector could also be a report's value, a group byte marks the
 * report: replies carry one, and a group answers no get. */
static gboolean
looks_like_request(const MlnProfile *profile, const MlnFrame *frame)
{
    gboolean is_get = FALSE;
    const MlnCommand *command = mln_codec_match_request(profile, frame, &is_get);

    if (command != NULL)
        return !is_get || (frame->payload.length == command->get.prefix.length &&
                           (frame->payload.length == 0 || frame->group == 0));
    return frame->payload.length == 0;
}

MlnDecodedFrame *
mln_explain_bytes(const MlnProfile *profile, const guint8 *bytes, gsize size, GError **error)
{
    MlnFrame frame = {0};
    gsize frame_size = 0;
    MlnParse parse =
        mln_frame_parse(profile->framing, MLN_DIRECTION_REQUEST, bytes, size, &frame, &frame_size);

    if (parse == MLN_PARSE_BAD_START ||
        (parse == MLN_PARSE_OK && profile->framing != MLN_FRAMING_A6 &&
         !looks_like_request(profile, &frame)))
        parse = mln_frame_parse(profile->framing, MLN_DIRECTION_REPLY, bytes, size, &frame,
                                &frame_size);

    if (parse == MLN_PARSE_BAD_START)
        mln_set_invalid_error(error, _("These bytes do not start a frame of the profile %s."),
                              profile->name);
    else if (parse == MLN_PARSE_PARTIAL)
        mln_set_invalid_error(error, _("The frame is cut short before its opcode."));
    else if (frame_size != size)
        mln_set_invalid_error(
            error, _("The frame's length byte calls for %u bytes in all, but there are %u."),
            (guint)frame_size, (guint)size);
    else if (parse == MLN_PARSE_BAD_CHECKSUM)
        mln_set_invalid_error(error, _("The checksum is %02X, but should be %02X."),
                              bytes[size - 1], mln_checksum(bytes, size - 1));
    else
        return mln_explain_frame(profile, &frame, NULL);
    return NULL;
}

const char *
mln_decoded_frame_get_kind_name(const MlnDecodedFrame *self)
{
    static const char *const names[] = {"unknown", "get", "set", "report", "status"};

    return names[self->kind];
}

static char *
join_values(const MlnValues *values)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const char *value = mln_values_get_at(values, i);

        g_string_append_printf(text, "%s%s%s%s", i > 0 ? " " : "",
                               mln_values_get_name_at(values, i), value[0] != '\0' ? "=" : "",
                               value);
    }
    return g_string_free(text, FALSE);
}

static char *
describe_content(const MlnDecodedFrame *self)
{
    g_autofree char *values = join_values(self->values);

    switch (self->kind) {
    case MLN_DECODED_FRAME_GET:
        return g_strdup_printf(_("get %s"), self->command->name);
    case MLN_DECODED_FRAME_SET:
        if (self->command->action != NULL)
            return g_strdup_printf(_("do %s"), values);
        return g_strdup_printf(_("set %s"), values[0] != '\0' ? values : self->command->name);
    case MLN_DECODED_FRAME_REPORT:
        return g_strdup_printf(_("report %s"), values);
    case MLN_DECODED_FRAME_STATUS:
        if (g_strcmp0(mln_values_get(self->values, "status"), "ack") == 0)
            return g_strdup(_("acknowledged"));
        return g_strdup_printf(_("refused with code %02X"), self->frame.payload.data[0]);
    default:
        return g_strchomp(g_strdup_printf(_("unknown opcode %02X %s"), self->frame.opcode, values));
    }
}

static char *
add_address(const MlnFrame *frame, const char *content)
{
    if (frame->direction == MLN_DIRECTION_REQUEST && frame->group != 0)
        return g_strdup_printf(_("Group %u: %s"), frame->group, content);
    if (frame->id == MLN_ID_BROADCAST)
        return g_strdup_printf(_("All displays: %s"), content);
    return g_strdup_printf(_("ID %u: %s"), frame->id, content);
}

char *
mln_decoded_frame_describe(const MlnDecodedFrame *self)
{
    g_autofree char *content = describe_content(self);

    return add_address(&self->frame, content);
}

static guint
count_misfits(const MlnDecodedFrame *self)
{
    if (self->kind == MLN_DECODED_FRAME_REPORT && self->command != NULL)
        return mln_codec_score_mismatch(self->command->report_fields, &self->frame.payload, 0);
    /* A status has one byte, and a longer frame is a report of another family. */
    return self->kind == MLN_DECODED_FRAME_STATUS && self->frame.payload.length > 1
               ? MLN_MISFIT_LENGTH
               : 0;
}

char *
mln_explain_in_any(const GPtrArray *profiles, MlnDirection direction, const guint8 *bytes,
                   gsize size)
{
    g_autoptr(GPtrArray) readings = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    guint fewest = G_MAXUINT;
    MlnFrame best = {0};

    for (guint i = 0; i < profiles->len; i++) {
        const MlnProfile *profile = g_ptr_array_index(profiles, i);
        gsize frame_size = 0;
        MlnFrame frame;

        if (mln_frame_parse(profile->framing, direction, bytes, size, &frame, &frame_size) !=
                MLN_PARSE_OK ||
            frame_size != size)
            continue;

        g_autoptr(MlnDecodedFrame) decoded = mln_explain_frame(profile, &frame, NULL);
        g_autofree char *content = describe_content(decoded);
        const guint misfits = count_misfits(decoded);

        if (decoded->kind == MLN_DECODED_FRAME_UNKNOWN || misfits > fewest)
            continue;
        if (misfits < fewest)
            g_ptr_array_set_size(readings, 0);
        fewest = misfits;
        best = frame;
        if (!g_ptr_array_find_with_equal_func(readings, content, g_str_equal, NULL))
            g_ptr_array_add(readings, g_steal_pointer(&content));
    }
    if (readings->len == 0)
        return g_strdup("");

    g_autofree char *all = g_strjoinv(" | ", (GStrv)readings->pdata);

    return add_address(&best, all);
}

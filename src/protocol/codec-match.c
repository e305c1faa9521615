/* How well bytes fit a layout, and so which command a request belongs to. */
#include "protocol/codec.h"

#include <string.h>

#include "protocol/field.h"

static gboolean
holds_unlisted_value(const MlnField *field, const MlnPayload *payload)
{
    guint32 code = 0;
    int number = 0;

    if ((field->type != MLN_FIELD_CHOICE && field->type != MLN_FIELD_NUMBER) ||
        !mln_field_get_code(field, payload, &code) || mln_field_find_code(field, code) != NULL ||
        (field->has_keep && code == field->keep))
        return FALSE;

    g_autofree char *value = mln_field_decode(field, payload);

    return field->type == MLN_FIELD_CHOICE || !mln_value_to_int(value, &number) ||
           number < field->min || number > field->max;
}

guint
mln_codec_score_mismatch(const GArray *fields, const MlnPayload *payload, guint skip)
{
    const guint length = payload->length - skip;
    MlnPayload body = {.length = length};
    guint end = 0;
    guint misfits = 0;

    memcpy(body.data, payload->data + skip, length);
    for (guint i = 0; i < fields->len; i++) {
        const MlnField *field = mln_fields_at(fields, i);
        guint32 code = 0;

        if (field->optional && field->at >= length)
            break;
        if (field->type == MLN_FIELD_TEXT || field->type == MLN_FIELD_LIST)
            return misfits + (field->at >= length ? MLN_MISFIT_LENGTH : 0);
        end = field->at + field->width;

        /* A constant may share its byte with the next field, and then only its own bits count. */
        const gboolean shared =
            i + 1 < fields->len && mln_fields_at(fields, i + 1)->at == field->at;
        const guint32 foreign = shared ? mln_fields_at(fields, i + 1)->mask : 0;

        if (field->type == MLN_FIELD_NONE && !field->kept &&
            mln_field_get_code(field, &body, &code) && (code & ~foreign) != field->constant)
            misfits++;
        if (holds_unlisted_value(field, &body))
            misfits++;
    }
    return misfits + (end != length ? MLN_MISFIT_LENGTH : 0);
}

/* Lower is better. Of equal fits the longer prefix wins, then the form that Mullion sends. */
static guint
rank_request(const MlnCommand *command, gboolean is_get, const MlnFrame *request)
{
    const MlnOpcode *opcode = is_get ? &command->get : &command->set;
    guint misfits = 0;

    if (command->parts != NULL || !opcode->present || opcode->opcode != request->opcode ||
        !mln_payload_has_prefix(&request->payload, &opcode->prefix))
        return G_MAXUINT;
    if (!is_get)
        misfits =
            mln_codec_score_mismatch(command->set_fields, &request->payload, opcode->prefix.length);
    else if (request->payload.length != opcode->prefix.length)
        misfits = MLN_MISFIT_LENGTH;
    return ((misfits + 1) * (MLN_PAYLOAD_MAX + 1) - opcode->prefix.length) * 2 +
           ((command->flags & MLN_COMMAND_DECODE_ONLY) != 0 ? 1 : 0);
}

static gboolean
is_spoken(const MlnEdition *edition, const MlnCommand *command)
{
    const MlnCommand *base = command->base;
    MlnEdition to_many = *edition;

    to_many.broadcast = TRUE;
    return (base->flags & MLN_COMMAND_DECODE_ONLY) == 0 &&
           !mln_edition_excludes(edition, &base->range) &&
           (base->parts != NULL || command == mln_edition_get_form(edition, base) ||
            command == mln_edition_get_form(&to_many, base));
}

const MlnCommand *
mln_codec_match_request(const MlnProfile *profile, const MlnFrame *request, gboolean *is_get)
{
    return mln_codec_match_in_edition(profile, NULL, request, is_get);
}

const MlnCommand *
mln_codec_match_in_edition(const MlnProfile *profile, const MlnEdition *edition,
                           const MlnFrame *request, gboolean *is_get)
{
    const MlnCommand *best = NULL;
    guint best_rank = G_MAXUINT;

    for (guint i = 0; i < profile->commands->len; i++) {
        const MlnCommand *command = g_ptr_array_index(profile->commands, i);
        const guint as_get = rank_request(command, TRUE, request);
        const guint as_set = rank_request(command, FALSE, request);

        if (MIN(as_get, as_set) < best_rank && (edition == NULL || is_spoken(edition, command))) {
            best = command;
            best_rank = MIN(as_get, as_set);
            *is_get = as_get <= as_set;
        }
    }
    return best;
}

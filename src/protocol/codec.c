#include "protocol/codec.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "protocol/field.h"

/* The group that a display gives in its replies, as it leaves the factory. */
#define FACTORY_GROUP 1

gboolean
mln_target_is_broadcast(const MlnTarget *self)
{
    return self->id == MLN_ID_BROADCAST || self->group != 0;
}

static void
start_frame(const MlnTarget *target, MlnDirection direction, guint8 opcode, MlnFrame *frame)
{
    const gboolean reply = direction == MLN_DIRECTION_REPLY;

    *frame = (MlnFrame){
        .framing = target->profile->framing,
        .direction = direction,
        .id = target->id,
        .opcode = opcode,
    };
    if (frame->framing == MLN_FRAMING_SICP_GROUP)
        frame->group = reply && target->group == 0 ? FACTORY_GROUP : target->group;
}

void
mln_codec_encode_get(const MlnTarget *target, const MlnCommand *command, MlnFrame *frame)
{
    start_frame(target, MLN_DIRECTION_REQUEST, command->get.opcode, frame);
    frame->payload = command->get.prefix;
}

static const char *
get_given(const MlnField *field, const MlnValues *values)
{
    const char *value = field->name != NULL ? mln_values_get(values, field->name) : NULL;

    return value != NULL && value[0] != '\0' ? value : NULL;
}

/* The two halves of the H/V byte are kept together or not at all. */
static gboolean
can_keep(const MlnField *field, const MlnValues *values)
{
    if (field->type == MLN_FIELD_WALL_COLUMNS && mln_values_get(values, "wall-rows") != NULL)
        return FALSE;
    if (field->type == MLN_FIELD_WALL_ROWS && mln_values_get(values, "wall-columns") != NULL)
        return FALSE;
    return field->has_keep;
}

gboolean
mln_codec_needs_report(const MlnCommand *command, const MlnValues *values)
{
    if (command->get.present && (command->flags & MLN_COMMAND_READ_FIRST) != 0)
        return TRUE;
    for (guint i = 0; command->get.present && i < command->set_fields->len; i++) {
        const MlnField *field = mln_fields_at(command->set_fields, i);

        if (field->kept || (field->type != MLN_FIELD_NONE && get_given(field, values) == NULL &&
                            !can_keep(field, values) && field->fallback == NULL))
            return TRUE;
    }
    return FALSE;
}

/* Nothing can follow a list, so a padded one is the last field. */
static const MlnField *
find_padded(const GArray *fields)
{
    const MlnField *last = fields->len > 0 ? mln_fields_at(fields, fields->len - 1) : NULL;

    return last != NULL && last->padded ? last : NULL;
}

gboolean
mln_codec_prefers_report(const MlnCommand *command)
{
    return command->get.present && find_padded(command->set_fields) != NULL &&
           find_padded(command->report_fields) != NULL;
}

/* A list is as long as the display's own. One that has exactly the manual's length stays so, if the
 * display has nothing in the places beyond. */
static void
pad_list(const MlnCommand *command, const MlnPayload *report, MlnPayload *body)
{
    const MlnField *field = find_padded(command->set_fields);
    const MlnField *source = find_padded(command->report_fields);

    if (field == NULL || body->length <= field->at)
        return;

    guint length = field->set_length > 0 ? field->set_length : body->length - field->at;

    if (report != NULL && source != NULL && report->length > source->at) {
        MlnPayload used = *report;

        mln_field_pad(source, length, &used);
        if (body->length != field->at + field->set_length || used.length > source->at + length ||
            report->length < source->at + length)
            length = report->length - source->at;
    }
    mln_field_pad(field, length, body);
}

static gboolean
copy_kept(const MlnCommand *command, const MlnField *field, const MlnPayload *report,
          MlnPayload *body)
{
    const MlnField *source = mln_command_find_kept(command, field);
    guint32 code = 0;

    if (report == NULL || source->at + source->width > report->length)
        return FALSE;
    if (field->mask != 0) {
        mln_field_get_code(source, report, &code);
        mln_field_put_code(field, code, body);
    } else {
        memcpy(body->data + field->at, report->data + source->at, field->width);
        body->length = MAX(body->length, field->at + field->width);
    }
    return TRUE;
}

/* A code that only reports have is never sent back. Its value goes out under the code that a set
 * takes; if it has none, the field's first value has to stand in. */
static gboolean
replace_reported(const MlnField *field, const char *value, MlnPayload *body)
{
    g_autofree char *taken = mln_field_check(field, value, NULL);
    g_autofree char *least = g_strdup_printf("%d", field->min);
    const MlnChoice *first = &g_array_index(field->choices, MlnChoice, 0);

    if (taken != NULL || field->fallback != NULL)
        return mln_field_encode(field, taken != NULL ? taken : field->fallback, body);
    if (first->use == MLN_CHOICE_OFFERED)
        return mln_field_encode(field, first->name, body);
    return mln_field_has_range(field) && mln_field_encode(field, least, body);
}

/* The first of the expected constants that the report does not have, or NULL. */
static const MlnField *
find_unexpected(const GArray *fields, const MlnPayload *payload)
{
    for (guint i = 0; i < fields->len; i++) {
        const MlnField *field = mln_fields_at(fields, i);
        guint32 code = 0;

        if (field->expected && mln_field_get_code(field, payload, &code) && code != field->constant)
            return field;
    }
    return NULL;
}

/* Carries a neighbouring field over from the report. Where set and report number their values
 * differently it goes by name, and a code with no name cannot be carried. */
static gboolean
copy_reported(const MlnCommand *command, const MlnField *field, const MlnPayload *report,
              MlnPayload *body)
{
    const MlnField *source = mln_fields_find(command->report_fields, field->name);

    if (report == NULL || source == NULL || find_unexpected(command->report_fields, report) != NULL)
        return FALSE;

    const gboolean whole_code = field->type != MLN_FIELD_LIST && field->type != MLN_FIELD_TEXT &&
                                field->type != MLN_FIELD_WALL_COLUMNS &&
                                field->type != MLN_FIELD_WALL_ROWS;
    g_autofree char *value = mln_field_decode(source, report);
    guint32 code = 0;

    const MlnChoice *choice = whole_code && mln_field_get_code(source, report, &code)
                                  ? mln_field_find_code(source, code)
                                  : NULL;

    if (choice != NULL && choice->use == MLN_CHOICE_REPORTED && field->choices->len > 0)
        return replace_reported(field, value, body);
    if (source == field && whole_code && mln_field_get_code(field, report, &code)) {
        mln_field_put_code(field, code, body);
        return TRUE;
    }
    if (value == NULL || (field->type == MLN_FIELD_CHOICE && !field->open &&
                          mln_field_find_name(field, value) == NULL))
        return FALSE;
    return mln_field_encode(field, value, body);
}

static gboolean
fill_field(const MlnCommand *command, const MlnField *field, const MlnValues *values,
           const MlnPayload *report, MlnPayload *body)
{
    const char *given = get_given(field, values);

    if (field->kept)
        return copy_kept(command, field, report, body);
    if (field->type == MLN_FIELD_NONE)
        mln_field_put_code(field, field->constant, body);
    else if (given != NULL)
        return mln_field_encode(field, given, body);
    else if (can_keep(field, values))
        mln_field_put_code(field, field->keep, body);
    else if (!copy_reported(command, field, report, body))
        return field->fallback != NULL && mln_field_encode(field, field->fallback, body);
    return TRUE;
}

static gboolean
is_any_given(const GArray *fields, guint from, const MlnValues *values)
{
    for (guint i = from; i < fields->len; i++) {
        if (get_given(mln_fields_at(fields, i), values) != NULL)
            return TRUE;
    }
    return FALSE;
}

static gboolean
encode_body(const MlnTarget *target, const MlnCommand *command, const MlnValues *values,
            const MlnPayload *report, MlnPayload *body, GError **error)
{
    const GArray *fields = command->set_fields;
    /* Only a report shows that a model has a shorter block, and a broadcast draws none. */
    const gboolean in_full = mln_target_is_broadcast(target) && command->get.present &&
                             (command->flags & MLN_COMMAND_SHORT_SET) == 0;

    for (guint i = 0; i < fields->len; i++) {
        const MlnField *field = mln_fields_at(fields, i);
        const gboolean may_end = field->optional && !in_full && !is_any_given(fields, i, values);

        if (may_end && report != NULL && fields == command->report_fields &&
            field->at >= report->length)
            return TRUE;
        if (fill_field(command, field, values, report, body))
            continue;
        if (may_end)
            return TRUE;
        if (field->kept)
            return mln_set_invalid_error(
                error, _("%s has bytes that must be read from the display, and none were."),
                command->name);

        g_autofree char *name = mln_vocabulary_dup_message_name(field->name);

        if (report != NULL)
            return mln_set_invalid_error(
                error,
                _("The display gave no usable %s, which shares this command. Give "
                  "that a value too."),
                name);
        return mln_set_invalid_error(
            error,
            _("%s needs a value too: it is part of the same command, and cannot be "
              "read here."),
            name);
    }

    pad_list(command, report, body);
    /* A longer report holds settings that the profile does not know. They go back as they came. */
    if (report != NULL && fields == command->report_fields && find_padded(fields) == NULL) {
        for (; body->length < report->length; body->length++)
            body->data[body->length] = report->data[body->length];
    }
    return TRUE;
}

static gboolean
is_short(const MlnCommand *command, const MlnPayload *report)
{
    for (guint i = 0; i < command->report_fields->len; i++) {
        const MlnField *field = mln_fields_at(command->report_fields, i);

        if (!field->optional && field->at >= report->length)
            return TRUE;
    }
    return FALSE;
}

/* The form of the command in the edition that sent this report, which may be NULL. */
static const MlnCommand *
choose_form(const MlnCommand *command, const MlnPayload *report)
{
    return report != NULL && command->older != NULL && is_short(command, report) ? command->older
                                                                                 : command;
}

static gboolean
encode_frame(const MlnTarget *target, const MlnCommand *command, const MlnValues *values,
             const MlnPayload *report, MlnFrame *frame, GError **error)
{
    MlnPayload body = {0};

    command = choose_form(command, report);
    if (report != NULL && (command->flags & MLN_COMMAND_READ_FIRST) != 0 &&
        is_short(command, report)) {
        g_set_error(error, MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                    _("The display's report leaves out %s, so this model may lack it."),
                    command->name);
        return FALSE;
    }
    if (!encode_body(target, command, values, report, &body, error))
        return FALSE;
    if (command->set.prefix.length + body.length >
        mln_framing_get_payload_max(target->profile->framing))
        return mln_set_invalid_error(error, _("The values of %s do not fit into one frame."),
                                     command->name);

    start_frame(target, MLN_DIRECTION_REQUEST, command->set.opcode, frame);
    frame->payload = command->set.prefix;
    memcpy(frame->payload.data + frame->payload.length, body.data, body.length);
    frame->payload.length += body.length;

    g_autoptr(MlnValues) whole = mln_codec_decode_set(command, &frame->payload);

    return mln_codec_check_rules(command, whole, error);
}

gboolean
mln_codec_encode_set(const MlnTarget *target, const MlnCommand *command, const MlnValues *values,
                     const MlnPayload *report, MlnFrame *frame, GError **error)
{
    if (command->parts == NULL)
        return encode_frame(target, command, values, report, frame, error);
    for (guint i = 0; i < command->parts->len; i++) {
        if (!encode_frame(target, command->parts->pdata[i], values, NULL, frame, error))
            return FALSE;
    }
    return TRUE;
}

static MlnValues *
decode_fields(const GArray *fields, const MlnPayload *payload, gboolean is_set)
{
    const MlnField *unexpected = find_unexpected(fields, payload);
    MlnValues *values = mln_values_new();

    for (guint i = 0; i < fields->len; i++) {
        const MlnField *field = mln_fields_at(fields, i);
        g_autofree char *value = mln_field_decode(field, payload);
        guint32 code = 0;

        if (is_set && field->has_keep && mln_field_get_code(field, payload, &code) &&
            code == field->keep)
            continue;
        if (value != NULL)
            mln_values_set(values, field->name,
                           unexpected != NULL && field > unexpected ? unexpected->otherwise
                                                                    : value);
    }
    return values;
}

gboolean
mln_codec_is_ambiguous(const MlnCommand *command, const MlnPayload *payload)
{
    return command->older != NULL && mln_payload_has_prefix(&command->get.prefix, payload);
}

MlnValues *
mln_codec_decode_report(const MlnCommand *command, const MlnPayload *payload)
{
    const gboolean ambiguous = mln_codec_is_ambiguous(command, payload);

    /* A form whose report starts with expected bytes shows itself, whatever the version. */
    const GPtrArray *forms = command->get.present ? command->base->forms : NULL;

    for (guint i = 0; forms != NULL && i < forms->len; i++) {
        const GArray *fields = ((const MlnCommand *)forms->pdata[i])->report_fields;

        if (mln_fields_at(fields, 0)->expected && payload->length > 0 &&
            find_unexpected(fields, payload) == NULL)
            return decode_fields(fields, payload, FALSE);
    }
    return decode_fields((ambiguous ? command : choose_form(command, payload))->report_fields,
                         payload, FALSE);
}

MlnValues *
mln_codec_decode_set(const MlnCommand *command, const MlnPayload *payload)
{
    const guint8 skip = MIN(command->set.prefix.length, payload->length);
    MlnPayload body = {.length = payload->length - skip};

    memcpy(body.data, payload->data + skip, body.length);

    MlnValues *values = decode_fields(command->set_fields, &body, TRUE);

    if (command->action != NULL && mln_values_get(values, command->action->name) == NULL)
        mln_values_set(values, command->action->name, "");
    return values;
}

gboolean
mln_codec_decode_status(const MlnFrame *request, const MlnFrame *reply, guint8 *code)
{
    if (reply->payload.length == 0 ||
        (reply->opcode != MLN_OPCODE_STATUS && reply->opcode != request->opcode))
        return FALSE;
    *code = reply->payload.data[0];
    return TRUE;
}

void
mln_codec_encode_report(const MlnTarget *from, const MlnCommand *command, const MlnValues *values,
                        MlnFrame *frame)
{
    start_frame(from, MLN_DIRECTION_REPLY, command->get.opcode, frame);
    for (guint i = 0; i < command->report_fields->len; i++) {
        const MlnField *field = mln_fields_at(command->report_fields, i);
        const char *value = get_given(field, values);
        guint32 code = 0;

        if (field->kept) {
            frame->payload.length = MAX(frame->payload.length, field->at + field->width);
        } else if (field->type == MLN_FIELD_NONE) {
            mln_field_put_code(field, field->constant, &frame->payload);
        } else if (value == NULL || !mln_field_encode(field, value, &frame->payload)) {
            if (field->optional || field->type == MLN_FIELD_TEXT || field->type == MLN_FIELD_LIST)
                return;
            mln_field_get_code(field, &frame->payload, &code);
            mln_field_put_code(field, code, &frame->payload);
        }
    }
}

void
mln_codec_encode_status(const MlnTarget *from, guint8 opcode, MlnStatus status, MlnFrame *frame)
{
    start_frame(from, MLN_DIRECTION_REPLY,
                from->profile->status_echoes_opcode ? opcode : MLN_OPCODE_STATUS, frame);
    frame->payload = (MlnPayload){1, {from->profile->status_codes[status]}};
}

#include "protocol/codec.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "protocol/field.h"

#define MINUTES_A_DAY (24 * 60)
/* The group that a display gives in its replies, as it leaves the factory. */
#define FACTORY_GROUP 1

gboolean
mln_target_is_broadcast(const MlnTarget *self)
{
    return self->id == MLN_ID_BROADCAST || self->group != 0;
}

static gboolean
check_ascending(const MlnCommand *command, const MlnValues *values, GError **error)
{
    const char *lower = NULL;
    int floor = G_MININT;

    for (guint i = 0; command->ascending != NULL && i < command->ascending->len; i++) {
        const char *name = g_ptr_array_index(command->ascending, i);
        int number = 0;

        if (!mln_value_to_int(mln_values_get(values, name), &number))
            continue;
        if (lower != NULL && number < floor) {
            g_autofree char *low = mln_vocabulary_dup_message_name(lower);
            g_autofree char *high = mln_vocabulary_dup_message_name(name);

            return mln_set_invalid_error(error, _("%s (%d) must not be above %s (%d)."), low, floor,
                                         high, number);
        }
        lower = name;
        floor = number;
    }
    return TRUE;
}

gboolean
mln_codec_check_rules(const MlnCommand *command, const MlnValues *values, GError **error)
{
    const int position = mln_values_get_int(values, "tile-position", 0);
    const gint64 columns = mln_values_get_int(values, "wall-columns", 0);
    const gint64 rows = mln_values_get_int(values, "wall-rows", 0);

    if (mln_fields_find(command->set_fields, "tile-position") != NULL && columns * rows > 0 &&
        position > columns * rows)
        return mln_set_invalid_error(error,
                                     _("A wall of %d × %d has no position %d. It takes 1 to %d."),
                                     (int)columns, (int)rows, position, (int)(columns * rows));
    return check_ascending(command, values, error);
}

static gboolean
check_use(const MlnSetting *setting, gboolean actions, GError **error)
{
    if (setting->action && !actions)
        return mln_set_invalid_error(error, _("%s is an action, not a setting."), setting->name);
    if (!setting->action && actions)
        return mln_set_invalid_error(error, _("%s is a setting, not an action."), setting->name);
    if (!setting->writable)
        return mln_set_invalid_error(error, _("%s can only be read."), setting->name);
    return TRUE;
}

MlnValues *
mln_codec_check(const MlnProfile *profile, const MlnValues *values, gboolean actions,
                GError **error)
{
    g_autoptr(MlnValues) checked = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting =
            mln_profile_require(profile, mln_values_get_name_at(values, i), error);
        const char *text = mln_values_get_at(values, i);

        if (setting == NULL || !check_use(setting, actions, error))
            return NULL;

        const gboolean left_out = actions && setting->field->optional && text[0] == '\0';
        g_autofree char *value =
            left_out ? g_strdup("") : mln_field_check(setting->field, text, error);

        if (value == NULL)
            return NULL;
        mln_values_set(checked, setting->name, value);
    }

    /* A set that needs no report can be built now, which shows any value that it lacks. */
    for (guint i = 0; i < mln_values_get_size(checked); i++) {
        const MlnCommand *command =
            mln_profile_find(profile, mln_values_get_name_at(checked, i))->command;
        const MlnTarget target = {profile, 1, 0};
        MlnFrame frame;

        if (!mln_codec_check_rules(command, checked, error) ||
            (!mln_codec_needs_report(command, checked) &&
             !mln_codec_encode_set(&target, command, checked, NULL, &frame, error)))
            return NULL;
    }
    return g_steal_pointer(&checked);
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

        if (field->type != MLN_FIELD_NONE && get_given(field, values) == NULL &&
            !can_keep(field, values) && field->fallback == NULL)
            return TRUE;
    }
    return FALSE;
}

/* Carries a neighbouring field over from the report. Where set and report number their values
 * differently it goes by name, and a code with no name cannot be carried. */
static gboolean
copy_reported(const MlnCommand *command, const MlnField *field, const MlnPayload *report,
              MlnPayload *body)
{
    const MlnField *source = mln_fields_find(command->report_fields, field->name);

    if (report == NULL || source == NULL)
        return FALSE;

    const gboolean whole_code = field->type != MLN_FIELD_LIST && field->type != MLN_FIELD_TEXT &&
                                field->type != MLN_FIELD_WALL_COLUMNS &&
                                field->type != MLN_FIELD_WALL_ROWS;
    g_autofree char *value = mln_field_decode(source, report);
    guint32 code = 0;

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
encode_body(const MlnCommand *command, const MlnValues *values, const MlnPayload *report,
            MlnPayload *body, GError **error)
{
    const GArray *fields = command->set_fields;

    for (guint i = 0; i < fields->len; i++) {
        const MlnField *field = mln_fields_at(fields, i);
        const gboolean may_end = field->optional && !is_any_given(fields, i, values);

        if (may_end && report != NULL && fields == command->report_fields &&
            field->at >= report->length)
            return TRUE;
        if (fill_field(command, field, values, report, body))
            continue;
        if (may_end)
            return TRUE;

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

    /* A longer report holds settings that the profile does not know. They go back as they came. */
    if (report != NULL && fields == command->report_fields) {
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

gboolean
mln_codec_encode_set(const MlnTarget *target, const MlnCommand *command, const MlnValues *values,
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
    if (!encode_body(command, values, report, &body, error))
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

static MlnValues *
decode_fields(const GArray *fields, const MlnPayload *payload, gboolean is_set)
{
    MlnValues *values = mln_values_new();

    for (guint i = 0; i < fields->len; i++) {
        const MlnField *field = mln_fields_at(fields, i);
        g_autofree char *value = mln_field_decode(field, payload);
        guint32 code = 0;

        if (is_set && field->has_keep && mln_field_get_code(field, payload, &code) &&
            code == field->keep)
            continue;
        if (value != NULL)
            mln_values_set(values, field->name, value);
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

gboolean
mln_codec_confirms(const MlnSetting *setting, const char *wanted, const char *held)
{
    int from[2] = {0};
    int to[2] = {0};

    if (held == NULL)
        return FALSE;
    if (g_str_equal(wanted, held))
        return TRUE;
    /* A display pads a list to its own length. */
    if (setting->field->type == MLN_FIELD_LIST && !setting->field->counted)
        return g_str_has_prefix(held, wanted) && held[strlen(wanted)] == ',';
    /* A clock may have ticked since it was set. */
    return (setting->traits & MLN_TRAIT_CLOCK) != 0 && mln_value_split(wanted, ":", from, 2) &&
           mln_value_split(held, ":", to, 2) &&
           (from[0] * 60 + from[1] + 1) % MINUTES_A_DAY == to[0] * 60 + to[1];
}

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

        if (field->type == MLN_FIELD_NONE && mln_field_get_code(field, &body, &code) &&
            (code & ~foreign) != field->constant)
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

    if (!opcode->present || opcode->opcode != request->opcode ||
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

const MlnCommand *
mln_codec_match_request(const MlnProfile *profile, const MlnFrame *request, gboolean *is_get)
{
    const MlnCommand *best = NULL;
    guint best_rank = G_MAXUINT;

    for (guint i = 0; i < profile->commands->len; i++) {
        const MlnCommand *command = g_ptr_array_index(profile->commands, i);
        const guint as_get = rank_request(command, TRUE, request);
        const guint as_set = rank_request(command, FALSE, request);

        if (MIN(as_get, as_set) < best_rank) {
            best = command;
            best_rank = MIN(as_get, as_set);
            *is_get = as_get <= as_set;
        }
    }
    return best;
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

        if (field->type == MLN_FIELD_NONE) {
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

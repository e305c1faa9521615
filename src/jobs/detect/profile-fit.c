#include "jobs/detect/profile-fit.h"

#include <glib/gi18n.h>

#include "protocol/codec.h"
#include "protocol/field.h"

/* A report that is checked in several bytes is worth more than one byte in its range. */
#define SUPPORT_BLOCK 3
#define BLOCK_BYTES 4
#define EXPLAINED_MAX 4

typedef enum {
    KIND_VALUE,      /* a number out of range, or an unlisted code in a block */
    KIND_FORM,       /* a wrong constant */
    KIND_SHORT,      /* a report that ends before a value */
    KIND_UNEXPECTED, /* a setting that the profile lacks */
    KIND_LONG,
    KIND_CODE,  /* an unlisted code that stands alone, as a newer model might add */
    KIND_TERSE, /* a report that ends before its last constants */
    KIND_PADDED,
    KIND_UNEXPECTED_TEXT,
    KIND_UNANSWERED,
} Kind;

/* profile-ranking.c has the limits for these. A doubt of 7 is above all of them. */
static const struct {
    guint doubt, clash;
    const char *word;
} kinds[] = {
    [KIND_VALUE] = {7, 3, NULL},
    [KIND_FORM] = {7, 3, "form"},
    [KIND_SHORT] = {7, 3, "short"},
    [KIND_UNEXPECTED] = {7, 3, "unexpected"},
    [KIND_LONG] = {7, 1, "long"},
    [KIND_CODE] = {4, 2, NULL},
    [KIND_TERSE] = {2, 2, "short"},
    [KIND_PADDED] = {2, 0, "long"},
    [KIND_UNEXPECTED_TEXT] = {2, 0, "unexpected"},
    [KIND_UNANSWERED] = {2, 0, "unanswered"},
};

typedef struct {
    Kind kind;
    const char *subject; /* a setting or a command */
    int value;
} Objection;

/* One report, as one form of a command reads it. */
typedef struct {
    Objection objections[MLN_PAYLOAD_MAX];
    guint n_objections;
    guint doubt, oddity, support;
} Reading;

gboolean
mln_read_is_text(const MlnOpcode *read)
{
    return read->opcode == MLN_OPCODE_MODEL || read->opcode == MLN_OPCODE_VERSION;
}

gboolean
mln_read_equal(const MlnOpcode *a, const MlnOpcode *b)
{
    return a->opcode == b->opcode && a->prefix.length == b->prefix.length &&
           mln_payload_has_prefix(&a->prefix, &b->prefix);
}

const MlnCommand *
mln_read_find_command(const MlnOpcode *read, const MlnProfile *profile)
{
    for (guint i = 0; i < profile->reads->len; i++) {
        const MlnCommand *command = g_ptr_array_index(profile->reads, i);

        if (mln_read_equal(&command->get, read))
            return command;
    }
    return NULL;
}

static void
object(Reading *reading, Kind kind, const char *subject, int value)
{
    if (reading->n_objections < G_N_ELEMENTS(reading->objections))
        reading->objections[reading->n_objections++] = (Objection){kind, subject, value};
    reading->doubt += kinds[kind].doubt;
}

/* Whether the payload holds what the field cannot; `number` is then what it holds. */
static gboolean
is_foreign(const GArray *fields, guint index, const MlnPayload *payload, int *number)
{
    const MlnField *field = mln_fields_at(fields, index);
    const MlnField *next = index + 1 < fields->len ? mln_fields_at(fields, index + 1) : NULL;
    guint32 code = 0;

    if (field->kept || !mln_field_get_code(field, payload, &code))
        return FALSE;
    /* A constant may share its byte with the next field, and then only its own bits count. */
    if (field->type == MLN_FIELD_NONE)
        return (code & ~(next != NULL && next->at == field->at ? next->mask : 0)) !=
               field->constant;
    if ((field->type != MLN_FIELD_CHOICE && field->type != MLN_FIELD_NUMBER) ||
        mln_field_find_code(field, code) != NULL || (field->has_keep && code == field->keep))
        return FALSE;

    g_autofree char *value = mln_field_decode(field, payload);

    return !mln_value_to_int(value, number) || field->type == MLN_FIELD_CHOICE ||
           *number < field->min || *number > field->max;
}

/* Any model may have a source that its family's manual lacks, so all of the report up to the
 * source's code may differ, and so may the values that go with it. */
static void
read_values(Reading *reading, const MlnCommand *command, const MlnPayload *payload)
{
    const GArray *fields = command->report_fields;
    const MlnField *source = mln_fields_find(fields, "source");

    for (guint i = 0; i < fields->len; i++) {
        const MlnField *field = mln_fields_at(fields, i);
        const gboolean alone = field->type == MLN_FIELD_CHOICE && fields->len == 1;
        int number = 0;

        if (!is_foreign(fields, i, payload, &number))
            continue;
        if (source != NULL && (field->name != NULL || field->at < source->at))
            reading->oddity = 1;
        else if (field->name == NULL)
            object(reading, KIND_FORM, command->name, 0);
        else
            object(reading, alone ? KIND_CODE : KIND_VALUE, field->name, number);
    }
}

/* The last `lost` bytes of the report were there, but did not arrive. Zeros pass for padding
 * only after values that are known. */
static void
read_length(Reading *reading, const MlnCommand *command, const MlnPayload *payload, guint lost)
{
    const guint length = payload->length + lost;
    gboolean lacks_value = FALSE;
    gboolean lacks_constant = FALSE;
    gboolean zeros = TRUE;
    guint end = 0;

    for (guint i = 0; i < command->report_fields->len; i++) {
        const MlnField *field = mln_fields_at(command->report_fields, i);

        if (field->type == MLN_FIELD_TEXT || field->type == MLN_FIELD_LIST)
            return;
        if (field->optional && field->at >= length)
            break;
        end = field->at + field->width;
        lacks_value |= end > length && field->name != NULL;
        lacks_constant |= end > length;
    }
    for (guint at = end; at < payload->length; at++)
        zeros &= payload->data[at] == 0;
    if (lacks_constant)
        object(reading, lacks_value ? KIND_SHORT : KIND_TERSE, command->name, 0);
    else if (length > end)
        object(reading, zeros && lost == 0 && reading->oddity == 0 ? KIND_PADDED : KIND_LONG,
               command->name, 0);
}

static Reading
read_report(const MlnCommand *command, const MlnPayload *payload, guint lost)
{
    Reading reading = {0};

    read_values(&reading, command, payload);
    read_length(&reading, command, payload, lost);
    if (reading.doubt > 0 || command->get.opcode == MLN_OPCODE_POWER)
        return reading;
    reading.support = !mln_read_is_text(&command->get) && payload->length >= BLOCK_BYTES
                          ? SUPPORT_BLOCK - reading.oddity
                          : 1;
    return reading;
}

static void
add_reading(MlnProfileFit *self, const Reading *reading)
{
    self->support += reading->support;
    self->doubt += reading->doubt;
    self->oddity += reading->oddity;
    for (guint i = 0; i < reading->n_objections; i++)
        self->clash += kinds[reading->objections[i].kind].clash;
    g_array_append_vals(self->objections, reading->objections, reading->n_objections);
}

static void
take_model(MlnProfileFit *self, const MlnCommand *command, const MlnPayload *payload)
{
    g_autoptr(MlnValues) values = mln_codec_decode_report(command, payload);
    const char *model = mln_values_get(values, "model");
    const GRegex *pattern = self->profile->models;

    if (model == NULL || model[0] == '\0')
        return;
    g_free(self->model);
    self->model = g_strdup(model);
    self->named = pattern != NULL && g_regex_match(pattern, model, G_REGEX_MATCH_DEFAULT, NULL);
    self->oddity += pattern != NULL && !self->named;
}

/* The form of any edition will do. */
static void
weigh_report(MlnProfileFit *self, const MlnProbeReply *reply, int surplus)
{
    const MlnCommand *command = mln_read_find_command(&reply->read, self->profile);
    const guint lost = MAX(-surplus, 0);
    MlnPayload payload = reply->payload;
    Reading best = {0};

    payload.length -= CLAMP(surplus, 0, payload.length);
    if (command == NULL) {
        object(&best, mln_read_is_text(&reply->read) ? KIND_UNEXPECTED_TEXT : KIND_UNEXPECTED,
               reply->subject, 0);
        add_reading(self, &best);
        return;
    }
    best = read_report(command, &payload, lost);
    for (guint i = 0; best.doubt + best.oddity > 0 && i < self->profile->commands->len; i++) {
        const MlnCommand *form = g_ptr_array_index(self->profile->commands, i);

        if (!form->get.present || !mln_read_equal(&form->get, &reply->read))
            continue;

        const Reading reading = read_report(form, &payload, lost);

        if (reading.doubt + reading.oddity < best.doubt + best.oddity)
            best = reading;
    }
    add_reading(self, &best);
    take_model(self, command, &payload);
}

static const MlnProbeReply *
find_reply(const GArray *replies, guint8 opcode)
{
    for (guint i = 0; i < replies->len; i++) {
        if (g_array_index(replies, MlnProbeReply, i).read.opcode == opcode)
            return &g_array_index(replies, MlnProbeReply, i);
    }
    return NULL;
}

/* On some sources a display refuses all that is about the picture, and that counts once. */
static void
weigh_absence(MlnProfileFit *self, const MlnProbeReply *reply, const MlnProbeReply *picture)
{
    const MlnCommand *command = mln_read_find_command(&reply->read, self->profile);

    if (command == NULL)
        return;

    const Objection objection = {KIND_UNANSWERED, command->name, 0};
    const gboolean hides_picture = picture != NULL && !picture->reported &&
                                   mln_read_find_command(&picture->read, self->profile) != NULL;

    if (reply == picture)
        self->absence++;
    else if (!hides_picture ||
             (mln_fields_find(command->report_fields, "aspect") == NULL &&
              mln_fields_find(command->report_fields, "color-temperature") == NULL))
        self->absence += kinds[KIND_UNANSWERED].doubt;
    g_array_append_val(self->objections, objection);
}

static int
compare_objections(gconstpointer a, gconstpointer b)
{
    return (int)((const Objection *)a)->kind - (int)((const Objection *)b)->kind;
}

MlnProfileFit *
mln_profile_fit_new(const MlnProfile *profile, const GArray *replies)
{
    MlnProfileFit *self = g_new0(MlnProfileFit, 1);
    const MlnProbeReply *power = find_reply(replies, MLN_OPCODE_POWER);
    /* The power state is one byte in every family. A display that pads it, or cuts it, is taken to
     * do the same to every report. */
    const int surplus = power != NULL && power->reported ? power->payload.length - 1 : 0;

    self->profile = profile;
    self->objections = g_array_new(FALSE, FALSE, sizeof(Objection));
    for (guint i = 0; i < replies->len; i++) {
        const MlnProbeReply *reply = &g_array_index(replies, MlnProbeReply, i);

        if (reply->reported)
            weigh_report(self, reply, surplus);
        else
            weigh_absence(self, reply, find_reply(replies, MLN_OPCODE_PICTURE));
    }
    g_array_sort(self->objections, compare_objections);
    return self;
}

void
mln_profile_fit_free(MlnProfileFit *self)
{
    g_free(self->model);
    g_array_unref(self->objections);
    g_free(self);
}

char *
mln_profile_fit_dup_objections(const MlnProfileFit *self)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < self->objections->len; i++) {
        const Objection *objection = &g_array_index(self->objections, Objection, i);

        g_string_append_printf(text, "%s%s", i > 0 ? "," : "", objection->subject);
        if (kinds[objection->kind].word != NULL)
            g_string_append_printf(text, ":%s", kinds[objection->kind].word);
        else
            g_string_append_printf(text, "=%d", objection->value);
    }
    return g_string_free(text, text->len == 0);
}

static char *
explain(const Objection *objection)
{
    g_autofree char *name = mln_vocabulary_dup_message_name(objection->subject);

    switch (objection->kind) {
    case KIND_VALUE:
    case KIND_CODE:
        return g_strdup_printf(_("Its %s would be %d, which that profile does not have."), name,
                               objection->value);
    case KIND_FORM:
        return g_strdup_printf(_("Its report of %s has another form."), name);
    case KIND_SHORT:
    case KIND_TERSE:
        return g_strdup_printf(_("Its report of %s is too short."), name);
    case KIND_LONG:
    case KIND_PADDED:
        return g_strdup_printf(_("Its report of %s is too long."), name);
    case KIND_UNANSWERED:
        return g_strdup_printf(_("It does not report %s."), name);
    default:
        return g_strdup_printf(_("It answers a read of %s which that profile lacks."), name);
    }
}

char *
mln_profile_fit_explain(const MlnProfileFit *self)
{
    g_autoptr(GPtrArray) sentences = g_ptr_array_new_null_terminated(0, g_free, TRUE);

    for (guint i = 0; i < MIN(self->objections->len, EXPLAINED_MAX); i++)
        g_ptr_array_add(sentences, explain(&g_array_index(self->objections, Objection, i)));
    return sentences->len > 0 ? g_strjoinv(" ", (GStrv)sentences->pdata) : NULL;
}

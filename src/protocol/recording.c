#include "protocol/recording.h"

#include <glib/gi18n.h>

#include "base/atomic-file.h"
#include "base/error.h"
#include "base/hex.h"
#include "base/json.h"
#include "protocol/codec.h"

#define FORMAT 1
#define KIND "recording"
#define READS_MAX 2000

MlnRecording *
mln_recording_new(MlnFraming framing, guint8 id)
{
    MlnRecording *self = g_new(MlnRecording, 1);

    *self = (MlnRecording){
        .framing = framing,
        .id = id,
        .reads = g_array_new(FALSE, FALSE, sizeof(MlnRecordedRead)),
    };
    return self;
}

void
mln_recording_free(MlnRecording *self)
{
    g_free(self->profile);
    g_free(self->nearest);
    g_array_unref(self->reads);
    g_free(self);
}

static gboolean
is_get(const MlnOpcode *get, guint8 opcode, const MlnPayload *selector)
{
    return get->opcode == opcode && get->prefix.length == selector->length &&
           mln_payload_has_prefix(selector, &get->prefix);
}

const MlnRecordedRead *
mln_recording_find(const MlnRecording *self, guint8 opcode, const MlnPayload *selector)
{
    for (guint i = 0; i < self->reads->len; i++) {
        const MlnRecordedRead *read = &g_array_index(self->reads, MlnRecordedRead, i);

        if (is_get(&read->get, opcode, selector))
            return read;
    }
    return NULL;
}

gboolean
mln_recorded_read_is_report(const MlnRecordedRead *self)
{
    return self->reply.present && self->reply.opcode != MLN_OPCODE_STATUS;
}

/* Leaves `bytes` alone if the key is absent or null. */
static gboolean
read_bytes(JsonObject *object, const char *key, guint payload_max, MlnOpcode *bytes, GError **error)
{
    const char *text = NULL;

    if (!mln_json_read_string(object, key, &text, error))
        return FALSE;
    if (text == NULL)
        return TRUE;

    g_autoptr(GBytes) parsed = mln_hex_parse(text, NULL);
    gsize size = 0;
    const guint8 *data = parsed != NULL ? g_bytes_get_data(parsed, &size) : NULL;

    if (data == NULL || size == 0 || size - 1 > payload_max)
        return mln_set_invalid_error(
            error, _("%s: This must be an opcode and at most %u more bytes, in hex."), key,
            payload_max);
    *bytes = (MlnOpcode){TRUE, data[0], {.length = size - 1}};
    memcpy(bytes->prefix.data, data + 1, size - 1);
    return TRUE;
}

static gboolean
add_read(MlnRecording *self, JsonObject *object, GError **error)
{
    MlnRecordedRead read = {0};

    if (object == NULL)
        return mln_set_invalid_error(error, _("This must be an object."));
    if (!mln_json_require(object, "get", error) ||
        !read_bytes(object, "get", mln_framing_get_payload_max(self->framing), &read.get, error) ||
        !read_bytes(object, "reply", MLN_PAYLOAD_MAX, &read.reply, error))
        return FALSE;
    if (mln_recording_find(self, read.get.opcode, &read.get.prefix) != NULL)
        return mln_set_invalid_error(error, _("get: This read stands in the list twice."));
    if (mln_recorded_read_is_report(&read) && read.reply.opcode != read.get.opcode)
        return mln_set_invalid_error(
            error, _("reply: This must start with the opcode of its read, or with 00."));
    g_array_append_val(self->reads, read);
    return TRUE;
}

static MlnRecording *
read_head(JsonObject *root, GError **error)
{
    const char *kind = NULL;
    const char *framing_name = NULL;
    const char *profile = NULL;
    const char *nearest = NULL;
    MlnFraming framing = MLN_FRAMING_A6;
    int id = 1;
    int group = 0;

    if (!mln_json_read_string(root, "kind", &kind, NULL) || g_strcmp0(kind, KIND) != 0) {
        mln_set_invalid_error(error, _("This is not a recording. “mullionctl record” makes one."));
        return NULL;
    }
    if (!mln_json_check_format(root, FORMAT, error) || !mln_json_require(root, "framing", error) ||
        !mln_json_read_string(root, "framing", &framing_name, error) ||
        !mln_json_read_string(root, "profile", &profile, error) ||
        !mln_json_read_string(root, "nearest", &nearest, error) ||
        !mln_json_read_int(root, "id", 1, MLN_ID_MAX, &id, error) ||
        !mln_json_read_int(root, "group", 0, G_MAXUINT8, &group, error))
        return NULL;
    if (!mln_framing_from_name(framing_name, &framing)) {
        mln_set_invalid_error(error, _("framing: This must be a6, sicp or sicp-group."));
        return NULL;
    }

    MlnRecording *self = mln_recording_new(framing, id);

    self->group = group;
    self->profile = g_strdup(profile);
    self->nearest = g_strdup(nearest);
    return self;
}

MlnRecording *
mln_recording_parse(GBytes *json, GError **error)
{
    g_autoptr(JsonObject) root = mln_json_parse(json, error);
    g_autoptr(MlnRecording) self = root != NULL ? read_head(root, error) : NULL;
    JsonArray *reads = NULL;

    if (self == NULL || !mln_json_require(root, "reads", error) ||
        !mln_json_read_array(root, "reads", &reads, error))
        return NULL;
    if (json_array_get_length(reads) == 0 || json_array_get_length(reads) > READS_MAX) {
        mln_set_invalid_error(error, _("reads: A recording has 1 to %u reads."), READS_MAX);
        return NULL;
    }
    for (guint i = 0; i < json_array_get_length(reads); i++) {
        if (!add_read(self, mln_json_node_get_object(json_array_get_element(reads, i)), error)) {
            g_prefix_error(error, "reads[%u]: ", i);
            return NULL;
        }
    }
    return g_steal_pointer(&self);
}

static void
put_bytes(JsonObject *object, const char *key, const MlnOpcode *bytes)
{
    guint8 all[MLN_PAYLOAD_MAX + 1] = {bytes->opcode};

    memcpy(all + 1, bytes->prefix.data, bytes->prefix.length);

    g_autofree char *hex = bytes->present ? mln_hex_format(all, bytes->prefix.length + 1) : NULL;

    json_object_set_string_member(object, key, hex);
}

static void
put_meaning(JsonObject *object, const MlnRecordedRead *read, const MlnProfile *profile)
{
    for (guint i = 0; mln_recorded_read_is_report(read) && i < profile->reads->len; i++) {
        const MlnCommand *command = profile->reads->pdata[i];

        if (!is_get(&read->get, command->get.opcode, &command->get.prefix))
            continue;

        g_autoptr(MlnValues) values = mln_codec_decode_report(command, &read->reply.prefix);
        JsonObject *meaning = json_object_new();

        for (guint k = 0; k < mln_values_get_size(values); k++)
            json_object_set_string_member(meaning, mln_values_get_name_at(values, k),
                                          mln_values_get_at(values, k));
        json_object_set_object_member(object, "meaning", meaning);
    }
}

GBytes *
mln_recording_format(const MlnRecording *self, const MlnProfile *profile)
{
    g_autoptr(JsonObject) root = json_object_new();
    JsonArray *reads = json_array_new();

    json_object_set_int_member(root, "format", FORMAT);
    json_object_set_string_member(root, "kind", KIND);
    json_object_set_string_member(root, "recorded-with", MLN_VERSION);
    json_object_set_string_member(root, "framing", mln_framing_get_name(self->framing));
    json_object_set_int_member(root, "id", self->id);
    if (self->framing == MLN_FRAMING_SICP_GROUP)
        json_object_set_int_member(root, "group", self->group);
    if (self->profile != NULL)
        json_object_set_string_member(root, "profile", self->profile);
    if (self->nearest != NULL)
        json_object_set_string_member(root, "nearest", self->nearest);
    json_object_set_array_member(root, "reads", reads);
    for (guint i = 0; i < self->reads->len; i++) {
        const MlnRecordedRead *read = &g_array_index(self->reads, MlnRecordedRead, i);
        JsonObject *object = json_object_new();

        put_bytes(object, "get", &read->get);
        put_bytes(object, "reply", &read->reply);
        put_meaning(object, read, profile);
        json_array_add_object_element(reads, object);
    }

    g_autofree char *json = mln_json_format(root, TRUE);

    return g_string_free_to_bytes(g_string_append_c(g_string_new(json), '\n'));
}

MlnRecording *
mln_recording_load(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = mln_file_read(path, MLN_MEBIBYTE, error);
    MlnRecording *self = bytes != NULL ? mln_recording_parse(bytes, error) : NULL;

    if (bytes != NULL && self == NULL)
        mln_file_prefix_error(error, path);
    return self;
}

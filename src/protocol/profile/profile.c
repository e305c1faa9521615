#include "protocol/profile/profile.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "protocol/field.h"
#include "protocol/profile/extend.h"
#include "protocol/profile/generic.h"
#include "protocol/profile/reader.h"

#define FORMAT_NEWEST 1
#define COMMANDS_MAX 1000
#define STRIDES_MAX 8
#define STRING_BLOCK_SIZE 2048

static const char *const profile_keys[] = {
    "format",  "name",   "title",           "evidence",        "framing", "cable",    "status",
    "strides", "models", "example-model",   "stay-awake",      "tables",  "commands", "baud",
    "extends", "remove", "version-setting", "assumed-version", NULL,
};

/* In the order of MlnStatus. */
static const char *const status_keys[] = {
    "done",     "unknown-opcode", "bad-value",   "bad-checksum", "not-now",
    "too-high", "too-low",        "echo-opcode", "older",        NULL,
};

static const char *const older_status_keys[] = {
    "until", "unknown-opcode", "bad-value", "bad-checksum", "not-now", "too-high", "too-low", NULL,
};

const MlnField *
mln_fields_find(const GArray *fields, const char *name)
{
    for (guint i = 0; i < fields->len; i++) {
        if (g_strcmp0(mln_fields_at(fields, i)->name, name) == 0)
            return mln_fields_at(fields, i);
    }
    return NULL;
}

const MlnField *
mln_command_find_kept(const MlnCommand *self, const MlnField *in_set)
{
    guint before = 0;

    for (guint i = 0; mln_fields_at(self->set_fields, i) != in_set; i++)
        before += mln_fields_at(self->set_fields, i)->kept;
    for (guint i = 0; i < self->report_fields->len; i++) {
        if (mln_fields_at(self->report_fields, i)->kept && before-- == 0)
            return mln_fields_at(self->report_fields, i);
    }
    return NULL;
}

const MlnSetting *
mln_profile_find(const MlnProfile *self, const char *name)
{
    return g_hash_table_lookup(self->by_name, name);
}

const MlnSetting *
mln_profile_require(const MlnProfile *self, const char *name, GError **error)
{
    const MlnSetting *setting = mln_profile_find(self, name);

    if (setting == NULL) {
        g_autofree char *quoted = mln_text_escape_controls(name);
        g_autofree char *shown =
            mln_vocabulary_messages_use_labels() ? mln_vocabulary_dup_label(quoted) : NULL;

        if (mln_profile_is_generic(self))
            g_set_error(error, MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                        _("The display's family is unknown, and so is where it keeps “%s”. Choose "
                          "a profile for it."),
                        shown != NULL ? shown : quoted);
        else if (shown != NULL)
            g_set_error(
                error, MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                _("The profile %s has no “%s”. Leave this display out, or check its profile."),
                self->name, shown);
        else
            g_set_error(
                error, MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                _("The profile %s has no “%s”. “mullionctl profiles %s” lists what it has."),
                self->name, quoted, self->name);
    }
    return setting;
}

const MlnProfile *
mln_profile_for_stride(const MlnProfile *self, guint stride, GError **error)
{
    g_autoptr(GString) strides = NULL;

    if (stride == 0)
        return g_ptr_array_index(self->variants, 0);
    if (self->stride.stride == 0) {
        mln_set_invalid_error(error, _("The profile %s has no tiling, and so no stride."),
                              self->name);
        return NULL;
    }
    strides = g_string_new(NULL);
    for (guint i = 0; i < self->variants->len; i++) {
        const MlnProfile *variant = g_ptr_array_index(self->variants, i);

        if (variant->stride.stride == stride)
            return variant;
        g_string_append_printf(strides, "%s%u", i > 0 ? ", " : "", variant->stride.stride);
    }
    mln_set_invalid_error(error, _("The profile %s has no tiling stride %u. It takes %s."),
                          self->name, stride, strides->str);
    return NULL;
}

static MlnProfile *
new_variant(GPtrArray *variants)
{
    MlnProfile *self = g_new0(MlnProfile, 1);

    self->stay_awake = g_array_new(FALSE, FALSE, sizeof(MlnCondition));
    self->commands = g_ptr_array_new_with_free_func((GDestroyNotify)mln_command_free);
    self->reads = g_ptr_array_new();
    self->probes = g_ptr_array_new();
    self->warnings = g_ptr_array_new_with_free_func(g_free);
    self->settings = g_ptr_array_new_with_free_func(g_free);
    self->by_name = g_hash_table_new(g_str_hash, g_str_equal);
    self->strings = g_string_chunk_new(STRING_BLOCK_SIZE);
    self->variants = variants;
    g_ptr_array_add(variants, self);
    return self;
}

static void
free_variant(gpointer data)
{
    MlnProfile *self = data;

    g_clear_pointer(&self->models, g_regex_unref);
    g_array_unref(self->stay_awake);
    g_ptr_array_unref(self->commands);
    g_ptr_array_unref(self->reads);
    g_ptr_array_unref(self->probes);
    g_ptr_array_unref(self->warnings);
    g_ptr_array_unref(self->settings);
    g_hash_table_unref(self->by_name);
    g_string_chunk_free(self->strings);
    g_free(self);
}

void
mln_profile_free(MlnProfile *self)
{
    if (self != NULL)
        g_ptr_array_unref(self->variants);
}

/* `codes` comes with the code of "done", unless `object` has it. */
static gboolean
read_codes(const MlnProfileReader *reader, JsonObject *object, guint8 *codes, GError **error)
{
    if (!mln_json_require(object, status_keys[MLN_STATUS_UNKNOWN_OPCODE], error))
        return FALSE;
    for (MlnStatus status = 0; status < MLN_N_STATUSES; status++) {
        const MlnStatus like = status >= MLN_STATUS_TOO_HIGH
                                   ? MLN_STATUS_BAD_VALUE
                                   : MIN(status, MLN_STATUS_UNKNOWN_OPCODE);
        MlnPayload code = {1, {codes[like]}};

        if (!mln_profile_read_bytes(reader, object, status_keys[status], 1, &code, error))
            return FALSE;
        codes[status] = code.data[0];
        if (status != MLN_STATUS_DONE && codes[status] == codes[MLN_STATUS_DONE])
            return mln_set_invalid_error(error, _("%s: It has the same code as %s."),
                                         status_keys[status], status_keys[MLN_STATUS_DONE]);
    }
    return TRUE;
}

static gboolean
read_older_codes(const MlnProfileReader *reader, JsonObject *object, GError **error)
{
    MlnProfile *self = reader->profile;
    MlnEditionRange range = {0};

    self->older_status_codes[MLN_STATUS_DONE] = self->status_codes[MLN_STATUS_DONE];
    if (!mln_profile_reader_check_keys(object, older_status_keys, error) ||
        !mln_json_require(object, "until", error) ||
        !mln_profile_read_range(reader, object, &range, error) ||
        !read_codes(reader, object, self->older_status_codes, error)) {
        g_prefix_error(error, "older.");
        return FALSE;
    }
    self->older_status_until = range.until;
    return TRUE;
}

static gboolean
read_status_codes(const MlnProfileReader *reader, JsonObject *object, GError **error)
{
    MlnProfile *self = reader->profile;
    JsonObject *older = NULL;

    return mln_profile_reader_check_keys(object, status_keys, error) &&
           mln_json_require(object, status_keys[MLN_STATUS_DONE], error) &&
           read_codes(reader, object, self->status_codes, error) &&
           mln_json_read_boolean(object, "echo-opcode", &self->status_echoes_opcode, error) &&
           mln_json_read_object(object, "older", &older, error) &&
           (older == NULL || read_older_codes(reader, older, error));
}

static gboolean
read_baud(MlnProfile *self, JsonObject *root, GError **error)
{
    static const int rates[] = {0, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};
    int baud = 0;

    if (!mln_json_read_int(root, "baud", 1, G_MAXINT, &baud, error))
        return FALSE;
    self->baud = baud;
    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        if (baud == rates[i])
            return TRUE;
    }
    return mln_set_invalid_error(error, _("baud: Give one of the usual rates, 1200 to 115200."));
}

static gboolean
read_wire(const MlnProfileReader *reader, JsonObject *root, GError **error)
{
    MlnProfile *self = reader->profile;
    JsonObject *status = NULL;
    const char *framing = NULL;
    const char *cable = NULL;

    if (!read_baud(self, root, error) || !mln_json_read_string(root, "framing", &framing, error) ||
        !mln_json_read_string(root, "cable", &cable, error))
        return FALSE;
    if (!mln_framing_from_name(framing, &self->framing))
        return mln_set_invalid_error(error, _("framing: Give “a6”, “sicp” or “sicp-group”."));
    if (g_strcmp0(cable, "straight") == 0)
        self->cable = MLN_CABLE_STRAIGHT;
    else if (g_strcmp0(cable, "crossed") == 0)
        self->cable = MLN_CABLE_CROSSED;
    else if (cable != NULL)
        return mln_set_invalid_error(error, _("cable: Give “straight” or “crossed”."));

    if (!mln_json_require(root, "status", error) ||
        !mln_json_read_object(root, "status", &status, error))
        return FALSE;
    if (!read_status_codes(reader, status, error)) {
        g_prefix_error(error, "status.");
        return FALSE;
    }
    return TRUE;
}

static gboolean
read_identity(const MlnProfileReader *reader, JsonObject *root, GError **error)
{
    MlnProfile *self = reader->profile;
    const char *models = NULL;
    g_autoptr(GError) cause = NULL;

    if (!mln_json_require(root, "name", error) ||
        !mln_profile_read_name(reader, root, "name", &self->name, error))
        return FALSE;
    if (g_str_equal(self->name, "auto"))
        return mln_set_invalid_error(
            error, _("name: “auto” stands for a profile that is yet to be detected."));
    self->title = self->example_model = self->name;
    self->evidence = "";
    if (!mln_profile_read_string(reader, root, "title", &self->title, error) ||
        !mln_profile_read_string(reader, root, "evidence", &self->evidence, error) ||
        !mln_profile_read_string(reader, root, "example-model", &self->example_model, error) ||
        !mln_json_read_string(root, "models", &models, error))
        return FALSE;
    if (models != NULL)
        self->models = g_regex_new(models, G_REGEX_CASELESS, G_REGEX_MATCH_DEFAULT, &cause);
    return cause == NULL || mln_set_invalid_error(error, "models: %s", cause->message);
}

static gboolean
read_stride(JsonObject *object, MlnStride *stride, GError **error)
{
    static const char *const keys[] = {"stride", "columns", "rows", NULL};
    int numbers[3] = {0};

    if (object == NULL)
        return mln_set_invalid_error(error, _("This must be an object."));
    if (!mln_profile_reader_check_keys(object, keys, error))
        return FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
        if (!mln_json_require(object, keys[i], error) ||
            !mln_json_read_int(object, keys[i], 1, G_MAXUINT8, &numbers[i], error))
            return FALSE;
    }
    if (numbers[1] > numbers[0] || (numbers[2] - 1) * numbers[0] + numbers[1] > G_MAXUINT8)
        return mln_set_invalid_error(error, _("The largest wall does not fit the H/V byte."));
    *stride = (MlnStride){numbers[0], numbers[1], numbers[2]};
    return TRUE;
}

/* The condition's setting must exist and take its value, which becomes canonical. */
static gboolean
resolve_condition(const MlnProfileReader *reader, MlnCondition *condition, GError **error)
{
    if (condition->name == NULL)
        return TRUE;

    const MlnSetting *setting = mln_profile_find(reader->profile, condition->name);

    if (setting == NULL)
        return mln_set_invalid_error(error, _("There is no setting “%s”."), condition->name);

    g_autofree char *value = mln_field_check(setting->field, condition->value, error);

    if (value != NULL)
        condition->value = mln_profile_keep_string(reader, value);
    return value != NULL;
}

static gboolean
resolve_conditions(const MlnProfileReader *reader, JsonObject *root, GError **error)
{
    MlnProfile *self = reader->profile;
    JsonArray *list = NULL;

    for (guint i = 0; i < self->commands->len; i++) {
        MlnCommand *command = g_ptr_array_index(self->commands, i);
        const gboolean needs_ok = resolve_condition(reader, &command->needs, error);

        if (!needs_ok || !resolve_condition(reader, &command->first, error)) {
            g_prefix_error(error, "commands: %s: %s: ", command->name,
                           needs_ok ? "first" : "needs");
            return FALSE;
        }
    }
    if (!mln_json_read_array(root, "stay-awake", &list, error))
        return FALSE;
    for (guint i = 0; list != NULL && i < json_array_get_length(list); i++) {
        const char *text = mln_json_node_get_string(json_array_get_element(list, i));
        MlnCondition condition = {0};

        if (!mln_profile_parse_condition(reader, text, &condition, error) ||
            !resolve_condition(reader, &condition, error)) {
            g_prefix_error(error, "stay-awake[%u]: ", i);
            return FALSE;
        }
        g_array_append_val(self->stay_awake, condition);
    }
    return TRUE;
}

/* Names a command by its place in the file that the author has in hand. */
static char *
dup_place(const MlnProfileReader *reader, JsonObject *command, guint index)
{
    if (reader->own_commands == NULL)
        return g_strdup_printf("commands[%u]", index);
    for (guint i = 0; i < json_array_get_length(reader->own_commands); i++) {
        if (mln_json_node_get_object(json_array_get_element(reader->own_commands, i)) == command)
            return g_strdup_printf("commands[%u]", i);
    }
    return g_strdup("extends: commands");
}

static gboolean
read_commands(MlnProfileReader *reader, JsonObject *root, GError **error)
{
    JsonArray *list = NULL;

    if (!mln_json_read_object(root, "tables", &reader->tables, error) ||
        !mln_json_require(root, "commands", error) ||
        !mln_json_read_array(root, "commands", &list, error))
        return FALSE;
    for (guint i = 0; i < json_array_get_length(list); i++) {
        JsonObject *object = mln_json_node_get_object(json_array_get_element(list, i));
        g_autofree char *place = dup_place(reader, object, i);

        if (object == NULL)
            return mln_set_invalid_error(error, _("commands[%u]: This must be an object."), i);
        if (!mln_profile_read_command(reader, object, error)) {
            g_prefix_error(error, "%s.", place);
            return FALSE;
        }
        if (reader->profile->commands->len > COMMANDS_MAX)
            return mln_set_invalid_error(error, _("commands: The limit is %d commands."),
                                         COMMANDS_MAX);
    }
    return TRUE;
}

/* Reports that share an opcode cannot be told apart, so the worker never asks for two of them
 * in a row. Spreading them among the other reads saves it the read that it would put between. */
void
mln_commands_spread(GPtrArray *gets, const MlnCommand *last)
{
    for (guint at = 0; at < gets->len; at++) {
        guint pick = at;

        for (guint i = gets->len; i-- > at;) {
            if (((const MlnCommand *)gets->pdata[i])->shares_opcode != last->shares_opcode)
                pick = i;
        }
        last = g_ptr_array_steal_index(gets, pick);
        g_ptr_array_insert(gets, (int)at, (gpointer)last);
    }
}

static void
order_reads(MlnProfile *self)
{
    guint users[G_MAXUINT8 + 1] = {0};

    for (guint i = 0; i < self->commands->len; i++) {
        MlnCommand *command = g_ptr_array_index(self->commands, i);

        if (!command->get.present || (command->flags & MLN_COMMAND_DECODE_ONLY) != 0)
            continue;
        users[command->get.opcode]++;
        if (command != self->power)
            g_ptr_array_add(self->reads, command);
    }
    for (guint i = 0; i < self->commands->len; i++) {
        MlnCommand *command = g_ptr_array_index(self->commands, i);

        command->shares_opcode =
            command->get.present && command != self->power && users[command->get.opcode] > 1;
    }
    mln_commands_spread(self->reads, self->power);
    g_ptr_array_insert(self->reads, 0, (gpointer)self->power);
}

static gboolean
read_variant(MlnProfile *self, JsonObject *root, JsonArray *own_commands, GError **error)
{
    MlnProfileReader reader = {.profile = self, .own_commands = own_commands};

    if (!read_identity(&reader, root, error) || !read_wire(&reader, root, error) ||
        !read_commands(&reader, root, error) || !resolve_conditions(&reader, root, error))
        return FALSE;

    const MlnSetting *power = mln_profile_find(self, "power");

    if (power == NULL || !power->readable || mln_field_find_name(power->field, "on") == NULL ||
        mln_field_find_name(power->field, "off") == NULL)
        return mln_set_invalid_error(
            error, _("commands: One must read “power”, with the values on and off."));
    self->power = power->command;
    order_reads(self);
    return mln_profile_read_editions(&reader, root, error);
}

static gboolean
read_variants(JsonObject *root, JsonArray *own_commands, GPtrArray *variants, GError **error)
{
    JsonArray *strides = NULL;

    if (!mln_json_check_format(root, FORMAT_NEWEST, error) ||
        !mln_profile_reader_check_keys(root, profile_keys, error) ||
        !mln_json_read_array(root, "strides", &strides, error))
        return FALSE;
    if (strides == NULL || json_array_get_length(strides) == 0)
        return read_variant(new_variant(variants), root, own_commands, error);
    if (json_array_get_length(strides) > STRIDES_MAX)
        return mln_set_invalid_error(error, _("strides: The limit is %d strides."), STRIDES_MAX);

    for (guint i = 0; i < json_array_get_length(strides); i++) {
        MlnProfile *variant = new_variant(variants);

        if (!read_stride(mln_json_node_get_object(json_array_get_element(strides, i)),
                         &variant->stride, error)) {
            g_prefix_error(error, "strides[%u]: ", i);
            return FALSE;
        }
        if (!read_variant(variant, root, own_commands, error))
            return FALSE;
    }
    return TRUE;
}

MlnProfile *
mln_profile_read(JsonObject *file, GHashTable *others, const char *origin, GError **error)
{
    g_autoptr(JsonObject) root = mln_profile_extend(file, others, error);
    GPtrArray *variants = g_ptr_array_new_with_free_func(free_variant);
    JsonArray *own_commands = NULL;

    if (root != file)
        mln_json_read_array(file, "commands", &own_commands, NULL);
    if (root == NULL || !read_variants(root, own_commands, variants, error)) {
        g_prefix_error(error, "%s: ", origin);
        g_ptr_array_unref(variants);
        return NULL;
    }
    return g_ptr_array_index(variants, 0);
}

MlnProfile *
mln_profile_parse(GBytes *json, const char *origin, GError **error)
{
    g_autoptr(JsonObject) file = mln_json_parse(json, error);

    if (file != NULL)
        return mln_profile_read(file, NULL, origin, error);
    g_prefix_error(error, "%s: ", origin);
    return NULL;
}

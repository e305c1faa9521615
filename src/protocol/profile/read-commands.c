#include "protocol/profile/reader.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "protocol/edition.h"
#include "protocol/profile/extend.h"

#define OPCODE_BYTES_MAX 8
#define PAGES_MAX 9
#define DERIVED_MAX 16
#define SETTLE_MS_MAX 60000

static const char *const command_keys[] = {
    "name",  "get",   "set",       "fields", "set-fields", "action",      "flags", "ascending",
    "needs", "first", "settle-ms", "pages",  "evidence",   "label",       "topic", "since",
    "until", "with",  "without",   "forms",  "parts",      "explanation", NULL,
};

static const char *const form_keys[] = {
    "since", "until", "with", "without", "get", "set", "fields", "set-fields", "flags", NULL,
};

static const GDebugKey flag_names[] = {
    {"once", MLN_COMMAND_ONCE},
    {"destructive", MLN_COMMAND_DESTRUCTIVE},
    {"cuts-link", MLN_COMMAND_CUTS_LINK},
    {"resets", MLN_COMMAND_RESETS},
    {"standby", MLN_COMMAND_STANDBY},
    {"readdresses", MLN_COMMAND_READDRESSES},
    {"decode-only", MLN_COMMAND_DECODE_ONLY},
    {"read-first", MLN_COMMAND_READ_FIRST},
    {"added", MLN_COMMAND_ADDED},
    {"needs-version", MLN_COMMAND_NEEDS_VERSION},
    {"broadcast", MLN_COMMAND_BROADCAST},
    {"network-only", MLN_COMMAND_NETWORK_ONLY},
    {"short-set", MLN_COMMAND_SHORT_SET},
    {"moves", MLN_COMMAND_MOVES},
};

void
mln_command_free(MlnCommand *self)
{
    if (self->action != NULL)
        g_array_unref(self->action->choices);
    g_free(self->action);
    g_clear_pointer(&self->report_fields, g_array_unref);
    g_clear_pointer(&self->set_fields, g_array_unref);
    g_clear_pointer(&self->ascending, g_ptr_array_unref);
    g_clear_pointer(&self->forms, g_ptr_array_unref);
    g_clear_pointer(&self->parts, g_ptr_array_unref);
    g_free(self);
}

static gboolean
read_opcode(const MlnProfileReader *reader, JsonObject *object, const char *key, MlnOpcode *opcode,
            GError **error)
{
    MlnPayload bytes = {0};

    if (!mln_profile_read_bytes(reader, object, key, OPCODE_BYTES_MAX, &bytes, error))
        return FALSE;
    if (bytes.length == 0)
        return TRUE;
    if (bytes.data[0] == MLN_OPCODE_STATUS)
        return mln_set_invalid_error(error, _("%s: 00 marks a status, and cannot be an opcode."),
                                     key);
    opcode->present = TRUE;
    opcode->opcode = bytes.data[0];
    opcode->prefix.length = bytes.length - 1;
    memcpy(opcode->prefix.data, bytes.data + 1, opcode->prefix.length);
    return TRUE;
}

static gboolean
read_flags(JsonObject *object, MlnCommand *command, GError **error)
{
    JsonArray *list = NULL;

    if (!mln_json_read_array(object, "flags", &list, error))
        return FALSE;
    for (guint i = 0; list != NULL && i < json_array_get_length(list); i++) {
        const char *name = mln_json_node_get_string(json_array_get_element(list, i));
        gsize at = 0;

        while (at < G_N_ELEMENTS(flag_names) && g_strcmp0(name, flag_names[at].key) != 0)
            at++;
        if (at == G_N_ELEMENTS(flag_names))
            return mln_set_invalid_error(error, _("flags[%u]: There is no such flag."), i);
        command->flags |= flag_names[at].value;
    }
    return TRUE;
}

static gboolean
read_action(const MlnProfileReader *reader, JsonObject *object, MlnCommand *command, GError **error)
{
    const char *name = NULL;

    if (!mln_profile_read_name(reader, object, "action", &name, error))
        return FALSE;
    if (name == NULL)
        return TRUE;
    if (!command->set.present || command->get.present)
        return mln_set_invalid_error(error, _("action: An action has a “set” and no “get”."));
    command->flags |= MLN_COMMAND_ACTION;
    command->action = g_new(MlnField, 1);
    *command->action = (MlnField){
        .name = name,
        .scale = 1,
        .choices = g_array_new(FALSE, FALSE, sizeof(MlnChoice)),
    };
    return mln_profile_read_wording(reader, object, command->action, error);
}

static GArray *
read_layout(const MlnProfileReader *reader, JsonObject *object, const char *key,
            const MlnCommand *command, GError **error)
{
    JsonArray *list = NULL;

    if (!mln_json_read_array(object, key, &list, error))
        return NULL;

    GArray *fields = mln_profile_read_fields(reader, list, command->action != NULL, error);

    if (fields == NULL)
        g_prefix_error(error, "%s", key);
    return fields;
}

/* The nth run of kept bytes in the set is the nth in the report. */
static gboolean
check_kept(const MlnCommand *command, GError **error)
{
    for (guint i = 0; command->set.present && i < command->set_fields->len; i++) {
        const MlnField *field = mln_fields_at(command->set_fields, i);
        const MlnField *source = field->kept ? mln_command_find_kept(command, field) : NULL;

        if (field->kept &&
            (!command->get.present || source == NULL || source->width != field->width))
            return mln_set_invalid_error(
                error, _("fields: Bytes can only be kept if the report has as many of them."));
    }
    return TRUE;
}

static gboolean
read_layouts(const MlnProfileReader *reader, JsonObject *object, MlnCommand *command,
             GError **error)
{
    command->report_fields = read_layout(reader, object, "fields", command, error);
    if (command->report_fields == NULL)
        return FALSE;
    command->set_fields = json_object_has_member(object, "set-fields")
                              ? read_layout(reader, object, "set-fields", command, error)
                              : g_array_ref(command->report_fields);
    return command->set_fields != NULL && check_kept(command, error);
}

static gboolean
read_condition(const MlnProfileReader *reader, JsonObject *object, const char *key,
               MlnCondition *condition, GError **error)
{
    JsonNode *node = json_object_get_member(object, key);

    if (node == NULL ||
        mln_profile_parse_condition(reader, mln_json_node_get_string(node), condition, error))
        return TRUE;
    g_prefix_error(error, "%s: ", key);
    return FALSE;
}

static gboolean
read_ascending(const MlnProfileReader *reader, JsonObject *object, MlnCommand *command,
               GError **error)
{
    JsonArray *list = NULL;

    if (!mln_json_read_array(object, "ascending", &list, error))
        return FALSE;
    if (list != NULL)
        command->ascending = g_ptr_array_new();
    for (guint i = 0; list != NULL && i < json_array_get_length(list); i++) {
        const char *name = mln_json_node_get_string(json_array_get_element(list, i));
        const MlnField *field =
            name != NULL
                ? mln_fields_find(command->set_fields, mln_profile_keep_string(reader, name))
                : NULL;

        if (field == NULL || field->type != MLN_FIELD_NUMBER)
            return mln_set_invalid_error(error,
                                         _("ascending[%u]: This is no number of this command."), i);
        g_ptr_array_add(command->ascending, (gpointer)field->name);
    }
    return TRUE;
}

static gboolean
add_setting(MlnProfile *profile, const MlnCommand *command, const MlnField *field, GError **error)
{
    const MlnSetting *known = mln_profile_find(profile, field->name);
    const MlnTerm *term = mln_vocabulary_find(field->name);

    if (known != NULL && known->command == command)
        return TRUE;
    if (known != NULL)
        return mln_set_invalid_error(
            error, _("fields: %s is already a setting of another command."), field->name);

    const MlnField *set =
        command->set.present ? mln_fields_find(command->set_fields, field->name) : NULL;
    MlnSetting *setting = g_new(MlnSetting, 1);

    *setting = (MlnSetting){
        .name = field->name,
        .command = command,
        .field = set != NULL ? set : field,
        .readable =
            command->get.present && mln_fields_find(command->report_fields, field->name) != NULL,
        .writable = set != NULL || command->action != NULL,
        .action = command->action != NULL,
        .topic = field->topic,
        .traits = term != NULL ? term->traits : MLN_TRAIT_NONE,
    };
    g_ptr_array_add(profile->settings, setting);
    g_hash_table_insert(profile->by_name, (gpointer)setting->name, setting);
    return TRUE;
}

static gboolean
add_settings(MlnProfile *profile, MlnCommand *command, const GArray *fields, GError **error)
{
    for (guint i = 0; i < fields->len; i++) {
        const MlnField *field = mln_fields_at(fields, i);

        if (field->name == NULL)
            continue;
        if (mln_fields_find(fields, field->name) != field)
            return mln_set_invalid_error(error, _("fields: %s stands twice."), field->name);
        if (command->name == NULL)
            command->name = field->name;
        if ((command->flags & MLN_COMMAND_DECODE_ONLY) == 0 &&
            !add_setting(profile, command, field, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean
add_all_settings(MlnProfile *profile, MlnCommand *command, GError **error)
{
    if (command->action != NULL) {
        if ((command->flags & MLN_COMMAND_DECODE_ONLY) == 0 &&
            !add_setting(profile, command, command->action, error))
            return FALSE;
    }
    if ((command->get.present && !add_settings(profile, command, command->report_fields, error)) ||
        (command->set.present && !add_settings(profile, command, command->set_fields, error)))
        return FALSE;
    if (command->name == NULL)
        return mln_set_invalid_error(
            error, _("fields: A command needs a “get” or a “set”, and a setting or an "
                     "action."));
    return TRUE;
}

static void
link_older_form(const MlnProfile *profile, const MlnCommand *older)
{
    for (guint i = 0; older->get.present && older->set.present && i < profile->commands->len; i++) {
        MlnCommand *command = g_ptr_array_index(profile->commands, i);

        if (command != older && (command->flags & MLN_COMMAND_READ_FIRST) != 0 &&
            command->get.opcode == older->get.opcode && g_str_equal(command->name, older->name))
            command->older = older;
    }
}

/* Adds a command to the profile, which owns it. `base` is NULL, or what it is a form or part of. */
static MlnCommand *
read_keys(const MlnProfileReader *reader, JsonObject *object, const MlnCommand *base,
          GError **error)
{
    MlnCommand *command = g_new0(MlnCommand, 1);
    int settle_ms = 0;

    g_ptr_array_add(reader->profile->commands, command);
    command->base = base != NULL ? base : command;
    if (base != NULL) {
        command->name = base->name;
        command->flags = (base->flags & ~MLN_COMMAND_READ_FIRST) | MLN_COMMAND_DECODE_ONLY;
    }
    if (!mln_profile_read_string(reader, object, "name", &command->name, error) ||
        !mln_profile_read_string(reader, object, "evidence", &command->evidence, error) ||
        !read_opcode(reader, object, "get", &command->get, error) ||
        !read_opcode(reader, object, "set", &command->set, error) ||
        !read_flags(object, command, error) || !read_action(reader, object, command, error) ||
        !read_layouts(reader, object, command, error) ||
        !read_ascending(reader, object, command, error) ||
        !read_condition(reader, object, "needs", &command->needs, error) ||
        !read_condition(reader, object, "first", &command->first, error) ||
        !mln_profile_read_range(reader, object, &command->range, error) ||
        !mln_json_read_int(object, "settle-ms", 0, SETTLE_MS_MAX, &settle_ms, error))
        return NULL;
    command->settle_ms = settle_ms;
    return command;
}

static gboolean
check_form_names(const MlnProfile *profile, const MlnCommand *form, const GArray *fields,
                 GError **error)
{
    for (guint i = 0; i < fields->len; i++) {
        const char *name = mln_fields_at(fields, i)->name;
        const MlnSetting *setting = name != NULL ? mln_profile_find(profile, name) : NULL;

        if (name != NULL && (setting == NULL || setting->command != form->base))
            return mln_set_invalid_error(error, _("fields: %s is no setting of this command."),
                                         name);
    }
    return TRUE;
}

/* A form or a part is its command, with the keys of `own` in place of the command's. */
static MlnCommand *
read_derived(const MlnProfileReader *reader, JsonObject *object, JsonObject *own,
             const MlnCommand *base, GError **error)
{
    static const char *const not_inherited[] = {"since", "until", "with", "without", "flags"};
    g_autoptr(JsonObject) whole = json_object_new();

    mln_json_object_overlay(whole, object);
    for (gsize i = 0; i < G_N_ELEMENTS(not_inherited); i++) {
        if (json_object_has_member(whole, not_inherited[i]))
            json_object_remove_member(whole, not_inherited[i]);
    }
    mln_json_object_overlay(whole, own);
    return read_keys(reader, whole, base, error);
}

static gboolean
read_form(const MlnProfileReader *reader, JsonObject *object, JsonObject *own, MlnCommand *base,
          GError **error)
{
    const MlnProfile *profile = reader->profile;
    MlnCommand *form = mln_profile_reader_check_keys(own, form_keys, error)
                           ? read_derived(reader, object, own, base, error)
                           : NULL;

    if (form == NULL || !check_form_names(profile, form, form->report_fields, error) ||
        !check_form_names(profile, form, form->set_fields, error))
        return FALSE;
    if (mln_edition_range_is_all(&form->range))
        return mln_set_invalid_error(error,
                                     _("since: A form must say in which editions it holds."));
    if (form->get.present != base->get.present || form->set.present != base->set.present ||
        (form->get.present && form->report_fields->len == 0))
        return mln_set_invalid_error(error, _("get: A form reads and writes as its command does."));
    if (base->forms == NULL)
        base->forms = g_ptr_array_new();
    g_ptr_array_add(base->forms, form);
    link_older_form(profile, form);
    return TRUE;
}

/* The command's own layout becomes a list of all its parts' settings, to check values against. */
static gboolean
read_part(const MlnProfileReader *reader, JsonObject *object, JsonObject *own, MlnCommand *base,
          GError **error)
{
    if (base->action == NULL || json_object_has_member(object, "fields") ||
        json_object_has_member(object, "set-fields") || json_object_has_member(object, "forms"))
        return mln_set_invalid_error(
            error, _("set: Only an action without fields or forms of its own can have parts."));

    MlnCommand *part =
        mln_profile_reader_check_keys(own, (const char *const[]){"set", "fields", NULL}, error)
            ? read_derived(reader, object, own, base, error)
            : NULL;

    if (part == NULL)
        return FALSE;
    if (base->parts == NULL) {
        base->parts = g_ptr_array_new();
        /* The parts own what these fields point to. */
        g_array_set_clear_func(base->set_fields, NULL);
    }
    g_ptr_array_add(base->parts, part);
    g_array_append_vals(base->set_fields, part->set_fields->data, part->set_fields->len);
    return TRUE;
}

typedef gboolean (*ReadDerived)(const MlnProfileReader *reader, JsonObject *object, JsonObject *own,
                                MlnCommand *base, GError **error);

static gboolean
read_each(const MlnProfileReader *reader, JsonObject *object, const char *key, ReadDerived read,
          MlnCommand *base, GError **error)
{
    JsonArray *list = NULL;

    if (!mln_json_read_array(object, key, &list, error))
        return FALSE;
    if (list != NULL && json_array_get_length(list) > DERIVED_MAX)
        return mln_set_invalid_error(error, _("%s: The limit is %d."), key, DERIVED_MAX);
    for (guint i = 0; list != NULL && i < json_array_get_length(list); i++) {
        JsonObject *own = mln_json_node_get_object(json_array_get_element(list, i));

        if (own == NULL)
            return mln_set_invalid_error(error, _("%s[%u]: This must be an object."), key, i);
        if (!read(reader, object, own, base, error)) {
            g_prefix_error(error, "%s[%u].", key, i);
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean
read_page(const MlnProfileReader *reader, JsonObject *object, GError **error)
{
    MlnCommand *command = read_keys(reader, object, NULL, error);

    if (command == NULL)
        return FALSE;
    if (command->name == NULL && command->action != NULL)
        command->name = command->action->name;
    if ((command->flags & MLN_COMMAND_MOVES) != 0 && command->action == NULL)
        return mln_set_invalid_error(error, _("flags: Only an action can have “moves”."));
    if (!read_each(reader, object, "parts", read_part, command, error) ||
        !add_all_settings(reader->profile, command, error))
        return FALSE;
    if ((command->flags & MLN_COMMAND_DECODE_ONLY) != 0)
        link_older_form(reader->profile, command);
    return read_each(reader, object, "forms", read_form, command, error);
}

gboolean
mln_profile_read_command(MlnProfileReader *reader, JsonObject *object, GError **error)
{
    int pages = 0;
    gboolean ok = mln_profile_reader_check_keys(object, command_keys, error) &&
                  mln_json_read_int(object, "pages", 1, PAGES_MAX, &pages, error);

    for (int page = MIN(pages, 1); ok && page <= pages; page++) {
        reader->page = page;
        ok = read_page(reader, object, error);
    }
    reader->page = 0;
    return ok;
}

/* The commands that look something up: profiles, frames, serial ports. They contact no display. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/hex.h"
#include "cli/output.h"
#include "link/serial-ports.h"
#include "protocol/field.h"
#include "protocol/frame-explain.h"
#include "protocol/profile/catalog.h"
#include "protocol/vocabulary/explanations.h"

static const MlnProfile *
find_profile(const MlnCli *cli, const char *name, GError **error)
{
    const MlnProfile *profile = mln_catalog_find(mln_cli_spell_profile(name), error);

    return profile != NULL ? mln_profile_for_stride(profile, cli->stride, error) : NULL;
}

static const char *
get_access(const MlnSetting *setting)
{
    if (setting->action)
        return "do";
    if (setting->readable)
        return setting->writable ? "get, set" : "get";
    return "set";
}

static JsonObject *
new_setting_json(const MlnSetting *setting)
{
    static const char *const types[] = {"none", "number", "choice", "text",   "date",
                                        "time", "list",   "flags",  "number", "number"};
    const MlnField *field = setting->field;
    JsonObject *object = json_object_new();
    JsonArray *names = json_array_new();
    const char *explanation = mln_setting_get_untranslated_explanation(setting);

    json_object_set_string_member(object, "type", types[field->type]);
    json_object_set_boolean_member(object, "readable", setting->readable);
    json_object_set_boolean_member(object, "writable", setting->writable);
    json_object_set_boolean_member(object, "action", setting->action);
    json_object_set_boolean_member(object, "destructive",
                                   (setting->command->flags & MLN_COMMAND_DESTRUCTIVE) != 0);
    if (mln_field_has_range(field)) {
        json_object_set_int_member(object, "min", field->min);
        json_object_set_int_member(object, "max", field->max);
        json_object_set_int_member(object, "step", field->scale);
    }
    for (guint i = 0; i < field->choices->len; i++) {
        const MlnChoice *choice = &g_array_index(field->choices, MlnChoice, i);

        if (choice->use == MLN_CHOICE_OFFERED)
            json_array_add_string_element(names, choice->name);
    }
    json_object_set_array_member(object, "values", names);
    if (explanation != NULL)
        json_object_set_string_member(object, "explanation", explanation);
    return object;
}

static void
print_profile_json(const MlnProfile *profile, gboolean with_settings)
{
    g_autoptr(JsonObject) line = json_object_new();
    JsonArray *strides = json_array_new();

    json_object_set_string_member(line, "profile", profile->name);
    json_object_set_string_member(line, "title", profile->title);
    json_object_set_string_member(line, "framing", mln_framing_get_name(profile->framing));
    for (guint i = 0; profile->stride.stride != 0 && i < profile->variants->len; i++)
        json_array_add_int_element(
            strides, ((const MlnProfile *)g_ptr_array_index(profile->variants, i))->stride.stride);
    json_object_set_array_member(line, "tiling-strides", strides);
    if (with_settings) {
        JsonObject *settings = json_object_new();

        for (guint i = 0; i < profile->settings->len; i++) {
            const MlnSetting *setting = g_ptr_array_index(profile->settings, i);

            json_object_set_object_member(settings, setting->name, new_setting_json(setting));
        }
        json_object_set_object_member(line, "settings", settings);
    }
    mln_print_json(line);
}

/* A column of its own would start beyond the longest list of values, far off the screen. */
static char *
describe_setting(const MlnSetting *setting)
{
    g_autofree char *range = mln_field_describe_range(setting->field);
    const char *explanation = mln_setting_get_explanation(setting);

    if (explanation == NULL)
        return g_steal_pointer(&range);
    return g_strchug(g_strdup_printf("%s  # %s", range, explanation));
}

static void
print_settings(const MlnProfile *profile)
{
    g_autoptr(MlnTable) table = mln_table_new();

    mln_table_add_row(table, _("setting"), _("use"), _("values"), NULL);
    for (MlnTopic topic = 0; topic < MLN_N_TOPICS; topic++) {
        for (guint i = 0; i < profile->settings->len; i++) {
            const MlnSetting *setting = g_ptr_array_index(profile->settings, i);

            if (setting->topic != topic)
                continue;

            g_autofree char *text = describe_setting(setting);

            mln_table_add_row(table, setting->name, get_access(setting), text, NULL);
        }
    }
    mln_table_print(table, TRUE);
}

static void
print_profiles(const MlnCli *cli)
{
    const GPtrArray *profiles = mln_catalog_get_all();
    g_autoptr(MlnTable) table = mln_table_new();

    mln_table_add_row(table, _("profile"), _("framing"), _("displays"), NULL);
    for (guint i = 0; i < profiles->len; i++) {
        const MlnProfile *profile = g_ptr_array_index(profiles, i);

        if (cli->json)
            print_profile_json(profile, FALSE);
        mln_table_add_row(table, profile->name, mln_framing_get_name(profile->framing),
                          mln_catalog_get_title(profile), NULL);
    }
    if (!cli->json)
        mln_table_print(table, TRUE);
}

static MlnExit
run_profiles(MlnCli *cli, const char *const *arguments, GError **error)
{
    if (arguments[0] == NULL) {
        print_profiles(cli);
        return MLN_EXIT_DONE;
    }

    const MlnProfile *profile = find_profile(cli, arguments[0], error);

    if (profile == NULL)
        return MLN_EXIT_USAGE;
    if (cli->json)
        print_profile_json(profile, TRUE);
    else
        print_settings(profile);
    return MLN_EXIT_DONE;
}

static void
print_meaning_json(const MlnProfile *profile, const MlnDecodedFrame *meaning)
{
    g_autoptr(JsonObject) line = mln_json_line_new(NULL, NULL);
    JsonObject *values = mln_values_to_json(profile, meaning->values);

    /* These two are no settings, and may happen to look like numbers. */
    for (const char *const *name = (const char *const[]){"text", "payload", NULL}; *name != NULL;
         name++) {
        if (mln_values_get(meaning->values, *name) != NULL)
            json_object_set_string_member(values, *name, mln_values_get(meaning->values, *name));
    }
    json_object_set_string_member(line, "kind", mln_decoded_frame_get_kind_name(meaning));
    json_object_set_int_member(line, "id", meaning->frame.id);
    if (profile->framing == MLN_FRAMING_SICP_GROUP)
        json_object_set_int_member(line, "group", meaning->frame.group);
    json_object_set_int_member(line, "opcode", meaning->frame.opcode);
    if (meaning->command != NULL)
        json_object_set_string_member(line, "command", meaning->command->name);
    json_object_set_object_member(line, "values", values);
    mln_print_json(line);
}

static MlnExit
run_decode(MlnCli *cli, const char *const *arguments, GError **error)
{
    if (cli->profile == NULL) {
        mln_set_invalid_error(
            error, _("The same bytes mean different things to different displays, so give "
                     "--profile NAME."));
        return MLN_EXIT_USAGE;
    }

    const MlnProfile *profile = find_profile(cli, cli->profile, error);
    g_autofree char *hex = g_strjoinv(" ", (GStrv)arguments);
    g_autoptr(GBytes) bytes = profile != NULL ? mln_hex_parse(hex, error) : NULL;
    g_autoptr(MlnDecodedFrame) meaning =
        bytes != NULL ? mln_explain_bytes(profile, g_bytes_get_data(bytes, NULL),
                                          g_bytes_get_size(bytes), error)
                      : NULL;

    if (meaning == NULL)
        return MLN_EXIT_USAGE;

    g_autofree char *text = mln_decoded_frame_describe(meaning);

    if (cli->json)
        print_meaning_json(profile, meaning);
    else
        mln_print_line("%s", text);
    return MLN_EXIT_DONE;
}

static MlnExit
run_ports(MlnCli *cli, const char *const *arguments, GError **error)
{
    g_autoptr(GPtrArray) ports = mln_ports_list();
    g_autoptr(MlnTable) table = mln_table_new();

    mln_table_add_row(table, _("device"), _("adapter"), _("address"), NULL);
    for (guint i = 0; i < ports->len; i++) {
        const MlnPort *port = g_ptr_array_index(ports, i);
        g_autoptr(JsonObject) line = json_object_new();

        json_object_set_string_member(line, "address", port->path);
        json_object_set_string_member(line, "device", port->device);
        json_object_set_string_member(line, "description", port->description);
        if (cli->json)
            mln_print_json(line);
        mln_table_add_row(table, port->device, port->description, port->path, NULL);
    }
    if (ports->len == 0)
        mln_print_note(_("This computer has no serial port. Plug in a USB-to-RS-232 adapter."));
    else if (!cli->json)
        mln_table_print(table, TRUE);
    return MLN_EXIT_DONE;
}

static MlnExit
run_help(MlnCli *cli, const char *const *arguments, GError **error)
{
    const MlnCommandSpec *command =
        arguments[0] != NULL ? mln_cli_require_command(arguments[0], error) : NULL;

    if (arguments[0] != NULL && command == NULL)
        return MLN_EXIT_USAGE;
    mln_cli_print_help(command);
    return MLN_EXIT_DONE;
}

const MlnCommandSpec mln_reference_commands[] = {
    {"profiles", N_("[NAME]"), N_("List the profiles, or one's settings"), 0, 1, MLN_NEEDS_NOTHING,
     run_profiles, NULL},
    {"decode", N_("HEX"), N_("Explain one frame under --profile"), 1, MLN_ANY_NUMBER,
     MLN_NEEDS_NOTHING, run_decode, NULL},
    {"ports", "", N_("List this computer's serial ports"), 0, 0, MLN_NEEDS_NOTHING, run_ports,
     NULL},
    {"help", N_("[COMMAND]"), N_("List the commands, or one's options"), 0, 1, MLN_NEEDS_NOTHING,
     run_help, NULL},
    {0},
};

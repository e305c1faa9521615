#include "jobs/mqtt/discovery.h"

#include <glib/gi18n.h>

#include "base/json.h"
#include "jobs/mqtt/command.h"
#include "jobs/mqtt/state.h"
#include "jobs/mqtt/topics.h"
#include "protocol/field.h"
#include "site/display/display-edition.h"

/* A device of Home Assistant's: a display, or the site for its scenes. */
typedef struct {
    const char *site;
    const char *display; /* NULL for the site */
    const char *model;
    GHashTable *messages;
} Device;

static void set_text(JsonObject *object, const char *key, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

static void
set_text(JsonObject *object, const char *key, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    json_object_set_string_member(object, key, text);
}

static void
set_topic(JsonObject *object, const char *key, const char *site, const char *display,
          const char *leaf)
{
    g_autofree char *topic = mln_mqtt_dup_topic(site, display, leaf);

    json_object_set_string_member(object, key, topic);
}

static JsonObject *
new_entity(const Device *device, const char *name)
{
    JsonObject *entity = json_object_new();
    JsonArray *availability = json_array_new();
    JsonObject *status = json_object_new();

    json_object_set_string_member(entity, "name", name);
    set_topic(status, "topic", device->site, NULL, "status");
    json_array_add_object_element(availability, status);
    json_object_set_array_member(entity, "availability", availability);
    json_object_set_string_member(entity, "availability_mode", "all");
    if (device->display != NULL)
        set_topic(entity, "state_topic", device->site, device->display, "state");
    return entity;
}

static void
add_entity(const Device *device, const char *component, const char *key, JsonObject *entity)
{
    g_autofree char *id = mln_mqtt_dup_id(device->site, device->display);
    g_autofree char *identifier = g_strconcat("mullion_", id, NULL);
    g_autofree char *object = g_strconcat(id, "_", key, NULL);
    JsonObject *block = json_object_new();
    JsonObject *origin = json_object_new();
    JsonArray *identifiers = json_array_new();

    json_array_add_string_element(identifiers, identifier);
    json_object_set_array_member(block, "identifiers", identifiers);
    json_object_set_string_member(block, "name",
                                  device->display != NULL ? device->display : device->site);
    json_object_set_string_member(block, "model", device->model);
    json_object_set_object_member(entity, "device", block);
    json_object_set_string_member(origin, "name", "Mullion");
    json_object_set_object_member(entity, "origin", origin);
    set_text(entity, "unique_id", "mullion_%s", object);
    g_hash_table_insert(device->messages,
                        mln_mqtt_dup_discovery_topic(device->site, component, object),
                        mln_json_format(entity, FALSE));
}

/* These fill in what is special to a kind of setting, and give the component. A template that gives
 * None makes the entity's state unknown. No name of the user's goes into a template. */

static const char *
describe_switch(JsonObject *entity, const char *name, gboolean control)
{
    set_text(entity, "value_template",
             "{{ value_json.%s if value_json.get('%s') in ['on', 'off'] else None }}", name, name);
    if (!control) {
        json_object_set_string_member(entity, "payload_on", "on");
        json_object_set_string_member(entity, "payload_off", "off");
        return "binary_sensor";
    }
    json_object_set_string_member(entity, "state_on", "on");
    json_object_set_string_member(entity, "state_off", "off");
    set_text(entity, "payload_on", "{\"%s\": \"on\"}", name);
    set_text(entity, "payload_off", "{\"%s\": \"off\"}", name);
    return "switch";
}

static const char *
describe_number(JsonObject *entity, const MlnSetting *setting, gboolean control)
{
    const char *name = setting->name;

    set_text(entity, "value_template",
             "{{ value_json.%s if value_json.get('%s') is number else None }}", name, name);
    if (g_str_equal(name, "temperature")) {
        json_object_set_string_member(entity, "device_class", "temperature");
        json_object_set_string_member(entity, "unit_of_measurement", "°C");
        json_object_set_string_member(entity, "state_class", "measurement");
    } else if (g_str_equal(name, "hours")) {
        json_object_set_string_member(entity, "device_class", "duration");
        json_object_set_string_member(entity, "unit_of_measurement", "h");
    }
    if (!control)
        return "sensor";
    json_object_set_int_member(entity, "min", setting->field->min);
    json_object_set_int_member(entity, "max", setting->field->max);
    json_object_set_int_member(entity, "step", MAX(setting->field->scale, 1));
    set_text(entity, "command_template", "{\"%s\": {{ value | int }} }", name);
    return "number";
}

static const char *
describe_choice(JsonObject *entity, const MlnSetting *setting, const MlnEdition *edition,
                gboolean control)
{
    const GArray *choices = setting->field->choices;
    const char *name = setting->name;
    g_autoptr(JsonNode) list = json_node_new(JSON_NODE_ARRAY);
    JsonArray *options = json_array_new();

    json_node_take_array(list, options);
    for (guint i = 0; i < choices->len; i++) {
        const MlnChoice *choice = &g_array_index(choices, MlnChoice, i);

        if (choice->use == MLN_CHOICE_OFFERED && !mln_edition_excludes(edition, &choice->range))
            json_array_add_string_element(options, choice->name);
    }
    if (!control || json_array_get_length(options) == 0) {
        set_text(entity, "value_template", "{{ value_json.get('%s') }}", name);
        return "sensor";
    }

    /* Given a value that is no option, Home Assistant would go on showing the one before. */
    g_autofree char *literal = json_to_string(list, FALSE);

    set_text(entity, "value_template",
             "{{ value_json.%s if value_json.get('%s') | string in %s else None }}", name, name,
             literal);
    set_text(entity, "command_template", "{\"%s\": {{ value | tojson }} }", name);
    json_object_set_member(entity, "options", g_steal_pointer(&list));
    return "select";
}

static void
add_setting(const Device *device, const MlnSetting *setting, const MlnEdition *edition,
            gboolean control)
{
    const MlnField *field = setting->field;
    g_autofree char *label = mln_vocabulary_dup_label(setting->name);
    g_autoptr(JsonObject) entity = new_entity(device, label);
    const char *component = NULL;

    if (mln_field_has_range(field))
        component = describe_number(entity, setting, control);
    else if (g_str_equal(setting->name, "power") ||
             (field->choices->len == 2 && mln_field_find_name(field, "on") != NULL &&
              mln_field_find_name(field, "off") != NULL))
        component = describe_switch(entity, setting->name, control);
    else
        component = describe_choice(entity, setting, edition, control);
    if (!g_str_has_suffix(component, "sensor"))
        set_topic(entity, "command_topic", device->site, device->display, "set");

    /* Power stays available, since Wake-on-LAN may reach a display that does not answer. */
    if (!g_str_equal(setting->name, "power")) {
        JsonObject *told = json_object_new();

        set_topic(told, "topic", device->site, device->display, "state");
        set_text(told, "value_template", "{{ 'online' if '%s' in value_json else 'offline' }}",
                 setting->name);
        json_array_add_object_element(json_object_get_array_member(entity, "availability"), told);
    }
    add_entity(device, component, setting->name, entity);
}

static void
add_connectivity(const Device *device)
{
    g_autoptr(JsonObject) entity = new_entity(device, _("Connection"));

    json_object_set_string_member(entity, "device_class", "connectivity");
    json_object_set_string_member(entity, "value_template",
                                  "{{ {'on': 'ON', 'standby': 'ON', 'no-reply': 'OFF', "
                                  "'unreachable': 'OFF'}.get(value_json.state) }}");
    add_entity(device, "binary_sensor", "connection", entity);
}

gboolean
mln_mqtt_discover_display(const char *site_name, MlnDisplay *display, gboolean control,
                          GHashTable *messages)
{
    const MlnProfile *profile = mln_display_get_profile(display);
    const Device device = {site_name, mln_display_get_name(display),
                           profile != NULL ? profile->title : MLN_PROFILE_AUTO, messages};

    add_connectivity(&device);
    if (profile == NULL)
        return FALSE;

    const MlnEdition edition = mln_display_get_edition(display);
    const gboolean known =
        profile->version == NULL ||
        mln_display_get_value(display, profile->version->name) != NULL ||
        (mln_display_get_state(display) == MLN_STATE_ON &&
         mln_display_get_value_status(display, profile->version->name) == MLN_VALUE_REFUSED);

    for (const char *const *name = mln_mqtt_state_names; *name != NULL; name++) {
        const MlnSetting *setting = mln_profile_find(profile, *name);

        if (setting != NULL && setting->readable && (setting->traits & MLN_TRAIT_IDENTITY) == 0 &&
            (known || setting->command == profile->power) &&
            mln_edition_has_setting(&edition, setting))
            add_setting(&device, setting, &edition,
                        control && setting->writable && mln_mqtt_is_everyday(profile, *name));
    }
    return known;
}

/* A scene's payload is sent as it stands, and is no template. */
static void
add_scene(const Device *device, const char *name, JsonObject *command)
{
    g_autoptr(JsonObject) entity = new_entity(device, name);
    g_autofree char *payload = mln_json_format(command, FALSE);
    g_autofree char *key = mln_mqtt_dup_id(device->site, payload);

    set_topic(entity, "command_topic", device->site, NULL, "set");
    json_object_set_string_member(entity, "payload_on", payload);
    add_entity(device, "scene", key, entity);
}

void
mln_mqtt_discover_scenes(const char *site_name, MlnSite *site, GHashTable *messages)
{
    const Device device = {site_name, NULL, "Mullion", messages};
    GListModel *presets = mln_site_get_presets(site);
    GListModel *walls = mln_site_get_walls(site);

    for (guint i = 0; i < g_list_model_get_n_items(presets); i++) {
        g_autoptr(MlnPreset) preset = g_list_model_get_item(presets, i);
        g_autoptr(JsonObject) command = json_object_new();

        json_object_set_string_member(command, "preset", mln_preset_get_name(preset));
        if (mln_mqtt_check_preset(preset, NULL))
            add_scene(&device, mln_preset_get_name(preset), command);
    }
    for (guint i = 0; i < g_list_model_get_n_items(walls); i++) {
        g_autoptr(MlnWall) wall = g_list_model_get_item(walls, i);

        for (guint k = 0; k < mln_wall_get_n_layouts(wall); k++) {
            const char *layout = mln_wall_get_layout(wall, k)->name;
            g_autofree char *name = g_strconcat(mln_wall_get_name(wall), ": ", layout, NULL);
            g_autoptr(JsonObject) command = json_object_new();

            json_object_set_string_member(command, "wall", mln_wall_get_name(wall));
            json_object_set_string_member(command, "layout", layout);
            add_scene(&device, name, command);
        }
    }
}

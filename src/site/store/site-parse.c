/* From JSON to a site. Each level puts its part of the place in front of an error. */
#include "site/store/site-json.h"

#include "base/error.h"
#include "base/json.h"
#include "protocol/profile/catalog.h"
#include "protocol/values-json.h"
#include "site/calibration-record.h"
#include "site/details.h"
#include "site/display/checked-profile.h"
#include "site/name.h"
#include "site/site-private.h"
#include "site/store/unknown-keys.h"
#include "site/timers/timers-json.h"

#include <glib/gi18n.h>
#include <string.h>

#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

const char *const mln_corner_names[] = {"top-left", "top-right", "bottom-left", "bottom-right",
                                        NULL};
const char *const mln_scope_names[] = {"all", "group", "wall", "display", NULL};
const char *const mln_cabling_order_names[] = {"rows", "columns", NULL};
const char *const mln_layout_keys[] = {"name", "zones", NULL};
const char *const mln_zone_keys[] = {"column", "row", "columns", "rows", "source", NULL};
const char *const mln_entry_keys[] = {"all", "group", "wall", "display", "layout", "values", NULL};

/* `parent` is the connection, wall, layout or preset that the object belongs to, if any. */
typedef gboolean (*ReadItem)(MlnSite *site, JsonObject *object, gpointer parent, GError **error);

/* Passes on the result of a check, and blames a failure on the key. */
static gboolean
at_key(const char *key, gboolean passed, GError **error)
{
    if (!passed)
        g_prefix_error(error, "%s: ", key);
    return passed;
}

static gboolean
read_items(MlnSite *site, JsonObject *object, const char *key, ReadItem read, gpointer parent,
           GError **error)
{
    JsonArray *items = NULL;

    if (!mln_json_read_array(object, key, &items, error))
        return FALSE;
    for (guint i = 0; items != NULL && i < json_array_get_length(items); i++) {
        JsonObject *item = mln_json_node_get_object(json_array_get_element(items, i));

        if (item == NULL)
            return mln_set_invalid_error(
                error, _("%s[%u]: This must be an object in curly brackets."), key, i);
        if (!read(site, item, parent, error)) {
            g_prefix_error(error, "%s[%u].", key, i);
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean
read_uint(JsonObject *object, const char *key, int min, int max, guint *value, GError **error)
{
    int number = (int)*value;

    if (!mln_json_read_int(object, key, min, max, &number, error))
        return FALSE;
    *value = number;
    return TRUE;
}

static gboolean
read_required(JsonObject *object, const char *key, const char **value, GError **error)
{
    return mln_json_require(object, key, error) && mln_json_read_string(object, key, value, error);
}

/* Sets `index` to the word's place among the `words`. */
static gboolean
read_word(JsonObject *object, const char *key, const char *const *words, guint *index,
          GError **error)
{
    const char *word = words[0];

    if (!mln_json_read_string(object, key, &word, error))
        return FALSE;
    for (*index = 0; words[*index] != NULL; ++*index) {
        if (g_str_equal(word, words[*index]))
            return TRUE;
    }

    g_autofree char *choices = g_strjoinv(", ", (GStrv)words);
    return mln_set_invalid_error(error, _("%s: This must be one of these: %s"), key, choices);
}

static gboolean
read_new_name(MlnSite *site, JsonObject *object, GType type, const char **name, GError **error)
{
    return read_required(object, "name", name, error) &&
           at_key("name",
                  mln_site_check_name(site, type, *name, NULL, error) &&
                      mln_site_check_room(site, type, 1, error),
                  error);
}

/* `groups` borrows from the object. */
static gboolean
read_groups(JsonObject *object, GPtrArray *groups, GError **error)
{
    JsonArray *names = NULL;

    if (!mln_json_read_array(object, "groups", &names, error))
        return FALSE;
    for (guint i = 0; names != NULL && i < json_array_get_length(names); i++) {
        const char *name = mln_json_node_get_string(json_array_get_element(names, i));

        if (name == NULL)
            return mln_set_invalid_error(
                error, _("%s[%u]: This must be text in double quotation marks."), "groups", i);
        g_ptr_array_add(groups, (gpointer)name);
    }
    g_ptr_array_add(groups, NULL);
    return at_key("groups", mln_site_check_groups((const char *const *)groups->pdata, error),
                  error);
}

static gboolean
check_profile(const char *name, GError **error)
{
    g_autoptr(GError) missing = NULL;

    if (g_str_equal(name, MLN_PROFILE_AUTO) || mln_catalog_find(name, &missing) != NULL)
        return TRUE;

    /* The site may come from a colleague's laptop, or the profile's file may be faulty. */
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "mullion", "profiles", NULL);
    g_autofree char *shown = g_filename_display_name(folder);
    return mln_set_invalid_error(error,
                                 _("%s If it is a profile of your own, check its file in %s."),
                                 missing->message, shown);
}

/* The key that made mln_display_new() refuse: the first at which a display stops being sound. */
static const char *
find_faulty_key(const MlnDisplayConfig *config)
{
    const struct {
        const char *key;
        MlnDisplayConfig config;
    } trials[] = {
        {"profile", {config->name, config->id, .profile = config->profile}},
        {"group-id", {config->name, config->id, config->group_id, .profile = config->profile}},
        {"tiling-stride", {config->name, 1, .profile = config->profile, .stride = config->stride}},
        {"mac", {config->name, 1, .mac = config->mac}},
    };

    for (guint i = 0; i < G_N_ELEMENTS(trials); i++) {
        g_autoptr(MlnDisplay) display = mln_display_new(&trials[i].config, NULL);

        if (display == NULL)
            return trials[i].key;
    }
    return "wake-address";
}

/* The note holds only for the profile, monitor ID and address that it names, so an edit by hand
 * ends it. One that makes no sense costs only another check, and is passed over. */
static void
read_checked_profile(JsonObject *object, MlnDisplay *display)
{
    JsonObject *note = NULL;
    const char *profile = "";
    const char *address = "";
    const char *model = NULL;
    const char *serial = NULL;
    guint id = 0;

    if (mln_json_read_object(object, "profile-checked", &note, NULL) && note != NULL &&
        mln_json_read_string(note, "profile", &profile, NULL) &&
        mln_json_read_string(note, "address", &address, NULL) &&
        mln_json_read_string(note, "model", &model, NULL) &&
        mln_json_read_string(note, "serial", &serial, NULL) &&
        read_uint(note, "id", 1, G_MAXUINT8, &id, NULL) && id == mln_display_get_id(display) &&
        mln_display_get_profile(display) != NULL && !mln_display_is_broadcast(display) &&
        g_str_equal(profile, mln_display_get_config(display)->profile) &&
        g_str_equal(address, mln_connection_get_address(mln_display_get_connection(display))))
        mln_display_load_checked_profile(display,
                                         &(MlnCheckedProfile){(char *)model, (char *)serial, 0});
}

static gboolean
read_display(MlnSite *site, JsonObject *object, gpointer connection, GError **error)
{
    g_autoptr(GPtrArray) groups = g_ptr_array_new();
    MlnDisplayConfig config = {0};

    if (!read_new_name(site, object, MLN_TYPE_DISPLAY, &config.name, error) ||
        !read_uint(object, "group-id", 0, G_MAXUINT8, &config.group_id, error))
        return FALSE;
    config.id = config.group_id != 0 ? 0 : 1;
    if (!read_uint(object, "id", 0, G_MAXUINT8, &config.id, error) ||
        !at_key(config.group_id != 0 ? "group-id" : "id",
                mln_site_check_slot(connection, &config, NULL, error), error) ||
        !read_required(object, "profile", &config.profile, error) ||
        !at_key("profile", check_profile(config.profile, error), error) ||
        !read_uint(object, "tiling-stride", 1, G_MAXUINT8, &config.stride, error) ||
        !read_groups(object, groups, error) ||
        !mln_json_read_string(object, "mac", &config.mac, error) ||
        !mln_json_read_string(object, "wake-address", &config.wake_address, error) ||
        !mln_json_read_string(object, "notes", &config.notes, error) ||
        !at_key("notes", mln_site_check_notes(config.notes, error), error))
        return FALSE;
    config.groups = (const char *const *)groups->pdata;

    g_autoptr(MlnDisplay) display = mln_display_new(&config, error);
    if (display == NULL)
        return at_key(find_faulty_key(&config), FALSE, error);

    const gboolean calibration_is_ours = mln_display_read_calibration(display, object, NULL);

    mln_unknown_keys_keep(display, MLN_UNKNOWN_KEYS_OWN, object,
                          KEYS("name", "id", "group-id", "profile", "tiling-stride", "groups",
                               "mac", "wake-address", "profile-checked", "notes",
                               calibration_is_ours ? MLN_CALIBRATION_KEY : NULL));
    mln_site_attach_display(site, connection, G_MAXUINT, display);
    read_checked_profile(object, display);
    return TRUE;
}

/* `value` holds what an earlier connection of the same address gave, or 0. */
static gboolean
read_option(JsonObject *object, const char *key, int max, guint *value, GError **error)
{
    guint earlier = *value;

    if (!read_uint(object, key, 0, max, value, error))
        return FALSE;
    return earlier == 0 || earlier == *value ||
           mln_set_invalid_error(
               error, _("%s: An earlier connection to this address says %u. Make them agree."), key,
               earlier);
}

/* An address that stands twice is one connection, since one wire cannot have two owners. */
static gboolean
read_connection(MlnSite *site, JsonObject *object, gpointer parent, GError **error)
{
    const char *address = NULL;
    MlnLinkOptions options = {0};
    gboolean broadcast = FALSE;

    if (!read_required(object, "address", &address, error))
        return FALSE;

    MlnConnection *connection = mln_site_find_connection(site, address);
    if (connection != NULL)
        options = *mln_connection_get_options(connection);
    if (!read_option(object, "baud", G_MAXINT, &options.baud, error) ||
        !at_key("baud", options.baud == 0 || mln_baud_check(options.baud, error), error) ||
        !read_option(object, "timeout-ms", MLN_TIMEOUT_MS_MAX, &options.timeout_ms, error) ||
        !read_option(object, "gap-ms", MLN_TIMEOUT_MS_MAX, &options.gap_ms, error) ||
        !mln_json_read_boolean(object, "broadcast", &broadcast, error))
        return FALSE;
    /* The word of one entry does not cover the displays of another. */
    if (connection != NULL)
        broadcast &= mln_connection_get_broadcast(connection);

    if (connection == NULL)
        connection = mln_site_add_connection(site, address, &options, error);
    else if (!mln_site_edit_connection(site, connection, address, &options, error))
        connection = NULL;
    if (!at_key("address", connection != NULL, error))
        return FALSE;
    mln_connection_set_broadcast(connection, broadcast);
    mln_unknown_keys_keep(connection, MLN_UNKNOWN_KEYS_OWN, object,
                          KEYS("address", "baud", "timeout-ms", "gap-ms", "broadcast", "displays"));
    return read_items(site, object, "displays", read_display, connection, error);
}

static gboolean
read_tile(MlnSite *site, JsonNode *node, GHashTable *seen, MlnDisplay **tile, GError **error)
{
    const char *name = mln_json_node_get_string(node);

    if (JSON_NODE_HOLDS_NULL(node))
        return TRUE;
    if (name == NULL)
        return mln_set_invalid_error(
            error, _("This must be a display's name, or null for an empty place."));

    g_autoptr(GPtrArray) found = mln_site_select_names(site, KEYS(name), error);
    if (found == NULL)
        return FALSE;
    *tile = found->pdata[0];
    return g_hash_table_add(seen, *tile) ||
           mln_set_invalid_error(error, _("“%s” is already on another tile of this wall."), name);
}

static gboolean
read_tiles(MlnSite *site, JsonObject *object, MlnWall *wall, GError **error)
{
    g_autofree MlnDisplay **tiles = g_new0(MlnDisplay *, mln_wall_get_n_tiles(wall));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    JsonArray *names = NULL;

    if (!mln_json_read_array(object, "tiles", &names, error))
        return FALSE;

    guint n_names = names != NULL ? json_array_get_length(names) : 0;
    if (n_names > mln_wall_get_n_tiles(wall))
        return mln_set_invalid_error(error,
                                     _("%s: The list is longer than a wall of %u × %u has places."),
                                     "tiles", mln_wall_get_columns(wall), mln_wall_get_rows(wall));
    for (guint i = 0; i < n_names; i++) {
        if (!read_tile(site, json_array_get_element(names, i), seen, &tiles[i], error)) {
            g_prefix_error(error, "tiles[%u]: ", i);
            return FALSE;
        }
    }
    mln_wall_set_tiles(wall, tiles);
    return TRUE;
}

static gboolean
read_cabling(JsonObject *object, MlnWall *wall, GError **error)
{
    guint start = 0;
    guint order = 0;
    gboolean snake = FALSE;

    if (!read_word(object, "start", mln_corner_names, &start, error) ||
        !read_word(object, "order", mln_cabling_order_names, &order, error) ||
        !mln_json_read_boolean(object, "snake", &snake, error))
        return FALSE;
    mln_wall_set_cabling(wall, &(MlnCabling){start, order != 0, snake});
    mln_unknown_keys_keep(wall, MLN_UNKNOWN_KEYS_CABLING, object, KEYS("start", "order", "snake"));
    return TRUE;
}

static gboolean
read_rotation(JsonObject *object, MlnWall *wall, GError **error)
{
    MlnRotation rotation = MLN_ROTATION_NONE;
    int degrees = 0;
    g_autofree char *text = mln_json_read_int(object, "rotation", 0, G_MAXINT, &degrees, NULL)
                                ? g_strdup_printf("%d", degrees)
                                : g_strdup("");
    const char *quoted = NULL;

    if (mln_json_read_string(object, "rotation", &quoted, NULL) && quoted != NULL &&
        mln_rotation_parse(quoted, &rotation, NULL))
        return mln_set_invalid_error(error, _("%s: Write %s without quotation marks."), "rotation",
                                     quoted);
    if (!at_key("rotation", mln_rotation_parse(text, &rotation, error), error))
        return FALSE;
    mln_wall_set_rotation(wall, rotation);
    return TRUE;
}

/* 0 is read, as a place off the wall, but an error does not offer it. */
static gboolean
read_zone_start(JsonObject *object, const char *key, guint *value, GError **error)
{
    return read_uint(object, key, 0, MLN_ZONE_NUMBER_MAX, value, NULL) ||
           read_uint(object, key, 1, MLN_ZONE_NUMBER_MAX, value, error);
}

/* A zone that overlaps another or is off its wall is read, and is explained when it is needed. */
static gboolean
read_zone(MlnSite *site, JsonObject *object, gpointer layout, GError **error)
{
    g_autofree char *unknown_keys = mln_unknown_keys_collect(object, mln_zone_keys, NULL);
    MlnZone zone = {1, 1, 1, 1, NULL, unknown_keys};

    if (!read_zone_start(object, "column", &zone.column, error) ||
        !read_zone_start(object, "row", &zone.row, error) ||
        !read_uint(object, "columns", 1, MLN_ZONE_NUMBER_MAX, &zone.columns, error) ||
        !read_uint(object, "rows", 1, MLN_ZONE_NUMBER_MAX, &zone.rows, error) ||
        !mln_json_read_string(object, "source", &zone.source, error))
        return FALSE;
    if (g_strcmp0(zone.source, "") == 0)
        zone.source = NULL;
    mln_wall_layout_set_zone(layout, G_MAXUINT, &zone);
    return TRUE;
}

static gboolean
read_layout(MlnSite *site, JsonObject *object, gpointer wall, GError **error)
{
    const char *name = NULL;

    if (!read_required(object, "name", &name, error))
        return FALSE;

    g_autofree char *unknown_keys = mln_unknown_keys_collect(object, mln_layout_keys, NULL);
    g_autoptr(MlnWallLayout) layout = mln_wall_layout_new(name, unknown_keys);
    return read_items(site, object, "zones", read_zone, layout, error) &&
           at_key(layout->zones->len > MLN_LAYOUT_ZONES_MAX ? "zones" : "name",
                  mln_wall_put_layout(wall, G_MAXUINT, layout, error), error);
}

static gboolean
read_wall(MlnSite *site, JsonObject *object, gpointer parent, GError **error)
{
    const char *name = NULL;
    guint columns = 1;
    guint rows = 1;
    gboolean frame_compensation = FALSE;
    JsonObject *cabling = NULL;

    if (!read_new_name(site, object, MLN_TYPE_WALL, &name, error) ||
        !read_uint(object, "columns", 1, MLN_WALL_SIDE_MAX, &columns, error) ||
        !read_uint(object, "rows", 1, MLN_WALL_SIDE_MAX, &rows, error) ||
        !mln_json_read_boolean(object, "frame-compensation", &frame_compensation, error) ||
        !mln_json_read_object(object, "cabling", &cabling, error))
        return FALSE;

    g_autoptr(MlnWall) wall = mln_wall_new(name, columns, rows, error);
    if (wall == NULL || !read_tiles(site, object, wall, error) ||
        !read_rotation(object, wall, error) ||
        !read_items(site, object, "layouts", read_layout, wall, error) ||
        (cabling != NULL && !mln_json_within("cabling", read_cabling(cabling, wall, error), error)))
        return FALSE;
    mln_wall_set_frame_compensation(wall, frame_compensation);
    mln_unknown_keys_keep(wall, MLN_UNKNOWN_KEYS_OWN, object,
                          KEYS("name", "columns", "rows", "rotation", "frame-compensation",
                               "cabling", "tiles", "layouts"));
    mln_site_attach(site, wall, G_MAXUINT);
    return TRUE;
}

static gboolean
check_target(MlnSite *site, MlnScope scope, const char *target, GError **error)
{
    if (scope == MLN_SCOPE_WALL)
        return mln_site_require_wall(site, target, error) != NULL;
    if (scope == MLN_SCOPE_DISPLAY) {
        g_autoptr(GPtrArray) found = mln_site_select_names(site, KEYS(target), error);

        return found != NULL;
    }
    /* A group may have lost its last display, and get another. */
    return scope == MLN_SCOPE_ALL || mln_name_check(target, error);
}

static gboolean
read_target(JsonObject *object, MlnScope *scope, const char **target, GError **error)
{
    gboolean all = FALSE;

    if (!mln_json_read_boolean(object, "all", &all, error))
        return FALSE;

    guint n_targets = all ? 1 : 0;
    for (MlnScope each = MLN_SCOPE_GROUP; each < MLN_N_SCOPES; each++) {
        const char *name = NULL;

        if (!mln_json_read_string(object, mln_scope_names[each], &name, error))
            return FALSE;
        if (name != NULL) {
            *scope = each;
            *target = name;
            n_targets++;
        }
    }
    return n_targets == 1 ||
           mln_set_invalid_error(error, _("%s: An entry needs exactly one of the keys %s."),
                                 n_targets == 0 ? "display" : mln_scope_names[*scope],
                                 "all, group, wall, display");
}

static gboolean
read_entry(MlnSite *site, JsonObject *object, gpointer preset, GError **error)
{
    g_autoptr(MlnValues) values = mln_values_new();
    MlnScope scope = MLN_SCOPE_ALL;
    const char *target = NULL;
    const char *layout = NULL;

    if (!read_target(object, &scope, &target, error) ||
        !at_key(mln_scope_names[scope], check_target(site, scope, target, error), error) ||
        !mln_json_read_string(object, "layout", &layout, error) ||
        ((layout == NULL || json_object_has_member(object, "values")) &&
         !mln_values_read_json(object, values, error)))
        return FALSE;
    if (layout != NULL && scope != MLN_SCOPE_WALL)
        return mln_set_invalid_error(error, _("%s: Only an entry for a wall can name a layout."),
                                     "layout");
    /* It reads like a setting, so it is also taken among them. */
    g_autofree char *among_values = g_strdup(mln_values_get(values, "layout"));
    if (layout == NULL && scope == MLN_SCOPE_WALL && mln_values_set(values, "layout", NULL))
        layout = among_values;
    if (mln_preset_find(preset, scope, target, NULL) != NULL)
        return mln_set_invalid_error(
            error, _("%s: An earlier entry is for the same displays. Join the two."),
            mln_scope_names[scope]);

    g_autofree char *unknown_keys = mln_unknown_keys_collect(object, mln_entry_keys, NULL);
    g_autoptr(MlnPresetEntry) entry =
        mln_preset_entry_new(scope, target, values, layout, unknown_keys);
    mln_preset_insert(preset, G_MAXUINT, entry);
    return TRUE;
}

static gboolean
read_preset(MlnSite *site, JsonObject *object, gpointer parent, GError **error)
{
    const char *name = NULL;

    if (!read_new_name(site, object, MLN_TYPE_PRESET, &name, error))
        return FALSE;

    MlnPreset *preset = mln_site_add_preset(site, name, NULL);
    mln_unknown_keys_keep(preset, MLN_UNKNOWN_KEYS_OWN, object, KEYS("name", "entries"));
    return read_items(site, object, "entries", read_entry, preset, error);
}

/* The details were once free for anyone's own use, so one that is no text stays an unknown key. */
static void
read_remaining_keys(MlnSite *site, JsonObject *root)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    g_strv_builder_add_many(builder, "format", "name", "connections", "walls", "presets", "timers",
                            "holidays", NULL);
    for (MlnSiteDetail detail = 0; detail < MLN_N_DETAILS; detail++) {
        const char *text = "";

        if (!mln_json_read_string(root, mln_site_detail_get_name(detail), &text, NULL))
            continue;
        mln_site_set_detail(site, detail, text);
        g_strv_builder_add(builder, mln_site_detail_get_name(detail));
    }

    g_auto(GStrv) known = g_strv_builder_end(builder);

    mln_unknown_keys_keep(site, MLN_UNKNOWN_KEYS_OWN, root, (const char *const *)known);
}

MlnSite *
mln_site_from_json(JsonObject *root, GError **error)
{
    g_autoptr(MlnSite) site = mln_site_new();
    const char *name = "";

    mln_site_freeze(site);
    if (!mln_json_check_format(root, MLN_SITE_FORMAT, error) ||
        !mln_json_read_string(root, "name", &name, error) ||
        !at_key("name", mln_site_set_name(site, name, error), error) ||
        !mln_json_require(root, "connections", error) ||
        !read_items(site, root, "connections", read_connection, NULL, error) ||
        !read_items(site, root, "walls", read_wall, NULL, error) ||
        !read_items(site, root, "presets", read_preset, NULL, error) ||
        !mln_site_read_timers(site, root, error))
        return NULL;
    read_remaining_keys(site, root);
    mln_site_thaw(site);
    return g_steal_pointer(&site);
}

MlnSite *
mln_site_parse(GBytes *json, GError **error)
{
    g_autoptr(JsonObject) root = mln_json_parse(json, error);

    return root != NULL ? mln_site_from_json(root, error) : NULL;
}

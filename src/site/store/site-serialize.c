/* From a site to JSON. Building a json-glib tree of thousands of displays would stall the window,
 * so the snapshot only notes the steps, and mln_snapshot_format() replays them. */
#include "site/store/site-json.h"

#include "base/error.h"
#include "base/json-syntax.h"
#include "base/json.h"
#include "protocol/values-json.h"
#include "site/calibration-record.h"
#include "site/details.h"
#include "site/display/checked-profile.h"
#include "site/site-private.h"
#include "site/store/unknown-keys.h"
#include "site/timers/timers-json.h"

#include <glib/gi18n.h>
#include <string.h>

#define STRING_BLOCK_SIZE 65536

typedef enum {
    STEP_OBJECT, /* its text is the unknown keys */
    STEP_ARRAY,
    STEP_END,
    STEP_STRING, /* null without a text */
    STEP_INT,
    STEP_BOOLEAN,
    STEP_ENTRY,   /* the preset entry whose index is the number */
    STEP_MEMBERS, /* in an object: those of the JSON object that is its text */
} StepKind;

typedef struct {
    StepKind kind;
    guint number;
    const char *key; /* NULL in an array */
    const char *text;
} Step;

struct MlnSnapshot {
    GArray *steps;
    GStringChunk *strings;
    GPtrArray *entries;
};

static void
note(MlnSnapshot *self, StepKind kind, const char *key, const char *text, guint number)
{
    Step step = {kind, number, key,
                 text != NULL ? g_string_chunk_insert(self->strings, text) : NULL};

    g_array_append_val(self->steps, step);
}

static void
begin_object(MlnSnapshot *self, gpointer object)
{
    note(self, STEP_OBJECT, NULL, mln_unknown_keys_get(object, MLN_UNKNOWN_KEYS_OWN), 0);
}

static void
begin_array(MlnSnapshot *self, const char *key)
{
    note(self, STEP_ARRAY, key, NULL, 0);
}

static void
end(MlnSnapshot *self)
{
    note(self, STEP_END, NULL, NULL, 0);
}

/* Leaves out an empty text. */
static void
note_text(MlnSnapshot *self, const char *key, const char *text)
{
    if (text != NULL && *text != '\0')
        note(self, STEP_STRING, key, text, 0);
}

/* Leaves out a 0, which stands for the default. */
static void
note_number(MlnSnapshot *self, const char *key, guint number)
{
    if (number != 0)
        note(self, STEP_INT, key, NULL, number);
}

static void
note_checked_profile(MlnSnapshot *self, MlnDisplay *display)
{
    const MlnCheckedProfile *checked = mln_display_get_checked_profile(display);

    if (checked == NULL)
        return;
    note(self, STEP_OBJECT, "profile-checked", NULL, 0);
    note_text(self, "profile", mln_display_get_config(display)->profile);
    note_text(self, "address", mln_connection_get_address(mln_display_get_connection(display)));
    note_number(self, "id", mln_display_get_id(display));
    note_text(self, "model", checked->model);
    note_text(self, "serial", checked->serial);
    end(self);
}

static void
note_display(MlnSnapshot *self, MlnDisplay *display)
{
    const MlnDisplayConfig *config = mln_display_get_config(display);

    begin_object(self, display);
    note_text(self, "name", config->name);
    note(self, STEP_INT, "id", NULL, config->id);
    note_number(self, "group-id", config->group_id);
    note_text(self, "profile", config->profile != NULL ? config->profile : MLN_PROFILE_AUTO);
    note_number(self, "tiling-stride", config->stride);
    if (config->groups != NULL && config->groups[0] != NULL) {
        begin_array(self, "groups");
        for (const char *const *group = config->groups; *group != NULL; group++)
            note_text(self, NULL, *group);
        end(self);
    }
    note_text(self, "mac", config->mac);
    note_text(self, "wake-address", config->wake_address);
    note_text(self, "notes", config->notes);
    note_checked_profile(self, display);
    if (mln_display_get_calibration(display) != NULL) {
        note(self, STEP_OBJECT, MLN_CALIBRATION_KEY, mln_display_get_calibration(display)->json, 0);
        end(self);
    }
    end(self);
}

static void
note_connection(MlnSnapshot *self, MlnSite *site, gpointer connection)
{
    const MlnLinkOptions *options = mln_connection_get_options(connection);

    note_text(self, "address", mln_connection_get_address(connection));
    note_number(self, "baud", options->baud);
    note_number(self, "timeout-ms", options->timeout_ms);
    note_number(self, "gap-ms", options->gap_ms);
    if (mln_connection_get_broadcast(connection))
        note(self, STEP_BOOLEAN, "broadcast", NULL, TRUE);
    begin_array(self, "displays");
    for (guint i = 0; i < mln_connection_get_n_displays(connection); i++)
        note_display(self, mln_connection_get_display(connection, i));
    end(self);
}

static void
note_layout(MlnSnapshot *self, const MlnWallLayout *layout)
{
    note(self, STEP_OBJECT, NULL, layout->unknown_keys, 0);
    note_text(self, "name", layout->name);
    begin_array(self, "zones");
    for (guint i = 0; i < layout->zones->len; i++) {
        const MlnZone *zone = mln_wall_layout_get_zone(layout, i);

        note(self, STEP_OBJECT, NULL, zone->unknown_keys, 0);
        note(self, STEP_INT, "column", NULL, zone->column);
        note(self, STEP_INT, "row", NULL, zone->row);
        note_number(self, "columns", zone->columns);
        note_number(self, "rows", zone->rows);
        note_text(self, "source", zone->source);
        end(self);
    }
    end(self);
    end(self);
}

/* Here and in a preset, a mention of what is not in the site is left out: the file must open. */
static void
note_wall(MlnSnapshot *self, MlnSite *site, gpointer wall)
{
    const MlnCabling *cabling = mln_wall_get_cabling(wall);

    note_text(self, "name", mln_wall_get_name(wall));
    note_number(self, "columns", mln_wall_get_columns(wall));
    note_number(self, "rows", mln_wall_get_rows(wall));
    note_number(self, "rotation", mln_wall_get_rotation(wall));
    note(self, STEP_BOOLEAN, "frame-compensation", NULL, mln_wall_get_frame_compensation(wall));
    if (cabling != NULL) {
        note(self, STEP_OBJECT, "cabling", mln_unknown_keys_get(wall, MLN_UNKNOWN_KEYS_CABLING), 0);
        note_text(self, "start", mln_corner_names[cabling->start]);
        note_text(self, "order", mln_cabling_order_names[cabling->by_columns ? 1 : 0]);
        note(self, STEP_BOOLEAN, "snake", NULL, cabling->snake);
        end(self);
    }
    begin_array(self, "tiles");
    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        MlnDisplay *display = mln_wall_get_tile(wall, i);
        const char *name = display != NULL ? mln_display_get_name(display) : "";

        note(self, STEP_STRING, NULL,
             display != NULL && mln_site_find_display(site, name) == display ? name : NULL, 0);
    }
    end(self);
    if (mln_wall_get_n_layouts(wall) > 0) {
        begin_array(self, "layouts");
        for (guint i = 0; i < mln_wall_get_n_layouts(wall); i++)
            note_layout(self, mln_wall_get_layout(wall, i));
        end(self);
    }
}

static void
note_preset(MlnSnapshot *self, MlnSite *site, gpointer preset)
{
    note_text(self, "name", mln_preset_get_name(preset));
    begin_array(self, "entries");
    for (guint i = 0; i < mln_preset_get_n_entries(preset); i++) {
        MlnPresetEntry *entry = mln_preset_get_entry(preset, i);

        if (entry->scope < MLN_SCOPE_WALL || mln_site_find_target(site, entry) != NULL) {
            note(self, STEP_ENTRY, NULL, NULL, self->entries->len);
            g_ptr_array_add(self->entries, mln_preset_entry_ref(entry));
        }
    }
    end(self);
}

static void
note_list(MlnSnapshot *self, MlnSite *site, const char *key, MlnBatchedList *list,
          void (*note_members)(MlnSnapshot *, MlnSite *, gpointer))
{
    const GPtrArray *items = mln_batched_list_get_items(list);

    begin_array(self, key);
    for (guint i = 0; i < items->len; i++) {
        begin_object(self, items->pdata[i]);
        note_members(self, site, items->pdata[i]);
        end(self);
    }
    end(self);
}

MlnSnapshot *
mln_snapshot_new(MlnSite *site)
{
    MlnSnapshot *self = g_new(MlnSnapshot, 1);

    self->steps = g_array_new(FALSE, FALSE, sizeof(Step));
    self->strings = g_string_chunk_new(STRING_BLOCK_SIZE);
    self->entries = g_ptr_array_new_with_free_func((GDestroyNotify)mln_preset_entry_unref);

    g_autofree char *timers = mln_site_format_timers(site);

    begin_object(self, site);
    note_number(self, "format", MLN_SITE_FORMAT);
    note_text(self, "name", site->name);
    for (MlnSiteDetail detail = 0; detail < MLN_N_DETAILS; detail++)
        note_text(self, mln_site_detail_get_name(detail), mln_site_get_detail(site, detail));
    note_list(self, site, "connections", site->connections.list, note_connection);
    note_list(self, site, "walls", site->walls.list, note_wall);
    note_list(self, site, "presets", site->presets.list, note_preset);
    note(self, STEP_MEMBERS, NULL, timers, 0);
    end(self);
    return self;
}

void
mln_snapshot_free(MlnSnapshot *self)
{
    g_array_unref(self->steps);
    g_string_chunk_free(self->strings);
    g_ptr_array_unref(self->entries);
    g_free(self);
}

static JsonNode *
build_entry(const MlnPresetEntry *entry)
{
    g_autoptr(JsonObject) object = json_object_new();

    if (entry->scope == MLN_SCOPE_ALL)
        json_object_set_boolean_member(object, mln_scope_names[entry->scope], TRUE);
    else
        json_object_set_string_member(object, mln_scope_names[entry->scope], entry->target);
    if (entry->layout != NULL)
        json_object_set_string_member(object, "layout", entry->layout);
    json_object_set_object_member(object, "values", mln_values_to_json(NULL, entry->values));
    mln_unknown_keys_restore(object, entry->unknown_keys);
    return json_node_init_object(json_node_alloc(), object);
}

static JsonNode *
build_leaf(const MlnSnapshot *self, const Step *step)
{
    if (step->kind == STEP_ENTRY)
        return build_entry(self->entries->pdata[step->number]);
    if (step->kind == STEP_INT)
        return json_node_init_int(json_node_alloc(), step->number);
    if (step->kind == STEP_BOOLEAN)
        return json_node_init_boolean(json_node_alloc(), step->number != 0);
    return step->text != NULL ? json_node_init_string(json_node_alloc(), step->text)
                              : json_node_new(JSON_NODE_NULL);
}

/* A detail that was kept as unknown, being no text, gives way to one that has been entered since.
 */
static void
add_unknown_keys(JsonObject *object, const char *unknown_keys)
{
    if (unknown_keys == NULL)
        return;

    g_autoptr(JsonObject) unknown = json_object_new();

    mln_unknown_keys_restore(unknown, unknown_keys);

    g_autoptr(GList) keys = json_object_get_members(unknown);

    for (const GList *key = keys; key != NULL; key = key->next) {
        if (!json_object_has_member(object, key->data))
            json_object_set_member(object, key->data, json_object_dup_member(unknown, key->data));
    }
}

/* Builds the value that starts at `*next`, and moves past it. The layout of a site bounds the
 * depth. */
static JsonNode *
build(const MlnSnapshot *self, const Step **next) /* NOLINT(misc-no-recursion) */
{
    const Step *step = (*next)++;

    if (step->kind == STEP_ARRAY) {
        g_autoptr(JsonArray) array = json_array_new();

        while ((*next)->kind != STEP_END)
            json_array_add_element(array, build(self, next));
        ++*next;
        return json_node_init_array(json_node_alloc(), array);
    }
    if (step->kind == STEP_OBJECT) {
        g_autoptr(JsonObject) object = json_object_new();

        while ((*next)->kind != STEP_END) {
            const char *key = (*next)->key;

            if ((*next)->kind == STEP_MEMBERS)
                mln_unknown_keys_restore(object, (*next)++->text);
            else
                json_object_set_member(object, key, build(self, next));
        }
        ++*next;
        add_unknown_keys(object, step->text);
        return json_node_init_object(json_node_alloc(), object);
    }
    return build_leaf(self, step);
}

GBytes *
mln_snapshot_format(const MlnSnapshot *self, GError **error)
{
    const Step *next = &g_array_index(self->steps, Step, 0);
    g_autoptr(JsonNode) root = build(self, &next);
    g_autofree char *json = mln_json_format(json_node_get_object(root), TRUE);
    gsize size = strlen(json) + 1;

    if (size > MLN_SITE_FILE_SIZE_MAX) {
        mln_set_invalid_error(
            error, _("The site would be larger than %u MiB. Split it into several sites."),
            (guint)(MLN_SITE_FILE_SIZE_MAX / MLN_MEBIBYTE));
        return NULL;
    }
    if (!mln_json_check_syntax(json, error))
        return NULL;
    json[size - 1] = '\n';
    return g_bytes_new_take(g_steal_pointer(&json), size);
}

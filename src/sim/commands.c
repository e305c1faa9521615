/* The commands that look into a running simulator and change it. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "protocol/field.h"
#include "protocol/values-json.h"
#include "sim/simulator-private.h"

typedef struct {
    MlnSim *sim;
    const char *verb;
    GPtrArray *units;  /* MlnSimDisplay: the target's displays */
    GPtrArray *chains; /* MlnSimChain: the target's connections */
    char **arguments;  /* what follows the target */
    JsonObject *reply;
} Call;

typedef gboolean (*Handler)(Call *call, GError **error);

static JsonObject *
add_object(JsonObject *parent, const char *key)
{
    JsonObject *child = json_object_new();

    json_object_set_object_member(parent, key, child);
    return child;
}

static MlnSimDisplay *
require_one(Call *call, GError **error)
{
    if (call->units->len == 1)
        return call->units->pdata[0];
    mln_set_invalid_error(error, _("“%s” takes the name of one display."), call->verb);
    return NULL;
}

static gboolean
run_get(Call *call, GError **error)
{
    const MlnSimDisplay *unit = require_one(call, error);
    const MlnProfile *profile;
    JsonObject *values;

    if (!unit)
        return FALSE;
    profile = unit->panel.profile;
    values = add_object(call->reply, "values");
    json_object_set_int_member(call->reply, "id", unit->panel.id);
    for (char **name = call->arguments; *name; name++) {
        if (!mln_profile_require(profile, *name, error))
            return FALSE;
        mln_json_set_value(values, profile, *name, mln_sim_state_get(&unit->panel, *name));
    }
    for (guint i = 0; !call->arguments[0] && i < profile->settings->len; i++) {
        const MlnSetting *setting = profile->settings->pdata[i];
        const char *value = mln_sim_state_get(&unit->panel, setting->name);
        const MlnEdition edition = mln_sim_state_get_edition(&unit->panel);

        if (value &&
            (!setting->readable || mln_edition_check_read(&edition, profile, setting, NULL)))
            mln_json_set_value(values, profile, setting->name, value);
    }
    return TRUE;
}

static gboolean
update_ports(Call *call, GError **error)
{
    for (guint i = 0; i < call->chains->len; i++) {
        if (!mln_sim_chain_update_port(call->chains->pdata[i], error))
            return FALSE;
    }
    return TRUE;
}

static gboolean
assign(MlnSimDisplay *unit, char **assignments, gboolean check_only, GError **error)
{
    for (char **assignment = assignments; *assignment; assignment++) {
        g_auto(GStrv) pair = g_strsplit(*assignment, "=", 2);
        g_autofree char *value = NULL;

        if (g_strv_length(pair) != 2)
            return mln_set_invalid_error(error, _("“%s” is not of the form NAME=VALUE."),
                                         *assignment);
        value = mln_sim_state_check(&unit->panel, pair[0], pair[1], error);
        if (!value)
            return FALSE;
        if (!check_only)
            mln_sim_state_set(&unit->panel, pair[0], value, g_get_monotonic_time());
    }
    return TRUE;
}

static gboolean
run_set(Call *call, GError **error)
{
    for (guint i = 0; i < call->units->len; i++) {
        if (!assign(call->units->pdata[i], call->arguments, TRUE, error))
            return FALSE;
    }
    for (guint i = 0; i < call->units->len; i++)
        assign(call->units->pdata[i], call->arguments, FALSE, NULL);
    return update_ports(call, error);
}

static gboolean
run_fault(Call *call, GError **error)
{
    MlnFaultRule rule;

    if (!mln_fault_rule_parse(&rule, call->arguments, error))
        return FALSE;
    for (guint i = 0; i < call->units->len; i++)
        mln_sim_display_add_fault(call->units->pdata[i], &rule);
    return TRUE;
}

static gboolean
run_heal(Call *call, GError **error)
{
    for (guint i = 0; i < call->units->len; i++)
        mln_sim_display_clear_faults(call->units->pdata[i]);
    return TRUE;
}

static gboolean
run_kill_or_revive(Call *call, GError **error)
{
    for (guint i = 0; i < call->units->len; i++) {
        MlnSimDisplay *unit = call->units->pdata[i];

        unit->dead = g_str_equal(call->verb, "kill");
    }
    return TRUE;
}

static gboolean
run_delay_or_boot(Call *call, GError **error)
{
    int ms;

    if (!call->arguments[0] || !mln_value_to_int(call->arguments[0], &ms) || ms < 0)
        return mln_set_invalid_error(error, _("“%s” takes a number of milliseconds."), call->verb);
    for (guint i = 0; i < call->units->len; i++) {
        MlnSimDisplay *unit = call->units->pdata[i];

        if (g_str_equal(call->verb, "delay"))
            unit->delay = ms * G_TIME_SPAN_MILLISECOND;
        else
            unit->panel.boot_span = ms * G_TIME_SPAN_MILLISECOND;
    }
    return TRUE;
}

static gboolean
run_unplug_or_replug(Call *call, GError **error)
{
    for (guint i = 0; i < call->chains->len; i++) {
        MlnSimChain *chain = call->chains->pdata[i];

        chain->unplugged = g_str_equal(call->verb, "unplug");
    }
    return update_ports(call, error);
}

static gboolean
run_drop(Call *call, GError **error)
{
    for (guint i = 0; i < call->chains->len; i++) {
        MlnSimChain *chain = call->chains->pdata[i];

        mln_sim_port_hang_up(&chain->port);
    }
    return TRUE;
}

static gboolean
run_light(Call *call, GError **error)
{
    const MlnSimDisplay *unit = require_one(call, error);

    if (unit)
        mln_sim_describe_light(
            call->reply, mln_sim_screen_emit(&unit->screen, &unit->panel, g_get_monotonic_time()));
    return unit != NULL;
}

static gboolean
run_picture(Call *call, GError **error)
{
    for (guint i = 0; i < call->units->len; i++) {
        MlnSimDisplay *unit = call->units->pdata[i];

        if (!mln_sim_screen_set_picture(&unit->screen, call->arguments[0], error))
            return FALSE;
    }
    return TRUE;
}

static JsonObject *
describe_request(const MlnSim *sim, const MlnSimDisplay *unit, const MlnSimRequest *request)
{
    JsonObject *entry = json_object_new();
    g_autofree char *hex = mln_frame_to_hex(&request->frame);
    g_autoptr(MlnValues) values = NULL;
    JsonObject *object;

    json_object_set_int_member(entry, "time-us", request->time - sim->started_at);
    json_object_set_string_member(entry, "display", unit->name);
    json_object_set_string_member(entry, "hex", hex);
    if (request->command) {
        json_object_set_string_member(entry, "kind", request->is_get ? "get" : "set");
        json_object_set_string_member(entry, "command", request->command->name);
    } else {
        json_object_set_string_member(entry, "kind", "unknown");
        json_object_set_null_member(entry, "command");
    }
    object = add_object(entry, "values");
    if (request->command && !request->is_get)
        values = mln_codec_decode_set(request->form, &request->frame.payload);
    for (guint i = 0; i < mln_values_get_size(values); i++)
        mln_json_set_value(object, unit->panel.profile, mln_values_get_name_at(values, i),
                           mln_values_get_at(values, i));
    json_object_set_boolean_member(entry, "done", request->done);
    json_object_set_string_member(entry, "fault", mln_fault_get_name(request->fault));
    return entry;
}

static int
compare_times(gconstpointer first, gconstpointer second)
{
    gint64 a = json_object_get_int_member(*(JsonObject *const *)first, "time-us");
    gint64 b = json_object_get_int_member(*(JsonObject *const *)second, "time-us");

    return (a > b) - (a < b);
}

static gboolean
run_log(Call *call, GError **error)
{
    g_autoptr(GPtrArray) entries = g_ptr_array_new();
    JsonArray *requests = json_array_new();

    for (guint i = 0; i < call->units->len; i++) {
        const MlnSimDisplay *unit = call->units->pdata[i];

        for (guint j = 0; j < unit->log->len; j++)
            g_ptr_array_add(entries, describe_request(call->sim, unit,
                                                      &g_array_index(unit->log, MlnSimRequest, j)));
    }
    g_ptr_array_sort(entries, compare_times);
    for (guint i = 0; i < entries->len; i++)
        json_array_add_object_element(requests, entries->pdata[i]);
    json_object_set_array_member(call->reply, "requests", requests);
    return TRUE;
}

static void
add_to(JsonObject *object, const char *key, guint64 amount)
{
    json_object_set_int_member(
        object, key, json_object_get_int_member_with_default(object, key, 0) + (gint64)amount);
}

static gboolean
run_stats(Call *call, GError **error)
{
    static const MlnSimDisplay no_unit;
    JsonObject *done = add_object(call->reply, "done");

    /* The last turn adds nothing, and gives a port without displays its zeroes. */
    for (guint i = 0; i <= call->units->len; i++) {
        const MlnSimDisplay *unit = i < call->units->len ? call->units->pdata[i] : &no_unit;

        add_to(call->reply, "requests", unit->n_gets + unit->n_sets);
        add_to(call->reply, "gets", unit->n_gets);
        add_to(call->reply, "sets", unit->n_sets);
        add_to(call->reply, "faults", unit->n_faults);
        add_to(call->reply, "wakes", unit->n_wakes);
        for (guint j = 0; j < mln_values_get_size(unit->done); j++) {
            const char *name = mln_values_get_name_at(unit->done, j);

            add_to(done, name, mln_values_get_int(unit->done, name, 0));
        }
    }
    for (guint i = 0; i < call->chains->len; i++) {
        const MlnSimChain *chain = call->chains->pdata[i];

        add_to(call->reply, "opened", chain->port.n_opened);
        add_to(call->reply, "open", mln_sim_port_count_clients(&chain->port));
        add_to(call->reply, "bytes-in", chain->n_bytes_in);
        add_to(call->reply, "bytes-out", chain->n_bytes_out);
        json_object_set_int_member(call->reply, "baud", mln_sim_port_get_baud(&chain->port));
    }
    return TRUE;
}

static gboolean
run_forget(Call *call, GError **error)
{
    for (guint i = 0; i < call->units->len; i++)
        mln_sim_display_forget(call->units->pdata[i]);
    for (guint i = 0; i < call->chains->len; i++) {
        MlnSimChain *chain = call->chains->pdata[i];

        chain->port.n_opened = 0;
        chain->n_bytes_in = chain->n_bytes_out = 0;
    }
    return TRUE;
}

static gboolean
run_list(Call *call, GError **error)
{
    JsonArray *addresses = json_array_new();
    JsonArray *displays = json_array_new();

    for (guint i = 0; i < call->chains->len; i++) {
        const MlnSimChain *chain = call->chains->pdata[i];

        if (i == 0)
            json_object_set_string_member(call->reply, "address", chain->port.address);
        json_array_add_string_element(addresses, chain->port.address);
    }
    for (guint i = 0; i < call->units->len; i++) {
        const MlnSimDisplay *unit = call->units->pdata[i];
        JsonObject *entry = json_object_new();

        json_object_set_string_member(entry, "name", unit->name);
        json_object_set_string_member(entry, "address", unit->chain->port.address);
        json_object_set_int_member(entry, "id", unit->panel.id);
        json_object_set_string_member(entry, "profile", unit->panel.profile->name);
        json_array_add_object_element(displays, entry);
    }
    json_object_set_string_member(call->reply, "wake-address", call->sim->wake_address);
    json_object_set_string_member(call->reply, "sensor",
                                  mln_sim_instrument_get_address(call->sim->instrument));
    json_object_set_array_member(call->reply, "addresses", addresses);
    json_object_set_array_member(call->reply, "displays", displays);
    return TRUE;
}

static const struct {
    const char *verb;
    Handler handler;
} commands[] = {
    {"list", run_list},
    {"get", run_get},
    {"set", run_set},
    {"fault", run_fault},
    {"heal", run_heal},
    {"kill", run_kill_or_revive},
    {"revive", run_kill_or_revive},
    {"delay", run_delay_or_boot},
    {"boot", run_delay_or_boot},
    {"unplug", run_unplug_or_replug},
    {"replug", run_unplug_or_replug},
    {"drop", run_drop},
    {"light", run_light},
    {"picture", run_picture},
    {"log", run_log},
    {"stats", run_stats},
    {"forget", run_forget},
};

static Handler
find_handler(const char *verb, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (g_str_equal(commands[i].verb, verb))
            return commands[i].handler;
        g_string_append_printf(known, "%s, ", commands[i].verb);
    }
    g_string_append(known, "sensor, quit");
    mln_set_invalid_error(error, _("There is no command “%s”. The commands are: %s."), verb,
                          known->str);
    return NULL;
}

static gboolean
find_target(Call *call, const char *target, GError **error)
{
    MlnSimDisplay *unit = g_hash_table_lookup(call->sim->units, target);
    gboolean all = g_str_equal(target, "all");

    if (unit) {
        g_ptr_array_add(call->units, unit);
        g_ptr_array_add(call->chains, unit->chain);
        return TRUE;
    }
    for (guint i = 0; i < call->sim->chains->len; i++) {
        MlnSimChain *chain = call->sim->chains->pdata[i];

        if (all || g_str_equal(chain->port.address, target)) {
            g_ptr_array_add(call->chains, chain);
            g_ptr_array_extend(call->units, chain->units, NULL, NULL);
        }
    }
    if (!all && call->chains->len == 0)
        return mln_set_invalid_error(
            error, _("No display has the name or address “%s”. “list” shows them."), target);
    return TRUE;
}

static gboolean
run_line(MlnSim *self, const char *line, JsonObject *reply, GError **error)
{
    g_autoptr(GPtrArray) units = g_ptr_array_new();
    g_autoptr(GPtrArray) chains = g_ptr_array_new();
    g_auto(GStrv) words = NULL;
    Handler handler;
    Call call;

    if (!g_shell_parse_argv(line, NULL, &words, error))
        return FALSE;
    if (g_str_equal(words[0], "sensor"))
        return mln_sim_instrument_command(self->instrument, words + 1, self->units, reply, error);
    call = (Call){self, words[0], units, chains, words + (words[1] ? 2 : 1), reply};
    handler = find_handler(call.verb, error);
    return handler && find_target(&call, words[1] ? words[1] : "all", error) &&
           handler(&call, error);
}

JsonObject *
mln_sim_command(MlnSim *self, const char *line)
{
    JsonObject *reply = json_object_new();
    g_autoptr(GError) error = NULL;

    json_object_set_boolean_member(reply, "ok", TRUE);
    mln_sim_timeline_lock(self->timeline);
    run_line(self, line, reply, &error);
    mln_sim_timeline_unlock(self->timeline);
    if (error) {
        g_autofree char *message = g_utf8_make_valid(error->message, -1);

        json_object_unref(reply);
        reply = json_object_new();
        json_object_set_boolean_member(reply, "ok", FALSE);
        json_object_set_string_member(reply, "error", message);
    }
    return reply;
}

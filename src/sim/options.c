#include "sim/options.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/json.h"

#define DEMO_RESOURCE "/org/mullion/Mullion/demo/site.json"
#define UNSET G_MININT

typedef struct {
    char *profile, *host, *link, *replay;
    GStrv assignments, faults;
    int id, count, stride, port, copies, baud, delay_ms, boot_ms, seed;
    gboolean serial, pace, strict_baud, one_client, sensor;
} Flags;

static void
clear_flags(Flags *flags)
{
    g_free(flags->profile);
    g_free(flags->host);
    g_free(flags->link);
    g_free(flags->replay);
    g_strfreev(flags->assignments);
    g_strfreev(flags->faults);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Flags, clear_flags)

static void
put_int(JsonObject *object, const char *key, int value)
{
    if (value != UNSET)
        json_object_set_int_member(object, key, value);
}

static JsonObject *
put_list_of_one(JsonObject *object, const char *key)
{
    JsonArray *list = json_array_new();
    JsonObject *element = json_object_new();

    json_array_add_object_element(list, element);
    json_object_set_array_member(object, key, list);
    return element;
}

static void
describe_display(const Flags *flags, JsonObject *display)
{
    JsonObject *values = json_object_new();
    JsonArray *faults = json_array_new();

    for (char **text = flags->assignments; text && *text; text++) {
        g_auto(GStrv) pair = g_strsplit(*text, "=", 2);

        if (pair[0])
            json_object_set_string_member(values, pair[0], pair[1] ? pair[1] : "");
    }
    for (char **text = flags->faults; text && *text; text++)
        json_array_add_string_element(faults, *text);
    json_object_set_string_member(display, "profile", flags->profile);
    json_object_set_string_member(display, "replay", flags->replay);
    json_object_set_object_member(display, "values", values);
    json_object_set_array_member(display, "faults", faults);
    put_int(display, "id", flags->id);
    put_int(display, "count", flags->count);
    put_int(display, "tiling-stride", flags->stride);
    put_int(display, "delay-ms", flags->delay_ms);
    put_int(display, "boot-ms", flags->boot_ms);
}

static JsonObject *
describe_flags(const Flags *flags)
{
    JsonObject *description = json_object_new();
    JsonObject *connection = put_list_of_one(description, "connections");

    put_int(description, "seed", flags->seed);
    json_object_set_boolean_member(description, "sensor", flags->sensor);
    json_object_set_string_member(connection, "host", flags->host);
    json_object_set_string_member(connection, "link", flags->link);
    json_object_set_boolean_member(connection, "serial", flags->serial);
    json_object_set_boolean_member(connection, "pace", flags->pace);
    json_object_set_boolean_member(connection, "strict-baud", flags->strict_baud);
    json_object_set_boolean_member(connection, "one-client", flags->one_client);
    put_int(connection, "port", flags->port);
    put_int(connection, "copies", flags->copies);
    put_int(connection, "baud", flags->baud);
    describe_display(flags, put_list_of_one(connection, "displays"));
    return description;
}

static gboolean
load_description(MlnSimOptions *self, GError **error)
{
    g_autoptr(GFile) file = self->origin ? g_file_new_for_path(self->origin)
                                         : g_file_new_for_uri("resource://" DEMO_RESOURCE);
    g_autoptr(GBytes) bytes = g_file_load_bytes(file, NULL, NULL, error);

    if (!bytes)
        return FALSE;
    self->description = mln_json_parse(bytes, error);
    if (!self->description && self->origin)
        g_prefix_error(error, "%s: ", self->origin);
    return self->description != NULL;
}

static GOptionGroup *
make_flag_group(Flags *flags)
{
    const GOptionEntry entries[] = {
        {"profile", 0, 0, G_OPTION_ARG_STRING, &flags->profile, N_("The displays’ family"),
         N_("NAME")},
        {"replay", 0, 0, G_OPTION_ARG_FILENAME, &flags->replay,
         N_("Be the display that “mullionctl record” recorded"), N_("FILE")},
        {"id", 0, 0, G_OPTION_ARG_INT, &flags->id, N_("The first monitor ID (1)"), "N"},
        {"count", 0, 0, G_OPTION_ARG_INT, &flags->count, N_("Chain this many displays"), "N"},
        {"copies", 0, 0, G_OPTION_ARG_INT, &flags->copies, N_("Serve this many connections"), "N"},
        {"tiling-stride", 0, 0, G_OPTION_ARG_INT, &flags->stride, N_("The displays’ tiling stride"),
         "N"},
        {"host", 0, 0, G_OPTION_ARG_STRING, &flags->host,
         N_("Listen on this loopback address (127.0.0.1)"), N_("ADDRESS")},
        {"port", 0, 0, G_OPTION_ARG_INT, &flags->port, N_("Listen on this port (a free one)"), "N"},
        {"serial", 0, 0, G_OPTION_ARG_NONE, &flags->serial, N_("Serve a virtual serial port"),
         NULL},
        {"link", 0, 0, G_OPTION_ARG_FILENAME, &flags->link,
         N_("Serve a virtual serial port under this name"), N_("PATH")},
        {"baud", 0, 0, G_OPTION_ARG_INT, &flags->baud,
         N_("The displays’ baud rate (their profile’s, or 9600)"), "N"},
        {"pace", 0, 0, G_OPTION_ARG_NONE, &flags->pace,
         N_("Let bytes take as long as at that rate"), NULL},
        {"strict-baud", 0, 0, G_OPTION_ARG_NONE, &flags->strict_baud,
         N_("Hear nothing at any other rate"), NULL},
        {"one-client", 0, 0, G_OPTION_ARG_NONE, &flags->one_client,
         N_("Hang up on a second client"), NULL},
        {"delay-ms", 0, 0, G_OPTION_ARG_INT, &flags->delay_ms,
         N_("Wait this long before each reply"), "N"},
        {"boot-ms", 0, 0, G_OPTION_ARG_INT, &flags->boot_ms,
         N_("Refuse commands for this long after power-on"), "N"},
        {"set", 0, 0, G_OPTION_ARG_STRING_ARRAY, &flags->assignments, N_("Start with this value"),
         N_("NAME=VALUE")},
        {"fault", 0, 0, G_OPTION_ARG_STRING_ARRAY, &flags->faults,
         N_("Misbehave, as in “lost,late share=0.1”"), N_("FAULT")},
        {"sensor", 0, 0, G_OPTION_ARG_NONE, &flags->sensor,
         N_("Serve a colorimeter on a virtual serial port"), NULL},
        {"seed", 0, 0, G_OPTION_ARG_INT, &flags->seed, N_("The seed for random faults and optics"),
         "N"},
        G_OPTION_ENTRY_NULL,
    };
    GOptionGroup *group = g_option_group_new("connection", "", "", NULL, NULL);

    g_option_group_add_entries(group, entries);
    g_option_group_set_translation_domain(group, GETTEXT_PACKAGE);
    return group;
}

gboolean
mln_sim_options_parse(MlnSimOptions *self, char **argv, GError **error)
{
    g_auto(Flags) flags = {
        .id = UNSET,
        .count = UNSET,
        .stride = UNSET,
        .port = UNSET,
        .copies = UNSET,
        .baud = UNSET,
        .delay_ms = UNSET,
        .boot_ms = UNSET,
        .seed = UNSET,
    };
    gboolean demo = FALSE;
    const GOptionEntry entries[] = {
        {"demo", 0, 0, G_OPTION_ARG_NONE, &demo, N_("Serve the demo site"), NULL},
        {"site", 0, 0, G_OPTION_ARG_FILENAME, &self->site_path,
         N_("Write a site file for the displays"), N_("FILE")},
        {"until-eof", 0, 0, G_OPTION_ARG_NONE, &self->until_eof,
         N_("Exit when standard input ends"), NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &self->version, N_("Show the version"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(_("[DESCRIPTION.json]"));
    g_auto(GStrv) words = g_strdupv(argv);

    g_option_context_set_summary(
        context, _("Serves simulated displays on loopback ports and virtual serial ports."));
    g_option_context_set_main_group(context, make_flag_group(&flags));
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
    if (!g_option_context_parse_strv(context, &words, error))
        return FALSE;
    if (self->version)
        return TRUE;
    if (g_strv_length(words) - 1 + demo + (flags.profile || flags.replay) != 1)
        return mln_set_invalid_error(error,
                                     _("Give one of --profile NAME, --replay FILE, --demo or a "
                                       "description file. "
                                       "“mullion-sim --help” lists the options."));
    if (flags.profile || flags.replay) {
        self->description = describe_flags(&flags);
        return TRUE;
    }
    self->origin = g_strdup(words[1]);
    if (!load_description(self, error))
        return FALSE;
    if (flags.sensor)
        json_object_set_boolean_member(self->description, "sensor", TRUE);
    return TRUE;
}

void
mln_sim_options_clear(MlnSimOptions *self)
{
    g_clear_pointer(&self->description, json_object_unref);
    g_clear_pointer(&self->origin, g_free);
    g_clear_pointer(&self->site_path, g_free);
}

#include "world.h"

#include <glib/gstdio.h>

#include "base/json.h"
#include "protocol/profile/catalog.h"
#include "site/store/site-json.h"
#include "support/wait.h"

#define TIMEOUT (WORLD_TIMEOUT_MS * G_TIME_SPAN_MILLISECOND)
#define SINGLES 4
#define TILES 3
#define BEAT (TIMEOUT / 10)
#define STALL (TIMEOUT / 2)
/* The replies that a stall held up have come by then. */
#define STALL_AFTERMATH (10 * TIMEOUT)
#define OUTAGE_MS_MAX (8 * WORLD_TIMEOUT_MS)
#define REQUESTS_SHOWN 14

/* Each rule gets what the ones before it let pass; together they strike a little over a tenth. */
static const char *const fault_rules[] = {
    "joined,lost,deaf,doubled,damaged,truncated,short,long,ignored,lost-ack share=0.04",
    "junk,sound-junk,echo,other-id,ack-first,refuse,hang-up,drop share=0.036",
    "doubled,junk,sound-junk,echo,other-id,ack-first share=0.015 ms=4",
    "bad-request,leftover,server-text share=0.015",
    "silent-socket share=0.002",
    "split share=0.005 ms=1",
    "late,stale share=0.008 ms=70",
    "late share=0.004 ms=130",
    "late share=0.002 ms=400",
};

typedef struct {
    World *world;
    MlnSimDisplay *unit;
} Outage;

static void
command(World *self, const char *verb, const char *target, const char *rest)
{
    g_autofree char *line = g_strjoin(" ", verb, target, rest, NULL);
    g_autoptr(JsonObject) reply = mln_sim_command(self->sim, line);

    if (!json_object_get_boolean_member(reply, "ok"))
        g_error("%s: %s", line, json_object_get_string_member(reply, "error"));
}

static void
add_faults(World *self, const char *target)
{
    for (gsize i = 0; i < G_N_ELEMENTS(fault_rules); i++)
        command(self, "fault", target, fault_rules[i]);
}

void
world_set_faulty(World *self, gboolean faulty)
{
    command(self, "heal", "all", NULL);
    if (faulty)
        add_faults(self, "all");
}

static void
end_outage(gpointer data)
{
    g_autofree Outage *outage = data;
    const char *name = outage->unit->name;

    command(outage->world, "heal", name, NULL);
    command(outage->world, "drop", name, NULL);
    command(outage->world, "revive", name, NULL);
    command(outage->world, "replug", name, NULL);
    add_faults(outage->world, name);
    outage->world->outages--;
}

void
world_start_outage(World *self, MlnSimDisplay *unit, GRand *rand)
{
    static const char *const verbs[] = {"drop", "unplug", "kill"};
    static const char *const jams[] = {"flood count=1", "dribble count=1"};
    /* Mixed with other replies, an endless stream would sooner or later pass an 8-bit checksum. */
    const guint n_jams = unit->chain->units->len == 1 ? G_N_ELEMENTS(jams) : 0;
    const guint kind = g_rand_int(rand) % (G_N_ELEMENTS(verbs) + n_jams);

    if (kind < G_N_ELEMENTS(verbs)) {
        command(self, verbs[kind], unit->name, NULL);
    } else {
        command(self, "unplug", unit->name, NULL);
        command(self, "heal", unit->name, NULL);
        command(self, "fault", unit->name, jams[kind - G_N_ELEMENTS(verbs)]);
        command(self, "fault", unit->name, "deaf");
        command(self, "replug", unit->name, NULL);
    }
    self->outages++;
    g_timeout_add_once(g_rand_int_range(rand, 0, OUTAGE_MS_MAX), end_outage,
                       g_memdup2(&(Outage){self, unit}, sizeof(Outage)));
}

static void
beat(gpointer data, gint64 when)
{
    World *self = data;
    const gint64 now = g_get_monotonic_time();

    if (now - self->beat_at > STALL)
        self->stalled_at = now;
    self->beat_at = now;
    mln_sim_timeline_schedule(self->sim->timeline, now + BEAT, beat, self, NULL);
}

static void
print_requests(const MlnSimDisplay *unit, gint64 since)
{
    for (guint i = unit->log->len - MIN(unit->log->len, REQUESTS_SHOWN); i < unit->log->len; i++) {
        const MlnSimRequest *request = &g_array_index(unit->log, MlnSimRequest, i);
        g_autofree char *hex = mln_frame_to_hex(&request->frame);

        g_printerr("  %+9.1f ms  %s %-20s %-11s %-8s %s\n",
                   (double)(request->time - since) / G_TIME_SPAN_MILLISECOND,
                   request->is_get ? "get" : "set", request->command->name,
                   mln_fault_get_name(request->fault), request->done ? "done" : "not done", hex);
    }
}

/* A simulator that is kept from running makes its replies later than any limit. That excuses an
 * old value, and never one that the display did not hold. */
void
world_report(Verdict verdict, gint64 since, const MlnSimDisplay *unit, const char *what,
             gpointer data)
{
    World *self = data;
    const gint64 now = g_get_monotonic_time();

    if (verdict == VERDICT_OLD &&
        (self->stalled_at > since - STALL_AFTERMATH || now - self->beat_at > STALL)) {
        self->excused++;
        g_printerr("Excused: ");
    } else {
        self->verdicts[verdict]++;
    }
    if (verdict >= VERDICT_OLD) {
        g_printerr("%s (%s): %s\n", unit->name, unit->panel.profile->name, what);
        print_requests(unit, since > 0 ? since : now);
    }
}

/* IDs are odd, because the "other-id" fault forges a reply of the next one. A `count` of 0 gives a
 * wall, whose tiles all have the first profile. */
static void
describe_connection(GString *json, const char *keys, guint first, guint count)
{
    const GPtrArray *profiles = mln_catalog_get_all();

    g_string_append_printf(json, "{%s'timeout-ms': %d, 'displays': [", keys, WORLD_TIMEOUT_MS);
    for (guint i = 0; i < (count > 0 ? count : TILES); i++) {
        const MlnProfile *profile = profiles->pdata[(first + (count > 0 ? i : 0)) % profiles->len];

        g_string_append_printf(json, "%s{'name': 'D%zu', 'profile': '%s', 'id': %u, 'boot-ms': %d}",
                               i > 0 ? "," : "", json->len, profile->name, 2 * i + 1,
                               WORLD_TIMEOUT_MS);
    }
    g_string_append(json, "]},");
}

static JsonObject *
describe(guint32 seed, guint size, const char *folder)
{
    const guint n_profiles = mln_catalog_get_all()->len;
    GString *json = g_string_new(NULL);

    g_string_printf(json, "{'seed': %u, 'connections': [", seed);
    for (guint i = 0; i < size; i++) {
        g_autofree char *serial = g_strdup_printf("'link': '%s/tty%u', 'baud': 115200,", folder, i);

        describe_connection(json, serial, i, n_profiles);
        describe_connection(json, "", i, n_profiles);
        describe_connection(json, "", i, 0);
        for (guint k = 0; k < SINGLES * n_profiles; k++)
            describe_connection(json, k % SINGLES == 0 ? "'telnet': true, 'banner': 'Port 1'," : "",
                                k, 1);
    }
    g_string_append(g_string_truncate(json, json->len - 1), "]}");
    g_strdelimit(json->str, "'", '"');

    g_autoptr(GBytes) bytes = g_string_free_to_bytes(json);

    return mln_json_parse(bytes, NULL);
}

World *
world_new(guint32 seed, guint size)
{
    World *self = g_new0(World, 1);
    g_autofree char *folder = g_dir_make_tmp("mullion-soak-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "site.json", NULL);
    g_autoptr(JsonObject) description = describe(seed, size, folder);
    g_autoptr(GError) error = NULL;

    self->sim = mln_sim_new(description, &error);
    g_assert_no_error(error);

    g_autoptr(MlnSite) site = mln_site_from_json(mln_sim_get_site(self->sim), &error);

    g_assert_no_error(error);

    g_autoptr(GPtrArray) displays = mln_site_select_all(site);

    for (guint i = 0; i < displays->len; i++)
        mln_connection_set_broadcast(mln_display_get_connection(displays->pdata[i]), TRUE);
    self->store = mln_store_new(site, MLN_STORE_LIVE);

    g_autoptr(GAsyncResult) saved = NULL;

    mln_store_save_async(self->store, path, NULL, test_store_result, &saved);
    mln_store_finish(self->store, test_wait_result(&saved), &error);
    g_assert_no_error(error);

    mln_sim_timeline_lock(self->sim->timeline);
    beat(self, 0);
    mln_sim_timeline_unlock(self->sim->timeline);
    return self;
}

void
world_free(World *self)
{
    g_autofree char *folder = g_path_get_dirname(mln_store_get_path(self->store));
    g_autofree char *path = g_strdup(mln_store_get_path(self->store));

    /* The store lives on until its last save. */
    g_object_add_weak_pointer(G_OBJECT(self->store), (gpointer *)&self->store);
    g_object_unref(self->store);
    test_wait_until(self->store == NULL);
    g_assert_no_errno(g_unlink(path));
    mln_sim_free(self->sim);
    g_assert_no_errno(g_rmdir(folder));
    g_free(self);
}

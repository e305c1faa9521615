#include "jobs/timers/timer-ledger.h"

#include "base/atomic-file.h"
#include "base/json.h"

#include <string.h>

#define DAYS_KEPT 8
#define SITE_ID_LENGTH 24
#define LATEST_TIME ((gint64)200 * 1000 * 1000 * 1000) /* GDateTime ends with the year 9999 */
#define FOLDER_MODE 0700
#define FILE_MODE 0600

typedef struct {
    MlnTimer *timer; /* the first that it was for */
    MlnTimerRun *last;
    gint64 last_success;
    guint days[DAYS_KEPT]; /* the latest to be noted first */
} Record;

struct MlnTimerLedger {
    MlnSite *site;
    GPtrArray *records;
};

static void
free_record(gpointer data)
{
    g_autofree Record *record = data;

    mln_timer_unref(record->timer);
    g_clear_pointer(&record->last, mln_timer_run_unref);
}

MlnTimerLedger *
mln_timer_ledger_new(MlnSite *site)
{
    MlnTimerLedger *self = g_new(MlnTimerLedger, 1);

    *self = (MlnTimerLedger){g_object_ref(site), g_ptr_array_new_with_free_func(free_record)};
    return self;
}

void
mln_timer_ledger_free(MlnTimerLedger *self)
{
    g_ptr_array_unref(self->records);
    g_object_unref(self->site);
    g_free(self);
}

static Record *
find(MlnTimerLedger *self, const MlnTimer *timer)
{
    for (guint i = 0; i < self->records->len; i++) {
        Record *record = self->records->pdata[i];

        if (record->timer->preset == timer->preset && record->timer->minute == timer->minute)
            return record;
    }
    return NULL;
}

/* Makes room by dropping the records of timers that are gone. */
static void
prune(MlnTimerLedger *self)
{
    g_autoptr(GPtrArray) timers = mln_site_dup_timers(self->site);
    g_autoptr(GHashTable) wanted = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < timers->len; i++)
        g_hash_table_add(wanted, find(self, timers->pdata[i]));
    for (guint i = self->records->len; i-- > 0;) {
        if (!g_hash_table_contains(wanted, self->records->pdata[i]))
            g_ptr_array_remove_index(self->records, i);
    }
}

static Record *
ensure(MlnTimerLedger *self, const MlnTimer *timer)
{
    Record *record = find(self, timer);

    if (record == NULL) {
        if (self->records->len > 2 * MLN_SITE_TIMERS_MAX)
            prune(self);
        record = g_new0(Record, 1);
        record->timer = mln_timer_new(timer);
        g_ptr_array_add(self->records, record);
    }
    return record;
}

gboolean
mln_timer_ledger_knows(MlnTimerLedger *self, const MlnTimer *timer)
{
    return find(self, timer) != NULL;
}

MlnTimerRun *
mln_timer_ledger_get_last(MlnTimerLedger *self, const MlnTimer *timer)
{
    const Record *record = find(self, timer);

    if (record == NULL || record->last == NULL)
        return NULL;
    /* The preset may have been renamed. */
    if (!g_str_equal(record->last->preset, mln_preset_get_name(timer->preset))) {
        g_free(record->last->preset);
        record->last->preset = g_strdup(mln_preset_get_name(timer->preset));
    }
    return record->last;
}

gint64
mln_timer_ledger_get_last_success(MlnTimerLedger *self, const MlnTimer *timer)
{
    const Record *record = find(self, timer);

    return record != NULL ? record->last_success : 0;
}

static gboolean
has_day(const Record *record, guint day)
{
    for (guint i = 0; record != NULL && i < DAYS_KEPT; i++) {
        if (record->days[i] == day)
            return TRUE;
    }
    return FALSE;
}

gboolean
mln_timer_ledger_has_run(MlnTimerLedger *self, const MlnTimer *timer, guint day)
{
    return has_day(find(self, timer), day);
}

static void
add_day(Record *record, guint day)
{
    if (day == 0 || has_day(record, day))
        return;
    for (guint i = DAYS_KEPT - 1; i > 0; i--)
        record->days[i] = record->days[i - 1];
    record->days[0] = day;
}

static void
set_last(Record *record, MlnTimerRun *run)
{
    g_autoptr(MlnTimerRun) former = record->last;

    record->last = mln_timer_run_ref(run);
    if (run->outcome != MLN_TIMER_MISSED)
        add_day(record, run->day);
}

void
mln_timer_ledger_note(MlnTimerLedger *self, const MlnTimer *timer, MlnTimerRun *run, gint64 now)
{
    Record *record = ensure(self, timer);

    set_last(record, run);
    if (run->outcome == MLN_TIMER_DONE)
        record->last_success = now;
}

static JsonObject *
build_run(const MlnTimerRun *run)
{
    JsonObject *object = json_object_new();
    JsonArray *failures = json_array_new();

    for (guint i = 0; i < run->failures->len; i++) {
        const MlnTimerFailure *failure = run->failures->pdata[i];
        JsonObject *item = json_object_new();

        json_object_set_string_member(item, "display", failure->display);
        json_object_set_string_member(item, "kind", failure->kind);
        json_object_set_string_member(item, "message", failure->message);
        json_object_set_boolean_member(item, "waiting", failure->waiting);
        json_array_add_object_element(failures, item);
    }
    json_object_set_int_member(object, "day", run->day);
    json_object_set_int_member(object, "due", run->due);
    json_object_set_int_member(object, "outcome", run->outcome);
    json_object_set_int_member(object, "displays", run->n_displays);
    json_object_set_int_member(object, "reports", run->n_reports);
    json_object_set_int_member(object, "revision", run->revision);
    json_object_set_array_member(object, "failures", failures);
    if (run->problem != NULL)
        json_object_set_string_member(object, "problem", run->problem);
    return object;
}

static JsonObject *
build_record(const Record *record)
{
    JsonObject *object = json_object_new();
    JsonArray *days = json_array_new();

    for (guint i = DAYS_KEPT; i-- > 0;)
        json_array_add_int_element(days, record->days[i]);
    json_object_set_array_member(object, "days", days);
    json_object_set_int_member(object, "success", record->last_success);
    if (record->last != NULL)
        json_object_set_object_member(object, "last", build_run(record->last));
    return object;
}

static char *
dup_key(const MlnTimer *timer)
{
    g_autofree char *at = mln_timer_dup_time(timer);

    return g_strconcat(at, " ", mln_preset_get_name(timer->preset), NULL);
}

JsonObject *
mln_timer_ledger_to_json(MlnTimerLedger *self)
{
    g_autoptr(GPtrArray) timers = mln_site_dup_timers(self->site);
    JsonObject *root = json_object_new();
    JsonObject *records = json_object_new();

    for (guint i = 0; i < timers->len; i++) {
        g_autofree char *key = dup_key(timers->pdata[i]);

        json_object_set_object_member(records, key, build_record(ensure(self, timers->pdata[i])));
    }
    json_object_set_object_member(root, "timers", records);
    return root;
}

/* 0 for anything but a number up to `max`. `node` may be NULL. */
static gint64
get_number(JsonNode *node, gint64 max)
{
    const gint64 number = node != NULL && json_node_get_value_type(node) == G_TYPE_INT64
                              ? json_node_get_int(node)
                              : 0;

    return number >= 0 && number <= max ? number : 0;
}

static guint
get_count(JsonObject *object, const char *key)
{
    return get_number(json_object_get_member(object, key), G_MAXINT);
}

static gint64
get_time(JsonObject *object, const char *key)
{
    return get_number(json_object_get_member(object, key), LATEST_TIME);
}

static const char *
get_text(JsonObject *object, const char *key, const char *fallback)
{
    mln_json_read_string(object, key, &fallback, NULL);
    return fallback;
}

static MlnTimerRun *
read_run(const MlnTimer *timer, JsonObject *object)
{
    g_autofree char *at = mln_timer_dup_time(timer);
    MlnTimerRun *run = mln_timer_run_new(mln_preset_get_name(timer->preset), at,
                                         get_count(object, "day"), get_time(object, "due"));
    JsonArray *failures = NULL;

    run->outcome = MIN(get_count(object, "outcome"), MLN_TIMER_MISSED);
    run->n_displays = get_count(object, "displays");
    run->n_reports = get_count(object, "reports");
    run->revision = get_count(object, "revision");
    run->problem = g_strdup(get_text(object, "problem", NULL));
    mln_json_read_array(object, "failures", &failures, NULL);
    for (guint i = 0; failures != NULL && i < json_array_get_length(failures); i++) {
        JsonObject *item = mln_json_node_get_object(json_array_get_element(failures, i));

        if (item == NULL)
            continue;

        MlnTimerFailure failure = {(char *)get_text(item, "display", ""),
                                   (char *)get_text(item, "kind", ""),
                                   (char *)get_text(item, "message", ""), FALSE};

        mln_json_read_boolean(item, "waiting", &failure.waiting, NULL);
        mln_timer_run_add_failure(run, &failure);
    }
    return run;
}

/* A time that is yet to come was noted by a wrong clock, and counts as older than any other. */
static gboolean
is_later(gint64 time, gint64 than, gint64 now)
{
    return (time > now) == (than > now) ? time > than : time != 0 && than > now;
}

static gboolean
merge_record(Record *record, JsonObject *object, gint64 now)
{
    const MlnTimerRun *own = record->last;
    JsonArray *days = NULL;
    JsonObject *last = NULL;

    mln_json_read_array(object, "days", &days, NULL);
    for (guint i = 0; days != NULL && i < json_array_get_length(days); i++)
        add_day(record, get_number(json_array_get_element(days, i), G_MAXINT));
    if (record->last_success == 0 ||
        is_later(get_time(object, "success"), record->last_success, now))
        record->last_success = get_time(object, "success");
    if (!mln_json_read_object(object, "last", &last, NULL) || last == NULL)
        return FALSE;

    g_autoptr(MlnTimerRun) run = read_run(record->timer, last);
    const gboolean newer =
        own == NULL ||
        (own->day == run->day ? run->revision > own->revision : is_later(run->due, own->due, now));

    if (newer)
        set_last(record, run);
    return newer;
}

gboolean
mln_timer_ledger_merge(MlnTimerLedger *self, JsonObject *json, gint64 now)
{
    g_autoptr(GPtrArray) timers = mln_site_dup_timers(self->site);
    JsonObject *records = NULL;
    gboolean changed = FALSE;

    mln_json_read_object(json, "timers", &records, NULL);
    for (guint i = 0; records != NULL && i < timers->len; i++) {
        g_autofree char *key = dup_key(timers->pdata[i]);
        JsonObject *object = NULL;

        if (mln_json_read_object(records, key, &object, NULL) && object != NULL)
            changed |= merge_record(ensure(self, timers->pdata[i]), object, now);
    }
    return changed;
}

char *
mln_timer_dup_site_id(const char *site_path)
{
    g_autofree char *target = mln_file_dup_target(site_path);
    g_autofree char *whole = g_canonicalize_filename(target, NULL);
    char *id = g_compute_checksum_for_string(G_CHECKSUM_SHA256, whole, -1);

    id[SITE_ID_LENGTH] = '\0';
    return id;
}

static char *
dup_path(const char *site_path, gboolean service)
{
    const char *given = g_getenv("STATE_DIRECTORY");
    g_autofree char *id = mln_timer_dup_site_id(site_path);
    g_autofree char *name = g_strconcat(id, service ? "-watch.json" : "-window.json", NULL);
    /* systemd parts several folders with colons. */
    g_autofree char *folder = given != NULL && *given != '\0'
                                  ? g_strndup(given, strcspn(given, ":"))
                                  : g_build_filename(g_get_user_state_dir(), "mullion", NULL);

    return g_build_filename(folder, "timers", name, NULL);
}

MlnLedgerMark
mln_timer_ledger_load(MlnTimerLedger *self, const char *site_path, gboolean service, gint64 now)
{
    g_autofree char *path = dup_path(site_path, service);
    g_autoptr(GBytes) bytes = mln_file_read(path, MLN_LEDGER_SIZE_MAX, NULL);
    g_autoptr(JsonObject) root = bytes != NULL ? mln_json_parse(bytes, NULL) : NULL;

    if (root == NULL)
        return (MlnLedgerMark){0};
    mln_timer_ledger_merge(self, root, now);
    return (MlnLedgerMark){get_time(root, "checked"), get_time(root, "stopped")};
}

gboolean
mln_timer_ledger_save(MlnTimerLedger *self, const char *site_path, gboolean service,
                      MlnLedgerMark mark, GError **error)
{
    g_autofree char *path = dup_path(site_path, service);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(JsonObject) root = mln_timer_ledger_to_json(self);

    json_object_set_int_member(root, "checked", mark.checked);
    json_object_set_int_member(root, "stopped", mark.stopped);

    g_autofree char *text = mln_json_format(root, FALSE);

    g_mkdir_with_parents(folder, FOLDER_MODE);
    /* A window runs nothing on the strength of its file, and so does not wait for the disk. */
    return g_file_set_contents_full(
        path, text, -1, service ? G_FILE_SET_CONTENTS_CONSISTENT : G_FILE_SET_CONTENTS_NONE,
        FILE_MODE, error);
}

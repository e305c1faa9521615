/* When timers are due, by a clock that the test sets. The changes of summer time are tzdata's. */
#include "jobs/timers/timer-schedule.h"
#include "site/store/site-json.h"

#include <string.h>

typedef struct {
    MlnSite *site;
    GPtrArray *timers;
    GTimeZone *zone;
    MlnTimerCursor cursor;
} Rig;

static void
rig_clear(Rig *rig)
{
    g_ptr_array_unref(rig->timers);
    g_object_unref(rig->site);
    g_time_zone_unref(rig->zone);
    g_clear_pointer(&rig->cursor.zone, g_time_zone_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rig, rig_clear)

static void
set_zone(Rig *rig, const char *zone)
{
    g_clear_pointer(&rig->zone, g_time_zone_unref);
    rig->zone = g_time_zone_new_identifier(zone);
    g_assert_nonnull(rig->zone);
}

/* `keys` may have ' for ". */
static Rig
rig_new(const char *zone, const char *keys)
{
    char *json = g_strdup_printf("{'format': 1, 'connections': [], 'presets': [{'name': 'A'}, "
                                 "{'name': 'B'}, {'name': 'C'}], %s}",
                                 keys);
    g_autoptr(GBytes) bytes = g_bytes_new_take(g_strdelimit(json, "'", '"'), strlen(json));
    g_autoptr(GError) error = NULL;
    Rig rig = {.site = mln_site_parse(bytes, &error)};

    g_assert_no_error(error);
    rig.timers = mln_site_dup_timers(rig.site);
    set_zone(&rig, zone);
    return rig;
}

static gint64
utc(const char *text)
{
    g_autofree char *whole = g_strconcat(text, ":00Z", NULL);
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(whole, NULL);

    return g_date_time_to_unix(time);
}

/* Sets the clock, and adds what has come due as "A 03-29 01:00; ", in UTC. */
static void
advance(Rig *rig, gint64 now, GString *log)
{
    g_autoptr(GArray) dues = mln_timer_cursor_advance(
        &rig->cursor, rig->timers, mln_site_get_holidays(rig->site), rig->zone, now);

    for (guint i = 0; i < dues->len; i++) {
        const MlnTimerDue *due = &g_array_index(dues, MlnTimerDue, i);
        g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(due->time);
        g_autofree char *text = g_date_time_format(time, "%m-%d %R");

        g_string_append_printf(log, "%s %s; ", mln_preset_get_name(due->timer->preset), text);
    }
}

static void
assert_jump(Rig *rig, const char *to, const char *expected)
{
    g_autoptr(GString) log = g_string_new(NULL);

    advance(rig, utc(to), log);
    g_assert_cmpstr(log->str, ==, expected);
}

static void
assert_minutes(Rig *rig, const char *from, const char *to, const char *expected)
{
    g_autoptr(GString) log = g_string_new(NULL);

    for (gint64 now = utc(from), end = utc(to); now <= end; now += 60)
        advance(rig, now, log);
    g_assert_cmpstr(log->str, ==, expected);
}

static void
assert_next(Rig *rig, guint index, const char *after, const char *expected)
{
    g_assert_cmpint(mln_timer_find_next(rig->timers->pdata[index], mln_site_get_holidays(rig->site),
                                        rig->zone, utc(after)),
                    ==, expected != NULL ? utc(expected) : 0);
}

#define IN_THE_NIGHT                                                                               \
    "'timers': [{'preset': 'C', 'at': '03:00'}, {'preset': 'B', 'at': '02:30'}, "                  \
    "{'preset': 'A', 'at': '02:00'}]"

static void
test_missing_hour(void)
{
    g_auto(Rig) rig = rig_new("Europe/Berlin", IN_THE_NIGHT);

    assert_minutes(&rig, "2026-03-28T22:00", "2026-03-30T04:00",
                   "A 03-29 01:00; B 03-29 01:00; C 03-29 01:00; "
                   "A 03-30 00:00; B 03-30 00:30; C 03-30 01:00; ");
    assert_next(&rig, 1, "2026-03-28T12:00", "2026-03-29T01:00");
}

static void
test_doubled_hour(void)
{
    g_auto(Rig) rig = rig_new("Europe/Berlin", IN_THE_NIGHT);

    assert_minutes(&rig, "2026-10-24T22:00", "2026-10-25T06:00",
                   "A 10-25 00:00; B 10-25 00:30; C 10-25 02:00; ");
    assert_next(&rig, 1, "2026-10-25T00:45", "2026-10-26T01:30");
}

static void
test_odd_zones(void)
{
    g_auto(Rig) dublin = rig_new("Europe/Dublin", "'timers': [{'preset': 'A', 'at': '01:30'}]");
    g_auto(Rig) island =
        rig_new("Australia/Lord_Howe", "'timers': [{'preset': 'A', 'at': '02:15'}]");
    g_auto(Rig) chile =
        rig_new("America/Santiago", "'timers': [{'preset': 'A', 'at': '00:00', 'days': 'sun'}]");

    assert_minutes(&dublin, "2026-10-24T22:00", "2026-10-25T04:00", "A 10-25 00:30; ");
    /* Its clocks move by half an hour. */
    assert_minutes(&island, "2026-10-03T13:00", "2026-10-03T18:00", "A 10-03 15:30; ");
    /* That Sunday has no midnight. */
    assert_minutes(&chile, "2022-09-11T01:00", "2022-09-11T07:00", "A 09-11 04:00; ");
}

#define OPENING_HOURS                                                                              \
    "'timers': [{'preset': 'B', 'at': '19:30'}, {'preset': 'A', 'at': '08:00', 'days': "           \
    "'mon-fri'}]"

static void
test_start_has_no_past(void)
{
    g_auto(Rig) rig = rig_new("UTC", OPENING_HOURS);

    assert_minutes(&rig, "2026-06-01T19:30", "2026-06-02T08:00", "A 06-02 08:00; ");
}

static void
test_jump_forward(void)
{
    g_auto(Rig) rig = rig_new("UTC", OPENING_HOURS);

    assert_jump(&rig, "2026-06-01T07:00", "");
    assert_jump(&rig, "2026-06-07T12:00", "A 06-05 08:00; B 06-06 19:30; ");
    assert_jump(&rig, "2036-06-03T09:00", "B 06-02 19:30; A 06-03 08:00; ");
}

static void
test_jump_back(void)
{
    g_auto(Rig) rig = rig_new("UTC", OPENING_HOURS);

    assert_jump(&rig, "2036-06-03T09:00", "");
    assert_jump(&rig, "2026-06-01T07:59", "");
    assert_jump(&rig, "2026-06-01T08:00", "A 06-01 08:00; ");
}

static void
test_clock_never_set(void)
{
    g_auto(Rig) rig = rig_new("UTC", OPENING_HOURS);

    assert_minutes(&rig, "1970-01-01T07:50", "1970-01-01T08:10", "");
    assert_jump(&rig, "2026-06-01T08:01", "");
    /* A service that ended at 19:29 goes on from there once the clock is right. */
    rig.cursor.checked = utc("2026-06-01T19:29");
    assert_jump(&rig, "2000-01-01T00:00", "");
    assert_jump(&rig, "2026-06-01T19:32", "B 06-01 19:30; ");
}

static void
test_new_zone(void)
{
    g_auto(Rig) rig = rig_new("Europe/London", OPENING_HOURS);

    assert_jump(&rig, "2026-06-01T18:00", "");
    set_zone(&rig, "Europe/Berlin");
    assert_jump(&rig, "2026-06-01T18:01", "B 06-01 17:30; ");
    assert_next(&rig, 1, "2026-06-01T18:01", "2026-06-02T06:00");
    set_zone(&rig, "America/New_York");
    assert_jump(&rig, "2026-06-01T18:02", "");
}

static void
test_one_minute_in_file_order(void)
{
    g_auto(Rig) rig = rig_new("UTC", "'timers': [{'preset': 'C', 'at': '7 pm'}, {'preset': 'A', "
                                     "'at': '19:00'}, {'preset': 'B', 'at': '19h'}]");

    assert_minutes(&rig, "2026-06-01T18:58", "2026-06-01T19:02",
                   "C 06-01 19:00; A 06-01 19:00; B 06-01 19:00; ");
}

static void
test_days_are_local(void)
{
    g_auto(Rig) rig =
        rig_new("Pacific/Auckland", "'timers': [{'preset': 'A', 'at': '08:00', 'days': 'mon'}]");

    assert_next(&rig, 0, "2026-06-02T00:00", "2026-06-07T20:00");
}

static void
test_holidays(void)
{
    g_auto(Rig) rig = rig_new("UTC", "'timers': [{'preset': 'A', 'at': '08:00'}, {'preset': 'B', "
                                     "'at': '19:30', 'on-holidays': true}], 'holidays': "
                                     "['2026-06-02', '2026-06-04..2026-06-05', '12-24..01-02']");
    g_auto(Rig) closed =
        rig_new("UTC", "'timers': [{'preset': 'A', 'at': '08:00'}], 'holidays': ['01-01..12-31']");

    assert_minutes(&rig, "2026-06-02T00:00", "2026-06-03T09:00", "B 06-02 19:30; A 06-03 08:00; ");
    assert_next(&rig, 0, "2026-06-03T09:00", "2026-06-06T08:00");
    assert_next(&rig, 0, "2027-06-01T09:00", "2027-06-02T08:00");
    assert_next(&rig, 0, "2030-12-23T09:00", "2031-01-03T08:00");
    assert_next(&rig, 1, "2030-12-24T09:00", "2030-12-24T19:30");
    assert_next(&closed, 0, "2026-06-01T00:00", NULL);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/timer-schedule/missing-hour", test_missing_hour);
    g_test_add_func("/timer-schedule/doubled-hour", test_doubled_hour);
    g_test_add_func("/timer-schedule/odd-zones", test_odd_zones);
    g_test_add_func("/timer-schedule/start-has-no-past", test_start_has_no_past);
    g_test_add_func("/timer-schedule/jump-forward", test_jump_forward);
    g_test_add_func("/timer-schedule/jump-back", test_jump_back);
    g_test_add_func("/timer-schedule/clock-never-set", test_clock_never_set);
    g_test_add_func("/timer-schedule/new-zone", test_new_zone);
    g_test_add_func("/timer-schedule/one-minute-in-file-order", test_one_minute_in_file_order);
    g_test_add_func("/timer-schedule/days-are-local", test_days_are_local);
    g_test_add_func("/timer-schedule/holidays", test_holidays);
    return g_test_run();
}

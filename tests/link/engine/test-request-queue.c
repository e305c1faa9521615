/* Who goes first, and how long the worker waits. Times are only ever checked from below. */
#include "rig.h"

/* The names of the displays asked so far, by their numbers: "1 2 1". */
static char *
dup_order(Rig *rig)
{
    g_autoptr(JsonObject) log = test_sim_ask(rig->sim, "log");
    JsonArray *requests = json_object_get_array_member(log, "requests");
    GString *order = g_string_new(NULL);

    for (guint i = 0; i < json_array_get_length(requests); i++) {
        const char *name =
            json_object_get_string_member(json_array_get_object_element(requests, i), "display");

        g_string_append(order, name + strlen(i > 0 ? "Display" : "Display "));
    }
    return g_string_free(order, FALSE);
}

static gint64
get_last_gap(Rig *rig)
{
    g_autoptr(JsonObject) log = test_sim_ask(rig->sim, "log");
    JsonArray *requests = json_object_get_array_member(log, "requests");
    guint last = json_array_get_length(requests) - 1;

    return json_object_get_int_member(json_array_get_object_element(requests, last), "time-us") -
           json_object_get_int_member(json_array_get_object_element(requests, last - 1), "time-us");
}

static void
test_three_tries(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 1, 0);
    gint64 start = g_get_monotonic_time();

    /* Nine bytes take 75 ms at 1200 baud, and the 500 ms count from their end. */
    mln_worker_set_options(rig->worker, &(MlnLinkOptions){.baud = 1200});
    test_sim_run(rig->sim, "kill");
    assert_failed(rig_read(rig, "power"), MLN_ERROR_NO_REPLY, "monitor ID 1");
    g_assert_cmpint(g_get_monotonic_time() - start, >=, 575 * G_TIME_SPAN_MILLISECOND * 3);
    assert_log(rig, "all", "get power; get power; get power");
}

static void
test_gap(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);

    mln_worker_set_options(rig->worker, &(MlnLinkOptions){.timeout_ms = PATIENT_MS, .gap_ms = 80});
    assert_writes(rig, "all", "brightness", "41");
    g_assert_cmpint(get_last_gap(rig), >=, 80 * G_TIME_SPAN_MILLISECOND);
}

static void
test_pause_between_framings(void)
{
    g_autoptr(Rig) rig =
        rig_new_for(test_sim_new("{'connections': [{'displays': [{'profile': 'agneovo-smq'},"
                                 " {'profile': 'philips-sicp1'}]}]}"),
                    "agneovo-smq", PATIENT_MS);

    assert_reads(rig, "power", "on");
    rig_aim(rig, "philips-sicp1", 2);
    assert_reads(rig, "power", "on");
    g_assert_cmpint(get_last_gap(rig), >=, 50 * G_TIME_SPAN_MILLISECOND);
}

static void
test_gap_widens(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, 4 * BRIEF_MS);

    test_sim_fault(rig->sim, "all", "deaf skip=1 count=1");
    rig_hold(rig);
    rig_start_read(rig, "power");
    rig_start_read(rig, "volume");
    rig_release(rig);
    assert_writes(rig, "all", "brightness", "41");
    g_assert_cmpint(get_last_gap(rig), >=, 50 * G_TIME_SPAN_MILLISECOND);
}

static void
test_one_in_flight(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 2, PATIENT_MS);

    test_sim_run(rig->sim, "delay all 60");
    rig_start_read(rig, "power");
    rig->target.id = 2;
    assert_reads(rig, "power", "on");
    g_assert_cmpint(get_last_gap(rig), >=, 60 * G_TIME_SPAN_MILLISECOND);
}

static void
test_the_person_comes_first(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 2, PATIENT_MS);
    Call *poll;

    rig_hold(rig);
    rig->priority = MLN_PRIORITY_POLL;
    poll = rig_start_read(rig, "power");
    rig->priority = MLN_PRIORITY_JOB;
    rig_start_read(rig, "hours");
    rig->priority = MLN_PRIORITY_USER;
    rig_start_write(rig, "volume=5");
    rig->target.id = 2;
    rig_start_write(rig, "volume=6");
    rig_release(rig);
    call_wait(poll);
    assert_log(rig, "all",
               "set volume=5; get volume; set volume=6; get volume; get hours; get power");
}

static void
test_a_click_passes_dead_displays(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 4, 4 * BRIEF_MS);
    g_autofree char *order = NULL;

    test_sim_run(rig->sim, "kill");
    test_sim_run(rig->sim, "revive 'Display 4'");
    rig->target.id = 4;
    assert_reads(rig, "power", "on");
    rig->cancellable = g_cancellable_new();
    rig->priority = MLN_PRIORITY_POLL;
    rig_hold(rig);
    for (rig->target.id = 1; rig->target.id < 4; rig->target.id++)
        rig_start_read(rig, "power");
    rig->priority = MLN_PRIORITY_USER;
    rig_start_write(rig, "volume=5");
    rig_release(rig);
    test_sim_wait_for_count(rig->sim, "Display 4", "requests", 3);
    g_cancellable_cancel(rig->cancellable);
    order = dup_order(rig);
    g_assert_true(g_regex_match_simple("^(4 )+(1 )?4 4", order, 0, 0));
}

static void
test_a_pause_is_not_given_to_a_dead_display(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 2, 4 * BRIEF_MS);
    g_autofree char *order = NULL;
    Call *click;

    test_sim_run(rig->sim, "kill 'Display 1'");
    test_sim_fault(rig->sim, "Display 2", "stale ms=500");
    rig->priority = MLN_PRIORITY_POLL;
    rig_start_read(rig, "power");
    rig->target.id = 2;
    rig->priority = MLN_PRIORITY_USER;
    test_sim_wait_for_count(rig->sim, "Display 1", "requests", 1);
    click = rig_start_write(rig, "source=dvi");
    assert_held(call_wait(click), "source", "dvi");
    order = dup_order(rig);
    g_assert_true(g_regex_match_simple("^(1 )+(2 ?)+(1 ?)*$", order, 0, 0));
}

static void
test_a_dead_display_gets_no_retries(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 1, BRIEF_MS);
    Call *waiting;

    test_sim_run(rig->sim, "kill");
    rig->priority = MLN_PRIORITY_POLL;
    rig_hold(rig);
    rig_start_read(rig, "power");
    waiting = rig_start_read(rig, "volume");
    rig_release(rig);
    assert_failed(call_wait(waiting), MLN_ERROR_NO_REPLY, "monitor ID 1");
    test_sim_wait_for_count(rig->sim, "all", "requests", 3);
    test_sim_run(rig->sim, "forget");

    assert_failed(rig_read(rig, "power"), MLN_ERROR_NO_REPLY, "monitor ID 1");
    test_sim_wait_for_count(rig->sim, "all", "requests", 1);
    assert_log(rig, "all", "get power");

    test_sim_run(rig->sim, "revive");
    rig->priority = MLN_PRIORITY_USER;
    assert_reads(rig, "volume", "20");
}

static void
test_other_ids_need_not_wait(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 2, 4 * BRIEF_MS);
    g_autofree char *order = NULL;
    Call *silent;

    test_sim_fault(rig->sim, "Display 1", "lost count=1");
    rig_hold(rig);
    silent = rig_start_read(rig, "power");
    rig->target.id = 2;
    rig_start_write(rig, "volume=5");
    rig_release(rig);
    assert_held(call_wait(silent), "power", "on");
    order = dup_order(rig);
    g_assert_cmpstr(order, ==, "1 2 2 1");
}

static void
test_mixed_chain(gconstpointer connection)
{
    static const char *const profiles[] = {"agneovo-smq", "philips-sicp1", "philips-sicp2",
                                           "agneovo-ifp"};
    g_autoptr(Rig) rig = rig_new_for(
        test_sim_new("{'connections': [{%s, 'displays': [{'profile': '%s'}, {'profile': '%s'}, "
                     "{'profile': '%s'}, {'profile': '%s'}]}]}",
                     (const char *)connection, profiles[0], profiles[1], profiles[2], profiles[3]),
        profiles[0], PATIENT_MS);

    for (guint i = 0; i < G_N_ELEMENTS(profiles); i++) {
        g_autofree char *name = g_strdup_printf("Display %u", i + 1);

        rig_aim(rig, profiles[i], i + 1);
        assert_reads(rig, "brightness", "70");
        assert_writes(rig, name, "brightness", name + strlen("Display "));
    }
}

static void
test_cancel(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    Call *read, *write;

    rig->cancellable = g_cancellable_new();
    rig_hold(rig);
    read = rig_start_read(rig, "volume");
    write = rig_start_write(rig, "volume=5");
    g_cancellable_cancel(rig->cancellable);
    g_clear_object(&rig->cancellable);
    rig_release(rig);
    g_assert_error(call_wait(read)->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_error(call_wait(write)->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    assert_reads(rig, "power", "on");
    assert_log(rig, "all", "get power; get power");
}

static void
test_a_sent_write_is_seen_through(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    Call *write;

    test_sim_run(rig->sim, "delay all 100");
    rig->cancellable = g_cancellable_new();
    write = rig_start_write(rig, "volume=5");
    test_sim_wait_for(rig->sim, "all", "volume", "5");
    g_cancellable_cancel(rig->cancellable);
    assert_proof(call_wait(write), MLN_CONFIRMATION_CONFIRMED);
}

static void
test_probe(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp1", 1, PATIENT_MS);
    static const char *const replies[] = {"05 01 19 02 1F", "05 01 00 15 11"};
    static const guint8 opcodes[] = {0x19, 0xA1};

    for (gsize i = 0; i < G_N_ELEMENTS(opcodes); i++) {
        const MlnFrame request = {.framing = MLN_FRAMING_SICP, .id = 1, .opcode = opcodes[i]};
        Call *call = rig_add_call(rig);
        g_autofree char *hex = NULL;

        mln_worker_probe_async(rig->worker, &request, 1, NULL, call_on_finished, call);
        g_assert_no_error(call_wait(call)->error);
        hex = mln_frame_to_hex(&g_array_index(call->result->frames, MlnFrame, 0));
        g_assert_cmpstr(hex, ==, replies[i]);
    }
}

static void
test_raw_sends_lose_no_byte(void)
{
    static const char replies[] = "\x05\x01\x19\x02\x1F\x05\x02\x19\x02\x1C";
    static const char *const requests[] = {"\x04\x01\x19\x1C", "\x04\x02\x19\x1F"};
    g_autoptr(Rig) rig = rig_new(SERIAL, "philips-sicp1", 2, PATIENT_MS);
    g_autoptr(GByteArray) all = g_byte_array_new();

    test_sim_fault(rig->sim, "all", "split");
    rig_hold(rig);
    for (guint i = 0; i < G_N_ELEMENTS(requests); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(requests[i], strlen(requests[i]));

        mln_worker_send_raw_async(rig->worker, bytes, i == 0 ? 4 : 8 * BRIEF_MS, NULL, NULL,
                                  call_on_finished, rig_add_call(rig));
    }
    rig_release(rig);
    for (guint i = 0; i < rig->calls->len; i++) {
        const GByteArray *bytes = call_wait(rig->calls->pdata[i])->bytes;

        g_byte_array_append(all, bytes->data, bytes->len);
    }
    g_assert_cmpmem(all->data, all->len, replies, strlen(replies));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/schedule/three-tries", test_three_tries);
    g_test_add_func("/schedule/gap", test_gap);
    g_test_add_func("/schedule/pause-between-framings", test_pause_between_framings);
    g_test_add_func("/schedule/gap-widens", test_gap_widens);
    g_test_add_func("/schedule/one-in-flight", test_one_in_flight);
    g_test_add_func("/schedule/the-person-comes-first", test_the_person_comes_first);
    g_test_add_func("/schedule/a-click-passes-dead-displays", test_a_click_passes_dead_displays);
    g_test_add_func("/schedule/a-pause-is-not-given-to-a-dead-display",
                    test_a_pause_is_not_given_to_a_dead_display);
    g_test_add_func("/schedule/a-dead-display-gets-no-retries",
                    test_a_dead_display_gets_no_retries);
    g_test_add_func("/schedule/other-ids-need-not-wait", test_other_ids_need_not_wait);
    g_test_add_data_func("/schedule/mixed-chain/tcp", TCP, test_mixed_chain);
    g_test_add_data_func("/schedule/mixed-chain/serial", SERIAL ", 'pace': true", test_mixed_chain);
    g_test_add_func("/schedule/cancel", test_cancel);
    g_test_add_func("/schedule/a-sent-write-is-seen-through", test_a_sent_write_is_seen_through);
    g_test_add_func("/schedule/probe", test_probe);
    g_test_add_func("/schedule/raw-sends-lose-no-byte", test_raw_sends_lose_no_byte);
    return g_test_run();
}

/* Writes: read back, built on a fresh block, merged while they wait, and never repeated where
 * that would do harm. */
#include "rig.h"

#define PICTURE_TAIL "sharpness=50 hue=50 black-level=50 gamma=native"

static void
test_is_read_back(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);

    assert_writes(rig, "all", "brightness", "41");
    assert_log(rig, "all", "set brightness=41; get brightness");
}

static void
test_ignored(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    const MlnRequestResult *result;

    test_sim_fault(rig->sim, "all", "ignored");
    result = rig_write(rig, "brightness=41");
    assert_failed(result, MLN_ERROR_UNCONFIRMED, "brightness=70");
    g_assert_cmpstr(mln_values_get(result->held, "brightness"), ==, "70");
}

static void
test_every_ack_lost(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, BRIEF_MS);

    test_sim_fault(rig->sim, "all", "lost-ack");
    assert_writes(rig, "all", "brightness", "41");
}

static void
test_read_back_lost(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, BRIEF_MS);
    const MlnRequestResult *result;

    test_sim_fault(rig->sim, "all", "lost on=get");
    result = rig_write(rig, "brightness=41");
    assert_failed(result, MLN_ERROR_UNCONFIRMED, "read back");
    g_assert_null(result->held);
    g_assert_true(result->written);
}

static void
test_slow_to_settle(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);

    test_sim_fault(rig->sim, "all", "stale ms=300");
    assert_writes(rig, "all", "source", "dvi");
    g_assert_cmpint(test_sim_count(rig->sim, "all", "sets"), ==, 1);
}

static void
test_write_only(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp1", 1, PATIENT_MS);

    assert_proof(rig_write(rig, "volume-min=10 volume-max=77 volume-switch-on=50"),
                 MLN_CONFIRMATION_ACKNOWLEDGED);
    g_assert_cmpstr(test_sim_get(rig->sim, "all", "volume-max"), ==, "77");
}

static void
test_refusal_names_the_need(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp2", 1, PATIENT_MS);

    test_sim_set(rig->sim, "all", "color-temperature", "native");
    assert_failed(rig_write(rig, "red-gain=9"), MLN_ERROR_REFUSED, "color-temperature");
}

static void
test_once_only(gconstpointer fault)
{
    g_autoptr(Rig) rig = rig_new(TCP, "a6-signage", 1, BRIEF_MS);

    assert_reads(rig, "volume", "20");
    assert_reads(rig, "power", "on");
    test_sim_fault(rig->sim, "all", fault);
    assert_failed(rig_write(rig, "remote-key=volume-up"), MLN_ERROR_UNCONFIRMED, "remote-key");
    assert_reads(rig, "volume", strstr(fault, "deaf") ? "20" : "21");
    g_assert_cmpint(test_sim_count(rig->sim, "all", "sets"), ==, 1);
}

static void
test_keys_are_not_merged(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "a6-signage", 1, PATIENT_MS);

    rig_hold(rig);
    for (int i = 0; i < 3; i++)
        rig_start_write(rig, "remote-key=volume-up");
    rig_release(rig);
    assert_reads(rig, "volume", "23");
}

static void
test_reset_is_sent_once(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "philips-sicp1", 1, BRIEF_MS);

    test_sim_fault(rig->sim, "all", "lost-ack");
    assert_failed(rig_write(rig, "factory-reset"), MLN_ERROR_UNCONFIRMED, "factory-reset");
    assert_reads(rig, "power", "on");
    g_assert_cmpint(test_sim_count_done(rig->sim, "all", "factory-reset"), ==, 1);
}

static void
test_power_ack_lost(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp1", 1, BRIEF_MS);

    test_sim_fault(rig->sim, "all", "lost-ack");
    assert_writes(rig, "all", "power", "off");
    g_assert_cmpint(test_sim_count(rig->sim, "all", "sets"), ==, 1);
}

static void
test_power_unheard(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp1", 1, BRIEF_MS);
    g_autofree char *log = NULL;

    test_sim_fault(rig->sim, "all", "deaf on=set count=1");
    assert_writes(rig, "all", "power", "off");
    log = test_sim_dup_log(rig->sim, "all");
    g_assert_true(g_regex_match_simple("set power=off; (get power; )+set power=off", log, 0, 0));
}

static void
test_power_off_in_standby(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp1", 1, PATIENT_MS);

    test_sim_set(rig->sim, "all", "power", "off");
    assert_writes(rig, "all", "power", "off");
    assert_log(rig, "all", "get power; get power");
}

static void
test_power_off_ends_the_network(void)
{
    g_autoptr(Rig) rig =
        rig_new_for(test_sim_new("{'connections': [{'displays': [{'profile': 'agneovo-smq', "
                                 "'network-sleeps': true}]}]}"),
                    "agneovo-smq", PATIENT_MS);

    assert_proof(rig_write(rig, "power=off"), MLN_CONFIRMATION_ACKNOWLEDGED);
    g_assert_cmpstr(test_sim_get(rig->sim, "all", "power"), ==, "off");
}

static void
test_neighbour_survives(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "philips-sicp1", 1, PATIENT_MS);

    assert_writes(rig, "all", "brightness", "40");
    test_sim_set(rig->sim, "all", "contrast", "13");
    assert_writes(rig, "all", "brightness", "41");
    g_assert_cmpstr(test_sim_get(rig->sim, "all", "contrast"), ==, "13");
}

static void
test_neighbour_survives_a_retry(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp1", 1, 4 * BRIEF_MS);
    Call *call;

    test_sim_fault(rig->sim, "all", "deaf on=set count=1");
    call = rig_start_write(rig, "brightness=41");
    test_sim_wait_for_count(rig->sim, "all", "sets", 1);
    test_sim_set(rig->sim, "all", "contrast", "13");
    assert_held(call_wait(call), "brightness", "41");
    g_assert_cmpstr(test_sim_get(rig->sim, "all", "contrast"), ==, "13");
}

static void
test_one_write_for_a_block(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp1", 1, PATIENT_MS);
    Call *brightness, *contrast;

    rig_hold(rig);
    brightness = rig_start_write(rig, "brightness=41");
    contrast = rig_start_write(rig, "contrast=42");
    rig_release(rig);
    assert_proof(call_wait(brightness), MLN_CONFIRMATION_CONFIRMED);
    assert_proof(call_wait(contrast), MLN_CONFIRMATION_CONFIRMED);
    assert_log(rig, "all",
               "get power; get picture; set brightness=41 saturation=50 contrast=42 " PICTURE_TAIL
               "; get picture");
}

static void
test_first_write(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "iiyama-prolite", 1, PATIENT_MS);
    g_autofree char *log = NULL;

    test_sim_set(rig->sim, "all", "schedule-2-enabled", "on");
    assert_writes(rig, "all", "schedule-2-on", "07:30");
    g_assert_cmpstr(test_sim_get(rig->sim, "all", "schedule-2-enabled"), ==, "on");
    log = test_sim_dup_log(rig->sim, "all");
    g_assert_true(g_regex_match_simple("2-enabled=off.*2-enabled=on", log, 0, 0));
}

static void
test_drag(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    Call *calls[50];

    /* With the link open, the first value is on the wire before the second comes. */
    assert_reads(rig, "power", "on");
    assert_reads(rig, "power", "on");
    test_sim_run(rig->sim, "forget");
    rig_hold(rig);
    for (guint i = 0; i < G_N_ELEMENTS(calls); i++) {
        g_autofree char *assignment = g_strdup_printf("brightness=%u", i);

        calls[i] = rig_start_write(rig, assignment);
    }
    rig_release(rig);
    for (guint i = 0; i < G_N_ELEMENTS(calls); i++)
        assert_proof(call_wait(calls[i]),
                     i < 49 ? MLN_CONFIRMATION_REPLACED : MLN_CONFIRMATION_CONFIRMED);

    g_autofree char *log = test_sim_dup_log(rig->sim, "all");

    g_assert_true(g_regex_match_simple("^(set brightness=0; )?set brightness=49; get brightness$",
                                       log, 0, 0));
}

static void
test_dry_run(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    const MlnRequestResult *result;
    g_autofree char *hex = NULL;

    rig->flags = MLN_WRITE_DRY_RUN;
    result = rig_write(rig, "brightness=50");
    assert_proof(result, MLN_CONFIRMATION_PLANNED);
    hex = mln_frame_to_hex(&g_array_index(result->frames, MlnFrame, 0));
    g_assert_cmpstr(hex, ==, "A6 01 00 00 00 04 01 C0 32 50");
    g_assert_cmpint(test_sim_count(rig->sim, "all", "opened"), ==, 0);

    assert_proof(rig_write(rig, "red-gain=9"), MLN_CONFIRMATION_PLANNED);
    g_assert_cmpint(test_sim_count(rig->sim, "all", "gets"), ==, 2);
    g_assert_cmpint(test_sim_count(rig->sim, "all", "sets"), ==, 0);
}

static void
test_broadcast(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 2, BRIEF_MS);

    rig->target.id = MLN_ID_BROADCAST;
    assert_proof(rig_write(rig, "brightness=41"), MLN_CONFIRMATION_SENT);
    assert_failed(rig_read(rig, "brightness"), MLN_ERROR_INVALID, "monitor ID 0");
    assert_failed(rig_write(rig, "red-gain=9"), MLN_ERROR_INVALID, "green-gain");
    test_sim_wait_for(rig->sim, "Display 1", "brightness", "41");
    assert_log(rig, "Display 2", "set brightness=41");
}

static void
test_group(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp2", 2, BRIEF_MS);

    test_sim_set(rig->sim, "Display 2", "group-id", "5");
    rig->target.id = MLN_ID_BROADCAST;
    rig->target.group = 5;
    assert_proof(rig_write(rig, "power=off"), MLN_CONFIRMATION_SENT);
    test_sim_wait_for(rig->sim, "Display 2", "power", "off");
    g_assert_cmpstr(test_sim_get(rig->sim, "Display 1", "power"), ==, "on");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/writes/is-read-back", test_is_read_back);
    g_test_add_func("/writes/ignored", test_ignored);
    g_test_add_func("/writes/every-ack-lost", test_every_ack_lost);
    g_test_add_func("/writes/read-back-lost", test_read_back_lost);
    g_test_add_func("/writes/slow-to-settle", test_slow_to_settle);
    g_test_add_func("/writes/write-only", test_write_only);
    g_test_add_func("/writes/refusal-names-the-need", test_refusal_names_the_need);
    g_test_add_data_func("/writes/once/ack-lost", "lost-ack", test_once_only);
    g_test_add_data_func("/writes/once/ack-damaged", "damaged on=set", test_once_only);
    g_test_add_data_func("/writes/once/unheard", "deaf on=set", test_once_only);
    g_test_add_data_func("/writes/once/link-dropped", "drop on=set", test_once_only);
    g_test_add_func("/writes/once/keys-are-not-merged", test_keys_are_not_merged);
    g_test_add_func("/writes/once/reset", test_reset_is_sent_once);
    g_test_add_func("/writes/power/ack-lost", test_power_ack_lost);
    g_test_add_func("/writes/power/unheard", test_power_unheard);
    g_test_add_func("/writes/power/off-in-standby", test_power_off_in_standby);
    g_test_add_func("/writes/power/off-ends-the-network", test_power_off_ends_the_network);
    g_test_add_func("/writes/block/neighbour-survives", test_neighbour_survives);
    g_test_add_func("/writes/block/neighbour-survives-a-retry", test_neighbour_survives_a_retry);
    g_test_add_func("/writes/block/one-write", test_one_write_for_a_block);
    g_test_add_func("/writes/block/first-write", test_first_write);
    g_test_add_func("/writes/drag", test_drag);
    g_test_add_func("/writes/dry-run", test_dry_run);
    g_test_add_func("/writes/broadcast", test_broadcast);
    g_test_add_func("/writes/group", test_group);
    return g_test_run();
}

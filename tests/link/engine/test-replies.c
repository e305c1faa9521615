/* Displays that misbehave: the worker gives the right value or an honest error. */
#include "rig.h"

typedef struct {
    const char *profile;
    const char *connection;
} Family;

typedef struct {
    const char *name;
    const char *fault;
} Mishap;

typedef struct {
    const Family *family;
    const Mishap *mishap;
} Case;

static const Family families[] = {
    {"planar-simplicity", TCP},
    {"philips-sicp1", SERIAL},
    {"philips-sicp2", TCP},
};

/* Even on every reply, these cost no retry. */
static const Mishap harmless[] = {
    {"byte-by-byte", "split"},
    {"doubled", "doubled"},
    {"doubled-later", "doubled ms=20"},
    {"sound-junk", "sound-junk"},
    {"echo", "echo"},
    {"echo-apart", "echo ms=20"},
    {"other-id", "other-id"},
    {"ack-first", "ack-first"},
    {"ack-first-apart", "ack-first ms=20"},
};

/* These may cost a timeout. */
static const Mishap passing[] = {
    {"junk", "junk"},    {"joined", "joined"},   {"late", "late ms=350"},    {"lost", "lost"},
    {"unheard", "deaf"}, {"damaged", "damaged"}, {"truncated", "truncated"},
};

static void
test_harmless(gconstpointer data)
{
    const Case *self = data;
    g_autoptr(Rig) rig = rig_new(self->family->connection, self->family->profile, 1, PATIENT_MS);

    test_sim_fault(rig->sim, "all", self->mishap->fault);
    assert_reads(rig, "source", "hdmi1");
    assert_reads(rig, "hours", "1200");
    assert_writes(rig, "all", "brightness", "41");
    g_assert_cmpstr(test_sim_get(rig->sim, "all", "contrast"), ==, "50");
    /* Each socket starts with a read of the power state. */
    g_assert_cmpint(test_sim_count(rig->sim, "all", "requests"), ==,
                    5 + g_str_equal(self->family->connection, TCP));
}

static void
test_passing(gconstpointer data)
{
    const Case *self = data;
    g_autoptr(Rig) rig = rig_new(self->family->connection, self->family->profile, 1, BRIEF_MS);
    g_autofree char *on_get = g_strconcat(self->mishap->fault, " count=1 on=get", NULL);
    g_autofree char *on_set = g_strconcat(self->mishap->fault, " count=1 on=set", NULL);

    assert_reads(rig, "power", "on");
    test_sim_fault(rig->sim, "all", on_get);
    test_sim_fault(rig->sim, "all", on_set);
    assert_reads(rig, "hours", "1200");
    assert_writes(rig, "all", "brightness", "41");
    g_assert_cmpint(test_sim_count(rig->sim, "all", "faults"), ==, 2);
}

static void
test_short_report(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp1", 1, PATIENT_MS);
    const MlnRequestResult *result;

    assert_reads(rig, "power", "on");
    test_sim_fault(rig->sim, "all", "short");
    assert_reads(rig, "hours", NULL);
    result = rig_read(rig, "red-gain");
    assert_held(result, "red-gain", "128");
    assert_held(result, "blue-offset", NULL);
}

static void
test_short_report_confirms_nothing(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);

    test_sim_fault(rig->sim, "all", "short");
    assert_failed(rig_write(rig, "brightness=41"), MLN_ERROR_UNCONFIRMED, "brightness");
}

static void
test_short_block_is_not_guessed(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "a6-signage", 1, PATIENT_MS);

    test_sim_fault(rig->sim, "all", "short");
    g_assert_nonnull(rig_write(rig, "red-gain=9")->error);
    g_assert_cmpint(test_sim_count(rig->sim, "all", "sets"), ==, 0);
}

static void
test_surplus_bytes_go_back(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "a6-signage", 1, PATIENT_MS);
    g_autoptr(JsonObject) log = NULL;
    JsonObject *set;

    test_sim_fault(rig->sim, "all", "long");
    assert_writes(rig, "all", "red-gain", "9");
    log = test_sim_ask(rig->sim, "log");
    set = json_array_get_object_element(json_object_get_array_member(log, "requests"), 2);
    g_assert_cmpstr(json_object_get_string_member(set, "hex"), ==,
                    "A6 01 00 00 00 07 01 36 09 80 80 5A C4");
}

static void
test_unknown_source(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);

    test_sim_set(rig->sim, "all", "source", "85");
    assert_reads(rig, "source", "85");
    assert_writes(rig, "all", "source", "dvi");
}

static void
test_ack_with_opcode(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-ifp", 1, PATIENT_MS);

    assert_proof(rig_write(rig, "remote-key=menu"), MLN_CONFIRMATION_ACKNOWLEDGED);
    test_sim_fault(rig->sim, "all", "refuse");
    assert_failed(rig_write(rig, "remote-key=menu"), MLN_ERROR_REFUSED, "03");
}

static void
test_always_damaged(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp1", 1, BRIEF_MS);
    const MlnRequestResult *result;

    test_sim_fault(rig->sim, "all", "damaged");
    result = rig_read(rig, "volume");
    assert_failed(result, MLN_ERROR_GARBLED, "garbled");
    g_assert_null(result->held);
}

static void
test_shared_id(void)
{
    g_autoptr(Rig) rig = rig_new_for(test_sim_new("{'connections': [{'serial': true, 'displays': ["
                                                  "{'profile': 'agneovo-smq', 'id': 1},"
                                                  "{'profile': 'agneovo-smq', 'id': 1}]}]}"),
                                     "agneovo-smq", BRIEF_MS);

    assert_failed(rig_read(rig, "power"), MLN_ERROR_GARBLED, "share");
}

/* Model and firmware share an opcode, and their reports do not say which they are. */
static void
test_text_is_not_miscredited(gconstpointer fault)
{
    g_autoptr(Rig) rig = rig_new(TCP, "planar-simplicity", 1, BRIEF_MS);
    Call *model, *firmware;

    assert_reads(rig, "power", "on");
    test_sim_set(rig->sim, "all", "model", "M");
    test_sim_fault(rig->sim, "all", fault);
    model = rig_start_read(rig, "model");
    firmware = rig_start_read(rig, "firmware");
    if (!call_wait(model)->error)
        assert_held(model->result, "model", "M");
    if (!call_wait(firmware)->error)
        assert_held(firmware->result, "firmware", "1.07");
    assert_reads(rig, "firmware", "1.07");
}

/* The late report answers the second try, whose own comes only after the set. */
static void
test_old_report_is_no_read_back(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "planar-simplicity", 1, BRIEF_MS);
    const MlnRequestResult *result;

    assert_reads(rig, "power", "on");
    test_sim_set(rig->sim, "all", "aspect", "full");
    test_sim_fault(rig->sim, "all", "late count=1 ms=350");
    test_sim_fault(rig->sim, "all", "joined count=1");
    rig_read(rig, "aspect");
    test_sim_set(rig->sim, "all", "aspect", "real");
    test_sim_fault(rig->sim, "all", "deaf on=set");
    result = rig_write(rig, "aspect=full");
    g_assert_nonnull(result->error);
    g_assert_cmpstr(mln_values_get(result->held, "aspect"), !=, "full");
}

/* 06 01 43 43, cut short, and the 06 01 of the next reply make a sound frame with a bass of 6. */
static void
test_cut_report_is_not_completed(gconstpointer next)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp1", 1, BRIEF_MS);
    const MlnRequestResult *result;

    assert_reads(rig, "power", "on");
    test_sim_run(rig->sim, "set all treble=67 bass=50");
    test_sim_run(rig->sim, "delay all %d", BRIEF_MS * 3 / 2);
    test_sim_fault(rig->sim, "all", "truncated count=1");
    test_sim_fault(rig->sim, "all", next);
    result = rig_read(rig, "bass");
    if (!result->error)
        assert_held(result, "bass", "50");
}

/* A key's only proof is its status, so the late one of the key before must not serve. */
static void
test_status_is_not_miscredited(gconstpointer fault)
{
    g_autoptr(Rig) rig = rig_new(TCP, "a6-signage", 1, BRIEF_MS);

    assert_reads(rig, "power", "on");
    test_sim_fault(rig->sim, "all", fault);
    test_sim_fault(rig->sim, "all", "refuse on=set");
    rig_start_write(rig, "remote-key=volume-up");
    g_assert_nonnull(rig_write(rig, "remote-key=mute")->error);
}

static void
test_no_key_after_silence(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "a6-signage", 1, BRIEF_MS / 5);

    test_sim_run(rig->sim, "kill");
    assert_failed(rig_write(rig, "remote-key=mute"), MLN_ERROR_UNCONFIRMED, "remote-key");
    assert_failed(rig_write(rig, "remote-key=mute"), MLN_ERROR_NO_REPLY, "monitor ID 1");
    test_sim_wait_for_count(rig->sim, "all", "requests", 4);
    g_assert_cmpint(test_sim_count(rig->sim, "all", "sets"), ==, 1);
}

static void
test_keys_pass_a_refused_power_read(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "a6-signage", 1, PATIENT_MS);

    test_sim_fault(rig->sim, "all", "refuse on=get");
    for (int i = 0; i < 2; i++)
        assert_proof(rig_write(rig, "remote-key=volume-up"), MLN_CONFIRMATION_ACKNOWLEDGED);
    assert_log(rig, "all", "set remote-key=volume-up; get power; set remote-key=volume-up");
}

static void
test_standby_and_boot(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "philips-sicp1", 1, PATIENT_MS);

    test_sim_set(rig->sim, "all", "power", "off");
    test_sim_run(rig->sim, "boot all 3600000");
    assert_failed(rig_read(rig, "volume"), MLN_ERROR_REFUSED, "standby");
    assert_failed(rig_write(rig, "volume=3"), MLN_ERROR_REFUSED, "standby");
    assert_writes(rig, "all", "power", "on");
    assert_failed(rig_write(rig, "source=vga"), MLN_ERROR_REFUSED, "source");
    test_sim_run(rig->sim, "boot all 0");
    assert_writes(rig, "all", "source", "vga");
    assert_reads(rig, "volume", "20");
}

static void
add_cases(const char *group, const Mishap *mishaps, gsize count, GTestDataFunc func)
{
    for (gsize f = 0; f < G_N_ELEMENTS(families); f++) {
        for (gsize m = 0; m < count; m++) {
            g_autofree char *path =
                g_strjoin("/", group, mishaps[m].name, families[f].profile, NULL);
            Case one = {&families[f], &mishaps[m]};

            g_test_add_data_func_full(path, g_memdup2(&one, sizeof one), func, g_free);
        }
    }
}

static void
test_a_short_report_does_not_change_the_edition(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp2", 1, PATIENT_MS);

    assert_reads(rig, "power", "on");
    test_sim_fault(rig->sim, "all", "short count=1");
    assert_writes(rig, "all", "bezel-vertical", "69");
    g_assert_cmpint(test_sim_count(rig->sim, "all", "sets"), ==, 1);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_cases("/replies/harmless", harmless, G_N_ELEMENTS(harmless), test_harmless);
    add_cases("/replies/passing", passing, G_N_ELEMENTS(passing), test_passing);
    g_test_add_func("/replies/short/missing-is-unknown", test_short_report);
    g_test_add_func("/replies/short/confirms-nothing", test_short_report_confirms_nothing);
    g_test_add_func("/replies/short/block-is-not-guessed", test_short_block_is_not_guessed);
    g_test_add_func("/replies/short/edition-stays",
                    test_a_short_report_does_not_change_the_edition);
    g_test_add_func("/replies/long", test_surplus_bytes_go_back);
    g_test_add_func("/replies/unknown-source", test_unknown_source);
    g_test_add_func("/replies/ack-with-opcode", test_ack_with_opcode);
    g_test_add_func("/replies/always-damaged", test_always_damaged);
    g_test_add_func("/replies/shared-id", test_shared_id);
    g_test_add_data_func("/replies/text/late", "late count=1 ms=350", test_text_is_not_miscredited);
    g_test_add_data_func("/replies/text/very-late", "late count=1 ms=1400",
                         test_text_is_not_miscredited);
    g_test_add_data_func("/replies/text/doubled", "doubled count=1 ms=30",
                         test_text_is_not_miscredited);
    g_test_add_func("/replies/old-report", test_old_report_is_no_read_back);
    g_test_add_data_func("/replies/cut/then-whole", "hang-up", test_cut_report_is_not_completed);
    g_test_add_data_func("/replies/cut/then-split", "split", test_cut_report_is_not_completed);
    g_test_add_data_func("/replies/status/late", "late count=1 ms=350",
                         test_status_is_not_miscredited);
    g_test_add_data_func("/replies/status/very-late", "late count=1 ms=1100",
                         test_status_is_not_miscredited);
    g_test_add_data_func("/replies/status/joined", "joined count=1",
                         test_status_is_not_miscredited);
    g_test_add_data_func("/replies/status/doubled", "doubled count=1 ms=30",
                         test_status_is_not_miscredited);
    g_test_add_func("/replies/status/no-key-after-silence", test_no_key_after_silence);
    g_test_add_func("/replies/status/refused-power-read", test_keys_pass_a_refused_power_read);
    g_test_add_func("/replies/standby-and-boot", test_standby_and_boot);
    return g_test_run();
}

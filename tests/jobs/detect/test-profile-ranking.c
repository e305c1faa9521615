/* Which displays get a profile's name. The families are written from the manuals' tables, not from
 * the profiles. With --verbose it prints the rates that docs/finding.md gives. */

#include "jobs/detect/profile-ranking.h"

#define SAMPLES 50
#define MADE_UP 2000

enum {
    SOURCE,
    PICTURE,
    VOLUME,
    COLOR,
    ASPECT,
    LOCK,
    MODEL,
    VERSION,
    LABEL,
    POWER,
    N_READS
};

/* An opcode, and its selector or -1. */
static const int gets[N_READS][2] = {
    {0xAD, -1}, {0x33, -1}, {0x45, -1}, {0x35, -1}, {0x3B, -1},
    {0x1D, -1}, {0xA1, 0},  {0xA2, 0},  {0xA2, 1},  {0x19, -1},
};

/* A reply is "'text", or bytes, each a choice such as "05|0D" or a range such as "00-64". NULL is a
 * refusal, but for the power state, which is then on. */
typedef struct {
    const char *profile;
    MlnFraming framing;
    const char *replies[N_READS];
} Family;

#define FIVE "00-64 00-64 00-64 00-64 00-64"
#define FIVE_AND(rest) (FIVE " " rest)
#define KELVINS "00|01|03|04|05|06|09|0A|0D"
#define NAME "'QX-7700"

static const Family known[] = {
    {"a6-signage",
     MLN_FRAMING_A6,
     {"FD 01|06|08|09|0A|0B|0D|0E|0F|10", "00-64 00-64 00-64 00-14 00-64", "00-3C", "00|03|04|06",
      "00|02|03|04|05", "00-03", NULL, "'V1.2", NAME}},
    {"agneovo-ifp",
     MLN_FRAMING_A6,
     {"06|0D|0F|14|2C|30|31|32|33 00 00 00", NULL, "00-64", "03|04|06", "00|06", "01|02", NULL,
      "'V1.2", NAME}},
    {"agneovo-smq",
     MLN_FRAMING_A6,
     {"01|05|0D|0E|1B 00 00 00", NULL, "00-64", "20|21|23|2D|2F", "30|31|33|37|3B", "01|02|03|07",
      NULL, NULL, NAME}},
    {"iiyama-prolite",
     MLN_FRAMING_A6,
     {"05|06|0A|0D|0E|0F|10|13|16 00 01 00", FIVE_AND("00-64 01-05"), "00-64 00-64", KELVINS,
      "00-06", "01-07", NAME, "'v3.00", "'Android"}},
    {"planar-simplicity",
     MLN_FRAMING_A6,
     {"05|06|0A|0D|0E|0F|10|16 00 01 00", FIVE_AND("00-64 01-05"), "00-64 00-64", KELVINS, "00-04",
      "01-07", NAME}},
    {"philips-sicp1",
     MLN_FRAMING_SICP,
     {"FD 01|02|06|08|09|0A|0B|0D|0E|0F", FIVE_AND("00-64 01-04"), "00-64", KELVINS, "00-05",
      "00-03", NULL, "'V1.85", "'V1.004"}},
    {"philips-sicp2",
     MLN_FRAMING_SICP_GROUP,
     {"05|06|0A|0D|0E|0F|10|16 00-08 00|01 00", FIVE_AND("00-64 01-05"), "00-64 00-64", KELVINS,
      "00-06", "01-07", NAME, "'2.09", "'Dragon"}},
};

static const Family *
find_family(const char *profile)
{
    for (gsize i = 0; i < G_N_ELEMENTS(known); i++) {
        if (g_str_equal(known[i].profile, profile))
            return &known[i];
    }
    g_assert_not_reached();
}

static guint8
draw_byte(const char *pattern, GRand *rand)
{
    g_auto(GStrv) parts = g_strsplit_set(pattern, "|-", -1);

    if (strchr(pattern, '-') != NULL)
        return g_rand_int_range(rand, (int)g_ascii_strtoull(parts[0], NULL, 16),
                                (int)g_ascii_strtoull(parts[1], NULL, 16) + 1);
    return g_ascii_strtoull(parts[g_rand_int_range(rand, 0, (int)g_strv_length(parts))], NULL, 16);
}

static MlnFrame
answer(const Family *family, const MlnFrame *question, GRand *rand)
{
    MlnFrame reply = {.opcode = question->opcode};
    const int selector = question->payload.length > 0 ? question->payload.data[0] : -1;
    guint read = 0;

    while (read < N_READS && (gets[read][0] != question->opcode || gets[read][1] != selector))
        read++;
    g_assert(read < N_READS);

    const char *pattern = family->replies[read];

    if (pattern == NULL && read == POWER)
        pattern = "02";
    if (pattern == NULL)
        return (MlnFrame){.payload = {1, {family->framing == MLN_FRAMING_A6 ? 0x03 : 0x18}}};
    if (pattern[0] == '\'') {
        reply.payload.length = g_strlcpy((char *)reply.payload.data, pattern + 1, MLN_PAYLOAD_MAX);
        return reply;
    }

    g_auto(GStrv) bytes = g_strsplit(pattern, " ", -1);

    for (char **byte = bytes; *byte != NULL; byte++)
        reply.payload.data[reply.payload.length++] = draw_byte(*byte, rand);
    return reply;
}

static MlnProfileRanking *
ask(const Family *family, const char *left_out, MlnGoal goal, GRand *rand)
{
    g_autoptr(GPtrArray) profiles = mln_profile_ranking_dup_profiles(family->framing);
    MlnFrame question = {.framing = family->framing, .opcode = MLN_OPCODE_POWER};

    for (guint i = profiles->len; i-- > 0;) {
        if (g_strcmp0(((const MlnProfile *)profiles->pdata[i])->name, left_out) == 0)
            g_ptr_array_remove_index(profiles, i);
    }

    MlnProfileRanking *ranking = mln_profile_ranking_new(profiles, goal);

    do {
        const MlnFrame reply = answer(family, &question, rand);

        mln_profile_ranking_add_reply(ranking, &question, &reply);
    } while (mln_profile_ranking_next_probe(ranking, &question));
    return ranking;
}

/* NULL if no profile is named. */
static const char *
name(const Family *family, const char *left_out, GRand *rand)
{
    g_autoptr(MlnProfileRanking) ranking = ask(family, left_out, MLN_GOAL_PROFILE, rand);
    g_autoptr(GPtrArray) best = mln_profile_ranking_dup_best(ranking);

    return mln_profile_ranking_get_verdict(ranking) == MLN_VERDICT_NAMED
               ? ((const MlnProfile *)best->pdata[0])->name
               : NULL;
}

static void
assert_named(const Family *family, const char *left_out, const char *expected)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);

    for (guint i = 0; i < SAMPLES; i++)
        g_assert_cmpstr(name(family, left_out, rand), ==, expected);
}

static void
test_new_model_names(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(known); i++)
        assert_named(&known[i], NULL, known[i].profile);
}

static void
test_each_left_out(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(known); i++)
        assert_named(&known[i], known[i].profile, NULL);
}

static void
test_oddities_of_known_families(void)
{
    /* NULL leaves a read as the family has it, and "-" refuses it. */
    static const struct {
        const char *profile;
        const char *replies[N_READS];
    } cases[] = {
        /* Unlisted sources. */
        {"a6-signage", {"FD 55"}},
        {"a6-signage", {"01 0A"}},
        {"philips-sicp1", {"01 0A"}},
        {"agneovo-ifp", {"55 00 00 00"}},
        {"agneovo-smq", {"55 00 00 00"}},
        {"iiyama-prolite", {"55 00 01 00"}},
        {"planar-simplicity", {"13 00 01 00"}},
        {"philips-sicp2", {"55 09 01 00"}},
        /* Short replies. */
        {"philips-sicp2", {"0D", FIVE, "00-64"}},
        {"philips-sicp1", {[PICTURE] = FIVE}},
        {"iiyama-prolite", {"0D", FIVE, "00-64"}},
        {"planar-simplicity", {"0D 00", FIVE, "00-64"}},
        /* An Android source hides the picture. */
        {"philips-sicp2", {"10 00 01 00", "-", [COLOR] = "-", "-"}},
        {"iiyama-prolite", {"55 00 01 00", "-", [COLOR] = "-", "-"}},
        {"planar-simplicity", {"55 00 01 00", "-", [COLOR] = "-", "-"}},
        /* Edition 1.86, and the Phoenix 2.0 platform. */
        {"philips-sicp2", {"FD 0A", FIVE, "00-64", [LOCK] = "03", "-", "'V1.86", "-"}},
        {"philips-sicp2", {[PICTURE] = "00-64 00-64 00-64 00-0A CE-FF 00-64 01-05", "00-3C 00-3C"}},
        /* A name of the family outweighs one odd value, and any refusal. */
        {"philips-sicp2", {[PICTURE] = FIVE_AND("32 00"), [MODEL] = "'43BDL4550D/00", "-", "-"}},
        {"agneovo-smq", {[ASPECT] = "35", [LABEL] = "'SMQ-6502"}},
        {"philips-sicp1", {[ASPECT] = "06"}},
        /* Standby, with a name of the family. */
        {"philips-sicp2", {"-", "-", "-", "-", "-", "-", "'43BDL4550D/00", "-", "-", "01"}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        Family family = *find_family(cases[i].profile);

        for (guint read = 0; read < N_READS; read++) {
            const char *reply = cases[i].replies[read];

            if (reply != NULL)
                family.replies[read] = g_str_equal(reply, "-") ? NULL : reply;
        }
        g_test_message("case %zu", i);
        assert_named(&family, NULL, family.profile);
    }
}

static const Family mode_first = {
    NULL, MLN_FRAMING_A6, {"0D", "03 20 20 01 01 01 32", "4D", NULL, "00", "01"}};

static void
test_strangers(void)
{
    static const Family strangers[] = {
        /* A picture mode comes first, with values that another layout could hold too. */
        {NULL, MLN_FRAMING_A6, {"0D", "03 20 20 01 01 01 02", "4D", NULL, "00", "01"}},
        {NULL, MLN_FRAMING_A6, {"0D", "03 20 20 01 01 01 02", "4D", NULL, "00", "01", NAME}},
        {NULL, MLN_FRAMING_SICP_GROUP, {"0D", "03 20 20 01 01 01 32", "4D", NULL, "00", "01"}},
        {NULL, MLN_FRAMING_SICP, {"0D", "03 20 20 01 01 01 02", "4D", NULL, "00", "01"}},
        /* The same under the name of a known brand. */
        {NULL, MLN_FRAMING_A6, {"0D", "03 20 20 01 01 01 32", "4D", NULL, "00", "01", "'Planar V"}},
        /* A monitor with five picture bytes and source numbers of its own, which tells no name. */
        {NULL, MLN_FRAMING_A6, {"FD 02", "32 32 32 05 32", "14", NULL, "00", "03"}},
        /* Too little to go by. */
        {NULL, MLN_FRAMING_A6, {[VOLUME] = "14"}},
        {NULL, MLN_FRAMING_SICP_GROUP, {"0D", [VOLUME] = "14"}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(strangers); i++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(1);
        g_autoptr(MlnProfileRanking) ranking = ask(&strangers[i], NULL, MLN_GOAL_PROFILE, rand);

        g_test_message("case %zu", i);
        g_assert_cmpint(mln_profile_ranking_get_verdict(ranking), ==, MLN_VERDICT_UNKNOWN);
    }
}

static void
test_says_what_speaks_against_the_nearest(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(MlnProfileRanking) ranking = ask(&mode_first, NULL, MLN_GOAL_PROFILE, rand);
    const MlnProfileFit *nearest = mln_profile_ranking_get_nearest(ranking);
    g_autofree char *against = mln_profile_fit_dup_objections(nearest);

    g_assert_cmpint(mln_profile_ranking_get_verdict(ranking), ==, MLN_VERDICT_UNKNOWN);
    g_assert_cmpstr(nearest->profile->name, ==, "planar-simplicity");
    g_assert_cmpstr(against, ==,
                    "gamma=50,source:short,model:unanswered,color-temperature:unanswered");
}

static void
test_a_stranger_overrules_no_choice(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(MlnProfileRanking) ranking = ask(&mode_first, NULL, MLN_GOAL_BETTER_PROFILE, rand);
    g_autoptr(GPtrArray) profiles = mln_profile_ranking_dup_profiles(MLN_FRAMING_A6);

    for (guint i = 0; i < profiles->len; i++) {
        g_assert_false(mln_profile_ranking_confirms(ranking, profiles->pdata[i]));
        g_assert_null(mln_profile_ranking_find_better(ranking, profiles->pdata[i]));
        g_assert_true(mln_profile_ranking_contradicts(ranking, profiles->pdata[i]));
    }
}

static void
test_refusals_while_starting_are_asked_again(void)
{
    const Family *family = find_family("agneovo-smq");
    const Family starting = {.framing = MLN_FRAMING_A6};
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(GPtrArray) profiles = mln_profile_ranking_dup_profiles(MLN_FRAMING_A6);
    g_autoptr(MlnProfileRanking) ranking = mln_profile_ranking_new(profiles, MLN_GOAL_PROFILE);
    MlnFrame question = {.opcode = MLN_OPCODE_POWER};
    guint count = 0;

    do {
        const MlnFrame reply = answer(++count <= 5 ? &starting : family, &question, rand);

        mln_profile_ranking_add_reply(ranking, &question, &reply);
    } while (mln_profile_ranking_next_probe(ranking, &question));
    g_assert_cmpint(mln_profile_ranking_get_verdict(ranking), ==, MLN_VERDICT_NAMED);
    g_assert_cmpstr(mln_profile_ranking_get_nearest(ranking)->profile->name, ==, family->profile);
}

/* Layouts that no known family has, with everyday values. "" is a refusal. */
static const char *const inventions[LOCK + 1][7] = {
    [SOURCE] = {"01-20", "01-0A 00-03", "00 01-20", "01-20 01 00", "FD 01-10 00 01",
                "01-20 00 00 00 01-20"},
    [PICTURE] = {("00-05 " FIVE " 00-64"), "00-05 00-64 00-64 00-64 00-64", "00-64 00-64 00-64",
                 FIVE_AND("00-64 00-64 00-64"), "00-FF 00-FF 00-FF 00-FF 00-FF", ""},
    [VOLUME] = {"00-FF", "00|01 00-64", "00-64 00-64 00|01", "00 00 00-64"},
    [COLOR] = {"00-03", "10-14", "20-64 00", "40-44", ""},
    [ASPECT] = {"00-08", "10-18", "00 00-05", "40-47", ""},
    [LOCK] = {"00|01", "00|01 00|01", "10|11", ""},
};

static void
invent_reply(Family *family, guint read, GRand *rand)
{
    const int count = (int)g_strv_length((GStrv)inventions[read]);
    const char *layout = inventions[read][g_rand_int_range(rand, 0, count)];

    family->replies[read] = layout[0] != '\0' ? layout : NULL;
}

/* The percentage that is named, of families that each differ from a known one in so many of its
 * six reads of settings. */
static double
measure_wrong_names(guint n_changes)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(n_changes);
    guint n_named = 0;

    for (guint i = 0; i < MADE_UP; i++) {
        Family family = known[i % G_N_ELEMENTS(known)];
        guint changed = 0;

        for (guint left = n_changes; left > 0;) {
            const guint read = g_rand_int_range(rand, 0, LOCK + 1);
            const char *before = family.replies[read];

            if ((changed & 1U << read) == 0)
                invent_reply(&family, read, rand);
            if (family.replies[read] != before) {
                changed |= 1U << read;
                left--;
            }
        }
        n_named += name(&family, NULL, rand) != NULL;
    }
    g_test_message("%u of 6 reads differ: %u of %u named", n_changes, n_named, MADE_UP);
    return 100.0 * n_named / MADE_UP;
}

static void
test_made_up_families(void)
{
    g_assert_cmpfloat(measure_wrong_names(6), <=, 1);
    g_assert_cmpfloat(measure_wrong_names(3), <=, 10);
    g_assert_cmpfloat(measure_wrong_names(1), <=, 50);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/ranking/new-model-names", test_new_model_names);
    g_test_add_func("/ranking/each-left-out", test_each_left_out);
    g_test_add_func("/ranking/oddities-of-known-families", test_oddities_of_known_families);
    g_test_add_func("/ranking/strangers", test_strangers);
    g_test_add_func("/ranking/what-speaks-against", test_says_what_speaks_against_the_nearest);
    g_test_add_func("/ranking/a-stranger-overrules-no-choice", test_a_stranger_overrules_no_choice);
    g_test_add_func("/ranking/starting", test_refusals_while_starting_are_asked_again);
    g_test_add_func("/ranking/made-up-families", test_made_up_families);
    return g_test_run();
}

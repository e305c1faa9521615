#include "jobs/detect/profile-ranking.h"

#include "protocol/codec.h"
#include "protocol/profile/catalog.h"
#include "protocol/profile/generic.h"

/* A display with a name of the family may clash with its profile in one place. */
#define CLASH_MAX 4
/* Any other needs this much support, and may have only small things against it. Where no other
 * family is known to use the framing, that is evidence too. */
#define SUPPORT_MIN 5
#define DOUBT_MAX 3
#define DOUBT_MAX_ALONE 6
/* The lead that a matching name gives, and the one that overrules someone's choice. */
#define NAME_LEAD 6
#define OVERRULING 5
/* After so many unanswered reads and no report, the display is taken to hide its settings. */
#define UNANSWERED_MAX 2

typedef enum {
    READ_SOURCE,
    READ_ASPECT,
    READ_VOLUME,
    READ_LABEL,
    READ_PICTURE,
    READ_MODEL,
    READ_COLOR,
    READ_LOCK,
    READ_VERSION,
    N_READS,
} Read;

/* Only these are reads in every dialect; a factory reset has the same shape as they have. The
 * first three are known to all families, so they cost no timeout. */
static const struct {
    MlnOpcode get;
    const char *subject;
} reads[N_READS] = {
    [READ_SOURCE] = {{.opcode = MLN_OPCODE_SOURCE}, "source"},
    [READ_ASPECT] = {{.opcode = 0x3B}, "aspect"},
    [READ_VOLUME] = {{.opcode = 0x45}, "volume"},
    [READ_LABEL] = {{.opcode = MLN_OPCODE_VERSION, .prefix = {1, {0x01}}}, "platform"},
    [READ_PICTURE] = {{.opcode = MLN_OPCODE_PICTURE}, "picture"},
    [READ_MODEL] = {{.opcode = MLN_OPCODE_MODEL, .prefix = {1, {0x00}}}, "model"},
    [READ_COLOR] = {{.opcode = 0x35}, "color-temperature"},
    [READ_LOCK] = {{.opcode = 0x1D}, "remote-lock"},
    [READ_VERSION] = {{.opcode = MLN_OPCODE_VERSION, .prefix = {1, {0x00}}}, "protocol-version"},
};

struct MlnProfileRanking {
    MlnGoal goal;
    GPtrArray *fits; /* MlnProfileFit */
    GArray *replies; /* MlnProbeReply */
    const MlnProfile *expected;
    char *expected_model;
    gboolean standby;
    guint n_settings; /* reports of settings other than power */
    guint n_unanswered, n_silent;
};

GPtrArray *
mln_profile_ranking_dup_profiles(MlnFraming framing)
{
    const GPtrArray *all = mln_catalog_get_all();
    GPtrArray *profiles = g_ptr_array_new();

    for (guint i = 0; i < all->len; i++) {
        if (((const MlnProfile *)all->pdata[i])->framing == framing)
            g_ptr_array_add(profiles, all->pdata[i]);
    }
    return profiles;
}

MlnProfileRanking *
mln_profile_ranking_new(const GPtrArray *profiles, MlnGoal goal)
{
    MlnProfileRanking *self = g_new0(MlnProfileRanking, 1);

    self->goal = goal;
    self->fits = g_ptr_array_new_with_free_func((GDestroyNotify)mln_profile_fit_free);
    self->replies = g_array_new(FALSE, FALSE, sizeof(MlnProbeReply));
    for (guint i = 0; i < profiles->len; i++)
        g_ptr_array_add(self->fits, mln_profile_fit_new(profiles->pdata[i], self->replies));
    return self;
}

void
mln_profile_ranking_free(MlnProfileRanking *self)
{
    g_ptr_array_unref(self->fits);
    g_array_unref(self->replies);
    g_free(self->expected_model);
    g_free(self);
}

static const MlnProfileFit *
fit_at(const MlnProfileRanking *self, guint index)
{
    return g_ptr_array_index(self->fits, index);
}

/* By name, since a profile has variants. */
const MlnProfileFit *
mln_profile_ranking_get_fit(const MlnProfileRanking *self, const MlnProfile *profile)
{
    for (guint i = 0; profile != NULL && i < self->fits->len; i++) {
        if (g_str_equal(fit_at(self, i)->profile->name, profile->name))
            return fit_at(self, i);
    }
    return NULL;
}

void
mln_profile_ranking_expect(MlnProfileRanking *self, const MlnProfile *profile, const char *model)
{
    if (mln_profile_ranking_get_fit(self, profile) == NULL)
        return;
    self->expected = profile;
    g_free(self->expected_model);
    self->expected_model = g_strdup(model);
}

static gboolean
is_as_expected(const MlnProfileRanking *self)
{
    const MlnProfileFit *fit = mln_profile_ranking_get_fit(self, self->expected);

    return fit != NULL && fit->named && g_strcmp0(fit->model, self->expected_model) == 0;
}

const MlnOpcode *
mln_profile_ranking_find_model_read(const MlnProfile *profile)
{
    const MlnSetting *model = mln_profile_find(profile, "model");

    return model != NULL && model->readable && mln_read_is_text(&model->command->get)
               ? &model->command->get
               : NULL;
}

gboolean
mln_profile_ranking_is_standby(const MlnProfileRanking *self)
{
    return self->standby;
}

gboolean
mln_profile_ranking_is_awake(const MlnProfileRanking *self)
{
    return !self->standby && (self->n_settings > 0 || is_as_expected(self));
}

/* Taking replies */

/* Some families start a status with the request's opcode, which makes it look like a report of one
 * byte. It is a refusal where no profile has such a report. */
static gboolean
is_refusal(const MlnProfileRanking *self, const MlnOpcode *read, const MlnFrame *reply)
{
    gboolean possible = FALSE;

    if (reply->opcode == MLN_OPCODE_STATUS)
        return TRUE;
    for (guint i = 0; reply->payload.length == 1 && i < self->fits->len; i++) {
        const MlnProfile *profile = fit_at(self, i)->profile;
        const MlnCommand *command = mln_read_find_command(read, profile);

        if (command != NULL && !mln_read_is_text(read) &&
            mln_codec_score_mismatch(command->report_fields, &reply->payload, 0) <
                MLN_MISFIT_LENGTH)
            return FALSE;
        possible |= profile->status_echoes_opcode &&
                    memchr(profile->status_codes, reply->payload.data[0], MLN_N_STATUSES) != NULL;
    }
    return possible;
}

static gboolean
says_off(const MlnProfile *profile, const MlnProbeReply *reply)
{
    const MlnCommand *command = mln_read_find_command(&reply->read, profile);
    g_autoptr(MlnValues) values =
        command != NULL ? mln_codec_decode_report(command, &reply->payload) : NULL;

    return g_strcmp0(mln_values_get(values, "power"), "off") == 0;
}

static void
take_power(MlnProfileRanking *self, const MlnProbeReply *reply, MlnFraming framing)
{
    self->standby = self->fits->len == 0 && says_off(mln_profile_get_generic(framing), reply);
    for (guint i = 0; i < self->fits->len; i++)
        self->standby |= says_off(fit_at(self, i)->profile, reply);
}

/* A display that was still starting refused these for that reason alone, so they are asked again.
 */
static void
forget_unanswered(MlnProfileRanking *self)
{
    for (guint i = self->replies->len; i-- > 0;) {
        if (!g_array_index(self->replies, MlnProbeReply, i).reported)
            g_array_remove_index(self->replies, i);
    }
}

void
mln_profile_ranking_add_reply(MlnProfileRanking *self, const MlnFrame *question,
                              const MlnFrame *reply)
{
    MlnProbeReply taken = {{.opcode = question->opcode, .prefix = question->payload},
                           .subject = question->opcode == MLN_OPCODE_POWER ? "power" : "model"};

    for (Read read = 0; read < N_READS; read++) {
        if (mln_read_equal(&reads[read].get, &taken.read))
            taken.subject = reads[read].subject;
    }
    if (reply != NULL && !is_refusal(self, &taken.read, reply)) {
        taken.reported = TRUE;
        taken.payload = reply->payload;
        if (question->opcode == MLN_OPCODE_POWER)
            take_power(self, &taken, question->framing);
        else if (!mln_read_is_text(&taken.read) && self->n_settings++ == 0)
            forget_unanswered(self);
    }
    g_array_append_val(self->replies, taken);
    self->n_unanswered += !taken.reported;
    self->n_silent += reply == NULL;
    for (guint i = 0; i < self->fits->len; i++) {
        MlnProfileFit *old = self->fits->pdata[i];

        self->fits->pdata[i] = mln_profile_fit_new(old->profile, self->replies);
        mln_profile_fit_free(old);
    }
}

/* The verdict */

static gboolean
is_recognized(const MlnProfileRanking *self, const MlnProfileFit *fit)
{
    const guint doubt_max = self->fits->len == 1 ? DOUBT_MAX_ALONE : DOUBT_MAX;

    if (fit->named)
        return fit->clash <= CLASH_MAX;
    return fit->support >= SUPPORT_MIN && fit->doubt + fit->absence <= doubt_max;
}

static guint
get_cost(const MlnProfileRanking *self, const MlnProfileFit *fit)
{
    const gboolean shows_all = self->standby ? is_recognized(self, fit) : self->n_settings > 0;

    return fit->doubt + (shows_all ? fit->absence + fit->oddity : 0) + (fit->named ? 0 : NAME_LEAD);
}

static const MlnProfileFit *
find_leader(const MlnProfileRanking *self, gboolean recognized_only)
{
    const MlnProfileFit *leader = NULL;

    for (guint i = 0; i < self->fits->len; i++) {
        const MlnProfileFit *fit = fit_at(self, i);

        if ((!recognized_only || is_recognized(self, fit)) &&
            (leader == NULL || get_cost(self, fit) < get_cost(self, leader)))
            leader = fit;
    }
    return leader;
}

const MlnProfileFit *
mln_profile_ranking_get_nearest(const MlnProfileRanking *self)
{
    return find_leader(self, FALSE);
}

GPtrArray *
mln_profile_ranking_dup_best(const MlnProfileRanking *self)
{
    const gboolean any = find_leader(self, TRUE) != NULL;
    const MlnProfileFit *leader = find_leader(self, any || mln_profile_ranking_is_awake(self));
    GPtrArray *best = g_ptr_array_new();

    for (guint i = 0; leader != NULL && i < self->fits->len; i++) {
        const MlnProfileFit *fit = fit_at(self, i);

        if (is_recognized(self, fit) == any && get_cost(self, fit) == get_cost(self, leader))
            g_ptr_array_add(best, (gpointer)fit->profile);
    }
    return best;
}

MlnVerdict
mln_profile_ranking_get_verdict(const MlnProfileRanking *self)
{
    g_autoptr(GPtrArray) best = mln_profile_ranking_dup_best(self);

    if (best->len == 0)
        return MLN_VERDICT_UNKNOWN;
    if (best->len == 1 && find_leader(self, TRUE) != NULL)
        return MLN_VERDICT_NAMED;
    return mln_profile_ranking_is_awake(self) ? MLN_VERDICT_TIE : MLN_VERDICT_HIDDEN;
}

/* What to ask */

static gboolean
was_asked(const MlnProfileRanking *self, const MlnOpcode *read)
{
    for (guint i = 0; i < self->replies->len; i++) {
        if (mln_read_equal(&g_array_index(self->replies, MlnProbeReply, i).read, read))
            return TRUE;
    }
    return FALSE;
}

static gboolean
is_worth_asking(const MlnProfileRanking *self, const MlnOpcode *read)
{
    const guint count = self->replies->len;
    gboolean known = FALSE;

    /* A report does not repeat its selector, so a doubled one would pass for the next. */
    if (read == NULL || was_asked(self, read) ||
        (count > 0 &&
         g_array_index(self->replies, MlnProbeReply, count - 1).read.opcode == read->opcode))
        return FALSE;
    for (guint i = 0; i < self->fits->len; i++)
        known |= mln_read_find_command(read, fit_at(self, i)->profile) != NULL;
    return known && (mln_read_is_text(read) || !self->standby || self->n_settings > 0 ||
                     self->n_unanswered < UNANSWERED_MAX);
}

static const MlnOpcode *
pick_model_read(const MlnProfileRanking *self, const MlnProfile *profile)
{
    const MlnOpcode *read = mln_profile_ranking_find_model_read(profile);

    return is_worth_asking(self, read) ? read : NULL;
}

/* The one profile whose pattern the model matches, if nothing so far speaks against it. */
static const MlnProfileFit *
find_only_named(const MlnProfileRanking *self)
{
    const MlnProfileFit *named = NULL;

    for (guint i = 0; i < self->fits->len; i++) {
        if (fit_at(self, i)->named && named != NULL)
            return NULL;
        if (fit_at(self, i)->named)
            named = fit_at(self, i);
    }
    return named != NULL && named->clash == 0 ? named : NULL;
}

/* A brand has more than one family, so a name is checked against two reports. */
static const MlnOpcode *
pick_confirmation(const MlnProfileRanking *self, const MlnProfile *profile)
{
    const gboolean has_block = mln_read_find_command(&reads[READ_PICTURE].get, profile) != NULL;
    const MlnOpcode *second = &reads[has_block ? READ_PICTURE : READ_ASPECT].get;

    if (self->standby)
        return NULL;
    if (is_worth_asking(self, &reads[READ_SOURCE].get))
        return &reads[READ_SOURCE].get;
    return is_worth_asking(self, second) ? second : NULL;
}

static const MlnOpcode *
pick_read(const MlnProfileRanking *self)
{
    const MlnProfileFit *named = find_only_named(self);
    const MlnProfile *nearest = find_leader(self, FALSE)->profile;
    const MlnOpcode *read = NULL;

    if (self->expected != NULL && self->replies->len <= 1)
        read = pick_model_read(self, self->expected);
    if (read != NULL || is_as_expected(self))
        return read;
    /* With no others to rule out, only a name can tell anything in standby. */
    if (self->standby && self->fits->len == 1)
        return pick_model_read(self, nearest);
    if (named != NULL && self->goal != MLN_GOAL_BETTER_PROFILE)
        return pick_confirmation(self, named->profile);
    /* A known name spares most reads, but a family that lacks this one may let it time out. */
    if (self->n_settings > 0 && self->goal != MLN_GOAL_BETTER_PROFILE && nearest->models != NULL)
        read = pick_model_read(self, nearest);
    for (Read i = 0; read == NULL && i < N_READS; i++)
        read = is_worth_asking(self, &reads[i].get) ? &reads[i].get : NULL;
    for (guint i = 0; read == NULL && i < self->fits->len; i++)
        read = pick_model_read(self, fit_at(self, i)->profile);
    return read;
}

gboolean
mln_profile_ranking_next_probe(const MlnProfileRanking *self, MlnFrame *question)
{
    if (self->fits->len == 0 ||
        (self->n_settings == 0 && self->n_silent >= (self->standby ? 1 : READ_VOLUME + 1)))
        return FALSE;

    const MlnOpcode *read = pick_read(self);

    if (read == NULL)
        return FALSE;
    question->opcode = read->opcode;
    question->payload = read->prefix;
    return TRUE;
}

/* Checking a chosen profile */

gboolean
mln_profile_ranking_confirms(const MlnProfileRanking *self, const MlnProfile *chosen)
{
    const MlnProfileFit *fit = mln_profile_ranking_get_fit(self, chosen);

    for (Read i = 0; i <= READ_VOLUME; i++) {
        if (is_worth_asking(self, &reads[i].get))
            return FALSE;
    }
    /* With no rival to fit better, it takes the longest report to show a misfit. */
    if (self->fits->len == 1 && is_worth_asking(self, &reads[READ_PICTURE].get))
        return FALSE;
    return fit == NULL ||
           (fit->doubt == 0 && get_cost(self, fit) == get_cost(self, find_leader(self, FALSE)));
}

const MlnProfile *
mln_profile_ranking_find_better(const MlnProfileRanking *self, const MlnProfile *chosen)
{
    const MlnProfileFit *fit = mln_profile_ranking_get_fit(self, chosen);
    const MlnProfileFit *leader = find_leader(self, TRUE);

    return mln_profile_ranking_is_awake(self) && fit != NULL && leader != NULL &&
                   get_cost(self, fit) >= get_cost(self, leader) + OVERRULING
               ? leader->profile
               : NULL;
}

gboolean
mln_profile_ranking_contradicts(const MlnProfileRanking *self, const MlnProfile *chosen)
{
    const MlnProfileFit *fit = mln_profile_ranking_get_fit(self, chosen);

    return mln_profile_ranking_is_awake(self) && fit != NULL && fit->clash > CLASH_MAX;
}

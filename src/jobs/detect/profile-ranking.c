#include "jobs/detect/profile-ranking.h"

#include "protocol/codec.h"
#include "protocol/profile/catalog.h"

/* What speaks against a profile. Real displays differ from their manuals in small ways, so no one
 * oddity is decisive. */
#define COST_ABSENCE 1    /* a read of the profile that is refused, or another model's name */
#define COST_SURPLUS 1    /* a report that is too long */
#define COST_MISFIT 2     /* one that is too short, or a wrong constant, code or number */
#define COST_UNEXPECTED 3 /* a report for a read that the profile lacks */
#define COST_UNNAMED 6    /* the model text does not match the profile's pattern */
/* The lead that ends the questions, and the one that overrules someone's choice. */
#define DECISIVE 4
#define OVERRULING 5

#define OPCODE_MODEL 0xA1
#define OPCODE_VERSION 0xA2
/* After so many unanswered reads and no report, the display is taken to hide its settings. */
#define UNANSWERED_MAX 2

/* Only these are reads in every dialect; a factory reset has the same shape as they have. The
 * first ones are known to all families, so they cost no timeout. */
static const MlnOpcode first_reads[] = {
    {.opcode = 0xAD},
    {.opcode = 0x3B},
    {.opcode = 0x45},
};
static const MlnOpcode further_reads[] = {
    {.opcode = 0x33}, {.opcode = OPCODE_VERSION, .prefix = {1, {0x01}}},
    {.opcode = 0x35}, {.opcode = OPCODE_MODEL, .prefix = {1, {0x00}}},
    {.opcode = 0x1D}, {.opcode = OPCODE_VERSION, .prefix = {1, {0x00}}},
};

typedef struct {
    const MlnProfile *profile;
    guint misfit;
    gboolean named;
    char *model;
} Suspect;

struct MlnProfileRanking {
    MlnGoal goal;
    Suspect *suspects;
    guint n_suspects;
    GArray *asked; /* MlnOpcode */
    gboolean standby;
    guint n_shapes; /* reports of settings other than power */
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
mln_profile_ranking_new(MlnFraming framing, MlnGoal goal)
{
    g_autoptr(GPtrArray) profiles = mln_profile_ranking_dup_profiles(framing);
    MlnProfileRanking *self = g_new0(MlnProfileRanking, 1);

    self->goal = goal;
    self->n_suspects = profiles->len;
    self->suspects = g_new0(Suspect, profiles->len);
    self->asked = g_array_new(FALSE, FALSE, sizeof(MlnOpcode));
    for (guint i = 0; i < profiles->len; i++)
        self->suspects[i].profile = profiles->pdata[i];
    return self;
}

void
mln_profile_ranking_free(MlnProfileRanking *self)
{
    for (guint i = 0; i < self->n_suspects; i++)
        g_free(self->suspects[i].model);
    g_free(self->suspects);
    g_array_unref(self->asked);
    g_free(self);
}

static gboolean
is_text(const MlnOpcode *read)
{
    return read->opcode == OPCODE_MODEL || read->opcode == OPCODE_VERSION;
}

static gboolean
is_same_read(const MlnOpcode *a, const MlnOpcode *b)
{
    return a->opcode == b->opcode && a->prefix.length == b->prefix.length &&
           mln_payload_has_prefix(&a->prefix, &b->prefix);
}

static const MlnCommand *
find_command(const MlnProfile *profile, const MlnOpcode *read)
{
    for (guint i = 0; i < profile->reads->len; i++) {
        const MlnCommand *command = g_ptr_array_index(profile->reads, i);

        if (is_same_read(&command->get, read))
            return command;
    }
    return NULL;
}

const MlnOpcode *
mln_profile_ranking_find_model_read(const MlnProfile *profile)
{
    const MlnSetting *model = mln_profile_find(profile, "model");

    return model != NULL && model->readable && is_text(&model->command->get) ? &model->command->get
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
    return !self->standby && self->n_shapes > 0;
}

static guint
weigh_payload(const GArray *fields, const MlnPayload *payload)
{
    const guint misfits = mln_codec_score_mismatch(fields, payload, 0);
    const MlnField *last = fields->len > 0 ? mln_fields_at(fields, fields->len - 1) : NULL;
    const guint length_cost =
        last == NULL || payload->length > last->at + last->width ? COST_SURPLUS : COST_MISFIT;

    return misfits / MLN_MISFIT_LENGTH * length_cost + misfits % MLN_MISFIT_LENGTH * COST_MISFIT;
}

static void
weigh_report(MlnProfileRanking *self, Suspect *suspect, const MlnCommand *command,
             const MlnPayload *payload)
{
    g_autoptr(MlnValues) values = mln_codec_decode_report(command, payload);
    const char *model = mln_values_get(values, "model");
    const GRegex *pattern = suspect->profile->models;

    suspect->misfit += weigh_payload(command->report_fields, payload);
    self->standby |= g_strcmp0(mln_values_get(values, "power"), "off") == 0;
    if (model == NULL || model[0] == '\0')
        return;
    g_free(suspect->model);
    suspect->model = g_strdup(model);
    suspect->named = pattern != NULL && g_regex_match(pattern, model, G_REGEX_MATCH_DEFAULT, NULL);
    if (pattern != NULL && !suspect->named && mln_profile_ranking_is_awake(self))
        suspect->misfit += COST_ABSENCE;
}

/* Some families start a status with the request's opcode, which makes it look like a report of one
 * byte. It is a refusal where no profile has such a report. */
static gboolean
is_refusal(const MlnProfileRanking *self, const MlnOpcode *read, const MlnFrame *reply)
{
    gboolean possible = FALSE;

    if (reply->opcode == MLN_OPCODE_STATUS)
        return TRUE;
    for (guint i = 0; reply->payload.length == 1 && i < self->n_suspects; i++) {
        const MlnProfile *profile = self->suspects[i].profile;
        const MlnCommand *command = find_command(profile, read);

        if (command != NULL && !is_text(read) &&
            mln_codec_score_mismatch(command->report_fields, &reply->payload, 0) <
                MLN_MISFIT_LENGTH)
            return FALSE;
        possible |= profile->status_echoes_opcode &&
                    memchr(profile->status_codes, reply->payload.data[0], MLN_N_STATUSES) != NULL;
    }
    return possible;
}

void
mln_profile_ranking_add_reply(MlnProfileRanking *self, const MlnFrame *question,
                              const MlnFrame *reply)
{
    const MlnOpcode read = {.opcode = question->opcode, .prefix = question->payload};
    const gboolean reported = reply != NULL && !is_refusal(self, &read, reply);

    g_array_append_val(self->asked, read);
    for (guint i = 0; i < self->n_suspects; i++) {
        Suspect *suspect = &self->suspects[i];
        const MlnCommand *command = find_command(suspect->profile, &read);

        if (reported && command != NULL)
            weigh_report(self, suspect, command, &reply->payload);
        else if (reported)
            suspect->misfit += COST_UNEXPECTED;
        else if (command != NULL && mln_profile_ranking_is_awake(self))
            suspect->misfit += COST_ABSENCE;
    }
    self->n_shapes += reported && !is_text(&read) && read.opcode != MLN_OPCODE_POWER;
    self->n_unanswered += !reported;
    self->n_silent += reply == NULL;
}

static guint
get_cost(const Suspect *suspect)
{
    return suspect->misfit + (suspect->named ? 0 : COST_UNNAMED);
}

static const Suspect *
get_leader(const MlnProfileRanking *self)
{
    const Suspect *leader = &self->suspects[0];

    for (guint i = 1; i < self->n_suspects; i++) {
        if (get_cost(&self->suspects[i]) < get_cost(leader))
            leader = &self->suspects[i];
    }
    return leader;
}

static guint
get_lag(const MlnProfileRanking *self, const Suspect *suspect)
{
    return get_cost(suspect) - get_cost(get_leader(self));
}

/* Those that further replies could still put first, which have this read if one is given. */
static guint
count_contenders(const MlnProfileRanking *self, const MlnOpcode *read)
{
    const guint margin = self->goal == MLN_GOAL_BETTER_PROFILE ? OVERRULING : DECISIVE;
    guint count = 0;

    for (guint i = 0; i < self->n_suspects; i++)
        count += get_lag(self, &self->suspects[i]) < margin &&
                 (read == NULL || find_command(self->suspects[i].profile, read) != NULL);
    return count;
}

static gboolean
is_worth_asking(const MlnProfileRanking *self, const MlnOpcode *read)
{
    for (guint i = 0; read != NULL && i < self->asked->len; i++) {
        const MlnOpcode *asked = &g_array_index(self->asked, MlnOpcode, i);

        /* A report does not repeat its selector, so a doubled one would pass for the next. */
        if (is_same_read(asked, read) ||
            (i + 1 == self->asked->len && asked->opcode == read->opcode))
            return FALSE;
    }
    return read != NULL && count_contenders(self, read) > 0 &&
           (is_text(read) || self->n_shapes > 0 || self->n_unanswered < UNANSWERED_MAX);
}

static const MlnOpcode *
pick_from(const MlnProfileRanking *self, const MlnOpcode *reads, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (is_worth_asking(self, &reads[i]))
            return &reads[i];
    }
    return NULL;
}

static const MlnOpcode *
pick_read(const MlnProfileRanking *self)
{
    const MlnOpcode *model = mln_profile_ranking_find_model_read(get_leader(self)->profile);

    if (!is_worth_asking(self, model))
        model = NULL;
    if (count_contenders(self, NULL) == 1)
        return self->goal == MLN_GOAL_MODEL ? model : NULL;
    /* A known name settles it, but a family that lacks this read may let it time out. */
    if (model != NULL && self->n_shapes > 0 && self->goal != MLN_GOAL_BETTER_PROFILE)
        return model;

    const MlnOpcode *read = pick_from(self, first_reads, G_N_ELEMENTS(first_reads));

    if (read == NULL)
        read = model;
    if (read == NULL)
        read = pick_from(self, further_reads, G_N_ELEMENTS(further_reads));
    for (guint i = 0; read == NULL && i < self->n_suspects; i++) {
        model = mln_profile_ranking_find_model_read(self->suspects[i].profile);
        read = is_worth_asking(self, model) ? model : NULL;
    }
    return read;
}

gboolean
mln_profile_ranking_next_probe(const MlnProfileRanking *self, MlnFrame *question)
{
    if (self->n_suspects == 0 ||
        (self->n_shapes == 0 && self->n_silent >= (self->standby ? 1 : UNANSWERED_MAX)))
        return FALSE;

    const MlnOpcode *read = pick_read(self);

    if (read == NULL)
        return FALSE;
    question->opcode = read->opcode;
    question->payload = read->prefix;
    return TRUE;
}

GPtrArray *
mln_profile_ranking_dup_best(const MlnProfileRanking *self)
{
    GPtrArray *best = g_ptr_array_new();

    for (guint i = 0; i < self->n_suspects; i++) {
        if (get_lag(self, &self->suspects[i]) == 0)
            g_ptr_array_add(best, (gpointer)self->suspects[i].profile);
    }
    return best;
}

/* By name, since a profile has a variant for each stride. */
static const Suspect *
find_suspect(const MlnProfileRanking *self, const MlnProfile *profile)
{
    const Suspect *suspect = self->suspects;

    while (!g_str_equal(suspect->profile->name, profile->name))
        suspect++;
    return suspect;
}

const char *
mln_profile_ranking_get_model(const MlnProfileRanking *self, const MlnProfile *profile)
{
    return find_suspect(self, profile)->model;
}

gboolean
mln_profile_ranking_confirms(const MlnProfileRanking *self, const MlnProfile *chosen)
{
    return pick_from(self, first_reads, G_N_ELEMENTS(first_reads)) == NULL &&
           get_lag(self, find_suspect(self, chosen)) == 0;
}

const MlnProfile *
mln_profile_ranking_find_better(const MlnProfileRanking *self, const MlnProfile *chosen)
{
    const Suspect *leader = get_leader(self);

    return mln_profile_ranking_is_awake(self) && leader->misfit < OVERRULING &&
                   get_lag(self, find_suspect(self, chosen)) >= OVERRULING
               ? leader->profile
               : NULL;
}

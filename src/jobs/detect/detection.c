#include "jobs/detect/detection.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "protocol/profile/catalog.h"

MlnDetection *
mln_detection_new(guint8 id, GError *failure)
{
    MlnDetection *self = g_new(MlnDetection, 1);

    *self = (MlnDetection){failure, id, .candidates = g_ptr_array_new()};
    return self;
}

void
mln_detection_free(MlnDetection *self)
{
    g_clear_error(&self->error);
    g_ptr_array_unref(self->candidates);
    g_free(self->model);
    g_free(self->against);
    g_free(self->reasons);
    g_free(self);
}

char *
mln_detection_dup_candidates(const MlnDetection *self, const char *separator)
{
    GString *names = g_string_new(NULL);

    for (guint i = 0; i < self->candidates->len; i++)
        g_string_append_printf(names, "%s%s", i > 0 ? separator : "",
                               ((const MlnProfile *)self->candidates->pdata[i])->name);
    return g_string_free(names, FALSE);
}

/* A program that shows labels in place of names shows a profile's title too. */
static const char *
get_message_name(const MlnProfile *profile)
{
    g_autofree char *power = mln_vocabulary_dup_message_name("power");

    return g_str_equal(power, "power") ? profile->name : mln_catalog_get_title(profile);
}

char *
mln_detection_dup_misfit(const MlnDetection *self)
{
    g_autofree char *names = mln_detection_dup_candidates(self, ", ");

    if (!self->unknown)
        return g_strdup_printf(_("The display's replies fit several profiles alike: %s."), names);
    if (self->nearest == NULL)
        return g_strdup(_("No profile fits the display's replies."));
    return g_strdup_printf(_("No profile fits the display's replies. The nearest is “%s”, but the "
                             "display differs. %s"),
                           get_message_name(self->nearest),
                           self->reasons != NULL ? self->reasons
                                                 : _("It reports too little to be sure."));
}

static GError *
explain(const MlnDetection *self)
{
    g_autofree char *names = mln_detection_dup_candidates(self, ", ");
    g_autofree char *misfit = mln_detection_dup_misfit(self);

    if (self->unknown)
        return g_error_new(
            MLN_ERROR, MLN_ERROR_UNCONFIRMED,
            mln_vocabulary_messages_use_labels()
                ? _("%s Only its power is switched until you choose a profile. A recording of its "
                    "replies serves for a new profile or a bug report.")
                : _("%s Only its power is switched until you choose a profile. “mullionctl "
                    "record” saves its replies, for a new profile or a bug report."),
            misfit);
    if (self->standby)
        return g_error_new(MLN_ERROR, MLN_ERROR_REFUSED,
                           _("The display is in standby, which hides its profile. Switch it on and "
                             "detect again, or choose one of these: %s."),
                           names);
    if (!self->awake)
        return g_error_new(MLN_ERROR, MLN_ERROR_REFUSED,
                           _("The display answers but reports no settings, as in standby or while "
                             "it starts. Detect again once it is on, or choose one of these: %s."),
                           names);
    return g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                       _("The display's replies fit several profiles alike. Choose one of these: "
                         "%s."),
                       names);
}

/* `fit` may be NULL. */
static void
take_misfit(MlnDetection *self, const MlnProfileFit *fit)
{
    self->unknown = TRUE;
    if (fit == NULL)
        return;
    self->nearest = fit->profile;
    self->model = g_strdup(fit->model);
    self->against = mln_profile_fit_dup_objections(fit);
    self->reasons = mln_profile_fit_explain(fit);
}

MlnDetection *
mln_detection_new_from_ranking(guint8 id, MlnFraming framing, const MlnProfileRanking *ranking,
                               const MlnProfile *chosen)
{
    MlnDetection *self = mln_detection_new(id, NULL);
    const MlnVerdict verdict = mln_profile_ranking_get_verdict(ranking);

    self->framing = framing;
    self->answered = TRUE;
    self->standby = mln_profile_ranking_is_standby(ranking);
    self->awake = mln_profile_ranking_is_awake(ranking);
    if (chosen != NULL) {
        self->profile = mln_profile_ranking_find_better(ranking, chosen);
        if (self->profile == NULL && mln_profile_ranking_contradicts(ranking, chosen))
            take_misfit(self, mln_profile_ranking_get_fit(ranking, chosen));
        return self;
    }
    g_ptr_array_extend_and_steal(self->candidates, mln_profile_ranking_dup_best(ranking));
    for (guint i = 0; self->model == NULL && i < self->candidates->len; i++)
        self->model =
            g_strdup(mln_profile_ranking_get_fit(ranking, self->candidates->pdata[i])->model);
    if (verdict == MLN_VERDICT_UNKNOWN)
        take_misfit(self, mln_profile_ranking_get_nearest(ranking));
    if (verdict == MLN_VERDICT_NAMED)
        self->profile = self->candidates->pdata[0];
    else
        self->error = explain(self);
    return self;
}

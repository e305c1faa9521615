#include "jobs/timers/timer-run.h"

#include <glib/gi18n.h>

#define NAMES_MAX 3

static void
free_failure(gpointer data)
{
    g_autofree MlnTimerFailure *failure = data;

    g_free(failure->display);
    g_free(failure->kind);
    g_free(failure->message);
}

MlnTimerRun *
mln_timer_run_new(const char *preset, const char *at, guint day, gint64 due)
{
    MlnTimerRun *self = g_rc_box_new0(MlnTimerRun);

    self->preset = g_strdup(preset);
    self->at = g_strdup(at);
    self->day = day;
    self->due = due;
    self->failures = g_ptr_array_new_with_free_func(free_failure);
    return self;
}

void
mln_timer_run_add_failure(MlnTimerRun *self, const MlnTimerFailure *failure)
{
    const MlnTimerFailure copy = {g_strdup(failure->display), g_strdup(failure->kind),
                                  g_strdup(failure->message), failure->waiting};

    g_ptr_array_add(self->failures, g_memdup2(&copy, sizeof copy));
}

MlnTimerRun *
mln_timer_run_ref(MlnTimerRun *self)
{
    return g_rc_box_acquire(self);
}

static void
clear(gpointer data)
{
    MlnTimerRun *self = data;

    g_free(self->preset);
    g_free(self->at);
    g_free(self->problem);
    g_ptr_array_unref(self->failures);
}

void
mln_timer_run_unref(MlnTimerRun *self)
{
    g_rc_box_release_full(self, clear);
}

static guint
count_waiting(const MlnTimerRun *self)
{
    guint count = 0;

    for (guint i = 0; i < self->failures->len; i++)
        count += ((const MlnTimerFailure *)self->failures->pdata[i])->waiting ? 1 : 0;
    return count;
}

gboolean
mln_timer_run_is_open(const MlnTimerRun *self)
{
    return self->outcome == MLN_TIMER_RUNNING || count_waiting(self) > 0;
}

const char *
mln_timer_outcome_get_name(MlnTimerOutcome outcome)
{
    static const char *const names[] = {"running", "done", "failed", "missed"};

    return names[outcome];
}

static char *
describe_failures(const MlnTimerRun *self)
{
    const MlnTimerFailure *first = self->failures->pdata[0];
    const guint n_waiting = count_waiting(self);
    g_autoptr(GString) names = g_string_new(first->display);
    GString *text = g_string_new(NULL);

    for (guint i = 1; i < self->failures->len && i <= NAMES_MAX; i++) {
        const MlnTimerFailure *failure = self->failures->pdata[i];

        g_string_append_printf(names, ", %s", i < NAMES_MAX ? failure->display : "…");
    }
    if (self->failures->len == 1)
        g_string_printf(text, _("Failed on %s: %s"), first->display, first->message);
    else
        g_string_printf(text, _("Failed on %u of %u displays (%s). %s: %s"), self->failures->len,
                        self->n_displays, names->str, first->display, first->message);
    if (n_waiting > 0)
        g_string_append_printf(g_string_append_c(text, ' '),
                               ngettext("%u display gets the preset when it is back.",
                                        "%u displays get the preset when they are back.",
                                        n_waiting),
                               n_waiting);
    return g_string_free(text, FALSE);
}

char *
mln_timer_run_describe(const MlnTimerRun *self)
{
    if (self->outcome == MLN_TIMER_RUNNING)
        return g_strdup(_("Begun, and not finished yet."));
    if (self->outcome == MLN_TIMER_MISSED)
        return g_strdup(
            _("Missed: the computer was off or asleep, or its clock was set. Recall the "
              "preset if it is still wanted."));
    if (self->problem != NULL)
        return g_strdup(self->problem);
    if (self->failures->len > 0)
        return describe_failures(self);
    return g_strdup_printf(
        ngettext("Done on %u display.", "Done on %u displays.", self->n_displays),
        self->n_displays);
}

/* A site's timers, each of which recalls a preset at a time of day. jobs/timers runs them. For the
 * main thread. */
#pragma once

#include "site/site.h"
#include "site/timers/holidays.h"

#define MLN_SITE_TIMERS_MAX 500

/* A timer never changes; an edit puts another in its place. It holds its preset, and so follows a
 * rename. While that preset is removed, the timer is no part of the site; an undo brings it back.
 */
typedef struct {
    MlnPreset *preset;
    guint minute;         /* of the day, in local time */
    guint days;           /* as in base/weekdays.h; not 0 */
    gboolean on_holidays; /* it runs on the site's holidays too */
    char *unknown_keys;   /* the file's unknown keys as a JSON object, or NULL */
} MlnTimer;

/* Copies what `model` lends. */
MlnTimer *mln_timer_new(const MlnTimer *model);
MlnTimer *mln_timer_ref(MlnTimer *self);
void mln_timer_unref(MlnTimer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnTimer, mln_timer_unref)

/* Whether both recall one preset at one time, on some day. That happens only once. */
gboolean mln_timer_repeats(const MlnTimer *self, const MlnTimer *other);
/* "19:30" */
char *mln_timer_dup_time(const MlnTimer *self);
/* "Mon–Fri", "Every day, also on holidays" */
char *mln_timer_describe_days(const MlnTimer *self);
/* These take what `mullionctl set` takes for a schedule: "7:30 pm", "mon-fri". */
gboolean mln_timer_read_time(const char *typed, guint *minute, GError **error);
gboolean mln_timer_read_days(const char *typed, guint *days, GError **error);

/* MlnTimer, in the file's order, each with a reference. */
GPtrArray *mln_site_dup_timers(MlnSite *self);
guint mln_site_count_timers(MlnSite *self, MlnPreset *preset);
/* Puts `timer` in the place of `old`. A NULL `old` appends, and a NULL `timer` removes. Fails if a
 * reload has changed `old` or removed the preset, or if the site is full. */
gboolean mln_site_replace_timer(MlnSite *self, const MlnTimer *old, MlnTimer *timer,
                                GError **error);
/* Borrowed, and never NULL. */
MlnHolidays *mln_site_get_holidays(MlnSite *self);
void mln_site_set_holidays(MlnSite *self, MlnHolidays *holidays);

/* For a reload. The first drops all timers but those that wait for an undo. The second, once the
 * presets are in place, takes up the timers and holidays of `fresh`. */
void mln_site_clear_timers(MlnSite *self);
void mln_site_adopt_timers(MlnSite *self, MlnSite *fresh);

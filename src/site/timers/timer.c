#include "site/timers/timer.h"

#include "base/error.h"
#include "base/text.h"
#include "base/weekdays.h"
#include "protocol/field.h"
#include "protocol/vocabulary/typed.h"
#include "site/site-private.h"

#include <glib/gi18n.h>

#define TIMERS_KEY "mln-timers"
#define HOLIDAYS_KEY "mln-holidays"

MlnTimer *
mln_timer_new(const MlnTimer *model)
{
    MlnTimer *self = g_rc_box_new(MlnTimer);

    *self = *model;
    g_object_ref(self->preset);
    self->unknown_keys = g_strdup(model->unknown_keys);
    return self;
}

MlnTimer *
mln_timer_ref(MlnTimer *self)
{
    return g_rc_box_acquire(self);
}

static void
clear(gpointer data)
{
    MlnTimer *self = data;

    g_object_unref(self->preset);
    g_free(self->unknown_keys);
}

void
mln_timer_unref(MlnTimer *self)
{
    g_rc_box_release_full(self, clear);
}

gboolean
mln_timer_repeats(const MlnTimer *self, const MlnTimer *other)
{
    return self->preset == other->preset && self->minute == other->minute &&
           (self->days & other->days) != 0;
}

char *
mln_timer_dup_time(const MlnTimer *self)
{
    return g_strdup_printf("%02u:%02u", self->minute / 60, self->minute % 60);
}

char *
mln_timer_describe_days(const MlnTimer *self)
{
    g_autofree char *days = mln_weekdays_describe(self->days);

    /* Translators: %s is days of the week, such as "Mon–Fri". */
    return self->on_holidays ? g_strdup_printf(_("%s, also on holidays"), days) : g_strdup(days);
}

gboolean
mln_timer_read_time(const char *typed, guint *minute, GError **error)
{
    g_autoptr(GArray) choices = g_array_new(FALSE, FALSE, sizeof(MlnChoice));
    const MlnField field = {.name = "at", .type = MLN_FIELD_TIME, .width = 2, .choices = choices};
    g_autofree char *time = mln_typed_read_value(&field, typed, NULL);
    g_autofree char *shown = mln_text_escape_controls(typed);
    int parts[2] = {0};

    if (time == NULL || !mln_value_split(time, ":", parts, G_N_ELEMENTS(parts)))
        return mln_set_invalid_error(
            error, _("“%s” is no time of day. Write one from 00:00 to 23:59, such as 19:30."),
            shown);
    *minute = parts[0] * 60 + parts[1];
    return TRUE;
}

gboolean
mln_timer_read_days(const char *typed, guint *days, GError **error)
{
    g_autoptr(GArray) choices = g_array_new(FALSE, FALSE, sizeof(MlnChoice));
    const MlnField field = {
        .name = "days", .type = MLN_FIELD_FLAGS, .width = 1, .choices = choices};

    for (guint day = 0; day < MLN_N_WEEKDAYS; day++) {
        const MlnChoice choice = {.name = mln_weekday_names[day], .code = 1U << day};

        g_array_append_val(choices, choice);
    }

    g_autofree char *names = mln_typed_read_value(&field, typed, NULL);
    g_autofree char *shown = mln_text_escape_controls(typed);

    *days = names != NULL ? mln_weekdays_parse(names) : 0;
    return *days != 0 ||
           mln_set_invalid_error(error,
                                 _("“%s” is no list of days. Write one such as “mon-fri” or "
                                   "“sat,sun”, or leave the key out for every day."),
                                 shown);
}

static GPtrArray *
new_list(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)mln_timer_unref);
}

/* With those of removed presets. */
static GPtrArray *
get_all(MlnSite *site)
{
    if (g_object_get_data(G_OBJECT(site), TIMERS_KEY) == NULL)
        g_object_set_data_full(G_OBJECT(site), TIMERS_KEY, new_list(),
                               (GDestroyNotify)g_ptr_array_unref);
    return g_object_get_data(G_OBJECT(site), TIMERS_KEY);
}

static gboolean
has_preset(MlnSite *site, const MlnTimer *timer)
{
    return mln_site_find_preset(site, mln_preset_get_name(timer->preset)) == timer->preset;
}

GPtrArray *
mln_site_dup_timers(MlnSite *self)
{
    const GPtrArray *all = get_all(self);
    GPtrArray *timers = new_list();

    for (guint i = 0; i < all->len; i++) {
        if (has_preset(self, all->pdata[i]))
            g_ptr_array_add(timers, mln_timer_ref(all->pdata[i]));
    }
    return timers;
}

guint
mln_site_count_timers(MlnSite *self, MlnPreset *preset)
{
    const GPtrArray *all = get_all(self);
    guint count = 0;

    for (guint i = 0; i < all->len; i++)
        count += ((const MlnTimer *)all->pdata[i])->preset == preset ? 1 : 0;
    return count;
}

static gboolean
are_equal(gconstpointer a, gconstpointer b)
{
    const MlnTimer *first = a;
    const MlnTimer *second = b;

    return first->preset == second->preset && first->minute == second->minute &&
           first->days == second->days && first->on_holidays == second->on_holidays;
}

gboolean
mln_site_replace_timer(MlnSite *self, const MlnTimer *old, MlnTimer *timer, GError **error)
{
    GPtrArray *all = get_all(self);
    guint position = all->len;

    if ((old != NULL && !g_ptr_array_find(all, old, &position) &&
         !g_ptr_array_find_with_equal_func(all, old, are_equal, &position)) ||
        (timer != NULL && !has_preset(self, timer)))
        return mln_set_invalid_error(error, _("Another program has removed this from the site."));
    /* Those that an undo may bring back count too, or the file would then not open. */
    if (old == NULL && all->len >= MLN_SITE_TIMERS_MAX)
        return mln_set_invalid_error(
            error, _("A site holds at most %d timers. Split it into several sites."),
            MLN_SITE_TIMERS_MAX);
    if (timer != NULL)
        g_ptr_array_insert(all, (int)position++, mln_timer_ref(timer));
    if (old != NULL)
        g_ptr_array_remove_index(all, position);
    mln_site_mark_changed(self);
    return TRUE;
}

static void
keep_holidays(MlnSite *site, MlnHolidays *taken)
{
    g_object_set_data_full(G_OBJECT(site), HOLIDAYS_KEY, taken, (GDestroyNotify)mln_holidays_unref);
}

MlnHolidays *
mln_site_get_holidays(MlnSite *self)
{
    if (g_object_get_data(G_OBJECT(self), HOLIDAYS_KEY) == NULL)
        keep_holidays(self, mln_holidays_new(NULL, NULL, NULL));
    return g_object_get_data(G_OBJECT(self), HOLIDAYS_KEY);
}

void
mln_site_set_holidays(MlnSite *self, MlnHolidays *holidays)
{
    keep_holidays(self, mln_holidays_ref(holidays));
    mln_site_mark_changed(self);
}

void
mln_site_clear_timers(MlnSite *self)
{
    GPtrArray *all = get_all(self);

    for (guint i = all->len; i-- > 0;) {
        if (has_preset(self, all->pdata[i]))
            g_ptr_array_remove_index(all, i);
    }
}

void
mln_site_adopt_timers(MlnSite *self, MlnSite *fresh)
{
    const GPtrArray *models = get_all(fresh);
    GPtrArray *all = get_all(self);

    for (guint i = 0; i < models->len; i++) {
        MlnTimer model = *(const MlnTimer *)models->pdata[i];

        model.preset = mln_site_find_preset(self, mln_preset_get_name(model.preset));
        g_ptr_array_insert(all, (int)i, mln_timer_new(&model));
    }
    g_ptr_array_set_size(all, (int)MIN(all->len, MLN_SITE_TIMERS_MAX));
    mln_site_set_holidays(self, mln_site_get_holidays(fresh));
}

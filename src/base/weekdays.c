#include "base/weekdays.h"

#include <glib/gi18n.h>

#define YEAR_FROM_MONDAY 2024 /* its first of January is a Monday */

const char *const mln_weekday_names[MLN_N_WEEKDAYS] = {"mon", "tue", "wed", "thu",
                                                       "fri", "sat", "sun"};

int
mln_weekday_find(const char *flag)
{
    for (int day = 0; day < MLN_N_WEEKDAYS; day++) {
        if (g_str_equal(flag, mln_weekday_names[day]))
            return day;
    }
    return -1;
}

char *
mln_weekday_dup_brief(int day)
{
    g_autoptr(GDateTime) date = g_date_time_new_utc(YEAR_FROM_MONDAY, 1, 1 + day, 0, 0, 0);

    return g_date_time_format(date, "%a");
}

guint
mln_weekdays_parse(const char *flags)
{
    g_auto(GStrv) names = g_strsplit(flags, ",", -1);
    guint days = 0;

    for (guint i = 0; names[i] != NULL; i++) {
        int day = mln_weekday_find(names[i]);

        if (day >= 0)
            days |= 1U << day;
    }
    return days;
}

char *
mln_weekdays_format(guint days)
{
    GString *text = g_string_new(NULL);

    for (int day = 0; day < MLN_N_WEEKDAYS; day++) {
        if (days & (1U << day))
            g_string_append_printf(text, "%s%s", text->len > 0 ? "," : "", mln_weekday_names[day]);
    }
    return g_string_free(text, FALSE);
}

char *
mln_weekdays_describe(guint days)
{
    GString *text;

    if (days == 0 || days == MLN_EVERY_DAY)
        return g_strdup(days == 0 ? _("No days") : _("Every day"));
    text = g_string_new(NULL);
    for (int day = 0; day < MLN_N_WEEKDAYS; day++) {
        gboolean follows = day > 0 && days & (1U << (day - 1));
        g_autofree char *name = NULL;

        if (!(days & (1U << day)) || (follows && days & (1U << (day + 1))))
            continue;
        name = mln_weekday_dup_brief(day);
        g_string_append_printf(text, "%s%s", follows ? "–" : text->len > 0 ? ", " : "", name);
    }
    return g_string_free(text, FALSE);
}

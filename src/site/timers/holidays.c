#include "site/timers/holidays.h"

#include "base/error.h"
#include "base/text.h"

#include <glib/gi18n.h>

/* A date is the number YYYYMMDD, with the year 0 for every year. */
#define MONTH 100
#define YEAR 10000
#define LEAP_YEAR 2024

typedef struct {
    guint first, last;
} Span;

struct MlnHolidays {
    GArray *spans;
    GStrv texts;
};

/* 0 for what is no date. */
static guint
read_date(const char *text)
{
    g_auto(GStrv) parts =
        g_regex_split_simple("^(?:([1-9][0-9]{3})-)?([0-9]{1,2})-([0-9]{1,2})$", text, 0, 0);

    /* The groups stand between the empty texts before and after the match. */
    if (g_strv_length(parts) < 4)
        return 0;

    const guint year = g_ascii_strtoull(parts[1], NULL, 10);
    const guint month = g_ascii_strtoull(parts[2], NULL, 10);
    const guint day = g_ascii_strtoull(parts[3], NULL, 10);

    return g_date_valid_dmy(day, month, year != 0 ? year : LEAP_YEAR)
               ? year * YEAR + month * MONTH + day
               : 0;
}

static gboolean
read_span(const char *typed, Span *span, GError **error)
{
    g_autofree char *text = mln_text_trim(typed);
    g_autofree char *shown = mln_text_escape_controls(text);
    g_auto(GStrv) ends = g_regex_split_simple(" *(?:\\.\\.|–| to | - ) *", text, 0, 0);
    const guint n_ends = g_strv_length(ends);

    span->first = n_ends == 1 || n_ends == 2 ? read_date(ends[0]) : 0;
    span->last = n_ends == 2 ? read_date(ends[1]) : span->first;
    if (span->first == 0 || span->last == 0 || (span->first < YEAR) != (span->last < YEAR))
        return mln_set_invalid_error(
            error,
            _("“%s” is no date. Write 2026-12-25, or 12-25 for every year, or a range such as "
              "2026-12-24..2027-01-02."),
            shown);
    return span->first < YEAR || span->first <= span->last ||
           mln_set_invalid_error(error, _("“%s” ends before it begins. Swap the two dates."),
                                 shown);
}

static void
append_date(GString *text, guint date)
{
    if (date >= YEAR)
        g_string_append_printf(text, "%u-", date / YEAR);
    g_string_append_printf(text, "%02u-%02u", date % YEAR / MONTH, date % MONTH);
}

static char *
format_span(const Span *span)
{
    GString *text = g_string_new(NULL);

    append_date(text, span->first);
    if (span->last != span->first)
        append_date(g_string_append(text, ".."), span->last);
    return g_string_free(text, FALSE);
}

MlnHolidays *
mln_holidays_new(const char *const *texts, guint *wrong, GError **error)
{
    g_autoptr(MlnHolidays) self = g_rc_box_new0(MlnHolidays);
    const guint count = texts != NULL ? g_strv_length((GStrv)texts) : 0;

    self->spans = g_array_new(FALSE, FALSE, sizeof(Span));
    self->texts = g_new0(char *, count + 1);
    for (guint i = 0; i < count; i++) {
        Span span = {0};

        if (wrong != NULL)
            *wrong = i;
        if (i == MLN_HOLIDAYS_MAX) {
            mln_set_invalid_error(error, _("A site holds at most %d holidays. Remove past ones."),
                                  MLN_HOLIDAYS_MAX);
            return NULL;
        }
        if (!read_span(texts[i], &span, error))
            return NULL;
        g_array_append_val(self->spans, span);
        self->texts[i] = format_span(&span);
    }
    return g_steal_pointer(&self);
}

MlnHolidays *
mln_holidays_ref(MlnHolidays *self)
{
    return g_rc_box_acquire(self);
}

static void
clear(gpointer data)
{
    MlnHolidays *self = data;

    g_array_unref(self->spans);
    g_strfreev(self->texts);
}

void
mln_holidays_unref(MlnHolidays *self)
{
    g_rc_box_release_full(self, clear);
}

const char *const *
mln_holidays_get_texts(const MlnHolidays *self)
{
    return (const char *const *)self->texts;
}

gboolean
mln_holidays_contain(const MlnHolidays *self, const GDate *date)
{
    const guint in_year = g_date_get_month(date) * MONTH + g_date_get_day(date);

    for (guint i = 0; i < self->spans->len; i++) {
        const Span *span = &g_array_index(self->spans, Span, i);
        const guint day = span->first < YEAR ? in_year : g_date_get_year(date) * YEAR + in_year;

        /* A range of every year may run over New Year. */
        if (span->first <= span->last ? day >= span->first && day <= span->last
                                      : day >= span->first || day <= span->last)
            return TRUE;
    }
    return FALSE;
}

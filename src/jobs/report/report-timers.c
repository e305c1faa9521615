/* When the site's timers recall which preset, and its holidays. */
#include "jobs/report/report-page.h"
#include "site/timers/timer.h"

#include <glib/gi18n.h>

static gboolean
concerns_report(const MlnReportPage *page, MlnPreset *preset)
{
    g_autoptr(GPtrArray) values = NULL;
    g_autoptr(GPtrArray) displays = mln_site_resolve_preset(page->site, preset, &values);

    for (guint i = 0; i < displays->len; i++) {
        if (g_hash_table_contains(page->items, displays->pdata[i]))
            return TRUE;
    }
    return FALSE;
}

void
mln_page_add_timers(MlnReportPage *self)
{
    g_autoptr(GPtrArray) timers = mln_site_dup_timers(self->site);
    g_autofree char *holidays =
        g_strjoinv(", ", (GStrv)mln_holidays_get_texts(mln_site_get_holidays(self->site)));

    for (guint i = timers->len; i-- > 0;) {
        if (!concerns_report(self, ((const MlnTimer *)timers->pdata[i])->preset))
            g_ptr_array_remove_index(timers, i);
    }
    if (timers->len == 0)
        return;
    mln_page_add(self,
                 "<section>\n<h2>$</h2>\n<table class=\"list\">\n<thead><tr><th>$</th><th>$</th>"
                 "<th>$</th></tr></thead>\n<tbody>\n",
                 _("Timers"), _("Preset"), _("Time"), _("Days"));
    for (guint i = 0; i < timers->len; i++) {
        const MlnTimer *timer = timers->pdata[i];
        g_autofree char *at = mln_timer_dup_time(timer);
        g_autofree char *days = mln_timer_describe_days(timer);

        mln_page_add(self, "<tr><th>$</th><td>$</td><td>$</td></tr>\n",
                     mln_preset_get_name(timer->preset), at, days);
    }
    mln_page_add(self, "</tbody>\n</table>\n");
    if (*holidays != '\0')
        mln_page_add(self, "<p><b>$</b> $</p>\n", _("Holidays"), holidays);
    mln_page_add(self, "<p>$</p>\n</section>\n",
                 _("Timers run while Mullion’s window or “mullionctl watch” has the site open."));
}

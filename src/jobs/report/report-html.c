/* The page as a whole: its head, what needs attention, and the lists of displays. */

#include "jobs/report/report-page.h"

#include <glib/gi18n.h>

#include "jobs/backup/backup-match.h"
#include "site/details.h"
#include "site/lists/credentials.h"

#define STYLE_RESOURCE "/org/mullion/Mullion/report.css"

static gboolean
needs_attention(const MlnReportPage *page, MlnJobItem *item)
{
    for (MlnFinding finding = 0; finding < MLN_N_FINDINGS; finding++) {
        if (mln_page_has_finding(page, item, finding))
            return TRUE;
    }
    return mln_report_item_has_failed(item);
}

/* One that is not given is a line to write on. */
static void
add_details(MlnReportPage *page)
{
    mln_page_add(page, "<div class=\"details\">\n");
    for (MlnSiteDetail detail = 0; detail < MLN_N_DETAILS; detail++) {
        mln_page_add(page, "<p><span>$</span> <b>", mln_site_detail_get_label(detail));
        mln_page_add_lines(page, mln_site_get_detail(page->site, detail));
        mln_page_add(page, "</b></p>\n");
    }
    mln_page_add(page, "</div>\n");
}

static void
add_figure(MlnReportPage *page, const char *style, guint number, const char *label)
{
    g_autofree char *text = g_strdup_printf("%u", number);

    mln_page_add(page, "<div class=\"$\"><b>$</b> $</div>\n", style, text, label);
}

static void
add_figures(MlnReportPage *page, guint n_troubled)
{
    const guint total = mln_job_get_n_items(page->job);
    const guint failed = mln_job_get_n_failed(page->job);
    guint asleep = 0;

    for (guint i = 0; i < total; i++)
        asleep += mln_report_get_state(mln_job_get_item(page->job, i)) == MLN_STATE_STANDBY;
    mln_page_add(page, "<div class=\"figures\">\n");
    /* Translators: these five stand under a number. */
    add_figure(page, "", total, ngettext("display", "displays", total));
    add_figure(page, "", total - failed - asleep, C_("report", "on"));
    add_figure(page, "", asleep, C_("report", "in standby"));
    add_figure(page, "", failed, ngettext("did not answer", "did not answer", failed));
    add_figure(page, n_troubled > 0 ? "failed" : "", n_troubled,
               ngettext("needs attention", "need attention", n_troubled));
    mln_page_add(page, "</div>\n");
}

static void
add_finding(MlnReportPage *page, MlnJobItem *item, MlnFinding finding)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const char *label = mln_finding_get_label(finding);
    g_autofree char *text =
        mln_health_describe(display, page->saved->pdata[mln_job_item_get_index(item)], finding);

    /* The error's own words are for the installer, who sees them in the program. */
    if (text == NULL && finding == MLN_FINDING_SILENT && mln_report_item_has_failed(item)) {
        label = _("Not read");
        text = g_strdup(_("The settings of the display could not be read. Ask the installer to "
                          "look at it."));
    }
    if (text != NULL)
        mln_page_add(page, "<li><b>$</b> <em>$</em> <span>$</span></li>\n",
                     mln_display_get_name(display), label, text);
}

static void
add_summary(MlnReportPage *page)
{
    g_autoptr(GPtrArray) troubled = g_ptr_array_new();

    for (guint i = 0; i < mln_job_get_n_items(page->job); i++) {
        if (needs_attention(page, mln_job_get_item(page->job, i)))
            g_ptr_array_add(troubled, mln_job_get_item(page->job, i));
    }
    add_figures(page, troubled->len);
    mln_page_add(page, "<section>\n<h2>$</h2>\n", _("Needs attention"));
    if (troubled->len == 0) {
        mln_page_add(page, "<p>$</p>\n</section>\n",
                     _("Nothing. Every display answered, and none told of a fault."));
        return;
    }
    mln_page_add(page, "<ul class=\"attention\">\n");
    for (MlnFinding finding = 0; finding < MLN_N_FINDINGS; finding++) {
        for (guint i = 0; i < troubled->len; i++)
            add_finding(page, troubled->pdata[i], finding);
    }
    mln_page_add(page, "</ul>\n</section>\n");
}

/* A display that needs attention says why, in place of "On". */
static void
add_state(MlnReportPage *page, MlnJobItem *item)
{
    const MlnState state = mln_report_get_state(item);
    const char *label = state == MLN_STATE_UNKNOWN ? _("Not read") : mln_state_get_label(state);

    for (MlnFinding finding = MLN_N_FINDINGS - 1;
         state == MLN_STATE_ON && finding > MLN_FINDING_SILENT; finding--) {
        if (mln_page_has_finding(page, item, finding))
            label = mln_finding_get_label(finding);
    }
    mln_page_add(page, "<span class=\"state $\">$</span>",
                 needs_attention(page, item) ? "failed" : mln_state_get_name(state), label);
}

static void
add_panel_row(MlnReportPage *page, MlnJobItem *item)
{
    static const char *const names[] = {"model", "serial", "firmware", "hours"};
    g_autoptr(MlnBackupEntry) entry =
        mln_backup_entry_new_for_display(mln_job_item_get_display(item), NULL);
    g_autofree char *id = g_strdup_printf("%u", entry->id);

    mln_page_add(page, "<tr class=\"$\"><th>$</th><td>$</td><td>$</td>",
                 needs_attention(page, item) ? "failed" : "", entry->name, entry->address, id);
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *value = mln_report_item_dup_value(item, names[i]);

        mln_page_add(page, "<td>$</td>", value);
    }
    mln_page_add(page, "<td>");
    add_state(page, item);
    mln_page_add(page, "</td></tr>\n");
}

static void
add_control_row(MlnReportPage *page, MlnJobItem *item)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const MlnDisplayConfig *config = mln_display_get_config(display);
    const MlnProfile *profile = mln_display_get_profile(display);
    g_autofree char *connection = mln_report_describe_connection(display);
    g_autofree char *stride = profile != NULL && profile->stride.stride != 0
                                  ? g_strdup_printf("%u", profile->stride.stride)
                                  : NULL;
    g_autofree char *groups = config->groups != NULL && config->groups[0] != NULL
                                  ? g_strjoinv(", ", (GStrv)config->groups)
                                  : NULL;
    g_autofree char *notes = mln_credentials_strip(config->notes);

    mln_page_add(page, "<tr><th>$</th><td>$</td><td>$</td><td>$</td><td>$</td><td>$</td></tr>\n",
                 config->name, connection, profile != NULL ? profile->name : NULL, stride,
                 config->mac, groups);
    if (notes[0] == '\0')
        return;
    mln_page_add(page, "<tr class=\"notes\"><td></td><td colspan=\"5\" class=\"note\">");
    mln_page_add_lines(page, notes);
    mln_page_add(page, "</td></tr>\n");
}

static void
add_list(MlnReportPage *page, const char *title, const char *style, const char *const *headings,
         void (*add_row)(MlnReportPage *page, MlnJobItem *item))
{
    mln_page_add(page, "<section>\n<h2>$</h2>\n<table class=\"list $\">\n<thead><tr>", title,
                 style);
    for (guint i = 0; headings[i] != NULL; i++)
        mln_page_add(page, "<th>$</th>", headings[i]);
    mln_page_add(page, "</tr></thead>\n<tbody>\n");
    for (guint i = 0; i < mln_job_get_n_items(page->job); i++)
        add_row(page, mln_job_get_item(page->job, i));
    mln_page_add(page, "</tbody>\n</table>\n</section>\n");
}

static void
add_lists(MlnReportPage *page)
{
    const char *const panels[] = {_("Display"), _("Address"),       _("ID"),
                                  _("Model"),   _("Serial number"), _("Firmware"),
                                  _("Hours"),   _("State"),         NULL};
    const char *const control[] = {
        _("Display"),     _("Connection"), _("Profile"), _("Tiling stride"),
        _("MAC address"), _("Groups"),     NULL};

    add_list(page, _("Displays"), "panels", panels, add_panel_row);
    add_list(page, _("Connections and groups"), "", control, add_control_row);
}

/* base/file-kind.c knows an earlier report by its generator. */
static void
add_head(MlnReportPage *page, GDateTime *date)
{
    g_autoptr(GBytes) style = g_resources_lookup_data(STYLE_RESOURCE, 0, NULL);
    g_autofree char *when = g_date_time_format(date, "%F %R");
    const char *name = mln_site_get_name(page->site);
    const char *kind = _("Hand-over report");

    /* Translators: the code of your language, such as "de". */
    mln_page_add(page, "<!DOCTYPE html>\n<html lang=\"$\">\n<head>\n", C_("language code", "en"));
    mln_page_add(page,
                 "<meta charset=\"utf-8\">\n"
                 "<meta name=\"generator\" content=\"Mullion " MLN_VERSION "\">\n"
                 "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    mln_page_add(page, name[0] != '\0' ? "<title>$: $</title>\n" : "<title>$</title>\n", kind,
                 name);
    mln_page_add(page, "<style>\n");
    g_string_append(page->html, g_bytes_get_data(style, NULL));
    mln_page_add(page, "</style>\n</head>\n<body>\n<header>\n");
    mln_page_add(page, name[0] != '\0' ? "<div><p>$</p><h1>$</h1></div>\n" : "<h1>$</h1>\n", kind,
                 name);
    mln_page_add(page, "<time>$</time>\n</header>\n", when);
}

GString *
mln_report_html(MlnJob *job, MlnSite *site, const MlnBackup *latest, GDateTime *date)
{
    g_autoptr(GHashTable) items = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) displays = g_ptr_array_new();
    g_autoptr(MlnBackup) none = mln_backup_new("", NULL);
    g_autofree char *origin =
        g_strdup_printf(_("Read from the displays by Mullion %s."), MLN_VERSION);

    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        MlnJobItem *item = mln_job_get_item(job, i);

        g_hash_table_insert(items, mln_job_item_get_display(item), item);
        g_ptr_array_add(displays, mln_job_item_get_display(item));
    }

    g_autoptr(GPtrArray) saved = mln_backup_match(latest != NULL ? latest : none, site, displays);
    MlnReportPage page = {g_string_new(NULL), job, site, items, saved};

    add_head(&page, date);
    add_details(&page);
    add_summary(&page);
    mln_page_add_walls(&page);
    mln_page_add_calibrations(&page);
    add_lists(&page);
    mln_page_add_presets(&page);
    mln_page_add_timers(&page);
    mln_page_add(&page, "<div class=\"signatures\"><p>$</p><p>$</p><p>$</p></div>\n",
                 _("Installed by"), _("Accepted by"), _("Date"));
    mln_page_add_settings(&page);
    mln_page_add(&page, "<footer>$</footer>\n</body>\n</html>\n", origin);
    return page.html;
}

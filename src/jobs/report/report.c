#include "jobs/report/report.h"

#include <glib/gi18n.h>

#include "base/atomic-file.h"
#include "base/error.h"

gboolean
mln_report_find_kind(const char *path, MlnFileKind *kind, GError **error)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);

    *kind = g_str_has_suffix(lower, ".csv") ? MLN_FILE_REPORT_CSV : MLN_FILE_REPORT_HTML;
    if (*kind == MLN_FILE_REPORT_CSV || g_str_has_suffix(lower, ".html") ||
        g_str_has_suffix(lower, ".htm"))
        return TRUE;
    mln_set_invalid_error(
        error, _("A report is a web page or a spreadsheet. End the name in .html or .csv."));
    mln_file_prefix_error(error, path);
    return FALSE;
}

GBytes *
mln_report_format(MlnJob *job, MlnSite *site, const MlnBackup *latest, MlnFileKind kind)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();

    return g_string_free_to_bytes(kind == MLN_FILE_REPORT_CSV
                                      ? mln_report_csv(job, site, now)
                                      : mln_report_html(job, site, latest, now));
}

MlnState
mln_report_get_state(MlnJobItem *item)
{
    const MlnDisplayResult *answer = mln_job_item_get_result(item);

    if (g_error_matches(answer->error, MLN_ERROR, MLN_ERROR_UNREACHABLE))
        return MLN_STATE_UNREACHABLE;
    if (answer->error != NULL)
        return mln_error_is_silence(answer->error) ? MLN_STATE_NO_REPLY : MLN_STATE_UNKNOWN;
    return g_strcmp0(mln_values_get(answer->values, "power"), "off") == 0 ? MLN_STATE_STANDBY
                                                                          : MLN_STATE_ON;
}

char *
mln_report_describe_connection(MlnDisplay *display)
{
    MlnConnection *connection = mln_display_get_connection(display);

    if (connection == NULL)
        return g_strdup("");

    const guint baud = mln_connection_get_options(connection)->baud;

    if (mln_connection_is_serial(connection))
        return g_strdup_printf(_("Serial, %u baud"), baud != 0 ? baud : MLN_DEFAULT_BAUD);
    /* The chain behind a converter has a rate too, if the site gives one. */
    return baud != 0 && baud != MLN_DEFAULT_BAUD ? g_strdup_printf(_("Network, %u baud"), baud)
                                                 : g_strdup(_("Network"));
}

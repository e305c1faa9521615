#include "jobs/report/report.h"

#include <glib/gi18n.h>

#include "base/atomic-file.h"
#include "base/error.h"
#include "jobs/backup/backup.h"

MlnJob *
mln_report_job_new(const GPtrArray *displays, GError **error)
{
    return mln_read_all_job_new(_("Reading for the report"), displays, error);
}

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
mln_report_format(MlnJob *job, MlnSite *site, MlnFileKind kind)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();

    return g_string_free_to_bytes(kind == MLN_FILE_REPORT_CSV ? mln_report_csv(job, site, now)
                                                              : mln_report_html(job, site, now));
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

#include "jobs/report/report.h"

#include <glib/gi18n.h>

#include "base/atomic-file.h"
#include "base/error.h"
#include "jobs/backup/backup.h"

typedef GString *(*Format)(MlnJob *job, MlnSite *site, GDateTime *date);

MlnJob *
mln_report_job_new(const GPtrArray *displays, GError **error)
{
    return mln_backup_job_new(_("Reading for the report"), displays, error);
}

static Format
find_format(const char *path, GError **error)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);

    if (g_str_has_suffix(lower, ".html") || g_str_has_suffix(lower, ".htm"))
        return mln_report_html;
    if (g_str_has_suffix(lower, ".csv"))
        return mln_report_csv;
    mln_set_invalid_error(
        error, _("A report is a web page or a spreadsheet. End the name in .html or .csv."));
    mln_file_prefix_error(error, path);
    return NULL;
}

gboolean
mln_report_check_path(const char *path, GError **error)
{
    return find_format(path, error) != NULL && mln_file_check_writable(path, error);
}

gboolean
mln_report_save(MlnJob *job, MlnSite *site, const char *path, GError **error)
{
    const Format format = find_format(path, error);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GString) text = format != NULL ? format(job, site, now) : NULL;

    return text != NULL && mln_file_write(path, text->str, text->len, error);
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

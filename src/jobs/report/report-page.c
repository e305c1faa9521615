#include "jobs/report/report-page.h"

#include "base/text.h"
#include "protocol/field.h"

#define NO_VALUE "–"

void
mln_page_add(MlnReportPage *self, const char *markup, ...)
{
    va_list arguments;

    va_start(arguments, markup);
    for (const char *at = markup; *at != '\0'; at++) {
        if (*at != '$') {
            g_string_append_c(self->html, *at);
            continue;
        }

        const char *text = va_arg(arguments, const char *);
        g_autofree char *visible = mln_text_escape_controls(text != NULL ? text : NO_VALUE);
        g_autofree char *escaped = g_markup_escape_text(visible, -1);

        g_string_append(self->html, escaped);
    }
    va_end(arguments);
}

void
mln_page_add_lines(MlnReportPage *self, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", 0);

    for (guint i = 0; lines[i] != NULL; i++)
        mln_page_add(self, i > 0 ? "<br>$" : "$", g_strchomp(lines[i]));
}

GPtrArray *
mln_page_dup_wall_items(const MlnReportPage *self, MlnWall *wall)
{
    GPtrArray *items = g_ptr_array_new();

    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        MlnJobItem *item = g_hash_table_lookup(self->items, mln_wall_get_tile(wall, i));

        if (item != NULL)
            g_ptr_array_add(items, item);
    }
    return items;
}

gboolean
mln_page_has_finding(const MlnReportPage *self, MlnJobItem *item, MlnFinding finding)
{
    return mln_health_has(mln_job_item_get_display(item),
                          self->saved->pdata[mln_job_item_get_index(item)], finding);
}

gboolean
mln_report_item_has_failed(MlnJobItem *item)
{
    return mln_job_item_get_result(item)->error != NULL;
}

const MlnSetting *
mln_report_item_find_setting(MlnJobItem *item, const char *name)
{
    const MlnProfile *profile = mln_job_item_get_profile(item);

    return profile != NULL ? mln_profile_find(profile, name) : NULL;
}

char *
mln_report_item_dup_value(MlnJobItem *item, const char *name)
{
    const MlnSetting *setting = mln_report_item_find_setting(item, name);
    const char *value = mln_values_get(mln_job_item_get_result(item)->values, name);

    return setting != NULL && value != NULL ? mln_field_dup_value_label(setting->field, value)
                                            : NULL;
}

/* The displays' settings. A wall has one table, and so have the other displays of each profile:
 * what differs stands by display, and what all have in common stands once. */

#include "jobs/report/report-page.h"

#include <glib/gi18n.h>
#include <string.h>

#include "protocol/field.h"
#include "protocol/profile/catalog.h"

#define SCHEDULE_PREFIX "schedule-"
/* As many as a printed page has room for. */
#define COLUMNS_MAX 8

typedef struct {
    const MlnSetting *setting;
    const char *value; /* of the first display that shows it */
    guint n_alike;     /* displays that show this value */
} Row;

/* A name such as "schedule-3-source", on a display that has that schedule switched off. */
static gboolean
is_unused_schedule(const MlnValues *values, const char *name)
{
    if (!g_str_has_prefix(name, SCHEDULE_PREFIX))
        return FALSE;

    const int length =
        (int)(strlen(SCHEDULE_PREFIX) + strcspn(name + strlen(SCHEDULE_PREFIX), "-"));
    g_autofree char *enabled = g_strdup_printf("%.*s-enabled", length, name);

    return g_strcmp0(mln_values_get(values, enabled), "off") == 0;
}

/* The source or the place of a picture-in-picture window that is not on the screen. */
static gboolean
is_unused_window(const MlnValues *values, const MlnSetting *setting)
{
    const MlnCondition *needs = &setting->command->needs;
    const char *mode = needs->name != NULL ? mln_values_get(values, needs->name) : NULL;

    if (setting->topic != MLN_TOPIC_PIP || g_str_equal(setting->name, "pip"))
        return FALSE;
    return g_strcmp0(mln_values_get(values, "pip"), "off") == 0 ||
           (mode != NULL && !g_str_equal(mode, needs->value));
}

static gboolean
is_unused_free_tile(const MlnValues *values, const char *name)
{
    return g_str_has_prefix(name, "free-tile-") &&
           g_strcmp0(mln_values_get(values, "free-tile"), "off") == 0;
}

static gboolean
is_shown(const MlnValues *values, const MlnSetting *setting)
{
    static const char *const listed[] = {"model", "serial", "firmware", "hours", NULL};

    return !g_strv_contains(listed, setting->name) && !is_unused_schedule(values, setting->name) &&
           !is_unused_window(values, setting) && !is_unused_free_tile(values, setting->name);
}

static int
compare_topics(gconstpointer first, gconstpointer second)
{
    return (int)((const Row *)first)->setting->topic - (int)((const Row *)second)->setting->topic;
}

/* A Row for each setting that any of the items shows, by topic. */
static GArray *
collect_rows(const GPtrArray *items)
{
    g_autoptr(GHashTable) places = g_hash_table_new(g_str_hash, g_str_equal);
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Row));

    for (guint i = 0; i < items->len; i++) {
        const MlnValues *values = mln_job_item_get_result(items->pdata[i])->values;

        for (guint k = 0; k < mln_values_get_size(values); k++) {
            const char *name = mln_values_get_name_at(values, k);
            const Row fresh = {mln_report_item_find_setting(items->pdata[i], name),
                               mln_values_get_at(values, k), 0};

            if (fresh.setting == NULL || !is_shown(values, fresh.setting))
                continue;
            if (!g_hash_table_contains(places, name)) {
                g_hash_table_insert(places, (gpointer)name, GUINT_TO_POINTER(rows->len));
                g_array_append_val(rows, fresh);
            }

            Row *row =
                &g_array_index(rows, Row, GPOINTER_TO_UINT(g_hash_table_lookup(places, name)));

            row->n_alike += g_str_equal(row->value, fresh.value);
        }
    }
    g_array_sort(rows, compare_topics);
    return rows;
}

static void
add_differences(MlnReportPage *page, const GPtrArray *items, const MlnSetting *const *settings,
                guint count, guint width)
{
    mln_page_add(page, "<tbody class=\"differences\">\n<tr class=\"heads\"><th>$</th>",
                 _("Display"));
    for (guint k = 0; k < width; k++) {
        g_autofree char *label = k < count ? mln_field_dup_label(settings[k]->field) : g_strdup("");

        mln_page_add(page, "<th>$</th>", label);
    }
    mln_page_add(page, "</tr>\n");
    for (guint i = 0; i < items->len; i++) {
        MlnJobItem *item = items->pdata[i];

        mln_page_add(page, "<tr><th>$</th>", mln_display_get_name(mln_job_item_get_display(item)));
        for (guint k = 0; k < count; k++) {
            const char *name = settings[k]->name;
            g_autofree char *value =
                g_str_has_suffix(name, "-enabled") ||
                        is_shown(mln_job_item_get_result(item)->values, settings[k])
                    ? mln_report_item_dup_value(item, name)
                    : NULL;

            mln_page_add(page, "<td>$</td>", value);
        }
        mln_page_add(page, "</tr>\n");
    }
    mln_page_add(page, "</tbody>\n");
}

static void
add_common(MlnReportPage *page, const GArray *rows, guint n_items)
{
    const Row *previous = NULL;

    mln_page_add(page, "<div class=\"settings\">\n");
    for (guint i = 0; i < rows->len; i++) {
        const Row *row = &g_array_index(rows, Row, i);

        if (row->n_alike < n_items)
            continue;

        g_autofree char *label = mln_field_dup_label(row->setting->field);
        g_autofree char *value = mln_field_dup_value_label(row->setting->field, row->value);

        if (previous == NULL || previous->setting->topic != row->setting->topic)
            mln_page_add(page, "<h4>$</h4>\n", mln_topic_get_label(row->setting->topic));
        previous = row;
        mln_page_add(page, "<p><span>$</span> <b>$</b></p>\n", label, value);
    }
    mln_page_add(page, "</div>\n");
}

static void
add_gaps(MlnReportPage *page, const GPtrArray *items)
{
    for (guint i = 0; i < items->len; i++) {
        const guint count = mln_values_get_size(mln_job_item_get_result(items->pdata[i])->unread);

        if (count == 0)
            continue;

        g_autofree char *text =
            g_strdup_printf(ngettext("%s gave no answer about %u setting.",
                                     "%s gave no answer about %u settings.", count),
                            mln_display_get_name(mln_job_item_get_display(items->pdata[i])), count);

        mln_page_add(page, "<p class=\"note\">$</p>\n", text);
    }
}

static void
add_table(MlnReportPage *page, const char *title, const GPtrArray *items)
{
    g_autoptr(GArray) rows = collect_rows(items);
    g_autoptr(GPtrArray) differing = g_ptr_array_new();

    for (guint i = 0; i < rows->len; i++) {
        if (g_array_index(rows, Row, i).n_alike < items->len)
            g_ptr_array_add(differing, (gpointer)g_array_index(rows, Row, i).setting);
    }
    mln_page_add(page, "<section class=\"display $\">\n<h3>$</h3>\n",
                 items->len == 1 ? "whole" : "", title);
    add_gaps(page, items);
    if (items->len == 1) {
        add_common(page, rows, 1);
        mln_page_add(page, "</section>\n");
        return;
    }

    const guint width = MIN(differing->len, COLUMNS_MAX);
    g_autofree char *span = g_strdup_printf("%u", width + 1);
    g_autofree char *alike = g_strdup_printf(
        ngettext("The same on %u display", "The same on all %u displays", items->len), items->len);

    mln_page_add(page, "<table class=\"list compared\">\n");
    for (guint at = 0; at < differing->len; at += width)
        add_differences(page, items, (const MlnSetting *const *)differing->pdata + at,
                        MIN(width, differing->len - at), width);
    mln_page_add(page, "<tbody>\n<tr class=\"common\"><td colspan=\"$\"><h5>$</h5>\n", span, alike);
    /* With no differences, nothing else says which displays these are. */
    for (guint i = 0; width == 0 && i < items->len; i++)
        mln_page_add(page, i > 0 ? ", $" : "$",
                     mln_display_get_name(mln_job_item_get_display(items->pdata[i])));
    add_common(page, rows, items->len);
    mln_page_add(page, "</td></tr>\n</tbody>\n</table>\n</section>\n");
}

static gboolean
has_settings(MlnJobItem *item)
{
    return mln_report_get_state(item) == MLN_STATE_ON && mln_job_item_get_profile(item) != NULL;
}

static void
add_wall_tables(MlnReportPage *page, GHashTable *done)
{
    GListModel *walls = mln_site_get_walls(page->site);

    for (guint i = 0; i < g_list_model_get_n_items(walls); i++) {
        g_autoptr(MlnWall) wall = g_list_model_get_item(walls, i);
        g_autoptr(GPtrArray) items = mln_page_dup_wall_items(page, wall);
        g_autofree char *title = g_strdup_printf(_("Wall: %s"), mln_wall_get_name(wall));

        for (guint k = items->len; k-- > 0;) {
            if (!has_settings(items->pdata[k]))
                g_ptr_array_remove_index(items, k);
        }
        if (items->len < 2)
            continue;
        for (guint k = 0; k < items->len; k++)
            g_hash_table_add(done, items->pdata[k]);
        add_table(page, title, items);
    }
}

static void
add_profile_tables(MlnReportPage *page, GHashTable *done)
{
    g_autoptr(GPtrArray) sets = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GHashTable) by_profile = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < mln_job_get_n_items(page->job); i++) {
        MlnJobItem *item = mln_job_get_item(page->job, i);

        if (!has_settings(item) || g_hash_table_contains(done, item))
            continue;

        const char *profile = mln_job_item_get_profile(item)->name;

        if (!g_hash_table_contains(by_profile, profile)) {
            g_ptr_array_add(sets, g_ptr_array_new());
            g_hash_table_insert(by_profile, (gpointer)profile, sets->pdata[sets->len - 1]);
        }
        g_ptr_array_add(g_hash_table_lookup(by_profile, profile), item);
    }
    for (guint i = 0; i < sets->len; i++) {
        const GPtrArray *items = sets->pdata[i];

        add_table(page,
                  items->len == 1
                      ? mln_display_get_name(mln_job_item_get_display(items->pdata[0]))
                      : mln_catalog_get_title(mln_job_item_get_profile(items->pdata[0])),
                  items);
    }
}

void
mln_page_add_settings(MlnReportPage *self)
{
    g_autoptr(GHashTable) done = g_hash_table_new(NULL, NULL);
    gboolean any = FALSE;

    for (guint i = 0; i < mln_job_get_n_items(self->job); i++)
        any |= has_settings(mln_job_get_item(self->job, i));
    if (!any)
        return;
    mln_page_add(
        self, "<h2 class=\"annex\">$</h2>\n<p class=\"note\">$</p>\n", _("Settings"),
        _("As the displays told them. A display that was in standby or did not answer is "
          "left out, and so are schedules, windows and free-form tiles that are not in use."));
    add_wall_tables(self, done);
    add_profile_tables(self, done);
}

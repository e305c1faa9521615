/* What each preset does to the displays of the report. */

#include "jobs/report/report-page.h"

#include <glib/gi18n.h>

#include "protocol/field.h"

/* Each group's name, to one of its items. */
static GHashTable *
index_groups(MlnJob *job)
{
    GHashTable *members = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = mln_job_get_n_items(job); i-- > 0;) {
        MlnJobItem *item = mln_job_get_item(job, i);
        const char *const *groups = mln_display_get_config(mln_job_item_get_display(item))->groups;

        for (guint k = 0; groups != NULL && groups[k] != NULL; k++)
            g_hash_table_insert(members, (gpointer)groups[k], item);
    }
    return members;
}

/* An item that the entry is for; NULL if the report has none. */
static MlnJobItem *
find_example(const MlnReportPage *page, GHashTable *members, const MlnPresetEntry *entry)
{
    if (entry->scope == MLN_SCOPE_ALL)
        return mln_job_get_item(page->job, 0);
    if (entry->scope == MLN_SCOPE_GROUP)
        return g_hash_table_lookup(members, entry->target);
    if (entry->scope == MLN_SCOPE_DISPLAY)
        return g_hash_table_lookup(page->items, mln_site_find_display(page->site, entry->target));

    MlnWall *wall = mln_site_find_wall(page->site, entry->target);
    g_autoptr(GPtrArray) items = wall != NULL ? mln_page_dup_wall_items(page, wall) : NULL;

    return items != NULL && items->len > 0 ? items->pdata[0] : NULL;
}

static char *
describe_target(const MlnPresetEntry *entry)
{
    if (entry->scope == MLN_SCOPE_ALL)
        return g_strdup(_("All displays"));
    if (entry->scope == MLN_SCOPE_GROUP)
        return g_strdup_printf(_("Group: %s"), entry->target);
    return entry->scope == MLN_SCOPE_WALL ? g_strdup_printf(_("Wall: %s"), entry->target)
                                          : g_strdup(entry->target);
}

static char *
dup_value_label(MlnJobItem *example, const char *name, const char *typed)
{
    const MlnSetting *setting = mln_report_item_find_setting(example, name);
    g_autofree char *value = setting != NULL ? mln_field_check(setting->field, typed, NULL) : NULL;
    const char *label = mln_vocabulary_get_value_label(typed);

    if (value != NULL)
        return mln_field_dup_value_label(setting->field, value);
    return g_strdup(label != NULL ? label : typed);
}

static void
add_entry(MlnReportPage *page, const char *preset, const MlnPresetEntry *entry, MlnJobItem *example)
{
    g_autofree char *target = describe_target(entry);

    mln_page_add(page, "<tr><th>$</th><td>$</td><td class=\"facts\">", preset, target);
    if (entry->layout != NULL)
        mln_page_add(page, "<span>$ <b>$</b></span> ", _("Layout"), entry->layout);
    for (guint i = 0; i < mln_values_get_size(entry->values); i++) {
        const char *name = mln_values_get_name_at(entry->values, i);
        g_autofree char *label = mln_vocabulary_dup_label(name);
        g_autofree char *value =
            dup_value_label(example, name, mln_values_get_at(entry->values, i));

        mln_page_add(page, "<span>$ <b>$</b></span> ", label, value);
    }
    mln_page_add(page, "</td></tr>\n");
}

void
mln_page_add_presets(MlnReportPage *self)
{
    GListModel *presets = mln_site_get_presets(self->site);
    g_autoptr(GHashTable) members = index_groups(self->job);
    gboolean begun = FALSE;

    for (guint i = 0; i < g_list_model_get_n_items(presets); i++) {
        g_autoptr(MlnPreset) preset = g_list_model_get_item(presets, i);
        const char *name = mln_preset_get_name(preset);

        for (guint k = 0; k < mln_preset_get_n_entries(preset); k++) {
            const MlnPresetEntry *entry = mln_preset_get_entry(preset, k);
            MlnJobItem *example = find_example(self, members, entry);

            if (example == NULL)
                continue;
            if (!begun)
                mln_page_add(self,
                             "<section>\n<h2>$</h2>\n<table class=\"list\">\n<thead><tr><th>$</th>"
                             "<th>$</th><th>$</th></tr></thead>\n<tbody>\n",
                             _("Presets"), _("Preset"), _("Applies to"), _("Settings"));
            begun = TRUE;
            add_entry(self, name, entry, example);
            name = "";
        }
    }
    if (begun)
        mln_page_add(self, "</tbody>\n</table>\n</section>\n");
}

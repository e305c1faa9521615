#include "gui/display/search-results.h"

#include <glib/gi18n.h>

#include "gui/common/card.h"
#include "gui/display/setting-group-row.h"
#include "gui/display/settings-tab.h"
#include "site/display/setting-search.h"

/* A first letter matches nearly everything, which would be slow to build and to read. */
#define ROWS_MAX 30

static char *
dup_heading(MlnTopic topic)
{
    for (guint i = 0; i < MLN_N_SETTINGS_TABS; i++) {
        const MlnSettingsTab *tab = &mln_settings_tabs[i];
        const char *label = mln_topic_get_label(topic);

        if ((tab->topics & (1U << topic)) == 0)
            continue;
        if (tab->topics == 1U << topic || g_str_equal(_(tab->title), label))
            return g_strdup(_(tab->title));
        return g_strdup_printf("%s › %s", _(tab->title), label);
    }
    return g_strdup(mln_topic_get_label(topic));
}

static GtkWidget *
empty_state_new(void)
{
    GtkWidget *page = g_object_new(
        ADW_TYPE_STATUS_PAGE, "icon-name", "system-search-symbolic", "title", _("No Setting Found"),
        "description",
        _("Try another word. With several displays selected, only the settings that they all have "
          "are searched."),
        "vexpand", TRUE, NULL);

    gtk_widget_add_css_class(page, "compact");
    return page;
}

static void
add_rows(GtkBox *column, MlnSelection *selection, const GPtrArray *settings, const GPtrArray *found)
{
    g_autoptr(GPtrArray) blocks = g_ptr_array_new();
    GtkBox *cards[MLN_N_TOPICS] = {0};

    for (guint i = 0; i < found->len; i++) {
        MlnCommonSetting *shared = found->pdata[i];
        MlnTopic topic = shared->first->topic;
        g_autofree char *heading = dup_heading(topic);

        if (shared->block == NULL) {
            if (cards[topic] == NULL)
                cards[topic] = mln_card_list_add(column, heading);
            gtk_box_append(cards[topic], mln_setting_row_new(selection, shared));
        } else if (!g_ptr_array_find(blocks, shared->block, NULL)) {
            g_ptr_array_add(blocks, (gpointer)shared->block);
            gtk_box_append(mln_card_list_add(column, heading),
                           mln_setting_group_row_new(selection, settings, shared->block));
        }
    }
}

static void
add_rest_note(GtkBox *column, guint count)
{
    g_autofree char *text =
        g_strdup_printf(ngettext("%u more setting matches. Type more to narrow the search.",
                                 "%u more settings match. Type more to narrow the search.", count),
                        count);
    GtkWidget *note = g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, NULL);

    gtk_widget_add_css_class(note, "dim-label");
    gtk_box_append(column, note);
}

GtkWidget *
mln_search_results_new(MlnSelection *selection, const GPtrArray *settings, const char *query,
                       GStrv *names)
{
    static const MlnSettingsTab every_topic = {.topics = G_MAXUINT};
    g_autoptr(GPtrArray) found = mln_common_settings_search(settings, query);
    GtkBox *column;
    GtkWidget *page;
    guint n_found;

    for (guint i = found->len; i-- > 0;) {
        if (!mln_settings_tab_can_show(selection, found->pdata[i]))
            g_ptr_array_remove_index(found, i);
    }
    n_found = found->len;
    g_ptr_array_set_size(found, (int)MIN(n_found, ROWS_MAX));
    *names = mln_settings_tab_dup_names(&every_topic, found, mln_selection_get_profiles(selection));
    if (n_found == 0)
        return empty_state_new();

    page = mln_card_list_new(&column);
    add_rows(column, selection, settings, found);
    if (n_found > found->len)
        add_rest_note(column, n_found - found->len);
    return page;
}

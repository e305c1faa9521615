#include "gui/display/settings-tab.h"

#include <glib/gi18n.h>

#include "gui/common/card.h"
#include "gui/display/power-schedule.h"
#include "gui/display/remote-pad.h"
#include "gui/display/schedule-chart.h"
#include "gui/display/schedule-row.h"
#include "gui/display/setting-group-row.h"

#define TOPIC(name) (1U << MLN_TOPIC_##name)

const MlnSettingsTab mln_settings_tabs[MLN_N_SETTINGS_TABS] = {
    {"controls", N_("Controls"), "video-display-symbolic", TOPIC(MAIN)},
    {"picture", N_("Picture"), "image-x-generic-symbolic",
     TOPIC(PICTURE) | TOPIC(COLOR) | TOPIC(GEOMETRY) | TOPIC(PIP)},
    {"sound", N_("Sound"), "audio-speakers-symbolic", TOPIC(SOUND)},
    {"setup", N_("Set-Up"), "emblem-system-symbolic",
     TOPIC(INPUT) | TOPIC(POWER) | TOPIC(TILING) | TOPIC(CLOCK) | TOPIC(LOCKS) | TOPIC(SETUP) |
         TOPIC(NETWORK)},
    {"schedule", N_("Schedule"), "x-office-calendar-symbolic", TOPIC(SCHEDULE)},
    {"remote", N_("Remote"), "input-dialpad-symbolic", TOPIC(REMOTE)},
    {"information", N_("Information"), "help-about-symbolic", TOPIC(INFORMATION)},
};

static gboolean
holds(const MlnSettingsTab *self, const MlnCommonSetting *shared)
{
    return (self->topics & (1U << shared->first->topic)) != 0;
}

gboolean
mln_settings_tab_is_empty(const MlnSettingsTab *self, const GPtrArray *settings)
{
    for (guint i = 0; i < settings->len; i++) {
        if (holds(self, settings->pdata[i]))
            return FALSE;
    }
    return TRUE;
}

gboolean
mln_settings_tab_can_show(MlnSelection *selection, const MlnCommonSetting *shared)
{
    /* Several displays must not end up with one monitor ID or IP address. */
    return (shared->flags & (MLN_COMMAND_READDRESSES | MLN_COMMAND_MOVES)) == 0 ||
           mln_selection_get_size(selection) == 1;
}

GStrv
mln_settings_tab_dup_names(const MlnSettingsTab *self, const GPtrArray *settings,
                           const GPtrArray *profiles)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    /* The sidebar shows these two whatever the section. */
    g_strv_builder_add_many(names, "power", "source", NULL);
    for (guint i = 0; i < settings->len; i++) {
        const MlnCommonSetting *shared = settings->pdata[i];

        if (holds(self, shared) && shared->readable && !g_str_equal(shared->name, "power") &&
            !g_str_equal(shared->name, "source"))
            g_strv_builder_add(names, shared->name);
    }
    /* The version says which rows to hide. */
    for (guint i = 0; i < profiles->len; i++) {
        const MlnSetting *version = ((const MlnProfile *)profiles->pdata[i])->version;

        if (version != NULL)
            g_strv_builder_add(names, version->name);
    }
    /* The source picker lists these first. */
    if (self->topics & TOPIC(MAIN) && mln_common_setting_find(settings, "fitted-inputs") != NULL)
        g_strv_builder_add(names, "fitted-inputs");
    return g_strv_builder_end(names);
}

/* Moves the named settings from `rest` into a card of their own. */
static void
add_named(GtkBox *column, MlnSelection *selection, GPtrArray *rest, const char *const *names)
{
    GtkBox *card = NULL;

    for (; *names != NULL; names++) {
        MlnCommonSetting *shared = mln_common_setting_find(rest, *names);

        if (shared == NULL || shared->block != NULL)
            continue;
        if (card == NULL)
            card = mln_card_list_add(column, NULL);
        gtk_box_append(card, mln_setting_row_new(selection, shared));
        g_ptr_array_remove(rest, shared);
    }
}

static void
add_schedules(GtkBox *column, MlnSelection *selection, GPtrArray *rest)
{
    guint n_pages = mln_power_schedule_count_pages(rest);
    GtkBox *card;

    if (n_pages == 0)
        return;
    gtk_box_append(mln_card_list_add(column, NULL), mln_schedule_chart_new(selection, n_pages));
    card = mln_card_list_add(column, NULL);
    for (guint page = 1; page <= n_pages; page++)
        gtk_box_append(card, mln_schedule_row_new(selection, rest, page));
}

/* The topics with a layout of their own take their settings out of `rest`. */
static void
add_special(GtkBox *column, MlnSelection *selection, GPtrArray *rest, MlnTopic topic)
{
    static const char *const switches[] = {"power", "source", NULL};
    static const char *const sliders[] = {"brightness", "contrast", "backlight", "volume", NULL};
    static const char *const identity[] = {"model", "serial", "firmware", NULL};
    static const char *const health[] = {"hours", "temperature", "temperature2", "signal", NULL};
    MlnCommonSetting *keys = mln_common_setting_find(rest, "remote-key");

    if (topic == MLN_TOPIC_MAIN) {
        add_named(column, selection, rest, switches);
        add_named(column, selection, rest, sliders);
    } else if (topic == MLN_TOPIC_INFORMATION) {
        add_named(column, selection, rest, identity);
        add_named(column, selection, rest, health);
    } else if (topic == MLN_TOPIC_SCHEDULE) {
        add_schedules(column, selection, rest);
    } else if (keys != NULL) {
        gtk_box_append(mln_card_list_add(column, NULL), mln_remote_pad_new(selection, keys));
        g_ptr_array_remove(rest, keys);
    }
}

/* Settings, then actions, then what is destructive. */
static int
get_rank(const MlnCommonSetting *shared)
{
    return shared->first->action + 2 * ((shared->flags & MLN_COMMAND_DESTRUCTIVE) != 0);
}

static int
compare_ranks(gconstpointer a, gconstpointer b)
{
    return get_rank(*(MlnCommonSetting *const *)a) - get_rank(*(MlnCommonSetting *const *)b);
}

static void
add_topic(GtkBox *column, MlnSelection *selection, const GPtrArray *settings, MlnTopic topic,
          gboolean titled)
{
    g_autoptr(GPtrArray) rest = g_ptr_array_new();
    g_autoptr(GPtrArray) blocks = g_ptr_array_new();
    GtkBox *card;

    for (guint i = 0; i < settings->len; i++) {
        MlnCommonSetting *shared = settings->pdata[i];

        if (shared->first->topic == topic && mln_settings_tab_can_show(selection, shared))
            g_ptr_array_add(rest, shared);
    }
    add_special(column, selection, rest, topic);
    if (rest->len == 0)
        return;

    g_ptr_array_sort(rest, compare_ranks);
    card = mln_card_list_add(column, titled ? mln_topic_get_label(topic) : NULL);
    for (guint i = 0; i < rest->len; i++) {
        MlnCommonSetting *shared = rest->pdata[i];

        if (shared->block == NULL)
            gtk_box_append(card, mln_setting_row_new(selection, shared));
        else if (!g_ptr_array_find(blocks, shared->block, NULL))
            g_ptr_array_add(blocks, (gpointer)shared->block);
    }
    for (guint i = 0; i < blocks->len; i++) {
        if (gtk_widget_get_first_child(GTK_WIDGET(card)) != NULL)
            card = mln_card_list_add(column, NULL);
        gtk_box_append(card, mln_setting_group_row_new(selection, settings, blocks->pdata[i]));
    }
}

GtkWidget *
mln_settings_tab_build(const MlnSettingsTab *self, MlnSelection *selection,
                       const GPtrArray *settings)
{
    GtkBox *column;
    GtkWidget *page = mln_card_list_new(&column);

    for (MlnTopic topic = 0; topic < MLN_N_TOPICS; topic++) {
        if (self->topics & (1U << topic))
            add_topic(column, selection, settings, topic, self->topics != 1U << topic);
    }
    return page;
}

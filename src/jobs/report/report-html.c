#include "jobs/report/report.h"

#include <glib/gi18n.h>

#include "base/text.h"
#include "jobs/backup/backup.h"
#include "protocol/field.h"
#include "site/lists/credentials.h"

#define STYLE_RESOURCE "/org/mullion/Mullion/report.css"
#define NO_VALUE "–"
/* With more columns than this, a tile has room for its numbers only. */
#define ROOMY_COLUMNS_MAX 6

typedef struct {
    GString *html;
    MlnJob *job;
    MlnSite *site;
    GHashTable *items; /* by MlnDisplay */
} Page;

/* All text goes through here: each "$" of the markup takes one string, which is escaped. */
static void
add(Page *page, const char *markup, ...)
{
    va_list arguments;

    va_start(arguments, markup);
    for (const char *at = markup; *at != '\0'; at++) {
        if (*at != '$') {
            g_string_append_c(page->html, *at);
            continue;
        }

        const char *text = va_arg(arguments, const char *);
        g_autofree char *visible = mln_text_escape_controls(text != NULL ? text : NO_VALUE);
        g_autofree char *escaped = g_markup_escape_text(visible, -1);

        g_string_append(page->html, escaped);
    }
    va_end(arguments);
}

static gboolean
has_failed(MlnJobItem *item)
{
    return mln_job_item_get_result(item)->error != NULL;
}

static char *
dup_value(MlnJobItem *item, const char *name)
{
    const MlnSetting *setting = mln_display_find_setting(mln_job_item_get_display(item), name);
    const char *value = mln_values_get(mln_job_item_get_result(item)->values, name);

    return setting != NULL && value != NULL ? mln_field_dup_value_label(setting->field, value)
                                            : NULL;
}

static void
add_state(Page *page, MlnJobItem *item)
{
    const MlnState state = mln_report_get_state(item);

    add(page, "<span class=\"state $\">$</span>",
        has_failed(item) ? "failed" : mln_state_get_name(state),
        state == MLN_STATE_UNKNOWN ? _("Not read") : mln_state_get_label(state));
}

static void
add_figure(Page *page, const char *style, guint number, const char *label)
{
    g_autofree char *text = g_strdup_printf("%u", number);

    add(page, "<div class=\"$\"><b>$</b> $</div>\n", style, text, label);
}

static void
add_summary(Page *page)
{
    const guint total = mln_job_get_n_items(page->job);
    const guint failed = mln_job_get_n_failed(page->job);
    guint asleep = 0;

    for (guint i = 0; i < total; i++)
        asleep += mln_report_get_state(mln_job_get_item(page->job, i)) == MLN_STATE_STANDBY;
    add(page, "<div class=\"figures\">\n");
    /* Translators: these four stand under a number. */
    add_figure(page, "", total, ngettext("display", "displays", total));
    add_figure(page, "", total - failed - asleep, C_("report", "on"));
    add_figure(page, "", asleep, C_("report", "in standby"));
    add_figure(page, failed > 0 ? "failed" : "", failed,
               ngettext("did not answer", "did not answer", failed));
    add(page, "</div>\n");
}

/* What the display holds, where that is not the place in which it hangs; else NULL. */
static char *
dup_tile_remark(MlnJobItem *item, guint position)
{
    const MlnValues *values = mln_job_item_get_result(item)->values;
    const int held = mln_values_get_int(values, "tile-position", (int)position);

    if (g_strcmp0(mln_values_get(values, "tiling"), "off") == 0)
        return g_strdup(_("Tiling is off"));
    return held != (int)position ? g_strdup_printf(_("Is set to position %d"), held) : NULL;
}

static void
add_tile(Page *page, MlnDisplay *display, guint position)
{
    MlnJobItem *item = g_hash_table_lookup(page->items, display);
    g_autofree char *number = g_strdup_printf("%u", position);

    if (display == NULL) {
        add(page, "<td class=\"empty\"><b>$</b><span>$</span></td>", number, _("Empty"));
        return;
    }

    g_autofree char *id = g_strdup_printf(_("ID %u"), mln_display_get_id(display));
    g_autofree char *remark = item != NULL ? dup_tile_remark(item, position) : NULL;
    const gboolean failed = item != NULL && has_failed(item);

    add(page, "<td class=\"$\"><b>$</b><span class=\"name\">$</span><span>$</span>",
        failed ? "failed" : "", number, mln_display_get_name(display), id);
    if (failed || remark != NULL)
        add(page, "<em>$</em>", failed ? _("Did not answer") : remark);
    add(page, "</td>");
}

static gboolean
is_reported(const Page *page, MlnWall *wall)
{
    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        if (g_hash_table_contains(page->items, mln_wall_get_tile(wall, i)))
            return TRUE;
    }
    return FALSE;
}

static void
add_wall(Page *page, MlnWall *wall)
{
    const guint columns = mln_wall_get_columns(wall);
    g_autofree char *title = g_strdup_printf(_("Wall: %s"), mln_wall_get_name(wall));
    g_autofree char *width = g_strdup_printf("%u", columns);
    g_autofree char *caption = g_strdup_printf(
        mln_wall_get_frame_compensation(wall)
            ? _("%u × %u with frame compensation, seen from the front. The large number is the "
                "tile position.")
            : _("%u × %u without frame compensation, seen from the front. The large number is the "
                "tile position."),
        columns, mln_wall_get_rows(wall));

    add(page, "<section class=\"whole\">\n<h2>$</h2>\n<p class=\"note\">$</p>\n", title, caption);
    add(page, "<table class=\"wall $\" style=\"--columns: $\">\n",
        columns > ROOMY_COLUMNS_MAX ? "dense" : "", width);
    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        add(page, i % columns == 0 ? "<tr>" : "");
        add_tile(page, mln_wall_get_tile(wall, i), i + 1);
        add(page, (i + 1) % columns == 0 ? "</tr>\n" : "");
    }
    add(page, "</table>\n</section>\n");
}

static void
add_walls(Page *page)
{
    GListModel *walls = mln_site_get_walls(page->site);

    for (guint i = 0; i < g_list_model_get_n_items(walls); i++) {
        g_autoptr(MlnWall) wall = g_list_model_get_item(walls, i);

        if (is_reported(page, wall))
            add_wall(page, wall);
    }
}

static void
add_list_row(Page *page, MlnJobItem *item)
{
    static const char *const names[] = {"model", "serial", "firmware", "hours"};
    g_autoptr(MlnBackupEntry) entry =
        mln_backup_entry_new_for_display(mln_job_item_get_display(item), NULL);
    g_autofree char *anchor = g_strdup_printf("%u", mln_job_item_get_index(item) + 1);
    g_autofree char *id = g_strdup_printf("%u", entry->id);

    add(page, "<tr class=\"$\"><th><a href=\"#display-$\">$</a></th><td>$</td><td>$</td>",
        has_failed(item) ? "failed" : "", anchor, entry->name, entry->address, id);
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *value = dup_value(item, names[i]);

        add(page, "<td>$</td>", value);
    }
    add(page, "<td>");
    add_state(page, item);
    add(page, "</td></tr>\n");
}

static void
add_list(Page *page)
{
    add(page, "<section>\n<h2>$</h2>\n<table class=\"list\">\n<thead><tr>", _("Displays"));
    add(page, "<th>$</th><th>$</th><th>$</th><th>$</th><th>$</th><th>$</th><th>$</th><th>$</th>",
        _("Display"), _("Address"), _("ID"), _("Model"), _("Serial number"), _("Firmware"),
        _("Hours"), _("State"));
    add(page, "</tr></thead>\n<tbody>\n");
    for (guint i = 0; i < mln_job_get_n_items(page->job); i++)
        add_list_row(page, mln_job_get_item(page->job, i));
    add(page, "</tbody>\n</table>\n</section>\n");
}

static void
add_topic(Page *page, MlnJobItem *item, MlnTopic topic)
{
    const MlnValues *values = mln_job_item_get_result(item)->values;
    gboolean begun = FALSE;

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting = mln_display_find_setting(mln_job_item_get_display(item),
                                                             mln_values_get_name_at(values, i));

        if (setting == NULL || setting->topic != topic)
            continue;

        g_autofree char *label = mln_field_dup_label(setting->field);
        g_autofree char *value = dup_value(item, setting->name);

        if (!begun)
            add(page, "<h4>$</h4>\n", mln_topic_get_label(topic));
        begun = TRUE;
        add(page, "<p><span>$</span> <b>$</b></p>\n", label, value);
    }
}

static void
add_remark(Page *page, MlnJobItem *item)
{
    const MlnDisplayResult *answer = mln_job_item_get_result(item);
    const guint n_skipped = mln_values_get_size(answer->skipped);
    g_autofree char *untold =
        g_strdup_printf(ngettext("The display did not tell %u setting of its profile.",
                                 "The display did not tell %u settings of its profile.", n_skipped),
                        n_skipped);

    if (answer->error != NULL)
        add(page, "<p class=\"problem\"><b>$</b> $</p>\n", _("This display did not answer."),
            answer->error->message);
    else if (mln_report_get_state(item) == MLN_STATE_STANDBY)
        add(page, "<p class=\"note\">$</p>\n",
            _("The display was in standby, where it does not tell its settings."));
    else if (n_skipped > 0)
        add(page, "<p class=\"note\">$</p>\n", untold);
}

static void
add_fact(Page *page, const char *label, const char *text)
{
    if (text != NULL && text[0] != '\0')
        add(page, "<span>$ <b>$</b></span> ", label, text);
}

static void
add_display(Page *page, MlnJobItem *item)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const MlnDisplayConfig *config = mln_display_get_config(display);
    g_autoptr(MlnBackupEntry) entry = mln_backup_entry_new_for_display(display, page->site);
    g_autofree char *anchor = g_strdup_printf("%u", mln_job_item_get_index(item) + 1);
    g_autofree char *id = g_strdup_printf("%u", entry->id);
    g_autofree char *groups = config->groups ? g_strjoinv(", ", (GStrv)config->groups) : NULL;
    g_autofree char *place =
        entry->wall ? g_strdup_printf(_("%s, position %u"), entry->wall, entry->position) : NULL;
    g_autofree char *public_notes = mln_credentials_strip(config->notes);
    g_auto(GStrv) notes = g_strsplit(public_notes, "\n", 0);

    add(page, "<section class=\"display\" id=\"display-$\">\n<h3>$ ", anchor, entry->name);
    add_state(page, item);
    add(page, "</h3>\n<p class=\"facts\">");
    add_fact(page, _("Address"), entry->address);
    add_fact(page, _("Monitor ID"), id);
    add_fact(page, _("Profile"), entry->profile);
    add_fact(page, _("Wall"), place);
    add_fact(page, _("Groups"), groups);
    add_fact(page, _("MAC address"), config->mac);
    add(page, "</p>\n");
    for (char **line = notes; *line != NULL; line++)
        add(page, "<p class=\"note\">$</p>\n", *line);
    add_remark(page, item);
    add(page, "<div class=\"settings\">\n");
    add_topic(page, item, MLN_TOPIC_INFORMATION);
    for (MlnTopic topic = 0; topic < MLN_TOPIC_INFORMATION; topic++)
        add_topic(page, item, topic);
    add(page, "</div>\n</section>\n");
}

static void
add_head(Page *page, GDateTime *date)
{
    g_autoptr(GBytes) style = g_resources_lookup_data(STYLE_RESOURCE, 0, NULL);
    g_autofree char *when = g_date_time_format(date, "%F %R");
    const char *name = mln_site_get_name(page->site);
    const char *kind = _("Hand-over report");

    /* Translators: the code of your language, such as "de". */
    add(page, "<!DOCTYPE html>\n<html lang=\"$\">\n<head>\n", C_("language code", "en"));
    add(page, "<meta charset=\"utf-8\">\n"
              "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    add(page, name[0] != '\0' ? "<title>$: $</title>\n" : "<title>$</title>\n", kind, name);
    add(page, "<style>\n");
    g_string_append(page->html, g_bytes_get_data(style, NULL));
    add(page, "</style>\n</head>\n<body>\n<header>\n");
    add(page, name[0] != '\0' ? "<div><p>$</p><h1>$</h1></div>\n" : "<h1>$</h1>\n", kind, name);
    add(page, "<time>$</time>\n</header>\n", when);
}

GString *
mln_report_html(MlnJob *job, MlnSite *site, GDateTime *date)
{
    g_autoptr(GHashTable) items = g_hash_table_new(NULL, NULL);
    Page page = {g_string_new(NULL), job, site, items};
    g_autofree char *origin =
        g_strdup_printf(_("Read from the displays by Mullion %s."), MLN_VERSION);

    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        MlnJobItem *item = mln_job_get_item(job, i);

        g_hash_table_insert(items, mln_job_item_get_display(item), item);
    }
    add_head(&page, date);
    add_summary(&page);
    add_walls(&page);
    add_list(&page);
    add(&page, "<div class=\"signatures\"><p>$</p><p>$</p><p>$</p></div>\n", _("Installed by"),
        _("Accepted by"), _("Date"));
    add(&page, "<h2 class=\"annex\">$</h2>\n", _("Settings"));
    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        add_display(&page, mln_job_get_item(job, i));
    add(&page, "<footer>$</footer>\n</body>\n</html>\n", origin);
    return page.html;
}

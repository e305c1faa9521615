#include "gui/overview/overview-columns.h"

#include <glib/gi18n.h>

#include "gui/common/state-icon.h"
#include "gui/sidebar/sidebar-item.h"
#include "jobs/health.h"
#include "protocol/field.h"

#define ICON_GAP 6
#define CELLS_KEY "mln-overview-cells"
#define COLUMN_KEY "mln-overview-column"
#define NO_VALUE "–"

typedef enum {
    KIND_NAME,
    KIND_STATE,
    KIND_TEXT,
    KIND_NUMBER,
    KIND_TEMPERATURE,
    KIND_LAST_SEEN,
} Kind;

typedef struct {
    const char *title;
    const char *setting;
    Kind kind;
    int width; /* the least, in pixels */
} Column;

static const Column columns[] = {
    {N_("Display"), NULL, KIND_NAME, 116},
    {N_("State"), NULL, KIND_STATE, 118},
    {N_("Source"), "source", KIND_TEXT, 92},
    {N_("Signal"), "signal", KIND_TEXT, 68},
    {N_("Temperature"), "temperature", KIND_TEMPERATURE, 106},
    {N_("Hours"), "hours", KIND_NUMBER, 70},
    {N_("Model"), "model", KIND_TEXT, 112},
    {N_("Serial number"), "serial", KIND_TEXT, 130},
    {N_("Last seen"), NULL, KIND_LAST_SEEN, 82},
};

const char *const mln_overview_names[] = {"source", "signal", "temperature", "temperature2",
                                          "hours",  "model",  "serial",      NULL};

static int
get_number(MlnDisplay *display, const char *name)
{
    int number = 0;

    return mln_value_to_int(mln_display_get_value(display, name), &number) ? number : G_MININT;
}

static gboolean
is_hot(MlnDisplay *display)
{
    return mln_health_has(display, NULL, MLN_FINDING_HOT);
}

static const char *
get_setting(const Column *column, MlnDisplay *display)
{
    return column->kind == KIND_TEMPERATURE ? mln_health_get_warmer_sensor(display)
                                            : column->setting;
}

/* Minutes, so that rows do not change places with every poll. G_MAXINT is never. */
static int
count_minutes_unseen(MlnDisplay *display)
{
    const gint64 seen = mln_display_get_last_seen(display);

    return seen > 0 ? (int)(MAX(g_get_real_time() - seen, 0) / G_TIME_SPAN_MINUTE) : G_MAXINT;
}

static char *
describe_last_seen(MlnDisplay *display)
{
    const int minutes = count_minutes_unseen(display);
    const GTimeSpan span = minutes * G_TIME_SPAN_MINUTE;

    if (minutes == G_MAXINT)
        return g_strdup(_("Not yet"));
    if (minutes == 0)
        return g_strdup(_("Just now"));
    if (span < G_TIME_SPAN_HOUR)
        return g_strdup_printf(ngettext("%d min ago", "%d min ago", minutes), minutes);

    const int hours = (int)(span / G_TIME_SPAN_HOUR);

    return g_strdup_printf(ngettext("%d h ago", "%d h ago", hours), hours);
}

/* NULL if it is not known. */
static char *
dup_text(const Column *column, MlnDisplay *display)
{
    if (column->kind == KIND_NAME)
        return g_strdup(mln_display_get_name(display));
    if (column->kind == KIND_STATE)
        return g_strdup(mln_state_get_label(mln_display_get_state(display)));
    if (column->kind == KIND_LAST_SEEN)
        return describe_last_seen(display);

    const char *name = get_setting(column, display);
    const char *value = mln_display_get_value(display, name);
    g_autofree char *label =
        value != NULL
            ? mln_field_dup_value_label(mln_display_find_setting(display, name)->field, value)
            : NULL;

    if (column->kind == KIND_TEMPERATURE && is_hot(display))
        /* Translators: %s is a temperature. */
        return g_strdup_printf(_("%s, hot"), label);
    return g_steal_pointer(&label);
}

gboolean
mln_overview_matches(MlnDisplay *display, const char *needle)
{
    const char *const texts[] = {
        mln_display_get_value(display, "source"),
        mln_display_get_value(display, "model"),
        mln_display_get_value(display, "serial"),
    };

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autofree char *folded = texts[i] != NULL ? g_ascii_strdown(texts[i], -1) : NULL;

        if (folded != NULL && strstr(folded, needle) != NULL)
            return TRUE;
    }
    return mln_sidebar_item_matches(display, needle);
}

static int
rank_state(MlnDisplay *display)
{
    enum {
        UNREACHABLE,
        NO_REPLY,
        HOT,
        WELL,
        ASLEEP
    };
    const MlnState state = mln_display_get_state(display);

    if (mln_state_is_trouble(state))
        return state == MLN_STATE_UNREACHABLE ? UNREACHABLE : NO_REPLY;
    if (is_hot(display))
        return HOT;
    return state == MLN_STATE_STANDBY ? ASLEEP : WELL;
}

static int
rank(const Column *column, MlnDisplay *display)
{
    if (column->kind == KIND_STATE)
        return rank_state(display);
    return column->kind == KIND_LAST_SEEN ? count_minutes_unseen(display)
                                          : get_number(display, get_setting(column, display));
}

/* Collation keys are slow to make, so a display keeps the one for the text that it last had. */
static const char *
get_key(MlnDisplay *display, const char *text)
{
    static const char key_key[] = "mln-overview-key";
    GStrv kept = g_object_get_data(G_OBJECT(display), key_key);

    if (kept == NULL || !g_str_equal(kept[0], text)) {
        kept = g_new0(char *, 3);
        kept[0] = g_strdup(text);
        kept[1] = g_utf8_collate_key_for_filename(text, -1);
        g_object_set_data_full(G_OBJECT(display), key_key, kept, (GDestroyNotify)g_strfreev);
    }
    return kept[1];
}

static const char *
get_sort_key(const Column *column, MlnDisplay *display)
{
    const char *text = column->kind == KIND_NAME ? mln_display_get_name(display)
                                                 : mln_display_get_value(display, column->setting);

    return get_key(display, text != NULL ? text : "");
}

static int
compare(gconstpointer first, gconstpointer second, gpointer data)
{
    const Column *column = data;
    MlnDisplay *a = (MlnDisplay *)first;
    MlnDisplay *b = (MlnDisplay *)second;

    if (column->kind == KIND_NAME || column->kind == KIND_TEXT)
        return gtk_ordering_from_cmpfunc(strcmp(get_sort_key(column, a), get_sort_key(column, b)));

    const int left = rank(column, a);
    const int right = rank(column, b);

    return (left > right) - (left < right);
}

static gboolean
has_icon(const Column *column)
{
    return column->kind == KIND_STATE || column->kind == KIND_TEMPERATURE;
}

static void
update_cell(gpointer key, gpointer value, gpointer data)
{
    GtkWidget *cell = gtk_list_item_get_child(key);
    MlnDisplay *display = gtk_list_item_get_item(key);
    const Column *column = value;
    GtkWidget *label = has_icon(column) ? gtk_widget_get_last_child(cell) : cell;
    g_autofree char *known = dup_text(column, display);
    const char *text = known != NULL ? known : NO_VALUE;
    const gboolean alarming = column->kind == KIND_STATE
                                  ? mln_state_is_trouble(mln_display_get_state(display))
                                  : has_icon(column) && is_hot(display);

    if (g_strcmp0(gtk_inscription_get_text(GTK_INSCRIPTION(label)), text) == 0)
        return;
    gtk_inscription_set_text(GTK_INSCRIPTION(label), text);
    gtk_accessible_update_property(GTK_ACCESSIBLE(label), GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
    (known == NULL ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(label, "dim-label");
    (alarming ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(cell, "alarming");
    if (column->kind == KIND_STATE)
        mln_state_show_icon(mln_display_get_state(display),
                            GTK_IMAGE(gtk_widget_get_first_child(cell)));
    else if (column->kind == KIND_TEMPERATURE)
        gtk_widget_set_visible(gtk_widget_get_first_child(cell), alarming);
}

void
mln_overview_update_cells(GtkColumnView *table)
{
    g_hash_table_foreach(g_object_get_data(G_OBJECT(table), CELLS_KEY), update_cell, NULL);
}

/* The text in full, or for a silent display what to try. */
static gboolean
on_query_tooltip(GtkWidget *label, int x, int y, gboolean keyboard, GtkTooltip *tooltip,
                 GtkListItem *item)
{
    MlnDisplay *display = gtk_list_item_get_item(item);
    const char *problem = display != NULL ? mln_display_get_state_problem(display) : NULL;
    const char *text = gtk_inscription_get_text(GTK_INSCRIPTION(label));

    gtk_tooltip_set_text(tooltip, problem != NULL ? problem : text);
    return problem != NULL || g_strcmp0(text, NO_VALUE) != 0;
}

/* An inscription's size does not depend on its text, so a new value costs no layout. */
static void
on_setup(GtkListItemFactory *factory, GtkListItem *item, gpointer cells)
{
    const Column *column = g_object_get_data(G_OBJECT(factory), COLUMN_KEY);
    GtkWidget *cell = g_object_new(
        GTK_TYPE_INSCRIPTION, "text-overflow", GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, "xalign",
        0.0F, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, "has-tooltip", TRUE, NULL);

    g_signal_connect_object(cell, "query-tooltip", G_CALLBACK(on_query_tooltip), item,
                            G_CONNECT_DEFAULT);
    if (column->kind == KIND_NAME)
        gtk_widget_add_css_class(cell, "name");
    if (has_icon(column)) {
        GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, ICON_GAP);

        gtk_box_append(GTK_BOX(box),
                       g_object_new(GTK_TYPE_IMAGE, "icon-name", "weather-clear-symbolic",
                                    "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
        gtk_box_append(GTK_BOX(box), cell);
        cell = box;
    }
    gtk_list_item_set_child(item, cell);
}

static void
on_bind(GtkListItemFactory *factory, GtkListItem *item, gpointer cells)
{
    gpointer column = g_object_get_data(G_OBJECT(factory), COLUMN_KEY);

    g_hash_table_insert(cells, item, column);
    update_cell(item, column, NULL);
}

static void
on_unbind(GtkListItemFactory *factory, GtkListItem *item, gpointer cells)
{
    g_hash_table_remove(cells, item);
}

void
mln_overview_add_columns(GtkColumnView *table)
{
    GHashTable *cells = g_hash_table_new(NULL, NULL); /* each bound GtkListItem, to its Column */

    g_object_set_data_full(G_OBJECT(table), CELLS_KEY, cells, (GDestroyNotify)g_hash_table_unref);
    for (gsize i = 0; i < G_N_ELEMENTS(columns); i++) {
        gpointer column = (gpointer)&columns[i];
        GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
        g_autoptr(GtkCustomSorter) sorter = gtk_custom_sorter_new(compare, column, NULL);

        g_object_set_data(G_OBJECT(factory), COLUMN_KEY, column);
        g_signal_connect(factory, "setup", G_CALLBACK(on_setup), cells);
        g_signal_connect(factory, "bind", G_CALLBACK(on_bind), cells);
        g_signal_connect(factory, "unbind", G_CALLBACK(on_unbind), cells);

        g_autoptr(GtkColumnViewColumn) view =
            gtk_column_view_column_new(_(columns[i].title), factory);

        g_object_set(view, "sorter", sorter, "fixed-width", columns[i].width, "expand", TRUE,
                     "resizable", TRUE, NULL);
        gtk_column_view_append_column(table, view);
        if (columns[i].kind == KIND_STATE)
            gtk_column_view_sort_by_column(table, view, GTK_SORT_ASCENDING);
    }
}

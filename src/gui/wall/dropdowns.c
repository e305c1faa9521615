#include "gui/wall/dropdowns.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/wall/candidates.h"

#define CLOSED_CHARS_MAX 20
#define OPEN_CHARS_MAX 40

static void
show_choices(GtkDropDown *picker, GStrvBuilder *builder, guint selected)
{
    g_auto(GStrv) choices = g_strv_builder_end(builder);

    mln_drop_down_show(picker, (const char *const *)choices, selected);
}

/* GTK 4.8 neither names the search field nor gives it the focus. */
static void
mend_search(GtkWidget *widget)
{
    if (GTK_IS_SEARCH_ENTRY(widget)) {
        mln_accessible_set_name(widget, _("Search"));
        g_signal_connect_after(widget, "map", G_CALLBACK(gtk_widget_grab_focus), NULL);
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        mend_search(child);
}

void
mln_display_picker_prepare(GtkDropDown *picker)
{
    mln_accessible_set_name(picker, _("Display"));
    mend_search(GTK_WIDGET(picker));
}

void
mln_display_picker_show(GtkDropDown *picker, MlnSite *site, MlnWall *wall, MlnDisplay *display)
{
    g_autoptr(GPtrArray) candidates = mln_wall_list_candidates(site, wall);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    guint index = 0;

    g_strv_builder_add(names, _("Empty"));
    for (guint i = 0; i < candidates->len; i++)
        g_strv_builder_add(names, mln_display_get_name(candidates->pdata[i]));
    show_choices(picker, names, g_ptr_array_find(candidates, display, &index) ? index + 1 : 0);
}

MlnDisplay *
mln_display_picker_get(GtkDropDown *picker, MlnSite *site)
{
    GtkStringObject *name = gtk_drop_down_get_selected_item(picker);

    return name != NULL && gtk_drop_down_get_selected(picker) > 0
               ? mln_site_find_display(site, gtk_string_object_get_string(name))
               : NULL;
}

static int
compare_strides(gconstpointer a, gconstpointer b)
{
    return (int)((const MlnStride *)a)->stride - (int)((const MlnStride *)b)->stride;
}

static const MlnProfile *
get_tiling_profile(MlnDisplay *display)
{
    const MlnProfile *profile = mln_display_get_profile(display);

    return profile != NULL && profile->stride.stride > 0 ? profile : NULL;
}

/* MlnStride: each that any of the displays can have, rising. */
static GArray *
list_strides(const GPtrArray *displays)
{
    GArray *strides = g_array_new(FALSE, FALSE, sizeof(MlnStride));

    for (guint i = 0; i < displays->len; i++) {
        const MlnProfile *profile = get_tiling_profile(displays->pdata[i]);

        for (guint k = 0; profile != NULL && k < profile->variants->len; k++) {
            const MlnProfile *variant = profile->variants->pdata[k];

            if (g_array_binary_search(strides, &variant->stride, compare_strides, NULL))
                continue;
            g_array_append_val(strides, variant->stride);
            g_array_sort(strides, compare_strides);
        }
    }
    return strides;
}

gboolean
mln_stride_picker_show(GtkDropDown *picker, const GPtrArray *displays)
{
    g_autoptr(GArray) strides = list_strides(displays);
    g_autoptr(GStrvBuilder) labels = g_strv_builder_new();
    guint selected = GTK_INVALID_LIST_POSITION;

    for (guint i = 0; i < displays->len; i++) {
        const MlnProfile *profile = get_tiling_profile(displays->pdata[i]);
        guint index = 0;

        if (profile != NULL &&
            g_array_binary_search(strides, &profile->stride, compare_strides, &index))
            selected =
                selected == GTK_INVALID_LIST_POSITION || selected == index ? index : strides->len;
    }
    for (guint i = 0; i < strides->len; i++) {
        const MlnStride *stride = &g_array_index(strides, MlnStride, i);
        /* Translators: a stride, and its largest wall. */
        g_autofree char *label = g_strdup_printf(_("%u (up to %u × %u)"), stride->stride,
                                                 stride->max_columns, stride->max_rows);

        g_strv_builder_add(labels, label);
    }
    if (selected == strides->len)
        g_strv_builder_add(labels, _("Mixed"));
    show_choices(picker, labels, selected);
    return strides->len > 0;
}

void
mln_stride_picker_apply(GtkDropDown *picker, MlnSite *site, const GPtrArray *displays)
{
    g_autoptr(GArray) strides = list_strides(displays);
    const guint selected = gtk_drop_down_get_selected(picker);

    mln_site_freeze(site);
    for (guint i = 0; selected < strides->len && i < displays->len; i++) {
        MlnDisplayConfig config = *mln_display_get_config(displays->pdata[i]);

        /* The site refuses a stride that the profile lacks, and leaves that display alone. */
        config.stride = g_array_index(strides, MlnStride, selected).stride;
        if (get_tiling_profile(displays->pdata[i]) != NULL)
            mln_site_edit_display(site, displays->pdata[i], NULL, NULL, &config, NULL);
    }
    mln_site_thaw(site);
}

static const MlnRotation rotations[] = {MLN_ROTATION_NONE, MLN_ROTATION_CLOCKWISE,
                                        MLN_ROTATION_COUNTERCLOCKWISE};

guint
mln_rotation_get_place(MlnRotation rotation)
{
    guint place = G_N_ELEMENTS(rotations) - 1;

    while (place > 0 && rotations[place] != rotation)
        place--;
    return place;
}

MlnRotation
mln_rotation_at_place(guint place)
{
    return place < G_N_ELEMENTS(rotations) ? rotations[place] : MLN_ROTATION_NONE;
}

void
mln_drop_down_show(GtkDropDown *picker, const char *const *texts, guint selected)
{
    GListModel *old = gtk_drop_down_get_model(picker);
    gboolean alike = old != NULL && g_list_model_get_n_items(old) == g_strv_length((GStrv)texts);

    for (guint i = 0; alike && texts[i] != NULL; i++)
        alike = g_str_equal(gtk_string_list_get_string(GTK_STRING_LIST(old), i), texts[i]);
    if (!alike) {
        g_autoptr(GtkStringList) list = gtk_string_list_new(texts);

        gtk_drop_down_set_model(picker, G_LIST_MODEL(list));
    }
    gtk_drop_down_set_selected(picker, selected);
}

static void
bind_label(GtkListItemFactory *factory, GtkListItem *item, gpointer width)
{
    gtk_list_item_set_child(
        item, g_object_new(GTK_TYPE_LABEL, "label",
                           gtk_string_object_get_string(gtk_list_item_get_item(item)), "xalign",
                           0.0F, "ellipsize", PANGO_ELLIPSIZE_END, "single-line-mode", TRUE,
                           "max-width-chars", GPOINTER_TO_INT(width), NULL));
}

void
mln_drop_down_ellipsize(GtkDropDown *picker)
{
    g_autoptr(GtkListItemFactory) closed = gtk_signal_list_item_factory_new();
    g_autoptr(GtkListItemFactory) open = gtk_signal_list_item_factory_new();

    g_signal_connect(closed, "bind", G_CALLBACK(bind_label), GINT_TO_POINTER(CLOSED_CHARS_MAX));
    g_signal_connect(open, "bind", G_CALLBACK(bind_label), GINT_TO_POINTER(OPEN_CHARS_MAX));
    gtk_drop_down_set_factory(picker, closed);
    gtk_drop_down_set_list_factory(picker, open);
}

#include "gui/wall/dropdowns.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/wall/candidates.h"

#define CHOICES_KEY "mln-choices"

/* A new model would close the list under the user's hand, so an equal one is kept. */
static void
show_choices(GtkDropDown *picker, GStrvBuilder *builder, guint selected)
{
    g_auto(GStrv) choices = g_strv_builder_end(builder);
    const char *const *shown = g_object_get_data(G_OBJECT(picker), CHOICES_KEY);

    if (shown == NULL || !g_strv_equal(shown, (const char *const *)choices)) {
        g_autoptr(GtkStringList) model = gtk_string_list_new((const char *const *)choices);

        gtk_drop_down_set_model(picker, G_LIST_MODEL(model));
        g_object_set_data_full(G_OBJECT(picker), CHOICES_KEY, g_steal_pointer(&choices),
                               (GDestroyNotify)g_strfreev);
    }
    gtk_drop_down_set_selected(picker, selected);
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

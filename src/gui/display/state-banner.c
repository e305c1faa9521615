#include "gui/display/state-banner.h"

#include <glib/gi18n.h>

#include "gui/common/state-icon.h"
#include "jobs/detect/profile-verify.h"
#include "site/display/display-io.h"

struct _MlnStateBanner {
    AdwBin parent_instance;

    GtkWidget *card, *retry, *choose;
    GtkImage *icon;
    GtkLabel *title, *detail;
    MlnSelection *selection;
};

G_DEFINE_FINAL_TYPE(MlnStateBanner, mln_state_banner, ADW_TYPE_BIN)

static void
show(MlnStateBanner *self, MlnState state, const char *title, const char *detail)
{
    const char *styles[] = {"card", "notice", mln_state_is_trouble(state) ? "trouble" : NULL, NULL};

    mln_state_show_icon(state, self->icon);
    gtk_label_set_label(self->title, title);
    gtk_label_set_label(self->detail, detail);
    gtk_widget_set_css_classes(self->card, styles);
    gtk_widget_set_visible(self->retry, mln_state_is_trouble(state));
    gtk_widget_set_visible(self->choose, FALSE);
}

static gboolean
show_misfit(MlnStateBanner *self, MlnDisplay *display)
{
    const char *misfit = mln_display_get_misfit(display);
    g_autofree char *doubt = mln_profile_check_dup_doubt(display);

    if (misfit == NULL && doubt == NULL)
        return FALSE;
    show(self, MLN_STATE_UNKNOWN,
         misfit != NULL ? _("Unknown family: only power can be switched")
                        : _("The profile does not fit"),
         misfit != NULL ? misfit : doubt);
    gtk_widget_set_visible(self->choose, TRUE);
    return TRUE;
}

static gboolean
show_one(MlnStateBanner *self, MlnDisplay *display)
{
    MlnState state = mln_display_get_state(display);
    const char *title = mln_state_get_label(state);

    if (mln_state_is_trouble(state))
        show(self, state, title, mln_display_get_state_problem(display));
    else if (mln_display_is_broadcast(display))
        show(self, MLN_STATE_UNKNOWN, _("Broadcast"),
             _("Many displays hear these commands and none replies, so nothing is confirmed."));
    else if (mln_display_get_wait(display) != NULL)
        show(self, MLN_STATE_WAKING, mln_state_get_label(MLN_STATE_WAKING),
             mln_display_get_wait(display));
    else if (state == MLN_STATE_WAKING)
        show(self, state, title, _("Waiting for the display to say that it is on."));
    else if (state == MLN_STATE_STANDBY)
        show(self, state, title, _("Switch the display on to see and change its settings."));
    else
        return show_misfit(self, display);
    return TRUE;
}

static gboolean
show_many(MlnStateBanner *self, const GPtrArray *displays)
{
    g_autoptr(GPtrArray) silent = g_ptr_array_new();
    g_autoptr(GPtrArray) waking = g_ptr_array_new();
    g_autoptr(GPtrArray) asleep = g_ptr_array_new();
    g_autofree char *title = NULL;
    g_autofree char *names = NULL;
    const GPtrArray *listed;

    for (guint i = 0; i < displays->len; i++) {
        MlnState state = mln_display_get_state(displays->pdata[i]);

        if (mln_state_is_trouble(state))
            g_ptr_array_add(silent, displays->pdata[i]);
        else if (state == MLN_STATE_WAKING || mln_display_get_wait(displays->pdata[i]) != NULL)
            g_ptr_array_add(waking, displays->pdata[i]);
        else if (state == MLN_STATE_STANDBY)
            g_ptr_array_add(asleep, displays->pdata[i]);
    }
    if (silent->len > 0) {
        listed = silent;
        title = g_strdup_printf(
            ngettext("%u display does not answer", "%u displays do not answer", listed->len),
            listed->len);
    } else if (waking->len > 0) {
        listed = waking;
        title = g_strdup_printf(
            ngettext("%u display is waking", "%u displays are waking", listed->len), listed->len);
    } else if (asleep->len > 0) {
        listed = asleep;
        title = g_strdup_printf(
            ngettext("%u display is in standby", "%u displays are in standby", listed->len),
            listed->len);
    } else {
        return FALSE;
    }
    names = mln_displays_dup_names(listed);
    show(self, listed == waking ? MLN_STATE_WAKING : mln_display_get_state(listed->pdata[0]), title,
         names);
    return TRUE;
}

static void
update(MlnStateBanner *self)
{
    MlnDisplay *only = mln_selection_get_only(self->selection);

    gtk_widget_set_visible(GTK_WIDGET(self),
                           only != NULL
                               ? show_one(self, only)
                               : show_many(self, mln_selection_get_displays(self->selection)));
}

void
mln_state_banner_set_selection(MlnStateBanner *self, MlnSelection *selection)
{
    if (self->selection != NULL)
        g_signal_handlers_disconnect_by_data(self->selection, self);
    g_set_object(&self->selection, selection);
    if (selection == NULL)
        return;
    g_signal_connect_object(selection, "state-changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);

    update(self);
}

static void
mln_state_banner_dispose(GObject *object)
{
    mln_state_banner_set_selection(MLN_STATE_BANNER(object), NULL);
    G_OBJECT_CLASS(mln_state_banner_parent_class)->dispose(object);
}

static void
mln_state_banner_class_init(MlnStateBannerClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_state_banner_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "display/state-banner.ui");

    gtk_widget_class_bind_template_child(widget_class, MlnStateBanner, card);
    gtk_widget_class_bind_template_child(widget_class, MlnStateBanner, retry);
    gtk_widget_class_bind_template_child(widget_class, MlnStateBanner, choose);
    gtk_widget_class_bind_template_child(widget_class, MlnStateBanner, icon);
    gtk_widget_class_bind_template_child(widget_class, MlnStateBanner, title);
    gtk_widget_class_bind_template_child(widget_class, MlnStateBanner, detail);
}

static void
mln_state_banner_init(MlnStateBanner *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

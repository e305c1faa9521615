#include "gui/common/state-icon.h"

#include <glib/gi18n.h>

#include "protocol/field.h"

void
mln_state_show_icon(MlnState state, GtkImage *image)
{
    static const struct {
        const char *icon;
        const char *style;
    } looks[] = {
        [MLN_STATE_UNKNOWN] = {"content-loading-symbolic", "dim-label"},
        [MLN_STATE_ON] = {"video-display-symbolic", "success"},
        [MLN_STATE_STANDBY] = {"weather-clear-night-symbolic", "dim-label"},
        [MLN_STATE_WAKING] = {"daytime-sunrise-symbolic", "accent"},
        [MLN_STATE_NO_REPLY] = {"dialog-warning-symbolic", "warning"},
        [MLN_STATE_UNREACHABLE] = {"network-wired-disconnected-symbolic", "error"},
    };
    const char *styles[] = {looks[state].style, NULL};

    if (g_strcmp0(gtk_image_get_icon_name(image), looks[state].icon) == 0)
        return;
    gtk_image_set_from_icon_name(image, looks[state].icon);
    gtk_widget_set_css_classes(GTK_WIDGET(image), styles);
}

gboolean
mln_state_is_trouble(MlnState state)
{
    return state == MLN_STATE_NO_REPLY || state == MLN_STATE_UNREACHABLE;
}

char *
mln_display_dup_state_line(MlnDisplay *display)
{
    MlnState state = mln_display_get_state(display);
    const MlnSetting *setting = mln_display_find_setting(display, "source");
    const char *source = mln_display_get_value(display, "source");
    g_autofree char *label = NULL;

    if (mln_display_is_broadcast(display) && !mln_state_is_trouble(state))
        return g_strdup(_("Broadcast"));
    if (state != MLN_STATE_ON || setting == NULL || source == NULL)
        return g_strdup(mln_state_get_label(state));
    label = mln_field_dup_value_label(setting->field, source);
    return g_strdup_printf("%s · %s", mln_state_get_label(state), label);
}

#include "gui/site/warning-bar.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "site/store/site-warnings.h"

struct _MlnWarningBar {
    AdwBin parent_instance;
    GtkLabel *message;
    GtkWidget *more;
    GStrv warnings;
};

G_DEFINE_FINAL_TYPE(MlnWarningBar, mln_warning_bar, ADW_TYPE_BIN)

/* Warnings that were dismissed do not return with each change that another program saves. */
static void
update(MlnWarningBar *self, MlnStore *store)
{
    g_auto(GStrv) earlier = self->warnings;

    self->warnings = mln_site_dup_warnings(mln_store_get_site(store));
    if (earlier != NULL &&
        g_strv_equal((const char *const *)earlier, (const char *const *)self->warnings))
        return;
    gtk_widget_set_visible(GTK_WIDGET(self), self->warnings[0] != NULL);
    if (self->warnings[0] == NULL)
        return;

    g_autofree char *text = g_strdup_printf(_("Check the site file. %s"), self->warnings[0]);

    gtk_label_set_label(self->message, text);
    gtk_widget_set_visible(self->more, self->warnings[1] != NULL);
}

static void
on_site_changed(MlnWarningBar *self, GParamSpec *spec, MlnWindow *window)
{
    MlnStore *store = mln_window_get_store(window);

    if (store == NULL)
        return;
    g_clear_pointer(&self->warnings, g_strfreev);
    g_signal_connect_object(store, "reloaded", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self, store);
}

static void
on_more_clicked(MlnWarningBar *self)
{
    g_autofree char *body = g_strjoinv("\n\n", self->warnings);

    mln_alert(GTK_WINDOW(mln_window_of(self)), _("Check the Site File"), body);
}

static void
on_close_clicked(MlnWarningBar *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

static void
mln_warning_bar_finalize(GObject *object)
{
    g_strfreev(MLN_WARNING_BAR(object)->warnings);
    G_OBJECT_CLASS(mln_warning_bar_parent_class)->finalize(object);
}

static void
mln_warning_bar_class_init(MlnWarningBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_warning_bar_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "site/warning-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnWarningBar, message);
    gtk_widget_class_bind_template_child(widget_class, MlnWarningBar, more);
    gtk_widget_class_bind_template_callback(widget_class, on_more_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_close_clicked);
}

static void
mln_warning_bar_init(MlnWarningBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void
mln_warning_bar_install(MlnWindow *window)
{
    MlnWarningBar *self = g_object_new(MLN_TYPE_WARNING_BAR, NULL);

    mln_window_add_bar(window, GTK_WIDGET(self));
    g_signal_connect_object(window, "notify::site", G_CALLBACK(on_site_changed), self,
                            G_CONNECT_SWAPPED);
    on_site_changed(self, NULL, window);
}

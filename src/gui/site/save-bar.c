#include "gui/site/save-bar.h"

#include <glib/gi18n.h>

struct _MlnSaveBar {
    AdwBin parent_instance;
    GtkLabel *message;
    GtkWidget *retry, *reload;
    MlnStore *store;
};

G_DEFINE_FINAL_TYPE(MlnSaveBar, mln_save_bar, ADW_TYPE_BIN)

static void
update(MlnSaveBar *self)
{
    const char *problem = mln_store_get_problem(self->store);
    gboolean has_file = mln_store_get_path(self->store) != NULL;
    gboolean conflict = mln_store_has_conflict(self->store);
    g_autofree char *text = g_utf8_make_valid(
        problem != NULL ? problem : _("This site has no file yet, so changes are not saved."), -1);

    gtk_label_set_label(self->message, text);
    gtk_widget_set_visible(self->retry, has_file && !conflict && mln_store_is_dirty(self->store));
    gtk_widget_set_visible(self->reload,
                           has_file && (conflict || !mln_store_is_dirty(self->store)));
    gtk_widget_set_visible(GTK_WIDGET(self),
                           problem != NULL || (!has_file && mln_store_is_dirty(self->store)));
}

void
mln_save_bar_set_store(MlnSaveBar *self, MlnStore *store)
{
    if (self->store != NULL)
        g_signal_handlers_disconnect_by_data(self->store, self);
    g_set_object(&self->store, store);
    if (store == NULL)
        return;
    g_signal_connect_swapped(store, "notify", G_CALLBACK(update), self);
    update(self);
}

static void
mln_save_bar_dispose(GObject *object)
{
    mln_save_bar_set_store(MLN_SAVE_BAR(object), NULL);
    G_OBJECT_CLASS(mln_save_bar_parent_class)->dispose(object);
}

static void
mln_save_bar_class_init(MlnSaveBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_save_bar_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "site/save-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnSaveBar, message);
    gtk_widget_class_bind_template_child(widget_class, MlnSaveBar, retry);
    gtk_widget_class_bind_template_child(widget_class, MlnSaveBar, reload);
}

static void
mln_save_bar_init(MlnSaveBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

#include "gui/backups/clone-form.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "gui/backups/backup-store.h"
#include "gui/common/form-dialog.h"
#include "gui/jobs/job-runner.h"
#include "jobs/backup/clone.h"
#include "protocol/profile/catalog.h"

/* The preview names this many; the job's results name them all. */
#define GAPS_NAMED 12

struct _MlnCloneForm {
    GtkBox parent_instance;
    GtkLabel *targets, *preview;
    AdwComboRow *source;
    GtkStringList *source_names;
    GtkCheckButton *with_place, *with_trims;

    MlnSelection *selection;
    /* The row lists the first, and then the second. */
    GPtrArray *displays; /* MlnDisplay */
    GPtrArray *entries;  /* MlnBackupEntry */
};

G_DEFINE_FINAL_TYPE(MlnCloneForm, mln_clone_form, GTK_TYPE_BOX)

static MlnTraits
get_traits(const MlnCloneForm *self)
{
    return (gtk_check_button_get_active(self->with_place) ? MLN_TRAIT_PLACE : 0) |
           (gtk_check_button_get_active(self->with_trims) ? MLN_TRAIT_TRIM : 0);
}

static const MlnProfile *
get_source_profile(const MlnCloneForm *self)
{
    const guint index = adw_combo_row_get_selected(self->source);

    if (index == GTK_INVALID_LIST_POSITION)
        return NULL;
    if (index < self->displays->len)
        return mln_display_get_profile(self->displays->pdata[index]);

    const MlnBackupEntry *entry = self->entries->pdata[index - self->displays->len];

    return entry->profile != NULL ? mln_catalog_find(entry->profile, NULL) : NULL;
}

static void
describe_gaps(GString *text, const MlnProfile *from, const MlnProfile *to, MlnTraits with)
{
    g_auto(GStrv) names = mln_clone_list_gaps(from, to, with);
    const guint count = g_strv_length(names);

    if (count == 0)
        return;
    for (guint i = 0; i < count; i++) {
        g_autofree char *name = names[i];

        if (i < GAPS_NAMED)
            names[i] = mln_vocabulary_dup_label(name);
        else
            names[i] = i == GAPS_NAMED ? g_strdup("…") : NULL;
    }

    g_autofree char *list = g_strjoinv(", ", names);

    g_string_append(text, text->len > 0 ? "\n\n" : "");
    /* Translators: a profile's name, a number, and a list of settings. */
    g_string_append_printf(
        text, ngettext("%s cannot take %u setting: %s.", "%s cannot take %u settings: %s.", count),
        to->name, count, list);
}

static void
update_preview(MlnCloneForm *self)
{
    const MlnProfile *from = get_source_profile(self);
    const GPtrArray *profiles = mln_selection_get_profiles(self->selection);
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; from != NULL && i < profiles->len; i++)
        describe_gaps(text, from, profiles->pdata[i], get_traits(self));
    gtk_label_set_label(self->preview,
                        text->len > 0 || from == NULL
                            ? text->str
                            : _("The selected displays have all of these settings."));
}

static void
on_source_read(MlnWindow *window, MlnJob *source_job)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnJob) job =
        mln_job_get_n_failed(source_job) == 0 ? mln_clone_job_new_after(source_job, &error) : NULL;

    if (job != NULL)
        mln_window_run_job(window, job);
    else if (error != NULL)
        mln_window_toast_error(window, NULL, error);
}

static gboolean
submit(GtkWidget *form, MlnWindow *window, GError **error)
{
    const MlnCloneForm *self = MLN_CLONE_FORM(form);
    const guint index = adw_combo_row_get_selected(self->source);
    const GPtrArray *targets = mln_selection_get_displays(self->selection);
    const gboolean live = index < self->displays->len;

    if (index == GTK_INVALID_LIST_POSITION)
        return mln_set_invalid_error(error,
                                     _("There is no other display to copy from, and no backup."));

    g_autoptr(MlnJob) job =
        live ? mln_clone_source_job_new(self->displays->pdata[index], targets, get_traits(self),
                                        error)
             : mln_clone_job_new(self->entries->pdata[index - self->displays->len], targets,
                                 get_traits(self), error);

    if (job == NULL)
        return FALSE;
    if (live)
        g_signal_connect_swapped(job, "completed", G_CALLBACK(on_source_read), window);
    mln_window_run_job(window, job);
    return TRUE;
}

static void
offer_sources(MlnCloneForm *self, MlnWindow *window)
{
    g_autoptr(GPtrArray) all = mln_site_select_all(mln_window_get_site(window));
    const MlnBackup *latest = mln_backup_store_get_latest(mln_window_get_backup_store(window));
    const GPtrArray *selected = mln_selection_get_displays(self->selection);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    guint first_selected = 0;

    for (guint i = 0; i < all->len; i++) {
        if (all->pdata[i] == mln_selection_get_only(self->selection) ||
            mln_display_is_broadcast(all->pdata[i]))
            continue;
        if (all->pdata[i] == selected->pdata[0])
            first_selected = self->displays->len;
        g_ptr_array_add(self->displays, g_object_ref(all->pdata[i]));
        g_strv_builder_add(names, mln_display_get_name(all->pdata[i]));
    }
    for (guint i = 0; latest != NULL && i < latest->entries->len; i++) {
        MlnBackupEntry *entry = latest->entries->pdata[i];
        g_autofree char *name = g_strdup_printf(_("Backup of %s"), entry->name);

        if (mln_backup_entry_has_settings(entry)) {
            g_ptr_array_add(self->entries, mln_backup_entry_ref(entry));
            g_strv_builder_add(names, name);
        }
    }

    g_auto(GStrv) list = g_strv_builder_end(names);

    gtk_string_list_splice(self->source_names, 0, 0, (const char *const *)list);
    if (list[0] != NULL)
        adw_combo_row_set_selected(self->source, first_selected);
}

static void
mln_clone_form_dispose(GObject *object)
{
    MlnCloneForm *self = MLN_CLONE_FORM(object);

    if (self->selection != NULL)
        g_signal_handlers_disconnect_by_data(self->source, self);
    g_clear_object(&self->selection);
    g_clear_pointer(&self->displays, g_ptr_array_unref);
    g_clear_pointer(&self->entries, g_ptr_array_unref);
    G_OBJECT_CLASS(mln_clone_form_parent_class)->dispose(object);
}

static void
mln_clone_form_class_init(MlnCloneFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_clone_form_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "backups/clone-form.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnCloneForm, targets);
    gtk_widget_class_bind_template_child(widget_class, MlnCloneForm, preview);
    gtk_widget_class_bind_template_child(widget_class, MlnCloneForm, source);
    gtk_widget_class_bind_template_child(widget_class, MlnCloneForm, source_names);
    gtk_widget_class_bind_template_child(widget_class, MlnCloneForm, with_place);
    gtk_widget_class_bind_template_child(widget_class, MlnCloneForm, with_trims);
    gtk_widget_class_bind_template_callback(widget_class, update_preview);
}

static void
mln_clone_form_init(MlnCloneForm *self)
{
    self->displays = g_ptr_array_new_with_free_func(g_object_unref);
    self->entries = g_ptr_array_new_with_free_func((GDestroyNotify)mln_backup_entry_unref);
    gtk_widget_init_template(GTK_WIDGET(self));
}

void
mln_clone_form_present(MlnWindow *window)
{
    MlnCloneForm *self = g_object_new(MLN_TYPE_CLONE_FORM, NULL);
    MlnSelection *selection = mln_window_get_selection(window);
    g_autofree char *names = mln_displays_dup_names(mln_selection_get_displays(selection));
    /* Translators: %s is one display's name, or a list of them. */
    g_autofree char *text = g_strdup_printf(
        _("This replaces the settings of %s. Power, the clock and monitor IDs are left alone."),
        names);

    self->selection = g_object_ref(selection);
    gtk_label_set_label(self->targets, text);
    offer_sources(self, window);
    mln_form_dialog_present(window, _("Clone Settings"), _("C_lone"), GTK_WIDGET(self), submit);
}

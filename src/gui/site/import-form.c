#include "gui/site/import-form.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/common/form-dialog.h"
#include "gui/common/result-line.h"
#include "site/lists/import.h"

#define ROW_KEY "mln-import-row"

struct _MlnImportForm {
    GtkBox parent_instance;
    GtkLabel *summary, *advice;
    GtkListView *list;
    GtkListItemFactory *factory;
    MlnSite *site; /* the plan borrows it */
    MlnImport *plan;
    char *path;
};

G_DEFINE_FINAL_TYPE(MlnImportForm, mln_import_form, GTK_TYPE_BOX)

static char *
describe_row(const MlnImportRow *row)
{
    const char *const verdicts[] = {
        [MLN_IMPORT_NEW] = C_("display", "New"),
        [MLN_IMPORT_UNCHANGED] = C_("display", "Unchanged"),
        [MLN_IMPORT_UPDATED] = C_("display", "Updated"),
    };
    const char *profile = row->config.profile;

    if (row->action == MLN_IMPORT_BAD)
        return g_strdup_printf(_("Line %u: %s"), row->line, row->problem);

    g_autofree char *id = g_strdup_printf(_("ID %u"), row->config.id);

    return g_strjoin(" · ", verdicts[row->action], row->address, id,
                     profile == NULL || g_str_equal(profile, MLN_PROFILE_AUTO)
                         ? _("profile to be detected")
                         : profile,
                     NULL);
}

static void
on_bind(GtkListItemFactory *factory, GtkListItem *item)
{
    static const struct {
        const char *icon, *style;
    } looks[] = {
        [MLN_IMPORT_NEW] = {"list-add-symbolic", "success"},
        [MLN_IMPORT_UNCHANGED] = {"object-select-symbolic", "dim-label"},
        [MLN_IMPORT_UPDATED] = {"document-edit-symbolic", "accent"},
        [MLN_IMPORT_BAD] = {"dialog-error-symbolic", "error"},
    };
    const MlnImportRow *row = g_object_get_data(gtk_list_item_get_item(item), ROW_KEY);
    g_autofree char *text = describe_row(row);
    GtkBox *details = NULL;
    GtkBox *line = mln_result_line_new(
        looks[row->action].icon, looks[row->action].style,
        row->config.name[0] != '\0' ? row->config.name : _("No name"), &details);

    gtk_box_append(
        details, mln_result_label_new(text, row->action == MLN_IMPORT_BAD ? "error" : "dim-label"));
    gtk_list_item_set_activatable(item, FALSE);
    gtk_list_item_set_child(item, GTK_WIDGET(line));
}

static void
list_rows(MlnImportForm *self)
{
    static const MlnImportAction order[] = {MLN_IMPORT_BAD, MLN_IMPORT_UPDATED, MLN_IMPORT_NEW,
                                            MLN_IMPORT_UNCHANGED};
    GListStore *rows = g_list_store_new(G_TYPE_OBJECT);

    for (gsize k = 0; k < G_N_ELEMENTS(order); k++) {
        for (guint i = 0; i < mln_import_get_n_rows(self->plan); i++) {
            const MlnImportRow *row = mln_import_get_row(self->plan, i);

            if (row->action != order[k])
                continue;

            g_autoptr(GObject) item = g_object_new(G_TYPE_OBJECT, NULL);

            g_object_set_data(item, ROW_KEY, (gpointer)row);
            g_list_store_append(rows, item);
        }
    }

    g_autoptr(GtkNoSelection) model = gtk_no_selection_new(G_LIST_MODEL(rows));

    gtk_list_view_set_model(self->list, GTK_SELECTION_MODEL(model));
}

static void
summarize(MlnImportForm *self)
{
    const guint total = mln_import_get_n_rows(self->plan);
    const guint bad = mln_import_count(self->plan, MLN_IMPORT_BAD);
    g_autofree char *name = g_filename_display_basename(self->path);
    g_autofree char *summary =
        bad > 0
            ? g_strdup_printf(ngettext("%u row of %s is faulty", "%u rows of %s are faulty", bad),
                              bad, name)
            : g_strdup_printf(ngettext("%u display in %s", "%u displays in %s", total), total,
                              name);
    g_autofree char *counts = g_strdup_printf(_("New: %u · Updated: %u · Unchanged: %u"),
                                              mln_import_count(self->plan, MLN_IMPORT_NEW),
                                              mln_import_count(self->plan, MLN_IMPORT_UPDATED),
                                              mln_import_count(self->plan, MLN_IMPORT_UNCHANGED));

    gtk_label_set_label(self->summary, summary);
    gtk_label_set_label(self->advice, bad > 0 ? _("Nothing is imported while a row is faulty. "
                                                  "Correct the file, save it, and read it again.")
                                              : counts);
}

static gboolean
read_again(GtkWidget *form, MlnWindow *window, GError **error)
{
    mln_import_form_present(window, MLN_IMPORT_FORM(form)->path);
    return TRUE;
}

static gboolean
apply(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnImportForm *self = MLN_IMPORT_FORM(form);
    const guint count = mln_import_get_n_rows(self->plan);
    g_autofree char *text =
        g_strdup_printf(ngettext("%u display imported", "%u displays imported", count), count);

    /* Applying makes the plan afresh, which ends the rows on show. */
    gtk_list_view_set_model(self->list, NULL);
    if (!mln_import_apply(self->plan, error)) {
        list_rows(self);
        return FALSE;
    }
    mln_window_select_keys(window, (const char *const[]){"page:overview", NULL});
    mln_window_toast(window, text);
    return TRUE;
}

static void
mln_import_form_finalize(GObject *object)
{
    MlnImportForm *self = MLN_IMPORT_FORM(object);

    mln_import_free(self->plan);
    g_object_unref(self->site);
    g_free(self->path);
    G_OBJECT_CLASS(mln_import_form_parent_class)->finalize(object);
}

static void
mln_import_form_class_init(MlnImportFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_import_form_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "site/import-form.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, summary);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, advice);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, list);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, factory);
}

static void
mln_import_form_init(MlnImportForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self->factory, "bind", G_CALLBACK(on_bind), NULL);
}

void
mln_import_form_present(MlnWindow *window, const char *path)
{
    g_autoptr(GError) error = NULL;
    MlnImport *plan = mln_import_plan_file(mln_window_get_site(window), path, &error);

    if (plan == NULL) {
        mln_alert(GTK_WINDOW(window), _("Cannot Import the List"), error->message);
        return;
    }

    MlnImportForm *self = g_object_new(MLN_TYPE_IMPORT_FORM, NULL);
    const gboolean sound = mln_import_count(plan, MLN_IMPORT_BAD) == 0;

    self->site = g_object_ref(mln_window_get_site(window));
    self->plan = plan;
    self->path = g_strdup(path);
    summarize(self);
    list_rows(self);
    mln_form_dialog_present(window, _("Import Displays"), sound ? _("_Import") : _("_Read Again"),
                            GTK_WIDGET(self), sound ? apply : read_again);
}

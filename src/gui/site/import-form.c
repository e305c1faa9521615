#include "gui/site/import-form.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/common/dialogs.h"
#include "gui/common/form-dialog.h"
#include "gui/common/result-line.h"
#include "gui/site/import-columns.h"
#include "site/lists/import.h"

#define INDEX_KEY "mln-import-row"
#define REMARKS_SHOWN_MAX 50
#define TICK_GAP 12
/* In a window narrower than the first, the columns stand above the rows. */
#define WIDE_WINDOW 960
#define WIDE_FORM 900

struct _MlnImportForm {
    GtkBox parent_instance;
    GtkLabel *summary, *advice, *remarks;
    GtkWidget *sheet_bar, *remarks_pane, *skip_bad, *panes;
    GtkDropDown *sheets;
    MlnImportColumns *columns;
    GtkListView *list;
    GtkListItemFactory *factory;
    GPtrArray *bound; /* the GtkListItem objects that show a row */
    gboolean updating;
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
    if (row->action == MLN_IMPORT_LEFT_OUT)
        return g_strdup_printf(_("Line %u is left out. %s"), row->line, row->problem);

    g_autofree char *verdict = row->old_name != NULL ? g_strdup_printf(_("Was “%s”"), row->old_name)
                                                     : g_strdup(verdicts[row->action]);
    g_autofree char *id = g_strdup_printf(_("ID %u"), row->config.id);
    g_autofree char *groups = row->config.groups != NULL && row->config.groups[0] != NULL
                                  ? g_strjoinv("; ", (GStrv)row->config.groups)
                                  : NULL;
    g_autofree char *text = g_strjoin(" · ", verdict, row->address, id,
                                      profile == NULL || g_str_equal(profile, MLN_PROFILE_AUTO)
                                          ? _("profile to be detected")
                                          : profile,
                                      groups, NULL);

    return g_strdup_printf(_("Line %u: %s"), row->line, text);
}

static const MlnImportRow *
get_row(MlnImportForm *self, GtkListItem *item)
{
    return mln_import_get_row(
        self->plan, GPOINTER_TO_UINT(g_object_get_data(gtk_list_item_get_item(item), INDEX_KEY)));
}

static void
show_row(MlnImportForm *self, GtkListItem *item)
{
    const MlnImportRow *row = get_row(self, item);
    const char *name = row->config.name[0] != '\0' ? row->config.name : _("No name");
    g_autofree char *text = describe_row(row);
    GtkWidget *tick = gtk_widget_get_first_child(gtk_list_item_get_child(item));
    GtkWidget *title = gtk_widget_get_first_child(gtk_widget_get_next_sibling(tick));
    GtkWidget *detail = gtk_widget_get_next_sibling(title);

    self->updating = TRUE;
    gtk_check_button_set_active(GTK_CHECK_BUTTON(tick), row->action != MLN_IMPORT_LEFT_OUT);
    self->updating = FALSE;
    gtk_widget_set_sensitive(tick, row->can_be_taken);
    mln_accessible_set_name(tick, name);
    gtk_label_set_label(GTK_LABEL(title), name);
    gtk_widget_set_css_classes(
        title,
        (const char *[]){row->action == MLN_IMPORT_LEFT_OUT ? "dim-label" : "heading", NULL});
    gtk_label_set_label(GTK_LABEL(detail), text);
    gtk_widget_set_css_classes(
        detail, (const char *[]){row->action == MLN_IMPORT_BAD ? "error" : "dim-label", NULL});
}

static void
show_remarks(MlnImportForm *self)
{
    g_auto(GStrv) remarks = mln_import_dup_remarks(self->plan);
    const guint count = g_strv_length(remarks);
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < MIN(count, REMARKS_SHOWN_MAX); i++)
        g_string_append_printf(text, "%s• %s", i > 0 ? "\n" : "", remarks[i]);
    if (count > REMARKS_SHOWN_MAX) {
        g_string_append_c(text, '\n');
        g_string_append_printf(
            text,
            ngettext("And %u more remark.", "And %u more remarks.", count - REMARKS_SHOWN_MAX),
            count - REMARKS_SHOWN_MAX);
    }
    gtk_label_set_label(self->remarks, text->str);
    gtk_widget_set_visible(self->remarks_pane, count > 0);
}

/* The rows stay where they are, so that a tick keeps its place and the focus. */
static void
show_plan(MlnImportForm *self)
{
    const guint total = mln_import_count_displays(self->plan);
    const guint bad = mln_import_count(self->plan, MLN_IMPORT_BAD);
    g_autofree char *name = g_filename_display_basename(self->path);
    g_autofree char *summary =
        bad > 0
            ? g_strdup_printf(ngettext("%u row of %s is faulty", "%u rows of %s are faulty", bad),
                              bad, name)
            : g_strdup_printf(ngettext("%u display in %s", "%u displays in %s", total), total,
                              name);
    g_autofree char *counts =
        g_strdup_printf(_("New: %u · Updated: %u · Unchanged: %u · Left out: %u"),
                        mln_import_count(self->plan, MLN_IMPORT_NEW),
                        mln_import_count(self->plan, MLN_IMPORT_UPDATED),
                        mln_import_count(self->plan, MLN_IMPORT_UNCHANGED),
                        mln_import_count(self->plan, MLN_IMPORT_LEFT_OUT));

    gtk_label_set_label(self->summary, summary);
    gtk_label_set_label(self->advice,
                        bad > 0 ? _("Leave such rows out, or correct the file and read it again.")
                                : counts);
    gtk_widget_set_visible(self->skip_bad, bad > 0);
    mln_form_dialog_hide_error(GTK_WIDGET(self));
    show_remarks(self);
    for (guint i = 0; i < self->bound->len; i++)
        show_row(self, self->bound->pdata[i]);
}

/* The faulty rows first, then the others as the sheet has them. */
static void
list_rows(MlnImportForm *self)
{
    GListStore *rows = g_list_store_new(G_TYPE_OBJECT);

    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < mln_import_get_n_rows(self->plan); i++) {
            if ((mln_import_get_row(self->plan, i)->action == MLN_IMPORT_BAD) != (pass == 0))
                continue;

            g_autoptr(GObject) item = g_object_new(G_TYPE_OBJECT, NULL);

            g_object_set_data(item, INDEX_KEY, GUINT_TO_POINTER(i));
            g_list_store_append(rows, item);
        }
    }

    g_autoptr(GtkNoSelection) model = gtk_no_selection_new(G_LIST_MODEL(rows));

    gtk_list_view_set_model(self->list, GTK_SELECTION_MODEL(model));
    show_plan(self);
}

static void
on_ticked(MlnImportForm *self, GtkCheckButton *tick)
{
    for (guint i = 0; !self->updating && i < self->bound->len; i++) {
        GtkListItem *item = self->bound->pdata[i];

        if (gtk_list_item_get_child(item) == gtk_widget_get_parent(GTK_WIDGET(tick))) {
            const guint line = get_row(self, item)->line;

            mln_import_take_lines(self->plan, line, line, gtk_check_button_get_active(tick), NULL);
            show_plan(self);
            return;
        }
    }
}

/* Enter on a row, or a double click. */
static void
on_row_activated(MlnImportForm *self, guint position)
{
    for (guint i = 0; i < self->bound->len; i++) {
        GtkListItem *item = self->bound->pdata[i];
        GtkCheckButton *tick =
            GTK_CHECK_BUTTON(gtk_widget_get_first_child(gtk_list_item_get_child(item)));

        if (gtk_list_item_get_position(item) == position && get_row(self, item)->can_be_taken)
            gtk_check_button_set_active(tick, !gtk_check_button_get_active(tick));
    }
}

static void
on_setup(MlnImportForm *self, GtkListItem *item)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, TICK_GAP);
    GtkWidget *tick = g_object_new(GTK_TYPE_CHECK_BUTTON, "valign", GTK_ALIGN_CENTER, NULL);
    GtkBox *texts =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, NULL);

    gtk_box_append(texts, mln_result_label_new("", NULL));
    gtk_box_append(texts, mln_result_label_new("", NULL));
    gtk_box_append(GTK_BOX(line), tick);
    gtk_box_append(GTK_BOX(line), GTK_WIDGET(texts));
    gtk_widget_add_css_class(line, "result-line");
    g_signal_connect_object(tick, "toggled", G_CALLBACK(on_ticked), self, G_CONNECT_SWAPPED);
    gtk_list_item_set_child(item, line);
}

static void
on_bind(MlnImportForm *self, GtkListItem *item)
{
    g_ptr_array_add(self->bound, item);
    show_row(self, item);
}

static void
on_unbind(MlnImportForm *self, GtkListItem *item)
{
    g_ptr_array_remove_fast(self->bound, item);
}

static void
on_column_chosen(MlnImportForm *self, guint column, guint field)
{
    gtk_list_view_set_model(self->list, NULL);
    /* Only a column of credentials could refuse, and its drop-down is disabled. */
    mln_import_choose_column(self->plan, column, field, NULL);
    mln_import_columns_update(self->columns, mln_import_get_layout(self->plan));
    list_rows(self);
}

static void
show_sheet(MlnImportForm *self)
{
    const MlnListLayout *layout = mln_import_get_layout(self->plan);
    guint index = 0;

    g_ptr_array_find((GPtrArray *)mln_import_get_sheets(self->plan), layout->sheet, &index);
    self->updating = TRUE;
    gtk_drop_down_set_selected(self->sheets, index);
    self->updating = FALSE;
    mln_import_columns_show(self->columns, layout);
    list_rows(self);
}

static void
on_sheet_chosen(MlnImportForm *self)
{
    const guint index = gtk_drop_down_get_selected(self->sheets);
    g_autoptr(GError) error = NULL;

    if (self->updating || index >= mln_import_get_sheets(self->plan)->len)
        return;
    gtk_list_view_set_model(self->list, NULL);
    if (!mln_import_choose_sheet(self->plan, index, &error))
        mln_alert(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), _("Cannot Import This Sheet"),
                  error->message);
    show_sheet(self);
}

static void
list_sheets(MlnImportForm *self)
{
    const GPtrArray *sheets = mln_import_get_sheets(self->plan);
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);

    for (guint i = 0; i < sheets->len; i++) {
        const MlnSheet *sheet = sheets->pdata[i];

        gtk_string_list_take(names, sheet->hidden
                                        ? g_strdup_printf(_("%s (hidden)"), sheet->name)
                                        : g_strdup(sheet->name != NULL ? sheet->name : ""));
    }
    self->updating = TRUE;
    gtk_drop_down_set_model(self->sheets, G_LIST_MODEL(names));
    self->updating = FALSE;
    gtk_widget_set_visible(self->sheet_bar, sheets->len > 1);
    show_sheet(self);
}

static void
on_skip_bad(MlnImportForm *self)
{
    mln_import_skip_bad(self->plan);
    gtk_widget_grab_focus(GTK_WIDGET(self->list));
    show_plan(self);
}

/* Keeps the sheet and the chosen columns if the file still has them. Its lines may have moved, so
 * the ticks go. */
static MlnImport *
plan_again(MlnImportForm *self, MlnSite *site, GError **error)
{
    const MlnListLayout *layout = mln_import_get_layout(self->plan);
    g_autoptr(GPtrArray) columns = g_ptr_array_new_with_free_func(g_free);

    for (guint i = 0; i < layout->n_columns; i++) {
        const MlnListColumn *column = &layout->columns[i];

        if (column->chosen)
            g_ptr_array_add(columns,
                            g_strjoin("=", mln_list_field_get_name(column->field),
                                      *column->heading != '\0' ? column->heading : column->title,
                                      NULL));
    }
    g_ptr_array_add(columns, NULL);

    const MlnImportChoices choices = {layout->sheet->name, (const char *const *)columns->pdata};
    MlnImport *plan = mln_import_plan_file_with(site, self->path, &choices, NULL);

    return plan != NULL ? plan : mln_import_plan_file(site, self->path, error);
}

static void
on_read_again(MlnImportForm *self)
{
    GtkWindow *dialog = GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
    g_autoptr(GError) error = NULL;
    MlnImport *plan = plan_again(self, mln_window_get_site(mln_window_of(dialog)), &error);

    if (plan == NULL) {
        mln_alert(dialog, _("Cannot Import the List"), error->message);
        return;
    }
    gtk_list_view_set_model(self->list, NULL);
    mln_import_free(self->plan);
    self->plan = plan;
    list_sheets(self);
}

static gboolean
apply(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnImportForm *self = MLN_IMPORT_FORM(form);
    g_autoptr(GError) cause = NULL;

    if (!mln_import_apply(self->plan, &cause)) {
        list_rows(self);
        /* The rows say the rest. */
        if (mln_import_count(self->plan, MLN_IMPORT_BAD) > 0)
            g_set_error_literal(error, cause->domain, cause->code,
                                _("Nothing is imported while a faulty row is ticked."));
        else
            g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }

    const guint count = mln_import_count_displays(self->plan);
    g_autofree char *text =
        g_strdup_printf(ngettext("%u display imported", "%u displays imported", count), count);

    mln_window_select_keys(window, (const char *const[]){"page:overview", NULL});
    mln_window_toast(window, text);
    return TRUE;
}

static void
mln_import_form_finalize(GObject *object)
{
    MlnImportForm *self = MLN_IMPORT_FORM(object);

    mln_import_free(self->plan);
    g_ptr_array_unref(self->bound);
    g_free(self->path);
    G_OBJECT_CLASS(mln_import_form_parent_class)->finalize(object);
}

static void
mln_import_form_class_init(MlnImportFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_import_form_finalize;
    g_type_ensure(MLN_TYPE_IMPORT_COLUMNS);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "site/import-form.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, summary);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, advice);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, remarks);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, remarks_pane);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, sheet_bar);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, sheets);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, skip_bad);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, panes);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, columns);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, list);
    gtk_widget_class_bind_template_child(widget_class, MlnImportForm, factory);
    gtk_widget_class_bind_template_callback(widget_class, on_column_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_read_again);
    gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
    gtk_widget_class_bind_template_callback(widget_class, on_sheet_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_skip_bad);
}

static void
mln_import_form_init(MlnImportForm *self)
{
    self->bound = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    mln_accessible_set_name(self->sheets, _("Sheet"));
    g_signal_connect_object(self->factory, "setup", G_CALLBACK(on_setup), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->factory, "bind", G_CALLBACK(on_bind), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->factory, "unbind", G_CALLBACK(on_unbind), self,
                            G_CONNECT_SWAPPED);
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

    self->plan = plan;
    self->path = g_strdup(path);
    if (gtk_widget_get_width(GTK_WIDGET(window)) >= WIDE_WINDOW)
        gtk_widget_set_size_request(GTK_WIDGET(self), WIDE_FORM, -1);
    else
        gtk_orientable_set_orientation(GTK_ORIENTABLE(self->panes), GTK_ORIENTATION_VERTICAL);
    list_sheets(self);
    mln_form_dialog_present(window, _("Import Displays"), _("_Import"), GTK_WIDGET(self), apply);
}

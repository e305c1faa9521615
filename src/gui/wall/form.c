#include "gui/wall/form.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "gui/common/form-dialog.h"
#include "gui/wall/candidates.h"
#include "gui/wall/dropdowns.h"
#include "gui/wall/grid.h"
#include "gui/wall/layout-undo.h"
#include "site/wall-cabling.h"

#define DEFAULT_SIDE 2

/* The bits of an index into the list of ways. */
enum {
    WAY_STRAIGHT = 1 << 0,
    WAY_BY_COLUMNS = 1 << 1,
};

#define MLN_TYPE_WALL_FORM (mln_wall_form_get_type())
G_DECLARE_FINAL_TYPE(MlnWallForm, mln_wall_form, MLN, WALL_FORM, GtkBox)

struct _MlnWallForm {
    GtkBox parent_instance;
    GtkLabel *explanation;
    MlnWallGrid *preview;
    GtkWidget *name, *size;
    AdwComboRow *source, *rotation, *corner, *way;
    GtkSpinButton *columns, *rows;

    MlnWall *wall;      /* NULL for a new one */
    GPtrArray *sources; /* NULL until the form is ready */
    MlnDisplaysQuestion question;
    gpointer data;
};

G_DEFINE_FINAL_TYPE(MlnWallForm, mln_wall_form, GTK_TYPE_BOX)

static const GPtrArray *
get_displays(MlnWallForm *self)
{
    return self->sources->pdata[adw_combo_row_get_selected(self->source)];
}

static MlnCabling
get_cabling(MlnWallForm *self)
{
    const guint way = adw_combo_row_get_selected(self->way);

    return (MlnCabling){.start = adw_combo_row_get_selected(self->corner),
                        .by_columns = (way & WAY_BY_COLUMNS) != 0,
                        .snake = (way & WAY_STRAIGHT) == 0};
}

static gboolean
lay_out(MlnWallForm *self, MlnWall *wall, GError **error)
{
    const MlnCabling cabling = get_cabling(self);

    mln_wall_set_rotation(wall, mln_rotation_at_place(adw_combo_row_get_selected(self->rotation)));
    return mln_wall_resize(wall, gtk_spin_button_get_value_as_int(self->columns),
                           gtk_spin_button_get_value_as_int(self->rows), error) &&
           mln_cabling_fill(&cabling, wall, get_displays(self), error);
}

/* Tries the layout on a wall of no site. */
static gboolean
rehearse(MlnWallForm *self, GError **error)
{
    g_autoptr(MlnWall) scratch = mln_wall_new("-", 1, 1, NULL);
    const MlnCabling cabling = get_cabling(self);
    const gboolean fits = lay_out(self, scratch, error);

    mln_wall_grid_show(self->preview, scratch, NULL, NULL);
    mln_wall_grid_set_cabling(self->preview, &cabling);
    return fits;
}

static void
on_changed(MlnWallForm *self)
{
    if (self->sources != NULL)
        rehearse(self, NULL);
}

/* The squarest wall that the displays fill. */
static void
guess_size(MlnWallForm *self, guint count)
{
    guint rows = 1;

    for (guint side = 2; side * side <= count; side++) {
        if (count % side == 0)
            rows = side;
    }
    gtk_spin_button_set_value(self->columns, count > 0 ? count / rows : DEFAULT_SIDE);
    gtk_spin_button_set_value(self->rows, count > 0 ? rows : DEFAULT_SIDE);
}

static void
on_source_changed(MlnWallForm *self)
{
    if (self->sources != NULL && self->wall == NULL)
        guess_size(self, get_displays(self)->len);
    on_changed(self);
}

static void
mln_wall_form_dispose(GObject *object)
{
    MlnWallForm *self = MLN_WALL_FORM(object);

    g_clear_pointer(&self->sources, g_ptr_array_unref);
    g_clear_object(&self->wall);
    G_OBJECT_CLASS(mln_wall_form_parent_class)->dispose(object);
}

static void
mln_wall_form_class_init(MlnWallFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_wall_form_dispose;
    g_type_ensure(MLN_TYPE_WALL_GRID);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "wall/form.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnWallForm, explanation);
    gtk_widget_class_bind_template_child(widget_class, MlnWallForm, preview);
    gtk_widget_class_bind_template_child(widget_class, MlnWallForm, name);
    gtk_widget_class_bind_template_child(widget_class, MlnWallForm, size);
    gtk_widget_class_bind_template_child(widget_class, MlnWallForm, source);
    gtk_widget_class_bind_template_child(widget_class, MlnWallForm, rotation);
    gtk_widget_class_bind_template_child(widget_class, MlnWallForm, corner);
    gtk_widget_class_bind_template_child(widget_class, MlnWallForm, way);
    gtk_widget_class_bind_template_child(widget_class, MlnWallForm, columns);
    gtk_widget_class_bind_template_child(widget_class, MlnWallForm, rows);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_source_changed);
}

static void
mln_wall_form_init(MlnWallForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

static MlnWallForm *
new_form(MlnWindow *window, MlnWall *wall)
{
    MlnWallForm *self = g_object_new(MLN_TYPE_WALL_FORM, NULL);
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    GPtrArray *sources = mln_wall_list_candidate_sets(window, wall, labels);

    g_set_object(&self->wall, wall);
    adw_combo_row_set_model(self->source, G_LIST_MODEL(labels));
    self->sources = sources;
    return self;
}

static void
hide_layout(MlnWallForm *self)
{
    gtk_widget_hide(GTK_WIDGET(self->preview));
    gtk_widget_hide(self->size);
    gtk_widget_hide(GTK_WIDGET(self->rotation));
    gtk_widget_hide(GTK_WIDGET(self->corner));
    gtk_widget_hide(GTK_WIDGET(self->way));
}

static char *
dup_name(const MlnWallForm *self)
{
    return g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->name))));
}

static gboolean
check_all_in_site(MlnWallForm *self, MlnWindow *window, GError **error)
{
    const GPtrArray *displays = get_displays(self);

    for (guint i = 0; i < displays->len; i++) {
        if (!mln_form_check_in_site(window, displays->pdata[i], error)) {
            g_prefix_error(error, "%s: ", mln_display_get_name(displays->pdata[i]));
            return FALSE;
        }
    }
    return mln_form_check_in_site(window, self->wall, error);
}

static gboolean
submit_layout(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnWallForm *self = MLN_WALL_FORM(form);
    g_autofree char *name = dup_name(self);
    MlnWall *wall = self->wall;

    gtk_spin_button_update(self->columns);
    gtk_spin_button_update(self->rows);
    if (!check_all_in_site(self, window, error) || !rehearse(self, error))
        return FALSE;
    if (wall != NULL)
        mln_layout_undo_remember(wall);
    else
        wall = mln_site_add_wall(mln_window_get_site(window), name, 1, 1, error);
    if (wall == NULL || !lay_out(self, wall, error))
        return FALSE;
    mln_window_select(window, wall);
    return TRUE;
}

void
mln_wall_form_present_new(MlnWindow *window)
{
    MlnWallForm *self = new_form(window, NULL);
    g_autofree char *name = g_strdup(_("Wall"));

    for (guint number = 2; mln_site_find_wall(mln_window_get_site(window), name) != NULL;
         number++) {
        g_free(name);
        name = g_strdup_printf(_("Wall %u"), number);
    }
    gtk_editable_set_text(GTK_EDITABLE(self->name), name);
    on_source_changed(self);
    mln_form_dialog_present(window, _("New Wall"), _("_Create"), GTK_WIDGET(self), submit_layout);
}

void
mln_wall_form_present_fill(MlnWindow *window, MlnWall *wall)
{
    MlnWallForm *self = new_form(window, wall);
    const MlnCabling *cabling = mln_wall_get_cabling(wall);

    gtk_widget_hide(self->name);
    gtk_spin_button_set_value(self->columns, mln_wall_get_columns(wall));
    gtk_spin_button_set_value(self->rows, mln_wall_get_rows(wall));
    adw_combo_row_set_selected(self->rotation, mln_rotation_get_place(mln_wall_get_rotation(wall)));
    if (cabling != NULL) {
        adw_combo_row_set_selected(self->corner, cabling->start);
        adw_combo_row_set_selected(self->way, (cabling->by_columns ? WAY_BY_COLUMNS : 0) |
                                                  (cabling->snake ? 0 : WAY_STRAIGHT));
    }
    on_changed(self);
    mln_form_dialog_present(window, _("Fill From Cabling"), _("_Fill"), GTK_WIDGET(self),
                            submit_layout);
    gtk_widget_grab_focus(GTK_WIDGET(self->source));
}

static gboolean
submit_name(GtkWidget *form, MlnWindow *window, GError **error)
{
    const MlnWallForm *self = MLN_WALL_FORM(form);
    g_autofree char *name = dup_name(self);

    return mln_form_check_in_site(window, self->wall, error) &&
           mln_site_rename_wall(mln_window_get_site(window), self->wall, name, error);
}

void
mln_wall_form_present_rename(MlnWindow *window, MlnWall *wall)
{
    MlnWallForm *self = new_form(window, wall);

    hide_layout(self);
    gtk_widget_hide(GTK_WIDGET(self->source));
    gtk_editable_set_text(GTK_EDITABLE(self->name), mln_wall_get_name(wall));
    mln_form_dialog_present(window, _("Rename Wall"), _("_Rename"), GTK_WIDGET(self), submit_name);
}

static gboolean
submit_answer(GtkWidget *form, MlnWindow *window, GError **error)
{
    MlnWallForm *self = MLN_WALL_FORM(form);

    if (!check_all_in_site(self, window, error))
        return FALSE;
    if (get_displays(self)->len == 0)
        return mln_set_invalid_error(
            error, _("Choose some displays. If there are none, add them to the site."));
    self->question.chosen(self->data, get_displays(self));
    return TRUE;
}

void
mln_wall_form_ask(MlnWindow *window, MlnWall *wall, const MlnDisplaysQuestion *question,
                  gpointer data)
{
    MlnWallForm *self = new_form(window, wall);

    self->question = *question;
    self->data = data;
    hide_layout(self);
    gtk_widget_hide(self->name);
    gtk_label_set_label(self->explanation, question->explanation);
    gtk_widget_show(GTK_WIDGET(self->explanation));
    mln_form_dialog_present(window, question->title, question->verb, GTK_WIDGET(self),
                            submit_answer);
    gtk_widget_grab_focus(GTK_WIDGET(self->source));
}

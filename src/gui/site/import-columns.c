#include "gui/site/import-columns.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "site/lists/credentials.h"

#define COLUMN_KEY "mln-column"
#define SAMPLE_LENGTH_MAX 60
#define GAP 6

struct _MlnImportColumns {
    GtkBox parent_instance;
    GPtrArray *pickers; /* GtkDropDown */
    GtkSizeGroup *widths;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(MlnImportColumns, mln_import_columns, GTK_TYPE_BOX)

static guint chosen_signal;

/* The usual ones first. */
static const MlnListField offered[] = {
    MLN_LIST_NAME,    MLN_LIST_ADDRESS, MLN_LIST_PORT,   MLN_LIST_ID,       MLN_LIST_GROUP,
    MLN_LIST_ROOM,    MLN_LIST_MAC,     MLN_LIST_NOTES,  MLN_LIST_EXTRA,    MLN_LIST_IGNORE,
    MLN_LIST_PROFILE, MLN_LIST_BAUD,    MLN_LIST_STRIDE, MLN_LIST_GROUP_ID, MLN_LIST_WAKE_ADDRESS,
    MLN_LIST_TIMEOUT, MLN_LIST_GAP,
};
G_STATIC_ASSERT(G_N_ELEMENTS(offered) == MLN_LIST_N_FIELDS);

static guint
get_column(gpointer picker)
{
    return GPOINTER_TO_UINT(g_object_get_data(picker, COLUMN_KEY));
}

static void
on_picked(MlnImportColumns *self, GParamSpec *property, GtkDropDown *picker)
{
    const guint position = gtk_drop_down_get_selected(picker);

    if (!self->updating && position < G_N_ELEMENTS(offered))
        g_signal_emit(self, chosen_signal, 0, get_column(picker), offered[position]);
}

/* A cell of the first full row that has one, since a section's title tells nothing. */
static char *
dup_sample(const MlnListLayout *layout, guint column)
{
    if (layout->columns[column].secret)
        return g_strdup(_("Never stored"));
    for (guint i = layout->first_row; i < layout->sheet->rows->len; i++) {
        const MlnSheetRow *row = mln_sheet_get_row(layout->sheet, i);
        const char *cell = mln_sheet_row_get(row, (int)column);

        if (*cell != '\0' && (layout->n_columns == 1 || mln_sheet_row_count_filled(row) > 1)) {
            g_autofree char *start =
                g_utf8_substring(cell, 0, MIN(g_utf8_strlen(cell, -1), SAMPLE_LENGTH_MAX));

            return g_strdelimit(mln_credentials_strip(start), "\n\t", ' ');
        }
    }
    return g_strdup("");
}

static GtkWidget *
new_label(const char *text, const char *style)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0F, "ellipsize",
                     PANGO_ELLIPSIZE_END, "max-width-chars", 1, "tooltip-text", text, NULL);

    gtk_widget_add_css_class(label, style);
    return label;
}

static void
add_column(MlnImportColumns *self, const MlnListLayout *layout, guint index, GListModel *labels)
{
    const MlnListColumn *column = &layout->columns[index];
    g_autofree char *sample = dup_sample(layout, index);

    if (*column->heading == '\0' && *sample == '\0')
        return;

    g_autofree char *name = g_strdup_printf(_("Column “%s”"), column->title);
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, GAP);
    GtkBox *texts =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, NULL);
    GtkWidget *picker = g_object_new(GTK_TYPE_DROP_DOWN, "model", labels, "valign",
                                     GTK_ALIGN_CENTER, "sensitive", !column->secret, NULL);

    gtk_box_append(texts, new_label(column->title, "heading"));
    gtk_box_append(texts, new_label(sample, "dim-label"));
    gtk_box_append(GTK_BOX(line), GTK_WIDGET(texts));
    gtk_box_append(GTK_BOX(line), picker);
    gtk_widget_add_css_class(line, "result-line");
    gtk_box_append(GTK_BOX(self), line);
    gtk_size_group_add_widget(self->widths, picker);
    mln_accessible_set_name(picker, name);
    g_object_set_data(G_OBJECT(picker), COLUMN_KEY, GUINT_TO_POINTER(index));
    g_signal_connect_object(picker, "notify::selected", G_CALLBACK(on_picked), self,
                            G_CONNECT_SWAPPED);
    g_ptr_array_add(self->pickers, picker);
}

void
mln_import_columns_update(MlnImportColumns *self, const MlnListLayout *layout)
{
    self->updating = TRUE;
    for (guint i = 0; i < self->pickers->len; i++) {
        for (guint position = 0; position < G_N_ELEMENTS(offered); position++) {
            if (offered[position] == layout->columns[get_column(self->pickers->pdata[i])].field)
                gtk_drop_down_set_selected(self->pickers->pdata[i], position);
        }
    }
    self->updating = FALSE;
}

void
mln_import_columns_show(MlnImportColumns *self, const MlnListLayout *layout)
{
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(offered); i++)
        gtk_string_list_append(labels, mln_list_field_get_label(offered[i]));
    g_ptr_array_set_size(self->pickers, 0);
    self->updating = TRUE;
    while (gtk_widget_get_first_child(GTK_WIDGET(self)) != NULL)
        gtk_box_remove(GTK_BOX(self), gtk_widget_get_first_child(GTK_WIDGET(self)));
    for (guint i = 0; i < layout->n_columns; i++)
        add_column(self, layout, i, G_LIST_MODEL(labels));
    mln_import_columns_update(self, layout);
}

static void
mln_import_columns_finalize(GObject *object)
{
    g_ptr_array_unref(MLN_IMPORT_COLUMNS(object)->pickers);
    g_object_unref(MLN_IMPORT_COLUMNS(object)->widths);
    G_OBJECT_CLASS(mln_import_columns_parent_class)->finalize(object);
}

static void
mln_import_columns_class_init(MlnImportColumnsClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_import_columns_finalize;
    chosen_signal = g_signal_new("chosen", MLN_TYPE_IMPORT_COLUMNS, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_UINT);
}

static void
mln_import_columns_init(MlnImportColumns *self)
{
    self->pickers = g_ptr_array_new();
    self->widths = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
}

#include "gui/timers/holidays-form.h"

#include "gui/common/accessible.h"
#include "gui/common/form-dialog.h"
#include "gui/common/result-line.h"
#include "site/timers/timer.h"

#include <glib/gi18n.h>

#define SPACING 12
#define TEXT_HEIGHT 180
#define HINT_LETTERS 40

static gboolean
submit(GtkWidget *form, MlnWindow *window, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *text = NULL;

    g_object_get(gtk_text_view_get_buffer(GTK_TEXT_VIEW(gtk_widget_get_last_child(form))), "text",
                 &text, NULL);

    g_auto(GStrv) lines = g_strsplit_set(text, "\n,;", -1);

    for (char **line = lines; *line != NULL; line++) {
        if (*g_strstrip(*line) != '\0')
            g_strv_builder_add(builder, *line);
    }

    g_auto(GStrv) texts = g_strv_builder_end(builder);
    g_autoptr(MlnHolidays) holidays = mln_holidays_new((const char *const *)texts, NULL, error);

    if (holidays != NULL)
        mln_site_set_holidays(mln_window_get_site(window), holidays);
    return holidays != NULL;
}

GtkWidget *
mln_holidays_form_present(MlnWindow *window)
{
    const MlnHolidays *holidays = mln_site_get_holidays(mln_window_get_site(window));
    g_autofree char *text = g_strjoinv("\n", (GStrv)mln_holidays_get_texts(holidays));
    GtkWidget *form = gtk_box_new(GTK_ORIENTATION_VERTICAL, SPACING);
    GtkWidget *hint = mln_result_label_new(
        _("Timers skip these days. Write one on each line: a date such as 2026-12-25, one of every "
          "year such as 12-25, or a range such as 2026-12-24..2027-01-02."),
        "dim-label");
    GtkWidget *view =
        g_object_new(GTK_TYPE_TEXT_VIEW, "accepts-tab", FALSE, "wrap-mode", GTK_WRAP_WORD_CHAR,
                     "height-request", TEXT_HEIGHT, "left-margin", SPACING, "right-margin", SPACING,
                     "top-margin", SPACING, "bottom-margin", SPACING, NULL);

    gtk_label_set_max_width_chars(GTK_LABEL(hint), HINT_LETTERS);
    gtk_widget_add_css_class(view, "card");
    mln_accessible_set_name(view, _("Dates"));
    gtk_text_buffer_set_text(gtk_text_view_get_buffer(GTK_TEXT_VIEW(view)), text, -1);
    gtk_box_append(GTK_BOX(form), hint);
    gtk_box_append(GTK_BOX(form), view);
    mln_form_dialog_present(window, _("Holidays"), _("_Save"), form, submit);
    gtk_widget_grab_focus(view);
    return form;
}

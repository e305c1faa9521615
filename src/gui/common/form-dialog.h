/* A dialog around a form, with Cancel and one verb. What is wrong with the input is shown in the
 * dialog, which stays open so that nothing typed is lost. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_FORM_DIALOG (mln_form_dialog_get_type())
G_DECLARE_FINAL_TYPE(MlnFormDialog, mln_form_dialog, MLN, FORM_DIALOG, AdwWindow)

/* TRUE closes the dialog. */
typedef gboolean (*MlnFormSubmit)(GtkWidget *form, MlnWindow *window, GError **error);

/* `verb` has a mnemonic. Enter in any AdwEntryRow of the form submits it. */
void mln_form_dialog_present(MlnWindow *window, const char *title, const char *verb,
                             GtkWidget *form, MlnFormSubmit submit);

/* A reload may remove what an open form is about. `item` is an MlnDisplay, MlnConnection or
 * MlnWall; NULL, for one that is yet to be added, passes. */
gboolean mln_form_check_in_site(MlnWindow *window, gpointer item, GError **error);

/* For a form whose input has changed. Does nothing before the form is presented. */
void mln_form_dialog_hide_error(GtkWidget *form);

/* The form that asks for a name and nothing else. */
GtkWidget *mln_name_form_new(const char *name);
char *mln_name_form_dup_name(GtkWidget *form);

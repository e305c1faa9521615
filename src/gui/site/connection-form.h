/* The rows for a connection: its address or port, baud rate and timing. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_LINK_FORM (mln_link_form_get_type())
G_DECLARE_FINAL_TYPE(MlnLinkForm, mln_link_form, MLN, LINK_FORM, AdwPreferencesGroup)

/* `connection` may be NULL. With `follow`, typing the address of one of that site's connections
 * brings up its baud rate and timing. */
void mln_link_form_fill(MlnLinkForm *self, MlnConnection *connection, MlnSite *follow);
void mln_link_form_show_baud(MlnLinkForm *self, guint baud);
AdwEntryRow *mln_link_form_get_address_row(MlnLinkForm *self);
/* Returns the address. */
char *mln_link_form_read(MlnLinkForm *self, MlnLinkOptions *options);

/* The dialog that edits a connection, or with NULL adds one. */
void mln_link_form_present(MlnWindow *window, MlnConnection *connection);

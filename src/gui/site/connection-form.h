/* The rows for a connection: its address or port, baud rate and timing. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_CONNECTION_FORM (mln_connection_form_get_type())
G_DECLARE_FINAL_TYPE(MlnConnectionForm, mln_connection_form, MLN, CONNECTION_FORM,
                     AdwPreferencesGroup)

/* `connection` may be NULL. With `follow`, typing the address of one of that site's connections
 * brings up its baud rate and timing. */
void mln_connection_form_fill(MlnConnectionForm *self, MlnConnection *connection, MlnSite *follow);
void mln_connection_form_show_baud(MlnConnectionForm *self, guint baud);
AdwEntryRow *mln_connection_form_get_address_row(MlnConnectionForm *self);
/* Returns the address. */
char *mln_connection_form_read(MlnConnectionForm *self, MlnLinkOptions *options);

/* The dialog that edits a connection, or with NULL adds one. */
void mln_connection_form_present(MlnWindow *window, MlnConnection *connection);

/* A site's displays as CSV that imports to the same displays and connections. Credentials in the
 * notes are left out. */
#pragma once

#include "site/site.h"

GString *mln_export_csv(MlnSite *site);
/* `displays` has MlnDisplay objects of a site. The result is for a file of MLN_FILE_DISPLAY_LIST.
 */
GBytes *mln_export_format(const GPtrArray *displays);
/* How many of the displays have notes of which an export leaves something out. */
guint mln_export_count_with_credentials(const GPtrArray *displays);

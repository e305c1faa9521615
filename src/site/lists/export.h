/* A site's displays as CSV that imports to the same displays and connections. */
#pragma once

#include "site/site.h"

GString *mln_export_csv(MlnSite *site);
gboolean mln_export_csv_file(MlnSite *site, const char *path, GError **error);

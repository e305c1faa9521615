/* Whom a site is for and who installed it, as the hand-over report names them. For the main thread.
 */
#pragma once

#include "site/site.h"

typedef enum {
    MLN_DETAIL_CLIENT,
    MLN_DETAIL_PROJECT,
    MLN_DETAIL_INSTALLER,
} MlnSiteDetail;
#define MLN_N_DETAILS (MLN_DETAIL_INSTALLER + 1)

const char *mln_site_detail_get_name(MlnSiteDetail detail);  /* its key in the file */
const char *mln_site_detail_get_label(MlnSiteDetail detail); /* translated */

/* Lends the text, which is "" if there is none. */
const char *mln_site_get_detail(MlnSite *self, MlnSiteDetail detail);
/* Takes any UTF-8 text; "" removes the detail. */
void mln_site_set_detail(MlnSite *self, MlnSiteDetail detail, const char *text);

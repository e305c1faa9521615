/* That a display's replies were found to fit its profile. The site file keeps this, so that the
 * next program need not ask again. It lapses when the profile, the address or the monitor ID
 * changes, when the display falls silent or tells another model or serial number, and when a reply
 * does not fit. For the main thread. */
#pragma once

#include "site/site.h"

/* For so long a check counts as just made. */
#define MLN_CHECK_FRESH (30 * G_TIME_SPAN_SECOND)

typedef struct {
    char *model, *serial; /* of the panel, once it has told them; else NULL */
    gint64 checked_at;    /* monotonic; 0 if it is only remembered from the file */
} MlnCheckedProfile;

/* Lends it, or gives NULL if the profile is yet to be checked. */
const MlnCheckedProfile *mln_display_get_checked_profile(MlnDisplay *self);
/* The replies have just been found to fit. */
void mln_display_note_profile_fits(MlnDisplay *self);
void mln_display_drop_checked_profile(MlnDisplay *self);
/* Takes up what a file remembers, or NULL for nothing. A check of this program's own stays. */
void mln_display_load_checked_profile(MlnDisplay *self, const MlnCheckedProfile *remembered);

/* The store tells whether the site's file is closed to writing. */
void mln_site_set_read_only(MlnSite *site, gboolean read_only);
/* Whether a check would reach the next program: the site is neither temporary nor read-only. */
gboolean mln_display_can_remember_check(MlnDisplay *self);

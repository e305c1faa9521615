/* Whether a display's replies contradict the profile that someone chose for it. The same bytes lock
 * one family and unlock another, so this comes before the first write.
 *
 * It objects only where another profile clearly fits and the chosen one clearly does not. The
 * verdict holds until the display gets another profile, monitor ID or address. One of "fits" is
 * kept in the site: see site/display/checked-profile.h. For the main thread.
 */
#pragma once

#include "site/display/display.h"

/* Whether a check could still tell anything. */
gboolean mln_profile_check_is_due(MlnDisplay *display);
/* Whether a write should wait for it. In a framing with one profile it can only warn, so there it
 * is made only if the site will remember it. */
gboolean mln_profile_check_is_worth_waiting(MlnDisplay *display);
/* Whether the profile was found to fit, but not just now. That is not enough for a lock. */
gboolean mln_profile_check_is_old(MlnDisplay *display);
/* Whether the last check told nothing. Writes do not wait for another. */
gboolean mln_profile_check_was_in_vain(MlnDisplay *display);
/* Checks if that is due or old.
 * For a display that is known to be on. If it tells nothing after all, the check stays due. */
void mln_profile_check_async(MlnDisplay *display, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer data);
/* Fails only if it was cancelled. */
gboolean mln_profile_check_finish(MlnDisplay *display, GAsyncResult *result, GError **error);

/* The profile that fits instead, or NULL. */
const MlnProfile *mln_profile_check_get_better_profile(MlnDisplay *display);
/* The objection in words, or NULL. */
char *mln_profile_check_dup_warning(MlnDisplay *display);
/* A warning that stops no write, or NULL: where no profile fits, the user's choice stands. */
char *mln_profile_check_dup_doubt(MlnDisplay *display);
/* The replies fit, as detection has found. The site remembers that. */
void mln_profile_check_note_fit(MlnDisplay *display);
/* The user takes the profile as right, whatever the replies say. That is not remembered. */
void mln_profile_check_accept(MlnDisplay *display);
/* Gives the display the profile that fits instead. */
void mln_profile_check_switch(MlnDisplay *display);

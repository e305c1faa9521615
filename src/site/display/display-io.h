/* Reading and writing a display's settings by name. Both keep the display's own record up to date,
 * so widgets need only watch the display. Error messages give the cause and what to try; the
 * caller puts the display's name in front. For the main thread. */
#pragma once

#include "site/display/display.h"

/* What came of a read or a write. After a failure it still holds the part that worked. */
typedef struct {
    GError *error;         /* NULL for success */
    MlnValues *values;     /* of the names asked for, those that the display reported */
    MlnValues *skipped;    /* names that were left out, each with the reason in words */
    MlnValues *unread;     /* those of them to which no sound answer came */
    MlnConfirmation proof; /* of a write: the least sure of its commands */
    GArray *frames;        /* MlnFrame: what a dry run would write */
} MlnDisplayResult;

MlnDisplayResult *mln_display_result_new(void);
void mln_display_result_free(MlnDisplayResult *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnDisplayResult, mln_display_result_free)

typedef enum {
    MLN_READ_DEFAULT = 0,
    /* A name that the profile lacks, or that the display refuses or leaves out, is skipped and is
     * no error. */
    MLN_READ_LENIENT = 1 << 0,
} MlnReadFlags;

/* One request a command. NULL `names` reads every readable setting that the display's edition has.
 * The version is read first where a request depends on it. */
void mln_display_read_async(MlnDisplay *self, const char *const *names, MlnReadFlags flags,
                            MlnPriority priority, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data);

/* Checks every value first, so a bad one writes nothing. Then, one command at a time and stopping
 * at the first failure: power-on (with Wake-on-LAN, until the display confirms), source, modes,
 * the other settings, locks, power-off. A display that has just been switched on is waited for.
 * `values` holds settings or actions, not both; an action with no value has "". */
void mln_display_write_async(MlnDisplay *self, const MlnValues *values, MlnWriteFlags flags,
                             MlnPriority priority, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer data);

/* Finishes either. The caller owns the result, which is never NULL, since a failure has one too.
 * `error` then gets a copy of the result's own. An edit or a removal of the display cancels and
 * fails both, so after a success the display still has its connection and its profile. */
MlnDisplayResult *mln_display_finish(MlnDisplay *self, GAsyncResult *result, GError **error);

/* The epoch rises whenever the display at the other end may be another: after a change of address,
 * monitor ID or profile, and a removal. Work that waits between its steps checks it. */
guint mln_display_get_epoch(MlnDisplay *self);
gboolean mln_display_check_epoch(MlnDisplay *self, guint epoch, GError **error);

/* The check that a write starts with, without contact. Gives the canonical spellings. */
MlnValues *mln_display_check(MlnDisplay *self, const MlnValues *values, GError **error);

#define MLN_SETTING_MAC "mac-address"

/* Whether reading MLN_SETTING_MAC could give the site a MAC address that it lacks for waking. */
gboolean mln_display_lacks_mac(MlnDisplay *self);

/* Why switching this display off may be one-way, naming the standby setting that avoids it; NULL
 * on a serial port, or where the display is known to stay reachable. */
char *mln_display_dup_power_off_warning(MlnDisplay *self);

/* What a write is waiting for, in words, while the display wakes or starts; else NULL. A change is
 * told by "notify::state". */
const char *mln_display_get_wait(MlnDisplay *self);

/* How long power-on keeps trying, for all displays; 60 s unless set. */
void mln_display_set_wake_timeout(guint milliseconds);
guint mln_display_get_wake_timeout(void);

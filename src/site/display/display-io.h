/* Reading and writing a display's settings by name. Both keep the display's own record up to date,
 * so widgets need only watch the display. Error messages give the cause and what to try; the
 * caller puts the display's name in front. */
#pragma once

#include "site/display/display.h"

/* What came of a read or a write. After a failure it still holds the part that worked. */
typedef struct {
    GError *error;         /* NULL for success */
    MlnValues *values;     /* of the names asked for, those that the display reported */
    MlnValues *skipped;    /* names that were left out, each with the reason in words */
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

/* One request a command. NULL `names` reads every readable setting. */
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

/* Finishes either. Never NULL. */
MlnDisplayResult *mln_display_finish(MlnDisplay *self, GAsyncResult *result);

/* The check that a write starts with, without contact. Gives the canonical spellings. */
MlnValues *mln_display_check(MlnDisplay *self, const MlnValues *values, GError **error);

/* Why switching this display off may be one-way, naming the standby setting that avoids it; NULL
 * on a serial port, or where the display is known to stay reachable. */
char *mln_display_dup_power_off_warning(MlnDisplay *self);

/* How long power-on keeps trying, for all displays; 60 s unless set. */
void mln_display_set_wake_timeout(guint milliseconds);
guint mln_display_get_wake_timeout(void);

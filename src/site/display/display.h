/* One display: how it is reached, and what it is known to hold. Reading and writing are in
 * site/display/display-io.h. */
#pragma once

#include "site/connection.h"

#define MLN_NAME_LENGTH_MAX 200
/* Stands in files for a profile that is detected on first contact. */
#define MLN_PROFILE_AUTO "auto"

/* What the site file says about a display. The strings are borrowed. */
typedef struct {
    const char *name;
    guint id;                  /* 0 is a broadcast */
    guint group_id;            /* not 0 addresses a SICP group, which never replies */
    const char *profile;       /* NULL or MLN_PROFILE_AUTO until it is detected */
    guint stride;              /* 0 for the profile's default */
    const char *const *groups; /* or NULL */
    const char *mac;           /* or NULL */
    const char *wake_address;  /* HOST[:PORT] for Wake-on-LAN; NULL for the default */
    const char *notes;         /* or NULL */
} MlnDisplayConfig;

typedef enum {
    MLN_STATE_UNKNOWN, /* not asked yet */
    MLN_STATE_ON,
    MLN_STATE_STANDBY,
    MLN_STATE_WAKING,
    MLN_STATE_NO_REPLY,
    MLN_STATE_UNREACHABLE,
} MlnState;

typedef enum {
    MLN_VALUE_UNKNOWN,
    MLN_VALUE_CONFIRMED, /* read from the display */
    MLN_VALUE_PENDING,   /* a write is under way */
    MLN_VALUE_FAILED,    /* the last write failed; the value is the display's own, if known */
    MLN_VALUE_REFUSED,   /* the display will not tell, for now */
    MLN_VALUE_SENT,      /* written, but it cannot be read back */
} MlnValueStatus;

/* Properties, all read-only: "name" (string), "state" (uint, an MlnState), "profile" (pointer).
 * Signals: "configured" after any change of the configuration or connection; "value-changed"
 * (const char *name; the name is also the detail) after a change of a value or its status. */
#define MLN_TYPE_DISPLAY (mln_display_get_type())
G_DECLARE_FINAL_TYPE(MlnDisplay, mln_display, MLN, DISPLAY, GObject)

/* Checks the name's length, the ID, the profile, the stride, the MAC and the wake address. */
MlnDisplay *mln_display_new(const MlnDisplayConfig *config, GError **error);
/* Within a site, change a display through the site, which keeps names and IDs unique. `config`
 * may borrow from the display's own. */
gboolean mln_display_configure(MlnDisplay *self, const MlnDisplayConfig *config, GError **error);
const MlnDisplayConfig *mln_display_get_config(MlnDisplay *self);

const char *mln_display_get_name(MlnDisplay *self);
guint mln_display_get_id(MlnDisplay *self);
/* The variant for the display's stride; NULL until it is detected, and the generic one
 * (protocol/profile/generic.h) if that found none to fit. */
const MlnProfile *mln_display_get_profile(MlnDisplay *self);
/* NULL if the profile lacks the setting, or is not known yet. */
const MlnSetting *mln_display_find_setting(MlnDisplay *self, const char *name);
/* NULL once the display has been removed. */
MlnConnection *mln_display_get_connection(MlnDisplay *self);
gboolean mln_display_is_broadcast(MlnDisplay *self);

MlnState mln_display_get_state(MlnDisplay *self);
/* Why there is no reply or no link, with what to try; else NULL. */
const char *mln_display_get_state_problem(MlnDisplay *self);
/* For contact made outside site/display/display-io.h, such as detection. A NULL error is a reply.
 */
void mln_display_note_contact(MlnDisplay *self, const GError *error);
/* The state that detection found, which no value can carry while there is no profile. Does nothing
 * for a display that has one. */
void mln_display_note_undetected(MlnDisplay *self, MlnState state);
/* Gives a display that has no profile the generic one, until its address or ID changes. Its
 * configuration stays "auto". `misfit` says why, for people; NULL takes the profile away again. */
void mln_display_note_misfit(MlnDisplay *self, MlnFraming framing, const char *misfit);
/* NULL unless the display has the generic profile. */
const char *mln_display_get_misfit(MlnDisplay *self);
/* Microseconds since 1970, or 0 for never. */
gint64 mln_display_get_last_seen(MlnDisplay *self);
const char *mln_state_get_name(MlnState state);  /* "no-reply" */
const char *mln_state_get_label(MlnState state); /* translated */

/* What the display last reported, or NULL. A display that falls silent forgets all but its
 * identity. */
const char *mln_display_get_value(MlnDisplay *self, const char *name);
MlnValueStatus mln_display_get_value_status(MlnDisplay *self, const char *name);
/* The value being written while PENDING, or the one written while SENT; else NULL. */
const char *mln_display_get_wanted(MlnDisplay *self, const char *name);
/* Why the status is FAILED or REFUSED; else NULL. */
const char *mln_display_get_value_problem(MlnDisplay *self, const char *name);
/* Frees all values but the identity and `names`, with no signal: for a display that nothing shows.
 */
void mln_display_keep_only(MlnDisplay *self, const char *const *names);

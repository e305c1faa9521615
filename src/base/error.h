/* The one error domain. Each code stands for a different next move by the user. */
#pragma once

#include <glib.h>

#define MLN_ERROR (mln_error_quark())

typedef enum {
    MLN_ERROR_UNREACHABLE, /* no link */
    MLN_ERROR_NO_REPLY,    /* a link, but silence */
    MLN_ERROR_GARBLED,     /* a link and bytes, but no sound frame; its kind is "no-reply" */
    MLN_ERROR_REFUSED,     /* the display said no, perhaps only for now */
    MLN_ERROR_UNSUPPORTED, /* not in the profile */
    MLN_ERROR_INVALID,     /* a bad value, name, address or file */
    MLN_ERROR_UNCONFIRMED, /* the read-back differs, or the item is unknown */
} MlnError;

GQuark mln_error_quark(void);

/* The untranslated kind that scripts see. Cancelled work is "unconfirmed", and any other
 * foreign error is "invalid". */
const char *mln_error_get_kind(const GError *error);

/* Whether the error means that the display was not heard from. */
gboolean mln_error_is_silence(const GError *error);

/* Sets MLN_ERROR_INVALID and returns FALSE. */
gboolean mln_set_invalid_error(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

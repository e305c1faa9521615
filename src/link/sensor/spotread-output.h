/* Makes sense of what spotread prints. Texts that come out are valid UTF-8 on one line, and belong
 * to the caller. No I/O. */
#pragma once

#include "base/colorimetry.h"

typedef enum {
    MLN_SPOTREAD_BUSY, /* at no prompt */
    MLN_SPOTREAD_READY,
    MLN_SPOTREAD_RETRY, /* a key leads back to MLN_SPOTREAD_READY */
    MLN_SPOTREAD_CALIBRATION,
} MlnSpotreadPrompt;

typedef enum {
    MLN_SPOTREAD_NOTHING,
    MLN_SPOTREAD_READING,
    MLN_SPOTREAD_MISREAD,
    MLN_SPOTREAD_WRONG_POSITION, /* of its dial or diffuser */
    MLN_SPOTREAD_LOST,           /* the instrument does not answer */
} MlnSpotreadOutcome;

/* Whether the output of "spotread -?" got as far as the ports, even if there are none. */
gboolean mln_spotread_is_listing(const char *output);
/* The number of the first instrument in the output of "spotread -?", and its name; or 0. A bare
 * port is no instrument, and neither is one in `excluded`. */
guint mln_spotread_find_instrument(const char *listing, const char *const *excluded, char **name);

/* These take all that was printed since the last prompt. */
MlnSpotreadPrompt mln_spotread_get_prompt(const char *output);
/* Sets `light` for MLN_SPOTREAD_READING. */
MlnSpotreadOutcome mln_spotread_get_outcome(const char *output, MlnXyz *light);
/* What a calibration prompt asks for, without the talk of keys. */
char *mln_spotread_dup_instruction(const char *output);
/* The line that best tells what went wrong; may be empty. */
char *mln_spotread_dup_complaint(const char *output);

/* Takes out of a recording what tells one unit or one network from another. No I/O. */
#pragma once

#include "protocol/recording.h"

/* Serial numbers and addresses are replaced by made-up ones of the same length, wherever the
 * profile says that they are, and wherever else their text stands. In every other report, so is
 * all that looks like one, but for the name of a known family's model. */
void mln_recording_anonymize(MlnRecording *self, const MlnProfile *profile);

#include "jobs/record/anonymize.h"
#include "protocol/profile/catalog.h"
#include "protocol/profile/generic.h"
#include "targets.h"

/* Whatever is read can be anonymized and saved, and then reads back the same. */
void
fuzz_recording(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnRecording) recording = mln_recording_parse(input, &error);

    if (!fuzz_is_taken(recording, &error))
        return;

    const MlnProfile *named =
        recording->profile != NULL ? mln_catalog_find(recording->profile, NULL) : NULL;
    const MlnProfile *profile = named != NULL ? named : mln_profile_get_generic(recording->framing);

    mln_recording_anonymize(recording, profile);

    g_autoptr(GBytes) saved = mln_recording_format(recording, profile);
    g_autoptr(MlnRecording) loaded = mln_recording_parse(saved, &error);

    g_assert_no_error(error);

    g_autoptr(GBytes) again = mln_recording_format(loaded, profile);

    g_assert_true(g_bytes_equal(again, saved));
}

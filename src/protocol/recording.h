/* One display's replies to a list of reads, and the file that holds them. docs/files.md describes
 * it. A recording owns all that it points to, and any thread may read one that no longer changes.
 */
#pragma once

#include "protocol/profile/profile.h"

typedef struct {
    MlnOpcode get;
    MlnOpcode reply; /* the opcode and payload of a report or a status; not present for silence */
} MlnRecordedRead;

typedef struct {
    MlnFraming framing;
    guint8 id;
    guint8 group;  /* the group byte of the replies */
    char *profile; /* the name of the one that was detected, or NULL */
    char *nearest; /* without that, the nearest one's; or NULL */
    GArray *reads; /* MlnRecordedRead; no get stands twice */
} MlnRecording;

MlnRecording *mln_recording_new(MlnFraming framing, guint8 id);
void mln_recording_free(MlnRecording *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnRecording, mln_recording_free)

/* NULL if that opcode and selector were not asked. */
const MlnRecordedRead *mln_recording_find(const MlnRecording *self, guint8 opcode,
                                          const MlnPayload *selector);
/* Whether the display answered with a report, not with a status or silence. */
gboolean mln_recorded_read_is_report(const MlnRecordedRead *self);

/* Errors name the key. */
MlnRecording *mln_recording_parse(GBytes *json, GError **error);
/* For people, each report gets a "meaning" as `profile` reads it. */
GBytes *mln_recording_format(const MlnRecording *self, const MlnProfile *profile);
/* Errors start with the file's name. */
MlnRecording *mln_recording_load(const char *path, GError **error);

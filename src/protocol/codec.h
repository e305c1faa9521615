/* Whole commands: values to frames and back, for both ends of the wire. The caller owns each
 * MlnValues that is returned, and the frames that it passes in. Commands belong to their profile.
 * A `command` may also be one of its forms (protocol/edition.h). Any thread may call these. */
#pragma once

#include "protocol/edition.h"
#include "protocol/profile/profile.h"
#include "protocol/values.h"

/* Whom a request is for. ID 0, or any group but 0, reaches many displays and none replies. */
typedef struct {
    const MlnProfile *profile;
    guint8 id;
    guint8 group;
} MlnTarget;

gboolean mln_target_is_broadcast(const MlnTarget *self);

/* Checks names, ranges and the rules across fields, and gives the canonical spellings. `actions`
 * says whether the names must be actions or settings; an action with no value has "". */
MlnValues *mln_codec_check(const MlnProfile *profile, const MlnValues *values, gboolean actions,
                           GError **error);
/* Checks the command's rules across those fields that are among the values. */
gboolean mln_codec_check_rules(const MlnCommand *command, const MlnValues *values, GError **error);

void mln_codec_encode_get(const MlnTarget *target, const MlnCommand *command, MlnFrame *frame);
/* Whether a set of these values leaves fields open that only a report can fill. */
gboolean mln_codec_needs_report(const MlnCommand *command, const MlnValues *values);
/* Whether a report would shape the set, which can do without one: a list takes its length. */
gboolean mln_codec_prefers_report(const MlnCommand *command);
/* `values` are canonical; those of other commands are ignored. The other fields come from their
 * "keep" code, their default, or `report`, which may be NULL. Of a command with parts, all are
 * checked and the last is given. */
gboolean mln_codec_encode_set(const MlnTarget *target, const MlnCommand *command,
                              const MlnValues *values, const MlnPayload *report, MlnFrame *frame,
                              GError **error);
/* Whether a report is just the selector: an older edition's value, or a newer one's cut short. */
gboolean mln_codec_is_ambiguous(const MlnCommand *command, const MlnPayload *payload);
/* Fields that the payload lacks are left out. */
MlnValues *mln_codec_decode_report(const MlnCommand *command, const MlnPayload *payload);
/* Whether the frame is a status, in either shape, for a request that is answered by one. */
gboolean mln_codec_decode_status(const MlnFrame *request, const MlnFrame *reply, guint8 *code);
/* Whether a value that was read back shows that `wanted` was taken. `held` may be NULL. */
gboolean mln_codec_confirms(const MlnSetting *setting, const char *wanted, const char *held);

/* How badly a payload, less its first `skip` bytes, fits a layout: one for each wrong constant,
 * unlisted code or number out of range, and MLN_MISFIT_LENGTH for a wrong length. */
#define MLN_MISFIT_LENGTH 100
guint mln_codec_score_mismatch(const GArray *fields, const MlnPayload *payload, guint skip);

/* The display's end. */

/* The command that a request belongs to, or NULL. Of several, the one that fits best. */
const MlnCommand *mln_codec_match_request(const MlnProfile *profile, const MlnFrame *request,
                                          gboolean *is_get);
/* The same among the forms that a display of this edition understands; NULL stands for all. */
const MlnCommand *mln_codec_match_in_edition(const MlnProfile *profile, const MlnEdition *edition,
                                             const MlnFrame *request, gboolean *is_get);
/* `payload` still has the set prefix. Fields that are absent or say "keep" are left out. */
MlnValues *mln_codec_decode_set(const MlnCommand *command, const MlnPayload *payload);
/* The report ends before the first optional field that has no value. */
void mln_codec_encode_report(const MlnTarget *from, const MlnCommand *command,
                             const MlnValues *values, MlnFrame *frame);
void mln_codec_encode_status(const MlnTarget *from, guint8 opcode, MlnStatus status,
                             MlnFrame *frame);

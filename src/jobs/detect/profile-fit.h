/* How well a display's replies fit one profile's own data: what speaks for it and what against.
 * No I/O. A fit owns its text and its array, and borrows the profile. */
#pragma once

#include "protocol/profile/profile.h"

/* The one read that every family answers, in standby too. */
#define MLN_OPCODE_POWER 0x19
#define MLN_OPCODE_PICTURE 0x33
#define MLN_OPCODE_MODEL 0xA1
#define MLN_OPCODE_VERSION 0xA2
#define MLN_OPCODE_SOURCE 0xAD

typedef struct {
    MlnOpcode read;
    const char *subject; /* what such a read is about, for a profile that lacks it */
    gboolean reported;   /* else it was refused, or met silence */
    MlnPayload payload;
} MlnProbeReply;

typedef struct {
    const MlnProfile *profile;
    char *model;    /* the model text as this profile reads it, or NULL */
    gboolean named; /* that text matches the profile's pattern */
    guint support;  /* from reports that have the profile's form */
    guint doubt;    /* from reports that have not */
    guint clash;    /* the part of that which even a matching name does not explain */
    guint absence;  /* from reads of the profile that got no report */
    guint oddity;   /* from what any family may do, such as a new source; it only breaks ties */
    GArray *objections;
} MlnProfileFit;

/* `replies` holds MlnProbeReply. */
MlnProfileFit *mln_profile_fit_new(const MlnProfile *profile, const GArray *replies);
void mln_profile_fit_free(MlnProfileFit *self);

/* What speaks against the profile, the weightiest first, or NULL for nothing. For scripts it is
 * like "gamma=50,source:short,model:unanswered"; for people it is translated sentences. */
char *mln_profile_fit_dup_objections(const MlnProfileFit *self);
char *mln_profile_fit_explain(const MlnProfileFit *self);

/* Whether the read gives a model name or a version, not a setting. */
gboolean mln_read_is_text(const MlnOpcode *read);
gboolean mln_read_equal(const MlnOpcode *a, const MlnOpcode *b);
/* The command that the profile sends this read for, or NULL. */
const MlnCommand *mln_read_find_command(const MlnOpcode *read, const MlnProfile *profile);

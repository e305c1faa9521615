/* Random settings and values of a profile. */
#pragma once

#include "protocol/profile/profile.h"

typedef enum {
    DICE_READABLE,
    DICE_WRITABLE, /* but for power */
    DICE_ACTION,   /* but for those that change the monitor ID */
} DiceKind;

/* One of the command's, if it has such a setting; `command` may be NULL. Never a group ID. */
const MlnSetting *dice_pick_setting(GRand *rand, const MlnProfile *profile,
                                    const MlnCommand *command, DiceKind kind);
/* A canonical value that the field takes; for text, any short one. */
char *dice_pick_value(GRand *rand, const MlnField *field);

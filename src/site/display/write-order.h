/* The order in which a display's settings are written. */
#pragma once

#include "protocol/codec.h"

typedef enum {
    MLN_STAGE_POWER_ON,
    MLN_STAGE_SOURCE, /* many displays keep a picture for each source */
    MLN_STAGE_MODE,   /* settings that change others, or that others need */
    MLN_STAGE_PLAIN,
    MLN_STAGE_LOCK,
    MLN_STAGE_POWER_OFF,
} MlnStage;

MlnStage mln_stage_of(const MlnProfile *profile, const MlnSetting *setting, const char *value);

/* The MlnCommand of each of the checked values, once each, by stage and then as given. */
GPtrArray *mln_order_commands(const MlnProfile *profile, const MlnValues *values);

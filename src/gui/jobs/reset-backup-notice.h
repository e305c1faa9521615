/* The write check that puts the backup before a reset on the site's store, and says where. */
#pragma once

#include "gui/jobs/guarded-write.h"

void mln_reset_check(MlnGuardedWrite *write);

/* The write check that puts the backup before a reset on the site's shelf, and says where. */
#pragma once

#include "gui/jobs/guarded-write.h"

void mln_reset_check(MlnWrite *write);

/* What a site file holds that has no effect, and is probably a slip of the pen: a key that is near
 * a known one or in the wrong place, and a preset's unknown group, setting or value. All of it
 * stays in the file. A key that resembles none may be a later version's or the user's own, and
 * draws no warning. For the main thread. */
#pragma once

#include "site/site.h"

/* Translated sentences, each with the place and the likely cure; the caller frees them. A slip that
 * is repeated is told once, and a long list is cut short. */
GStrv mln_site_dup_warnings(MlnSite *site);

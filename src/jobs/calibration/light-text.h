/* Measured light in words, translated. The caller frees the results. Any thread may call these. */
#pragma once

#include "base/colorimetry.h"

/* "x 0.3127, y 0.3290 (6500 K), 350 cd/m²" */
char *mln_light_describe(MlnXyz light);
/* "0.0012 in u′v′ and 1.4% in luminance" */
char *mln_spread_describe(double color, double luminance);
/* "0.0042" and "+3.1%": how far a light is from another. */
char *mln_light_dup_color_deviation(MlnXyz light, MlnXyz reference);
char *mln_light_dup_luminance_deviation(MlnXyz light, MlnXyz reference);

/* The arithmetic of the H/V byte, which tells a display how large its wall is. */
#pragma once

#include <glib.h>

typedef struct {
    guint stride; /* 0 where a profile has no tiling */
    guint max_columns;
    guint max_rows;
} MlnStride;

/* (rows - 1) * stride + columns, or an error that names the largest wall of this stride. */
gboolean mln_tiling_encode(const MlnStride *stride, guint columns, guint rows, guint8 *byte,
                           GError **error);
/* FALSE for 0, which means "not set". */
gboolean mln_tiling_decode(guint stride, guint8 byte, guint *columns, guint *rows);
/* "(3 − 1) × 15 + 3 = 33 = 0x21". The caller frees it. */
char *mln_tiling_explain(guint stride, guint columns, guint rows);

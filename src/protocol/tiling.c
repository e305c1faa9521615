#include "protocol/tiling.h"

#include <glib/gi18n.h>

#include "base/error.h"

static guint
size_code(guint stride, guint columns, guint rows)
{
    return (rows - 1) * stride + columns;
}

gboolean
mln_tiling_encode(const MlnStride *stride, guint columns, guint rows, guint8 *byte, GError **error)
{
    if (columns < 1 || rows < 1 || columns > stride->max_columns || rows > stride->max_rows)
        return mln_set_invalid_error(
            error, _("A wall of %u × %u does not fit stride %u, whose largest wall is %u × %u."),
            columns, rows, stride->stride, stride->max_columns, stride->max_rows);
    *byte = size_code(stride->stride, columns, rows);
    return TRUE;
}

/* The manuals take the remainder of the byte itself, which fails on a full row. */
gboolean
mln_tiling_decode(guint stride, guint8 byte, guint *columns, guint *rows)
{
    if (byte == 0 || stride == 0)
        return FALSE;
    *columns = (byte - 1U) % stride + 1;
    *rows = (byte - 1U) / stride + 1;
    return TRUE;
}

char *
mln_tiling_explain(guint stride, guint columns, guint rows)
{
    const guint code = size_code(stride, columns, rows);

    return g_strdup_printf("(%u − 1) × %u + %u = %u = 0x%02X", rows, stride, columns, code, code);
}

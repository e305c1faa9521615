#include "base/error.h"

#include <gio/gio.h>

G_DEFINE_QUARK(mln_error, mln_error)

const char *
mln_error_get_kind(const GError *error)
{
    static const char *const kinds[] = {
        [MLN_ERROR_UNREACHABLE] = "unreachable", [MLN_ERROR_NO_REPLY] = "no-reply",
        [MLN_ERROR_GARBLED] = "no-reply",        [MLN_ERROR_REFUSED] = "refused",
        [MLN_ERROR_UNSUPPORTED] = "unsupported", [MLN_ERROR_INVALID] = "invalid",
        [MLN_ERROR_UNCONFIRMED] = "unconfirmed",
    };

    if (error->domain == MLN_ERROR)
        return kinds[error->code];
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return kinds[MLN_ERROR_UNCONFIRMED];
    return kinds[MLN_ERROR_INVALID];
}

gboolean
mln_error_is_silence(const GError *error)
{
    return g_error_matches(error, MLN_ERROR, MLN_ERROR_UNREACHABLE) ||
           g_error_matches(error, MLN_ERROR, MLN_ERROR_NO_REPLY) ||
           g_error_matches(error, MLN_ERROR, MLN_ERROR_GARBLED);
}

gboolean
mln_set_invalid_error(GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(MLN_ERROR, MLN_ERROR_INVALID, format, arguments));
    va_end(arguments);
    return FALSE;
}

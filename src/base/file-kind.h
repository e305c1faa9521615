/* The kinds of file that Mullion writes, and how each is told from its contents. A file's name
 * proves nothing. Any thread may call these. */
#pragma once

#include <glib.h>

typedef enum {
    MLN_FILE_SITE,
    MLN_FILE_BACKUP,
    MLN_FILE_RECORDING,
    MLN_FILE_REPORT_HTML,
    MLN_FILE_REPORT_CSV,
    MLN_FILE_DISPLAY_LIST,
    MLN_FILE_TRAFFIC_LOG,
    MLN_FILE_TEST_PICTURE,
} MlnFileKind;

/* How many bytes from the start of a file mln_file_kind_check() needs. */
gsize mln_file_kind_get_sample_size(MlnFileKind kind);

/* Whether a file that starts with `bytes` may be replaced by one of this kind: it is blank, or of
 * the same kind. The error says what it holds instead. */
gboolean mln_file_kind_check(MlnFileKind kind, GBytes *bytes, GError **error);

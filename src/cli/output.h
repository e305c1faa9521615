/* Lines for people and for scripts. All output is UTF-8, and no control character in it reaches
 * the terminal. */
#pragma once

#include <json-glib/json-glib.h>

#include "protocol/values-json.h"
#include "site/display/display-io.h"

void mln_print_line(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* To standard error, after "mullionctl: ". The text may have several lines. */
void mln_print_note(const char *format, ...) G_GNUC_PRINTF(1, 2);
void mln_print_json(JsonObject *object);

/* {"display": NAME, "ok": ...}, with "error" if there is one. Either may be NULL. */
JsonObject *mln_json_line_new(const char *display, const GError *error);
/* The whole line for what a display gave. */
JsonObject *mln_json_result_new(MlnDisplay *display, const MlnDisplayResult *answer);

/* Rows printed in aligned columns. */
typedef struct MlnTable MlnTable;

MlnTable *mln_table_new(void);
/* Cells up to a NULL. */
void mln_table_add_row(MlnTable *self, const char *first, ...) G_GNUC_NULL_TERMINATED;
/* Appends to the last row. */
void mln_table_add_cell(MlnTable *self, const char *cell);
/* With `headed`, the first row is bold on a terminal. */
void mln_table_print(const MlnTable *self, gboolean headed);
void mln_table_free(MlnTable *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnTable, mln_table_free)

/* A line on standard error that is redrawn in place, if that is a terminal. NULL removes it, as
 * any other output does. */
void mln_print_progress(const char *title, guint done, guint total);

/* What an import says about how it read a list. A remark that fits many lines is made once. */
#pragma once

#include <glib.h>

typedef struct MlnRemarks MlnRemarks;

MlnRemarks *mln_remarks_new(void);
void mln_remarks_free(MlnRemarks *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnRemarks, mln_remarks_free)

/* Line 0 is the whole list. Does nothing if `self` is NULL. */
void mln_remarks_add(MlnRemarks *self, guint line, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Each with its lines in front, and without control characters. */
GStrv mln_remarks_dup_all(const MlnRemarks *self);

/* The dates on which a site's timers rest. They never change once made. For the main thread. */
#pragma once

#include <glib.h>

#define MLN_HOLIDAYS_MAX 1000

typedef struct MlnHolidays MlnHolidays;

/* Each text is a date, "2026-12-25", or one of every year, "12-25", or two of a kind with ".."
 * between them. `texts` may be NULL. On failure `wrong`, which may be NULL, gets the index. */
MlnHolidays *mln_holidays_new(const char *const *texts, guint *wrong, GError **error);
MlnHolidays *mln_holidays_ref(MlnHolidays *self);
void mln_holidays_unref(MlnHolidays *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnHolidays, mln_holidays_unref)

/* In their canonical spelling; never NULL. */
const char *const *mln_holidays_get_texts(const MlnHolidays *self);
gboolean mln_holidays_contain(const MlnHolidays *self, const GDate *date);

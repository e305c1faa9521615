/* Setting names with their values, in the order in which they were added.
 *
 * A value is always text in its one canonical spelling, the same in every locale: "50", "hdmi1",
 * "2017-10-10", "11:28", "hdmi1,vga". So values compare with strcmp.
 *
 * An MlnValues keeps its own copy of each name and value. The getters lend them until that name is
 * set again. It belongs to one thread at a time. */
#pragma once

#include <glib.h>

typedef struct MlnValues MlnValues;

MlnValues *mln_values_new(void);
/* Pairs of name and value, ended by NULL. */
MlnValues *mln_values_new_with(const char *name, ...) G_GNUC_NULL_TERMINATED;
MlnValues *mln_values_copy(const MlnValues *self);
void mln_values_free(MlnValues *self);

/* The readers take NULL for an empty set. */
guint mln_values_get_size(const MlnValues *self);
const char *mln_values_get_name_at(const MlnValues *self, guint index);
const char *mln_values_get_at(const MlnValues *self, guint index);
const char *mln_values_get(const MlnValues *self, const char *name);
int mln_values_get_int(const MlnValues *self, const char *name, int fallback);
GStrv mln_values_dup_names(const MlnValues *self);

/* A NULL value removes the name. Returns whether anything changed. */
gboolean mln_values_set(MlnValues *self, const char *name, const char *value);
void mln_values_set_int(MlnValues *self, const char *name, int value);
void mln_values_merge(MlnValues *self, const MlnValues *other);
/* Moves the names and values into `pool`, where thousands of like sets keep one copy of each text.
 * What the getters lent before is void, and the pool must last as long as they are called. */
void mln_values_pool(MlnValues *self, GStringChunk *pool);

/* Whether the text is a whole decimal number. `number` may be NULL. */
gboolean mln_value_to_int(const char *value, int *number);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnValues, mln_values_free)

/* A setting as several displays of any families have it in common: the range and the choices that
 * all of them take. */
#pragma once

#include "protocol/field.h"

typedef struct {
    const char *name;
    char *label;
    const MlnSetting *first; /* as the first family has it */
    MlnField field;          /* narrowed to what all take; it lists only the offered choices */
    gboolean readable, writable;
    MlnCommandFlags flags;   /* of any family */
    const MlnCommand *block; /* a command that takes it only together with others, or NULL */
} MlnShared;

/* MlnShared, for what all of the MlnProfile have, in the order of the first. */
GPtrArray *mln_shared_list(const GPtrArray *profiles);
MlnShared *mln_shared_find(const GPtrArray *list, const char *name);
MlnShared *mln_shared_ref(MlnShared *self);
void mln_shared_unref(MlnShared *self);

guint mln_shared_get_n_choices(const MlnShared *self);
const char *mln_shared_get_choice(const MlnShared *self, guint index);
gboolean mln_shared_offers(const MlnShared *self, const char *value);
/* The distance between neighbouring numbers. */
int mln_shared_get_step(const MlnShared *self);
/* Also for a value that only one family knows. */
char *mln_shared_dup_value_label(const MlnShared *self, const char *value);

/* A setting as several displays of any families have it in common: the range and the choices that
 * all of them take. */
#pragma once

#include "protocol/edition.h"
#include "protocol/field.h"

typedef struct {
    const char *name;
    char *label;
    const char *explanation; /* translated and true of every family, or NULL */
    const MlnSetting *first; /* as the first family has it */
    MlnField field;          /* narrowed to what all take; it lists only the offered choices */
    gboolean readable, writable;
    MlnCommandFlags flags;   /* of any family */
    const MlnCommand *block; /* a command that takes it only together with others, or NULL */
} MlnCommonSetting;

/* MlnCommonSetting, for what all of the MlnProfile have, in the order of the first. */
GPtrArray *mln_common_settings_new(const GPtrArray *profiles);
/* Takes out of a new list the settings and choices that a display of this edition lacks. Returns
 * how many. */
guint mln_common_settings_narrow(GPtrArray *list, const MlnProfile *profile,
                                 const MlnEdition *edition);
MlnCommonSetting *mln_common_setting_find(const GPtrArray *list, const char *name);
MlnCommonSetting *mln_common_setting_ref(MlnCommonSetting *self);
void mln_common_setting_unref(MlnCommonSetting *self);

guint mln_common_setting_get_n_choices(const MlnCommonSetting *self);
const char *mln_common_setting_get_choice(const MlnCommonSetting *self, guint index);
gboolean mln_common_setting_offers(const MlnCommonSetting *self, const char *value);
/* The distance between neighbouring numbers. */
int mln_common_setting_get_step(const MlnCommonSetting *self);
/* Also for a value that only one family knows. */
char *mln_common_setting_dup_value_label(const MlnCommonSetting *self, const char *value);

/* A named set of settings for some of a site's displays. mln_site_resolve_preset() works out what
 * each display is to get. */
#pragma once

#include "protocol/values.h"

#include <gio/gio.h>

/* Whom an entry is for. Where entries disagree, the later scope wins. */
typedef enum {
    MLN_SCOPE_ALL,
    MLN_SCOPE_GROUP,
    MLN_SCOPE_WALL,
    MLN_SCOPE_DISPLAY,
} MlnScope;
#define MLN_N_SCOPES (MLN_SCOPE_DISPLAY + 1)

/* Entries never change, so any thread may hold one. */
typedef struct {
    MlnScope scope;
    char *target;       /* the group's, wall's or display's name; "" for all */
    MlnValues *values;  /* as typed in the file, so not always in the canonical spelling */
    char *layout;       /* of a wall: the name of the layout to recall, or NULL */
    char *unknown_keys; /* the file's unknown keys as a JSON object, or NULL */
} MlnPresetEntry;

/* Copies its arguments. All but `values` may be NULL. */
MlnPresetEntry *mln_preset_entry_new(MlnScope scope, const char *target, const MlnValues *values,
                                     const char *layout, const char *unknown_keys);
MlnPresetEntry *mln_preset_entry_ref(MlnPresetEntry *self);
void mln_preset_entry_unref(MlnPresetEntry *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnPresetEntry, mln_preset_entry_unref)

/* Property: "name" (string, read-only). Signal: "changed" after any change. */
#define MLN_TYPE_PRESET (mln_preset_get_type())
G_DECLARE_FINAL_TYPE(MlnPreset, mln_preset, MLN, PRESET, GObject)

/* A preset of no site; mln_site_add_preset() makes one that is saved. */
MlnPreset *mln_preset_new(const char *name, GError **error);

const char *mln_preset_get_name(MlnPreset *self);
/* Within a site, use mln_site_rename_preset(), which keeps names unique. */
gboolean mln_preset_set_name(MlnPreset *self, const char *name, GError **error);

guint mln_preset_get_n_entries(MlnPreset *self);
MlnPresetEntry *mln_preset_get_entry(MlnPreset *self, guint index);
/* NULL if there is none. `index` may be NULL. */
MlnPresetEntry *mln_preset_find(MlnPreset *self, MlnScope scope, const char *target, guint *index);

/* Adds, replaces or (with NULL values) removes the entry for a target. One that is replaced keeps
 * its layout. Freeze the site around many of these. */
void mln_preset_set(MlnPreset *self, MlnScope scope, const char *target, const MlnValues *values);
/* Names the layout of a wall's entry, or with NULL none. An entry that is left empty goes. */
void mln_preset_set_layout(MlnPreset *self, const char *wall, const char *layout);
/* Takes a reference to an entry whose target has none yet. A position past the end appends. */
void mln_preset_insert(MlnPreset *self, guint position, MlnPresetEntry *entry);
/* Follows a rename. An entry that the new name had gives way. */
void mln_preset_retarget(MlnPreset *self, MlnScope scope, const char *from, const char *to);
void mln_preset_clear(MlnPreset *self);

/* The control for one value. It shows what it is told and reports what the user does; it knows
 * nothing of displays or writing. There is a subclass for each kind of value. */
#pragma once

#include <gtk/gtk.h>

#include "gui/selection.h"
#include "site/display/common-setting.h"

/* Signal: "edited" (const char *value), with the value as the user gave it, still unchecked. */
#define MLN_TYPE_EDITOR (mln_editor_get_type())
G_DECLARE_DERIVABLE_TYPE(MlnEditor, mln_editor, MLN, EDITOR, GtkBox)

struct _MlnEditorClass {
    GtkBoxClass parent_class;

    void (*build)(MlnEditor *self, const MlnCommonSetting *shared);
    /* Brings the widgets in line with mln_editor_get_value(). Edits made meanwhile are ignored. */
    void (*update)(MlnEditor *self);
};

typedef enum {
    MLN_EDITOR_ONE,   /* for one display, which tells its value */
    MLN_EDITOR_MANY,  /* the value may be mixed */
    MLN_EDITOR_DRAFT, /* collects a value that is sent later */
} MlnEditorUse;

/* The editor that suits the setting. */
MlnEditor *mln_editor_new(MlnCommonSetting *shared, MlnEditorUse use);
void mln_editor_show(MlnEditor *self, const MlnSelectionValue *reading);

/* For subclasses. */
const MlnCommonSetting *mln_editor_get_shared(MlnEditor *self);
/* NULL while it is unknown or mixed. */
const char *mln_editor_get_value(MlnEditor *self);
/* FALSE unless the value is a mix of numbers. */
gboolean mln_editor_get_spread(MlnEditor *self, int *low, int *high);
/* The value in words, or "20–80", "Mixed" or "Unknown". */
char *mln_editor_dup_text(MlnEditor *self);
void mln_editor_update(MlnEditor *self);
void mln_editor_edit(MlnEditor *self, const char *value);
/* A radio item for each of the NULL-ended values; picking one is an edit. */
GMenuModel *mln_editor_make_menu(MlnEditor *self, const char *const *values);
/* The offered choices, in their order. */
GStrv mln_editor_dup_choices(MlnEditor *self);
/* A menu button that shows a value, and the label in it. */
GtkMenuButton *mln_editor_add_menu_button(MlnEditor *self, GtkLabel **label);

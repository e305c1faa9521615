/* The settings of a command that cannot be read, and so must be given and sent all at once. */
#pragma once

#include "gui/display/setting-row.h"

#define MLN_TYPE_BLOCK_ROW (mln_block_row_get_type())
G_DECLARE_FINAL_TYPE(MlnBlockRow, mln_block_row, MLN, BLOCK_ROW, GtkBox)

/* Takes those of the MlnShared `settings` that belong to the block. */
GtkWidget *mln_block_row_new(MlnSelection *selection, const GPtrArray *settings,
                             const MlnCommand *block);

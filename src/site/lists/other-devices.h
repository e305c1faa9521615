/* A device schedule also lists switches, players and amplifiers. This tells them from displays, by
 * the columns for the type and the make. */
#pragma once

#include "site/lists/layout.h"
#include "site/lists/remarks.h"

typedef struct MlnDeviceClues MlnDeviceClues;

/* Borrows the layout. */
MlnDeviceClues *mln_device_clues_new(const MlnListLayout *layout);
void mln_device_clues_free(MlnDeviceClues *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnDeviceClues, mln_device_clues_free)

/* Why the row is no display, newly allocated, or NULL. A mere doubt becomes a remark. */
char *mln_device_clues_judge(const MlnDeviceClues *self, const MlnSheetRow *row,
                             MlnRemarks *remarks);

/* 1 if the text speaks of displays, -1 if only of other devices, else 0. */
int mln_device_words_weigh(const char *text);

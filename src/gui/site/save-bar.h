/* The bar that stays for as long as the site's changes are not safe in a file. */
#pragma once

#include <adwaita.h>

#include "site/store/store.h"

#define MLN_TYPE_SAVE_BAR (mln_save_bar_get_type())
G_DECLARE_FINAL_TYPE(MlnSaveBar, mln_save_bar, MLN, SAVE_BAR, AdwBin)

void mln_save_bar_set_store(MlnSaveBar *self, MlnStore *store);

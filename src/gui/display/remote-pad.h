/* The keys of the remote control that every display of a selection has, laid out like one. */
#pragma once

#include <adwaita.h>

#include "gui/selection.h"
#include "site/display/common-setting.h"

#define MLN_TYPE_REMOTE_PAD (mln_remote_pad_get_type())
G_DECLARE_FINAL_TYPE(MlnRemotePad, mln_remote_pad, MLN, REMOTE_PAD, AdwBin)

GtkWidget *mln_remote_pad_new(MlnSelection *selection, MlnCommonSetting *keys);

/* Reads CSV in the encodings and with the separators that spreadsheets save. */
#pragma once

#include "site/lists/sheet.h"

MlnSheet *mln_csv_read(GBytes *csv, GError **error);

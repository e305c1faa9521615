/* A site to and from the text of its file. docs/files.md describes the format. */
#pragma once

#include "base/atomic-file.h"
#include "site/site.h"

#include <json-glib/json-glib.h>

#define MLN_SITE_FORMAT 1
#define MLN_SITE_FILE_SIZE_MAX (32 * MLN_MEBIBYTE)

/* The file's words for each MlnCorner, each MlnScope, and a cabling by rows or by columns. */
extern const char *const mln_corner_names[];
extern const char *const mln_scope_names[];
extern const char *const mln_cabling_order_names[];
/* The keys of a layout, of a zone and of a preset's entry. */
extern const char *const mln_layout_keys[];
extern const char *const mln_zone_keys[];
extern const char *const mln_entry_keys[];

/* Errors start with the place: "line 3, column 7: " or "connections[1].displays[0].id: ". */
MlnSite *mln_site_parse(GBytes *json, GError **error);
MlnSite *mln_site_from_json(JsonObject *root, GError **error);

/* A plain copy of a site. Taking one is quick, and any thread may then turn it into text. */
typedef struct MlnSnapshot MlnSnapshot;

MlnSnapshot *mln_snapshot_new(MlnSite *site);
/* Fails if the text would be past the limits that reading has. */
GBytes *mln_snapshot_format(const MlnSnapshot *self, GError **error);
void mln_snapshot_free(MlnSnapshot *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnSnapshot, mln_snapshot_free)

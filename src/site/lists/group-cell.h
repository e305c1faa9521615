/* A display's groups share one cell of a list. */
#pragma once

#include "site/lists/remarks.h"
#include "site/site.h"

/* As an export has them: a semicolon parts groups, and two stand for one in a name. */
char *mln_groups_join(const char *const *groups);
GStrv mln_groups_split(const char *cell);

/* The groups of a site and a list together, by which a typed cell is understood. Letter case does
 * not make a new group. Commas part groups if a part between them is a group elsewhere. */
typedef struct MlnGroupNames MlnGroupNames;

/* `cells` has the text of each of the list's group cells. */
MlnGroupNames *mln_group_names_new(MlnSite *site, const GPtrArray *cells);
void mln_group_names_free(MlnGroupNames *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnGroupNames, mln_group_names_free)

/* These append newly allocated names that `groups` lacks: one group, or all of a cell. */
void mln_group_names_add(MlnGroupNames *self, GPtrArray *groups, const char *name,
                         MlnRemarks *remarks, guint line);
void mln_group_names_read(MlnGroupNames *self, GPtrArray *groups, const char *cell,
                          MlnRemarks *remarks, guint line);

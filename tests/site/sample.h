/* The sample site, and ways to look at a site, for the tests of src/site. */
#pragma once

#include "site/site.h"
#include "site/store/store.h"

/* Takes the error, and leaves it NULL. */
#define assert_error_like(error, pattern)                                                          \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_assert_nonnull(error);                                                                   \
        if (!g_pattern_match_simple(pattern, (error)->message))                                    \
            g_assert_cmpstr((error)->message, ==, pattern);                                        \
        g_clear_error(&(error));                                                                   \
    }                                                                                              \
    G_STMT_END

char *sample_dup_text(void);
MlnSite *sample_load(void);
MlnSite *parse_site(const char *json, GError **error);
char *format_site(MlnSite *site);
/* Adds a display whose profile is not known. */
MlnDisplay *add_display(MlnSite *site, const char *name, const char *address, guint id);
/* The names of a list's objects or an array's, joined by commas. */
void assert_listed(GListModel *model, const char *expected);
void assert_selected(GPtrArray *displays, const char *expected); /* takes the array */
/* Counts the emissions of a signal, for as long as the object lives. */
const guint *count_signal(gpointer object, const char *signal);

/* g_test_run(), with the user's data in a temporary folder. */
int run_with_scratch(void);
/* A path in the test's own part of that folder. */
char *scratch_path(const char *name);
char *read_text(const char *path);
guint count_files_beside(const char *path);

/* As the window does them, and waiting for the end. */
gboolean save_store(MlnStore *store, const char *path, GError **error);
gboolean reload_store(MlnStore *store, GError **error);

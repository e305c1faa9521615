/* Words as people type them: in any letter case, or slightly wrong. Any thread may call these, and
 * the text need not be valid UTF-8. The caller frees each `char *` that is returned. */
#pragma once

#include <glib.h>

/* The text without letter case, accents, spaces and hyphens, so that "HDMI 2" and "hdmi2" give the
 * same. A hyphen at either end, and whatever parts two digits, are kept. */
char *mln_spelling_dup_key(const char *text);

/* Borrows the one of `names` that is `typed`, or else the one that differs only in letter case.
 * NULL if there is none, and NULL with an error if there are several. */
const char *mln_spelling_match(const char *typed, const char *const *names, GError **error);
/* Sets the error that says that `typed` stands for both. */
void mln_spelling_set_ambiguous(GError **error, const char *typed, const char *first,
                                const char *second);

/* Collects the names that a wrong word most likely stands for. */
typedef struct MlnSuggestion MlnSuggestion;

MlnSuggestion *mln_suggestion_new(const char *typed);
/* Proposes `name` if what was typed is near `spelling`, which is the name, a label or a synonym. */
void mln_suggestion_offer(MlnSuggestion *self, const char *spelling, const char *name);
void mln_suggestion_offer_names(MlnSuggestion *self, const char *const *names);
/* The likeliest name, borrowed; NULL if none is near. */
const char *mln_suggestion_get_best(const MlnSuggestion *self);
/* `message`, followed by "Did you mean …?" if any name is near. */
char *mln_suggestion_dup_message(const MlnSuggestion *self, const char *message);
/* Does the same to an error. `error` may be NULL. */
void mln_suggestion_add_to_error(const MlnSuggestion *self, GError **error);
void mln_suggestion_free(MlnSuggestion *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnSuggestion, mln_suggestion_free)

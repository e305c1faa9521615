/* What the parts of the profile loader share. Private to them. Strings that they give belong to the
 * profile that is being built. */
#pragma once

#include "base/json.h"
#include "protocol/profile/profile.h"

typedef struct {
    MlnProfile *profile;     /* the one being built */
    JsonObject *tables;      /* or NULL */
    guint page;              /* what '#' stands for; 0 outside a paged command */
    JsonArray *own_commands; /* of a profile that extends another; else NULL */
} MlnProfileReader;

/* Like mln_profile_parse(). `others` is as for mln_profile_extend(). */
MlnProfile *mln_profile_read(JsonObject *file, GHashTable *others, const char *origin,
                             GError **error);

/* Fails on any key that is not "note" or among `known`, which ends with NULL. */
gboolean mln_profile_reader_check_keys(JsonObject *object, const char *const *known,
                                       GError **error);
/* A string that lives as long as the profile, with the page number put in. */
const char *mln_profile_keep_string(const MlnProfileReader *reader, const char *text);

/* Like the readers of json.h, these leave their result alone if the key is absent. */
gboolean mln_profile_read_string(const MlnProfileReader *reader, JsonObject *object,
                                 const char *key, const char **value, GError **error);
/* Lower-case letters, digits and hyphens. */
gboolean mln_profile_read_name(const MlnProfileReader *reader, JsonObject *object, const char *key,
                               const char **value, GError **error);
gboolean mln_profile_read_bytes(const MlnProfileReader *reader, JsonObject *object, const char *key,
                                guint longest, MlnPayload *bytes, GError **error);
/* "setting=value"; the text may be NULL, which is an error. */
gboolean mln_profile_parse_condition(const MlnProfileReader *reader, const char *text,
                                     MlnCondition *condition, GError **error);

/* A code as hex text or as a number. `width` becomes its length in bytes: 0 if the key is absent.
 */
gboolean mln_profile_read_code(const MlnProfileReader *reader, JsonObject *object, const char *key,
                               guint32 *code, guint *width, GError **error);
/* Reads the field's tables of values, and widens the field to hold their codes. */
gboolean mln_profile_read_values(const MlnProfileReader *reader, JsonObject *object,
                                 gboolean in_action, MlnField *field, GError **error);

/* The keys "since", "until", "with" and "without". */
gboolean mln_profile_read_range(const MlnProfileReader *reader, JsonObject *object,
                                MlnEditionRange *range, GError **error);
/* The profile's own keys about editions, once its commands have been read. */
gboolean mln_profile_read_editions(const MlnProfileReader *reader, JsonObject *root,
                                   GError **error);

/* An array of MlnField that frees what they own; `list` may be NULL. Errors start with the index.
 */
GArray *mln_profile_read_fields(const MlnProfileReader *reader, JsonArray *list, gboolean in_action,
                                GError **error);
/* Sets the field's topic, from the vocabulary unless `object` gives one, and its label. */
gboolean mln_profile_read_wording(const MlnProfileReader *reader, JsonObject *object,
                                  MlnField *field, GError **error);

/* Adds a command, or one for each page, and their settings to the profile. */
gboolean mln_profile_read_command(MlnProfileReader *reader, JsonObject *object, GError **error);
void mln_command_free(MlnCommand *self);

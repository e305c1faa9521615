/* One value, turned into bytes and back, and as people type and read it. The caller frees each
 * `char *` that is returned; an MlnChoice belongs to its profile. Any thread may call these. */
#pragma once

#include "protocol/profile/profile.h"

/* The value of a list or of flags with nothing in it. */
#define MLN_VALUE_NONE "none"
/* The name that a profile gives to a time that has not been set. */
#define MLN_VALUE_UNSET "unset"

/* As text: field-text.c */

/* The canonical spelling of what someone typed, or an error that names the range. */
char *mln_field_check(const MlnField *self, const char *text, GError **error);
/* "0 to 100", "hdmi1, hdmi2, vga", "off, auto, 2 to 255" */
char *mln_field_describe_range(const MlnField *self);
/* The field's translated label. */
char *mln_field_dup_label(const MlnField *self);
/* A value as people read it, translated: "HDMI 1", "35 °C", "Code 85". */
char *mln_field_dup_value_label(const MlnField *self, const char *value);
/* Whether JSON gives this value as a number. */
gboolean mln_field_is_number(const MlnField *self, const char *value, int *number);
/* Whether `min` and `max` bound a number. */
gboolean mln_field_has_range(const MlnField *self);

/* Whether a report gives this for lack of a value, and no set takes it: "not-fitted", position 0.
 */
gboolean mln_field_is_placeholder(const MlnField *self, const char *value);
/* How a report spells this value today, in range or not: an old backup's "24:60" is "unset". */
char *mln_field_respell(const MlnField *self, const char *value);

/* As bytes: field.c */

/* Of several with this name, one that can be written comes first. */
const MlnChoice *mln_field_find_name(const MlnField *self, const char *name);
const MlnChoice *mln_field_find_code(const MlnField *self, guint32 code);
guint32 mln_field_get_largest_code(const MlnField *self);

/* NULL if the payload ends before the field or leaves it unset. An unlisted code is its number. */
char *mln_field_decode(const MlnField *self, const MlnPayload *payload);
/* Writes a canonical value, growing the payload to hold it. Anything that decoding gives is taken,
 * in range or not. FALSE if this field has no code for the value. */
gboolean mln_field_encode(const MlnField *self, const char *value, MlnPayload *payload);
void mln_field_put_code(const MlnField *self, guint32 code, MlnPayload *payload);
/* FALSE if the payload ends before the field. */
gboolean mln_field_get_code(const MlnField *self, const MlnPayload *payload, guint32 *code);
/* A padded list without the padding at its end; any other value as it is. */
char *mln_field_strip_padding(const MlnField *self, const char *value);
/* Fills a padded list, which ends the payload, up to `length` places, or takes surplus padding off.
 */
void mln_field_pad(const MlnField *self, guint length, MlnPayload *payload);
/* Splits "2017-10-10" or "11:28" into exactly `count` numbers. */
gboolean mln_value_split(const char *value, const char *separator, int *numbers, guint count);

/* Which edition of its protocol a display speaks, and what follows from that: the commands and
 * values that it has, and the form in which each is sent. An MlnEdition is a plain value. Commands
 * that these functions return belong to their profile. Any thread may call them. */
#pragma once

#include "protocol/profile/profile.h"
#include "protocol/values.h"

/* A version is counted in thousandths, so 2.05 is 2050. This is the step from 2.05 to 2.06. */
#define MLN_VERSION_STEP 10

/* What is known of one display, or of all that a broadcast reaches. All zeros is nothing. */
typedef struct {
    guint version;      /* the oldest among them */
    guint newest;       /* the newest among them */
    guint32 has, lacks; /* the profile's `probes` that all of them report, and that none does */
    gboolean broadcast;
} MlnEdition;

/* The first decimal number in the text: "V2.03" gives 2030. 0 if there is none, or for NULL. */
guint mln_version_parse(const char *text);
/* "2.03". The caller frees it. */
char *mln_version_to_string(guint version);

/* Lends the value of a setting, or gives NULL if it is not known. */
typedef const char *(*MlnValueFunc)(gpointer source, const char *name);
/* The edition of one display, from the values that it has reported. */
MlnEdition mln_edition_from_values(const MlnProfile *profile, MlnValueFunc get, gpointer source);
/* Narrows `self` to what also holds for another display. */
void mln_edition_join(MlnEdition *self, const MlnEdition *other);

gboolean mln_edition_range_is_all(const MlnEditionRange *range);
/* Whether what is known rules the range out. */
gboolean mln_edition_excludes(const MlnEdition *self, const MlnEditionRange *range);
/* Whether the command is missing from some edition, or has another form in one. */
gboolean mln_command_has_editions(const MlnCommand *command);
/* The first of the command's forms that is known to hold, or else the command itself. While the
 * version is unknown, a form that differs only in reporting less is taken to hold. */
const MlnCommand *mln_edition_get_form(const MlnEdition *self, const MlnCommand *command);
/* Whether the display may have the setting, to read or to write. */
gboolean mln_edition_has_setting(const MlnEdition *self, const MlnSetting *setting);
/* Whether the display may take this canonical value of a setting that it has. */
gboolean mln_edition_has_value(const MlnEdition *self, const MlnSetting *setting,
                               const char *value);

/* Whether the version must be asked for before the setting is read, or before the value is written.
 * It need not where an edition that lacks the command would merely refuse it. */
gboolean mln_setting_read_needs_version(const MlnSetting *setting);
gboolean mln_setting_write_needs_version(const MlnSetting *setting, const char *value);
/* The bits of the profile's `probes` that decide whether and how the command is sent. */
guint32 mln_command_get_probes(const MlnCommand *command, gboolean broadcast);

/* These fail, naming the version, where a request would or might mean something else. `values` are
 * canonical, as mln_codec_check() gives them. */
gboolean mln_edition_check_read(const MlnEdition *self, const MlnProfile *profile,
                                const MlnSetting *setting, GError **error);
gboolean mln_edition_check_write(const MlnEdition *self, const MlnProfile *profile,
                                 const MlnValues *values, GError **error);

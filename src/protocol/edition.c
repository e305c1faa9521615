#include "protocol/edition.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "protocol/field.h"

#define VERSION_UNIT 1000
#define MAJOR_MAX 99999

guint
mln_version_parse(const char *text)
{
    const char *start = text != NULL ? strpbrk(text, G_CSET_DIGITS) : NULL;
    char *end = NULL;

    if (start == NULL)
        return 0;

    const guint64 major = g_ascii_strtoull(start, &end, 10);
    guint version = major * VERSION_UNIT;

    if (major > MAJOR_MAX || end[0] != '.' || !g_ascii_isdigit(end[1]))
        return 0;
    for (guint place = VERSION_UNIT / 10; place > 0 && g_ascii_isdigit(*++end); place /= 10)
        version += place * g_ascii_digit_value(*end);
    return version;
}

char *
mln_version_to_string(guint version)
{
    const guint fraction = version % VERSION_UNIT;

    return fraction % MLN_VERSION_STEP == 0
               ? g_strdup_printf("%u.%02u", version / VERSION_UNIT, fraction / MLN_VERSION_STEP)
               : g_strdup_printf("%u.%03u", version / VERSION_UNIT, fraction);
}

static gboolean
is_told(const char *value)
{
    return value != NULL && value[0] != '\0';
}

MlnEdition
mln_edition_from_values(const MlnProfile *profile, MlnValueFunc get, gpointer source)
{
    MlnEdition self = {0};

    if (profile->version != NULL)
        self.version = self.newest = mln_version_parse(get(source, profile->version->name));
    for (guint i = 0; i < profile->probes->len; i++) {
        const MlnSetting *probe = mln_profile_find(profile, profile->probes->pdata[i]);
        const GArray *fields = probe->command->report_fields;

        if (is_told(get(source, probe->name))) {
            self.has |= 1U << i;
            continue;
        }
        /* A display lacks a setting if it has told another of the same report. */
        for (guint k = 0; k < fields->len; k++) {
            const char *name = mln_fields_at(fields, k)->name;

            if (name != NULL && is_told(get(source, name)))
                self.lacks |= 1U << i;
        }
    }
    return self;
}

void
mln_edition_join(MlnEdition *self, const MlnEdition *other)
{
    self->version = MIN(self->version, other->version);
    self->newest = MAX(self->newest, other->newest);
    self->has &= other->has;
    self->lacks &= other->lacks;
}

static gboolean
has_versions(const MlnEditionRange *range)
{
    return range->since != 0 || range->until != 0;
}

gboolean
mln_edition_range_is_all(const MlnEditionRange *range)
{
    return !has_versions(range) && (range->with | range->without) == 0;
}

static gboolean
is_too_old(const MlnEdition *self, const MlnEditionRange *range)
{
    return self->version != 0 && self->version < range->since;
}

static gboolean
is_too_new(const MlnEdition *self, const MlnEditionRange *range)
{
    return range->until != 0 && self->newest > range->until;
}

gboolean
mln_edition_excludes(const MlnEdition *self, const MlnEditionRange *range)
{
    return is_too_old(self, range) || is_too_new(self, range) || (range->with & self->lacks) != 0 ||
           (range->without & self->has) != 0;
}

static gboolean
is_known_to_hold(const MlnEdition *self, const MlnEditionRange *range)
{
    return !mln_edition_excludes(self, range) && (self->version != 0 || !has_versions(range)) &&
           (range->with & ~self->has) == 0 && (range->without & ~self->lacks) == 0;
}

static guint
count_forms(const MlnCommand *command)
{
    return command->forms != NULL ? command->forms->len : 0;
}

static gboolean
is_for_broadcasts(const MlnCommand *form)
{
    return (form->flags & MLN_COMMAND_BROADCAST) != 0;
}

gboolean
mln_command_has_editions(const MlnCommand *command)
{
    return command->forms != NULL || !mln_edition_range_is_all(&command->range);
}

static gboolean
is_same_opcode(const MlnOpcode *a, const MlnOpcode *b)
{
    return a->opcode == b->opcode && a->prefix.length == b->prefix.length &&
           mln_payload_has_prefix(&a->prefix, &b->prefix);
}

static gboolean
is_same_layout(const GArray *a, const GArray *b, const char *name)
{
    const MlnField *one = mln_fields_find(a, name);
    const MlnField *other = mln_fields_find(b, name);

    if (one == NULL || other == NULL || one->at != other->at || one->width != other->width ||
        one->mask != other->mask || one->type != other->type || one->offset != other->offset ||
        one->scale != other->scale || one->is_signed != other->is_signed ||
        one->little_endian != other->little_endian || one->choices->len != other->choices->len)
        return FALSE;
    for (guint i = 0; i < one->choices->len; i++) {
        const MlnChoice *choice = &g_array_index(one->choices, MlnChoice, i);
        const MlnChoice *twin = &g_array_index(other->choices, MlnChoice, i);

        if (choice->code != twin->code || !g_str_equal(choice->name, twin->name))
            return FALSE;
    }
    return TRUE;
}

static gboolean
is_part_of(const GArray *part, const GArray *whole)
{
    for (guint i = 0; i < part->len; i++) {
        const char *name = mln_fields_at(part, i)->name;

        if (name != NULL && !is_same_layout(part, whole, name))
            return FALSE;
    }
    return TRUE;
}

/* Whether the form is its command, except that some of the report is filler. A display of unknown
 * version may have it, and nothing in the report would show that. */
static gboolean
only_tells_less(const MlnCommand *form)
{
    const MlnCommand *command = form->base;

    return command->get.present && has_versions(&form->range) &&
           is_same_opcode(&form->get, &command->get) && is_same_opcode(&form->set, &command->set) &&
           form->report_fields->len == command->report_fields->len &&
           is_part_of(form->report_fields, command->report_fields) &&
           !is_part_of(command->report_fields, form->report_fields) &&
           is_part_of(form->set_fields, command->set_fields) &&
           is_part_of(command->set_fields, form->set_fields);
}

const MlnCommand *
mln_edition_get_form(const MlnEdition *self, const MlnCommand *command)
{
    for (guint i = 0; i < count_forms(command); i++) {
        const MlnCommand *form = command->forms->pdata[i];

        if ((self->broadcast || !is_for_broadcasts(form)) && is_known_to_hold(self, &form->range))
            return form;
    }
    for (guint i = 0; self->version == 0 && !self->broadcast && i < count_forms(command); i++) {
        const MlnCommand *form = command->forms->pdata[i];

        if (!is_for_broadcasts(form) && !mln_edition_excludes(self, &form->range) &&
            only_tells_less(form))
            return form;
    }
    return command;
}

static gboolean
is_action_itself(const MlnSetting *setting)
{
    return setting->action && g_str_equal(setting->name, setting->command->action->name);
}

gboolean
mln_edition_has_setting(const MlnEdition *self, const MlnSetting *setting)
{
    const MlnCommand *form = mln_edition_get_form(self, setting->command);

    return !mln_edition_excludes(self, &setting->command->range) &&
           (is_action_itself(setting) ||
            mln_fields_find(form->report_fields, setting->name) != NULL ||
            mln_fields_find(form->set_fields, setting->name) != NULL);
}

/* The editions that have a named value. For any other value, that is all. */
static const MlnEditionRange *
get_value_range(const MlnField *field, const char *value)
{
    static const MlnEditionRange all;
    const MlnChoice *choice = mln_field_find_name(field, value);

    return choice != NULL ? &choice->range : &all;
}

gboolean
mln_edition_has_value(const MlnEdition *self, const MlnSetting *setting, const char *value)
{
    const MlnCommand *form = mln_edition_get_form(self, setting->command);
    const MlnField *field = mln_fields_find(form->set_fields, setting->name);

    if (field == NULL)
        return !is_told(value);

    g_autofree char *checked = mln_field_check(field, value, NULL);
    g_auto(GStrv) parts = g_strsplit(value, ",", 0);

    for (guint i = 0; parts[i] != NULL; i++) {
        if (mln_edition_excludes(self, get_value_range(field, parts[i])))
            return FALSE;
    }
    return checked != NULL || form == setting->command;
}

/* Whether the command's opcode and codes may mean something else outside their editions. */
static gboolean
is_strict(const MlnCommand *command)
{
    return (command->flags & MLN_COMMAND_ADDED) == 0;
}

gboolean
mln_setting_read_needs_version(const MlnSetting *setting)
{
    const MlnCommand *command = setting->command;

    for (guint i = 0; i < count_forms(command); i++) {
        const MlnCommand *form = command->forms->pdata[i];

        if (is_for_broadcasts(form) || !has_versions(&form->range))
            continue;
        /* A report that starts with expected bytes shows its form by itself. */
        if (!is_same_opcode(&form->get, &command->get) ||
            (!mln_fields_at(form->report_fields, 0)->expected &&
             !is_same_layout(form->report_fields, command->report_fields, setting->name)))
            return TRUE;
    }
    return is_strict(command) && has_versions(&command->range);
}

/* The ranges that must hold for a value to be written: its command's, and each of its names'. */
static GPtrArray *
list_ranges(const MlnSetting *setting, const MlnField *field, const char *value)
{
    GPtrArray *ranges = g_ptr_array_new();
    g_auto(GStrv) parts = g_strsplit(value, ",", 0);

    g_ptr_array_add(ranges, (gpointer)&setting->command->range);
    for (guint i = 0; field != NULL && parts[i] != NULL; i++)
        g_ptr_array_add(ranges, (gpointer)get_value_range(field, parts[i]));
    return ranges;
}

gboolean
mln_setting_write_needs_version(const MlnSetting *setting, const char *value)
{
    const MlnCommand *command = setting->command;
    g_autoptr(GPtrArray) ranges = list_ranges(setting, setting->field, value);

    for (guint i = 0; i < count_forms(command); i++) {
        const MlnCommand *form = command->forms->pdata[i];

        if (!is_for_broadcasts(form) && has_versions(&form->range))
            return TRUE;
    }
    for (guint i = 0; is_strict(command) && i < ranges->len; i++) {
        if (has_versions(ranges->pdata[i]))
            return TRUE;
    }
    return FALSE;
}

guint32
mln_command_get_probes(const MlnCommand *command, gboolean broadcast)
{
    guint32 probes = command->range.with | command->range.without;

    for (guint i = 0; i < count_forms(command); i++) {
        const MlnCommand *form = command->forms->pdata[i];

        if (broadcast || !is_for_broadcasts(form))
            probes |= form->range.with | form->range.without;
    }
    return probes;
}

/* Takes the message. */
static gboolean
refuse(GError **error, char *message)
{
    g_set_error_literal(error, MLN_ERROR, MLN_ERROR_UNSUPPORTED, message);
    g_free(message);
    return FALSE;
}

static gboolean
refuse_unknown(const MlnEdition *self, const char *subject, GError **error)
{
    if (self->broadcast)
        return refuse(error,
                      g_strdup_printf(_("%s depends on the protocol version, and not every display "
                                        "here told its own. Have them all switched on and "
                                        "answering, or choose displays by their own monitor IDs."),
                                      subject));
    return refuse(error,
                  g_strdup_printf(_("%s depends on the protocol version, and the display did "
                                    "not tell its own. If it is in standby, switch it on."),
                                  subject));
}

static gboolean
check_range(const MlnEdition *self, const MlnProfile *profile, const MlnEditionRange *range,
            gboolean strict, const char *subject, GError **error)
{
    const gboolean too_old = is_too_old(self, range);
    const guint32 probes = (range->with & self->lacks) | (range->without & self->has);

    if (too_old || is_too_new(self, range)) {
        g_autofree char *bound = mln_version_to_string(too_old ? range->since : range->until);
        g_autofree char *own = mln_version_to_string(too_old ? self->version : self->newest);

        return refuse(
            error, g_strdup_printf(
                       too_old ? _("%s needs protocol version %s or later, and the display has %s.")
                               : _("%s ended with protocol version %s, and the display has %s."),
                       subject, bound, own));
    }
    if (probes != 0) {
        g_autofree char *probe =
            mln_vocabulary_dup_message_name(profile->probes->pdata[g_bit_nth_lsf(probes, -1)]);

        return refuse(error, g_strdup_printf((probes & self->lacks) != 0
                                                 ? _("%s is only for models that report %s.")
                                                 : _("%s is not for models that report %s."),
                                             subject, probe));
    }
    if (strict && self->version == 0 &&
        (range->since > profile->assumed_version || range->until != 0)) {
        g_autofree char *since = mln_version_to_string(range->since);

        refuse_unknown(self, subject, error);
        if (range->since != 0)
            g_prefix_error(error, _("Before version %s, its bytes may mean something else. "),
                           since);
        return FALSE;
    }
    return TRUE;
}

/* The version that chose a form, for messages. A form may also follow from a probe alone. */
static char *
dup_version(const MlnEdition *self)
{
    return self->version != 0 ? mln_version_to_string(self->version) : g_strdup("?");
}

gboolean
mln_edition_check_read(const MlnEdition *self, const MlnProfile *profile, const MlnSetting *setting,
                       GError **error)
{
    const MlnCommand *command = setting->command;

    if (!mln_command_has_editions(command))
        return TRUE;

    g_autofree char *name = mln_vocabulary_dup_message_name(setting->name);
    g_autofree char *version = dup_version(self);

    if (!check_range(self, profile, &command->range, is_strict(command), name, error))
        return FALSE;
    if (mln_fields_find(mln_edition_get_form(self, command)->report_fields, setting->name) != NULL)
        return TRUE;
    if (self->version == 0 && mln_setting_read_needs_version(setting))
        return refuse_unknown(self, name, error);
    return refuse(error, g_strdup_printf(_("A display of protocol version %s does not report %s."),
                                         version, name));
}

/* Whether one frame suits the oldest and the newest display that it reaches. */
static gboolean
check_one_form(const MlnEdition *self, const MlnCommand *command, const char *name, GError **error)
{
    const MlnEdition oldest = {self->version, self->version, self->has, self->lacks, FALSE};
    const MlnEdition newest = {self->newest, self->newest, self->has, self->lacks, FALSE};
    const MlnCommand *one = mln_edition_get_form(&oldest, command);
    const MlnCommand *other = mln_edition_get_form(&newest, command);
    gboolean same =
        is_same_opcode(&one->set, &other->set) && one->set_fields->len == other->set_fields->len;

    for (guint i = 0; same && i < one->set_fields->len; i++) {
        const char *field = mln_fields_at(one->set_fields, i)->name;

        same = field == NULL || is_same_layout(one->set_fields, other->set_fields, field);
    }
    if (self->version == 0 || same)
        return TRUE;

    g_autofree char *low = mln_version_to_string(self->version);
    g_autofree char *high = mln_version_to_string(self->newest);

    return refuse(error, g_strdup_printf(_("%s is sent differently in protocol versions %s and %s, "
                                           "and this connection has both. Choose displays by their "
                                           "own monitor IDs."),
                                         name, low, high));
}

static gboolean
check_value(const MlnEdition *self, const MlnProfile *profile, const MlnSetting *setting,
            const char *value, GError **error)
{
    const MlnCommand *command = setting->command;
    const MlnCommand *form = mln_edition_get_form(self, command);
    const MlnField *field = mln_fields_find(form->set_fields, setting->name);
    g_autoptr(GPtrArray) ranges = list_ranges(setting, field, value);
    g_autofree char *name = mln_vocabulary_dup_message_name(setting->name);
    g_autofree char *value_name = mln_vocabulary_dup_message_value(value);
    g_autofree char *pair = g_strconcat(name, "=", value_name, NULL);
    g_autofree char *version = dup_version(self);

    for (guint i = 0; i < ranges->len; i++) {
        if (!check_range(self, profile, ranges->pdata[i], is_strict(command), i == 0 ? name : pair,
                         error))
            return FALSE;
    }
    if (self->version == 0 && (command->flags & MLN_COMMAND_NEEDS_VERSION) != 0)
        return refuse_unknown(self, name, error);
    if (self->broadcast && !check_one_form(self, command, name, error))
        return FALSE;
    if (form == command || (!is_told(value) && (field == NULL || field->optional)))
        return TRUE;
    if (field == NULL)
        return refuse(error, g_strdup_printf(is_action_itself(setting)
                                                 ? _("In protocol version %s, %s takes no value.")
                                                 : _("Protocol version %s does not have %s."),
                                             version, name));

    g_autofree char *checked = mln_field_check(field, value, error);

    if (checked == NULL)
        g_prefix_error(error, _("The display has protocol version %s. "), version);
    return checked != NULL;
}

gboolean
mln_edition_check_write(const MlnEdition *self, const MlnProfile *profile, const MlnValues *values,
                        GError **error)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting = mln_profile_find(profile, mln_values_get_name_at(values, i));

        if (!check_value(self, profile, setting, mln_values_get_at(values, i), error))
            return FALSE;
    }
    return TRUE;
}

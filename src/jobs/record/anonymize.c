#include "jobs/record/anonymize.h"

#include "jobs/detect/profile-fit.h"
#include "protocol/field.h"
#include "protocol/profile/catalog.h"

/* Shorter text would also be found where it means something else. */
#define SECRET_LENGTH_MIN 6

/* The bytes of settings may spell a row of digits too, but hardly one with so many kinds. */
#define DISTINCT_BYTES_MIN 6

#define MAC_PATTERN "[\\dA-F]{2}(?:[:. -][\\dA-F]{2}){5}|[\\dA-F]{4}(?:[:.-][\\dA-F]{4}){2}"
/* One digit before the first dot makes a version more likely. */
#define IPV4_PATTERN "(?<!\\d|\\d\\.)\\d{2,3}(?:\\.\\d{1,3}){3}(?!\\.?\\d)"
#define IPV6_PATTERN "[\\dA-F]{4}:(?:[\\dA-F]{1,4}:)*:[\\dA-F:]+|[\\dA-F]{4}(?::[\\dA-F]{1,4}){7}"
/* A row with more digits than a date or a version has, a bare MAC, or what follows a label. */
#define SERIAL_PATTERN                                                                             \
    "(?=(?:[A-Z-]*\\d){9})[A-Z\\d][A-Z\\d-]+|(?=(?:[A-Z]*\\d){6})[A-Z\\d]{10,}|[\\dA-F]{12,}|"     \
    "\\b(?:S/?N|serial)[ :=#]+\\K[A-Z\\d-]{5,}"
#define ANY_PATTERN IPV6_PATTERN "|" MAC_PATTERN "|" IPV4_PATTERN "|" SERIAL_PATTERN

/* The addresses are from the ranges that are set aside for documentation. */
#define MAC_STAND_IN "00005E0053A1"
#define IP_STAND_IN "198051100177"

/* By setting name, so that a user's profile is covered too. */
static const struct {
    const char *names;
    const char *stand_in;
} secrets[] = {
    {"(^|-)serial(-number|-code)?$", "ANONYMOUS0000000"},
    {"(^|-)mac(-|$)", MAC_STAND_IN},
    {"(^|-)(net)?mask$", "255255255000"},
    {"(^|-)(gateway|dns\\d?)(-|$)", "198051100254"},
    {"(^|-)(ip|ipv\\d|address)$", IP_STAND_IN},
    {"(^|-)(pin|password|ssid|hostname|host-name|uuid|email|url)(-|$)", "0"},
};

/* NULL for a field that is no secret. */
static const char *
find_stand_in(const MlnField *field)
{
    for (gsize i = 0; field->name != NULL && i < G_N_ELEMENTS(secrets); i++) {
        if (g_regex_match_simple(secrets[i].names, field->name, 0, 0))
            return secrets[i].stand_in;
    }
    if (field->type == MLN_FIELD_TEXT && field->format == MLN_TEXT_MAC)
        return MAC_STAND_IN;
    return field->type == MLN_FIELD_TEXT && field->format == MLN_TEXT_IPV4 ? IP_STAND_IN : NULL;
}

/* Padding is part of how the display answers, and stays. */
static guint
measure_text(const guint8 *bytes, guint size)
{
    while (size > 0 && (bytes[size - 1] == '\0' || bytes[size - 1] == ' '))
        size--;
    return size;
}

/* The stand-in's last character fills up the rest. */
static void
overwrite(guint8 *bytes, guint size, const char *stand_in)
{
    for (guint i = 0; i < size; i++)
        bytes[i] = stand_in[MIN(i, strlen(stand_in) - 1)];
}

static MlnPayload *
get_report(MlnRecording *self, guint index)
{
    MlnRecordedRead *read = &g_array_index(self->reads, MlnRecordedRead, index);

    return mln_recorded_read_is_report(read) ? &read->reply.prefix : NULL;
}

static gboolean
is_same_text(const guint8 *a, const guint8 *b, guint size)
{
    for (guint i = 0; i < size; i++) {
        if (g_ascii_tolower((char)a[i]) != g_ascii_tolower((char)b[i]))
            return FALSE;
    }
    return TRUE;
}

static void
replace_everywhere(MlnRecording *self, const guint8 *secret, guint size, const char *stand_in)
{
    for (guint i = 0; i < self->reads->len; i++) {
        MlnPayload *report = get_report(self, i);

        for (guint at = 0; report != NULL && at + size <= report->length; at++) {
            if (is_same_text(report->data + at, secret, size))
                overwrite(report->data + at, size, stand_in);
        }
    }
}

static void
replace_field(MlnRecording *self, MlnPayload *report, const MlnField *field, const char *stand_in)
{
    const MlnPayload before = *report;
    const guint size = report->length - field->at;
    const guint length = measure_text(before.data + field->at, size);

    if (field->type != MLN_FIELD_TEXT) {
        memset(report->data + field->at, 0, MIN(field->width, size));
        return;
    }
    if (field->format == MLN_TEXT_IPV4) {
        g_autofree char *dotted = mln_field_decode(field, &before);

        if (dotted != NULL && strlen(dotted) >= SECRET_LENGTH_MIN)
            replace_everywhere(self, (const guint8 *)dotted, strlen(dotted), "0.0.0.0");
    }
    if (length >= SECRET_LENGTH_MIN)
        replace_everywhere(self, before.data + field->at, length, stand_in);
    overwrite(report->data + field->at, length, stand_in);
}

static guint
count_distinct(const guint8 *bytes, guint size)
{
    guint count = 0;

    for (guint i = 0; i < size; i++)
        count += memchr(bytes, bytes[i], i) == NULL;
    return count;
}

/* Letters become A and digits 0, so that the text keeps its shape. The first `spared` bytes stay.
 */
static void
replace_matches(MlnPayload *report, const GRegex *regex, guint spared, gboolean is_text)
{
    const MlnPayload before = *report;
    g_autoptr(GMatchInfo) match = NULL;
    int start = 0;
    int end = 0;

    g_regex_match_full(regex, (const char *)before.data, before.length, (int)spared, 0, &match,
                       NULL);
    for (; g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_match_info_fetch_pos(match, 0, &start, &end);
        if (!is_text && count_distinct(before.data + start, end - start) < DISTINCT_BYTES_MIN)
            continue;
        for (int at = start; at < end; at++) {
            if (g_ascii_isalnum(report->data[at]))
                report->data[at] = g_ascii_isdigit(report->data[at]) ? '0' : 'A';
        }
    }
}

/* A model's name may look like a serial number. It is the text's first word where the family is
 * known, or where that word matches a profile's pattern. */
static guint
measure_model(const MlnRecording *self, const MlnCommand *command, const MlnPayload *report)
{
    const GPtrArray *profiles = mln_catalog_get_all();
    gboolean known = self->profile != NULL;
    guint length = 0;

    if (command == NULL || mln_fields_find(command->report_fields, "model") == NULL)
        return 0;
    while (length < report->length && g_ascii_isalnum(report->data[length]))
        length++;

    g_autofree char *word = g_strndup((const char *)report->data, length);

    for (guint i = 0; !known && i < profiles->len; i++) {
        const GRegex *models = ((const MlnProfile *)profiles->pdata[i])->models;

        known = models != NULL && g_regex_match(models, word, G_REGEX_MATCH_ANCHORED, NULL);
    }
    /* A shorter word is no serial number by its look, but may be the start of an address. */
    return known && length >= SECRET_LENGTH_MIN ? length : 0;
}

/* Returns whether the report is of a secret. */
static gboolean
replace_fields(MlnRecording *self, MlnPayload *report, const MlnCommand *command)
{
    gboolean any = FALSE;

    for (guint i = 0; command != NULL && i < command->report_fields->len; i++) {
        const MlnField *field = mln_fields_at(command->report_fields, i);
        const char *stand_in = find_stand_in(field);

        if (stand_in != NULL && field->at < report->length) {
            replace_field(self, report, field, stand_in);
            any = TRUE;
        }
    }
    return any;
}

/* What is known to be a secret goes first, while its text still stands whole in other reports. */
void
mln_recording_anonymize(MlnRecording *self, const MlnProfile *profile)
{
    g_autoptr(GRegex) regex = g_regex_new(ANY_PATTERN, G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
    g_autofree gboolean *replaced = g_new0(gboolean, self->reads->len);

    for (guint i = 0; i < self->reads->len; i++) {
        const MlnOpcode *get = &g_array_index(self->reads, MlnRecordedRead, i).get;
        MlnPayload *report = get_report(self, i);

        replaced[i] =
            report != NULL && replace_fields(self, report, mln_read_find_command(get, profile));
    }
    for (guint i = 0; i < self->reads->len; i++) {
        const MlnOpcode *get = &g_array_index(self->reads, MlnRecordedRead, i).get;
        MlnPayload *report = get_report(self, i);

        if (report != NULL && !replaced[i])
            replace_matches(report, regex,
                            measure_model(self, mln_read_find_command(get, profile), report),
                            mln_read_is_text(get));
    }
}

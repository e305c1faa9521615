#include "jobs/record/anonymize.h"

#include "jobs/detect/profile-fit.h"

/* Shorter text would also be found where it means something else. */
#define SECRET_LENGTH_MIN 6

#define MAC_PATTERN "[0-9A-F]{2}(?:[:-][0-9A-F]{2}){5}"
#define IP_PATTERN "(?<![\\d.])\\d{2,3}(?:\\.\\d{1,3}){3}(?![\\d.])"
/* Ten letters and digits in a row, six of them digits: more than a model's name or a date has. */
#define SERIAL_PATTERN "(?=(?:[A-Z]*\\d){6})[A-Z\\d]{10,}|\\b[\\dA-F]{12}\\b"

/* By setting name, so that a user's profile is covered too. The addresses are from the ranges that
 * are set aside for documentation. */
static const struct {
    const char *names;
    const char *stand_in;
} secrets[] = {
    {"(^|-)serial(-number|-code)?$", "ANONYMOUS0000000"},
    {"(^|-)mac(-|$)", "00005E0053A1"},
    {"(^|-)(net)?mask$", "255255255000"},
    {"(^|-)(gateway|dns\\d?)(-|$)", "198051100254"},
    {"(^|-)(ip|ipv\\d|address)$", "198051100177"},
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
    return NULL;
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

static void
replace_everywhere(MlnRecording *self, const guint8 *secret, guint size, const char *stand_in)
{
    for (guint i = 0; i < self->reads->len; i++) {
        MlnPayload *report = get_report(self, i);

        for (guint at = 0; report != NULL && at + size <= report->length; at++) {
            if (memcmp(report->data + at, secret, size) == 0)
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
    if (length >= SECRET_LENGTH_MIN)
        replace_everywhere(self, before.data + field->at, length, stand_in);
    overwrite(report->data + field->at, length, stand_in);
}

/* Letters become A and digits 0, so that the text keeps its shape. */
static void
replace_matches(MlnPayload *report, const char *pattern)
{
    const MlnPayload before = *report;
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int start = 0;
    int end = 0;

    g_regex_match_full(regex, (const char *)before.data, before.length, 0, 0, &match, NULL);
    for (; g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_match_info_fetch_pos(match, 0, &start, &end);
        for (int at = start; at < end; at++) {
            if (g_ascii_isalnum(report->data[at]))
                report->data[at] = g_ascii_isdigit(report->data[at]) ? '0' : 'A';
        }
    }
}

void
mln_recording_anonymize(MlnRecording *self, const MlnProfile *profile)
{
    for (guint i = 0; i < self->reads->len; i++) {
        const MlnOpcode *get = &g_array_index(self->reads, MlnRecordedRead, i).get;
        const MlnCommand *command = mln_read_find_command(get, profile);
        MlnPayload *report = get_report(self, i);

        if (report == NULL)
            continue;
        for (guint k = 0; command != NULL && k < command->report_fields->len; k++) {
            const MlnField *field = mln_fields_at(command->report_fields, k);

            if (find_stand_in(field) != NULL && field->at < report->length)
                replace_field(self, report, field, find_stand_in(field));
        }
        if (mln_read_is_text(get))
            replace_matches(report, command != NULL && self->profile != NULL ? MAC_PATTERN
                                                                             : MAC_PATTERN
                                        "|" IP_PATTERN "|" SERIAL_PATTERN);
    }
}

#include "base/file-kind.h"

#include <csv.h>
#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/json.h"

#define HEAD_SIZE ((gsize)1024 * 1024)
#define JSON_SIZE_MAX (128 * HEAD_SIZE)
/* A file of a later format may hold what this version cannot write again. */
#define JSON_FORMAT_MAX 1
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

typedef struct {
    const char *text; /* after any byte-order mark; not terminated */
    gsize size;
    JsonObject *json; /* NULL unless it is a JSON object of a known format */
} Sample;

typedef struct {
    GPtrArray *headings;
    guint n_rows, n_cells;
    gboolean overflows; /* some cell has no heading */
} Table;

static gboolean
has_json_kind(const Sample *sample, const char *kind)
{
    return sample->json != NULL &&
           g_strcmp0(mln_json_node_get_string(json_object_get_member(sample->json, "kind")),
                     kind) == 0;
}

static gboolean
is_backup(const Sample *sample)
{
    return has_json_kind(sample, "backup");
}

static gboolean
is_recording(const Sample *sample)
{
    return has_json_kind(sample, "recording");
}

/* The simulator's description is much like a site, but has no addresses. */
static gboolean
is_site(const Sample *sample)
{
    JsonArray *connections = NULL;

    if (sample->json == NULL ||
        !mln_json_read_array(sample->json, "connections", &connections, NULL) ||
        connections == NULL)
        return FALSE;
    for (guint i = 0; i < json_array_get_length(connections); i++) {
        JsonObject *connection = mln_json_node_get_object(json_array_get_element(connections, i));

        if (connection == NULL || !json_object_has_member(connection, "address"))
            return FALSE;
    }
    return TRUE;
}

static gboolean
starts_with(const Sample *sample, const char *start, gsize size)
{
    return sample->size >= size && memcmp(sample->text, start, size) == 0;
}

static gboolean
contains(const Sample *sample, const char *text)
{
    return g_strstr_len(sample->text, (gssize)sample->size, text) != NULL;
}

/* The reports of the first release name no generator, and are known by their style sheet. */
static gboolean
is_report_html(const Sample *sample)
{
    static const char start[] = "<!DOCTYPE html>";

    return starts_with(sample, start, strlen(start)) &&
           (contains(sample, "<meta name=\"generator\" content=\"Mullion ") ||
            contains(sample, ":root { --ink: #1c2430; --soft: #5b6675; --rule: #d5dae1;"));
}

static void
on_cell(void *text, size_t size, void *data)
{
    Table *table = data;

    if (table->n_rows == 0)
        g_ptr_array_add(table->headings, g_strndup(size > 0 ? text : "", size));
    else if (table->n_cells++ >= table->headings->len && size > 0)
        table->overflows = TRUE;
}

static void
on_row_end(int terminator, void *data)
{
    Table *table = data;

    table->n_rows++;
    table->n_cells = 0;
}

/* None if a cell stands outside the headed columns. A spreadsheet that saves the file again may
 * have changed the delimiter. */
static GStrv
dup_headings(const Sample *sample)
{
    Table table = {.headings = g_ptr_array_new_with_free_func(g_free)};
    struct csv_parser parser;
    gsize at = 0;

    while (at < sample->size && strchr(",;\t", sample->text[at]) == NULL)
        at++;
    if (csv_init(&parser, 0) == 0) {
        csv_set_delim(&parser, at < sample->size ? sample->text[at] : ',');
        csv_parse(&parser, sample->text, MIN(sample->size, HEAD_SIZE), on_cell, on_row_end, &table);
        csv_fini(&parser, on_cell, on_row_end, &table);
        csv_free(&parser);
    }
    if (table.overflows)
        g_ptr_array_set_size(table.headings, 0);
    g_ptr_array_add(table.headings, NULL);
    return (GStrv)g_ptr_array_free(table.headings, FALSE);
}

/* The fixed columns, and then only what can be a setting's name. */
static gboolean
is_report_csv(const Sample *sample)
{
    static const char *const fixed[] = {
        "name",  "address", "id",       "profile", "wall", "position",    "state",
        "model", "serial",  "firmware", "hours",   "site", "report-date",
    };
    g_auto(GStrv) headings = dup_headings(sample);
    gsize i = 0;

    for (; headings[i] != NULL; i++) {
        if (i < G_N_ELEMENTS(fixed) ? !g_str_equal(headings[i], fixed[i])
                                    : !g_regex_match_simple("^[a-z0-9-]+$", headings[i],
                                                            G_REGEX_RAW, G_REGEX_MATCH_DEFAULT))
            return FALSE;
    }
    return i >= G_N_ELEMENTS(fixed);
}

/* A list with a title or any other column is someone's own, and an export would lose those. */
static gboolean
is_display_list(const Sample *sample)
{
    static const char *const exported[] = {
        "name",          "address",  "id",           "profile",    "group",  "mac",   "baud",
        "tiling-stride", "group-id", "wake-address", "timeout-ms", "gap-ms", "notes", NULL,
    };
    g_auto(GStrv) headings = dup_headings(sample);

    for (guint i = 0; headings[i] != NULL; i++) {
        if (!g_strv_contains(exported, headings[i]))
            return FALSE;
    }
    return g_strv_contains((const char *const *)headings, "address");
}

/* Every line, so that a log with someone's remarks in it stays. */
static gboolean
is_traffic_log(const Sample *sample)
{
    g_autoptr(GRegex) entry = g_regex_new("^\\d\\d:\\d\\d:\\d\\d\\.\\d{3} .+ [<>] ", G_REGEX_RAW,
                                          G_REGEX_MATCH_DEFAULT, NULL);
    const char *line = sample->text;
    const char *end = NULL;

    while ((end = memchr(line, '\n', sample->text + sample->size - line)) != NULL) {
        if (!g_regex_match_full(entry, line, end - line, 0, G_REGEX_MATCH_DEFAULT, NULL, NULL))
            return FALSE;
        line = end + 1;
    }
    return line != sample->text;
}

/* 3840 × 2160 in RGB, with just the one extra chunk that Cairo writes. */
static gboolean
is_test_picture(const Sample *sample)
{
    static const char start[] = "\x89PNG\r\n\x1A\n"
                                "\0\0\0\rIHDR\0\0\x0F\0\0\0\x08\x70\x08\x02\0\0\0"
                                "\x1F\xDC\x5C\x25"
                                "\0\0\0\x06"
                                "bKGD";

    return starts_with(sample, start, sizeof start - 1);
}

static const struct {
    gboolean (*matches)(const Sample *sample);
    gboolean is_json;
    const char *is, *is_not;
} kinds[] = {
    [MLN_FILE_SITE] = {is_site, TRUE, N_("This file is a site."),
                       N_("This file is not a site that this version can read.")},
    [MLN_FILE_BACKUP] = {is_backup, TRUE, N_("This file is a backup."),
                         N_("This file is not a backup that this version can read.")},
    [MLN_FILE_RECORDING] = {is_recording, TRUE, N_("This file is a recording."),
                            N_("This file is not a recording that this version can read.")},
    [MLN_FILE_REPORT_HTML] = {is_report_html, FALSE, N_("This file is a hand-over report."),
                              N_("This file is not an earlier report.")},
    [MLN_FILE_REPORT_CSV] = {is_report_csv, FALSE, N_("This file is a hand-over report."),
                             N_("This file is not an earlier report, or has been added to.")},
    [MLN_FILE_DISPLAY_LIST] = {is_display_list, FALSE, N_("This file is a list of displays."),
                               N_("This file is not an earlier export, or has been added to.")},
    [MLN_FILE_TRAFFIC_LOG] = {is_traffic_log, FALSE, N_("This file is a traffic log."),
                              N_("This file is not an earlier traffic log, or has been added to.")},
    [MLN_FILE_TEST_PICTURE] = {is_test_picture, FALSE, N_("This file is a test picture."),
                               N_("This file is not an earlier test picture.")},
};

gsize
mln_file_kind_get_sample_size(MlnFileKind kind)
{
    return kinds[kind].is_json ? JSON_SIZE_MAX : HEAD_SIZE;
}

static gboolean
is_blank(const Sample *sample)
{
    for (gsize i = 0; i < sample->size; i++) {
        if (!g_ascii_isspace(sample->text[i]))
            return FALSE;
    }
    return sample->size < HEAD_SIZE / 2;
}

gboolean
mln_file_kind_check(MlnFileKind kind, GBytes *bytes, GError **error)
{
    Sample sample = {g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL};

    if (starts_with(&sample, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK))) {
        sample.text += strlen(BYTE_ORDER_MARK);
        sample.size -= strlen(BYTE_ORDER_MARK);
    }
    if (is_blank(&sample))
        return TRUE;

    g_autoptr(JsonObject) json = mln_json_parse(bytes, NULL);
    const char *fact = kinds[kind].is_not;

    if (json != NULL && mln_json_check_format(json, JSON_FORMAT_MAX, NULL))
        sample.json = json;
    if (kinds[kind].matches(&sample))
        return TRUE;
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (kinds[i].matches(&sample))
            fact = kinds[i].is;
    }
    return mln_set_invalid_error(error, _("%s It was not replaced; save under another name."),
                                 _(fact));
}

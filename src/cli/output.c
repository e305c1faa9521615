#include "cli/output.h"

#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/json.h"
#include "base/text.h"
#include "protocol/field.h"

#define BAR_WIDTH 24
#define CLEAR_LINE "\r\033[K"

static gboolean progress_shown;

void
mln_print_progress(const char *title, guint done, guint total)
{
    if (progress_shown)
        fputs(CLEAR_LINE, stderr);
    progress_shown = title != NULL && g_log_writer_supports_color(fileno(stderr)) &&
                     g_strcmp0(g_getenv("TERM"), "dumb") != 0;
    if (!progress_shown)
        return;

    g_autofree char *safe = mln_text_escape_controls(title);
    g_autofree char *bar = g_strnfill(BAR_WIDTH, '-');

    memset(bar, '#', (guint64)MIN(done, total) * BAR_WIDTH / MAX(total, 1));
    fprintf(stderr, "[%s] %u/%u %s", bar, done, total, safe);
}

static void
put_line(FILE *stream, const char *prefix, const char *text)
{
    g_autofree char *safe = mln_text_escape_controls(text);

    mln_print_progress(NULL, 0, 0);
    fprintf(stream, "%s%s\n", prefix, safe);
}

void
mln_print_line(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    put_line(stdout, "", text);
}

void
mln_print_note(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_auto(GStrv) lines = g_strsplit(text, "\n", 0);

    fflush(stdout);
    for (guint i = 0; lines[i] != NULL; i++)
        put_line(stderr, "mullionctl: ", lines[i]);
}

/* JSON allows DEL and the C1 controls in strings, but a terminal would obey them. */
void
mln_print_json(JsonObject *object)
{
    g_autofree char *raw = mln_json_format(object, FALSE);
    g_autofree char *text = g_utf8_make_valid(raw, -1);
    g_autoptr(GString) line = g_string_sized_new(strlen(text) + 1);

    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);

        if (g_unichar_iscntrl(character))
            g_string_append_printf(line, "\\u%04x", character);
        else
            g_string_append_unichar(line, character);
    }
    mln_print_progress(NULL, 0, 0);
    puts(line->str);
}

JsonObject *
mln_json_line_new(const char *display, const GError *error)
{
    JsonObject *line = json_object_new();

    if (display != NULL)
        json_object_set_string_member(line, "display", display);
    json_object_set_boolean_member(line, "ok", error == NULL);
    if (error != NULL) {
        JsonObject *details = json_object_new();

        json_object_set_string_member(details, "kind", mln_error_get_kind(error));
        json_object_set_string_member(details, "message", error->message);
        json_object_set_object_member(line, "error", details);
    }
    return line;
}

JsonObject *
mln_json_result_new(MlnDisplay *display, const MlnDisplayResult *answer)
{
    static const char *const proofs[] = {
        [MLN_CONFIRMATION_ACKNOWLEDGED] = "acknowledged",
        [MLN_CONFIRMATION_SENT] = "sent",
        [MLN_CONFIRMATION_REPLACED] = "replaced",
        [MLN_CONFIRMATION_PLANNED] = "planned",
    };
    JsonObject *line = mln_json_line_new(mln_display_get_name(display), answer->error);

    if (answer->error == NULL || mln_values_get_size(answer->values) > 0)
        json_object_set_object_member(
            line, "values", mln_values_to_json(mln_display_get_profile(display), answer->values));
    if (answer->error == NULL && answer->proof != MLN_CONFIRMATION_CONFIRMED)
        json_object_set_string_member(line, "proof", proofs[answer->proof]);
    if (answer->error == NULL && mln_values_get_size(answer->skipped) > 0)
        json_object_set_object_member(line, "skipped", mln_values_to_json(NULL, answer->skipped));
    if (answer->frames->len > 0) {
        JsonArray *frames = json_array_new();

        for (guint i = 0; i < answer->frames->len; i++) {
            g_autofree char *hex = mln_frame_to_hex(&g_array_index(answer->frames, MlnFrame, i));

            json_array_add_string_element(frames, hex);
        }
        json_object_set_array_member(line, "frames", frames);
    }
    return line;
}

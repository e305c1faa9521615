#include "base/json-syntax.h"

#include "base/error.h"
#include "base/json.h"
#include "base/text.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
#define UNICODE_ESCAPE_LENGTH 6
#define KEY_SHOWN_MAX 60

typedef struct {
    const char *at;
    guint depth;
    guint n_values;
    GHashTable *keys[MLN_JSON_DEPTH_MAX]; /* of each open object; NULL for an array */
    GError **error;
} Scanner;

static void
skip_space(Scanner *self)
{
    self->at += strspn(self->at, " \t\r\n");
}

static gboolean
skip_word(Scanner *self, const char *word)
{
    if (strncmp(self->at, word, strlen(word)) != 0)
        return FALSE;
    self->at += strlen(word);
    return TRUE;
}

static gboolean
refuse(const Scanner *self, const char *message)
{
    if (*self->at == '#' || g_str_has_prefix(self->at, "//") || g_str_has_prefix(self->at, "/*"))
        message = _("A JSON file cannot hold comments. Remove this one.");
    return mln_set_invalid_error(
        self->error, "%s",
        *self->at == '\0' ? _("The file ends too early; it may have been cut short.") : message);
}

/* The code unit of a \uXXXX, or 0. */
static gunichar
read_code_unit(const char *text)
{
    gunichar unit = 0;

    if (text[0] != '\\' || text[1] != 'u')
        return 0;
    for (guint i = 2; i < UNICODE_ESCAPE_LENGTH; i++) {
        if (!g_ascii_isxdigit(text[i]))
            return 0;
        unit = unit * 16 + g_ascii_xdigit_value(text[i]);
    }
    return unit;
}

/* The character that the escape stands for, or 0 for a bad one. */
static gunichar
scan_escape(Scanner *self)
{
    static const char letters[] = "\"\\/bfnrt";
    static const char meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = self->at[1] != '\0' ? strchr(letters, self->at[1]) : NULL;

    if (letter != NULL) {
        self->at += 2;
        return (guchar)meanings[letter - letters];
    }

    gunichar2 units[3] = {read_code_unit(self->at), 0, 0};
    if (units[0] == 0)
        return 0;
    if (!g_unichar_validate(units[0]))
        units[1] = read_code_unit(self->at + UNICODE_ESCAPE_LENGTH);

    g_autofree gunichar *decoded = g_utf16_to_ucs4(units, -1, NULL, NULL, NULL);
    if (decoded == NULL)
        return 0;
    self->at += units[1] != 0 ? 2 * UNICODE_ESCAPE_LENGTH : UNICODE_ESCAPE_LENGTH;
    return decoded[0];
}

/* `decoded` may be NULL. */
static gboolean
scan_string(Scanner *self, GString *decoded)
{
    self->at++;
    while (*self->at != '"') {
        if ((guchar)*self->at < ' ')
            return refuse(self, _("The text holds a line break or a control character. A closing "
                                  "quotation mark may be missing."));
        if (*self->at != '\\') {
            if (decoded != NULL)
                g_string_append_c(decoded, *self->at);
            self->at++;
            continue;
        }

        gunichar c = scan_escape(self);
        if (c == 0)
            return refuse(self, _("This escape stands for no usable character. Write a backslash "
                                  "as two."));
        if (decoded != NULL)
            g_string_append_unichar(decoded, c);
    }
    self->at++;
    return TRUE;
}

/* NULL if no digit follows. */
static const char *
skip_digits(const char *text)
{
    return g_ascii_isdigit(*text) ? text + strspn(text, DIGITS) : NULL;
}

static gboolean
scan_number(Scanner *self)
{
    const char *first = self->at + (*self->at == '-');
    const char *whole_end = skip_digits(first);
    const char *end = whole_end;

    if (end != NULL && *first == '0' && end > first + 1)
        return refuse(self, _("A number must not start with a zero."));
    if (end != NULL && *end == '.')
        end = skip_digits(end + 1);
    if (end != NULL && g_ascii_tolower(*end) == 'e')
        end = skip_digits(end + (end[1] == '+' || end[1] == '-' ? 2 : 1));
    if (end == NULL)
        return refuse(self, _("This number lacks a digit."));

    errno = 0;
    if (end == whole_end ? g_ascii_strtoll(first, NULL, 10) == G_MAXINT64 && errno == ERANGE
                         : isinf(g_ascii_strtod(first, NULL)))
        return refuse(self, _("This number is too large."));
    self->at = end;
    return TRUE;
}

static gboolean
scan_key(Scanner *self, GHashTable *keys)
{
    const char *start = self->at;
    g_autoptr(GString) key = g_string_new(NULL);

    if (*self->at != '"')
        return refuse(self, _("A key in double quotation marks must stand here."));
    if (!scan_string(self, key))
        return FALSE;
    if (!g_hash_table_add(keys, g_strdup(key->str))) {
        g_autofree char *head = g_strndup(key->str, KEY_SHOWN_MAX);
        g_autofree char *shown = mln_text_escape_controls(head);

        self->at = start;
        return mln_set_invalid_error(self->error, _("The key “%s” stands twice. Remove one."),
                                     shown);
    }
    skip_space(self);
    if (!skip_word(self, ":"))
        return refuse(self, _("A colon must follow the key."));
    skip_space(self);
    return TRUE;
}

/* Scans a plain value, or opens an object or array. */
static gboolean
scan_value(Scanner *self)
{
    if (++self->n_values > MLN_JSON_VALUES_MAX)
        return mln_set_invalid_error(self->error,
                                     _("The file holds more than %d values, which is the limit."),
                                     MLN_JSON_VALUES_MAX);
    if (*self->at == '{' || *self->at == '[') {
        if (self->depth == MLN_JSON_DEPTH_MAX)
            return mln_set_invalid_error(
                self->error, _("The brackets nest more than %d deep, which is the limit."),
                MLN_JSON_DEPTH_MAX);
        self->keys[self->depth++] =
            *self->at++ == '{' ? g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)
                               : NULL;
        return TRUE;
    }
    if (*self->at == '"')
        return scan_string(self, NULL);
    if (*self->at == '-' || g_ascii_isdigit(*self->at))
        return scan_number(self);
    if (skip_word(self, "true") || skip_word(self, "false") || skip_word(self, "null"))
        return TRUE;
    return refuse(self, _("A value must stand here. Put text in double quotation marks."));
}

static void
close_bracket(Scanner *self)
{
    self->depth--;
    g_clear_pointer(&self->keys[self->depth], g_hash_table_unref);
}

/* Scans the next member of the innermost object or array, or its end. */
static gboolean
scan_member(Scanner *self)
{
    GHashTable *keys = self->keys[self->depth - 1];
    const char *closer = keys != NULL ? "}" : "]";
    gboolean first = self->at[-1] == '{' || self->at[-1] == '[';

    skip_space(self);
    if (skip_word(self, closer)) {
        close_bracket(self);
        return TRUE;
    }
    if (!first) {
        const char *comma = self->at;

        if (!skip_word(self, ","))
            return refuse(self, _("A comma or a closing bracket is missing before this place."));
        skip_space(self);
        if (*self->at == *closer) {
            self->at = comma;
            return refuse(self, _("No comma may follow the last item. Remove it."));
        }
    }
    return (keys == NULL || scan_key(self, keys)) && scan_value(self);
}

static gboolean
scan_document(Scanner *self)
{
    skip_space(self);
    if (*self->at == '\0')
        return mln_set_invalid_error(self->error, _("The file is empty."));
    if (*self->at != '{')
        return refuse(self, _("The file must hold a JSON object, which starts with “{”."));
    if (!scan_value(self))
        return FALSE;
    while (self->depth > 0) {
        if (!scan_member(self))
            return FALSE;
    }
    skip_space(self);
    return *self->at == '\0' || refuse(self, _("Nothing may follow the last closing bracket."));
}

gboolean
mln_json_check_syntax(const char *text, GError **error)
{
    Scanner scanner = {.at = text, .error = error};
    guint line = 1;
    guint column = 1;

    if (scan_document(&scanner))
        return TRUE;
    while (scanner.depth > 0)
        close_bracket(&scanner);
    for (const char *c = text; c < scanner.at; c = g_utf8_next_char(c)) {
        line += *c == '\n';
        column = *c == '\n' ? 1 : column + 1;
    }
    g_prefix_error(error, _("line %u, column %u: "), line, column);
    return FALSE;
}

#include "base/json.h"

#include <string.h>

static JsonObject *
parse(const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));

    return mln_json_parse(bytes, error);
}

static void
assert_refused(const char *text, const char *pattern)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(parse(text, &error));
    if (!g_pattern_match_simple(pattern, error->message))
        g_assert_cmpstr(error->message, ==, pattern);
}

static void
test_refusals(void)
{
    static const char *const cases[][2] = {
        {"", "line 1, column 1: The file is empty."},
        {"[]", "line 1, column 1: *JSON object*"},
        {"var x = {};", "line 1, column 1: *JSON object*"},
        {"{} {}", "line 1, column 4: Nothing may follow*"},
        {"{\"é\": 1,\r\n \"\\u00e9\": 2}", "line 2, column 2: The key “é” stands twice*"},
        {"{\"é\": [1, 2,]}", "line 1, column 12: No comma may follow*"},
        {"{\"a\": 1 \"b\": 2}", "line 1, column 9: A comma*missing*"},
        {"{\"a\": [1}", "line 1, column 9: A comma or a closing bracket*"},
        {"{\"a\" 1}", "line 1, column 6: A colon*"},
        {"{'a': 1}", "line 1, column 2: A key in double*"},
        {"{/* note */}", "line 1, column 2: A JSON file cannot hold comments*"},
        {"{\"a\": [,1]}", "line 1, column 8: A value must*"},
        {"{\"a\": NaN}", "line 1, column 7: A value must*"},
        {"{\"a\": 010}", "*must not start with a zero*"},
        {"{\"a\": 0x10}", "line 1, column 8: *"},
        {"{\"a\": 1.}", "*lacks a digit*"},
        {"{\"a\": -}", "*lacks a digit*"},
        {"{\"a\": 18446744073709551617}", "*too large*"},
        {"{\"a\": -9223372036854775809}", "*too large*"},
        {"{\"a\": 1e999}", "*too large*"},
        {"{\"a\": \"x\\u0000y\"}", "line 1, column 9: This escape*"},
        {"{\"a\": \"\\ud83d\"}", "*This escape*"},
        {"{\"a\": \"\\ude00\\ud83d\"}", "*This escape*"},
        {"{\"a\": \"C:\\dev\"}", "*This escape*"},
        {"{\"a\": \"open\n}", "line 1, column 12: *line break*"},
        {"{\"a\": [\"cut", "*ends too early*"},
        {"{\"a\": \"\\", "line 1, column 8: *"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(cases[i][0], cases[i][1]);
}

static char *
nest(guint depth)
{
    g_autofree char *open = g_strnfill(depth - 1, '[');
    g_autofree char *close = g_strnfill(depth - 1, ']');

    return g_strconcat("{\"a\":", open, close, "}", NULL);
}

static void
test_limits(void)
{
    g_autofree char *deepest = nest(MLN_JSON_DEPTH_MAX);
    g_autofree char *too_deep = nest(1000000);
    g_autoptr(JsonObject) object = parse(deepest, NULL);
    g_autoptr(GString) many = g_string_new("{\"a\":[");

    g_assert_nonnull(object);
    assert_refused(too_deep, "line 1, column 37: *more than 32 deep*");
    for (guint i = 0; i < MLN_JSON_VALUES_MAX; i++)
        g_string_append(many, "0,");
    assert_refused(g_string_append(many, "0]}")->str, "*more than 4000000 values*");
}

static void
test_there_and_back(void)
{
    static const char *const cases[][2] = {
        {"\xEF\xBB\xBF{\"a\":\r\n[true,false,null,{}]}\r\n", "{\"a\":[true,false,null,{}]}"},
        {"{\"a\":\"\\ud83d\\ude00\\/\\u001f\\\\\\\"\"}", "{\"a\":\"😀/\\u001f\\\\\\\"\"}"},
        {"{\"a\":[1e20,-2.5,1E2,-0.5e-0]}", "{\"a\":[1e+20,-2.5,100.0,-0.5]}"},
        {"{\"a\":[0.3127,-370.72,0.30000000000000004,0.00012]}",
         "{\"a\":[0.3127,-370.72,0.30000000000000004,0.00012]}"},
        {"{\"a\":[9223372036854775807,-9223372036854775807]}",
         "{\"a\":[9223372036854775807,-9223372036854775807]}"},
        {"{\"\":\"1e+20.0\"}", "{\"\":\"1e+20.0\"}"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(JsonObject) object = parse(cases[i][0], &error);

        g_assert_no_error(error);

        g_autofree char *text = mln_json_format(object, FALSE);
        g_assert_cmpstr(text, ==, cases[i][1]);
    }
}

static void
test_readers(void)
{
    g_autoptr(JsonObject) object = parse(
        "{\"n\": 3.0, \"half\": 1.5, \"wraps\": 4294967297, \"s\": \"3\", \"nil\": null}", NULL);
    g_autoptr(GError) error = NULL;
    const char *text = "kept";
    gboolean flag = FALSE;
    JsonArray *array = NULL;
    JsonObject *inner = NULL;
    int number = 0;

    g_assert_true(mln_json_read_int(object, "n", 1, 3, &number, NULL));
    g_assert_true(mln_json_read_int(object, "absent", 1, 3, &number, NULL));
    g_assert_false(mln_json_read_int(object, "n", 1, 2, &number, NULL));
    g_assert_false(mln_json_read_int(object, "half", 1, 3, &number, NULL));
    g_assert_false(mln_json_read_int(object, "s", 1, 3, &number, NULL));
    g_assert_false(mln_json_read_int(object, "wraps", 1, 3, &number, &error));
    g_assert_cmpstr(error->message, ==, "wraps: This must be a whole number from 1 to 3.");
    g_assert_cmpint(number, ==, 3);

    g_assert_true(mln_json_read_string(object, "nil", &text, NULL));
    g_assert_false(mln_json_read_string(object, "n", &text, NULL));
    g_assert_cmpstr(text, ==, "kept");
    g_assert_false(mln_json_read_boolean(object, "n", &flag, NULL));
    g_assert_false(mln_json_read_array(object, "s", &array, NULL));
    g_assert_false(mln_json_read_object(object, "s", &inner, NULL));
    g_assert_false(mln_json_require(object, "nil", NULL));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/json/refusals", test_refusals);
    g_test_add_func("/json/limits", test_limits);
    g_test_add_func("/json/there-and-back", test_there_and_back);
    g_test_add_func("/json/readers", test_readers);
    return g_test_run();
}

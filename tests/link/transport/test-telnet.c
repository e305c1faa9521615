/* Telnet's bytes, from RFC 854, 856 and 2217, and the telling of text from other noise. */
#include "base/hex.h"
#include "link/noise.h"
#include "link/transport/telnet.h"

#define OFFER "FF FB 00 FF FD 00"

static void
assert_bytes(const guint8 *bytes, gsize size, const char *expected)
{
    g_autofree char *hex = mln_hex_format(bytes, size);

    g_assert_cmpstr(hex, ==, expected);
}

static void
assert_decodes(MlnTelnet *telnet, const char *hex, const char *data, const char *answered)
{
    g_autoptr(GByteArray) bytes = g_bytes_unref_to_array(mln_hex_parse(hex, NULL));
    g_autoptr(GByteArray) answers = g_byte_array_new();

    assert_bytes(bytes->data, mln_telnet_decode(telnet, bytes->data, bytes->len, answers), data);
    assert_bytes(answers->data, answers->len, answered);
}

static void
assert_encodes(MlnTelnet *telnet, const char *hex, const char *expected)
{
    g_autoptr(GByteArray) bytes = g_bytes_unref_to_array(mln_hex_parse(hex, NULL));
    g_autoptr(GByteArray) wire = g_byte_array_new();

    mln_telnet_encode(telnet, bytes->data, bytes->len, wire);
    assert_bytes(wire->data, wire->len, expected);
}

static void
test_negotiation(void)
{
    MlnTelnet telnet = {0};

    assert_decodes(&telnet, "FF FB 03 FF FD 03 FF FB 01 FF FE 01 FF FD 00 FF FB 00", "",
                   OFFER " FF FD 03 FF FB 03 FF FE 01");
    assert_decodes(&telnet, "FF FB 03 FF FD 00 FF FD 2C FF FD C8", "", "FF FC 2C FF FC C8");
    assert_encodes(&telnet, "0D FF 00", "0D FF FF 00");
    assert_decodes(&telnet, "0D 00 FF F1 01 FF", "0D 00 01", "");
    assert_decodes(&telnet, "FF FF FA 2C 6B FF FF FF", "FF", "");
    assert_decodes(&telnet, "F0 02", "02", "");
}

static void
test_not_binary(void)
{
    MlnTelnet telnet = {0};

    assert_decodes(&telnet, "48 69 FF FE 00 FF FC 00", "48 69", OFFER);
    assert_encodes(&telnet, "0D 00", "0D 00 00");
    assert_decodes(&telnet, "0D 00 00 0D 0A", "0D 00 0D 0A", "");
}

static void
test_baud_rate(void)
{
    MlnTelnet telnet = {.baud = 115200};

    assert_decodes(&telnet, "FF FD 2C", "",
                   OFFER " FF FB 2C FF FA 2C 01 00 01 C2 00 FF F0 FF FA 2C 02 08 FF F0 "
                         "FF FA 2C 03 01 FF F0 FF FA 2C 04 01 FF F0 FF FA 2C 05 01 FF F0");
}

static void
test_raw_stays_raw(void)
{
    static const char *const streams[] = {"07 01 37 FF FD 00 33", "FF FF FF FB 01", "FF 06 01"};

    for (gsize i = 0; i < G_N_ELEMENTS(streams); i++) {
        MlnTelnet telnet = {0};

        assert_decodes(&telnet, streams[i], streams[i], "");
        assert_decodes(&telnet, "FF FB 03", "FF FB 03", "");
        assert_encodes(&telnet, "FF 0D", "FF 0D");
    }
}

static void
test_text(void)
{
    static const char *const cases[][2] = {
        {"\r\nPort in use\r\n\tTry later\r\n", "Port in use Try later"},
        {"NG\r", "NG"},
        {"\x1B[2JMenü", "\\x1B[2JMenü"},
        {"ab", NULL},
        {"\r\n", NULL},
        {"!\x01 BDL4230E", NULL},
        {"\xF8\x80 noise", NULL},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            mln_noise_dup_text((const guint8 *)cases[i][0], strlen(cases[i][0]));

        g_assert_cmpstr(text, ==, cases[i][1]);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/telnet/negotiation", test_negotiation);
    g_test_add_func("/telnet/not-binary", test_not_binary);
    g_test_add_func("/telnet/baud-rate", test_baud_rate);
    g_test_add_func("/telnet/raw-stays-raw", test_raw_stays_raw);
    g_test_add_func("/noise/text", test_text);
    return g_test_run();
}

/* Addresses and MAC addresses as people write them. Nothing is contacted. */

#include "base/error.h"
#include "link/address.h"

static void
test_addresses(void)
{
    const char *const cases[][2] = {
        {"192.0.2.10", "192.0.2.10"},
        {" 192.000.002.010:5000 ", "192.0.2.10"},
        {"192.0.2.10:04664", "192.0.2.10:4664"},
        {"Lobby-1.Example", "lobby-1.example"},
        {"[2001:DB8:0::1]:5001", "[2001:db8::1]:5001"},
        {"::1", "[::1]"},
        {"fe80::1%eth0", "[fe80::1%eth0]"},
        {"/dev/serial/by-id/usb-A:B", "/dev/serial/by-id/usb-A:B"},
        {"./port", "./port"},
        {"", NULL},
        {"192.0.2", NULL},
        {"192.0.2.256", NULL},
        {"0x7f.1", NULL},
        {"2130706433", NULL},
        {"host:0", NULL},
        {"host:65536", NULL},
        {"host:", NULL},
        {":5000", NULL},
        {"[::1", NULL},
        {"[]", NULL},
        {"two words", NULL},
        {"http://host", NULL},
        {"/dev/\033[2J", NULL},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(MlnAddress) address = mln_address_parse(cases[i][0], &error);
        g_autofree char *text = address != NULL ? mln_address_to_string(address) : NULL;

        g_assert_cmpstr(text, ==, cases[i][1]);
        g_assert_true((text == NULL) == g_error_matches(error, MLN_ERROR, MLN_ERROR_INVALID));
    }
}

static void
test_macs(void)
{
    const char *const good[] = {"00:1a:2B:3c:4D:5e", "00-1A-2B-3C-4D-5E", "001a.2b3c.4d5e",
                                " 001A2B3C4D5E ",    "0:1a:2b:3c:4d:5e",  "00 1A 2B 3C 4D 5E"};
    const char *const bad[] = {"", "00:1A:2B:3C:4D", "00:1A:2B:3C:4D:5G", "001A2B3C4D5E6F"};

    for (gsize i = 0; i < G_N_ELEMENTS(good); i++) {
        g_autofree char *mac = mln_mac_parse(good[i], NULL);

        g_assert_cmpstr(mac, ==, "00:1A:2B:3C:4D:5E");
    }
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(mln_mac_parse(bad[i], &error));
        g_assert_error(error, MLN_ERROR, MLN_ERROR_INVALID);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/address/spellings", test_addresses);
    g_test_add_func("/address/macs", test_macs);
    return g_test_run();
}

/* Targets for what people type: each spelling that is taken has one canonical form. */
#include "targets.h"

#include "base/hex.h"
#include "jobs/scan/ip-range.h"
#include "link/address.h"
#include "site/display/wake.h"

static void
check_address(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnAddress) address = mln_address_parse(text, &error);

    if (!fuzz_is_taken(address, &error))
        return;

    g_autofree char *spelling = mln_address_to_string(address);
    g_autoptr(MlnAddress) again = mln_address_parse(spelling, &error);

    g_assert_no_error(error);
    fuzz_assert_printable(spelling);
    g_assert_true((address->path == NULL) != (address->host == NULL));
    g_assert_cmpstr(again->path, ==, address->path);
    g_assert_cmpstr(again->host, ==, address->host);
    g_assert_cmpuint(again->port, ==, address->port);
    g_assert_true(mln_wake_check_address(spelling, NULL) == (address->host != NULL));
}

static void
check_mac(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *mac = mln_mac_parse(text, &error);

    if (!fuzz_is_taken(mac, &error))
        return;

    g_autofree char *again = mln_mac_parse(mac, NULL);
    g_autoptr(GBytes) bytes = mln_hex_parse(mac, NULL);

    g_assert_cmpstr(again, ==, mac);
    g_assert_cmpuint(g_bytes_get_size(bytes), ==, 6);
}

static void
check_range(const char *text)
{
    g_autoptr(GError) error = NULL;
    MlnIpRange range, again;

    if (!fuzz_is_taken(mln_ip_range_parse(text, &range, &error) ? &range : NULL, &error))
        return;
    g_assert_cmpuint(range.size, >, 0);
    g_assert_cmpuint(range.size, <=, MLN_IP_RANGE_SIZE_MAX);

    g_autofree char *first_text = mln_ip_range_dup_address(&range, 0);
    g_autofree char *last_text = mln_ip_range_dup_address(&range, range.size - 1);
    g_autoptr(MlnAddress) first = mln_address_parse(first_text, NULL);
    g_autofree char *spelling = g_strconcat(first->host, "-", last_text, NULL);

    mln_ip_range_parse(spelling, &again, &error);
    g_assert_no_error(error);
    g_assert_true(mln_ip_range_looks_like(spelling));
    g_assert_true(again.first == range.first && again.size == range.size &&
                  again.port == range.port);
}

void
fuzz_address(GBytes *input)
{
    g_autofree char *text = fuzz_dup_text(input);

    check_address(text);
    check_mac(text);
    check_range(text);
}

static void
check_hex_round_trip(GBytes *bytes)
{
    const gsize size = g_bytes_get_size(bytes);
    g_autofree char *text = mln_hex_format(g_bytes_get_data(bytes, NULL), size);
    g_autoptr(GBytes) again = mln_hex_parse(text, NULL);

    if (size == 0 || size > MLN_HEX_BYTES_MAX)
        g_assert_null(again);
    else
        g_assert_true(g_bytes_equal(again, bytes));
}

void
fuzz_hex(GBytes *input)
{
    g_autofree char *text = fuzz_dup_text(input);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = mln_hex_parse(text, &error);

    check_hex_round_trip(input);
    if (!fuzz_is_taken(bytes, &error))
        return;
    g_assert_cmpuint(g_bytes_get_size(bytes), >, 0);
    g_assert_cmpuint(g_bytes_get_size(bytes), <=, MLN_HEX_BYTES_MAX);
    check_hex_round_trip(bytes);
}

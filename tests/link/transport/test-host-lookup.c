/* Host names. This program is its own resolver, so no look-up leaves it. */
#include <dlfcn.h>
#include <gio/gnetworking.h>

#include "rig.h"

#define N_STUCK 60

static GMutex gate;
static int n_stuck;

int
getaddrinfo(const char *name, const char *service, const struct addrinfo *req,
            struct addrinfo **pai)
{
    __typeof__(&getaddrinfo) real = dlsym(RTLD_NEXT, "getaddrinfo");

    if (g_str_has_prefix(name, "stuck")) {
        g_atomic_int_inc(&n_stuck);
        g_mutex_lock(&gate);
        g_mutex_unlock(&gate);
    }
    if (g_str_equal(name, "sound.invalid"))
        return real("127.0.0.1", service, req, pai);
    /* Both loopback addresses. The display has only one of them. */
    if (g_str_equal(name, "both.invalid"))
        return real(NULL, service, req, pai);
    return EAI_NONAME;
}

static void
connect_by_name(Rig *rig, const char *host)
{
    g_autoptr(MlnAddress) real = mln_address_parse(test_sim_get_address(rig->sim, "all"), NULL);
    g_autofree char *address = g_strdup_printf("%s:%u", host, real->port);

    rig_connect(rig, address, NULL);
}

static void
test_stuck_names_hold_up_no_other(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    Call *stuck[N_STUCK];

    g_mutex_lock(&gate);
    for (guint i = 0; i < N_STUCK; i++) {
        g_autofree char *host = g_strdup_printf("stuck-%u.invalid", i);

        connect_by_name(rig, host);
        stuck[i] = rig_start_read(rig, "power");
    }
    test_wait_until(g_atomic_int_get(&n_stuck) == N_STUCK);
    connect_by_name(rig, "sound.invalid");
    assert_reads(rig, "power", "on");

    /* They are given up on while they still hang. */
    for (guint i = 0; i < N_STUCK; i++)
        assert_failed(call_wait(stuck[i]), MLN_ERROR_UNREACHABLE, "host name");
    g_mutex_unlock(&gate);
    assert_reads(rig, "power", "on");
}

static void
test_several_addresses(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);

    connect_by_name(rig, "both.invalid");
    assert_reads(rig, "power", "on");
    test_sim_run(rig->sim, "unplug all");
    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE, "both.invalid");
}

static void
test_unknown_name(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);

    connect_by_name(rig, "unknown.invalid");
    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE, "host name");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lookup/stuck-names-hold-up-no-other", test_stuck_names_hold_up_no_other);
    g_test_add_func("/lookup/several-addresses", test_several_addresses);
    g_test_add_func("/lookup/unknown-name", test_unknown_name);
    return g_test_run();
}

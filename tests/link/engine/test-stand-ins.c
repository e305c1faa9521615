/* Writes and first replies, against a server that says fixed bytes. */
#include "base/hex.h"
#include "rig.h"

#define ACK "06 01 01 00 06 00"
#define NACK "06 01 01 00 15 13"
#define NAV "06 01 01 00 18 1E"
#define GET_POWER "05 01 00 19 1D"
#define GET_MUTE "05 01 00 46 42"
#define POWER_OFF "06 01 01 19 01 1E"
#define POWER_ON "06 01 01 19 02 1D"
#define MUTED "06 01 01 46 01 41"

typedef struct {
    Rig *rig;
    GSocket *port, *client;
} Scene;

static void
scene_clear(Scene *self)
{
    g_clear_object(&self->client);
    g_object_unref(self->port);
    rig_free(self->rig);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scene, scene_clear)

static Scene
scene_new(guint timeout_ms)
{
    Scene self = {rig_new(TCP, "philips-sicp2", 1, timeout_ms),
                  g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL), NULL};
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    g_assert_true(g_socket_bind(self.port, any, FALSE, NULL) && g_socket_listen(self.port, NULL));

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(self.port, NULL);
    g_autofree char *address = g_socket_connectable_to_string(G_SOCKET_CONNECTABLE(bound));

    rig_connect(self.rig, address, &(MlnLinkOptions){.timeout_ms = timeout_ms});
    return self;
}

/* Waits for the request, and sends the reply. */
static void
serve(Scene *self, const char *request, const char *reply)
{
    g_autoptr(GBytes) bytes = mln_hex_parse(reply, NULL);
    guint8 received[MLN_FRAME_MAX];

    if (!self->client)
        self->client = g_socket_accept(self->port, NULL, NULL);

    const gssize size =
        g_socket_receive(self->client, (char *)received, sizeof received, NULL, NULL);

    g_assert_cmpint(size, >, 0);
    g_socket_send(self->client, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL, NULL);

    g_autofree char *hex = mln_hex_format(received, size);

    g_assert_cmpstr(hex, ==, request);
}

static void
test_damaged_set(void)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);
    Call *call = rig_start_write(scene.rig, "mute=on");

    serve(&scene, "06 01 00 47 01 41", NACK);
    serve(&scene, "06 01 00 47 01 41", ACK);
    serve(&scene, GET_MUTE, NACK);
    serve(&scene, GET_MUTE, MUTED);
    assert_proof(call_wait(call), MLN_CONFIRMATION_CONFIRMED);
}

static void
test_once_only_is_not_resent(void)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);
    Call *call = rig_start_write(scene.rig, "set-monitor-id=6");

    serve(&scene, GET_POWER, POWER_ON);
    serve(&scene, "06 01 00 69 06 68", NACK);
    assert_failed(call_wait(call), MLN_ERROR_REFUSED, "damaged");
}

static void
test_answer_from_the_new_id(void)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);
    Call *call = rig_start_write(scene.rig, "set-monitor-id=6");

    serve(&scene, GET_POWER, POWER_ON);
    serve(&scene, "06 01 00 69 06 68", "06 07 01 00 18 18 06 06 01 00 06 07");
    assert_proof(call_wait(call), MLN_CONFIRMATION_ACKNOWLEDGED);
}

/* In these the old reply comes once the server is spoken to, and the true one only later. */
static void
test_old_power(void)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);
    Call *call = rig_start_read(scene.rig, "power");

    serve(&scene, GET_POWER, POWER_OFF);
    serve(&scene, GET_POWER, POWER_ON " " POWER_ON);
    assert_held(call_wait(call), "power", "on");
}

static void
test_old_power_before_another_read(void)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);

    rig_hold(scene.rig);

    Call *power = rig_start_read(scene.rig, "power");
    Call *mute = rig_start_read(scene.rig, "mute");

    rig_release(scene.rig);
    serve(&scene, GET_POWER, POWER_OFF);
    serve(&scene, GET_MUTE, POWER_OFF " " POWER_ON " " MUTED);
    assert_held(call_wait(power), "power", "on");
    assert_held(call_wait(mute), "mute", "on");
}

static void
test_old_answer(gconstpointer old)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);
    Call *call = rig_start_read(scene.rig, "mute");

    serve(&scene, GET_POWER, old);
    serve(&scene, GET_MUTE, MUTED);
    assert_held(call_wait(call), "mute", "on");
}

static void
test_old_acknowledgement(void)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);
    Call *call = rig_start_write(scene.rig, "set-monitor-id=6");

    serve(&scene, GET_POWER, ACK " " POWER_ON);
    serve(&scene, "06 01 00 69 06 68", NAV);
    assert_failed(call_wait(call), MLN_ERROR_REFUSED, "18");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stand-ins/damaged-set", test_damaged_set);
    g_test_add_func("/stand-ins/once-only-is-not-resent", test_once_only_is_not_resent);
    g_test_add_func("/stand-ins/answer-from-the-new-id", test_answer_from_the_new_id);
    g_test_add_func("/stand-ins/old/power", test_old_power);
    g_test_add_func("/stand-ins/old/power-before-another-read", test_old_power_before_another_read);
    g_test_add_data_func("/stand-ins/old/report", "06 01 01 46 00 40 " POWER_ON, test_old_answer);
    g_test_add_data_func("/stand-ins/old/refusal", NAV, test_old_answer);
    g_test_add_func("/stand-ins/old/acknowledgement", test_old_acknowledgement);
    return g_test_run();
}

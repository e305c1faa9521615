#include "sim/optics/instrument.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "protocol/field.h"

#define ACK "\x06"
#define BELL "\x07"
#define NAK "\x15"
#define FIRST_WAVELENGTH 380
#define LAST_WAVELENGTH 780
/* ArgyllCMS waits a tenth of a second for the rest of a shorter one. */
#define PACKET_SIZE 64
#define LINE_LENGTH_MAX 1024

struct MlnSimInstrument {
    MlnSimPort port;
    GRand *rand;
    const MlnSimDisplay *unit; /* the one that it is on, or NULL */
    MlnXyz reading;            /* the latest */
    gboolean dead;
    gboolean misread; /* the latest was */
    int misreads_left;
    guint n_readings, n_placements;
};

static const struct {
    const char *command;
    const char *reply;
} fixed_replies[] = {
    {"*idn?", "SB05\r"},
    {"*para:spnum?", "spectrometer number: 1\r"},
    {"*para:wavbeg?", "Predefined start wave: " G_STRINGIFY(FIRST_WAVELENGTH) "\r"},
    {"*para:wavend?", "Predefined end wave: " G_STRINGIFY(LAST_WAVELENGTH) "\r"},
    {"*contr:mhead?", "mhead: 0\r"},
    {"*contr:laser?", "laser: 0\r"},
};

static gboolean
take_reading(MlnSimInstrument *self, gint64 now)
{
    self->misread = self->misreads_left > 0;
    if (self->misread) {
        self->misreads_left--;
        return FALSE;
    }
    self->reading = mln_sim_add_reading_noise(
        self->unit ? mln_sim_screen_emit(&self->unit->screen, &self->unit->panel, now)
                   : mln_sim_get_room_light(),
        self->rand);
    self->n_readings++;
    return TRUE;
}

static void
append_number(GString *text, const char *label, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append_printf(text, "%s%s\r", label,
                           g_ascii_formatd(digits, sizeof digits, "%.6f", number));
}

static void
answer(MlnSimInstrument *self, const char *command, gint64 now, GString *reply)
{
    for (gsize i = 0; i < G_N_ELEMENTS(fixed_replies); i++) {
        if (g_str_equal(command, fixed_replies[i].command)) {
            g_string_append(reply, fixed_replies[i].reply);
            return;
        }
    }
    if (g_str_equal(command, "*init")) {
        g_string_append(reply, take_reading(self, now) ? ACK BELL : NAK);
    } else if (g_str_equal(command, "*stat:err?")) {
        /* 120 is an overexposure. */
        g_string_append_printf(reply, "Error Code: %d\r", self->misread ? 120 : 0);
    } else if (g_str_equal(command, "*fetch:XYZ")) {
        append_number(reply, "X: ", self->reading.x);
        append_number(reply, "Y: ", self->reading.y);
        append_number(reply, "Z: ", self->reading.z);
    } else if (g_str_has_prefix(command, "*fetch:sprad")) {
        /* The optics have no spectrum, so it is flat. */
        g_string_append(reply, "Spectral radiance\rW/(sr*m2*nm)\r");
        for (int wavelength = FIRST_WAVELENGTH; wavelength <= LAST_WAVELENGTH; wavelength++)
            g_string_append(reply, "0.001\r");
        g_string_append_c(reply, '\r');
    } else {
        g_string_append(reply, ACK);
    }
}

static void
on_bytes(MlnSimClient *client, gsize size, gint64 now, gpointer data)
{
    MlnSimInstrument *self = data;
    GByteArray *input = client->input;
    const guint8 *end;

    while (input->len > 0 && (end = memchr(input->data, '\r', input->len)) != NULL) {
        /* What comes before the star is meant for instruments of other makes. */
        const guint8 *star = memchr(input->data, '*', end - input->data);
        g_autofree char *command = star ? g_strndup((const char *)star, end - star) : NULL;
        g_autoptr(GString) reply = g_string_new(NULL);

        g_byte_array_remove_range(input, 0, end - input->data + 1);
        if (!command || self->dead)
            continue;
        answer(self, command, now, reply);
        while (reply->len % PACKET_SIZE != 0)
            g_string_append_c(reply, ' ');
        mln_sim_client_write(client, (const guint8 *)reply->str, reply->len);
    }
    if (input->len > LINE_LENGTH_MAX)
        g_byte_array_set_size(input, 0);
}

MlnSimInstrument *
mln_sim_instrument_new(MlnSimTimeline *timeline, guint32 seed)
{
    MlnSimInstrument *self = g_new0(MlnSimInstrument, 1);

    mln_sim_port_init(&self->port, timeline, on_bytes, self);
    self->rand = g_rand_new_with_seed(seed);
    return self;
}

void
mln_sim_instrument_free(MlnSimInstrument *self)
{
    mln_sim_port_clear(&self->port);
    g_rand_free(self->rand);
    g_free(self);
}

gboolean
mln_sim_instrument_plug(MlnSimInstrument *self, GError **error)
{
    return mln_sim_port_plug(&self->port, error);
}

const char *
mln_sim_instrument_get_address(const MlnSimInstrument *self)
{
    return self->port.address;
}

static gboolean
place(MlnSimInstrument *self, const char *name, GHashTable *units, GError **error)
{
    const MlnSimDisplay *unit = g_hash_table_lookup(units, name);

    if (!unit)
        return mln_set_invalid_error(error, _("No display is named “%s”. “list” shows them."),
                                     name);
    self->n_placements += unit != self->unit;
    self->unit = unit;
    return TRUE;
}

static gboolean
obey(MlnSimInstrument *self, char **words, GHashTable *units, JsonObject *reply, GError **error)
{
    const char *verb = words[0];
    const guint length = g_strv_length(words);
    int count = 0;

    if (length == 2 && g_str_equal(verb, "place"))
        return place(self, words[1], units, error);
    if (length == 2 && g_str_equal(verb, "misread") && mln_value_to_int(words[1], &count)) {
        self->misreads_left = count;
    } else if (length == 1 && g_str_equal(verb, "lift")) {
        self->unit = NULL;
    } else if (length == 1 && (g_str_equal(verb, "kill") || g_str_equal(verb, "revive"))) {
        self->dead = g_str_equal(verb, "kill");
    } else if (length == 1 && g_str_equal(verb, "read")) {
        if (self->dead || !take_reading(self, g_get_monotonic_time()))
            return mln_set_invalid_error(error, _("The sensor gave no reading."));
        mln_sim_describe_light(reply, self->reading);
    } else if (length > 0) {
        return mln_set_invalid_error(error, _("After “sensor” comes nothing, or one of: %s."),
                                     "place DISPLAY, lift, read, misread N, kill, revive");
    }
    return TRUE;
}

gboolean
mln_sim_instrument_command(MlnSimInstrument *self, char **words, GHashTable *units,
                           JsonObject *reply, GError **error)
{
    if (!obey(self, words, units, reply, error))
        return FALSE;
    json_object_set_string_member(reply, "display", self->unit ? self->unit->name : NULL);
    json_object_set_int_member(reply, "readings", self->n_readings);
    json_object_set_int_member(reply, "placements", self->n_placements);
    return TRUE;
}

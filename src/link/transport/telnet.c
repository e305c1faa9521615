#include "link/transport/telnet.h"

enum {
    SE = 240,
    SB = 250,
    WILL,
    WONT,
    DO,
    DONT,
    IAC,
};

enum {
    OPTION_BINARY = 0,
    OPTION_SUPPRESS_GO_AHEAD = 3,
    OPTION_COM_PORT = 44,
    OPTION_LAST = 49, /* of those that servers open with */
};

enum {
    SET_BAUD_RATE = 1,
    SET_DATA_SIZE,
    SET_PARITY,
    SET_STOP_SIZE,
    SET_CONTROL,
};

#define DATA_BITS 8
#define NO_PARITY 1
#define ONE_STOP_BIT 1
#define NO_FLOW_CONTROL 1
#define BIT(option) (G_GUINT64_CONSTANT(1) << (option))

typedef enum {
    IN_DATA,
    AFTER_IAC,
    AFTER_VERB,
    IN_SUBOPTION,
    IN_SUBOPTION_AFTER_IAC,
} State;

static void
say(GByteArray *wire, guint8 verb, guint8 option)
{
    g_byte_array_append(wire, (const guint8[]){IAC, verb, option}, 3);
}

static void
append_escaped(GByteArray *wire, guint8 byte)
{
    g_byte_array_append(wire, (const guint8[]){byte, byte}, byte == IAC ? 2 : 1);
}

static void
set_port(GByteArray *wire, guint8 what, guint32 value)
{
    say(wire, SB, OPTION_COM_PORT);
    append_escaped(wire, what);
    for (int shift = what == SET_BAUD_RATE ? 24 : 0; shift >= 0; shift -= 8)
        append_escaped(wire, value >> shift & G_MAXUINT8);
    g_byte_array_append(wire, (const guint8[]){IAC, SE}, 2);
}

static void
configure_port(const MlnTelnet *self, GByteArray *wire)
{
    set_port(wire, SET_BAUD_RATE, self->baud);
    set_port(wire, SET_DATA_SIZE, DATA_BITS);
    set_port(wire, SET_PARITY, NO_PARITY);
    set_port(wire, SET_STOP_SIZE, ONE_STOP_BIT);
    set_port(wire, SET_CONTROL, NO_FLOW_CONTROL);
}

/* Only a change is answered, or two ends would go on for ever. */
static void
negotiate(MlnTelnet *self, guint8 option, GByteArray *answers)
{
    const gboolean about_us = self->verb == DO || self->verb == DONT;
    const gboolean yes = self->verb == DO || self->verb == WILL;
    MlnTelnetOptions *side = about_us ? &self->ours : &self->theirs;

    if (option != OPTION_BINARY && option != OPTION_SUPPRESS_GO_AHEAD &&
        (option != OPTION_COM_PORT || self->baud == 0)) {
        if (yes)
            say(answers, about_us ? WONT : DONT, option);
        return;
    }

    const guint64 bit = BIT(option);
    const gboolean changed = yes != ((side->agreed & bit) != 0);

    if (changed && (side->asked & bit) == 0)
        say(answers, (about_us ? WILL : DO) + !yes, option);
    side->asked &= ~bit;
    side->agreed = yes ? side->agreed | bit : side->agreed & ~bit;
    side->refused = yes ? side->refused & ~bit : side->refused | bit;
    if (changed && yes && about_us && option == OPTION_COM_PORT)
        configure_port(self, answers);
}

static void
activate(MlnTelnet *self, GByteArray *answers)
{
    self->active = TRUE;
    self->ours.asked = self->theirs.asked = BIT(OPTION_BINARY);
    say(answers, WILL, OPTION_BINARY);
    say(answers, DO, OPTION_BINARY);
    if (self->baud != 0) {
        self->ours.asked |= BIT(OPTION_COM_PORT);
        say(answers, WILL, OPTION_COM_PORT);
    }
}

/* Whether the byte completes an opening negotiation. Only a banner may come before that. */
static gboolean
detect(MlnTelnet *self, guint8 byte)
{
    if (self->state == AFTER_VERB && byte <= OPTION_LAST)
        return TRUE;
    if (self->state == AFTER_IAC && byte >= WILL && byte <= DONT) {
        self->verb = byte;
        self->state = AFTER_VERB;
    } else if (self->state == IN_DATA && byte == IAC) {
        self->state = AFTER_IAC;
    } else {
        self->ruled_out = self->state != IN_DATA || self->has_sent ||
                          !(g_ascii_isprint(byte) || g_ascii_isspace(byte));
    }
    return FALSE;
}

/* Whether the byte is data. */
static gboolean
take(MlnTelnet *self, guint8 byte, GByteArray *answers)
{
    const State state = self->state;
    const gboolean padding = self->after_return && byte == '\0';

    self->state = IN_DATA;
    self->after_return = FALSE;
    switch (state) {
    case IN_DATA:
        self->after_return = byte == '\r' && (self->theirs.refused & BIT(OPTION_BINARY)) != 0;
        if (byte == IAC)
            self->state = AFTER_IAC;
        return byte != IAC && !padding;
    case AFTER_IAC:
        self->verb = byte;
        if (byte >= SB && byte != IAC)
            self->state = byte == SB ? IN_SUBOPTION : AFTER_VERB;
        return byte == IAC;
    case AFTER_VERB:
        negotiate(self, byte, answers);
        break;
    case IN_SUBOPTION:
        self->state = byte == IAC ? IN_SUBOPTION_AFTER_IAC : IN_SUBOPTION;
        break;
    case IN_SUBOPTION_AFTER_IAC:
        self->state = byte == IAC ? IN_SUBOPTION : IN_DATA;
        break;
    }
    return FALSE;
}

gsize
mln_telnet_decode(MlnTelnet *self, guint8 *bytes, gsize size, GByteArray *answers)
{
    gsize count = 0;

    for (gsize i = 0; i < size; i++) {
        /* A lone FF is not held back, so the start of the opening has passed for data. */
        if (!self->active && !self->ruled_out && detect(self, bytes[i])) {
            count -= MIN(count, 2);
            activate(self, answers);
        }
        if (!self->active || take(self, bytes[i], answers))
            bytes[count++] = bytes[i];
    }
    return count;
}

void
mln_telnet_encode(MlnTelnet *self, const guint8 *bytes, gsize size, GByteArray *wire)
{
    self->has_sent |= size > 0;
    if (!self->active) {
        g_byte_array_append(wire, bytes, size);
        return;
    }
    for (gsize i = 0; i < size; i++) {
        append_escaped(wire, bytes[i]);
        if (bytes[i] == '\r' && (self->ours.refused & BIT(OPTION_BINARY)) != 0)
            append_escaped(wire, '\0');
    }
}

#include "sim/display/faults.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "protocol/values.h"

#define JUNK_MAX 8
#define SURPLUS_BYTE 0x5A
#define OTHER_OPCODE 0xEE
#define INTACT_BYTES 2 /* of a collision */
#define HIGH_BIT 0x80
#define SERVER_TEXT "Device open failure: Value or file not found\r\n"

static const struct {
    const char *name;
    int ms;
    gboolean gets_only, sets_only;
} kinds[MLN_N_FAULTS] = {
    [MLN_FAULT_NONE] = {.name = "none"},
    [MLN_FAULT_SPLIT] = {.name = "split", .ms = 2},
    [MLN_FAULT_JOINED] = {.name = "joined"},
    [MLN_FAULT_LATE] = {.name = "late", .ms = 700},
    [MLN_FAULT_LOST] = {.name = "lost"},
    [MLN_FAULT_DEAF] = {.name = "deaf"},
    [MLN_FAULT_DOUBLED] = {.name = "doubled"},
    [MLN_FAULT_DAMAGED] = {.name = "damaged"},
    [MLN_FAULT_TRUNCATED] = {.name = "truncated"},
    [MLN_FAULT_SHORT] = {.name = "short", .gets_only = TRUE},
    [MLN_FAULT_LONG] = {.name = "long", .gets_only = TRUE},
    [MLN_FAULT_JUNK] = {.name = "junk"},
    [MLN_FAULT_SOUND_JUNK] = {.name = "sound-junk"},
    [MLN_FAULT_ECHO] = {.name = "echo"},
    [MLN_FAULT_OTHER_ID] = {.name = "other-id"},
    [MLN_FAULT_ACK_FIRST] = {.name = "ack-first", .gets_only = TRUE},
    [MLN_FAULT_IGNORED] = {.name = "ignored", .sets_only = TRUE},
    [MLN_FAULT_LOST_ACK] = {.name = "lost-ack", .sets_only = TRUE},
    [MLN_FAULT_STALE] = {.name = "stale", .ms = 200, .sets_only = TRUE},
    [MLN_FAULT_REFUSE] = {.name = "refuse"},
    [MLN_FAULT_HANG_UP] = {.name = "hang-up"},
    [MLN_FAULT_DROP] = {.name = "drop"},
    [MLN_FAULT_BAD_REQUEST] = {.name = "bad-request"},
    [MLN_FAULT_LEFTOVER] = {.name = "leftover"},
    [MLN_FAULT_SERVER_TEXT] = {.name = "server-text"},
    [MLN_FAULT_SILENT_SOCKET] = {.name = "silent-socket"},
    [MLN_FAULT_FLOOD] = {.name = "flood", .ms = 1},
    [MLN_FAULT_DRIBBLE] = {.name = "dribble", .ms = 10},
};

const char *
mln_fault_get_name(MlnFaultKind kind)
{
    return kinds[kind].name;
}

static gboolean
add_kind(MlnFaultRule *self, const char *name, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (guint kind = MLN_FAULT_NONE + 1; kind < MLN_N_FAULTS; kind++) {
        if (g_str_equal(kinds[kind].name, name)) {
            self->kinds |= 1U << kind;
            return TRUE;
        }
        g_string_append_printf(known, "%s%s", known->len ? ", " : "", kinds[kind].name);
    }
    return mln_set_invalid_error(error, _("There is no fault “%s”. The faults are: %s."), name,
                                 known->str);
}

static gboolean
parse_count(const char *text, int *count)
{
    return mln_value_to_int(text, count) && *count >= 0;
}

static gboolean
parse_option(MlnFaultRule *self, const char *name, const char *value)
{
    if (g_str_equal(name, "count"))
        return parse_count(value, &self->count);
    if (g_str_equal(name, "skip"))
        return parse_count(value, &self->skip);
    if (g_str_equal(name, "ms"))
        return parse_count(value, &self->ms);
    if (g_str_equal(name, "on")) {
        self->on_get = g_str_equal(value, "get");
        self->on_set = g_str_equal(value, "set");
        return self->on_get || self->on_set;
    }
    if (g_str_equal(name, "share")) {
        char *end;

        self->share = g_ascii_strtod(value, &end);
        return *value && !*end && self->share >= 0 && self->share <= 1;
    }
    if (g_str_equal(name, "opcode")) {
        guint64 opcode = 0;
        gboolean valid = g_ascii_string_to_unsigned(value, 16, 0, G_MAXUINT8, &opcode, NULL);

        self->opcode = (int)opcode;
        return valid;
    }
    return FALSE;
}

gboolean
mln_fault_rule_parse(MlnFaultRule *self, char **words, GError **error)
{
    g_auto(GStrv) names = g_strsplit(words[0] ? words[0] : "", ",", -1);

    *self = (MlnFaultRule){
        .count = -1, .ms = -1, .opcode = -1, .share = 1, .on_get = TRUE, .on_set = TRUE};
    if (!names[0])
        return add_kind(self, "", error);
    for (char **name = names; *name; name++) {
        if (!add_kind(self, *name, error))
            return FALSE;
    }
    for (char **word = words + 1; *word; word++) {
        g_auto(GStrv) pair = g_strsplit(*word, "=", 2);

        if (g_strv_length(pair) != 2 || !parse_option(self, pair[0], pair[1]))
            return mln_set_invalid_error(
                error, _("“%s” is no option of a fault. The options are: %s."), *word,
                "count=N, skip=N, share=0..1, ms=N, on=get, on=set, opcode=HEX");
    }
    return TRUE;
}

static MlnFaultKind
draw_kind(MlnFaultRule *rule, guint8 opcode, gboolean is_get, GRand *rand)
{
    MlnFaultKind fitting[MLN_N_FAULTS];
    int n_fitting = 0;

    if (rule->count == 0 || !(is_get ? rule->on_get : rule->on_set) ||
        (rule->opcode >= 0 && rule->opcode != opcode))
        return MLN_FAULT_NONE;
    for (guint kind = 0; kind < MLN_N_FAULTS; kind++) {
        if (rule->kinds & 1U << kind && !(is_get ? kinds[kind].sets_only : kinds[kind].gets_only))
            fitting[n_fitting++] = kind;
    }
    if (n_fitting == 0)
        return MLN_FAULT_NONE;
    if (rule->skip > 0) {
        rule->skip--;
        return MLN_FAULT_NONE;
    }
    if (g_rand_double(rand) >= rule->share)
        return MLN_FAULT_NONE;
    if (rule->count > 0)
        rule->count--;
    return fitting[g_rand_int_range(rand, 0, n_fitting)];
}

MlnFault
mln_fault_draw(GArray *rules, guint8 opcode, gboolean is_get, GRand *rand)
{
    for (guint i = 0; i < rules->len; i++) {
        MlnFaultRule *rule = &g_array_index(rules, MlnFaultRule, i);
        MlnFaultKind kind = draw_kind(rule, opcode, is_get, rand);

        if (kind != MLN_FAULT_NONE) {
            int ms = rule->ms >= 0 ? rule->ms : kinds[kind].ms;

            return (MlnFault){kind, ms * G_TIME_SPAN_MILLISECOND};
        }
    }
    return (MlnFault){MLN_FAULT_NONE, 0};
}

static void
append_frame(GByteArray *wire, const MlnFrame *frame)
{
    guint8 bytes[MLN_FRAME_MAX];

    g_byte_array_append(wire, bytes, mln_frame_encode(frame, bytes));
}

/* A frame that would give a wrong value if it were taken for the reply. */
static MlnFrame
make_decoy(const MlnFrame *reply)
{
    MlnFrame decoy = *reply;

    for (guint i = 0; i < decoy.payload.length; i++)
        decoy.payload.data[i] ^= 0x03;
    return decoy;
}

static void
append_sound_junk(GByteArray *wire, const MlnFrame *request, const MlnFrame *reply)
{
    MlnFrame decoy = make_decoy(reply);
    guint8 bytes[MLN_FRAME_MAX];

    decoy.opcode = request->opcode == OTHER_OPCODE ? OTHER_OPCODE + 1 : OTHER_OPCODE;
    append_frame(wire, &decoy);
    /* Two equal bytes leave a checksum as it is. Read as a size, these swallow the real reply. */
    if (reply->framing != MLN_FRAMING_A6) {
        guint8 size = mln_frame_encode(reply, bytes) + 2;

        g_byte_array_append(wire, (guint8[]){size, size}, 2);
    }
}

static void
append_front(MlnFaultKind kind, const MlnFrame *request, const MlnFrame *reply, const MlnFrame *ack,
             GRand *rand, GByteArray *wire)
{
    if (kind == MLN_FAULT_DOUBLED) {
        append_frame(wire, reply);
    } else if (kind == MLN_FAULT_ECHO) {
        append_frame(wire, request);
    } else if (kind == MLN_FAULT_ACK_FIRST) {
        append_frame(wire, ack);
    } else if (kind == MLN_FAULT_SOUND_JUNK) {
        append_sound_junk(wire, request, reply);
    } else if (kind == MLN_FAULT_OTHER_ID) {
        MlnFrame decoy = make_decoy(reply);

        decoy.id = reply->id % MLN_ID_MAX + 1;
        append_frame(wire, &decoy);
    } else if (kind == MLN_FAULT_JUNK) {
        for (int n = g_rand_int_range(rand, 1, JUNK_MAX + 1); n > 0; n--)
            g_byte_array_append(wire, (guint8[]){g_rand_int(rand)}, 1);
    }
}

gsize
mln_fault_spoil(MlnFaultKind kind, const MlnFrame *request, const MlnFrame *reply,
                const MlnFrame *ack, GRand *rand, GByteArray *wire)
{
    MlnFrame frame = *reply;
    gboolean is_report = frame.opcode != MLN_OPCODE_STATUS;
    gsize front;

    if (kind == MLN_FAULT_SERVER_TEXT) {
        g_byte_array_append(wire, (const guint8 *)SERVER_TEXT, sizeof SERVER_TEXT - 1);
        return 0;
    }
    append_front(kind, request, reply, ack, rand, wire);
    front = wire->len;

    if (kind == MLN_FAULT_SHORT && is_report && frame.payload.length > 0)
        frame.payload.length--;
    if (kind == MLN_FAULT_LONG && is_report &&
        frame.payload.length < mln_framing_get_payload_max(frame.framing))
        frame.payload.data[frame.payload.length++] = SURPLUS_BYTE;
    append_frame(wire, &frame);

    if (kind == MLN_FAULT_TRUNCATED)
        g_byte_array_set_size(wire, wire->len - 2);
    if (kind == MLN_FAULT_DAMAGED)
        wire->data[wire->len - 2] ^= 1U << g_rand_int_range(rand, 0, 8);
    /* An endless stream of random bytes would sooner or later hold a sound frame. */
    if (kind == MLN_FAULT_FLOOD || kind == MLN_FAULT_DRIBBLE)
        wire->data[wire->len - 2] ^= HIGH_BIT;
    return front;
}

void
mln_fault_collide(GByteArray *wire, const GByteArray *other)
{
    for (guint i = INTACT_BYTES; i < wire->len; i++)
        wire->data[i] = (wire->data[i] ^ other->data[(i - 1) % other->len]) | HIGH_BIT;
    if (mln_checksum(wire->data, wire->len) == 0)
        wire->data[wire->len - 1] ^= 1;
}

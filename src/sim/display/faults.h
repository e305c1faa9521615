/* The ways in which a simulated display misbehaves, and the rules that say when. Rules and faults
 * are plain values. */
#pragma once

#include "protocol/frame.h"

/* docs/simulator.md says what each does. */
typedef enum {
    MLN_FAULT_NONE,
    MLN_FAULT_SPLIT,
    MLN_FAULT_JOINED,
    MLN_FAULT_LATE,
    MLN_FAULT_LOST,
    MLN_FAULT_DEAF,
    MLN_FAULT_DOUBLED,
    MLN_FAULT_DAMAGED,
    MLN_FAULT_TRUNCATED,
    MLN_FAULT_SHORT,
    MLN_FAULT_LONG,
    MLN_FAULT_JUNK,
    MLN_FAULT_SOUND_JUNK,
    MLN_FAULT_ECHO,
    MLN_FAULT_OTHER_ID,
    MLN_FAULT_ACK_FIRST,
    MLN_FAULT_IGNORED,
    MLN_FAULT_LOST_ACK,
    MLN_FAULT_STALE,
    MLN_FAULT_REFUSE,
    MLN_FAULT_HANG_UP,
    MLN_FAULT_DROP,
    MLN_FAULT_BAD_REQUEST,
    MLN_FAULT_LEFTOVER,
    MLN_FAULT_SERVER_TEXT,
    MLN_FAULT_SILENT_SOCKET,
    MLN_FAULT_FLOOD,
    MLN_FAULT_DRIBBLE,
} MlnFaultKind;
#define MLN_N_FAULTS (MLN_FAULT_DRIBBLE + 1)

/* What happens to one request. */
typedef struct {
    MlnFaultKind kind;
    GTimeSpan span; /* how late, how long or how far apart */
} MlnFault;

typedef struct {
    guint32 kinds; /* a mask of 1 << MlnFaultKind; one is drawn each time */
    int count;     /* how many more; -1 for no end */
    int skip;      /* how many requests pass first */
    int ms;        /* -1 for the kind's own */
    int opcode;    /* -1 for any */
    double share;
    gboolean on_get, on_set;
} MlnFaultRule;

/* "late,lost", then any of count=N, skip=N, share=0.1, ms=N, on=get|set, opcode=HEX. */
gboolean mln_fault_rule_parse(MlnFaultRule *self, char **words, GError **error);
/* The fault of the first of the rules (MlnFaultRule) that strikes. */
MlnFault mln_fault_draw(GArray *rules, guint8 opcode, gboolean is_get, GRand *rand);
const char *mln_fault_get_name(MlnFaultKind kind);

/* Appends what goes on the wire for `reply`. `ack` is the display's acknowledgement of `request`.
 * Returns how many of the bytes form a piece of their own in front. */
gsize mln_fault_spoil(MlnFaultKind kind, const MlnFrame *request, const MlnFrame *reply,
                      const MlnFrame *ack, GRand *rand, GByteArray *wire);
/* Turns `wire` into what is heard when `other` is sent at the same time. */
void mln_fault_collide(GByteArray *wire, const GByteArray *other);

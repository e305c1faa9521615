/* The latest bytes to and from every display, as a list model of MlnTrafficEntry. Nothing is kept
 * until it is enabled, and the oldest entries go once it is full. */
#pragma once

#include <gio/gio.h>

#include "protocol/profile/profile.h"

#define MLN_TRAFFIC_CAPACITY 5000

typedef enum {
    MLN_TRAFFIC_SENT,
    MLN_TRAFFIC_RECEIVED,
    MLN_TRAFFIC_IGNORED, /* received, but no answer to anything asked: junk, echoes, doubles */
} MlnTrafficKind;

#define MLN_TYPE_TRAFFIC_ENTRY (mln_traffic_entry_get_type())
G_DECLARE_FINAL_TYPE(MlnTrafficEntry, mln_traffic_entry, MLN, TRAFFIC_ENTRY, GObject)

MlnTrafficKind mln_traffic_entry_get_kind(MlnTrafficEntry *self);
const char *mln_traffic_entry_get_address(MlnTrafficEntry *self);
char *mln_traffic_entry_dup_time(MlnTrafficEntry *self); /* "14:03:27.481", local */
char *mln_traffic_entry_dup_hex(MlnTrafficEntry *self);
char *mln_traffic_entry_dup_meaning(MlnTrafficEntry *self);
/* Time, address, direction, bytes and meaning on one line that is safe for a terminal. */
char *mln_traffic_entry_dup_line(MlnTrafficEntry *self);

/* These belong to the thread of the default main context. */
GListModel *mln_traffic_get_log(void);
void mln_traffic_set_enabled(gboolean on);
void mln_traffic_clear(void);
/* Entries reach the log in batches; this brings those that are still on their way. */
void mln_traffic_flush(void);

/* From any thread. `profile` and `asked` give the meaning, and may be NULL. */
void mln_traffic_record(MlnTrafficKind kind, const char *address, const guint8 *bytes, gsize size,
                        const MlnProfile *profile, const MlnCommand *asked);

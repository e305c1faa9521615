/* A change that someone who looks after the displays should hear of. */
#pragma once

#include <json-glib/json-glib.h>

#include "site/display/display.h"

typedef enum {
    MLN_EVENT_SILENT,
    MLN_EVENT_BACK,
    MLN_EVENT_HOT,
    MLN_EVENT_COOLED,
    MLN_EVENT_NO_SIGNAL,
    MLN_EVENT_SIGNAL,
    MLN_EVENT_REPLACED,
    MLN_EVENT_TIMER,
} MlnEventKind;

/* A signal lends it, with all that it points to, for the length of the call. */
typedef struct {
    MlnEventKind kind;
    gint64 time;         /* microseconds since 1970 */
    MlnDisplay *display; /* NULL for a timer */
    const char *message; /* the cause and what to try, translated, without the display's name */
    const char *preset;  /* of a timer; else NULL */
    const char *at;      /* of a timer: "19:30" */
    gboolean failed;     /* of a timer, also one that was missed */
} MlnEvent;

const char *mln_event_kind_get_name(MlnEventKind kind);  /* "no-signal" */
const char *mln_event_kind_get_label(MlnEventKind kind); /* translated */

/* In local time, as "2026-03-02T07:30:00+01:00". */
char *mln_event_dup_time(const MlnEvent *self);
/* A new object, as `watch --json` prints it. */
JsonObject *mln_event_to_json(const MlnEvent *self);

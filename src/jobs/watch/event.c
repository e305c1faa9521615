#include "jobs/watch/event.h"

#include <glib/gi18n.h>

static const struct {
    const char *name, *label;
} kinds[] = {
    [MLN_EVENT_SILENT] = {"silent", N_("No answer")},
    [MLN_EVENT_BACK] = {"back", N_("Answers again")},
    [MLN_EVENT_HOT] = {"hot", N_("Hot")},
    [MLN_EVENT_COOLED] = {"cooled", N_("Cooled down")},
    [MLN_EVENT_NO_SIGNAL] = {"no-signal", N_("No signal")},
    [MLN_EVENT_SIGNAL] = {"signal", N_("Signal is back")},
    [MLN_EVENT_REPLACED] = {"replaced", N_("Panel replaced")},
    [MLN_EVENT_TIMER] = {"timer", N_("Timer")},
};

const char *
mln_event_kind_get_name(MlnEventKind kind)
{
    return kinds[kind].name;
}

const char *
mln_event_kind_get_label(MlnEventKind kind)
{
    return _(kinds[kind].label);
}

char *
mln_event_dup_time(const MlnEvent *self)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(self->time / G_USEC_PER_SEC);

    return g_date_time_format(time, "%Y-%m-%dT%H:%M:%S%:z");
}

JsonObject *
mln_event_to_json(const MlnEvent *self)
{
    JsonObject *object = json_object_new();
    g_autofree char *time = mln_event_dup_time(self);

    json_object_set_string_member(object, "event", mln_event_kind_get_name(self->kind));
    if (self->display != NULL)
        json_object_set_string_member(object, "display", mln_display_get_name(self->display));
    if (self->kind == MLN_EVENT_TIMER) {
        json_object_set_string_member(object, "preset", self->preset);
        json_object_set_string_member(object, "at", self->at);
        json_object_set_boolean_member(object, "ok", !self->failed);
    }
    json_object_set_string_member(object, "time", time);
    json_object_set_string_member(object, "message", self->message);
    return object;
}

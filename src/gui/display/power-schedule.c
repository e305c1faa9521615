#include "gui/display/power-schedule.h"

#include <glib/gi18n.h>

#include "base/weekdays.h"
#include "protocol/values.h"
#include "site/display/common-setting.h"

char *
mln_power_schedule_dup_name(guint page, const char *part)
{
    return g_strdup_printf("schedule-%u-%s", page, part);
}

guint
mln_power_schedule_count_pages(const GPtrArray *settings)
{
    for (guint count = 0;; count++) {
        g_autofree char *name = mln_power_schedule_dup_name(count + 1, "enabled");

        if (mln_common_setting_find(settings, name) == NULL)
            return count;
    }
}

static const char *
read_part(MlnPowerSchedule *self, MlnSelection *selection, guint page, const char *part)
{
    g_autofree char *name = mln_power_schedule_dup_name(page, part);
    MlnSelectionValue reading;

    mln_selection_read(selection, name, &reading);
    self->mixed |= reading.mixed;
    self->known &= reading.value != NULL;
    return reading.value != NULL ? reading.value : "";
}

static int
parse_time(const char *value)
{
    g_auto(GStrv) parts = g_strsplit(value, ":", 2);
    guint64 hour, minute;

    if (g_strv_length(parts) != 2 ||
        !g_ascii_string_to_unsigned(parts[0], 10, 0, 23, &hour, NULL) ||
        !g_ascii_string_to_unsigned(parts[1], 10, 0, 59, &minute, NULL))
        return -1;
    return (int)(hour * 60 + minute);
}

void
mln_power_schedule_read(MlnPowerSchedule *self, MlnSelection *selection, guint page)
{
    *self = (MlnPowerSchedule){.known = TRUE};
    self->enabled = g_str_equal(read_part(self, selection, page, "enabled"), "on");
    self->on = parse_time(read_part(self, selection, page, "on"));
    self->off = parse_time(read_part(self, selection, page, "off"));
    self->days = mln_weekdays_parse(read_part(self, selection, page, "days"));
}

char *
mln_power_schedule_describe(const MlnPowerSchedule *self)
{
    g_autofree char *days = mln_weekdays_describe(self->days);
    g_autofree char *on = g_strdup_printf("%02d:%02d", self->on / 60, self->on % 60);
    g_autofree char *off = g_strdup_printf("%02d:%02d", self->off / 60, self->off % 60);

    if (!self->known)
        return g_strdup(self->mixed ? _("Not the same on all displays") : _("Not known"));
    if (self->on < 0 && self->off < 0)
        return g_strdup(_("No times set"));
    if (self->off < 0)
        /* Translators: days and a time, as in "Mon–Fri, on at 07:30". */
        return g_strdup_printf(_("%s, on at %s"), days, on);
    if (self->on < 0)
        /* Translators: days and a time, as in "Mon–Fri, off at 19:00". */
        return g_strdup_printf(_("%s, off at %s"), days, off);
    /* Translators: days and two times, as in "Mon–Fri, 07:30 to 19:00". */
    return g_strdup_printf(_("%s, %s to %s"), days, on, off);
}

#include "jobs/wall/dim.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "jobs/job-barrier.h"
#include "jobs/job-batch.h"
#include "jobs/profile-job.h"
#include "jobs/wall/color-match.h"
#include "protocol/field.h"

#define NOT_READ G_MININT

typedef struct {
    int level;
    MlnDimScope scope;
    int *found; /* each display's light before the job, or NOT_READ */
    gboolean has_shift, held_back;
    int shift;
} Dimming;

/* The brightest light, and how far all can move. */
typedef struct {
    int brightest, down, up;
} Headroom;

static const Headroom no_room = {NOT_READ, G_MAXINT, G_MAXINT};

static void
add_light(Headroom *room, const MlnField *field, int light)
{
    room->brightest = MAX(room->brightest, light);
    room->down = CLAMP(light - field->min, 0, room->down);
    room->up = CLAMP(field->max - light, 0, room->up);
}

gboolean
mln_dim_get_level(const GPtrArray *displays, int *level)
{
    Headroom room = no_room;

    for (guint i = 0; i < displays->len; i++) {
        const MlnSetting *setting =
            mln_color_channel_find(displays->pdata[i], MLN_COLOR_CHANNEL_LIGHT);
        const char *value =
            setting != NULL ? mln_display_get_value(displays->pdata[i], setting->name) : NULL;
        int light = 0;

        if (value != NULL && mln_value_to_int(value, &light))
            add_light(&room, setting->field, light);
    }
    *level = room.brightest;
    return room.brightest != NOT_READ;
}

gboolean
mln_dim_read_level(const char *typed, int *level, GError **error)
{
    g_autofree char *number = g_strstrip(g_strdup(typed));

    if (g_str_has_suffix(number, "%"))
        number[strlen(number) - 1] = '\0';
    if (!mln_value_to_int(g_strchomp(number), level))
        return mln_set_invalid_error(
            error, _("The level cannot be “%s”. Give a number, such as 40."), typed);
    return g_ascii_isdigit(number[0]) ||
           mln_set_invalid_error(
               error,
               _("The level cannot be “%s”. Give the level to reach, such as 40. "
                 "For a step, use “set backlight%c=%s” or “set brightness%c=%s”."),
               typed, number[0], number + 1, number[0], number + 1);
}

static void
free_dimming(gpointer data)
{
    g_free(((Dimming *)data)->found);
    g_free(data);
}

static const MlnSetting *
find_light(MlnJobItem *item)
{
    return mln_color_channel_find(mln_job_item_get_display(item), MLN_COLOR_CHANNEL_LIGHT);
}

static void
decide_shift(Dimming *self, MlnJob *job)
{
    Headroom room = no_room;

    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        const MlnSetting *setting = find_light(mln_job_get_item(job, i));

        if (self->found[i] != NOT_READ && setting != NULL)
            add_light(&room, setting->field, self->found[i]);
    }
    self->shift = CLAMP(self->level - room.brightest, -room.down, room.up);
    self->has_shift = TRUE;
}

static void
write_step(MlnJobItem *item, gpointer data)
{
    Dimming *self = data;
    MlnJob *job = mln_job_item_get_job(item);
    const MlnSetting *setting = find_light(item);
    g_autoptr(MlnValues) values = mln_values_new();
    GError *error = NULL;

    if (!self->has_shift) {
        if (g_cancellable_set_error_if_cancelled(mln_job_item_get_cancellable(item), &error)) {
            mln_job_item_complete(item, error);
            return;
        }
        self->held_back = self->scope == MLN_DIM_ALL_OR_NONE && mln_job_get_n_failed(job) > 0;
    }
    if (self->held_back || setting == NULL) {
        mln_job_item_complete(
            item,
            g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                        _("It was left alone, to stay matched with a "
                          "display that could not be read. Try again once that one answers.")));
        return;
    }
    if (!self->has_shift)
        decide_shift(self, job);

    const int light = self->found[mln_job_item_get_index(item)] + self->shift;

    mln_values_set_int(values, setting->name,
                       CLAMP(light, setting->field->min, setting->field->max));
    mln_job_item_set_uncancellable(item);
    mln_job_item_write(item, values, NULL);
}

static void
keep_light(MlnJobItem *item, gpointer data)
{
    Dimming *self = data;
    int *found = &self->found[mln_job_item_get_index(item)];

    /* After a write that failed, the display may hold either value. */
    if (*found == NOT_READ || !self->has_shift)
        mln_value_to_int(mln_values_get_at(mln_job_item_get_result(item)->values, 0), found);
    mln_job_item_wait_for_all(item, write_step);
}

static void
read_step(MlnJobItem *item, gpointer data)
{
    const MlnSetting *setting = find_light(item);

    if (setting != NULL)
        mln_job_item_read(item, (const char *const[]){setting->name, NULL}, MLN_READ_DEFAULT,
                          keep_light);
    else
        mln_job_item_complete(
            item,
            g_error_new(
                MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                _("The display has no backlight or brightness. Leave it out of the choice.")));
}

MlnJob *
mln_dim_job_new(const GPtrArray *displays, int level, MlnDimScope scope, GError **error)
{
    g_autofree char *text = g_strdup_printf("%d", level);

    for (guint i = 0; i < displays->len; i++) {
        const MlnSetting *setting =
            mln_color_channel_find(displays->pdata[i], MLN_COLOR_CHANNEL_LIGHT);
        g_autofree char *checked =
            setting != NULL ? mln_field_check(setting->field, text, error) : NULL;

        if (setting != NULL && checked == NULL)
            return NULL;
    }

    Dimming *self = g_new(Dimming, 1);

    *self = (Dimming){.level = level, .scope = scope, .found = g_new(int, displays->len)};
    for (guint i = 0; i < displays->len; i++)
        self->found[i] = NOT_READ;
    return mln_job_set_batched(
        mln_profile_job_new(MLN_JOB_WRITES, _("Dimming"), displays, read_step, self, free_dimming));
}

gboolean
mln_dim_job_held_back(MlnJob *job)
{
    return ((const Dimming *)mln_job_get_data(job))->held_back;
}

#include "site/calibration-record.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/error.h"
#include "base/json.h"
#include "protocol/values-json.h"
#include "site/site-private.h"
#include "site/site-work.h"

#define DATA_KEY "mln-calibration"
#define LUMINANCE_MIN 0.01
#define LUMINANCE_MAX 1e6
#define CHROMATICITY_MIN 0.001

MlnCalibrationRecord *
mln_calibration_record_new(void)
{
    MlnCalibrationRecord *self = g_new0(MlnCalibrationRecord, 1);

    self->settings = mln_values_new();
    self->former = mln_values_new();
    return self;
}

void
mln_calibration_record_free(MlnCalibrationRecord *self)
{
    g_clear_pointer(&self->date, g_date_time_unref);
    g_clear_pointer(&self->earlier, mln_calibration_record_free);
    mln_values_free(self->settings);
    mln_values_free(self->former);
    g_free(self->serial);
    g_free(self->instrument);
    g_free(self->json);
    g_free(self);
}

gboolean
mln_calibration_record_is_stale(const MlnCalibrationRecord *self, const char *serial)
{
    return self->serial != NULL && serial != NULL && *serial != '\0' &&
           !g_str_equal(self->serial, serial);
}

JsonObject *
mln_white_to_json(MlnXyz white)
{
    const MlnXy color = mln_xyz_to_xy(white);
    JsonObject *object = json_object_new();

    json_object_set_double_member(object, "x", round(color.x * 1e5) / 1e5);
    json_object_set_double_member(object, "y", round(color.y * 1e5) / 1e5);
    json_object_set_double_member(object, "luminance", round(white.y * 100) / 100);
    return object;
}

/* "values" is the key that every other set of settings in the file has. */
JsonObject *
mln_calibration_record_to_json(const MlnCalibrationRecord *self)
{
    g_autofree char *date = g_date_time_format(self->date, "%FT%T%:z");
    JsonObject *object = json_object_new();
    JsonObject *undo = json_object_new();

    json_object_set_string_member(object, "date", date);
    if (self->serial != NULL)
        json_object_set_string_member(object, "serial", self->serial);
    if (self->instrument != NULL)
        json_object_set_string_member(object, "instrument", self->instrument);
    json_object_set_object_member(object, "target", mln_white_to_json(self->target));
    json_object_set_object_member(object, "before", mln_white_to_json(self->before));
    json_object_set_object_member(object, "after", mln_white_to_json(self->after));
    json_object_set_boolean_member(object, "matched", self->matched);
    json_object_set_object_member(object, "values", mln_values_to_json(NULL, self->settings));
    json_object_set_object_member(undo, "values", mln_values_to_json(NULL, self->former));
    json_object_set_object_member(object, "undo", undo);
    return object;
}

static gboolean
read_number(JsonObject *object, const char *key, double min, double max, double *value,
            GError **error)
{
    if (!mln_json_require(object, key, error))
        return FALSE;

    JsonNode *node = json_object_get_member(object, key);
    const GType type = json_node_get_value_type(node);

    *value = type == G_TYPE_DOUBLE || type == G_TYPE_INT64 ? json_node_get_double(node) : 0;
    return (*value >= min && *value <= max) ||
           mln_set_invalid_error(error, _("%s: This must be a number from %g to %g."), key, min,
                                 max);
}

static gboolean
read_white(JsonObject *record, const char *key, MlnXyz *white, GError **error)
{
    JsonObject *object = NULL;
    MlnXy color = {0};
    double luminance = 0;

    if (!mln_json_require(record, key, error) ||
        !mln_json_read_object(record, key, &object, error) ||
        !mln_json_within(
            key,
            read_number(object, "x", CHROMATICITY_MIN, 1, &color.x, error) &&
                read_number(object, "y", CHROMATICITY_MIN, 1, &color.y, error) &&
                read_number(object, "luminance", LUMINANCE_MIN, LUMINANCE_MAX, &luminance, error),
            error))
        return FALSE;
    *white = mln_xy_to_xyz(color, luminance);
    return TRUE;
}

/* The text keeps the keys that this version does not know. */
static MlnCalibrationRecord *
parse(JsonObject *object, GError **error)
{
    g_autoptr(MlnCalibrationRecord) self = mln_calibration_record_new();
    const char *date = NULL;
    const char *serial = NULL;
    const char *instrument = NULL;
    JsonObject *undo = NULL;
    JsonObject *earlier = NULL;

    if (!mln_json_require(object, "date", error) ||
        !mln_json_read_string(object, "date", &date, error) ||
        !mln_json_read_string(object, "serial", &serial, error) ||
        !mln_json_read_string(object, "instrument", &instrument, error) ||
        !read_white(object, "target", &self->target, error) ||
        !read_white(object, "before", &self->before, error) ||
        !read_white(object, "after", &self->after, error) ||
        !mln_json_read_boolean(object, "matched", &self->matched, error) ||
        !mln_values_read_json(object, self->settings, error) ||
        !mln_json_read_object(object, "undo", &undo, error) ||
        (undo != NULL &&
         !mln_json_within("undo", mln_values_read_json(undo, self->former, error), error)) ||
        !mln_json_read_object(object, "earlier", &earlier, error))
        return NULL;
    self->date = g_date_time_new_from_iso8601(date, NULL);
    if (self->date == NULL) {
        mln_set_invalid_error(error, _("%s: This must be a time such as %s."), "date",
                              "2026-03-14T09:30:00+01:00");
        return NULL;
    }
    self->earlier = earlier != NULL ? parse(earlier, error) : NULL;
    if (!mln_json_within("earlier", earlier == NULL || self->earlier != NULL, error))
        return NULL;
    self->serial = g_strdup(serial);
    self->instrument = g_strdup(instrument);
    self->json = mln_json_format(object, FALSE);
    return g_steal_pointer(&self);
}

/* NULL for no record. */
static JsonObject *
dup_stored_json(const MlnCalibrationRecord *record)
{
    g_autoptr(JsonNode) root = record != NULL ? json_from_string(record->json, NULL) : NULL;

    return root != NULL ? json_node_dup_object(root) : NULL;
}

/* Takes the record, which may be NULL. */
static void
store(MlnDisplay *display, MlnCalibrationRecord *record)
{
    g_object_set_data_full(G_OBJECT(display), DATA_KEY, record,
                           record != NULL ? (GDestroyNotify)mln_calibration_record_free : NULL);
}

MlnCalibrationRecord *
mln_calibration_record_copy(const MlnCalibrationRecord *self)
{
    g_autoptr(JsonObject) object = dup_stored_json(self);

    return object != NULL ? parse(object, NULL) : NULL;
}

static void
tell_site(MlnDisplay *display)
{
    if (mln_display_get_site(display) != NULL)
        mln_site_mark_changed(mln_display_get_site(display));
}

const MlnCalibrationRecord *
mln_display_get_calibration(MlnDisplay *self)
{
    return g_object_get_data(G_OBJECT(self), DATA_KEY);
}

void
mln_display_push_calibration(MlnDisplay *self, const MlnCalibrationRecord *record)
{
    g_autoptr(JsonObject) object = mln_calibration_record_to_json(record);
    JsonObject *earlier = dup_stored_json(mln_display_get_calibration(self));

    if (earlier != NULL) {
        json_object_remove_member(earlier, "earlier");
        json_object_set_object_member(object, "earlier", earlier);
    }
    store(self, parse(object, NULL));
    tell_site(self);
}

void
mln_display_pop_calibration(MlnDisplay *self)
{
    const MlnCalibrationRecord *record = mln_display_get_calibration(self);

    if (record != NULL)
        mln_display_set_calibration(self, record->earlier);
}

void
mln_display_set_calibration(MlnDisplay *self, const MlnCalibrationRecord *record)
{
    store(self, mln_calibration_record_copy(record));
    tell_site(self);
}

const MlnCalibrationRecord *
mln_displays_find_calibration(const GPtrArray *displays)
{
    const MlnCalibrationRecord *newest = NULL;

    for (guint i = 0; i < displays->len; i++) {
        const MlnCalibrationRecord *record = mln_display_get_calibration(displays->pdata[i]);

        if (record != NULL &&
            (newest == NULL || g_date_time_compare(record->date, newest->date) > 0))
            newest = record;
    }
    return newest;
}

gboolean
mln_display_read_calibration(MlnDisplay *self, JsonObject *display, GError **error)
{
    JsonObject *object = NULL;

    if (!mln_json_read_object(display, MLN_CALIBRATION_KEY, &object, error))
        return FALSE;
    if (object == NULL)
        return TRUE;

    MlnCalibrationRecord *record = parse(object, error);

    if (record != NULL && self != NULL)
        store(self, record);
    else if (record != NULL)
        mln_calibration_record_free(record);
    return mln_json_within(MLN_CALIBRATION_KEY, record != NULL, error);
}

void
mln_display_copy_calibration(MlnDisplay *from, MlnDisplay *to)
{
    store(to, mln_calibration_record_copy(mln_display_get_calibration(from)));
}

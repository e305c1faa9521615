#include "jobs/scan/scan-result.h"

#include <glib/gi18n.h>

#include "jobs/detect/profile-verify.h"

/* So that a name made of two such parts stays within MLN_NAME_LENGTH_MAX. */
#define NAME_PART_MAX 80

struct _MlnScanResult {
    GObject parent;
    MlnDetection *detection;
    MlnValues *values;
    MlnLinkOptions link;
    gboolean in_range;
};

G_DEFINE_FINAL_TYPE(MlnScanResult, mln_scan_result, G_TYPE_OBJECT)

static void
mln_scan_result_finalize(GObject *object)
{
    mln_detection_free(MLN_SCAN_RESULT(object)->detection);
    mln_values_free(MLN_SCAN_RESULT(object)->values);
    G_OBJECT_CLASS(mln_scan_result_parent_class)->finalize(object);
}

static void
mln_scan_result_class_init(MlnScanResultClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_scan_result_finalize;
}

static void
mln_scan_result_init(MlnScanResult *self)
{
}

MlnScanResult *
mln_scan_result_new(MlnConnection *connection, MlnDetection *detection, gboolean in_range)
{
    MlnScanResult *self = g_object_new(MLN_TYPE_SCAN_RESULT, NULL);

    self->detection = detection;
    self->link = *mln_connection_get_options(connection);
    self->in_range = in_range;
    self->values = mln_values_new_with("address", mln_connection_get_address(connection), NULL);
    mln_values_set_int(self->values, "id", detection->id);
    if (detection->answered && !detection->unknown)
        mln_values_set(self->values, "profile", MLN_PROFILE_AUTO);
    mln_detection_describe(detection, connection, self->values);
    return self;
}

const char *
mln_scan_result_get_address(MlnScanResult *self)
{
    return mln_values_get(self->values, "address");
}

const MlnDetection *
mln_scan_result_get_detection(MlnScanResult *self)
{
    return self->detection;
}

const GError *
mln_scan_result_get_problem(MlnScanResult *self)
{
    return self->detection->answered ? NULL : self->detection->error;
}

const MlnValues *
mln_scan_result_get_values(MlnScanResult *self)
{
    return self->values;
}

MlnDisplay *
mln_scan_result_find_display(MlnScanResult *self, MlnSite *site)
{
    MlnConnection *connection = mln_site_find_connection(site, mln_scan_result_get_address(self));

    return connection != NULL ? mln_connection_find_id(connection, self->detection->id) : NULL;
}

static char *
make_name(MlnScanResult *self, MlnSite *site)
{
    const MlnDetection *detection = self->detection;
    g_autofree char *numbered = g_strdup_printf(_("Display %u"), detection->id);

    if (!self->in_range && mln_site_find_display(site, numbered) == NULL)
        return g_steal_pointer(&numbered);

    g_autofree char *base = g_path_get_basename(mln_scan_result_get_address(self));
    g_autofree char *place = g_utf8_substring(base, 0, MIN(g_utf8_strlen(base, -1), NAME_PART_MAX));
    const gboolean by_model = self->in_range && detection->id == 1 && detection->model != NULL;

    return g_strdup_printf("%s (%s)", by_model ? detection->model : numbered, place);
}

char *
mln_scan_result_dup_name(MlnScanResult *self, MlnSite *site)
{
    MlnDisplay *display = mln_scan_result_find_display(self, site);

    if (display != NULL)
        return g_strdup(mln_display_get_name(display));

    g_autofree char *wanted = make_name(self, site);

    return mln_site_dup_free_name(site, wanted);
}

MlnDisplay *
mln_scan_result_add(MlnScanResult *self, MlnSite *site, guint stride, GError **error)
{
    const MlnProfile *profile = self->detection->profile;
    const GPtrArray *candidates = self->detection->candidates;
    /* One in standby keeps the stride for the only profile that it may turn out to have. */
    const MlnProfile *likely = candidates->len == 1 ? candidates->pdata[0] : NULL;
    g_autofree char *wanted = make_name(self, site);
    g_autofree char *name = mln_site_dup_free_name(site, wanted);
    const MlnDisplayConfig config = {
        .name = name,
        .id = self->detection->id,
        .profile = profile != NULL ? profile->name : MLN_PROFILE_AUTO,
        .stride = likely != NULL && mln_profile_for_stride(likely, stride, NULL) ? stride : 0,
    };
    MlnDisplay *display =
        mln_site_add_display(site, mln_scan_result_get_address(self), &self->link, &config, error);

    if (display != NULL && self->detection->awake)
        mln_profile_check_note_fit(display);
    return display;
}

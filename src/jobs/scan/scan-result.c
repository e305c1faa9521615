#include "jobs/scan/scan-result.h"

#include <glib/gi18n.h>

#include "jobs/detect/profile-verify.h"

/* So that a name made of two such parts stays within MLN_NAME_LENGTH_MAX. */
#define NAME_PART_MAX 80

struct _MlnFinding {
    GObject parent;
    MlnDetection *detection;
    MlnValues *values;
    MlnLinkOptions link;
    gboolean in_range;
};

G_DEFINE_FINAL_TYPE(MlnFinding, mln_finding, G_TYPE_OBJECT)

static void
mln_finding_finalize(GObject *object)
{
    mln_detection_free(MLN_FINDING(object)->detection);
    mln_values_free(MLN_FINDING(object)->values);
    G_OBJECT_CLASS(mln_finding_parent_class)->finalize(object);
}

static void
mln_finding_class_init(MlnFindingClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_finding_finalize;
}

static void
mln_finding_init(MlnFinding *self)
{
}

MlnFinding *
mln_finding_new(MlnConnection *connection, MlnDetection *detection, gboolean in_range)
{
    MlnFinding *self = g_object_new(MLN_TYPE_FINDING, NULL);

    self->detection = detection;
    self->link = *mln_connection_get_options(connection);
    self->in_range = in_range;
    self->values = mln_values_new_with("address", mln_connection_get_address(connection), NULL);
    mln_values_set_int(self->values, "id", detection->id);
    if (detection->answered)
        mln_values_set(self->values, "profile", MLN_PROFILE_AUTO);
    mln_detection_describe(detection, connection, self->values);
    return self;
}

const char *
mln_finding_get_address(MlnFinding *self)
{
    return mln_values_get(self->values, "address");
}

const MlnDetection *
mln_finding_get_detection(MlnFinding *self)
{
    return self->detection;
}

const GError *
mln_finding_get_problem(MlnFinding *self)
{
    return self->detection->answered ? NULL : self->detection->error;
}

const MlnValues *
mln_finding_get_values(MlnFinding *self)
{
    return self->values;
}

MlnDisplay *
mln_finding_find_display(MlnFinding *self, MlnSite *site)
{
    MlnConnection *connection = mln_site_find_connection(site, mln_finding_get_address(self));

    return connection != NULL ? mln_connection_find_id(connection, self->detection->id) : NULL;
}

static char *
make_name(MlnFinding *self, MlnSite *site)
{
    const MlnDetection *detection = self->detection;
    g_autofree char *numbered = g_strdup_printf(_("Display %u"), detection->id);

    if (!self->in_range && mln_site_find_display(site, numbered) == NULL)
        return g_steal_pointer(&numbered);

    g_autofree char *base = g_path_get_basename(mln_finding_get_address(self));
    g_autofree char *place = g_utf8_substring(base, 0, MIN(g_utf8_strlen(base, -1), NAME_PART_MAX));
    const gboolean by_model = self->in_range && detection->id == 1 && detection->model != NULL;

    return g_strdup_printf("%s (%s)", by_model ? detection->model : numbered, place);
}

char *
mln_finding_dup_name(MlnFinding *self, MlnSite *site)
{
    MlnDisplay *display = mln_finding_find_display(self, site);

    if (display != NULL)
        return g_strdup(mln_display_get_name(display));

    g_autofree char *wanted = make_name(self, site);

    return mln_site_dup_free_name(site, wanted);
}

MlnDisplay *
mln_finding_add(MlnFinding *self, MlnSite *site, guint stride, GError **error)
{
    const MlnProfile *profile = self->detection->profile;
    g_autofree char *wanted = make_name(self, site);
    g_autofree char *name = mln_site_dup_free_name(site, wanted);
    const MlnDisplayConfig config = {
        .name = name,
        .id = self->detection->id,
        .profile = mln_values_get(self->values, "profile"),
        .stride = profile != NULL && mln_profile_for_stride(profile, stride, NULL) ? stride : 0,
    };
    MlnDisplay *display =
        mln_site_add_display(site, mln_finding_get_address(self), &self->link, &config, error);

    if (display != NULL)
        mln_profile_check_waive(display);
    return display;
}

#include "site/details.h"

#include <glib/gi18n.h>

#include "site/site-private.h"

static const struct {
    const char *name, *label, *data_key;
} details[MLN_N_DETAILS] = {
    [MLN_DETAIL_CLIENT] = {"client", N_("Client"), "mln-client"},
    [MLN_DETAIL_PROJECT] = {"project", N_("Project"), "mln-project"},
    [MLN_DETAIL_INSTALLER] = {"installer", N_("Installer"), "mln-installer"},
};

const char *
mln_site_detail_get_name(MlnSiteDetail detail)
{
    return details[detail].name;
}

const char *
mln_site_detail_get_label(MlnSiteDetail detail)
{
    return _(details[detail].label);
}

const char *
mln_site_get_detail(MlnSite *self, MlnSiteDetail detail)
{
    const char *text = g_object_get_data(G_OBJECT(self), details[detail].data_key);

    return text != NULL ? text : "";
}

void
mln_site_set_detail(MlnSite *self, MlnSiteDetail detail, const char *text)
{
    g_return_if_fail(g_utf8_validate(text, -1, NULL));

    if (g_str_equal(text, mln_site_get_detail(self, detail)))
        return;
    g_object_set_data_full(G_OBJECT(self), details[detail].data_key, g_strdup(text), g_free);
    mln_site_mark_changed(self);
}

#include "site/display/checked-profile.h"

#include "site/display/display-private.h"

static G_DEFINE_QUARK(mln_checked_profile, checked)
/* On a display whose check a misfit has ended. */
static G_DEFINE_QUARK(mln_checked_profile_doubted, doubted)
/* On a site. */
static G_DEFINE_QUARK(mln_site_read_only, read_only)

static void
free_checked(gpointer data)
{
    g_autofree MlnCheckedProfile *checked = data;

    g_free(checked->model);
    g_free(checked->serial);
}

static MlnCheckedProfile *
get_checked(MlnDisplay *self)
{
    return g_object_get_qdata(G_OBJECT(self), checked_quark());
}

const MlnCheckedProfile *
mln_display_get_checked_profile(MlnDisplay *self)
{
    return get_checked(self);
}

static void
set_checked(MlnDisplay *self, const char *model, const char *serial, gint64 checked_at)
{
    const MlnCheckedProfile checked = {g_strdup(model), g_strdup(serial), checked_at};

    g_object_set_qdata_full(G_OBJECT(self), checked_quark(), g_memdup2(&checked, sizeof checked),
                            free_checked);
}

static void
tell_site(MlnDisplay *self)
{
    if (self->site != NULL)
        g_signal_emit_by_name(self->site, "learned");
}

void
mln_display_note_profile_fits(MlnDisplay *self)
{
    MlnCheckedProfile *checked = get_checked(self);

    if (checked != NULL) {
        checked->checked_at = g_get_monotonic_time();
        return;
    }
    set_checked(self, mln_display_get_value(self, "model"), mln_display_get_value(self, "serial"),
                g_get_monotonic_time());
    tell_site(self);
}

void
mln_display_drop_checked_profile(MlnDisplay *self)
{
    if (get_checked(self) == NULL)
        return;
    g_object_set_qdata(G_OBJECT(self), checked_quark(), NULL);
    tell_site(self);
}

void
mln_display_load_checked_profile(MlnDisplay *self, const MlnCheckedProfile *remembered)
{
    if (get_checked(self) != NULL && get_checked(self)->checked_at != 0)
        return;
    if (remembered != NULL)
        set_checked(self, remembered->model, remembered->serial, 0);
    else
        g_object_set_qdata(G_OBJECT(self), checked_quark(), NULL);
}

void
mln_site_set_read_only(MlnSite *site, gboolean read_only)
{
    g_object_set_qdata(G_OBJECT(site), read_only_quark(), GINT_TO_POINTER(read_only));
}

gboolean
mln_display_can_remember_check(MlnDisplay *self)
{
    return self->site != NULL && !mln_site_is_temporary(self->site) &&
           g_object_get_qdata(G_OBJECT(self->site), read_only_quark()) == NULL;
}

/* FALSE if the panel is another one. */
static gboolean
note_identity(MlnDisplay *self, char **known, const char *told)
{
    if (told == NULL || told[0] == '\0')
        return TRUE;
    if (*known != NULL)
        return g_str_equal(*known, told);
    *known = g_strdup(told);
    tell_site(self);
    return TRUE;
}

/* Whether a misfit ends the check. What a check has just seen it has weighed already. Some right
 * profiles never fit in full, so a check that followed a misfit stands. */
static gboolean
note_misfit(MlnDisplay *self, const MlnCheckedProfile *checked)
{
    if (checked->checked_at != 0 &&
        (g_get_monotonic_time() < checked->checked_at + MLN_CHECK_FRESH ||
         g_object_get_qdata(G_OBJECT(self), doubted_quark()) != NULL))
        return FALSE;
    g_object_set_qdata(G_OBJECT(self), doubted_quark(), self);
    return TRUE;
}

void
mln_display_weigh_reply(MlnDisplay *self, const MlnRequestResult *result)
{
    MlnCheckedProfile *checked = get_checked(self);

    if (checked != NULL &&
        ((result->misfit && note_misfit(self, checked)) ||
         !note_identity(self, &checked->model, mln_values_get(result->held, "model")) ||
         !note_identity(self, &checked->serial, mln_values_get(result->held, "serial"))))
        mln_display_drop_checked_profile(self);
}

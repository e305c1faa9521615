#include "protocol/profile/generic.h"

#include <glib/gi18n.h>

#define NAME "auto"

/* Takes the framing's name, and its codes for success and for a refusal. */
#define TEMPLATE                                                                                   \
    "{'format': 1, 'name': 'generic', 'framing': '%s',"                                            \
    " 'status': {'done': '%s', 'unknown-opcode': '%s'},"                                           \
    " 'commands': ["                                                                               \
    "  {'get': '19', 'set': '18', 'flags': ['standby'], 'settle-ms': 3000,"                        \
    "   'fields': [{'setting': 'power', 'values': {'off': '01', 'on': '02'}}]},"                   \
    "  {'get': '45', 'fields': [{'setting': 'volume', 'max': 100}]},"                              \
    "  {'get': 'A1 00', 'fields': [{'setting': 'model', 'type': 'text'}]}]}"

static MlnProfile *
build(MlnFraming framing)
{
    const gboolean a6 = framing == MLN_FRAMING_A6;
    g_autofree char *text = g_strdup_printf(TEMPLATE, mln_framing_get_name(framing),
                                            a6 ? "00" : "06", a6 ? "03" : "18");
    g_autoptr(GBytes) json = g_bytes_new(g_strdelimit(text, "'", '"'), strlen(text));
    g_autoptr(GError) error = NULL;
    MlnProfile *profile = mln_profile_parse(json, NAME, &error);

    if (profile == NULL) {
        g_error("A built-in profile is faulty: %s", error->message);
    } else {
        profile->name = NAME;
        profile->title = NC_("profile", "Unknown family");
    }
    return profile;
}

const MlnProfile *
mln_profile_get_generic(MlnFraming framing)
{
    static MlnProfile *profiles[MLN_N_FRAMINGS];

    if (g_once_init_enter(&profiles[framing]))
        g_once_init_leave(&profiles[framing], build(framing));
    return profiles[framing];
}

gboolean
mln_profile_is_generic(const MlnProfile *profile)
{
    return profile != NULL && g_str_equal(profile->name, NAME);
}

/* The keys that say in which editions of a protocol something holds. */
#include "protocol/profile/reader.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "protocol/edition.h"

#define PROBES_MAX 32

static gboolean
read_version(JsonObject *object, const char *key, guint *version, GError **error)
{
    const char *text = NULL;

    if (!mln_json_read_string(object, key, &text, error))
        return FALSE;
    if (text == NULL)
        return TRUE;
    *version = text[strspn(text, "0123456789.")] == '\0' ? mln_version_parse(text) : 0;
    return *version != 0 ||
           mln_set_invalid_error(error, _("%s: Give a version such as “2.05”."), key);
}

static gboolean
read_probe(const MlnProfileReader *reader, JsonObject *object, const char *key, guint32 *bit,
           GError **error)
{
    GPtrArray *probes = reader->profile->probes;
    const char *name = NULL;
    guint index = 0;

    if (!mln_profile_read_name(reader, object, key, &name, error))
        return FALSE;
    if (name == NULL)
        return TRUE;
    if (!g_ptr_array_find_with_equal_func(probes, name, g_str_equal, &index)) {
        if (probes->len == PROBES_MAX)
            return mln_set_invalid_error(error, _("%s: The limit is %d settings."), key,
                                         PROBES_MAX);
        index = probes->len;
        g_ptr_array_add(probes, (gpointer)name);
    }
    *bit = 1U << index;
    return TRUE;
}

gboolean
mln_profile_read_range(const MlnProfileReader *reader, JsonObject *object, MlnEditionRange *range,
                       GError **error)
{
    MlnProfile *profile = reader->profile;

    if (!read_version(object, "since", &range->since, error) ||
        !read_version(object, "until", &range->until, error) ||
        !read_probe(reader, object, "with", &range->with, error) ||
        !read_probe(reader, object, "without", &range->without, error))
        return FALSE;
    if (range->until != 0 && range->until < range->since)
        return mln_set_invalid_error(error, _("until: This is before “since”."));
    profile->newest_version = MAX(profile->newest_version, range->since);
    if (range->until != 0)
        profile->newest_version = MAX(profile->newest_version, range->until + MLN_VERSION_STEP);
    return TRUE;
}

gboolean
mln_profile_read_editions(const MlnProfileReader *reader, JsonObject *root, GError **error)
{
    MlnProfile *profile = reader->profile;
    const char *name = "protocol-version";

    if (!mln_profile_read_name(reader, root, "version-setting", &name, error) ||
        !read_version(root, "assumed-version", &profile->assumed_version, error))
        return FALSE;
    for (guint i = 0; i < profile->probes->len; i++) {
        const MlnSetting *setting = mln_profile_find(profile, profile->probes->pdata[i]);

        if (setting == NULL || !setting->readable)
            return mln_set_invalid_error(
                error, _("commands: “with” or “without” names %s, which no command reads."),
                (const char *)profile->probes->pdata[i]);
    }
    if (profile->power != NULL && mln_command_has_editions(profile->power))
        return mln_set_invalid_error(error,
                                     _("commands: “power” must be the same in every edition."));
    if (profile->newest_version == 0)
        return TRUE;
    profile->version = mln_profile_find(profile, name);
    if (profile->version == NULL || !profile->version->readable ||
        mln_command_has_editions(profile->version->command))
        return mln_set_invalid_error(
            error, _("commands: “since” and “until” need one that reads %s in every edition."),
            name);
    return TRUE;
}

#include "site/display/display-edition.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "site/display/display-private.h"

#define FIRST_ID 1
#define SETTING_GROUP "group-id"
/* On a broadcast: its Listeners. A display may be plugged in at any time, so they are soon stale.
 */
#define LISTENERS_KEY "mln-listeners"
#define LISTENERS_SPAN G_TIME_SPAN_MINUTE

typedef struct {
    guint epoch;
    gint64 until;
    gboolean heard[MLN_ID_MAX + 1];
} Listeners;

typedef struct {
    MlnConnection *connection; /* held for the sake of an unlisted witness */
    GPtrArray *witnesses;
    guint outstanding;
    GError *error;
} EditionRead;

static const char *
lend_value(gpointer display, const char *name)
{
    return mln_display_get_value(display, name);
}

/* The displays whose editions count: the display itself, or those that hear the broadcast. */
static GPtrArray *
list_witnesses(MlnDisplay *self)
{
    GPtrArray *witnesses = g_ptr_array_new_with_free_func(g_object_unref);

    if (!mln_display_is_broadcast(self)) {
        g_ptr_array_add(witnesses, g_object_ref(self));
        return witnesses;
    }
    for (guint i = 0;
         self->connection != NULL && i < mln_connection_get_n_displays(self->connection); i++) {
        MlnDisplay *other = mln_connection_get_display(self->connection, i);

        if (!mln_display_is_broadcast(other) &&
            (other->profile == NULL || other->profile->framing == self->profile->framing))
            g_ptr_array_add(witnesses, g_object_ref(other));
    }
    return witnesses;
}

static gboolean
is_in_other_group(MlnDisplay *self, MlnDisplay *witness)
{
    int group = 0;

    return self->config.group_id != 0 &&
           mln_value_to_int(mln_display_get_value(witness, SETTING_GROUP), &group) &&
           (guint)group != self->config.group_id;
}

static MlnEdition
join_editions(MlnDisplay *self, const GPtrArray *witnesses)
{
    MlnEdition all = {0};
    guint n_joined = 0;

    for (guint i = 0; self->profile != NULL && i < witnesses->len; i++) {
        if (is_in_other_group(self, witnesses->pdata[i]))
            continue;

        const MlnEdition one =
            mln_edition_from_values(self->profile, lend_value, witnesses->pdata[i]);

        if (n_joined++ == 0)
            all = one;
        mln_edition_join(&all, &one);
    }
    all.broadcast = mln_display_is_broadcast(self);
    return all;
}

MlnEdition
mln_display_get_edition(MlnDisplay *self)
{
    if (self->profile == NULL)
        return (MlnEdition){0};

    g_autoptr(GPtrArray) witnesses = list_witnesses(self);

    return join_editions(self, witnesses);
}

static const MlnSetting *
setting_at(MlnDisplay *self, const MlnValues *values, guint index)
{
    return mln_display_find_setting(self, mln_values_get_name_at(values, index));
}

gboolean
mln_display_check_edition(MlnDisplay *self, const MlnEdition *edition, const MlnValues *values,
                          GError **error)
{
    MlnTarget target;

    if (!mln_display_get_target(self, &target, error) ||
        !mln_edition_check_write(edition, target.profile, values, error))
        return FALSE;
    /* Nobody answers a broadcast, so it cannot read the rest of a block. */
    for (guint i = 0; edition->broadcast && i < mln_values_get_size(values); i++) {
        const MlnCommand *command = setting_at(self, values, i)->command;
        const MlnCommand *form = mln_edition_get_form(edition, command);
        MlnFrame frame;

        if (mln_codec_encode_set(&target, form, values, NULL, &frame, error))
            continue;
        if (form == command && command->forms != NULL) {
            g_autofree char *version = mln_version_to_string(edition->version);

            if (edition->version != 0)
                g_prefix_error(error, _("A display here has protocol version %s. "), version);
            else
                g_prefix_error(error, "%s ",
                               _("Not every display here told its protocol version."));
        }
        return FALSE;
    }
    return TRUE;
}

static gboolean
was_asked(MlnDisplay *self, const char *name)
{
    return mln_display_get_value(self, name) != NULL ||
           mln_display_get_value_status(self, name) == MLN_VALUE_REFUSED;
}

/* The settings that decide the values' forms, less those that the witness has already settled. */
static GPtrArray *
list_probes(MlnDisplay *self, MlnDisplay *witness, const MlnValues *values)
{
    const MlnEdition known = mln_edition_from_values(self->profile, lend_value, witness);
    GPtrArray *names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    guint32 probes = 0;

    for (guint i = 0; i < mln_values_get_size(values); i++)
        probes |= mln_command_get_probes(setting_at(self, values, i)->command,
                                         mln_display_is_broadcast(self));
    probes &= ~(known.has | known.lacks);
    for (guint i = 0; i < self->profile->probes->len; i++) {
        if ((probes & (1U << i)) != 0)
            g_ptr_array_add(names, self->profile->probes->pdata[i]);
    }
    return names;
}

gboolean
mln_display_needs_edition(MlnDisplay *self, const MlnValues *values)
{
    const MlnEdition edition = mln_display_get_edition(self);
    const MlnSetting *version = self->profile->version;
    const gboolean passes = mln_display_check_edition(self, &edition, values, NULL);
    gboolean depends = FALSE;

    /* A broadcast asks only where that might let it go out, since it would have to ask them all. */
    if (edition.broadcast)
        return !passes && (version != NULL || self->profile->probes->len > 0);

    g_autoptr(GPtrArray) probes = list_probes(self, self, values);

    if (probes->len > 0)
        return TRUE;
    if (version == NULL || mln_display_get_value(self, version->name) != NULL)
        return FALSE;
    for (guint i = 0; i < mln_values_get_size(values); i++)
        depends |= mln_setting_write_needs_version(setting_at(self, values, i),
                                                   mln_values_get_at(values, i));
    /* One that has refused to tell is asked again only if nothing can be sent otherwise. */
    return !passes || (depends && !was_asked(self, version->name));
}

static const Listeners *
get_listeners(MlnDisplay *self)
{
    const Listeners *listeners = g_object_get_data(G_OBJECT(self), LISTENERS_KEY);

    return listeners != NULL && listeners->epoch == self->epoch &&
                   g_get_monotonic_time() < listeners->until
               ? listeners
               : NULL;
}

gboolean
mln_display_needs_listeners(MlnDisplay *self, const MlnValues *values)
{
    if (!mln_display_is_broadcast(self) || self->profile == NULL || self->connection == NULL ||
        get_listeners(self) != NULL)
        return FALSE;

    g_autoptr(GPtrArray) listed = list_witnesses(self);

    return listed->len == 0 && mln_display_needs_edition(self, values);
}

void
mln_display_set_listeners(MlnDisplay *self, const guint8 *ids, guint n_ids)
{
    Listeners *listeners = g_new(Listeners, 1);

    *listeners =
        (Listeners){.epoch = self->epoch, .until = g_get_monotonic_time() + LISTENERS_SPAN};
    for (guint i = 0; i < n_ids; i++)
        listeners->heard[ids[i]] = TRUE;
    g_object_set_data_full(G_OBJECT(self), LISTENERS_KEY, listeners, g_free);
}

static gboolean
try_version(MlnDisplay *self, const MlnValues *values, guint version, MlnEdition *edition)
{
    MlnEdition tried = *edition;

    tried.version = tried.newest = version;
    if (version == 0 || !mln_display_check_edition(self, &tried, values, NULL))
        return FALSE;
    *edition = tried;
    return TRUE;
}

gboolean
mln_display_suppose_edition(MlnDisplay *self, const MlnValues *values, MlnEdition *edition)
{
    gboolean found = try_version(self, values, self->profile->newest_version, edition);

    for (guint i = 0; !found && i < mln_values_get_size(values); i++) {
        const MlnCommand *command = setting_at(self, values, i)->command;

        found = try_version(self, values, command->range.until, edition);
        for (guint k = 0; !found && command->forms != NULL && k < command->forms->len; k++) {
            const MlnCommand *form = command->forms->pdata[k];

            found = try_version(self, values, form->range.until, edition);
        }
    }
    return found;
}

static void
free_read(gpointer data)
{
    EditionRead *read = data;

    g_ptr_array_unref(read->witnesses);
    g_clear_object(&read->connection);
    g_clear_error(&read->error);
    g_free(read);
}

static void
count_down(GTask *task)
{
    EditionRead *read = g_task_get_task_data(task);

    if (--read->outstanding > 0)
        return;
    if (read->error != NULL)
        g_task_return_error(task, g_steal_pointer(&read->error));
    else
        g_task_return_boolean(task, TRUE);
}

static void
on_read(GObject *witness, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    EditionRead *read = g_task_get_task_data(task);

    mln_display_result_free(mln_display_finish(MLN_DISPLAY(witness), result,
                                               read->error == NULL ? &read->error : NULL));
    count_down(task);
}

static MlnDisplay *
new_unlisted_witness(MlnDisplay *self, guint id)
{
    const MlnDisplayConfig config = {
        .name = self->config.name,
        .id = id,
        .profile = self->config.profile,
    };
    MlnDisplay *witness = mln_display_new(&config, NULL);

    mln_display_set_connection(witness, self->connection);
    return witness;
}

/* Those that have no profile yet, or are not in the site, are asked in the broadcast's own. */
static GPtrArray *
list_witnesses_to_ask(MlnDisplay *self)
{
    GPtrArray *witnesses = list_witnesses(self);
    const Listeners *listeners = witnesses->len == 0 ? get_listeners(self) : NULL;

    for (guint i = 0; i < witnesses->len; i++) {
        MlnDisplay *listed = witnesses->pdata[i];

        if (listed->profile == NULL) {
            witnesses->pdata[i] = new_unlisted_witness(self, listed->config.id);
            g_object_unref(listed);
        }
    }
    for (guint id = FIRST_ID; listeners != NULL && id <= MLN_ID_MAX; id++) {
        if (listeners->heard[id])
            g_ptr_array_add(witnesses, new_unlisted_witness(self, id));
    }
    return witnesses;
}

void
mln_display_read_edition_async(MlnDisplay *self, const MlnValues *values, MlnPriority priority,
                               GCancellable *cancellable, GAsyncReadyCallback callback,
                               gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, cancellable, callback, data);
    const MlnSetting *version = self->profile->version;
    EditionRead *read = g_new(EditionRead, 1);

    *read = (EditionRead){.connection = g_object_ref(self->connection),
                          .witnesses = list_witnesses_to_ask(self),
                          .outstanding = 1};
    g_task_set_task_data(task, read, free_read);
    if (read->witnesses->len == 0)
        read->error = g_error_new(MLN_ERROR, MLN_ERROR_NO_REPLY, _("No display answered."));
    for (guint i = 0; i < read->witnesses->len; i++) {
        MlnDisplay *witness = read->witnesses->pdata[i];
        g_autoptr(GPtrArray) names = list_probes(self, witness, values);

        if (version != NULL && mln_display_get_value(witness, version->name) == NULL)
            g_ptr_array_add(names, (gpointer)version->name);
        if (self->config.group_id != 0 && !was_asked(witness, SETTING_GROUP))
            g_ptr_array_add(names, (gpointer)SETTING_GROUP);
        if (names->len == 0)
            continue;
        read->outstanding++;
        mln_display_read_async(witness, (const char *const *)names->pdata, MLN_READ_LENIENT,
                               priority, cancellable, on_read, g_object_ref(task));
    }
    count_down(task);
}

gboolean
mln_display_read_edition_finish(MlnDisplay *self, GAsyncResult *result, MlnEdition *edition,
                                GError **error)
{
    const EditionRead *read = g_task_get_task_data(G_TASK(result));

    *edition = join_editions(self, read->witnesses);
    return g_task_propagate_boolean(G_TASK(result), error);
}

const MlnCondition *
mln_display_find_stay_awake(MlnDisplay *self)
{
    const MlnCondition *untried = NULL;

    for (guint i = 0; self->profile != NULL && i < self->profile->stay_awake->len; i++) {
        const MlnCondition *safe = &g_array_index(self->profile->stay_awake, MlnCondition, i);

        if (mln_display_get_value(self, safe->name) != NULL)
            return safe;
        if (untried == NULL && !was_asked(self, safe->name))
            untried = safe;
    }
    return untried;
}

/* Which steps a write takes, and in what order. */
#include "site/display/write-state.h"

#include "site/display/display-edition.h"
#include "site/display/display-network.h"
#include "site/display/write-order.h"

static void
add_step(Write *write, StepKind kind, const MlnCommand *command)
{
    g_array_append_vals(write->steps, &(Step){kind, command}, 1);
}

static void
add_read(Write *write, const char *name)
{
    const MlnSetting *setting = mln_profile_find(write->target.profile, name);

    if (setting != NULL && setting->readable)
        add_step(write, STEP_READ, setting->command);
}

/* The MAC address is asked for while the display can still tell it. */
static gboolean
should_read_mac(MlnDisplay *self, const Write *write)
{
    const MlnEdition edition = mln_display_get_edition(self);

    return g_strcmp0(mln_values_get(write->values, "power"), "off") == 0 && is_real(write) &&
           !edition.broadcast && self->state != MLN_STATE_STANDBY && mln_display_lacks_mac(self) &&
           mln_display_get_value_status(self, MLN_SETTING_MAC) == MLN_VALUE_UNKNOWN &&
           mln_edition_check_read(&edition, self->profile,
                                  mln_display_find_setting(self, MLN_SETTING_MAC), NULL);
}

/* A display that is booting refuses to tell its version, and is then waited for. */
static gboolean
depends_on_version(const Write *write)
{
    for (guint i = 0; i < mln_values_get_size(write->values); i++) {
        const char *name = mln_values_get_name_at(write->values, i);

        if (mln_setting_write_needs_version(mln_profile_find(write->target.profile, name),
                                            mln_values_get_at(write->values, i)))
            return TRUE;
    }
    return FALSE;
}

void
mln_write_plan_steps(MlnDisplay *self, Write *write)
{
    const MlnProfile *profile = write->target.profile;
    g_autoptr(GPtrArray) commands = mln_order_commands(profile, write->values);
    const MlnSetting *source = mln_profile_find(profile, "source");

    for (guint i = 1; is_real(write) && i < commands->len; i++) {
        const MlnCommand *command = g_ptr_array_index(commands, i);

        if (command->ascending != NULL && mln_codec_needs_report(command, write->values))
            add_step(write, STEP_REHEARSE, command);
    }
    if (is_power_on(write) && commands->len > 1 && self->state == MLN_STATE_UNKNOWN)
        add_step(write, STEP_READ, profile->power);
    for (guint i = 0; i < commands->len; i++) {
        const MlnCommand *command = g_ptr_array_index(commands, i);

        /* A display in standby does not tell its version, so a power-on goes before that. */
        if (i == (is_power_on(write) ? 1 : 0)) {
            if (source != NULL && source->readable && depends_on_version(write))
                add_step(write, STEP_AWAIT_BOOT, source->command);
            add_step(write, STEP_EDITION, command);
        }
        if ((command->flags & MLN_COMMAND_MOVES) != 0)
            add_read(write, MLN_SETTING_IP_ADDRESS);
        if (command == profile->power && should_read_mac(self, write))
            add_read(write, MLN_SETTING_MAC);
        add_step(write, STEP_WRITE, command);
    }
    if (is_power_on(write) && commands->len == 1 && source != NULL && source->readable)
        add_step(write, STEP_AWAIT_BOOT, source->command);
}

static gboolean
is_write_of(const Write *write, guint at, const char *name)
{
    const MlnSetting *setting = mln_profile_find(write->target.profile, name);
    const Step *step = at < write->steps->len ? &g_array_index(write->steps, Step, at) : NULL;

    return setting != NULL && step != NULL && step->kind == STEP_WRITE &&
           step->command == setting->command;
}

/* A layout is a source and a tiling, and looks wrong until it has both. Anything else waits for the
 * source, since a display may keep it for each source, and would change that of the old one. */
const MlnCommand *
mln_write_find_follower(const Write *write)
{
    if (write->batch == NULL || !is_real(write) || !is_write_of(write, write->at, "source") ||
        !is_write_of(write, write->at + 1, "tiling"))
        return NULL;
    return g_array_index(write->steps, Step, write->at + 1).command;
}

guint
mln_write_count_listeners(MlnDisplay *self)
{
    guint count = 0;

    if (!mln_connection_get_broadcast(self->connection))
        return 0;
    for (guint i = 0; i < mln_connection_get_n_displays(self->connection); i++)
        count += !mln_display_is_broadcast(mln_connection_get_display(self->connection, i));
    return count;
}

/* The checks that a write starts with, which need no contact. */
#include "site/display/display-private.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "site/display/display-network.h"

static gboolean
check_new_id(MlnDisplay *self, const MlnValues *values, GError **error)
{
    for (guint i = 0; self->connection != NULL && i < mln_values_get_size(values); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(self, mln_values_get_name_at(values, i));
        const int id = mln_values_get_int(values, setting->name, -1);

        if ((setting->command->flags & MLN_COMMAND_READDRESSES) == 0 ||
            !g_str_equal(setting->name, setting->command->action->name))
            continue;

        MlnDisplay *holder = mln_connection_find_id(self->connection, id);

        if (holder != NULL && holder != self)
            return mln_set_invalid_error(
                error, _("%s already has monitor ID %d on this connection. Choose another."),
                mln_display_get_name(holder), id);
    }
    return TRUE;
}

static gboolean
check_command(MlnDisplay *self, const MlnTarget *target, const MlnCommand *command,
              const MlnValues *values, GError **error)
{
    MlnFrame frame;

    if ((command->flags & MLN_COMMAND_NETWORK_ONLY) != 0 &&
        mln_connection_is_serial(self->connection)) {
        g_autofree char *name = mln_vocabulary_dup_message_name(command->name);

        return mln_set_invalid_error(
            error, _("%s works only over the network, and this is a serial port."), name);
    }
    if ((command->flags & MLN_COMMAND_MOVES) != 0)
        return mln_display_check_move(self, command, values, error);
    /* Nobody answers a broadcast, so it cannot read the rest of a block. Where editions differ in
     * that, the write looks again once it knows them. */
    return !mln_target_is_broadcast(target) || command->forms != NULL ||
           mln_codec_encode_set(target, command, values, NULL, &frame, error);
}

MlnValues *
mln_display_check(MlnDisplay *self, const MlnValues *values, GError **error)
{
    MlnTarget target;

    if (!mln_display_get_target(self, &target, error))
        return NULL;

    const MlnSetting *first =
        mln_values_get_size(values) > 0
            ? mln_display_find_setting(self, mln_values_get_name_at(values, 0))
            : NULL;
    g_autoptr(MlnValues) checked =
        mln_codec_check(target.profile, values, first != NULL && first->action, error);

    if (checked == NULL || !check_new_id(self, checked, error))
        return NULL;
    for (guint i = 0; i < mln_values_get_size(checked); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(self, mln_values_get_name_at(checked, i));

        if (!check_command(self, &target, setting->command, checked, error))
            return NULL;
    }
    return g_steal_pointer(&checked);
}

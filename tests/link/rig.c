#include "rig.h"

#include "link/engine/io-thread.h"
#include "protocol/profile/catalog.h"

static void
free_call(gpointer data)
{
    Call *call = data;

    g_assert_nonnull(call_wait(call));
    mln_request_result_free(call->result);
    g_free(call);
}

Rig *
rig_new_for(TestSim *sim, const char *profile, guint timeout_ms)
{
    Rig *self = g_new0(Rig, 1);

    self->sim = sim;
    self->calls = g_ptr_array_new_with_free_func(free_call);
    rig_aim(self, profile, 1);
    rig_connect(self, test_sim_get_address(sim, "all"),
                &(MlnLinkOptions){.timeout_ms = timeout_ms});
    return self;
}

Rig *
rig_new(const char *connection, const char *profile, int count, guint timeout_ms)
{
    return rig_new_for(
        test_sim_new("{'connections': [{%s, 'displays': [{'profile': '%s', 'count': %d}]}]}",
                     connection, profile, count),
        profile, timeout_ms);
}

void
rig_connect(Rig *self, const char *address, const MlnLinkOptions *options)
{
    g_autoptr(MlnAddress) parsed = mln_address_parse(address, NULL);

    g_assert_nonnull(parsed);
    g_clear_object(&self->worker);
    self->worker = mln_worker_new(parsed, options);
}

static void
open_gate(gpointer gate)
{
    g_async_queue_push(gate, gate);
    g_async_queue_unref(gate);
}

static void
wait_at_gate(gpointer gate)
{
    g_async_queue_pop(gate);
    g_async_queue_unref(gate);
}

void
rig_hold(Rig *self)
{
    self->gate = g_async_queue_new();
    mln_io_post(wait_at_gate, g_async_queue_ref(self->gate));
}

void
rig_release(Rig *self)
{
    g_clear_pointer(&self->gate, open_gate);
}

void
rig_free(Rig *self)
{
    GAsyncQueue *gate = g_async_queue_new();
    GWeakRef worker;

    g_ptr_array_unref(self->calls);
    g_clear_object(&self->cancellable);

    /* Nothing may keep the worker alive, and its link closes before the next test begins. */
    g_weak_ref_init(&worker, self->worker);
    g_object_unref(self->worker);
    for (gint64 deadline = test_wait_begin(); (self->worker = g_weak_ref_get(&worker));) {
        g_object_unref(self->worker);
        test_wait_step(deadline, "the worker is gone");
    }
    g_weak_ref_clear(&worker);
    mln_io_post(open_gate, g_async_queue_ref(gate));
    wait_at_gate(gate);

    test_sim_free(self->sim);
    g_free(self);
}

void
rig_aim(Rig *self, const char *profile, guint8 id)
{
    self->target = (MlnTarget){mln_catalog_find(profile, NULL), id, 0};
    g_assert_nonnull(self->target.profile);
}

Call *
rig_add_call(Rig *self)
{
    Call *call = g_new0(Call, 1);

    g_ptr_array_add(self->calls, call);
    return call;
}

void
call_on_finished(GObject *worker, GAsyncResult *result, gpointer data)
{
    Call *call = data;
    g_autoptr(GError) error = NULL;

    g_assert_null(call->result);
    g_assert_true(g_main_context_is_owner(g_main_context_default()));
    call->result = mln_worker_finish(MLN_WORKER(worker), result, &error);
    g_assert_nonnull(call->result);
    g_assert_cmpint(error != NULL, ==, call->result->error != NULL);
}

static const MlnCommand *
find_command(const Rig *self, const char *name)
{
    const MlnSetting *setting = mln_profile_find(self->target.profile, name);

    g_assert_nonnull(setting);
    return setting->command;
}

Call *
rig_start_read(Rig *self, const char *setting)
{
    Call *call = rig_add_call(self);

    mln_worker_read_async(self->worker, &self->target, find_command(self, setting), self->priority,
                          self->cancellable, call_on_finished, call);
    return call;
}

Call *
rig_start_write(Rig *self, const char *assignments)
{
    g_auto(GStrv) words = g_strsplit(assignments, " ", -1);
    g_autoptr(MlnValues) values = mln_values_new();
    Call *call = rig_add_call(self);

    for (char **word = words; *word; word++) {
        g_auto(GStrv) pair = g_strsplit(*word, "=", 2);

        mln_values_set(values, pair[0], pair[1] ? pair[1] : "");
    }
    mln_worker_write_async(self->worker, &self->target,
                           find_command(self, mln_values_get_name_at(values, 0)), values,
                           self->flags, self->priority, self->cancellable, call_on_finished, call);
    return call;
}

const MlnRequestResult *
call_wait(Call *self)
{
    test_wait_until(self->result != NULL);
    return self->result;
}

const MlnRequestResult *
rig_read(Rig *self, const char *setting)
{
    return call_wait(rig_start_read(self, setting));
}

const MlnRequestResult *
rig_write(Rig *self, const char *assignments)
{
    return call_wait(rig_start_write(self, assignments));
}

void
assert_held(const MlnRequestResult *result, const char *setting, const char *value)
{
    g_assert_no_error(result->error);
    g_assert_cmpstr(mln_values_get(result->held, setting), ==, value);
}

void
assert_proof(const MlnRequestResult *result, MlnConfirmation proof)
{
    g_assert_no_error(result->error);
    g_assert_cmpint(result->proof, ==, proof);
}

void
assert_failed(const MlnRequestResult *result, MlnError code, const char *words)
{
    g_assert_error(result->error, MLN_ERROR, (int)code);
    if (!strstr(result->error->message, words))
        g_error("“%s” is not in “%s”", words, result->error->message);
}

void
assert_reads(Rig *rig, const char *setting, const char *value)
{
    assert_held(rig_read(rig, setting), setting, value);
}

void
assert_writes(Rig *rig, const char *display, const char *setting, const char *value)
{
    g_autofree char *assignment = g_strconcat(setting, "=", value, NULL);
    const MlnRequestResult *result = rig_write(rig, assignment);

    assert_proof(result, MLN_CONFIRMATION_CONFIRMED);
    assert_held(result, setting, value);
    g_assert_cmpstr(test_sim_get(rig->sim, display, setting), ==, value);
}

void
assert_log(Rig *rig, const char *target, const char *expected)
{
    g_autofree char *log = test_sim_dup_log(rig->sim, target);

    g_assert_cmpstr(log, ==, expected);
}

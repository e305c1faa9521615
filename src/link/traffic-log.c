#include "link/traffic-log.h"

#include <glib/gi18n.h>

#include "base/hex.h"
#include "link/noise.h"
#include "protocol/frame-explain.h"
#include "protocol/profile/catalog.h"

#define FLUSH_DELAY_MS 40
#define ENTRY_BYTES_MAX 128

struct _MlnTrafficEntry {
    GObject parent;
    gint64 time;
    MlnTrafficKind kind;
    char *address;
    GBytes *bytes;
    const MlnProfile *profile;
    const MlnCommand *asked;
};

G_DEFINE_FINAL_TYPE(MlnTrafficEntry, mln_traffic_entry, G_TYPE_OBJECT)

static int enabled;
static GListStore *store;
static GQueue pending;
static gboolean flush_due;
G_LOCK_DEFINE_STATIC(pending);

static void
mln_traffic_entry_finalize(GObject *object)
{
    MlnTrafficEntry *self = MLN_TRAFFIC_ENTRY(object);

    g_free(self->address);
    g_bytes_unref(self->bytes);
    G_OBJECT_CLASS(mln_traffic_entry_parent_class)->finalize(object);
}

static void
mln_traffic_entry_class_init(MlnTrafficEntryClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_traffic_entry_finalize;
}

static void
mln_traffic_entry_init(MlnTrafficEntry *self)
{
    self->time = g_get_real_time();
}

MlnTrafficKind
mln_traffic_entry_get_kind(MlnTrafficEntry *self)
{
    return self->kind;
}

const char *
mln_traffic_entry_get_address(MlnTrafficEntry *self)
{
    return self->address;
}

char *
mln_traffic_entry_dup_time(MlnTrafficEntry *self)
{
    g_autoptr(GDateTime) moment = g_date_time_new_from_unix_local(self->time / G_USEC_PER_SEC);
    g_autofree char *seconds = g_date_time_format(moment, "%H:%M:%S");

    return g_strdup_printf("%s.%03d", seconds,
                           (int)(self->time % G_USEC_PER_SEC / G_TIME_SPAN_MILLISECOND));
}

char *
mln_traffic_entry_dup_hex(MlnTrafficEntry *self)
{
    return mln_hex_format(g_bytes_get_data(self->bytes, NULL), g_bytes_get_size(self->bytes));
}

char *
mln_traffic_entry_dup_meaning(MlnTrafficEntry *self)
{
    const MlnDirection direction =
        self->kind == MLN_TRAFFIC_SENT ? MLN_DIRECTION_REQUEST : MLN_DIRECTION_REPLY;
    gsize size = 0;
    const guint8 *bytes = g_bytes_get_data(self->bytes, &size);
    gsize frame_size = 0;
    g_autofree char *text = mln_noise_dup_text(bytes, size);
    MlnFrame frame;

    if (text != NULL)
        return g_strdup_printf(_("text: “%s”"), text);
    if (self->kind == MLN_TRAFFIC_IGNORED)
        return g_strdup(_("ignored: no answer to what was asked"));
    if (self->profile == NULL)
        return mln_explain_in_any(mln_catalog_get_all(), direction, bytes, size);
    if (mln_frame_parse(self->profile->framing, direction, bytes, size, &frame, &frame_size) !=
            MLN_PARSE_OK ||
        frame_size != size)
        return g_strdup("");

    g_autoptr(MlnDecodedFrame) meaning = mln_explain_frame(self->profile, &frame, self->asked);

    return mln_decoded_frame_describe(meaning);
}

char *
mln_traffic_entry_dup_line(MlnTrafficEntry *self)
{
    g_autofree char *moment = mln_traffic_entry_dup_time(self);
    g_autofree char *hex = mln_traffic_entry_dup_hex(self);
    g_autofree char *meaning = mln_traffic_entry_dup_meaning(self);

    return g_strchomp(g_strdup_printf("%s %s %c %-35s  %s", moment, self->address,
                                      self->kind == MLN_TRAFFIC_SENT ? '>' : '<', hex, meaning));
}

GListModel *
mln_traffic_get_log(void)
{
    if (store == NULL)
        store = g_list_store_new(MLN_TYPE_TRAFFIC_ENTRY);
    return G_LIST_MODEL(store);
}

void
mln_traffic_set_enabled(gboolean on)
{
    g_atomic_int_set(&enabled, on);
}

void
mln_traffic_flush(void)
{
    g_autoptr(GPtrArray) batch = g_ptr_array_new_with_free_func(g_object_unref);
    const guint held = g_list_model_get_n_items(mln_traffic_get_log());

    G_LOCK(pending);
    while (!g_queue_is_empty(&pending))
        g_ptr_array_add(batch, g_queue_pop_head(&pending));
    G_UNLOCK(pending);

    if (batch->len == 0)
        return;

    const guint surplus = MAX(held + batch->len, MLN_TRAFFIC_CAPACITY) - MLN_TRAFFIC_CAPACITY;

    if (surplus > 0)
        g_list_store_splice(store, 0, surplus, NULL, 0);
    g_list_store_splice(store, held - surplus, 0, batch->pdata, batch->len);
}

void
mln_traffic_clear(void)
{
    mln_traffic_flush();
    g_list_store_remove_all(store);
}

static void
on_flush_due(gpointer data)
{
    G_LOCK(pending);
    flush_due = FALSE;
    G_UNLOCK(pending);
    mln_traffic_flush();
}

void
mln_traffic_record(MlnTrafficKind kind, const char *address, const guint8 *bytes, gsize size,
                   const MlnProfile *profile, const MlnCommand *asked)
{
    for (gsize at = 0; at < size && g_atomic_int_get(&enabled); at += ENTRY_BYTES_MAX) {
        MlnTrafficEntry *entry = g_object_new(MLN_TYPE_TRAFFIC_ENTRY, NULL);

        entry->kind = kind;
        entry->address = g_strdup(address);
        entry->bytes = g_bytes_new(bytes + at, MIN(size - at, ENTRY_BYTES_MAX));
        entry->profile = profile;
        entry->asked = asked;

        G_LOCK(pending);
        g_queue_push_tail(&pending, entry);
        if (pending.length > MLN_TRAFFIC_CAPACITY)
            g_object_unref(g_queue_pop_head(&pending));
        if (!flush_due)
            g_timeout_add_once(FLUSH_DELAY_MS, on_flush_due, NULL);
        flush_due = TRUE;
        G_UNLOCK(pending);
    }
}

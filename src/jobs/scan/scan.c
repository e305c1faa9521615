#include "jobs/scan/scan.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/scan/ip-range.h"
#include "jobs/scan/scan-connection.h"
#include "site/site-work.h"

/* A whole /24, whose absent hosts all take the time of one. */
#define ADDRESSES_AT_ONCE 256

struct _MlnScan {
    GObject parent;
    MlnSite *site;
    MlnScanOptions options;
    MlnConnection *connection; /* until its scan has ended */
    gboolean serial;
    MlnIpRange range; /* empty where there is a connection */
    GPtrArray *results;
    GPtrArray *remarks; /* text */
    double fraction;

    GTask *run; /* holds the scan while it runs */
    GCancellable *cancellable;
    guint n_started, n_finished;
};

enum {
    PROP_FRACTION = 1,
    N_PROPS
};

static GParamSpec *properties[N_PROPS];

static GType
get_item_type(GListModel *model)
{
    return MLN_TYPE_SCAN_RESULT;
}

static guint
get_n_items(GListModel *model)
{
    return mln_scan_get_n_results(MLN_SCAN(model));
}

static gpointer
get_item(GListModel *model, guint position)
{
    return position < get_n_items(model)
               ? g_object_ref(mln_scan_get_result(MLN_SCAN(model), position))
               : NULL;
}

static void
list_model_init(GListModelInterface *iface)
{
    iface->get_item_type = get_item_type;
    iface->get_n_items = get_n_items;
    iface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(MlnScan, mln_scan, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static void
mln_scan_finalize(GObject *object)
{
    MlnScan *self = MLN_SCAN(object);

    g_clear_object(&self->site);
    g_clear_object(&self->connection);
    g_ptr_array_unref(self->results);
    g_ptr_array_unref(self->remarks);
    g_object_unref(self->cancellable);
    G_OBJECT_CLASS(mln_scan_parent_class)->finalize(object);
}

static void
mln_scan_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    g_value_set_double(value, MLN_SCAN(object)->fraction);
}

static void
mln_scan_class_init(MlnScanClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_scan_finalize;
    G_OBJECT_CLASS(klass)->get_property = mln_scan_get_property;
    properties[PROP_FRACTION] = g_param_spec_double("fraction", NULL, NULL, 0, 1, 0,
                                                    G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
    g_object_class_install_properties(G_OBJECT_CLASS(klass), N_PROPS, properties);
}

static void
mln_scan_init(MlnScan *self)
{
    self->remarks = g_ptr_array_new_with_free_func(g_free);
    self->results = g_ptr_array_new_with_free_func(g_object_unref);
    self->cancellable = g_cancellable_new();
}

gboolean
mln_scan_options_set_ids(MlnScanOptions *self, const char *text, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, "-", 2);
    guint64 first = 0;
    guint64 last = 0;

    if (ends[0] == NULL ||
        !g_ascii_string_to_unsigned(g_strstrip(ends[0]), 10, 1, MLN_ID_MAX, &first, NULL) ||
        !g_ascii_string_to_unsigned(g_strstrip(ends[g_strv_length(ends) - 1]), 10, first,
                                    MLN_ID_MAX, &last, NULL))
        return mln_set_invalid_error(
            error, _("Give the monitor IDs as a number or a rising range from 1 to 255, "
                     "such as 1-16."));
    self->first_id = first;
    self->last_id = last;
    return TRUE;
}

MlnScan *
mln_scan_new(MlnSite *site, const char *where, const MlnScanOptions *options, GError **error)
{
    g_autoptr(MlnScan) self = g_object_new(MLN_TYPE_SCAN, NULL);

    g_set_object(&self->site, site);
    self->options = *options;
    if (mln_ip_range_looks_like(where))
        return mln_ip_range_parse(where, &self->range, error) ? g_steal_pointer(&self) : NULL;
    self->connection = mln_detect_dup_connection(site, where, &options->link, error);
    self->serial = self->connection != NULL && mln_connection_is_serial(self->connection);
    return self->connection != NULL ? g_steal_pointer(&self) : NULL;
}

static void
set_fraction(MlnScan *self, double fraction)
{
    self->fraction = fraction;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_FRACTION]);
}

static gboolean
comes_before(MlnScanResult *a, MlnScanResult *b)
{
    g_autofree char *key_a = g_utf8_collate_key_for_filename(mln_scan_result_get_address(a), -1);
    g_autofree char *key_b = g_utf8_collate_key_for_filename(mln_scan_result_get_address(b), -1);
    const int order = strcmp(key_a, key_b);

    return order != 0 ? order < 0
                      : mln_scan_result_get_detection(a)->id < mln_scan_result_get_detection(b)->id;
}

static void
on_found(gpointer data, MlnScanResult *result)
{
    MlnScan *self = data;
    guint position = self->results->len;

    while (position > 0 && comes_before(result, mln_scan_get_result(self, position - 1)))
        position--;
    g_ptr_array_insert(self->results, (int)position, g_object_ref(result));
    g_list_model_items_changed(G_LIST_MODEL(self), position, 0, 1);
}

static void
on_progressed(gpointer data, double fraction)
{
    MlnScan *self = data;

    if (self->connection != NULL)
        set_fraction(self, fraction);
}

static void
on_overheard(gpointer data, const char *remark)
{
    g_ptr_array_add(MLN_SCAN(data)->remarks, g_strdup(remark));
}

static const MlnChainEvents events = {on_found, on_overheard, on_progressed};

/* Takes the error. */
static void
end_run(MlnScan *self, GError *error)
{
    g_autoptr(GTask) run = g_steal_pointer(&self->run);

    if (error != NULL)
        g_task_return_error(run, error);
    else
        g_task_return_boolean(run, TRUE);
}

static void
on_chain_scanned(GObject *connection, GAsyncResult *result, gpointer data)
{
    GError *error = NULL;

    mln_chain_scan_finish(MLN_CONNECTION(connection), result, &error);
    /* A serial port must be free for the displays that are added next. */
    g_clear_object(&MLN_SCAN(data)->connection);
    end_run(data, error);
}

static void start_addresses(MlnScan *self);

/* Most addresses of a range have no display, so their failures are no news. */
static void
on_address_scanned(GObject *connection, GAsyncResult *result, gpointer data)
{
    MlnScan *self = data;

    self->n_finished++;
    set_fraction(self, (double)self->n_finished / self->range.size);
    start_addresses(self);
}

static void
start_addresses(MlnScan *self)
{
    while (self->n_started < MIN(self->range.size, self->n_finished + ADDRESSES_AT_ONCE) &&
           !g_cancellable_is_cancelled(self->cancellable)) {
        g_autofree char *address = mln_ip_range_dup_address(&self->range, self->n_started++);
        g_autoptr(MlnConnection) connection =
            mln_detect_dup_connection(self->site, address, &self->options.link, NULL);

        mln_chain_scan_async(connection, &self->options, TRUE, &events, self->cancellable,
                             on_address_scanned, self);
    }
    if (self->n_finished == self->n_started)
        end_run(self, NULL);
}

void
mln_scan_run_async(MlnScan *self, GAsyncReadyCallback callback, gpointer data)
{
    g_return_if_fail(self->run == NULL);

    self->run = g_task_new(self, self->cancellable, callback, data);
    mln_site_add_work(self->site, self->run, MLN_WORK_READ, NULL);
    if (self->connection != NULL)
        mln_chain_scan_async(self->connection, &self->options, FALSE, &events, self->cancellable,
                             on_chain_scanned, self);
    else
        start_addresses(self);
}

gboolean
mln_scan_run_finish(MlnScan *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

void
mln_scan_cancel(MlnScan *self)
{
    g_cancellable_cancel(self->cancellable);
}

double
mln_scan_get_fraction(MlnScan *self)
{
    return self->fraction;
}

guint
mln_scan_get_n_results(MlnScan *self)
{
    return self->results->len;
}

MlnScanResult *
mln_scan_get_result(MlnScan *self, guint index)
{
    return g_ptr_array_index(self->results, index);
}

const GPtrArray *
mln_scan_get_remarks(MlnScan *self)
{
    return self->remarks;
}

const char *
mln_scan_get_advice(MlnScan *self)
{
    if (self->serial)
        return _("Try both a straight and a crossed (null-modem) cable, and check that RS-232 "
                 "control is chosen in the displays' menus.");
    return _("Check the address and the port, and that LAN control is chosen in the displays' "
             "menus. Some displays switch their network off in standby.");
}

#include "jobs/failures.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"

/* No UTF-8 text holds these bytes. */
#define ADDRESS_MARK "\xFE"
#define ID_MARK "\xFF"
#define ADDRESSES_LISTED_MAX 3
#define IDS_LISTED_MAX 16

typedef struct {
    MlnFailure failure;         /* until the end, its message has the marks */
    GPtrArray *addresses, *ids; /* what they stand for: each once, and one more than is listed */
} Cause;

static void
free_cause(gpointer data)
{
    Cause *cause = data;

    g_ptr_array_unref(cause->failure.items);
    g_free(cause->failure.message);
    g_ptr_array_unref(cause->addresses);
    g_ptr_array_unref(cause->ids);
    g_free(cause);
}

/* Puts the mark where the connection's address stands, with the port that a message may add. Gives
 * what stood there, or NULL. */
static char *
mark_address(GString *message, MlnDisplay *display)
{
    MlnConnection *connection = mln_display_get_connection(display);
    const char *address = connection != NULL ? mln_connection_get_address(connection) : NULL;
    const char *start = address != NULL ? strstr(message->str, address) : NULL;

    if (start == NULL)
        return NULL;

    const char *end = start + strlen(address);

    if (end[0] == ':' && g_ascii_isdigit(end[1]))
        end += 1 + strspn(end + 1, "0123456789");
    if (g_ascii_isalnum(*end) || (start > message->str && g_ascii_isalnum(start[-1])))
        return NULL;

    char *found = g_strndup(start, end - start);

    g_string_replace(message, found, ADDRESS_MARK, 0);
    return found;
}

/* The same for the monitor ID, which follows "ID" in every language. */
static char *
mark_id(GString *message, MlnDisplay *display)
{
    g_autofree char *id = g_strdup_printf("%u", mln_display_get_id(display));
    const char *word = strstr(message->str, "ID");
    const char *start = word != NULL ? strpbrk(word, "0123456789") : NULL;

    if (start == NULL || !g_str_has_prefix(start, id) || g_ascii_isdigit(start[strlen(id)]))
        return NULL;

    const gssize at = start - message->str;

    g_string_insert(g_string_erase(message, at, (gssize)strlen(id)), at, ID_MARK);
    return g_steal_pointer(&id);
}

static void
collect(GPtrArray *words, const char *word, guint limit)
{
    if (word != NULL && words->len <= limit &&
        !g_ptr_array_find_with_equal_func(words, word, g_str_equal, NULL))
        g_ptr_array_add(words, g_strdup(word));
}

static char *
join(const GPtrArray *words, guint limit)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < words->len && i <= limit; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "",
                               i < limit ? (const char *)words->pdata[i] : "…");
    return g_string_free(text, FALSE);
}

static void
fill_in(Cause *cause)
{
    g_autofree char *marked = cause->failure.message;
    g_autofree char *addresses = join(cause->addresses, ADDRESSES_LISTED_MAX);
    g_autofree char *ids = join(cause->ids, IDS_LISTED_MAX);
    GString *message = g_string_new(marked);

    g_string_replace(message, ID_MARK, ids, 0);
    g_string_replace(message, ADDRESS_MARK, addresses, 0);
    cause->failure.message = g_string_free(message, FALSE);
}

static void
add_item(GPtrArray *causes, GHashTable *by_message, MlnJobItem *item)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const GError *error = mln_job_item_get_result(item)->error;
    g_autofree char *valid = g_utf8_make_valid(error->message, -1);
    g_autoptr(GString) message = g_string_new(valid);
    g_autofree char *address = mln_error_is_silence(error) ? mark_address(message, display) : NULL;
    g_autofree char *id = address != NULL ? mark_id(message, display) : NULL;
    Cause *cause = g_hash_table_lookup(by_message, message->str);

    if (cause == NULL) {
        cause = g_new(Cause, 1);
        *cause = (Cause){{g_ptr_array_new_with_free_func(g_object_unref), g_strdup(message->str)},
                         g_ptr_array_new_with_free_func(g_free),
                         g_ptr_array_new_with_free_func(g_free)};
        g_ptr_array_add(causes, cause);
        g_hash_table_insert(by_message, g_strdup(message->str), cause);
    }
    g_ptr_array_add(cause->failure.items, g_object_ref(item));
    collect(cause->addresses, address, ADDRESSES_LISTED_MAX);
    collect(cause->ids, id, IDS_LISTED_MAX);
}

GPtrArray *
mln_job_dup_failures(MlnJob *job)
{
    g_autoptr(GHashTable) by_message = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GPtrArray *causes = g_ptr_array_new_with_free_func(free_cause);

    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        if (mln_job_item_get_result(mln_job_get_item(job, i))->error != NULL)
            add_item(causes, by_message, mln_job_get_item(job, i));
    }
    for (guint i = 0; i < causes->len; i++)
        fill_in(causes->pdata[i]);
    return causes;
}

char *
mln_failure_dup_names(const MlnFailure *self, guint limit)
{
    const guint count = self->items->len;
    g_autoptr(GPtrArray) names = g_ptr_array_new();

    for (guint i = 0; i < count; i++)
        g_ptr_array_add(
            names, (gpointer)mln_display_get_name(mln_job_item_get_display(self->items->pdata[i])));

    g_autofree char *list = join(names, limit);

    if (count == 1)
        return g_steal_pointer(&list);
    /* Translators: %s is a list of names. */
    return g_strdup_printf(ngettext("%u display (%s)", "%u displays (%s)", count), count, list);
}

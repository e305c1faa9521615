#include "protocol/values.h"

#include <string.h>

typedef struct {
    char *name; /* the value follows it in the same allocation, unless both are in a pool */
    const char *value;
} Pair;

/* A display has a few dozen values and a site thousands of displays, so this is a bare array:
 * smaller than a hash table, and as fast. */
struct MlnValues {
    Pair *pairs;
    guint size;
    gboolean pooled;
};

MlnValues *
mln_values_new(void)
{
    return g_new0(MlnValues, 1);
}

MlnValues *
mln_values_new_with(const char *name, ...)
{
    MlnValues *self = mln_values_new();
    va_list arguments;

    va_start(arguments, name);
    for (; name != NULL; name = va_arg(arguments, const char *))
        mln_values_set(self, name, va_arg(arguments, const char *));
    va_end(arguments);
    return self;
}

MlnValues *
mln_values_copy(const MlnValues *self)
{
    MlnValues *copy = mln_values_new();

    mln_values_merge(copy, self);
    return copy;
}

void
mln_values_free(MlnValues *self)
{
    if (self == NULL)
        return;
    for (guint i = 0; !self->pooled && i < self->size; i++)
        g_free(self->pairs[i].name);
    g_free(self->pairs);
    g_free(self);
}

guint
mln_values_get_size(const MlnValues *self)
{
    return self != NULL ? self->size : 0;
}

const char *
mln_values_get_name_at(const MlnValues *self, guint index)
{
    return index < mln_values_get_size(self) ? self->pairs[index].name : NULL;
}

const char *
mln_values_get_at(const MlnValues *self, guint index)
{
    return index < mln_values_get_size(self) ? self->pairs[index].value : NULL;
}

/* The size if the name is absent. */
static guint
find(const MlnValues *self, const char *name)
{
    guint i = 0;

    while (i < mln_values_get_size(self) && strcmp(self->pairs[i].name, name) != 0)
        i++;
    return i;
}

const char *
mln_values_get(const MlnValues *self, const char *name)
{
    return mln_values_get_at(self, find(self, name));
}

int
mln_values_get_int(const MlnValues *self, const char *name, int fallback)
{
    int number = 0;

    return mln_value_to_int(mln_values_get(self, name), &number) ? number : fallback;
}

GStrv
mln_values_dup_names(const MlnValues *self)
{
    GStrv names = g_new0(char *, mln_values_get_size(self) + 1);

    for (guint i = 0; i < mln_values_get_size(self); i++)
        names[i] = g_strdup(self->pairs[i].name);
    return names;
}

static Pair
make_pair(const char *name, const char *value)
{
    const gsize name_size = strlen(name) + 1;
    const gsize value_size = strlen(value) + 1;
    char *block = g_malloc(name_size + value_size);

    memcpy(block, name, name_size);
    memcpy(block + name_size, value, value_size);
    return (Pair){block, block + name_size};
}

void
mln_values_pool(MlnValues *self, GStringChunk *pool)
{
    for (guint i = 0; i < self->size; i++) {
        const Pair old = self->pairs[i];

        self->pairs[i] = (Pair){g_string_chunk_insert_const(pool, old.name),
                                g_string_chunk_insert_const(pool, old.value)};
        if (!self->pooled)
            g_free(old.name);
    }
    self->pooled = TRUE;
}

static void
leave_pool(MlnValues *self)
{
    for (guint i = 0; self->pooled && i < self->size; i++)
        self->pairs[i] = make_pair(self->pairs[i].name, self->pairs[i].value);
    self->pooled = FALSE;
}

gboolean
mln_values_set(MlnValues *self, const char *name, const char *value)
{
    const guint at = find(self, name);

    leave_pool(self);
    if (at >= self->size) {
        if (value == NULL)
            return FALSE;
        self->pairs = g_renew(Pair, self->pairs, (gsize)self->size + 1);
        self->pairs[self->size++] = make_pair(name, value);
        return TRUE;
    }
    if (g_strcmp0(self->pairs[at].value, value) == 0)
        return FALSE;

    /* Freed last, since the arguments may point into it. */
    char *old = self->pairs[at].name;

    if (value != NULL)
        self->pairs[at] = make_pair(name, value);
    else
        memmove(self->pairs + at, self->pairs + at + 1, (--self->size - at) * sizeof(Pair));
    g_free(old);
    return TRUE;
}

void
mln_values_set_int(MlnValues *self, const char *name, int value)
{
    char text[sizeof "-2147483648"];

    g_snprintf(text, sizeof text, "%d", value);
    mln_values_set(self, name, text);
}

void
mln_values_merge(MlnValues *self, const MlnValues *other)
{
    for (guint i = 0; i < mln_values_get_size(other); i++)
        mln_values_set(self, other->pairs[i].name, other->pairs[i].value);
}

gboolean
mln_value_to_int(const char *value, int *number)
{
    gint64 parsed = 0;

    if (value == NULL || !g_ascii_string_to_signed(value, 10, G_MININT, G_MAXINT, &parsed, NULL))
        return FALSE;
    if (number != NULL)
        *number = (int)parsed;
    return TRUE;
}

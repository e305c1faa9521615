/* The entry points for libFuzzer. build-aux/fuzz names the target in MULLION_FUZZ_TARGET. */
#include "targets.h"

#include <locale.h>
#include <signal.h>
#include <stdlib.h>

#define WORD_ENDS " \t\r\n,;:=[]{}"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const guint8 *data, gsize size);
gsize LLVMFuzzerCustomMutator(guint8 *data, gsize size, gsize room, guint seed);
gsize LLVMFuzzerMutate(guint8 *data, gsize size, gsize room);

static const FuzzTarget *target = fuzz_targets;

/* GLib ends a fatal message with a trap, after which libFuzzer would not keep the input. */
static void
on_trap(int number)
{
    abort();
}

int
LLVMFuzzerInitialize(int *argc, char ***argv)
{
    signal(SIGTRAP, on_trap);
    setlocale(LC_ALL, "C.UTF-8");
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    while (target->name != NULL && g_strcmp0(target->name, g_getenv("MULLION_FUZZ_TARGET")) != 0)
        target++;
    g_assert_nonnull(target->name);
    return 0;
}

int
LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    g_autoptr(GBytes) input = g_bytes_new_static(data, size);

    target->run(input);
    return 0;
}

/* Gives the length of the word around a random place. */
static gsize
pick_word(const GString *text, GRand *rand, gsize *start)
{
    *start = g_rand_int_range(rand, 0, (int)text->len);
    while (*start > 0 && strchr(WORD_ENDS, text->str[*start - 1]) == NULL)
        --*start;
    return strcspn(text->str + *start, WORD_ENDS);
}

/* Changing single bytes mostly breaks the syntax, so half of the changes replace a whole word: by
 * another of the same text, or by an awkward one. */
gsize
LLVMFuzzerCustomMutator(guint8 *data, gsize size, gsize room, guint seed)
{
    static const char *const awkward[] = {
        "0",
        "1",
        "-1",
        "2",
        "4",
        "40",
        "128",
        "255",
        "256",
        "65536",
        "1e999",
        "-0.0",
        "1.5",
        "2147483647",
        "-2147483648",
        "4294967296",
        "null",
        "true",
        "[]",
        "{}",
        "\"\"",
        "\" \"",
        "\"none\"",
        "\"#\"",
        "\"FF\"",
        "\"FF FF FF FF\"",
        "\"=1\"",
        "\"'=a,b\"",
        "\"\\u001b\"",
        "\"a\\r\\nb\"",
        "\"\\u00a0é\"",
    };

    if (seed % 2 == 0 || size == 0)
        return LLVMFuzzerMutate(data, size, room);

    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new_len((const char *)data, (gssize)size);
    gsize start = 0;
    gsize length = pick_word(text, rand, &start);
    g_autofree char *word =
        g_rand_boolean(rand) ? g_strndup(text->str + start, length)
                             : g_strdup(awkward[g_rand_int_range(rand, 0, G_N_ELEMENTS(awkward))]);

    length = pick_word(text, rand, &start);
    g_string_erase(text, (gssize)start, (gssize)length);
    g_string_insert(text, (gssize)start, word);
    size = MIN(text->len, room);
    memcpy(data, text->str, size);
    return size;
}

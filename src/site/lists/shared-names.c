#include "site/lists/shared-names.h"

#include <glib/gi18n.h>

static const char *
join(GStringChunk *strings, const char *first, const char *second)
{
    g_autofree char *joined = g_strjoin(" ", first, second, NULL);

    return g_string_chunk_insert(strings, joined);
}

static const char *
get_room(const MlnRecord *record)
{
    return *record->values[MLN_LIST_ROOM] != '\0' ? record->values[MLN_LIST_ROOM]
           : *record->section != '\0'             ? record->section
                                                  : record->values[MLN_LIST_GROUP];
}

/* Each floor may have its kitchen. */
static const char *
get_floor(const MlnRecord *record)
{
    return *record->floor != '\0' ? record->floor : record->section;
}

/* "Display" in room 1.01 and in room 1.02 becomes "1.01 Display" and "1.02 Display". */
static void
put_places_in_front(GArray *records, const char *(*get_place)(const MlnRecord *),
                    GStringChunk *strings, MlnRemarks *remarks)
{
    g_autoptr(GHashTable) first_places = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) shared = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree const char **places = g_new0(const char *, records->len + 1);

    for (guint i = 0; i < records->len; i++) {
        const MlnRecord *record = &g_array_index(records, MlnRecord, i);
        const char *name = record->values[MLN_LIST_NAME];

        if (record->kind == MLN_RECORD_TEXT || *name == '\0')
            continue;
        places[i] = get_place(record);
        if (record->kind != MLN_RECORD_DISPLAY)
            continue;

        const char *first = g_hash_table_lookup(first_places, name);

        if (first == NULL)
            g_hash_table_insert(first_places, (gpointer)name, (gpointer)places[i]);
        else if (!g_str_equal(first, places[i]))
            g_hash_table_add(shared, (gpointer)name);
    }
    for (guint i = 0; i < records->len; i++) {
        MlnRecord *record = &g_array_index(records, MlnRecord, i);
        const char *name = record->values[MLN_LIST_NAME];

        if (places[i] == NULL || *places[i] == '\0' || !g_hash_table_contains(shared, name))
            continue;
        record->values[MLN_LIST_NAME] = join(strings, places[i], name);
        mln_remarks_add(remarks, record->row->line,
                        _("Several rows have the name “%s”, so the room or group is put in front."),
                        name);
    }
}

/* The panels of a wall may share one merged name, as they share their address. */
static void
number_chained_names(GArray *records, GStringChunk *strings, MlnRemarks *remarks)
{
    gboolean numbered = FALSE;

    for (guint i = 0; i < records->len; i++) {
        MlnRecord *record = &g_array_index(records, MlnRecord, i);
        const MlnRecord *next = i + 1 < records->len ? record + 1 : NULL;
        const gboolean continued =
            next != NULL && record->kind != MLN_RECORD_TEXT && next->kind != MLN_RECORD_TEXT &&
            *record->values[MLN_LIST_NAME] != '\0' && *record->values[MLN_LIST_ID] != '\0' &&
            *next->values[MLN_LIST_ID] != '\0' &&
            !g_str_equal(next->values[MLN_LIST_ID], record->values[MLN_LIST_ID]) &&
            g_str_equal(next->values[MLN_LIST_NAME], record->values[MLN_LIST_NAME]) &&
            g_str_equal(next->values[MLN_LIST_ADDRESS], record->values[MLN_LIST_ADDRESS]);
        const char *name = record->values[MLN_LIST_NAME];

        if (continued || numbered) {
            record->values[MLN_LIST_NAME] = join(strings, name, record->values[MLN_LIST_ID]);
            mln_remarks_add(remarks, record->row->line,
                            _("Several rows have the name “%s”, so the ID is put behind it."),
                            name);
        }
        numbered = continued;
    }
}

void
mln_records_tell_names_apart(GArray *records, GStringChunk *strings, MlnRemarks *remarks)
{
    put_places_in_front(records, get_room, strings, remarks);
    put_places_in_front(records, get_floor, strings, remarks);
    number_chained_names(records, strings, remarks);
}

#include "site/lists/csv-columns.h"

#include "base/text.h"

#include <string.h>

#define HEADING_BYTES_MAX 100

/* The headings are simplified as by simplify(), the most specific first. */
static const struct {
    const char *name;
    const char *headings;
} columns[MLN_N_COLUMNS] = {
    [MLN_COLUMN_NAME] = {"name", "displayname screenname monitorname devicename name display "
                                 "screen label bezeichnung nom"},
    [MLN_COLUMN_ADDRESS] = {"address", "ipaddress ipaddr ipv4address ipv4 ip ipadresse adresseip "
                                       "networkaddress host hostname address adresse"},
    [MLN_COLUMN_ID] = {"id", "monitorid setid displayid rs232id deviceid idmoniteur id"},
    [MLN_COLUMN_PROFILE] = {"profile", "profile profil"},
    [MLN_COLUMN_GROUP] = {"group", "group groups groupname gruppe gruppen groupe groupes"},
    [MLN_COLUMN_MAC] = {"mac", "macaddress macaddr macadresse adressemac mac"},
    [MLN_COLUMN_BAUD] = {"baud", "baudrate baud"},
    [MLN_COLUMN_STRIDE] = {"tiling-stride", "tilingstride stride"},
    [MLN_COLUMN_GROUP_ID] = {"group-id", "groupid"},
    [MLN_COLUMN_WAKE_ADDRESS] = {"wake-address", "wakeaddress"},
    [MLN_COLUMN_TIMEOUT] = {"timeout-ms", "timeoutms"},
    [MLN_COLUMN_GAP] = {"gap-ms", "gapms"},
    [MLN_COLUMN_NOTES] = {"notes", "notes note comments comment remarks notizen remarques"},
    [MLN_COLUMN_PORT] = {"port", "tcpport ipport controlport serialport comport portnumber port"},
};

const char *
mln_csv_column_get_name(MlnCsvColumn column)
{
    return columns[column].name;
}

/* Lower case, letters and digits alone; with `cut`, without a remark in brackets at the end. */
static void
simplify(const char *heading, gboolean cut, char word[HEADING_BYTES_MAX + 1])
{
    for (; *heading != '\0' && !(cut && *heading == '('); heading++) {
        if (g_ascii_isalnum(*heading) || (guchar)*heading > G_MAXINT8)
            *word++ = g_ascii_tolower(*heading);
    }
    *word = '\0';
}

/* Lower is more specific; G_MAXINT if the word is none of the headings. */
static int
rank_word(const char *word, const char *headings)
{
    for (const char *at = headings; *at != '\0'; at += *at == ' ') {
        gsize length = strcspn(at, " ");

        if (length == strlen(word) && strncmp(at, word, length) == 0)
            return (int)(at - headings);
        at += length;
    }
    return G_MAXINT;
}

static int
rank_heading(const char *heading, MlnCsvColumn column)
{
    char word[HEADING_BYTES_MAX + 1];

    if (strlen(heading) > HEADING_BYTES_MAX)
        return G_MAXINT;
    simplify(heading, FALSE, word);

    int rank = rank_word(word, columns[column].headings);
    simplify(heading, TRUE, word);
    return MIN(rank, rank_word(word, columns[column].headings));
}

gboolean
mln_csv_header_match(MlnCsvHeader *self, const char *const *headings)
{
    *self = (MlnCsvHeader){0};
    for (MlnCsvColumn column = 0; column < MLN_N_COLUMNS; column++) {
        const char *repeated = NULL;
        int best = G_MAXINT;

        self->cell[column] = -1;
        for (int i = 0; headings[i] != NULL; i++) {
            int rank = rank_heading(headings[i], column);

            if (rank < best) {
                best = rank;
                self->cell[column] = i;
                repeated = NULL;
            } else if (rank == best && rank != G_MAXINT) {
                repeated = headings[i];
            }
        }
        self->n_found += best != G_MAXINT;
        /* A second column of notes is kept like any other extra column. */
        if (repeated != NULL && column != MLN_COLUMN_NOTES)
            self->repeated = repeated;
    }
    return self->cell[MLN_COLUMN_ADDRESS] >= 0 || self->cell[MLN_COLUMN_PORT] >= 0;
}

char *
mln_groups_join(const char *const *groups)
{
    GString *cell = g_string_new(NULL);

    for (guint i = 0; groups != NULL && groups[i] != NULL; i++) {
        g_autoptr(GString) group = g_string_new(groups[i]);

        g_string_replace(group, ";", ";;", 0);
        g_string_append_printf(cell, "%s%s", i > 0 ? "; " : "", group->str);
    }
    return g_string_free(cell, FALSE);
}

GStrv
mln_groups_split(const char *cell)
{
    GPtrArray *groups = g_ptr_array_new();

    while (*cell != '\0') {
        g_autoptr(GString) group = g_string_new(NULL);

        for (; *cell != '\0' && (*cell != ';' || *++cell == ';'); cell++)
            g_string_append_c(group, *cell);

        g_autofree char *name = mln_text_trim(group->str);
        if (*name != '\0')
            g_ptr_array_add(groups, g_steal_pointer(&name));
    }
    g_ptr_array_add(groups, NULL);
    return (GStrv)g_ptr_array_free(groups, FALSE);
}

#include "site/lists/headings.h"

#include "site/lists/cells.h"
#include "site/lists/credentials.h"

#include <glib/gi18n.h>
#include <string.h>

#define HEADING_BYTES_MAX 100
#define RANK_LOOSE 10000

#define DISPLAY                                                                                    \
    "display*|screen*|monitor*|tv|device|bildschirm*|gerat*|geraet*|ecran|moniteur|appareil"
#define OTHER_DEVICE                                                                               \
    "*switch*|sw|commutateur|patch*|*gateway*|gw|passerelle|router|dns|ntp|*player*|lecteur|pc|"   \
    "ops|pdu"
#define OTHER                                                                                      \
    OTHER_DEVICE "|*mask*|masque|subnet*|sous reseau|vlan|*server*|serveur|controller|"            \
                 "processor|encoder|decoder|multicast|broadcast|wake"

/* `headings` are folded and without spaces, the most specific first. A heading that is none of them
 * still counts if it has one of the `words`, one of `with` if there are any, and none of `but`. */
static const struct {
    const char *name, *label, *headings, *words, *with, *but;
} fields[MLN_LIST_N_FIELDS] = {
    [MLN_LIST_NAME] =
        {.name = "name",
         .label = N_("Name"),
         .headings =
             "displayname screenname monitorname devicename name display screen label bezeichnung "
             "nom "
             "geratename geraetename anzeigename bildschirmname geratebezeichnung "
             "geraetebezeichnung "
             "nomdelappareil nomdelecran nomdumoniteur nomdelequipement nomappareil nomecran "
             "friendlyname equipmentname unitname assetname itemname device gerat geraet appareil "
             "ecran bildschirm equipement equipment libelle designation tag avtag repere benennung "
             "intitule",
         .words = "name|nom|label|tag|ref|reference|bezeichnung",
         .with = DISPLAY,
         .but = "model*|host|hote|group*|serial|asset|service|ip|type"},
    [MLN_LIST_ADDRESS] =
        {.name = "address",
         .label = N_("Address"),
         .headings =
             "ipaddress ipaddr ipv4address ipv4 ip ipadresse adresseip ipv4adresse adresseipv4 "
             "ipadress ipaddresses staticip staticipaddress networkaddress netzwerkadresse "
             "adressereseau host hostname nomdhote nomhote hote fqdn address adresse",
         .words = "ip|ipv4|ipv6|ipaddress|ipadresse",
         .but = "port|mode|modus|type|typ|rating|range|config*|method|assignment|vergabe|old|"
                "alte|ancienne|schutz*|indice"},
    [MLN_LIST_ID] = {.name = "id",
                     .label = N_("Monitor ID"),
                     .headings =
                         "monitorid setid displayid rs232id deviceid idmoniteur "
                         "iddumoniteur identifiantdumoniteur "
                         "sicpid controlid gerateid geraeteid bildschirmid screenid "
                         "panelid tvid unitid idecran "
                         "iddelecran idappareil iddelappareil identifiantecran identifiantdelecran "
                         "identifiantmoniteur rs232address rs232adresse adressers232 sicpaddress "
                         "sicpadresse idno idnr idnumber idnummer nid noid id",
                     .words = "id",
                     .with =
                         "set|monitor|moniteur|sicp|rs232|rs 232|chain|display|bildschirm|ecran",
                     .but = "group*|asset|cms|content|room|serial|model*"},
    [MLN_LIST_PROFILE] = {.name = "profile", .label = N_("Profile"), .headings = "profile profil"},
    [MLN_LIST_GROUP] = {.name = "group",
                        .label = N_("Groups"),
                        .headings =
                            "group groups groupname gruppe gruppen groupe groupes gruppenname "
                            "nomdugroupe displaygroup devicegroup"},
    [MLN_LIST_MAC] = {.name = "mac",
                      .label = N_("MAC address"),
                      .headings = "macaddress macaddr macadresse adressemac mac lanmac ethernetmac "
                                  "hardwareaddress physicaladdress",
                      .words = "mac",
                      .but = "wifi|wi fi|wlan|wireless|bluetooth|bt|filter*|mini|os"},
    [MLN_LIST_BAUD] = {.name = "baud",
                       .label = N_("Baud rate"),
                       .headings = "baudrate baud bauds debitenbauds vitesseenbauds"},
    [MLN_LIST_STRIDE] = {.name = "tiling-stride",
                         .label = N_("Tiling stride"),
                         .headings = "tilingstride stride"},
    [MLN_LIST_GROUP_ID] = {.name = "group-id", .label = N_("Group ID"), .headings = "groupid"},
    [MLN_LIST_WAKE_ADDRESS] = {.name = "wake-address",
                               .label = N_("Wake address"),
                               .headings = "wakeaddress"},
    [MLN_LIST_TIMEOUT] = {.name = "timeout-ms", .label = N_("Timeout"), .headings = "timeoutms"},
    [MLN_LIST_GAP] = {.name = "gap-ms", .label = N_("Gap"), .headings = "gapms"},
    [MLN_LIST_NOTES] =
        {.name = "notes",
         .label = N_("Notes"),
         .headings = "notes note comments comment remarks notizen remarques remark notiz "
                     "bemerkungen bemerkung anmerkungen anmerkung kommentare kommentar hinweise "
                     "hinweis commentaires commentaire remarque observations"},
    [MLN_LIST_PORT] =
        {.name = "port",
         .label = N_("Port"),
         .headings = "tcpport porttcp tcpipport ipport portip controlport sicpport steuerport "
                     "portdecontrole serialport comport portserie portcom seriellerport "
                     "serielleschnittstelle portnumber portnummer numerodeport portno port"},
    [MLN_LIST_ROOM] =
        {.name = "room",
         .label = N_("Room"),
         .headings = "room roomname roomnumber roomno raum raumname raumnummer raumnr salle "
                     "piece local location standort einbauort ort emplacement localisation lieu "
                     "space area bereich zone floor level etage geschoss stockwerk niveau"},
    [MLN_LIST_EXTRA] = {.name = "extra", .label = N_("Add to notes")},
    [MLN_LIST_IGNORE] = {.name = "ignore", .label = N_("Leave out")},
};

const char *
mln_list_field_get_name(MlnListField field)
{
    return fields[field].name;
}

const char *
mln_list_field_get_label(MlnListField field)
{
    return _(fields[field].label);
}

/* Of the first `length` bytes. */
static char *
fold_tightly(const char *text, gsize length)
{
    g_autofree char *start = g_strndup(text, length);
    g_autofree char *folded = mln_cell_fold(start);
    GString *tight = g_string_new(folded);

    g_string_replace(tight, " ", "", 0);
    return g_string_free(tight, FALSE);
}

static MlnListField
find_exactly(const char *heading, gsize size, guint *rank)
{
    g_autofree char *word = fold_tightly(heading, size);
    const gsize wanted = strlen(word);

    for (MlnListField field = 0; field < MLN_LIST_N_SINGLE; field++) {
        for (const char *at = fields[field].headings; *at != '\0'; at += *at == ' ') {
            const gsize length = strcspn(at, " ");

            if (length == wanted && strncmp(at, word, length) == 0) {
                *rank = at - fields[field].headings;
                return field;
            }
            at += length;
        }
    }
    return MLN_LIST_EXTRA;
}

/* "Static IP" says more than "Host name" does, and less than "IP". */
static guint
rank_loosely(MlnListField field)
{
    const char *headings = fields[field].headings;
    const char *vaguer = field == MLN_LIST_ADDRESS ? strstr(headings, " host ")
                         : field == MLN_LIST_NAME  ? strstr(headings, " device ")
                         : field == MLN_LIST_ID    ? strrchr(headings, ' ')
                                                   : NULL;

    return vaguer != NULL ? vaguer - headings : RANK_LOOSE;
}

gboolean
mln_heading_is_about_other(const char *heading)
{
    g_autofree char *folded = mln_cell_fold(heading);

    return mln_cell_has_word(folded, OTHER);
}

/* "IP (VLAN 20)" is an address, though a vaguer one than "IP". "IP (switch)" is none. */
static MlnListField
find_before_remark(const char *heading, const char *folded, guint *rank)
{
    const MlnListField field = find_exactly(heading, strcspn(heading, "(["), rank);

    if (field == MLN_LIST_EXTRA || field == MLN_LIST_NOTES)
        return field;
    if (mln_cell_has_word(folded, OTHER_DEVICE) ||
        (field != MLN_LIST_ADDRESS && mln_cell_has_word(folded, "vlan")))
        return MLN_LIST_EXTRA;
    if (mln_cell_has_word(folded, OTHER) ||
        (field == MLN_LIST_MAC && mln_cell_has_word(folded, fields[field].but)))
        *rank = RANK_LOOSE + 1;
    return field;
}

static MlnListField
find_loosely(const char *heading, const char *folded, guint *rank)
{
    static const MlnListField loose[] = {MLN_LIST_MAC, MLN_LIST_ADDRESS, MLN_LIST_ID,
                                         MLN_LIST_NAME};

    /* A line of a file that is read with the wrong separator is no heading. */
    if (strpbrk(heading, ",;\t|") != NULL || mln_cell_has_word(folded, OTHER))
        return MLN_LIST_EXTRA;
    for (gsize i = 0; i < G_N_ELEMENTS(loose); i++) {
        const MlnListField field = loose[i];

        if (mln_cell_has_word(folded, fields[field].words) &&
            (fields[field].with == NULL || mln_cell_has_word(folded, fields[field].with)) &&
            !mln_cell_has_word(folded, fields[field].but) && !mln_credentials_is_heading(heading)) {
            *rank = rank_loosely(field);
            return field;
        }
    }
    return MLN_LIST_EXTRA;
}

MlnListField
mln_heading_find_field(const char *heading, guint *rank)
{
    *rank = G_MAXUINT;
    if (*heading == '\0' || strlen(heading) > HEADING_BYTES_MAX)
        return MLN_LIST_EXTRA;

    MlnListField field = find_exactly(heading, strlen(heading), rank);

    if (field != MLN_LIST_EXTRA)
        return field;

    g_autofree char *folded = mln_cell_fold(heading);

    field = find_before_remark(heading, folded, rank);
    if (field == MLN_LIST_EXTRA)
        field = find_loosely(heading, folded, rank);
    /* Of the addresses of several devices in a row, this is the display's. */
    if (field == MLN_LIST_ADDRESS && *rank <= RANK_LOOSE && mln_cell_has_word(folded, DISPLAY) &&
        mln_cell_has_word(folded, fields[field].words))
        *rank = 0;
    return field;
}

gboolean
mln_heading_is(const char *heading, const char *typed)
{
    g_autofree char *first = fold_tightly(heading, strlen(heading));
    g_autofree char *second = fold_tightly(typed, strlen(typed));

    return *heading != '\0' &&
           (*first != '\0' ? g_str_equal(first, second) : g_str_equal(heading, typed));
}

static gboolean
has_ip_address(const MlnSheetRow *row)
{
    for (guint i = 0; i < row->n_cells; i++) {
        if (mln_cell_is_ipv4(row->cells[i]))
            return TRUE;
    }
    return FALSE;
}

guint
mln_headings_count(const MlnSheetRow *row, const char *address_heading)
{
    gboolean found[MLN_LIST_N_FIELDS] = {FALSE};
    guint count = 0;

    if (has_ip_address(row))
        return 0;
    for (guint i = 0; i < row->n_cells; i++) {
        guint rank = 0;

        if (address_heading != NULL && mln_heading_is(row->cells[i], address_heading))
            found[MLN_LIST_ADDRESS] = TRUE;
        else
            found[mln_heading_find_field(row->cells[i], &rank)] = TRUE;
    }
    for (MlnListField field = 0; field < MLN_LIST_N_SINGLE; field++)
        count += found[field];
    return found[MLN_LIST_ADDRESS] || found[MLN_LIST_PORT] ? count : 0;
}

/* Section rows may stand between the headings and the first address. */
static gboolean
find_row_above_addresses(const MlnSheet *sheet, guint n_rows, guint *index)
{
    guint most = 0;

    for (guint i = 0; i < n_rows; i++) {
        const MlnSheetRow *row = mln_sheet_get_row(sheet, i);
        const guint n_filled = mln_sheet_row_count_filled(row);

        if (has_ip_address(row) && most > 1)
            return TRUE;
        if (!has_ip_address(row) && n_filled > most) {
            most = n_filled;
            *index = i;
        }
    }
    return FALSE;
}

guint
mln_headings_find_row(const MlnSheet *sheet, const char *address_heading, guint *index)
{
    const guint n_rows = MIN(sheet->rows->len, MLN_SHEET_HEADER_ROWS);
    guint best = 0;
    gboolean passed_address = FALSE;

    *index = 0;
    for (guint i = 0; i < n_rows; i++) {
        const MlnSheetRow *row = mln_sheet_get_row(sheet, i);
        const guint count = mln_headings_count(row, address_heading);

        /* The headings of a second table do not displace those of the first. */
        passed_address |= best > 1 && has_ip_address(row);
        if (!passed_address && count > best) {
            best = count;
            *index = i;
        }
    }
    if (best > 1)
        return best + 1;

    /* One word may as well belong to a title, as in "Address: 1 Main Street". */
    guint above = 0;

    if (!find_row_above_addresses(sheet, n_rows, &above))
        return 2 * best;
    if (best == 0 || mln_sheet_row_count_filled(mln_sheet_get_row(sheet, above)) >
                         mln_sheet_row_count_filled(mln_sheet_get_row(sheet, *index)))
        *index = above;
    return best + 1;
}

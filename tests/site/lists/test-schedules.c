/* Lists shaped like integrators' device schedules, read as a person reads them. */
#include "sample.h"

#include "site/lists/export.h"
#include "site/lists/group-cell.h"
#include "site/lists/import.h"

#include <string.h>

/* `displays` has "name|address|ID|groups|notes" for each, with "/" for a line break in the notes.
 * `said` is a pattern for the remarks and then the reasons for leaving rows out. */
typedef struct {
    const char *name, *list, *displays, *said;
} Case;

static const Case cases[] = {
    {"password", "Name,IP Address,Password\nLobby,192.0.2.10,example\n", "Lobby|192.0.2.10|1||",
     "*“Password” is left out*"},
    {"credentials-in-cells",
     "Name,IP,Notes\nA,sam:ex@mple@192.0.2.1,\"Ladder, pw: example\"\nB,http://sam:x@192.0.2.2/,\n",
     "A|192.0.2.1|1||Ladder\nB|192.0.2.2|1||",
     "*Credentials in the address*Credentials in the text*"},
    {"two-rows-of-headings",
     "Name,Network,,Switch,,Passwords,\n,IP,MAC,Name,Port,Admin,Service\nA,192.0.2.1,,S1,7,x,y\n",
     "A|192.0.2.1|1||Switch Name: S1/Switch Port: 7", "*“Passwords Admin”*“Passwords Service”*"},
    {"lower-headings", "Name,IP,Web access,\n,,User,Password\nA,192.0.2.1,sam,x\n",
     "A|192.0.2.1|1||", "*“User”*“Password”*"},
    {"second-table", "Name,IP,Model\nA,192.0.2.1,X\nName,IP,Password\nS,192.0.2.2,example\n",
     "A|192.0.2.1|1||Model: X", "*another table*line 3*"},
    {"switch-port", "Device Name,IP Address,Switch,Port\nA,192.0.2.1,SW-01,23\n",
     "A|192.0.2.1|1||Switch: SW-01/Port: 23", "*“Port” looks like sockets*"},
    {"com-port", "Name,IP,COM Port\nA,192.0.2.1,1\n", "A|192.0.2.1|1||COM Port: 1", "*“COM Port”*"},
    {"mixed-ports",
     "Name,IP,Port\nA,192.0.2.1,Gi1/0/7\nB,192.0.2.2,4001\nC,192.0.2.3,8\nD,h.example,TCP 4002\n",
     "A|192.0.2.1|1||Port: Gi1/0/7\nB|192.0.2.2:4001|1||\nC|192.0.2.3|1||Port: "
     "8\nD|h.example:4002|1||",
     "Lines 2, 4: *usual port*"},
    {"low-tcp-ports", "Name,IP,Port\nA,192.0.2.1,23\n", "A|192.0.2.1:23|1||", ""},
    {"stated-tcp-port", "Name,IP,TCP port\nA,192.0.2.1,7\n", "A|192.0.2.1:7|1||", ""},
    {"placeholders",
     "Name,IP,MAC,Set ID,Port\nA,192.0.2.1,N/A,TBD,-\nB,DHCP\nC,tbd\nD,192.0.2.xxx\nE,192.0.2.1O\n"
     "F,à définir\nG,dhcp-7.example,k.A.\n",
     "A|192.0.2.1|1||\nG|dhcp-7.example|1||", "*“N/A”*only “DHCP”*“192.0.2.1O” is an unfinished*"},
    {"decorated-values", "Name,IP,Set ID,Baud,MAC\nA,h1,ID 3,9600 8N1,00:00:5E:00:53:01 (LAN)\n",
     "A|h1|3||", ""},
    {"host-for-dhcp", "Name,IP,Hostname\nA,DHCP,a.example\n", "A|a.example|1||Hostname: a.example",
     "*taken from the column “Hostname”*"},
    {"decorated-addresses",
     "Name,Static IP,Gateway IP\nA,192.0.2.10/24,192.0.2.1\nB,DHCP (192.0.2.11)\n",
     "A|192.0.2.10|1||Static IP: 192.0.2.10/24/Gateway IP: 192.0.2.1\n"
     "B|192.0.2.11|1||Static IP: DHCP (192.0.2.11)",
     "Lines 2, 3: Only the address*"},
    {"unknown-heading", "Schedule\nName,Subnet,LAN\nA,192.0.2.0,192.0.2.1\n",
     "A|192.0.2.1|1||Subnet: 192.0.2.0", "*“LAN” holds IP addresses*"},
    {"heading-twice", "Name,IP,IP\nA,192.0.2.1,192.0.2.2\n", "A|192.0.2.1|1||IP: 192.0.2.2",
     "Two columns could be “IP”*"},
    {"row-numbers", "ID,Device Name,IP Address\n1,A,192.0.2.1\n2,B,192.0.2.2\n",
     "A|192.0.2.1|1||ID: 1\nB|192.0.2.2|1||ID: 2", "*looks like row numbers*"},
    {"chain-ids", "ID,Name,IP\n1,A,192.0.2.1\n2,B,192.0.2.1\n", "A|192.0.2.1|1||\nB|192.0.2.1|2||",
     ""},
    {"rising-ids", "name,address,id\nA,192.0.2.1,1\nB,192.0.2.2,2\n",
     "A|192.0.2.1|1||\nB|192.0.2.2|2||", "*counts up like row numbers*"},
    {"tags", "Device ID,IP\nFPD-01,192.0.2.1\n", "FPD-01|192.0.2.1|1||", "*gives the names*"},
    {"french",
     "Nom de l'appareil;Marque;Adresse IP;Adresse MAC;ID du moniteur;Commentaires\n"
     "Accueil;Philips;192.0.2.10;;2;x\n",
     "Accueil|192.0.2.10|2||x/Marque: Philips", ""},
    {"german", "GERÄTENAME;IP-Adresse;Geräte-ID;Bemerkung\nFoyer;192.0.2.10;3;x\nSumme: 1\n",
     "Foyer|192.0.2.10|3||x", "*total*"},
    {"device", "Location,Device,IP\nLobby,Left,192.0.2.1\n,Right,192.0.2.2\n",
     "Left|192.0.2.1|1||Location: Lobby\nRight|192.0.2.2|1||Location: Lobby", "Line 3: The blank*"},
    {"merged-group", "Group,Name,IP\nFloor 1,A,192.0.2.1\n,B,192.0.2.2\n",
     "A|192.0.2.1|1|Floor 1|\nB|192.0.2.2|1|Floor 1|", "Line 3: *read as the cell above*"},
    {"blank-group", "Name,IP,Group\nA,192.0.2.1,East\nB,192.0.2.2,\n",
     "A|192.0.2.1|1|East|\nB|192.0.2.2|1||", "Line 3: *gives no group*"},
    {"comma-groups",
     "Name,IP,Groups\nA,h1,\"Floor 2, Meeting rooms\"\nB,h2,floor 2\nC,h3,Floor 2\n",
     "A|h1|1|Floor 2; Meeting rooms|\nB|h2|1|Floor 2|\nC|h3|1|Floor 2|", "*Commas*“floor 2”*"},
    {"merged-address", "Name,IP,Set ID\nA,192.0.2.1,1\nB,,2\nC,dito,3\nD,,1\n",
     "A|192.0.2.1|1||\nB|192.0.2.1|2||\nC|192.0.2.1|3||", "*shares the address above*no address*"},
    {"sections",
     "Name,IP\nGROUND FLOOR,\nLobby,192.0.2.1\nPool,\nFIRST FLOOR,\nCafe,192.0.2.2\nTotal,2\n",
     "Lobby|192.0.2.1|1|GROUND FLOOR|\nCafe|192.0.2.2|1|FIRST FLOOR|",
     "*section*no address*total*"},
    {"same-name", "Room,Device Name,IP\n1.01,Display,192.0.2.1\n1.02,Display,192.0.2.2\n",
     "1.01 Display|192.0.2.1|1||Room: 1.01\n1.02 Display|192.0.2.2|1||Room: 1.02",
     "*Several rows*"},
    {"same-name-on-chain", "Name,IP,ID\nWall,h1,1\nWall,h1,2\n", "Wall 1|h1|1||\nWall 2|h1|2||",
     "*ID is put behind*"},
    {"pasted-names", "Tag,IP\n\x1B[32mA\u00A0B\x1B[0m,h1\nC,Reserved for phase 2\n", "A B|h1|1||",
     "*only “Reserved*"},
    {"other-make",
     "Name,Make,IP\nDSP-01,Philips,192.0.2.1\nSW-01,Acme,192.0.2.2\nB,Other,192.0.2.3\n",
     "DSP-01|192.0.2.1|1||Make: Philips\nB|192.0.2.3|1||Make: Other",
     "*“Other”*“Acme”, it is no display*"},
    {"other-type", "Name,Type,IP\nA,55 inch display,192.0.2.1\nB,Media player,192.0.2.2\n",
     "A|192.0.2.1|1||Type: 55 inch display", "*“Media player” is no display*"},
    {"serves-a-display", "Name,Type,IP\nA,Display with player,h1\nB,Video wall processor,h2\n",
     "A|h1|1||Type: Display with player", "*“Video wall processor” is no display*"},
    {"vague-credentials", "Name,IP,Code,Access,Key\nA,h1,4711,Ladder,AV-101\n",
     "A|h1|1||Access: Ladder/Key: AV-101", "*“Code” is left out*"},
    {"credentials-in-names",
     "Name,IP,Group\nA (door PIN 4711),h1,pw: example\nAdmin: Hall,192.0.2.1 pw: ex@mple,PW 2\n",
     "A|h1|1||\nAdmin: Hall|192.0.2.1|1|PW 2|", "*Credentials in the text*"},
    {"name-of-a-login", "Device,Network,,Login,\n,IP,MAC,Name,Code\nA,192.0.2.1,,sam,x\n",
     "A|192.0.2.1|1||", "*“Login Name”*"},
    {"table-of-logins", "Name,IP,Model\nA,h1,X\nDevice,User,Password\nB,sam1,example\n",
     "A|h1|1||Model: X", "*another table*"},
    {"password-heads-no-table", "Name,IP,Notes\nDisplay,DHCP,pw example\nB,h2\n", "B|h2|1||",
     "*only “DHCP”*"},
    {"footnotes",
     "Name,IP\nA,192.0.2.1\nHall,hall\nGateway,192.0.2.254\nPassword,ex4mple\nChecked by,Sam\n"
     "Date,2024-03-01\nLevel 1 total,2\n",
     "A|192.0.2.1|1||\nHall|hall|1||", "*network*credentials*“Sam” is no IP*total*"},
    {"more-placeholders",
     "Name,IP,Set ID,MAC\nA,\"192,0,2,1\",2 (master),n.d.\nB,h1,default\nC,N.N.\nD,192.0.2.12-15\n",
     "A|192.0.2.1|2||IP: 192,0,2,1\nB|h1|1||", "*only “N.N.”*unfinished*"},
    {"remark-in-heading", "Name,IP Address (VLAN 20),ID (VLAN)\nA,h1,20\n", "A|h1|1||ID (VLAN): 20",
     ""},
    {"address-of-the-display", "Name,IP (Acme),Display IP\nA,192.0.2.1,192.0.2.2\n",
     "A|192.0.2.2|1||IP (Acme): 192.0.2.1", ""},
    {"address-that-varies", "Name,Netzwerk,LAN\nA,192.0.2.0,192.0.2.1\nB,192.0.2.0,192.0.2.2\n",
     "A|192.0.2.1|1||Netzwerk: 192.0.2.0\nB|192.0.2.2|1||Netzwerk: 192.0.2.0", "*“LAN” holds*"},
    {"twin-headings", "Room,,Display,,\nID,Name,Name,IP,ID\n12,Hall,A,192.0.2.1,2\n",
     "A|192.0.2.1|2||Room ID: 12/Room Name: Hall", ""},
    {"merged-headings", "Name,IP,Passwords,\nName,IP,Web,OSD\nA,192.0.2.1,x,y\n", "A|192.0.2.1|1||",
     "*“Passwords OSD”*"},
    {"bus-address", "Name,IP,RS232 Address\nA,h1,4\n", "A|h1|4||", ""},
    {"perhaps-ids", "Name,IP,Monitor No.\nA,h1,4\n", "A|h1|1||Monitor No.: 4", "*choose it for*"},
    {"ids-of-a-script", "id,name,address\n1,A,h1\n2,B,h2\n", "A|h1|1||\nB|h2|2||", "*counts up*"},
    {"row-numbers-with-gap", "ID,Name,IP\n1,A,h1\n2,B,\n3,C,h3\n", "A|h1|1||ID: 1\nC|h3|1||ID: 3",
     "*looks like row numbers*no address*"},
    {"gap-is-no-chain", "Name,IP,Set ID\nA,h1,1\nB,h2,2\nC,,3\n", "A|h1|1||\nB|h2|2||",
     "*It has no address*"},
    {"same-room-on-each-floor", "Floor,Room,Name,IP\nL1,Bar,TV,h1\n,Gym,TV,h2\nL2,Gym,TV,h3\n",
     "Bar TV|h1|1||Floor: L1/Room: Bar\nL1 Gym TV|h2|1||Room: Gym\nL2 Gym TV|h3|1||Floor: L2/Room: "
     "Gym",
     "*Several rows*"},
    {"floors", "Floor,Name,IP\nL1,TV,h1\n,B,h2\nL2,TV,h3\n",
     "L1 TV|h1|1||Floor: L1\nB|h2|1||Floor: L1\nL2 TV|h3|1||Floor: L2", "*Several rows*"},
};

static MlnImport *
plan(MlnSite *site, const char *list)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = g_bytes_new(list, strlen(list));
    MlnImport *import = mln_import_plan(site, bytes, "list.csv", &error);

    g_assert_no_error(error);
    return import;
}

static void
apply(MlnSite *site, const char *list)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnImport) import = plan(site, list);

    mln_import_apply(import, &error);
    g_assert_no_error(error);
}

static void
assert_displays(MlnSite *site, const char *expected)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(site);
    g_autoptr(GString) found = g_string_new(NULL);

    for (guint i = 0; i < displays->len; i++) {
        const MlnDisplayConfig *config = mln_display_get_config(displays->pdata[i]);
        g_autofree char *groups = mln_groups_join(config->groups);
        g_autofree char *notes = g_strdup(config->notes != NULL ? config->notes : "");

        g_string_append_printf(
            found, "%s%s|%s|%u|%s|%s", i > 0 ? "\n" : "", config->name,
            mln_connection_get_address(mln_display_get_connection(displays->pdata[i])), config->id,
            groups, g_strdelimit(notes, "\n", '/'));
    }
    g_assert_cmpstr(found->str, ==, expected);
}

static void
assert_said(const MlnImport *import, const char *pattern)
{
    g_auto(GStrv) remarks = mln_import_dup_remarks(import);
    g_autofree char *joined = g_strjoinv("\n", remarks);
    g_autoptr(GString) said = g_string_new(joined);

    for (guint i = 0; i < mln_import_get_n_rows(import); i++) {
        if (mln_import_get_row(import, i)->problem != NULL)
            g_string_append_printf(said, "\n%s", mln_import_get_row(import, i)->problem);
    }
    if (!g_pattern_match_simple(pattern, said->str))
        g_assert_cmpstr(said->str, ==, pattern);
}

static void
test_case(gconstpointer data)
{
    const Case *self = data;
    g_autoptr(MlnSite) site = mln_site_new();
    g_autoptr(MlnImport) import = plan(site, self->list);
    const guint *changes = count_signal(site, "changed");

    assert_said(import, self->said);
    apply(site, self->list);
    assert_displays(site, self->displays);
    apply(site, self->list);
    g_assert_cmpuint(*changes, ==, 1);
}

static void
test_notes_are_kept(void)
{
    g_autoptr(MlnSite) site = mln_site_new();

    apply(site, "name,ip,notes\nA,h1,bracket loose\n");
    apply(site, "name,ip,Model\nA,h1,X\n");
    assert_displays(site, "A|h1|1||bracket loose/Model: X");
    apply(site, "name,ip,Model,Serial\nA,TBD,Y,7\n");
    assert_displays(site, "A|h1|1||bracket loose/Model: Y/Serial: 7");

    g_autoptr(MlnImport) import = plan(site, "name,ip,notes\nA,h1,mended\n");

    assert_said(import, "*replace “bracket loose”*");
    g_assert_true(mln_import_apply(import, NULL));
    assert_displays(site, "A|h1|1||mended/Model: Y/Serial: 7");
}

static void
test_names_for_scanned(void)
{
    g_autoptr(MlnSite) site = mln_site_new();
    MlnDisplay *first = add_display(site, "Display 1", "/dev/ttyUSB0", 1);

    add_display(site, "Display 2", "/dev/ttyUSB0", 2);
    add_display(site, "Display 5 (192.0.2.1)", "192.0.2.1", 5);
    add_display(site, "55BDL (192.0.2.2)", "192.0.2.2", 1);
    apply(site, "Name,Address,ID\nLeft,/dev/ttyUSB0,1\nRight,/dev/"
                "ttyUSB0,2\nHall,192.0.2.1\nBar,192.0.2.2\n");
    assert_displays(site, "Left|/dev/ttyUSB0|1||\nRight|/dev/ttyUSB0|2||\nHall|192.0.2.1|5||\n"
                          "Bar|192.0.2.2|1||");
    g_assert_true(mln_site_find_display(site, "Left") == first);
    g_assert_null(mln_site_find_display(site, "Display 1"));
}

/* B stays on ID 2 since its row is bad, so A cannot have that ID, nor C the one that A keeps. */
static void
test_skip_bad(void)
{
    g_autoptr(MlnSite) site = mln_site_new();

    apply(site, "name,ip,id\nA,h1,1\nB,h1,2\n");

    g_autoptr(MlnImport) import = plan(site, "name,ip,id\nC,h1,1\nA,h1,2\nB,h1,300\nD,h1,4\n");

    g_assert_cmpuint(mln_import_count(import, MLN_IMPORT_BAD), ==, 3);
    mln_import_skip_bad(import);
    g_assert_true(mln_import_apply(import, NULL));
    assert_displays(site, "A|h1|1||\nB|h1|2||\nD|h1|4||");
}

static void
test_corrections(void)
{
    g_autoptr(MlnSite) site = mln_site_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnImport) import =
        plan(site, "ID,Tag,IP,Type,PIN\n1,A,h1,TV,0\n2,B,h2,Switch,0\n3,C,h3\n");

    g_assert_true(mln_import_choose_column(import, 0, MLN_LIST_ID, NULL));
    g_assert_true(mln_import_choose_column(import, 1, MLN_LIST_NAME, NULL));
    g_assert_true(mln_import_take_lines(import, 3, 3, TRUE, NULL));
    g_assert_true(mln_import_take_lines(import, 4, 9, FALSE, NULL));
    g_assert_false(mln_import_choose_column(import, 4, MLN_LIST_NOTES, &error));
    assert_error_like(error, "*“PIN” holds credentials*");
    g_assert_true(mln_import_apply(import, NULL));
    assert_displays(site, "A|h1|1||Type: TV\nB|h2|2||Type: Switch");
}

static void
test_export_is_clean(void)
{
    const MlnDisplayConfig config = {.name = "A\x1B[2J", .id = 1, .notes = "Ladder\nPassword: x"};
    g_autoptr(MlnSite) site = mln_site_new();

    g_assert_nonnull(mln_site_add_display(site, "h1", NULL, &config, NULL));

    g_autoptr(GString) csv = mln_export_csv(site);

    g_assert_cmpstr(strchr(csv->str, '\n'), ==, "\nA\\x1B[2J,h1,1,auto,,,,,,,,,Ladder\r\n");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/schedules/", cases[i].name, NULL);

        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/schedules/notes-are-kept", test_notes_are_kept);
    g_test_add_func("/schedules/names-for-scanned", test_names_for_scanned);
    g_test_add_func("/schedules/skip-bad", test_skip_bad);
    g_test_add_func("/schedules/corrections", test_corrections);
    g_test_add_func("/schedules/export-is-clean", test_export_is_clean);
    return g_test_run();
}

/* Display lists in, and CSV out. */
#include "sample.h"

#include "base/csv-writer.h"
#include "site/lists/import.h"

#include <string.h>

static const char plain_list[] =
    "name,address,id,profile,group,mac\n"
    "Café €1,192.0.2.10,1,philips-sicp1,\"Floor 2, East\",00:00:5E:00:53:0A\n"
    "\"55\"\" wall\",192.0.2.10,8,philips-sicp1,,\n"
    "Desk,/dev/ttyUSB0,1,,,\n";

static MlnImport *
plan(MlnSite *site, const char *csv, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(csv, strlen(csv));

    return mln_import_plan(site, bytes, "list.csv", error);
}

static void
apply(MlnSite *site, const char *csv)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnImport) import = plan(site, csv, &error);

    g_assert_no_error(error);
    mln_import_apply(import, &error);
    g_assert_no_error(error);
}

static const MlnDisplayConfig *
config_of(MlnSite *site, const char *name)
{
    return mln_display_get_config(mln_site_find_display(site, name));
}

static void
test_plain(void)
{
    g_autoptr(MlnSite) site = mln_site_new();
    const guint *changes = count_signal(site, "changed");

    apply(site, plain_list);
    assert_listed(mln_site_get_displays(site), "Café €1,55\" wall,Desk");
    assert_listed(mln_site_get_connections(site), "192.0.2.10,/dev/ttyUSB0");
    assert_selected(mln_site_select_group(site, "Floor 2, East", NULL), "Café €1");
    g_assert_cmpstr(config_of(site, "Café €1")->mac, ==, "00:00:5E:00:53:0A");
    g_assert_cmpuint(config_of(site, "55\" wall")->id, ==, 8);
    g_assert_null(mln_display_get_profile(mln_site_find_display(site, "Desk")));

    apply(site, plain_list);
    g_assert_cmpuint(*changes, ==, 1);
}

static void
test_however_saved(void)
{
    static const char *const spellings[] = {
        plain_list,
        "sep=;\r\nName;IP Address;Monitor ID;PROFILE;Group;MAC Address\r\n"
        "Café €1;192.000.002.010;01;Philips SICP1;Floor 2, East;0000.5e00.530a\r\n"
        "55\" wall;192.0.2.010;08;philips-sicp1;;\r\nDesk;/dev/ttyUSB0;;auto\r\n",
        "Displays, second floor\t\t\n\t\t\nAddress:\t1 Main Street\n\n"
        "\tmac\t Set ID \tHost\tPort\tGroup\tProfile (optional)\tDisplay Name\n"
        "\t00-00-5e-00-53-0a\t1.0\t 192.0.2.10\u00A0\t5000\tFloor 2, East\tphilips-sicp1\tCafé €1\n"
        "\t\t\t\n\t\t=\"08\"\t192.0.2.10:5000\t\t\tphilips-sicp1\t\"55\"\"\nwall\"\n"
        "\tmac\tSet ID\tHost\tPort\tGroup\tProfile (optional)\tDisplay Name\n"
        "\t\t1\t\t/dev/ttyUSB0\t\t\t  Desk",
        "name;ip;id;profile;group;mac;;\rCafé €1;192.0.2.10;1;philips-sicp1;Floor 2, East;"
        "00005E00530A;;\r;;;;\r \"55\"\" wall\" ;192.0.2.10;8;philips-sicp1\rDesk;/dev/ttyUSB0\r",
    };
    static const char *const encodings[][2] = {
        {"UTF-8", ""},          {"UTF-8", "\uFEFF"}, {"UTF-16LE", "\uFEFF"},
        {"UTF-16BE", "\uFEFF"}, {"UTF-16LE", ""},    {"CP1252", ""},
    };
    g_autoptr(MlnSite) reference = mln_site_new();

    apply(reference, plain_list);

    g_autofree char *expected = format_site(reference);
    for (guint i = 0; i < G_N_ELEMENTS(spellings) * G_N_ELEMENTS(encodings); i++) {
        const char *const *encoding = encodings[i % G_N_ELEMENTS(encodings)];
        g_autofree char *text =
            g_strconcat(encoding[1], spellings[i / G_N_ELEMENTS(encodings)], NULL);
        gsize size = 0;
        char *data = g_convert(text, -1, encoding[0], "UTF-8", NULL, &size, NULL);
        g_autoptr(GBytes) bytes = g_bytes_new_take(data, size);
        g_autoptr(MlnSite) site = mln_site_new();
        g_autoptr(GError) error = NULL;
        g_autoptr(MlnImport) import = mln_import_plan(site, bytes, "list.csv", &error);

        g_assert_no_error(error);
        mln_import_apply(import, &error);
        g_assert_no_error(error);

        g_autofree char *found = format_site(site);
        g_assert_cmpstr(found, ==, expected);
    }
}

static void
test_extra_columns_are_notes(void)
{
    g_autoptr(MlnSite) site = mln_site_new();

    apply(site, "ID,Name,Address,IP,Set ID,Port,Notes,Group\n"
                "4711,A,1 Main Street,192.0.2.1,2,4001,Ladder,East; West,stray\n");
    g_assert_cmpstr(config_of(site, "A")->notes, ==,
                    "Ladder\nID: 4711\nAddress: 1 Main Street\nstray");
    g_assert_cmpuint(config_of(site, "A")->id, ==, 2);
    g_assert_cmpstrv(config_of(site, "A")->groups, ((const char *[]){"East", "West", NULL}));
    assert_listed(mln_site_get_connections(site), "192.0.2.1:4001");
}

static void
test_without_names(void)
{
    g_autoptr(MlnSite) site = sample_load();

    for (guint round = 0; round < 2; round++) {
        apply(site, "IP,ID\n192.0.2.10,1\n192.0.2.10,2\n192.0.2.12,\n");
        assert_listed(mln_site_get_displays(site),
                      "Lobby 1,Lobby 2,Boardroom,192.0.2.10 #2,Café,Menus,192.0.2.12");
    }
}

static void
test_updates(void)
{
    static const MlnImportAction actions[] = {MLN_IMPORT_UPDATED, MLN_IMPORT_UPDATED,
                                              MLN_IMPORT_UPDATED, MLN_IMPORT_UNCHANGED,
                                              MLN_IMPORT_NEW};
    g_autoptr(MlnSite) site = sample_load();
    g_autoptr(MlnImport) import = plan(site,
                                       "name,address,id,profile,baud\n"
                                       "Lobby 1,/dev/ttyUSB0,2,auto,\n"
                                       "Lobby 2,/dev/ttyUSB0,1,,19200\n"
                                       "Boardroom,192.0.2.30,,,\n"
                                       "Café,192.0.2.11:4001,,,\n"
                                       "Shop,192.0.2.11:4001,2,,\n",
                                       NULL);

    g_assert_cmpuint(mln_import_get_n_rows(import), ==, G_N_ELEMENTS(actions));
    for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
        g_assert_cmpint(mln_import_get_row(import, i)->action, ==, actions[i]);
    g_assert_cmpuint(config_of(site, "Lobby 1")->id, ==, 1);

    g_assert_true(mln_import_apply(import, NULL));
    g_assert_cmpuint(config_of(site, "Lobby 1")->id, ==, 2);
    g_assert_cmpstr(config_of(site, "Lobby 1")->profile, ==, "philips-sicp1");
    g_assert_cmpuint(config_of(site, "Lobby 1")->stride, ==, 15);
    g_assert_cmpstr(config_of(site, "Boardroom")->notes, ==, "Behind the door");
    assert_listed(mln_site_get_connections(site), "/dev/ttyUSB0,192.0.2.11:4001,192.0.2.30");
    assert_selected(mln_site_select_wall(site, "Lobby", NULL), "Lobby 1,Lobby 2");

    const MlnLinkOptions *options =
        mln_connection_get_options(mln_site_find_connection(site, "/dev/ttyUSB0"));
    g_assert_cmpuint(options->baud, ==, 19200);
    g_assert_cmpuint(options->gap_ms, ==, 20);
}

static void
test_bad_rows(void)
{
    g_autoptr(MlnSite) site = sample_load();
    const guint *changes = count_signal(site, "changed");
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnImport) import = plan(site,
                                       "name,ip,id,profile,mac,port,baud,notes\r\n"
                                       "Good,192.0.2.1,1,,,,9600,\"two\r\nlines\"\r\n"
                                       "\r\n"
                                       "A,192.0.2.256\r\n"
                                       "B,192.0.2.2,256\r\n"
                                       "C,192.0.2.3,1,sony\r\n"
                                       "D,192.0.2.4,1,,00:11\r\n"
                                       "E,192.0.2.1,01\r\n"
                                       "Good,192.0.2.5\r\n"
                                       ",192.0.2.6\r\n"
                                       "F\r\n"
                                       "G,COM3\r\n"
                                       "H,192.0.2.7:23,,,,4001\r\n"
                                       "I,192.0.2.10\r\n"
                                       "J,192.0.2.1,2,,,,2400\r\n"
                                       "K,192.0.2.8,\x1B[2J\r\n",
                                       NULL);

    g_assert_cmpuint(mln_import_count(import, MLN_IMPORT_NEW), ==, 1);
    g_assert_cmpuint(mln_import_count(import, MLN_IMPORT_LEFT_OUT), ==, 1);
    g_assert_false(mln_import_apply(import, &error));
    assert_error_like(error, "list.csv: 12 rows are bad*\n"
                             "line 5: “192.0.2.256” is not an address*\n"
                             "line 6: “256” in the column “id” *0 to 255.\n"
                             "line 7: *sony*\n"
                             "line 8: “00:11” is not a MAC*\n"
                             "line 9: Line 2 already has ID 1 on 192.0.2.1*\n"
                             "line 10: Line 2 already has the name “Good”*\n"
                             "line 11: *name*\n"
                             "line 13: “COM3” is the name of a port on Windows*\n"
                             "line 14: The address 192.0.2.7:23 and the port 4001 disagree*\n"
                             "line 15: “Boardroom” already has monitor ID 1*\n"
                             "line 16: An earlier row gives 192.0.2.1 another baud*\n"
                             "line 17: “\\x1B[2J”*");
    g_assert_cmpuint(*changes, ==, 0);
}

static void
test_not_a_list(void)
{
    static const char *const cases[][2] = {
        {"\n,,\n", "list.csv: The file is empty."},
        {"Lobby,192.0.2.1,1\n", "list.csv: line 1: No column has the heading*"},
        {"Title\nname,ip\n,\n", "list.csv: line 2: No display is listed*"},
        {"name,ip\n\"A,h1\nB,h2\n", "list.csv: line 2: A quotation mark*"},
        {"name,ip,notes\nA,h1,\"x\nB,h2,\"y\"\n", "list.csv: line 2: A quotation mark*"},
        {"PK\3\4", "list.csv: The workbook is damaged*"},
        {"\xD0\xCF\x11\xE0", "list.csv: This is an old .xls workbook*"},
    };
    g_autoptr(MlnSite) site = mln_site_new();
    g_autoptr(GError) error = NULL;

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_null(plan(site, cases[i][0], &error));
        assert_error_like(error, cases[i][1]);
    }
}

static void
test_stale_plan(void)
{
    g_autoptr(MlnSite) site = mln_site_new();
    g_autoptr(MlnImport) import = plan(site, plain_list, NULL);

    add_display(site, "Quicker", "192.0.2.10", 8);
    g_assert_false(mln_import_apply(import, NULL));
    g_assert_cmpint(mln_import_get_row(import, 1)->action, ==, MLN_IMPORT_BAD);
    assert_listed(mln_site_get_displays(site), "Quicker");
}

static void
test_never_a_formula(void)
{
    static const char *const cells[] = {"=1+1", " +1", "-1+2", "@A1", "\t=1", "'=1",
                                        "-8",   "'a",  NULL,   "a;b", "a\"b"};
    g_autoptr(GString) csv = mln_csv_new();

    mln_csv_append_row(csv, cells, G_N_ELEMENTS(cells));
    g_assert_cmpstr(csv->str, ==,
                    "\uFEFF'=1+1,' +1,'-1+2,'@A1,\"'\t=1\",''=1,-8,'a,,\"a;b\",\"a\"\"b\"\r\n");
    g_assert_cmpstr(mln_csv_strip_formula_escape("''=1"), ==, "'=1");
    g_assert_cmpstr(mln_csv_strip_formula_escape("'a"), ==, "'a");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/csv/plain", test_plain);
    g_test_add_func("/csv/however-saved", test_however_saved);
    g_test_add_func("/csv/extra-columns-are-notes", test_extra_columns_are_notes);
    g_test_add_func("/csv/without-names", test_without_names);
    g_test_add_func("/csv/updates", test_updates);
    g_test_add_func("/csv/bad-rows", test_bad_rows);
    g_test_add_func("/csv/not-a-list", test_not_a_list);
    g_test_add_func("/csv/stale-plan", test_stale_plan);
    g_test_add_func("/csv/never-a-formula", test_never_a_formula);
    return g_test_run();
}

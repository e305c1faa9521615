/* What counts as a credential, and what must stay. */
#include "site/lists/credentials.h"

static void
test_headings(void)
{
    static const char *const secret[] = {
        "Password",
        "Web UI password",
        "AdminPassword",
        "admin_pw",
        "PW",
        "User / Pass",
        "Username",
        "Login",
        "PIN",
        "PIN Code",
        "Wi-Fi Key",
        "API token",
        "Passwort",
        "Gerätekennwort",
        "Zugangsdaten",
        "Mot de passe",
        "Identifiant",
        "Code d’accès",
        "PINs",
        "Logins",
        "AdminPIN",
        "Passw.",
        "Sperrcode",
        "Anmeldename",
        "Code de verrouillage",
    };
    static const char *const open[] = {
        "Pass/Fail",  "Pass-through", "Pinout",    "End user",
        "User group", "Passage",      "Secretary", "Model",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(secret); i++)
        g_assert_cmpstr(mln_credentials_is_heading(secret[i]) ? secret[i] : "", ==, secret[i]);
    for (gsize i = 0; i < G_N_ELEMENTS(open); i++)
        g_assert_cmpstr(mln_credentials_is_heading(open[i]) ? open[i] : "", ==, "");
}

static void
test_stripped(void)
{
    static const char *const cases[][2] = {
        {"Ladder\nPassword: two words. More\nModel: X", "Ladder\nModel: X"},
        {"Web password (admin): x", ""},
        {"Password:\nexample\nLadder", "Ladder"},
        {"Behind the door, pw=example; ask Sam", "Behind the door, ask Sam"},
        {"Bracket loose, the password is example", "Bracket loose, the"},
        {"Left wall, PIN 1234", "Left wall"},
        {"Left wall (login admin / example)", "Left wall"},
        {"Left wall, user sam pass example", "Left wall"},
        {"Left wall, u: sam p: example", "Left wall"},
        {"Web login is sam, example", "Web"},
        {"OSD code 1234", ""},
        {"Web UI admin/example", "Web UI"},
        {"Leiter nötig, Kennwort Beispiel", "Leiter nötig"},
        {"Mot de passe : exemple", ""},
        {"Left wall, PIN#1234", "Left wall"},
        {"Left wall, PIN for the menu is 1234", "Left wall"},
        {"Left wall, password changed to example", "Left wall"},
        {"Left wall, login admin example", "Left wall"},
        {"Left wall, code 1234", "Left wall"},
        {"Kennw.: Beispiel", ""},
        {"Passwort\nBeispiel\nLeiter", "Leiter"},
        {"Web: tech / ex4mple", "Web"},
        {"See http://sam:ex@mple@192.0.2.1/ui", "See http://192.0.2.1/ui"},
        {"ssh sam:example@panel.example", "ssh panel.example"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = mln_credentials_strip(cases[i][0]);

        g_assert_cmpstr(text, ==, cases[i][1]);
    }
}

static void
test_kept(void)
{
    static const char *const cases[] = {
        "Pin 2 and 3 are crossed",
        "Password on the sticker",
        "Contact:sam@example.org\n\nTest: pass",
        "Pass/Fail: pass",
        "http://192.0.2.1/admin/x",
        "Password-protected menu",
        "Error code 1234",
        "Service / 2nd floor",
        "Cables pass behind the wall",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = mln_credentials_strip(cases[i]);

        g_assert_cmpstr(text, ==, cases[i]);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/credentials/headings", test_headings);
    g_test_add_func("/credentials/stripped", test_stripped);
    g_test_add_func("/credentials/kept", test_kept);
    return g_test_run();
}

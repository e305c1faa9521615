#include "site/lists/other-devices.h"

#include "protocol/profile/catalog.h"
#include "site/lists/cells.h"
#include "site/lists/credentials.h"

#include <glib/gi18n.h>
#include <string.h>

#define DISPLAY_WORDS                                                                              \
    "*display*|*screen*|*monitor*|tv|tvs|television|lcd|fpd|videowall|video wall|*bildschirm*|"    \
    "anzeige*|videowand|fernseher|ecran*|moniteur*|afficheur*|televiseur*"
#define DEVICE_WORDS                                                                               \
    "*switch*|sw|router*|routeur*|firewall|access point|wap|*player*|lecteur*|*amplifier*|amp|"    \
    "*verstarker|amplificateur*|*processor*|*prozessor*|processeur*|*controller*|controleur*|"     \
    "*camera*|*kamera*|*microphone*|mic|*mikrofon*|*speaker*|*lautsprecher|haut parleur*|codec*|"  \
    "encoder*|decoder*|encodeur*|decodeur*|matrix|matrice|extender|transmitter|receiver|pdu|ups|"  \
    "usv|onduleur|*server*|serveur*|pc|nuc|*projector*|*projektor*|beamer|*projecteur*|"           \
    "touch panel*|touchpanel*|commutateur*|printer|drucker|imprimante|scaler|soundbar|"            \
    "*steuerung"
/* What serves a display, and may have it in its name. */
#define SERVANT_WORDS                                                                              \
    "wall controller|display controller|screen controller|wall processor|display processor|"       \
    "videowall controller|videowall processor|apple tv|tv tuner|tv box|controleur d|processeur d"
#define NETWORK_LABEL                                                                              \
    "^(?:default |standard ?)?(?:gateway|passerelle(?: par defaut)?|(?:subnet |net)?mask|subnet|"  \
    "(?:sub)?netzmaske|masque(?: de sous reseau)?|(?:dns|ntp)(?: server)?(?: ?\\d)?)$"
#define MAKE_LENGTH_MIN 4

struct MlnDeviceClues {
    const MlnListLayout *layout;
    int type, description, make; /* columns, or -1 */
    gboolean lists_ip_addresses; /* under a heading that says so, and no host names */
    GRegex *network_label;
    GPtrArray *titles; /* of the profiles, folded */
};

static gboolean
lists_ip_addresses(const MlnListLayout *layout)
{
    g_autofree char *heading = mln_cell_fold(mln_list_layout_get_title(layout, MLN_LIST_ADDRESS));

    if (!mln_cell_has_word(heading, "ip*") || mln_cell_has_word(heading, "host*|hote|*name|nom"))
        return FALSE;
    for (guint i = layout->first_row; i < layout->sheet->rows->len; i++) {
        if (mln_cell_is_ipv4(mln_list_layout_get_cell(layout, mln_sheet_get_row(layout->sheet, i),
                                                      MLN_LIST_ADDRESS)))
            return TRUE;
    }
    return FALSE;
}

MlnDeviceClues *
mln_device_clues_new(const MlnListLayout *layout)
{
    static const char *const type_headings[] = {
        "type",      "typ",   "device type",  "equipment type",  "category",  "kategorie",
        "categorie", "kind",  "geratetyp",    "type d appareil", "gerateart", "type d equipement",
        "item type", "art",   "device",       "equipment",       "gerat",     "product type",
        "appareil",  "class", "device class", "device category", NULL,
    };
    MlnDeviceClues *self = g_new0(MlnDeviceClues, 1);
    const GPtrArray *profiles = mln_catalog_get_all();

    self->layout = layout;
    self->lists_ip_addresses = lists_ip_addresses(layout);
    self->network_label = g_regex_new(NETWORK_LABEL, 0, 0, NULL);
    self->type = -1;
    for (guint i = 0; i < layout->n_columns && self->type < 0; i++) {
        g_autofree char *heading = mln_cell_fold(layout->columns[i].heading);

        if (layout->columns[i].field == MLN_LIST_EXTRA && g_strv_contains(type_headings, heading))
            self->type = (int)i;
    }
    self->description = mln_list_layout_find_words(layout, "description|beschreibung");
    self->make = mln_list_layout_find_words(
        layout, "make|manufacturer|brand|vendor|mfr|mfg|hersteller|marke|marque|fabricant");
    self->titles = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; self->make >= 0 && i < profiles->len; i++)
        g_ptr_array_add(self->titles,
                        mln_cell_fold(((const MlnProfile *)profiles->pdata[i])->title));
    return self;
}

void
mln_device_clues_free(MlnDeviceClues *self)
{
    g_ptr_array_unref(self->titles);
    g_regex_unref(self->network_label);
    g_free(self);
}

int
mln_device_words_weigh(const char *text)
{
    g_autofree char *folded = mln_cell_fold(text);

    if (mln_cell_has_word(folded, SERVANT_WORDS) && !mln_cell_has_word(folded, "with|mit|avec"))
        return -1;
    if (mln_cell_has_word(folded, DISPLAY_WORDS))
        return 1;
    return mln_cell_has_word(folded, DEVICE_WORDS) ? -1 : 0;
}

static gboolean
has_profile_for(const MlnDeviceClues *self, const char *make)
{
    g_autofree char *folded = mln_cell_fold(make);
    g_auto(GStrv) words = g_strsplit(folded, " ", 0);

    for (guint i = 0; words[i] != NULL; i++) {
        for (guint k = 0; strlen(words[i]) >= MAKE_LENGTH_MIN && k < self->titles->len; k++) {
            if (mln_cell_has_word(self->titles->pdata[k], words[i]))
                return TRUE;
        }
    }
    return FALSE;
}

/* "Client" or "Sam" among IP addresses, unless the display is called so. */
static gboolean
is_stray_word(const char *address, const char *folded_name)
{
    g_autofree char *word = mln_cell_fold(address);

    return *word != '\0' && strpbrk(address, " 0123456789.:/-_@") == NULL &&
           !mln_cell_is_placeholder(address) && !mln_cell_is_ditto(address) &&
           !mln_cell_is_formula_error(address) && !g_str_equal(word, "localhost") &&
           !mln_cell_has_word(folded_name, word);
}

/* Below a list stand lines such as "Gateway, 192.0.2.1", "Password, x" and "Checked by, Sam". */
static char *
judge_as_footnote(const MlnDeviceClues *self, const MlnSheetRow *row)
{
    const char *name = mln_list_layout_get_cell(self->layout, row, MLN_LIST_NAME);
    const char *address = mln_list_layout_get_cell(self->layout, row, MLN_LIST_ADDRESS);
    g_autofree char *folded = mln_cell_fold(name);

    if (*mln_list_layout_get_cell(self->layout, row, MLN_LIST_ID) == '\0' &&
        g_regex_match(self->network_label, folded, 0, NULL))
        return g_strdup(_("It is a setting of the network."));
    if (*address == '\0' || mln_cell_is_ipv4(address) || mln_cell_is_path(address))
        return NULL;
    if (mln_credentials_is_heading(name) &&
        (mln_cell_has_word(folded, "*passw*|*kennwort|mot de passe") ||
         (self->lists_ip_addresses && strchr(address, '.') == NULL)))
        return g_strdup(_("It seems to hold credentials."));
    if (self->lists_ip_addresses &&
        (is_stray_word(address, folded) ||
         mln_cell_has_word(folded, "date|datum|revision|rev|version|vlan")))
        return g_strdup_printf(_("“%s” is no IP address."), address);
    return NULL;
}

char *
mln_device_clues_judge(const MlnDeviceClues *self, const MlnSheetRow *row, MlnRemarks *remarks)
{
    const char *type = mln_sheet_row_get(row, self->type);
    const char *description = mln_sheet_row_get(row, self->description);
    const char *make = mln_sheet_row_get(row, self->make);
    const char *name = mln_list_layout_get_cell(self->layout, row, MLN_LIST_NAME);

    if (self->layout->is_export ||
        *mln_list_layout_get_cell(self->layout, row, MLN_LIST_PROFILE) != '\0')
        return NULL;

    char *footnote = judge_as_footnote(self, row);

    if (footnote != NULL)
        return footnote;

    const int by_type = mln_device_words_weigh(type);
    const gboolean stated = *make != '\0' && !mln_cell_is_placeholder(make);
    const gboolean foreign = stated && !has_profile_for(self, make);
    const gboolean sounds_other =
        by_type == 0 && mln_device_words_weigh(name) + mln_device_words_weigh(description) < 0;

    if (by_type < 0)
        return g_strdup_printf(_("“%s” is no display."), type);
    if (foreign && sounds_other)
        return g_strdup_printf(_("By its name and its make, “%s”, it is no display."), make);
    if (foreign)
        mln_remarks_add(remarks, row->line,
                        _("No profile is named for “%s”. Leave the row out if it is no display "
                          "that Mullion controls."),
                        make);
    else if (sounds_other && !stated)
        mln_remarks_add(remarks, row->line,
                        _("This sounds like another kind of device. Leave the row out if it is "
                          "no display."));
    return NULL;
}

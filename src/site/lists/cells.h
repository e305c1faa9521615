/* What people mean by what they type into a cell, in English, German and French. */
#pragma once

#include <glib.h>

/* Lower case without accents, with one space for each run of anything but letters and digits. */
char *mln_cell_fold(const char *text);
/* Whether the folded text has one of the words or phrases, which "|" parts. A word that starts or
 * ends with "*" may be part of a longer one. */
gboolean mln_cell_has_word(const char *folded, const char *words);

/* "N/A", "TBD", "DHCP", "-" and the like. */
gboolean mln_cell_is_placeholder(const char *text);
gboolean mln_cell_is_ditto(const char *text);
gboolean mln_cell_is_total(const char *text);
/* "#REF!" and the like, or MLN_SHEET_NO_RESULT. */
gboolean mln_cell_is_formula_error(const char *text);
gboolean mln_cell_is_path(const char *text);
/* "COM3" */
gboolean mln_cell_is_windows_port(const char *text);
/* Four dotted numbers, and no subnet mask. */
gboolean mln_cell_is_ipv4(const char *text);
/* Several words, none of which could be an IP address: "Reserved for later". */
gboolean mln_cell_is_prose(const char *text);
/* An IPv4 address with letters for digits, such as 192.0.2.xxx or 192.0.2.1O. It would pass for a
 * host name. */
gboolean mln_cell_is_unfinished_ipv4(const char *text);

/* Takes "01", and the "1.0" or "1,00" of a column that is formatted with decimals. */
gboolean mln_cell_parse_number(const char *text, guint min, guint max, guint *value);
/* On one line with plain spaces, and without a terminal's color codes or other controls. */
char *mln_cell_dup_name(const char *text);
/* These give the value alone, or else a copy of the text: the number from "ID 3" or "#3", the rate
 * from "9600 8N1", and the only MAC address in a text such as "00:00:5E:00:53:01 (LAN)". */
char *mln_cell_dup_id(const char *text);
char *mln_cell_dup_baud(const char *text);
char *mln_cell_dup_mac(const char *text);
/* The address alone from "192.0.2.10/24", "http://host/", "192.0.2.10 (static)" and the like, or
 * else a copy of the text. */
char *mln_cell_dup_address(const char *text);

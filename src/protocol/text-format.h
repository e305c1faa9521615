/* Text that has a fixed shape: an IPv4 address, a MAC address, a PIN. The caller frees each result.
 */
#pragma once

#include "protocol/profile/profile.h"

#define MLN_TEXT_ADDRESS_WIDTH 12

/* The canonical spelling of what someone typed, or NULL if it does not have the shape. */
char *mln_text_format_check(const MlnField *field, const char *text);
/* The canonical spelling of what a display sent, or NULL if it does not have the shape. */
char *mln_text_format_from_wire(const MlnField *field, const char *text);
/* What is sent for a value, or NULL if it does not have the shape. */
char *mln_text_format_to_wire(const MlnField *field, const char *value);
/* Translated: "an address such as 192.0.2.10". */
char *mln_text_format_describe(const MlnField *field);

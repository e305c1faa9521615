/* Keeps spotread away from displays. On every start it writes probe text to each USB serial port
 * that it is not told to pass over, and changes its baud rate. Nothing here opens a port. */
#pragma once

#include <glib.h>

/* Names the port of an instrument that is itself a serial device, such as a JETI or a Klein. */
#define MLN_SENSOR_PORT_VARIABLE "MULLION_SENSOR_PORT"

/* A new string with the program's path. Fails if it is missing, or cannot safely run here. */
char *mln_spotread_find_program(GError **error);
/* A new list of the real paths to pass over: `display_ports`, which may be NULL, and every other
 * serial port of this computer but the one that the variable above names. An adapter that the site
 * does not list may lead to displays as well. Fails if the named port is not one to probe. */
GStrv mln_spotread_list_excluded(const char *const *display_ports, GError **error);

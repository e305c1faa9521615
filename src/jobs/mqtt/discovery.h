/* The messages by which Home Assistant finds a site's displays, presets and layouts. Each function
 * adds topics with their payloads to `messages`, which takes both strings. `site_name` is the name
 * in the topics. For the main thread.
 *
 * An entity's object ID starts with the mln_mqtt_dup_id() of its display or site, and "_". */
#pragma once

#include "site/site.h"

/* Without `control`, every entity is a sensor. Returns FALSE while the profile or the edition is
 * not known, and so the display may have more entities than these. */
gboolean mln_mqtt_discover_display(const char *site_name, MlnDisplay *display, gboolean control,
                                   GHashTable *messages);
/* A scene for each preset and layout that may be recalled. */
void mln_mqtt_discover_scenes(const char *site_name, MlnSite *site, GHashTable *messages);

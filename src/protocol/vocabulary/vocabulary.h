/* What each setting name and value name means, in every profile alike. What is returned as `const`
 * lives as long as the program; the caller frees the rest. Any thread may look names up. */
#pragma once

#include <glib.h>

typedef enum {
    MLN_TOPIC_MAIN, /* power, source and the four sliders */
    MLN_TOPIC_PICTURE,
    MLN_TOPIC_COLOR,
    MLN_TOPIC_GEOMETRY,
    MLN_TOPIC_PIP,
    MLN_TOPIC_SOUND,
    MLN_TOPIC_INPUT,
    MLN_TOPIC_POWER,
    MLN_TOPIC_TILING,
    MLN_TOPIC_CLOCK,
    MLN_TOPIC_SCHEDULE,
    MLN_TOPIC_LOCKS,
    MLN_TOPIC_SETUP,
    MLN_TOPIC_NETWORK,
    MLN_TOPIC_REMOTE,
    MLN_TOPIC_INFORMATION,
} MlnTopic;
#define MLN_N_TOPICS (MLN_TOPIC_INFORMATION + 1)

typedef enum {
    MLN_TRAIT_NONE = 0,
    MLN_TRAIT_IDENTITY = 1 << 0,  /* never changes: model, serial, firmware */
    MLN_TRAIT_PLACE = 1 << 1,     /* belongs to one place on a wall or chain: position, IDs */
    MLN_TRAIT_TRIM = 1 << 2,      /* matches one panel to its neighbours: RGB gains, offsets */
    MLN_TRAIT_CLOCK = 1 << 3,     /* runs on by itself, so a saved value is stale */
    MLN_TRAIT_TRANSIENT = 1 << 4, /* a passing state, not a set-up: freeze, test pattern */
    MLN_TRAIT_MODE = 1 << 5,      /* changes other settings, so it is written before them */
} MlnTraits;

typedef struct {
    const char *name;  /* '#' stands for a page number, as in "schedule-#-source" */
    const char *label; /* marked with N_(); '#' as in the name */
    MlnTopic topic;
    MlnTraits traits;
    const char *unit; /* marked with N_(), or NULL */
} MlnTerm;

/* NULL for a name that only a user's profile knows. */
const MlnTerm *mln_vocabulary_find(const char *name);
/* Translated. An unknown name is its own label. */
char *mln_vocabulary_dup_label(const char *name);
/* The translated label of a named value such as "hdmi1", or NULL if there is none. */
const char *mln_vocabulary_get_value_label(const char *value);

/* A message mentions a setting or a value by its name, which is what a shell takes. A program that
 * shows labels alone asks for those, before it starts a thread. */
void mln_vocabulary_use_labels_in_messages(void);
/* Such a program has no shell, so its messages name no flags or commands either. */
gboolean mln_vocabulary_messages_use_labels(void);
char *mln_vocabulary_dup_message_name(const char *name);
char *mln_vocabulary_dup_message_value(const char *value);

const char *mln_topic_get_label(MlnTopic topic); /* translated */
gboolean mln_topic_from_name(const char *name, MlnTopic *topic);

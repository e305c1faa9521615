/* A display family: its framing, commands and settings. Profiles never change once loaded, so
 * any thread may read them. A profile owns all that its members point to, and everything that
 * these functions return is borrowed from it. docs/profiles.md describes the file. */
#pragma once

#include "protocol/frame.h"
#include "protocol/tiling.h"
#include "protocol/vocabulary/vocabulary.h"

typedef struct MlnCommand MlnCommand;

/* The editions of the protocol in which a command, a form or a value holds. All zeros is every
 * edition. Versions are counted as in protocol/edition.h. */
typedef struct {
    guint since, until;    /* both are included */
    guint32 with, without; /* bits that stand for the profile's `probes` */
} MlnEditionRange;

/* A setting and one of its values. */
typedef struct {
    const char *name; /* NULL for none */
    const char *value;
} MlnCondition;

typedef enum {
    MLN_TEXT_PLAIN,
    MLN_TEXT_DIGITS, /* exactly `width` of them */
    MLN_TEXT_IPV4,   /* twelve digits on the wire */
    MLN_TEXT_MAC,    /* twelve hex digits on the wire */
} MlnTextFormat;

typedef enum {
    MLN_FIELD_NONE, /* constant or kept bytes, or an action that takes no value */
    MLN_FIELD_NUMBER,
    MLN_FIELD_CHOICE,
    MLN_FIELD_TEXT,
    MLN_FIELD_DATE,
    MLN_FIELD_TIME,
    MLN_FIELD_LIST,  /* choices in an order, a byte each */
    MLN_FIELD_FLAGS, /* any number of choices, a bit each */
    MLN_FIELD_WALL_COLUMNS,
    MLN_FIELD_WALL_ROWS,
} MlnFieldType;

typedef enum {
    MLN_CHOICE_OFFERED,
    MLN_CHOICE_HIDDEN,   /* read and written, but not listed */
    MLN_CHOICE_REPORTED, /* read only */
} MlnChoiceUse;

typedef struct {
    const char *name;
    guint32 code;
    MlnChoiceUse use;
    MlnEditionRange range;
} MlnChoice;

/* Where one value stands in a payload, and how it is coded. */
typedef struct {
    const char *name; /* the setting; NULL for constant bytes */
    MlnFieldType type;
    guint at;    /* the first byte, counted from after the opcode and the set prefix */
    guint width; /* in bytes; for text and lists the most that a set may carry */
    guint32 mask;
    gboolean little_endian;
    gboolean is_signed;
    gboolean optional;    /* some models end the payload before this field */
    gboolean open;        /* a code that is not listed may be written as its number */
    gboolean counted;     /* a list that starts with its length */
    int min, max;         /* numbers; for dates, years */
    int offset, scale;    /* value = (code - offset) * scale */
    const char *order;    /* dates: one of y, m, d, c a byte */
    const char *fallback; /* the value sent when none is given, or NULL */
    gboolean has_keep;
    guint32 keep; /* the code that means "leave as it is" */
    guint32 constant;
    gboolean kept;         /* bytes of unknown meaning, which a set takes from the report */
    gboolean expected;     /* a report with another constant says nothing of the later fields */
    const char *otherwise; /* what those fields then read as, or NULL */
    MlnTextFormat format;
    gboolean padded; /* a list whose unused places hold `pad` */
    guint32 pad;
    guint set_length, report_length; /* of a padded list, as the manual gives them */
    MlnCondition needed_by;          /* while this holds, the field cannot be "unset" */
    const char *tied_to;             /* a setting that some models keep equal to this one */
    GArray *choices;                 /* MlnChoice; never NULL */
    GArray *number_names; /* MlnChoice, or NULL: names for values that are spelt as numbers */
    MlnStride stride;
    const char *label;       /* from a user's profile, or NULL */
    const char *explanation; /* the family's own, or NULL; see vocabulary/explanations.h */
    MlnTopic topic;
} MlnField;

typedef enum {
    MLN_COMMAND_ACTION = 1 << 0,         /* does something, and holds no value */
    MLN_COMMAND_ONCE = 1 << 1,           /* never sent a second time */
    MLN_COMMAND_DESTRUCTIVE = 1 << 2,    /* ask first */
    MLN_COMMAND_CUTS_LINK = 1 << 3,      /* the display may not be heard from afterwards */
    MLN_COMMAND_RESETS = 1 << 4,         /* erases the settings, so a backup comes first */
    MLN_COMMAND_STANDBY = 1 << 5,        /* is answered in standby */
    MLN_COMMAND_READDRESSES = 1 << 6,    /* its first value is the display's new monitor ID */
    MLN_COMMAND_DECODE_ONLY = 1 << 7,    /* another edition's form: explained, never sent */
    MLN_COMMAND_READ_FIRST = 1 << 8,     /* editions differ, so the report decides the set's form */
    MLN_COMMAND_ADDED = 1 << 9,          /* editions that lack it merely refuse it */
    MLN_COMMAND_NEEDS_VERSION = 1 << 10, /* no form is safe while the version is unknown */
    MLN_COMMAND_BROADCAST = 1 << 11,     /* a form for broadcast and group writes alone */
    MLN_COMMAND_NETWORK_ONLY = 1 << 12,  /* is not sent over a serial port */
    MLN_COMMAND_SHORT_SET = 1 << 13,     /* any display takes a set without the optional fields */
    MLN_COMMAND_MOVES = 1 << 14,         /* changes the IP address, to its value if it has one */
} MlnCommandFlags;

typedef struct {
    gboolean present;
    guint8 opcode;
    MlnPayload prefix; /* a get's selector, or the constant start of a set */
} MlnOpcode;

struct MlnCommand {
    const char *name;
    MlnOpcode get, set;
    GArray *report_fields; /* MlnField */
    GArray *set_fields;    /* MlnField; the same array where the two layouts are one */
    MlnField *action;      /* the action's name, label and topic; NULL for settings */
    MlnCommandFlags flags;
    gboolean shares_opcode;  /* its report looks like another command's */
    GPtrArray *ascending;    /* names whose values must not fall, or NULL */
    MlnCondition needs;      /* what must hold for a set to be taken */
    MlnCondition first;      /* the block is written with this value before it is written in full */
    guint settle_ms;         /* how long the display may go on reporting the old value */
    const MlnCommand *older; /* with "read-first": the form that has a shorter report, or NULL */
    const char *evidence;    /* NULL where the manual documents it in full */

    /* Forms and parts are commands too. They stand among the profile's, flagged as decode-only. */
    MlnEditionRange range;
    GPtrArray *forms;       /* MlnCommand, or NULL: what takes its place in some editions */
    GPtrArray *parts;       /* MlnCommand, or NULL: the frames that are sent for it, in order */
    const MlnCommand *base; /* the command that this is a form or part of; else itself */
};

typedef struct {
    const char *name;
    const MlnCommand *command;
    const MlnField *field; /* the set field if there is one, else the report field */
    gboolean readable, writable;
    gboolean action;
    MlnTopic topic;
    MlnTraits traits;
} MlnSetting;

typedef enum {
    MLN_STATUS_DONE,
    MLN_STATUS_UNKNOWN_OPCODE,
    MLN_STATUS_BAD_VALUE,
    MLN_STATUS_BAD_CHECKSUM,
    MLN_STATUS_NOT_NOW,
    MLN_STATUS_TOO_HIGH,
    MLN_STATUS_TOO_LOW,
} MlnStatus;
#define MLN_N_STATUSES (MLN_STATUS_TOO_LOW + 1)

typedef enum {
    MLN_CABLE_UNKNOWN,
    MLN_CABLE_STRAIGHT,
    MLN_CABLE_CROSSED,
} MlnSerialCableType;

typedef struct MlnProfile MlnProfile;
struct MlnProfile {
    const char *name;
    const char *title;
    const char *evidence;
    MlnFraming framing;
    MlnSerialCableType cable;
    guint8 status_codes[MLN_N_STATUSES];
    guint8 older_status_codes[MLN_N_STATUSES];
    guint older_status_until; /* the last version that has those; 0 for none */
    gboolean status_echoes_opcode;
    GRegex *models;            /* matches the family's model names, or NULL */
    const char *example_model; /* what a simulated display calls itself */
    GArray *stay_awake;        /* MlnCondition: any of these keeps the network on in standby */
    GPtrArray *commands;       /* MlnCommand, as in the file */
    GPtrArray *reads;          /* MlnCommand: every get, in the best order to send them */
    GPtrArray *settings;       /* MlnSetting, actions too, as in the file */
    const MlnCommand *power;
    guint baud;          /* for a serial connection that names no rate, or 0 */
    GPtrArray *warnings; /* strings: what loaded, but is unlikely to be what the author meant */

    const MlnSetting *version; /* tells the edition; NULL if nothing depends on it */
    guint assumed_version;     /* a display that does not tell has at least this one */
    guint newest_version;      /* the first in which all of the profile's "since" hold */
    GPtrArray *probes;         /* names of the settings that "with" and "without" ask about */

    /* The ranges of the tiling settings depend on the stride, so there is one profile for each.
     * All of them list the same variants, the default first. */
    MlnStride stride;
    GPtrArray *variants; /* MlnProfile */

    /*< private >*/
    GHashTable *by_name;
    GStringChunk *strings;
};

/* The caller owns the result. Errors start with `origin`, and name the key. The profile may extend
 * a built-in one; protocol/profile/catalog.h also finds the user's own. */
MlnProfile *mln_profile_parse(GBytes *json, const char *origin, GError **error);
void mln_profile_free(MlnProfile *self);

const MlnSetting *mln_profile_find(const MlnProfile *self, const char *name);
/* The same, with an MLN_ERROR_UNSUPPORTED that names the profile. */
const MlnSetting *mln_profile_require(const MlnProfile *self, const char *name, GError **error);
/* The variant for a stride; 0 gives the default. */
const MlnProfile *mln_profile_for_stride(const MlnProfile *self, guint stride, GError **error);

/* Reorders the gets (MlnCommand) so that no two whose reports look alike follow each other, as far
 * as that can be done. `last` is the get that goes before them. */
void mln_commands_spread(GPtrArray *gets, const MlnCommand *last);

static inline const MlnField *
mln_fields_at(const GArray *fields, guint index)
{
    return &g_array_index(fields, MlnField, index);
}

const MlnField *mln_fields_find(const GArray *fields, const char *name);
/* The kept bytes of the report that fill these kept bytes of the set, or NULL. */
const MlnField *mln_command_find_kept(const MlnCommand *self, const MlnField *in_set);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnProfile, mln_profile_free)

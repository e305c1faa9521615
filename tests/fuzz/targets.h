/* What the fuzzer and the replay test feed bytes to. A target aborts if a property fails. */
#pragma once

#include "protocol/profile/profile.h"

typedef struct {
    const char *name; /* also its folder under inputs/ */
    void (*run)(GBytes *input);
} FuzzTarget;

/* Ended by a NULL name. */
extern const FuzzTarget fuzz_targets[];

void fuzz_address(GBytes *input);
void fuzz_backup(GBytes *input);
void fuzz_csv(GBytes *input);
void fuzz_frames(GBytes *input);
void fuzz_hex(GBytes *input);
void fuzz_mqtt(GBytes *input);
void fuzz_profile(GBytes *input);
void fuzz_recording(GBytes *input);
void fuzz_site(GBytes *input);
void fuzz_value(GBytes *input);
void fuzz_xlsx(GBytes *input);

/* The input up to its first zero byte. */
char *fuzz_dup_text(GBytes *input);
/* There is a result or else an error, whose message is text. Returns whether there is a result. */
gboolean fuzz_is_taken(gconstpointer result, GError **error);
/* Valid UTF-8 that no terminal would obey. */
void fuzz_assert_printable(const char *text);

/* The tables behind vocabulary.h, for its look-ups and for the tests that check them. */
#pragma once

#include "protocol/vocabulary/vocabulary.h"

typedef struct {
    const char *name;
    const char *label;
} MlnValueTerm;

extern const MlnTerm mln_vocabulary_terms[];
extern const gsize mln_vocabulary_n_terms;
extern const MlnValueTerm mln_vocabulary_values[];
extern const gsize mln_vocabulary_n_values;

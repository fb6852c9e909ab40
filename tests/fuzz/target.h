/* A fuzz target. libFuzzer drives it through tests/fuzz/run, and mutate.c in the normal tests. */
#pragma once

#include <glib.h>
#include <stdint.h>

/* Aborts when the parser breaks one of its promises. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Appends valid inputs, as GBytes, for mutation to start from. */
void fuzz_add_seeds(GPtrArray *seeds);

/* How many inputs the parser has accepted: mutations that it always refuses test little. */
extern guint fuzz_n_accepted;

void fuzz_add_texts(GPtrArray *seeds, const char *const *texts);
/* A file below tests/, which G_TEST_SRCDIR names. */
GBytes *fuzz_read_fixture(const char *relative);

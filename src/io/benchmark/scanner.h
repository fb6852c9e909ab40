/* Reads words and numbers between white space, whatever the locale. */
#pragma once

#include <echelon/base.h>

typedef struct {
  const char *name;
  const char *start, *end; /* the text need not end in a NUL */
  const char *at;
  const char *word; /* where the last word began; errors point here */
} EchScanner;

void ech_scanner_init(EchScanner *scanner, const char *name, GBytes *bytes);

gboolean ech_scanner_at_end(EchScanner *scanner);
/* Moves past the prefix if the next word starts with it, in any case. */
gboolean ech_scanner_accept(EchScanner *scanner, const char *prefix);
void ech_scanner_skip_line(EchScanner *scanner);

/* Numbers that are finite and not negative, stored `stride` apart. */
gboolean ech_scanner_read(EchScanner *scanner, double *values, gsize count, gsize stride,
                          GError **error);
gboolean ech_scanner_read_whole(EchScanner *scanner, guint min, guint max, guint *value,
                                GError **error);

/* Sets an input error with the file, line and column of the last word, and returns FALSE. */
gboolean ech_scanner_fail(const EchScanner *scanner, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

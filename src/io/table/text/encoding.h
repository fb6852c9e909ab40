/* Turns text in any encoding into UTF-8. */
#pragma once

#include <glib.h>

typedef struct {
  GBytes *text; /* valid UTF-8 without a byte-order mark or NULs */
  char *encoding;
  gboolean guessed; /* nothing in the file states the encoding */
  gboolean damaged; /* some bytes were replaced */
} EchDecoded;

/* `encoding` may be NULL. The error's message does not name the file. */
gboolean ech_decode_text(GBytes *bytes, const char *encoding, EchDecoded *decoded, GError **error);
void ech_decoded_clear(EchDecoded *decoded);

/* For the escapes of JSON and of workbooks: four hexadecimal digits as a number, or -1. */
int ech_read_code_unit(const char *digits);
/* The character that starts with this unit of UTF-16. It is above 0xffff if it takes in `next`. */
gunichar ech_join_surrogates(int unit, int next);
/* Makes every line end a line feed, and drops NULs. */
void ech_unify_line_ends(GString *text);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchDecoded, ech_decoded_clear)

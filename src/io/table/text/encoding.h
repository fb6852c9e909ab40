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

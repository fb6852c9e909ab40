/* Finds which columns of a table and of its boundaries name the same areas, from their values. */
#pragma once

#include "io/table/join/boundaries.h"
#include "io/table/reading.h"

#define ECH_MAX_KEY_PARTS 3

/* How a row or a shape is known. */
typedef struct {
  guint n_parts;
  guint columns[ECH_MAX_KEY_PARTS];
  guint widths[ECH_MAX_KEY_PARTS]; /* of the parts of a code, which may have lost their zeros */
  gboolean drops_prefix;           /* only the digits at the end count */
} EchKey;

/* Sets `text` to a row's key, without case, accents, punctuation or leading zeros. It is empty
 * where the row has none. */
void ech_key_write(const EchKey *key, const EchRow *row, GString *text);

typedef struct {
  EchKey of_rows, of_shapes;
  gboolean by_name;
  GHashTable *shapes; /* from a key's text to its first shape, counted from 1 */
  guint *next;        /* by shape: the next with the same key, from 1, or 0 */
  guint *n_rows;      /* by first shape: how many rows have its key */
  guint usual_n_rows; /* above 1 in a table with a row for each year, say */
} EchMatching;

/* NULL with an error, or else after opening a question. */
EchMatching *ech_matching_find(EchReading *reading, const EchBoundaries *boundaries,
                               GError **error);
void ech_matching_free(EchMatching *matching);

/* Such as "STATE+COUNTY". */
char *ech_key_dup_name(const EchKey *key, GStrv headers);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchMatching, ech_matching_free)

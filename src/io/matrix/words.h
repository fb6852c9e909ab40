/* What the words in a cost table say. */
#pragma once

#include <echelon/costs.h>

/* Patterns for a header in lower case, with its words parted by spaces. */
#define FROM_WORDS "\\b(from|orig|source|src|start|input|von\\b|desde)"
#define TO_WORDS "\\b(to|toid|nach|hasta|end|near)\\b|\\b(dest|dst|target)"
#define SITE_WORDS "\\b(site|facilit|store|station|depot|hospital|clinic|candidate|warehouse)"
#define DEMAND_WORDS "\\b(demand|client|customer|incident|tract|village)"
#define COUNTER_WORDS "^(|id|fid|oid|object ?id|row|index|unnamed.*)$|\\brank"
#define POSITION_WORDS "\\b(x|y|lat|lon|lng|latitude|longitude)\\b"

gboolean ech_matrix_says(const char *header, const char *words);
gboolean ech_matrix_names_cost(const char *header);

/* A unit that costs come in. */
typedef struct {
  const char *symbol;
  const char *name; /* to be translated */
  const char *words;
  EchUnit unit;             /* the one that it converts to */
  double times, divided_by; /* apart, so that 800 m is exactly 0.8 km */
} MatrixUnit;

/* Ends with an empty row. */
extern const MatrixUnit ech_matrix_units[];

/* The unit that a header or a symbol names, or NULL. */
const MatrixUnit *ech_matrix_find_unit(const char *text);
/* Minutes for any time, km for any distance, and otherwise plain. */
EchUnit ech_matrix_find_measure(const char *header);

gboolean ech_matrix_means_no_route(const char *text);
/* Reads a time such as "0:12:30" as minutes. */
gboolean ech_matrix_parse_clock(const char *text, double *minutes);

static inline gboolean ech_matrix_unit_needs_converting(const MatrixUnit *unit) {
  return unit->times != unit->divided_by;
}

#include "io/table/columns/statuses.h"

#include <string.h>

/* So many cells tell what a column holds. */
#define MEASURED_CELLS 60
#define MAX_STATUS_BYTES 80

typedef struct {
  EchTerm term;
  EchSiteStatus when_so, when_not;
} Sense;

/* In the order in which they prevail: "operation suspended" is closed. */
static const Sense senses[] = {
    {ECH_TERM_EXCLUDED, ECH_SITE_EXCLUDED, ECH_SITE_CANDIDATE},
    {ECH_TERM_CLOSED, ECH_SITE_EXCLUDED, ECH_SITE_EXISTING},
    {ECH_TERM_KEPT, ECH_SITE_KEPT, ECH_SITE_EXISTING},
    {ECH_TERM_OPERATING, ECH_SITE_EXISTING, ECH_SITE_EXCLUDED},
    {ECH_TERM_EXISTING, ECH_SITE_EXISTING, ECH_SITE_CANDIDATE},
};

static const Sense *find_sense(const EchMatches *matches, int least) {
  for (gsize i = 0; i < G_N_ELEMENTS(senses); i++)
    if (matches->of[senses[i].term] >= least)
      return &senses[i];
  return NULL;
}

gboolean ech_read_ticked_status(const EchMatches *header, const char *cell, EchSiteStatus *status) {
  const Sense *sense = find_sense(header, ECH_MATCH_WORD);
  if (!sense)
    return FALSE;
  EchMatches matches = ech_match_terms(cell);
  gboolean is_so = matches.of[ECH_TERM_YES] == ECH_MATCH_WHOLE;
  if (!is_so && matches.of[ECH_TERM_NO] != ECH_MATCH_WHOLE)
    return FALSE;
  gboolean is_negated = header->of[ECH_TERM_NEGATION] && header->of[sense->term] < ECH_MATCH_WHOLE;
  *status = is_so != is_negated ? sense->when_so : sense->when_not;
  return TRUE;
}

/* A phrase that could mean two things, such as "Open (new wing planned)", means none. */
static gboolean read_phrase(const char *cell, const EchMatches *matches, EchSiteStatus *status) {
  const Sense *sense = find_sense(matches, ECH_MATCH_WORD);
  gboolean is_negated = matches->of[ECH_TERM_NEGATION] >= ECH_MATCH_WORD;
  if (matches->of[ECH_TERM_CANDIDATE] >= ECH_MATCH_WORD) {
    *status = ECH_SITE_CANDIDATE;
    return !sense || is_negated;
  }
  if (!sense || (is_negated && (strpbrk(cell, "(,;") || strstr(cell, " - "))))
    return FALSE;
  *status = is_negated ? sense->when_not : sense->when_so;
  return TRUE;
}

gboolean ech_read_status(const EchMatches *header, const char *cell, EchSiteStatus *status) {
  if (strlen(cell) > MAX_STATUS_BYTES)
    return FALSE;
  if (ech_read_ticked_status(header, cell, status))
    return TRUE;
  EchMatches matches = ech_match_terms(cell);
  const Sense *sense = find_sense(&matches, ECH_MATCH_WHOLE);
  if (!sense)
    return read_phrase(cell, &matches, status);
  *status = sense->when_so;
  return TRUE;
}

double ech_profile_measure_statuses(const EchProfile *profile, guint column) {
  guint filled = 0, known = 0, settled = 0;
  const EchMatches *header = &profile->columns[column].matches;
  guint step = ech_profile_count_rows(profile) / MEASURED_CELLS + 1;
  for (guint i = profile->data_row; i < profile->sample->len; i += step) {
    const char *cell = ech_row_get(ech_profile_get_row(profile, i), (int)column);
    EchSiteStatus status = ECH_SITE_CANDIDATE;
    if (ech_is_missing_value(cell) && !ech_read_ticked_status(header, cell, &status))
      continue;
    filled++;
    known += ech_read_status(header, cell, &status);
    settled += status != ECH_SITE_CANDIDATE;
  }
  /* "New York" and "New Mexico" are states of another kind. */
  return filled && (settled || header->of[ECH_TERM_STATUS] > ECH_MATCH_LOOSE)
             ? (double)known / filled
             : 0;
}

gboolean ech_profile_holds_statuses(const EchProfile *profile, guint column) {
  const EchColumnStats *stats = &profile->columns[column];
  return stats->filled > 0 && (stats->matches.of[ECH_TERM_STATUS] > ECH_MATCH_LOOSE ||
                               ech_profile_measure_statuses(profile, column) > 0.5);
}

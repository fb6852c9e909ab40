#include "io/table/columns/hxl.h"

#include <string.h>

#define PEOPLE "^#(population|affected|inneed|targeted|reached|beneficiary|displaced)\\b"
#define WITH(attributes) ".*\\+(" attributes ")\\b"

/* A tag means all that it matches. */
static const struct {
  const char *pattern;
  EchTerm term;
  guint8 quality;
} meanings[] = {
    {"^#geo" WITH("lat"), ECH_TERM_LATITUDE, ECH_MATCH_WHOLE},
    {"^#geo" WITH("lon|long"), ECH_TERM_LONGITUDE, ECH_MATCH_WHOLE},
    {"^#geo" WITH("coord|bounds"), ECH_TERM_POSITION, ECH_MATCH_WHOLE},
    {"^#geo" WITH("elevation"), ECH_TERM_MEASURE, ECH_MATCH_WHOLE},
    {"^#loc\\b(?!" WITH("code|id|type|status") ")", ECH_TERM_NAME, ECH_MATCH_WHOLE},
    {"^#adm\\d(?!" WITH("code") ")", ECH_TERM_NAME, ECH_MATCH_LOOSE},
    {"^#(adm[12]|region)\\b(?!" WITH("code") ")", ECH_TERM_ZONE, ECH_MATCH_LOOSE},
    {"^#(loc|adm\\d|meta)" WITH("code|id"), ECH_TERM_ID, ECH_MATCH_WORD},
    {"^#loc" WITH("type"), ECH_TERM_LEVEL, ECH_MATCH_LOOSE},
    {"^#status\\b", ECH_TERM_STATUS, ECH_MATCH_WHOLE},
    {"^#date\\b", ECH_TERM_PERIOD, ECH_MATCH_WHOLE},
    {"^#group\\b", ECH_TERM_GROUP, ECH_MATCH_WHOLE},
    {PEOPLE "(?!" WITH("hh|households|families") ")", ECH_TERM_PEOPLE, ECH_MATCH_WHOLE},
    {PEOPLE, ECH_TERM_WEIGHT, ECH_MATCH_LOOSE},
    {PEOPLE WITH("total|all"), ECH_TERM_TOTAL, ECH_MATCH_WORD},
    {WITH("[fmi]|infants|children|adolescents|adults|elderly|age\\w*"), ECH_TERM_PART,
     ECH_MATCH_WORD},
    {WITH("pct|ratio"), ECH_TERM_RATIO, ECH_MATCH_WORD},
};

gboolean ech_row_holds_tags(const EchRow *row) {
  guint n_tags = 0;
  for (guint i = 0; i < row->n_cells; i++) {
    const char *cell = row->cells[i];
    gboolean is_tag = *cell == '#' && g_ascii_isalpha(cell[1]) && !strpbrk(cell, "/!?");
    if (*cell && !is_tag)
      return FALSE;
    n_tags += is_tag;
  }
  return n_tags >= 2;
}

void ech_match_tag(const char *tag, EchMatches *matches) {
  for (gsize i = 0; *tag && i < G_N_ELEMENTS(meanings); i++)
    if (ech_text_matches(tag, meanings[i].pattern))
      matches->of[meanings[i].term] = MAX(matches->of[meanings[i].term], meanings[i].quality);
}

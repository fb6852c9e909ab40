#include "wording/search.h"

#include "base/numbers.h"
#include "wording/countries.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

/* A built-in town this near to a place of the same name is that place. */
#define SAME_TOWN_KM 30

typedef enum { MATCH_NONE, MATCH_INSIDE, MATCH_WORD, MATCH_START, MATCH_WHOLE } Match;

typedef struct {
  const char *name;
  const EchCountry *country; /* of a built-in town */
  EchRole role;
  guint index;
  EchPoint at;
  gboolean is_local;
  Match match;
  double people;
} Hit;

/* Serbian is written in both scripts, so its Cyrillic finds its Latin. */
static const char *spell_in_latin(gunichar letter) {
  static const char *const cyrillic = "абвгдђежзијклљмнњопрстћуфхцчџш";
  static const char *const latin[] = {"a", "b", "v", "g",  "d", "d", "e",  "z", "z",  "i",
                                      "j", "k", "l", "lj", "m", "n", "nj", "o", "p",  "r",
                                      "s", "t", "c", "u",  "f", "h", "c",  "c", "dz", "s"};
  const char *found = g_utf8_strchr(cyrillic, -1, letter);
  return found ? latin[g_utf8_pointer_to_offset(cyrillic, found)] : NULL;
}

static void append_plain(GString *folded, gunichar letter) {
  const char *latin = spell_in_latin(letter);
  char own[8] = {0};
  g_unichar_to_utf8(letter, own);
  g_autofree char *ascii = latin ? g_strdup(latin) : g_str_to_ascii(own, "C");
  g_string_append(folded, *ascii == '?' ? own : ascii);
}

/* In lower case, with no accents, and with single spaces in place of punctuation. */
static const char *fold(const char *text, GString *folded) {
  g_string_truncate(folded, 0);
  for (; *text; text = g_utf8_next_char(text)) {
    gunichar letter = g_utf8_get_char(text);
    if (g_ascii_isalnum(*text))
      g_string_append_c(folded, g_ascii_tolower(*text));
    else if (g_unichar_isalnum(letter))
      append_plain(folded, g_unichar_tolower(letter));
    else if (!g_unichar_ismark(letter) && folded->len > 0 && folded->str[folded->len - 1] != ' ')
      g_string_append_c(folded, ' ');
  }
  return g_strchomp(folded->str);
}

static Match match(const char *name, const char *sought) {
  const char *found = strstr(name, sought);
  if (found == name)
    return name[strlen(sought)] ? MATCH_START : MATCH_WHOLE;
  for (const char *next = found; next; next = strstr(next + 1, sought))
    if (next[-1] == ' ')
      return MATCH_WORD;
  return found ? MATCH_INSIDE : MATCH_NONE;
}

static void find_places(const EchProblem *problem, EchRole role, const char *text,
                        const char *sought, GArray *hits) {
  const EchPlaces *places = ech_problem_get_places(problem, role);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  g_autoptr(GString) folded = g_string_new(NULL);
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    const EchPlace *place = ech_places_get(places, i);
    Match quality = g_ascii_strcasecmp(place->id, text) == 0
                        ? MATCH_WHOLE
                        : match(fold(place->name, folded), sought);
    if (quality == MATCH_NONE)
      continue;
    int twin = role == ECH_ROLE_SITES ? ech_places_find(demand, place->id) : -1;
    if (twin < 0 || !g_str_equal(ech_places_get(demand, twin)->name, place->name))
      g_array_append_vals(hits,
                          &(Hit){ech_place_get_label(place), NULL, role, i, place->at, TRUE,
                                 quality, role == ECH_ROLE_DEMAND ? place->weight : 0},
                          1);
  }
}

static void find_towns(const EchProblem *problem, const char *sought, GArray *hits) {
  EchBox box;
  gboolean has_box = ech_places_bounds(ech_problem_get_places(problem, ECH_ROLE_DEMAND), &box);
  g_autoptr(GString) folded = g_string_new(NULL);
  guint count;
  const EchCountry *countries = ech_countries_get_all(&count);
  for (const EchCountry *country = countries; country < countries + count; country++) {
    g_autoptr(GArray) towns = ech_country_list_towns(country);
    for (guint i = 0; i < towns->len; i++) {
      const EchCountryTown *town = &g_array_index(towns, EchCountryTown, i);
      Match quality = match(fold(town->name, folded), sought);
      gboolean is_local = has_box && town->at.x >= box.west && town->at.x <= box.east &&
                          town->at.y >= box.south && town->at.y <= box.north;
      if (quality >= MATCH_WORD)
        g_array_append_vals(hits,
                            &(Hit){town->name, country, .at = town->at, .is_local = is_local,
                                   .match = quality, .people = town->people},
                            1);
    }
  }
}

static int compare_hits(gconstpointer first, gconstpointer second) {
  const Hit *a = first, *b = second;
  int order = (a->match == MATCH_INSIDE) - (b->match == MATCH_INSIDE);
  order = order ? order : b->is_local - a->is_local;
  order = order ? order : (int)b->match - (int)a->match;
  order = order ? order : (a->country != NULL) - (b->country != NULL);
  return order ? order : ech_compare_numbers(b->people, a->people);
}

static gboolean is_listed(const GArray *found, const Hit *town) {
  g_autoptr(GString) own = g_string_new(NULL);
  g_autoptr(GString) other = g_string_new(NULL);
  for (guint i = 0; i < found->len; i++) {
    const EchFound *place = &g_array_index(found, EchFound, i);
    if (ech_distance(ECH_SPACE_GLOBE, place->at, town->at) < SAME_TOWN_KM &&
        g_str_equal(fold(place->name, other), fold(town->name, own)))
      return TRUE;
  }
  return FALSE;
}

static char *describe(const EchProblem *problem, const Hit *hit) {
  if (hit->country)
    return g_strdup(ech_country_get_title(hit->country));
  const EchPlace *place = ech_places_get(ech_problem_get_places(problem, hit->role), hit->index);
  if (hit->role == ECH_ROLE_SITES)
    return g_strdup(place->status == ECH_SITE_CANDIDATE  ? _("Candidate site")
                    : place->status == ECH_SITE_EXCLUDED ? _("Excluded site")
                                                         : _("Existing site"));
  g_autofree char *people = ech_describe_people(problem, place->weight);
  return *place->zone ? g_strjoin(" · ", place->zone, people, NULL) : g_steal_pointer(&people);
}

static void clear_found(gpointer found) {
  g_free(((EchFound *)found)->name);
  g_free(((EchFound *)found)->detail);
}

GArray *ech_search_places(const EchProblem *problem, const char *text, guint most) {
  GArray *found = g_array_new(FALSE, FALSE, sizeof(EchFound));
  g_array_set_clear_func(found, clear_found);
  g_autofree char *typed = g_strstrip(g_utf8_make_valid(text, -1));
  g_autoptr(GString) folded = g_string_new(NULL);
  const char *sought = fold(typed, folded);
  if (!*sought)
    return found;
  g_autoptr(GArray) hits = g_array_new(FALSE, FALSE, sizeof(Hit));
  find_places(problem, ECH_ROLE_DEMAND, typed, sought, hits);
  if (ech_problem_has_own_sites(problem))
    find_places(problem, ECH_ROLE_SITES, typed, sought, hits);
  if (ech_problem_get_space(problem) == ECH_SPACE_GLOBE)
    find_towns(problem, sought, hits);
  g_array_sort(hits, compare_hits);
  for (guint i = 0; i < hits->len && found->len < most; i++) {
    const Hit *hit = &g_array_index(hits, Hit, i);
    if (!hit->country || !is_listed(found, hit))
      g_array_append_vals(found,
                          &(EchFound){g_strdup(hit->name), describe(problem, hit),
                                      hit->country != NULL, hit->role, hit->index, hit->at},
                          1);
  }
  return found;
}

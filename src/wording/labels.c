#include "wording/labels.h"

#include "wording/towns.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define NEAR_KM 15
#define CENTRE_KM 1
#define LEAST_WORD_LENGTH 4

static const struct {
  const char *side, *beyond;
} compass[] = {
    {N_("north"), N_("north of %s")}, {N_("north-east"), N_("north-east of %s")},
    {N_("east"), N_("east of %s")},   {N_("south-east"), N_("south-east of %s")},
    {N_("south"), N_("south of %s")}, {N_("south-west"), N_("south-west of %s")},
    {N_("west"), N_("west of %s")},   {N_("north-west"), N_("north-west of %s")},
};

static guint find_direction(const EchLandmark *landmark) {
  return (guint)lround(landmark->bearing / G_PI_4 + 8) % G_N_ELEMENTS(compass);
}

/* An id such as "Riverside" is a name already, and one such as "S12" is not. */
static gboolean reads_as_name(const char *id) {
  return !strpbrk(id, "0123456789") && g_utf8_strlen(id, -1) >= LEAST_WORD_LENGTH;
}

static EchLandmark find_landmark(const EchPlaces *places, guint index) {
  const EchPlace *place = ech_places_get(places, index);
  if (*place->name || ech_places_get_space(places) != ECH_SPACE_GLOBE || reads_as_name(place->id))
    return (EchLandmark){0};
  return ech_towns_find_landmark(place->at);
}

typedef struct {
  const EchPlaces *places;
  gboolean translates;
} Labeller;

static const char *say(const Labeller *labeller, const char *text) {
  return labeller->translates ? _(text) : text;
}

static const char *label_place(const Labeller *labeller, guint index) {
  EchLandmark landmark = find_landmark(labeller->places, index);
  if (!landmark.town)
    return ech_place_get_label(ech_places_get(labeller->places, index));
  const char *format =
      landmark.km_from_edge <= NEAR_KM ? N_("near %s") : compass[find_direction(&landmark)].beyond;
  g_autofree char *label = g_strdup_printf(say(labeller, format), landmark.town->name);
  return g_intern_string(label);
}

const char *ech_label_place(const EchPlaces *places, guint index) {
  return label_place(&(Labeller){places, TRUE}, index);
}

/* Flags the facilities whose label also stands for another site. */
static guint8 *flag_shared(GStrv labels, const EchFacility *facilities, guint count) {
  g_autoptr(GHashTable) sites = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) shared = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < count; i++) {
    const EchFacility *other = g_hash_table_lookup(sites, labels[i]);
    if (other && other->site != facilities[i].site)
      g_hash_table_add(shared, labels[i]);
    g_hash_table_insert(sites, labels[i], (gpointer)&facilities[i]);
  }
  guint8 *flags = g_new(guint8, count + 1);
  for (guint i = 0; i < count; i++)
    flags[i] = g_hash_table_contains(shared, labels[i]);
  return flags;
}

/* By their side of the town, or else by id. */
static void tell_apart(const Labeller *labeller, const EchFacility *facilities, guint count,
                       gboolean by_id, GStrv labels) {
  const EchPlaces *sites = labeller->places;
  g_autofree guint8 *shared = flag_shared(labels, facilities, count);
  for (guint i = 0; i < count; i++) {
    guint site = facilities[i].site;
    EchLandmark landmark = shared[i] ? find_landmark(sites, site) : (EchLandmark){0};
    if (!landmark.town || (!by_id && landmark.km_from_edge > NEAR_KM))
      continue;
    const char *detail = by_id ? ech_places_get(sites, site)->id
                         : landmark.km < CENTRE_KM
                             ? say(labeller, N_("centre"))
                             : say(labeller, compass[find_direction(&landmark)].side);
    g_free(labels[i]);
    labels[i] = g_strdup_printf("%s (%s)", label_place(labeller, site), detail);
  }
}

static GStrv label_facilities(const Labeller *labeller, const EchFacility *facilities,
                              guint count) {
  GStrv labels = g_new0(char *, count + 1);
  for (guint i = 0; i < count; i++)
    labels[i] = g_strdup(label_place(labeller, facilities[i].site));
  tell_apart(labeller, facilities, count, FALSE, labels);
  tell_apart(labeller, facilities, count, TRUE, labels);
  return labels;
}

GStrv ech_label_some_facilities(const EchProblem *problem, const EchFacility *facilities,
                                guint count) {
  return label_facilities(&(Labeller){ech_problem_get_places(problem, ECH_ROLE_SITES), TRUE},
                          facilities, count);
}

GStrv ech_label_for_data_files(const EchProblem *problem, const EchFacility *facilities,
                               guint count) {
  return label_facilities(&(Labeller){ech_problem_get_places(problem, ECH_ROLE_SITES), FALSE},
                          facilities, count);
}

GStrv ech_label_facilities(const EchProblem *problem, const EchPlan *plan) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  return ech_label_some_facilities(problem, facilities, count);
}

char *ech_label_units(const char *label, guint units) {
  if (units <= 1)
    return g_strdup(label);
  return g_strchug(g_strdup_printf(
      g_dngettext(GETTEXT_PACKAGE, "%s (%u unit)", "%s (%u units)", units), label, units));
}
